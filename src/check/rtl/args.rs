//! The flags that describe a user's module.

use std::path::PathBuf;

use clap::{ArgGroup, ValueHint};

use super::file_list::Project;
use super::values::{Define, Parameter, Tie};
use crate::common::error::{Result, refuse};

/// `--port` is one of a unit's options, but beside `--rtl` it can say more.
const PORT_HELP: &str = "Rename a port. With --rtl, `!` inverts it, as in 'rst=!rst_ni', and `:=` \
    drives an input, as in 'used_i:=touch << way'";

#[derive(Debug, Clone, Default, clap::Args)]
#[command(mut_arg("port", |port| port.help(PORT_HELP)))]
#[command(next_help_heading = "Your own Verilog", about = None, long_about = None)]
#[command(group = ArgGroup::new("rtl").multiple(true))]
pub(crate) struct RtlArgs {
    /// Take your module from these Verilog or VHDL files; it is true LRU unless --scheme
    #[arg(id = "rtl_files", long = "rtl", value_name = "FILE", num_args = 1.., group = "rtl")]
    files: Vec<PathBuf>,
    /// Take it from a file list, as a simulator does
    #[arg(short = 'f', long = "file-list", value_name = "FILE", group = "rtl")]
    lists: Vec<PathBuf>,
    /// Look here for a module or package that the files lack, as NAME.sv or NAME.v
    #[arg(short = 'y', long = "library", value_name = "FOLDER", requires = "rtl")]
    #[arg(value_hint = ValueHint::DirPath)]
    library_folders: Vec<PathBuf>,
    /// Look here for included files
    #[arg(short = 'I', long = "include", value_name = "FOLDER", requires = "rtl")]
    #[arg(value_hint = ValueHint::DirPath)]
    include_folders: Vec<PathBuf>,
    /// Define a macro; as 1 if no value is given
    #[arg(short = 'D', long = "define", value_name = "NAME[=VALUE]", requires = "rtl")]
    defines: Vec<Define>,
    /// Set a parameter of the module
    #[arg(short = 'G', long = "override", value_name = "NAME=VALUE", requires = "rtl")]
    overrides: Vec<Parameter>,
    /// Hold an input that the unit does not have at a constant, as in flush_i=0
    #[arg(long = "tie", value_name = "THEIRS=VALUE", requires = "rtl")]
    pub(super) ties: Vec<Tie>,
    /// Accept any state after reset: ways that are not yet touched tie for oldest
    #[arg(long, requires = "rtl")]
    pub(super) any_start: bool,
}

impl RtlArgs {
    pub fn is_given(&self) -> bool {
        !self.files.is_empty() || !self.lists.is_empty()
    }

    /// What the lists hold, and then what the flags give, which so has the last word.
    pub(super) fn project(&self) -> Result<Project> {
        let folders = [("-I", &self.include_folders), ("-y", &self.library_folders)];
        for (flag, folders) in folders {
            if let Some(absent) = folders.iter().find(|folder| !folder.is_dir()) {
                refuse!("{flag} {} is not a folder. Correct it, or leave it out", absent.display());
            }
        }
        let mut project = Project {
            include_folders: self.include_folders.clone(),
            library_folders: self.library_folders.clone(),
            ..Project::default()
        };
        self.lists.iter().try_for_each(|list| project.add_list(list, false, 0))?;
        project.files.extend_from_slice(&self.files);
        project.defines.extend_from_slice(&self.defines);
        project.overrides.extend_from_slice(&self.overrides);
        if project.files.is_empty() {
            refuse!("{} names no source. Add its files, or give --rtl", self.paths());
        }
        Ok(project)
    }

    /// The files, for a message.
    pub fn paths(&self) -> String {
        self.lists
            .iter()
            .chain(&self.files)
            .map(|path| path.display().to_string())
            .collect::<Vec<_>>()
            .join(", ")
    }

    /// The words that give these flags again, and the values of `--port`.
    pub fn arguments(&self, ports: &[String]) -> Vec<String> {
        fn each<T: ToString>(flag: &str, values: impl IntoIterator<Item = T>) -> Vec<String> {
            values.into_iter().flat_map(|value| [flag.to_owned(), value.to_string()]).collect()
        }
        // With `=`, a path may start with a dash.
        let paths = |flag: &str, paths: &[PathBuf]| {
            paths.iter().map(|path| format!("{flag}={}", path.display())).collect()
        };
        [
            paths("--rtl", &self.files),
            paths("--file-list", &self.lists),
            paths("--library", &self.library_folders),
            paths("--include", &self.include_folders),
            each("-D", &self.defines),
            each("-G", &self.overrides),
            each("--port", ports),
            each("--tie", &self.ties),
            self.any_start.then(|| "--any-start".to_owned()).into_iter().collect(),
        ]
        .concat()
    }
}
