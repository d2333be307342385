//! Has Verilator preprocess a text, and then give its typed tree.

use super::tree::{COLUMNS, Item};
use crate::check::rtl::dialect::{Dialect, STAGED, verdict_of};
use crate::check::rtl::scan::{Scanner, Token};
use crate::check::rtl::values::Parameter;
use crate::common::error::{Error, Result};
use crate::common::tool::{Limits, VERILATOR, WorkFolder, is_older, version_number};

/// The first release with `--json-only`. Later ones have lost `--xml-only`.
const HAS_JSON: &str = "5.022";

/// A text without macros or comments.
#[derive(Debug, Clone, Default)]
pub(crate) struct Expanded {
    text: String,
    /// For each of its lines, the one that it came from.
    origins: Vec<usize>,
}

/// A text and its tree.
pub(crate) struct Parsed {
    pub(super) root: Item,
    pub(super) top: String,
    source: Expanded,
    line_starts: Vec<usize>,
    /// The line, column and index of each constant select that is out of range.
    overruns: Vec<(usize, usize, i64)>,
}

impl Expanded {
    /// The inner error is Verilator's complaint.
    pub fn of(text: &str, macros: &[&str], limits: &Limits) -> Result<Result<Self, String>> {
        let folder = WorkFolder::temporary()?;
        let own = ["VERILATOR", "verilator", "verilator3", "SYSTEMVERILOG"];
        let unwanted = own.iter().filter(|name| !macros.contains(name));
        let prelude: String = unwanted.map(|name| format!("`undef {name}\n")).collect();
        folder.write("prelude.v", prelude)?;
        folder.write(STAGED, text)?;
        let defines = macros.iter().filter(|name| !own.contains(name));
        let run = VERILATOR.run(&folder)?.args(defines.map(|name| format!("-D{name}=1")));
        let run = run.args(["-E", "-Wno-fatal", "prelude.v", STAGED]).limits(limits);
        let (printed, finished) = run.stream(std::io::read_to_string)?;
        if let Err(complaint) = verdict_of(finished)? {
            return Ok(Err(complaint));
        }
        let printed = printed.map_err(|cause| Error::Tool(format!("verilator -E: {cause}")))?;
        let (mut expanded, mut origin) = (Self::default(), 1);
        for line in printed.lines() {
            let directive = line.trim_start().strip_prefix("`line ");
            match directive.and_then(|rest| rest.split(' ').next()?.parse().ok()) {
                Some(number) => origin = number,
                None => {
                    expanded.text += &plain(line);
                    expanded.origins.push(origin);
                    origin += 1;
                }
            }
        }
        Ok(Ok(expanded))
    }

    pub fn has_same_code(&self, other: &Self) -> bool {
        let tokens = |text| Scanner::new(text).map(|(token, _)| token);
        tokens(&self.text).eq(tokens(&other.text))
    }

    /// With all that a macro gave on the line of its use.
    pub fn on_original_lines(&self) -> String {
        let mut lines = vec![String::new(); self.origins.iter().max().map_or(0, |last| last + 1)];
        for (line, &origin) in self.text.lines().zip(&self.origins) {
            lines[origin.saturating_sub(1)] += &format!("{line} ");
        }
        lines.join("\n")
    }

    /// `edit` must keep the lines as they are.
    pub fn edited(&self, edit: fn(&str) -> String) -> Self {
        Self { text: edit(&self.text), origins: self.origins.clone() }
    }

    /// The inner error is Verilator's complaint, with the lines of the text before it was expanded.
    pub fn parse(
        &self,
        dialect: Dialect,
        top: &str,
        overrides: &[Parameter],
        limits: &Limits,
    ) -> Result<Result<Parsed, String>> {
        let (folder, file) =
            (WorkFolder::temporary()?, format!("{STAGED}.{}", dialect.extension()));
        folder.write(&file, &self.text)?;
        let version = VERILATOR.version()?;
        let has_json = version_number(&version).is_none_or(|number| !is_older(number, HAS_JSON));
        let run = VERILATOR.run(&folder)?.arg(if has_json { "--json-only" } else { "--xml-only" });
        let run = run.args(["--dump-tree", "--Mdir", "trees", "--top-module", top, "--timing"]);
        let run = run.args(["+1364-2005ext+v", "--no-assert", "--unroll-count", "16384"]);
        let run = run.args(["--timescale", "1ns/1ps"]);
        let run = run.args(["-Wno-fatal", "-Wno-lint", "-Wno-style", "-Wwarn-SELRANGE"]);
        let run = run.args(overrides.iter().map(|parameter| format!("-G{parameter}")));
        let log = match verdict_of(run.arg(&file).limits(limits).finish()?)? {
            Ok(log) => log,
            Err(complaint) => return Ok(Err(self.with_origins(&complaint, &file))),
        };
        let dumps = std::fs::read_dir(folder.path().join("trees")).into_iter().flatten().flatten();
        let mut names = dumps.filter_map(|entry| entry.file_name().into_string().ok());
        let dump = names.find(|name| name.ends_with("_width.tree"));
        let dump = dump.map(|name| folder.read(&format!("trees/{name}"))).transpose()?;
        let root = dump.and_then(|dump| Item::parse(&dump)).ok_or_else(|| {
            Error::Tool("verilator wrote no typed tree. Name another in --verilator".to_owned())
        })?;
        let ends = self.text.match_indices('\n').map(|(end, _)| end + 1);
        Ok(Ok(Parsed {
            root,
            top: top.to_owned(),
            source: self.clone(),
            line_starts: [0].into_iter().chain(ends).collect(),
            overruns: log.lines().filter_map(overrun).collect(),
        }))
    }

