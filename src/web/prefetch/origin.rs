//! The objects as their servers have them, and when they change.

use crate::web::objects::{Object, Request};
use crate::web::support::updates::Changes;

/// It learns of an object only at its first request, so nothing that asks it can see ahead.
pub(super) struct Origin<'a> {
    /// As each object's latest request logged it.
    sizes: Vec<u64>,
    changes: Option<&'a Changes>,
}

impl<'a> Origin<'a> {
    pub fn new(changes: Option<&'a Changes>) -> Self {
        Self { sizes: Vec::new(), changes }
    }

    pub fn observe(&mut self, request: Request) {
        match self.sizes.get_mut(request.object as usize) {
            Some(size) => *size = request.size,
            None => self.sizes.push(request.size),
        }
    }

    pub fn size(&self, object: Object) -> Option<u64> {
        self.sizes.get(object as usize).copied()
    }

    /// Without a table of changes the size stands for the version, so that a transfer which was
    /// broken off spoils one hit and not all that follow.
    pub fn version(&self, object: Object, now: f64) -> u64 {
        self.changes.map_or_else(|| self.sizes[object as usize], |it| it.version(object, now))
    }
}
