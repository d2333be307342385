//! A network of caches, and the division of a storage budget over it (Escorcia, Ghosal and
//! Sarkar 2001).

mod betweenness;
mod placement;
mod plan;
mod read;
mod roles;
mod topology;
mod weights;

pub(crate) use placement::{Placement, divide};
pub(crate) use plan::Plan;
pub(crate) use roles::{Network, Roles};
pub(crate) use topology::Node;
#[cfg(test)]
pub(crate) mod testing;
