//! Binary files of bare addresses. Nothing in one gives its width or byte order, so it is read only
//! when `--format` does.

use std::str::Utf8Chunk;

use rustc_hash::FxHashMap;

use super::accesses::Accesses;
use super::format::Format;
use super::record::{Kind, Record, describe};
use super::summary::Summary;
use crate::common::error::Result;
use crate::common::input::Input;

/// Fewer different addresses than this show nothing.
const FEWEST_ADDRESSES: usize = 4;
/// An address is compared with this many before it.
const NEIGHBOURS: usize = 8;
/// The most words in a record that is looked for.
const WIDEST_RECORD: usize = 16;

#[derive(Debug, Clone, Copy)]
pub(super) struct Raw {
    pub format: Format,
    bytes: usize,
    is_big_endian: bool,
}

const ALL: [Raw; 4] = [
    Raw { format: Format::U32le, bytes: 4, is_big_endian: false },
    Raw { format: Format::U32be, bytes: 4, is_big_endian: true },
    Raw { format: Format::U64le, bytes: 8, is_big_endian: false },
    Raw { format: Format::U64be, bytes: 8, is_big_endian: true },
];

impl Raw {
    pub fn of(format: Format) -> Option<Self> {
        ALL.into_iter().find(|raw| raw.format == format)
    }

    pub fn read(self, input: Input, accesses: &mut Accesses<'_>) -> Result<Summary> {
        accesses.check_sizes_known(self.format, false)?;
        let mut summary = Summary::new(input.origin().clone(), self.format);
        summary.first_record =
            self.first(input.head()).map(|first| format!("Record 1 was read as {first}."));
        (input.into_records(self.bytes))
            .for_each(|_, record| accesses.add(Record::new(Kind::Read, self.address(record))))?;
        Ok(summary)
    }

    /// The first access, in words.
    pub fn first(self, head: &[u8]) -> Option<String> {
        Some(describe(&[Record::new(Kind::Read, self.address(head.get(..self.bytes)?))]))
    }

    fn address(self, record: &[u8]) -> u64 {
        let append = |value: u64, &byte: &u8| value << 8 | u64::from(byte);
        match self.is_big_endian {
            true => record.iter().fold(0, append),
            false => record.iter().rev().fold(0, append),
        }
    }

    fn are_addresses(self, words: &[u64]) -> bool {
        // Low bits that come with several high ones are an address beside its operation or core.
        let low_bits = if self.bytes == 4 { 28 } else { 32 };
        let mut labels = FxHashMap::default();
        let is_relabelled =
            |&&word: &&u64| *labels.entry(word % (1 << low_bits)).or_insert(word) != word;
        let relabelled = words.iter().filter(is_relabelled).count();
        // Addresses gather in a few regions.
        let mut regions = [0; 256];
        words.iter().for_each(|word| regions[(word >> (8 * self.bytes - 8)) as usize] += 1);
        regions.sort_unstable();
        let gathered: usize = regions.iter().rev().take((words.len() / 16).clamp(2, 8)).sum();
        labels.len() >= FEWEST_ADDRESSES
            && 32 * relabelled < words.len()
            && 10 * gathered >= 9 * words.len()
            && words.iter().all(|word| matches!(word >> 48, 0 | 0xffff))
            && 4 * words.iter().filter(|&&word| word == 0).count() < words.len()
            // The first may be a count of the rest.
            && !(words.len() - 2..words.len()).contains(&(words[0] as usize))
    }

    /// The bits that it takes to tell each byte of `head` from what came before, if this reading
    /// of it looks like addresses. In the wrong width or order, near addresses lie far apart.
    fn surprise(self, head: &[u8]) -> Option<f64> {
        /// What naming a neighbour costs, which makes one wide word cheaper than its halves.
        const CHOICE_BITS: f64 = 2.0;
        let words: Vec<u64> = head.chunks_exact(self.bytes).map(|it| self.address(it)).collect();
        let distance_bits = |at: usize| {
            let before = &words[at.saturating_sub(NEIGHBOURS)..at];
            let nearest = before.iter().map(|other| other.abs_diff(words[at])).min();
            f64::from(u64::BITS - nearest.unwrap_or(0).leading_zeros())
        };
        let mean = (0..words.len()).map(distance_bits).sum::<f64>() / words.len() as f64;
        // Words drawn at random are about 27 bits from their nearest neighbour, in 32 bits.
        let most = if self.bytes == 4 { 23.0 } else { 31.0 };
        (mean <= most && self.are_addresses(&words) && !have_fields(&words))
            .then_some((mean + CHOICE_BITS) / self.bytes as f64)
    }
}

/// The readings under which `head` looks like addresses, and none much more so; the likeliest first.
pub(super) fn plausible(head: &[u8]) -> Vec<Raw> {
    const NEAR: f64 = 1.1;
    // A name such as `ELF` or `NUMPY` starts a header.
    if head.get(1..4).is_some_and(|letters| letters.iter().all(u8::is_ascii_uppercase)) {
        return Vec::new();
    }
    let mut scored: Vec<(f64, Raw)> =
        ALL.into_iter().filter_map(|raw| Some((raw.surprise(head)?, raw))).collect();
    scored.sort_by(|a, b| a.0.total_cmp(&b.0));
    scored.iter().filter(|it| it.0 <= NEAR * scored[0].0).map(|it| it.1).collect()
}

/// For a file with too few zeros to be known as binary: high addresses need have none.
pub(super) fn is_no_text(head: &[u8]) -> bool {
    let is_control = |byte: &&u8| matches!(byte, 1..=8 | 14..=31);
    let odd = |chunk: Utf8Chunk<'_>| {
        chunk.invalid().len() + chunk.valid().as_bytes().iter().filter(is_control).count()
    };
    let is_utf16 = matches!(head, [0xff, 0xfe, ..] | [0xfe, 0xff, ..]);
    !is_utf16 && 8 * head.utf8_chunks().map(odd).sum::<usize>() > head.len()
}

/// Whether the words take turns in ranges of their own, as the fields of a record do.
fn have_fields(words: &[u64]) -> bool {
    (2..=WIDEST_RECORD).take_while(|&width| words.len() / width >= width.min(8) + 4).any(|width| {
        let range = |field: usize| {
            let mut values: Vec<u64> = words[field..].iter().copied().step_by(width).collect();
            values.sort_unstable();
            let outliers = values.len() / 10;
            (values[outliers], values[values.len() - 1 - outliers])
        };
        let (lows, highs): (Vec<u64>, Vec<u64>) = (0..width).map(range).unzip();
        highs.iter().min() < lows.iter().max()
    })
}
