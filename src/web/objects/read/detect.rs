//! Tells from a text log's first lines how to read it, and refuses where that is in doubt.

use super::catalogue::whole_number;
use super::clf;
use super::entry::{is_host_name, is_path, is_request, is_url};
use super::guess::{Guess, guess, holds_sizes, holds_statuses};
use super::layout::Layout;
use super::names;
use super::options::{Format, ReadOptions};
use super::presets::{PRESETS, Preset};
use super::syntax::{Ids, Syntax};
use super::vocabulary::WEAK_ID;
use crate::common::error::{Error, Result};
use crate::common::input::fields::{Advice, Spec, Survey, Table};
use crate::common::input::{Delimiter, Line, Origin, quote};

/// The lines that decide the format.
pub(super) const LINES_JUDGED: usize = 2048;

pub(super) struct Reading {
    pub syntax: Syntax,
    /// Other fields to try when a line cannot be read.
    pub advice: Option<Advice>,
    /// Whether so few lines fit that skipping the others would be no answer.
    pub is_poor: bool,
}

pub(super) struct Detector<'a> {
    origin: &'a Origin,
    options: &'a ReadOptions,
    sample: &'a [Line<'a>],
    /// The sample without its blank lines and comments.
    lines: Vec<Line<'a>>,
}

impl<'a> Detector<'a> {
    pub fn new(origin: &'a Origin, sample: &'a [Line<'a>], options: &'a ReadOptions) -> Self {
        let lines = sample.iter().copied().filter(|&line| !options.flags.skips(line));
        let lines: Vec<Line<'a>> = lines.take(LINES_JUDGED).collect();
        let end = lines.get(LINES_JUDGED - 1).map_or(u64::MAX, |last| last.number);
        Self {
            origin,
            options,
            sample: &sample[..sample.partition_point(|it| it.number <= end)],
            lines,
        }
    }

    /// `asked` is what the flags say of the fields.
    pub fn reading(&self, table: Table, is_w3c: bool, asked: Option<&Spec>) -> Result<Reading> {
        let ReadOptions { format, flags, id_column, .. } = self.options;
        let wants_table = flags.fields.is_some()
            || flags.delimiter.is_some() && format.is_none()
            || id_column.is_some() && format.is_none()
            || matches!(format, Some(Format::Csv | Format::Json | Format::W3c));
        let syntax = match format {
            _ if wants_table => self.named(table, is_w3c, asked)?,
            Some(Format::Clf) => Syntax::Clf { host: None },
            Some(Format::Ids) => Syntax::Ids(Ids::Anything),
            Some(format) => self.of_preset(
                PRESETS.iter().find(|it| it.format == *format).expect("the others are presets"),
            ),
            None => self.detected(table, is_w3c, asked)?,
        };
        let (good, bad) = syntax.score(&self.lines);
        let better =
            (!Advice::reads_nearly_all(good, bad)).then(|| guess(self.sample, self.options));
        let advice = better.flatten().filter(|guess| guess.fit > good).and_then(Guess::advice);
        // Fields that were named may be meant to pick out a few lines.
        let is_poor = bad > good && (good == 0 || advice.is_some() && flags.fields.is_none());
        Ok(Reading { syntax, advice, is_poor })
    }

    /// An error that cites the first line, with the best guess at a cure.
    fn refusal(&self, why: &str) -> Error {
        let guess = guess(self.sample, self.options);
        let why =
            &guess.as_ref().and_then(Guess::doubt).map_or(why.into(), |it| format!("{why}. {it}"));
        let advice = guess.and_then(Guess::advice);
        let name = &self.origin.name;
        match (self.lines.first(), advice) {
            (Some(&line), advice) => Advice::refusal(advice.as_ref(), self.origin, line, why),
            (None, Some(advice)) => Error::Input(
                advice.after(format!("{name} has only lines that start as comments do")),
            ),
            (None, None) => Error::Input(format!("{name}: {why}")),
        }
    }

    fn of_preset(&self, preset: &'static Preset) -> Syntax {
        let delimiter = preset.delimiter.unwrap_or_else(|| Delimiter::among(&self.lines));
        Syntax::Fields(Layout::of_preset(preset, delimiter).into())
    }

    fn named(&self, table: Table, is_w3c: bool, asked: Option<&Spec>) -> Result<Syntax> {
        let spec = names::complete(asked.cloned().unwrap_or_default(), &table, is_w3c, &self.lines);
        let layout = Layout::new(table, &spec).map_err(|why| self.refusal(&why))?;
        if asked.is_none() && !is_w3c {
            self.check_names(&layout)?;
        }
        Ok(Syntax::Fields(layout.into()))
    }

    /// Refuses if a column of an unknown name is likelier to be the id, the size or the status.
    fn check_names(&self, layout: &Layout) -> Result<()> {
        let Layout { table, id, size, .. } = layout;
        let survey = Survey::new(table, &self.lines);
        let is_weak = id.first().is_some_and(|&at| {
            let last = table.names[at].rsplit('.').next().unwrap_or_default();
            let is_unique = survey.column(at).distinct(usize::MAX) == survey.rows;
            WEAK_ID.iter().any(|weak| weak.eq_ignore_ascii_case(last))
                && (is_unique || table.is_json())
                && !survey.column(at).mostly(is_url)
        });
        let is_referrer = |at: usize| table.names[at].to_lowercase().contains("ref");
        let columns = || (0..table.names.len()).filter(|at| !id.contains(at));
        let urls = columns().find(|&at| {
            is_weak
                && !is_referrer(at)
                && survey.column(at).mostly(|it| is_url(it) || is_request(it))
        });
        let sizes = columns()
            .find(|&at| size.is_empty() && holds_sizes(&table.names[at], survey.column(at)));
        let is_web_log =
            layout.is_server_log() || id.iter().any(|&at| survey.column(at).mostly(is_url));
        let statuses = columns().find(|at| {
            let column = survey.column(*at);
            !size.contains(at) && holds_statuses(column) && column.distinct(2) > 1
        });
        if let Some(at) = statuses.filter(|_| is_web_log && !layout.has_status()) {
            let label = table.label(&[at]);
            return Err(self.refusal(&format!(
                "{label} may be the status, by which errors are left out. If it is not, give \
                 --fields status=none"
            )));
        }
        match (urls, sizes) {
            (Some(at), _) => Err(self.refusal(&format!("the id could be {} or {}", table.label(id), table.label(&[at])))),
            (_, Some(at)) => Err(self.refusal(&format!(
                "no column has a usual name for the size, but it could be {}. To make every size 1, \
                 give --fields size=none",
                table.label(&[at])
            ))),
            _ => Ok(()),
        }
    }

    fn detected(&self, table: Table, is_w3c: bool, asked: Option<&Spec>) -> Result<Syntax> {
        if is_w3c || table.is_json() {
            return self.named(table, is_w3c, asked);
        }
        let (last, with_signature) = PRESETS.split_last().expect("there are presets");
        if let Some(syntax) = with_signature.iter().find_map(|preset| self.credible(preset)) {
            return Ok(syntax);
        }
        let spec = names::complete(asked.cloned().unwrap_or_default(), &table, false, &self.lines);
        let names_id = spec.mentions("id") || spec.mentions("request");
        let is_clf = |line: &&Line<'_>| {
            clf::entry(line.text).is_ok_and(|entry| !entry.uncacheable || entry.size.is_some())
        };
        let clf_lines: Vec<Line<'_>> = self.lines.iter().filter(is_clf).copied().collect();
        let is_table = names_id && table.quoted_by().is_some() && table.names.len() > 2;
        if !clf_lines.is_empty() && !is_table {
            return self.clf(&clf_lines);
        }
        if names_id {
            return self.named(table, false, asked);
        }
        if let Some(syntax) = self.credible(last).filter(|_| table.names.is_empty()) {
            return Ok(syntax);
        }
        self.ids()
    }

