//! Whole numbers as files write them.

use std::fmt;

/// How a number without `0x` is read.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Radix {
    #[value(aliases = ["16", "hexadecimal"])]
    Hex,
    #[value(aliases = ["10", "dec"])]
    Decimal,
    #[value(aliases = ["2", "bin"])]
    Binary,
}

impl Radix {
    /// The value of `text`, of up to 64 bits. `0x` makes it hex whatever the radix.
    #[inline]
    pub fn parse(self, text: &[u8]) -> Option<u64> {
        match (text, self) {
            ([b'0', b'x' | b'X', rest @ ..], _) | (rest, Self::Hex) => digits::<16>(rest),
            (_, Self::Decimal) => digits::<10>(text),
            ([b'0', b'b' | b'B', rest @ ..] | rest, Self::Binary) => digits::<2>(rest),
        }
    }
}

pub(crate) fn has_hex_prefix(text: &[u8]) -> bool {
    matches!(text, [b'0', b'x' | b'X', ..])
}

/// Whether it is a number such as `1,250`, whose comma may mark thousands or decimals.
pub(crate) fn could_be_grouped(text: &[u8]) -> bool {
    let is_digits = |part: &[u8]| part.iter().all(u8::is_ascii_digit);
    matches!(text, [high @ .., b',', _, _, _] if (1..=3).contains(&high.len()) && is_digits(high))
        && is_digits(&text[text.len() - 3..])
}

/// A table, since a test for letters would be a branch that cannot be predicted.
const DIGIT_VALUES: [u8; 256] = {
    let (mut values, mut digit) = ([u8::MAX; 256], 0);
    while digit < 16 {
        let written = b"0123456789abcdef"[digit];
        values[written as usize] = digit as u8;
        values[written.to_ascii_uppercase() as usize] = digit as u8;
        digit += 1;
    }
    values
};

#[inline]
fn digits<const BASE: u64>(text: &[u8]) -> Option<u64> {
    let append = |value: u64, &byte: &u8| {
        let digit = Some(u64::from(DIGIT_VALUES[usize::from(byte)])).filter(|&it| it < BASE)?;
        value.checked_mul(BASE)?.checked_add(digit)
    };
    text.iter().try_fold(0, append).filter(|_| !text.is_empty())
}

impl fmt::Display for Radix {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Hex => "hex",
            Self::Decimal => "decimal",
            Self::Binary => "binary",
        })
    }
}
