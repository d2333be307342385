//! Generating Verilog: golden text, the list of schemes, and bad input.

use std::fs;
use std::process::Stdio;

use lrugen::{Scheme, Unit};

use crate::support::{finish, lrugen, run, run_in};

#[test]
fn a_module_may_be_named_after_its_scheme() {
    let named = |scheme: Scheme| Unit::builder(scheme, 4).name(scheme.name()).build();
    let refused =
        Scheme::all().filter(|&scheme| !scheme.name().contains('-') && named(scheme).is_err());
    assert_eq!(refused.map(Scheme::name).collect::<Vec<_>>(), ["packed"], "which is a keyword");
}

#[test]
fn the_verilog_matches_the_golden_files() {
    let plain = Scheme::all().map(|scheme| format!("--scheme {scheme} --ways 12"));
    let with_options = [
        "--scheme triangular --ways 4 --sets 6 --lock --empty-first",
        "--scheme tree-plru --ways 8 --sets 256 --storage ram --one-hot",
        "--scheme stack --ways 6 --storage none --ports 2",
        "--scheme stack --ways 8 --sets 16 --parameters --reset async-low --timescale 1ns/1ps",
        "--scheme tree-plru --ways 8 --storage none --masked-write --parameters",
        "--scheme fifo --ways 4 --sets 4 --ports 3 --decoupled --lock --reset sync-low",
        "--scheme srrip --ways 4 --sets 48 --storage ram --ram-style distributed --lazy-reset --empty-first",
        "--scheme random --ways 6 --sets 64 --shared --lock",
        "--scheme merge-tree --ways 6 --sets 20 --lock",
        "--scheme stack --ways 16 --target xilinx",
        "--scheme stack --ways 4 --reset async-low --language systemverilog --port-style lowrisc",
        "--scheme tree-plru --ways 4 --sets 16 --storage ram --parameters --language vhdl",
        "--scheme merge-tree --ways 4 --sets 32 --clock-gates",
        "--scheme triangular --ways 4 --sets 64 --storage macro --read-enable --low-power",
        "--scheme ship --ways 4 --sets 64 --storage ram --empty-first --hints",
    ];
    insta::with_settings!({snapshot_path => "../golden", prepend_module_to_snapshot => false, omit_expression => true}, {
        for line in plain.chain(with_options.map(String::from)) {
            let verilog = run(&line).ok().replace(env!("CARGO_PKG_VERSION"), "VERSION");
            let manifest = run(&format!("{line} --manifest")).rows();
            insta::assert_snapshot!(manifest[0]["name"].as_str().unwrap(), &verilog);
        }
    });
}

#[test]
fn the_command_in_the_header_makes_the_same_file() {
    let first = run("--name l2 --one-hot --ways 9 --columns 3 --scheme phase --sets 4").ok();
    let (_, command) = first.lines().find_map(|line| line.split_once(": lrugen ")).unwrap();
    assert_eq!(run(command).ok(), first);
}

#[test]
fn the_text_does_not_grow_with_the_ways() {
    for scheme in Scheme::all() {
        let lines = |ways| Unit::builder(scheme, ways).build().unwrap().verilog().lines().count();
        assert_eq!(lines(1024), lines(64), "{scheme}");
    }
}

#[test]
fn list_says_which_schemes_are_exact() {
    let rows = run("list --json").rows();
    let exact: Vec<_> =
        rows.iter().filter(|row| row["exact"] == true).map(|row| &row["scheme"]).collect();
    assert_eq!(
        exact,
        [
            "square-matrix",
            "counter",
            "linked-list",
            "systolic",
            "triangular",
            "stack",
            "lookahead",
            "packed",
            "merge-tree"
        ]
    );
    assert_eq!(rows.len(), 20);
    assert!(run("list").ok().contains("[--lock]"));
}

#[test]
fn auto_says_which_scheme_it_chose_and_why() {
    for (line, scheme) in [
        ("--ways 4", "triangular"),
        ("--ways 32 --optimize area", "stack"),
        ("--ways 64 --optimize speed", "lookahead"),
        ("--ways 1024", "lookahead"),
        ("--ways 16 --sets 4096 --storage ram --optimize area", "merge-tree"),
        ("--ways 8 --sets 64", "merge-tree"),
        ("--ways 6 --sets 32", "merge-tree"),
        ("--ways 4 --sets 64 --optimize energy", "merge-tree"),
        ("--ways 16 --sets 64 --optimize energy", "stack"),
        ("--ways 8 --optimize energy", "triangular"),
        ("--ways 8 --target xilinx --optimize area", "stack"),
        ("--ways 16 --target ice40", "lookahead"),
        ("--ways 8 --storage none --target generic", "merge-tree"),
    ] {
        let outcome = run(&format!("--scheme auto {line}"));
        assert!(outcome.stderr.contains(&format!("chose {scheme}")), "{line}: {}", outcome.stderr);
        assert!(outcome.stderr.contains(" ns"));
        assert!(outcome.ok().contains(&format!("--scheme {scheme}")));
    }
    assert!(run("--scheme auto --ways 64 --lock").ok().contains("no_victim"));
}

