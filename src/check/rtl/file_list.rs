//! File lists, as simulators read them with `-f`.

use std::path::{Path, PathBuf};

use super::values::{Define, Parameter};
use crate::common::error::{Error, Result, refuse};
use crate::common::input::read_text;

const MAX_DEPTH: usize = 32;
const MAX_MEBIBYTES: usize = 4;
/// Other tools' options whose value must not be taken for a file.
const WITH_VALUE: [&str; 6] = ["-timescale", "--timescale", "-work", "-l", "-o", "--Mdir"];

/// All that names sources: the flags, and the lists that they name.
#[derive(Debug, Clone, Default)]
pub(super) struct Project {
    pub files: Vec<PathBuf>,
    /// Files whose modules are used only where another needs them.
    pub library_files: Vec<PathBuf>,
    pub library_folders: Vec<PathBuf>,
    pub library_extensions: Vec<String>,
    pub include_folders: Vec<PathBuf>,
    pub defines: Vec<Define>,
    pub overrides: Vec<Parameter>,
    pub top: Option<String>,
}

impl Project {
    /// A path in `list` starts from the current folder if it is there, and else from the list's.
    /// With `is_relative`, as for `-F`, the list's folder comes first.
    pub fn add_list(&mut self, list: &Path, is_relative: bool, depth: usize) -> Result<()> {
        if depth > MAX_DEPTH {
            refuse!(
                "{} is over {MAX_DEPTH} lists deep. See whether it names itself",
                list.display()
            );
        }
        let text = read_text(list, "a list of files", MAX_MEBIBYTES)?;
        let fault = |why: String| Error::Input(format!("{}: {why}", list.display()));
        let path = |word: &str| {
            let mut places = [PathBuf::from(word), list.with_file_name(word)];
            places.rotate_left(usize::from(is_relative));
            places.iter().find(|place| place.exists()).cloned().ok_or_else(|| {
                fault(format!("there is no {}. Correct that line", word.escape_debug()))
            })
        };
        let words: Result<Vec<String>, String> = words(&text).iter().map(|it| expand(it)).collect();
        let mut words = words.map_err(fault)?.into_iter();
        while let Some(word) = words.next() {
            let mut value = |flag: &str| match &word[flag.len()..] {
                "" => words.next().ok_or_else(|| fault(format!("{flag} needs a value"))),
                joined => Ok(joined.to_owned()),
            };
            let parts = || word.split('+').skip(2).filter(|part| !part.is_empty());
            match word.as_str() {
                "-f" | "-F" => self.add_list(&path(&value(&word)?)?, word == "-F", depth + 1)?,
                "-y" => self.library_folders.push(path(&value("-y")?)?),
                "-v" => self.library_files.push(path(&value("-v")?)?),
                "-incdir" => self.include_folders.push(path(&value(&word)?)?),
                "-top" | "--top" | "--top-module" => self.top = Some(value(&word)?),
                flag if WITH_VALUE.contains(&flag) => drop(value(flag)?),
                flag if flag.starts_with("-I") => self.include_folders.push(path(&value("-I")?)?),
                flag if flag.starts_with("-D") => {
                    self.defines.push(value("-D")?.parse().map_err(fault)?)
                }
                flag if flag.starts_with("-G") => {
                    self.overrides.push(value("-G")?.parse().map_err(fault)?)
                }
                // A simulator passes over an include folder that is not there.
                flag if flag.starts_with("+incdir+") => {
                    self.include_folders.extend(parts().flat_map(path))
                }
                flag if flag.starts_with("+libext+") => {
                    self.library_extensions.extend(parts().map(String::from))
                }
                flag if flag.starts_with("+define+") => {
                    for define in parts() {
                        self.defines.push(define.parse().map_err(fault)?);
                    }
                }
                other if other.starts_with(['-', '+']) || other.ends_with(".vlt") => {}
                file => self.files.push(path(file)?),
            }
        }
        Ok(())
    }
}

/// Without comments. Double quotes round a whole word keep its blanks.
fn words(mut text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    loop {
        text = text.trim_start();
        let split =
            |start: usize, end: &str| text[start..].split_once(end).unwrap_or((&text[start..], ""));
        let (word, rest) = match text.as_bytes() {
            [] => return words,
            [b'#', ..] | [b'/', b'/', ..] => ("", split(1, "\n").1),
            [b'/', b'*', ..] => ("", split(2, "*/").1),
            [b'"', ..] => split(1, "\""),
            _ => text.split_once(char::is_whitespace).unwrap_or((text, "")),
        };
        words.extend(Some(word).filter(|word| !["", "\\"].contains(word)));
        text = rest;
    }
}

/// With the value of each `$NAME`, `${NAME}` or `$(NAME)` in the environment.
fn expand(word: &str) -> Result<String, String> {
    let mut parts = word.split('$');
    let mut expanded = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (name, rest) = match part.strip_prefix(['{', '(']) {
            Some(inside) => inside.split_once(['}', ')']).unwrap_or((inside, "")),
            None => part.split_at(
                part.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(part.len()),
            ),
        };
        let value = std::env::var(name);
        expanded +=
            &value.map_err(|_| format!("${} is not set. Export it", name.escape_debug()))?;
        expanded += rest;
    }
    Ok(expanded)
}
