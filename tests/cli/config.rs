//! `--config`, `--check` and `--manifest`.

use std::fs;

use serde_json::json;
use tempfile::TempDir;

use crate::support::{run, run_in};

const CHIP: &str = r#"directory = "rtl"

[[unit]]
name = "l1"
scheme = "triangular"
ways = 8
sets = 256
storage = "ram"
empty-first = true

[[unit]]
scheme = "counter"
ways = 5
output = "tlb/lru.v"
"#;

fn folder_with(config: impl AsRef<[u8]>) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("hw")).unwrap();
    fs::write(folder.path().join("hw/chip.toml"), config).unwrap();
    folder
}

#[test]
fn each_unit_is_what_its_flags_would_give() {
    let folder = folder_with(CHIP);
    let read = |file| fs::read_to_string(folder.path().join(file)).unwrap();
    assert_eq!(run_in(folder.path(), "--config hw/chip.toml").ok(), "");
    let flags = "--scheme triangular --ways 8 --sets 256 --storage ram --empty-first --name l1";
    assert_eq!(read("hw/rtl/l1.v"), run(flags).ok());
    assert_eq!(read("hw/rtl/tlb/lru.v"), run("--scheme counter --ways 5").ok());

    run_in(folder.path(), "--config hw/chip.toml -o build").ok();
    assert_eq!(read("build/l1.v"), read("hw/rtl/l1.v"));
}

#[test]
fn check_fails_on_a_missing_or_edited_file_and_writes_nothing() {
    let folder = folder_with(CHIP);
    let check = || run_in(folder.path(), "--config hw/chip.toml --check");
    check().fails(1, "hw/rtl/l1.v is missing");
    assert!(!folder.path().join("hw/rtl").exists());

    run_in(folder.path(), "--config hw/chip.toml").ok();
    let file = folder.path().join("hw/rtl/l1.v");
    let verilog = fs::read_to_string(&file).unwrap();
    fs::write(&file, verilog.replace('\n', "\r\n")).unwrap();
    check().ok();

    let edited = verilog.replace("posedge", "negedge");
    fs::write(&file, &edited).unwrap();
    check().fails(1, "hw/rtl/l1.v is out of date");
    assert_eq!(fs::read_to_string(&file).unwrap(), edited);
    run_in(folder.path(), "--config hw/chip.toml").ok();
    check().ok();
}

#[test]
fn check_works_on_a_single_unit() {
    let folder = tempfile::tempdir().unwrap();
    run_in(folder.path(), "--scheme fifo --ways 4 -o a.v").ok();
    run_in(folder.path(), "--scheme fifo --ways 4 -o a.v --check").ok();
    run_in(folder.path(), "--scheme fifo --ways 5 -o a.v --check").fails(1, "out of date");
    run("--scheme fifo --ways 4 --check").fails(2, "Add -o");
}

#[test]
fn the_manifest_gives_ports_state_bits_and_latency() {
    let folder = folder_with(CHIP);
    let rows = run_in(folder.path(), "--config hw/chip.toml --manifest").rows();
    let fields = ["name", "file", "state_bits", "total_state_bits", "latency"];
    let values = fields.map(|field| rows[0][field].clone());
    assert_eq!(json!(values), json!(["l1", "hw/rtl/l1.v", 28, 7168, 1]));
    let port = &rows[0]["ports"][2];
    assert_eq!(
        json!([port["name"], port["direction"], port["bits"]]),
        json!(["set_index", "input", 8])
    );

    run_in(folder.path(), "--config hw/chip.toml --manifest hw/units.json").ok();
    run_in(&folder.path().join("hw"), "--config chip.toml --manifest units.json --check").ok();
    run_in(folder.path(), "--config hw/chip.toml --manifest hw/chip.toml").fails(2, "overwrite");

    let single = run("--scheme counter --ways 5 --manifest").rows();
    assert_eq!(json!([single[0]["file"], single[0]["latency"]]), json!([null, 0]));
    assert_eq!(single[0]["ports"], rows[1]["ports"]);
}

#[test]
fn a_fault_gives_its_line_and_nothing_is_written() {
    for (right, wrong, message) in [
        ("ways = 5", "wayz = 5", "line 13: `wayz = 5`: unknown key `wayz`"),
        ("directory", "folder", "line 1: `folder = \"rtl\"`: unknown key"),
        ("ways = 5", "ways = \"5\"", "expected a whole number"),
        ("ways = 5", "ways = 0", "line 11: `[[unit]]`: --ways 0 is out of range"),
        ("ways = 5", "", "missing key `ways`"),
        ("\"counter\"", "\"countr\"", "Did you mean `counter`?"),
        ("ways = 5", "ways = 5\nname = \"l1\"", "also named `l1`"),
        ("tlb/lru.v", "./l1.v", "also goes to hw/rtl/l1.v"),
        ("tlb/lru.v", "../chip.toml", "would overwrite this file"),
    ] {
        let folder = folder_with(CHIP.replace(right, wrong));
        run_in(folder.path(), "--config hw/chip.toml").fails(2, message);
        assert!(!folder.path().join("hw/rtl").exists());
    }
    run("--config absent.toml").fails(2, "cannot read absent.toml");
    run("--config chip.toml --lock").fails(2, "cannot be used with");
}

#[test]
fn a_file_saved_on_windows_reads_the_same() {
    let manifest =
        |bytes: &[u8]| run_in(folder_with(bytes).path(), "--config hw/chip.toml --manifest").rows();
    let marked = format!("\u{feff}{}", CHIP.replace('\n', "\r\n"));
    let utf16: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(manifest(marked.as_bytes()), manifest(CHIP.as_bytes()));
    assert_eq!(manifest(&utf16), manifest(CHIP.as_bytes()));
}
