//! What a unit must do to sit in someone else's design, under someone else's tools.

use std::collections::BTreeSet;

use lrugen::{Language, Reset, Scheme, Storage, Unit};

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

/// What designers call their ports.
const COMMON_PORTS: &str = "a ack addr address b busy clear clock count data data_in data_out din \
    done dout en enable error flush i index k last length level mask mode n next rdata read \
    read_data req reset result sel select size start status tag valid value wdata we write x y";

/// The names and arguments of the functions, which Verilator compares with the top module's ports.
fn function_heads(code: &str) -> impl Iterator<Item = &str> {
    let heads = code.split(" function ").skip(1).map(|rest| rest.split(';').next().unwrap());
    heads.flat_map(|head| head.split(['(', ',', ')'])).filter_map(|it| words(it.trim()).last())
}

#[test]
fn no_port_of_the_top_module_is_hidden() {
    let units = drawn(Language::Verilog, 3);
    let texts: Vec<String> = units.iter().map(code).collect();
    let heads: BTreeSet<&str> = texts.iter().flat_map(|text| function_heads(text)).collect();
    let is_short = |name: &&&str| name.starts_with(char::is_alphabetic) && !name.contains('_');
    assert_eq!(heads.iter().filter(is_short).collect::<Vec<_>>(), [&""; 0]);

    // Every other word of each unit, such as the locals of its functions.
    let is_identifier = |word: &&str| {
        let refusal = Unit::builder("fifo".parse().unwrap(), 1).name(*word).build().err();
        refusal.is_none_or(|why| why.to_string().contains("inside the module"))
    };
    let all: BTreeSet<&str> = texts.iter().flat_map(|text| words(text)).collect();
    let names = all.difference(&heads).copied().filter(is_identifier);
    let names = names.chain(COMMON_PORTS.split_whitespace());
    let names = names.filter(|name| !name.starts_with("unit") && *name != "unused");
    let top = parent(&units, &names.map(String::from).collect());
    let said = Sources::of(&units).and("parent", &top).verilator();
    assert!(!said.contains("VARHIDDEN") && !said.contains("syntax error"), "{said}");

    let stack = Unit::builder("stack".parse().unwrap(), 4).build().unwrap();
    let top = parent(std::slice::from_ref(&stack), &["reset".to_owned()].into());
    assert_eq!(Sources::of([&stack]).and("parent", &top).verilator(), "");
    let shortened = stack.verilog().replace("entry_count", "reset");
    let said = Sources::of([]).and(stack.name(), &shortened).and("parent", &top).verilator();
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
            faults.extend((!line.contains(" automatic ")).then(|| format!("{name} is static")));
        }
        faults.extend(
            (line.contains('.') && !line.starts_with('.'))
                .then(|| format!("`{line}` reaches into a block")),
        );
    }
    faults
}

#[test]
fn functions_are_automatic_and_no_block_reaches_into_another() {
    for unit in drawn(Language::Verilog, 8) {
        assert_eq!(unportable(&code(&unit)), [""; 0], "{unit:?}");
    }
    let faulty = "assign a = f(node[1].front);\nfunction [1:0] f(input b);";
    assert_eq!(unportable(faulty).len(), 2);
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
