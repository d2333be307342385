//! The known formats that have no header, each as the `--fields` that would read it.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::catalogue::whole_number;
use super::entry::Why;
use super::options::Format;
use crate::common::input::Delimiter;
use crate::common::input::fields::{Cells, Column, Survey};

#[derive(Debug)]
pub(super) struct Preset {
    pub format: Format,
    pub name: &'static str,
    pub fields: &'static str,
    /// `None` if it is told from the content.
    pub delimiter: Option<Delimiter>,
    /// What else each line must have, and what is said of one that does not.
    pub has_shape: fn(Cells<'_>) -> bool,
    pub otherwise: Why,
    /// What the first lines must show together, for the format to be taken without a flag.
    pub is_credible: fn(&Survey) -> bool,
}

pub(super) static PRESETS: [Preset; 5] = [
    Preset {
        format: Format::Squid,
        name: "Squid access log",
        fields: "time=1,fetch=2:ms,client=3,result=4,status=4,size=5,method=6,id=7",
        delimiter: Some(Delimiter::BLANKS),
        has_shape: |cells| {
            is_time(cells.get(0))
                && is_time(cells.get(1))
                && cells.get(3).contains(&b'/')
                && cells.len() > 5
        },
        otherwise: "it is not `time elapsed client result/status bytes method URL`. Mend it",
        is_credible: |_| true,
    },
    Preset {
        format: Format::S3,
        name: "S3 access log",
        fields: "host=2,time=3,client=4,request=9,status=10,size=13,fetch=14:ms,referrer=16",
        delimiter: Some(Delimiter::BLANKS),
        has_shape: |cells| {
            let operation = cells.get(6);
            let is_operation =
                operation.contains(&b'.') && !operation.iter().any(u8::is_ascii_lowercase);
            is_operation
                && operation[0].is_ascii_uppercase()
                && cells.get(2).contains(&b':')
                && cells.len() >= 13
        },
        otherwise: "it is not `owner bucket [time] client requester id operation key \"request\" \
                    status error bytes size`. Mend it",
        is_credible: |_| true,
    },
    Preset {
        format: Format::Twitter,
        name: "Twitter cache trace, with the key's size added to the value's",
        fields: "time=1,id=2,size=3+4,client=5",
        delimiter: Some(Delimiter::COMMA),
        has_shape: |cells| cells.len() == 7 && is_time(cells.get(0)) && is_time(cells.get(6)),
        otherwise: "it is not `time,key,key size,value size,client,operation,TTL`. Mend it",
        is_credible: |survey| {
            const OPERATIONS: [&str; 11] = [
                "get", "gets", "set", "add", "replace", "cas", "append", "prepend", "delete",
                "incr", "decr",
            ];
            survey.column(5).mostly(|cell| is_any(cell, &OPERATIONS))
        },
    },
    Preset {
        format: Format::Msr,
        name: "MSR Cambridge block trace, with the host, disk and offset as the id",
        fields: "time=1,id=2+3+5,size=6",
        delimiter: Some(Delimiter::COMMA),
        has_shape: |cells| {
            cells.len() == 7
                && is_any(cells.get(3), &["read", "write"])
                && [0, 2, 4].iter().all(|&at| is_time(cells.get(at)))
        },
        otherwise: "it is not `time,host,disk,Read or Write,offset,size,response time`. Mend it",
        // Its times are Windows file times.
        is_credible: |survey| survey.column(0).mostly(|cell| cell.len() == 18),
    },
    Preset {
        format: Format::TimeIdSize,
        name: "`time id size`",
        fields: "time=1,id=2,size=3",
        delimiter: None,
        has_shape: |cells| is_time(cells.get(0)),
        otherwise: "it is not `time id size`. Mend it",
        is_credible: are_times_ids_and_sizes,
    },
];

fn is_time(cell: &[u8]) -> bool {
    cell.splitn(2, |&byte| byte == b'.').all(|part| whole_number(part).is_some())
}

fn is_any(cell: &[u8], words: &[&str]) -> bool {
    words.iter().any(|word| cell.eq_ignore_ascii_case(word.as_bytes()))
}

/// More fields may follow, as LRB's features do, if the sizes are seen to go with the ids.
fn are_times_ids_and_sizes(survey: &Survey) -> bool {
    let [times, ids, sizes] = [0, 1, 2].map(|index| survey.column(index));
    let is_varied = |column: &Column| column.distinct(2) > 1;
    // In `time device sector count`, the third field is large, and tells more apart than the second.
    let may_be_sectors = || {
        sizes.distinct(usize::MAX) > ids.distinct(usize::MAX)
            || ids.mostly(|id| id.len() <= 2) && sizes.share(|size| size.len() > 5) > 0.5
    };
    let more_fit = || {
        (3..survey.width()).all(|index| {
            survey.column(index).is_whole_numbers()
                && survey.column(index).distinct(usize::MAX) < ids.distinct(usize::MAX)
        }) && (survey.width() == 3 || !may_be_sectors())
    };
    // In `time size id`, a few popular objects can make the third field seem to follow the second.
    let are_swapped = |share: f64| {
        share < 0.9
            && sizes.distinct(usize::MAX) >= 2 * ids.distinct(usize::MAX)
            && steadiness(sizes.cells(), ids) == Some(1.0)
    };
    times.never_falls()
        && (is_varied(ids) || !is_varied(sizes))
        && !(survey.rows >= 32
            && sizes.distinct(8) == 8
            && sizes.never_falls()
            && !ids.never_falls())
        && match steadiness(ids.cells(), sizes) {
            Some(share) => share >= 0.7 && !are_swapped(share) && more_fit(),
            None => survey.width() == 3,
        }
}

/// The share of the repeated requests that have their id's last size, if any is repeated.
pub(super) fn steadiness(ids: impl Iterator<Item: Hash + Eq>, sizes: &Column) -> Option<f64> {
    let mut last = FxHashMap::default();
    let pairs = ids.zip(sizes.cells()).filter(|(_, size)| !matches!(*size, b"" | b"-" | b"0"));
    let kept: Vec<bool> =
        pairs.filter_map(|(id, size)| Some(last.insert(id, size)? == size)).collect();
    (!kept.is_empty()).then(|| kept.iter().filter(|&&same| same).count() as f64 / kept.len() as f64)
}
