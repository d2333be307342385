//! The hardware: a unit's description, its schemes, its Verilog and its model.

pub(crate) mod model;
pub(crate) mod reference;
#[cfg(feature = "rust-hdl")]
pub(crate) mod rust_hdl;
pub(crate) mod scheme;
pub(crate) mod unit;
pub(crate) mod verilog;
