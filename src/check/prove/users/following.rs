//! Follows one set through a netlist, wherever and however that keeps its sets.
//!
//! A simulation shows which registers belong to which set, and which play the same part. Each such
//! group becomes one register, of the watched set, and the other sets read as X. That allows all
//! that the whole can do, so a wrong grouping can only lose a proof.

use std::collections::BTreeMap;
use std::time::Instant;

use fastrand::Rng;

use crate::check::rtl::Cycle;
use crate::check::rtl::netlist::{
    Bit, Bus, Cause, Doubt, Graph, Leaf, MAX_NODES, Netlist, Player, Register, Values, WATCHED,
    Word, known, word,
};
use crate::common::tool::Limits;
use crate::hardware::unit::{Keeping, Unit};

/// The last lane is idle, to show what changes without any touch.
const LANES: usize = 63;
const MOST_SETS: usize = 1024;

pub(super) fn follow(whole: &Netlist, unit: &Unit, limits: &Limits) -> Option<Netlist> {
    let groups = groups(whole, unit, limits).filter(|groups| !groups.is_empty())?;
    let mut places: Vec<Option<(usize, usize)>> = vec![None; whole.registers.len()];
    for (group, members) in groups.iter().enumerate() {
        (0..).zip(members).for_each(|(set, &register)| places[register] = Some((group, set)));
    }
    let others: Vec<usize> = (0..places.len()).filter(|&it| places[it].is_none()).collect();

    let mut one = Netlist {
        inputs: whole.inputs.clone(),
        doubts: whole.doubts.clone(),
        ..Netlist::default()
    };
    one.has_unknowns = whole.has_unknowns;
    one.doubts.push(Doubt { cause: Cause::OtherSet, line: 0, name: String::new() });
    let unknown = one.graph.leaf(Leaf::Unknown(whole.doubts.len()));
    let watched: Word = (0..unit.set_bits()).map(|bit| one.input(WATCHED, bit)).collect();
    let is_watched: Word =
        (0..unit.sets()).map(|set| one.graph.equal(&watched, &word(set, watched.len()))).collect();
    let state = |register: usize| match places[register] {
        Some((group, _)) => Leaf::State(group),
        None => Leaf::State(groups.len() + others.partition_point(|&it| it < register)),
    };
    let values = whole.graph.evaluate(&mut one.graph, |graph, leaf| match leaf {
        Leaf::State(register) => {
            let kept = graph.leaf(state(register));
            places[register].map_or(kept, |(_, set)| graph.mux(is_watched[set], kept, unknown))
        }
        other => graph.leaf(other),
    });
    let outputs = || whole.outputs.iter().flat_map(|output| output.bits.iter().copied());
    let results = |set: usize, values: &Values<Graph<Leaf>>| -> Word {
        let next = groups.iter().map(|members| whole.registers[members[set]].next);
        next.chain(outputs()).map(|bit| values.of(bit)).collect()
    };
    // While the watched set is the one accessed, every set has the same logic. Built for each with
    // constants, that comes to the same gates, and spares the solver a case for each.
    let named: Word = (0..watched.len()).map(|bit| one.input("set_index", bit)).collect();
    let is_plain = unit.keeping() == Keeping::RegisterFile && !unit.options().decoupled;
    let is_accessed = if is_plain { one.graph.equal(&named, &watched) } else { Bit::ZERO };
    let mut cases = [Word::new(), Word::new()];
    for (set, &is_it) in is_watched.iter().enumerate() {
        if one.graph.nodes.len() > MAX_NODES / 4
            || limits.deadline.is_some_and(|end| Instant::now() > end)
        {
            return None;
        }
        let of_set = |graph: &mut Graph<Leaf>, leaf| match leaf {
            Leaf::State(register) if places[register].is_some_and(|it| it.1 != set) => unknown,
            Leaf::State(register) => graph.leaf(state(register)),
            Leaf::Input(port, bit) if whole.inputs[port] == "set_index" => {
                Bit::from(set >> bit & 1 == 1)
            }
            other => graph.leaf(other),
        };
        let accessed = is_plain.then(|| whole.graph.evaluate(&mut one.graph, of_set));
        for (case, values) in cases.iter_mut().zip([accessed.as_ref().unwrap_or(&values), &values])
        {
            let own = results(set, values);
            *case = if set == 0 { own } else { one.graph.choose(is_it, &own, case) };
        }
    }
    let mut results = one.graph.choose(is_accessed, &cases[0], &cases[1]).into_iter();
    let registers = groups.iter().map(|members| members[0]).zip(&mut results);
    let registers =
        registers.chain(others.iter().map(|&it| (it, values.of(whole.registers[it].next))));
    one.registers =
        registers.map(|(like, next)| Register { next, ..whole.registers[like].clone() }).collect();
    let bus = |bus: &Bus| Bus {
        name: bus.name.clone(),
        bits: (&mut results).take(bus.bits.len()).collect(),
    };
    one.outputs = whole.outputs.iter().map(bus).collect();
    Some(one)
}

