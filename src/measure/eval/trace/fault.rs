//! Lines that are no record.

use super::fields::Radix;
use crate::common::input::Line;

/// Why a line is no record.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Fault {
    Operation,
    /// One of Dinero's records that flush or invalidate.
    CacheControl,
    Address(Radix),
    Size,
    FieldCount,
}

/// Whether the line is blank, a comment, or one of Valgrind's own, such as `==123== Command: ls`.
pub(super) fn is_remark(line: Line<'_>) -> bool {
    let text = line.text.trim_ascii_start();
    let from_valgrind = |mark: &[u8]| {
        let rest = text.strip_prefix(mark).unwrap_or_default();
        // With --time-stamp=yes, a time comes before the process id.
        let id =
            rest.iter().take_while(|byte| byte.is_ascii_digit() || b":. ".contains(byte)).count();
        id > 0 && rest[id..].starts_with(mark)
    };
    line.is_blank_or_comment()
        || [b"==", b"--", b"**"].iter().any(|mark| from_valgrind(*mark))
        || text.starts_with(b"SB ")
}
