//! What the replay asks of a cache.

use super::cache::Misses;
use super::costly::CostlyLines;

pub(super) trait Cache: Send {
    /// Accesses each of `lines`. Where `after_repeat` is set, the line that the same set used last
    /// is first accessed once more.
    fn run(&mut self, lines: &[u64], after_repeat: &[bool], costly: &CostlyLines);

    fn misses(&self) -> Misses;
}
