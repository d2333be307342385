//! The flags that would cure a refusal, filled in and ready to add to the command.

use std::fmt::Display;

use super::spec::Spec;
use crate::common::error::Error;
use crate::common::input::delimiter::Delimiter;
use crate::common::input::line::Line;
use crate::common::input::origin::Origin;

pub(crate) const SKIP_BAD_LINES: &str = "--skip-bad-lines";

#[derive(Debug, Clone)]
pub(crate) struct Advice {
    pub flags: String,
    /// What they make of the first record, so that the user can judge them.
    pub reading: Option<String>,
}

impl Advice {
    pub fn flags(flags: impl Into<String>) -> Self {
        Self { flags: flags.into(), reading: None }
    }

    /// `delimiter` is one that would not be told from the content.
    pub fn fields(spec: &Spec, delimiter: Option<Delimiter>) -> Self {
        let spec = spec.to_string();
        let is_plain = spec.chars().all(|c| c.is_ascii_alphanumeric() || "=,+:._-@/".contains(c));
        let word = if is_plain { spec } else { format!("'{}'", spec.replace('\'', r"'\''")) };
        let delimiter = delimiter.map_or(String::new(), |mark| format!(" --delimiter {mark}"));
        Self::flags(format!("--fields {word}{delimiter}"))
    }

    /// Whether advice that reads `good` lines and fails on `bad` ones is worth giving.
    pub fn reads_nearly_all(good: usize, bad: usize) -> bool {
        good > 0 && bad <= (good / 9).max(1)
    }

    pub fn reading(self, line: Line<'_>, record: impl Display) -> Self {
        Self { reading: Some(format!("line {} as {record}", line.number)), ..self }
    }

    /// `why`, and then the flags on a line of their own.
    pub fn after(&self, why: impl Display) -> String {
        let reading = self.reading.as_ref().map(|it| format!(". The best guess reads {it}"));
        format!("{why}{}.\nTry: {}", reading.unwrap_or_default(), self.flags)
    }

    /// The refusal of `line`, with the advice if there is any.
    pub fn refusal(advice: Option<&Self>, origin: &Origin, line: Line<'_>, why: &str) -> Error {
        origin.bad_line(line, advice.map_or(why.to_owned(), |advice| advice.after(why)))
    }
}
