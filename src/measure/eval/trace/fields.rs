//! The words and numbers of a line. Reading a trace spends most of its time here.

use std::fmt;

use super::record::Kind;

/// How an address without `0x` is read.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Radix {
    #[value(alias = "16", alias = "hexadecimal")]
    Hex,
    #[value(alias = "10", alias = "dec")]
    Decimal,
}

impl fmt::Display for Radix {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(if *self == Self::Hex { "hex" } else { "decimal" })
    }
}

// Byte classes; the values below 16 are the digits.
const OTHER: u8 = 16;
const COMMENT: u8 = 17;
const SEPARATOR: u8 = 18;

const CLASSES: [u8; 256] = {
    let mut classes = [OTHER; 256];
    let mut byte = 0;
    while byte < classes.len() {
        classes[byte] = match byte as u8 {
            digit @ b'0'..=b'9' => digit - b'0',
            digit @ b'a'..=b'f' => digit - b'a' + 10,
            digit @ b'A'..=b'F' => digit - b'A' + 10,
            b'#' => COMMENT,
            // The last two are the bytes of a no-break space.
            b' ' | b'\t' | b',' | b';' | b'"' | 0xc2 | 0xa0 => SEPARATOR,
            _ => OTHER,
        };
        byte += 1;
    }
    classes
};

#[inline(always)]
fn class(byte: u8) -> u8 {
    CLASSES[usize::from(byte)]
}

/// What is left of a line. A `#` ends it.
#[derive(Debug)]
pub(super) struct Fields<'a>(pub &'a [u8]);

impl<'a> Fields<'a> {
    #[inline(always)]
    fn skip_separators(&mut self) {
        while let [first, rest @ ..] = self.0
            && class(*first) == SEPARATOR
        {
            self.0 = rest;
        }
    }

    /// The next field, which is empty at the end of the line.
    #[inline(always)]
    pub fn word(&mut self) -> &'a [u8] {
        self.skip_separators();
        let length = self.0.iter().position(|&byte| class(byte) > OTHER).unwrap_or(self.0.len());
        let word;
        (word, self.0) = self.0.split_at(length);
        word
    }

    /// The next field as a number of up to 64 bits. `0x` makes it hex whatever the radix.
    #[inline(always)]
    pub fn number(&mut self, radix: Radix) -> Option<u64> {
        self.skip_separators();
        match (self.0, radix) {
            ([b'0', b'x' | b'X', digits @ ..], _) | (digits, Radix::Hex) => {
                self.digits::<16>(digits)
            }
            (digits, Radix::Decimal) => self.digits::<10>(digits),
        }
    }

    #[inline(always)]
    fn digits<const BASE: u8>(&mut self, text: &'a [u8]) -> Option<u64> {
        let mut value = 0_u64;
        let mut rest = text;
        while let [first, after @ ..] = rest
            && class(*first) < BASE
        {
            value = value.wrapping_mul(BASE.into()).wrapping_add(class(*first).into());
            rest = after;
        }
        self.0 = rest;
        if rest.first().is_some_and(|&byte| class(byte) <= OTHER) {
            return None;
        }
        match text.len() - rest.len() {
            1..=16 => Some(value),
            // Only here can the value have wrapped.
            length => u64::from_str_radix(str::from_utf8(&text[..length]).ok()?, BASE.into()).ok(),
        }
    }
}

impl<'a> Iterator for Fields<'a> {
    type Item = &'a [u8];

    fn next(&mut self) -> Option<&'a [u8]> {
        Some(self.word()).filter(|word| !word.is_empty())
    }
}

/// The kind of access that a word such as `R`, `store` or `IFETCH` names.
#[inline(always)]
pub(super) fn operation(word: &[u8]) -> Option<Kind> {
    const DATA: [&str; 10] =
        ["read", "write", "rd", "wr", "load", "store", "ld", "st", "p_mem_rd", "p_mem_wr"];
    const FETCH: [&str; 6] = ["fetch", "ifetch", "inst", "instr", "instruction", "p_fetch"];
    let is = |name: &&str| word.eq_ignore_ascii_case(name.as_bytes());
    match word {
        [letter] => match letter.to_ascii_lowercase() {
            b'r' | b'w' | b'l' | b's' => Some(Kind::Data),
            b'i' => Some(Kind::Fetch),
            b'm' => Some(Kind::Modify),
            _ => None,
        },
        _ if DATA.iter().any(is) => Some(Kind::Data),
        _ if FETCH.iter().any(is) => Some(Kind::Fetch),
        _ => is(&"modify").then_some(Kind::Modify),
    }
}

/// The kind of access that a label of Dinero's din format names.
#[inline(always)]
pub(super) fn din_label(word: &[u8]) -> Option<Kind> {
    match word {
        [label @ b'0'..=b'3'] => Some(if *label == b'2' { Kind::Fetch } else { Kind::Data }),
        _ => None,
    }
}
