use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process, test_kill_process};
use serde_json::Value;
use tempfile::TempDir;

use super::OSU_018;
use crate::support::{Outcome, finish, lrugen, run, run_in};

/// A folder with a cache of its own, and a launcher that logs each start before `script`.
struct Farm(TempDir);

impl Farm {
    fn new(script: &str) -> Self {
        let farm = Self(tempfile::tempdir().unwrap());
        let text = format!("echo $$ >> ../starts\n{script}\nexec \"$@\"\n");
        fs::write(farm.path("launch.sh"), text).unwrap();
        farm
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn command(&self, flags: &str) -> Command {
        let mut command = lrugen();
        command.current_dir(&self.0).env("XDG_CACHE_HOME", self.path("cache"));
        command.args(["synth", "--scheme", "tree-plru", "--json", "--launcher", "sh ../launch.sh"]);
        command.args(flags.split(' '));
        command
    }

    fn run(&self, flags: &str) -> Outcome {
        finish(&mut self.command(flags))
    }

    fn starts(&self) -> Vec<Pid> {
        let log = fs::read_to_string(self.path("starts")).unwrap_or_default();
        log.lines().filter_map(|line| Pid::from_raw(line.parse().ok()?)).collect()
    }
}

fn statuses(outcome: &Outcome) -> Vec<Value> {
    let rows: Vec<Value> = serde_json::from_str(&outcome.stdout).unwrap();
    rows.iter().map(|row| row["status"].clone()).collect()
}

#[test]
fn a_sweep_does_only_what_the_cache_lacks() {
    let farm = Farm::new("");
    farm.run("--ways 2").ok();
    let rows = farm.run("--ways 2,4").rows();
    assert_eq!(farm.starts().len(), 2);

    for entry in fs::read_dir(farm.path("cache/lrugen/synth")).unwrap() {
        let path = entry.unwrap().path();
        let damaged = fs::read_to_string(&path).unwrap().replace("\"flops\":3", "\"flops\":9");
        fs::write(path, damaged).unwrap();
    }
    assert_eq!(farm.run("--ways 2,4").rows(), rows);
    assert_eq!(farm.starts().len(), 3);

    let newer = farm.path("newer-yosys");
    fs::write(&newer, "#!/bin/sh\n[ \"$1\" = -V ] && echo Yosys 99 || exec yosys \"$@\"\n")
        .unwrap();
    fs::set_permissions(&newer, fs::Permissions::from_mode(0o755)).unwrap();
    finish(farm.command("--ways 2").env("LRUGEN_YOSYS", newer)).ok();
    assert_eq!(farm.starts().len(), 4);
}

#[test]
fn a_failed_job_loses_no_other() {
    let farm = Farm::new("grep -q -e '--ways 2' unit.v && echo 'ERROR: out of licences' && exit 1");
    let outcome = farm.run("--ways 2,4");
    assert_eq!(statuses(&outcome), ["failed", "ok"]);
    outcome.fails(3, "out of licences");
}

#[test]
fn a_job_is_stopped_at_its_time_limit() {
    let farm = Farm::new("exec sleep 600");
    let outcome = farm.run("--ways 2 --timeout 0.5");
    assert_eq!(statuses(&outcome), ["timeout"]);
    outcome.fails(1, "Raise --timeout");
    assert!(farm.starts().into_iter().all(|tool| test_kill_process(tool).is_err()));
}

#[test]
fn an_unreadable_figure_is_an_error() {
    for (script, cause) in [
        ("\"$@\"; echo {} > cells.json; exit", "cannot read the cell counts"),
        ("\"$@\"; : > border.txt; exit", "cannot read the number of harness registers"),
        ("case $1 in */sta) echo No paths found.; exit;; esac", "cannot read a clock period"),
    ] {
        let outcome = Farm::new(script).run(&format!("--ways 2 --liberty {OSU_018}"));
        assert!(!outcome.stdout.contains("gates"), "{}", outcome.stdout);
        outcome.fails(3, cause);
    }
}

#[test]
fn an_interrupt_leaves_no_tool_and_no_folder() {
    [Signal::INT, Signal::QUIT].into_iter().for_each(interrupt_with);
}

fn interrupt_with(signal: Signal) {
    let farm = Farm::new("exec sleep 600");
    let mut child = farm.command("--ways 2,4 --jobs 2").stdout(Stdio::null()).spawn().unwrap();
    while farm.starts().len() < 2 {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(Duration::from_millis(20));
    }
    kill_process(Pid::from_child(&child), signal).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert!(farm.starts().into_iter().all(|tool| test_kill_process(tool).is_err()));
    let mut left = fs::read_dir(&farm.0).unwrap().map(|entry| entry.unwrap().path());
    assert!(!left.any(|path| path.is_dir()));
}

#[test]
fn a_kept_folder_reruns_by_hand() {
    let folder = tempfile::tempdir().unwrap();
    let line = format!("synth --scheme tree-plru --ways 4 --liberty {OSU_018} --keep 'a [b] c'");
    run_in(folder.path(), &line).ok();
    let kept = folder.path().join("a [b] c/tree-plru-4");
    let netlist = fs::read_to_string(kept.join("netlist.v")).unwrap();
    fs::remove_file(kept.join("netlist.v")).unwrap();
    let printed = finish(Command::new("sh").arg(kept.join("run.sh"))).ok();
    assert!(printed.contains(&fs::read_to_string(kept.join("sta.log")).unwrap()));
    assert_eq!(fs::read_to_string(kept.join("netlist.v")).unwrap(), netlist);
}

#[test]
fn the_tools_work_from_a_folder_with_an_awkward_name() {
    let folder = tempfile::Builder::new().prefix("it's [a] \"b\"; $c").tempdir().unwrap();
    for launcher in ["", "env"] {
        let mut command = lrugen();
        command.current_dir(&folder).env("TMPDIR", folder.path());
        command.args(["synth", "--scheme", "fifo", "--ways", "2", "--no-cache"]);
        finish(command.args(["--liberty", OSU_018, "--launcher", launcher])).ok();
    }
}

#[test]
fn bad_flags_are_refused_before_any_work() {
    run("synth --timeout 0").fails(2, "--timeout");
    run("synth --launcher \"srun '\"").fails(2, "quote");
    run("synth --launcher no-such-scheduler").fails(3, "no-such-scheduler");
    run("synth --html no/such/folder/page.html").fails(2, "cannot write");
    run("synth --json --csv").fails(2, "--csv FILE");
    run("synth --target ice40 --liberty cells.lib").fails(2, "cannot be used with");
    run("study --ways 6").fails(2, "powers of two");
}
