//! What a simulation found.

use std::fmt;

use super::compare::Mismatch;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Outcome {
    Passed,
    Mismatch(Mismatch),
    /// The design ended the simulation, with `$finish` or `$fatal`, say.
    Stopped {
        cycle: u64,
        remark: String,
    },
    TimedOut(String),
}

impl fmt::Display for Outcome {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Passed => out.write_str("passed"),
            Self::Mismatch(mismatch) => mismatch.fmt(out),
            Self::Stopped { cycle, remark } => {
                write!(out, "the design ended the simulation in cycle {cycle}")?;
                if remark.is_empty() { Ok(()) } else { write!(out, ": {remark}") }
            }
            Self::TimedOut(why) => out.write_str(why),
        }
    }
}

/// One subject's result.
#[derive(Debug, Clone)]
pub(crate) struct Checked {
    /// The length of the traffic. A run that fails ends sooner.
    pub cycles: u64,
    pub outcome: Outcome,
}

impl Checked {
    pub fn passed(&self) -> bool {
        self.outcome == Outcome::Passed
    }
}
