//! The accesses that energy is measured on.

use fastrand::Rng;

/// Of each built-in kind. Every unit of one shape gets the same accesses.
const CYCLES: usize = 6000;
/// Built-in traffic keeps to this many sets, so that a deep RAM is soon warm.
const MOST_SETS: usize = 256;

/// Most of a program's accesses are to the line that their set saw last.
const PROGRAM: Mix = Mix { access: 0.4, same_set: 0.4, miss: 0.03, newest: 0.85 };
const BUSY: Mix = Mix { access: 1.0, same_set: 0.0, miss: 0.1, newest: 0.0 };

#[derive(Debug, Clone)]
pub(crate) enum Traffic {
    BuiltIn,
    /// The numbers of the lines, one for each cycle.
    Trace(Vec<u64>),
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Request {
    pub set: usize,
    pub wants: Wanted,
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Wanted {
    Miss,
    Way(usize),
    NewestWay,
    /// It hits or misses, by what the cache holds.
    Line(u64),
}

/// A request or none, for each cycle.
pub(super) type Cycles = Vec<Option<Request>>;

pub(super) struct Phases {
    /// It is simulated, and not counted.
    pub warm_up: Cycles,
    pub main: Cycles,
    pub busy: Option<Cycles>,
}

/// Chances: of an access in a cycle, and of the rest for each access.
struct Mix {
    access: f64,
    same_set: f64,
    miss: f64,
    newest: f64,
}

impl Traffic {
    pub(super) fn phases(&self, ways: usize, sets: usize) -> Phases {
        let Self::Trace(lines) = self else { return built_in(ways, sets) };
        let request =
            |&line| Some(Request { set: (line % sets as u64) as usize, wants: Wanted::Line(line) });
        Phases { warm_up: Vec::new(), main: lines.iter().map(request).collect(), busy: None }
    }
}

fn built_in(ways: usize, sets: usize) -> Phases {
    let mut rng = Rng::with_seed(1);
    let sets = rng.choose_multiple(0..sets, MOST_SETS);
    let mut warm_up = Vec::new();
    // The order of reset is a special one, in which few bits differ between sets.
    for round in 0..=ways.clamp(8, 32) {
        for &set in &sets {
            let wants = if round == 0 { Wanted::Miss } else { Wanted::Way(rng.usize(..ways)) };
            warm_up.push(Some(Request { set, wants }));
        }
    }
    let [main, busy] = [PROGRAM, BUSY].map(|mix| mix.cycles(&mut rng, ways, &sets));
    Phases { warm_up, main, busy: Some(busy) }
}

impl Mix {
    fn cycles(&self, rng: &mut Rng, ways: usize, sets: &[usize]) -> Cycles {
        let mut set = sets[0];
        let cycle = |_| {
            if rng.f64() >= self.access {
                return None;
            }
            if rng.f64() >= self.same_set {
                set = sets[rng.usize(..sets.len())];
            }
            let wants = match rng.f64() {
                chance if chance < self.miss => Wanted::Miss,
                chance if chance < self.miss + self.newest => Wanted::NewestWay,
                _ => Wanted::Way(rng.usize(..ways)),
            };
            Some(Request { set, wants })
        };
        (0..CYCLES).map(cycle).collect()
    }
}
