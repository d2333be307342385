//! Generates cache-replacement hardware in Verilog, and models it bit for bit.

mod bits;
mod cli;
mod error;
mod eval;
mod explore;
mod input;
mod jobs;
mod objects;
mod output;
mod prove;
mod report;
mod synth;
mod tool;
mod verify;

pub use bits::Bits;
#[doc(hidden)]
pub use cli::run_command_line;
pub use error::{Error, Result};
