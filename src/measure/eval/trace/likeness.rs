//! How much a column looks like addresses, and not like cores, sizes or times.

use crate::common::input::fields::{Column, Radix, Survey, has_hex_prefix};

/// Width tells nothing beyond this many bits.
const WIDE: u32 = 24;
/// A column that scores this much could be addresses, whatever stands beside it.
pub(super) const PLAUSIBLE: u32 = 12;
/// Scores no farther apart than this settle nothing.
const NEAR: u32 = 3;

fn is_number(cell: &[u8]) -> bool {
    let digits = if has_hex_prefix(cell) { &cell[2..] } else { cell };
    !digits.is_empty() && digits.iter().all(u8::is_ascii_hexdigit)
}

fn is_lettered(cell: &[u8]) -> bool {
    is_number(cell) && cell.iter().any(u8::is_ascii_alphabetic)
}

/// The column's numbers, in order of size.
pub(super) fn sorted_values(column: &Column) -> Vec<u64> {
    let radix = if column.cells().any(is_lettered) { Radix::Hex } else { Radix::Decimal };
    let numbers = column.cells().filter(|cell| is_number(cell));
    let mut values: Vec<u64> = numbers.map(|cell| radix.parse(cell).unwrap_or(u64::MAX)).collect();
    values.sort_unstable();
    values
}

/// Zero for what is no number. Otherwise its width in bits, and more for the marks of hex.
pub(super) fn likeness(column: &Column) -> u32 {
    if column.share(is_number) < 0.9 {
        return 0;
    }
    let values = sorted_values(column);
    let typical = values[values.len() * 3 / 4];
    let bits = (typical.max(1).ilog2() + 1).min(WIDE);
    if column.share(has_hex_prefix) > 0.5 {
        return bits + 16;
    }
    let (rows, distinct) = (values.len(), column.distinct(5));
    if rows >= 4 && distinct == 1 || rows >= 32 && distinct <= 4 || rows >= 4 && counts_up(column) {
        return bits.div_ceil(2).min(8);
    }
    let is_padded = |cell: &[u8]| matches!(cell, [b'0', _, _, _, ..]);
    let is_marked = column.cells().any(|cell| is_padded(cell) || is_lettered(cell) && typical > 64);
    bits + if is_marked { 8 } else { 0 }
}

/// A time, or a serial number behind a letter, as in Dinero's `d17`.
fn counts_up(column: &Column) -> bool {
    let serials = column.cells().map(|cell| cell.get(1..).and_then(|it| Radix::Decimal.parse(it)));
    column.never_falls()
        || column.mostly(|cell| cell[0].is_ascii_alphabetic())
            && serials
                .clone()
                .zip(serials.skip(1))
                .all(|(a, b)| a.is_some() && b == a.map(|a| a.wrapping_add(1)))
}

pub(super) fn looks_like_sizes(column: &Column) -> bool {
    column.mostly(|cell| {
        Radix::Decimal.parse(cell).is_some_and(|it| it.is_power_of_two() && it <= 128)
    })
}

/// Whether the column at `index` is one of several narrow ones that may make up an address together,
/// as a DRAM's channel, rank, bank, row and column do.
pub(super) fn is_coordinate(survey: &Survey, index: usize) -> bool {
    /// No DRAM has more rows.
    const NARROW: u64 = 1 << 18;
    let is_narrow = |column: &Column| {
        column.share(is_number) >= 0.9 && sorted_values(column).last() < Some(&NARROW)
    };
    let others = (0..survey.width()).filter(|&at| at != index).map(|at| survey.column(at));
    let narrow: Vec<&Column> = others.filter(|column| is_narrow(column)).collect();
    let own = survey.column(index);
    let is_hex = |column: &Column| column.cells().any(is_lettered);
    let varies = |column: &&&Column| {
        column.distinct(2) > 1 && !counts_up(column) && !looks_like_sizes(column)
    };
    let varying: Vec<&&Column> = narrow.iter().filter(varies).collect();
    // Beside hex, decimal numbers are something else. A core and an operation take few values.
    let is_part = |column: &&&Column| {
        is_hex(column) == is_hex(own) && sorted_values(column).last() >= Some(&64)
    };
    is_narrow(own)
        && (narrow.len() >= 2 && varying.iter().any(is_part)
            || narrow.len() >= 3 && varying.len() >= 2 && !is_hex(own))
}

/// A column that could be the addresses as well as the first of those `taken`, or better.
pub(super) fn rival(survey: &Survey, taken: &[usize], size: Option<usize>) -> Option<usize> {
    let own = survey.column(taken[0]);
    let own_score = likeness(own);
    let is_rival = |&index: &usize| {
        let other = survey.column(index);
        let score = likeness(other);
        if score == 0 || Some(index) != size && other.share(has_hex_prefix) > 0.5 {
            return score > 0;
        }
        let could_swap = || looks_like_sizes(own) && other.distinct(8) > own.distinct(8) + 1;
        let is_small = || sorted_values(other).last() <= Some(&64);
        (score > own_score || score >= PLAUSIBLE && score + NEAR >= own_score)
            && !looks_like_sizes(other)
            && !(Some(index) == size && is_small() && !could_swap())
    };
    (0..survey.width()).filter(|index| !taken.contains(index)).find(is_rival)
}

/// Whether addresses without a hex letter are too many for that to be chance, or are aligned in
/// decimal and not so well in hex.
pub(super) fn suggests_decimal(column: &Column) -> bool {
    const MANY: usize = 32;
    let alignment = |radix| column.values(radix).fold(0, |all, value| all | value).trailing_zeros();
    let is_decimal =
        |cell: &[u8]| cell.iter().all(u8::is_ascii_digit) && !matches!(cell, [b'0', _, ..]);
    column.given().all(is_decimal)
        && match column.distinct(MANY) {
            0..4 => false,
            MANY => true,
            _ => alignment(Radix::Decimal) > alignment(Radix::Hex).max(1),
        }
}
