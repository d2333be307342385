//! Every scheme and option is clean in Verilator, Icarus, Yosys and slang.

use lrugen::{Scheme, Unit};

use crate::units::{Sources, drawn};

const NO_LATCH: &str = "hierarchy -check; proc; check -assert; select -assert-none t:$dlatch";

fn complaints(sources: &Sources) -> [String; 4] {
    [sources.verilator(), sources.icarus(), sources.yosys(NO_LATCH), sources.slang()]
}

fn assert_clean(units: &[Unit]) {
    let said = complaints(&Sources::of(units)).concat();
    let named = units.iter().filter(|unit| said.contains(&format!("{}.v", unit.name())));
    assert_eq!(said, "", "{:#?}", named.collect::<Vec<_>>());
}

#[test]
fn every_scheme_is_clean_at_odd_and_even_sizes() {
    let sized = |scheme| [1, 2, 3, 8, 13].map(|ways| Unit::builder(scheme, ways));
    let mut builders: Vec<_> = Scheme::all().flat_map(sized).collect();
    builders.push(Unit::builder("fifo".parse().unwrap(), 2).sets(1100));
    builders.push(Unit::builder("stack".parse().unwrap(), 70));
    builders.push(Unit::builder("lookahead".parse().unwrap(), 33));
    assert_clean(&builders.into_iter().map(|unit| unit.build().unwrap()).collect::<Vec<_>>());
}

#[test]
fn every_scheme_is_clean_with_mixed_options() {
    assert_clean(&drawn(5));
}

#[test]
fn each_linter_can_fail() {
    let faulty = "module m(input wire [3:0] a, input wire b, output reg [1:0] y, output wire z);\n\
                  always @* if (b) y = a;\nassign z = a[7];\nendmodule\n";
    let said = complaints(&Sources::of([]).and("m", faulty));
    for (said, cause) in
        said.iter().zip(["LATCH", "after vector", "Assertion failed", "width-trunc"])
    {
        assert!(said.contains(cause), "no `{cause}` in: {said}");
    }
}
