//! The non-blocking cache and the SRAMs in `examples/`, simulated in Icarus.

use std::fs;
use std::process::Command;

use tempfile::TempDir;

use crate::environment::project;
use crate::support::{finish, run_in};

/// A copy of one example's folder.
struct Example(TempDir);

/// What a bench printed: names with counts, and its verdict.
struct Report(String);

impl Example {
    fn new(name: &str) -> Self {
        let copy = Self(tempfile::tempdir().unwrap());
        for entry in fs::read_dir(project().join("examples").join(name)).unwrap() {
            let entry = entry.unwrap();
            fs::copy(entry.path(), copy.0.path().join(entry.file_name())).unwrap();
        }
        copy
    }

    fn generate(self, name: &str, flags: &str) -> Self {
        run_in(self.0.path(), &format!("{flags} --name {name} -o {name}.v")).ok();
        self
    }

    fn with_fault(self, file: &str, right: &str, wrong: &str) -> Self {
        let path = self.0.path().join(file);
        let text = fs::read_to_string(&path).unwrap();
        assert!(text.contains(right), "no `{right}` in {file}");
        fs::write(path, text.replace(right, wrong)).unwrap();
        self
    }

    fn shell(&self, script: &str) -> String {
        finish(Command::new("sh").args(["-ec", script]).current_dir(&self.0)).ok()
    }

    fn simulate(&self, bench: &str, parameters: &[(&str, usize)]) -> Report {
        let set = |(name, value): &(&str, usize)| format!("-P{bench}.{name}={value}");
        let parameters: Vec<String> = parameters.iter().map(set).collect();
        Report(
            self.shell(&format!(
                "iverilog -g2005 -s {bench} {} *.v; vvp a.out",
                parameters.join(" ")
            )),
        )
    }
}

impl Report {
    fn count(&self, name: &str) -> usize {
        let found = self.0.split([',', '\n']).find_map(|part| part.trim().strip_prefix(name));
        found.and_then(|count| count.trim().parse().ok()).expect(&self.0)
    }

    #[track_caller]
    fn passed(&self) {
        assert!(self.0.ends_with("PASSED\n"), "{}", self.0);
    }

    #[track_caller]
    fn failed_for(&self, name: &str) {
        assert!(self.0.ends_with("FAILED\n") && self.count(name) > 0, "{name}: {}", self.0);
    }
}

fn nonblocking(scheme: &str) -> Example {
    let options =
        "--parameters --reset async-low --decoupled --ports 2 --lock --empty-first --one-hot";
    let flags = format!("--scheme {scheme} --ways 4 --sets 8 {options}");
    Example::new("nonblocking").generate("nonblocking_lru", &flags)
}

fn run_nonblocking(example: &Example, ways: usize, sets: usize) -> Report {
    example.simulate("nonblocking_bench", &[("WAYS", ways), ("SETS", sets), ("REQUESTS", 1000)])
}

#[test]
fn the_nonblocking_cache_is_right_at_every_size_with_one_unit() {
    for (scheme, sizes) in
        [("triangular", &[(1, 2), (3, 4), (4, 8), (8, 2)][..]), ("stack", &[(6, 4)])]
    {
        let example = nonblocking(scheme);
        for &(ways, sets) in sizes {
            let report = run_nonblocking(&example, ways, sets);
            report.passed();
            assert!(report.count("read hits") > 50 && report.count("fills") > 50, "{}", report.0);
            if ways > 1 {
                assert!(report.count("most outstanding") >= 4, "{}", report.0);
                assert!(report.count("out of order") > 50, "{}", report.0);
            }
        }
    }
}

#[test]
fn each_check_of_the_nonblocking_bench_can_fail() {
    for (right, wrong, count) in [
        ("(pending),", "({WAYS{1'b0}}),", "shared ways"),
        ("on_order || (", "(on_order && !req_write) || (", "wrong reads"),
        ("{fill_set, req_set}", "{req_set, req_set}", "not oldest"),
    ] {
        let example = nonblocking("triangular").with_fault("nonblocking_cache.v", right, wrong);
        run_nonblocking(&example, 4, 8).failed_for(count);
    }
}

fn single_port(scheme: &str, ways: usize) -> Example {
    let unit = format!("--scheme {scheme} --ways {ways}");
    Example::new("sram")
        .generate("lru_logic", &format!("{unit} --storage none --masked-write"))
        .generate("lru_flops", &format!("{unit} --sets 8"))
}

fn run_single_port(example: &Example, ways: usize, state_bits: usize) -> Report {
    let parameters =
        [("WAYS", ways), ("SET_BITS", 3), ("STATE_BITS", state_bits), ("ACCESSES", 1000)];
    example.simulate("single_port_bench", &parameters)
}

#[test]
fn hits_need_no_read_of_a_single_port_sram() {
    for (scheme, ways, state_bits) in
        [("triangular", 8, 28), ("square-matrix", 5, 25), ("tree-plru", 8, 7), ("tree-plru", 6, 5)]
    {
        let report = run_single_port(&single_port(scheme, ways), ways, state_bits);
        report.passed();
        assert!(report.count("hits") > 500 && report.count("misses") > 100, "{}", report.0);
    }
}

#[test]
fn each_check_of_the_single_port_bench_can_fail() {
    for (right, wrong, count) in [
        (": write_mask)", ": {STATE_BITS{1'b1}})", "wrong victims"),
        ("(hit || read_q)", "read_q", "late"),
    ] {
        let example = single_port("triangular", 8).with_fault("single_port_lru.v", right, wrong);
        run_single_port(&example, 8, 28).failed_for(count);
    }
}

fn in_macro(scheme: &str, ways: usize, options: &str) -> Example {
    let unit = format!("--scheme {scheme} --ways {ways} --sets 8");
    Example::new("sram")
        .generate("lru_macro", &format!("{unit} --storage macro --read-enable {options}"))
        .generate("lru_flops", &unit)
}

fn run_macro(example: &Example, ways: usize, state_bits: usize) -> Report {
    let parameters = [("WAYS", ways), ("SET_BITS", 3), ("STATE_BITS", state_bits), ("CYCLES", 600)];
    example.simulate("macro_bench", &parameters)
}

#[test]
fn a_unit_on_a_macro_gives_the_victims_of_one_in_flip_flops() {
    for (scheme, ways, state_bits, options) in
        [("merge-tree", 8, 17, ""), ("tree-plru", 6, 5, "--low-power"), ("drrip", 4, 8, "")]
    {
        let report = run_macro(&in_macro(scheme, ways, options), ways, state_bits);
        report.passed();
        assert!(report.count("reads") > 50 && report.count("writes") > 100, "{}", report.0);
    }
}

#[test]
fn each_check_of_the_macro_bench_can_fail() {
    for (right, wrong, count) in [
        ("(read),\n        .raddr", "(1'b1), .raddr", "needless reads"),
        ("(read),\n        .raddr", "(read && !write), .raddr", "wrong victims"),
    ] {
        let example = in_macro("stack", 4, "").with_fault("macro_lru.v", right, wrong);
        run_macro(&example, 4, 8).failed_for(count);
    }
}

#[test]
fn the_designs_pass_verilators_lint() {
    let lint = "verilator --lint-only -Wall";
    nonblocking("triangular").shell(&format!("{lint} nonblocking_cache.v nonblocking_lru.v"));
    single_port("triangular", 8).shell(&format!("{lint} single_port_lru.v lru_logic.v sram_1rw.v"));
    in_macro("merge-tree", 8, "")
        .shell(&format!("{lint} -GSET_BITS=3 macro_lru.v lru_macro.v sram_1r1w.v"));
}
