//! The policies' parameters, each of which is a flag.

use clap::{Args, Command, FromArgMatches, ValueEnum, value_parser};

use crate::common::error::{Result, refuse};

/// What a miss costs, for the policies that weigh size against age.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Cost {
    Uniform,
    FetchTime,
}

/// The fetch time above which `tdif` calls an object far.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Threshold {
    Seconds(f64),
    /// The time within which this share of the requests is fetched.
    Quantile(f64),
}

#[derive(Debug, Clone, Args)]
#[command(next_help_heading = "Policy parameters")]
pub(crate) struct Parameters {
    /// Seed for the policies that sample
    #[arg(long, default_value_t = 1, value_name = "N")]
    pub seed: u64,

    /// gds, size-lru, dual-stage, dual-stage-lru: what a miss costs
    #[arg(long, value_enum, default_value_t = Cost::Uniform)]
    pub cost: Cost,

    /// dual-stage, dual-stage-lru: the share of the capacity that is the victim cache
    #[arg(long, default_value = "1/6", value_parser = share, value_name = "SHARE")]
    pub victim_share: f64,

    /// dual-stage, dual-stage-lru: ids that admission control remembers; 0 admits everything
    /// [default: twice the objects of mean size that fit, and at least 16]
    #[arg(long, value_name = "N")]
    pub admission_entries: Option<usize>,

    /// rlru, rslru, hrlru, hrslru: objects compared at an eviction (the paper's N)
    #[arg(long, default_value_t = 30, value_parser = value_parser!(u16).range(1..=4096), value_name = "N")]
    pub samples: u16,

    /// rlru, rslru, hrlru, hrslru: samples kept for the next eviction (the paper's M)
    /// [default: 5, or one less than --samples]
    #[arg(long, value_name = "M")]
    pub keep: Option<u16>,

    /// hrlru, hrslru: rank by the time of the H-th latest request
    #[arg(long, default_value_t = 2, value_parser = value_parser!(u16).range(1..=16), value_name = "H")]
    pub history: u16,

    /// fir, gar-m: the equal parts into which an object is cut
    #[arg(long, default_value_t = 10, value_parser = value_parser!(u16).range(1..=1000), value_name = "N")]
    pub frames: u16,

    /// fuzzy12, fuzzy24: objects compared at an eviction
    #[arg(long, default_value_t = 64, value_parser = value_parser!(u16).range(1..=4096), value_name = "N")]
    pub fuzzy_samples: u16,

    /// fuzzy12, fuzzy24: peaks of low, medium and high frequency, in requests
    #[arg(long, default_value = "1,3,8", value_parser = peaks::<3>, value_name = "PEAKS")]
    pub fuzzy_frequency: [f64; 3],

    /// fuzzy12, fuzzy24: peaks of very low to very high age, in requests for each cached object
    #[arg(long, default_value = "0,0.5,1,2,4", value_parser = peaks::<5>, value_name = "PEAKS")]
    pub fuzzy_age: [f64; 5],

    /// fuzzy12, fuzzy24: peaks of low to very high size, as multiples of the mean cached size
    #[arg(long, default_value = "0.25,1,4,16", value_parser = peaks::<4>, value_name = "PEAKS")]
    pub fuzzy_size: [f64; 4],

    /// gar, gar-m: individuals in a generation
    #[arg(long, default_value_t = 20, value_parser = value_parser!(u16).range(2..=1024), value_name = "N")]
    pub population: u16,

    /// gar, gar-m: generations bred for one eviction
    #[arg(long, default_value_t = 3, value_parser = value_parser!(u16).range(0..=100), value_name = "N")]
    pub generations: u16,

    /// gar, gar-m: the chance that two parents cross
    #[arg(long, default_value = "0.8", value_parser = share, value_name = "SHARE")]
    pub crossover: f64,

    /// gar, gar-m: the chance that a child mutates
    #[arg(long, default_value = "0.05", value_parser = share, value_name = "SHARE")]
    pub mutation: f64,

