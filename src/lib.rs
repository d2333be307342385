//! Generates cache-replacement hardware in Verilog, and models it bit for bit.
//!
#![doc = include_str!("../docs/library.md")]

mod bits;
mod cli;
mod disk_cache;
mod error;
mod eval;
mod explore;
mod input;
mod jobs;
mod model;
mod objects;
mod output;
mod prove;
mod reference;
mod report;
#[cfg(feature = "rust-hdl")]
mod rust_hdl;
mod scheme;
mod synth;
mod tool;
mod unit;
mod verify;
mod verilog;

pub use bits::Bits;
#[doc(hidden)]
pub use cli::run_command_line;
pub use error::{Error, Result};
pub use model::{Access, Inputs, Model, Outputs};
pub use reference::ReferenceLru;
#[cfg(feature = "rust-hdl")]
pub use rust_hdl::LruBlock;
pub use scheme::Scheme;
pub use unit::{Direction, Port, Storage, Unit, UnitBuilder};
