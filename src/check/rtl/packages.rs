//! SystemVerilog packages, which tools want to read before their users.

use std::collections::BTreeSet;

use super::scan::Scanner;
use super::scan::Token::{self, Mark, Word};

/// The packages that one text declares, and those that it names.
#[derive(Default)]
struct Packages<'a> {
    declared: BTreeSet<&'a str>,
    used: BTreeSet<&'a str>,
}

impl<'a> Packages<'a> {
    fn of(text: &'a str) -> Self {
        let tokens: Vec<Token> = Scanner::new(text).map(|(token, _)| token).collect();
        let mut packages = Self::default();
        for three in tokens.windows(3) {
            match three {
                [Word("package"), Word("automatic" | "static"), Word(name)]
                | [Word("package"), Word(name), _] => packages.declared.insert(name),
                [Word(name), Mark(':'), Mark(':')] => packages.used.insert(name),
                _ => false,
            };
        }
        packages
    }
}

/// The order to read `texts` in: as given, except that a package comes before its first user.
pub(super) fn reading_order<'a>(texts: impl Iterator<Item = &'a str>) -> Vec<usize> {
    let files: Vec<Packages> = texts.map(Packages::of).collect();
    let mut waiting: Vec<usize> = (0..files.len()).collect();
    // Each file in the chain is needed by the one before it.
    let (mut order, mut chain) = (Vec::new(), Vec::<usize>::new());
    while order.len() < files.len() {
        let is_needed = |&other: &usize| {
            chain.last().is_none_or(|&user| !files[user].used.is_disjoint(&files[other].declared))
        };
        match waiting.iter().position(is_needed) {
            Some(at) => chain.push(waiting.remove(at)),
            None => order.extend(chain.pop()),
        }
    }
    order
}
