//! The tree of subjects, in which each node knows the best victim down each of its branches.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::web::objects::trace::{Object, Time, Trace};
use crate::web::objects::url;

pub(crate) type Node = u32;
pub(crate) const ROOT: Node = 0;

/// Deeper levels are ignored, which bounds the work for one request.
const MAX_DEPTH: usize = 32;

/// The best victim under `child`: the deepest, and among those the least recently used.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Branch {
    pub depth: Reverse<u32>,
    pub last_use: Time,
    pub object: Object,
    /// In a leaf, which has no children, the leaf itself.
    pub child: Node,
}

struct Subject {
    parent: Node,
    depth: u32,
    branches: BTreeSet<Branch>,
}

/// A subject's own objects hang from a leaf of their own, beside its narrower subjects.
pub(crate) struct SubjectTree {
    nodes: Vec<Subject>,
    leaf_of: Vec<Node>,
    cached: Vec<Option<Branch>>,
    prefer_deep: bool,
}

impl SubjectTree {
    /// Without `prefer_deep`, branches are ordered by age alone.
    pub fn new(trace: &Trace, prefer_deep: bool) -> Self {
        let mut nodes = vec![Subject { parent: ROOT, depth: 0, branches: BTreeSet::new() }];
        let mut children: FxHashMap<(Node, Option<String>), Node> = FxHashMap::default();
        let mut leaf_for = |object: Object| {
            let name = trace.name(object);
            let levels: Vec<&str> = match trace.subjects.get(&object) {
                Some(levels) => levels.iter().map(String::as_str).collect(),
                None => url::folders(&name).collect(),
            };
            let levels = levels.into_iter().take(MAX_DEPTH).map(|level| Some(level.to_owned()));
            levels.chain([None]).fold(ROOT, |parent, level| {
                *children.entry((parent, level)).or_insert_with(|| {
                    let depth = nodes[parent as usize].depth + 1;
                    nodes.push(Subject { parent, depth, branches: BTreeSet::new() });
                    (nodes.len() - 1) as Node
                })
            })
        };
        let leaf_of = (0..trace.object_count() as Object).map(&mut leaf_for).collect();
        Self { nodes, leaf_of, cached: vec![None; trace.object_count()], prefer_deep }
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub fn depth(&self, node: Node) -> u32 {
        self.nodes[node as usize].depth
    }

    pub fn leaf(&self, object: Object) -> Node {
        self.leaf_of[object as usize]
    }

    /// The nodes from the object's leaf up to the root.
    pub fn path(&self, object: Object) -> impl Iterator<Item = Node> {
        let parent = |&node: &Node| (node != ROOT).then(|| self.nodes[node as usize].parent);
        std::iter::successors(Some(self.leaf_of[object as usize]), parent)
    }

    /// The branches of `node` that hold cached objects, the best victim first.
    pub fn branches(&self, node: Node) -> impl Iterator<Item = Branch> {
        self.nodes[node as usize].branches.iter().copied()
    }

    /// Records a use of a cached object, or with `None` its eviction.
    pub fn set(&mut self, object: Object, last_use: Option<Time>) {
        let mut node = self.leaf_of[object as usize];
        let depth = Reverse(if self.prefer_deep { self.depth(node) } else { 0 });
        let mut new = last_use.map(|last_use| Branch { depth, last_use, object, child: node });
        let mut old = std::mem::replace(&mut self.cached[object as usize], new);
        while old != new {
            let Subject { parent, branches, .. } = &mut self.nodes[node as usize];
            let best = |all: &BTreeSet<Branch>| all.first().map(|&it| Branch { child: node, ..it });
            let best_before = best(branches);
            if let Some(old) = old {
                branches.remove(&old);
            }
            branches.extend(new);
            if node == ROOT {
                break;
            }
            (old, new) = (best_before, best(branches));
            node = *parent;
        }
    }
}
