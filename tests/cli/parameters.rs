//! `--parameters`: one text, elaborated at other sizes than its defaults.

use lrugen::{Scheme, Storage, Unit, UnitBuilder};

use crate::support::run;
use crate::units::{Sources, instance};

/// These have no `--storage none`.
const SHARE_COUNTERS: [&str; 3] = ["brrip", "drrip", "ship"];

fn text_of(unit: UnitBuilder) -> Unit {
    unit.parameters(true).build().unwrap()
}

/// An instance of `text` at the sizes of `fixed`.
fn resized(text: &Unit, fixed: &Unit) -> String {
    // Unsigned, as a SystemVerilog parent's `int unsigned` would be.
    let mut sizes = format!(".WAYS(32'd{})", fixed.ways());
    if fixed.ports().iter().any(|port| port.name == "set_index") {
        sizes += &format!(", .SETS(32'd{})", fixed.sets());
    }
    instance(&format!("{} #({sizes})", text.name()), fixed)
}

#[test]
fn one_text_is_clean_at_other_sizes_and_has_the_fixed_units_ports() {
    let kinds: [fn(UnitBuilder, usize) -> UnitBuilder; 4] = [
        |unit, _| unit,
        |unit, _| unit.storage(Storage::None).one_hot(true).ports(2),
        |unit, sets| unit.sets(sets).empty_first(true).decoupled(true),
        |unit, sets| unit.sets(sets).storage(Storage::Ram),
    ];
    let (mut texts, mut parent) = (Vec::new(), String::from("module parent;\n"));
    for (scheme, kind) in Scheme::all().flat_map(|scheme| kinds.map(|kind| (scheme, kind))) {
        let Ok(text) = kind(Unit::builder(scheme, 8), 16).parameters(true).build() else {
            assert!(SHARE_COUNTERS.contains(&scheme.name()), "{scheme}");
            continue;
        };
        for (ways, sets) in [(1, 3), (2, 1), (7, 4)] {
            parent += &resized(&text, &kind(Unit::builder(scheme, ways), sets).build().unwrap());
        }
        texts.push(text);
    }
    let sources = Sources::of(&texts).and("parent", &(parent + "endmodule\n"));
    assert_eq!([sources.verilator(), sources.icarus(), sources.slang()].concat(), "");
}

#[test]
fn the_headers_formula_gives_the_width_of_the_state_at_every_size() {
    let (mut sources, mut expected) = (Sources::of([]), Vec::new());
    for (index, scheme) in
        Scheme::all().filter(|it| !SHARE_COUNTERS.contains(&it.name())).enumerate()
    {
        let outside = |ways| Unit::builder(scheme, ways).storage(Storage::None);
        let verilog = text_of(outside(4)).verilog();
        let formula: Vec<&str> = verilog
            .lines()
            .filter_map(|line| line.strip_prefix("//     "))
            .filter(|line| line.starts_with("localparam") || line.ends_with(';'))
            .collect();
        let modules = format!(
            "module width{index} #(parameter WAYS = 1);\n{}\n\
             initial $display(\"{scheme} %0d %0d\", WAYS, STATE_BITS);\nendmodule\n\
             module all{index}; genvar n; for (n = 1; n <= 130; n = n + 1) width{index} #(n) at ();\n\
             endmodule\n",
            formula.join("\n")
        );
        sources = sources.and(&format!("width{index}"), &modules);
        let bits = |ways| outside(ways).build().unwrap().state_bits();
        expected.extend((1..=130).map(|ways| format!("{scheme} {ways} {}", bits(ways))));
    }
    let printed = sources.simulate();
    assert_eq!(printed.lines().count(), expected.len());
    assert_eq!(printed.lines().find(|line| !expected.iter().any(|right| right == line)), None);
}

#[test]
fn a_value_out_of_range_stops_every_tool() {
    let unit = |scheme: &str| Unit::builder(scheme.parse().unwrap(), 8);
    for (text, sizes, cause) in [
        (unit("fifo"), ".WAYS(1025)", "WAYS_must_be_from_1_to_1024"),
        (unit("fifo"), ".WAYS(0)", "WAYS_must_be_from_1_to_1024"),
        (unit("fifo").sets(4), ".SETS(0)", "SETS_must_be_from_1_to_16384"),
        (unit("phase").columns(4), ".WAYS(3)", "WAYS_must_be_from_4_to_1024"),
    ] {
        let text = text_of(text);
        let parent = format!("module parent; {} #({sizes}) unit (); endmodule\n", text.name());
        let sources = Sources::of([&text]).and("parent", &parent);
        for said in
            [sources.verilator(), sources.icarus(), sources.yosys("hierarchy -check -top parent")]
        {
            assert!(said.contains("the tool failed") && said.contains(cause), "{sizes}: {said}");
        }
    }
}

#[test]
fn it_costs_what_the_fixed_unit_does() {
    let line = "synth --scheme triangular,lookahead,tree-plru --ways 6 --sets 5 --json";
    let (fixed, general) = (run(line).rows(), run(&format!("{line} --parameters")).rows());
    assert_eq!(fixed.len(), 3);
    for (fixed, general) in fixed.iter().zip(&general) {
        let ratio = general["gates"].as_f64().unwrap() / fixed["gates"].as_f64().unwrap();
        assert!(general["flops"] == fixed["flops"] && ratio < 1.05, "{general} against {fixed}");
    }
}
