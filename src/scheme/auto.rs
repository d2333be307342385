//! `--scheme auto`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, clap::ValueEnum, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Goal {
    /// Fewest gates
    Area,
    /// Shortest clock period
    Speed,
    /// Least product of gates and period
    #[default]
    Balanced,
}

/// The best exact scheme for `goal`, and a sentence that says why.
pub(crate) fn best_exact(
    _ways: usize,
    _options: &crate::unit::Options,
    _goal: Goal,
) -> crate::Result<(super::Scheme, String)> {
    crate::error::refuse!("--scheme auto is not built yet")
}
