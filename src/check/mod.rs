//! The checks of a unit's Verilog: simulation against the model, and proof.

pub(crate) mod prove;
pub(crate) mod rtl;
pub(crate) mod verify;
pub(crate) mod yosys_text;
