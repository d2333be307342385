use std::fs;

use serde_json::Value;

use super::cells::NANO;
use super::{OSU_018, number};
use crate::support::{Outcome, run, run_in};

/// Made-up cells in which only clock pins take energy: 1 pJ a pulse in a flip-flop, and 4 in a gate.
fn priced_cells(with_gate: bool) -> String {
    let table = |femtojoules: u32| {
        format!("internal_power () {{ power (scalar) {{ values (\"{femtojoules}\"); }} }}")
    };
    let gate = format!(
        "cell (\"valve.1\") {{ area : 2; dont_use : true; clock_gating_integrated_cell : latch_posedge;
         pin (tick) {{ direction : input; clock_gate_clock_pin : true; {} }}
         pin (open) {{ direction : input; clock_gate_enable_pin : true; }}
         pin (out) {{ direction : output; clock_gate_out_pin : true; }} }}",
        table(2000)
    );
    NANO.whole(if with_gate { &gate } else { "" })
        .replace("delay_model", "nom_voltage : 0; delay_model")
        .replace("clock : true;", &format!("clock : true; {}", table(500)))
        .replace("function : \"a'+b'\";", &format!("function : \"a'+b'\"; {}", table(0)))
}

/// Sets 0 and 1 in turn, each with a line of its own.
const TRACE: &str = "R 0x1000\nR 0x1040\nR 0x1000\nR 0x1040\n";

fn measure(library: &str, flags: &str) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("cells.lib"), library).unwrap();
    fs::write(folder.path().join("app.trace"), TRACE.repeat(500)).unwrap();
    run_in(folder.path(), &format!("synth --liberty cells.lib --power --no-timing --json {flags}"))
}

fn on_osu(flags: &str) -> Value {
    run(&format!("synth --liberty {OSU_018} --power --json {flags}")).rows().remove(0)
}

#[track_caller]
fn assert_near(row: &Value, field: &str, expected: f64, margin: f64) {
    assert!((number(row, field) - expected).abs() <= margin, "{field} is not {expected} in {row}");
}

#[test]
fn a_clock_pin_takes_energy_only_when_its_gate_is_open() {
    // Two sets of 6 bits, behind two gates that are always clocked.
    let unit = "--scheme triangular --ways 4 --sets 2";
    let row = &measure(&priced_cells(true), unit).rows()[0];
    assert_eq!((&row["flops"], &row["clock_gates"]), (&12.into(), &2.into()));
    assert_near(row, "busy_energy_pj", 8.0 + 6.0, 0.01);
    assert_near(row, "energy_pj", 8.0 + 0.4 * 6.0, 0.15);

    let row = &measure(&priced_cells(false), unit).rows()[0];
    assert_near(row, "busy_energy_pj", 2.0 + 6.0, 0.01);

    let row = &measure(&priced_cells(true), &format!("{unit} --trace app.trace")).rows()[0];
    assert_near(row, "energy_pj", 8.0 + 6.0, 0.01);
    assert!(row.get("busy_energy_pj").is_none());
}

#[test]
fn a_net_takes_energy_by_the_square_of_the_voltage() {
    let energy = |volts: &str| {
        let library =
            priced_cells(true).replace("nom_voltage : 0", &format!("nom_voltage : {volts}"));
        // One bit, too few for a gate, so its clock pin takes 1 pJ.
        number(&measure(&library, "--scheme triangular --ways 2").rows()[0], "energy_pj") - 1.0
    };
    let (low, high) = (energy("10"), energy("20"));
    assert!(low > 0.2, "the clock pin alone is 2 fF: {low}");
    assert!((high / low - 4.0).abs() < 0.01, "{low} and {high}");
}

#[test]
fn a_rams_reads_and_writes_are_counted() {
    let unit = "--scheme triangular --ways 3 --sets 6 --storage ram --empty-first";
    let one_word = on_osu("--scheme stack --ways 2 --sets 1 --storage ram --no-timing");
    assert_near(&one_word, "ram_writes_per_access", 1.0, 0.01);
    let row = on_osu(&format!("{unit} --reset async-low --decoupled --one-hot"));
    assert_near(&row, "ram_writes_per_access", 1.0, 0.01);
    // Both ports read in most cycles, and two in five have an access.
    assert_near(&row, "ram_reads_per_access", 4.0, 1.0);
    assert!(number(&row, "energy_pj") < number(&row, "busy_energy_pj"));
    assert!(number(&row, "period_ns") > 0.5);

    let row =
        &measure(&priced_cells(true), &format!("{unit} --lazy-reset --trace app.trace")).rows()[0];
    assert_near(row, "ram_reads_per_access", 1.0, 0.01);
}

