//! Replays a memory trace through set-associative caches, many in one pass.

mod cache;
mod costly;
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
pub(crate) mod trace;

pub(crate) use cache::Config;
pub(crate) use costly::{AddressRange, CostlyLines, MissTimes};
pub(crate) use plan::{Capacity, Choice, Plan};
pub(crate) use replay::{Workload, replay};
pub(crate) use row::{Row, table};
pub(crate) use rtl::{RtlCount, RtlReplay};

#[cfg(test)]
mod tests;
