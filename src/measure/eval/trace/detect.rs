//! Tells from a text trace's first lines how to read it, and what to advise if that fails.

use super::format::Format;
use super::guess::guess;
use super::layout::Layout;
use super::names;
use super::radix::RadixChoice;
use super::sample::Sample;
use super::syntax::{Room, Syntax};
use crate::common::error::Result;
use crate::common::input::Line;
use crate::common::input::fields::{Advice, Radix, SKIP_BAD_LINES, Spec, Survey, Table};

pub(super) struct Reading {
    pub syntax: Syntax,
    pub radix: RadixChoice,
    /// What to try when a line cannot be read.
    pub advice: Option<Advice>,
    /// Whether so few lines fit that skipping the others would be no answer.
    pub is_poor: bool,
    pub warning: Option<String>,
    /// The lines up to this one are no records, though they would read as such.
    pub heading_end: u64,
}

impl<'a> Sample<'a> {
    /// `asked` is what the flags say of the fields.
    pub fn reading(&self, table: Table, asked: Option<Spec>) -> Result<Reading> {
        let format = self.options.format;
        let wants_table = asked.is_some()
            || self.options.flags.delimiter.is_some()
            || matches!(format, Some(Format::Csv | Format::Json | Format::Fields));
        let mut syntax = match format {
            _ if wants_table => self.named(table, asked).map_err(|why| self.refusal(None, &why))?,
            Some(format) => self.of_format(format),
            None => self.detected(table)?,
        };
        let fitting = syntax.fitting(&self.lines);
        let warning = self.rival(&syntax, &fitting).filter(|_| wants_table || format.is_some());
        let (advice, is_poor) = self.advice(&syntax, &fitting);
        // Fields that were named may be meant to pick out a few lines.
        let is_poor = is_poor && (self.options.flags.fields.is_none() || fitting.is_empty());
        let radix = self.radix(&syntax, &fitting)?;
        if let Syntax::Fields(layout) = &mut syntax {
            layout.settle_pc_radix(&fitting, radix.taken);
        }
        Ok(Reading {
            heading_end: self.heading_end(&syntax, &fitting)?,
            radix,
            warning: warning.map(|text| format!("Warning: `{text}` could be the address too.")),
            syntax,
            advice,
            is_poor,
        })
    }

    fn named(&self, table: Table, asked: Option<Spec>) -> Result<Syntax, String> {
        let spec = names::complete(asked.unwrap_or_default(), &table, self.judged());
        Ok(Syntax::Fields(Layout::new(table, &spec, self.options)?.into()))
    }

    fn detected(&self, table: Table) -> Result<Syntax> {
        if let Some(log) = self.logs().find(|log| self.is_log(log)) {
            return Ok(log);
        }
        let header = table.header_line;
        let is_json = table.is_json();
        let mut fitting = self.best_presets();
        // Under `# core address`, a 2 is not din's label for a fetch.
        fitting.retain(|(preset, _)| {
            let layout = preset.layout().expect("a preset has a layout");
            let mut taken = layout.addresses.iter().take(1).chain(&layout.op);
            !taken.any(|&position| names::is_other(&table.names, position))
        });
        let has_list = names::address_column(&table).is_some_and(|column| table.is_list(column));
        let named = match self.named(table, None) {
            Err(why) if has_list => return Err(self.origin.bad_line(self.lines[0], why)),
            named => named.ok(),
        };
        let fit = fitting.first().map_or(0, |(_, lines)| lines.len());
        if let Some(named) = named {
            let layout = named.layout().expect("a table has a layout");
            // A header such as `# op address` only describes a format that is known better.
            let is_caption = !self.lines.iter().any(|line| line.number == header)
                || layout.table.quoted_by().is_none();
            let agrees = |(preset, _): &(Syntax, _)| {
                preset.layout().is_some_and(|preset| preset.addresses == layout.addresses)
            };
            let yields = is_caption
                && (fitting.iter().any(agrees) || 2 * named.fitting(self.judged()).len() < fit);
            if is_json
                || !yields
                    && (self.is_table(layout) || 2 * named.fitting(self.judged()).len() >= fit)
            {
                return Ok(named);
            }
        }
        let mut first_doubt = None;
        for (syntax, lines) in fitting {
            match self.check_preset(&syntax, &lines) {
                Ok(()) => return Ok(syntax),
                Err(doubt) => _ = first_doubt.get_or_insert(doubt),
            }
        }
        Err(first_doubt.unwrap_or_else(|| {
            let why = "this is no trace format that lrugen knows, or the trace is empty. --fields \
                       says which field is the address, which must be digits alone, or after 0x or 0b";
            self.refusal(None, why)
        }))
    }