#[test]
fn a_netlist_that_strays_from_the_model_has_no_energy() {
    // Yosys passes over a clear that names no pin, and the simulator obeys it.
    let library =
        priced_cells(true).replace("next_state : \"d\";", "next_state : \"d\"; clear : \"1\";");
    measure(&library, "--scheme fifo --ways 2").fails(3, "another victim than the model");
}

#[test]
fn what_has_no_energy_is_refused_at_once() {
    let unit = "--scheme fifo --ways 4";
    measure(&NANO.whole(""), unit).fails(2, "internal_power tables");
    measure(&priced_cells(true), &format!("{unit} --storage none")).fails(2, "--storage none");
    measure(&priced_cells(true), &format!("{unit} --trace cells.lib")).fails(2, "cells.lib");
    measure(&priced_cells(true), &format!("{unit} --trace app.trace --line 0")).fails(2, "--line");
    run(&format!("synth {unit} --power")).fails(2, "Give --liberty");
    run(&format!("synth {unit} --trace app.trace")).fails(2, "--power");
    run(&format!("synth {unit} --format json")).fails(2, "--trace");
}

#[test]
fn explore_weighs_the_same_energy() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("app.trace"), TRACE.repeat(100)).unwrap();
    let run = |line: &str| run_in(folder.path(), &format!("{line} --liberty {OSU_018} --power"));
    let explore = "explore app.trace --size 1KiB --ways 4 --scheme fifo,triangular";
    let rows = run(&format!("{explore} --ram-bit-pj 10 --json")).rows();
    for row in &rows {
        let unit = row["command"].as_str().unwrap().strip_prefix("lrugen ").unwrap();
        let alone = &run(&format!("synth {unit} --trace app.trace --json")).rows()[0];
        let words = number(alone, "ram_reads_per_access") + number(alone, "ram_writes_per_access");
        let ram = 10.0 * words * number(alone, "state_bits");
        assert_near(row, "energy_pj", number(alone, "energy_pj") + ram, 0.1);
    }
    let refused = run(&format!("{explore} --max-energy 0.1"));
    assert!(refused.stdout.contains(" pJ. Raise a limit"), "{}", refused.stdout);
    refused.fails(1, "no unit is within the limits");
}

#[test]
fn a_units_own_clock_gates_become_the_librarys() {
    let unit = "--scheme triangular --ways 4 --sets 2";
    let own = measure(&priced_cells(true), &format!("{unit} --clock-gates")).rows().remove(0);
    assert!(number(&own, "clock_gates") >= 2.0);
    for flags in ["--clock-gate-cell my_gate", "--clock-gates --language vhdl --port-style lowrisc"]
    {
        let row = &measure(&priced_cells(true), &format!("{unit} {flags}")).rows()[0];
        assert_near(row, "energy_pj", number(&own, "energy_pj"), 0.01);
    }
    // One gate is always clocked. Only a change gets past it, to two more gates and six bits.
    assert_near(&own, "energy_pj", 4.0 + 0.05 * (8.0 + 6.0), 0.15);

    let generic = &run(&format!("synth {unit} --clock-gates --json")).rows()[0];
    assert_eq!((&generic["flops"], &generic["clock_gates"]), (&own["flops"], &own["clock_gates"]));
    run(&format!("synth {unit} --clock-gates --target ice40")).fails(2, "--low-power");
}

#[test]
fn a_macro_is_read_and_written_as_a_ram_is() {
    let unit = "--scheme stack --ways 3 --sets 8 --read-enable --low-power --no-timing --storage";
    let [ram, outside] = ["ram", "macro"].map(|storage| on_osu(&format!("{unit} {storage}")));
    for field in ["ram_reads_per_access", "ram_writes_per_access"] {
        assert_eq!(ram[field], outside[field]);
    }
    // Only a change of set needs a read.
    assert_near(&ram, "ram_reads_per_access", 0.6 * 7.0 / 8.0, 0.05);
    assert_near(&ram, "ram_writes_per_access", 0.11, 0.03);
}

#[test]
fn the_benchmark_has_a_table_of_energy() {
    let rows = run("benchmark --power --ways 3 --sets 4 --json").rows();
    let options: Vec<&str> = rows.iter().map(|row| row["options"].as_str().unwrap()).collect();
    let gated = "--sets 4 --clock-gates";
    assert_eq!(options, ["--sets 4", "--sets 4 --low-power", gated, gated]);
    assert_eq!(rows[3]["scheme"], "tree-plru");
    assert!(number(&rows[1], "energy_pj") < number(&rows[0], "energy_pj"));
}
