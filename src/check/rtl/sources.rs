//! A user's defines, files and included files, joined into one text.
//!
//! So every tool reads the same bytes, no path of the user's reaches a script, and an included
//! file is decoded as any other is.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::file_list::Project;
use super::packages::{needs_of, reading_order};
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
    /// The packages that are named and not declared.
    pub missing_packages: BTreeSet<String>,
    /// Words that stand where the name of a module can, and are not declared as one.
    pub missing_modules: BTreeSet<String>,
    pieces: Vec<Piece>,
    lines: usize,
}

impl Sources {
    /// Takes from the libraries what the files need, and then what that needs.
    pub fn read(project: &Project) -> Result<Self> {
        let mut files = Vec::new();
        for (paths, is_library) in [(&project.files, false), (&project.library_files, true)] {
            paths.iter().try_for_each(|path| File::add(&mut files, path, is_library))?;
        }
        loop {
            let (sources, count) = (Self::of(project, &files)?, files.len());
            let (modules, packages) = needs_of(&sources.text);
            for name in modules.iter().chain(&packages) {
                let given = project.library_extensions.iter().map(String::as_str);
                let names: Vec<_> =
                    given.chain([".sv", ".v"]).map(|it| format!("{name}{it}")).collect();
                let folders = project.library_folders.iter();
                let mut paths =
                    folders.flat_map(|folder| names.iter().map(|name| folder.join(name)));
                if let Some(path) = paths.find(|path| path.is_file()) {
                    File::add(&mut files, &path, true)?;
                }
            }
            if files.len() == count {
                let missing_packages = packages.into_iter().map(String::from).collect();
                let missing_modules = modules.into_iter().map(String::from).collect();
                return Ok(Self { missing_packages, missing_modules, ..sources });
            }
        }
    }

    fn of(project: &Project, files: &[File]) -> Result<Self> {
        let given = project.include_folders.iter().chain(&project.library_folders);
        let beside = files.iter().filter_map(|file| file.path.parent());
        let folders = given.map(PathBuf::as_path).chain(beside).chain([Path::new("")]);
        let mut joiner = Joiner { folders: folders.collect(), ..Joiner::default() };
        for Define { name, value } in &project.defines {
            let line = format!("`define {name} {}\n", value.as_deref().unwrap_or("1"));
            joiner.join(Path::new(&format!("-D {name}")), &line, false)?;
        }
        for at in reading_order(files.iter().map(|file| file.text.as_str())) {
            joiner.join(&files[at].path, &files[at].text, files[at].is_library)?;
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

struct File {
    path: PathBuf,
    text: String,
    is_library: bool,
}

impl File {
    /// Each file is read once, whatever it is called.
    fn add(files: &mut Vec<Self>, path: &Path, is_library: bool) -> Result<()> {
        let own = identity(path);
        if files.iter().all(|file| identity(&file.path) != own) {
            files.push(Self { path: path.to_owned(), text: read_verilog(path)?, is_library });
        }
        Ok(())
    }
}

/// Puts in each included file that it finds, under whatever `ifdef. The tools settle those.
#[derive(Default)]
struct Joiner<'a> {
    sources: Sources,
    folders: Vec<&'a Path>,
    /// Each string that a macro has been defined as, for an `include of that macro.
    strings: BTreeMap<String, BTreeSet<String>>,
    /// The files being read, the outermost first.
    open: Vec<PathBuf>,
    /// How many `ifdef are open, not counting the guards of files.
    conditions: usize,
    /// The files with a guard that every tool has read by now.
    guarded: BTreeSet<PathBuf>,
}

impl Joiner<'_> {
    fn join(&mut self, path: &Path, text: &str, is_included: bool) -> Result<()> {
        let file = path.display().to_string();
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
        let outer_conditions = self.conditions;
        if has_guard(text) {
            scanner.next();
            self.guarded.extend((self.conditions == 0).then(|| identity(path)));
        }
        while let Some((token, place)) = scanner.next() {
            match token {
                Token::Directive("ifdef" | "ifndef") => self.conditions += 1,
                Token::Directive("endif") if self.conditions > outer_conditions => {
                    self.conditions -= 1
                }
                Token::Directive("undef" | "undefineall") => self.guarded.clear(),
                Token::Directive("define") => {
                    let mut words = Scanner::new(scanner.rest_of_line()).map(|(token, _)| token);
                    if let (Some(Token::Word(name)), Some(Token::Text(string))) =
                        (words.next(), words.next())
                    {
                        self.strings.entry(name.to_owned()).or_default().insert(string.to_owned());
                    }
                }
                Token::Directive("include") => {
                    let Some((name, name_place)) = scanner.next() else { break };
                    let Some(included) = self.find(name, path) else { continue };
                    self.sources.push(&text[copied..place.start], &file, line, is_included);
                    line += text[copied..name_place.end].matches('\n').count();
                    copied = name_place.end;
                    // A file that comes back to itself has a guard, which makes that a no-op.
                    let own = identity(&included);
                    if !self.open.contains(&own) && !self.guarded.contains(&own) {
                        self.join(&included, &read_verilog(&included)?, true)?;
                    }
                }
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
            Token::Directive(name) => {
                self.strings.get(name).filter(|all| all.len() == 1)?.first()?
            }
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

/// Whether all of `text` is inside `ifndef NAME, which it then defines.
fn has_guard(text: &str) -> bool {
    use Token::Directive;
    let tokens: Vec<Token> = Scanner::new(text).map(|(token, _)| token).collect();
    let [Directive("ifndef"), name, Directive("define"), again, inside @ .., Directive("endif")] =
        &tokens[..]
    else {
        return false;
    };
    let mut depth = 0;
    let stays_inside = |token: &Token| {
        depth += i32::from(matches!(token, Directive("ifdef" | "ifndef")));
        let is_own = depth == 0 && matches!(token, Directive("else" | "elsif" | "endif"));
        depth -= i32::from(*token == Directive("endif"));
        !is_own
    };
    name == again && inside.iter().all(stays_inside)
}
