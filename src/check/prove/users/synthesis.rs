//! The netlist that Yosys makes of a module.

use std::collections::{BTreeMap, HashMap};

use crate::check::prove::claim::Claim;
use crate::check::prove::design::Design;
use crate::check::prove::model::{Extent, synthesise};
use crate::check::rtl::UserModule;
use crate::check::rtl::netlist::{Bit, Bus, Leaf, Netlist, Node, Register, TICK, WATCHED, Word};
use crate::common::error::{Error, Result};
use crate::common::tool::{Limits, WorkFolder};

pub(super) struct Synthesised {
    pub netlist: Netlist,
    /// The bits of each wire, by its name and their indices.
    wires: HashMap<String, BTreeMap<i64, Bit>>,
}

impl Synthesised {
    /// `module` is as Yosys has read it.
    pub fn of(module: &UserModule, claim: &Claim, extent: Extent, limits: &Limits) -> Result<Self> {
        let folder = WorkFolder::temporary()?;
        let graph =
            synthesise(&Design::users(module, false), claim, extent, true, &folder, limits)?;
        let map = folder.read("model.map")?;
        // Each line is a kind, a number, the index of a bit and a name.
        let mut listed = HashMap::<(&str, &str), BTreeMap<i64, usize>>::new();
        for line in map.lines() {
            if let [kind, number, bit, name] = line.splitn(4, ' ').collect::<Vec<_>>()[..]
                && let (Ok(number), Ok(bit)) = (number.parse(), bit.parse())
            {
                listed.entry((kind, name)).or_default().insert(bit, number);
            }
        }
        let port = |kind: &str, name: &str, bits: usize| {
            let places = listed.get(&(kind, name)).filter(|places| places.len() == bits);
            let places =
                places.ok_or_else(|| Error::Tool(format!("yosys left no map of `{name}`")));
            places.map(|places| places.values().copied().collect::<Vec<usize>>())
        };

        let mut netlist = Netlist::default();
        let mut inputs: Word =
            (0..graph.input_count()).map(|it| netlist.graph.leaf(Leaf::Free(it))).collect();
        let is_input = |name: &str| claim.outputs().all(|output| output.name != name);
        for input in claim.ports.iter().filter(|port| is_input(port.name)) {
            for (bit, place) in port("input", input.name, input.bits)?.into_iter().enumerate() {
                inputs[place] = netlist.input(input.name, bit);
            }
        }
        for (bit, place) in port("input", "prove_setting", 32)?.into_iter().enumerate() {
            inputs[place] =
                if bit == 0 { netlist.input(TICK, 0) } else { netlist.input(WATCHED, bit - 1) };
        }
        let latches: Word =
            (0..graph.latch_count()).map(|it| netlist.graph.leaf(Leaf::State(it))).collect();
        let wires =
            listed.iter().filter(|((kind, name), _)| *kind == "wire" && !name.starts_with('$'));
        let wires: Vec<_> = wires.map(|((_, name), bits)| (comparable(name), bits)).collect();
        let literals = wires.iter().flat_map(|(_, bits)| bits.values().copied());
        let [outputs, next] =
            graph.with_more_outputs(literals).copy(&mut netlist.graph, &inputs, &latches);
        for output in claim.outputs() {
            let bits = port("output", output.name, output.bits)?
                .into_iter()
                .map(|it| outputs[it])
                .collect();
            netlist.outputs.push(Bus { name: output.name.to_owned(), bits });
        }
        let unnamed = Register {
            path: String::new(),
            bit: 0,
            word_bits: 1,
            first_word: 0,
            power_up: 0,
            next: Bit::ZERO,
        };
        netlist.registers =
            next.into_iter().map(|next| Register { next, ..unnamed.clone() }).collect();
        let count: usize = wires.iter().map(|(_, bits)| bits.len()).sum();
        let mut values = outputs[outputs.len() - count..].iter().copied();
        let wires = wires
            .into_iter()
            .map(|(name, bits)| (name, bits.keys().copied().zip(&mut values).collect()));
        Ok(Self { wires: wires.collect(), netlist })
    }

    /// The index of the register here that has the name of `other`, as a vector or as a word of an array.
    pub fn counterpart(&self, other: &Register) -> Option<usize> {
        let (path, word) = (comparable(&other.path), (other.bit / other.word_bits) as i64);
        let names = [
            (format!("{path}.words"), other.bit),
            (format!("{path}[{}]", other.first_word + word), other.bit % other.word_bits),
            (path, other.bit),
        ];
        let bit = names.iter().find_map(|(name, bit)| {
            let bits = self.wires.get(name)?;
            bits.get(
                &(*bit as i64
                    + bits.keys().next().filter(|_| bits.len() >= other.word_bits).unwrap_or(&0)),
            )
        })?;
        self.register_behind(*bit, 2)
    }

    /// An asynchronous reset puts a gate or two after a register.
    fn register_behind(&self, bit: Bit, depth: usize) -> Option<usize> {
        match self.netlist.graph.nodes[bit.node()] {
            Node::Leaf(Leaf::State(register)) => Some(register),
            Node::And(a, b) if depth > 0 => {
                let direct = [a, b].into_iter().filter_map(|it| self.register_behind(it, 0)).max();
                direct.or_else(|| {
                    [b, a].into_iter().find_map(|it| self.register_behind(it, depth - 1))
                })
            }
            _ => None,
        }
    }
}

/// Tools number the generate blocks that have no name in their own ways.
fn comparable(path: &str) -> String {
    let parts = path.split('.').map(|part| match part.strip_prefix("genblk") {
        Some(rest) => rest.trim_start_matches(|c: char| c.is_ascii_digit()),
        None => part,
    });
    parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join(".")
}
