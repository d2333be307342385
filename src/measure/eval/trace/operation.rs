//! The words for reads, writes and fetches.

use super::fault::Fault;
use super::record::Kind;

/// The words for a read and for a write, the commonest first.
const PAIRS: &[[&str; 2]] = &[
    ["read", "write"],
    ["rd", "wr"],
    ["load", "store"],
    ["ld", "st"],
    ["p_mem_rd", "p_mem_wr"],
    ["memread", "memwrite"],
    ["readreq", "writereq"],
    ["lw", "sw"],
    ["mr", "mw"],
    ["p_lock_rd", "p_lock_wr"],
];
/// A read for ownership dirties the line only in the cache that sent it.
const OTHER_READS: &[&str] = &["rfo", "data"];
const WRITE_BACKS: &[&str] = &["writeback", "wb", "write-back", "write_back", "writebackdirty"];
const FETCHES: &[&str] = &["fetch", "ifetch", "inst", "instr", "instruction", "p_fetch", "if"];
const PREFETCHES: &[&str] = &["prefetch", "pref", "pf", "hardpfreq", "softpfreq"];

/// A word such as `R`, `store` or `IFETCH`.
#[inline]
pub(super) fn word(word: &[u8]) -> Result<Kind, Fault> {
    let is = |name: &&str| word.eq_ignore_ascii_case(name.as_bytes());
    let paired = |[read, write]: &[&str; 2]| {
        is(read).then_some(Kind::Read).or_else(|| is(write).then_some(Kind::Write))
    };
    let rarer = || {
        let lists = [
            (FETCHES, Kind::Fetch),
            (WRITE_BACKS, Kind::WriteBack),
            (OTHER_READS, Kind::Read),
            (PREFETCHES, Kind::Prefetch),
            (&["modify"], Kind::Modify),
        ];
        lists.into_iter().find(|(names, _)| names.iter().any(is)).map(|(_, kind)| kind)
    };
    match word {
        [b'r' | b'R' | b'd' | b'D'] => Ok(Kind::Read),
        [b'w' | b'W'] => Ok(Kind::Write),
        [_] => lackey(word),
        _ => PAIRS.iter().find_map(paired).or_else(rarer).ok_or(Fault::Operation),
    }
}

pub(super) fn word_or_label(text: &[u8]) -> Result<Kind, Fault> {
    word(text).or_else(|fault| din(text).map_err(|_| fault))
}

pub(super) fn lackey(word: &[u8]) -> Result<Kind, Fault> {
    match word {
        b"L" | b"l" => Ok(Kind::Read),
        b"S" | b"s" => Ok(Kind::Write),
        b"I" | b"i" => Ok(Kind::Fetch),
        b"M" | b"m" => Ok(Kind::Modify),
        _ => Err(Fault::Operation),
    }
}

pub(super) fn din(label: &[u8]) -> Result<Kind, Fault> {
    match label {
        b"0" | b"3" => Ok(Kind::Read),
        b"1" => Ok(Kind::Write),
        b"2" => Ok(Kind::Fetch),
        b"4" | b"5" => Err(Fault::CacheControl),
        _ => Err(Fault::Operation),
    }
}

pub(super) fn xdin(word: &[u8]) -> Result<Kind, Fault> {
    match word {
        b"r" | b"m" | b"R" | b"M" => Ok(Kind::Read),
        b"w" | b"W" => Ok(Kind::Write),
        b"i" | b"I" => Ok(Kind::Fetch),
        b"c" | b"v" | b"C" | b"V" => Err(Fault::CacheControl),
        _ => Err(Fault::Operation),
    }
}

/// gem5 writes `u` for any request but a plain read or write.
pub(super) fn gem5(word: &[u8]) -> Result<Kind, Fault> {
    match word {
        b"r" | b"u" | b"R" | b"U" => Ok(Kind::Read),
        b"w" | b"W" => Ok(Kind::Write),
        _ => Err(Fault::Operation),
    }
}
