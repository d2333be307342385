//! The one way into any delimited file or JSON lines: say which field has which role.
//!
//! A [`Spec`] comes from `--fields`, from a known format, from a header's names, or from a guess
//! that is offered as advice. A [`Table`] splits the lines, and finds the columns that a spec names.

mod advice;
mod flags;
mod json;
mod number;
mod sniff;
mod spec;
mod survey;
mod table;

pub(crate) use advice::{Advice, SKIP_BAD_LINES};
pub(crate) use flags::{Comments, FieldFlags};
pub(crate) use number::{Radix, could_be_grouped, has_hex_prefix};
pub(crate) use sniff::{Vocabulary, sniff};
pub(crate) use spec::{Source, Spec, Unit};
pub(crate) use survey::{Column, Survey};
pub(crate) use table::{Cells, Scratch, Table};
