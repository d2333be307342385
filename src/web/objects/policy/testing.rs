//! Small traces for the policies' tests, and a slow policy to compare the indexed ones with.

use clap::{Parser, ValueEnum};

use super::{Policy, Setup};
use crate::web::objects::cache::{Answer, Replacement, Totals, replay};
use crate::web::objects::parameters::Parameters;
use crate::web::objects::trace::{Link, Name, Object, Request, Time, Trace};

pub(super) struct Case {
    pub trace: Trace,
    pub parameters: Parameters,
}

impl Case {
    /// `requests` are words of the form `name` or `name:size`; a size holds until it is changed.
    pub fn new(requests: &str, flags: &str) -> Self {
        #[derive(Parser)]
        struct Flags {
            #[command(flatten)]
            parameters: Parameters,
        }
        let (mut names, mut sizes) = (Vec::<Box<str>>::new(), Vec::new());
        let mut trace = Trace::default();
        for (time, word) in (0..).zip(requests.split_whitespace()) {
            let (name, size) = word.split_once(':').unwrap_or((word, ""));
            let at = names.iter().position(|known| **known == *name).unwrap_or_else(|| {
                names.push(name.into());
                sizes.push(1);
                names.len() - 1
            });
            sizes[at] = size.parse().unwrap_or(sizes[at]);
            trace.requests.push(Request { object: at as Object, time, size: sizes[at] });
        }
        trace.names = names.iter().map(|name| Name::Text(name.as_bytes().into())).collect();
        let words = std::iter::once("test").chain(flags.split_whitespace());
        Self { trace, parameters: Flags::parse_from(words).parameters }
    }

