//! A cell library as it ships, in one file or several, made into one that every tool can read.

mod behaviour;
mod cell;
mod clock_gate;
mod exclusion;
mod function;
mod library;
mod merge;
mod power;
mod syntax;
mod table;

pub(super) use behaviour::{Behaviour, Pin};
pub(super) use clock_gate::ClockGate;
pub(crate) use exclusion::Exclusions;
pub(super) use function::Function;
pub(crate) use library::Library;
pub(super) use power::{FLOPS_FOR_A_BUFFER, PowerModel};
