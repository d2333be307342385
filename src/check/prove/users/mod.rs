//! Proofs of a module that we did not write.
//!
//! Each reading of its text is a netlist. The `shell` of rules is `spliced` onto one, and the
//! `prover` looks for a fault or an invariant. The netlist that Yosys makes must be in `agreement`,
//! and a simulator must confirm the `verdict`.

mod agreement;
mod following;
mod gates;
mod ghosts;
mod mining;
mod prover;
mod shell;
mod spliced;
mod verdict;

pub(crate) use verdict::prove_users;