#[test]
fn auto_keeps_the_width_of_a_state_that_is_a_port() {
    for (line, bits) in [
        ("--ways 4", 6),
        ("--ways 8", 28),
        ("--ways 16", 94),
        ("--ways 32", 220),
        ("--ways 8 --optimize area", 17),
        ("--ways 16 --optimize speed", 94),
        ("--ways 16 --lock", 120),
        ("--ways 12 --ports 4", 48),
    ] {
        let rows = run(&format!("--scheme auto --storage none {line} --manifest")).rows();
        assert_eq!(rows[0]["state_bits"], bits, "{line}");
    }
    let advice = |line: &str| run(&format!("--scheme auto --storage none {line}")).stderr;
    assert!(advice("--ways 8").contains("merge-tree would be smaller"));
    assert!(!advice("--ways 8 --optimize area").contains("smaller"));
}

#[test]
fn auto_has_an_answer_for_every_size_storage_and_target() {
    let storages = ["", "--sets 3", "--sets 100", "--sets 100 --storage ram", "--storage none"];
    let options = ["", "--lock --one-hot", "--empty-first --ports 3"];
    for target in ["generic", "ice40", "ecp5", "xilinx"] {
        for (index, storage) in storages.into_iter().enumerate() {
            for (turn, ways) in [1, 2, 3, 5, 1024].into_iter().enumerate() {
                let options = options[(index + turn) % options.len()];
                let line = format!("--ways {ways} --target {target} {storage} {options}");
                let outcome = run(&format!("--scheme auto {line} --manifest"));
                let is_sane =
                    !["NaN", "inf", "about -"].iter().any(|it| outcome.stderr.contains(it));
                assert!(outcome.status == 0 && is_sane, "{line}: {}", outcome.stderr);
            }
        }
    }
}

#[test]
fn bad_input_is_refused_and_leaves_the_output_alone() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("unit.v");
    fs::write(&file, "precious").unwrap();
    for (line, cause) in [
        ("--scheme sistolic --ways 4", "Did you mean `systolic`?"),
        ("--scheme stack --ways 0", "from 1 to 1024"),
        ("--scheme stack --ways 1025", "from 1 to 1024"),
        ("--scheme auto --ways 0", "from 1 to 1024"),
        ("--scheme stack", "--ways"),
        ("--scheme phase --ways 8 --columns 1", "from 2 to 8"),
        ("--scheme phase --ways 8 --columns 9", "from 2 to 8"),
        ("--scheme stack --ways 8 --columns 4", "skewed-matrix, phase"),
        ("--scheme tdif --ways 8 --pool 9", "from 1 to 8"),
        ("--scheme systolic --ways 8 --lock", "triangular"),
        ("--scheme stack --ways 8 --storage ram", "Add --sets"),
        ("--scheme stack --ways 8 --storage none --sets 2", "Leave out --sets"),
        ("--scheme stack --ways 8 --sets 0", "--sets 0"),
        ("--scheme stack --ways 8 --sets 99999", "--storage ram"),
        ("--scheme stack --ways 8 --ports 9", "from 1 to 8"),
        ("--scheme square-matrix --ways 1024 --sets 1024", "the limit is"),
        ("--scheme stack --ways 8 --optimize area", "--scheme auto"),
        ("--scheme stack --ways 8 --name 2nd", "not a Verilog identifier"),
        ("--scheme stack --ways 8 --name 'a; b'", "not a Verilog identifier"),
        ("--scheme stack --ways 8 --name wire", "keyword"),
        ("--scheme stack --ways 8 --name logic", "keyword"),
        ("--scheme stack --ways 8 --name victim", "inside the module"),
    ] {
        run_in(folder.path(), &format!("{line} -o unit.v")).fails(2, cause);
        assert_eq!(fs::read_to_string(&file).unwrap(), "precious");
    }
    run_in(folder.path(), "--scheme stack --ways 4 -o missing/unit.v")
        .fails(2, "no folder missing");
    run_in(folder.path(), "--scheme stack --ways 4 -o .").fails(2, "it is a folder");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn a_closed_pipe_is_no_error() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let outcome =
        finish(lrugen().args(["--scheme", "stack", "--ways", "4"]).stdout(Stdio::from(writer)));
    assert_eq!((outcome.status, outcome.stderr.as_str()), (0, ""));
}
