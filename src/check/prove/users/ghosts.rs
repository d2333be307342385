//! What a register of an unknown design may stand for, and when. None of it is trusted.

use std::collections::BTreeMap;

use super::spliced::Spliced;
use crate::check::rtl::netlist::{Bit, Word, word};

/// The registers of each kind that conditions are made from.
const MOST_FLAGS: usize = 6;
const MOST_POINTERS: usize = 4;

#[derive(Default)]
pub(super) struct Ghosts {
    /// A register may equal one of these, or its inverse.
    pub meanings: Word,
    /// It may do so only under one of these.
    pub conditions: Word,
    /// Those that are about the storage, and not about the order.
    pub storage_conditions: Word,
    /// What may be true of the ghosts themselves: always, and of the ways that are not yet used.
    pub facts: Word,
    pub facts_of_unused: Word,
}

impl Ghosts {
    /// Ranks, ages, the list in numbers and one-hot, the matrix, and each way's neighbours.
    pub fn add_orders(&mut self, spliced: &mut Spliced) {
        let unit = spliced.shell.claim.unit;
        let (ways, bits) = (unit.ways(), unit.way_bits());
        let (graph, used) = (&mut spliced.gates.graph, &spliced.signals["used"]);
        for level in 0..=bits {
            let is_used: Word = used.chunks(1 << level).map(|below| graph.any(below)).collect();
            self.conditions.extend(is_used.iter().flat_map(|&it| [it, !it]));
            self.meanings.extend(is_used);
        }
        let Some(ranks) = spliced.signals.get("ranks") else { return };
        self.facts.extend(&spliced.signals["rank_facts"]);
        let decoded = |numbers: &Word| -> Vec<Word> {
            let one_hot =
                |number: &[Bit]| (0..ways).map(|it| graph.equal(number, &word(it, bits))).collect();
            numbers.chunks(bits).map(one_hot).collect()
        };
        let [is_at, has_rank] = [&spliced.signals["order"], ranks].map(decoded);
        let mut encoded = |one_hot: &[Bit], code: &dyn Fn(usize) -> usize| -> Word {
            let bit = |bit: usize| {
                let ones: Word = (0..one_hot.len())
                    .filter(|&it| code(it) >> bit & 1 == 1)
                    .map(|it| one_hot[it])
                    .collect();
                graph.any(&ones)
            };
            (0..=bits).map(bit).collect()
        };
        let numbers: Vec<Word> =
            is_at.iter().map(|it| encoded(it, &|way| spliced.numbering[way])).collect();
        self.meanings.extend([numbers.concat(), is_at.concat()].concat());
        for rank in &has_rank {
            let codes: [&dyn Fn(usize) -> usize; 3] =
                [&|it| ways - 1 - it, &|it| it + 1, &|it| ways - it];
            self.meanings.extend(codes.into_iter().flat_map(|code| encoded(rank, code)));
            self.conditions.extend([!rank[0], !rank[ways - 1]]);
        }
        for (a, rank) in ranks.chunks(bits).enumerate() {
            for (b, other) in ranks.chunks(bits).enumerate().filter(|&(b, _)| b != a) {
                let is_older = graph.less(rank, other, false);
                self.meanings.push(is_older);
                let is_behind = graph.or(used[b], Bit::from(a < b));
                self.facts_of_unused.push(graph.any(&[used[a], !is_behind, is_older]));
            }
            for neighbours in [(&is_at[..], &numbers[1..]), (&is_at[1..], &numbers[..])] {
                let places = neighbours.0.iter().zip(neighbours.1);
                self.meanings.extend(
                    places.fold(word(0, bits), |rest, (at, number)| {
                        graph.choose(at[a], number, &rest)
                    }),
                );
            }
        }
        // The count of the ways that are used, as an order that starts at all zeros has it.
        let mut count = word(0, bits + 1);
        for (place, at) in is_at.iter().enumerate().rev() {
            let is_used = graph.each(at, used, |graph, a, b| graph.and(a, b));
            let is_used = graph.any(&is_used);
            count = graph.choose(is_used, &word(ways - place, bits + 1), &count);
        }
        self.meanings.extend(count);
    }

    /// From registers of one bit and those that may name a set: a RAM's clearing, and its bypass.
    pub fn add_storage(&mut self, spliced: &mut Spliced) {
        let Some(watched) = spliced.signals.get("watched") else { return };
        let mut variables = BTreeMap::<&str, BTreeMap<usize, Bit>>::new();
        for (register, &value) in spliced.netlist.registers.iter().zip(&spliced.values) {
            variables.entry(&register.path).or_default().insert(register.bit, value);
        }
        let variables: Vec<Word> =
            variables.into_values().map(|bits| bits.into_values().collect()).collect();
        let graph = &mut spliced.gates.graph;
        let ready = spliced.signals.get("ready").map_or(Bit::ONE, |ready| ready[0]);
        let flags =
            variables.iter().filter(|bits| bits.len() == 1).map(|bits| bits[0]).take(MOST_FLAGS);
        let flags: Word =
            flags.chain([ready]).flat_map(|flag| [flag, !flag]).chain([Bit::ONE]).collect();
        let pointers = variables
            .iter()
            .filter(|bits| (0..=2).contains(&bits.len().wrapping_sub(watched.len())));
        let mut relations = vec![Bit::ONE];
        for pointer in pointers.take(MOST_POINTERS) {
            let watched = [&watched[..], &word(0, pointer.len() - watched.len())].concat();
            let [below, above] =
                [(pointer, &watched), (&watched, pointer)].map(|(a, b)| graph.less(a, b, false));
            relations.extend([graph.equal(pointer, &watched), below, above, !below, !above]);
        }
        for (&flag, &relation) in
            flags.iter().flat_map(|flag| relations.iter().map(move |it| (flag, it)))
        {
            let both = graph.and(flag, relation);
            self.storage_conditions.extend([
                both,
                !both,
                graph.and(ready, both),
                graph.and(ready, !both),
            ]);
        }
    }
}
