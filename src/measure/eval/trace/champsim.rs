//! ChampSim's binary trace: one instruction a record, with no header to say how long a record is.

use super::accesses::Accesses;
use super::format::Format;
use super::record::{Kind, Record, describe};
use super::summary::Summary;
use crate::common::error::{Result, refuse};
use crate::common::input::Input;

const RECORD_BYTES: usize = 64;
// The record as 64-bit words.
const STORES: std::ops::Range<usize> = 2..4;
const LOADS: std::ops::Range<usize> = 4..8;

const MEND: &str =
    "Only ChampSim's standard 64-byte records are read, not CloudSuite's or a fork's";

pub(super) fn read(input: Input, accesses: &mut Accesses<'_>) -> Result<Summary> {
    accesses.check_sizes_known(Format::Champsim, false)?;
    let mut summary = Summary::new(input.origin().clone(), Format::Champsim);
    let name = &summary.origin.name;
    if let Some(size) = other_record_size(input.head()) {
        refuse!("{name} looks like a ChampSim trace with a record size of {size} bytes. {MEND}");
    }
    input.into_records(RECORD_BYTES).for_each(|number, record| {
        // Out of step with the records, an unused slot soon lands on the instruction's address.
        if !has_branch_flags(record) || word(record, 0) == 0 && number > 1 {
            refuse!(
                "{name}: record {number} is not a ChampSim instruction, so the file is damaged, \
                 has another record size, or is some other binary file. {MEND}"
            );
        }
        if number == 1 {
            let mut first = Vec::new();
            each_access(record, |access| {
                first.push(access);
                Ok(())
            })?;
            summary.first_record = Some(format!("Record 1 was read as {}.", describe(&first)));
        }
        each_access(record, |access| accesses.add(access))
    })?;
    Ok(summary)
}

#[inline]
fn each_access(record: &[u8], mut visit: impl FnMut(Record) -> Result<()>) -> Result<()> {
    visit(Record::new(Kind::Fetch, word(record, 0)))?;
    for (slots, kind) in [(LOADS, Kind::Read), (STORES, Kind::Write)] {
        for address in slots.map(|slot| word(record, slot)).filter(|&address| address != 0) {
            visit(Record::new(kind, address))?;
        }
    }
    Ok(())
}

/// Whether `head` shows itself to be ChampSim's, with records of any size: the instructions lie
/// near each other, and use few of their slots for addresses.
pub(super) fn is_evident(head: &[u8]) -> bool {
    const NEAR: u64 = 1 << 16;
    let records = head.as_chunks::<RECORD_BYTES>().0;
    let is_instruction = |record: &&[u8; RECORD_BYTES]| {
        let unused = LOADS.chain(STORES).filter(|&slot| word(*record, slot) == 0).count();
        has_branch_flags(*record) && word(*record, 0) != 0 && unused >= 2
    };
    let is_near =
        |pair: &&[[u8; RECORD_BYTES]]| word(&pair[0], 0).abs_diff(word(&pair[1], 0)) < NEAR;
    2 * records.iter().filter(is_instruction).count() > records.len()
        && 2 * records.windows(2).filter(is_near).count() + 1 >= records.len()
        || other_record_size(head).is_some()
}

fn word(record: &[u8], index: usize) -> u64 {
    u64::from_le_bytes(record.as_chunks().0[index])
}

/// `is_branch` and `branch_taken` are booleans.
fn has_branch_flags(record: &[u8]) -> bool {
    record[8] <= 1 && record[9] <= 1
}

/// A size other than 64 at which the records read as a program: mostly one instruction after another.
fn other_record_size(head: &[u8]) -> Option<usize> {
    const LONGEST_INSTRUCTION: u64 = 15;
    let reads_as_program = |&size: &usize| {
        let records = head.chunks_exact(size);
        let addresses: Vec<u64> = records.clone().map(|record| word(record, 0)).collect();
        let follows =
            |pair: &&[u64]| (1..=LONGEST_INSTRUCTION).contains(&pair[1].wrapping_sub(pair[0]));
        2 * addresses.windows(2).filter(follows).count() > addresses.len()
            && records.into_iter().all(has_branch_flags)
    };
    (16..=512).find(reads_as_program).filter(|size| !size.is_multiple_of(RECORD_BYTES))
}
