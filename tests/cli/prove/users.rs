//! A user's own module gets the right verdict, and is told why.

use std::fs;

use tempfile::tempdir;

use super::support::{OWN_UNIT, newer_yosys, only_row, prove_file};
use crate::environment::project;
use crate::support::{finish, lrugen, run, run_in};

#[test]
fn a_users_unit_is_proved_at_its_ports_even_under_the_wrong_scheme() {
    let verilog = OWN_UNIT.replace("FAULT", "0");
    for (flag, scheme) in [("", "lru"), ("--scheme counter", "counter")] {
        let row = only_row(&prove_file(&verilog, &format!("--ways 3 {flag} --json")).0, 0);
        assert!(
            row["result"] == "proved" && row["method"] == "induction" && row["scheme"] == scheme,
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
    run_in(folder.path(), "prove --keep runs --rtl 'my rtl/unit.v' --ways 3").ok();
    assert!(folder.path().join("runs/mine/model.aig").exists());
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
    assert!(outcome.stdout.contains("A replay in icarus shows it too"), "{}", outcome.stdout);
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
fn another_order_after_reset_is_named_and_may_be_allowed() {
    let reversed = OWN_UNIT.replace("{2'd2, 2'd1, 2'd0}", "{2'd0, 2'd1, 2'd2}");
    let verdict = |fault, flag, status| {
        let flags = format!("--ways 3 --json {flag}");
        only_row(&prove_file(&reversed.replace("FAULT", fault), &flags).0, status)
    };
    assert!(verdict("0", "", 1)["remarks"].to_string().contains("--any-start"));
    assert_eq!(verdict("0", "--any-start", 0)["claim"], "true LRU from any start");
    assert!(verdict("way == 1", "", 1)["remarks"].is_null());
    assert_eq!(verdict("way == 1", "--any-start", 1)["result"], "failed");
}

#[test]
fn packages_and_other_port_names_need_no_wrapper() {
    let line = format!(
        "prove --rtl age_lru.sv --rtl lru_pkg.sv -I include --ways 3 -G NumWays=3 --any-start \
         --port clk=clk_i --port 'rst=!rst_ni' --port touch=update_i --port way=used_way_i \
         --port victim=lru_way_o --tie flush_i=0 --reset async-high --json {}",
        newer_yosys()
    );
    let row = only_row(&run_in(&project().join("examples/your_verilog"), &line), 0);
    assert!(row["free_inputs"] == 4 && row["covers"] == 2, "it has no `hit`: {row}");
}

#[test]
fn an_edited_copy_keeps_its_invariant_under_other_parameters() {
    let verilog = run("--scheme counter --ways 8 --parameters").ok();
    let flags = "--scheme counter --ways 3,5 --parameters --json";
    let rows = prove_file(&verilog, flags).0.rows();
    assert!(rows.len() == 2 && rows.iter().all(|row| row["method"] == "induction"), "{rows:?}");
}

#[test]
fn an_invariant_is_found_for_many_ways_and_for_one_of_many_sets() {
    let ages = include_str!("../../fixtures/ages.sv");
    for flags in ["--ways 12 --sets 2 -G REVERSED=1 --any-start", "--ways 4 --sets 16 -G FLAT=1"] {
        let row = only_row(&prove_file(ages, &format!("{flags} --parameters --json")).0, 0);
        assert!(row["method"] == "induction" && row["remarks"].is_null(), "{row}");
    }
    // One set is unlike the rest, and only after a while.
    let faulty =
        ages.replace("touch && used", "touch && !(set_index == 11 && victim == 3) && used");
    let flags = "--ways 4 --sets 16 -G FLAT=1 --parameters --json";
    assert_eq!(only_row(&prove_file(&faulty, flags).0, 1)["result"], "failed");
}

#[test]
fn unusable_input_is_refused() {
    let good = OWN_UNIT.replace("FAULT", "0");
    prove_file(&good.replace("posedge", "negedge"), "--ways 3").0.fails(2, "rising edge");
    prove_file(&good.replace("posedge clk", "posedge touch"), "--ways 3").0.fails(2, "rising edge");
    prove_file(&good.replace("assign", "assign assign"), "--ways 3").0.fails(2, "unit.v:5");
    prove_file(&good, "--ways 8").0.fails(2, "`victim` is an output of 2 bits");
    prove_file(&good, "--ways 3 --name other").0.fails(2, "one of: mine");
    prove_file(&good, "--ways 3,4").0.fails(2, "one number");
    run("prove --scheme stack --ways 1024").fails(2, "at most 128");
    run("prove --scheme fifo --ways 1 --mutants 5").fails(2, "one way");
    finish(lrugen().arg("prove").env("LRUGEN_ABC", "no-such-abc")).fails(3, "cannot find");
    run("prove --scheme fifo --ways 2 --abc true").fails(3, "gave no verdict");
}
