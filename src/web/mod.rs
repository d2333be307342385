//! The studies of web and video caching. They share only `common` with the hardware.

pub(crate) mod objects;
