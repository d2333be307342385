//! libCacheSim's oracleGeneral: little-endian u32 time, u64 id, u32 size and i64 next request.

use super::builder::Builder;
use crate::common::error::Result;
use crate::common::input::Input;

const RECORD_BYTES: usize = 24;

fn field<const N: usize>(record: &[u8], start: usize) -> [u8; N] {
    *record[start..].first_chunk().expect("the field is within the record")
}

/// The format has no signature, but the last field is always a small number or "never".
pub(super) fn matches(head: &[u8]) -> bool {
    let is_plausible = |record: &[u8]| {
        let next_request = i64::from_le_bytes(field(record, 16));
        next_request == i64::MAX || (-2..1 << 40).contains(&next_request)
    };
    head.len() >= RECORD_BYTES && head.chunks_exact(RECORD_BYTES).all(is_plausible)
}

pub(super) fn read(input: Input, builder: &mut Builder) -> Result<Vec<String>> {
    let note = format!("{}: oracleGeneral records.", input.origin().name);
    input.into_records(RECORD_BYTES).for_each(|number, record| {
        builder.stamp(Some(u32::from_le_bytes(field(record, 0)).into()), b"", number);
        let size = u32::from_le_bytes(field(record, 12));
        builder.add_numbered(u64::from_le_bytes(field(record, 4)), size.into())
    })?;
    Ok(vec![note])
}
