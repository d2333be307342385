//! Typed rows become a table, JSON, CSV or a page.

pub(crate) mod page;
mod table;

use serde::Serialize;

use crate::error::{Error, Result};
use crate::output;
pub(crate) use table::Table;

/// Prints `rows` as one JSON array.
pub(crate) fn print_json<R: Serialize>(rows: &[R]) -> Result<()> {
    let text = serde_json::to_string_pretty(rows)
        .map_err(|cause| Error::Input(format!("cannot write the result as JSON: {cause}")))?;
    output::print(&(text + "\n"))
}

/// The command line of this run, quoted so that a shell can repeat it.
pub(crate) fn command_line() -> String {
    let arguments = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
    shell_words(std::iter::once("lrugen".to_owned()).chain(arguments))
}

/// Joins `words` into one line that a shell splits back into the same words.
pub(crate) fn shell_words(words: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let quote = |word: &str| {
        let plain = |c: char| c.is_ascii_alphanumeric() || "_-.,/=:+@%".contains(c);
        if !word.is_empty() && word.chars().all(plain) {
            word.to_owned()
        } else {
            format!("'{}'", word.replace('\'', r"'\''"))
        }
    };
    words.into_iter().map(|word| quote(word.as_ref())).collect::<Vec<_>>().join(" ")
}