    /// gar-m: the weight of the whole object's popularity in a frame's fitness
    #[arg(long, default_value = "0.5", value_parser = share, value_name = "SHARE")]
    pub video_weight: f64,

    /// tdif: an object that takes longer than this to fetch is far; a percentage is a
    /// percentile of the requests' fetch times
    #[arg(long, default_value = "50%", value_parser = threshold, value_name = "SECONDS")]
    pub threshold: Threshold,

    /// tdif: the oldest share of the cached objects, from which the victim comes
    #[arg(long, default_value = "0.25", value_parser = share, value_name = "SHARE")]
    pub pool: f64,

    /// lsr-h: the latest requests that give weight to their subjects
    #[arg(long, default_value_t = 10, value_parser = value_parser!(u16).range(1..=10_000), value_name = "N")]
    pub subject_history: u16,

    /// sacs: the latest objects, from which distance is measured
    #[arg(long, default_value_t = 16, value_parser = value_parser!(u16).range(1..=4096), value_name = "N")]
    pub pivots: u16,

    /// sacs: links followed at a miss; what lies beyond them is farthest
    #[arg(long, default_value_t = 512, value_parser = value_parser!(u32).range(1..=100_000), value_name = "N")]
    pub reach: u32,
}

impl Default for Parameters {
    fn default() -> Self {
        let no_flags = Self::augment_args(Command::new("")).get_matches_from([""]);
        Self::from_arg_matches(&no_flags).expect("every flag has a default")
    }
}

impl Parameters {
    /// Refuses flags that contradict each other.
    pub fn check(&self) -> Result<()> {
        if self.keep.is_some_and(|keep| keep >= self.samples) {
            refuse!("--keep must be below --samples, which is {}", self.samples);
        }
        if self.victim_share == 1.0 {
            refuse!("--victim-share 1 leaves no main cache. Give a share below 1");
        }
        Ok(())
    }

    pub fn kept_samples(&self) -> usize {
        self.keep.unwrap_or(5.min(self.samples - 1)).into()
    }
}

fn threshold(text: &str) -> Result<Threshold, String> {
    match text.ends_with('%') {
        true => share(text).map(Threshold::Quantile),
        false => seconds(text).map(Threshold::Seconds),
    }
}

pub(crate) fn share(text: &str) -> Result<f64, String> {
    let (above, below) = match text.strip_suffix('%') {
        Some(percent) => (percent, "100"),
        None => text.split_once('/').unwrap_or((text, "1")),
    };
    let value = above.parse::<f64>().ok().zip(below.parse::<f64>().ok()).map(|(a, b)| a / b);
    value
        .filter(|value| (0.0..=1.0).contains(value))
        .ok_or_else(|| "give a share from 0 to 1, such as 0.25, 1/4 or 25%".to_owned())
}

/// A time in seconds, or with the unit `s` or `ms`.
pub(crate) fn seconds(text: &str) -> Result<f64, String> {
    let (number, per_second) = match text.strip_suffix("ms") {
        Some(number) => (number, 1e3),
        None => (text.trim_end_matches('s'), 1.0),
    };
    let value = number.trim().parse::<f64>().ok().filter(|value| (0.0..=1e9).contains(value));
    value.map(|value| value / per_second).ok_or_else(|| "give a time such as 0.2 or 200ms".into())
}

fn peaks<const N: usize>(text: &str) -> Result<[f64; N], String> {
    let number = |word: &str| word.trim().parse().ok().filter(|n: &f64| n.is_finite() && *n >= 0.0);
    let numbers: Option<Vec<f64>> = text.split(',').map(number).collect();
    numbers
        .filter(|numbers| numbers.is_sorted_by(|a, b| a < b))
        .and_then(|numbers| numbers.try_into().ok())
        .ok_or_else(|| format!("give {N} rising numbers, with commas between them"))
}
