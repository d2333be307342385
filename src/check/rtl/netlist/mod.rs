//! The hardware of a user's module, made from Verilator's typed tree.
//!
//! Only a subset has a meaning here: what `statement`, `expression` and `timing` list. A value on
//! which tools may differ is X, and so is all that depends on it. So wherever the netlist has a
//! 0 or a 1, every simulator has that too. The netlist from `synthesis` is a second opinion.

mod cells;
mod circuit;
mod doubt;
mod expression;
mod front_end;
#[cfg(test)]
mod fuzz;
mod graph;
mod hierarchy;
mod link;
mod outcome;
mod player;
mod provisos;
mod run;
mod select;
mod statement;
mod synthesis;
mod timing;
mod tree;
mod words;

pub(crate) use cells::Cells;
pub(crate) use circuit::{Bus, Leaf, Netlist, Register, TICK, WATCHED};
pub(crate) use doubt::{Cause, Doubt, Outside};
pub(crate) use front_end::{Expanded, Parsed};
pub(crate) use graph::{Bit, Graph, Logic, MAX_NODES, Node, Values};
pub(crate) use player::{Lanes, Player, known};
pub(crate) use synthesis::Synthesised;
pub(crate) use words::{Word, word};
