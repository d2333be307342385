//! One line of a text log becomes a request, or is known as something to skip.

use super::catalogue::whole_number;
use super::clf;
use super::entry::{Entry, Why};
use super::layout::{Layout, Room};
use crate::common::input::{Delimiter, Line};

const TOTAL_NAMES: [&str; 3] = ["total", "grand total", "sum"];

pub(super) enum Syntax {
    Fields(Box<Layout>),
    /// `host` is the place of a virtual host that follows the request.
    Clf {
        host: Option<usize>,
    },
    Ids(Ids),
}

/// What a list may have on a line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ids {
    Anything,
    Words,
    Numbers,
}

impl Syntax {
    pub fn layout(&self) -> Option<&Layout> {
        if let Self::Fields(layout) = self { Some(layout) } else { None }
    }

    pub fn is_server_log(&self) -> bool {
        matches!(self, Self::Clf { .. }) || self.layout().is_some_and(Layout::is_server_log)
    }

    pub fn describe(&self, is_w3c: bool) -> String {
        let layout = match self {
            Self::Clf { .. } => return "Common or Combined Log Format".into(),
            Self::Ids(_) => return "one id a line, each of size 1".into(),
            Self::Fields(layout) => layout,
        };
        let kind = match layout.preset {
            Some(preset) => return preset.name.into(),
            None if is_w3c => "W3C extended log",
            None if layout.table.is_json() => "JSON lines",
            None if layout.table.names.is_empty() => "fields",
            None => "CSV",
        };
        format!("{kind} with {}", layout.describe())
    }

    /// `None` for a line that is no request and no error, such as a header.
    #[inline]
    pub fn entry<'a>(&self, line: Line<'a>, room: &'a mut Room) -> Result<Option<Entry<'a>>, Why> {
        match self {
            Self::Fields(layout) if layout.table.is_frame(line) => Ok(None),
            Self::Fields(layout) => layout.entry(line.text, room),
            Self::Clf { host: None } => clf::entry(line.text).map(Some),
            Self::Clf { host: Some(place) } => {
                let host = Delimiter::BLANKS.fields(line.text).nth(*place).unwrap_or_default();
                Ok(Some(Entry { host, ..clf::entry(line.text)? }))
            }
            Self::Ids(kind) => {
                Ok(kind.id(line.text)?.map(|id| Entry { id, size: Some(1), ..Entry::default() }))
            }
        }
    }

    /// Those of `lines` that are requests.
    pub fn fitting<'a>(&self, lines: &[Line<'a>]) -> Vec<Line<'a>> {
        let mut room = Room::default();
        lines
            .iter()
            .copied()
            .filter(|&line| matches!(self.entry(line, &mut room), Ok(Some(_))))
            .collect()
    }

    /// How many of `lines` are requests, and how many are bad.
    pub fn score(&self, lines: &[Line<'_>]) -> (usize, usize) {
        let (mut room, mut good, mut bad) = (Room::default(), 0, 0);
        for &line in lines {
            match self.entry(line, &mut room) {
                Ok(entry) => good += usize::from(entry.is_some()),
                Err(_) => bad += usize::from(good > 0 || !self.is_title(line)),
            }
        }
        (good, bad)
    }

    /// A spreadsheet's last row, known by both its name and its sum.
    #[inline]
    pub fn is_total(&self, entry: &Entry<'_>, bytes_above: u64) -> bool {
        entry.size == Some(bytes_above)
            && self.layout().is_some_and(|layout| !layout.size.is_empty())
            && TOTAL_NAMES.iter().any(|name| entry.id.eq_ignore_ascii_case(name.as_bytes()))
    }

    /// Whether a line that cannot be read, with no request before it, is a title. The first may
    /// also be what is left of a line where the log was cut.
    pub fn is_title(&self, line: Line<'_>) -> bool {
        const MAX_TITLE_LINES: u64 = 64;
        let numbers = Delimiter::ANY.fields(line.text).filter(|word| word[0].is_ascii_digit());
        // `tail -c` leaves the end of a line, which does not start as JSON does.
        let is_cut = line.number == 1 && self.is_server_log() && !line.text.starts_with(b"{");
        let is_prose = || {
            !line.text.first().is_some_and(u8::is_ascii_digit)
                && numbers.count() < 8
                && !line.text.contains(&b'"')
        };
        self.layout().is_none_or(|layout| layout.table.header_line == 0)
            && line.number <= MAX_TITLE_LINES
            && (is_cut || is_prose())
    }
}

impl Ids {
    /// `None` for a mark between the phases of a trace, as LIRS's `*` is.
    #[inline]
    fn id(self, text: &[u8]) -> Result<Option<&[u8]>, Why> {
        let bare = text.trim_ascii();
        if let [b'"', inside @ .., b'"'] = bare {
            return Ok(Some(inside));
        }
        match self {
            Self::Numbers if whole_number(bare).is_some() => Ok(Some(bare)),
            _ if bare.iter().all(|byte| b"*-=".contains(byte)) => Ok(None),
            Self::Anything => Ok(Some(bare)),
            _ if bare.iter().any(|byte| byte.is_ascii_whitespace() || byte.is_ascii_control()) => {
                Err("it is more than one word. Give --format ids if it is an id")
            }
            Self::Numbers => {
                Err("it is no number, as the other ids are. Give --format ids if it is an id")
            }
            Self::Words => Ok(Some(bare)),
        }
    }
}
