//! A scheme's inductive invariant, and what ties it to the unit's storage, as Verilog for the harness.

use std::collections::BTreeMap;
use std::fmt::Display;

use askama::Template;

use super::design::Design;
use crate::hardware::options::Language;
use crate::hardware::scheme::rrip_rules::{Insertion, Rules};
use crate::hardware::scheme::{Invariant, Part, Scope, Specification};
use crate::hardware::unit::{Keeping, Storage, Unit};

#[derive(Template)]
#[template(path = "testbenches/formal/ghosts.v")]
struct Ghosts<'a> {
    unit: &'a Unit,
    inside: &'a str,
    signals: BTreeMap<String, String>,
    invariant: Invariant,
}

/// The invariant of the module that `lrugen` generates, if `design` may be like that.
pub(super) fn of(design: &Design) -> Option<String> {
    let (unit, inside) = (design.unit, design.inside());
    let invariant = unit.scheme().invariant(unit.shape());
    let ghosts = || Ghosts { unit, inside, signals: unit.signals(), invariant }.to_string();
    design.is_like_generated.then(ghosts)
}

impl Ghosts<'_> {
    /// The highest bit first.
    fn reset_state(&self) -> String {
        let state = self.unit.circuit().reset_state();
        (0..state.width()).rev().map(|bit| if state.bit(bit) { '1' } else { '0' }).collect()
    }

    /// The width of the state in the scheme's rule, as Verilog.
    fn ruled_bits(&self) -> Option<&'static str> {
        match self.unit.scheme().specification() {
            Specification::Rule { bits, .. } if self.unit.ways() > 1 => Some(bits),
            _ => None,
        }
    }

    fn has(&self, signal: &str) -> bool {
        self.signals.contains_key(signal)
    }

    /// Declares a wire called `name` that follows the unit's signal of that name, or is `otherwise`.
    fn inner_or(&self, name: impl AsRef<str>, bits: impl Display, otherwise: &str) -> String {
        let name = name.as_ref();
        let Some(spelling) = self.signals.get(name) else {
            return format!("wire [{bits}-1:0] {name} = {otherwise};");
        };
        let path = format!("\\{}{spelling} ", self.inside);
        format!("(* hierconn *) wire [{bits}-1:0] {path};\nwire [{bits}-1:0] {name} = {path};")
    }

    fn inner(&self, name: impl AsRef<str>, bits: impl Display) -> String {
        self.inner_or(name, bits, "0")
    }

    /// The path of the main RAM. The wrapper has a macro's.
    fn ram(&self) -> String {
        let own = self.signals.get("ram").filter(|_| self.unit.storage() != Storage::Macro);
        own.map_or("unit.ram".to_owned(), |name| format!("{}{name}", self.inside))
    }

    /// Declares `PREFIXwords`: all that the storage with that prefix holds.
    fn words(&self, prefix: &str, count: usize, bits: impl Display) -> String {
        let own =
            |name: &str| self.signals.get(&format!("{prefix}{name}")).cloned().unwrap_or_default();
        let all = format!("{count}*{bits}");
        let parts: Vec<(String, String)> = match self.unit.keeping() {
            Keeping::Ram => vec![(format!("{}.words", own("ram")), all.clone())],
            // GHDL makes one vector of an array.
            Keeping::RegisterFile if self.unit.language() == Language::Vhdl => {
                vec![(own("stored"), all.clone())]
            }
            Keeping::RegisterFile => (0..count)
                .rev()
                .map(|at| (format!("{}[{at}]", own("stored")), bits.to_string()))
                .collect(),
            _ => vec![(own("q"), all.clone())],
        };
        let path = |name: &str| format!("\\{}{name} ", self.inside);
        let declare = |(name, bits): &(String, String)| {
            format!("(* hierconn *) wire [{bits}-1:0] {};\n", path(name))
        };
        let joined: Vec<String> = parts.iter().map(|(name, _)| path(name)).collect();
        let declared: String = parts.iter().map(declare).collect();
        format!("{declared}wire [{all}-1:0] {prefix}words = {{{}}};", joined.join(", "))
    }

    /// Each part beside the main one, where it starts in the rule's `shared`, and the bits of one copy.
    fn other_parts(&self) -> impl Iterator<Item = (&'static Part, usize, usize)> {
        let (shape, mut end) = (self.unit.shape(), 0);
        self.unit.scheme().other_parts().iter().map(move |part| {
            let bits = (part.width)(shape.ways, shape.signature_bits);
            end += bits;
            (part, end - bits, bits)
        })
    }

    /// The rule keeps a history for every set, leader or not.
    fn shared_bits(&self) -> usize {
        let copies = |part: &Part| if part.scope == Scope::AllSets { 1 } else { self.unit.sets() };
        self.other_parts().map(|(part, _, bits)| bits * copies(part)).sum()
    }

    /// The newest value of each that all sets share. With a late write, a table steps a cycle late.
    fn shared_parts(&self) -> Vec<(String, usize, usize)> {
        let shared = self.other_parts().filter(|(part, ..)| part.scope == Scope::AllSets);
        let side =
            |part: &Part| if part.is_written_late && self.unit.writes_late() { 'd' } else { 'q' };
        shared
            .map(|(part, low, bits)| (format!("{}_{}", part.name, side(part)), low, bits))
            .collect()
    }

    fn history(&self) -> Option<(usize, usize)> {
        self.other_parts().find(|it| it.0.scope == Scope::EachLeader).map(|it| (it.1, it.2))
    }

    /// The sets that train, in the order that the unit numbers them.
    fn leaders(&self) -> Vec<usize> {
        let rules = Rules {
            insertion: Insertion::BySignature { bits: 1 },
            sets: self.unit.sets(),
            ways: 1,
        };
        let mut leaders: Vec<usize> = (0..rules.sets).filter(|&set| rules.trains(set)).collect();
        if rules.sets >= rules.group_size() {
            leaders.sort_by_key(|set| (set / rules.group_size(), set % 2));
        }
        leaders
    }
}
