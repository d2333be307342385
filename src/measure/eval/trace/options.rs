//! What the user says of how to read a trace.

use super::format::Format;
use crate::common::input::fields::{FieldFlags, Radix};

/// How to read a trace. What is `None` is told from the content.
#[derive(Debug, Clone, Default)]
pub(crate) struct ReadOptions {
    pub format: Option<Format>,
    pub flags: FieldFlags,
    pub radix: Option<Radix>,
    pub address_column: Option<String>,
    pub op_column: Option<String>,
    /// Keep instruction fetches.
    pub unified: bool,
    /// Count an access once for each line that it covers.
    pub split: bool,
}
