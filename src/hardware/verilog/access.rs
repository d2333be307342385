//! From the ports and the scheme's choice to `victim`, and from the ports to the scheme's update.

use askama::Template;

use super::names::Names;
use super::wiring::Choice;
use crate::hardware::unit::{Storage, Unit};

/// The names of the victim as a number and as a mask. One of the two is the port.
fn victim_names(unit: &Unit) -> (&'static str, &'static str) {
    if unit.options().one_hot { ("victim_way", "victim") } else { ("victim", "victim_mask") }
}

#[derive(Template)]
#[template(path = "rtl/victim.v")]
pub(super) struct Victim<'a> {
    unit: &'a Unit,
    needs: &'a Names,
    number: String,
    mask: String,
}

impl<'a> Victim<'a> {
    pub fn new(unit: &'a Unit, choice: Choice, needs: &'a Names) -> Self {
        let (number, mask) = match choice {
            Choice::Number if unit.options().lock => ("choice", "decode(choice, !no_victim)"),
            Choice::Number => ("choice", "decode(choice, 1'b1)"),
            Choice::OneHot => ("encode(choice_mask)", "choice_mask"),
            Choice::Pointers if unit.options().lock => {
                ("follow(pointers) & {WAY_BITS{!no_victim}}", "follow_mask(pointers) & ~locked")
            }
            Choice::Pointers => ("follow(pointers)", "follow_mask(pointers)"),
            Choice::Candidates if unit.options().lock => {
                ("first_set(candidates) & {WAY_BITS{!no_victim}}", "lowest(candidates)")
            }
            Choice::Candidates => ("first_set(candidates)", "lowest(candidates)"),
        };
        let vacant_first = |function: &str, otherwise: &str| match unit.options().empty_first {
            true => format!("|vacant ? {function}(vacant) : {otherwise}"),
            false => otherwise.to_owned(),
        };
        Self {
            unit,
            needs,
            number: vacant_first("first_set", number),
            mask: vacant_first("lowest", mask),
        }
    }
}

/// One port's access, in each form that the scheme's update asks for.
#[derive(Template)]
#[template(path = "rtl/access.v")]
pub(super) struct Access {
    /// Each wire's declaration, value and meaning.
    wires: Vec<(&'static str, String, &'static str)>,
}

impl Access {
    pub fn new(unit: &Unit, choice: Choice, update: &str) -> Self {
        let options = unit.options();
        let (touch, hit, way) = match (unit.access_ports(), options.one_hot) {
            (1, _) => ("touch", "hit", "way"),
            (_, true) => ("touch[p]", "hit[p]", "way[p*WAYS +: WAYS]"),
            (_, false) => ("touch[p]", "hit[p]", "way[p*WAY_BITS +: WAY_BITS]"),
        };
        let touch = match unit.storage() {
            Storage::Ram => format!("{touch} && ready"),
            _ => touch.to_owned(),
        };
        let (victim_way, victim_mask) = victim_names(unit);
        let exists = match (options.one_hot, unit.ways() == 1 << unit.way_bits()) {
            (true, _) => Some(format!("|{way}")),
            (false, false) => Some(format!("{way} <= LAST_WAY")),
            (false, true) => None,
        };
        let touched = match (exists, options.lock) {
            (Some(exists), true) => format!("{touch} && ({hit} ? {exists} : !no_victim)"),
            (Some(exists), false) => format!("{touch} && (!{hit} || ({exists}))"),
            (None, true) => format!("{touch} && ({hit} || !no_victim)"),
            (None, false) => touch.clone(),
        };
        let (way_number, mask) = match (options.one_hot, choice) {
            (true, _) => (
                format!("encode({way})"),
                format!("({hit} ? {way} : {victim_mask}) & {{WAYS{{{touch}}}}}"),
            ),
            (false, Choice::Number) => (way.to_owned(), "decode(touched_way, touched)".to_owned()),
            (false, _) => (
                way.to_owned(),
                format!("decode({way}, {touch} && {hit}) | ({victim_mask} & {{WAYS{{filled}}}})"),
            ),
        };
        // A wire may use those after it in this list.
        let offered = [
            ("wire [WAYS-1:0]     touched_mask", mask, "one-hot; zero if idle"),
            (
                "wire [WAY_BITS-1:0] touched_way ",
                format!("{hit} ? {way_number} : {victim_way}"),
                "",
            ),
            ("wire                filled      ", format!("{touch} && !{hit}"), "a miss"),
            ("wire                touched     ", touched, ""),
        ];
        let mut needs = Names::of(update);
        let mut wires = Vec::new();
        for wire in offered {
            if wire.0.split_whitespace().last().is_some_and(|name| needs.has(name)) {
                needs.add(&wire.1);
                wires.insert(0, wire);
            }
        }
        Self { wires }
    }
}
