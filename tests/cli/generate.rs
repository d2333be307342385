//! `lrugen` with no subcommand: Verilog for one unit.
