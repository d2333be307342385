//! The server's record of which objects each level marks, kept up to date one update at a time.
//!
//! A replay asks it directly, because writing out each report would take time in proportion to
//! the objects. The tests of `report` show that both give the same answers.

use hashlink::LinkedHashMap;
use rustc_hash::FxBuildHasher;

use super::marks::Marks;
use super::shape::{Advice, LookUp, Shape, Slot};

struct Level {
    marks: Marks,
    /// What this level marks and the one below does not, oldest first, with the updates' times.
    own: LinkedHashMap<Slot, f64, FxBuildHasher>,
    own_room: usize,
}

pub(super) struct History {
    pub shape: Shape,
    /// From level 1.
    levels: Vec<Level>,
    /// The time of the latest update that no level marks.
    forgotten: f64,
}

impl History {
    pub fn new(shape: Shape) -> Self {
        let level = |level| Level {
            marks: Marks::new(shape.objects),
            own: LinkedHashMap::default(),
            own_room: shape.room(level) - shape.room(level - 1),
        };
        Self { shape, levels: shape.levels().map(level).collect(), forgotten: f64::NEG_INFINITY }
    }

    /// The record after many updates, from each object's latest. It is far quicker than passing
    /// every update down the levels.
    pub fn after(shape: Shape, newest_first: &[(f64, Slot)]) -> Self {
        let mut history = Self::new(shape);
        let end_of = |level| shape.room(level).min(newest_first.len());
        for (level, Level { marks, own, .. }) in shape.levels().zip(&mut history.levels) {
            let marked = &newest_first[..end_of(level)];
            marked.iter().for_each(|&(_, slot)| marks.flip(slot));
            own.extend(marked[end_of(level - 1)..].iter().rev().map(|&(time, slot)| (slot, time)));
        }
        if let Some(&(time, _)) = newest_first.get(shape.room(shape.top())) {
            history.forgotten = time;
        }
        history
    }

    /// Times never go back.
    pub fn update(&mut self, slot: Slot, time: f64) {
        let mut incoming = (slot, time);
        for level in &mut self.levels {
            let was_here = level.own.remove(&slot).is_some();
            level.own.insert(incoming.0, incoming.1);
            if was_here {
                return;
            }
            level.marks.flip(slot);
            if level.own.len() <= level.own_room {
                mark_everywhere(&mut self.levels, slot);
                return;
            }
            incoming = level.own.pop_front().expect("it holds more than its room");
            level.marks.flip(incoming.0);
        }
        self.forgotten = incoming.1;
    }

    /// For each level from 0, the time of the latest update that it does not mark.
    pub fn times(&self) -> Vec<f64> {
        let newest = |level: &Level| level.own.back().map_or(f64::NEG_INFINITY, |(_, &time)| time);
        self.levels.iter().map(newest).chain([self.forgotten]).collect()
    }

    pub fn is_marked(&self, slot: Slot, level: usize) -> bool {
        self.levels[level - 1].marks.contains(slot)
    }

    pub fn look_up(&self, slot: Slot, level: usize) -> LookUp {
        let ones_before = |level: usize, _| self.levels[level - 1].marks.count_below(slot);
        self.shape.look_up(slot, level, |level, _| self.is_marked(slot, level), ones_before)
    }

    /// Whether a copy goes, and the bits that the counts take to tell.
    pub fn judge(&self, slot: Slot, advice: Advice) -> LookUp {
        match advice {
            Advice::Use(level) => self.look_up(slot, level),
            _ => LookUp { is_marked: advice == Advice::DropAll, bits_examined: 0 },
        }
    }
}

/// A first update, which pushed nothing out, is marked in every level that lacks it.
fn mark_everywhere(levels: &mut [Level], slot: Slot) {
    for level in levels.iter_mut().filter(|level| !level.marks.contains(slot)) {
        level.marks.flip(slot);
    }
}
