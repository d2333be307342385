//! Simulators' logs of the instructions that ran. A line has any number of accesses, at no fixed
//! place, so `--fields` cannot describe them.

use memchr::{memchr, memmem, memrchr};

use super::fault::Fault;
use super::format::Format;
use super::options::Wanted;
use super::record::{Kind, Record};
use crate::common::input::fields::{Radix, has_hex_prefix};

/// Adds the records of one line. A line that has none may still belong to the format.
pub(super) type ReadLine = fn(&[u8], Wanted, &mut Vec<Record>) -> Result<(), Fault>;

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

/// `core 0: 3 0xPC (0xBITS) x6 0xVALUE mem 0xADDRESS`. Old versions leave out `core 0:`.
fn spike(text: &[u8], _: Wanted, records: &mut Vec<Record>) -> Result<(), Fault> {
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
        while words.any(|word| word.eq_ignore_ascii_case(b"mem")) {
            let address = words.next();
            // The value that a store wrote follows its address.
            let is_store = words.peek().is_some_and(|word| has_hex_prefix(word));
            records.push(record(if is_store { Kind::Write } else { Kind::Read }, address)?);
        }
    }
    Ok(())
}

/// `0, 0xPC, 0xBITS, "disassembly", load, 0xADDRESS, RAM, store, ...`
fn qemu(text: &[u8], _: Wanted, records: &mut Vec<Record>) -> Result<(), Fault> {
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
    let kind = |word: &[u8]| match word {
        _ if word.eq_ignore_ascii_case(b"load") => Some(Kind::Read),
        _ => word.eq_ignore_ascii_case(b"store").then_some(Kind::Write),
    };
    let mut rest = words(&text[close + 1..]);
    while let Some(kind) = rest.find_map(kind) {
        records.push(record(kind, rest.next())?);
    }
    Ok(())
}

/// `500: system.cpu: T0 : 0xPC @main+4. 0 : disassembly : MemRead : D=0xDATA A=0xADDRESS`
fn gem5(text: &[u8], wanted: Wanted, records: &mut Vec<Record>) -> Result<(), Fault> {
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
        // The class of the operation, such as `FloatMemWrite` or `SimdStridedStore`.
        let has = |end: &[u8]| memmem::find(rest, end).is_some();
        let writes = wanted.writes && (has(b"MemWrite :") || has(b"Store :"));
        records.push(record(if writes { Kind::Write } else { Kind::Read }, Some(address))?);
    }
    Ok(())
}

/// `5 1: 4242 read 8 byte(s) @ 0xADDRESS by PC 0xPC`, among markers and totals.
fn dynamorio(text: &[u8], wanted: Wanted, records: &mut Vec<Record>) -> Result<(), Fault> {
    let kind = |word: &[u8]| match word {
        b"ifetch" => Some(Kind::Fetch),
        b"read" => Some(Kind::Read),
        b"write" => Some(Kind::Write),
        _ => None,
    };
    let Some(middle) = memmem::find(text, b"byte(s)") else {
        let is_cut = memchr(b'<', text).is_none() && words(text).any(|word| kind(word).is_some());
        return if is_cut { Err(Fault::FieldCount) } else { Ok(()) };
    };
    let (mut before, mut after) = (words(&text[..middle]).rev(), words(&text[middle..]).skip(2));
    let bytes = before.next().and_then(|size| Radix::Decimal.parse(size)).ok_or(Fault::Size)?;
    let kind = match before.next().map(|word| (kind(word), word)).ok_or(Fault::Operation)? {
        (Some(Kind::Fetch), _) if memmem::find(text, b"non-fetched").is_some() => return Ok(()),
        (Some(kind), _) => kind,
        (None, word) if word.starts_with(b"pref") => {
            if !wanted.software_prefetches || word.starts_with(b"pref-i") {
                return Ok(());
            }
            Kind::Prefetch
        }
        (None, word) if word.ends_with(b"flush") => return Err(Fault::CacheControl),
        (None, _) => return Err(Fault::Operation),
    };
    let access = Record { bytes, ..record(kind, after.next())? };
    if wanted.pcs && kind != Kind::Fetch && after.any(|word| word == b"PC") {
        records.push(record(Kind::Pc, after.next())?);
    }
    records.push(access);
    Ok(())
}
