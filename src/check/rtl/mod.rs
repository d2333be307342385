//! The one reader of users' Verilog, for `verify`, `prove` and `benchmark`.
//!
//! `sources` joins the files into one text, and `outline` chooses the module in it. A tool
//! `elaborate`s that to learn its ports, which `wiring` matches to the unit's, in an `adapter`
//! where they differ. Each of its `readings` can become a `netlist`.

mod adapter;
mod advice;
mod args;
mod dialect;
mod elaborate;
mod file_list;
mod found_ports;
mod guess;
mod module;
mod names;
pub(crate) mod netlist;
mod outline;
mod packages;
mod readings;
mod reports;
mod scan;
mod sources;
mod stand_in;
mod trial;
mod values;
mod vhdl;
mod wiring;

pub(crate) use args::RtlArgs;
pub(crate) use dialect::{Dialect, Reader, UNROLL_LOOPS, icarus_command, verilator_command};
pub(crate) use module::{UserModule, may_start_anywhere};
pub(crate) use stand_in::stand_in;
pub(crate) use trial::Cycle;
