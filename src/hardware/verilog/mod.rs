//! Puts a module together: storage, masks and ports around a scheme's logic.

mod access;
mod header;
mod helpers;
mod plan;
mod storage;
mod text;
mod unused;

use askama::Template;

use super::scheme::Logic;
use super::unit::Unit;
use access::Victim;
use header::Module;
use helpers::{Constants, Names, functions, genvars};
use plan::Plan;
use text::{indent, joined, nested, paragraphs};

#[derive(Template)]
#[template(path = "rtl/one_way.v")]
struct OneWay<'a> {
    u: &'a Plan<'a>,
}

#[derive(Template)]
#[template(path = "rtl/any_ways.v")]
struct AnyWays {
    one_way: String,
    many_ways: String,
}

impl Unit {
    /// The Verilog-2005 source: one module, the same text every time.
    pub fn verilog(&self) -> String {
        module(self).to_string() + "\n"
    }
}

/// Whether `name` stands for something inside the module.
pub(super) fn uses_identifier(unit: &Unit, name: &str) -> bool {
    let Module { sizes, body, .. } = module(unit);
    unit.ports().iter().any(|port| port.name == name) || Names::of(&[&sizes, &body]).has(name)
}

fn module(unit: &Unit) -> Module<'_> {
    let u = &Plan::new(unit);
    let logic = &u.logic();
    let reset = paragraphs(&[&functions(&[&logic.reset]), &logic.reset]);
    let storage = storage::storage(u);
    let wires = paragraphs(&[&genvars(&storage), &storage, &replacement(u, logic)]);

    let mut needs = Names::of(&[&logic.sizes, &logic.state_bits, &reset, &wires]);
    if u.options.parameters {
        unit.ports().iter().flat_map(|port| &port.formula).for_each(|formula| needs.add(formula));
    }
    let constants = Constants { u, logic, needs: &needs };
    let state_width = constants.as_state_width().to_string().trim().to_owned();
    let (ways, others) = (constants.as_ways().to_string(), constants.as_other_sizes().to_string());
    Module {
        unit,
        sizes: indent(&joined(&[&ways, &state_width, &others], "\n")),
        state_width,
        body: indent(&paragraphs(&[&reset, &constants.as_zero_reset().to_string(), &wires])),
    }
}

/// All that lies between the storage and the ports.
fn replacement(u: &Plan<'_>, logic: &Logic) -> String {
    let one_way = paragraphs(&[&OneWay { u }.to_string(), &unused::by_one_way(u)]);
    if !u.has_logic() {
        return one_way;
    }
    let wires = paragraphs(&[
        &logic.choose,
        &Victim { u }.to_string(),
        &access::update(u, logic),
        &unused::by_scheme(u),
    ]);
    let helpers = functions(&[&logic.declare, &wires]);
    let many_ways = paragraphs(&[&helpers, &logic.declare, &genvars(&wires), &wires]);
    match u.options.parameters {
        true => AnyWays { one_way: nested(&one_way), many_ways: nested(&many_ways) }.to_string(),
        false => many_ways,
    }
}
