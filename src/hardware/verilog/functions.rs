//! The constants and Verilog functions that any part of a unit may call on.

use super::names::Names;
use crate::common::bits::index_bits;
use crate::hardware::unit::Unit;

/// A function may call those after it.
const FUNCTIONS: [(&str, &str); 11] = [
    ("counting_up", include_str!("../../../rtl/functions/counting_up.v")),
    ("next_entry", include_str!("../../../rtl/functions/next_entry.v")),
    ("carry_or", include_str!("../../../rtl/functions/carry_or.v")),
    ("follow", include_str!("../../../rtl/functions/follow.v")),
    ("follow_mask", include_str!("../../../rtl/functions/follow_mask.v")),
    ("least", include_str!("../../../rtl/functions/least.v")),
    ("first_set", include_str!("../../../rtl/functions/first_set.v")),
    ("lowest", include_str!("../../../rtl/functions/lowest.v")),
    ("prefix_or", include_str!("../../../rtl/functions/prefix_or.v")),
    ("encode", include_str!("../../../rtl/functions/encode.v")),
    ("decode", include_str!("../../../rtl/functions/decode.v")),
];

/// The functions that `needs` names. What they need in turn is added to it.
pub(super) fn functions(needs: &mut Names) -> String {
    let mut used = Vec::new();
    for (name, source) in FUNCTIONS {
        if needs.has(name) {
            needs.add(source);
            used.insert(0, source);
        }
    }
    used.join("\n")
}

/// The `localparam`s that `needs` names.
pub(super) fn constants(unit: &Unit, needs: &Names) -> String {
    let (way_range, set_range) = ("[WAY_BITS-1:0] ", "[SET_BITS-1:0] ");
    let offered = [
        ("", "WAYS", unit.ways(), false),
        ("", "WAY_BITS", unit.way_bits(), needs.has("LAST_WAY")),
        ("", "STATE_BITS", unit.state_bits(), false),
        ("", "SETS", unit.sets(), false),
        ("", "SET_BITS", index_bits(unit.sets()), needs.has("LAST_SET")),
        ("", "PORTS", unit.access_ports(), false),
        (way_range, "LAST_WAY", unit.ways() - 1, false),
        (set_range, "LAST_SET", unit.sets() - 1, false),
    ];
    let mut text = String::new();
    for (range, name, value, implied) in offered {
        if implied || needs.has(name) {
            text += &format!("localparam {:<10} = {value};\n", format!("{range}{name}"));
        }
    }
    text
}

pub(super) fn genvars(needs: &Names) -> String {
    let used: Vec<&str> = ["i", "j", "p", "s"].into_iter().filter(|name| needs.has(name)).collect();
    if used.is_empty() { String::new() } else { format!("genvar {};", used.join(", ")) }
}
