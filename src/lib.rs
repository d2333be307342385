//! Generates cache-replacement hardware in Verilog, SystemVerilog or VHDL, and models it bit for bit.
//!
#![doc = include_str!("../docs/library.md")]
// Without the command line, what only the commands call on has no caller.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

#[cfg(feature = "cli")]
mod check;
#[cfg(feature = "cli")]
mod cli;
mod common;
mod hardware;
#[cfg(feature = "cli")]
mod measure;
#[cfg(feature = "cli")]
mod web;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::{bindings, run_command, run_command_line};
pub use common::bits::Bits;
pub use common::error::{Error, Result};
pub use hardware::builder::UnitBuilder;
pub use hardware::model::{Access, Inputs, Model, Outputs};
pub use hardware::options::{Language, PortStyle, RamStyle, Reset, Storage, Target};
pub use hardware::ports::{Direction, Port};
pub use hardware::reference::ReferenceLru;
#[cfg(feature = "rust-hdl")]
pub use hardware::rust_hdl::LruBlock;
pub use hardware::scheme::Scheme;
pub use hardware::scheme::rrip_rules::Hint;
pub use hardware::unit::Unit;
