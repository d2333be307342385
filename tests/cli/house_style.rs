//! `--language`, `--port`, `--port-style` and `--header`.

use std::collections::BTreeSet;
use std::fs;

use lrugen::{Language, PortStyle, Reset, Scheme, Storage, Unit, UnitBuilder};
use tempfile::tempdir;

use crate::lint::assert_clean;
use crate::support::{run, run_in};
use crate::units::Sources;

const LANGUAGES: [Language; 3] = [Language::Verilog, Language::SystemVerilog, Language::Vhdl];
const STACK: &str = "--scheme stack --ways 4";

fn unit(scheme: &str, language: Language) -> UnitBuilder {
    Unit::builder(scheme.parse::<Scheme>().unwrap(), 3).language(language)
}

#[test]
fn the_files_ending_chooses_vhdl_but_not_systemverilog() {
    let folder = tempdir().unwrap();
    for (flags, file, mark, is_noted) in [
        ("", "a.vhd", "\nentity ", false),
        ("", "a.vhdl", "\nentity ", false),
        ("", "a.sv", "always @", true),
        ("--language systemverilog", "a.sv", "always_ff @", false),
    ] {
        let outcome = run_in(folder.path(), &format!("{STACK} {flags} -o {file}"));
        assert_eq!(outcome.stderr.contains("--language systemverilog"), is_noted, "{file}");
        outcome.ok();
        assert!(fs::read_to_string(folder.path().join(file)).unwrap().contains(mark), "{file}");
    }
}

#[test]
fn a_port_has_its_given_name_or_else_its_styles() {
    let unit = unit("stack", Language::Verilog).reset(Reset::AsyncLow).lock(true);
    let unit = unit.port_style(PortStyle::Lowrisc).port("way=hit_way").build().unwrap();
    let names: Vec<&str> = unit.ports().iter().map(|port| port.name).collect();
    assert_eq!(names.join(" "), "clk_i rst_ni touch_i hit_i hit_way locked_i victim_o no_victim_o");
}

#[test]
fn a_name_is_checked_against_its_own_language() {
    for (flags, in_verilog, in_vhdl) in [
        ("--name Entity", None, Some("reserved in VHDL")),
        ("--port touch=access", None, Some("reserved in VHDL")),
        ("--port touch=Std_Logic", None, Some("reserved in VHDL")),
        ("--port touch=logic", Some("keyword"), None),
        ("--name a__b", None, Some("each `_`")),
        ("--port way=way_", None, Some("each `_`")),
        ("--port way=HIT", None, Some("VHDL ignores case")),
        ("--name Victim", None, Some("VHDL ignores case")),
        ("--port way=ways --parameters", None, Some("two ports or parameters")),
        ("--timescale 1ns/1ps", None, Some("Leave it out")),
    ] {
        for (language, cause) in [("systemverilog", in_verilog), ("vhdl", in_vhdl)] {
            let outcome = run(&format!("{STACK} --language {language} {flags}"));
            outcome.fails(if cause.is_some() { 2 } else { 0 }, cause.unwrap_or(""));
        }
    }
    for (flags, cause) in [
        ("--language chisel", "systemverilog"),
        ("--port way", "has no `=`"),
        ("--port wey=w", "`way`"),
        ("--port way=hit", "two ports"),
        ("--port way=a --port way=b", "twice"),
        ("--port 'rst=!rst_ni'", "--reset sync-low"),
        ("--port 'way=a); // b'", "not a Verilog identifier"),
        ("--clock-gate-cell 'a b'", "not a Verilog identifier"),
        ("--clock-gate-cell lru --name lru", "names the clock gate"),
        ("--header absent.txt", "absent.txt"),
        ("--header /dev/zero", "over 1 MiB"),
    ] {
        run(&format!("{STACK} {flags}")).fails(2, cause);
    }
}

