//! The description file: every unit of a chip, in TOML.

use std::collections::BTreeSet;
use std::path::{Component, Path, PathBuf};

use serde::Deserialize;
use toml::Spanned;

use super::description::Description;
use crate::common::error::{Error, Result, refuse};
use crate::common::input::{self, quote};
use crate::hardware::unit::Unit;

const MAX_MEBIBYTES: usize = 1;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Chip {
    #[serde(default)]
    directory: PathBuf,
    #[serde(default, rename = "unit")]
    units: Vec<Spanned<Description>>,
}

/// Each unit that `path` describes, with its file. `folder` stands in for the `directory` key.
pub(super) fn load(path: &Path, folder: Option<&Path>) -> Result<Vec<(Unit, PathBuf)>> {
    let text = read_text(path)?;
    let line_at = |offset: usize| text.bytes().take(offset).filter(|&c| c == b'\n').count() + 1;
    let fault = |offset: usize, why: &str| {
        let line = line_at(offset);
        let shown = quote(text.lines().nth(line - 1).unwrap_or("").trim().as_bytes());
        Error::Input(format!("{}, line {line}: `{shown}`: {why}", path.display()))
    };
    let chip: Chip = toml::from_str(&text).map_err(|cause| {
        fault(cause.span().map_or(0, |span| span.start), &reword(cause.message()))
    })?;
    if chip.units.is_empty() {
        refuse!("{} has no unit. Add a [[unit]] table with `scheme` and `ways`", path.display());
    }
    let beside_file = path.parent().unwrap_or(Path::new("")).join(&chip.directory);
    let folder = folder.unwrap_or(&beside_file);

    let mut units = Vec::new();
    let (mut names, mut files) = (BTreeSet::new(), BTreeSet::new());
    for description in chip.units {
        let start = description.span().start;
        let (unit, file) =
            (description.into_inner().build(folder, path.parent().unwrap_or(Path::new(""))))
                .map_err(|cause| fault(start, &cause.to_string()))?;
        let clash = if !names.insert(unit.name().to_owned()) {
            format!("an earlier unit is also named `{}`. Give each its own `name`", unit.name())
        } else if !files.insert(resolved(&file)) {
            format!("an earlier unit also goes to {}. Give each its own `output`", file.display())
        } else if same_file(path, &file) {
            "the Verilog would overwrite this file. Choose another `output`".to_owned()
        } else if file.to_string_lossy().contains(char::REPLACEMENT_CHARACTER) {
            "the path of the Verilog is not UTF-8. Save this file as UTF-8".to_owned()
        } else {
            units.push((unit, file));
            continue;
        };
        return Err(fault(start, &clash));
    }
    Ok(units)
}

/// Refuses to write `file` if it is the header of `unit`, whose path starts from `folder`.
pub(super) fn spare_header(unit: &Unit, folder: &Path, file: &Path) -> Result<()> {
    if unit.options().header.as_ref().is_some_and(|header| same_file(&folder.join(header), file)) {
        refuse!(
            "the output would overwrite its own header, {}. Choose another file",
            file.display()
        );
    }
    Ok(())
}

/// Whether two paths name one file, which need not exist yet.
pub(super) fn same_file(a: &Path, b: &Path) -> bool {
    resolved(a) == resolved(b)
}

/// The path with no links and no `..`, as it will be once its folders are made.
fn resolved(path: &Path) -> PathBuf {
    let mut real = std::env::current_dir().unwrap_or_default();
    for part in path.components() {
        if part == Component::ParentDir {
            real.pop();
        } else {
            real.push(part);
            real = real.canonicalize().unwrap_or(real);
        }
    }
    real
}

/// Serde speaks of Rust's types; the reader wrote keys and numbers.
pub(super) fn reword(message: &str) -> String {
    message
        .replace("unknown field", "unknown key")
        .replace("missing field", "missing key")
        .replace("unknown variant", "unknown choice")
        .replace("expected usize", "expected a whole number, without quotes")
        .replace("invalid boolean, expected `false`", "text must be in quotes")
        .replace("invalid boolean, expected `true`", "text must be in quotes")
        .replace("expected a sequence", "expected [[unit]], in double brackets")
}

/// The file as UTF-8 with plain line ends, however it was saved.
pub(super) fn read_text(path: &Path) -> Result<String> {
    input::read_text(path, "a description file", MAX_MEBIBYTES)
}
