//! The name and wrappings of an input, and the errors that cite it.

use std::io;

use encoding_rs::Encoding;

use super::line::Line;
use super::quote::quote;
use super::unpack::Compression;
use crate::common::error::Error;

/// Where the bytes come from, for messages.
#[derive(Debug, Clone)]
pub(crate) struct Origin {
    /// The path as given, or "standard input".
    pub name: String,
    pub(super) compression: Option<Compression>,
    pub(super) encoding: Option<&'static Encoding>,
}

impl Origin {
    /// The wrappings that were taken off, such as `["gzip", "UTF-16LE"]`.
    pub fn wrappings(&self) -> Vec<&'static str> {
        let compression = self.compression.map(Compression::name);
        compression.into_iter().chain(self.encoding.map(Encoding::name)).collect()
    }

    /// An error that gives the line's number and text. `why` names the cause and the mend.
    pub fn bad_line(&self, line: Line<'_>, why: impl std::fmt::Display) -> Error {
        Error::Input(format!("{}, line {}: `{}`: {why}", self.name, line.number, quote(line.text)))
    }

    pub(super) fn unreadable(&self, cause: &io::Error) -> Error {
        Error::Input(match self.compression {
            Some(kind) => format!(
                "{}: the {} archive is cut off or damaged ({cause}). Fetch or pack it again",
                self.name,
                kind.name()
            ),
            None => format!("cannot read {}: {cause}", self.name),
        })
    }
}
