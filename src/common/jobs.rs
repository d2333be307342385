//! Parallel jobs, and progress bars that show only on a terminal.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use rayon::prelude::*;

use crate::common::error::{Error, Result};

/// A bar of `steps` steps on standard error. It clears itself when dropped.
pub(crate) fn progress(steps: usize, doing: &str) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {pos}/{len} {elapsed}")
        .expect("the template is valid");
    let bar = ProgressBar::new(steps as u64)
        .with_style(style)
        .with_message(doing.to_owned())
        .with_finish(ProgressFinish::AndClear);
    bar.enable_steady_tick(Duration::from_millis(250));
    bar
}

/// Runs `work` on each item, `jobs` at a time, and returns the results in the items' order.
pub(crate) fn run_all<T: Sync, R: Send>(
    items: &[T],
    jobs: usize,
    work: impl Fn(&T) -> R + Sync,
) -> Result<Vec<R>> {
    let threads = jobs.min(items.len());
    // A replay calls this for every batch, so a lone worker is spared the start of a pool.
    if threads <= 1 {
        return Ok(items.iter().map(work).collect());
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().map_err(|cause| {
        Error::Input(format!("cannot start {jobs} jobs: {cause}. Lower --jobs"))
    })?;
    Ok(pool.install(|| items.par_iter().with_max_len(1).map(&work).collect()))
}

/// One job for each core.
pub(crate) fn default_count() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}
