//! Opens the user's trace or log, however it was packed and saved, as lines or as records.

mod delimiter;
pub(crate) mod fields;
mod header;
mod line;
mod lines;
mod origin;
mod quote;
mod records;
mod source;
mod text;
mod unpack;

pub(crate) use delimiter::Delimiter;
pub(crate) use header::{Header, is_same_name};
pub(crate) use line::{Line, starts_with_error_value};
pub(crate) use lines::{LineReader, Lines};
pub(crate) use origin::Origin;
pub(crate) use quote::quote;
pub(crate) use source::Input;
pub(crate) use text::{read_names, read_text, read_verilog};

#[cfg(test)]
mod tests;
