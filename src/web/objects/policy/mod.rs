//! The list of policies, what each needs from the log, and how each is built.

mod baseline;
mod dual_stage;
mod fir;
mod frames;
mod fuzzy;
mod gar_m;
mod genetic;
mod lsr;
mod randomized;
mod sacs;
mod size_lru;
mod tdif;
#[cfg(test)]
mod testing;

use clap::ValueEnum;

use super::cache::{Replacement, Totals, WholeObjects, replay};
use super::parameters::{Cost, Parameters};
use super::trace::{Object, Trace};
use super::url;
use randomized::{Randomized, Utility};

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Policy {
    /// Least recently used
    Lru,
    /// First in, first out
    Fifo,
    /// Least frequently used
    Lfu,
    /// The farthest next use, whatever its size
    Opt,
    /// The greatest size times age
    SizeLru,
    /// size-lru with admission control and a victim cache
    DualStage,
    /// lru on a random sample
    Rlru,
    /// size-lru on a random sample
    Rslru,
    /// The oldest history in a random sample, then lru
    Hrlru,
    /// The oldest history in a random sample, then size-lru
    Hrslru,
    /// Trims the end of the object with the lowest frequency index
    Fir,
    /// 12 fuzzy rules on frequency, age and size
    Fuzzy12,
    /// 24 fuzzy rules on frequency, age and size
    Fuzzy24,
    /// A genetic search for an object with few hits
    Gar,
    /// A genetic search for an unpopular frame
    GarM,
    /// An lru that keeps what is slow to fetch
    Tdif,
    /// The subject farthest from the new object's
    Lsr,
    /// The subject least requested of late
    LsrH,
    /// The most links away from the latest requests
    Sacs,
}

/// All that a policy is built from.
#[derive(Clone, Copy)]
pub(super) struct Setup<'a> {
    pub trace: &'a Trace,
    pub parameters: &'a Parameters,
    pub capacity: u64,
}

impl Setup<'_> {
    fn objects(self) -> usize {
        self.trace.object_count()
    }

    fn whole_objects<R: Replacement>(self, policy: R) -> WholeObjects<R> {
        WholeObjects::new(policy, self.objects(), self.capacity)
    }

    fn replay(self, policy: impl Replacement) -> Totals {
        replay(self.whole_objects(policy), self.trace)
    }
}

impl Policy {
    pub fn name(self) -> String {
        self.to_possible_value().expect("no policy is hidden").get_name().to_owned()
    }

    /// What the policy needs and `trace` lacks, and how to supply it.
    pub fn missing_input(self, trace: &Trace, parameters: &Parameters) -> Option<&'static str> {
        let needs_fetch_times = match self {
            Self::SizeLru | Self::DualStage => parameters.cost == Cost::FetchTime,
            _ => self == Self::Tdif,
        };
        let has_folders = |object| url::folders(&trace.name(object as Object)).next().is_some();
        match self {
            _ if needs_fetch_times && trace.fetch_seconds.is_none() => Some(
                "needs fetch times, and the log has none. Give --bandwidth, or a CSV column \
                 with --fetch-column",
            ),
            Self::Lsr | Self::LsrH
                if trace.subjects.is_empty() && !(0..trace.object_count()).any(has_folders) =>
            {
                Some("needs subjects, and no id in the log is a URL with folders. Give --subjects")
            }
            Self::Sacs if trace.links.is_empty() => Some(
                "needs links, and no referrer in the log names one of its objects. Give --links",
            ),
            _ => None,
        }
    }

    pub(super) fn run(self, setup: Setup) -> Totals {
        match self {
            Self::Lru => setup.replay(baseline::Oldest::lru(setup)),
            Self::Fifo => setup.replay(baseline::Oldest::fifo(setup)),
            Self::Lfu => setup.replay(baseline::Lfu::new(setup)),
            Self::Opt => setup.replay(baseline::Opt::new(setup)),
            Self::SizeLru => setup.replay(size_lru::SizeLru::new(setup)),
            Self::DualStage => replay(dual_stage::DualStage::new(setup), setup.trace),
            Self::Rlru => setup.replay(Randomized::new(setup, Utility::Age)),
            Self::Rslru => setup.replay(Randomized::new(setup, Utility::SizeTimesAge)),
            Self::Hrlru => setup.replay(Randomized::with_history(setup, Utility::Age)),
            Self::Hrslru => setup.replay(Randomized::with_history(setup, Utility::SizeTimesAge)),
            Self::Fir => replay(fir::Fir::new(setup), setup.trace),
            Self::Fuzzy12 => setup.replay(fuzzy::Fuzzy::twelve(setup)),
            Self::Fuzzy24 => setup.replay(fuzzy::Fuzzy::twenty_four(setup)),
            Self::Gar => setup.replay(genetic::Gar::new(setup)),
            Self::GarM => replay(gar_m::GarM::new(setup), setup.trace),
            Self::Tdif => setup.replay(tdif::Tdif::new(setup)),
            Self::Lsr => setup.replay(lsr::Lsr::new(setup)),
            Self::LsrH => setup.replay(lsr::LsrH::new(setup)),
            Self::Sacs => setup.replay(sacs::Sacs::new(setup)),
        }
    }
}

/// What `expect` says when a policy is asked for a victim.
const NOT_EMPTY: &str = "a cache that lacks room for an object that fits holds something";
