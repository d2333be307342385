//! `lrugen explore`.

use std::fs;

use serde_json::Value;

use crate::eval::KERNELS;
use crate::support::{Outcome, run, run_in};

const UNITS: &str = "--size 2KiB --line 64 --scheme triangular,square-matrix,fifo --ways 2,4";
const LIBERTY: &str = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";

fn explore(flags: &str) -> Outcome {
    run(&format!("explore '{KERNELS}' {UNITS} {flags}"))
}

fn figure(row: &Value, field: &str) -> f64 {
    row[field].as_f64().unwrap_or_else(|| panic!("no {field} in {row}"))
}

fn recommended(flags: &str) -> Value {
    let mut rows = explore(&format!("{flags} --json")).rows();
    rows.retain(|row| row["recommended"] == true);
    assert_eq!(rows.len(), 1);
    rows.remove(0)
}

fn least(rows: &[Value], field: &str) -> f64 {
    rows.iter().map(|row| figure(row, field)).reduce(f64::min).unwrap()
}

#[test]
fn rows_agree_with_eval_and_with_synth() {
    let replayed = run(&format!("eval '{KERNELS}' {UNITS} --json")).rows();
    for (storage, ram_bit_gates) in [("ram", 2.0), ("flops", 0.0)] {
        let best = recommended(&format!("--storage {storage} --ram-bit-gates 2"));
        let same = |row: &&Value| row["scheme"] == best["scheme"] && row["ways"] == best["ways"];
        assert_eq!(replayed.iter().find(same).unwrap()["misses"], best["misses"]);

        let flags = best["command"].as_str().unwrap().strip_prefix("lrugen ").unwrap();
        assert!(run(flags).ok().contains("set_index"));
        let measured = &run(&format!("synth {flags} --json")).rows()[0];
        let bits = figure(measured, "state_bits") * figure(&best, "sets");
        assert_eq!(figure(&best, "ram_bits"), bits);
        assert_eq!(figure(&best, "gates"), figure(measured, "gates") + ram_bit_gates * bits);
    }
}

#[test]
fn the_front_is_what_nothing_beats() {
    let rows = explore("--json").rows();
    let costs = |row: &Value| (figure(row, "misses"), figure(row, "gates"));
    for row in &rows {
        let own = costs(row);
        let beaten = rows
            .iter()
            .map(costs)
            .any(|other| other != own && other.0 <= own.0 && other.1 <= own.1);
        assert_eq!(row["pareto"], !beaten, "{row}");
    }
    assert!(rows.iter().any(|row| row["pareto"] == false));
}

#[test]
fn limits_and_tolerance_move_the_recommendation() {
    let rows = explore("--json").rows();
    let best = recommended("--tolerance 0");
    assert_eq!((figure(&best, "misses"), &best["pareto"]), (least(&rows, "misses"), &true.into()));
    assert_eq!(figure(&recommended("--tolerance 1000"), "gates"), least(&rows, "gates"));
    for (flag, field) in [("--max-gates", "gates"), ("--max-ram-bits", "ram_bits")] {
        let most = figure(&best, field) - 1.0;
        assert!(figure(&recommended(&format!("--tolerance 0 {flag} {most}")), field) <= most);
    }
    explore("--max-gates 1").fails(1, "no unit is within the limits");
}

#[test]
fn a_period_limit_needs_a_library_and_is_kept() {
    explore("--max-period 1").fails(2, "--liberty");
    let shortest = least(&explore(&format!("--liberty {LIBERTY} --json")).rows(), "period_ns");
    let best = recommended(&format!("--liberty {LIBERTY} --max-period {shortest}"));
    assert_eq!(figure(&best, "period_ns"), shortest);
}

#[test]
fn the_text_ends_with_the_command_and_the_page_has_charts() {
    let folder = tempfile::tempdir().unwrap();
    let text = run_in(folder.path(), &format!("explore '{KERNELS}' {UNITS} --html page.html")).ok();
    let command = text.lines().last().unwrap();
    assert_eq!(recommended("")["command"], command);
    let page = fs::read_to_string(folder.path().join("page.html")).unwrap();
    assert!(page.contains("<svg") && page.contains(command));
}

#[test]
fn the_page_never_replaces_the_trace() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("t"), "r 0x40\n").unwrap();
    run_in(folder.path(), &format!("explore t {UNITS} --html ./t")).fails(2, "input");
    assert_eq!(fs::read_to_string(folder.path().join("t")).unwrap(), "r 0x40\n");
}
