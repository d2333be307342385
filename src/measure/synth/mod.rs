//! Area and clock period, from Yosys, OpenSTA and nextpnr.
//!
//! A [`Sweep`] takes each [`Design`] through a [`Flow`] to a [`Measurement`]. For generic gates:
//! `Sweep::default().price(&Flow::default(), &units)?`.

mod asic;
pub(crate) mod benchmark;
mod design;
mod energy;
mod flow;
mod fpga;
mod job;
mod liberty;
mod measurement;
mod names;
mod placement;
pub(crate) mod report;
mod route;
mod row;
mod sta;
pub(crate) mod study;
mod sweep;

pub(crate) use design::Design;
pub(crate) use energy::Traffic;
pub(crate) use flow::{Flow, Target};
pub(crate) use fpga::Family;
pub(crate) use liberty::{Exclusions, Library};
pub(crate) use measurement::{Measurement, picojoules};
pub(crate) use row::Row;
pub(crate) use sweep::{DEFAULT_TIMEOUT_SECONDS, Results, Sweep};
