//! Budgets and rates, alone and in lists.

use crate::cli::log_values::parse_bandwidth;
use crate::cli::values::{Numbers, parse_bytes};

/// One item of a list: a value, or a range of them.
#[derive(Debug, Clone)]
pub(super) struct Item(Vec<u64>);

fn item(text: &str, parse: fn(&str) -> Result<u64, String>) -> Result<Item, String> {
    match text.contains("..") {
        true => text.parse::<Numbers>()?.0.iter().map(|it| parse(&it.to_string())).collect(),
        false => parse(text).map(|value| vec![value]),
    }
    .map(Item)
}

/// A size that may be 0.
pub(super) fn amount(text: &str) -> Result<u64, String> {
    if text.trim() == "0" { Ok(0) } else { parse_bytes(text) }
}

pub(super) fn amounts(text: &str) -> Result<Item, String> {
    item(text, amount)
}

/// Bits a second, unless the unit says bytes. `k`, `M` and `G` alone are decimal.
fn bit_rate(text: &str) -> Result<u64, String> {
    let rate = text.trim().trim_end_matches("/s");
    let has_unit = ["bit", "bps", "b", "B"].iter().any(|unit| rate.ends_with(unit));
    let bytes = parse_bandwidth(&if has_unit { rate.to_owned() } else { format!("{rate}bit") });
    let mend = "give whole bits a second, above 0, such as 800000, 800k or 1.5Mbit";
    bytes.map(|bytes| (8.0 * bytes) as u64).map_err(|_| mend.to_owned())
}

pub(super) fn bit_rates(text: &str) -> Result<Item, String> {
    item(text, bit_rate)
}

/// In order, without repeats.
pub(super) fn distinct<T: PartialEq>(values: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for value in values {
        if !kept.contains(&value) {
            kept.push(value);
        }
    }
    kept
}

pub(super) fn values(items: &[Item]) -> Vec<u64> {
    distinct(items.iter().flat_map(|item| item.0.iter().copied()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rates_are_decimal_bits() {
        let rates = ["800000", "800k", "0.8Mbit/s", "800kbps", "100kB"].map(bit_rate);
        assert!(rates.iter().all(|rate| *rate == Ok(800_000)), "{rates:?}");
        assert!(["0", "fast", "1.5", ""].iter().all(|bad| bit_rate(bad).is_err()));
    }

    #[test]
    fn budgets_take_ranges_units_and_zero() {
        let items = ["0..2", "1", "1KiB"].map(|text| amounts(text).unwrap());
        assert_eq!(values(&items), [0, 1, 2, 1024]);
    }
}
