//! `lrugen prove`: the small sizes are proved, and faults are found.

use std::fs;
use std::process::Command;

use serde_json::Value;
use tempfile::{TempDir, tempdir};

use crate::support::{Outcome, finish, lrugen, run, run_in};

/// Three ways in order of use, written as a user might. `FAULT` is a condition that drops an access.
const OWN_UNIT: &str =
    "module mine (input clk, rst, touch, hit, input [1:0] way, output [1:0] victim);
    reg [1:0] old, middle, young;
    reg [7:0] age;
    wire [1:0] used = hit ? way : old;
    assign victim = old;
    always @(posedge clk) begin
        age <= rst ? 0 : age + 1;
        if (rst) {young, middle, old} <= {2'd2, 2'd1, 2'd0};
        else if (touch && !(FAULT)) begin
            if (used == old) {young, middle, old} <= {old, young, middle};
            else if (used == middle) {young, middle} <= {middle, young};
        end
    end
endmodule
";

/// Proves `verilog` as `unit.v`, in a folder that is returned too.
fn prove_file(verilog: &str, flags: &str) -> (Outcome, TempDir) {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("unit.v"), verilog).unwrap();
    (run_in(folder.path(), &format!("prove --rtl unit.v {flags}")), folder)
}

#[track_caller]
fn only_row(outcome: &Outcome, status: i32) -> Value {
    assert_eq!(outcome.status, status, "{}{}", outcome.stdout, outcome.stderr);
    let [row]: [Value; 1] = serde_json::from_str(&outcome.stdout).unwrap();
    row
}

#[track_caller]
fn assert_inductive(flags: &str) -> Vec<Value> {
    let rows = run(&format!("prove {flags} --json")).rows();
    assert!(!rows.is_empty());
    for row in &rows {
        assert!(row["result"] == "proved" && row["method"] == "induction", "{row}");
        assert!(row["covers"].as_u64() >= Some(2), "{row}");
    }
    rows
}

#[test]
fn every_scheme_is_proved() {
    let rows = assert_inductive("--ways 5");
    assert_eq!(rows.len(), lrugen::Scheme::all().count());
    for (row, scheme) in rows.iter().zip(lrugen::Scheme::all()) {
        assert_eq!(row["claim"] == "true LRU", scheme.is_exact(), "{row}");
    }
}

#[test]
fn the_smallest_sizes_and_longer_pipelines_are_proved() {
    assert_inductive("--scheme systolic,linked-list --ways 1,2");
    assert_inductive("--scheme systolic,lookahead --ways 12");
}

#[test]
fn approximate_schemes_spare_their_newest_ways() {
    let rows = assert_inductive("--scheme skewed-matrix,phase --ways 7 --columns 3");
    assert!(
        rows.iter()
            .map(|row| &row["claim"])
            .eq(["spares the last 2 used", "spares the last 3 used"])
    );
}

#[test]
fn the_options_are_proved() {
    for flags in [
        "--scheme systolic --ways 5 --sets 3 --storage ram --ports 2",
        "--scheme counter --ways 3 --sets 3 --lock --empty-first",
        "--scheme stack --ways 4 --storage none --one-hot --lock",
        "--scheme tree-plru --ways 4 --sets 2 --storage ram --lock",
    ] {
        assert_inductive(flags);
    }
}

#[test]
fn each_rule_can_fail() {
    let faults = [
        ("victim_exists", "fifo --ways 3", "== LAST_WAY", "== 2'd3"),
        ("recent_ways_are_spared", "bit-plru --ways 3", "? touched_mask :", "? 3'd0 :"),
        ("locked_ways_stay", "triangular --ways 2 --lock", "= &locked", "= 0"),
        (
            "empty_ways_go_first",
            "stack --ways 2 --empty-first",
            "vacant = empty",
            "vacant = empty & 1",
        ),
        ("victim_is_oldest", "stack --ways 2 --sets 2", "set_index == s", "set_index >= s"),
        ("acts_as_one_set", "fifo --ways 2 --sets 2 --storage ram", "<= !read", "<= 0"),
        (
            "ready_comes_and_stays",
            "fifo --ways 2 --sets 2 --storage ram",
            "ready = ready_q",
            "ready = 0",
        ),
        (
            "idle_keeps_state",
            "fifo --ways 2 --storage none",
            "next_state = updated",
            "next_state = ~state",
        ),
    ];
    for (rule, unit, right, wrong) in faults {
        let verilog = run(&format!("--scheme {unit}")).ok();
        assert!(verilog.contains(right), "{unit} has no `{right}`");
        let flags = format!("--scheme {unit} --depth 12 --json");
        let row = only_row(&prove_file(&verilog.replace(right, wrong), &flags).0, 1);
        assert!(row["result"] == "failed" && row["broken_rule"] == rule, "{rule}: {row}");
    }
}

#[test]
fn a_users_unit_is_proved_at_its_ports_even_under_the_wrong_scheme() {
    let verilog = OWN_UNIT.replace("FAULT", "0");
    for (flag, scheme) in [("", "lru"), ("--scheme counter", "counter")] {
        let row = only_row(&prove_file(&verilog, &format!("--ways 3 {flag} --json")).0, 0);
        assert!(
            row["result"] == "proved" && row["method"] == "pdr" && row["scheme"] == scheme,
            "{row}"
        );
    }
}

