//! The `explore` module.
