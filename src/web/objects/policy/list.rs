//! The list of policies, what each needs from the log, and how each is built.

use clap::ValueEnum;

use super::baseline::{Lfu, Oldest, Opt};
use super::dual_stage::DualStage;
use super::fir::Fir;
use super::fuzzy::Fuzzy;
use super::gar_m::GarM;
use super::genetic::Gar;
use super::greedy_dual::GreedyDualSize;
use super::lazy::{S3Fifo, Sieve};
use super::lsr::{Lsr, LsrH};
use super::randomized::{Randomized, Utility};
use super::sacs::Sacs;
use super::setup::Setup;
use super::size_lru::{SizeLfu, SizeLru};
use super::tdif::Tdif;
use crate::web::objects::cache::{Cache, Store, Totals, WholeObjects, replay};
use crate::web::objects::parameters::{Cost, Parameters};
use crate::web::objects::trace::{Object, Trace};
use crate::web::objects::url;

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
    /// GreedyDual-Size: the least cost for its size, aged by evictions
    #[value(aliases = ["gd-size", "greedy-dual-size"])]
    Gds,
    /// The greatest size times age
    SizeLru,
    /// size-lru with admission control and a victim cache
    DualStage,
    /// lru with admission control and a victim cache
    DualStageLru,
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
    /// A genetic search for an object with few hits; in effect, sampled lfu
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
    /// A small first-in first-out queue for new objects, and a main one for those that are hit
    #[value(alias = "s3fifo")]
    S3Fifo,
    /// A hand that passes over what was hit, and evicts the first that was not
    Sieve,
    /// The largest, and of equal sizes the least frequently used
    SizeLfu,
}

impl Policy {
    pub fn name(self) -> String {
        self.to_possible_value().expect("no policy is hidden").get_name().to_owned()
    }

    fn needs_fetch_times(self, parameters: &Parameters) -> bool {
        match self {
            Self::Gds | Self::SizeLru | Self::DualStage | Self::DualStageLru => {
                parameters.cost == Cost::FetchTime
            }
            _ => self == Self::Tdif,
        }
    }

    /// Whether the policy looks up requests other than the one that it serves.
    pub fn needs_whole_log(self, parameters: &Parameters) -> bool {
        self == Self::Opt || self.needs_fetch_times(parameters)
    }

    /// What the policy needs and `trace` lacks, and how to supply it.
    pub fn missing_input(self, trace: &Trace, parameters: &Parameters) -> Option<&'static str> {
        let has_folders = |object| url::folders(&trace.name(object as Object)).next().is_some();
        match self {
            _ if self.needs_fetch_times(parameters) && !trace.has_fetch_times() => Some(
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

    /// An empty cache under this policy.
    pub fn build(self, setup: Setup<'_>) -> Box<dyn Cache + '_> {
        match self {
            Self::Lru => setup.whole(Oldest::lru(setup)),
            Self::Fifo => setup.whole(Oldest::fifo(setup)),
            Self::Lfu => setup.whole(Lfu::new(setup)),
            Self::Opt => setup.whole(Opt::new(setup)),
            Self::Gds => setup.whole(GreedyDualSize::new(setup)),
            Self::SizeLru => setup.whole(SizeLru::new(setup)),
            Self::DualStage => Box::new(DualStage::new(setup, SizeLru::new(setup))),
            Self::DualStageLru => Box::new(DualStage::new(setup, SizeLru::by_age_alone(setup))),
            Self::Rlru => setup.whole(Randomized::new(setup, Utility::Age)),
            Self::Rslru => setup.whole(Randomized::new(setup, Utility::SizeTimesAge)),
            Self::Hrlru => setup.whole(Randomized::with_history(setup, Utility::Age)),
            Self::Hrslru => setup.whole(Randomized::with_history(setup, Utility::SizeTimesAge)),
            Self::Fir => Box::new(Fir::new(setup)),
            Self::Fuzzy12 => setup.whole(Fuzzy::twelve(setup)),
            Self::Fuzzy24 => setup.whole(Fuzzy::twenty_four(setup)),
            Self::Gar => setup.whole(Gar::new(setup)),
            Self::GarM => Box::new(GarM::new(setup)),
            Self::Tdif => setup.whole(Tdif::new(setup)),
            Self::Lsr => setup.whole(Lsr::new(setup)),
            Self::LsrH => setup.whole(LsrH::new(setup)),
            Self::Sacs => setup.whole(Sacs::new(setup)),
            Self::S3Fifo => Box::new(S3Fifo::new(setup)),
            Self::Sieve => setup.whole(Sieve::new(setup)),
            Self::SizeLfu => setup.whole(SizeLfu::new(setup)),
        }
    }

    /// An empty cache under `size-lfu` or else `size-lru`, from which copies can also be taken.
    pub fn build_store(self, setup: Setup<'_>) -> Box<dyn Store + '_> {
        let (objects, capacity) = (setup.objects(), setup.capacity);
        match self {
            Self::SizeLfu => Box::new(WholeObjects::new(SizeLfu::new(setup), objects, capacity)),
            _ => Box::new(WholeObjects::new(SizeLru::new(setup), objects, capacity)),
        }
    }

    pub fn run(self, setup: Setup) -> Totals {
        replay(self.build(setup).as_mut(), setup.trace)
    }
}
