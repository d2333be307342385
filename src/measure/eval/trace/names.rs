//! The usual names of a trace's columns.

use super::fault::is_remark;
use super::operation;
use super::options::ReadOptions;
use crate::common::error::Result;
use crate::common::input::fields::{
    self, FieldFlags, Radix, Source, Spec, Survey, Table, Unit, Vocabulary,
};
use crate::common::input::{Delimiter, Line, is_same_name};

const ADDRESS: &[&str] = &[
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
    "virt_addr",
    "vaddr",
    "hex_address",
    "address_hex",
    "addr_hex",
    "effective_address",
];
const OP: &[&str] = &[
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
const SIZE: &[&str] = &["size", "bytes", "length", "len"];
/// A column with such a name does not hold the addresses.
pub(super) const OTHER: &[&str] = &[
    "cycle",
    "cycles",
    "time",
    "timestamp",
    "tick",
    "index",
    "size",
    "core",
    "cpu",
    "thread",
    "tid",
    "core_id",
    "cpu_id",
    "thread_id",
    "hart",
    "proc",
    "processor",
    "pid",
    "id",
    "data",
    "value",
];
pub(super) const PROGRAM_COUNTER: &[&str] = &[
    "pc",
    "ip",
    "eip",
    "rip",
    "program_counter",
    "inst_addr",
    "instr_addr",
    "instruction_address",
];

/// Whether the header calls the field at `position` something that is no address and no operation.
pub(super) fn is_other(names: &[String], position: usize) -> bool {
    names.get(position).is_some_and(|name| OTHER.iter().any(|other| is_same_name(name, other)))
}

/// What `--fields` and the flags for single columns say.
pub(super) fn asked(options: &ReadOptions) -> Result<Option<Spec>> {
    let mut spec = options.flags.fields.clone().unwrap_or_default();
    spec.check(&["address", "op", "size", "pc"], &["address", "size", "pc"], &[])?;
    spec.fill_from_flag("address", options.address_column.as_deref());
    spec.fill_from_flag("op", options.op_column.as_deref());
    Ok(Some(spec).filter(|spec| *spec != Spec::default()))
}

/// How the lines split, and what their header is, if they have one.
pub(super) fn table(sample: &[Line<'_>], flags: &FieldFlags, asked: Option<&Spec>) -> Table {
    let mut keys = asked.map(Spec::names).unwrap_or_default();
    keys.extend(ADDRESS);
    let vocabulary = Vocabulary { keys, others: [OP, SIZE, OTHER, PROGRAM_COUNTER].concat() };
    let is_tools_own = |line: Line<'_>| is_remark(line, flags) && line.comment().is_none();
    let sample: Vec<Line<'_>> =
        sample.iter().copied().filter(|&line| !is_tools_own(line)).collect();
    let table = fields::sniff(&sample, flags, &vocabulary);
    // In `0 L 7ff0a8,4` the comma is not all that separates.
    let hides_number = |cell: &[u8]| {
        let last = cell.rsplit(|&byte| byte == b' ').next().unwrap_or_default();
        last.len() < cell.len() && Radix::Hex.parse(last).is_some()
    };
    let is_mixed = || {
        let survey = Survey::new(&table, &sample[..sample.len().min(256)]);
        survey.find(|column| column.share(hides_number) > 0.5).is_some()
    };
    match table.names.is_empty() && flags.delimiter.is_none() && is_mixed() {
        true => Table::without_header(Delimiter::ANY),
        false => table,
    }
}

pub(super) fn address_column(table: &Table) -> Option<usize> {
    table.column(ADDRESS)
}

/// `spec`, with the roles that it leaves open filled by the names in `table`.
pub(super) fn complete(mut spec: Spec, table: &Table, lines: &[Line<'_>]) -> Spec {
    if table.names.is_empty() {
        return spec;
    }
    let of_operations = || {
        let survey = Survey::new(table, lines);
        survey.find(|column| column.share(|cell| operation::word(cell).is_ok()) == 1.0)
    };
    let address = address_column(table);
    let says_hex = address.is_some_and(|at| table.names[at].to_lowercase().contains("hex"));
    spec.fill(
        "address",
        address.map(Source::Position),
        says_hex.then_some(Unit::Radix(Radix::Hex)),
    );
    spec.fill("op", table.column(OP).or_else(of_operations).map(Source::Position), None);
    spec.fill("size", table.column(SIZE).map(Source::Position), None);
    spec.fill("pc", table.column(PROGRAM_COUNTER).map(Source::Position), None);
    spec
}
