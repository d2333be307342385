//! A fast path for lines as tools write them: a letter or label, hex digits, perhaps a size.
//!
//! Parsing is slowed most by mispredicted branches, and by each line's wait for the end of the one
//! before. So the line feeds of a block are found first, and each address is then read sixteen bytes
//! at once, whatever its length. Any line that is declined goes to [`Syntax`].

use bytemuck::cast;
use wide::{i16x8, u8x16, u16x8};

use super::format::Format;
use super::record::Kind;
use super::syntax::{Room, Syntax};
use crate::common::input::Line;
use crate::common::input::fields::Radix;

const BLOCK_BYTES: usize = 4096;
/// Line feeds are looked for in this many bytes at once.
const STEP: usize = 64;
/// No more of a line than this is looked at.
const WINDOW: usize = 32;
/// In place of a count, for a letter that starts no record.
const NO_RECORD: u32 = 0;
/// In place of a count of zero. One sum then has the accesses and, above them, the lines dropped.
const DROPPED: u32 = 1 << 16;

type Block = [u8; BLOCK_BYTES + WINDOW];

// The layouts, as constants so that each has a loop of its own.
/// `0 7ff0a8`, and anything after a blank.
const LABELLED: u8 = 0;
/// `r 7ff0a8 4`, and anything after a blank.
const SIZED: u8 = 1;
/// `I  04001090,3` or ` L 7ff0a8,8`.
const LACKEY: u8 = 2;

pub(super) struct PlainReader {
    /// How many accesses the record stands for that each letter or label starts.
    times: [u32; 256],
    /// The kind of that record.
    kinds: [Kind; 256],
    layout: u8,
    line_feeds: Box<[u16; BLOCK_BYTES + STEP]>,
    addresses: Box<[u64; BLOCK_BYTES]>,
}

pub(super) struct Taken<'a> {
    pub lines: u64,
    /// The lines that stand for no access.
    pub dropped: u64,
    pub addresses: &'a [u64],
    reader: &'a PlainReader,
    text: &'a [u8],
}

impl Taken<'_> {
    /// The kind of each line.
    pub fn kinds(&self) -> impl Iterator<Item = Kind> {
        let ends = &self.reader.line_feeds[..self.lines as usize - 1];
        let starts = std::iter::once(0).chain(ends.iter().map(|&end| usize::from(end) + 1));
        // Lackey's letter may stand behind a blank.
        let letter = |start: usize| self.text[start + usize::from(self.text[start] == b' ')];
        starts.map(move |start| self.reader.kinds[usize::from(letter(start))])
    }
}

impl PlainReader {
    pub fn of(syntax: &Syntax, times: impl Fn(Kind) -> u8) -> Option<Self> {
        let (layout, rest) = match syntax.format() {
            Format::Din | Format::OpAddress => (LABELLED, " 0"),
            Format::Xdin => (SIZED, " 0 1"),
            Format::Lackey => (LACKEY, " 0,1"),
            _ => return None,
        };
        let mut room = Room::default();
        let kinds: [Option<Kind>; 256] = std::array::from_fn(|first| {
            let text = [&[first as u8], rest.as_bytes()].concat();
            let records = syntax.read(Line { number: 1, text: &text }, Radix::Hex, &mut room);
            records.ok().filter(|_| text[0].is_ascii_alphanumeric()).map(|it| it[0].kind)
        });
        let times = kinds.map(|kind| match kind.map(&times) {
            None => NO_RECORD,
            Some(0) => DROPPED,
            Some(count) => count.into(),
        });
        let (line_feeds, addresses) =
            (Box::new([0; BLOCK_BYTES + STEP]), Box::new([0; BLOCK_BYTES]));
        Some(Self {
            times,
            kinds: kinds.map(Option::unwrap_or_default),
            layout,
            line_feeds,
            addresses,
        })
    }

    /// Removes some plain lines from the start of `text`, if it starts with one.
    pub fn take<'a, 'text: 'a>(&'a mut self, text: &mut &'text [u8]) -> Option<Taken<'a>> {
        match self.layout {
            LABELLED => self.take_as::<LABELLED>(text),
            SIZED => self.take_as::<SIZED>(text),
            _ => self.take_as::<LACKEY>(text),
        }
    }

