//! The studies of web and video caching. They share only `common` with the hardware.

pub(crate) mod invalidate;
pub(crate) mod mesh;
pub(crate) mod network;
pub(crate) mod objects;
pub(crate) mod prefetch;
pub(crate) mod reserve;
pub(crate) mod stage;
pub(crate) mod support;
