//! Which fields of a line hold the address, the operation and the size.

use super::fault::Fault;
use super::format::Format;
use super::operation;
use super::options::{ReadOptions, Wanted};
use super::presets::Preset;
use super::radix::RadixChoice;
use super::record::{Kind, Record};
use crate::common::input::fields::{Cells, Radix, Scratch, Spec, Survey, Table, has_hex_prefix};
use crate::common::input::{Delimiter, Line};

#[derive(Debug, Clone)]
pub(super) struct Layout {
    pub table: Table,
    pub preset: Option<&'static Preset>,
    /// An access for each. A line may lack all but the first.
    pub addresses: Vec<usize>,
    /// The one that the spec gives the addresses.
    pub radix: Option<Radix>,
    pub op: Option<usize>,
    pub size: Option<usize>,
    size_radix: Radix,
    pc: Option<usize>,
    pc_radix: Option<Radix>,
    /// A row of a table has a field for each named column. Spreadsheets add nameless ones.
    least_fields: usize,
}

impl Layout {
    /// An error names the cause and the mend.
    pub fn new(table: Table, spec: &Spec, options: &ReadOptions) -> Result<Self, String> {
        let sole = |role| match table.columns(spec, role)?[..] {
            [_, _, ..] => Err(format!("`{role}` takes one field. Leave out the others")),
            ref columns => Ok(columns.first().copied()),
        };
        let (addresses, op, size) = (table.columns(spec, "address")?, sole("op")?, sole("size")?);
        if addresses.is_empty() {
            return Err("no field is named as the address. Name it with --fields".into());
        }
        if let Some(&list) = addresses.iter().find(|&&column| table.is_list(column)) {
            let list = table.label(&[list]);
            return Err(format!("{list} holds several addresses. Put one access on each line"));
        }
        let last_named = table.names.iter().rposition(|name| !name.is_empty());
        Ok(Self {
            preset: None,
            addresses,
            radix: spec.radix("address"),
            op,
            // Sizes matter only to --split, so an odd one is no error otherwise.
            size: size.filter(|_| options.split),
            pc: sole("pc")?.filter(|_| options.wanted.pcs),
            pc_radix: spec.radix("pc"),
            size_radix: spec.radix("size").unwrap_or(Radix::Decimal),
            least_fields: last_named.filter(|_| table.quoted_by().is_some()).map_or(0, |at| at + 1),
            table,
        })
    }

    pub fn of_preset(preset: &'static Preset, wanted: Wanted) -> Self {
        // A preset's sizes are always read, since they show that a line is whole.
        let options = ReadOptions { split: true, wanted, ..ReadOptions::default() };
        let table = Table::without_header(preset.delimiter);
        let layout = Self::new(table, &Spec::preset(preset.fields), &options);
        Self { preset: Some(preset), ..layout.expect("a preset has positions alone") }
    }

    /// Tells the radix of the PCs from `lines`. In doubt they are written as bare addresses are.
    pub fn settle_pc_radix(&mut self, lines: &[Line<'_>], of_addresses: Radix) {
        let (Some(pc), None) = (self.pc, self.pc_radix) else { return };
        let survey = Survey::new(&self.table, lines);
        let own = RadixChoice::of(survey.column(pc), self.format(), None);
        let are_bare = !survey.column(self.addresses[0]).given().any(has_hex_prefix);
        self.pc_radix =
            Some(if own.other.is_some() && are_bare { of_addresses } else { own.taken });
    }

    pub fn format(&self) -> Format {
        match self.preset {
            Some(preset) => preset.format,
            None if self.table.is_json() => Format::Json,
            None if self.table.names.is_empty() => Format::Fields,
            None => Format::Csv,
        }
    }

    /// Where the fields were found, unless the format's name says it.
    pub fn describe(&self) -> Option<String> {
        let label = |column| format!("operations in {}", self.table.label(&[column]));
        let op = self.op.map_or("no operation column".into(), label);
        let pc =
            self.pc.map_or(String::new(), |at| format!(", PCs in {}", self.table.label(&[at])));
        self.preset
            .is_none()
            .then(|| format!("addresses in {}, {op}{pc}", self.table.label(&self.addresses)))
    }

    #[inline]
    pub fn read(
        &self,
        line: Line<'_>,
        radix: Radix,
        scratch: &mut Scratch,
        records: &mut Vec<Record>,
    ) -> Result<(), Fault> {
        if self.table.is_frame(line) {
            return Err(Fault::Header);
        }
        let cells = self.table.split(line.text, scratch).map_err(Fault::Other)?;
        let read = self.read_cells(line.text, cells, radix, records);
        read.map_err(|fault| if self.table.repeats_header(cells) { Fault::Header } else { fault })
    }

    #[inline]
    fn read_cells(
        &self,
        text: &[u8],
        cells: Cells<'_>,
        radix: Radix,
        records: &mut Vec<Record>,
    ) -> Result<(), Fault> {
        let operation =
            self.preset.map_or(operation::word_or_label as fn(&[u8]) -> _, |it| it.operation);
        let kind = match self.op {
            Some(column) => tolerant(cells.get(column), operation)?,
            None => Kind::Read,
        };
        let number = |column, radix: Radix, fault| {
            tolerant(cells.get(column), |cell| match cell {
                // C's way to print a null pointer.
                b"(nil)" => Ok(0),
                _ => radix.parse(cell).ok_or(fault),
            })
        };
        let address = |column| number(column, radix, Fault::Address(radix));
        let first = address(self.addresses[0])?;
        let bytes =
            self.size.map_or(Ok(1), |column| number(column, self.size_radix, Fault::Size))?;
        if cells.len() < self.least_fields
            || self.table.overflows(cells)
            || self.preset.is_some_and(|preset| !(preset.has_shape)(text, cells))
        {
            return Err(Fault::FieldCount);
        }
        if let Some(column) = self.pc {
            let pc = match cells.get(column) {
                b"" | b"-" => 0,
                _ => number(column, self.pc_radix.unwrap_or(Radix::Hex), Fault::Pc)
                    // Until its radix is settled, a PC has no say in whether a line fits.
                    .or_else(|fault| self.pc_radix.map_or(Ok(0), |_| Err(fault)))?,
            };
            records.push(Record::new(Kind::Pc, pc));
        }
        records.push(Record { kind, address: first, bytes });
        for &column in self.addresses[1..].iter().filter(|&&column| !cells.get(column).is_empty()) {
            let kind = self.preset.map_or(kind, |preset| preset.second_kind);
            records.push(Record { kind, address: address(column)?, bytes });
        }
        Ok(())
    }
}

/// Reads a cell, if need be without its no-break spaces, a final colon or a comment after it.
#[inline]
fn tolerant<T>(cell: &[u8], read: impl Fn(&[u8]) -> Result<T, Fault>) -> Result<T, Fault> {
    read(cell).or_else(|fault| match Delimiter::LOOSE.fields(cell).collect::<Vec<_>>()[..] {
        [word] => read(word.strip_suffix(b":").unwrap_or(word)),
        _ => Err(fault),
    })
}
