//! What replacement costs for a whole cache, with its state in RAM or in flip-flops.

use serde::Serialize;

use super::lookup::{Datapath, Lookup, LookupPrices};
use crate::common::error::Result;
use crate::hardware::unit::Unit;
use crate::measure::synth::{Design, Flow, Measurement, Sweep};

/// Gates are NAND2 equivalents.
#[derive(Debug, Clone, Copy, Default, Serialize)]
pub(crate) struct Cost {
    /// All the state: that of every set, and `shared_bits`.
    pub ram_bits: u64,
    /// What serves all sets: counters, and the signatures that leaders store.
    pub shared_bits: u64,
    /// What is priced as RAM. The rest is in the logic.
    pub bits_in_ram: u64,
    /// What was synthesised: everything but the RAM.
    pub logic_gates: f64,
    pub flops: u64,
    /// The logic and the RAM together.
    pub gates: f64,
    /// With the state in flip-flops. For a unit with a RAM, this is an estimate.
    pub gates_in_flops: f64,
    #[serde(flatten)]
    pub lookup: Lookup,
    /// `gates` and the look-up together. Units are ranked by this.
    pub total_gates: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub period_ns: Option<f64>,
    /// For an access. It has the RAM's only if a bit of that was given a price.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub energy_pj: Option<f64>,
}

/// The gates that one bit is worth.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Prices {
    pub ram_bit: f64,
    /// A flip-flop with its share of the multiplexers that read and write the sets.
    pub flop_bit: f64,
    /// The energy of reading or writing a bit of RAM.
    pub ram_bit_pj: Option<f64>,
    pub datapath: Datapath,
    lookup: LookupPrices,
}

impl Prices {
    /// Finds the price of a flip-flop from how one unit grows with its sets.
    pub fn measure(sweep: &Sweep, flow: &Flow, ram_bit: f64, datapath: Datapath) -> Result<Self> {
        // Enough that both have the registers of a late write, which do not grow with the sets.
        const SETS: [usize; 2] = [16, 32];
        let builder = Unit::builder("triangular".parse()?, 4);
        let units = [builder.clone().sets(SETS[0]).build()?, builder.sets(SETS[1]).build()?];
        let designs: Vec<Design> =
            units.iter().map(Design::of).chain(LookupPrices::samples()).collect();
        let measured: Vec<Measurement> =
            sweep.measure(flow, &designs)?.measurements.into_iter().collect::<Result<_>>()?;
        let added_gates = gates(&measured[1]) - gates(&measured[0]);
        let added_bits = (SETS[1] - SETS[0]) * units[0].state_bits();
        let lookup = LookupPrices::new([gates(&measured[2]), gates(&measured[3])]);
        Ok(Self {
            ram_bit,
            flop_bit: added_gates / added_bits as f64,
            ram_bit_pj: None,
            datapath,
            lookup,
        })
    }

    pub fn cost(self, unit: &Unit, measured: &Measurement) -> Cost {
        let state_bits = unit.total_state_bits() as u64;
        // With one way nothing reads the RAM, and synthesis removes it.
        let bits_in_ram = measured.ram_bits.unwrap_or(0).min(state_bits) as f64;
        let own_bits = if unit.options().shared { 0 } else { unit.state_bits() * unit.sets() };
        let logic_gates = gates(measured);
        let gates = logic_gates + (bits_in_ram * self.ram_bit).round();
        let lookup = self.lookup.cost(self.datapath, unit.sets(), unit.ways(), self.ram_bit);
        Cost {
            ram_bits: state_bits,
            shared_bits: state_bits - own_bits as u64,
            bits_in_ram: bits_in_ram as u64,
            logic_gates,
            flops: measured.flops,
            gates,
            gates_in_flops: logic_gates + (bits_in_ram * self.flop_bit).round(),
            lookup,
            total_gates: gates + lookup.gates(),
            period_ns: measured.period_ns(),
            energy_pj: measured.energy.map(|energy| {
                let bits = energy.ram_bits_per_access.unwrap_or(0.0);
                energy.energy_pj + bits * self.ram_bit_pj.unwrap_or(0.0)
            }),
        }
    }
}

fn gates(measured: &Measurement) -> f64 {
    measured.gates.expect("generic and Liberty flows count gates")
}
