//! One line of a text trace becomes records, or is known as something to skip.

use super::execution::ReadLine;
use super::fault::Fault;
use super::format::Format;
use super::layout::Layout;
use super::operation;
use super::options::Wanted;
use super::record::Record;
use crate::common::input::fields::{Radix, Scratch};
use crate::common::input::{Delimiter, Line};

/// A text format, with what was learned from its header.
#[derive(Debug, Clone)]
pub(super) enum Syntax {
    Fields(Box<Layout>),
    Log(Format, ReadLine, Wanted),
}

/// Room for reading one line, kept from line to line.
#[derive(Default)]
pub(super) struct Room {
    scratch: Scratch,
    records: Vec<Record>,
}

impl Syntax {
    pub fn format(&self) -> Format {
        match self {
            Self::Fields(layout) => layout.format(),
            Self::Log(format, ..) => *format,
        }
    }

    pub fn layout(&self) -> Option<&Layout> {
        if let Self::Fields(layout) = self { Some(layout) } else { None }
    }

    pub fn has_sizes(&self) -> bool {
        self.format() == Format::Dynamorio || self.layout().is_some_and(|it| it.size.is_some())
    }

    #[inline]
    pub fn read<'a>(
        &self,
        line: Line<'_>,
        radix: Radix,
        room: &'a mut Room,
    ) -> Result<&'a [Record], Fault> {
        room.records.clear();
        match self {
            Self::Fields(layout) => {
                layout.read(line, radix, &mut room.scratch, &mut room.records)?
            }
            Self::Log(_, read, wanted) => read(line.text, *wanted, &mut room.records)?,
        }
        Ok(&room.records)
    }

    /// Those of `lines` that have a record in any radix that the syntax allows.
    pub fn fitting<'a>(&self, lines: &[Line<'a>]) -> Vec<Line<'a>> {
        let radixes = match self.layout().and_then(|layout| layout.radix) {
            Some(Radix::Hex) | None => &[Radix::Hex, Radix::Decimal, Radix::Binary][..],
            Some(ref stated) => &[*stated],
        };
        let mut room = Room::default();
        let mut fits = |line| {
            let mut readings =
                radixes.iter().map(|&radix| self.read(line, radix, &mut room).map(<[_]>::len));
            // Only a bad address can be mended by another radix.
            readings
                .find(|read| !matches!(read, Err(Fault::Address(_))))
                .is_some_and(|read| read.is_ok_and(|count| count > 0))
        };
        lines.iter().copied().filter(|&line| fits(line)).collect()
    }

    /// Whether a line that is no record reads as a title, rather than as a damaged record.
    pub fn is_title(&self, line: Line<'_>) -> bool {
        let is_word = |word: &&[u8]| word.len() > 1 && word.iter().all(u8::is_ascii_alphabetic);
        let words = line.text.split(|byte| !byte.is_ascii_alphanumeric()).filter(is_word).count();
        let first = Delimiter::ANY.fields(line.text).next().unwrap_or(b"-");
        let starts_as_record = first.len() == 1 && first[0].is_ascii_alphanumeric()
            || first[0].is_ascii_digit()
            || first.iter().all(u8::is_ascii_hexdigit)
            || first.starts_with(b"-") && first.iter().any(u8::is_ascii_digit)
            || first.starts_with(b"#")
            || operation::word(first).is_ok();
        self.layout().is_none_or(|layout| layout.table.names.is_empty())
            && (words >= 3 || !starts_as_record)
    }

    /// The cause of a fault, and its mend.
    pub fn explain(&self, fault: Fault) -> String {
        let format = self.format();
        let cause = match fault {
            Fault::Other(why) => return why.into(),
            Fault::CacheControl => {
                return "flushes and invalidations are not modelled. Leave these lines out".into();
            }
            Fault::Operation if format == Format::Csv => {
                return "the operation is not a read, a write, a fetch, a prefetch or a write-back. \
                        Mend the line, name another column with --op-column, or give --op-column \
                        none to count every line"
                    .into();
            }
            Fault::Address(radix) => {
                &format!("the address is not a {radix} number of up to 64 bits")
            }
            Fault::Pc => {
                return "the PC is not a number in the radix of the first ones. Mend it, or give \
                        its radix as in --fields pc=pc:hex"
                    .into();
            }
            Fault::Operation => "the operation is missing or unknown",
            Fault::Size => "the size is missing or not a number",
            Fault::FieldCount | Fault::Header => "the number of fields is wrong",
        };
        let hint = match format {
            Format::Lackey => ". Valgrind's --log-file keeps a program's output out of the trace",
            _ => "",
        };
        format!("{cause}. In {format} format a line has {}{hint}", format.example())
    }
}
