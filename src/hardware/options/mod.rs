//! The options of a unit.

mod choices;
mod setting;
mod table;
mod value;

pub use choices::Storage;
pub(crate) use setting::Setting;
pub(crate) use table::{Options, each_option};
pub(crate) use value::{Flag, Value};
