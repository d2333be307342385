//! The options of a unit that change how it must be measured.

use std::fs;

use serde_json::Value;

use super::cells::NANO;
use super::{OSU_018, number};
use crate::support::{run, run_in};

fn measure(flags: &str) -> Value {
    run(&format!("synth --scheme triangular --ways 4 {flags} --json")).rows().remove(0)
}

#[test]
fn every_kind_of_reset_is_measured_and_timed() {
    let liberty = format!("--liberty {OSU_018}");
    for target in ["", &liberty, "--target ice40"] {
        for reset in ["sync-low", "async-high", "async-low"] {
            let row = measure(&format!("--reset {reset} {target}"));
            assert_eq!(row["flops"], 6, "{row}");
            assert!(row["period_ns"].as_f64().is_none_or(|period| period > 0.6), "{row}");
        }
    }
}

#[test]
fn an_asynchronous_reset_takes_its_own_flip_flop_and_is_not_the_critical_path() {
    let folder = tempfile::tempdir().unwrap();
    let with = |flop: &str| {
        fs::write(folder.path().join("c.lib"), NANO.whole(flop)).unwrap();
        let line = "synth --scheme tree-plru --ways 4 --reset async-high --liberty c.lib --json";
        run_in(folder.path(), line)
    };
    with("").fails(2, "no usable flip-flop with an asynchronous reset");
    let flop = NANO.flop("hold_clear", "area : 100", "next_state : d; clear : !rn;");
    let row = &with(&flop).rows()[0];
    assert!((300.0..350.0).contains(&number(row, "area")), "{row}");
    assert!((0.4..2.0).contains(&number(row, "period_ns")), "{row}");
}

#[test]
fn parameters_and_a_timescale_cost_nothing() {
    let plain = measure("--sets 3");
    let row = measure("--sets 3 --parameters --timescale 1ns/1ps");
    assert_eq!(row["flops"], plain["flops"]);
    assert!((number(&row, "gates") / number(&plain, "gates") - 1.0).abs() < 0.05, "{row}");
}

#[test]
fn the_ram_is_cut_out_whatever_is_round_it() {
    for flags in ["--decoupled", "--lazy-reset --empty-first", "--parameters --reset async-low"] {
        let row = measure(&format!("--sets 64 --storage ram {flags} --liberty {OSU_018}"));
        assert_eq!(row["ram_bits"], 64 * 6);
        assert!(number(&row, "flops") < 64.0 && number(&row, "period_ns") > 0.6, "{row}");
    }
}

#[test]
fn a_masked_write_is_logic_alone_and_a_shared_state_needs_no_ram() {
    let masked = measure("--storage none --masked-write");
    assert_eq!(masked["flops"], 0);
    assert!(number(&masked, "gates") > number(&measure("--storage none"), "gates"));
    let line = "synth --scheme fifo --ways 4 --sets 64 --storage ram --shared --json";
    let shared = &run(line).rows()[0];
    assert!(shared["flops"] == 2 && shared["ram_bits"].is_null(), "{shared}");
}

#[test]
fn a_distributed_ram_takes_luts_in_place_of_a_block() {
    // Yosys takes seconds to load a family, so this also tries their asynchronous flip-flops.
    let small =
        "--sets 32 --storage ram --reset async-low --ram-style distributed --no-timing --target";
    // One RAM32M holds 32 words of 6 bits, and an ECP5's cell 16 of 4.
    for (target, ram_luts) in [("xilinx", 4), ("ecp5", 4 * 6)] {
        let row = measure(&format!("{small} {target}"));
        assert!(row["ram_blocks"] == 0 && row["ram_luts"] == ram_luts, "{row}");
        assert!(number(&row, "luts") > f64::from(ram_luts), "{row}");
    }
    let row = measure(&format!("{small} ice40"));
    assert!(row["ram_blocks"] == 0 && number(&row, "flops") > 32.0 * 6.0, "{row}");
}

#[test]
fn the_unit_is_shaped_for_the_target_that_it_is_measured_on() {
    let folder = tempfile::tempdir().unwrap();
    let unit = "--scheme stack --ways 4 --target ice40";
    run_in(folder.path(), &format!("synth {unit} --no-timing --keep .")).ok();
    assert_eq!(fs::read_to_string(folder.path().join("stack-4/unit.v")).unwrap(), run(unit).ok());
}

#[test]
fn auto_knows_its_gates_or_says_what_it_leaves_out() {
    let flags = "--ways 4 --sets 32 --lock --empty-first --one-hot --decoupled --reset async-low";
    let liberty = format!("--liberty {OSU_018} --no-timing");
    let outcome = run(&format!("synth --scheme auto {flags} {liberty} --json"));
    assert!(!outcome.stderr.contains("leave out"), "{}", outcome.stderr);
    let said = outcome.stderr.split("about ").nth(1).unwrap().split(' ').next().unwrap();
    let said: f64 = said.parse().unwrap();
    assert!((said / number(&outcome.rows()[0], "gates") - 1.0).abs() < 0.15, "{said}");

    for (flags, omission) in [
        ("--ways 8 --storage none --masked-write", "--masked-write"),
        ("--ways 8 --lock --ports 3", "the logic that --lock --ports may share"),
        ("--ways 500", "this shape"),
    ] {
        let advice = run(&format!("--scheme auto {flags}")).stderr;
        assert!(
            advice.split_once("leave out").is_some_and(|it| it.1.contains(omission)),
            "{advice}"
        );
    }
}