    fn is_log(&self, log: &Syntax) -> bool {
        let mut room = Room::default();
        let reads = |line: &&Line<'_>| log.read(**line, Radix::Hex, &mut room).is_ok();
        let read = self.judged().iter().filter(reads).count();
        // Every line is a possible remark of DynamoRIO's, and many a one of gem5's.
        let is_unmistakable = log.format() == Format::Spike
            && self.judged().iter().any(|line| line.text.windows(4).any(|it| it == b" (0x"));
        read > 0 && (is_unmistakable || !log.fitting(self.judged()).is_empty())
    }

    /// Whether the first row has the shape that the header promises.
    fn is_table(&self, Layout { table, .. }: &Layout) -> bool {
        let first_row = self.lines.iter().find(|line| line.number > table.header_line);
        let fields =
            first_row.zip(table.delimiter).map(|(row, mark)| mark.fields(row.text).count());
        table.names.len() > 1 && fields == Some(table.names.len())
    }

    /// The credible presets that fit the most lines, with those lines.
    fn best_presets(&self) -> Vec<(Syntax, Vec<Line<'a>>)> {
        let weight = |(syntax, lines): &(Syntax, Vec<Line<'_>>)| match syntax.format() {
            // It ignores sizes, so it would hide a cut-off line of a format that has them.
            Format::OpAddress => lines.len().div_ceil(2),
            _ => lines.len(),
        };
        let is_credible = |(syntax, lines): &(Syntax, Vec<Line<'_>>)| {
            let layout = syntax.layout().expect("a preset has a layout");
            let is_credible = layout.preset.expect("it is a preset").is_credible;
            !lines.is_empty() && is_credible(&Survey::new(&layout.table, lines))
        };
        let fitted = self.presets().map(|syntax| (syntax.fitting(self.judged()), syntax));
        let mut all: Vec<_> =
            fitted.map(|(lines, syntax)| (syntax, lines)).filter(is_credible).collect();
        let best = all.iter().map(weight).max();
        all.retain(|candidate| Some(weight(candidate)) == best);
        all
    }

    /// Other fields, if they would read much more of the sample. Otherwise a bad line is just that.
    fn advice(&self, syntax: &Syntax, fitting: &[Line<'_>]) -> (Option<Advice>, bool) {
        let skip = Some(Advice::flags(SKIP_BAD_LINES));
        let header = syntax.layout().map_or(0, |layout| layout.table.header_line);
        let start = fitting.first().map_or(0, |first| first.number);
        let is_row = |line: &&Line<'_>| {
            line.number > header && (line.number >= start || !syntax.is_title(**line))
        };
        let (rows, fit) = (self.lines.iter().filter(is_row).count(), fitting.len());
        let is_poor = 2 * fit < rows;
        if syntax.layout().is_none() && fit > 0
            || !is_poor && (rows - fit < 3 || 10 * fit >= 9 * rows)
        {
            return (skip, false);
        }
        let better = self.unaided_format().or_else(|| {
            let guess = guess(self.all, self.options)?;
            (guess.fit > fit).then(|| guess.advice())
        });
        match better {
            Some(advice) => (Some(advice), is_poor),
            None => (skip.filter(|_| fit > 0), false),
        }
    }

    /// The format that would have been taken, had `--format` not named another.
    fn unaided_format(&self) -> Option<Advice> {
        let given = self.options.format.filter(|_| self.options.flags.fields.is_none())?;
        let found = self.detected(names::table(self.all, &self.options.flags, None)).ok()?.format();
        (found != given).then(|| Advice::flags(format!("--format {found}")))
    }
}
