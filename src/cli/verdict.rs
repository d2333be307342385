//! What a subcommand hands back.

/// How a command that ran to its end came out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Passed,
    /// A check failed or stayed undecided.
    Failed,
}
