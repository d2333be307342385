//! A user's VHDL, as the Verilog that GHDL synthesises from it.

use std::path::Path;

use super::file_list::Project;
use super::sources::Sources;
use super::values::Parameter;
use crate::common::error::{Error, Result, refuse};
use crate::common::input::read_text;
use crate::common::tool::{Limits, WorkFolder, vhdl_to_verilog};

const MAX_MEBIBYTES: usize = 64;

pub(super) fn is_vhdl(path: &Path) -> bool {
    path.extension()
        .is_some_and(|it| it.eq_ignore_ascii_case("vhd") || it.eq_ignore_ascii_case("vhdl"))
}

pub(super) struct Vhdl {
    /// The name and the text of each file.
    files: Vec<(String, String)>,
    /// All their words and marks, in lower case and without comments.
    words: Vec<String>,
}

impl Vhdl {
    pub fn read(project: &Project) -> Result<Self> {
        if let Some(other) = project.files.iter().find(|path| !is_vhdl(path)) {
            refuse!("{} is not VHDL, as the other files are. Give one language", other.display());
        }
        let read = |path: &Path| {
            Ok((path.display().to_string(), read_text(path, "a VHDL file", MAX_MEBIBYTES)?))
        };
        let mut files: Vec<_> = project.files.iter().map(|it| read(it)).collect::<Result<_>>()?;
        files.dedup();
        let lines = files.iter().flat_map(|file| file.1.lines());
        let code: Vec<&str> = lines.filter_map(|line| line.split("--").next()).collect();
        let spaced = |code: String, mark| code.replace(mark, &format!(" {mark} "));
        let code = "():;,.".chars().fold(code.join(" ").to_lowercase(), spaced);
        Ok(Self { words: code.split_whitespace().map(String::from).collect(), files })
    }

    /// The entity named, or else the only one with ports that no other instantiates.
    pub fn top(&self, name: Option<&str>, paths: &str) -> Result<String> {
        let words: Vec<&str> = self.words.iter().map(String::as_str).collect();
        let (mut entities, mut used) = (Vec::new(), Vec::new());
        for at in 0..words.len() {
            match words[at..] {
                ["entity", name, "is", "port" | "generic", ..] => entities.push(name),
                [":", "entity", _, ".", name, ..] | [":", "component", name, ..] => used.push(name),
                [":", name, "port" | "generic", "map", ..] => used.push(name),
                _ => {}
            }
        }
        let named = name.map(str::to_lowercase);
        let is_top =
            |entity: &&str| named.as_ref().map_or(!used.contains(entity), |it| it == entity);
        match entities.iter().copied().filter(is_top).collect::<Vec<_>>()[..] {
            [only] => Ok(only.to_owned()),
            _ if entities.is_empty() => {
                refuse!("found no entity with ports in {paths}. Check the file")
            }
            _ => refuse!("give --name one of the entities in {paths}: {}", entities.join(", ")),
        }
    }

    /// The generics of `entity`, for advice.
    pub fn generics(&self, entity: &str) -> Vec<String> {
        let opening = ["entity", entity, "is", "generic", "("];
        let start = self.words.windows(opening.len()).position(|words| words == opening);
        let clause = start.map_or(&[][..], |start| &self.words[start + opening.len()..]);
        let clause = clause.split(|word| word == "port").next().unwrap_or_default();
        let is_name = |three: &&[String]| three[1] == ":" && !three[2].starts_with('=');
        clause.windows(3).filter(is_name).map(|three| three[0].clone()).collect()
    }

    /// All names are in lower case, and each line is put down to the VHDL that it came from.
    pub fn translate(&self, top: &str, generics: &[Parameter], limits: &Limits) -> Result<Sources> {
        let folder = WorkFolder::temporary()?;
        let staged: Vec<String> =
            (0..self.files.len()).map(|at| format!("lrugen_{at}.vhd")).collect();
        let files = || staged.iter().zip(&self.files);
        // GHDL reads Latin-1, in which some bytes of UTF-8 are not allowed even in a comment.
        let ascii = |text: &str| text.replace(|c: char| !c.is_ascii(), "?");
        files().try_for_each(|(staged, (_, text))| folder.write(staged, ascii(text)))?;
        let names: Vec<&str> = staged.iter().map(String::as_str).collect();
        let generics: Vec<_> =
            generics.iter().map(|it| (it.name.clone(), it.value.replace('"', ""))).collect();
        let verilog = match vhdl_to_verilog(&folder, &names, top, &generics, limits) {
            Err(Error::Input(why)) => {
                refuse!(
                    "{}",
                    files().fold(why, |why, (staged, (name, _))| why.replace(staged, name))
                )
            }
            verilog => verilog?.to_lowercase(),
        };
        let (mut sources, mut place) = (Sources::default(), (self.files[0].0.as_str(), 1));
        for line in verilog.lines() {
            let mut comment = line.trim_start().strip_prefix("/* ").unwrap_or_default().split(':');
            let (file, number) = (comment.next(), comment.next().and_then(|it| it.parse().ok()));
            match (files().find(|(staged, _)| file == Some(staged.as_str())), number) {
                (Some((_, (name, _))), Some(number)) => place = (name, number),
                _ => sources.push(line, place.0, place.1, false),
            }
        }
        Ok(sources)
    }
}
