//! What was found in a trace, so that nothing is guessed or skipped in silence.

use super::detect::RadixChoice;
use super::fields::Radix;
use super::format::Format;
use crate::common::input::{Line, Origin, quote};

#[derive(Debug, Clone)]
pub(crate) struct Summary {
    pub origin: Origin,
    pub format: Format,
    pub accesses: u64,
    pub(super) dropped_fetches: u64,
    pub(super) radix: Option<RadixChoice>,
    pub(super) columns: Option<String>,
    /// Blank lines, comments and Valgrind's messages.
    pub(super) remarks: u64,
    pub(super) titles: u64,
    first_title: Option<String>,
}

impl Summary {
    pub(super) fn new(origin: Origin, format: Format) -> Self {
        Self {
            origin,
            format,
            accesses: 0,
            dropped_fetches: 0,
            radix: None,
            columns: None,
            remarks: 0,
            titles: 0,
            first_title: None,
        }
    }

    pub(super) fn skip_title(&mut self, line: Line<'_>) {
        self.titles += 1;
        self.first_title
            .get_or_insert_with(|| format!("line {}: `{}`", line.number, quote(line.text)));
    }

    pub fn lines_skipped(&self) -> u64 {
        self.remarks + self.titles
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
        if let Some(first) = &self.first_title {
            let titles = count(self.titles, "line", "lines");
            notes.push(format!("Skipped {titles} as a title or header, from {first}."));
        }
        if self.dropped_fetches > 0 {
            let fetches = count(self.dropped_fetches, "instruction fetch", "instruction fetches");
            notes.push(format!("Dropped {fetches}; --unified keeps them."));
        }
        if let Some(RadixChoice { taken, guessed: true }) = self.radix {
            let other = if taken == Radix::Hex { Radix::Decimal } else { Radix::Hex };
            notes.push(format!(
                "The addresses could be decimal or hex. They were taken as {taken}; --radix {other} changes that."
            ));
        }
        notes
    }
}

fn count(number: u64, one: &str, many: &str) -> String {
    format!("{number} {}", if number == 1 { one } else { many })
}
