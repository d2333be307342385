//! A user's defines, files and included files, joined into one text.
//!
//! So every tool reads the same bytes, no path of the user's reaches a script, and an included
//! file is decoded as any other is.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::macros::Macros;
use super::packages::reading_order;
use super::scan::{Scanner, Token};
use super::values::Define;
use crate::common::error::{Error, Result, refuse};
use crate::common::input::read_verilog;

const MAX_MEBIBYTES: usize = 64;
const MAX_INCLUDE_DEPTH: usize = 64;

/// A run of lines from one file.
#[derive(Debug, Clone)]
struct Piece {
    bytes: Range<usize>,
    /// Its first line: in the joined text, and in its file.
    line: usize,
    line_in_file: usize,
    file: String,
    is_included: bool,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Sources {
    pub text: String,
    /// Includes that were not found. They stay in the text, since a tool may skip them.
    pub missing: BTreeSet<String>,
    pieces: Vec<Piece>,
    lines: usize,
}

impl Sources {
    pub fn read(files: &[PathBuf], folders: &[PathBuf], defines: &[Define]) -> Result<Self> {
        if let Some(absent) = folders.iter().find(|folder| !folder.is_dir()) {
            refuse!("-I {} is not a folder. Correct it, or leave it out", absent.display());
        }
        let beside = files.iter().filter_map(|file| file.parent());
        let folders = folders.iter().map(PathBuf::as_path).chain(beside).chain([Path::new("")]);
        let mut joiner = Joiner { folders: folders.collect(), ..Joiner::default() };
        for Define { name, value } in defines {
            let line = format!("`define {name} {}\n", value.as_deref().unwrap_or("1"));
            joiner.join(Path::new(&format!("-D {name}")), &line)?;
        }
        let files = read_each_once(files)?;
        for at in reading_order(files.iter().map(|(_, text)| text.as_str())) {
            joiner.join(files[at].0, &files[at].1)?;
        }
        Ok(joiner.sources)
    }

    /// Adds whole lines, which start at `line_in_file` of `file`.
    pub fn push(&mut self, text: &str, file: &str, line_in_file: usize, is_included: bool) {
        let (start, line) = (self.text.len(), self.lines + 1);
        self.text += text;
        if !text.ends_with('\n') {
            self.text.push('\n');
        }
        self.lines += self.text[start..].matches('\n').count();
        let (bytes, file) = (start..self.text.len(), file.to_owned());
        self.pieces.push(Piece { bytes, line, line_in_file, file, is_included });
    }

    pub fn is_included(&self, byte: usize) -> bool {
        self.pieces.iter().any(|piece| piece.is_included && piece.bytes.contains(&byte))
    }

    /// The error for a character that code cannot hold, such as a pasted no-break space.
    pub fn stray_character(&self) -> Option<Error> {
        let (stray, place) = Scanner::new(&self.text).find_map(|(token, place)| match token {
            Token::Mark(mark) if !mark.is_ascii_graphic() => Some((mark, place)),
            _ => None,
        })?;
        let line = self.text[..place.start].matches('\n').count() + 1;
        Some(Error::Input(format!(
            "{} has the character U+{:04X} outside a comment or string. Type that line again in ASCII",
            self.explain(&format!("text:{line}"), "text"),
            u32::from(stray)
        )))
    }

    /// `log` with each `staged:LINE` made the user's own file and line.
    pub fn explain(&self, log: &str, staged: &str) -> String {
        let mut parts = log.split(staged);
        let mut explained = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            let number = part.strip_prefix(':').unwrap_or_default();
            let rest = number.trim_start_matches(|c: char| c.is_ascii_digit());
            let line = number[..number.len() - rest.len()].parse().unwrap_or(0);
            explained += &match self.pieces.iter().rfind(|piece| piece.line <= line) {
                Some(piece) => {
                    format!("{}:{}{rest}", piece.file, piece.line_in_file + (line - piece.line))
                }
                None => format!("{staged}{part}"),
            };
        }
        explained
    }
}

fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

fn read_each_once(files: &[PathBuf]) -> Result<Vec<(&Path, String)>> {
    let mut seen = BTreeSet::new();
    let distinct = files.iter().filter(|path| seen.insert(identity(path)));
    distinct.map(|path| Ok((path.as_path(), read_verilog(path)?))).collect()
}

#[derive(Default)]
struct Joiner<'a> {
    sources: Sources,
    folders: Vec<&'a Path>,
    macros: Macros,
    /// The files being read, the outermost first.
    open: Vec<PathBuf>,
}

impl Joiner<'_> {
    fn join(&mut self, path: &Path, text: &str) -> Result<()> {
        let (file, is_included) = (path.display().to_string(), !self.open.is_empty());
        if self.open.len() > MAX_INCLUDE_DEPTH {
            refuse!("{file} is over {MAX_INCLUDE_DEPTH} includes deep. Flatten the includes");
        }
        if self.sources.text.len() + text.len() > MAX_MEBIBYTES << 20 {
            refuse!(
                "with {file} the Verilog is over {MAX_MEBIBYTES} MiB. Give only the unit's files"
            );
        }
        self.open.push(identity(path));
        let (mut scanner, mut copied, mut line) = (Scanner::new(text), 0, 1);
        while let Some((token, place)) = scanner.next() {
            match token {
                Token::Directive("include") if !self.macros.is_skipping() => {
                    let Some((name, name_place)) = scanner.next() else { break };
                    let Some(included) = self.find(name, path) else { continue };
                    self.sources.push(&text[copied..place.start], &file, line, is_included);
                    line += text[copied..name_place.end].matches('\n').count();
                    copied = name_place.end;
                    // A file that comes back to itself has a guard, which makes that a no-op.
                    if !self.open.contains(&identity(&included)) {
                        self.join(&included, &read_verilog(&included)?)?;
                    }
                }
                Token::Directive(other) => self.macros.follow(other, &mut scanner),
                _ => {}
            }
        }
        self.sources.push(&text[copied..], &file, line, is_included);
        self.open.pop();
        Ok(())
    }

    fn find(&mut self, name: Token, includer: &Path) -> Option<PathBuf> {
        let name = match name {
            Token::Text(name) => name,
            Token::Directive(name) => self.macros.string(name)?,
            _ => return None,
        };
        let folders = includer.parent().into_iter().chain(self.folders.iter().copied());
        let found = folders.map(|folder| folder.join(name)).find(|path| path.is_file());
        if found.is_none() {
            self.sources.missing.insert(name.to_owned());
        }
        found
    }
}
