//! The first lines of a text trace, by which it is judged.

use super::execution::LOGS;
use super::fault::is_remark;
use super::format::Format;
use super::guess::{Guess, guess};
use super::layout::Layout;
use super::options::ReadOptions;
use super::presets::PRESETS;
use super::syntax::Syntax;
use crate::common::error::Error;
use crate::common::input::fields::Advice;
use crate::common::input::{Line, Origin};

/// The lines that decide the format. The radix is told from all of the sample.
pub(super) const LINES_JUDGED: usize = 1024;

pub(super) struct Sample<'a> {
    pub origin: &'a Origin,
    pub options: &'a ReadOptions,
    pub all: &'a [Line<'a>],
    /// Without the remarks.
    pub lines: Vec<Line<'a>>,
}

impl<'a> Sample<'a> {
    pub fn new(origin: &'a Origin, sample: &'a [Line<'a>], options: &'a ReadOptions) -> Self {
        let lines = sample.iter().copied().filter(|&it| !is_remark(it, &options.flags)).collect();
        Self { origin, options, all: sample, lines }
    }

    pub fn judged(&self) -> &[Line<'a>] {
        &self.lines[..self.lines.len().min(LINES_JUDGED)]
    }

    /// An error that cites `line` or else the first, with the best guess at a cure.
    pub fn refusal(&self, line: Option<Line<'_>>, why: &str) -> Error {
        let advice = guess(self.all, self.options).map(Guess::advice);
        let name = &self.origin.name;
        match (line.or(self.lines.first().copied()), advice) {
            (Some(line), advice) => Advice::refusal(advice.as_ref(), self.origin, line, why),
            (None, Some(advice)) => Error::Input(
                advice.after(format!("{name} has only lines that start as comments do")),
            ),
            (None, None) => Error::Input(format!(
                "{name} is an empty trace: only blank lines and comments. Check the command that \
                 wrote it (lackey needs --trace-mem=yes), or give --format if records begin after \
                 128 KiB"
            )),
        }
    }

    pub fn of_format(&self, format: Format) -> Syntax {
        let candidates = self.logs().chain(self.presets()).filter(|it| it.format() == format);
        let best = candidates.max_by_key(|syntax| syntax.fitting(self.judged()).len());
        best.expect("every other format is a preset or a log")
    }

    pub fn logs(&self) -> impl Iterator<Item = Syntax> {
        LOGS.into_iter().map(|(format, read)| Syntax::Log(format, read, self.options.wanted))
    }

    pub fn presets(&self) -> impl Iterator<Item = Syntax> {
        PRESETS.iter().map(|it| Syntax::Fields(Layout::of_preset(it, self.options.wanted).into()))
    }
}
