//! The cache in `examples/cache`, simulated in Verilator with generated units.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

use lrugen::{Access, Inputs, Model, Unit};

use crate::environment::{path_with_lrugen, project, pypi_program};
use crate::support::{finish, run_in};

const CACHE_BYTES: usize = 128 * 1024;
const LINE_BYTES: usize = 32;
const REQUESTS: usize = 40_000;

/// One copy of the cache. `fault` is a text of `cache.v` and what to put in its place.
#[derive(Clone, Copy)]
struct Case {
    name: &'static str,
    scheme: &'static str,
    ways: usize,
    fault: Option<(&'static str, &'static str)>,
}

const fn sound(name: &'static str, scheme: &'static str, ways: usize) -> Case {
    Case { name, scheme, ways, fault: None }
}

const SOUND: [Case; 7] = [
    sound("ways2", "square-matrix", 2),
    sound("ways4", "triangular", 4),
    sound("ways6", "linked-list", 6),
    sound("ways8", "counter", 8),
    sound("ways16", "lookahead", 16),
    sound("ways32", "systolic", 32),
    sound("tree", "tree-plru", 4),
];
const NEVER_WRITES_BACK: Case =
    Case { fault: Some(("valid && dirty;", "1'b0;")), ..sound("lossy", "stack", 2) };
const FORGETS_HITS: Case =
    Case { fault: Some(("(resp_valid),", "(resp_valid && !hit),")), ..sound("fifo", "stack", 2) };
/// In a stall, the unit gets the set of the request that waits behind the stalled one.
const HOLDS_THE_NEXT_SET: Case =
    Case { fault: Some(("(next_set),", "(req_set[SET_BITS-1:0]),")), ..sound("held", "stack", 2) };

/// A line of the bench's report.
struct Counts {
    requests: usize,
    misses: usize,
    write_backs: usize,
    wrong: usize,
}

impl Case {
    /// At 6 ways this is 682, which is no power of two.
    fn sets(&self) -> usize {
        CACHE_BYTES / LINE_BYTES / self.ways
    }

    /// The unit, cache and bench under names of their own, so that all cases share one build.
    fn verilog(&self, folder: &Path) -> String {
        let Self { name, scheme, ways, .. } = self;
        let flags = format!(
            "--scheme {scheme} --ways {ways} --sets {} --storage ram --empty-first --one-hot \
             --name {name}_lru",
            self.sets()
        );
        let source =
            |file| fs::read_to_string(project().join("examples/cache").join(file)).unwrap();
        let mut cache = source("cache.v");
        if let Some((right, wrong)) = self.fault {
            assert!(cache.contains(right));
            cache = cache.replace(right, wrong);
        }
        let renamed = (cache + &source("cache_bench.v"))
            .replace("cache #(", &format!("{name}_cache #("))
            .replace("cache_lru lru", &format!("{name}_lru lru"))
            .replace("module cache_bench", &format!("module {name}_bench"));
        run_in(folder, &flags).ok() + &renamed
    }

    fn counts(&self, report: &str) -> Counts {
        let label = format!("{}.din:", self.name);
        let line = report.lines().find_map(|line| line.strip_prefix(&label)).expect(report);
        let numbers: Vec<usize> = line.split(' ').filter_map(|word| word.parse().ok()).collect();
        let [requests, misses, write_backs, wrong] = numbers.try_into().unwrap();
        Counts { requests, misses, write_backs, wrong }
    }

    /// The misses of a software cache on the requests that the bench logged.
    fn modelled_misses(&self, folder: &Path) -> usize {
        let unit = Unit::builder(self.scheme.parse().unwrap(), self.ways).sets(self.sets());
        let mut model = Model::new(&unit.empty_first(true).build().unwrap());
        let mut lines = vec![vec![None; self.ways]; self.sets()];
        let mut misses = 0;
        let trace = fs::read_to_string(folder.join(format!("{}.din", self.name))).unwrap();
        for request in trace.lines() {
            let line = usize::from_str_radix(&request[2..], 16).unwrap() / LINE_BYTES;
            let set = &mut lines[line % self.sets()];
            let found = set.iter().position(|&held| held == Some(line));
            let mut inputs = Inputs::from(found.map_or(Access::Miss, Access::Hit));
            inputs.set_index = line % self.sets();
            inputs.empty = set.iter().map(Option::is_none).collect();
            let victim = model.step(&inputs).victim.unwrap();
            if found.is_none() {
                set[victim] = Some(line);
                misses += 1;
            }
        }
        misses
    }
}

