//! A netlist inside the shell, as one circuit of two values.
//!
//! A register is two latches: its value, and whether it is X. An output that is X may be anything.

use std::collections::HashMap;

use super::gates::{Gates, Rails, UNKNOWN, rails};
use super::shell::{IGNORES_THE_ACCESS, Shell};
use crate::check::prove::model::Model;
use crate::check::rtl::netlist::{Bit, Leaf, Netlist, TICK, WATCHED, Word, word};

/// The values of signals, by name.
pub(super) type Signals = HashMap<&'static str, Word>;

pub(super) struct Spliced<'a> {
    pub shell: &'a Shell<'a>,
    pub netlist: &'a Netlist,
    pub gates: Gates,
    pub broken: Word,
    pub signals: Signals,
    pub reset: Bit,
    pub was_reset: Bit,
    /// The latch of each register's value. Those of the shell come before `was_reset`.
    pub values: Word,
    /// Whether an output is X while a rule looks at it.
    pub shows_unknown: Bit,
    /// The unit's number for each way of the shell.
    pub numbering: Vec<usize>,
    covered: Word,
}

/// The outputs of a netlist by name, and the next value of each register.
type Evaluated = (HashMap<String, Vec<Rails>>, Vec<Rails>);

/// Builds `netlist` in `gates`. Copies that share `free` choose alike wherever they may choose.
pub(super) fn instantiate(
    gates: &mut Gates,
    netlist: &Netlist,
    inputs: &Signals,
    state: &[Rails],
    free: &mut HashMap<usize, Bit>,
) -> Evaluated {
    let input = |name: &str, bit: usize| match (name, inputs.get(name.trim_matches(['(', ')']))) {
        (_, Some(bits)) => bits.get(bit).copied().unwrap_or(Bit::ZERO),
        (WATCHED, None) => Bit::ZERO,
        (TICK | "hit", None) => Bit::ONE,
        _ => Bit::ZERO,
    };
    let values = netlist.graph.evaluate(gates, |gates, leaf| match leaf {
        Leaf::Input(port, bit) => rails(input(&netlist.inputs[port], bit)),
        Leaf::State(register) => state[register],
        Leaf::Unknown(_) => UNKNOWN,
        Leaf::Free(index) => rails(*free.entry(index).or_insert_with(|| gates.input())),
    });
    let bus = |bits: &[Bit]| bits.iter().map(|&bit| values.of(bit)).collect();
    let outputs = netlist.outputs.iter().map(|output| (output.name.clone(), bus(&output.bits)));
    (outputs.collect(), netlist.registers.iter().map(|register| values.of(register.next)).collect())
}

impl<'a> Spliced<'a> {
    /// A `numbering` other than 0, 1, 2... is sound only for a claim that treats all ways alike.
    pub fn new(shell: &'a Shell, netlist: &'a Netlist, numbering: Vec<usize>) -> Self {
        let (model, claim, mut gates) = (&shell.model, &shell.claim, Gates::default());
        let mut free_bits: Word = (0..model.graph.input_count()).map(|_| gates.input()).collect();
        let latches: Word = (0..model.graph.latch_count()).map(|_| gates.latch()).collect();
        let named = |outputs: &[Bit]| -> Signals {
            model
                .shown
                .iter()
                .map(|it| (it.name, outputs[model.outputs_of(it.name)].to_vec()))
                .collect()
        };
        let mut inputs = named(&model.graph.copy(&mut gates.graph, &free_bits, &latches)[0]);
        let reset = inputs.get("rst").map_or_else(|| !inputs["rst_n"][0], |rst| rst[0]);
        for name in ["way", "locked"] {
            if let Some(bits) = inputs.get_mut(name) {
                *bits = renumbered(&mut gates, shell, name, bits, &numbering);
            }
        }
        let was_reset = gates.latch();
        let stays_reset = gates.graph.or(was_reset, reset);
        gates.set_next(was_reset, stays_reset);
        let (values, state, outputs) = add_unit(&mut gates, netlist, &inputs, was_reset);

        let mut joined: Vec<_> =
            claim.outputs().map(|it| (it.name, outputs[it.name].clone())).collect();
        let mut again = |changes: Vec<(&'static str, Word)>| {
            let inputs = inputs.clone().into_iter().chain(changes).collect();
            instantiate(&mut gates, netlist, &inputs, &state, &mut HashMap::new()).0
        };
        if claim.rules.contains(&IGNORES_THE_ACCESS) {
            let idle = again(["touch", "hit", "way"].map(|name| (name, Word::new())).into());
            joined.push(("idle_victim", idle["victim"].clone()));
        }
        if let Some(unread) = inputs.get("unread") {
            let blind = again(vec![("state", unread.clone())]);
            joined.push(("blind_mask", blind["write_mask"].clone()));
            joined.push(("blind_data", blind["write_data"].clone()));
        }
        let mut inverse = numbering.clone();
        numbering.iter().enumerate().for_each(|(ours, &theirs)| inverse[theirs] = ours);
        let mut unknowns = Vec::new();
        for (name, value) in joined {
            let places = model.inputs_behind(name);
            assert_eq!(places.len(), value.len(), "the shell leaves `{name}` free");
            let unknown: Word = value.iter().map(|&rails| gates.is_unknown(rails)).collect();
            let pick = |((rails, &unknown), &place): ((&Rails, &Bit), &usize)| {
                gates.graph.mux(unknown, free_bits[place], rails[0])
            };
            let mut bits: Word = value.iter().zip(&unknown).zip(&places).map(pick).collect();
            if ["victim", "idle_victim"].contains(&name) {
                bits = renumbered(&mut gates, shell, name, &bits, &inverse);
            }
            places.into_iter().zip(bits).for_each(|(place, bit)| free_bits[place] = bit);
            unknowns.push((name, gates.graph.any(&unknown)));
        }

        let [outputs, next] = model.graph.copy(&mut gates.graph, &free_bits, &latches);
        latches.into_iter().zip(next).for_each(|(latch, next)| gates.set_next(latch, next));
        let (signals, graph) = (named(&outputs), &mut gates.graph);
        let is_seen = |(name, is_unknown): (&str, Bit)| match name {
            "ready" => is_unknown,
            "victim" | "no_victim" => graph.and(is_unknown, signals["is_asked"][0]),
            _ => graph.and(is_unknown, signals["is_defined"][0]),
        };
        let seen: Word = unknowns.into_iter().map(is_seen).collect();
        let is_seen = graph.any(&seen);
        let shows_unknown = graph.all(&[is_seen, was_reset, !reset]);
        let (broken, covered) =
            (outputs[model.broken.clone()].to_vec(), outputs[model.covered.clone()].to_vec());
        Self {
            shell,
            netlist,
            gates,
            broken,
            signals,
            reset,
            was_reset,
            values,
            shows_unknown,
            numbering,
            covered,
        }
    }

