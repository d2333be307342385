//! `fuzzy12` and `fuzzy24`: evict the sample with the highest replacement probability, inferred
//! from its frequency, age and size (Sudarshan 2007, section 5.2).

use fastrand::Rng;

use super::randomized::draw;
use super::setup::{NOT_EMPTY, Setup};
use crate::web::objects::cache::Replacement;
use crate::web::objects::parameters::Parameters;
use crate::web::objects::trace::{Object, Request, Time};
use Label::{High, Low, Medium, VeryHigh, VeryLow};

#[derive(Clone, Copy)]
enum Label {
    VeryLow,
    Low,
    Medium,
    High,
    VeryHigh,
}

/// Frequency, age and size, then the replacement probability that they imply.
type Rule = [Label; 4];

const IN_BOTH: [Rule; 11] = [
    [Low, VeryHigh, Medium, VeryHigh],
    [Low, High, High, VeryHigh],
    [Medium, VeryHigh, High, VeryHigh],
    [Low, VeryHigh, High, VeryHigh],
    [Low, High, Low, High],
    [Medium, High, Low, Medium],
    [Medium, VeryHigh, Medium, High],
    [Medium, High, High, High],
    [High, VeryHigh, High, Low],
    [High, High, High, Low],
    [Low, Medium, High, High],
];

const ONLY_IN_12: [Rule; 1] = [[Medium, High, Medium, Medium]];

/// As printed: the fourth repeats the second, and the eighth contradicts a rule above.
const ONLY_IN_24: [Rule; 13] = [
    [Low, VeryLow, Low, Medium],
    [Medium, VeryLow, Low, Medium],
    [High, VeryLow, Medium, Low],
    [Medium, VeryLow, Low, Medium],
    [Medium, Medium, Low, Medium],
    [Low, Medium, Medium, High],
    [High, Medium, Low, Medium],
    [Medium, VeryHigh, Medium, Medium],
    [High, Medium, Medium, Medium],
    [Medium, VeryLow, Medium, Medium],
    [Low, VeryLow, VeryHigh, High],
    [Low, Medium, VeryHigh, High],
    [Medium, VeryLow, VeryHigh, Medium],
];

/// Where each label's mass sits on the probability axis. No rule concludes very low.
const MASS_POSITIONS: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];

/// The degree of each label: triangles with `peaks` from `first` up, level beyond the two ends.
fn fuzzify(value: f64, peaks: &[f64], first: Label) -> [f64; 5] {
    let mut degrees = [0.0; 5];
    let upper = peaks.partition_point(|&peak| peak < value).clamp(1, peaks.len() - 1);
    let rise = ((value - peaks[upper - 1]) / (peaks[upper] - peaks[upper - 1])).clamp(0.0, 1.0);
    degrees[first as usize + upper - 1] = 1.0 - rise;
    degrees[first as usize + upper] = rise;
    degrees
}

#[derive(Clone, Copy, Default)]
struct Usage {
    requests: u32,
    last_use: Time,
    size: u64,
}

pub(super) struct Fuzzy<'a> {
    rules: Vec<Rule>,
    size_peaks: &'a [f64],
    parameters: &'a Parameters,
    usage: Vec<Usage>,
    cached: Vec<Object>,
    cached_bytes: u64,
    random: Rng,
}

impl<'a> Fuzzy<'a> {
    /// It has no label for a very high size.
    pub fn twelve(setup: Setup<'a>) -> Self {
        Self::new(setup, &ONLY_IN_12, &setup.parameters.fuzzy_size[..3])
    }

    pub fn twenty_four(setup: Setup<'a>) -> Self {
        Self::new(setup, &ONLY_IN_24, &setup.parameters.fuzzy_size)
    }

    fn new(setup: Setup<'a>, own_rules: &[Rule], size_peaks: &'a [f64]) -> Self {
        Self {
            rules: [&IN_BOTH, own_rules].concat(),
            size_peaks,
            parameters: setup.parameters,
            usage: vec![Usage::default(); setup.objects()],
            cached: Vec::new(),
            cached_bytes: 0,
            random: Rng::with_seed(setup.parameters.seed),
        }
    }

    /// Product for AND, maximum to aggregate, then the centroid; zero if no rule fires.
    fn probability(&self, frequency: f64, age: f64, size: f64) -> f64 {
        let frequency = fuzzify(frequency, &self.parameters.fuzzy_frequency, Low);
        let age = fuzzify(age, &self.parameters.fuzzy_age, VeryLow);
        let size = fuzzify(size, self.size_peaks, Low);
        let mut masses = [0.0_f64; 5];
        for rule in &self.rules {
            let [how_often, how_old, how_large, then] = rule.map(|label| label as usize);
            masses[then] = masses[then].max(frequency[how_often] * age[how_old] * size[how_large]);
        }
        let moment: f64 = masses.iter().zip(MASS_POSITIONS).map(|(mass, at)| mass * at).sum();
        moment / masses.iter().sum::<f64>().max(f64::MIN_POSITIVE)
    }
}

