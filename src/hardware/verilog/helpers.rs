//! The constants and Verilog functions that any part of a unit may call on.
//!
//! A unit declares one only if its text uses the name, so that lint finds nothing unused.
//! Nothing else is learnt by searching text.

use std::collections::BTreeSet;

use askama::Template;

use super::plan::Plan;
use crate::common::bits::index_bits;

/// The identifiers that some Verilog uses.
#[derive(Debug, Default)]
pub(super) struct Names(BTreeSet<String>);

impl Names {
    pub fn of(parts: &[&str]) -> Self {
        let mut names = Self::default();
        parts.iter().for_each(|part| names.add(part));
        names
    }

    fn add(&mut self, text: &str) {
        let code = text.lines().map(|line| line.split_once("//").map_or(line, |(code, _)| code));
        let words =
            code.flat_map(|line| line.split(|c: char| !c.is_ascii_alphanumeric() && c != '_'));
        self.0.extend(words.map(str::to_owned));
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains(name)
    }
}

/// A function may call those after it.
const FUNCTIONS: [(&str, &str); 11] = [
    ("counting_up", include_str!("../../../rtl/functions/counting_up.v")),
    ("next_entry", include_str!("../../../rtl/functions/next_entry.v")),
    ("carry_or", include_str!("../../../rtl/functions/carry_or.v")),
    ("follow", include_str!("../../../rtl/functions/follow.v")),
    ("follow_mask", include_str!("../../../rtl/functions/follow_mask.v")),
    ("least", include_str!("../../../rtl/functions/least.v")),
    ("first_set", include_str!("../../../rtl/functions/first_set.v")),
    ("lowest", include_str!("../../../rtl/functions/lowest.v")),
    ("prefix_or", include_str!("../../../rtl/functions/prefix_or.v")),
    ("encode", include_str!("../../../rtl/functions/encode.v")),
    ("decode", include_str!("../../../rtl/functions/decode.v")),
];

/// The functions that `needs` names. What they need in turn is added to it.
pub(super) fn functions(needs: &mut Names) -> String {
    let mut used = Vec::new();
    for (name, source) in FUNCTIONS {
        if needs.has(name) {
            needs.add(source);
            used.insert(0, source);
        }
    }
    used.join("\n")
}

#[derive(Template)]
#[template(path = "rtl/constants.v", blocks = ["sizes", "zero_reset", "genvars"])]
pub(super) struct Constants<'a> {
    pub u: &'a Plan<'a>,
    pub needs: &'a Names,
}

impl Constants<'_> {
    fn set_bits(&self) -> usize {
        index_bits(self.u.unit.sets())
    }

    fn genvars(&self) -> Vec<&str> {
        ["i", "j", "p", "s"].into_iter().filter(|name| self.needs.has(name)).collect()
    }
}
