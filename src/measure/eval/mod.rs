//! Replays a memory trace through set-associative caches, many in one pass.

mod cache;
mod caches;
mod costly;
mod dirty_lru;
mod lru;
mod modelled;
mod opt;
mod plan;
mod repeats;
mod replacer;
mod replay;
mod row;
mod rtl;
mod simulated;
mod studied;
mod study;
pub(crate) mod trace;

pub(crate) use cache::Config;
pub(crate) use costly::{AddressRange, CostlyLines, MissTimes};
pub(crate) use plan::{Capacity, Choice, Plan};
pub(crate) use replay::{Workload, replay};
pub(crate) use row::{Row, as_change, table};
pub(crate) use rtl::{RtlCount, RtlReplay};
pub(crate) use study::Study;

#[cfg(test)]
mod tests;
