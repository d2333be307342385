//! One line of a text trace becomes a record, or is known as something to skip.

use super::columns::Columns;
use super::fault::Fault;
use super::fields::{Fields, Radix, din_label, operation};
use super::format::Format;
use super::record::{Kind, Record};
use crate::common::input::Line;

/// A text format, with what was learned from its header.
#[derive(Debug, Clone)]
pub(super) enum Syntax {
    Lackey,
    Din,
    Xdin,
    OpAddress,
    AddressOp,
    Address,
    Csv(Box<Columns>),
}

impl Syntax {
    pub fn format(&self) -> Format {
        match self {
            Self::Lackey => Format::Lackey,
            Self::Din => Format::Din,
            Self::Xdin => Format::Xdin,
            Self::OpAddress => Format::OpAddress,
            Self::AddressOp => Format::AddressOp,
            Self::Address => Format::Address,
            Self::Csv(_) => Format::Csv,
        }
    }

    fn columns(&self) -> Option<&Columns> {
        if let Self::Csv(columns) = self { Some(columns) } else { None }
    }

    pub fn has_sizes(&self) -> bool {
        matches!(self, Self::Lackey | Self::Xdin) || self.columns().is_some_and(Columns::has_sizes)
    }

    pub fn column_names(&self) -> Option<String> {
        self.columns().map(Columns::describe)
    }

    #[inline(always)]
    pub fn record(&self, line: Line<'_>, radix: Radix) -> Result<Record, Fault> {
        let mut fields = Fields(line.text);
        let address = |fields: &mut Fields<'_>| fields.number(radix).ok_or(Fault::Address(radix));
        let (kind, address, bytes) = match self {
            Self::Din => {
                let kind = match fields.word() {
                    b"4" | b"5" => Err(Fault::CacheControl),
                    // A small number in a CSV file is no label.
                    _ if matches!(fields.0, [b',' | b';', ..]) => Err(Fault::FieldCount),
                    label => din_label(label).ok_or(Fault::Operation),
                };
                (kind?, address(&mut fields)?, 1)
            }
            Self::Xdin => {
                let kind = match fields.word() {
                    b"r" | b"w" | b"m" | b"R" | b"W" | b"M" => Kind::Data,
                    b"i" | b"I" => Kind::Fetch,
                    b"c" | b"v" | b"C" | b"V" => return Err(Fault::CacheControl),
                    _ => return Err(Fault::Operation),
                };
                let address = address(&mut fields)?;
                // The comma tells lackey's `I` and `M` from these.
                if fields.0.starts_with(b",") {
                    return Err(Fault::Size);
                }
                (kind, address, fields.number(Radix::Hex).ok_or(Fault::Size)?)
            }
            Self::Lackey => {
                let kind = match fields.word() {
                    b"L" | b"S" | b"l" | b"s" => Kind::Data,
                    b"I" | b"i" => Kind::Fetch,
                    b"M" | b"m" => Kind::Modify,
                    _ => return Err(Fault::Operation),
                };
                let record = (
                    kind,
                    address(&mut fields)?,
                    fields.number(Radix::Decimal).ok_or(Fault::Size)?,
                );
                fields.word().is_empty().then_some(record).ok_or(Fault::FieldCount)?
            }
            Self::OpAddress => {
                (operation(fields.word()).ok_or(Fault::Operation)?, address(&mut fields)?, 1)
            }
            Self::AddressOp => {
                let address = address(&mut fields)?;
                (operation(fields.word()).ok_or(Fault::Operation)?, address, 1)
            }
            Self::Address => {
                let record = (Kind::Data, address(&mut fields)?, 1);
                fields.word().is_empty().then_some(record).ok_or(Fault::FieldCount)?
            }
            Self::Csv(columns) => return columns.record(line, radix),
        };
        Ok(Record { kind, address, bytes })
    }

    /// Whether the line is a record in either radix.
    pub fn fits(&self, line: Line<'_>) -> bool {
        [Radix::Hex, Radix::Decimal].into_iter().any(|radix| self.record(line, radix).is_ok())
    }

    /// The address of a record as it is written.
    pub fn address_text<'a>(&self, line: Line<'a>) -> &'a [u8] {
        let mut fields = Fields(line.text);
        match self {
            Self::Csv(columns) => return columns.address_text(line),
            Self::Address | Self::AddressOp => {}
            _ => _ = fields.word(),
        }
        fields.word()
    }

    /// Whether `lines` have the shape that their CSV header promises.
    pub fn is_table(&self, lines: &[Line<'_>]) -> bool {
        self.columns().is_some_and(|columns| columns.is_table(lines))
    }

    /// Whether the line is a CSV header, lies above it, or repeats it where files were joined.
    pub fn is_header(&self, line: Line<'_>) -> bool {
        self.columns().is_some_and(|columns| columns.is_header(line))
    }

    /// Whether a line that is no record reads as a title, rather than as a damaged record.
    pub fn is_title(&self, line: Line<'_>) -> bool {
        let is_word = |word: &&[u8]| word.len() > 1 && word.iter().all(u8::is_ascii_alphabetic);
        let words = line.text.split(|byte| !byte.is_ascii_alphanumeric()).filter(is_word).count();
        let first = Fields(line.text).word();
        let starts_as_record = first.len() == 1 && first[0].is_ascii_alphanumeric()
            || first.first().is_some_and(u8::is_ascii_digit)
            || first.iter().all(u8::is_ascii_hexdigit)
            || first.starts_with(b"-") && first.iter().any(u8::is_ascii_digit)
            || operation(first).is_some();
        self.columns().is_none() && (words >= 3 || !starts_as_record)
    }

    /// The cause of a fault, and its mend.
    pub fn explain(&self, fault: Fault) -> String {
        let format = self.format();
        let cause = match fault {
            Fault::CacheControl => {
                return "flushes and invalidations are not modelled. Filter these lines out".into();
            }
            Fault::Operation if format == Format::Csv => {
                return "the operation is not a read, a write or a fetch. Mend the line, name another \
                        column with --op-column, or give --op-column none"
                    .into();
            }
            Fault::Address(Radix::Decimal) => {
                return "the address is not a decimal number of up to 64 bits. Mend the line, or \
                        give --radix hex if the addresses are hex"
                    .into();
            }
            Fault::Address(Radix::Hex) => "the address is not a hex number of up to 64 bits",
            Fault::Operation => "the operation is missing or unknown",
            Fault::Size => "the size is missing or not a number",
            Fault::FieldCount => "the number of fields is wrong",
        };
        let mend = match format {
            Format::Lackey => {
                "Mend the line; Valgrind's --log-file keeps a program's output out of the trace"
            }
            _ => "Mend the line, start it with # to skip it, or choose another --format",
        };
        format!("{cause}. In {format} format a line has {}. {mend}", format.example())
    }
}
