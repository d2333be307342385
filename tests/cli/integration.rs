//! The timing diagrams and the instantiations in `docs/integration.md`.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::process::Command;

use serde_json::Value;

use crate::docs::fenced_blocks;
use crate::environment::path_with_lrugen;
use crate::support::{finish, run, run_in};

const PAGE: &str = include_str!("../../docs/integration.md");

/// The statement that drives or checks `port` for one cell. A letter names a value when first seen.
fn statement<'a>(port: &Value, cell: &'a str, letters: &mut BTreeSet<&'a str>) -> String {
    let name = port["name"].as_str().unwrap();
    let is_letter = cell.starts_with(|c: char| c.is_ascii_uppercase());
    let value = match cell {
        "-" => "0".to_owned(),
        mask if mask.len() > 1 => format!("'b{mask}"),
        _ => cell.to_owned(),
    };
    match (port["direction"] == "input", cell) {
        (true, _) => format!("{name} = {value};"),
        (false, "-") => String::new(),
        _ if is_letter && letters.insert(cell) => format!("{cell} = {name};"),
        _ => format!("if ({name} !== {value}) $display(\"{name} is %0d, not {cell}\", {name});"),
    }
}

/// Drives the Verilog with a diagram's inputs, and returns where its outputs are not the diagram's.
fn differences(diagram: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let flags =
        format!("--scheme triangular --ways 4 --name unit {}", diagram.lines().next().unwrap());
    let manifest = run(&format!("{flags} --manifest")).ok();
    let manifest: Value = serde_json::from_str(&manifest).unwrap();
    let ports = manifest[0]["ports"].as_array().unwrap();
    let rows: BTreeMap<&str, Vec<&str>> = (diagram.lines())
        .filter_map(|line| line.split_once('|'))
        .map(|(name, cells)| (name.trim(), cells.split_terminator('|').map(str::trim).collect()))
        .collect();
    let is_port = |name: &&str| *name == "cycle" || ports.iter().any(|port| port["name"] == *name);
    assert!(rows.keys().all(is_port), "{diagram}");

    let (mut bench, mut letters) =
        ("module bench; reg clk = 0; integer A, B;\n".to_owned(), BTreeSet::new());
    for port in ports.iter().filter(|port| port["name"] != "clk") {
        let kind = if port["direction"] == "input" { "reg" } else { "wire" };
        bench += &format!("{kind} [{}:1] {};\n", port["bits"], port["name"].as_str().unwrap());
    }
    bench += "unit unit (.*);\ninitial begin\n";
    for cycle in 0..rows["cycle"].len() {
        for direction in ["input", "output"] {
            for port in ports.iter().filter(|port| port["direction"] == direction) {
                if let Some(cells) = rows.get(port["name"].as_str().unwrap()) {
                    bench += &statement(port, cells[cycle], &mut letters);
                }
            }
            bench += "#1;\n";
        }
        bench += "clk = 1; #1 clk = 0;\n";
    }
    fs::write(folder.path().join("bench.sv"), bench + "end\nendmodule\n").unwrap();
    run_in(folder.path(), &format!("{flags} -o unit.v")).ok();
    let script = "iverilog -g2012 bench.sv unit.v && vvp a.out";
    finish(Command::new("sh").args(["-c", script]).current_dir(&folder)).ok()
}

/// The first diagram under `heading`, with one of its rows replaced.
fn altered(heading: &str, name: &str, cells: &str) -> String {
    let diagram = fenced_blocks(PAGE.split_once(heading).unwrap().1, "text").remove(0);
    let row = diagram.lines().find(|line| line.starts_with(&format!("{name} "))).unwrap();
    diagram.replace(row, &format!("{name} | {} |", cells.replace(' ', "|")))
}

#[test]
fn the_timing_diagrams_are_what_the_verilog_does() {
    let diagrams = fenced_blocks(PAGE, "text");
    assert_eq!(diagrams.len(), 7);
    for diagram in diagrams {
        assert_eq!(differences(&diagram), "", "{diagram}");
    }
}

#[test]
fn holding_the_next_set_through_a_stall_gives_its_victim() {
    let held = altered("## Stalls", "set_index", "- - - 0 0 1 1 1 -");
    assert!(differences(&held).starts_with("victim is 0, not 1\n"));
}

#[test]
fn misses_that_are_outstanding_all_get_way_0_unless_it_is_locked() {
    let unlocked = altered("## Outstanding misses", "locked", "- 0000 0000 0000 0000 0000 0000");
    assert!(differences(&unlocked).starts_with("victim is 0, not 1\nvictim is 0, not 2\n"));
}

#[test]
fn each_kind_of_cache_has_a_command_that_works() {
    let table = PAGE.split("\n## ").next().unwrap();
    let commands: Vec<&str> =
        table.split('`').filter_map(|code| code.strip_prefix("lrugen --")).collect();
    assert!(commands.len() >= 5, "{commands:?}");
    for command in commands {
        assert!(run(&format!("--{command}")).ok().contains("endmodule"), "{command}");
    }
}

#[test]
fn every_option_of_a_unit_is_explained() {
    let help = run("synth --help").ok();
    let options = PAGE.split_once("\n## Options").unwrap().1.split("\n## ").next().unwrap();
    let generate = run("--help").ok();
    let flags = help.lines().filter_map(|line| line.trim().strip_prefix("--")?.split(' ').next());
    let flags: Vec<&str> =
        flags.filter(|flag| generate.contains(&format!("      --{flag}"))).collect();
    assert!(flags.len() > 15, "{flags:?}");
    for flag in flags.into_iter().filter(|flag| !["json", "help"].contains(flag)) {
        assert!(options.contains(&format!("`--{flag}")), "--{flag}");
    }
}

#[test]
fn the_vhdl_and_verilog_instantiations_are_one_circuit() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("replacement.v"), &fenced_blocks(PAGE, "verilog")[0]).unwrap();
    fs::write(folder.path().join("replacement.vhd"), &fenced_blocks(PAGE, "vhdl")[0]).unwrap();
    let script = fenced_blocks(PAGE, "sh").remove(0)
        + "verilator --lint-only -Wall replacement.v dcache_lru.v
           ghdl --synth --std=08 --out=verilog dcache_lru.vhd replacement.vhd -e replacement |
               sed '/^module dcache_lru/,/^endmodule/d' > from_vhdl.v
           iverilog from_vhdl.v dcache_lru.v
           yosys -q -p 'read_verilog -lib dcache_lru.v
               read_verilog from_vhdl.v; rename replacement from_vhdl; read_verilog replacement.v
               hierarchy -check; proc; opt_clean -purge
               equiv_make from_vhdl replacement both; equiv_simple; equiv_status -assert'";
    let mut bash = Command::new("bash");
    finish(bash.args(["-ec", &script]).current_dir(&folder).env("PATH", path_with_lrugen())).ok();
}
