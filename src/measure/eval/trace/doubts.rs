//! Reasons not to trust a reading that fits: another field, format or radix would fit as well.

use super::format::Format;
use super::layout::Layout;
use super::likeness::{is_coordinate, rival, suggests_decimal};
use super::names;
use super::operation;
use super::radix::RadixChoice;
use super::record::Kind;
use super::sample::{LINES_JUDGED, Sample};
use super::syntax::Syntax;
use crate::common::error::Result;
use crate::common::input::fields::{Advice, Radix, Survey, Table, has_hex_prefix};
use crate::common::input::{Delimiter, Line, quote};

impl Sample<'_> {
    /// Refuses a preset if the address may be another field, or its format another one.
    pub fn check_preset(&self, syntax: &Syntax, fitting: &[Line<'_>]) -> Result<()> {
        let layout = syntax.layout().expect("a preset has a layout");
        let survey = Survey::new(&layout.table, fitting);
        let explains_all = layout.preset.is_some_and(|preset| preset.explains_all);
        if !explains_all && is_coordinate(&survey, layout.addresses[0]) {
            let why = "no field looks like a whole address. If one is, name it with --fields. If \
                       they are its parts, such as bank, row and column, join them first";
            return Err(self.refusal(Some(fitting[0]), why));
        }
        let unclear = "it is not clear which field is the address";
        if let Some(other) = self.rival(syntax, fitting) {
            let own = Delimiter::ANY.fields(fitting[0].text).nth(layout.addresses[0]);
            let why = format!("{unclear}, `{}` or `{other}`", quote(own.unwrap_or_default()));
            return Err(self.refusal(Some(fitting[0]), &why));
        }
        if self.header_objects(layout, fitting[0]) {
            return Err(self.refusal(Some(fitting[0]), unclear));
        }
        if syntax.format() == Format::Din
            && words_contradict_labels(fitting, self.options.wanted.writes)
        {
            let why = "the first field may be a core's number, since a later one names another \
                       operation. If it is din's label, give --format din";
            return Err(self.refusal(Some(fitting[0]), why));
        }
        let (addresses, is_wide) = (survey.column(1), |cell: &[u8]| cell.len() >= 5);
        let has_decimal_look = || suggests_decimal(addresses) && addresses.share(is_wide) > 0.5;
        let is_binary = || RadixChoice::of(addresses, Format::Din, None).taken == Radix::Binary;
        match syntax.format() {
            Format::Din if self.options.radix.is_none() && has_decimal_look() && !is_binary() => {
                let why = "the addresses look decimal, so this may be a CPU trace of Ramulator's, \
                           whose first field is a count. If it is din, give --format din, and \
                           --radix decimal unless they are hex";
                let fits =
                    self.of_format(Format::RamulatorCpu).fitting(fitting).len() == fitting.len();
                Err(match fits && (survey.width() == 2 || survey.column(2).mostly(is_wide)) {
                    true => self
                        .origin
                        .bad_line(fitting[0], Advice::flags("--format ramulator-cpu").after(why)),
                    false => self.refusal(Some(fitting[0]), why),
                })
            }
            // With counts no higher than din's labels, only a write-back tells the two apart.
            Format::RamulatorCpu
                if survey.width() == 2
                    && survey.column(0).values(Radix::Decimal).all(|count| count <= 3) =>
            {
                Err(self.refusal(Some(fitting[0]), unclear))
            }
            _ => Ok(()),
        }
    }

    /// The first value of a field that a layout without names ignores, but that looks like an address.
    pub fn rival(&self, syntax: &Syntax, fitting: &[Line<'_>]) -> Option<String> {
        let layout = syntax.layout().filter(|layout| layout.table.names.is_empty())?;
        layout.preset.filter(|preset| !preset.explains_all)?;
        let lines: Vec<Line<'_>> = fitting.iter().take(LINES_JUDGED).map(without_comment).collect();
        let survey = Survey::new(&Table::without_header(Delimiter::ANY), &lines);
        let taken = [&layout.addresses[..], layout.op.as_slice()].concat();
        let other = survey.column(rival(&survey, &taken, layout.size)?);
        other.given().next().map(quote)
    }

    /// Whether a header above `record` calls the field something else, or names a table's columns.
    fn header_objects(&self, layout: &Layout, record: Line<'_>) -> bool {
        let Some(above) = self.lines.iter().take_while(|it| it.number < record.number).last()
        else {
            return false;
        };
        let words = |line: Line<'_>| Delimiter::LOOSE.fields(line.text).count();
        let cells = |line: Line<'_>| Delimiter::COMMA.fields(line.text).count();
        let name = Delimiter::LOOSE.fields(above.text).nth(layout.addresses[0]).unwrap_or_default();
        let is = |other: &&str| name.eq_ignore_ascii_case(other.as_bytes());
        // PCs alone are a trace of instructions, but beside other fields they are no data's addresses.
        let is_other = names::OTHER.iter().any(is)
            || words(record) > 1 && names::PROGRAM_COUNTER.iter().any(is);
        let has_spare_fields = words(record) > 2 && layout.size.is_none();
        words(*above) == words(record)
            && (is_other || has_spare_fields && cells(*above) > 2 && cells(record) > 2)
    }

    /// The number of the last line of a heading that would read as addresses, or 0: a count or some
    /// settings above a list, or the numbers that pandas gives to nameless columns.
    pub fn heading_end(&self, syntax: &Syntax, fitting: &[Line<'_>]) -> Result<u64> {
        /// A shorter list may well start with its length by chance.
        const SHORTEST_LIST: usize = 8;
        let Some((first, rest)) = fitting.split_first() else { return Ok(0) };
        if first.text == b",0" || first.text.starts_with(b",0,1") {
            return Ok(first.number);
        }
        let is_guessed = syntax.format() == Format::Address && self.options.format.is_none();
        if !is_guessed || rest.len() < SHORTEST_LIST {
            return Ok(0);
        }
        let number = |line: &Line<'_>| match line.text.trim_ascii() {
            [b'0', ..] => None,
            digits => Radix::Decimal.parse(digits),
        };
        let (heading, list) = fitting.split_at(fitting.iter().map_while(number).count());
        // C prints zero without its `0x`.
        let is_prefixed = |line: &Line<'_>| {
            has_hex_prefix(line.text.trim_ascii()) || line.text.trim_ascii() == b"0"
        };
        if list.len() >= 2 * heading.len() && list.iter().all(is_prefixed) {
            return Ok(heading.last().map_or(0, |last| last.number));
        }
        let stands_apart = rest.iter().all(|line| line.text.len() > first.text.len() + 1);
        match number(first) == Some(rest.len() as u64) {
            true if stands_apart => Ok(first.number),
            true => {
                let why = "this may be a count of the lines that follow. If it is, remove it. If \
                           it is an address, give --format address";
                Err(self.origin.bad_line(*first, why))
            }
            false => Ok(0),
        }
    }

    pub fn radix(&self, syntax: &Syntax, fitting: &[Line<'_>]) -> Result<RadixChoice> {
        let Some(layout) = syntax.layout() else { return Ok(RadixChoice::certain(Radix::Hex)) };
        if let Some(stated) =
            self.options.radix.or(layout.radix.filter(|_| layout.preset.is_none()))
        {
            return Ok(RadixChoice::certain(stated));
        }
        let survey = Survey::new(&layout.table, fitting);
        let choice =
            RadixChoice::of(survey.column(layout.addresses[0]), layout.format(), layout.radix);
        if choice.is_doubtful {
            let why = "the addresses have no digits but 0 and 1, so they may be binary. If they are \
                       not, give --radix hex or --radix decimal";
            return Err(self
                .origin
                .bad_line(fitting[0], Advice::flags("--radix binary").after(why)));
        }
        Ok(choice)
    }
}

/// In `2 7ff0a8 W` the 2 is no label for a fetch. In `0 7ff0a8 W` the 0 matters only if writes do.
fn words_contradict_labels(fitting: &[Line<'_>], writes_matter: bool) -> bool {
    let class = |kind| if kind == Kind::Write && !writes_matter { Kind::Read } else { kind };
    let lines: Vec<Line<'_>> = fitting.iter().take(LINES_JUDGED).map(without_comment).collect();
    let survey = Survey::new(&Table::without_header(Delimiter::ANY), &lines);
    let is_word = |cell: &[u8]| operation::word(cell).is_ok();
    (2..survey.width()).map(|at| survey.column(at)).any(|words| {
        let mut pairs = survey.column(0).cells().zip(words.cells());
        words.share(is_word) == 1.0
            && pairs.any(|(label, word)| {
                operation::din(label).map(class) != operation::word(word).map(class)
            })
    })
}

fn without_comment<'a>(line: &Line<'a>) -> Line<'a> {
    let starts = |at: &usize| line.text[*at] == b'#' || line.text[*at..].starts_with(b"//");
    Line {
        text: &line.text[..(0..line.text.len()).find(starts).unwrap_or(line.text.len())],
        ..*line
    }
}
