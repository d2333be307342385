//! What was found in a trace, so that nothing is guessed or skipped in silence.

use super::format::Format;
use super::radix::RadixChoice;
use crate::common::input::fields::Advice;
use crate::common::input::{Line, Origin, quote};

#[derive(Debug, Clone)]
pub(crate) struct Summary {
    pub origin: Origin,
    pub format: Format,
    pub accesses: u64,
    pub(super) dropped_fetches: u64,
    /// Of the things that were wanted.
    pub(super) lacks_writes: bool,
    pub(super) lacks_pcs: bool,
    pub(super) radix: Option<RadixChoice>,
    pub(super) columns: Option<String>,
    /// Blank lines, comments and Valgrind's messages.
    pub(super) remarks: u64,
    pub(super) titles: u64,
    first_title: Option<String>,
    pub(super) good_lines: u64,
    bad_lines: u64,
    first_bad_line: Option<String>,
    /// A sentence on how it was read.
    pub(super) first_record: Option<String>,
    /// The cache lines that a long trace touches, if they are suspiciously few.
    pub(super) few_lines: Option<usize>,
    pub(super) warning: Option<String>,
}

impl Summary {
    pub(super) fn new(origin: Origin, format: Format) -> Self {
        Self {
            origin,
            format,
            accesses: 0,
            dropped_fetches: 0,
            lacks_writes: false,
            lacks_pcs: false,
            radix: None,
            columns: None,
            remarks: 0,
            titles: 0,
            first_title: None,
            good_lines: 0,
            bad_lines: 0,
            first_bad_line: None,
            first_record: None,
            few_lines: None,
            warning: None,
        }
    }

    pub(super) fn skip_title(&mut self, line: Line<'_>) {
        self.titles += 1;
        self.first_title.get_or_insert_with(|| cite(line));
    }

    pub(super) fn skip_bad(&mut self, line: Line<'_>) {
        self.bad_lines += 1;
        self.first_bad_line.get_or_insert_with(|| cite(line));
    }

    /// Whether at most one line in ten was bad, or a lone one among a few.
    pub(super) fn has_few_bad_lines(&self) -> bool {
        self.bad_lines == 0
            || Advice::reads_nearly_all(self.good_lines as usize, self.bad_lines as usize)
    }

    pub fn lines_skipped(&self) -> u64 {
        self.remarks + self.titles + self.bad_lines
    }

    /// A few sentences for the user, one to a line.
    pub fn notes(&self) -> Vec<String> {
        let mut traits: Vec<String> = self.origin.wrappings().into_iter().map(Into::into).collect();
        traits.extend(self.radix.map(|radix| format!("{} addresses", radix.taken)));
        traits.extend(self.columns.clone());
        let traits =
            if traits.is_empty() { String::new() } else { format!(" ({})", traits.join(", ")) };
        let mut notes = vec![format!(
            "{}: {} format{traits}, {}, {} skipped.",
            self.origin.name,
            self.format,
            count(self.accesses, "access", "accesses"),
            count(self.lines_skipped(), "line", "lines")
        )];
        notes.extend(self.first_record.clone());
        if let Some(first) = &self.first_bad_line {
            notes.push(format!(
                "Skipped {}, from {first}.",
                count(self.bad_lines, "bad line", "bad lines")
            ));
        }
        if let Some(first) = &self.first_title {
            let titles = count(self.titles, "line", "lines");
            notes.push(format!("Skipped {titles} as a title or header, from {first}."));
        }
        if self.dropped_fetches > 0 {
            let fetches = count(self.dropped_fetches, "instruction fetch", "instruction fetches");
            notes.push(format!("Dropped {fetches}; --unified keeps them."));
        }
        if let Some(RadixChoice { taken, other: Some(other), .. }) = self.radix {
            notes.push(format!(
                "The addresses could be {other} too. They were taken as {taken}; --radix {other} changes that."
            ));
        }
        if self.lacks_writes {
            notes.push("No access is marked as a write, so no line is ever written back.".into());
        }
        if self.lacks_pcs {
            notes.push(
                "The trace has no PCs and no fetches, so ship gets the signature 0 for every \
                 access. If a field has them, name it as in --fields pc=1."
                    .into(),
            );
        }
        if !self.has_few_bad_lines() {
            let (good, all) = (self.good_lines, self.good_lines + self.bad_lines);
            notes.push(format!("Warning: these counts are of only {good} lines in {all}."));
        }
        notes.extend(self.warning.clone());
        notes.extend(self.few_lines.map(|lines| {
            format!(
                "Warning: all {} accesses fall in {}. If the wrong field was taken for the \
                 address, name the right one with --fields.",
                self.accesses,
                count(lines as u64, "cache line", "cache lines")
            )
        }));
        notes
    }
}

fn count(number: u64, one: &str, many: &str) -> String {
    format!("{number} {}", if number == 1 { one } else { many })
}

fn cite(line: Line<'_>) -> String {
    format!("line {}: `{}`", line.number, quote(line.text))
}
