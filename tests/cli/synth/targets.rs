use super::{OSU_018, number};
use crate::support::{finish, lrugen, run};

#[test]
fn the_harness_is_not_counted() {
    let rows = run("synth --scheme triangular,tree-plru --ways 1,4 --json").rows();
    let flops: Vec<f64> = rows.iter().map(|row| number(row, "flops")).collect();
    assert_eq!(flops, [0.0, 6.0, 0.0, 3.0]);
    assert_eq!(number(&rows[0], "gates"), 0.0);
    assert!(number(&rows[1], "gates") > 6.0 * 4.0);
}

#[test]
fn every_kind_of_storage_is_priced_and_timed() {
    let measure = |options: &str| {
        let unit = "--scheme triangular --ways 4";
        run(&format!("synth {unit} {options} --liberty {OSU_018} --json")).rows().remove(0)
    };
    let logic = measure("--storage none --lock --empty-first --one-hot --ports 2");
    assert_eq!(logic["flops"], 0);
    let sets = measure("--sets 3");
    assert_eq!(sets["flops"], 18);
    let ram = measure("--sets 64 --storage ram");
    assert_eq!(ram["ram_bits"], 64 * 6);
    assert!(number(&ram, "flops") < 64.0);
    for row in [logic, sets, ram] {
        assert!((0.3..5.0).contains(&number(&row, "period_ns")), "{row}");
    }
}

#[test]
fn many_sets_go_into_ram_blocks_on_every_fpga() {
    for target in ["ice40", "ecp5", "xilinx"] {
        let unit = "--scheme triangular --ways 8 --sets 256 --storage ram";
        let rows = run(&format!("synth {unit} --target {target} --no-timing --json")).rows();
        let row = &rows[0];
        assert!(number(row, "ram_blocks") >= 1.0 && number(row, "luts") >= 28.0, "{row}");
        assert!(number(row, "flops") < 150.0, "{row}");
    }
}

#[test]
fn ice40_is_placed_and_routed() {
    let rows = run("synth --scheme triangular --ways 4 --target ice40 --json").rows();
    assert_eq!((&rows[0]["flops"], &rows[0]["fits"]), (&6.into(), &true.into()));
    assert!((50.0..700.0).contains(&number(&rows[0], "fmax_mhz")), "{}", rows[0]);
}

#[test]
fn a_unit_too_large_for_the_ice40_is_a_row() {
    let line = "synth --scheme triangular --ways 8 --sets 8192 --storage ram --target ice40";
    assert!(run(line).ok().contains("does not fit"));
    let rows = run(&format!("{line} --json")).rows();
    assert_eq!(rows[0]["status"], "does-not-fit");
    assert!(number(&rows[0], "ram_blocks") > 32.0 && rows[0]["period_ns"].is_null());
}

#[test]
fn a_missing_tool_names_its_package() {
    for (variable, target, package) in [
        ("LRUGEN_YOSYS", ["--target", "generic"], "install yosys"),
        ("LRUGEN_STA", ["--liberty", OSU_018], "install opensta"),
        ("LRUGEN_NEXTPNR_ICE40", ["--target", "ice40"], "install nextpnr-ice40"),
    ] {
        finish(lrugen().env(variable, "/no/such/tool").arg("synth").args(target)).fails(3, package);
    }
}