    /// Skewed requests for 150 objects of 0 to 39 bytes in nested folders, with every input.
    pub fn random(seed: u64, flags: &str) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut name = |number| {
            let folders: String =
                (0..random.u8(0..4)).map(|_| format!("/{}", random.u8(0..3))).collect();
            format!("{folders}/{number}:{}", random.u8(0..40))
        };
        let words: Vec<String> = (0..150).map(&mut name).collect();
        let mut pick = |_| words[(random.f64().powi(2) * 150.0) as usize].as_str();
        let mut case = Self::new(&(0..3000).map(&mut pick).collect::<Vec<_>>().join(" "), flags);
        let objects = case.trace.object_count() as Object;
        case.trace.fetch_seconds = Some((0..3000).map(|_| random.f64()).collect());
        let link = |known_at| {
            let (from, to) = (random.u32(0..objects), random.u32(0..objects));
            Link { from, to, embedded: random.bool(), known_at }
        };
        case.trace.links = (0..200).map(link).collect();
        case
    }

    pub fn setup(&self, capacity: u64) -> Setup<'_> {
        Setup { trace: &self.trace, parameters: &self.parameters, capacity }
    }

    /// One letter for each request: `H` for a hit and `.` for a miss.
    pub fn hits(mut self, policy: Policy, capacity: u64) -> String {
        // Giving each request its own bit of fetch time makes the total spell out the misses.
        let count = self.trace.requests.len() as i32;
        self.trace.fetch_seconds = Some((0..count).map(|time| 2_f64.powi(time)).collect());
        let missed = policy.run(self.setup(capacity)).miss_seconds as u64;
        (0..count).map(|time| if missed >> time & 1 == 1 { '.' } else { 'H' }).collect()
    }

    /// Caches every request but the last, then names the victims that make room for the last.
    pub fn victims(&self, mut policy: impl Replacement) -> String {
        let (&incoming, earlier) = self.trace.requests.split_last().unwrap();
        let mut cached = 0;
        for &request in earlier {
            policy.observe(request);
            if request.object < cached {
                policy.hit(request);
            } else {
                policy.insert(request);
                cached += 1;
            }
        }
        policy.observe(incoming);
        (0..cached).map(|_| self.trace.name(policy.evict(incoming))).collect::<Vec<_>>().join(" ")
    }

    /// The totals of a policy that shows `choose` the whole cache, oldest first.
    pub fn scan(&self, capacity: u64, choose: impl Fn(&[Cached], Request) -> usize) -> Totals {
        let mut cache = self.setup(capacity).whole(Scan { cached: Vec::new(), choose });
        replay(cache.as_mut(), &self.trace)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Cached {
    /// The request that brought the object in.
    pub first: Request,
    pub last_use: Time,
}

struct Scan<F> {
    cached: Vec<Cached>,
    choose: F,
}

impl<F: Fn(&[Cached], Request) -> usize> Replacement for Scan<F> {
    fn hit(&mut self, request: Request) {
        let at = self.cached.iter().position(|it| it.first.object == request.object).unwrap();
        let first = self.cached.remove(at).first;
        self.cached.push(Cached { first, last_use: request.time });
    }

    fn insert(&mut self, request: Request) {
        self.cached.push(Cached { first: request, last_use: request.time });
    }

    fn evict(&mut self, incoming: Request) -> Object {
        self.cached.remove((self.choose)(&self.cached, incoming)).first.object
    }
}

/// The first position at which `score` is greatest.
pub(super) fn first_greatest(cached: &[Cached], score: impl Fn(Cached) -> u64) -> usize {
    (0..cached.len()).rev().max_by_key(|&at| score(cached[at])).unwrap()
}

#[test]
fn an_object_larger_than_the_cache_misses_and_evicts_nothing() {
    // `s3-fifo` admits nothing above a tenth of the cache.
    for &policy in Policy::value_variants().iter().filter(|&&it| it != Policy::S3Fifo) {
        let case = Case::new("a:4 a b:4 b huge:13 huge huge a b", "");
        assert!(case.hits(policy, 12).ends_with("...HH"), "{policy:?}");
    }
}

#[test]
fn a_cache_that_holds_everything_misses_only_first_requests() {
    let case = Case::random(1, "--admission-entries 0");
    for &policy in Policy::value_variants() {
        let totals = policy.run(case.setup(u64::MAX));
        assert_eq!(totals.misses, case.trace.object_count() as u64, "{policy:?}");
        assert_eq!(totals.missed_bytes, case.trace.distinct_bytes(), "{policy:?}");
    }
}

#[test]
fn no_policy_beats_opt_on_objects_of_one_size() {
    let mut case = Case::random(2, "");
    case.trace.requests.iter_mut().for_each(|request| request.size = 1);
    let least = Policy::Opt.run(case.setup(30)).misses;
    for &policy in Policy::value_variants() {
        assert!(policy.run(case.setup(30)).misses >= least, "{policy:?}");
    }
}

/// What `answers` show from outside: the bytes missed, and the most that the cache can have held.
/// Whatever is found at a request has been there since the object's last one.
fn audit(trace: &Trace, answers: &[Answer]) -> (u64, u64) {
    let mut changes = vec![0_i64; answers.len()];
    let mut fetched: Vec<Option<(usize, u64)>> = vec![None; trace.object_count()];
    let mut missed_bytes = 0;
    for (now, (request, &answer)) in trace.requests.iter().zip(answers).enumerate() {
        let latest = &mut fetched[request.object as usize];
        let missing = match answer {
            Answer::Hit => 0.0,
            Answer::Partial(share) => share,
            Answer::Miss => {
                (*latest, missed_bytes) = (Some((now, request.size)), missed_bytes + request.size);
                continue;
            }
        };
        let (since, size) = latest.expect("what is found was fetched");
        let found = (size as f64 * (1.0 - missing)).round() as i64;
        changes[since] += found;
        changes[now] -= found;
        missed_bytes += (request.size as f64 * missing).round() as u64;
        *latest = Some((now, size));
    }
    let held = changes.into_iter().scan(0, |held, change| {
        *held += change;
        Some(*held as u64)
    });
    (missed_bytes, held.max().unwrap())
}

#[test]
fn the_audit_sees_a_cache_that_holds_too_much() {
    let case = Case::new("a:3 b:4 a b", "");
    let [miss, hit] = [Answer::Miss, Answer::Hit];
    assert_eq!(audit(&case.trace, &[miss, miss, hit, hit]), (7, 7));
    assert_eq!(audit(&case.trace, &[miss, miss, hit, Answer::Partial(0.5)]), (9, 5));
}

#[test]
fn every_policy_keeps_to_its_capacity_and_uses_it_though_sizes_change() {
    let flags = "--samples 1 --fuzzy-samples 1 --population 2 --generations 0 --pool 0 --reach 1";
    for flags in ["", flags] {
        let mut case = Case::random(3, flags);
        case.trace.requests.iter_mut().for_each(|it| it.size *= u64::from(it.time % 3));
        for &policy in Policy::value_variants() {
            for capacity in [1, 7, 60, 400] {
                let mut cache = policy.build(case.setup(capacity));
                let answers: Vec<_> =
                    case.trace.requests.iter().map(|&it| cache.serve(it)).collect();
                let (missed_bytes, held) = audit(&case.trace, &answers);
                assert!(held <= capacity, "{policy:?} held {held} of {capacity}");
                assert!(capacity < 400 || 3 * held > capacity, "{policy:?} held only {held}");
                assert_eq!(
                    policy.run(case.setup(capacity)).missed_bytes,
                    missed_bytes,
                    "{policy:?}"
                );
            }
        }
    }
}

#[test]
fn the_seed_decides_a_random_policy() {
    use Policy::{Fuzzy12, Fuzzy24, Gar, GarM, Hrlru, Hrslru, Rlru, Rslru};
    for policy in [Rlru, Rslru, Hrlru, Hrslru, Fuzzy12, Fuzzy24, Gar, GarM] {
        let run = |seed| {
            let flags = format!("--samples 4 --fuzzy-samples 4 --seed {seed}");
            policy.run(Case::random(4, &flags).setup(900))
        };
        assert_eq!(run(1), run(1), "{policy:?}");
        assert_ne!(run(1), run(2), "{policy:?}");
    }
}
