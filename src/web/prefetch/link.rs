//! The slow link down to one edge: a queue, and a meter of its recent load.

/// The time over which the meter forgets. The paper's traffic grapher samples this often.
const METER_SECONDS: f64 = 300.0;

#[derive(Debug, Clone)]
pub(super) struct Link {
    bytes_per_second: f64,
    most_load: f64,
    busy_until: f64,
    /// The busy share of the time up to `busy_until`, weighted exponentially.
    load: f64,
    /// When idle work may start, if nothing else is sent first.
    pub idle_from: f64,
    #[cfg(test)]
    pub carried: u64,
}

impl Link {
    pub fn new(bytes_per_second: f64, free_share: f64) -> Self {
        Self {
            bytes_per_second,
            most_load: 1.0 - free_share,
            busy_until: f64::NEG_INFINITY,
            load: 0.0,
            idle_from: f64::NEG_INFINITY,
            #[cfg(test)]
            carried: 0,
        }
    }

    /// Queues `bytes` at `now`, and says when the last has been sent.
    pub fn send(&mut self, bytes: u64, now: f64) -> f64 {
        let (start, busy) = (now.max(self.busy_until), bytes as f64 / self.bytes_per_second);
        let rested = self.load * ((self.busy_until - start) / METER_SECONDS).exp();
        self.load = 1.0 - (1.0 - rested) * (-busy / METER_SECONDS).exp();
        self.busy_until = start + busy;
        let cooling = METER_SECONDS * (self.load / self.most_load).ln();
        self.idle_from = self.busy_until + cooling.max(0.0);
        #[cfg(test)]
        {
            self.carried += bytes;
        }
        self.busy_until
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn transfers_queue_and_a_long_one_holds_idle_work_back() {
        let mut link = Link::new(10.0, 0.8);
        assert_eq!([link.send(100, 0.0), link.send(50, 4.0), link.idle_from], [10.0, 15.0, 15.0]);
        // From a full load, the meter needs 300 ln 5 seconds to fall to a fifth.
        link.send(100_000, 20.0);
        assert_eq!(link.idle_from.round(), 10_020.0 + 483.0);
    }
}