#[test]
fn a_users_unit_may_include_a_file_beside_it() {
    let folder = tempdir().unwrap();
    let sources = folder.path().join("my rtl");
    fs::create_dir(&sources).unwrap();
    fs::write(sources.join("fault.vh"), "`define DROPS 0\n").unwrap();
    let verilog = format!("`include \"fault.vh\"\n{}", OWN_UNIT.replace("FAULT", "`DROPS"));
    fs::write(sources.join("unit.v"), verilog).unwrap();
    // The second proof finds the first one's link in the kept folder.
    for check in ["verify", "verify --simulator icarus", "prove --keep runs", "prove --keep runs"] {
        run_in(folder.path(), &format!("{check} --rtl 'my rtl/unit.v' --ways 3")).ok();
    }
}

#[test]
fn a_failure_gives_the_shortest_inputs_and_a_waveform() {
    // The unit's own assumption must not hide its fault.
    let faulty =
        OWN_UNIT.replace("FAULT", "hit").replace("endmodule", "always @* assume(!hit); endmodule");
    let (outcome, folder) = prove_file(&faulty, "--ways 3");
    assert_eq!(outcome.status, 1, "{}", outcome.stderr);
    assert!(outcome.stdout.contains("breaks victim_is_oldest in cycle 2"), "{}", outcome.stdout);
    let hit_on_way_0 = |line: &str| line.split_whitespace().eq(["1", "0", "1", "1", "0", "0", "0"]);
    assert!(outcome.stdout.lines().any(hit_on_way_0), "{}", outcome.stdout);
    let waveform = fs::read_to_string(folder.path().join("mine.counterexample.vcd")).unwrap();
    assert!(waveform.contains(" victim $end") && waveform.contains("#20\n"));
}

#[test]
fn a_late_fault_is_bounded_in_a_short_search_and_found_in_a_full_one() {
    let faulty = OWN_UNIT.replace("FAULT", "age == 20");
    let short = only_row(&prove_file(&faulty, "--ways 3 --depth 6 --json").0, 1);
    assert!(short["result"] == "bounded" && short["depth"] == 6, "{short}");
    let full = only_row(&prove_file(&faulty, "--ways 3 --json").0, 1);
    assert!(full["result"] == "failed" && full["depth"].as_u64() >= Some(22), "{full}");
}

#[test]
fn an_initial_value_is_no_reset() {
    let verilog = OWN_UNIT
        .replace("FAULT", "stuck")
        .replace("reg [7:0]", "reg stuck = 0; always @(posedge clk) stuck <= stuck; reg [7:0]");
    assert_eq!(only_row(&prove_file(&verilog, "--ways 3 --json").0, 1)["result"], "failed");
}

#[test]
fn a_missed_cover_withholds_the_proof() {
    let constant = OWN_UNIT.replace("FAULT", "1");
    let row = only_row(&prove_file(&constant, "--scheme random --ways 3 --json").0, 1);
    assert!(
        row["result"] == "timeout" && row["detail"].to_string().contains("sees_new_victim"),
        "{row}"
    );
}

#[test]
fn unusable_input_is_refused() {
    let good = OWN_UNIT.replace("FAULT", "0");
    prove_file(&good.replace("posedge", "negedge"), "--ways 3").0.fails(2, "rising edge");
    prove_file(&good.replace("posedge clk", "posedge touch"), "--ways 3").0.fails(2, "rising edge");
    prove_file(&good.replace("assign", "assign assign"), "--ways 3").0.fails(2, "unit.v:5");
    prove_file(&good, "--ways 8").0.fails(2, "victim[3]");
    prove_file(&good, "--ways 3 --name other").0.fails(2, "one of: mine");
    prove_file(&good, "--ways 3,4").0.fails(2, "one module");
    run("prove --scheme stack --ways 1024").fails(2, "at most 128");
    run("prove --scheme fifo --mutants 5").fails(2, "exact scheme");
    finish(lrugen().arg("prove").env("LRUGEN_ABC", "no-such-abc")).fails(3, "cannot find");
}

#[test]
fn mutants_are_caught_by_both_checks() {
    let row = only_row(&run("prove --scheme triangular --ways 4 --mutants 4 --jobs 1 --json"), 0);
    assert!(row["mutants"] == 4 && row["caught"].as_u64() >= Some(3), "{row}");
}

#[test]
fn bound_assertions_pass_a_good_unit_and_stop_a_faulty_one() {
    let bench = "module bench;
        reg clk = 0, rst = 1, touch = 0, hit = 0;
        reg [1:0] way = 0;
        wire [1:0] victim;
        mine unit (.*);
        initial begin
            repeat (200) begin #1 clk = 1; #1 clk = 0; rst = 0; {touch, hit, way} = 4'($urandom); end
            $finish;
        end
    endmodule";
    let folder = tempdir().unwrap();
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
    write("bench.sv", bench);
    write("mine.v", &OWN_UNIT.replace("FAULT", "hit && $test$plusargs(\"fault\") != 0"));
    write("rules.sv", &run("prove --name mine --ways 3 --sva").ok());
    let flags = "--binary --assert -MAKEFLAGS OPT_FAST=-O0 -MAKEFLAGS OPT_GLOBAL=-O0 --top-module bench bench.sv mine.v rules.sv";
    finish(Command::new("verilator").args(flags.split(' ')).current_dir(folder.path())).ok();

    let simulate = |flag| {
        Command::new(folder.path().join("obj_dir/Vbench"))
            .arg(flag)
            .current_dir(folder.path())
            .output()
            .unwrap()
    };
    assert!(simulate("+good").status.success());
    let faulty = simulate("+fault");
    assert!(!faulty.status.success());
    assert!(String::from_utf8_lossy(&faulty.stdout).contains("assert_victim_is_oldest"));
}
