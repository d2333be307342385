//! Faults planted in the late write and in each option. `verify` and `prove` must both catch each.

use std::fs;

use serde_json::Value;
use tempfile::tempdir;

use crate::support::{run, run_in};

const NAME: &str = "--name planted";
/// A command, and its verdict on a fault.
const VERIFY: (&str, &str) = ("verify --simulator icarus", "mismatch");
const PROVE: (&str, &str) = ("prove", "failed");

#[derive(Debug, Clone, Copy)]
enum Fault {
    /// Replaces a text wherever it is.
    Text(&'static str, &'static str),
    /// The logic sees this expression in place of an input of so many bits.
    Pin(&'static str, usize, &'static str),
}
use Fault::{Pin, Text};

impl Fault {
    fn plant(self, verilog: &str) -> String {
        let planted = match self {
            Text(right, wrong) => verilog.replace(right, wrong),
            Pin(name, bits, wrong) => {
                let (ports, body) = verilog.split_once("\n);").unwrap();
                let ends_word = |c: char| !c.is_alphanumeric() && c != '_';
                let reroute = |piece: &str| match piece.trim_end_matches(ends_word) == name {
                    true => piece.replacen(name, "misread", 1),
                    false => piece.to_owned(),
                };
                let body: String = body.split_inclusive(ends_word).map(reroute).collect();
                assert!(body.contains("misread"), "the logic does not read `{name}`");
                format!("{ports}\n);\nwire [{bits}-1:0] misread = {wrong};{body}")
            }
        };
        assert_ne!(planted, verilog, "{self:?} changes nothing");
        planted
    }
}

/// The row and status that `command` gives for `verilog`, as the unit of `flags`.
fn check(command: &str, flags: &str, verilog: &str) -> (Value, i32) {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("lru.v"), verilog).unwrap();
    let outcome = run_in(folder.path(), &format!("{command} {flags} {NAME} --rtl lru.v --json"));
    let rows: Result<Value, _> = serde_json::from_str(&outcome.stdout);
    (rows.unwrap_or_else(|_| panic!("{flags}: {}", outcome.stderr))[0].take(), outcome.status)
}

/// The text comes from `written`, and is checked as the unit of `flags`.
fn assert_caught_in(written: &str, flags: &str, faults: &[Fault]) {
    assert_caught_by(&[VERIFY, PROVE], written, flags, faults);
}

fn assert_caught_by(checks: &[(&str, &str)], written: &str, flags: &str, faults: &[Fault]) {
    let sound = run(&format!("{written} {NAME}")).ok();
    for &(command, verdict) in checks {
        let (row, status) = check(command, flags, &sound);
        assert_eq!(status, 0, "{command} {flags}: {row}");
        for fault in faults {
            let (row, status) = check(command, flags, &fault.plant(&sound));
            // A waveform shows that `prove` found it without its cross-check.
            let is_caught = status == 1 && row["result"] == verdict && row["waveform"].is_string();
            assert!(is_caught, "{command} {flags} missed {fault:?}: {row}");
        }
    }
}

fn assert_caught(flags: &str, faults: &[Fault]) {
    assert_caught_in(flags, flags, faults);
}

#[test]
fn in_the_late_write() {
    assert_caught(
        "--scheme counter --ways 2 --sets 8",
        &[
            Text("late_write_q && late_set_q == set_index", "1'b0"),
            Text("late_write_q <= 1'b0;", "late_write_q <= touch;"),
        ],
    );
    assert_caught(
        "--scheme counter --ways 3 --sets 2 --storage ram",
        &[Text("pending_q ?", "1'b0 ?"), Text("forward_q ?", "1'b0 ?")],
    );
}

#[test]
fn in_an_asynchronous_reset() {
    assert_caught("--scheme stack --ways 3 --reset async-low", &[Text(" or negedge rst_n", "")]);
}

#[test]
fn in_a_unit_with_parameters() {
    assert_caught_in(
        "--scheme stack --ways 2 --sets 2 --parameters",
        "--scheme stack --ways 3 --sets 3 --parameters",
        &[Text("set_index == s", "set_index[0] == s"), Text("LAST_WAY = ", "LAST_WAY = 1'b1 & ")],
    );
}

