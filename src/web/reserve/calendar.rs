//! The bytes that are booked at each instant.

use std::ops::Range;

/// A segment tree over the gaps between the instants at which a booking can begin or end.
pub(super) struct Calendar {
    instants: Vec<f64>,
    /// A binary heap's layout. Each entry has what was added to its whole span, and its peak.
    spans: Vec<Span>,
}

#[derive(Clone, Copy, Default)]
struct Span {
    added: i128,
    peak: i128,
}

impl Calendar {
    pub fn new(mut instants: Vec<f64>) -> Self {
        instants.sort_by(f64::total_cmp);
        instants.dedup();
        let spans = vec![Span::default(); 2 * instants.len().next_power_of_two()];
        Self { instants, spans }
    }

    fn gaps(&self, interval: &Range<f64>) -> Range<usize> {
        let position = |time| self.instants.partition_point(|&instant| instant < time);
        position(interval.start)..position(interval.end)
    }

    /// Books `bytes`, or frees them if it is negative.
    pub fn add(&mut self, interval: &Range<f64>, bytes: i128) {
        self.add_below(1, 0..self.spans.len() / 2, &self.gaps(interval), bytes);
    }

    /// The most that is booked at any instant.
    pub fn peak(&self) -> i128 {
        self.spans[1].peak
    }

    fn add_below(&mut self, at: usize, own: Range<usize>, gaps: &Range<usize>, bytes: i128) {
        if gaps.start <= own.start && own.end <= gaps.end {
            self.spans[at].added += bytes;
            self.spans[at].peak += bytes;
        } else if gaps.start < own.end && own.start < gaps.end {
            let middle = own.start.midpoint(own.end);
            self.add_below(2 * at, own.start..middle, gaps, bytes);
            self.add_below(2 * at + 1, middle..own.end, gaps, bytes);
            let higher = self.spans[2 * at].peak.max(self.spans[2 * at + 1].peak);
            self.spans[at].peak = self.spans[at].added + higher;
        }
    }
}
