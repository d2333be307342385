//! One access, whatever format it came in.

/// The demands come first.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    Fetch,
    /// Also any data access that the trace says no more of.
    #[default]
    Read,
    Write,
    /// A read and then a write. The caches get it as those two.
    Modify,
    Prefetch,
    /// A dirty line that an inner cache evicted.
    WriteBack,
    /// No access: it names the instruction of those that follow. The caches never get it.
    Pc,
}

impl Kind {
    /// Whether a processor waits for it.
    #[inline]
    pub fn is_demand(self) -> bool {
        self <= Self::Modify
    }

    #[inline]
    pub fn writes(self) -> bool {
        matches!(self, Self::Write | Self::Modify | Self::WriteBack)
    }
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
    let (pc, records) = match records {
        [Record { kind: Kind::Pc, address, .. }, rest @ ..] => (Some(address), rest),
        _ => (None, records),
    };
    let one = |&Record { kind, address, .. }: &Record| match kind {
        Kind::Fetch | Kind::Pc => format!("an instruction fetch from {address:#x}"),
        Kind::Read | Kind::Write => format!("a data access to {address:#x}"),
        Kind::Modify => format!("a read and a write of {address:#x}"),
        Kind::Prefetch => format!("a prefetch of {address:#x}"),
        Kind::WriteBack => format!("a write-back of {address:#x}"),
    };
    let more = (records.len() > SHOWN).then(|| format!("{} more", records.len() - SHOWN));
    let all = records.iter().take(SHOWN).map(one).chain(more).collect::<Vec<_>>().join(", then ");
    all + &pc.map_or(String::new(), |pc| format!(", with the PC {pc:#x}"))
}
