//! VHDL as Verilog, through GHDL's synthesis.
//!
//! GHDL 2.0 builds the right netlist but writes parts of it wrongly as Verilog, most of them
//! without a word. Each mend here leaves text that is already right as it is.

use std::collections::{HashMap, HashSet};
use std::io::read_to_string;

use super::catalogue::GHDL;
use super::run::Limits;
use super::work_folder::WorkFolder;
use crate::common::error::{Error, Result, refuse};

/// The entity `top` of the VHDL-2008 `files` in `folder`, as a Verilog module of that name.
/// A comment such as `/* unit.vhd:12:5 */` precedes what came from that place.
pub(crate) fn vhdl_to_verilog(
    folder: &WorkFolder,
    files: &[&str],
    top: &str,
    generics: &[(String, String)],
    limits: &Limits,
) -> Result<String> {
    let synthesise = |language: &str| -> Result<String> {
        let run = GHDL.run(folder)?.limits(limits);
        let run = run.args(["--synth", "--std=08", "-fsynopsys", "-frelaxed", "--no-formal"]);
        let run = run.arg(format!("--out={language}"));
        let run = run.args(generics.iter().map(|(name, value)| format!("-g{name}={value}")));
        let (text, finished) = run.args(files).args(["-e", top]).stream(read_to_string)?;
        if finished.log.contains("GHDL Bug occurred") {
            finished.require_success()?;
        } else if !finished.status.success() {
            refuse!("GHDL cannot synthesise `{top}`:\n{}", finished.complaint());
        }
        text.map_err(|cause| Error::Tool(format!("cannot read what ghdl wrote: {cause}")))
    };
    let verilog = synthesise("verilog")?;
    let vhdl = if verilog.contains("endcase") { synthesise("vhdl")? } else { String::new() };
    mend(&verilog, &vhdl, top)
}

fn mend(verilog: &str, vhdl: &str, top: &str) -> Result<String> {
    refuse_lost_registers(verilog)?;
    let defaults = case_defaults(vhdl, verilog);
    let mut text = String::new();
    for module in verilog.split_inclusive("endmodule\n") {
        for line in mend_module(module, &defaults) {
            match line.strip_prefix("module ") {
                Some(name) if name.eq_ignore_ascii_case(top) => text += &format!("module {top}"),
                _ => text += &respell(&line),
            }
            text.push('\n');
        }
    }
    Ok(text)
}

/// A clock edge that GHDL did not turn into a register is written as the constant 0.
fn refuse_lost_registers(verilog: &str) -> Result<()> {
    let mut place = "";
    for line in verilog.lines().map(str::trim) {
        if let Some(comment) = line.strip_prefix("/* ") {
            place = comment.trim_end_matches(['*', '/', ' ']);
        } else if (line.ends_with("// posedge") || line.ends_with("// negedge"))
            && let Some(edge) = line.split(' ').nth(1)
            // Its declaration and this line are two.
            && words(verilog).filter(|word| *word == edge).count() > 2
        {
            refuse!(
                "{place}: GHDL loses a register of this process, which writes one element of a \
                 vector. Give that vector a reset, or assign all of it at once"
            );
        }
    }
    Ok(())
}

fn is_word_part(c: char) -> bool {
    c.is_ascii_alphanumeric() || "_$'".contains(c)
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !is_word_part(c))
}

/// The `when others` of each selection, by its target. GHDL's Verilog drops it; its VHDL does not.
fn case_defaults<'a>(vhdl: &'a str, verilog: &str) -> HashMap<&'a str, String> {
    let names: HashSet<&str> = words(verilog).collect();
    let (mut defaults, mut target) = (HashMap::new(), "");
    for line in vhdl.lines().map(str::trim) {
        if let Some((_, rest)) = line.split_once(" select ") {
            target = rest.trim_end_matches(" <=");
        } else if let Some(value) = line.strip_suffix(" when others;") {
            let parts: Vec<&str> = value.split([' ', '(', '\'']).collect();
            let value = match parts[..] {
                ["", bit, ""] => format!("1'b{bit}"),
                ["", high, "downto", "0", "=>", "", bit, ")"] => {
                    format!("{{{high} + 1{{1'b{bit}}}}}")
                }
                _ if names.contains(value) => value.to_owned(),
                _ => value.strip_prefix("wrap_").unwrap_or(value).to_owned(),
            };
            defaults.insert(target, value);
        }
    }
    defaults
}

