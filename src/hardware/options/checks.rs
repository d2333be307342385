//! Which values the options may have, and which of them go together.

use super::choices::{Language, RamStyle, Storage};
use super::table::Options;
use crate::common::error::{Result, refuse};

pub(crate) const MAX_WAYS: usize = 1024;
const MAX_PORTS: usize = 8;
const MAX_SIGNATURE_BITS: usize = 14;
/// All ones is the one value that the shift register never leaves.
const MAX_RANDOM_SEED: usize = (1 << 17) - 2;
const MAX_SETS_IN_FLOPS: usize = 1 << 14;
const MAX_SETS: usize = 1 << 20;

impl Options {
    /// Refuses what no scheme of `ways` ways could be built with.
    pub fn check(&self, ways: usize) -> Result<()> {
        if ways == 1 && self.columns.is_some() {
            refuse!("--columns runs from 2 to the number of ways. With one way, leave it out");
        }
        check_range("columns", self.columns, 2, ways)?;
        check_range("pool", self.pool, 1, ways)?;
        check_range("ports", self.ports, 1, MAX_PORTS)?;
        check_range("signature-bits", self.signature_bits, 1, MAX_SIGNATURE_BITS)?;
        check_range("random-seed", self.random_seed, 0, MAX_RANDOM_SEED)?;
        self.check_storage()?;
        self.check_pairs()?;
        self.timescale.as_deref().map_or(Ok(()), check_timescale)
    }

    pub fn most_sets(&self) -> usize {
        if self.storage == Storage::Flops && !self.shared { MAX_SETS_IN_FLOPS } else { MAX_SETS }
    }

    fn check_storage(&self) -> Result<()> {
        let most = self.most_sets();
        match (self.storage, self.sets) {
            (storage, None) if self.reads_early() => {
                refuse!("--storage {storage} needs the depth of the RAM. Add --sets")
            }
            (Storage::None, Some(_)) => refuse!(
                "--storage none keeps no state, so it serves any number of sets. Leave out --sets"
            ),
            (_, Some(sets)) if sets > most && most < MAX_SETS => refuse!(
                "--sets {sets} is too many for flip-flops, which hold at most {most}. \
                 --storage ram holds {MAX_SETS}"
            ),
            (_, sets) => check_range("sets", sets, 1, most),
        }
    }

    fn check_pairs(&self) -> Result<()> {
        let (in_ram, outside) = (self.reads_early(), self.storage == Storage::None);
        let misfits = [
            (
                self.shared && outside,
                "with --storage none the state is yours to keep, so keep one for all sets. \
                 Leave out --shared",
            ),
            (
                self.ram_style != RamStyle::default() && self.storage != Storage::Ram,
                "--ram-style describes a RAM. Add --storage ram, or leave it out",
            ),
            (
                self.masked_write && !outside,
                "--masked-write drives a memory of your own. Add --storage none",
            ),
            (
                self.lazy_reset && outside,
                "--storage none has no reset to put off. Leave out --lazy-reset, and give `state` \
                 zeros for a set whose ways are all empty",
            ),
            (
                self.shared && self.storage == Storage::Macro,
                "with --shared there is one state, so an SRAM has nothing to hold. Use --storage \
                 ram for the same timing, or leave out --shared",
            ),
            (
                self.read_enable && !in_ram,
                "--read-enable spares the reads of a RAM. Add --storage ram or macro, or leave it out",
            ),
            (
                self.is_low_power() && outside,
                "with --storage none the writes and the clock are yours. Leave out --low-power, \
                 --clock-gates and --optimize energy, and write only if `next_state` differs",
            ),
            (
                self.timescale.is_some() && self.language == Some(Language::Vhdl),
                "--timescale is a directive of Verilog, which VHDL has no need of. Leave it out",
            ),
            (
                self.lazy_reset && !self.empty_first,
                "--lazy-reset knows a new set by its empty ways. Add --empty-first",
            ),
            (
                self.decoupled && in_ram && !self.shared && self.ports > Some(1),
                "a RAM writes one set in a cycle, so with --decoupled it has one port. \
                 Leave out --ports, or use --storage flops",
            ),
        ];
        misfits.into_iter().find(|misfit| misfit.0).map_or(Ok(()), |(_, why)| refuse!("{why}"))
    }
}

pub(crate) fn check_range(
    flag: &str,
    value: Option<usize>,
    least: usize,
    most: usize,
) -> Result<()> {
    match value {
        Some(value) if !(least..=most).contains(&value) => {
            refuse!("--{flag} {value} is out of range. Give a number from {least} to {most}")
        }
        _ => Ok(()),
    }
}

/// Accepts only what the standard allows, since the text goes into the Verilog.
fn check_timescale(text: &str) -> Result<()> {
    let times: Vec<String> = (["fs", "ps", "ns", "us", "ms", "s"].iter())
        .flat_map(|unit| [1, 10, 100].map(|count| format!("{count}{unit}")))
        .collect();
    let rank = |time: &str| times.iter().position(|known| known == time);
    match text.split_once('/').and_then(|(unit, precision)| rank(unit).zip(rank(precision))) {
        Some((unit, precision)) if precision <= unit => Ok(()),
        Some(_) => refuse!(
            "--timescale {text} has a precision longer than its unit. Put the unit first, \
             as in 1ns/1ps"
        ),
        None => refuse!(
            "--timescale `{}` is not a unit and a precision, such as 1ns/1ps. \
             Each is 1, 10 or 100, then s, ms, us, ns, ps or fs",
            text.escape_debug()
        ),
    }
}
