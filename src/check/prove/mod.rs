//! Proofs that a unit's Verilog keeps its rules after reset, for every input sequence.

mod aiger;
mod assertions;
mod claim;
mod counterexample;
mod invariant;
mod model;
mod mutation;
mod proof;
mod solver;

pub(crate) use assertions::assertions;
pub(crate) use mutation::{Fate, mutate};
pub(crate) use proof::{Effort, Outcome, Source, check_size, describe, prove};
