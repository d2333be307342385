//! How much can be booked before the others' hit ratio falls below a floor.

use std::collections::BTreeMap;

use serde::Serialize;

use super::desk::decide;
use super::messages::Bookings;
use super::profiles::Profiles;
use super::replay::Proxy;
use crate::common::error::Result;
use crate::common::jobs;
use crate::web::objects::Policy;
use crate::web::support::findings::ratio;
use crate::web::support::log::Log;
use crate::web::support::updates::Changes;

const CURVE_PERCENTAGES: [u64; 13] = [0, 10, 20, 30, 40, 50, 60, 70, 80, 90, 95, 99, 100];
const GUIDED_PROBES: u32 = 5;

#[derive(Clone, Copy)]
pub(crate) struct Study<'a> {
    pub log: &'a Log,
    pub bookings: &'a Bookings,
    pub profiles: Option<&'a Profiles>,
    pub updates: Option<&'a Changes>,
    pub policy: Policy,
    pub capacity: u64,
    pub admit: u32,
    pub floor: f64,
    pub jobs: usize,
}

/// One replay.
#[derive(Debug, Clone, Serialize)]
pub(super) struct Trial {
    pub reservable_bytes: u64,
    pub admit: u32,
    pub mobile: bool,
    pub accepted_messages: usize,
    pub requests: u64,
    pub misses: u64,
    pub hit_ratio: f64,
    pub pinned_hits: u64,
    /// Null if it is not known when objects change.
    pub stale_pinned_hits: Option<u64>,
    #[serde(skip)]
    pub logs: BTreeMap<usize, [u64; 2]>,
    /// Null if the bookings name every URL.
    pub others_hit_ratio: Option<f64>,
    pub prefetches: u64,
    pub prefetched_bytes: u64,
    pub used_prefetches: u64,
}

impl Study<'_> {
    pub(super) fn trial(self, reservable: u64) -> Trial {
        let Self { admit, profiles, policy, updates, .. } = self;
        let decisions = decide(self.bookings, reservable);
        let common_bytes = self.capacity - reservable;
        let proxy =
            Proxy { common_bytes, policy, updates, admit, changes: &decisions.changes, profiles };
        let totals = proxy.replay(self.log, self.bookings);
        let requests = self.log.trace.requests.len() as u64;
        Trial {
            reservable_bytes: reservable,
            admit,
            mobile: profiles.is_some(),
            accepted_messages: decisions.replies.iter().flatten().count(),
            requests,
            misses: requests - totals.hits,
            hit_ratio: ratio(totals.hits, requests),
            pinned_hits: totals.pinned_hits,
            stale_pinned_hits: updates.map(|_| totals.stale_pinned_hits),
            logs: totals.logs,
            others_hit_ratio: (totals.other_requests > 0)
                .then(|| ratio(totals.other_hits, totals.other_requests)),
            prefetches: totals.prefetches,
            prefetched_bytes: totals.prefetched_bytes,
            used_prefetches: totals.used_prefetches,
        }
    }

    fn share(self, percent: u64) -> u64 {
        (u128::from(self.capacity) * u128::from(percent) / 100) as u64
    }

    /// The whole percentage of the capacity that keeps the floor while the next does not, in bytes.
    /// It is `None` if the floor is missed in `unbooked`, the trial with nothing set aside.
    pub(super) fn most_reservable(self, unbooked: &Trial) -> Option<u64> {
        let Some(ratio) = unbooked.others_hit_ratio else { return Some(self.capacity) };
        let margin =
            |percent| self.trial(self.share(percent)).others_hit_ratio.unwrap_or(1.0) - self.floor;
        (ratio >= self.floor).then(|| self.share(last_within(ratio - self.floor, margin)))
    }

    /// The thesis's experiment: every share under each of the three admission rules.
    pub(super) fn curve(self) -> Result<Vec<Trial>> {
        let points: Vec<(u32, u64)> =
            (1..=3).flat_map(|admit| CURVE_PERCENTAGES.map(|percent| (admit, percent))).collect();
        let trial =
            |&(admit, percent): &(u32, u64)| Self { admit, ..self }.trial(self.share(percent));
        jobs::run_all(&points, self.jobs, trial)
    }
}

/// A percentage whose `margin` is not negative while that of the next is.
///
/// Each probe is a replay. A hit ratio is nearly linear in the logarithm of the cache's size, so the
/// first probes follow that line, and only the later ones bisect.
fn last_within(margin_at_zero: f64, mut margin: impl FnMut(u64) -> f64) -> u64 {
    let log_left = |percent: u64| (100.5 - percent as f64).ln();
    let (mut within, mut beyond, mut probe) = (0, 101, 50);
    let (mut earlier, mut probes) = ((log_left(0), margin_at_zero), 0);
    while within + 1 < beyond {
        let (x, y) = (log_left(probe), margin(probe));
        *(if y >= 0.0 { &mut within } else { &mut beyond }) = probe;
        let crossing = 100.5 - (x - y * (x - earlier.0) / (y - earlier.1)).exp();
        (earlier, probes) = ((x, y), probes + 1);
        probe = match probes < GUIDED_PROBES && crossing.is_finite() {
            true => (crossing as u64).min(beyond - 1).max(within + 1),
            false => within.midpoint(beyond),
        };
    }
    within
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_search_finds_every_crossing_and_a_smooth_one_in_few_probes() {
        for edge in 0..=100 {
            let step = |percent| if percent <= edge { 0.0 } else { -1.0 };
            assert_eq!(last_within(0.0, step), edge);
            let smooth = |percent| ((101 - percent) as f64 / (100.9 - edge as f64)).ln();
            let mut probes = 0;
            let counted = |percent| {
                probes += 1;
                smooth(percent)
            };
            assert_eq!(last_within(smooth(0), counted), edge);
            assert!(probes <= 5, "{probes} for {edge}");
        }
    }
}
