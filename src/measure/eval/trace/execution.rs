//! Simulators' logs of the instructions that ran. A line has any number of accesses, at no fixed
//! place, so `--fields` cannot describe them.

use memchr::{memchr, memmem, memrchr};

use super::fault::Fault;
use super::format::Format;
use super::record::{Kind, Record};
use crate::common::input::fields::{Radix, has_hex_prefix};

/// Adds the records of one line. A line that has none may still belong to the format.
pub(super) type ReadLine = fn(&[u8], &mut Vec<Record>) -> Result<(), Fault>;

pub(super) const LOGS: [(Format, ReadLine); 4] = [
    (Format::Dynamorio, dynamorio),
    (Format::Gem5Exec, gem5),
    (Format::Qemu, qemu),
    (Format::Spike, spike),
];

fn words(text: &[u8]) -> impl DoubleEndedIterator<Item = &[u8]> + Clone {
    text.split(|byte| byte.is_ascii_whitespace() || *byte == b',').filter(|word| !word.is_empty())
}

fn record(kind: Kind, word: Option<&[u8]>) -> Result<Record, Fault> {
    let address = word.filter(|word| has_hex_prefix(word)).and_then(|word| Radix::Hex.parse(word));
    address.map(|address| Record::new(kind, address)).ok_or(Fault::Address(Radix::Hex))
}

/// Adds an access to the address after each of the `labels`.
fn labelled<'a>(
    mut words: impl Iterator<Item = &'a [u8]>,
    labels: &[&[u8]],
    records: &mut Vec<Record>,
) -> Result<(), Fault> {
    while words.any(|word| labels.iter().any(|label| word.eq_ignore_ascii_case(label))) {
        records.push(record(Kind::Data, words.next())?);
    }
    Ok(())
}

/// `core 0: 3 0xPC (0xBITS) x6 0xVALUE mem 0xADDRESS`. Old versions leave out `core 0:`.
fn spike(text: &[u8], records: &mut Vec<Record>) -> Result<(), Fault> {
    let mut words = words(text).peekable();
    let names_core = words.next_if(|word| word.starts_with(b"core")).is_some();
    words.next_if(|word| names_core && word.ends_with(b":"));
    let has_privilege = words.next_if(|word| matches!(word, [b'0'..=b'3'])).is_some();
    let fetch = record(Kind::Fetch, words.next());
    if !words.next().is_some_and(|bits| bits.starts_with(b"(0x") && bits.ends_with(b")")) {
        // A trap, or a symbol's name.
        let is_remark = names_core && !has_privilege && fetch.is_err();
        return if is_remark { Ok(()) } else { Err(Fault::FieldCount) };
    }
    // With -l each instruction also has a line of disassembly.
    let is_effect = |word: &&[u8]| {
        matches!(*word, b"mem" | [b'x' | b'f' | b'c' | b'v', b'0'..=b'9', ..] | [b'x' | b'f'])
    };
    if has_privilege || words.peek().is_none_or(is_effect) {
        records.push(fetch?);
        labelled(words, &[b"mem"], records)?;
    }
    Ok(())
}

/// `0, 0xPC, 0xBITS, "disassembly", load, 0xADDRESS, RAM, store, ...`
fn qemu(text: &[u8], records: &mut Vec<Record>) -> Result<(), Fault> {
    let quotes = memchr(b'"', text).zip(memrchr(b'"', text)).filter(|(open, close)| open < close);
    let (open, close) = quotes.ok_or(Fault::FieldCount)?;
    let mut start = words(&text[..open]);
    let [core, pc, bits, more] = [(); 4].map(|()| start.next());
    if core.and_then(|core| Radix::Decimal.parse(core)).is_none()
        || !bits.is_some_and(has_hex_prefix)
        || more.is_some()
    {
        return Err(Fault::FieldCount);
    }
    records.push(record(Kind::Fetch, pc)?);
    labelled(words(&text[close + 1..]), &[b"load", b"store"], records)
}

/// `500: system.cpu: T0 : 0xPC @main+4. 0 : disassembly : MemRead : D=0xDATA A=0xADDRESS`
fn gem5(text: &[u8], records: &mut Vec<Record>) -> Result<(), Fault> {
    let mut gaps = memmem::find_iter(text, b" : ").peekable();
    let is_thread =
        |word: &[u8]| matches!(word, [b'T', rest @ ..] if Radix::Decimal.parse(rest).is_some());
    let thread_end = gaps.next_if(|&end| words(&text[..end]).next_back().is_some_and(is_thread));
    let (Some(start), Some(end)) = (thread_end, gaps.next()) else {
        // The line of another debug flag.
        let tick = words(text).next().and_then(|word| word.strip_suffix(b":"));
        let is_remark =
            thread_end.is_none() && tick.is_some_and(|tick| Radix::Decimal.parse(tick).is_some());
        return if is_remark { Ok(()) } else { Err(Fault::FieldCount) };
    };
    let (place, rest) = (&text[start + 3..end], &text[end + 3..]);
    // The line that heads the micro-operations of an instruction has no result.
    if memmem::find(rest, b" :").is_none() {
        return Ok(());
    }
    // Three spaces stand where there is no micro-operation's number.
    let step = memrchr(b'.', place).filter(|_| !place.ends_with(b"   "));
    let step = step.and_then(|dot| Radix::Decimal.parse(place[dot + 1..].trim_ascii()));
    if step.unwrap_or(0) == 0 {
        let pc = words(place).next().and_then(|word| word.split(|&byte| byte == b'.').next());
        // Old versions give a symbol in place of the address.
        records.extend(record(Kind::Fetch, pc).ok());
    }
    if let Some(address) = words(rest).find_map(|word| word.strip_prefix(b"A=")) {
        records.push(record(Kind::Data, Some(address))?);
    }
    Ok(())
}

/// `5 1: 4242 read 8 byte(s) @ 0xADDRESS by PC 0xPC`, among markers and totals.
fn dynamorio(text: &[u8], records: &mut Vec<Record>) -> Result<(), Fault> {
    let kind = |word: &[u8]| match word {
        b"ifetch" => Some(Kind::Fetch),
        b"read" | b"write" => Some(Kind::Data),
        _ => None,
    };
    let Some(middle) = memmem::find(text, b"byte(s)") else {
        let is_cut = memchr(b'<', text).is_none() && words(text).any(|word| kind(word).is_some());
        return if is_cut { Err(Fault::FieldCount) } else { Ok(()) };
    };
    let (mut before, mut after) = (words(&text[..middle]).rev(), words(&text[middle..]).skip(2));
    let bytes = before.next().and_then(|size| Radix::Decimal.parse(size)).ok_or(Fault::Size)?;
    match before.next().map(|word| (kind(word), word)).ok_or(Fault::Operation)? {
        (Some(Kind::Fetch), _) if memmem::find(text, b"non-fetched").is_some() => {}
        (Some(kind), _) => records.push(Record { bytes, ..record(kind, after.next())? }),
        (None, word) if word.starts_with(b"pref") => {}
        (None, word) if word.ends_with(b"flush") => return Err(Fault::CacheControl),
        (None, _) => return Err(Fault::Operation),
    }
    Ok(())
}
