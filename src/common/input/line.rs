//! One line of text.

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";
/// DOS tools end a file with it.
const CONTROL_Z: u8 = 0x1a;

/// One line without its ending or a byte-order mark. The first is number 1.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Line<'a> {
    pub number: u64,
    pub text: &'a [u8],
}

impl<'a> Line<'a> {
    #[inline]
    pub(super) fn new(number: u64, mut text: &'a [u8]) -> Self {
        while let [rest @ .., b'\r' | CONTROL_Z] = text {
            text = rest;
        }
        // Files that were joined have a mark at the start of each part.
        Self { number, text: text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text) }
    }

    /// Whether the line is empty, or an empty spreadsheet row.
    #[inline]
    pub fn is_blank(&self) -> bool {
        self.text.iter().all(|byte| byte.is_ascii_whitespace() || b",;\"".contains(byte))
    }

    /// What follows the `#` or `//` that starts the line.
    #[inline]
    pub fn comment(&self) -> Option<&'a [u8]> {
        match self.text.trim_ascii_start() {
            text @ [b'#', rest @ ..] if !starts_with_error_value(text) => Some(rest),
            [b'/', b'/', rest @ ..] => Some(rest),
            _ => None,
        }
    }

    /// Whether the line starts as a comment does, but with no space, as `#tag` and `//host/a` do.
    #[inline]
    pub fn may_be_data(&self) -> bool {
        let first = self.comment().and_then(<[u8]>::first);
        first.is_some_and(|byte| !byte.is_ascii_whitespace() && !b"#/".contains(byte))
    }

    /// A URL without its scheme is no comment.
    #[inline]
    pub fn is_blank_or_comment(&self) -> bool {
        let is_url = || self.may_be_data() && self.text.trim_ascii_start().starts_with(b"/");
        self.is_blank() || self.comment().is_some() && !is_url()
    }
}

/// Whether the first cell is one such as `#N/A`, `#DIV/0!` or `#WERT!`, which a spreadsheet shows
/// for a value that it lacks.
pub(crate) fn starts_with_error_value(text: &[u8]) -> bool {
    const NOT_AVAILABLE: [&[u8]; 8] =
        [b"N/A", b"NA", b"NV", b"N/D", b"N/B", b"N/V", b"ERR", b"GETTING_DATA"];
    let Some(rest) = text.strip_prefix(b"#") else { return false };
    let cell = rest.split(|byte| b",;\t| ".contains(byte)).next().unwrap_or_default();
    match cell {
        [name @ .., b'!' | b'?'] => name.len() > 2 && !name.iter().any(u8::is_ascii_lowercase),
        // A number too wide for its column.
        [b'#', b'#', ..] => {
            cell.iter().all(|&byte| byte == b'#')
                && matches!(rest[cell.len()..], [b',' | b';', _, ..])
        }
        _ => NOT_AVAILABLE.iter().any(|name| cell.eq_ignore_ascii_case(name)),
    }
}

/// A line feed, or a carriage return in text that has only those.
pub(super) fn line_ending(text: &[u8]) -> u8 {
    if !text.contains(&b'\n') && text.contains(&b'\r') { b'\r' } else { b'\n' }
}
