//! `prove --sva`, in a simulator.

use std::fs;
use std::process::Command;

use tempfile::tempdir;

use super::support::OWN_UNIT;
use crate::support::{finish, run};

#[test]
fn bound_assertions_pass_a_good_unit_and_stop_a_faulty_one() {
    let bench = "module bench;
        reg clk = 0, rst = 1, touch = 0, hit = 0;
        reg [1:0] way = 0;
        wire [1:0] victim;
        mine unit (.*);
        initial begin
            repeat (200) begin #1 clk = 1; #1 clk = 0; rst = 0; {touch, hit, way} = 4'($urandom); end
            $finish;
        end
    endmodule";
    let folder = tempdir().unwrap();
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
    write("bench.sv", bench);
    write("mine.v", &OWN_UNIT.replace("FAULT", "hit && $test$plusargs(\"fault\") != 0"));
    write("rules.sv", &run("prove --name mine --ways 3 --sva").ok());
    let flags = "--binary --assert -MAKEFLAGS OPT_FAST=-O0 -MAKEFLAGS OPT_GLOBAL=-O0 --top-module bench bench.sv mine.v rules.sv";
    finish(Command::new("verilator").args(flags.split(' ')).current_dir(folder.path())).ok();

    let simulate = |flag| {
        Command::new(folder.path().join("obj_dir/Vbench"))
            .arg(flag)
            .current_dir(folder.path())
            .output()
            .unwrap()
    };
    assert!(simulate("+good").status.success());
    let faulty = simulate("+fault");
    assert!(!faulty.status.success());
    assert!(String::from_utf8_lossy(&faulty.stdout).contains("assert_victim_is_oldest"));
}

#[test]
fn the_assertions_of_each_rule_and_option_compile_together() {
    let (folder, mut verilog) = (tempdir().unwrap(), String::new());
    for unit in [
        "tree-plru --ways 5 --sets 3 --decoupled --ports 2 --reset async-low",
        "bit-plru --ways 4 --lock --one-hot",
        "fifo --ways 3 --sets 2 --storage ram --lazy-reset --empty-first",
        "random --ways 6 --sets 2 --shared --reset sync-low",
        "srrip --ways 4 --parameters",
        "skewed-matrix --ways 4",
        "phase --ways 5 --columns 2",
        "tdif --ways 8",
    ] {
        verilog += &run(&format!("--scheme {unit}")).ok();
        verilog += &run(&format!("prove --scheme {unit} --sva")).ok();
    }
    fs::write(folder.path().join("all.sv"), verilog).unwrap();
    let flags = ["--lint-only", "--assert", "-Wno-MULTITOP", "all.sv"];
    finish(Command::new("verilator").args(flags).current_dir(folder.path())).ok();
}
