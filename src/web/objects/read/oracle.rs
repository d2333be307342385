//! libCacheSim's oracleGeneral: little-endian u32 time, u64 id, u32 size and i64 next request.

use super::builder::Builder;
use crate::common::error::{Result, refuse};
use crate::common::input::Input;

const RECORD_BYTES: usize = 24;

fn field<const N: usize>(record: &[u8], start: usize) -> [u8; N] {
    *record[start..].first_chunk().expect("the field is within the record")
}

/// The format has no signature. But the last field is "never" or a position, which is seldom far,
/// the times seldom fall, and some objects have a size.
pub(super) fn matches(head: &[u8]) -> bool {
    let records = || head.chunks_exact(RECORD_BYTES);
    let next_within = |limit: i64| {
        let positions = records().map(|record| i64::from_le_bytes(field(record, 16)));
        positions.filter(|&next| next == i64::MAX || (-2..limit).contains(&next)).count()
    };
    let times = || records().map(|record| u32::from_le_bytes(field(record, 0)));
    let falls = times().zip(times().skip(1)).filter(|(earlier, later)| later < earlier).count();
    next_within(1 << 40) == records().len()
        && 2 * next_within(1 << 32) > records().len()
        && 4 * falls < records().len()
        && records().any(|record| field(record, 12) != [0; 4])
}

pub(super) fn read(input: Input, builder: &mut Builder) -> Result<Vec<String>> {
    let origin = input.origin().clone();
    let mut notes = vec![format!("{}: oracleGeneral records.", origin.name)];
    let mut sizeless = 0_u64;
    input.into_records(RECORD_BYTES).for_each(|number, record| {
        if record == [0; RECORD_BYTES] {
            refuse!(
                "{}: record {number} is all zeros, which no request is. The file is damaged, or \
                 was never filled. Fetch or record it again",
                origin.name
            );
        }
        builder.check_expansion(&origin, number)?;
        let (id, size) =
            (u64::from_le_bytes(field(record, 4)), u32::from_le_bytes(field(record, 12)));
        if size == 0 {
            sizeless += 1;
            return Ok(());
        }
        if builder.is_empty() {
            notes
                .push(format!("Record {number} was read as a request for `{id}`, of size {size}."));
        }
        builder.stamp(Some(u32::from_le_bytes(field(record, 0)).into()), b"", number);
        builder.add_numbered(id, size.into())
    })?;
    if sizeless > 0 {
        notes.push(format!("Records of size 0 skipped, as libCacheSim skips them: {sizeless}."));
    }
    Ok(notes)
}
