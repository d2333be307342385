//! Simulates Verilog against the model, cycle by cycle.
//!
//! `traffic` and the model make `vectors`. A `bench` plays them through a `probe` around each
//! unit, and `compare` checks what comes back.

mod any_start;
mod bench;
mod compare;
mod cross_check;
mod ghdl;
mod icarus;
mod layout;
mod outcome;
mod patterns;
mod plan;
mod probe;
mod regression;
mod replay;
mod runtime;
mod settings;
mod span;
mod standalone;
mod subject;
#[cfg(test)]
mod tests;
mod traffic;
mod vacancy;
mod vectors;
mod verilator;

pub(crate) use cross_check::{CrossCheck, SecondRun, cross_check, run_again};
pub(crate) use outcome::{Checked, Outcome};
pub(crate) use plan::{DEFAULT_WAYS, option_regression};
pub(crate) use regression::{check_all, play, waveform};
pub(crate) use replay::replay;
pub(crate) use settings::{DEFAULT_SEED, DEFAULT_TIMEOUT_SECONDS, Settings, Simulator};
pub(crate) use standalone::Testbench;
pub(crate) use subject::{Depth, Subject};
