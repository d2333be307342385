//! Help, completions, man pages, colour, and the choice of outside tools.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use crate::environment::path_with_lrugen;
use crate::support::{finish, lrugen, run, run_in};

fn commands_under(parent: &str) -> Vec<String> {
    let help = run(&format!("{parent} --help")).ok();
    let listed =
        help.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.is_empty());
    let entries = listed.filter(|line| !line.starts_with("   "));
    let names = entries.filter_map(|line| line.split_whitespace().next());
    names.filter(|&name| name != "help").map(|name| format!("{parent}{name}")).collect()
}

fn subcommands() -> Vec<String> {
    let names = [commands_under(""), commands_under("web ")].concat();
    assert!(names.contains(&"verify".into()) && names.contains(&"web mesh".into()), "{names:?}");
    names
}

#[test]
fn every_help_has_examples() {
    for name in subcommands().into_iter().chain([String::new()]) {
        let help = run(&format!("{name} --help")).ok();
        let examples = help.split("Examples:").nth(1).unwrap_or("");
        assert!(examples.contains(&format!("lrugen {name}")), "`{name}` has no example");
    }
}

#[test]
fn every_subcommand_with_rows_takes_json() {
    let prints_text = ["completions", "man", "testbench", "web"];
    for name in subcommands().iter().filter(|name| !prints_text.contains(&name.as_str())) {
        assert!(run(&format!("{name} --help")).ok().contains("--json"), "`{name}` lacks --json");
    }
}

#[test]
fn bash_completes_subcommands_and_schemes() {
    let complete = |words: &str| {
        let script = format!(
            "source <(lrugen completions bash); COMP_WORDS=({words}); \
             COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1)); \
             _lrugen lrugen ${{COMP_WORDS[-1]}} ${{COMP_WORDS[-2]}}; echo ${{COMPREPLY[@]}}"
        );
        finish(Command::new("bash").args(["-c", &script]).env("PATH", path_with_lrugen())).ok()
    };
    assert_eq!(complete("lrugen doc"), "doctor\n");
    assert_eq!(complete("lrugen --scheme sys"), "systolic\n");
    for shell in ["zsh", "fish"] {
        assert!(run(&format!("completions {shell}")).ok().contains("systolic"));
    }
}

#[test]
fn every_subcommand_has_a_man_page() {
    let folder = tempfile::tempdir().unwrap();
    run_in(folder.path(), "man -o man1").ok();
    let page = |name: &str| fs::read_to_string(folder.path().join("man1").join(name)).unwrap();
    assert_eq!(page("lrugen.1"), run("man").ok());
    assert_eq!(page("lrugen-list.1"), run("man list").ok());
    for name in subcommands() {
        assert!(page(&format!("lrugen-{}.1", name.replace(' ', "-"))).contains(".SH EXAMPLES"));
    }
    run("man verfy").fails(2, "Did you mean `verify`?");
}

#[test]
fn colour_shows_only_on_a_terminal() {
    for line in ["--help", "--scheme fifo --ways 0"] {
        let piped = run(line);
        assert!(!(piped.stdout + &piped.stderr).contains('\x1b'), "{line}");
        let on_terminal = |no_color: &str| {
            let mut script = Command::new("script");
            script.args(["-qc", &format!("lrugen {line}"), "/dev/null"]).env_clear();
            script.env("PATH", path_with_lrugen()).env("TERM", "xterm").env("NO_COLOR", no_color);
            finish(&mut script).stdout.contains('\x1b')
        };
        assert_eq!((on_terminal(""), on_terminal("1")), (true, false), "{line}");
    }
}

#[test]
fn a_unit_flag_before_a_subcommand_is_refused() {
    run("--ways 4 list").fails(2, "Start with `lrugen list`");
}

#[test]
fn doctor_finds_the_installed_tools() {
    for row in run("doctor --json").rows() {
        assert_eq!(row["found"], true, "{row}");
    }
}

#[test]
fn doctor_says_how_to_get_what_is_missing() {
    let report = finish(lrugen().arg("doctor").env("PATH", "")).ok();
    assert!(report.contains("MISSING"), "{report}");
    assert!(report.contains("sudo apt-get install verilator g++"), "{report}");
}

#[test]
fn a_flag_chooses_a_tool_over_the_environment() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["flag", "variable"] {
        let file = folder.path().join(name);
        fs::write(&file, format!("#!/bin/sh\necho {name}\n")).unwrap();
        fs::set_permissions(file, fs::Permissions::from_mode(0o755)).unwrap();
    }
    let yosys = |line: &str| {
        let mut doctor = lrugen();
        doctor.args(line.split(' ')).current_dir(&folder).env("LRUGEN_YOSYS", "./variable");
        let rows = finish(&mut doctor).rows();
        rows.into_iter().find(|row| row["tool"] == "yosys").unwrap()["version"].clone()
    };
    assert_eq!(yosys("doctor --json"), "variable");
    assert_eq!(yosys("doctor --json --yosys ./flag"), "flag");
    assert_eq!(yosys("--yosys ./flag doctor --json"), "flag");
}
