//! The options of a unit.

mod checks;
mod choices;
mod setting;
mod table;
mod value;

pub(crate) use checks::{MAX_WAYS, check_range};
pub use choices::{Language, PortStyle, RamStyle, Reset, Storage, Target};
pub(crate) use setting::Setting;
pub(crate) use table::{Options, each_option};
pub(crate) use value::{Flag, Value};
