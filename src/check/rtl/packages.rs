//! What one text needs of others: modules, and packages, which tools want to read first.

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
                | [Word("package" | "class"), Word(name), _] => packages.declared.insert(name),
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

/// The modules that `text` may instantiate, and the packages that it names, but does not declare.
pub(super) fn needs_of(text: &str) -> (BTreeSet<&str>, BTreeSet<&str>) {
    let tokens: Vec<Token> = Scanner::new(text).map(|(token, _)| token).collect();
    let (mut declared, mut used) = (BTreeSet::new(), BTreeSet::new());
    for three in tokens.windows(3) {
        match three {
            [Word("module"), Word("automatic" | "static"), Word(name)]
            | [Word("module" | "macromodule" | "interface"), Word(name), _] => {
                declared.insert(*name)
            }
            [Word(kind), Mark('#'), _] | [Word(kind), Word(_), Mark('(' | '[')] => {
                used.insert(*kind)
            }
            _ => false,
        };
    }
    let mut packages = Packages::of(text);
    packages.declared.insert("std");
    packages.used.retain(|name| name.starts_with(|c: char| c.is_ascii_alphabetic()));
    (&used - &declared, &packages.used - &packages.declared)
}