fn mend_module(module: &str, defaults: &HashMap<&str, String>) -> Vec<String> {
    // A signal with an initial value gets two drivers, and its register has that value too.
    let aliases: HashSet<&str> = (module.lines())
        .filter_map(|line| line.trim().strip_suffix("// (isignal)")?.split(' ').next())
        .collect();
    let (mut mended, mut lines) = (Vec::<String>::new(), module.lines().peekable());
    let (mut in_case, mut lacks_default) = (false, None);
    while let Some(line) = lines.next() {
        let code = line.trim();
        if code.ends_with("// (isignal)") && !code.starts_with("assign ") {
            mended.pop();
            mended.push(format!("  assign {code}"));
            if lines.next_if(|next| next.trim() == "initial").is_some() {
                lines.next();
            }
        } else if let Some(declared) = code.strip_prefix("reg ")
            && words(declared).any(|word| aliases.contains(word))
        {
            mended.push(format!("  wire {declared}"));
        } else if code == "endcase" {
            if let Some((target, value)) = lacks_default.take() {
                mended.push(format!("      default: {target} = {value};"));
            }
            in_case = false;
            mended.push(line.to_owned());
        } else if in_case {
            let target = code.split(' ').nth(1).filter(|_| !code.starts_with("default"));
            lacks_default = target.and_then(|target| defaults.get_key_value(target));
            mended.push(line.replacen(" <= ", " = ", 1));
        } else if let Some(stored) = code.split_once(" <= ")
            && mended.last().is_some_and(|last| last.trim() == "initial")
        {
            mended.push(format!("    {} = {}", stored.0, stored.1));
        } else {
            in_case = code.starts_with("case (");
            mended.push(signed_operation(code).unwrap_or_else(|| line.to_owned()));
        }
    }
    mended
}

/// Signed operations, which GHDL writes as unsigned ones or leaves in VHDL.
fn signed_operation(code: &str) -> Option<String> {
    let parts: Vec<&str> = code.split([' ', ';']).filter(|part| !part.is_empty()).collect();
    let (target, value) = match parts[..] {
        ["assign", target, "=", a, ">>", b] if a.starts_with("$signed(") => {
            (target, format!("{a} >>> {b}"))
        }
        ["assign", target, "=", a, operator, b, "//", "sdiv" | "srem"] => {
            (target, format!("$signed({a}) {operator} $signed({b})"))
        }
        ["assign", target, "=", a, "%", b, "//", "smod"] => {
            // VHDL's `mod` has the sign of the divisor.
            let (a, b) = (format!("$signed({a})"), format!("$signed({b})"));
            let adjust = format!("{a} % {b} != 0 && ({a} < 0) != ({b} < 0)");
            (target, format!("{adjust} ? {a} % {b} + {b} : {a} % {b}"))
        }
        [target, "<=", "std_logic_vector(abs", a] => {
            let a = a.strip_suffix(')')?;
            (target, format!("{a} < 0 ? -{a} : {a}"))
        }
        [target, "<=", a, "when", left, operator, right, "else", b] => {
            (target, format!("{left} {operator} {right} ? {a} : {b}"))
        }
        _ => return None,
    };
    Some(format!("  assign {target} = {value};"))
}

