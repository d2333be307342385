//! The table that says when objects change at their server.

use std::path::Path;

use super::sheet::Sheet;
use super::times::RisingTimes;
use crate::common::error::Result;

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
    mut visit: impl FnMut(f64, &str) -> Result<(), String>,
) -> Result<()> {
    let mut times = RisingTimes::default();
    UPDATES.read(path, |line, [time, id]| visit(times.take(time, line)?, id))
}
