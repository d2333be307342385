//! What a cache pays for its ways besides replacement: tags, comparators and the data multiplexer.

use askama::Template;
use serde::Serialize;

use crate::measure::synth::Design;

/// The widths that are the same for every candidate.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Datapath {
    pub address_bits: u32,
    pub line_bytes: u64,
    /// What a hit returns.
    pub read_bits: u64,
    /// Caches of several sizes are compared, so their data are not the same cost to all.
    pub counts_data: bool,
}

impl Datapath {
    /// Of one line: what the set and the offset leave of an address.
    fn tag_bits(self, sets: usize) -> u64 {
        let way_bytes = u128::from(self.line_bytes) * sets as u128;
        self.address_bits.saturating_sub(way_bytes.ilog2()).into()
    }
}

/// Gates are NAND2 equivalents.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize)]
pub(crate) struct Lookup {
    /// Of all lines together.
    pub tag_bits: u64,
    pub tag_gates: f64,
    pub comparator_gates: f64,
    pub multiplexer_gates: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub data_gates: Option<f64>,
}

impl Lookup {
    pub fn gates(self) -> f64 {
        self.tag_gates
            + self.comparator_gates
            + self.multiplexer_gates
            + self.data_gates.unwrap_or(0.0)
    }
}

#[derive(Template)]
#[template(path = "synth/comparator.v")]
struct Comparator {
    bits: usize,
}

#[derive(Template)]
#[template(path = "synth/multiplexer.v")]
struct Multiplexer {
    ways: usize,
    bits: usize,
}

/// Both grow in proportion to their inputs, so one of each is synthesised and the rest are scaled.
const COMPARATOR: Comparator = Comparator { bits: 24 };
const MULTIPLEXER: Multiplexer = Multiplexer { ways: 8, bits: 16 };

/// The gates for each bit.
#[derive(Debug, Clone, Copy)]
pub(crate) struct LookupPrices {
    pub compared_bit: f64,
    /// For each way beyond the first.
    pub selected_bit: f64,
}

impl LookupPrices {
    pub(super) fn samples() -> [Design; 2] {
        let (Comparator { bits: tag }, Multiplexer { ways, bits }) = (COMPARATOR, MULTIPLEXER);
        let compared = [("stored", tag), ("wanted", tag), ("valid", 1)];
        let selected = [("words", ways * bits), ("selected", ways)];
        [
            Design::of_logic("comparator", COMPARATOR.to_string(), &compared, ("same", 1)),
            Design::of_logic("multiplexer", MULTIPLEXER.to_string(), &selected, ("word", bits)),
        ]
    }

    /// From the gates of [`Self::samples`].
    pub(super) fn new([comparator, multiplexer]: [f64; 2]) -> Self {
        Self {
            compared_bit: comparator / COMPARATOR.bits as f64,
            selected_bit: multiplexer / ((MULTIPLEXER.ways - 1) * MULTIPLEXER.bits) as f64,
        }
    }

    pub(super) fn cost(self, path: Datapath, sets: usize, ways: usize, ram_bit: f64) -> Lookup {
        let compared_bits = path.tag_bits(sets) * ways as u64;
        let tag_bits = compared_bits * sets as u64;
        let data_bits = 8.0 * path.line_bytes as f64 * (sets * ways) as f64;
        Lookup {
            tag_bits,
            data_gates: path.counts_data.then(|| (data_bits * ram_bit).round()),
            tag_gates: (tag_bits as f64 * ram_bit).round(),
            comparator_gates: (compared_bits as f64 * self.compared_bit).round(),
            multiplexer_gates: ((ways - 1) as f64 * path.read_bits as f64 * self.selected_bit)
                .round(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tag_tells_apart_all_lines_of_a_set() {
        let path = Datapath { address_bits: 32, line_bytes: 32, read_bits: 32, counts_data: false };
        // 2^27 lines over 682 sets are 196,801 to a set, which 17 bits cannot number.
        assert_eq!(
            [1, 512, 682, 1024, 1 << 30].map(|sets| path.tag_bits(sets)),
            [27, 18, 18, 17, 0]
        );
    }
}
