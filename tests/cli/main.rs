//! Tests that run the `lrugen` binary. They share one test program, to save link time.

mod eval;
mod example_cache;
mod explore;
mod generate;
mod objects;
mod prove;
mod support;
mod synth;
mod verify;
