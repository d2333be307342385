//! The name and wrappings of an input, and the errors that cite it.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use encoding_rs::Encoding;

use super::line::Line;
use super::quote::quote;
use super::unpack::Compression;
use crate::common::error::Error;

/// Where the bytes come from, for messages.
#[derive(Debug, Clone)]
pub(crate) struct Origin {
    /// The path as given, with control characters escaped, or "standard input".
    pub name: String,
    pub(super) compression: Option<Compression>,
    pub(super) encoding: Option<&'static Encoding>,
    pub(super) packed_bytes: Arc<AtomicU64>,
}

impl Origin {
    /// How much of the file has been read so far, if it is packed.
    pub fn packed_bytes(&self) -> Option<u64> {
        self.compression.map(|_| self.packed_bytes.load(Ordering::Relaxed))
    }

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
            Some(kind) if cause.to_string().to_lowercase().contains("memory") => format!(
                "{}: there is not enough memory to unpack the {} archive. Pack it again with a \
                 smaller window",
                self.name,
                kind.name()
            ),
            Some(kind) => format!(
                "{}: the {} archive is cut off or damaged ({cause}). Fetch or pack it again",
                self.name,
                kind.name()
            ),
            None => format!("cannot read {}: {cause}", self.name),
        })
    }
}
