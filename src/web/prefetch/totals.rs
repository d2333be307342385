//! What one replay counts.

/// The parts into which the log's span is cut for the chart of traffic.
pub(super) const PERIODS: usize = 24;

/// Why bytes cross the link.
#[derive(Debug, Clone, Copy)]
pub(super) enum Purpose {
    Demand,
    Prefetch,
    /// Checks, and the new versions that idle checks fetch.
    Revalidation,
    Push,
}

#[derive(Debug, Default, Clone, PartialEq)]
pub(super) struct Totals {
    pub misses: u64,
    pub stale_hits: u64,
    pub wait_seconds: f64,
    pub hit_wait_seconds: f64,
    /// Copies that were prefetched or pushed, and those of them that a request then hit.
    pub early_copies: u64,
    pub used_early_copies: u64,
    /// By [`Purpose`].
    pub link_bytes: [u64; 4],
    pub bytes_by_period: [u64; PERIODS],
    /// The times of the first request and the last. No decision reads it.
    pub span: (f64, f64),
}

impl Totals {
    pub fn charge(&mut self, purpose: Purpose, bytes: u64, now: f64) {
        let (first, last) = self.span;
        let period = ((now - first) / (last - first) * PERIODS as f64) as usize;
        self.link_bytes[purpose as usize] += bytes;
        self.bytes_by_period[period.min(PERIODS - 1)] += bytes;
    }
}