/// Writes a wide constant as a number, where GHDL has a string that Verilog reads as ASCII, and
/// escapes each name that could be a keyword of Verilog.
fn respell(line: &str) -> String {
    const OPENERS: [&str; 9] =
        ["module", "endmodule", "input", "output", "wire", "reg", "localparam", "assign", "always"];
    const NEVER_NAMES: [&str; 12] = [
        "if", "else", "case", "endcase", "default", "begin", "end", "or", "inout", "posedge",
        "negedge", "initial",
    ];
    let (mut rest, comment) =
        line.split_at(line.find("//").or(line.find("/*")).unwrap_or(line.len()));
    let mut text = String::new();
    while let Some(first) = rest.chars().next() {
        if first == '"'
            && let Some((bits, after)) = rest[1..].split_once('"')
        {
            // An index into an array of one word has no bits.
            text += &format!("{}'b{bits:0>1}", bits.len().max(1));
            rest = after;
            continue;
        }
        let length = rest.find(|c| !is_word_part(c)).unwrap_or(rest.len()).max(first.len_utf8());
        let (word, after) = rest.split_at(length);
        let opens = OPENERS.contains(&word) && !text.contains(is_word_part);
        let is_keyword = NEVER_NAMES.contains(&word) || (opens && !after.starts_with('['));
        let could_be_one =
            word.trim_end_matches(['0', '1']).chars().all(|c| c.is_ascii_lowercase() || c == '_')
                && first.is_ascii_lowercase();
        text += &if could_be_one && !is_keyword { format!("\\{word} ") } else { word.to_owned() };
        rest = after;
    }
    text + comment
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::common::tool::{IVERILOG, VVP};

    const HEAD: &str = "library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;
        entity Traps is generic (N: natural := 0); port (clk: in std_logic;
        a, b: in signed(7 downto 0); wire: out signed(119 downto 0)); end;
        architecture rtl of Traps is signal reg: signed(7 downto 0) := x\"05\";
        signal bit, logic: signed(7 downto 0); begin\n";

    fn translate(folder: &WorkFolder, body: &str) -> Result<String> {
        folder.write("traps.vhd", format!("{HEAD}{body} end;")).unwrap();
        let generics = [("N".to_owned(), "2".to_owned())];
        vhdl_to_verilog(folder, &["traps.vhd"], "traps", &generics, &Limits::default())
    }

    #[test]
    fn what_ghdl_writes_wrongly_is_mended() {
        let folder = WorkFolder::temporary().unwrap();
        let body = "reg <= a when rising_edge(clk);
            with a select bit <= a when x\"00\", b when others;
            with a select logic <= a when x\"00\", x\"77\" when others;
            wire(119 downto 80) <= x\"8000000001\";
            wire(79 downto 0) <= shift_right(a, N) & (a / b) & (a mod b) & (a rem b) & (abs a)
                & maximum(a, b) & minimum(a, b) & reg & bit & logic;";
        let bench = "module bench; wire [119:0] w; traps unit(1'b0, -8'd7, 8'd3, w);
            initial #1 $display(\"%h\", w); endmodule";
        folder.write("all.v", translate(&folder, body).unwrap() + bench).unwrap();
        IVERILOG.run(&folder).unwrap().args(["-g2012", "all.v"]).succeed().unwrap();
        let log = VVP.run(&folder).unwrap().arg("a.out").succeed().unwrap().log;
        assert_eq!(log.trim(), "8000000001fefe02ff0703f9050377");
    }

    #[test]
    fn a_lost_register_is_refused() {
        let body = "process (clk) begin if rising_edge(clk) then
            bit(to_integer(unsigned(a(2 downto 0)))) <= b(0); end if; end process;
            wire <= resize(bit, 120);";
        match translate(&WorkFolder::temporary().unwrap(), body) {
            Ok(verilog) => assert!(verilog.contains("always @(posedge"), "{verilog}"),
            Err(error) => assert!(error.to_string().contains("traps.vhd:6"), "{error}"),
        }
    }
}
