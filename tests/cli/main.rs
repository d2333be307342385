//! Tests that run the `lrugen` binary. They share one test program, to save link time.

mod config;
mod docs;
mod environment;
mod eval;
mod example_cache;
mod explore;
mod generate;
mod integration;
mod objects;
mod other_tools;
mod prove;
mod shell;
mod support;
mod synth;
mod verify;
mod web;
mod your_verilog;
