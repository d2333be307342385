//! Replacement policies for objects of unequal size, replayed on a request log.
//!
//! It shares only `input` and `report` with the hardware side.

mod cache;
mod index;
mod parameters;
mod policy;
mod read;
mod results;
mod spool;
mod stream;
mod trace;
mod url;

pub(crate) use cache::{Answer, Cache, Store, replay};
pub(crate) use index::{Lru, reaches};
pub(crate) use parameters::{Parameters, seconds, share};
pub(crate) use policy::{Fir, Policy, Setup};
pub(crate) use read::{Clock, ReadOptions, read, read_timed};
pub(crate) use results::{Row, page, summary, table};
pub(crate) use trace::{Link, Name, Object, Request, Timeline, Trace};
pub(crate) use url::is_embedded;
