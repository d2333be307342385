//! Each scheme's inductive invariant, as Verilog for the harness.

use crate::hardware::unit::Unit;

macro_rules! facts {
    ($name:literal) => {
        include_str!(concat!("../../../testbenches/formal/invariants/", $name, ".v"))
    };
}

/// The invariant of the module that `lrugen` generates for `unit`.
pub(super) fn of(unit: &Unit) -> String {
    let verilog = unit.verilog();
    let copied = |name: &str| sized(&[(name, localparam(&verilog, name).unwrap_or(0))]);
    let pipeline = |sizes: String, tokens: &str| [&sizes, facts!("pipeline"), tokens].join("\n");
    match unit.scheme().name() {
        _ if unit.ways() == 1 => facts!("none").into(),
        "square-matrix" => facts!("square_matrix").into(),
        "triangular" => facts!("triangular").into(),
        "counter" => facts!("counter").into(),
        "linked-list" => facts!("linked_list").into(),
        "packed" => facts!("packed").into(),
        "systolic" if unit.ways() > 2 => {
            let nodes = unit.ways().div_ceil(2) - 1;
            pipeline(sized(&[("HEAD", 2), ("NODE_SIZE", 2), ("NODES", nodes)]), facts!("systolic"))
        }
        "lookahead" if localparam(&verilog, "NODES").is_some() => {
            pipeline(["HEAD", "NODE_SIZE", "NODES"].map(copied).concat(), facts!("lookahead"))
        }
        // A pipeline that is all head is a stack.
        "stack" | "tdif" | "systolic" | "lookahead" => facts!("stack").into(),
        "skewed-matrix" => copied("COLUMNS") + facts!("skewed_matrix"),
        "phase" => copied("COLUMNS") + facts!("phase"),
        "tree-plru" => facts!("tree_plru").into(),
        "bit-plru" => facts!("bit_plru").into(),
        "fifo" => facts!("fifo").into(),
        _ => facts!("none").into(),
    }
}

fn sized(sizes: &[(&str, usize)]) -> String {
    sizes.iter().map(|(name, value)| format!("localparam {name} = {value};\n")).collect()
}

/// The value of a `localparam` that is a plain number.
pub(super) fn localparam(verilog: &str, name: &str) -> Option<usize> {
    verilog.lines().find_map(|line| {
        let (declared, value) = line.trim().strip_prefix("localparam ")?.split_once('=')?;
        (declared.trim() == name).then(|| value.split(';').next()?.trim().parse().ok())?
    })
}
