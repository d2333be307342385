//! Finds flags with which a module behaves like a replacement unit.
//!
//! Each spare input has a few things that may drive it. Names put the combinations in order, and a
//! `trial` picks the first that works.

use std::time::Instant;

use super::adapter::{ADAPTER, Adapter, SPARE};
use super::found_ports::FoundPort;
use super::names::{idle_level, likeness};
use super::netlist::Netlist;
use super::readings::tree;
use super::trial::{Cycle, Trial};
use super::values::{Connection, Parameter, Tie};
use super::wiring::Wiring;
use crate::common::tool::Limits;
use crate::hardware::ports::Direction;
use crate::hardware::unit::Unit;

const MOST_TRIED: usize = 8192;
/// How unlikely each kind of guess is. A port whose name fits costs its rank, up to `WEAK_NAME`.
const WEAK_NAME: usize = 5;
const TIED: usize = 7;
const UNNAMED: usize = 12;
const USED_AGAIN: usize = 8;
const HIT_UNUSED: usize = 10;
/// These are found by name alone, as no short trial shows them to be wrong.
const BY_NAME: [&str; 8] =
    ["state", "next_state", "write_mask", "write_data", "ready", "no_victim", "costly", "locked"];

#[derive(Clone, Copy)]
enum Drive {
    Port {
        ours: &'static str,
        inverted: bool,
    },
    /// Verilog, and each bit of its value.
    Expression(&'static str, fn(Cycle, usize) -> bool),
    Tie(bool),
}

const OF_ONE_BIT: [(&str, Drive); 2] = [
    ("hit", Drive::Expression("touch && hit", |cycle, _| cycle.touch && cycle.hit)),
    ("hit", Drive::Expression("touch && !hit", |cycle, _| cycle.touch && !cycle.hit)),
];
const OF_EACH_WAY: [(&str, Drive); 3] = [
    ("way", Drive::Expression("touch << way", |cycle, bit| cycle.touch && bit == cycle.way)),
    ("way", Drive::Expression("1 << way", |cycle, bit| bit == cycle.way)),
    (
        "hit",
        Drive::Expression("(touch && hit) << way", |it, bit| it.touch && it.hit && bit == it.way),
    ),
];
const OF_ONE_HOT: (&str, Drive) =
    ("way", Drive::Expression("touch ? way : 0", |cycle, bit| cycle.touch && bit == cycle.way));

impl Drive {
    fn reads(self, port: &str) -> bool {
        match self {
            Self::Port { ours, .. } => ours == port,
            Self::Expression(text, _) => {
                text.split(|c: char| !c.is_alphabetic()).any(|it| it == port)
            }
            Self::Tie(_) => false,
        }
    }
}

pub(super) struct Guess<'a> {
    pub unit: &'a Unit,
    pub text: &'a str,
    pub overrides: &'a [Parameter],
    pub connections: &'a [Connection],
    pub ties: &'a [Tie],
    pub heeds_hits: bool,
    pub limits: &'a Limits,
}

