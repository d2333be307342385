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
