//! Lists, ranges and sizes on the command line.

use std::str::FromStr;

const MAX_LIST_LENGTH: usize = 4096;

/// Numbers from commas and inclusive ranges, such as `2..8,16`, in order and without repeats.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Numbers(pub Vec<usize>);

impl FromStr for Numbers {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let number = |word: &str| {
            word.trim().parse::<usize>().map_err(|_| {
                format!("`{word}` is not a whole number. Write a list such as 4,8,16 or a range such as 2..32")
            })
        };
        let mut numbers = Vec::new();
        for item in text.split(',') {
            let (first, last) = item.split_once("..").unwrap_or((item, item));
            let (first, last) = (number(first)?, number(last.strip_prefix('=').unwrap_or(last))?);
            if first > last {
                return Err(format!("the range {item} is empty. Write {last}..{first}"));
            }
            for value in first..=last {
                if numbers.len() == MAX_LIST_LENGTH {
                    return Err(format!(
                        "a list has at most {MAX_LIST_LENGTH} numbers. Shorten it"
                    ));
                }
                if !numbers.contains(&value) {
                    numbers.push(value);
                }
            }
        }
        Ok(Self(numbers))
    }
}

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

/// A count from 1 to 1024, for `--jobs`.
pub(crate) fn parse_jobs(text: &str) -> Result<usize, String> {
    let jobs = text.parse().ok().filter(|jobs| (1..=1024).contains(jobs));
    jobs.ok_or_else(|| "give a whole number from 1 to 1024".to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_take_commas_and_inclusive_ranges() {
        assert_eq!("8,2..4,3".parse(), Ok(Numbers(vec![8, 2, 3, 4])));
        for bad in ["", "4..2", "a", "1,,2", "-1", "1..99999999999"] {
            assert!(bad.parse::<Numbers>().is_err(), "{bad}");
        }
    }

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
