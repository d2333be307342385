//! A unit from keyword arguments. They go through the command's own parser, and get its errors.

use std::ffi::OsString;

use clap::{Args, Command, FromArgMatches};

use crate::cli::options::OneUnit;
use crate::common::error::{Error, Result, refuse};
use crate::hardware::unit::Unit;

/// The value of a keyword argument.
#[derive(Debug)]
pub enum Keyword {
    /// A flag with no value.
    Switch,
    /// The flag once for each value, so not at all if there is none.
    Values(Vec<OsString>),
}

/// The unit that these flags describe. Their names have `_` for `-`.
pub fn unit_of(keywords: Vec<(String, Keyword)>) -> Result<Unit> {
    let command = Command::new("lrugen").no_binary_name(true).disable_help_flag(true);
    let command = OneUnit::augment_args(command);
    let mut words: Vec<OsString> = Vec::new();
    for (name, keyword) in keywords {
        if name.is_empty() || name.contains('=') {
            refuse!("`{}` is no option's name. See `lrugen --help`", name.escape_debug());
        }
        let long = name.replace('_', "-");
        let is_known = command.get_arguments().any(|flag| flag.get_long() == Some(&long));
        match keyword {
            // Joined to its flag, a value that starts with a dash stays a value.
            Keyword::Values(values) if is_known => words.extend(
                values
                    .into_iter()
                    .map(|value| OsString::from_iter([format!("--{long}=").into(), value])),
            ),
            _ => words.push(format!("--{long}").into()),
        }
    }
    let matches = command.try_get_matches_from(words);
    matches.and_then(|matches| OneUnit::from_arg_matches(&matches)).map_err(without_usage)?.unit()
}

fn without_usage(error: clap::Error) -> Error {
    let text = error.to_string();
    let is_usage = |part: &&str| part.starts_with("Usage:") || part.starts_with("For more");
    let parts = text.trim_start_matches("error: ").split("\n\n").filter(|part| !is_usage(part));
    Error::Input(parts.map(str::trim_end).collect::<Vec<_>>().join("\n"))
}
