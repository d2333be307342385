//! The table that says when objects change at their server.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::log::Log;
use super::sheet::Sheet;
use super::times::{RisingTimes, Serials};
use crate::common::error::{Result, refuse};
use crate::web::objects::Object;

const UPDATES: Sheet<2> = Sheet {
    columns: [
        &["time", "timestamp", "date", "ts"],
        &["id", "object", "obj_id", "object_id", "url"],
    ],
    required: 2,
};

/// Calls `visit` with each row's time and id, in order of time.
pub(crate) fn read_updates(
    path: &Path,
    serials: Serials,
    mut visit: impl FnMut(f64, &str) -> Result<(), String>,
) -> Result<()> {
    let mut times = RisingTimes::new(serials);
    UPDATES.read(path, |line, [time, id]| visit(times.take(time, line)?, id))?;
    times.finish(path)
}

/// The rising times at which each object of a log changes.
pub(crate) struct Changes(pub FxHashMap<Object, Vec<f64>>);

impl Changes {
    pub fn read(path: &Path, log: &Log, serials: Serials, notes: &mut Vec<String>) -> Result<Self> {
        let (objects, (first, last)) = (log.objects_by_name(), log.span());
        let (mut changes, mut unknown, mut overlaps) = (Self(Default::default()), 0, false);
        read_updates(path, serials, |time, id| {
            overlaps |= (first..=last).contains(&time);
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
        notes.extend((!overlaps).then(|| {
            format!("Warning: no update lies within the log, which runs from {first} to {last}.")
        }));
        Ok(changes)
    }

    /// How often the object has changed by `now`.
    pub fn version(&self, object: Object, now: f64) -> u64 {
        self.0.get(&object).map_or(0, |times| times.partition_point(|&time| time <= now) as u64)
    }
}