/// Builds every case into one program, runs it and returns its report.
fn simulate(cases: &[Case], folder: &Path) -> String {
    let mut source: String = cases.iter().map(|case| case.verilog(folder)).collect();
    let last = cases.len() - 1;
    writeln!(source, "module cache_bench (input wire clk, output wire done, passed);").unwrap();
    writeln!(source, "wire [{last}:0] dones, passes; assign done = &dones, passed = &passes;")
        .unwrap();
    for (index, case @ Case { name, ways, .. }) in cases.iter().enumerate() {
        let parameters = format!("{ways}, {}, {REQUESTS}, \"{name}.din\"", case.sets());
        writeln!(
            source,
            "{name}_bench #({parameters}) {name} (clk, dones[{index}], passes[{index}]);"
        )
        .unwrap();
    }
    fs::write(folder.join("all.v"), source + "endmodule\n").unwrap();
    fs::copy(project().join("examples/cache/main.cpp"), folder.join("main.cpp")).unwrap();

    let build = "--cc --exe --build --top-module cache_bench --output-split 0 -fno-expand \
                 -MAKEFLAGS OPT_FAST=-Og -MAKEFLAGS OPT_GLOBAL=-O0 all.v main.cpp";
    finish(Command::new("verilator").args(build.split_whitespace()).current_dir(folder)).ok();
    finish(Command::new(folder.join("obj_dir/Vcache_bench")).current_dir(folder)).stdout
}

#[test]
fn reads_return_the_last_write_and_misses_equal_the_model() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let report = simulate(
        &[&SOUND[..], &[NEVER_WRITES_BACK, FORGETS_HITS, HOLDS_THE_NEXT_SET]].concat(),
        folder,
    );

    for case in SOUND {
        let counts = case.counts(&report);
        assert_eq!((counts.requests, counts.wrong), (REQUESTS, 0), "{}", case.name);
        assert_eq!(counts.misses, case.modelled_misses(folder), "{}", case.name);
        assert!(counts.write_backs > 1000, "{}: the traffic evicts too little", case.name);
    }

    // Each of the two checks catches a fault that the other cannot see.
    assert!(NEVER_WRITES_BACK.counts(&report).wrong > 0);
    for case in [FORGETS_HITS, HOLDS_THE_NEXT_SET] {
        assert_ne!(case.counts(&report).misses, case.modelled_misses(folder), "{}", case.name);
    }
    assert!(report.ends_with("FAILED\n"));
}

#[test]
fn fusesoc_generates_the_unit_and_simulates_the_cache() {
    let folder = tempfile::tempdir().unwrap();
    let mut fusesoc = Command::new(pypi_program("fusesoc"));
    for cores in ["fusesoc", "examples/cache"] {
        fusesoc.arg("--cores-root").arg(project().join(cores));
    }
    fusesoc.args(["run", "--target", "sim", "lrugen_example_cache"]).current_dir(&folder);
    fusesoc.env("PATH", path_with_lrugen()).env("MAKEFLAGS", "OPT_FAST=-O0 OPT_GLOBAL=-O0");
    let report = finish(fusesoc.env("XDG_CACHE_HOME", folder.path())).ok();
    assert!(report.contains("40000 requests") && report.contains("PASSED"), "{report}");
}

#[test]
fn a_fusesoc_parameter_that_does_not_exist_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let request = "vlnv: '::a-b:0'\nparameters: {scheme: fifo, ways: 4, setz: 2}\n";
    fs::write(folder.path().join("input.yml"), request).unwrap();
    run_in(folder.path(), "fusesoc input.yml").fails(2, "unknown key `setz`");
}
