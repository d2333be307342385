//! libCacheSim's oracleGeneral: little-endian u32 time, u64 id, u32 size and i64 next request.

use super::builder::Builder;
use crate::common::error::{Result, refuse};
use crate::common::input::Input;

const RECORD_BYTES: usize = 24;

fn field<const N: usize>(record: &[u8], start: usize) -> [u8; N] {
    *record[start..].first_chunk().expect("the field is within the record")
}

/// The format has no signature, but the last field is always a small number or "never",
/// and most objects have a size.
pub(super) fn matches(head: &[u8]) -> bool {
    let is_plausible = |record: &[u8]| {
        let next_request = i64::from_le_bytes(field(record, 16));
        next_request == i64::MAX || (-2..1 << 40).contains(&next_request)
    };
    let records = head.chunks_exact(RECORD_BYTES);
    let sized = records.clone().filter(|record| field(record, 12) != [0; 4]).count();
    2 * sized > records.len() && records.into_iter().all(is_plausible)
}

pub(super) fn read(input: Input, builder: &mut Builder) -> Result<Vec<String>> {
    let origin = input.origin().clone();
    let mut notes = vec![format!("{}: oracleGeneral records.", origin.name)];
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
        if number == 1 {
            notes.push(format!("Record 1 was read as a request for `{id}`, of size {size}."));
        }
        builder.stamp(Some(u32::from_le_bytes(field(record, 0)).into()), b"", number);
        builder.add_numbered(id, size.into())
    })?;
    Ok(notes)
}
