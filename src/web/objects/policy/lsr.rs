//! `lsr` and `lsr-h`, which evict by subject (as surveyed by Moazzen and Liebald).

use std::cmp::Reverse;
use std::collections::VecDeque;

use super::setup::{NOT_EMPTY, Setup};
use crate::web::objects::cache::Replacement;
use crate::web::objects::index::{Branch, Node, ROOT, SubjectTree};
use crate::web::objects::trace::{Object, Request, Time};

/// Evicts the object whose subject is the most steps through the tree from the new object's.
pub(super) struct Lsr {
    tree: SubjectTree,
}

impl Lsr {
    pub fn new(setup: Setup) -> Self {
        Self { tree: SubjectTree::new(setup.trace, true) }
    }
}

impl Replacement for Lsr {
    fn hit(&mut self, request: Request) {
        self.insert(request);
    }

    fn insert(&mut self, request: Request) {
        self.tree.set(request.object, Some(request.time));
    }

    fn evict(&mut self, incoming: Request) -> Object {
        // The path to any victim climbs to some ancestor, and then descends another branch.
        let mut came_from = None;
        let candidates = (0..).zip(self.tree.path(incoming.object)).filter_map(|(climb, node)| {
            let skipped = came_from.replace(node);
            let branch = self.tree.branches(node).find(|it| Some(it.child) != skipped)?;
            let descent = branch.depth.0 - self.tree.depth(node);
            Some((climb + descent, Reverse(branch.last_use), branch.object))
        });
        let (_, _, victim) = candidates.max().expect(NOT_EMPTY);
        self.tree.set(victim, None);
        victim
    }
}

/// The requests in the history that fall under one subject.
#[derive(Clone, Copy, Default)]
struct Heat {
    requests: u64,
    sum_of_times: u64,
}

/// Descends the tree by the lightest branch, where recent requests give weight to their subjects.
pub(super) struct LsrH {
    tree: SubjectTree,
    history: VecDeque<Request>,
    length: usize,
    heat: Vec<Heat>,
}

impl LsrH {
    pub fn new(setup: Setup) -> Self {
        let tree = SubjectTree::new(setup.trace, false);
        let heat = vec![Heat::default(); tree.node_count()];
        let length = setup.parameters.subject_history.into();
        Self { tree, history: VecDeque::new(), length, heat }
    }

    /// The request at `now` weighs `length`, and each earlier one weighs one less.
    fn weight(&self, node: Node, now: Time) -> u64 {
        let Heat { requests, sum_of_times } = self.heat[node as usize];
        requests * self.length as u64 + sum_of_times - requests * u64::from(now)
    }

    fn lightest_branch(&self, node: Node, now: Time) -> Branch {
        // A subject's own objects have its whole weight, which includes its descendants'.
        let is_own = |branch: &Branch| branch.child == self.tree.leaf(branch.object);
        let weight = |it: &Branch| self.weight(if is_own(it) { node } else { it.child }, now);
        // At most `length` other branches have any weight, so both searches are short.
        let cold = self.tree.branches(node).find(|it| it.child == node || weight(it) == 0);
        let lightest = || self.tree.branches(node).min_by_key(|it| (weight(it), is_own(it)));
        cold.or_else(lightest).expect(NOT_EMPTY)
    }
}

impl Replacement for LsrH {
    fn observe(&mut self, request: Request) {
        self.history.push_back(request);
        for node in self.tree.path(request.object) {
            self.heat[node as usize].requests += 1;
            self.heat[node as usize].sum_of_times += u64::from(request.time);
        }
        if self.history.len() > self.length
            && let Some(expired) = self.history.pop_front()
        {
            for node in self.tree.path(expired.object) {
                self.heat[node as usize].requests -= 1;
                self.heat[node as usize].sum_of_times -= u64::from(expired.time);
            }
        }
    }

    fn hit(&mut self, request: Request) {
        self.insert(request);
    }

    fn insert(&mut self, request: Request) {
        self.tree.set(request.object, Some(request.time));
    }

    fn evict(&mut self, incoming: Request) -> Object {
        let mut node = ROOT;
        loop {
            let branch = self.lightest_branch(node, incoming.time);
            if branch.child == node {
                self.tree.set(branch.object, None);
                return branch.object;
            }
            node = branch.child;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::Policy;
    use super::super::testing::{Case, first_greatest};
    use super::*;
    use crate::web::objects::url;

    #[test]
    fn the_papers_example_evicts_what_is_farthest_from_ip() {
        // They are 2, 4, 5 and 5 steps from Computers/Internet/Protocols/IP.
        let requests = "Computers/Internet/Protocols/HTTP/ Computers/Algorithms/ Art/ Business/ \
                        Computers/Internet/Protocols/IP/";
        let case = Case::new(requests, "");
        assert_eq!(
            case.victims(Lsr::new(case.setup(4))),
            "Art/ Business/ Computers/Algorithms/ Computers/Internet/Protocols/HTTP/"
        );
    }

    #[test]
    fn the_tree_agrees_with_a_scan_of_the_cache() {
        let case = Case::random(1, "");
        let folders = |object| -> Vec<String> {
            url::folders(&case.trace.name(object)).map(str::to_owned).collect()
        };
        let scanned = case.scan(500, |cached, new| {
            first_greatest(cached, |it| {
                let (a, b) = (folders(new.object), folders(it.first.object));
                let shared = a.iter().zip(&b).take_while(|(a, b)| a == b).count();
                (a.len() + b.len() - 2 * shared) as u64
            })
        });
        assert_eq!(Policy::Lsr.run(case.setup(500)), scanned);
    }

    /// Three cold subjects, then the ten requests of the paper's figure 2, the oldest first.
    const HISTORY: &str = "Art/ Health/ World/ Computers/Internet/Protocols/ Business/ Games/ \
        Computers/Internet/Protocols/HTTP/ Computers/Internet/Protocols/IP/ Computers/Algorithms/ \
        Games/ Business/ Computers/Software/ Computers/Algorithms/new";

    #[test]
    fn the_papers_history_gives_the_papers_weights() {
        let case = Case::new(HISTORY, "");
        let mut policy = LsrH::new(case.setup(99));
        case.trace.requests.iter().for_each(|&request| policy.observe(request));
        let weights_up_from = |time: usize| -> Vec<u64> {
            let subjects = policy.tree.path(case.trace.requests[time].object).skip(1);
            subjects.map(|node| policy.weight(node, 12)).collect()
        };
        assert_eq!(weights_up_from(11), [9, 35, 55], "Software, Computers, Top");
        assert_eq!(weights_up_from(7), [5, 10, 10, 35, 55], "IP, Protocols, Internet, ...");
        assert_eq!(weights_up_from(0), [0, 55], "Art, Top");
    }

    #[test]
    fn cold_subjects_go_first_then_games_and_business() {
        let case = Case::new(HISTORY, "");
        assert_eq!(
            case.victims(LsrH::new(case.setup(99))),
            "Art/ Health/ World/ Games/ Business/ Computers/Software/ \
             Computers/Internet/Protocols/HTTP/ Computers/Internet/Protocols/IP/ \
             Computers/Internet/Protocols/ Computers/Algorithms/"
        );
    }

    #[test]
    fn an_index_page_is_as_hot_as_all_that_lies_below_it() {
        let case = Case::new("/index /a/index /b/x /a/y/1 /a/z/1 /a/z/2", "--subject-history 3");
        assert_eq!(case.victims(LsrH::new(case.setup(9))), "/b/x /a/y/1 /a/z/1 /a/index /index");
    }
}
