//! Generated units are proved by their invariants.

use serde_json::Value;

use super::support::{newer_yosys, only_row};
use crate::support::run;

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
        let has_whole_rule = row["rules"].as_str().unwrap().contains("victim_follows_its_scheme");
        assert_eq!(has_whole_rule, !scheme.is_exact(), "{row}");
        let own_inputs = match scheme.name() {
            "tdif" => 1,
            "ship" => 8,
            _ => 0,
        };
        assert_eq!(row["free_inputs"], 6 + own_inputs, "{row}");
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
    assert_eq!(rows[0]["claim"], "its whole rule; spares the last 2 used");
    assert_eq!(rows[1]["claim"], "its whole rule; spares the last 3 used");
}

#[test]
fn the_options_are_proved() {
    for flags in [
        "--scheme systolic --ways 5 --sets 3 --storage ram --ports 2",
        "--scheme counter --ways 3 --sets 3 --lock --empty-first --reset async-low",
        "--scheme stack --ways 4 --storage none --one-hot --lock",
        "--scheme tree-plru --ways 4 --sets 3 --storage ram --lock --decoupled",
        "--scheme fifo,bit-plru,srrip --ways 3 --lock",
        "--scheme fifo --ways 3 --sets 3 --decoupled --ports 2",
        "--scheme random --ways 3 --sets 3 --shared --lock",
        "--scheme triangular --ways 3 --storage none --masked-write",
        "--scheme stack --ways 3 --sets 17 --lazy-reset --empty-first",
        "--scheme tdif --ways 3 --sets 3 --storage ram --lazy-reset --empty-first",
        "--scheme counter --ways 4,1,3 --parameters",
    ] {
        assert_inductive(flags);
    }
}

#[test]
fn the_options_for_energy_and_outer_caches_are_proved() {
    for flags in [
        "--scheme merge-tree --ways 3 --sets 9 --low-power",
        "--scheme stack --ways 3 --sets 9 --clock-gates",
        "--scheme stack --ways 5 --sets 35 --clock-gates",
        "--scheme counter --ways 3 --sets 3 --storage macro --read-enable --decoupled",
        "--scheme random --ways 3 --random-seed 77",
        "--scheme drrip --ways 2 --sets 5 --storage ram --hints --empty-first",
        "--scheme ship --ways 2 --sets 5 --signature-bits 1 --hints",
        "--scheme ship --ways 2 --sets 9 --signature-bits 1 --storage ram --low-power",
        "--scheme stack --ways 3 --sets 9 --storage ram --lazy-reset --empty-first --read-enable",
        "--scheme stack --ways 3 --sets 9 --low-power --parameters",
        "--scheme stack --ways 3 --sets 9 --low-power --parameters --language vhdl",
        "--scheme stack --ways 3 --sets 1 --ports 2 --lock --language vhdl",
    ] {
        assert_inductive(flags);
    }
    // It starts from any state, where no invariant holds.
    run("prove --scheme triangular --ways 3 --sets 2 --storage ram --lazy-reset --empty-first --decoupled").ok();
}

#[test]
fn the_schemes_that_are_said_to_recover_do() {
    let proofs =
        |schemes: &str| run(&format!("prove --recovery --ways 3 --json --scheme {schemes}"));
    let listed = run("list --json").rows();
    let names = listed.iter().filter(|row| row["recovers"] == true);
    // Their counters make the proof take minutes.
    let is_quick = |name: &&str| !["brrip", "drrip", "ship"].contains(name);
    let names: Vec<&str> =
        names.filter_map(|row| row["scheme"].as_str()).filter(is_quick).collect();
    let rows = proofs(&names.join(",")).rows();
    assert!(rows.len() >= 7 && rows.iter().all(|row| row["result"] == "proved"), "{rows:#?}");
    assert!(!names.contains(&"counter"));
    assert_eq!(only_row(&proofs("counter"), 1)["result"], "failed");
}

#[test]
fn a_whole_cache_in_ram_is_proved() {
    assert_inductive("--scheme merge-tree --ways 8 --sets 1024 --storage ram");
}

#[test]
fn the_newer_yosys_proves_too() {
    let unit = "--scheme stack --ways 3 --sets 3 --storage ram --reset async-low --parameters";
    assert_inductive(&format!("{unit} {}", newer_yosys()));
}