    fn take_as<'a, 'text: 'a, const LAYOUT: u8>(
        &'a mut self,
        text: &mut &'text [u8],
    ) -> Option<Taken<'a>> {
        // A file whose lines are all declined is spared the search.
        record::<LAYOUT, true>(&self.times, text.first_chunk()?)?;
        // With a block of fixed size, no index needs a check. The rest of a buffer is padded.
        let padded;
        let block = match text.first_chunk() {
            Some(block) => block,
            None => {
                padded = std::array::from_fn(|at| text.get(at).copied().unwrap_or(0));
                &padded
            }
        };
        let found = find_line_feeds(block, &mut self.line_feeds);
        let (ends, times, addresses) =
            (&self.line_feeds[..found], &self.times, &mut *self.addresses);
        let (mut lines, mut tally) = read_lines::<LAYOUT, false>(block, ends, times, addresses);
        if lines < found {
            (lines, tally) = read_lines::<LAYOUT, true>(block, ends, times, addresses);
        }
        let taken = text.split_off(..=usize::from(*ends[..lines].last()?))?;
        let (count, dropped) = (tally % DROPPED, tally / DROPPED);
        Some(Taken {
            lines: lines as u64,
            dropped: dropped.into(),
            addresses: &self.addresses[..count as usize],
            reader: self,
            text: taken,
        })
    }
}

/// Reads the lines that end at `ends`, up to one that is declined. Says how many they are, and
/// the sum of their entries in `times`. The test for `0x` is slow, so only `PREFIXED` has it.
#[inline(never)]
fn read_lines<const LAYOUT: u8, const PREFIXED: bool>(
    block: &Block,
    ends: &[u16],
    times: &[u32; 256],
    addresses: &mut [u64; BLOCK_BYTES],
) -> (usize, u32) {
    let (mut start, mut tally) = (0, 0);
    for (line, &end) in ends.iter().enumerate() {
        let window = block[start % BLOCK_BYTES..].first_chunk().expect("a window is to spare");
        let Some((address, times)) = record::<LAYOUT, PREFIXED>(times, window) else {
            return (line, tally);
        };
        // A line has four bytes or more, and two accesses at most.
        addresses[tally as usize % (BLOCK_BYTES / 2)..][..2].fill(address);
        tally += times;
        start = usize::from(end) + 1;
    }
    (ends.len(), tally)
}

/// Notes where the line feeds of `block` are, short of its last window, and says how many.
#[inline(always)]
fn find_line_feeds(block: &Block, places: &mut [u16; BLOCK_BYTES + STEP]) -> usize {
    /// This many places are written at a time, needed or not, which spares a branch for each.
    const GROUP: usize = 6;
    let mut found = 0;
    for (start, step) in (0_u16..).step_by(STEP).zip(block.as_chunks::<STEP>().0) {
        let mask_of =
            |part: &[u8; 16]| u8x16::new(*part).cmp_eq(u8x16::splat(b'\n')).move_mask() as u64;
        let mut mask =
            step.as_chunks().0.iter().rev().fold(0, |mask, part| mask << 16 | mask_of(part));
        while mask != 0 {
            let group: &mut [u16; GROUP] =
                places[found..].first_chunk_mut().expect("there is a step to spare");
            for place in group {
                *place = start + mask.trailing_zeros() as u16;
                found += usize::from(mask != 0);
                mask &= mask.wrapping_sub(1);
            }
        }
    }
    found
}

/// The address in the line that starts `window`, and how many accesses it stands for.
#[inline(always)]
fn record<const LAYOUT: u8, const PREFIXED: bool>(
    times: &[u32; 256],
    window: &[u8; WINDOW],
) -> Option<(u64, u32)> {
    let (letter, spaced, mut start) = match LAYOUT {
        // The letter is in the first column or the second.
        LACKEY => {
            let spaced = ((window[0] == b' ') | (window[1] == b' ')) & (window[2] == b' ');
            (window[0] ^ window[1] ^ b' ', spaced, 3)
        }
        _ => (window[0], window[1] == b' ', 2),
    };
    if PREFIXED && window[start + 1] == b'x' && window[start] == b'0' {
        start += 2;
    }
    let (address, digits) = hex_number(window[start..].first_chunk()?)?;
    let ends_field = |rest: &[u8]| matches!(rest, [b' ' | b'\t' | b'\n', ..] | [b'\r', b'\n', ..]);
    let ends_line = |rest: &[u8]| matches!(rest, [b'\n', ..] | [b'\r', b'\n', ..]);
    let after: &[u8; 6] = window[start + digits..].first_chunk()?;
    // The size has one digit or two.
    let rest = &after[2 + usize::from(after[2].is_ascii_digit())..];
    let ends_well = match LAYOUT {
        LABELLED => ends_field(after),
        SIZED => after[0] == b' ' && after[1].is_ascii_digit() && ends_field(rest),
        _ => after[0] == b',' && after[1].is_ascii_digit() && ends_line(rest),
    };
    let times = times[usize::from(letter)];
    (spaced && ends_well && times != NO_RECORD).then_some((address, times))
}

