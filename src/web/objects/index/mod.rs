//! The structures that let a policy find its victim without scanning the cache.

mod lru;
mod queue;
mod ranking;
mod subject_tree;
mod tournament;

pub(crate) use lru::{Lru, reaches};
pub(super) use queue::Queue;
pub(super) use ranking::Ranking;
pub(super) use subject_tree::{Branch, Node, ROOT, SubjectTree};
pub(super) use tournament::{Aging, Tournament};