    /// With `more` outputs after those that are shown.
    pub fn model(&self, more: &[Bit]) -> Model {
        let shell = &self.shell.model;
        let shown = shell.shown[..self.shell.shown].to_vec();
        let signals = shown.iter().flat_map(|signal| &self.signals[signal.name]);
        let outputs: Word =
            self.broken.iter().chain(&self.covered).chain(signals).chain(more).copied().collect();
        let (broken, covered, steps) =
            (shell.broken.clone(), shell.covered.clone(), outputs.len()..outputs.len());
        Model { graph: self.gates.to_aiger(&outputs), broken, covered, shown, steps }
    }
}

/// Gives the latch of each register's value, their rails, and the unit's outputs.
///
/// Nothing is known of the state before the first reset, so that has its own copy of the logic. In
/// the other copy, a register that reset defines and no X can reach needs no second latch.
fn add_unit(
    gates: &mut Gates,
    netlist: &Netlist,
    inputs: &Signals,
    was_reset: Bit,
) -> (Word, Vec<Rails>, HashMap<String, Vec<Rails>>) {
    let registers = 0..netlist.registers.len();
    let mut resetting = inputs.clone();
    resetting.extend([("rst", vec![Bit::ONE]), ("rst_n", vec![Bit::ZERO])]);
    let power_up: Vec<Rails> = registers
        .clone()
        .map(|_| if netlist.has_unknowns { UNKNOWN } else { rails(gates.input()) })
        .collect();
    let (_, first) = instantiate(gates, netlist, &resetting, &power_up, &mut HashMap::new());
    let values: Word = registers.clone().map(|_| gates.latch()).collect();
    let (mut unknowns, mut free) = (vec![Bit::ZERO; values.len()], HashMap::new());
    let mut next = first.clone();
    let mut evaluated = None;
    loop {
        let is_new = |&at: &usize| unknowns[at] == Bit::ZERO && next[at][0] != !next[at][1];
        let newly_unknown: Vec<usize> = registers.clone().filter(is_new).collect();
        if let Some((state, outputs)) = evaluated.filter(|_| newly_unknown.is_empty()) {
            for at in registers {
                let value = gates.graph.mux(was_reset, next[at][0], first[at][0]);
                let [later, at_first] = [next[at], first[at]].map(|rails| gates.is_unknown(rails));
                let unknown = gates.graph.mux(was_reset, later, at_first);
                gates.set_next(values[at], value);
                gates.set_next(unknowns[at], unknown);
            }
            return (values, state, outputs);
        }
        newly_unknown.into_iter().for_each(|at| unknowns[at] = gates.latch());
        let both = |(&value, &unknown): (&Bit, &Bit)| {
            [value, !value].map(|rail| gates.graph.and(rail, !unknown))
        };
        let state: Vec<Rails> = values.iter().zip(&unknowns).map(both).collect();
        let outputs;
        (outputs, next) = instantiate(gates, netlist, inputs, &state, &mut free);
        evaluated = Some((state, outputs));
    }
}

/// The port `name`, with each way `w` in it made `numbering[w]`.
fn renumbered(
    gates: &mut Gates,
    shell: &Shell,
    name: &str,
    bits: &[Bit],
    numbering: &[usize],
) -> Word {
    let unit = shell.claim.unit;
    let is_mask = name == "locked" || unit.options().one_hot;
    let renumber = |old: &[Bit]| {
        let mut new = old.to_vec();
        for (from, &to) in numbering.iter().enumerate().filter(|(from, to)| from != *to) {
            if is_mask {
                new[to] = old[from];
            } else {
                let is_this = gates.graph.equal(old, &word(from, old.len()));
                new = gates.graph.choose(is_this, &word(to, old.len()), &new);
            }
        }
        new
    };
    bits.chunks(if is_mask { unit.ways() } else { unit.way_bits() }).flat_map(renumber).collect()
}
