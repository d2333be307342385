//! What separates the fields of a line, and the splitting itself.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use memchr::memchr;

use super::line::Line;

/// The marks that are looked for. Of two that split a line alike, the later is taken.
const MARKS: [u8; 4] = *b"|\t;,";

/// One character, or one of the constants, which stand for runs of several.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Delimiter(pub u8);

impl Delimiter {
    pub const COMMA: Self = Self(b',');
    /// Spaces and tabs. What is in quotes or square brackets is one field.
    pub const BLANKS: Self = Self(b' ');
    /// Blanks, commas, semicolons and quotes, up to a comment.
    pub const LOOSE: Self = Self(1);
    /// Those, and any of `:|=()[]{}<>`.
    pub const ANY: Self = Self(0);

    /// Whichever of comma, semicolon, tab and bar splits `text` most; a comma if none does.
    pub fn of(text: &[u8]) -> Self {
        let widest = MARKS.map(Self).into_iter().max_by_key(|mark| mark.fields(text).count());
        widest.unwrap_or(Self::COMMA)
    }

    /// The delimiter that most of `lines` have.
    pub fn among(lines: &[Line<'_>]) -> Self {
        let usual_count = |count: &dyn Fn(&[u8]) -> usize| {
            let mut counts: Vec<usize> = lines.iter().take(256).map(|it| count(it.text)).collect();
            counts.sort_unstable();
            counts.get(counts.len() / 3).copied().unwrap_or(0)
        };
        let marks = |mark: u8| usual_count(&|text| unquoted_count(text, mark));
        match MARKS.into_iter().max_by_key(|&mark| marks(mark)) {
            Some(mark) if marks(mark) > 0 => Self(mark),
            _ if usual_count(&|text| Self::BLANKS.fields(text).count()) > 1 => Self::BLANKS,
            _ if marks(b':') > 0 && marks(b'/') == 0 => Self(b':'),
            _ => Self::COMMA,
        }
    }

    /// Whether it is one character, so that a field may be empty, or hold a line break in quotes.
    pub fn is_single(self) -> bool {
        !matches!(self, Self::BLANKS | Self::LOOSE | Self::ANY)
    }

    /// The fields of `text`, without the spaces and quotes around them. A doubled quote stays doubled.
    pub fn fields(self, text: &[u8]) -> impl Iterator<Item = &[u8]> {
        self.spans(text).map(|span| &text[span])
    }

    #[inline]
    pub(super) fn spans(self, text: &[u8]) -> Spans<'_> {
        Spans {
            delimiter: self,
            text,
            at: 0,
            quote_is_open: false,
            has_stray_quote: false,
            has_open_group: false,
        }
    }
}

fn unquoted_count(text: &[u8], mark: u8) -> usize {
    let outside = text.split(|&byte| byte == b'"').step_by(2);
    outside.map(|part| memchr::memchr_iter(mark, part).count()).sum()
}

const NAMES: [(&str, Delimiter); 8] = [
    ("comma", Delimiter::COMMA),
    ("semicolon", Delimiter(b';')),
    ("tab", Delimiter(b'\t')),
    ("bar", Delimiter(b'|')),
    ("colon", Delimiter(b':')),
    ("space", Delimiter::BLANKS),
    ("any", Delimiter::ANY),
    ("\\t", Delimiter(b'\t')),
];

impl FromStr for Delimiter {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match (text.as_bytes(), NAMES.iter().find(|(name, _)| name.eq_ignore_ascii_case(text))) {
            (_, Some(&(_, named))) => Ok(named),
            (&[mark @ (b'\t' | b' '..=b'~')], _) if mark != b'"' => Ok(Self(mark)),
            _ => Err("give one character, or comma, semicolon, tab, bar, colon, space or any"),
        }
    }
}

impl fmt::Display for Delimiter {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match NAMES.iter().find(|(_, named)| named == self) {
            Some((name, _)) => out.write_str(name),
            None => write!(out, "{}", self.0.escape_ascii()),
        }
    }
}