#[test]
fn in_decoupled_ports() {
    assert_caught(
        "--scheme triangular --ways 3 --sets 2 --decoupled --ports 2",
        &[
            Pin("touch_set", 2, "{touch_set[1], set_index}"),
            Pin("way", 4, "{way[3:2], hit[0] ? way[1:0] : victim}"),
            Text("set_of_port0 == set_of_port1", "1'b0"),
        ],
    );
    assert_caught(
        "--scheme srrip --ways 2 --sets 2 --storage ram --decoupled",
        &[Text("asked_forward_q ?", "1'b0 ?"), Pin("hit", 1, "1'b1")],
    );
}

#[test]
fn in_a_lazy_reset() {
    assert_caught(
        "--scheme triangular --ways 3 --sets 2 --storage ram --lazy-reset --empty-first",
        &[Text("= &empty", "= 1'b0"), Text("= &empty", "= &empty[1:0]")],
    );
}

#[test]
fn in_a_masked_write() {
    assert_caught(
        "--scheme tree-plru --ways 4 --storage none --masked-write",
        &[
            // Right for `next_state`, but only after a read.
            Text("write_data = outcome[0]", "write_data = outcome[0] | (state & ~write_mask)"),
            Text("next_state = state_d", "next_state = state_d | (state & 3'b010)"),
        ],
    );
}

#[test]
fn in_a_shared_state() {
    assert_caught(
        "--scheme fifo --ways 3 --sets 2 --shared",
        &[Pin("touch", 1, "touch && !set_index")],
    );
}

#[test]
fn in_each_new_lock() {
    for scheme in ["bit-plru", "fifo", "random", "srrip"] {
        let flags = format!("--scheme {scheme} --ways 3 --lock");
        assert_caught(&flags, &[Pin("locked", 3, "locked == 3'b101 ? 3'b001 : locked")]);
    }
}

/// For units whose sound text would take long to prove from outside.
fn assert_caught_in_simulation(flags: &str, faults: &[Fault]) {
    assert_caught_by(
        &[("verify --simulator icarus --cycles 6000", VERIFY.1)],
        flags,
        flags,
        faults,
    );
}

#[test]
fn in_a_skipped_write() {
    assert_caught("--scheme stack --ways 3 --low-power", &[Text("hit && is_newest", "is_newest")]);
}

#[test]
fn in_a_bank_of_sets() {
    assert_caught_in_simulation(
        "--scheme stack --ways 5 --sets 35 --low-power",
        &[Text("written_in_bank[s/16]", "written_in_bank[s/17]"), Text("= !rst && late", "= late")],
    );
}

#[test]
fn in_a_clock_gate() {
    assert_caught_in_simulation(
        "--scheme stack --ways 3 --clock-gates",
        &[Text("= rst || is_news", "= is_news"), Text("enable || test_enable", "test_enable")],
    );
}

#[test]
fn in_a_macro_with_a_read_enable() {
    assert_caught_in_simulation(
        "--scheme fifo --ways 2 --sets 2 --storage macro --read-enable",
        &[
            // A macro's data lasts one cycle, and is lost if the same address is written.
            Text("<= collides || stays", "<= collides"),
            Text("<= collides || stays", "<= stays && !collides"),
            Pin("lookup", 1, "1'b1"),
        ],
    );
}

#[test]
fn in_a_lazy_reset_with_decoupled_ports() {
    assert_caught_in_simulation(
        "--scheme triangular --ways 3 --sets 2 --storage ram --lazy-reset --empty-first --decoupled",
        &[Text("asked_forward_q ?", "1'b0 ?")],
    );
}

#[test]
fn in_a_hint_or_a_seed() {
    assert_caught("--scheme srrip --ways 2 --hints", &[Pin("hint", 2, "hint == 3 ? 2'd2 : hint")]);
    assert_caught("--scheme random --ways 3 --random-seed 77", &[Text("<= RESET_STATE", "<= 0")]);
}

#[test]
fn in_what_all_sets_share() {
    let unit = |scheme| format!("--scheme {scheme} --ways 2 --empty-first");
    assert_caught_in_simulation(&unit("brrip"), &[Text("tick_q <= tick_d", "tick_q <= tick_q")]);
    assert_caught_in_simulation(
        &unit("drrip --sets 8"),
        &[Text("psel_q <= psel_d", "psel_q <= psel_q"), Text("10'd511", "10'd512")],
    );
    assert_caught_in_simulation(
        &unit("ship --signature-bits 2"),
        &[Pin("signature", 2, "signature & 2'd1"), Text("<= counters_d", "<= counters_q")],
    );
}
