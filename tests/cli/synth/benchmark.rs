use std::fs;

use super::{OSU_018, number};
use crate::support::{run, run_in};

/// One flip-flop and a function of two inputs, in a module with the harness's own name.
const KNOWN: &str = "module harness (input clk, rst, touch, hit, way, output reg victim);
    always @(posedge clk) victim <= ~(touch & way);
endmodule";

#[test]
fn the_benchmark_is_the_liberty_flow_with_hit_tied_high() {
    let unit = "--scheme counter --ways 4 --json";
    let synth = run(&format!("synth {unit} --liberty {OSU_018}")).rows().remove(0);
    let with_miss = run(&format!("benchmark {unit} --with-miss")).rows().remove(0);
    for field in ["period_ns", "gates"] {
        assert!((number(&with_miss, field) / number(&synth, field) - 1.0).abs() < 0.05, "{field}");
    }
    let hits_only = run(&format!("benchmark {unit}")).rows().remove(0);
    assert!(number(&hits_only, "gates_x_ns") < number(&with_miss, "gates_x_ns"));
}

#[test]
fn a_design_of_known_size_measures_exactly() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("mine.v"), KNOWN).unwrap();
    let benchmark = |flags: &str| {
        let line = format!("benchmark --scheme counter --rtl mine.v --name harness --json {flags}");
        run_in(folder.path(), &line)
    };
    let rows = benchmark("--ways 2").rows();
    // One NAND2, and a flip-flop of four times its area.
    assert_eq!((number(&rows[0], "flops"), number(&rows[0], "gates")), (1.0, 5.0));
    benchmark("--ways 4").fails(2, "ports");

    for target in ["xilinx", "ecp5", "ice40"] {
        let row = &benchmark(&format!("--ways 2 --target {target}")).rows()[0];
        assert_eq!((number(row, "flops"), number(row, "luts")), (1.0, 1.0), "{row}");
        assert_eq!(row["with_miss"], true);
        benchmark(&format!("--ways 4 --target {target}")).fails(2, "ports");
    }
}

#[test]
fn an_ice40_row_is_cells_times_the_routed_period() {
    let row = &run("benchmark --scheme stack --ways 4 --target ice40 --json").rows()[0];
    let (cells, period) = (number(row, "cells"), number(row, "period_ns"));
    let (luts, flops) = (number(row, "luts"), number(row, "flops"));
    assert!((luts.max(flops)..=luts + flops + 2.0).contains(&cells), "{row}");
    assert!((2.0..10.0).contains(&period), "{row}");
    assert!((number(row, "cells_x_ns") - cells * period).abs() < 1.0, "{row}");
    run("benchmark --scheme fifo --ways 128 --one-hot --target ice40").fails(2, "205 pins");
}
