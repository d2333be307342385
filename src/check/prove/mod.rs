//! Proofs that a unit's Verilog keeps its rules after reset, for every input sequence.
//!
//! A `claim` says which rules apply to a `design`. Yosys makes both into one `model`, and an
//! `attempt` puts questions about it to the `solver`. `users` does so for a module that we did not write.

mod aiger;
mod assertions;
mod attempt;
mod claim;
mod counterexample;
mod design;
mod exhaustion;
mod flaws;
mod invariant;
mod model;
mod mutation;
mod outcome;
mod random_runs;
mod simulation;
mod solver;
mod specification;
#[cfg(test)]
mod tests;
mod users;

pub(crate) use assertions::assertions;
pub(crate) use attempt::{Effort, check_size, prove_generated};
pub(crate) use mutation::{Fate, mutate};
pub(crate) use outcome::{Finding, Outcome};
pub(crate) use users::prove_users;
