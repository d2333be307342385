//! What the other parts share. The library alone needs only `bits` and `error`.

pub(crate) mod bits;
#[cfg(feature = "cli")]
pub(crate) mod disk_cache;
pub(crate) mod error;
#[cfg(feature = "cli")]
pub(crate) mod input;
#[cfg(feature = "cli")]
pub(crate) mod jobs;
#[cfg(feature = "cli")]
pub(crate) mod memory;
#[cfg(feature = "cli")]
pub(crate) mod output;
#[cfg(feature = "cli")]
pub(crate) mod report;
#[cfg(feature = "cli")]
pub(crate) mod size;
#[cfg(feature = "cli")]
pub(crate) mod tool;
