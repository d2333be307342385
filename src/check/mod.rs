//! The checks of a unit's Verilog: simulation against the model, and proof.

pub(crate) mod prove;
pub(crate) mod rtl;
pub(crate) mod verify;