    fn credible(&self, preset: &'static Preset) -> Option<Syntax> {
        let syntax = self.of_preset(preset);
        let fitting = syntax.fitting(&self.lines);
        let rows = self.lines.iter().filter(|&&line| !syntax.is_title(line)).count();
        let is_credible = || {
            (preset.is_credible)(&Survey::new(
                &syntax.layout().expect("it has fields").table,
                &fitting,
            ))
        };
        (!fitting.is_empty() && 2 * fitting.len() >= rows && is_credible()).then_some(syntax)
    }

    /// Servers add fields of their own. Refuses if one may be the size, or tell sites apart.
    fn clf(&self, lines: &[Line<'_>]) -> Result<Syntax> {
        let survey = Survey::new(&Table::without_header(Delimiter::BLANKS), lines);
        let Some(request) = survey.find(|column| column.share(is_request) > 0.5) else {
            return Ok(Syntax::Clf { host: None });
        };
        let [size, next] = [2, 3].map(|offset| survey.column(request + offset));
        if size.share(|cell| whole_number(cell).is_some()) < 0.05 && next.is_whole_numbers() {
            return Err(self.refusal(
                "it looks like Common Log Format, but the size does not follow the status",
            ));
        }
        let lacks_host = |line: &Line<'_>| {
            clf::entry(line.text).is_ok_and(|it| it.host.is_empty() && is_path(it.id))
        };
        let is_host = |&at: &usize| survey.column(at).share(is_host_name) > 0.5;
        // The first field after the size is the referrer, unless it is the last.
        let first = request + if survey.width() > request + 4 { 4 } else { 3 };
        let host = (first..survey.width()).find(is_host).filter(|_| lines.iter().any(lacks_host));
        match host.map(|at| survey.column(at)).filter(|hosts| hosts.distinct(2) > 1) {
            None => Ok(Syntax::Clf { host }),
            Some(hosts) => Err(self.refusal(&format!(
                "`{}` may be a virtual host, which would tell two sites' pages apart. If it is \
                 not, give --format clf",
                quote(hosts.given().next().unwrap_or_default())
            ))),
        }
    }

