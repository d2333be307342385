//! Tests of `prove`.
