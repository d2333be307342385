//! The event controls of the subset: logic that wakes for its inputs, and one clock with a reset.

use std::collections::BTreeSet;

use super::doubt::Subset;
use super::graph::{Bit, Node};
use super::hierarchy::{Cell, Kind};
use super::link::{Linker, View};
use super::outcome::{Outcome, Reset, Wakes};
use super::run::{Key, Source};
use super::tree::Item;

impl Linker<'_> {
    pub fn outcome_of(&mut self, at: usize) -> Subset<Outcome> {
        let hierarchy = self.hierarchy;
        let item = hierarchy.processes[at].item;
        let events = item.child("SENTREE").map_or(&[][..], |list| &list.children);
        let has_star = || {
            let text = hierarchy.parsed.text_from(item, "always").unwrap_or_default();
            text.trim_start_matches("always").trim_start().starts_with('@')
        };
        let wakes = match hierarchy.processes[at].kind {
            Kind::Initial => Wakes::Once,
            Kind::Clocked => Wakes::AtEdges(reset(self, at, events)?),
            Kind::Combinational if item.has("[always_comb]") || item.has("[always_latch]") => {
                Wakes::Always
            }
            Kind::Combinational if !has_star() => {
                return Err(
                    hierarchy.outside(item, "write `@*` or an edge straight after `always`")
                );
            }
            Kind::Combinational if events.iter().any(|event| !event.children.is_empty()) => {
                let mut cells = BTreeSet::new();
                for signal in events.iter().filter(|event| event.children.len() == 1) {
                    let bits = self.run(at).value(&signal.children[0])?;
                    cells.extend(bits.into_iter().filter_map(|bit| cell_of(self, bit)));
                }
                Wakes::For(cells)
            }
            _ => Wakes::ForDirectReads,
        };
        let mut run = self.run(at);
        run.body()?;
        Ok(Outcome::new(run.finish(), wakes))
    }
}

fn cell_of(linker: &Linker, bit: Bit) -> Option<Cell> {
    match linker.sketch.graph.leaf_of(bit) {
        Some(Source::Read(cell, _)) => Some(cell),
        _ => None,
    }
}

/// Checks that one of `events` is the rising edge of the clock. One other may be a reset.
fn reset(linker: &mut Linker, at: usize, events: &[Item]) -> Subset<Option<Reset>> {
    let hierarchy = linker.hierarchy;
    let refusal = |why: &str| hierarchy.outside(hierarchy.processes[at].item, why);
    let misclocked = || {
        refusal(
            "this block does not take the rising edge of `clk`, with at most one reset. Use an \
             enable in place of another clock, or check it with `lrugen verify`",
        )
    };
    let clock = linker.netlist.input(linker.clock, 0);
    let (mut is_clocked, mut reset) = (false, None);
    for event in events {
        let ([signal], true) = (&event.children[..], event.has("[POS]") || event.has("[NEG]"))
        else {
            return Err(misclocked());
        };
        let level = linker
            .run(at)
            .value(signal)?
            .first()
            .ok_or_else(misclocked)?
            .inverted_if(event.has("[NEG]"));
        match linker.resolve(level, View::AsTrigger)? {
            Bit::ZERO => {}
            edge if edge == clock => is_clocked = true,
            edge if reset.is_none() && is_clean(linker, !edge, clock) => {
                reset = Some((level, edge))
            }
            _ => return Err(misclocked()),
        }
    }
    if !is_clocked {
        return Err(misclocked());
    }
    let Some((level, is_asserted)) = reset else { return Ok(None) };
    let key = Key::Now(cell_of(linker, level).ok_or_else(misclocked)?);
    let mut run = linker.run(at);
    run.set(key, Bit::from(!level.is_inverted()));
    run.body()?;
    let mut assigned = run.finish();
    assigned.remove(&key);
    Ok(Some(Reset { is_asserted, assigned }))
}

/// Whether `released` cannot fall for a moment: it is inputs and registers, joined by `&`.
fn is_clean(linker: &Linker, released: Bit, clock: Bit) -> bool {
    match linker.netlist.graph.nodes[released.node()] {
        Node::Leaf(_) => released.node() != clock.node(),
        Node::And(a, b) if !released.is_inverted() => {
            is_clean(linker, a, clock) && is_clean(linker, b, clock)
        }
        _ => false,
    }
}
