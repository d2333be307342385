//! The one reader of users' Verilog, for `verify`, `prove` and `benchmark`.
//!
//! `sources` joins the files into one text, and `outline` chooses the module in it. A tool
//! `elaborate`s that to learn its ports, which `wiring` matches to the unit's, in an `adapter`
//! where they differ. Each tool has its own `reading` of the text.

mod adapter;
mod advice;
mod args;
mod dialect;
mod elaborate;
mod found_ports;
mod macros;
mod module;
mod outline;
mod packages;
mod reading;
mod scan;
mod sources;
mod stand_in;
mod values;
mod wiring;

pub(crate) use args::RtlArgs;
pub(crate) use dialect::{Dialect, Reader, UNROLL_LOOPS, icarus_command, verilator_command};
pub(crate) use module::UserModule;
pub(crate) use reading::Reading;
pub(crate) use stand_in::stand_in;
