//! Links that share their speed equally among their transfers, as the paper's queues do.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ordered_float::OrderedFloat;
use priority_queue::PriorityQueue;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::web::network::Node;

/// A response, by the position of its request.
pub(super) type Transfer = u32;

/// In bytes a second.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Speeds {
    pub origin_link: f64,
    pub other_link: f64,
}

/// One direction of one link.
#[derive(Default)]
struct Link {
    bytes_per_second: f64,
    /// The bytes that a transfer would have had by `updated`, had it run since the link was idle.
    served: f64,
    updated: f64,
    /// Each transfer with the value of `served` at which it ends.
    active: BinaryHeap<Reverse<(OrderedFloat<f64>, Transfer)>>,
    busy_seconds: f64,
}

impl Link {
    fn catch_up(&mut self, now: f64) {
        self.served = match self.active.len() {
            0 => 0.0,
            sharers => self.served + (now - self.updated) * self.bytes_per_second / sharers as f64,
        };
        self.updated = now;
    }

    fn next_end(&self) -> Option<f64> {
        let Reverse((goal, _)) = self.active.peek()?;
        let left = (goal.0 - self.served).max(0.0);
        Some(self.updated + left * self.active.len() as f64 / self.bytes_per_second)
    }
}

#[derive(Default)]
pub(super) struct Links {
    links: Vec<Link>,
    by_ends: FxHashMap<(Node, Node), usize>,
    soonest_first: PriorityQueue<usize, Reverse<OrderedFloat<f64>>, FxBuildHasher>,
}

impl Links {
    pub fn start(&mut self, ends: (Node, Node), speed: f64, id: Transfer, bytes: f64, now: f64) {
        let at = *self.by_ends.entry(ends).or_insert_with(|| {
            self.links.push(Link { bytes_per_second: speed, ..Link::default() });
            self.links.len() - 1
        });
        let link = &mut self.links[at];
        link.catch_up(now);
        link.active.push(Reverse((OrderedFloat(link.served + bytes), id)));
        link.busy_seconds += bytes / speed;
        self.schedule(at);
    }

    /// Ends the soonest transfer, if that is no later than `limit`, and says when.
    pub fn end_one_by(&mut self, limit: f64) -> Option<(Transfer, f64)> {
        let (at, Reverse(OrderedFloat(now))) =
            self.soonest_first.pop_if(|_, Reverse(end)| end.0 <= limit)?;
        self.links[at].catch_up(now);
        let Reverse((_, transfer)) = self.links[at].active.pop()?;
        self.schedule(at);
        Some((transfer, now))
    }

    fn schedule(&mut self, at: usize) {
        if let Some(end) = self.links[at].next_end() {
            self.soonest_first.push(at, Reverse(OrderedFloat(end)));
        }
    }

    /// How long the busiest link was sending.
    pub fn most_busy_seconds(&self) -> f64 {
        self.links.iter().map(|link| link.busy_seconds).fold(0.0, f64::max)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_small_transfer_overtakes_a_large_one_and_delays_it() {
        let mut links = Links::default();
        links.start((0, 1), 10.0, 0, 100.0, 0.0);
        links.start((0, 1), 10.0, 1, 10.0, 1.0);
        links.start((1, 0), 10.0, 2, 40.0, 1.0);
        assert_eq!(links.end_one_by(2.9), None);
        let ends: Vec<_> = std::iter::from_fn(|| links.end_one_by(f64::INFINITY)).collect();
        assert_eq!(ends, [(1, 3.0), (2, 5.0), (0, 11.0)]);
    }
}
