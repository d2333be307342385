//! A CSV trace: which columns hold the address, the operation and the size.

use super::fault::{Fault, is_remark};
use super::fields::{Fields, Radix, din_label, operation};
use super::options::ReadOptions;
use super::record::{Kind, Record};
use crate::common::error::{Result, refuse};
use crate::common::input::{Header, Line, Origin, quote};

pub(super) const ADDRESS_NAMES: [&str; 14] = [
    "address",
    "addr",
    "mem_address",
    "mem_addr",
    "memory_address",
    "data_address",
    "data_addr",
    "physical_address",
    "phys_addr",
    "paddr",
    "virtual_address",
    "vaddr",
    "hex_address",
    "address_hex",
];
const OP_NAMES: [&str; 12] = [
    "op",
    "operation",
    "rw",
    "read_write",
    "access_type",
    "op_type",
    "type",
    "access",
    "kind",
    "label",
    "cmd",
    "command",
];
const SIZE_NAMES: [&str; 4] = ["size", "bytes", "length", "len"];

#[derive(Debug, Clone)]
pub(super) struct Columns {
    header: Header,
    address: usize,
    op: Option<usize>,
    size: Option<usize>,
}

impl Columns {
    /// The columns of the header in `sample`, if it has one that names an address.
    pub fn find(
        origin: &Origin,
        sample: &[Line<'_>],
        options: &ReadOptions,
    ) -> Result<Option<Self>> {
        let wanted =
            options.address_column.as_deref().map_or(ADDRESS_NAMES.to_vec(), |name| vec![name]);
        let Some(header) = Header::find(sample, &wanted) else { return Ok(None) };
        let Some(address) = header.column(&wanted) else { return Ok(None) };
        let op = match options.op_column.as_deref() {
            None => header.column(&OP_NAMES).or_else(|| column_of_operations(&header, sample)),
            Some("none") => None,
            Some(name) => match header.column(&[name]) {
                None => refuse!(
                    "{} has no column `{}`. Give --op-column one of: {}",
                    origin.name,
                    quote(name.as_bytes()),
                    quote(header.names.join(", ").as_bytes())
                ),
                found => found,
            },
        };
        // Sizes matter only to --split, so an odd one is no error otherwise.
        let size = header.column(&SIZE_NAMES).filter(|_| options.split);
        Ok(Some(Self { header, address, op, size }))
    }

    pub fn has_sizes(&self) -> bool {
        self.size.is_some()
    }

    pub fn describe(&self) -> String {
        let name = |column: usize| quote(self.header.names[column].as_bytes());
        let op = self
            .op
            .map_or("no operation column".into(), |op| format!("operations in `{}`", name(op)));
        format!("addresses in `{}`, {op}", name(self.address))
    }

    pub fn is_header(&self, line: Line<'_>) -> bool {
        line.number <= self.header.line_number || Header::of(&line).names == self.header.names
    }

    pub fn is_table(&self, lines: &[Line<'_>]) -> bool {
        let Header { line_number, delimiter, names } = &self.header;
        let first_row = lines.iter().find(|line| line.number > *line_number);
        names.len() > 1
            && first_row.is_some_and(|row| delimiter.fields(row.text).count() == names.len())
    }

    pub fn address_text<'a>(&self, line: Line<'a>) -> &'a [u8] {
        Fields(self.header.delimiter.fields(line.text).nth(self.address).unwrap_or_default()).word()
    }

    pub fn record(&self, line: Line<'_>, radix: Radix) -> Result<Record, Fault> {
        if line.number <= self.header.line_number || line.is_blank_or_comment() {
            return Err(Fault::FieldCount);
        }
        let mut record = Record { kind: Kind::Data, address: 0, bytes: 1 };
        let mut count = 0;
        for (column, field) in self.header.delimiter.fields(line.text).enumerate() {
            if column == self.address {
                record.address = sole_number(field, radix).ok_or(Fault::Address(radix))?;
            } else if Some(column) == self.op {
                let word = Fields(field).word();
                record.kind =
                    operation(word).or_else(|| din_label(word)).ok_or(Fault::Operation)?;
            } else if Some(column) == self.size {
                record.bytes = sole_number(field, Radix::Decimal).ok_or(Fault::Size)?;
            } else if column >= self.header.names.len() && !Fields(field).word().is_empty() {
                return Err(Fault::FieldCount);
            }
            count += 1;
        }
        // Spreadsheets may leave nameless columns at the right.
        let last_named = self.header.names.iter().rposition(|name| !name.is_empty());
        if Some(count) > last_named { Ok(record) } else { Err(Fault::FieldCount) }
    }
}

fn sole_number(field: &[u8], radix: Radix) -> Option<u64> {
    let mut fields = Fields(field);
    fields.number(radix).filter(|_| fields.word().is_empty())
}

/// A column of another name that holds nothing but operations.
fn column_of_operations(header: &Header, sample: &[Line<'_>]) -> Option<usize> {
    let rows = sample.iter().filter(|line| line.number > header.line_number && !is_remark(**line));
    (0..header.names.len()).find(|&column| {
        let field =
            |line: &Line<'_>| header.delimiter.fields(line.text).nth(column).and_then(operation);
        rows.clone().all(|line| field(line).is_some())
    })
}
