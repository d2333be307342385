use std::fs;

use serde_json::Value;

use super::cells::{NANO, PICO};
use super::number;
use crate::support::{Outcome, run_in};

const AWKWARD_PATH: &str = "my [cells] {v2}; \"$new\" it's.lib";

/// Measures a small unit with each of `files` as a `--liberty`.
fn synth_on(files: &[&[u8]], flags: &str) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    let mut line = format!("synth --scheme tree-plru --ways 4 --json {flags}");
    for (index, contents) in files.iter().enumerate() {
        let name = format!("{index} {AWKWARD_PATH}");
        fs::write(folder.path().join(&name), contents).unwrap();
        line += &format!(" --liberty {}", shlex::try_quote(&name).unwrap());
    }
    run_in(folder.path(), &line)
}

fn synth_with(contents: impl AsRef<[u8]>) -> Outcome {
    synth_on(&[contents.as_ref()], "")
}

fn row_with(contents: impl AsRef<[u8]>) -> Value {
    synth_with(contents).rows().remove(0)
}

#[test]
fn no_cell_name_or_unit_is_assumed() {
    let (nano, pico) = (row_with(NANO.whole("")), row_with(PICO.whole("")));
    assert_eq!(pico["flops"], 3);
    assert_eq!(number(&pico, "gates"), number(&pico, "area") / 0.5);
    assert!(number(&pico, "area") > 3.0 * 3.0);
    assert!((0.4..2.0).contains(&number(&pico, "period_ns")), "{pico}");
    assert!((number(&pico, "period_ns") - number(&nano, "period_ns")).abs() < 0.01);
    assert!(pico["path_to"].as_str().unwrap().starts_with("unit."), "{pico}");
}

#[test]
fn a_library_saved_on_windows_reads_the_same() {
    let clean = PICO.whole("");
    let windows = format!("\u{feff}{}", clean.replace('\n', "\r\n"));
    let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let expected = row_with(clean);
    assert_eq!(row_with(windows), expected);
    assert_eq!(row_with(utf16), expected);
}

#[test]
fn a_bad_library_is_refused_with_the_cause() {
    let good = NANO.whole("");
    for (text, cause) in [
        (String::new(), "is empty"),
        ("module top; endmodule".to_owned(), "line 1: expected `library"),
        (good[..good.len() - 3].to_owned(), "the file ends"),
        (format!("library (a) {{ {}", "b () { ".repeat(5000)), "nested groups"),
        (good.replace("ff (s", "latch (s"), "no usable flip-flop"),
        (good.replace("area : 3", "area : 3; dont_use : true"), "no usable flip-flop"),
        (good.replace("delay_model", "include_file (x);"), "line 3: expected the included text"),
        (good.replace("a'+b'", "a*b"), "no usable two-input NAND"),
        (good.replace("cell_rise", "rise_propagation").replace("cell_fall", "fall"), "delay table"),
    ] {
        synth_with(text).fails(2, cause);
    }
    crate::support::run("synth --liberty absent.lib").fails(2, "cannot read absent.lib");
}

#[test]
fn a_report_never_replaces_the_library() {
    let folder = tempfile::tempdir().unwrap();
    let (path, cells) = (folder.path().join("cells.lib"), NANO.whole(""));
    std::fs::write(&path, &cells).unwrap();
    for report in ["synth --html", "synth --csv", "study --html"] {
        let line = format!("{report} ./cells.lib --ways 2 --liberty cells.lib");
        crate::support::run_in(folder.path(), &line).fails(2, "would overwrite an input");
    }
    assert_eq!(std::fs::read_to_string(&path).unwrap(), cells);
}

