//! `prefetch`: the adaptive CacheBone, whose edge caches use a slow link's idle time.

mod bone;
mod edge;
mod follows;
mod link;
mod origin;
mod results;
mod settings;
mod totals;

pub(crate) use bone::Scenario;
pub(crate) use results::{Comparison, Row};
pub(crate) use settings::{Mode, Tuning};
#[cfg(test)]
mod tests;
