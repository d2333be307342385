//! `lrugen eval`.

use std::fs;
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::process::Stdio;

use serde_json::Value;

use crate::support::{Outcome, finish, lrugen, run, run_in};

pub const KERNELS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/traces/kernels.trace.xz");

/// The textbook reference string: in three frames LRU has 12 faults, FIFO 15 and the optimum 9.
const PAGES: [u64; 20] = [7, 0, 1, 2, 0, 3, 0, 4, 2, 3, 0, 3, 2, 1, 2, 0, 1, 7, 0, 1];
const THREE_FRAMES: &str = "--scheme lru,fifo,opt --ways 3 --sets 1 --line 64 --json";

fn reads(lines: impl IntoIterator<Item = u64>) -> String {
    lines.into_iter().map(|line| format!("r {:#x}\n", line * 64)).collect()
}

fn eval(trace: impl AsRef<[u8]>, flags: &str) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("t"), trace).unwrap();
    run_in(folder.path(), &format!("eval t {flags}"))
}

fn counts(rows: &[Value], field: &str) -> Vec<i64> {
    rows.iter().map(|row| row[field].as_i64().unwrap()).collect()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn the_textbook_string_gives_the_textbook_counts() {
    let rows = eval(reads(PAGES), THREE_FRAMES).rows();
    assert_eq!(counts(&rows, "accesses"), [20; 3]);
    assert_eq!(counts(&rows, "misses"), [12, 15, 9]);
    assert_eq!(counts(&rows, "misses_over_lru"), [0, 3, -3]);
    assert_eq!(
        (&rows[1]["miss_ratio"], &rows[1]["percent_over_lru"]),
        (&0.75.into(), &25.0.into())
    );
}

#[test]
fn a_packed_powershell_file_reads_alike_from_standard_input() {
    let text = format!("\u{feff}My trace\n{}", reads(PAGES)).replace('\n', "\r\n");
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(&gzip(&utf16)).unwrap();
    let stdin = Stdio::from(file.reopen().unwrap());
    let outcome = finish(lrugen().args(["eval", "-"]).args(THREE_FRAMES.split(' ')).stdin(stdin));
    for told in
        ["op-address format (gzip, UTF-16LE, hex addresses)", "1 line skipped", "`My trace`"]
    {
        assert!(outcome.stderr.contains(told), "{}", outcome.stderr);
    }
    assert_eq!(counts(&outcome.rows(), "misses"), [12, 15, 9]);
}

#[test]
fn a_long_trace_is_counted_whole_or_not_at_all() {
    let trace = reads(PAGES).repeat(20_000);
    let rows = eval(&trace, THREE_FRAMES).rows();
    assert_eq!(counts(&rows, "accesses"), [400_000; 3]);
    // Later rounds start with 7, 0 and 1 in the cache.
    assert_eq!(rows[0]["misses"], 12 + 9 * 19_999);

    let packed = gzip(trace.as_bytes());
    let cut = eval(&packed[..packed.len() - 20], THREE_FRAMES);
    assert_eq!(cut.stdout, "");
    cut.fails(2, "cut off");
    eval(trace + "r oops\n", THREE_FRAMES).fails(2, "line 400001: `r oops`");
}

#[test]
fn sets_and_lines_need_not_be_powers_of_two() {
    // Lines 0, 3, 0, 1, 1: the first three share set 0.
    let rows = eval("0x0\n0x48\n0x17\n0x18\n0x2f\n", "--ways 1 --size 72 --line 24 --json").rows();
    assert_eq!((counts(&rows, "sets"), counts(&rows, "misses")), (vec![3], vec![4]));
}

#[test]
fn flags_overrule_what_is_detected() {
    let misses = |trace: &str, flags: &str| {
        counts(&eval(trace, &format!("--ways 1 --sets 1 --json {flags}")).rows(), "misses")[0]
    };
    assert_eq!([misses("10\n50\n", ""), misses("10\n50\n", "--radix hex")], [1, 2]);
    assert_eq!([misses("0 0\n2 80\n", ""), misses("0 0\n2 80\n", "--unified")], [1, 2]);
    assert_eq!([misses(" L 3f,2\n", ""), misses(" L 3f,2\n", "--split")], [1, 2]);
    assert_eq!(misses("0x0 R 0x0\n0x80 R 0x0\n", "--format address-op"), 2);
    assert_eq!(misses("at,type\n0,x\n128,y\n", "--address-column at --op-column none"), 2);
}

#[test]
fn tdif_trades_cheap_misses_for_costly_ones() {
    let trace = reads([0, 1, 2].repeat(10));
    let flags = "--scheme lru,tdif --ways 2 --pool 2 --sets 1 --costly 0x0..0x3f --costly-time 100 --miss-time 3";
    let rows = eval(trace, &format!("{flags} --json")).rows();
    assert_eq!(counts(&rows, "costly_misses"), [10, 1]);
    assert_eq!(counts(&rows, "miss_time"), [10 * 100 + 20 * 3, 100 + 20 * 3]);
}

#[test]
fn one_pass_gives_what_separate_runs_do_and_opt_is_the_bound() {
    let flags = format!("eval '{KERNELS}' --size 4KiB --json");
    let rows = run(&format!("{flags} --scheme all --ways 4,16 --columns 2,8")).rows();
    for ways in [4, 16] {
        let of_ways = rows.iter().filter(|row| row["ways"] == ways);
        assert_eq!(of_ways.min_by_key(|row| row["misses"].as_u64()).unwrap()["scheme"], "opt");
    }
    for alone in ["srrip --ways 16", "opt --ways 4", "phase --ways 16 --columns 8"] {
        assert!(
            rows.contains(&run(&format!("{flags} --scheme {alone} --jobs 1")).rows()[0]),
            "{alone}"
        );
    }
}

#[test]
fn the_verilog_misses_as_often_as_the_model() {
    let flags = "--scheme lru,tdif,opt --ways 6 --pool 3 --sets 12 --costly 0x400000..0x405fff";
    let rows = run(&format!("eval '{KERNELS}' {flags} --through-rtl --json")).rows();
    assert_eq!(counts(&rows[..2], "rtl_misses"), counts(&rows[..2], "misses"));
    assert_ne!(rows[0]["misses"], rows[1]["misses"]);
    assert!(rows[2]["rtl_misses"].is_null());
}

#[test]
fn faulty_verilog_fails_the_replay() {
    let folder = tempfile::tempdir().unwrap();
    let (trace, wrapper) = (folder.path().join("t"), folder.path().join("verilator"));
    fs::write(&trace, reads(PAGES)).unwrap();
    // It spoils the unit on its way to the real Verilator.
    let spoil =
        r"sed -i '/^module lru_fifo/,/^endmodule/s/posedge clk/posedge rst/' ./*.v 2>/dev/null";
    fs::write(&wrapper, format!("#!/bin/sh\n{spoil}\nexec verilator \"$@\"\n")).unwrap();
    fs::set_permissions(&wrapper, fs::Permissions::from_mode(0o755)).unwrap();
    let flags = "--scheme fifo --ways 3 --sets 1 --through-rtl".split(' ');
    let mut command = lrugen();
    command.env("LRUGEN_VERILATOR", wrapper).arg("eval").arg(trace).args(flags);
    finish(&mut command).fails(1, "the Verilog of fifo at 3 ways disagrees");
}

#[test]
fn bad_arguments_name_the_mend() {
    for (flags, text) in [
        ("--scheme tre-plru --ways 4 --sets 1", "Did you mean `tree-plru`"),
        ("--ways 3 --size 1KiB", "whole number of sets"),
        ("--ways 0 --sets 1", "from 1 to 1024"),
        ("--ways 4 --sets 0", "--sets 0"),
        ("--ways 4 --size 1TiB", "limit"),
        ("--scheme square-matrix,skewed-matrix --ways 1024 --columns 1024 --sets 65536", "limit"),
        ("--ways 4 --sets 1 --columns 2", "only for skewed-matrix and phase"),
        ("--scheme phase --ways 4 --sets 1 --columns 8", "--columns above --ways 4"),
        ("--ways 4 --sets 1 --size 1KiB", "cannot be used with"),
        ("--ways 4 --sets 1 --costly 9..1", "lower address first"),
        ("--scheme opt --ways 4 --sets 1 --through-rtl", "no hardware"),
        ("--ways 4 --sets 1 --format din", "line 1"),
    ] {
        eval(reads(PAGES), flags).fails(2, text);
    }
    run("eval absent --ways 4 --sets 1").fails(2, "cannot read absent");
}
