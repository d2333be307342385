//! The objects as their servers have them, and when they change.

use std::path::Path;

use rustc_hash::FxHashMap;

use crate::common::error::{Result, refuse};
use crate::web::objects::{Object, Request};
use crate::web::support::log::Log;
use crate::web::support::updates::read_updates;

/// The rising times at which each object changes.
pub(crate) struct Changes(pub(super) FxHashMap<Object, Vec<f64>>);

impl Changes {
    pub fn read(path: &Path, log: &Log, notes: &mut Vec<String>) -> Result<Self> {
        let (objects, mut changes, mut unknown) =
            (log.objects_by_name(), Self(Default::default()), 0);
        read_updates(path, |time, id| {
            match objects.get(id) {
                Some(&object) => changes.0.entry(object).or_default().push(time),
                None => unknown += 1,
            }
            Ok(())
        })?;
        if unknown > 0 && changes.0.is_empty() {
            refuse!("{}: no row names an object of the log. Write ids as it does", path.display());
        }
        notes.extend(
            (unknown > 0).then(|| format!("Updates to objects outside the log: {unknown}.")),
        );
        Ok(changes)
    }
}

/// It learns of an object only at its first request, so nothing that asks it can see ahead.
pub(super) struct Origin<'a> {
    /// Each object's latest size, and how often that has changed.
    seen: Vec<(u64, usize)>,
    changes: Option<&'a Changes>,
}

impl<'a> Origin<'a> {
    /// Without `changes`, an object changes at a request that logs a new size.
    pub fn new(changes: Option<&'a Changes>) -> Self {
        Self { seen: Vec::new(), changes }
    }

    pub fn observe(&mut self, request: Request) {
        match self.seen.get_mut(request.object as usize) {
            Some(seen) => *seen = (request.size, seen.1 + usize::from(seen.0 != request.size)),
            None => self.seen.push((request.size, 0)),
        }
    }

    pub fn size(&self, object: Object) -> Option<u64> {
        self.seen.get(object as usize).map(|&(size, _)| size)
    }

    pub fn version(&self, object: Object, now: f64) -> usize {
        match self.changes {
            Some(changes) => {
                changes.0.get(&object).map_or(0, |at| at.partition_point(|&it| it <= now))
            }
            None => self.seen[object as usize].1,
        }
    }
}
