//! Tells from its first addresses whether a trace has them in hex, decimal or binary.

use super::format::Format;
use super::likeness::suggests_decimal;
use crate::common::input::fields::{Column, Radix, has_hex_prefix};

/// No address has more digits in hex.
const WIDEST_HEX: usize = 16;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct RadixChoice {
    pub taken: Radix,
    /// One that would have read the sample too, with other values.
    pub other: Option<Radix>,
    /// The digits are all 0 or 1, but too few to be sure that they are binary.
    pub is_doubtful: bool,
}

impl RadixChoice {
    pub fn certain(taken: Radix) -> Self {
        Self { taken, other: None, is_doubtful: false }
    }

    fn guessed(taken: Radix, other: Radix) -> Self {
        Self { other: Some(other), ..Self::certain(taken) }
    }

    /// `usual` is the radix that the format defines.
    pub fn of(addresses: &Column, format: Format, usual: Option<Radix>) -> Self {
        let mut bare = addresses.given().filter(|cell| !has_hex_prefix(cell));
        if let Some(choice) = binary(addresses).or(usual.map(Self::certain)) {
            return choice;
        }
        let is_lettered = |cell: &[u8]| {
            cell.iter().any(u8::is_ascii_alphabetic) && Radix::Hex.parse(cell).is_some()
        };
        if bare.clone().next().is_none() || bare.clone().any(is_lettered) {
            return Self::certain(Radix::Hex);
        }
        let is_padded = bare.any(|cell| matches!(cell, [b'0', _, ..]));
        let is_decimal = match format {
            _ if is_padded || addresses.given().any(has_hex_prefix) => false,
            Format::Din | Format::Xdin => false,
            Format::Address | Format::Csv | Format::Json => true,
            _ => suggests_decimal(addresses),
        };
        match is_decimal {
            true => Self::guessed(Radix::Decimal, Radix::Hex),
            false => Self::guessed(Radix::Hex, Radix::Decimal),
        }
    }
}

fn binary(addresses: &Column) -> Option<RadixChoice> {
    let is_binary = |cell: &[u8]| !has_hex_prefix(cell) && Radix::Binary.parse(cell).is_some();
    let numbers =
        addresses.given().filter(|cell| is_binary(cell) || Radix::Hex.parse(cell).is_some());
    if !numbers.clone().all(is_binary) {
        return None;
    }
    let width = numbers.clone().map(<[u8]>::len).max()?;
    let is_marked = numbers.clone().all(|cell| matches!(cell, [b'0', b'b' | b'B', ..]));
    let guess = RadixChoice::guessed(Radix::Binary, Radix::Hex);
    let wide = numbers.clone().filter(|cell| cell.len() > WIDEST_HEX).count();
    match addresses.distinct(16) {
        _ if is_marked || 2 * wide > numbers.count() => Some(RadixChoice::certain(Radix::Binary)),
        16 => Some(guess),
        4.. if width >= 3 => Some(RadixChoice { is_doubtful: true, ..guess }),
        _ => None,
    }
}
