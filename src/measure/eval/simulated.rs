//! What the replay asks of a cache.

use super::cache::Misses;
use super::costly::CostlyLines;
use super::trace::Run;

pub(super) trait Cache: Send {
    /// Makes each access of `run`. Where `after_repeat` is set, the line that the same set used last
    /// is first accessed once more.
    fn run(&mut self, run: Run<'_>, after_repeat: &[bool], costly: &CostlyLines);

    fn misses(&self) -> Misses;
}
