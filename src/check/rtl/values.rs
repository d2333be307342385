//! The values of `-D`, `-G`, `--port` and `--tie`. Each is checked here, since it goes into
//! Verilog and into tools' scripts.

use std::fmt;
use std::str::FromStr;

use super::scan::{Scanner, Token, is_word_part};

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
pub(crate) struct Parameter {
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
            _ if ["true", "false"].contains(&value) => value.to_owned(),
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

impl Parameter {
    /// Only VHDL has `true` and `false`.
    pub fn in_verilog(&self) -> Self {
        let truth = self.value.parse::<bool>().map(|truth| u8::from(truth).to_string());
        Self { name: self.name.clone(), value: truth.unwrap_or_else(|_| self.value.clone()) }
    }
}

impl fmt::Display for Parameter {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}={}", self.name, self.value)
    }
}

/// A value of `--port`.
#[derive(Debug, Clone)]
pub(super) enum Connection {
    /// One of the unit's ports, under its name in the user's module.
    Renaming { ours: String, theirs: String, inverted: bool },
    /// An input of the module, and the Verilog that drives it from the unit's ports.
    Driving { theirs: String, expression: String },
}

impl FromStr for Connection {
    type Err = String;

    fn from_str(given: &str) -> Result<Self, String> {
        if let Some((theirs, expression)) = given.split_once(":=") {
            let expression = expression.trim().to_owned();
            return operands(&expression)
                .and(identifier(theirs))
                .map(|theirs| Self::Driving { theirs, expression });
        }
        let (ours, theirs) = pair(given, "victim=lru_way_o")?;
        let plain = theirs.strip_prefix(['!', '~']);
        let theirs = identifier(plain.unwrap_or(theirs))
            .map_err(|why| format!("{why}. To drive an input, write 'THEIRS:=EXPRESSION'"))?;
        Ok(Self::Renaming { ours, theirs, inverted: plain.is_some() })
    }
}

impl fmt::Display for Connection {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Renaming { ours, theirs, inverted } => {
                write!(out, "{ours}={}{theirs}", if *inverted { "!" } else { "" })
            }
            Self::Driving { theirs, expression } => write!(out, "{theirs}:={expression}"),
        }
    }
}

/// The names in `expression`, which must be nothing but names, numbers, operators and brackets.
pub(super) fn operands(expression: &str) -> Result<Vec<&str>, String> {
    let fault = || "the expression may hold only ports, numbers, operators and matching brackets";
    let has_other =
        ["//", "/*", "(*", "++", "--", "\n", "\\"].iter().any(|it| expression.contains(it));
    let (mut names, mut open) = (Vec::new(), Vec::new());
    for (token, place) in Scanner::new(expression) {
        let (before, after) = (&expression[..place.start], &expression[place.end..]);
        match token {
            Token::Word("$signed" | "$unsigned" | "$clog2") => {}
            Token::Word(word)
                if before.ends_with('\'') || word.starts_with(|c: char| c.is_ascii_digit()) => {}
            Token::Word(name) => names.push(name),
            Token::Mark(mark @ ('(' | '[' | '{')) => open.push(mark),
            Token::Mark(')') if open.pop() == Some('(') => {}
            Token::Mark(']') if open.pop() == Some('[') => {}
            Token::Mark('}') if open.pop() == Some('{') => {}
            Token::Mark(',') if !open.is_empty() => {}
            Token::Mark('=')
                if before.ends_with(['=', '!', '<', '>']) || after.starts_with('=') => {}
            Token::Mark(mark) if "!~&|^+-*/%<>?:'".contains(mark) => {}
            _ => return Err(fault().to_owned()),
        }
    }
    if has_other || !open.is_empty() || expression.is_empty() {
        Err(fault().to_owned())
    } else {
        Ok(names)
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
