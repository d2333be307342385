//! What to tell a user whose module does not have the unit's ports.

use std::cmp::Reverse;

use super::found_ports::FoundPort;
use super::wiring::{Wire, Wiring};
use crate::common::report::shell_words;
use crate::hardware::ports::Direction;
use crate::hardware::unit::Unit;

/// Words in other designs' names for each port, the likeliest first. `!` marks an opposite.
const NAMES: [(&str, &str); 17] = [
    ("clk", "clk clock ck aclk"),
    ("rst", "rst reset rstn resetn nrst nreset arst arstn areset aresetn rstb resetb srst"),
    ("touch", "touch update access valid en enable req use used we v vld"),
    ("hit", "hit !miss !fill !alloc"),
    ("way", "way used access touch hit idx index id"),
    ("set_index", "set index idx addr line lookup read rd"),
    ("touch_set", "touch update write wr set index idx addr"),
    ("empty", "empty invalid free !valid !vld"),
    ("locked", "locked lock busy pinned"),
    ("costly", "costly cost"),
    ("state", "state current cur bits"),
    ("victim", "victim lru plru evict repl replace oldest pre way"),
    ("no_victim", "no none full !valid"),
    ("ready", "ready rdy done !busy"),
    ("next_state", "next update new state"),
    ("write_mask", "mask"),
    ("write_data", "data"),
];
const ACTIVE_LOW: &str = "n ni b l rstn resetn nrst nreset arstn aresetn rstb resetb";
/// Words in the names of parameters.
const WAY_COUNTS: &str = "ways nways numways way assoc associativity entries n";
const SET_COUNTS: &str = "sets nsets numsets lines numlines";
const OF_A_WIDTH: &str = "bits width w log log2 idx index";
/// The flag that gives the unit each input.
const OPTIONS: [(&str, &str); 6] = [
    ("set_index", "--sets"),
    ("touch_set", "--decoupled"),
    ("empty", "--empty-first"),
    ("locked", "--lock"),
    ("state", "--storage none"),
    ("costly", "--scheme tdif"),
];

/// The faults, the module's own ports and the flags that may mend them, or `None` if it fits.
pub(super) fn on_ports(
    unit: &Unit,
    wiring: &Wiring,
    found: &[FoundPort],
    parameters: &[&str],
) -> Option<String> {
    let wrong = wiring.faulty().map(|wire| fault(unit, wire));
    let faults: Vec<String> = wrong.chain(wiring.floating().map(surplus)).collect();
    if faults.is_empty() {
        return None;
    }
    let listed = |direction| {
        let ports = found.iter().filter(|port| port.direction == direction);
        let ports = ports.map(|port| match port.bits {
            1 => port.name.clone(),
            bits => format!("{}[{}:0]", port.name, bits - 1),
        });
        ports.collect::<Vec<_>>().join(", ")
    };
    let mut lines = vec![
        format!("  {}", faults.join("\n  ")),
        format!("Its inputs:     {}", listed(Direction::Input)),
        format!("Its outputs:    {}", listed(Direction::Output)),
    ];
    if !parameters.is_empty() {
        lines.push(format!("Its parameters: {}", parameters.join(", ")));
    }
    let matches = guess_matches(wiring);
    let flags = [guess_sizes(unit, wiring, &matches, parameters), port_flags(wiring, &matches)];
    lines.push(match flags.concat() {
        flags if flags.is_empty() => "Check --ways and the unit options. -G NAME=VALUE sets a \
            parameter, and --port OURS=THEIRS names a port"
            .to_owned(),
        flags => format!("Going by names and widths, try adding:\n  {}", shell_words(flags)),
    });
    Some(lines.join("\n"))
}

fn kind(direction: Direction, bits: usize) -> String {
    let direction = if direction == Direction::Input { "input" } else { "output" };
    format!("an {direction} of {bits} bit{}", if bits == 1 { "" } else { "s" })
}

fn fault(unit: &Unit, wire: &Wire) -> String {
    let (name, should) = (&wire.name, kind(wire.ours.direction, wire.ours.bits));
    let Some(theirs) = &wire.theirs else {
        return format!("`{name}` is missing; it should be {should}");
    };
    let is_one_hot = matches!(wire.ours.name, "way" | "victim") && theirs.bits == unit.ways();
    let hint = if is_one_hot && !unit.options().one_hot { " (or give --one-hot)" } else { "" };
    format!("`{name}` is {}; it should be {should}{hint}", kind(theirs.direction, theirs.bits))
}

fn option_for(port: &FoundPort) -> Option<&'static str> {
    let name = words(&port.name).join("_");
    OPTIONS.iter().find(|(ours, _)| *ours == name).map(|&(_, flag)| flag)
}

fn surplus(port: &FoundPort) -> String {
    let hint = option_for(port).map_or(String::new(), |flag| format!(" without {flag}"));
    format!("`{}` is an input that the unit does not have{hint}", port.name)
}

