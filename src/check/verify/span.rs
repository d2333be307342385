//! One run of a compiled simulation.

/// Which cycles a run plays, and which of them go into a waveform.
#[derive(Debug, Clone, Copy)]
pub(super) struct Span {
    pub cycles: u64,
    pub first_traced: Option<u64>,
    /// Chooses the values of registers at power-on.
    pub seed: u64,
}
