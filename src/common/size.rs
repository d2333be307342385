//! Sizes in bytes, as flags and tables write them.

/// A size above zero, such as `4096`, `128KiB` or `1.5GB`. `K`, `M`, `G` and `T` alone are binary.
pub(crate) fn parse_bytes(text: &str) -> Result<u64, String> {
    let mend = format!("`{text}` is not a size. Write it as 4096, 128KiB or 2MB");
    let text = text.trim();
    let (digits, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let scale: u128 = match unit.to_lowercase().as_str() {
        "" | "b" => 1,
        "k" | "ki" | "kib" => 1 << 10,
        "m" | "mi" | "mib" => 1 << 20,
        "g" | "gi" | "gib" => 1 << 30,
        "t" | "ti" | "tib" => 1 << 40,
        "kb" => 1_000,
        "mb" => 1_000_000,
        "gb" => 1_000_000_000,
        "tb" => 1_000_000_000_000,
        _ => return Err(mend),
    };
    let (whole, fraction) = digits.trim().split_once('.').unwrap_or((digits.trim(), ""));
    let scaled: u64 = format!("{whole}{fraction}").parse().map_err(|_| mend.clone())?;
    let divisor = 10_u128.checked_pow(fraction.len() as u32).ok_or(mend)?;
    let total = u128::from(scaled) * scale;
    match u64::try_from(total / divisor) {
        Ok(bytes) if bytes > 0 && total.is_multiple_of(divisor) => Ok(bytes),
        _ => Err(format!("`{text}` must be a whole number of bytes, from 1 to 2^64 - 1")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_units() {
        assert_eq!(
            ["64", "128KiB", "2 MB", "1.5k"].map(parse_bytes),
            [64, 131_072, 2_000_000, 1536].map(Ok)
        );
        for bad in ["", "0", "1.5", "12 pages", "99999999999TiB", "-4"] {
            assert!(parse_bytes(bad).is_err(), "{bad}");
        }
    }
}
