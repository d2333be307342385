//! Joins misses on a trace with the cost of the hardware, and recommends a unit.

mod choose;
mod cost;
mod lookup;
mod report;
mod row;

pub(crate) use choose::{Aim, Limits, choose};
pub(crate) use cost::Prices;
pub(crate) use lookup::Datapath;
pub(crate) use report::Report;
pub(crate) use row::Row;
