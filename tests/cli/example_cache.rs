//! Tests of `example_cache`.
