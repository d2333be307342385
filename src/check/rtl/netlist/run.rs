//! Runs one process once, on values that are not yet known.
//!
//! Both arms of a branch are run and then merged, so a condition that is X keeps only what they
//! agree on. That covers a simulator, which takes `else`, and hardware, which takes either.

use std::time::Instant;

use rustc_hash::FxHashMap;

use super::doubt::{Cause, Doubt, Subset};
use super::graph::{Bit, Graph, MAX_NODES};
use super::hierarchy::{Cell, Hierarchy, Process};
use super::tree::Item;
use super::words::Word;

/// What a process reads from outside itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Source {
    /// A bit that the process has not yet assigned, and the index of the moment of reading.
    Read(Cell, usize),
    /// What a bit ends as, if this process gives it no `<=`.
    Kept(Cell, usize),
    Watched(usize),
    Unknown(usize),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Key {
    /// Assigned with `=`.
    Now(Cell),
    /// Assigned with `<=`.
    Later(Cell),
    /// Whether it is assigned with `<=`, in an array that has several writers.
    IsWritten(Cell),
    /// Whether a variable that can race is assigned with `=`.
    IsChanged(usize),
    /// Whether a variable is assigned with a delay.
    IsDelayed(usize),
    /// Whether a `break`, `continue`, `return` or `disable` is leaving this block.
    IsLeft(u64),
}

pub(super) type Frame = FxHashMap<Key, Bit>;

/// A process, and whether it has yet changed each of its variables that can race.
pub(super) type Moment = (usize, Vec<(usize, Bit)>);

/// The logic of all the processes that have been run, not yet joined up.
#[derive(Default)]
pub(super) struct Sketch {
    pub graph: Graph<Source>,
    pub doubts: Vec<Doubt>,
    pub moments: Vec<Moment>,
    known_doubts: FxHashMap<(Cause, usize, String), usize>,
    known_moments: FxHashMap<Moment, usize>,
}

impl Sketch {
    pub fn doubt(&mut self, cause: Cause, line: usize, name: &str) -> usize {
        *self.known_doubts.entry((cause, line, name.to_owned())).or_insert_with(|| {
            self.doubts.push(Doubt { cause, line, name: name.to_owned() });
            self.doubts.len() - 1
        })
    }
}

pub(super) struct Run<'a> {
    pub hierarchy: &'a Hierarchy<'a>,
    pub sketch: &'a mut Sketch,
    pub process: &'a Process<'a>,
    /// The instance whose names are in scope.
    pub instance: usize,
    /// The blocks that can be left from here, and the routines that are running.
    pub open_blocks: Vec<u64>,
    pub open_routines: Vec<&'a Item>,
    /// The delay that each variable is assigned with.
    pub delays: FxHashMap<usize, &'a str>,
    index: usize,
    racing: Vec<usize>,
    /// What each open branch has assigned, the outermost first.
    frames: Vec<Frame>,
    deadline: Option<Instant>,
}

impl<'a> Run<'a> {
    pub fn new(
        hierarchy: &'a Hierarchy<'a>,
        sketch: &'a mut Sketch,
        index: usize,
        deadline: Option<Instant>,
    ) -> Self {
        let process = &hierarchy.processes[index];
        let written = process.mentions.writes.keys().copied();
        Self {
            hierarchy,
            sketch,
            process,
            instance: process.instance,
            open_blocks: Vec::new(),
            open_routines: Vec::new(),
            delays: FxHashMap::default(),
            index,
            racing: written.filter(|&variable| hierarchy.variables[variable].can_race).collect(),
            frames: vec![Frame::default()],
            deadline,
        }
    }

    pub fn finish(mut self) -> Frame {
        self.frames.swap_remove(0)
    }

    pub fn graph(&mut self) -> &mut Graph<Source> {
        &mut self.sketch.graph
    }

    pub fn refuse<T>(&self, item: &Item, why: impl Into<String>) -> Subset<T> {
        Err(self.hierarchy.outside(item, why))
    }

    pub fn check_size(&self, item: &Item, bits: usize) -> Subset<()> {
        if self.sketch.graph.nodes.len().saturating_add(bits) > MAX_NODES {
            return self.refuse(item, "this is too much logic. Give fewer --ways or --sets");
        }
        match self.deadline.is_some_and(|end| Instant::now() > end) {
            true => self.refuse(item, "unrolling this took all the time. Raise --timeout"),
            false => Ok(()),
        }
    }

    pub fn unknown(&mut self, cause: Cause, item: &Item, name: &str, bits: usize) -> Word {
        let doubt = self.sketch.doubt(cause, self.hierarchy.parsed.line_of(item), name);
        vec![self.graph().leaf(Source::Unknown(doubt)); bits]
    }

    pub fn get(&mut self, key: Key) -> Bit {
        if let Some(&value) = self.frames.iter().rev().find_map(|frame| frame.get(&key)) {
            return value;
        }
        let source = match key {
            Key::Now(cell) => Source::Read(cell, self.moment()),
            Key::Later(cell) => Source::Kept(cell, self.index),
            _ => return Bit::ZERO,
        };
        self.graph().leaf(source)
    }

    fn moment(&mut self) -> usize {
        let flags = self.racing.clone().into_iter().map(|it| (it, self.get(Key::IsChanged(it))));
        let moment = (flags.filter(|flag| flag.1 != Bit::ZERO).collect(), self.index);
        let Sketch { known_moments, moments, .. } = self.sketch;
        *known_moments.entry((moment.1, moment.0)).or_insert_with_key(|moment| {
            moments.push(moment.clone());
            moments.len() - 1
        })
    }

    pub fn frame(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("the outermost frame stays")
    }

    pub fn set(&mut self, key: Key, value: Bit) {
        self.frame().insert(key, value);
    }

    pub fn set_if(&mut self, condition: Bit, key: Key, value: Bit) {
        if condition != Bit::ZERO {
            let old = if condition == Bit::ONE { value } else { self.get(key) };
            let merged = self.graph().mux(condition, value, old);
            self.set(key, merged);
        }
    }

    /// What `action` assigns, without assigning it.
    pub fn aside<T>(&mut self, action: impl FnOnce(&mut Self) -> Subset<T>) -> Subset<(T, Frame)> {
        self.frames.push(Frame::default());
        let result = action(self)?;
        Ok((result, self.frames.pop().unwrap_or_default()))
    }

    pub fn branch(
        &mut self,
        condition: Bit,
        then: impl FnOnce(&mut Self) -> Subset<()>,
        otherwise: impl FnOnce(&mut Self) -> Subset<()>,
    ) -> Subset<()> {
        match condition.constant() {
            Some(true) => return then(self),
            Some(false) => return otherwise(self),
            None => {}
        }
        let arms = [self.aside(then)?.1, self.aside(otherwise)?.1];
        let mut keys: Vec<Key> = arms.iter().flat_map(Frame::keys).copied().collect();
        keys.sort_unstable();
        keys.dedup();
        for key in keys {
            let [high, low] =
                arms.each_ref().map(|arm| arm.get(&key).copied().unwrap_or_else(|| self.get(key)));
            let merged = self.graph().mux(condition, high, low);
            self.set(key, merged);
        }
        Ok(())
    }
}
