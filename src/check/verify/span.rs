//! One run of a compiled simulation.

/// How many sets of values Verilator gives the registers at power-on.
pub(super) const POWER_ONS: u64 = 32;

/// The values of registers at power-on, in a simulator that has no X.
#[derive(Debug, Clone, Copy)]
pub(super) enum PowerOn {
    Zeros,
    Ones,
    Random { seed: u64 },
}

impl PowerOn {
    /// Random values rarely make a wide register all zeros or all ones, so two draws do.
    pub fn draw(seed: u64, draw: u64) -> Self {
        match draw {
            0 => Self::Random { seed },
            1 => Self::Zeros,
            2 => Self::Ones,
            _ => Self::Random { seed: fastrand::Rng::with_seed(seed ^ draw << 32).u64(..) },
        }
    }
}

/// Which cycles a run plays, and which of them go into a waveform.
#[derive(Debug, Clone, Copy)]
pub(super) struct Span {
    pub cycles: u64,
    pub first_traced: Option<u64>,
    pub power_on: PowerOn,
}

impl Span {
    pub fn new(cycles: u64, seed: u64, draw: u64) -> Self {
        Self { cycles, first_traced: None, power_on: PowerOn::draw(seed, draw) }
    }
}