/// Copies of `unit` in which the ports and the module take, in turn, each word of its own code.
fn named_after_its_words(unit: &UnitBuilder, mark: &str) -> Vec<Unit> {
    let plain = unit.clone().name("lru").build().unwrap();
    let (source, ports) = (plain.source(), plain.ports());
    let code = source.lines().map(|line| line.split(mark).next().unwrap());
    let words = code.flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && c != '_'));
    let mut words: Vec<&str> = words.collect::<BTreeSet<_>>().into_iter().collect();
    let mut units = Vec::new();
    while !words.is_empty() {
        let mut renamed = unit.clone().name(format!("lru{}", units.len()));
        for port in &ports {
            let mut tries = std::iter::from_fn(|| words.pop())
                .map(|word| renamed.clone().port(format!("{}={word}", port.name)));
            renamed = tries.find(|it| it.clone().build().is_ok()).unwrap_or(renamed.clone());
        }
        units.push(renamed.build().unwrap());
    }
    units
}

#[test]
fn a_port_may_take_any_inner_name() {
    for language in LANGUAGES {
        let unit = unit("stack", language).sets(5).storage(Storage::Ram).parameters(true);
        let unit = unit.lock(true).empty_first(true).read_enable(true).clock_gates(true);
        let said: String = match language {
            Language::Vhdl => Sources::of(&named_after_its_words(&unit, "--")).ghdl(),
            // One at a time, as Verilator compares a top's ports with the functions of other tops.
            _ => {
                let units = named_after_its_words(&unit, "//");
                units.iter().map(|unit| Sources::of([unit]).verilator()).collect()
            }
        };
        assert_eq!(said, "", "{language}");
    }
}

#[test]
fn a_unit_whose_ports_have_inner_names_is_still_right() {
    let ports = "--port way=state_d --port touch=to_index --port hit=way --port victim=i \
                 --port set_index=RAM --port ready=hit --name set_state";
    let unit = format!("--scheme counter --ways 3 --sets 2 --storage ram {ports}");
    for tool in ["verilog --simulator icarus", "systemverilog --simulator icarus", "vhdl"] {
        run(&format!("verify {unit} --cycles 300 --language {tool}")).ok();
    }
    run(&format!("prove {unit}")).ok();
}

const HOSTILE: &str = "Copyright © Ærø\n\nverilator lint_off UNUSED\n// verilator nonsense\n\
    synopsys translate_off\n  pragma translate_off\n/* synthesis translate_off */\n-- psl nonsense\n\
    */ module\rentity x\x0cis\r\n`include \"absent.v\"\n/* never closed\n\tends in \\\nlast \\";

#[test]
fn a_header_is_only_comment_in_every_tool() {
    let folder = tempdir().unwrap();
    let file = folder.path().join("notice");
    fs::write(&file, format!("— 著作権 €\n{HOSTILE}")).unwrap();
    for language in LANGUAGES {
        let plain = unit("fifo", language).port_style(PortStyle::Lowrisc);
        let unit = [plain.header(&file).build().unwrap()];
        assert!(unit[0].source().lines().nth(1).unwrap().ends_with(" Copyright © Ærø"));
        let sources = assert_clean(&unit);
        let said = match language {
            Language::Vhdl => sources.ghdl_synth(&unit[0]),
            _ => sources.yosys("select -assert-count 1 o:victim_o"),
        };
        assert_eq!(said, "", "{language}");
    }

    // Tools do obey such comments, unless they are quoted.
    let unit = unit("fifo", Language::Verilog).header(&file).build().unwrap();
    let obeyed = Sources::of([]).and(unit.name(), &unit.source().replace("// > ", "// "));
    assert!(obeyed.verilator().contains("the tool failed"));
    assert!(obeyed.yosys("select -assert-count 1 o:victim").contains("the tool failed"));
}

#[test]
fn a_header_reads_the_same_however_it_was_saved() {
    let folder = tempdir().unwrap();
    let source = |bytes: Vec<u8>| {
        fs::write(folder.path().join("notice"), bytes).unwrap();
        run_in(folder.path(), &format!("{STACK} --header notice")).ok()
    };
    let (text, expected) = ("© Ærø\n\nTwo", source("© Ærø\n\nTwo\n".into()));
    assert!(expected.starts_with("// © Ærø\n//\n// Two\n"), "{expected}");
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    for saved in [
        text.replace('\n', "\r").into(),
        text.chars().map(|latin1| latin1 as u8).collect(),
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        windows.into(),
    ] {
        assert_eq!(source(saved), expected);
    }
}

