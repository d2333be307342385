//! Runs the flags that a refusal advises on the start of the trace, before the user sees them.

use std::io::Cursor;

use super::options::ReadOptions;
use super::summary::Summary;
use crate::common::error::{Error, Result};
use crate::common::input::Input;

const TRY: &str = "\nTry: ";
/// Stands before the flags of a second reading, which is plausible too.
pub(super) const OR: &str = "\nOr:  ";
const READING: &str = ". The best guess reads ";
/// Advice may meet a refusal with more advice, this many times.
const ROUNDS: usize = 2;

pub(super) struct Trial<'a> {
    pub head: &'a [u8],
    pub options: &'a ReadOptions,
    pub read: &'a dyn Fn(Input, &ReadOptions) -> Result<Summary>,
}

impl Trial<'_> {
    /// `refusal`, with only the advice that reads nearly every line.
    pub fn vet(&self, refusal: Error) -> Error {
        let text = refusal.to_string();
        let Some((why, offers)) = text.rsplit_once(TRY) else { return refusal };
        let mut offers = offers.split(OR).map(|flags| self.working(flags, ROUNDS));
        Error::Input(match offers.next().flatten() {
            Some(first) => {
                let working: Vec<String> = [first].into_iter().chain(offers.flatten()).collect();
                format!("{why}{TRY}{}", working.join(OR))
            }
            None => format!(
                "{}. No flags were found that read nearly every line",
                why.rsplit_once(READING).map_or(why, |(why, _)| why).trim_end_matches('.')
            ),
        })
    }

    /// `flags` and any that must follow them, if they read the sample.
    fn working(&self, flags: &str, rounds: usize) -> Option<String> {
        let mut options = self.options.advised(flags)?;
        options.flags.skip_bad_lines = true;
        let sample = Input::from_reader("the sample", Cursor::new(self.head.to_vec())).ok()?;
        match (self.read)(sample, &options) {
            Ok(summary) => summary.has_few_bad_lines().then(|| flags.to_owned()),
            Err(refusal) => {
                let text = refusal.to_string();
                let more = text.rsplit_once(TRY)?.1.lines().next()?;
                // A flag that is given again would replace the advice, not add to it.
                let is_new = !flags.contains(more.split(' ').next()?);
                self.working(&format!("{flags} {more}"), rounds.checked_sub(1).filter(|_| is_new)?)
            }
        }
    }
}
