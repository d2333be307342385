//! Faults that are planted in generated units are found.

use super::support::{newer_yosys, only_row, prove_file};
use crate::support::run;

/// A rule, a unit, and an edit of its text that breaks the rule.
const FAULTS: [(&str, &str, &str, &str); 14] = [
    ("victim_exists", "fifo --ways 3", ">= LAST_WAY", "== 2'd3"),
    ("recent_ways_are_spared", "bit-plru --ways 3", "? touched_mask :", "? 3'd0 :"),
    ("locked_ways_stay", "triangular --ways 2 --lock", "= &locked", "= 0"),
    ("empty_ways_go_first", "stack --ways 2 --empty-first", "|empty ?", "empty[0] ?"),
    ("victim_is_oldest", "stack --ways 2 --sets 2", "set_index == s", "set_index >= s"),
    ("victim_is_oldest", "stack --ways 2 --reset async-low", " or negedge rst_n", ""),
    ("victim_is_oldest", "stack --ways 3 --lazy-reset --empty-first", "&empty", "&empty[1:0]"),
    ("ready_comes_and_stays", "fifo --ways 2 --sets 2 --storage ram", "= ready_q;", "= 0;"),
    (
        "idle_keeps_state",
        "fifo --ways 2 --storage none",
        "next_state = state_d;",
        "next_state = ~state;",
    ),
    (
        "mask_gives_next_state",
        MASKED,
        "next_state = state_d",
        "next_state = touch ? ~state : state",
    ),
    (
        "hit_needs_no_state",
        MASKED,
        "= outcome[0] | ~outcome[1]",
        "= outcome[0] | ~outcome[1] & state",
    ),
    (WHOLE_RULE, "fifo --ways 2 --sets 2 --storage ram", "<= collides", "<= 0"),
    (WHOLE_RULE, "srrip --ways 3", "fill_rank = 2'd1", "fill_rank = 2'd2"),
    (WHOLE_RULE, "random --ways 3", "~^ state_q[13:0]", "~^ state_q[14:1]"),
];
const MASKED: &str = "tree-plru --ways 4 --storage none --masked-write";
const WHOLE_RULE: &str = "victim_follows_its_scheme";

#[track_caller]
fn broken_rule(unit: &str, right: &str, wrong: &str, flags: &str) -> String {
    let verilog = run(&format!("--scheme {unit}")).ok();
    assert!(verilog.contains(right), "{unit} has no `{right}`");
    let flags = format!("--scheme {unit} {flags} --json");
    let row = only_row(&prove_file(&verilog.replace(right, wrong), &flags).0, 1);
    assert_eq!(row["result"], "failed", "{row}");
    row["broken_rule"].as_str().unwrap().to_owned()
}

#[test]
fn each_rule_can_fail() {
    for (rule, unit, right, wrong) in FAULTS {
        assert_eq!(broken_rule(unit, right, wrong, "--depth 12"), rule, "{unit}");
    }
}

#[test]
fn a_tree_with_one_wrong_bit_fails_though_it_spares_the_last_used() {
    let rule = broken_rule(
        "tree-plru --ways 8",
        "pointed_way(state_q)",
        "pointed_way(state_q ^ 7'd1)",
        "",
    );
    assert_eq!(rule, WHOLE_RULE);
}

#[test]
fn a_fault_in_one_set_of_many_is_found() {
    let unit = "fifo --ways 2 --sets 40 --storage ram";
    assert_eq!(broken_rule(unit, "if (takes)", "if (takes && set_q != 37)", ""), WHOLE_RULE);
    let unit = "fifo --ways 2 --sets 40";
    assert_eq!(broken_rule(unit, "set_index == s", "s != 37 && set_index == s", ""), WHOLE_RULE);
}

#[test]
fn mutants_are_caught_by_both_checks_with_either_yosys() {
    for yosys in [String::new(), newer_yosys()] {
        let line =
            format!("prove --scheme triangular --ways 4 --mutants 3 --jobs 1 --json {yosys}");
        let row = only_row(&run(&line), 0);
        assert!(row["mutants"] == 3 && row["caught"].as_u64() >= Some(2), "{row}");
    }
}
