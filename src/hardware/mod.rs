//! The hardware. Each module builds only on those named before it: the `options` and a `scheme`
//! make a `unit`, which has `ports` and a `model`; `generate` writes it through `hdl`, and the
//! `builder` checks one.

pub(crate) mod builder;
pub(crate) mod generate;
pub(crate) mod hdl;
pub(crate) mod identifier;
mod licence;
pub(crate) mod model;
pub(crate) mod options;
pub(crate) mod ports;
pub(crate) mod reference;
mod renaming;
#[cfg(feature = "rust-hdl")]
pub(crate) mod rust_hdl;
pub(crate) mod scheme;
pub(crate) mod unit;
