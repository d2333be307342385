//! What the five planners share, besides the log reader and policies of `objects`.

pub(crate) mod findings;
pub(crate) mod log;
pub(crate) mod sheet;
pub(crate) mod times;
pub(crate) mod updates;

pub(crate) use findings::Findings;
