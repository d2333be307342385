//! One access, whatever format it came in.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Fetch,
    /// A read or a write: they are alike to a cache that allocates on writes.
    Data,
    /// A read and then a write.
    Modify,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Record {
    pub kind: Kind,
    pub address: u64,
    pub bytes: u64,
}

impl Record {
    /// An access whose size is not known.
    pub fn new(kind: Kind, address: u64) -> Self {
        Self { kind, address, bytes: 1 }
    }
}

/// The records of one line, for a message.
pub(super) fn describe(records: &[Record]) -> String {
    const SHOWN: usize = 4;
    let one = |&Record { kind, address, .. }: &Record| match kind {
        Kind::Fetch => format!("an instruction fetch from {address:#x}"),
        Kind::Data => format!("a data access to {address:#x}"),
        Kind::Modify => format!("a read and a write of {address:#x}"),
    };
    let more = (records.len() > SHOWN).then(|| format!("{} more", records.len() - SHOWN));
    records.iter().take(SHOWN).map(one).chain(more).collect::<Vec<_>>().join(", then ")
}
