//! What other projects call their ports and parameters. Names only rank the guesses.

use super::found_ports::FoundPort;
use super::values::Parameter;
use crate::hardware::unit::Unit;

/// Words in other designs' names for each port, the likeliest first. `!` marks an opposite.
const NAMES: [(&str, &str); 17] = [
    ("clk", "clk clock ck aclk"),
    ("rst", "rst reset rstn resetn nrst nreset arst arstn areset aresetn rstb resetb srst"),
    ("touch", "touch update access valid req use used we v vld en enable"),
    ("hit", "hit !miss !fill !alloc"),
    ("way", "way used access touch hit idx index id"),
    ("set_index", "set index idx addr line lookup read rd"),
    ("touch_set", "touch update write wr set index idx addr"),
    ("empty", "empty invalid free !valid !vld"),
    ("locked", "locked lock busy pinned"),
    ("costly", "costly cost"),
    ("state", "state current cur bits"),
    ("victim", "victim lru plru evict repl replace oldest pre way"),
    ("no_victim", "no none full all !valid"),
    ("ready", "ready rdy done !busy"),
    ("next_state", "next update new state"),
    ("write_mask", "mask"),
    ("write_data", "data"),
];
const ACTIVE_LOW: &str = "n ni b l rstn resetn nrst nreset arstn aresetn rstb resetb";
/// Words in the names of parameters.
const WAY_COUNTS: &str = "ways nways numways nway way assoc associativity entries n size depth";
const SET_COUNTS: &str = "sets nsets numsets lines numlines";
const OF_A_WIDTH: &str = "bits width w log log2 idx index";
const ENABLES: &str = "en enable ce valid ready";

/// The words of `lruWay_o` are `lru` and `way`.
pub(super) fn words(name: &str) -> Vec<String> {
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

fn has_any(name: &str, list: &str) -> bool {
    words(name).iter().any(|word| list.split(' ').any(|it| it == word))
}

/// The value at which `port` most likely lets the module work.
pub(super) fn idle_level(port: &FoundPort) -> bool {
    is_active_low(port) != (has_any(&port.name, ENABLES) && !has_any(&port.name, "test scan flush"))
}

/// How well the name of `port` suits our port `ours`, lower being better, and whether it is the opposite.
pub(super) fn likeness(ours: &str, port: &FoundPort) -> Option<(usize, bool)> {
    let (plain, words) = (ours.trim_end_matches("_n"), words(&port.name));
    let (_, names) = NAMES.iter().find(|(name, _)| *name == plain)?;
    let has = |name: &str| words.iter().any(|word| word == name.trim_start_matches('!'));
    let (rank, name) = names.split(' ').enumerate().find(|(_, name)| has(name))?;
    Some((rank, name.starts_with('!') ^ is_active_low(port) ^ (plain != ours)))
}

/// Sets of `-G` that may give the module the unit's size, the likeliest first.
pub(super) fn sizings(unit: &Unit, parameters: &[String]) -> Vec<Vec<Parameter>> {
    let sized = |nouns: &str, is_width: bool, value: usize| {
        let fits = |name: &&String| has_any(name, nouns) && has_any(name, OF_A_WIDTH) == is_width;
        let name = parameters
            .iter()
            .filter(fits)
            .min_by_key(|it| nouns != SET_COUNTS && has_any(it, SET_COUNTS))?;
        Some(Parameter { name: name.clone(), value: value.to_string() })
    };
    let has_sets = unit.sets() > 1;
    let counts = [
        sized(WAY_COUNTS, false, unit.ways()),
        sized(SET_COUNTS, false, unit.sets()).filter(|_| has_sets),
    ];
    let widths = [
        sized(WAY_COUNTS, true, unit.way_bits()),
        sized("set sets index idx addr", true, unit.set_bits()).filter(|_| has_sets),
    ];
    let [counts, widths]: [Vec<Parameter>; 2] =
        [counts, widths].map(|it| it.into_iter().flatten().collect());
    let mut sizings = vec![Vec::new(), counts.clone(), [counts, widths].concat()];
    sizings.dedup_by_key(|sizing| sizing.len());
    // A parameter that counts the ways is best set, even where its default gives the same widths.
    sizings.rotate_left(1);
    sizings
}
