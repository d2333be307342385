//! The one error type, and the exit status that each kind of error earns.

use std::fmt::Display;
use std::path::Path;

/// A result whose error is [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why `lrugen` could not do what was asked. The text names the cause and the mend.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument or an input file is wrong, or an output cannot be written.
    #[error("{0}")]
    Input(String),
    /// An outside tool is missing or broke.
    #[error("{0}")]
    Tool(String),
    /// An outside tool was stopped at its time limit.
    #[error("{0}")]
    Timeout(String),
}

impl Error {
    /// `action` completes "cannot ...", as in "read" or "write".
    pub(crate) fn file(action: &str, path: &Path, cause: impl Display) -> Self {
        // A name's control characters must not act on the terminal.
        let escaped =
            |c: char| if c.is_control() { c.escape_default().collect() } else { c.to_string() };
        let name: String = path.to_string_lossy().chars().map(escaped).collect();
        Self::Input(format!("cannot {action} {name}: {cause}"))
    }

    pub(crate) fn exit_status(&self) -> u8 {
        match self {
            Self::Timeout(_) => 1,
            Self::Input(_) => 2,
            Self::Tool(_) => 3,
        }
    }
}

/// Returns early with an [`Error::Input`] built from a format string.
macro_rules! refuse {
    ($($text:tt)*) => {
        return Err($crate::common::error::Error::Input(format!($($text)*)))
    };
}
pub(crate) use refuse;

/// Refuses a name that is not among `known`, and suggests the nearest that is.
pub(crate) fn unknown_name(kind: &str, given: &str, known: &[&str]) -> Error {
    let lowered = given.to_lowercase();
    let nearest = known
        .iter()
        .map(|name| (strsim::jaro_winkler(&lowered, name), name))
        .filter(|(likeness, _)| *likeness > 0.7)
        .max_by(|a, b| a.0.total_cmp(&b.0));
    let hint = nearest.map_or(String::new(), |(_, name)| format!(" Did you mean `{name}`?"));
    Error::Input(format!(
        "there is no {kind} `{}`.{hint} The choices are: {}",
        given.escape_debug(),
        known.join(", ")
    ))
}
