//! Tests that run the `lrugen` binary. They share one test program, to save link time.

mod config;
mod docs;
mod environment;
mod eval;
mod example_benches;
mod example_cache;
mod explore;
mod faults;
mod generate;
mod integration;
mod lint;
mod objects;
mod options;
mod other_tools;
mod parameters;
mod parent_design;
mod prove;
mod reading;
mod shell;
mod support;
mod synth;
mod topologies;
mod units;
mod verify;
mod web;
mod your_verilog;