#[test]
fn a_description_fusesoc_and_the_library_give_what_the_flags_do() {
    let folder = tempdir().unwrap();
    let path = |file: &str| folder.path().join(file);
    fs::write(path("notice"), "Ours.").unwrap();
    let flags = "--scheme fifo --ways 3 --name lru --language vhdl --port way=hit_way \
                 --port-style lowrisc --low-power";
    let unit = unit("fifo", Language::Vhdl).name("lru").port("way=hit_way").low_power(true);
    assert_eq!(unit.port_style(PortStyle::Lowrisc).build().unwrap().source(), run(flags).ok());

    let expected = run_in(folder.path(), &format!("{flags} --header notice")).ok();
    let toml = "[[unit]]\nscheme = 'fifo'\nways = 3\nname = 'lru'\nlanguage = 'vhdl'\nlow-power = true\n\
                port = { way = 'hit_way' }\nport-style = 'lowrisc'\nheader = 'notice'\n";
    let yaml = "vlnv: ::lru:0\nfiles_root: .\nparameters: {scheme: fifo, ways: 3, name: lru, \
                language: vhdl, low-power: true, port: [way=hit_way], port-style: lowrisc, header: notice}\n";
    for (command, text) in [("--config", toml), ("fusesoc", yaml)] {
        fs::write(path("request"), text).unwrap();
        run_in(folder.path(), &format!("{command} request")).ok();
        assert_eq!(fs::read_to_string(path("lru.vhd")).unwrap(), expected);
        fs::remove_file(path("lru.vhd")).unwrap();
    }
    assert!(fs::read_to_string(path("lru.core")).unwrap().contains("vhdlSource-2008"));
}

#[test]
fn the_vhdl_testbench_passes_a_sound_unit_and_fails_a_faulty_one() {
    let simulate = |flags: &str, edit: fn(String) -> String| {
        let flags = format!("{flags} --language vhdl --name lru");
        let bench = run(&format!("testbench {flags} --cycles 300")).ok();
        let sources = Sources::of([]).and_file("lru.vhd", &edit(run(&flags).ok()));
        let sources = sources.and_file("lru_tb.vhd", &bench);
        assert!(!sources.ghdl().contains("the tool failed"), "{flags}: {}", sources.ghdl());
        sources.ghdl_run("lru_tb")
    };
    for flags in [
        "--scheme linked-list --ways 5 --port-style lowrisc --reset async-low",
        "--scheme drrip --ways 3 --sets 5 --storage macro --read-enable --hints --parameters",
        "--scheme merge-tree --ways 4 --sets 9 --clock-gates",
        "--scheme tree-plru --ways 4 --storage none --masked-write",
    ] {
        let said = simulate(flags, |sound| sound);
        let is_clean = !said.contains("the tool failed") && !said.contains("metavalue");
        assert!(said.contains("PASS") && is_clean, "{flags}: {said}");
    }
    let said = simulate("--scheme fifo --ways 3", |sound| sound.replace("not hit", "hit"));
    assert!(
        said.contains("FAIL") && said.contains("the tool failed") && !said.contains("PASS"),
        "{said}"
    );
}

#[test]
fn verify_claims_only_the_ports_in_ghdl() {
    let compared = |language| {
        let line = format!("verify --scheme fifo --ways 3 --cycles 100 --json {language}");
        run(&line).rows()[0]["compared"].clone()
    };
    assert_eq!([compared("--language vhdl"), compared("--simulator icarus")], ["ports", "state"]);
}

#[test]
fn each_language_is_proved_and_costs_the_same() {
    let unit = "--scheme triangular --ways 4 --sets 3 --lock --json";
    let rows = LANGUAGES.map(|it| run(&format!("synth {unit} --language {it}")).rows().remove(0));
    for (language, row) in LANGUAGES.iter().zip(&rows).skip(1) {
        let ratio = row["gates"].as_f64().unwrap() / rows[0]["gates"].as_f64().unwrap();
        assert!(row["flops"] == rows[0]["flops"] && (0.95..1.05).contains(&ratio), "{rows:#?}");
        let proofs = run(&format!("prove {unit} --language {language}")).rows();
        assert_eq!(proofs[0]["result"], "proved");
    }
}