/// Each has a register of each set. Every lane gives the same accesses to a set of its own.
fn groups(netlist: &Netlist, unit: &Unit, limits: &Limits) -> Option<Vec<Vec<usize>>> {
    let sets = Some(unit.sets()).filter(|sets| (2..=MOST_SETS).contains(sets))?;
    let wait = if unit.has_ready() { sets + 3 } else { 1 };
    // The sets in whose lanes each register changes, and a hash of how it does.
    let mut owners = vec![Vec::new(); netlist.registers.len()];
    for first in (0..sets).step_by(LANES) {
        let (mut player, mut random) = (Player::new(netlist), Rng::with_seed(0));
        let count = LANES.min(sets - first);
        let mut traces = vec![(0_u64, 0_u64); owners.len()];
        for cycle in 0..wait + 8 * unit.ways() + 64 {
            if limits.deadline.is_some_and(|end| Instant::now() > end) {
                return None;
            }
            let (way, hit, all) = (random.usize(..unit.ways()), random.u8(..4) > 0, u64::MAX);
            let access = Cycle { rst: cycle == 0, touch: cycle > wait, hit, way, set: 0 };
            player.step(|name, bit| {
                let of_lane = |lane: usize| {
                    let own = Cycle {
                        touch: access.touch && lane < count,
                        set: (first + lane) % sets,
                        ..access
                    };
                    u64::from(own.pin(unit, name, bit)) << lane
                };
                known((0..=LANES).map(of_lane).sum())
            });
            for ((lanes, hash), &[ones, _]) in traces.iter_mut().zip(&player.state) {
                let differs = ones ^ (all * (ones >> LANES));
                *lanes |= differs;
                *hash = (hash.rotate_left(5) ^ u64::from(differs != 0) ^ ones >> LANES << 1)
                    .wrapping_mul(0x9e37_79b9_7f4a_7c15);
            }
        }
        for (owners, (lanes, hash)) in owners.iter_mut().zip(traces) {
            owners.extend(
                (0..count).filter(|lane| lanes >> lane & 1 == 1).map(|lane| (first + lane, hash)),
            );
        }
    }
    let mut alike = BTreeMap::<u64, Vec<Vec<usize>>>::new();
    for (register, owners) in owners.iter().enumerate() {
        if let &[(set, hash)] = &owners[..] {
            alike.entry(hash).or_insert_with(|| vec![Vec::new(); sets])[set].push(register);
        }
    }
    let complete = |of_each_set: Vec<Vec<usize>>| {
        let fewest = of_each_set.iter().map(Vec::len).min().unwrap_or_default();
        (0..fewest).map(move |at| of_each_set.iter().map(|registers| registers[at]).collect())
    };
    Some(alike.into_values().flat_map(complete).collect())
}
