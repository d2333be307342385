//! A binary tree over the ways, as several schemes walk it. Node `k` parts way `k - 1` from way `k`,
//! and each of its halves spans as many ways as the lowest set bit of `k`.

use crate::common::bits::{Bits, index_bits};

/// The way that the nodes lead to, where each turns away from a half that is all locked.
pub(super) fn walk(ways: usize, locked: &Bits, wishes_upper: impl Fn(usize) -> bool) -> usize {
    let has_unlocked =
        |first: usize, span: usize| (first..ways.min(first + span)).any(|way| !locked.bit(way));
    (0..index_bits(ways)).rev().fold(0, |first, level| {
        let (span, node) = (1 << level, first + (1 << level));
        let upper = has_unlocked(node, span) && (wishes_upper(node) || !has_unlocked(first, span));
        if upper { node } else { first }
    })
}
