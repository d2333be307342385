//! What a unit must do to sit in someone else's design, under someone else's tools.

use std::collections::BTreeSet;

use lrugen::{Reset, Scheme, Storage, Unit};

use crate::support::run;
use crate::units::{Sources, drawn, instance};

/// The Verilog without its comments.
fn code(unit: &Unit) -> String {
    let verilog = unit.verilog();
    let lines = verilog.lines().map(|line| line.split("//").next().unwrap());
    lines.collect::<Vec<_>>().join("\n")
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_alphanumeric() && !"_$'".contains(c))
}

/// A top module that holds `units`, and has an input of each of these names.
fn parent(units: &[Unit], inputs: &BTreeSet<String>) -> String {
    let inputs = inputs.iter().map(String::as_str).collect::<Vec<_>>().join(", ");
    let mut text = format!("module parent (input wire {inputs});\nwire unused = &{{{inputs}}};\n");
    for unit in units {
        text += &instance(unit.name(), unit);
    }
    text + "endmodule\n"
}

#[test]
fn no_port_of_the_top_module_is_hidden() {
    let units = drawn(4);
    // Each word of each unit, with and without the prefix that is kept for functions.
    let texts: Vec<String> = units.iter().map(code).collect();
    let all: BTreeSet<&str> = texts.iter().flat_map(|text| words(text)).collect();
    let is_identifier = |word: &&str| {
        let refusal = Unit::builder("fifo".parse().unwrap(), 1).name(*word).build().err();
        refusal.is_none_or(|why| why.to_string().contains("inside the module"))
    };
    let bare = all.into_iter().map(|word| word.trim_start_matches("fn_")).filter(is_identifier);
    let names = bare.chain(["reset", "enable", "mask", "length"]);
    let names = names.filter(|name| !name.starts_with("unit") && *name != "unused");
    let top = parent(&units, &names.map(String::from).collect());
    assert!(!Sources::of(&units).and("parent", &top).verilator().contains("VARHIDDEN"));

    let stack = Unit::builder("stack".parse().unwrap(), 4).build().unwrap();
    let top = parent(std::slice::from_ref(&stack), &["reset".to_owned()].into());
    assert_eq!(Sources::of([&stack]).and("parent", &top).verilator(), "");
    let unprefixed = stack.verilog().replace("fn_reset", "reset");
    let said = Sources::of([]).and(stack.name(), &unprefixed).and("parent", &top).verilator();
    assert!(said.contains("VARHIDDEN"), "{said}");
}

#[test]
fn a_timescale_lets_a_later_file_have_one() {
    let lint = |unit: lrugen::UnitBuilder| {
        let unit = [unit.build().unwrap()];
        let top = format!("`timescale 1ns/1ps\n{}", parent(&unit, &["idle".to_owned()].into()));
        Sources::of(&unit).and("parent", &top).verilator()
    };
    let unit = Unit::builder("stack".parse().unwrap(), 4);
    assert!(lint(unit.clone()).contains("TIMESCALEMOD"));
    assert_eq!(lint(unit.timescale("1 ns / 1 ps")), "");
}

/// What strict tools and style guides would refuse in `code`.
fn unportable(code: &str) -> Vec<String> {
    let mut faults = Vec::new();
    for line in code.lines().map(str::trim) {
        if line.starts_with("function ") {
            let name = words(line.split('(').next().unwrap()).last().unwrap();
            let before = &code[..code.find(line).unwrap()];
            faults.extend(
                words(before).find(|&word| word == name).map(|_| format!("{name} is early")),
            );
            faults.extend((!line.contains(" automatic ")).then(|| format!("{name} is static")));
        }
        faults.extend(line.contains('.').then(|| format!("`{line}` reaches into a block")));
    }
    faults
}

#[test]
fn functions_are_automatic_and_declared_first_and_no_block_reaches_into_another() {
    for unit in drawn(16) {
        assert_eq!(unportable(&code(&unit)), [""; 0], "{unit:?}");
    }
    let faulty = "assign a = f(node[1].front);\nfunction [1:0] f(input b);";
    assert_eq!(unportable(faulty).len(), 3);
}

#[test]
fn a_vector_past_the_standard_is_warned_of() {
    let warning = |ways| run(&format!("--scheme square-matrix --ways {ways}")).stderr;
    assert_eq!(warning(256), "");
    assert!(warning(257).contains("66049 bits") && warning(257).contains("65536"));
}

#[test]
fn an_asynchronous_reset_reaches_only_reset_pins() {
    // Inverters may remain between the port and the pins; the wires beyond them count too.
    let script = "proc; opt -purge; select -assert-none \
                  w:rst w:rst_n %u %co*:+$not,$logic_not %co1:-$adff[ARST]:-$adffe[ARST] c:* %i \
                  t:$not t:$logic_not %u %d";
    let mut units = Vec::new();
    for (scheme, reset) in
        Scheme::all().zip([Reset::AsyncLow, Reset::AsyncHigh].into_iter().cycle())
    {
        let one_set = Unit::builder(scheme, 5).reset(reset);
        let many = one_set.clone().sets(9);
        let kinds =
            [one_set, many.clone().decoupled(true), many.clone().storage(Storage::Ram), many];
        units.extend(kinds.map(|unit| unit.build().unwrap()));
    }
    assert_eq!(Sources::of(&units).yosys(script), "");

    let synchronous = Unit::builder("stack".parse().unwrap(), 5).build().unwrap();
    assert!(Sources::of([&synchronous]).yosys(script).contains("Assertion failed"));
}
