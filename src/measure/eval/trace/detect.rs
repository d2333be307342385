//! Tells a text trace's format and radix from its first lines.

use rustc_hash::FxHashSet;

use super::columns::{ADDRESS_NAMES, Columns};
use super::fault::is_remark;
use super::fields::{Fields, Radix};
use super::format::Format;
use super::options::ReadOptions;
use super::syntax::Syntax;
use crate::common::error::{Error, Result, refuse};
use crate::common::input::{Delimiter, Line, Origin};

/// This many different addresses with no hex letter among them are taken for decimal.
const DECIMAL_EVIDENCE: usize = 32;

/// A column with such a name is never guessed to hold addresses.
const COUNTER_NAMES: [&str; 6] = ["cycle", "time", "timestamp", "tick", "index", "size"];

/// Where several fit equally well, the earliest is taken.
const WITHOUT_HEADER: [Syntax; 6] = [
    Syntax::Xdin,
    Syntax::Lackey,
    Syntax::Din,
    Syntax::AddressOp,
    Syntax::Address,
    Syntax::OpAddress,
];

pub(super) fn syntax(
    origin: &Origin,
    sample: &[Line<'_>],
    options: &ReadOptions,
) -> Result<Syntax> {
    let asked = WITHOUT_HEADER.into_iter().find(|syntax| Some(syntax.format()) == options.format);
    if let Some(syntax) = asked {
        return Ok(syntax);
    }
    let lines: Vec<Line<'_>> = sample.iter().copied().filter(|&line| !is_remark(line)).collect();
    let Some(&first) = lines.first() else {
        refuse!(
            "{} is an empty trace: only blank lines and comments. Check the command that wrote it \
             (lackey needs --trace-mem=yes), or give --format if records begin after 128 KiB",
            origin.name
        );
    };
    let csv = Columns::find(origin, sample, options)?.map(|columns| Syntax::Csv(columns.into()));
    if options.format.is_some() || options.address_column.is_some() || options.op_column.is_some() {
        let wanted = options.address_column.as_deref().unwrap_or("address");
        let why =
            format!("no column is named `{wanted}`. Name the right one with --address-column");
        return csv.ok_or_else(|| origin.bad_line(first, why));
    }

    let fitting = |syntax: &Syntax| lines.iter().filter(|&&line| syntax.fits(line)).count();
    let mut best: Option<(Syntax, usize)> = None;
    for candidate in csv.clone().into_iter().chain(WITHOUT_HEADER) {
        // `op-address` ignores sizes, so it would hide a cut-off line of a format that has them.
        let discount = if candidate.format() == Format::OpAddress { 2 } else { 1 };
        let fit = fitting(&candidate).div_ceil(discount);
        if fit > best.as_ref().map_or(0, |(_, fit)| *fit) {
            best = Some((candidate, fit));
        }
    }
    match (best, csv) {
        // Rows that happen to read as another format do not overrule their own header.
        (Some((_, fit)), Some(csv)) if 2 * fitting(&csv) >= fit || csv.is_table(&lines) => Ok(csv),
        (Some((syntax, _)), _) => check_address_field(origin, &syntax, &lines).map(|()| syntax),
        (None, csv) => csv.ok_or_else(|| unknown_format(origin, first)),
    }
}

/// Two formats ignore what follows their fields. Refuses if the real address may be there, or if
/// a header says that the field is something else.
fn check_address_field(origin: &Origin, syntax: &Syntax, lines: &[Line<'_>]) -> Result<()> {
    let loose = matches!(syntax, Syntax::AddressOp | Syntax::OpAddress);
    let Some(first) = lines.iter().position(|&line| loose && syntax.fits(line)) else {
        return Ok(());
    };
    let ignored = |line: Line<'_>| {
        Fields(line.text).skip(2).map(<[u8]>::to_ascii_lowercase).collect::<Vec<_>>()
    };
    let (record, header) = (lines[first], first.checked_sub(1).map(|above| lines[above]));
    let names_more = header.is_some_and(|header| {
        let columns = |line: Line<'_>| Delimiter(b',').fields(line.text).count();
        let is_address = |word: &Vec<u8>| ADDRESS_NAMES.iter().any(|name| name.as_bytes() == word);
        ignored(header).len() == ignored(record).len()
            && (ignored(header).iter().any(is_address)
                || columns(header) > 2 && columns(record) > 2)
    });
    let names_a_counter = header.is_some_and(|header| {
        let place = usize::from(matches!(syntax, Syntax::OpAddress));
        let name = Fields(header.text).nth(place).unwrap_or_default();
        Fields(header.text).count() == Fields(record.text).count()
            && COUNTER_NAMES.iter().any(|counter| name.eq_ignore_ascii_case(counter.as_bytes()))
    });
    if names_more || names_a_counter || ignored(record).iter().any(|word| word.starts_with(b"0x")) {
        let why = format!(
            "it is not clear which field is the address. If it is `{}`, give --format {}; if not, \
             save the trace as CSV and give --address-column",
            String::from_utf8_lossy(syntax.address_text(record)),
            syntax.format()
        );
        return Err(origin.bad_line(record, why));
    }
    Ok(())
}

fn unknown_format(origin: &Origin, line: Line<'_>) -> Error {
    let why = "this is no trace format that lrugen knows, or the trace is empty. `lrugen eval --help` \
               shows the formats; for CSV, name the column of addresses with --address-column";
    origin.bad_line(line, why)
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct RadixChoice {
    pub taken: Radix,
    /// The other radix would have read the sample too, with other values.
    pub guessed: bool,
}

pub(super) fn radix(syntax: &Syntax, sample: &[Line<'_>], asked: Option<Radix>) -> RadixChoice {
    let records = sample.iter().filter(|&&line| syntax.fits(line));
    let (prefixed, bare): (FxHashSet<&[u8]>, FxHashSet<&[u8]>) = records
        .map(|&line| syntax.address_text(line))
        .partition(|text| matches!(text, [b'0', b'x' | b'X', ..]));
    let plainly_hex =
        bare.is_empty() || bare.iter().any(|text| text.iter().any(u8::is_ascii_alphabetic));
    let format = syntax.format();
    if asked.is_some() || plainly_hex || format == Format::Lackey {
        return RadixChoice { taken: asked.unwrap_or(Radix::Hex), guessed: false };
    }
    let zero_padded = bare.iter().any(|text| matches!(text, [b'0', _, ..]));
    let decimal = match format {
        _ if zero_padded || !prefixed.is_empty() => false,
        Format::Din | Format::Xdin => false,
        Format::Address | Format::Csv => true,
        _ => bare.len() >= DECIMAL_EVIDENCE,
    };
    RadixChoice { taken: if decimal { Radix::Decimal } else { Radix::Hex }, guessed: true }
}
