//! The `prove` module.
