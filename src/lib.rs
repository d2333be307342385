//! Generates cache-replacement hardware in Verilog, and models it bit for bit.

mod bits;
mod cli;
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
pub use scheme::Scheme;
pub use unit::{Direction, Port, Storage, Unit, UnitBuilder};
