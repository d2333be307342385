//! The genetic search, and `gar`, which runs it on whole objects (Sudarshan 2007, section 5.3).

use fastrand::Rng;

use super::setup::Setup;
use crate::web::objects::cache::Replacement;
use crate::web::objects::parameters::Parameters;
use crate::web::objects::trace::{Object, Request, Time};

/// An individual is a position in the cache's list of what it holds.
pub(super) struct Evolution<'a> {
    parameters: &'a Parameters,
    random: Rng,
}

impl<'a> Evolution<'a> {
    pub fn new(parameters: &'a Parameters) -> Self {
        Self { parameters, random: Rng::with_seed(parameters.seed) }
    }

    /// The least fit individual of any generation, among the positions below `count`.
    pub fn weed_out<F: PartialOrd + Copy>(
        &mut self,
        count: usize,
        fitness: impl Fn(usize) -> F,
    ) -> usize {
        let size = usize::from(self.parameters.population);
        let assess = |position| (fitness(position), position);
        let mut population: Vec<(F, usize)> = match count <= size {
            true => (0..count).map(assess).collect(),
            false => (0..size).map(|_| assess(self.any_below(count))).collect(),
        };
        let weaker = |a: (F, usize), b: &(F, usize)| if b.0 < a.0 { *b } else { a };
        let mut weakest = population.iter().fold(population[0], weaker);
        let mut children = Vec::with_capacity(size + 1);
        for _ in 0..self.parameters.generations {
            while children.len() < population.len() {
                let parents = [self.select(&population), self.select(&population)];
                children.extend(self.cross(parents).map(|child| assess(self.mutate(child, count))));
            }
            children.truncate(population.len());
            weakest = children.iter().fold(weakest, weaker);
            std::mem::swap(&mut population, &mut children);
            children.clear();
        }
        weakest.1
    }

    fn any_below(&mut self, count: usize) -> usize {
        self.random.u64(..count as u64) as usize
    }

    /// The fitter of two.
    fn select<F: PartialOrd + Copy>(&mut self, population: &[(F, usize)]) -> usize {
        let [a, b] = [(); 2].map(|()| population[self.any_below(population.len())]);
        if b.0 > a.0 { b.1 } else { a.1 }
    }

    /// Arithmetic crossover: each child moves the same random part of the way to the other parent.
    fn cross(&mut self, [a, b]: [usize; 2]) -> [usize; 2] {
        if self.random.f64() >= self.parameters.crossover {
            return [a, b];
        }
        let step = self.any_below(a.abs_diff(b) + 1);
        [a.min(b) + step, a.max(b) - step]
    }

    fn mutate(&mut self, child: usize, count: usize) -> usize {
        if self.random.f64() < self.parameters.mutation { self.any_below(count) } else { child }
    }
}

pub(super) struct Gar<'a> {
    evolution: Evolution<'a>,
    /// Hits since the object came in, then its last use to break ties.
    fitness: Vec<(u32, Time)>,
    cached: Vec<Object>,
}

impl<'a> Gar<'a> {
    pub fn new(setup: Setup<'a>) -> Self {
        let evolution = Evolution::new(setup.parameters);
        Self { evolution, fitness: vec![(0, 0); setup.objects()], cached: Vec::new() }
    }
}

impl Replacement for Gar<'_> {
    fn hit(&mut self, request: Request) {
        let fitness = &mut self.fitness[request.object as usize];
        *fitness = (fitness.0 + 1, request.time);
    }

    fn insert(&mut self, request: Request) {
        self.fitness[request.object as usize] = (0, request.time);
        self.cached.push(request.object);
    }

    fn evict(&mut self, _incoming: Request) -> Object {
        let fitness = |at: usize| self.fitness[self.cached[at] as usize];
        let weakest = self.evolution.weed_out(self.cached.len(), fitness);
        self.cached.swap_remove(weakest)
    }
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use super::super::testing::Case;
    use super::*;

    #[test]
    fn the_object_with_the_fewest_hits_goes_first() {
        let case = Case::new("a a a b c c new", "");
        assert_eq!(case.victims(Gar::new(case.setup(3))), "b c a");
    }

    /// The fitness of all whom one search assesses among 1,000, and of its victim.
    fn search(evolution: &mut Evolution, fitness: fn(usize) -> usize) -> (Vec<usize>, usize) {
        let assessed = RefCell::new(Vec::new());
        let victim = evolution.weed_out(1000, |position| {
            assessed.borrow_mut().push(fitness(position));
            fitness(position)
        });
        (assessed.into_inner(), fitness(victim))
    }

    #[test]
    fn the_search_does_no_better_than_as_many_random_draws() {
        let [bred, drawn] = ["--population 20", "--population 80 --generations 0"].map(|flags| {
            let case = Case::new("a", flags);
            let mut evolution = Evolution::new(&case.parameters);
            let victims = (0..1000).map(|_| {
                let (assessed, victim) = search(&mut evolution, |position| position * 7919 % 1000);
                assert_eq!((assessed.len(), assessed.iter().min()), (80, Some(&victim)));
                victim
            });
            victims.sum::<usize>()
        });
        // The least of 80 draws is about 12, and of the first 20 about 47.
        assert!((10_000..14_000).contains(&drawn), "{drawn}");
        assert!((drawn..2 * drawn).contains(&bred), "{bred} against {drawn}");
    }

    #[test]
    fn selection_crossover_and_mutation_each_shape_the_children() {
        let generations = |flags: &str| {
            let case = Case::new("a", &format!("--population 200 --generations 1 {flags}"));
            let (mut parents, _) = search(&mut Evolution::new(&case.parameters), |at| at);
            let children = parents.split_off(200);
            let new = children.iter().filter(|child| !parents.contains(child)).count();
            (children.iter().sum::<usize>() / 200, new)
        };
        // The fitter of two has a mean of 667, crossing keeps it, and a mutant's is 500.
        assert!(matches!(generations("--crossover 0 --mutation 0"), (620..720, 0)));
        assert!(matches!(generations("--crossover 1 --mutation 0"), (620..720, 130..)));
        assert!(matches!(generations("--crossover 0 --mutation 1"), (450..550, 130..)));
    }
}
