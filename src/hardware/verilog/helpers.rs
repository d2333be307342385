//! The constants and Verilog functions that any part of a unit may call on.
//!
//! A unit declares one only if its text uses the name, so that lint finds nothing unused.
//! Nothing else is learnt by searching text.

use std::collections::BTreeSet;

use askama::Template;

use super::plan::Plan;
use crate::hardware::scheme::Logic;

/// The identifiers that some Verilog uses.
#[derive(Debug, Default)]
pub(super) struct Names(BTreeSet<String>);

impl Names {
    pub fn of(parts: &[&str]) -> Self {
        let mut names = Self::default();
        parts.iter().for_each(|part| names.add(part));
        names
    }

    pub fn add(&mut self, text: &str) {
        let code = text.lines().map(|line| line.split_once("//").map_or(line, |(code, _)| code));
        let words =
            code.flat_map(|line| line.split(|c: char| !c.is_ascii_alphanumeric() && c != '_'));
        self.0.extend(words.map(str::to_owned));
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains(name)
    }
}

macro_rules! functions {
    ($($name:literal),*) => {
        [$((concat!("fn_", $name), include_str!(concat!("../../../rtl/functions/", $name, ".v")))),*]
    };
}

/// A function may call those after it.
const FUNCTIONS: &[(&str, &str)] = &functions![
    "counting_up",
    "next_entry",
    "carry_or",
    "follow",
    "follow_mask",
    "least",
    "first_set",
    "lowest",
    "prefix_or",
    "encode",
    "decode"
];

/// The functions that `text` calls, each after those that it calls in turn.
pub(super) fn functions(text: &[&str]) -> String {
    let (mut needs, mut used) = (Names::of(text), Vec::new());
    for &(name, source) in FUNCTIONS {
        if needs.has(name) {
            needs.add(source);
            used.insert(0, source);
        }
    }
    used.join("\n")
}

#[derive(Template)]
#[template(path = "rtl/genvars.v")]
struct Genvars {
    names: Vec<&'static str>,
}

/// The declaration of the generate loops' variables in `text`.
pub(super) fn genvars(text: &str) -> String {
    let needs = Names::of(&[text]);
    let names = ["g", "i", "j", "p", "s", "t"].into_iter().filter(|name| needs.has(name));
    Genvars { names: names.collect() }.to_string()
}

#[derive(Template)]
#[template(path = "rtl/constants.v", blocks = ["ways", "state_width", "other_sizes", "zero_reset"])]
pub(super) struct Constants<'a> {
    pub u: &'a Plan<'a>,
    pub logic: &'a Logic,
    pub needs: &'a Names,
}
