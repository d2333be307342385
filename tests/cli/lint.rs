//! Every scheme and option is clean in each language, in every tool that reads it.

use lrugen::{Language, Scheme, Storage, Unit};

use crate::units::{Sources, drawn};

/// A latch may stand only in a clock gate.
const NO_LATCH: &str =
    "hierarchy -check; proc; check -assert; select -assert-none t:$dlatch *_clock_gate %d";

fn complaints(sources: &Sources, language: Language) -> Vec<String> {
    if language == Language::Vhdl {
        return vec![sources.ghdl()];
    }
    let mut said =
        vec![sources.verilator(), sources.icarus(), sources.yosys(NO_LATCH), sources.slang()];
    if language == Language::SystemVerilog {
        said.extend([sources.newer_yosys(NO_LATCH), sources.verible()]);
    }
    said
}

/// The units are all in one language.
#[track_caller]
pub fn assert_clean(units: &[Unit]) -> Sources {
    let sources = Sources::of(units);
    let said = complaints(&sources, units[0].language()).concat();
    let named = units.iter().filter(|unit| said.contains(&unit.file_name()));
    assert!(said.is_empty(), "{said}{:#?}", named.map(Unit::command).collect::<Vec<_>>());
    sources
}

#[test]
fn every_scheme_is_clean_at_odd_and_even_sizes() {
    let sized = |scheme: Scheme| {
        [1, 2, 3, 8, 13].map(|ways| match Unit::builder(scheme, ways) {
            unit if scheme.name() == "ship" && ways != 8 => unit.signature_bits(2),
            unit => unit,
        })
    };
    let mut builders: Vec<_> = Scheme::all().flat_map(sized).collect();
    builders.push(Unit::builder("fifo".parse().unwrap(), 2).sets(1100));
    builders.push(Unit::builder("stack".parse().unwrap(), 70));
    builders.push(Unit::builder("lookahead".parse().unwrap(), 33));
    assert_clean(&builders.into_iter().map(|unit| unit.build().unwrap()).collect::<Vec<_>>());
}

#[test]
fn one_way_leaves_no_spare_gate_or_read_port() {
    let unit = || Unit::builder("tree-plru".parse().unwrap(), 1).sets(4);
    let gated = unit().clock_gates(true).build().unwrap();
    assert_eq!(gated.source().matches("endmodule").count(), 1);
    assert_clean(&[gated, unit().storage(Storage::Macro).decoupled(true).build().unwrap()]);
}

#[test]
fn verilog_is_clean_with_mixed_options() {
    assert_clean(&drawn(Language::Verilog, 3));
}

#[test]
fn systemverilog_is_clean_with_mixed_options() {
    assert_clean(&drawn(Language::SystemVerilog, 2));
}

#[test]
fn vhdl_is_clean_with_mixed_options_and_synthesises() {
    let units = drawn(Language::Vhdl, 4);
    let sources = assert_clean(&units);
    for unit in &units {
        let said = sources.ghdl_synth(unit);
        // The attributes are for the vendors' tools.
        let is_harmless =
            |line: &&str| line.contains("unhandled attribute") || line.contains(":note:");
        let mut complaints =
            said.lines().filter(|line| line.contains(".vhd:") && !is_harmless(line));
        assert!(
            !said.contains("the tool failed") && complaints.next().is_none(),
            "{}: {said}",
            unit.command()
        );
    }
}

#[test]
fn ghdl_infers_the_ram() {
    let in_flops =
        Unit::builder("merge-tree".parse().unwrap(), 4).sets(64).language(Language::Vhdl);
    let in_ram = in_flops.clone().storage(Storage::Ram);
    for (unit, has_ram) in [
        (in_ram.clone().decoupled(true).parameters(true), true),
        (in_ram.clone().read_enable(true).clock_gates(true), true),
        (in_ram, true),
        (in_flops, false),
    ] {
        let unit = [unit.build().unwrap()];
        let said = assert_clean(&unit).ghdl_synth(&unit[0]);
        assert_eq!(said.contains("found RAM \"ram\", width: 5 bits, depth: 64"), has_ram, "{said}");
    }
}

#[test]
fn each_linter_can_fail() {
    let faulty = "module m(input wire [3:0] a, input wire b, output reg [1:0] y, output wire z);\n\
                  always @* if (b) y = a;\nassign z = a[7];\nendmodule\nmodule other; endmodule\n";
    let said = complaints(&Sources::of([]).and_file("m.sv", faulty), Language::SystemVerilog);
    let asserts = "Assertion failed";
    let causes = ["LATCH", "after vector", asserts, "width-trunc", asserts, "always-comb"];
    assert_eq!(said.len(), causes.len());
    for (said, cause) in said.iter().zip(causes) {
        assert!(said.contains(cause), "no `{cause}` in: {said}");
    }
    assert!(said[0].contains("DECLFILENAME"), "{}", said[0]);

    let unit = Unit::builder("fifo".parse().unwrap(), 4).language(Language::Vhdl).build().unwrap();
    let edited =
        |right, wrong| Sources::of([]).and_file("m.vhd", &unit.source().replace(right, wrong));
    let said = edited("\nbegin\n", "\nsignal touch : std_logic;\nbegin\n").ghdl();
    assert!(said.contains("the tool failed"), "{said}");
    let said = edited("\nbegin\n", "\nsignal spare : std_logic;\nbegin\n").ghdl();
    assert!(said.contains("never referenced"), "{said}");
    let latched = edited("rising_edge(clk)", "clk = '1'");
    assert!((latched.ghdl() + &latched.ghdl_synth(&unit)).contains("latch"));
}