    fn ids(&self) -> Result<Syntax> {
        let count = |test: fn(&[u8]) -> bool| {
            self.lines.iter().filter(|it| test(it.text.trim_ascii())).count()
        };
        let words = count(|text| {
            !text.iter().any(|it| b" \t,;|".contains(it) || it.is_ascii_control())
                && !matches!(text, [b'{' | b'[', ..])
        });
        if self.lines.is_empty() && guess(self.sample, self.options).is_none() {
            return Ok(Syntax::Ids(Ids::Words));
        }
        if let Some(&first) =
            self.lines.first().filter(|it| matches!(it.text.trim_ascii(), b"{" | b"[" | b"[{"))
        {
            let why = "this is JSON spread over many lines. `jq -c '.[]? // .'` puts one request on each line";
            return Err(self.origin.bad_line(first, why));
        }
        if 2 * words <= self.lines.len() {
            return Err(self.refusal(
                "this is no log format that lrugen knows. Name its fields with --fields, or add a \
                 header line such as `id,size`",
            ));
        }
        let numbers = count(|text| whole_number(text).is_some());
        let others = count(|text| text.iter().any(u8::is_ascii_alphanumeric)) - numbers;
        let has_title = whole_number(self.lines[0].text.trim_ascii()).is_none();
        let is_numeric = numbers >= 4 && others == usize::from(has_title)
            || numbers >= 16 * others.max(1) && others <= 4;
        Ok(Syntax::Ids(if is_numeric { Ids::Numbers } else { Ids::Words }))
    }
}
