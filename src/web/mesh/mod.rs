//! `mesh`: requests replayed through a network of caches, whose links queue.

mod demand_driven;
mod links;
mod replay;
mod results;
mod stores;
mod transfers;
mod workload;

pub(crate) use links::Speeds;
pub(crate) use replay::Mesh;
pub(crate) use results::{Comparison, Row};
pub(crate) use stores::Scheme;
pub(crate) use workload::{Traffic, Workload};
