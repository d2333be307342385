//! What a study of an outer cache adds to a plain replay.

use std::str::FromStr;

use serde::Serialize;

use super::trace::Kind;
use crate::common::size::parse_bytes;
use crate::hardware::scheme::rrip_rules::Hint;
use crate::hardware::unit::MAX_WAYS;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::Args)]
#[command(next_help_heading = "Outer caches")]
pub(crate) struct Study {
    /// Pass the trace through a write-back LRU cache first, such as 32KiB:8
    #[arg(long, value_name = "BYTES:WAYS")]
    pub inner: Option<InnerSize>,
    /// Replay the first N accesses that reach the cache, but do not count them
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub warm_up: u64,
    /// Tell srrip, brrip, drrip, ship and opt which accesses are write-backs and prefetches
    #[arg(long)]
    pub hints: bool,
    /// How a line's set is found
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    pub index: Index,
    /// Evict a dirty line only if its set has no clean one, as --lock on the dirty ways does
    #[arg(long)]
    pub clean_first: bool,
    /// Count the write-backs to memory, as each of the flags above does too
    #[arg(long)]
    pub write_backs: bool,
}

impl Study {
    /// A plain replay does not track which lines are dirty, and is faster for it.
    pub fn is_plain(&self) -> bool {
        *self == Self::default()
    }

    pub(super) fn hint(&self, kind: Kind) -> Hint {
        match kind {
            Kind::Prefetch if self.hints => Hint::Prefetch,
            Kind::WriteBack if self.hints => Hint::WriteBack,
            _ => Hint::Demand,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct InnerSize {
    pub bytes: u64,
    pub ways: usize,
}

impl FromStr for InnerSize {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (bytes, ways) = text.split_once(':').ok_or("give a size and ways, as in 32KiB:8")?;
        let ways = ways.trim().parse().ok().filter(|ways| (1..=MAX_WAYS).contains(ways));
        let ways = ways.ok_or(format!("after the colon, give from 1 to {MAX_WAYS} ways"))?;
        Ok(Self { bytes: parse_bytes(bytes)?, ways })
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Index {
    /// The line's number modulo the sets
    #[default]
    Modulo,
    /// The XOR of its slices, each as wide as a set's number
    Xor,
}

impl Index {
    /// For `Xor`, `sets` is a power of two.
    #[inline]
    pub fn set_of(self, line: u64, sets: usize) -> usize {
        match self {
            Self::Modulo if sets.is_power_of_two() => line as usize & (sets - 1),
            Self::Modulo => (line % sets as u64) as usize,
            Self::Xor => fold(line, sets.ilog2() as usize),
        }
    }
}

/// The XOR of the slices of `value`, each of `bits` bits.
pub(super) fn fold(mut value: u64, bits: usize) -> usize {
    let mut folded = 0;
    while value != 0 && bits > 0 {
        folded ^= value as usize & ((1 << bits) - 1);
        value >>= bits;
    }
    folded
}
