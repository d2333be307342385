//! Puts a module together: storage, masks and ports around a scheme's logic.

mod access;
mod functions;
mod names;
mod storage;
mod wiring;

use askama::Template;

use crate::hardware::unit::{Direction, Port, Storage, Unit};
use access::{Access, Victim};
use names::Names;
use wiring::Choice;
pub(crate) use wiring::{Logic, Wiring};

#[derive(Template)]
#[template(path = "rtl/module.v")]
struct Module<'a> {
    unit: &'a Unit,
    ports: Vec<String>,
    body: String,
}

#[derive(Template)]
#[template(path = "rtl/ports.v")]
struct EachPort {
    update: String,
}

impl Module<'_> {
    fn storage_text(&self) -> String {
        let (bits, sets) = (self.unit.state_bits(), self.unit.sets());
        let bits = format!("{bits} bit{}", if bits == 1 { "" } else { "s" });
        match (self.unit.storage(), self.unit.options().sets) {
            (Storage::None, _) => format!("{bits}, kept outside this module"),
            (Storage::Flops, None) => format!("{bits}, in flip-flops"),
            (Storage::Flops, _) => format!("{bits} for each of {sets} sets, in flip-flops"),
            (Storage::Ram, _) => format!("{bits} for each of {sets} sets, in one synchronous RAM"),
        }
    }
}

pub(crate) fn render(unit: &Unit) -> String {
    Module { unit, ports: port_lines(&unit.ports()), body: indent(&body(unit)) }.to_string() + "\n"
}

/// Whether `name` stands for something inside the module.
pub(crate) fn uses_identifier(unit: &Unit, name: &str) -> bool {
    unit.ports().iter().any(|port| port.name == name) || Names::of(&body(unit)).has(name)
}

/// Each part is rendered after the parts that it feeds, so that it knows what they need.
fn body(unit: &Unit) -> String {
    let wiring = Wiring::new(unit);
    let logic = unit.circuit().logic(&wiring);
    let choice = Choice::of(&logic);
    let update = update(unit, &wiring, &logic, choice);
    let mut needs = Names::of(&update);
    let declared = Names::of(&logic.declare);
    let storage = storage::storage(unit, &declared, &needs);
    let victim = Victim::new(unit, choice, &needs).to_string();
    for part in [&logic.declare, &storage, &logic.choose, &victim] {
        needs.add(part);
    }
    let zero_reset = !declared.has("RESET_STATE") && needs.has("RESET_STATE");
    let zero_reset = if zero_reset { "localparam [STATE_BITS-1:0] RESET_STATE = 0;" } else { "" };
    let functions = functions::functions(&mut needs);
    let parts = [
        &functions::constants(unit, &needs),
        &logic.declare,
        zero_reset,
        &functions,
        &functions::genvars(&needs),
        &storage,
        &logic.choose,
        &victim,
        &update,
        &unused_inputs(&unit.ports(), &needs),
    ];
    paragraphs(&parts)
}

/// The logic from `current` to `updated`, for every port.
fn update(unit: &Unit, wiring: &Wiring, logic: &Logic, choice: Choice) -> String {
    let (state, next) = (wiring.state, wiring.next);
    let held = format!(
        "// The pipeline moves only on a touch.\nwire [STATE_BITS-1:0] advanced;\nassign {next} = touched ? advanced : {state};"
    );
    let held = if Names::of(&logic.update).has("advanced") { held.as_str() } else { "" };
    let update = paragraphs(&[held, &logic.update]);
    let update = paragraphs(&[&Access::new(unit, choice, &update).to_string(), &update]);
    if unit.access_ports() == 1 {
        return update;
    }
    // Generate regions do not nest.
    let mut in_region = false;
    let lines = update.lines().filter_map(|line| match line {
        "generate" | "endgenerate" => {
            in_region = line == "generate";
            None
        }
        _ if in_region => Some(line.strip_prefix("    ").unwrap_or(line)),
        _ => Some(line),
    });
    EachPort { update: indent(&indent(&lines.collect::<Vec<_>>().join("\n"))) }.to_string()
}

/// A port list is the same for every scheme, so some schemes have inputs to spare.
fn unused_inputs(ports: &[Port], needs: &Names) -> String {
    let spare =
        ports.iter().filter(|port| port.direction == Direction::Input && !needs.has(port.name));
    let spare: Vec<&str> = spare.map(|port| port.name).collect();
    if spare.is_empty() {
        return String::new();
    }
    format!(
        "// This scheme has no use for these inputs.\nwire unused_inputs = &{{1'b0, {}}};",
        spare.join(", ")
    )
}

fn port_lines(ports: &[Port]) -> Vec<String> {
    let range = |port: &Port| {
        let is_vector = port.bits > 1
            || ["way", "victim", "empty", "locked", "set_index"].contains(&port.name)
            || port.name.ends_with("state");
        if is_vector { format!("[{}:0]", port.bits - 1) } else { String::new() }
    };
    let range_width = ports.iter().map(|port| range(port).len()).max().unwrap_or(0);
    let name_width = ports.iter().map(|port| port.name.len() + 1).max().unwrap_or(0);
    let line = |(index, port): (usize, &Port)| {
        let direction = if port.direction == Direction::Input { "input " } else { "output" };
        let name = format!("{}{}", port.name, if index + 1 < ports.len() { "," } else { "" });
        let comment =
            if port.meaning.is_empty() { String::new() } else { format!("  // {}", port.meaning) };
        let line =
            format!("{direction} wire {:<range_width$} {name:<name_width$}{comment}", range(port));
        line.trim_end().to_owned()
    };
    ports.iter().enumerate().map(line).collect()
}

/// Joins the parts that have text, with a blank line between.
fn paragraphs(parts: &[&str]) -> String {
    let trimmed = parts.iter().map(|part| part.trim()).filter(|part| !part.is_empty());
    trimmed.collect::<Vec<_>>().join("\n\n")
}

fn indent(text: &str) -> String {
    let line = |line: &str| if line.is_empty() { String::new() } else { format!("    {line}") };
    text.lines().map(line).collect::<Vec<_>>().join("\n")
}