/// Where the fields of a line are.
pub(super) struct Spans<'a> {
    delimiter: Delimiter,
    text: &'a [u8],
    at: usize,
    /// The last field opened a quote and never closed it.
    pub quote_is_open: bool,
    /// Text followed the quote that closed a field.
    pub has_stray_quote: bool,
    /// A search for the end of a group failed, and is not worth repeating.
    has_open_group: bool,
}

impl Iterator for Spans<'_> {
    type Item = Range<usize>;

    #[inline]
    fn next(&mut self) -> Option<Range<usize>> {
        match self.delimiter {
            Delimiter::BLANKS => self.next_word(),
            Delimiter::LOOSE => {
                let word = self.next_run(|byte| is_loose(byte) || byte == b'#', is_loose)?;
                (!word.is_empty() && !self.text[word.clone()].starts_with(b"//")).then_some(word)
            }
            Delimiter::ANY => {
                let parts = |byte| is_loose(byte) || b":|=()[]{}<>".contains(&byte);
                self.next_run(parts, parts)
            }
            Delimiter(mark) => self.next_cell(mark),
        }
    }
}

/// The quote that ends the field in which `at` lies.
pub(super) fn closing_quote(text: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at += memchr(b'"', &text[at..])?;
        if text.get(at + 1) != Some(&b'"') {
            return Some(at);
        }
        at += 2;
    }
}

/// The last two are the bytes of a no-break space.
#[inline]
fn is_loose(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b',' | b';' | b'"' | 0xc2 | 0xa0)
}

impl Spans<'_> {
    #[inline]
    fn first_from(&self, from: usize, test: impl Fn(u8) -> bool) -> usize {
        self.text[from..]
            .iter()
            .position(|&byte| test(byte))
            .map_or(self.text.len(), |at| from + at)
    }

    #[inline]
    fn next_run(
        &mut self,
        ends: impl Fn(u8) -> bool,
        is_gap: impl Fn(u8) -> bool,
    ) -> Option<Range<usize>> {
        let start = self.first_from(self.at, |byte| !is_gap(byte));
        self.at = self.first_from(start, ends);
        (start < self.text.len()).then_some(start..self.at)
    }

    #[inline]
    fn next_word(&mut self) -> Option<Range<usize>> {
        let is_blank = |byte: u8| byte.is_ascii_whitespace();
        let word = self.next_run(is_blank, is_blank)?;
        let closer = match self.text[word.start] {
            b'"' => b'"',
            b'[' => b']',
            _ => return Some(word),
        };
        let closes = |&at: &usize| {
            self.text[at] == closer
                && self.text[at - 1] != b'\\'
                && self.text.get(at + 1).is_none_or(u8::is_ascii_whitespace)
        };
        // The port in `[::1]:80` does not open a group.
        let is_whole = closer == b']' && self.text[word.clone()].contains(&closer);
        let limit = if is_whole || self.has_open_group { word.end } else { self.text.len() };
        let Some(end) = (word.start + 1..limit).find(closes) else {
            self.has_open_group |= !is_whole;
            return Some(word);
        };
        self.at = end + 1;
        Some(word.start + 1..end)
    }

    #[inline]
    fn next_cell(&mut self, mark: u8) -> Option<Range<usize>> {
        if self.at > self.text.len() {
            return None;
        }
        let start = self.first_from(self.at, |byte| byte == mark || !byte.is_ascii_whitespace());
        let is_quoted = self.text.get(start) == Some(&b'"');
        let closed = if is_quoted { closing_quote(self.text, start + 1) } else { None };
        let end = self.first_from(closed.unwrap_or(start), |byte| byte == mark);
        self.at = end + 1;
        self.quote_is_open |= is_quoted && closed.is_none();
        let cell = self.trimmed(start..end);
        match closed {
            Some(quote) if quote + 1 == cell.end => Some(self.trimmed(start + 1..quote)),
            _ => {
                self.has_stray_quote |= closed.is_some();
                Some(cell)
            }
        }
    }

    #[inline]
    fn trimmed(&self, span: Range<usize>) -> Range<usize> {
        let rest = self.text[span.clone()].trim_ascii_start();
        let start = span.end - rest.len();
        start..start + rest.trim_ascii_end().len()
    }
}
