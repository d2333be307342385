//! The options of a unit: their ports, their keys, and the mixes that are refused.

use std::fs;

use crate::support::{run, run_in};

fn ports(line: &str) -> String {
    let manifest = run(&format!("{line} --manifest")).rows();
    let shown = |port: &serde_json::Value| match port["bits"].as_u64().unwrap() {
        1 => port["name"].as_str().unwrap().to_owned(),
        bits => format!("{}:{bits}", port["name"].as_str().unwrap()),
    };
    manifest[0]["ports"].as_array().unwrap().iter().map(shown).collect::<Vec<_>>().join(" ")
}

#[test]
fn each_option_has_just_its_own_ports() {
    for (options, expected) in [
        ("--reset async-low", "clk rst_n touch hit way:2 victim:2"),
        ("--reset async-high --decoupled", "clk rst touch hit way:2 victim:2"),
        (
            "--sets 8 --decoupled --ports 2",
            "clk rst set_index:3 touch:2 touch_set:6 hit:2 way:4 victim:2",
        ),
        (
            "--sets 8 --storage ram --lazy-reset --empty-first",
            "clk rst set_index:3 touch hit way:2 empty:4 victim:2",
        ),
        (
            "--storage none --masked-write",
            "state:3 touch hit way:2 victim:2 next_state:3 write_mask:3 write_data:3",
        ),
        ("--low-power", "clk rst touch hit way:2 victim:2"),
        ("--clock-gates", "clk rst test_enable touch hit way:2 victim:2"),
        (
            "--sets 8 --storage macro --read-enable",
            "clk rst set_index:3 lookup touch hit way:2 victim:2 ready ram_read ram_read_address:3 \
             ram_read_data:3 ram_write ram_write_address:3 ram_write_data:3",
        ),
        ("--parameters --target ecp5 --timescale 1ns/1ps", "clk rst touch hit way:2 victim:2"),
    ] {
        assert_eq!(ports(&format!("--scheme tree-plru --ways 4 {options}")), expected);
    }
}

#[test]
fn a_shared_state_is_counted_once() {
    let manifest = run("--scheme random --ways 4 --sets 64 --shared --manifest").rows();
    assert_eq!(manifest[0]["total_state_bits"], 17);
}

#[test]
fn a_ram_style_speaks_to_each_vendor() {
    let attribute = |options: &str| {
        let verilog = run(&format!("--scheme fifo --ways 4 --sets 8 --storage ram {options}")).ok();
        verilog.lines().find(|line| line.contains("(* ")).map(|line| line.trim().to_owned())
    };
    let block =
        r#"(* ram_style = "block", syn_ramstyle = "block_ram", ramstyle = "no_rw_check" *)"#;
    assert_eq!(attribute("").unwrap(), block);
    let distributed = attribute("--ram-style distributed").unwrap();
    assert!(distributed.contains(r#"ram_style = "distributed""#) && distributed.contains("MLAB"));
    assert_eq!(attribute("--ram-style auto"), None);
}

#[test]
fn a_description_and_fusesoc_take_the_flags_as_keys() {
    let keys = [
        ("scheme", "\"random\""),
        ("ways", "6"),
        ("name", "\"lru\""),
        ("shared", "true"),
        ("sets", "8"),
        ("storage", "\"ram\""),
        ("ram-style", "\"auto\""),
        ("decoupled", "true"),
        ("reset", "\"async-low\""),
        ("parameters", "true"),
        ("target", "\"ice40\""),
        ("timescale", "\"1ns/1ps\""),
    ];
    let each =
        |shape: fn(&str, &str) -> String| keys.map(|(key, value)| shape(key, value)).concat();
    let expected = run(&each(|key, value| format!("--{key} {} ", value.replace("true", "")))).ok();
    let toml = format!("[[unit]]\n{}", each(|key, value| format!("{key} = {value}\n")));
    let yaml =
        format!("vlnv: ::lru:0\nparameters:\n{}", each(|key, value| format!("  {key}: {value}\n")));
    for (command, text) in [("--config", toml), ("fusesoc", yaml)] {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("request"), text).unwrap();
        run_in(folder.path(), &format!("{command} request")).ok();
        assert_eq!(fs::read_to_string(folder.path().join("lru.v")).unwrap(), expected);
    }
}

#[test]
fn a_mix_that_is_not_built_is_refused_with_its_mend() {
    for (line, mend) in [
        ("stack --shared", "fifo, random"),
        ("stack --storage none --masked-write", "square-matrix, triangular, tree-plru"),
        ("triangular --masked-write", "Add --storage none"),
        ("fifo --shared --storage none", "Leave out --shared"),
        ("stack --sets 4 --ram-style distributed", "Add --storage ram"),
        ("stack --lazy-reset", "Add --empty-first"),
        ("stack --lazy-reset --empty-first --storage none", "Leave out --lazy-reset"),
        ("stack --sets 2 --lazy-reset --empty-first --decoupled", "Leave out one"),
        ("stack --decoupled --sets 4 --storage ram --ports 2", "--storage flops"),
        ("stack --hints", "srrip, brrip, drrip, ship"),
        ("srrip --signature-bits 4", "ship"),
        ("ship --signature-bits 15", "from 1 to 14"),
        ("ship --storage none", "--storage macro"),
        ("random --random-seed 131071", "from 0 to 131070"),
        ("stack --storage macro", "Add --sets"),
        ("fifo --shared --sets 4 --storage macro", "leave out --shared"),
        ("stack --sets 4 --read-enable", "Add --storage ram or macro"),
        ("stack --storage none --clock-gates", "Leave out --low-power"),
        ("stack --reset async", "async-low"),
        ("stack --timescale 1ps/1ns", "Put the unit first"),
        ("stack --timescale 2ns/1ps", "such as 1ns/1ps"),
        ("stack --timescale '1ns/1ps\n`include \"x\"'", "such as 1ns/1ps"),
    ] {
        run(&format!("--ways 4 --scheme {line}")).fails(2, mend);
    }
}
