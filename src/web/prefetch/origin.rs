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
        let Some(changes) = self.changes else { return self.sizes[object as usize] };
        changes.0.get(&object).map_or(0, |times| times.partition_point(|&time| time <= now) as u64)
    }
}
