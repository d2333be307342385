//! Judges `victim` when any order after reset is right.
//!
//! The vectors cannot say which way a miss fills, so this follows the victims that the unit chose.

use std::collections::HashMap;

use super::layout::Layout;
use super::probe::Probe;
use crate::common::bits::Bits;

pub(super) struct Referee<'a> {
    probe: &'a Probe,
    /// For each set, the ways touched since reset, oldest first. The rest tie for oldest.
    touched: HashMap<usize, Vec<usize>>,
    /// The stimulus of the cycle before, which names this cycle's sets to a RAM.
    before: Vec<u8>,
    was_ready: bool,
}

/// One cycle's digits.
#[derive(Clone, Copy)]
struct Signals<'a>(&'a Layout, &'a [u8]);

impl Signals<'_> {
    /// Zero for a signal that the unit lacks.
    fn bits(self, name: &str) -> Bits {
        self.0.read(name, self.1).unwrap_or_default()
    }

    fn flag(self, name: &str) -> bool {
        self.bits(name).bit(0)
    }
}

fn number(bits: &Bits, entry: usize, width: usize) -> usize {
    (0..width).map(|bit| usize::from(bits.bit(entry * width + bit)) << bit).sum()
}

impl<'a> Referee<'a> {
    pub fn new(probe: &'a Probe) -> Self {
        Self { probe, touched: HashMap::new(), before: Vec::new(), was_ready: false }
    }

    /// Takes one cycle. If its victim is wrong, returns the ways that would have been right.
    pub fn judge(&mut self, vector: &[u8], printed: &[u8]) -> Option<Vec<usize>> {
        let (probe, unit) = (self.probe, &self.probe.unit);
        let before = std::mem::replace(&mut self.before, vector.to_vec());
        let (inputs, outputs) =
            (Signals(&probe.stimulus, vector), Signals(&probe.observed, printed));
        let early = Signals(&probe.stimulus, if unit.latency() > 0 { &before } else { vector });
        if inputs.flag("rst") || inputs.flag("reset_pulse") {
            (self.touched, self.was_ready) = Default::default();
            if inputs.flag("rst") || unit.has_ready() {
                return None;
            }
        }
        // While a RAM settles, the probe lets through only the touch of the first ready cycle.
        let ready = !probe.observed.has("ready") || outputs.flag("ready");
        if !ready || (std::mem::replace(&mut self.was_ready, true) && inputs.flag("settling")) {
            return None;
        }
        let set = number(&early.bits("set_index"), 0, unit.set_bits());
        if unit.is_lazy() && inputs.bits("empty").count_ones(0, unit.ways()) == unit.ways() {
            self.touched.remove(&set);
        }
        let allowed = self.allowed(set, inputs);
        let victim = probe.observed.read("victim", printed).and_then(|bits| self.way(&bits, 0));
        let victim = victim.filter(|way| allowed.contains(way));
        if victim.is_none() && !allowed.is_empty() {
            return Some(allowed);
        }
        let (touch, hit, ways) = (inputs.bits("touch"), inputs.bits("hit"), inputs.bits("way"));
        for port in (0..unit.access_ports()).filter(|&port| touch.bit(port)) {
            let (set, way) = match unit.options().decoupled {
                true => {
                    (number(&early.bits("touch_set"), port, unit.set_bits()), self.way(&ways, port))
                }
                false => (set, if hit.bit(port) { self.way(&ways, port) } else { victim }),
            };
            if let Some(way) = way {
                let order = self.touched.entry(set).or_default();
                order.retain(|&other| other != way);
                order.push(way);
            }
        }
        None
    }

    /// Empty if every way is locked.
    fn allowed(&self, set: usize, inputs: Signals) -> Vec<usize> {
        let (locked, empty) = (inputs.bits("locked"), inputs.bits("empty"));
        let order = self.touched.get(&set).map_or(&[][..], Vec::as_slice);
        let mut untouched: Bits = (0..self.probe.unit.ways()).map(|_| true).collect();
        order.iter().for_each(|&way| untouched.set_bit(way, false));
        let unlocked = || (0..self.probe.unit.ways()).filter(|&way| !locked.bit(way));
        let tied: Vec<usize> = unlocked().filter(|&way| untouched.bit(way)).collect();
        match unlocked().find(|&way| empty.bit(way)) {
            Some(lowest_empty) => vec![lowest_empty],
            None if !self.probe.unit.scheme().is_exact() => {
                unlocked().filter(|&way| self.tree_may_lead_to(way, order, &locked)).collect()
            }
            None if tied.is_empty() => {
                order.iter().copied().filter(|&way| !locked.bit(way)).take(1).collect()
            }
            None => tied,
        }
    }

    /// A node points away from the last way touched below it, and either way before that.
    fn tree_may_lead_to(&self, way: usize, order: &[usize], locked: &Bits) -> bool {
        let unit = &self.probe.unit;
        (0..unit.way_bits()).all(|level| {
            let last = order.iter().rfind(|&&other| other >> level >> 1 == way >> level >> 1);
            let start = (way >> level ^ 1) << level;
            let mut other_half = start..unit.ways().min(start + (1 << level));
            last.is_none_or(|last| last >> level != way >> level)
                || other_half.all(|it| locked.bit(it))
        })
    }

    /// The way that `port`'s part of `bits` names, if it names exactly one.
    fn way(&self, bits: &Bits, port: usize) -> Option<usize> {
        let (unit, ways) = (&self.probe.unit, self.probe.unit.ways());
        if !unit.options().one_hot {
            return Some(number(bits, port, unit.way_bits())).filter(|&way| way < ways);
        }
        let mut named = (0..ways).filter(|way| bits.bit(port * ways + way));
        named.next().filter(|_| named.next().is_none())
    }
}
