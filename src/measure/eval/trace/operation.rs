//! The words for reads, writes and fetches.

use super::fault::Fault;
use super::record::Kind;

const DATA: &[&str] = &[
    "read",
    "write",
    "rd",
    "wr",
    "load",
    "store",
    "ld",
    "st",
    "p_mem_rd",
    "p_mem_wr",
    "memread",
    "memwrite",
    "readreq",
    "writereq",
    "rfo",
    "writeback",
    "wb",
    "lw",
    "sw",
    "mr",
    "mw",
    "data",
    "p_lock_rd",
    "p_lock_wr",
];
const FETCH: &[&str] = &["fetch", "ifetch", "inst", "instr", "instruction", "p_fetch", "if"];

/// A word such as `R`, `store` or `IFETCH`.
#[inline]
pub(super) fn word(word: &[u8]) -> Result<Kind, Fault> {
    let is = |name: &&str| word.eq_ignore_ascii_case(name.as_bytes());
    match word {
        [b'r' | b'R' | b'w' | b'W' | b'd' | b'D'] => Ok(Kind::Data),
        [_] => lackey(word),
        _ if DATA.iter().any(is) => Ok(Kind::Data),
        _ if FETCH.iter().any(is) => Ok(Kind::Fetch),
        _ => is(&"modify").then_some(Kind::Modify).ok_or(Fault::Operation),
    }
}

pub(super) fn word_or_label(text: &[u8]) -> Result<Kind, Fault> {
    word(text).or_else(|fault| din(text).map_err(|_| fault))
}

pub(super) fn lackey(word: &[u8]) -> Result<Kind, Fault> {
    match word {
        b"L" | b"S" | b"l" | b"s" => Ok(Kind::Data),
        b"I" | b"i" => Ok(Kind::Fetch),
        b"M" | b"m" => Ok(Kind::Modify),
        _ => Err(Fault::Operation),
    }
}

pub(super) fn din(label: &[u8]) -> Result<Kind, Fault> {
    match label {
        b"0" | b"1" | b"3" => Ok(Kind::Data),
        b"2" => Ok(Kind::Fetch),
        b"4" | b"5" => Err(Fault::CacheControl),
        _ => Err(Fault::Operation),
    }
}

pub(super) fn xdin(word: &[u8]) -> Result<Kind, Fault> {
    match word {
        b"r" | b"w" | b"m" | b"R" | b"W" | b"M" => Ok(Kind::Data),
        b"i" | b"I" => Ok(Kind::Fetch),
        b"c" | b"v" | b"C" | b"V" => Err(Fault::CacheControl),
        _ => Err(Fault::Operation),
    }
}

/// gem5 writes `u` for any request but a plain read or write.
pub(super) fn gem5(word: &[u8]) -> Result<Kind, Fault> {
    matches!(word, b"r" | b"w" | b"u" | b"R" | b"W" | b"U")
        .then_some(Kind::Data)
        .ok_or(Fault::Operation)
}
