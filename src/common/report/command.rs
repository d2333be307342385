//! Commands as text that a shell can run.

use std::ffi::OsString;
use std::sync::OnceLock;

/// Under Python, the process's own arguments start with the interpreter's.
static ARGUMENTS: OnceLock<Vec<OsString>> = OnceLock::new();

pub(crate) fn set_command_line(arguments: &[OsString]) {
    ARGUMENTS.get_or_init(|| arguments.to_vec());
}

/// The command line of this run, quoted so that a shell can repeat it.
pub(crate) fn command_line() -> String {
    let arguments = ARGUMENTS.get().into_iter().flatten().map(|word| word.to_string_lossy());
    shell_words(std::iter::once("lrugen".into()).chain(arguments))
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