#[test]
fn a_library_in_several_files_is_the_same_in_any_order() {
    let gates = PICO.library("gates", &PICO.gates());
    // The same delays, under a template of the same name whose loads run twice as far.
    let flops = PICO.library("flops", &PICO.flops()).replace("\"1, 20\"", "\"1, 39\"");
    let flops = flops.replace("400.0000", "600.0000").replace("420.0000", "620.0000");
    let expected = row_with(PICO.whole(""));
    let [gates, flops] = [gates.as_bytes(), flops.as_bytes()];
    for files in [&[gates, flops][..], &[flops, gates], &[&[gates, flops].concat()]] {
        assert_eq!(synth_on(files, "").rows()[0], expected);
    }

    synth_with(gates).fails(2, "repeat --liberty");
    synth_on(&[gates, flops, flops], "").fails(2, "each file once");
    let slow = NANO.library("flops", &NANO.flops());
    synth_on(&[gates, slow.as_bytes()], "").fails(2, "differ in time_unit");
    let at = |file: &[u8], volts: f64| {
        String::from_utf8_lossy(file)
            .replace("delay_model", &format!("nom_voltage : {volts}; delay_model"))
    };
    synth_on(&[at(gates, 0.7).as_bytes(), at(flops, 0.63).as_bytes()], "").fails(2, "one corner");
}

#[test]
fn a_flip_flop_with_only_an_inverted_output_keeps_its_name() {
    let flop = PICO.flop("hold_not", "area : 3", "next_state : \"!d\";");
    let row = row_with(PICO.library("pebble", &(PICO.gates() + &flop)));
    assert_eq!(row["flops"], 3);
    let ends = ["path_from", "path_to"].map(|end| row[end].as_str().unwrap());
    assert!(ends[0].contains("_q") && ends[1].starts_with("unit."), "{row}");
}

#[test]
fn expressions_need_no_quotes() {
    let flop = NANO.flop("hold_clear", "area : 4", "next_state : d ; clear : !rn ;");
    let unquoted = NANO.whole(&flop).replace("\"!(a|b)\"", "!(a|b)").replace("\"1ns\"", "1ns");
    assert_eq!(row_with(unquoted), row_with(NANO.whole("")));
}

#[test]
fn special_cells_are_left_out_unless_asked_for() {
    let plain = row_with(NANO.whole(""));
    for (name, mark) in [("fence", "; is_isolation_cell : true"), ("lib__dlynor_1", "")] {
        let cells = NANO.whole(&NANO.gate(name, &format!("area : 0.125{mark}"), "!(a+b)"));
        assert_eq!(row_with(&cells), plain);
        let allowed = synth_on(&[cells.as_bytes()], "--use-special-cells").rows();
        assert!(number(&allowed[0], "area") < number(&plain, "area"), "{name}");
    }
}

#[test]
fn dont_use_leaves_cells_out_and_the_gate_as_it_was() {
    let tiny = NANO.gate("tiny_nand", "area : 0.25", "!(a*b)")
        + &NANO.flop("tiny_flop", "area : 1", "next_state : d;");
    let cells = NANO.whole(&tiny);
    let with = |flags: &str| synth_on(&[cells.as_bytes()], flags);
    let plain = row_with(NANO.whole(""));
    assert!(number(&with("").rows()[0], "area") < number(&plain, "area"));
    for flags in ["--dont-use 'tiny_*'", "--dont-use 'tiny_n?nd, *y_flop'"] {
        let row = &with(flags).rows()[0];
        assert_eq!(row["area"], plain["area"]);
        assert_eq!(number(row, "gates"), number(row, "area") / 0.25);
    }
    with("--dont-use tiny").fails(2, "`tiny` matches no cell");
    with("--dont-use hold --dont-use '*flop'").fails(2, "Name fewer cells in --dont-use");
    crate::support::run("synth --dont-use x").fails(2, "Add --liberty");
}

#[test]
fn the_logic_is_sized_for_a_data_pin_in_femtofarads() {
    let folder = tempfile::tempdir().unwrap();
    for (unit, load) in [("1, ff", "1.5"), ("0.01, pf", "15")] {
        fs::write(folder.path().join("c.lib"), NANO.whole("").replace("1, ff", unit)).unwrap();
        run_in(folder.path(), "synth --scheme fifo --ways 2 --liberty c.lib --keep .").ok();
        let constraints = fs::read_to_string(folder.path().join("fifo-2/abc.constr")).unwrap();
        assert_eq!(constraints, format!("set_driving_cell flip\nset_load {load}\n"));
    }
}