/// The value of the hex digits that start `text`, and how many there are.
#[inline(always)]
fn hex_number(text: &[u8; 16]) -> Option<(u64, usize)> {
    let (bytes, splat) = (u8x16::new(*text), u8x16::splat);
    let (digit, letter) = (bytes - splat(b'0'), (bytes | splat(0x20)) - splat(b'a'));
    let is_hex = digit.min(splat(9)).cmp_eq(digit) | letter.min(splat(5)).cmp_eq(letter);
    let digits = (is_hex.move_mask() as u32).trailing_ones() as usize;
    // A byte that is no digit spoils only its own four bits.
    let pairs: u16x8 = cast(digit.min(letter + splat(10)) & splat(0x0f));
    let packed: i16x8 = cast((pairs << 4 | pairs >> 8) & u16x8::splat(0xff));
    let [value, _]: [u64; 2] = cast(u8x16::narrow_i16x8(packed, packed));
    (1..=16).contains(&digits).then(|| (u64::from_be(value) >> (64 - 4 * digits), digits))
}

#[cfg(test)]
mod tests {
    use super::super::layout::Layout;
    use super::super::presets::PRESETS;
    use super::*;

    #[test]
    fn what_it_accepts_it_reads_as_the_full_syntax_does() {
        let mut random = fastrand::Rng::with_seed(1);
        let times = |kind| u8::from(kind != Kind::Fetch) + u8::from(kind == Kind::Modify);
        for (format, starts, ends) in [
            (Format::Din, ["0 ", "2 "], ["", "\r", " 4\trest"]),
            (Format::OpAddress, ["r 0x", "M "], ["", "\r", " 4"]),
            (Format::Xdin, ["i ", "w 0x"], [" 4", " 10\r", " 8 rest"]),
            (Format::Lackey, ["I  ", " M "], [",4", ",16", ",8\r"]),
        ] {
            let preset = PRESETS.iter().find(|preset| preset.format == format).unwrap();
            let syntax = Syntax::Fields(Layout::of_preset(preset, Default::default()).into());
            let mut plain = PlainReader::of(&syntax, times).unwrap();
            for round in 0..2000 {
                // A few texts are longer than a block.
                let count = if round % 50 == 0 { 600 } else { random.usize(1..20) };
                let mut line = || {
                    let address = random.u64(..) >> random.u32(..64);
                    let (start, end) =
                        (random.choice(starts).unwrap(), random.choice(ends).unwrap());
                    format!("{start}{address:x}{end}\n")
                };
                let mut text: Vec<u8> = (0..count).flat_map(|_| line().into_bytes()).collect();
                let (spoiled, place) = (random.u8(..8) > 0, random.usize(..text.len()));
                if spoiled {
                    text.splice(place..place + random.usize(..2), [random.u8(..)]);
                }
                text.extend([b'\n'; WINDOW + STEP]);

                let (mut rest, mut kinds) = (&text[..], Vec::new());
                let (mut lines, mut dropped, mut addresses) = (0, 0, Vec::new());
                while let Some(taken) = plain.take(&mut rest) {
                    (lines, dropped) = (lines + taken.lines, dropped + taken.dropped);
                    addresses.extend(taken.addresses);
                    kinds.extend(taken.kinds());
                }
                assert!(spoiled || lines == count as u64, "{}", text.escape_ascii());
                let mut kinds = kinds.into_iter();
                let (mut expected, mut fetches, mut length) = (Vec::new(), 0, 0);
                for line in text.split(|&byte| byte == b'\n').take(lines as usize) {
                    let bare = Line { number: 1, text: line.strip_suffix(b"\r").unwrap_or(line) };
                    let record = syntax.read(bare, Radix::Hex, &mut Room::default()).unwrap()[0];
                    expected.extend(std::iter::repeat_n(record.address, times(record.kind).into()));
                    assert_eq!(kinds.next(), Some(record.kind));
                    fetches += u64::from(record.kind == Kind::Fetch);
                    length += line.len() + 1;
                }
                assert_eq!((addresses, dropped, rest), (expected, fetches, &text[length..]));
            }
        }
    }
}
