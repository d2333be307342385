//! Lists, ranges and sizes on the command line.

use std::str::FromStr;

pub(crate) use crate::common::size::parse_bytes;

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
}
