//! The identifiers that a piece of Verilog uses.
//!
//! A unit declares a signal, constant or function only if the text after it uses the name.
//! So it pays for nothing it does not need, and lint finds nothing unused.

use std::collections::BTreeSet;

#[derive(Debug, Default)]
pub(super) struct Names(BTreeSet<String>);

impl Names {
    pub fn of(text: &str) -> Self {
        let mut names = Self::default();
        names.add(text);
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