    fn origin(&self, line: usize) -> usize {
        self.origins.get(line.wrapping_sub(1)).copied().unwrap_or(line)
    }

    /// The excerpts that Verilator quotes have its own numbers, so they go.
    fn with_origins(&self, complaint: &str, file: &str) -> String {
        let renumbered = |line: &str| {
            let (before, after) = line.split_once(&format!("{file}:"))?;
            let (number, after) = after.split_once(':')?;
            Some(format!("{before}{STAGED}:{}:{after}", self.origin(number.parse().ok()?)))
        };
        let said = complaint.lines().filter(|line| line.starts_with("%Error"));
        let said: Vec<String> = said.map(|line| renumbered(line).unwrap_or(line.into())).collect();
        if said.is_empty() { complaint.to_owned() } else { said.join("\n") }
    }
}

/// Drops Verilator's own comments, which could hide a warning. A cast in an index gets a `~~`,
/// which changes no value, but tells it from the cut that Verilator makes in a wide index.
fn plain(line: &str) -> String {
    let tokens: Vec<_> = Scanner::new(line).collect();
    let (mut text, mut copied) = (String::new(), 0);
    for (at, (token, place)) in tokens.iter().enumerate() {
        let gap = &line[copied..place.start];
        text += if gap.trim().is_empty() { gap } else { " " };
        text += &line[place.clone()];
        copied = place.end;
        let index = tokens[at + 1..].iter().take_while(|(token, _)| *token != Token::Mark(']'));
        let mut casts = index.map(|(_, place)| &line[place.start..]);
        if *token == Token::Mark('[') && casts.any(|rest| rest.starts_with("'(")) {
            text += "~ ~ ";
        }
    }
    text + "\n"
}

/// From `%Warning-SELRANGE: f.sv:4:13: Selection index out of range: 5:4 outside 3:0`.
fn overrun(warning: &str) -> Option<(usize, usize, i64)> {
    let mut place = warning.strip_prefix("%Warning-SELRANGE: ")?.split(':').skip(1);
    let (line, column) = (place.next()?.parse().ok()?, place.next()?.parse::<usize>().ok()?);
    let index = warning.split_once(" outside ")?.0.rsplit([' ', ':']).next()?.parse().ok()?;
    Some((line, column % COLUMNS, index))
}

impl Parsed {
    /// The line of the text before it was expanded.
    pub(super) fn line_of(&self, item: &Item) -> usize {
        self.source.origin(item.line)
    }

    /// Where `item` may be in the text. Only on a very long line is there more than one place.
    fn places(&self, item: &Item) -> impl Iterator<Item = usize> {
        let start = |line: usize| self.line_starts.get(line).copied().unwrap_or_default();
        let first = start(item.line.wrapping_sub(1)) + (item.column + COLUMNS - 1) % COLUMNS;
        (first..start(item.line)).step_by(COLUMNS)
    }

    /// The text from the keyword that `item` starts with, for what the tree leaves out.
    pub(super) fn text_from(&self, item: &Item, keyword: &str) -> Option<&str> {
        let texts = self.places(item).filter_map(|place| self.source.text.get(place..));
        let mut texts = texts.filter(|text| text.starts_with(keyword));
        texts.next().filter(|_| texts.next().is_none())
    }

    /// The size that a constant has in the text, if it is written with one.
    pub(super) fn written_size(&self, constant: &Item) -> Option<usize> {
        let text = self.source.text.get(self.places(constant).next()?..)?;
        let (size, rest) = text.split_at(text.find(|c: char| !c.is_ascii_digit())?);
        let size = size.parse().ok()?;
        Some(if rest.trim_start().starts_with('\'') { size } else { 32 })
    }

    /// Whether the variables of a function or task are new in each call.
    pub(super) fn is_automatic(&self, routine: &Item) -> bool {
        let before = self.places(routine).next().and_then(|place| self.source.text.get(..place));
        let lifetime = |openers: &[&str]| {
            let before = before?;
            let opener = openers.iter().filter_map(|opener| before.rfind(opener)).max()?;
            let word = before[opener..].split_whitespace().nth(1)?;
            ["automatic", "static"].contains(&word).then_some(word == "automatic")
        };
        lifetime(&["function ", "task "]).or_else(|| lifetime(&["module ", "package "]))
            == Some(true)
    }

    /// Whether Verilator may have cut a constant index of `select` down to `value`, of `bits` bits.
    pub(super) fn may_overrun(&self, select: &Item, value: usize, bits: usize) -> bool {
        let size = 1_i64 << bits.min(62);
        self.overruns.iter().any(|&(line, column, index)| {
            (line, column) == (select.line, select.column)
                && !(0..size).contains(&index)
                && index.rem_euclid(size) as usize == value
        })
    }

    pub(super) fn top_module(&self) -> &Item {
        let mut modules = self.root.children.iter().filter(|item| item.kind == "MODULE");
        modules.find(|module| module.name == self.top).unwrap_or(&self.root)
    }

    /// The name and width of each port of the top, and whether it is an output.
    pub fn ports(&self) -> impl Iterator<Item = (&str, bool, usize)> {
        let is_port = |item: &&Item| ["INPUT", "OUTPUT", "INOUT"].iter().any(|way| item.has(way));
        let ports = self.top_module().children.iter().filter(|item| item.kind == "VAR");
        ports.filter(is_port).map(|port| (port.name.as_str(), port.has("OUTPUT"), port.shape.bits))
    }
}
