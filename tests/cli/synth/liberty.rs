use std::fs;

use serde_json::Value;

use super::number;
use crate::support::{Outcome, run_in};

const AWKWARD_PATH: &str = "my [cells] {v2}; \"$new\" it's.lib";

/// A made-up library, with `per_ns` of `time_unit` in a nanosecond. A NAND2 has area 0.5.
fn library(time_unit: &str, per_ns: f64) -> String {
    let table = |kind: &str, ns: f64| {
        let [a, b, c, d] = [1.0, 2.0, 1.1, 2.1].map(|factor| factor * ns * per_ns);
        format!("{kind} (grid) {{ values (\"{a:.4}, {b:.4}\", \"{c:.4}, {d:.4}\"); }}\n")
    };
    let arc = |from: &str, kind: &str, ns: f64| {
        let tables = ["cell_rise", "cell_fall", "rise_transition", "fall_transition"];
        let tables = tables.map(|name| table(name, ns)).concat();
        format!("timing () {{ related_pin : \"{from}\"; {kind};\n{tables}}}\n")
    };
    let input = |name: &str, more: &str| {
        format!("pin ({name}) {{ direction : input; capacitance : 2; {more} }}\n")
    };
    let output = |function: &str, arcs: &str| {
        format!("pin (o) {{ direction : output; function : \"{function}\";\n{arcs}}}\n")
    };
    let gate = |name: &str, attributes: &str, inputs: &[&str], function: &str, sense: &str| {
        let sense = format!("timing_sense : {sense}_unate");
        let pins: String = inputs.iter().map(|pin| input(pin, "")).collect();
        let arcs: String = inputs.iter().map(|pin| arc(pin, &sense, 0.05)).collect();
        format!("cell ({name}) {{ {attributes};\n{pins}{}}}\n", output(function, &arcs))
    };
    let setup = format!(
        "timing () {{ related_pin : \"tick\"; timing_type : setup_rising;\n\
         rise_constraint (scalar) {{ values (\"{0}\"); }}\n\
         fall_constraint (scalar) {{ values (\"{0}\"); }}\n}}",
        0.125 * per_ns
    );
    let flop = |name: &str, attributes: &str| {
        format!(
            "cell ({name}) {{ {attributes};\n\
             ff (s, sn) {{ next_state : \"d\"; clocked_on : \"tick\"; }}\n{}{}{}}}\n",
            input("tick", "clock : true;"),
            input("d", &setup),
            output("s", &arc("tick", "timing_type : rising_edge", 0.2)),
        )
    };
    let thresholds = [("input", 50), ("output", 50), ("slew_lower", 20), ("slew_upper", 80)].map(
        |(name, percent)| {
            format!(
                "{name}_threshold_pct_rise : {percent};\n{name}_threshold_pct_fall : {percent};\n"
            )
        },
    );
    let cells = [
        gate("flip", "area : 0.25", &["a"], "a'", "negative"),
        gate("pass", "area : 0.5", &["a"], "a", "positive"),
        gate("not_both", "area : 0.5", &["a", "b"], "a'+b'", "negative"),
        gate("neither", "area : 0.75", &["a", "b"], "!(a|b)", "negative"),
        gate("banned_gate", "area : 0.125; dont_use : true", &["a", "b"], "!(a&b)", "negative"),
        flop("banned_flop", "area : 1; dont_use : true"),
        flop("hold", "area : 3"),
    ];
    format!(
        "/* caf\u{e9} */\nlibrary (pebble) {{\ndelay_model : table_lookup;\n\
         time_unit : \"{time_unit}\";\ncapacitive_load_unit (1, ff);\n{}\
         lu_table_template (grid) {{\nvariable_1 : input_net_transition;\n\
         variable_2 : total_output_net_capacitance;\n\
         index_1 (\"{}, {}\");\nindex_2 (\"1, 20\");\n}}\n{}}}\n",
        thresholds.concat(),
        0.015625 * per_ns,
        0.5 * per_ns,
        cells.concat()
    )
}

fn synth_with(contents: impl AsRef<[u8]>) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(AWKWARD_PATH), contents).unwrap();
    let path = shlex::try_quote(AWKWARD_PATH).unwrap();
    run_in(folder.path(), &format!("synth --scheme tree-plru --ways 4 --json --liberty {path}"))
}

fn row_with(contents: impl AsRef<[u8]>) -> Value {
    synth_with(contents).rows().remove(0)
}

#[test]
fn no_cell_name_or_unit_is_assumed() {
    let (nano, pico) = (row_with(library("1ns", 1.0)), row_with(library("1ps", 1000.0)));
    assert_eq!(pico["flops"], 3);
    assert_eq!(number(&pico, "gates"), number(&pico, "area") / 0.5);
    assert!(number(&pico, "area") > 3.0 * 3.0);
    assert!((0.4..2.0).contains(&number(&pico, "period_ns")), "{pico}");
    assert!((number(&pico, "period_ns") - number(&nano, "period_ns")).abs() < 0.01);
    assert!(pico["path_to"].as_str().unwrap().starts_with("unit."), "{pico}");
}

#[test]
fn a_library_saved_on_windows_reads_the_same() {
    let clean = library("1ps", 1000.0);
    let windows = format!("\u{feff}{}", clean.replace('\n', "\r\n"));
    let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let expected = row_with(clean);
    assert_eq!(row_with(windows), expected);
    assert_eq!(row_with(utf16), expected);
}

#[test]
fn a_bad_library_is_refused_with_the_cause() {
    let good = library("1ns", 1.0);
    for (text, cause) in [
        (String::new(), "is empty"),
        ("module top; endmodule".to_owned(), "line 1: expected `library"),
        (good[..good.len() - 3].to_owned(), "the file ends"),
        (format!("library (a) {{ {}", "b () { ".repeat(5000)), "nested groups"),
        (good.replace("ff (s", "latch (s"), "no usable flip-flop"),
        (good.replace("area : 3", "area : 3; dont_use : true"), "no usable flip-flop"),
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
    let (path, cells) = (folder.path().join("cells.lib"), library("1ns", 1.0));
    std::fs::write(&path, &cells).unwrap();
    for report in ["synth --html", "synth --csv", "study --html"] {
        let line = format!("{report} ./cells.lib --ways 2 --liberty cells.lib");
        crate::support::run_in(folder.path(), &line).fails(2, "would overwrite an input");
    }
    assert_eq!(std::fs::read_to_string(&path).unwrap(), cells);
}
