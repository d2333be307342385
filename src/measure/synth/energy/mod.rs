//! Energy for a cycle: the clocks are gated, and the mapped netlist is simulated on traffic.

mod bench;
mod cache;
mod circuit;
pub(super) mod gating;
mod memory;
mod netlist;
mod simulator;
mod traffic;

pub(super) use bench::{check, measure};
pub(crate) use traffic::Traffic;
