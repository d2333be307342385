//! Addresses that are slow to fetch, and what a miss costs.

use std::fmt;
use std::str::FromStr;

use super::cache::Misses;

/// Addresses from `first` to `last`, both included.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct AddressRange {
    first: u64,
    last: u64,
}

impl FromStr for AddressRange {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let address = |word: &str| match word.trim().to_lowercase().replace('_', "") {
            word if word.starts_with("0x") => u64::from_str_radix(&word[2..], 16).ok(),
            word => word.parse().ok(),
        };
        let ends =
            text.split_once("..").and_then(|(first, last)| address(first).zip(address(last)));
        match ends {
            Some((first, last)) if first <= last => Ok(Self { first, last }),
            Some(_) => Err("the range is empty. Put the lower address first".into()),
            None => {
                Err("write the first and last address, hex with 0x, as in 0x8000..0xffff".into())
            }
        }
    }
}

impl fmt::Display for AddressRange {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:#x}..{:#x}", self.first, self.last)
    }
}

/// The cache lines that have any byte in a costly range.
#[derive(Debug, Clone, Default)]
pub(crate) struct CostlyLines(Vec<std::ops::RangeInclusive<u64>>);

impl CostlyLines {
    pub fn new(ranges: &[AddressRange], line_bytes: u64) -> Self {
        Self(
            ranges.iter().map(|range| range.first / line_bytes..=range.last / line_bytes).collect(),
        )
    }

    #[inline]
    pub fn contains(&self, line: u64) -> bool {
        self.0.iter().any(|range| range.contains(&line))
    }
}

/// The time of one miss, in any unit.
#[derive(Debug, Clone, Copy)]
pub(crate) struct MissTimes {
    pub ordinary: u32,
    pub costly: u32,
}

impl MissTimes {
    pub fn total(self, misses: Misses) -> u64 {
        let ordinary = (misses.all - misses.costly).saturating_mul(self.ordinary.into());
        ordinary.saturating_add(misses.costly.saturating_mul(self.costly.into()))
    }
}
