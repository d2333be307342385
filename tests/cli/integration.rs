//! The timing diagrams and the instantiations in `docs/integration.md`.

use std::collections::BTreeMap;
use std::fs;
use std::process::Command;

use lrugen::{Access, Bits, Inputs, Model, Storage, Unit};

use crate::docs::fenced_blocks;
use crate::environment::path_with_lrugen;
use crate::support::finish;

const PAGE: &str = include_str!("../../docs/integration.md");

/// Drives `unit`'s model with a diagram's inputs, and holds it to the diagram's outputs.
fn replay(diagram: &str, unit: &Unit) {
    let rows: BTreeMap<&str, Vec<&str>> = (diagram.lines())
        .filter_map(|line| line.split_once('|'))
        .map(|(name, cells)| (name.trim(), cells.split_terminator('|').map(str::trim).collect()))
        .collect();
    let mut model = Model::new(unit);
    let mut states = BTreeMap::from([("0", Bits::zeros(unit.state_bits()))]);
    for cycle in 0..rows["cycle"].len() {
        let cell = |name| rows.get(name).map(|cells| cells[cycle]);
        let number = |name| cell(name).and_then(|text| text.parse::<usize>().ok());
        let mut inputs = Inputs::from(match (number("touch"), number("hit")) {
            (Some(1), Some(1)) => Access::Hit(number("way").unwrap()),
            (Some(1), _) => Access::Miss,
            _ => Access::Idle,
        });
        inputs.rst = number("rst") == Some(1);
        inputs.set_index = number("set_index").unwrap_or(0);
        inputs.state = cell("state").map(|label| states[label].clone()).unwrap_or_default();

        let outputs = model.step(&inputs);
        for (name, value) in [("victim", outputs.victim), ("ready", Some(outputs.ready.into()))] {
            assert!(number(name).is_none() || number(name) == value, "{unit:?}: {name}, {cycle}");
        }
        if let Some((label, next)) = cell("next_state").zip(outputs.next_state) {
            assert_eq!(*states.entry(label).or_insert(next.clone()), next, "cycle {cycle}");
        }
    }
}

#[test]
fn the_timing_diagrams_are_what_the_model_does() {
    let unit = || Unit::builder("triangular".parse().unwrap(), 4);
    let units =
        [unit().sets(2), unit().sets(2).storage(Storage::Ram), unit().storage(Storage::None)];
    let diagrams = fenced_blocks(PAGE, "text");
    assert_eq!(diagrams.len(), units.len());
    for (diagram, unit) in diagrams.iter().zip(units) {
        replay(diagram, &unit.build().unwrap());
    }
}

#[test]
fn the_vhdl_and_verilog_instantiations_are_one_circuit() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("replacement.v"), &fenced_blocks(PAGE, "verilog")[0]).unwrap();
    fs::write(folder.path().join("replacement.vhd"), &fenced_blocks(PAGE, "vhdl")[0]).unwrap();
    let script = fenced_blocks(PAGE, "sh").remove(0)
        + "verilator --lint-only -Wall replacement.v dcache_lru.v
           ghdl --synth --out=verilog replacement.vhd -e replacement |
               sed '/^module dcache_lru/,/^endmodule/d' > from_vhdl.v
           iverilog from_vhdl.v dcache_lru.v
           yosys -q -p 'read_verilog -lib dcache_lru.v
               read_verilog from_vhdl.v; rename replacement from_vhdl; read_verilog replacement.v
               hierarchy -check; proc; opt_clean -purge
               equiv_make from_vhdl replacement both; equiv_simple; equiv_status -assert'";
    let mut bash = Command::new("bash");
    finish(bash.args(["-ec", &script]).current_dir(&folder).env("PATH", path_with_lrugen())).ok();
}
