//! The published comparison of six LRU circuits, measured again.

mod claims;
mod row;
mod views;

pub(crate) use claims::claims;
pub(crate) use row::{rows, units};
pub(crate) use views::{charts, table};
