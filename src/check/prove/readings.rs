//! The text that a simulator sees in a user's file, put so that Yosys sees it too.

/// The macros that Yosys defines, and no simulator does.
const OF_SYNTHESIS: [&str; 2] = ["SYNTHESIS", "YOSYS"];
/// The comments that hide text from Yosys, and from no simulator.
const HIDING: &str = "translate_o";
/// Each simulator, and the macros that only it defines.
const SIMULATORS: [(&str, &[&str]); 6] = [
    ("Verilator", &["VERILATOR", "verilator", "verilator3"]),
    ("Icarus", &["__ICARUS__"]),
    ("VCS", &["VCS"]),
    ("Questa", &["MODEL_TECH", "QUESTA"]),
    ("Xcelium", &["XCELIUM", "INCA"]),
    ("Vivado's simulator", &["XILINX_SIMULATOR"]),
];

const TESTS: [&str; 3] = ["`ifdef", "`ifndef", "`elsif"];

/// Each simulator's name and reading, where that differs from the reading for synthesis.
pub(super) fn of_simulators(verilog: &str) -> Vec<(&'static str, String)> {
    let common = read_with(verilog, &[]);
    let named = SIMULATORS.map(|(simulator, macros)| (simulator, read_with(verilog, macros)));
    let named: Vec<_> = named.into_iter().filter(|(_, text)| *text != common).collect();
    (common != verilog).then_some(("a simulator", common)).into_iter().chain(named).collect()
}

/// Renames the macros in tests, which keeps each line's number: those of synthesis to one that
/// nobody defines, and those in `defined` to one that Yosys does.
fn read_with(verilog: &str, defined: &[&str]) -> String {
    let is_gap = |c: char| !(c.is_alphanumeric() || "_`$".contains(c));
    let (mut text, mut previous) = (String::new(), "");
    for piece in verilog.split_inclusive(is_gap) {
        let word = piece.trim_end_matches(is_gap);
        let is_macro = TESTS.contains(&previous) || ["`define", "`undef"].contains(&previous);
        if is_macro && OF_SYNTHESIS.contains(&word) {
            text += "LRUGEN_NO_";
        }
        text +=
            if TESTS.contains(&previous) && defined.contains(&word) { "SYNTHESIS" } else { word };
        text += &piece[word.len()..];
        if !word.is_empty() {
            previous = word;
        }
    }
    text.replace(HIDING, "translated_o")
}
