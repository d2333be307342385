//! A fast path for lines as tools write them: a letter or label, hex digits, perhaps a size.
//!
//! Mispredicted branches are most of the cost of parsing, so this one works on many bytes at
//! once, whatever the length of the address. Any line that it declines goes to [`Syntax`].

use super::fields::Radix;
use super::record::{Kind, Record};
use super::syntax::Syntax;
use crate::common::input::Line;

/// No plain line is longer.
const WINDOW: usize = 40;
/// One in each of the eight bytes of a word.
const ONES: u64 = u64::MAX / 0xff;

pub(super) struct PlainSyntax {
    /// The kind of record that each letter or label starts.
    kinds: [Option<Kind>; 256],
    layout: Layout,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Layout {
    /// `0 7ff0a8`, and anything after a space.
    Labelled,
    /// `I  04001090,3` or ` L 7ff0a8,8`.
    Lackey,
}

impl PlainSyntax {
    pub fn of(syntax: &Syntax) -> Option<Self> {
        let (layout, rest) = match syntax {
            Syntax::Din | Syntax::OpAddress => (Layout::Labelled, " 0"),
            Syntax::Lackey => (Layout::Lackey, " 0,1"),
            _ => return None,
        };
        let kinds = std::array::from_fn(|first| {
            let text = [&[first as u8], rest.as_bytes()].concat();
            let record = syntax.record(Line { number: 1, text: &text }, Radix::Hex);
            record.ok().map(|record| record.kind)
        });
        Some(Self { kinds, layout })
    }

    /// The record that starts `text`, less its size, and the length of its line with the line feed.
    #[inline(always)]
    pub fn first_record(&self, text: &[u8]) -> Option<(Record, usize)> {
        let window: &[u8; WINDOW] = text.first_chunk()?;
        let (letter, spaced, start) = match self.layout {
            Layout::Labelled => (window[0], window[1] == b' ', 2),
            // The letter is in the first column or the second.
            Layout::Lackey => {
                let spaced = ((window[0] == b' ') | (window[1] == b' ')) & (window[2] == b' ');
                (window[0] ^ window[1] ^ b' ', spaced, 3)
            }
        };
        let kind = self.kinds[usize::from(letter)].filter(|_| spaced)?;
        let (address, digits) = hex_number(window[start..].first_chunk()?)?;
        let after = &window[start + digits..];
        let ending = match (self.layout, after) {
            (Layout::Labelled, [b'\n', ..]) => 1,
            (Layout::Labelled, [b'\r', b'\n', ..]) => 2,
            (Layout::Labelled, [b' ', ..]) => after.iter().position(|&byte| byte == b'\n')? + 1,
            (Layout::Lackey, [b',', b'0'..=b'9', b'\n', ..]) => 3,
            (Layout::Lackey, [b',', b'0'..=b'9', b'0'..=b'9' | b'\r', b'\n', ..]) => 4,
            _ => return None,
        };
        Some((Record { kind, address, bytes: 1 }, start + digits + ending))
    }
}

/// The value of the hex digits that start `text`, and how many there are.
#[inline(always)]
fn hex_number(text: &[u8; 16]) -> Option<(u64, usize)> {
    // Written like this, the test of all sixteen bytes compiles to a few vector instructions.
    let mut others = [0; 16];
    for (other, &byte) in others.iter_mut().zip(text) {
        let (digit, letter) = (byte.wrapping_sub(b'0'), (byte | 0x20).wrapping_sub(b'a'));
        *other = if (digit < 10) | (letter < 6) { 0 } else { 0xff };
    }
    let digits = u128::from_le_bytes(others).trailing_zeros() as usize / 8;
    let half = |index: usize| packed_digits(u64::from_be_bytes(text.as_chunks().0[index]));
    let value = match digits {
        0 => return None,
        1..=8 => half(0) >> (32 - 4 * digits),
        _ => (half(0) << 32 | half(1)) >> (64 - 4 * digits),
    };
    Some((value, digits))
}

/// Eight hex digits as a 32-bit number. A byte that is no digit spoils only its own four bits.
#[inline(always)]
fn packed_digits(word: u64) -> u64 {
    let is_letter = word >> 6 & ONES;
    let nibbles = ((word & (0x0f * ONES)) + 9 * is_letter) & (0x0f * ONES);
    let bytes = (nibbles | nibbles >> 4) & 0x00ff_00ff_00ff_00ff;
    let halves = (bytes | bytes >> 8) & 0x0000_ffff_0000_ffff;
    (halves | halves >> 16) & 0xffff_ffff
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_it_accepts_it_reads_as_the_full_syntax_does() {
        let mut random = fastrand::Rng::with_seed(1);
        for (syntax, starts, ends) in [
            (Syntax::Din, ["0 ", "2 "], ["", "\r", " 4 rest"]),
            (Syntax::OpAddress, ["r ", "M "], ["", "\r", " 4"]),
            (Syntax::Lackey, ["I  ", " M "], [",4", ",16", ",8\r"]),
        ] {
            let plain = PlainSyntax::of(&syntax).unwrap();
            for _ in 0..100_000 {
                let address = random.u64(..) >> random.u32(..64);
                let (start, end) = (random.choice(starts).unwrap(), random.choice(ends).unwrap());
                let mut text = format!("{start}{address:x}{end}\n").into_bytes();
                let (spoiled, place) = (random.bool(), random.usize(..text.len()));
                if spoiled {
                    text.splice(place..place + random.usize(..2), [random.u8(..)]);
                }
                text.extend([b'\n'; WINDOW]);

                let Some((record, length)) = plain.first_record(&text) else {
                    assert!(spoiled, "{}", text.escape_ascii());
                    continue;
                };
                let line = text.split(|&byte| byte == b'\n').next().unwrap();
                let bare = Line { number: 1, text: line.strip_suffix(b"\r").unwrap_or(line) };
                let full = syntax.record(bare, Radix::Hex).map(|full| Record { bytes: 1, ..full });
                assert_eq!((Ok(record), length), (full, line.len() + 1), "{}", line.escape_ascii());
            }
        }
    }
}