impl Guess<'_> {
    /// The flags to add, if any work.
    pub fn flags(&self) -> Option<Vec<String>> {
        let parsed = tree(self.text, self.unit.name(), self.overrides, self.limits).ok()?.ok()?;
        let (found, mut added) = (FoundPort::all_in(&parsed), Vec::new());
        let wiring_with = |added: &[Connection]| {
            Wiring::new(self.unit, &found, &[self.connections, added].concat(), self.ties).ok()
        };
        for ours in ["clk"].into_iter().chain(BY_NAME) {
            let wiring = wiring_with(&added)?;
            let wire = wiring.wires.iter().find(|it| it.ours.name == ours && !it.is_connected());
            let Some(wire) = wire else { continue };
            let fitting = wiring.spare.iter().filter(|port| {
                port.direction == wire.ours.direction
                    && (port.bits == wire.ours.bits || wire.holds_state())
            });
            let ranked = fitting.filter_map(|port| match likeness(ours, port) {
                None if ours == "clk" => Some(((usize::MAX, false), port)),
                likeness => Some((likeness?, port)),
            });
            added.extend(ranked.min_by_key(|it| it.0).map(|((_, inverted), port)| {
                Connection::Renaming { ours: ours.to_owned(), theirs: port.name.clone(), inverted }
            }));
        }
        let wiring = wiring_with(&added)?;
        if wiring.faulty().any(|wire| wire.theirs.is_some() || BY_NAME.contains(&wire.ours.name)) {
            return None;
        }
        let Self { unit, overrides, .. } = *self;
        let widths = [unit.way_port_bits(), unit.ways()];
        let mut passed = wiring.spare.clone();
        passed.retain(|port| port.direction == Direction::Input || widths.contains(&port.bits));
        let adapter = Adapter { unit, overrides, wiring: &wiring, passed: &passed };
        let parsed =
            tree(&format!("{}{adapter}", self.text), ADAPTER, &[], self.limits).ok()?.ok()?;
        let netlist = Netlist::of(&parsed, "clk", None, self.limits).ok()?;
        let mut flags: Vec<String> =
            added.iter().flat_map(|it| ["--port".to_owned(), it.to_string()]).collect();
        flags.extend(self.search(&wiring, &passed, &netlist)?);
        Some(flags)
    }

    fn search(
        &self,
        wiring: &Wiring,
        passed: &[FoundPort],
        netlist: &Netlist,
    ) -> Option<Vec<String>> {
        let (unit, inputs): (_, Vec<&FoundPort>) = (self.unit, wiring.floating().collect());
        let mut outputs: Vec<&FoundPort> =
            passed.iter().filter(|it| it.direction == Direction::Output).collect();
        outputs.sort_by_key(|port| likeness("victim", port).map_or(usize::MAX, |it| it.0));
        let outputs = match wiring.has("victim") {
            true => vec![None],
            false => outputs.into_iter().map(Some).collect(),
        };
        for batch in self.candidates(wiring, &inputs).chunks(64) {
            if self.limits.deadline.is_some_and(|end| Instant::now() > end) {
                return None;
            }
            let lanes = |test: &dyn Fn(&[Drive]) -> bool| {
                (0..)
                    .zip(batch)
                    .fold(0, |lanes, (lane, drives)| lanes | u64::from(test(drives)) << lane)
            };
            let drive = |cycle: Cycle, name: &str, bit: usize| {
                let spare = inputs.iter().position(|it| name.strip_prefix(SPARE) == Some(&it.name));
                lanes(&|drives| match spare.map(|at| drives[at]) {
                    None => cycle.pin(unit, name, bit),
                    Some(Drive::Port { ours, inverted }) => cycle.pin(unit, ours, bit) != inverted,
                    Some(Drive::Expression(_, value)) => value(cycle, bit),
                    Some(Drive::Tie(level)) => level,
                })
            };
            let with_hit =
                lanes(&|drives| wiring.has("hit") || drives.iter().any(|it| it.reads("hit")));
            let trial = Trial { unit, netlist, drive, with_hit, heeds_hits: self.heeds_hits };
            let first_lane = |port: &Option<&FoundPort>| {
                let name = port.map_or("victim".to_owned(), |port| format!("{SPARE}{}", port.name));
                let working = trial.run(netlist.outputs.iter().position(|it| it.name == name)?);
                Some(working.trailing_zeros() as usize).filter(|&lane| lane < batch.len())
            };
            let working = outputs.iter().filter_map(|port| Some((first_lane(port)?, port)));
            if let Some((lane, victim)) = working.min_by_key(|it| it.0) {
                let victim =
                    victim.map(|port| ["--port".to_owned(), format!("victim={}", port.name)]);
                let mut flags = written(wiring, &inputs, &batch[lane]);
                flags.extend(victim.into_iter().flatten());
                return Some(flags);
            }
        }
        None
    }

    /// What may drive `port`, each with its cost.
    fn drives(&self, wiring: &Wiring, port: &FoundPort) -> Vec<(usize, Drive)> {
        let (unit, level) = (self.unit, idle_level(port));
        let mut drives = vec![(TIED, Drive::Tie(level)), (TIED + 2, Drive::Tie(!level))];
        let cost = |ours: &str, inverted: bool| match likeness(ours, port) {
            Some((rank, opposite)) => rank.min(WEAK_NAME) + 3 * usize::from(opposite != inverted),
            None => UNNAMED + usize::from(inverted),
        };
        for wire in wiring.wires.iter().filter(|it| it.ours.direction == Direction::Input) {
            let ours = wire.ours.name;
            if wire.ours.bits == port.bits && ours != "clk" && !BY_NAME.contains(&ours) {
                let is_number = ["way", "set_index", "touch_set"].contains(&ours);
                let polarities =
                    [false, true].into_iter().filter(|&inverted| !(inverted && is_number));
                drives.extend(
                    polarities
                        .map(|inverted| (cost(ours, inverted), Drive::Port { ours, inverted })),
                );
            }
        }
        let expressions: &[(&str, Drive)] = match port.bits {
            _ if unit.access_ports() > 1 => &[],
            1 => &OF_ONE_BIT,
            bits if bits != unit.ways() => &[],
            _ if unit.options().one_hot => &[OF_ONE_HOT],
            _ => &OF_EACH_WAY,
        };
        for &(like, drive) in expressions {
            let is_negated = matches!(drive, Drive::Expression(text, _) if text.contains('!'));
            drives.push((cost(like, is_negated) + 1, drive));
        }
        drives
    }

    /// A drive for each of `inputs`, the likeliest first.
    fn candidates(&self, wiring: &Wiring, inputs: &[&FoundPort]) -> Vec<Vec<Drive>> {
        let is_used = |drives: &[Drive], ours: &str| {
            wiring.has(ours) || drives.iter().any(|it| it.reads(ours))
        };
        let mut best = vec![(0, Vec::new())];
        for port in inputs {
            let options = self.drives(wiring, port);
            let extend = |(total, drives): &(usize, Vec<Drive>),
                          &(cost, drive): &(usize, Drive)| {
                let is_again = matches!(drive, Drive::Port { ours, .. } if is_used(drives, ours));
                (
                    total + cost + USED_AGAIN * usize::from(is_again),
                    [&drives[..], &[drive]].concat(),
                )
            };
            best = best
                .iter()
                .flat_map(|it| options.iter().map(|option| extend(it, option)))
                .collect();
            best.sort_by_key(|it| it.0);
            best.truncate(4 * MOST_TRIED);
        }
        let needed = wiring.faulty().filter(|wire| wire.ours.direction == Direction::Input);
        let mut needed: Vec<&str> = needed.map(|wire| wire.ours.name).chain(["touch"]).collect();
        needed.retain(|&ours| ours != "touch" || !(wiring.has("way") && wiring.is_optional(ours)));
        needed.extend((!self.heeds_hits).then_some("hit"));
        best.retain(|(_, drives)| needed.iter().all(|ours| is_used(drives, ours)));
        best.sort_by_key(|(cost, drives)| cost + HIT_UNUSED * usize::from(!is_used(drives, "hit")));
        best.into_iter().take(MOST_TRIED).map(|it| it.1).collect()
    }
}

/// As flags. A port of ours has only one name, so a second use of it is an expression.
fn written(wiring: &Wiring, inputs: &[&FoundPort], drives: &[Drive]) -> Vec<String> {
    let mut named: Vec<&str> =
        wiring.wires.iter().filter(|it| it.theirs.is_some()).map(|it| it.ours.name).collect();
    let flag = |(port, drive): (&&FoundPort, &Drive)| {
        let theirs = &port.name;
        let (flag, value) = match *drive {
            Drive::Port { ours, inverted } if named.contains(&ours) => {
                ("--port", format!("{theirs}:={}{ours}", if inverted { "~" } else { "" }))
            }
            Drive::Port { ours, inverted } => {
                named.push(ours);
                ("--port", format!("{ours}={}{theirs}", if inverted { "!" } else { "" }))
            }
            Drive::Expression(text, _) => ("--port", format!("{theirs}:={text}")),
            Drive::Tie(true) if port.bits > 1 => ("--port", format!("{theirs}:=~0")),
            Drive::Tie(level) => ("--tie", format!("{theirs}={}", u8::from(level))),
        };
        [flag.to_owned(), value]
    };
    inputs.iter().zip(drives).flat_map(flag).collect()
}
