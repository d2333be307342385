//! Lines that are no record.

use crate::common::input::Line;
use crate::common::input::fields::{FieldFlags, Radix};

/// Why a line is no record.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Fault {
    /// It is a header or lies above one, which is no error.
    Header,
    Operation,
    /// One of Dinero's records that flush or invalidate.
    CacheControl,
    Address(Radix),
    Size,
    Pc,
    FieldCount,
    /// It has the cause and the mend.
    Other(&'static str),
}

/// Whether the line is blank, a comment, or a tool's own, such as Valgrind's `==123== Command: ls`.
#[inline]
pub(super) fn is_remark(line: Line<'_>, flags: &FieldFlags) -> bool {
    let text = line.text.trim_ascii();
    let from_valgrind = |mark: &[u8]| {
        let rest = &text[mark.len()..];
        // With --time-stamp=yes, a time comes before the process id.
        let id =
            rest.iter().take_while(|byte| byte.is_ascii_digit() || b":. ".contains(byte)).count();
        id > 0 && rest[id..].starts_with(mark)
    };
    match text {
        [b'=', b'=', ..] | [b'-', b'-', ..] | [b'*', b'*', ..] => from_valgrind(&text[..2]),
        [b'S', b'B', b' ', rest @ ..] => rest.iter().all(u8::is_ascii_hexdigit),
        [b'/', b'/', ..] => flags.has_comments(),
        // LIRS's traces have these between their phases.
        [b'*'] => true,
        [first, ..] if first.is_ascii_alphanumeric() => false,
        _ => flags.skips(line),
    }
}
