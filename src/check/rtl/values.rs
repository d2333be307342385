//! The values of `-D`, `-G`, `--port` and `--tie`. Each is checked here, since it goes into
//! Verilog and into tools' scripts.

use std::fmt;
use std::str::FromStr;

use super::scan::is_word_part;

fn identifier(word: &str) -> Result<String, String> {
    let word = word.trim();
    let starts_well = word.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_');
    match starts_well && word.chars().all(is_word_part) {
        true => Ok(word.to_owned()),
        false => Err(format!("`{}` is not a plain Verilog name", word.escape_debug())),
    }
}

fn pair<'a>(given: &'a str, example: &str) -> Result<(String, &'a str), String> {
    let (name, value) = given.split_once('=').ok_or(format!("it needs a `=`, as in {example}"))?;
    Ok((identifier(name)?, value.trim()))
}

/// A number in decimal, or after `0x` or `0b`.
fn number(text: &str) -> Option<u128> {
    let digits = text.replace('_', "");
    match digits.split_at_checked(2) {
        Some(("0x", digits)) => u128::from_str_radix(digits, 16).ok(),
        Some(("0b", digits)) => u128::from_str_radix(digits, 2).ok(),
        _ => digits.parse().ok(),
    }
}

/// The value of a literal with a base, such as `8'hff`.
fn based_literal(text: &str) -> Option<u128> {
    let (size, rest) = text.split_once('\'')?;
    let (base, digits) = rest.trim_start_matches(['s', 'S']).split_at_checked(1)?;
    let radix = match base {
        "b" | "B" => 2,
        "o" | "O" => 8,
        "d" | "D" => 10,
        "h" | "H" => 16,
        _ => return None,
    };
    let is_plain = size.bytes().all(|c| c.is_ascii_digit()) && !digits.starts_with('+');
    u128::from_str_radix(&digits.replace('_', ""), radix).ok().filter(|_| is_plain)
}

#[derive(Debug, Clone)]
pub(super) struct Define {
    pub name: String,
    pub value: Option<String>,
}

impl FromStr for Define {
    type Err = String;

    fn from_str(given: &str) -> Result<Self, String> {
        let (name, value) = given.split_once('=').map_or((given, None), |(n, v)| (n, Some(v)));
        if value.is_some_and(|value| value.contains(['\n', '\r']) || value.trim().ends_with('\\')) {
            return Err("the value must end on its line".to_owned());
        }
        Ok(Self { name: identifier(name)?, value: value.map(str::to_owned) })
    }
}

impl fmt::Display for Define {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.name)?;
        self.value.as_ref().map_or(Ok(()), |value| write!(out, "={value}"))
    }
}

#[derive(Debug, Clone)]
pub(super) struct Parameter {
    pub name: String,
    /// A Verilog literal, which every tool also takes on its command line.
    pub value: String,
}

impl FromStr for Parameter {
    type Err = String;

    fn from_str(given: &str) -> Result<Self, String> {
        let (name, value) = pair(given, "WAYS=8")?;
        let is_text = |text: &str| text.chars().all(|c| is_word_part(c) || "+-./".contains(c));
        let quoted = value.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        let value = match (value.parse::<i32>(), number(value)) {
            (Ok(integer), _) => integer.to_string(),
            (_, Some(small)) if small <= i32::MAX as u128 => small.to_string(),
            (_, Some(wide)) => format!("{}'h{wide:x}", (wide.ilog2() + 1).next_power_of_two()),
            _ if based_literal(value).is_some() || quoted.is_some_and(is_text) => value.to_owned(),
            _ => {
                return Err("the value must be a number, as in 8 or 4'hf, or one word in double \
                            quotes, as in 'MODE=\"FAST\"'"
                    .to_owned());
            }
        };
        Ok(Self { name, value })
    }
}

impl fmt::Display for Parameter {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}={}", self.name, self.value)
    }
}

/// One of the unit's ports, under its name in the user's module.
#[derive(Debug, Clone)]
pub(super) struct Renaming {
    pub ours: String,
    pub theirs: String,
    pub inverted: bool,
}

impl FromStr for Renaming {
    type Err = String;

    fn from_str(given: &str) -> Result<Self, String> {
        let (ours, theirs) = pair(given, "victim=lru_way_o")?;
        let plain = theirs.strip_prefix(['!', '~']);
        Ok(Self { ours, theirs: identifier(plain.unwrap_or(theirs))?, inverted: plain.is_some() })
    }
}

impl fmt::Display for Renaming {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}={}{}", self.ours, if self.inverted { "!" } else { "" }, self.theirs)
    }
}

/// A constant on an input that the unit does not have.
#[derive(Debug, Clone)]
pub(super) struct Tie {
    pub theirs: String,
    pub value: u128,
}

impl FromStr for Tie {
    type Err = String;

    fn from_str(given: &str) -> Result<Self, String> {
        let (theirs, value) = pair(given, "flush_i=0")?;
        let value = number(value).or_else(|| based_literal(value));
        Ok(Self { theirs, value: value.ok_or("the value must be a number, as in 0 or 0xf")? })
    }
}

impl fmt::Display for Tie {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}={}", self.theirs, self.value)
    }
}