/// The words of `lruWay_o` are `lru` and `way`.
fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    for (letter, before) in name.chars().zip(std::iter::once('_').chain(name.chars())) {
        spaced.extend((letter.is_uppercase() && before.is_lowercase()).then_some('_'));
        spaced.push(letter.to_ascii_lowercase());
    }
    let words = spaced.split('_').filter(|word| !["", "i", "o", "in", "out", "io"].contains(word));
    words.map(str::to_owned).collect()
}

fn is_active_low(port: &FoundPort) -> bool {
    let words = words(&port.name);
    words.last().is_some_and(|last| ACTIVE_LOW.split(' ').any(|sign| sign == last))
}

/// How well `port` suits `wire`, lower being better, and whether it is the opposite.
fn likeness(wire: &Wire, port: &FoundPort) -> Option<(usize, bool)> {
    if port.direction != wire.ours.direction {
        return None;
    }
    let (ours, words) = (wire.ours.name.trim_end_matches("_n"), words(&port.name));
    let (_, names) = NAMES.iter().find(|(name, _)| *name == ours)?;
    let has = |name: &str| words.iter().any(|word| word == name.trim_start_matches('!'));
    let (rank, name) = names.split(' ').enumerate().find(|(_, name)| has(name))?;
    let inverted = name.starts_with('!') ^ is_active_low(port) ^ (ours != wire.ours.name);
    // A port of another width may still be the one, with other parameters or --one-hot.
    let misfit = match port.bits == wire.ours.bits || wire.holds_state() {
        true => 0,
        false if port.bits > 1 && (wire.ours.bits > 1 || matches!(ours, "way" | "victim")) => 100,
        false => return None,
    };
    Some((rank + misfit, inverted))
}

/// A port of the unit, the module's spare port that looks most like it, and whether that is inverted.
type Match<'a> = (&'a Wire, &'a FoundPort, bool);

fn guess_matches(wiring: &Wiring) -> Vec<Match<'_>> {
    let open: Vec<&Wire> = wiring.wires.iter().filter(|wire| wire.theirs.is_none()).collect();
    let mut pairs = Vec::new();
    for (at, wire) in open.iter().enumerate() {
        let is_needed = !wiring.is_optional(wire.ours.name);
        for port in &wiring.spare {
            let same_shape = (port.direction, port.bits) == (wire.ours.direction, wire.ours.bits);
            let by_shape = (same_shape && is_needed).then_some((usize::MAX, false));
            let likeness = likeness(wire, port).or(by_shape);
            pairs.extend(likeness.map(|(rank, inverted)| (rank, at, port, inverted)));
        }
    }
    pairs.sort_by_key(|&(rank, at, port, _)| (rank, at, Reverse(port.bits == open[at].ours.bits)));
    let mut chosen: Vec<(usize, &FoundPort, bool)> = Vec::new();
    for (_, at, port, inverted) in pairs {
        if chosen.iter().all(|other| other.0 != at && other.1.name != port.name) {
            chosen.push((at, port, inverted));
        }
    }
    chosen.sort_by_key(|&(at, ..)| at);
    chosen.into_iter().map(|(at, port, inverted)| (open[at], port, inverted)).collect()
}

fn port_flags(wiring: &Wiring, matches: &[Match]) -> Vec<String> {
    let renamings = matches.iter().map(|&(wire, port, inverted)| {
        let sign = if inverted { "!" } else { "" };
        ["--port".to_owned(), format!("{}={sign}{}", wire.ours.name, port.name)]
    });
    let left = wiring.floating().filter(|port| option_for(port).is_none());
    let left = left.filter(|port| matches.iter().all(|other| other.1.name != port.name));
    let ties = left
        .map(|port| ["--tie".to_owned(), format!("{}={}", port.name, is_active_low(port) as u8)]);
    renamings.chain(ties).flatten().collect()
}

/// `-G` for the parameters that count ways or sets, where a port's width shows them to be off.
fn guess_sizes(
    unit: &Unit,
    wiring: &Wiring,
    matches: &[Match],
    parameters: &[&str],
) -> Vec<String> {
    let named = wiring.wires.iter().filter_map(|wire| Some((wire, wire.theirs.as_ref()?)));
    let ends: Vec<_> = named.chain(matches.iter().map(|&(wire, port, _)| (wire, port))).collect();
    let guess = |(port, nouns, count): (&str, &str, usize)| {
        ends.iter().find(|(wire, end)| wire.ours.name == port && wire.ours.bits != end.bits)?;
        let counts = |name: &&&str| {
            let words = words(name);
            let has = |list: &str| words.iter().any(|word| list.split(' ').any(|it| it == word));
            has(nouns) && !has(OF_A_WIDTH)
        };
        Some(["-G".to_owned(), format!("{}={count}", parameters.iter().find(counts)?)])
    };
    let sizes = [("victim", WAY_COUNTS, unit.ways()), ("set_index", SET_COUNTS, unit.sets())];
    sizes.into_iter().filter_map(guess).flatten().collect()
}
