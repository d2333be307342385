//! Replacement policies for objects of unequal size, replayed on a request log.
//!
//! It shares only `input` and `report` with the hardware side.

mod cache;
mod index;
mod parameters;
mod policy;
mod read;
mod results;
mod trace;
mod url;

pub(crate) use parameters::{Parameters, seconds};
pub(crate) use policy::Policy;
pub(crate) use read::{ReadOptions, read};
pub(crate) use results::{Row, page, summary, table};
pub(crate) use trace::Trace;
