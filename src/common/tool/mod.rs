//! The one place that starts outside tools: look-up, version, work folder, time limit, clean-up.

mod catalogue;
mod ghdl;
mod interrupt;
mod run;
mod version;
mod work_folder;

pub(crate) use catalogue::*;
pub(crate) use ghdl::vhdl_to_verilog;
pub(crate) use interrupt::clean_up_on_interrupt;
pub(crate) use run::{Finished, Limits, Run};
pub(crate) use version::{is_older, version_number};
pub(crate) use work_folder::WorkFolder;
