//! The `objects` module.
