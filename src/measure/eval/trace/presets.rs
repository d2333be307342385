//! The known formats that have no header, each as the `--fields` that would read it.

use super::fault::Fault;
use super::format::Format;
use super::likeness::{likeness, looks_like_sizes, suggests_decimal};
use super::operation;
use super::record::Kind;
use crate::common::input::Delimiter;
use crate::common::input::fields::{Cells, Column, Radix, Survey};

#[derive(Debug)]
pub(super) struct Preset {
    pub format: Format,
    pub fields: &'static str,
    pub delimiter: Delimiter,
    pub operation: fn(&[u8]) -> Result<Kind, Fault>,
    /// Of a second address on the line.
    pub second_kind: Kind,
    /// What else each line must have.
    pub has_shape: fn(&[u8], Cells<'_>) -> bool,
    /// What the first lines must show together, for the format to be taken without a flag.
    pub is_credible: fn(&Survey) -> bool,
    /// The format says what its other fields are, so that none of them can be the address.
    pub explains_all: bool,
}

const OP_ADDRESS: Preset = Preset {
    format: Format::OpAddress,
    fields: "op=1,address=2",
    delimiter: Delimiter::LOOSE,
    operation: operation::word,
    second_kind: Kind::Read,
    has_shape: |_, _| true,
    is_credible: |_| true,
    explains_all: false,
};

const GEM5_PACKETS: Preset = Preset {
    format: Format::Gem5Packets,
    fields: "op=1,address=2:decimal,size=3,pc=6:decimal",
    delimiter: Delimiter::COMMA,
    operation: operation::gem5,
    has_shape: |_, cells| is_packet(cells, 0),
    is_credible: |survey| are_packets(survey, 0),
    explains_all: true,
    ..OP_ADDRESS
};

/// Where several fit equally well, the earliest is taken.
pub(super) static PRESETS: [Preset; 12] = [
    Preset {
        format: Format::Pin,
        fields: "pc=1:hex,op=2,address=3:hex",
        has_shape: |_, cells| {
            cells.get(0).strip_suffix(b":").is_some_and(|pc| Radix::Hex.parse(pc).is_some())
        },
        is_credible: |survey| likeness(survey.column(2)) >= 16,
        explains_all: true,
        ..OP_ADDRESS
    },
    // The same behind a packet's id.
    Preset {
        fields: "op=2,address=3:decimal,size=4,pc=7:decimal",
        has_shape: |_, cells| is_packet(cells, 1),
        is_credible: |survey| are_packets(survey, 1),
        ..GEM5_PACKETS
    },
    GEM5_PACKETS,
    Preset {
        format: Format::Xdin,
        fields: "op=1,address=2,size=3:hex",
        operation: operation::xdin,
        // The comma tells lackey's `I` and `M` from these.
        has_shape: |text, cells| !has_comma_after(text, cells, 1),
        ..OP_ADDRESS
    },
    Preset {
        format: Format::Lackey,
        fields: "op=1,address=2:hex,size=3",
        operation: operation::lackey,
        has_shape: |_, cells| cells.len() <= 3,
        ..OP_ADDRESS
    },
    Preset {
        format: Format::Din,
        operation: operation::din,
        // A small number in a CSV file is no label.
        has_shape: |text, cells| !has_comma_after(text, cells, 0),
        ..OP_ADDRESS
    },
    Preset {
        format: Format::RamulatorCpu,
        fields: "address=2+3:decimal",
        second_kind: Kind::WriteBack,
        has_shape: |text, cells| {
            cells.len() <= 3
                && Radix::Decimal.parse(cells.get(0)).is_some()
                && !has_comma_after(text, cells, 0)
        },
        is_credible: are_bubbles_and_addresses,
        ..OP_ADDRESS
    },
    Preset { format: Format::AddressOp, fields: "address=1,op=2", ..OP_ADDRESS },
    Preset {
        format: Format::CoreOpAddress,
        fields: "op=2,address=3",
        is_credible: |survey| {
            let (first, third) = (survey.column(0), survey.column(2));
            // A time rises as addresses may, so then only one core leaves no doubt.
            looks_like_cores(first)
                && (!third.never_falls() || first.distinct(2) == 1 || likeness(third) > 12)
        },
        ..OP_ADDRESS
    },
    Preset {
        format: Format::Address,
        fields: "address=1",
        has_shape: |_, cells| cells.len() == 1,
        ..OP_ADDRESS
    },
    Preset {
        format: Format::OpSizeAddress,
        fields: "op=1,size=2,address=3",
        delimiter: Delimiter(b':'),
        has_shape: |_, cells| cells.len() == 3,
        is_credible: |survey| {
            looks_like_sizes(survey.column(1)) || !looks_like_sizes(survey.column(2))
        },
        ..OP_ADDRESS
    },
    OP_ADDRESS,
];

fn has_comma_after(text: &[u8], cells: Cells<'_>, column: usize) -> bool {
    matches!(text.get(cells.end_of(column)), Some(b',' | b';'))
}

/// `command,address,size,[flags,]tick[,pc]`, from the field `start`.
fn is_packet(cells: Cells<'_>, start: usize) -> bool {
    let is_number = |cell: &[u8]| match cell {
        [b'0', _, ..] => false,
        _ => Radix::Decimal.parse(cell).is_some(),
    };
    (start + 4..=start + 6).contains(&cells.len())
        && cells.iter().enumerate().all(|(column, cell)| column == start || is_number(cell))
}

fn are_packets(survey: &Survey, start: usize) -> bool {
    const LARGEST_PACKET: u64 = 4096;
    let mut sizes = survey.column(start + 2).values(Radix::Decimal);
    !looks_like_sizes(survey.column(start + 1))
        && survey.column(start + 1).values(Radix::Decimal).any(|address| address > 255)
        && sizes.all(|size| size <= LARGEST_PACKET)
        && (start + 3..start + 5).any(|tick| survey.column(tick).never_falls())
}

/// `instructions address [address written back]`. A third field that is never absent must be a line's
/// address as plainly as the second is.
fn are_bubbles_and_addresses(survey: &Survey) -> bool {
    let is_wide = |cell: &[u8]| cell.len() >= 5;
    let (addresses, written_back) = (survey.column(1), survey.column(2));
    let are_lines =
        [addresses, written_back].iter().all(|it| it.values(Radix::Decimal).all(|at| at % 64 == 0));
    let beyond_din = survey.column(0).values(Radix::Decimal).filter(|&count| count > 3).count();
    addresses.share(is_wide) > 0.5
        && (beyond_din > 1 || suggests_decimal(addresses))
        && (written_back.distinct(1) == 0
            || written_back.mostly(is_wide)
                && (written_back.share(<[u8]>::is_empty) > 0.0 || are_lines))
}

/// Small numbers, or names such as `P0` and `cpu12`. Multiples of four could be addresses.
fn looks_like_cores(column: &Column) -> bool {
    let is_name = |cell: &[u8]| cell[0].is_ascii_alphabetic() && Radix::Hex.parse(cell).is_none();
    let distinct = column.distinct(1024) as u64;
    let mut numbers = column.values(Radix::Decimal);
    column.mostly(is_name)
        || column.is_whole_numbers()
            && numbers.clone().all(|core| core < 16.max(4 * distinct).min(1024))
            && (distinct == 1 || numbers.any(|core| core % 4 != 0))
}
