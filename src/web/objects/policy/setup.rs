//! What a policy is built from.

use crate::web::objects::cache::{Cache, Replacement, WholeObjects};
use crate::web::objects::parameters::{Cost, Parameters};
use crate::web::objects::trace::{Request, Trace};

/// What `expect` says when a policy is asked for a victim.
pub(super) const NOT_EMPTY: &str =
    "a cache that lacks room for an object that fits holds something";

/// A log rounds a quick fetch down to zero, which cannot be divided by.
const LEAST_FETCH_SECONDS: f64 = 1e-6;

#[derive(Clone, Copy)]
pub(crate) struct Setup<'a> {
    pub trace: &'a Trace,
    pub parameters: &'a Parameters,
    pub capacity: u64,
}

impl<'a> Setup<'a> {
    pub(super) fn objects(self) -> usize {
        self.trace.object_count()
    }

    /// What a miss on `request` costs, as `--cost` has it.
    pub(super) fn cost(self, request: Request) -> f64 {
        match (self.parameters.cost, &self.trace.fetch_seconds) {
            (Cost::FetchTime, Some(seconds)) => {
                seconds[request.time as usize].max(LEAST_FETCH_SECONDS)
            }
            _ => 1.0,
        }
    }

    pub(super) fn whole(self, policy: impl Replacement + 'a) -> Box<dyn Cache + 'a> {
        Box::new(WholeObjects::new(policy, self.objects(), self.capacity))
    }
}
