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

    /// Whether the line is empty, an empty spreadsheet row, or a `#` comment.
    pub fn is_blank_or_comment(&self) -> bool {
        let is_filler = |byte: &u8| byte.is_ascii_whitespace() || b",;\"".contains(byte);
        self.text.trim_ascii_start().starts_with(b"#") || self.text.iter().all(is_filler)
    }
}

/// A line feed, or a carriage return in text that has only those.
pub(super) fn line_ending(text: &[u8]) -> u8 {
    if !text.contains(&b'\n') && text.contains(&b'\r') { b'\r' } else { b'\n' }
}