impl Replacement for Fuzzy<'_> {
    fn hit(&mut self, request: Request) {
        let usage = &mut self.usage[request.object as usize];
        usage.requests += 1;
        usage.last_use = request.time;
    }

    fn insert(&mut self, request: Request) {
        self.usage[request.object as usize] =
            Usage { requests: 1, last_use: request.time, size: request.size };
        self.cached.push(request.object);
        self.cached_bytes += request.size;
    }

    fn evict(&mut self, incoming: Request) -> Object {
        let samples = usize::from(self.parameters.fuzzy_samples).min(self.cached.len());
        draw(&mut self.cached, 0, samples, &mut self.random);
        let count = self.cached.len() as f64;
        let mean_size = self.cached_bytes as f64 / count;
        let rank = |&at: &usize| {
            let Usage { requests, last_use, size } = self.usage[self.cached[at] as usize];
            let age = incoming.time - last_use;
            let probability =
                self.probability(requests.into(), f64::from(age) / count, size as f64 / mean_size);
            // Rounded, so that equal probabilities tie and the older object goes.
            ((probability * 1e9 + 0.5) as u32, age)
        };
        let victim = self.cached.swap_remove((0..samples).max_by_key(rank).expect(NOT_EMPTY));
        self.cached_bytes -= self.usage[victim as usize].size;
        victim
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::Case;
    use super::*;

    #[test]
    fn the_rules_meet_at_their_centroid() {
        let case = Case::new("a", "");
        let (twelve, twenty_four) =
            (Fuzzy::twelve(case.setup(1)), Fuzzy::twenty_four(case.setup(1)));
        assert_eq!([twelve.rules.len(), twenty_four.rules.len()], [12, 24]);
        // Rare, very old and large; then frequent, very old and large.
        assert_eq!(twelve.probability(1.0, 9.0, 4.0), 1.0);
        assert_eq!(twelve.probability(20.0, 9.0, 4.0), 0.25);
        // A frequency 3/4 low and 1/4 medium, old and small: 3/4 at 0.75 and 1/4 at 0.5.
        assert_eq!(twelve.probability(1.5, 2.0, 0.1), 0.6875);
        // Only the larger set has a rule for what is rare, new and very large.
        assert_eq!(twelve.probability(1.0, 0.0, 16.0), 0.0);
        assert_eq!(twenty_four.probability(1.0, 0.0, 16.0), 0.75);
        // Its two rules for medium, very old and medium conclude 0.75 and 0.5.
        assert_eq!(twenty_four.probability(3.0, 4.0, 1.0), 0.625);
    }

    /// The probability in thousandths where each label peaks, so that no two cells share a rule.
    /// Rows rise in age, groups in frequency, and cells in size.
    fn grid<const SIZES: usize>(policy: &Fuzzy) -> [[[u32; SIZES]; 3]; 5] {
        policy.parameters.fuzzy_age.map(|age| {
            policy.parameters.fuzzy_frequency.map(|frequency| {
                std::array::from_fn(|size| {
                    (1000.0 * policy.probability(frequency, age, policy.size_peaks[size])) as u32
                })
            })
        })
    }

    #[test]
    fn every_rule_is_as_in_tables_5_1_and_5_2() {
        let case = Case::new("a", "");
        let twelve = [
            [[0, 0, 0], [0, 0, 0], [0, 0, 0]],
            [[0, 0, 0], [0, 0, 0], [0, 0, 0]],
            [[0, 0, 750], [0, 0, 0], [0, 0, 0]],
            [[750, 0, 1000], [500, 500, 750], [0, 0, 250]],
            [[0, 1000, 1000], [0, 750, 1000], [0, 0, 250]],
        ];
        let twenty_four = [
            [[500, 0, 0, 750], [500, 500, 0, 500], [0, 250, 0, 0]],
            [[0, 0, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0]],
            [[0, 750, 750, 750], [500, 0, 0, 0], [500, 500, 0, 0]],
            [[750, 0, 1000, 0], [500, 0, 750, 0], [0, 0, 250, 0]],
            [[0, 1000, 1000, 0], [0, 625, 1000, 0], [0, 0, 250, 0]],
        ];
        assert_eq!(grid(&Fuzzy::twelve(case.setup(1))), twelve);
        assert_eq!(grid(&Fuzzy::twenty_four(case.setup(1))), twenty_four);
    }

    #[test]
    fn the_highest_probability_goes_first() {
        // `rare` has 1 by the first rule; then `warm` fires two rules, and `hot` none.
        let flags = "--fuzzy-frequency 1,2,3 --fuzzy-age 0,0.1,0.2,0.4,0.6";
        let case = Case::new("hot hot hot warm rare warm new", flags);
        assert_eq!(case.victims(Fuzzy::twelve(case.setup(3))), "rare warm hot");
    }
}
