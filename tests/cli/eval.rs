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

fn figures(row: &Value) -> [i64; 4] {
    ["accesses", "misses", "demand_misses", "write_backs"].map(|field| row[field].as_i64().unwrap())
}

#[test]
fn an_inner_cache_sends_its_miss_and_then_its_dirty_victim() {
    // The outer cache of one line gets A, B, the write-back of A, then A and C.
    let trace = "w 0x0\nr 0x8\nr 0x40\nr 0x0\nr 0x80\n";
    let counted = |flags: &str| {
        let flags = format!("--scheme lru,fifo,opt --ways 1 --sets 1 --inner 64:1 --json {flags}");
        eval(trace, &flags).rows().iter().map(figures).collect::<Vec<_>>()
    };
    assert_eq!(counted(""), [[5, 4, 3, 1]; 3]);
    assert_eq!(counted("--warm-up 2"), [[3, 2, 1, 1]; 3]);
}

#[test]
fn a_warm_up_leaves_out_just_what_its_accesses_alone_would_count() {
    // It ends in the reader's second batch.
    let mut random = fastrand::Rng::with_seed(1);
    let lines: Vec<String> =
        (0..70_000).map(|i| format!("{} {:#x}\n", ["r", "w"][i % 2], random.u64(..2048))).collect();
    let flags = "--scheme lru,drrip --ways 4 --sets 4 --write-backs --json";
    let counted = |lines: &[String], more: &str| {
        eval(lines.concat(), &format!("{flags} {more}")).rows().iter().flat_map(figures).collect()
    };
    let [whole, start, rest]: [Vec<i64>; 3] =
        [counted(&lines, ""), counted(&lines[..68_000], ""), counted(&lines, "--warm-up 68000")];
    assert_eq!(whole, start.iter().zip(&rest).map(|(a, b)| a + b).collect::<Vec<_>>());
}

#[test]
fn a_hashed_index_parts_a_stride_and_joins_other_lines() {
    let misses = |lines: [u64; 2], index: &str| {
        let flags = format!("--scheme lru,fifo,opt --ways 1 --sets 4 --index {index} --json");
        counts(&eval(reads(lines.repeat(5)), &flags).rows(), "misses")
    };
    assert_eq!([misses([0, 4], "modulo"), misses([0, 4], "xor")], [[10; 3], [2; 3]]);
    assert_eq!(
        [misses([0, 0b11_10_01], "modulo"), misses([0, 0b11_10_01], "xor")],
        [[2; 3], [10; 3]]
    );
}

#[test]
fn a_hinted_write_back_is_evicted_before_a_line_that_was_asked_for() {
    let trace = "op,address\nread,0\nwriteback,64\nread,128\nread,0\n";
    let demand_misses = |flags: &str| {
        let flags = format!("--scheme lru,srrip --ways 2 --sets 1 --json {flags}");
        counts(&eval(trace, &flags).rows(), "demand_misses")
    };
    assert_eq!([demand_misses(""), demand_misses("--hints")], [[3, 3], [3, 2]]);
}

#[test]
fn clean_first_keeps_a_dirty_line_until_all_are_dirty() {
    let trace = "w 0x0\nr 0x40\nr 0x80\nr 0x40\nw 0xc0\nr 0x100\n";
    let counted =
        |flags: &str| figures(&eval(trace, &format!("--ways 2 --sets 1 --json {flags}")).rows()[0]);
    assert_eq!([counted("--write-backs"), counted("--clean-first")], [[6, 5, 5, 1], [6, 6, 6, 1]]);
}

#[test]
fn ship_learns_which_instruction_scans() {
    // One instruction loops over lines that fit, and another never comes back.
    let round = |round: u64| {
        let hot = (0..6).map(|line| format!("0x400: R {:#x}\n", 0x10_0000 + line % 3 * 64));
        hot.chain(
            (0..12)
                .map(move |line| format!("0x408: R {:#x}\n", 0x20_0000 + (round * 12 + line) * 64)),
        )
    };
    let trace: String = (0..50).flat_map(round).collect();
    let flags = "--scheme srrip,ship --ways 4 --sets 1 --json";
    let misses = counts(&eval(&trace, flags).rows(), "misses");
    assert!(misses[0] == 50 * 15 && misses[1] < 50 * 13, "{misses:?}");
    let blind = eval(&trace, &format!("{flags} --fields address=3"));
    assert!(blind.stderr.contains("no PCs"), "{}", blind.stderr);
    assert!(counts(&blind.rows(), "misses")[1] > misses[1]);
}

#[test]
fn several_traces_each_start_cold_and_have_a_geometric_mean() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("pages"), reads(PAGES)).unwrap();
    fs::write(folder.path().join("loop"), reads([7, 0, 1, 2].repeat(4))).unwrap();
    let rows = run_in(folder.path(), &format!("eval pages loop {THREE_FRAMES}")).rows();
    assert_eq!(counts(&rows, "misses"), [12, 15, 9, 16, 16, 8, 28, 31, 17]);
    assert_eq!([2, 5, 8].map(|row| &rows[row]["trace"]), ["pages", "loop", "geometric mean"]);
    let figure = |field: &str| rows[8][field].as_f64().unwrap();
    assert!((figure("demand_vs_lru") - f64::sqrt(0.75 * 0.5)).abs() < 1e-12);
    assert_eq!(figure("worst_demand_vs_lru"), 0.75);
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
fn the_verilog_follows_a_study_with_hints_signatures_and_locks() {
    let mut random = fastrand::Rng::with_seed(1);
    let access = |_| {
        let (pc, op) =
            (random.u64(..6), ["read", "write", "prefetch", "writeback"][random.usize(..7) % 4]);
        format!("{:#x},{op},{:#x}\n", 0x40_1000 + 0x44 * pc, 64 * random.u64(..20 << pc))
    };
    let trace = format!("pc,op,address\n{}", (0..4000).map(access).collect::<String>());
    let flags =
        "--scheme drrip,ship --ways 4 --sets 16 --signature-bits 3 --warm-up 99 --index xor";
    let flags = format!("{flags} --clean-first --json");
    let rows = eval(&trace, &format!("{flags} --hints --through-rtl")).rows();
    assert_eq!(counts(&rows, "rtl_misses"), counts(&rows, "misses"));
    assert_ne!(counts(&rows, "misses"), counts(&eval(&trace, &flags).rows(), "misses"));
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
        ("--ways 4 --sets 1 --inner 32KiB", "32KiB:8"),
        ("--ways 4 --sets 1 --inner 1KiB:0", "from 1 to 1024 ways"),
        ("--ways 4 --sets 1 --inner 1KiB:3", "whole number of sets"),
        ("--ways 4 --sets 1 --inner 1TiB:2", "limit"),
        ("--ways 4 --sets 1 --warm-up 20", "only 20 accesses"),
        ("--ways 4 --sets 3 --index xor", "power of two"),
        ("--ways 4 --sets 1 --signature-bits 4", "only for ship"),
        ("--scheme ship --ways 4 --sets 1 --signature-bits 64", "14"),
        ("--scheme systolic --ways 4 --sets 1 --clean-first", "no --lock"),
        ("absent --ways 4 --sets 1", "cannot read absent"),
        ("- - --ways 4 --sets 1", "only once"),
    ] {
        eval(reads(PAGES), flags).fails(2, text);
    }
    run("eval absent --ways 4 --sets 1").fails(2, "cannot read absent");
}
