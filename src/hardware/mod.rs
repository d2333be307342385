//! The hardware. Each module builds only on those named before it: the `options` and a `scheme`
//! make a `unit`, which has `ports`, `verilog` and a `model`; the `builder` checks one.

pub(crate) mod builder;
pub(crate) mod model;
pub(crate) mod module_name;
pub(crate) mod options;
pub(crate) mod ports;
pub(crate) mod reference;
#[cfg(feature = "rust-hdl")]
pub(crate) mod rust_hdl;
pub(crate) mod scheme;
pub(crate) mod unit;
pub(crate) mod verilog;
