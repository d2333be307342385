//! The `--fields` that would most likely read a trace that was refused.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use memchr::memmem;

use super::fault::is_remark;
use super::format::Format;
use super::layout::Layout;
use super::likeness::{PLAUSIBLE, is_coordinate, likeness, looks_like_sizes, sorted_values};
use super::names;
use super::operation;
use super::options::ReadOptions;
use super::radix::RadixChoice;
use super::record::{Kind, describe};
use super::syntax::{Room, Syntax};
use super::trial::OR;
use crate::common::input::fields::{
    Advice, Column, Comments, FieldFlags, Radix, Spec, Survey, Table, Unit,
};
use crate::common::input::{Delimiter, Line};

/// Columns within this of the best score are told apart by their place.
const NEAR: u32 = 6;

pub(super) struct Guess {
    /// The likeliest reading, and any other that is plausible.
    readings: Vec<Advice>,
    /// How many of the sample's lines it reads.
    pub fit: usize,
    score: u32,
}

impl Guess {
    pub fn advice(mut self) -> Advice {
        let flags: Vec<&str> = self.readings.iter().map(|it| it.flags.as_str()).collect();
        let flags = flags.join(OR);
        Advice { flags, ..self.readings.swap_remove(0) }
    }
}

pub(super) fn guess(sample: &[Line<'_>], options: &ReadOptions) -> Option<Guess> {
    let flags = FieldFlags { delimiter: None, ..options.flags.clone() };
    with_flags(sample, &flags, options).or_else(|| {
        let uncommented = FieldFlags { comments: Some(Comments::None), ..flags };
        let mut guess = with_flags(sample, &uncommented, options).filter(|guess| guess.fit > 1)?;
        guess.readings.iter_mut().for_each(|advice| advice.flags += " --comments none");
        Some(guess)
    })
}

fn with_flags(sample: &[Line<'_>], flags: &FieldFlags, options: &ReadOptions) -> Option<Guess> {
    let lines: Vec<Line<'_>> = sample.iter().copied().filter(|&it| !is_remark(it, flags)).collect();
    let table = names::table(sample, flags, None);
    let has_names = !table.names.is_empty();
    // The advice has to overrule a --delimiter that was given.
    let stated = options.flags.delimiter.and(table.delimiter);
    let usual = in_table(table, stated, &lines, options);
    if has_names {
        return usual;
    }
    if have_different_fields(&lines) {
        return None;
    }
    let finer =
        in_table(Table::without_header(Delimiter::ANY), Some(Delimiter::ANY), &lines, options);
    match (usual, finer) {
        (Some(usual), Some(finer)) if finer.score > usual.score + NEAR => Some(finer),
        (usual, finer) => usual.or(finer),
    }
}

fn in_table(
    table: Table,
    stated: Option<Delimiter>,
    lines: &[Line<'_>],
    options: &ReadOptions,
) -> Option<Guess> {
    // Titles would spoil the columns of a short file.
    let has_number = |line: &Line<'_>| line.text.iter().any(u8::is_ascii_digit);
    let rows: Vec<Line<'_>> = lines.iter().copied().filter(has_number).collect();
    let survey = Survey::new(&table, &rows);
    // One line of many numbers is a list, which no field describes.
    if survey.rows == 1 && survey.width() > 8 && survey.find(|it| likeness(it) == 0).is_none() {
        return None;
    }
    let op = op_column(&survey);
    let scores = scores(&table, &survey);
    let address = address_column(&survey, &scores, op)?;
    let is_evident = |&column: &usize| {
        !is_coordinate(&survey, column) && !is_often_unused(survey.column(column))
    };
    if !is_evident(&address) {
        return None;
    }
    let others = (0..scores.len()).filter(|&at| at != address && scores[at] >= PLAUSIBLE);
    let rival = others.max_by_key(|&at| scores[at]).filter(is_evident);
    let op = op.filter(|&op| is_worth_reading(survey.column(op)));

    let reading = |addresses: RangeInclusive<usize>| {
        let address = *addresses.start();
        let op = op.or_else(|| survey.find(is_din_labels).filter(|&labels| labels != address));
        let format = if table.names.is_empty() { Format::Address } else { Format::Csv };
        let radix =
            options.radix.unwrap_or(RadixChoice::of(survey.column(address), format, None).taken);
        let mut spec = Spec::default();
        if op.is_some() || !table.names.is_empty() {
            spec.fill("op", op.map(|op| table.source(op)), None);
        }
        spec.fill("address", addresses.map(|at| table.source(at)), Some(Unit::Radix(radix)));
        if let Some(size) = survey.find(looks_like_sizes).filter(|_| options.split) {
            spec.fill("size", [table.source(size)], None);
        }
        let syntax = Syntax::Fields(Layout::new(table.clone(), &spec, options).ok()?.into());
        let fitting = syntax.fitting(lines);
        let first = describe(syntax.read(*fitting.first()?, radix, &mut Room::default()).ok()?);
        Some((Advice::fields(&spec, stated).reading(fitting[0], first), fitting.len()))
    };
    let list = list_around(&survey, address);
    let (likeliest, other) = match list.start() < list.end() && table.names.is_empty() {
        true => (list, Some(address)),
        false => (address..=address, rival),
    };
    let (advice, fit) = reading(likeliest)?;
    let other = other.and_then(|column| reading(column..=column));
    let readings = [advice].into_iter().chain(other.map(|it| it.0)).collect();
    Some(Guess { readings, fit, score: scores.into_iter().max()? })
}

/// The columns beside `address` that draw on the same addresses, as a list of several a line does.
fn list_around(survey: &Survey, address: usize) -> RangeInclusive<usize> {
    let own = survey.column(address);
    let surrounds = |outer: &[u64], inner: &[u64]| {
        let middle = inner.get(inner.len() / 2);
        outer.len() >= 4 && outer.first() <= middle && middle <= outer.last()
    };
    let is_alike = |&at: &usize| {
        let other = survey.column(at);
        let (ours, theirs) = (sorted_values(own), sorted_values(other));
        let copies = own.cells().zip(other.cells()).filter(|(a, b)| a == b).count();
        let width = |values: &[u64]| values.last().map(|it| it.max(&1).ilog2() / 4);
        surrounds(&ours, &theirs)
            && surrounds(&theirs, &ours)
            && width(&ours) == width(&theirs)
            && 2 * copies < ours.len()
            && looks_like_data(own) == looks_like_data(other)
    };
    let first = (0..address).rev().take_while(is_alike).last();
    let last = (address + 1..survey.width()).take_while(is_alike).last();
    first.unwrap_or(address)..=last.unwrap_or(address)
}

/// A line with a slot for each operand has zero in those that it does not use.
fn is_often_unused(column: &Column) -> bool {
    column.share(|cell| Radix::Hex.parse(cell) == Some(0)) > 0.25
        && sorted_values(column).iter().find(|&&value| value > 0) > Some(&0xfff)
}

/// Whether the common kinds of row have their likeliest address in different fields, as in a log of
/// instructions of which some access memory. A kind is a first word, and where the wide numbers are.
fn have_different_fields(rows: &[Line<'_>]) -> bool {
    let mut kinds: BTreeMap<_, Vec<Line<'_>>> = BTreeMap::new();
    for &row in rows {
        let cells = || Delimiter::ANY.fields(row.text);
        let word = cells().find(|cell| Radix::Hex.parse(cell).is_none());
        let is_wide = |cell: &[u8]| cell.len() > 4 && Radix::Hex.parse(cell).is_some();
        let wide: Vec<bool> = cells().map(is_wide).collect();
        let kind = (word.filter(|word| operation::word(word).is_err()), wide);
        kinds.entry(kind).or_default().push(row);
    }
    let table = Table::without_header(Delimiter::ANY);
    let common = kinds.values().filter(|kind| kind.len() >= 4 && 10 * kind.len() > rows.len());
    let addresses = common.filter_map(|kind| {
        let survey = Survey::new(&table, kind);
        address_column(&survey, &scores(&table, &survey), op_column(&survey))
    });
    addresses.collect::<BTreeSet<_>>().len() > 1
}

fn op_column(survey: &Survey) -> Option<usize> {
    survey.find(|column| column.share(|cell| operation::word(cell).is_ok()) >= 0.5)
}

/// How much each column looks like addresses, by its name and its content.
fn scores(table: &Table, survey: &Survey) -> Vec<u32> {
    let has_other_addresses = |index: usize| {
        let has_hex =
            |at: usize| survey.column(at).cells().any(|it| memmem::find(it, b"0x").is_some());
        table.names.iter().any(|name| name.to_lowercase().contains("addr"))
            || (0..survey.width()).any(|at| at != index && has_hex(at))
    };
    let score = |index: usize| {
        let name = table.names.get(index).map_or(String::new(), |name| name.to_lowercase());
        let name = name.rsplit('.').next().unwrap_or_default();
        match likeness(survey.column(index)) {
            0 => 0,
            _ if names::OTHER.contains(&name) => 0,
            _ if names::PROGRAM_COUNTER.contains(&name) => (!has_other_addresses(index)).into(),
            score if name.contains("addr") => score + 16,
            score if looks_like_data(survey.column(index)) => score.saturating_sub(NEAR + 2).max(1),
            score => score,
        }
    };
    (0..survey.width()).map(score).collect()
}

/// The likeliest column. Of several alike, it is the first after the operation, as the program
/// counter comes before that and the data later.
fn address_column(survey: &Survey, scores: &[u32], op: Option<usize>) -> Option<usize> {
    let best = scores.iter().copied().max().filter(|&best| best > 0)?;
    let near = (0..scores.len()).filter(|&at| scores[at] + NEAR.min(best / 4) >= best);
    let is_likely =
        |&at: &usize| !looks_like_code(survey.column(at)) && !looks_like_data(survey.column(at));
    let after_op = near.clone().filter(|&index| op.is_some_and(|op| index > op));
    // Data lie higher than code, and farther apart.
    let reach = |&at: &usize| {
        let values = sorted_values(survey.column(at));
        values.first().zip(values.last()).map(|(low, high)| (high.max(&1).ilog2() / 8, high - low))
    };
    let chosen = after_op.clone().find(is_likely).or(after_op.clone().next());
    chosen.or_else(|| near.max_by_key(|at| (is_likely(at), reach(at))))
}

/// A program counter mostly steps on by the length of an instruction or two.
fn looks_like_code(column: &Column) -> bool {
    let values: Vec<u64> = column.values(Radix::Hex).collect();
    let steps = values.windows(2).filter(|pair| (1..8).contains(&pair[1].wrapping_sub(pair[0])));
    2 * steps.count() > values.len()
}

/// Addresses gather in a few regions. Data are scattered, or often near zero.
fn looks_like_data(column: &Column) -> bool {
    let values = sorted_values(column);
    let regions = values.chunk_by(|a, b| a >> 24 == b >> 24).count();
    let is_wide = values.last() > Some(&0xff_ffff);
    values.len() >= 8
        && is_wide
        && (2 * regions > values.len().min(256) || values[values.len() / 8] < 256)
}

/// Unknown words do no harm in a column that is not read, but fetches would then count as data.
fn is_worth_reading(operations: &Column) -> bool {
    let is_special = |cell: &[u8]| {
        operation::word(cell).is_ok_and(|kind| !matches!(kind, Kind::Read | Kind::Write))
    };
    operations.share(|cell| operation::word(cell).is_ok()) >= 0.95
        || operations.cells().any(is_special)
}

/// Cores are numbered as labels are, but most of a din trace is fetches.
fn is_din_labels(column: &Column) -> bool {
    column.share(|cell| operation::din(cell).is_ok()) == 1.0
        && column.share(|cell| cell == b"2") > 0.5
        && column.share(|cell| cell == b"0") > 0.0
}
