//! The flags that describe a user's module.

use std::path::PathBuf;

use clap::ValueHint;

use super::values::{Define, Parameter, Renaming, Tie};

#[derive(Debug, Clone, Default, clap::Args)]
#[command(next_help_heading = "Your own Verilog", about = None, long_about = None)]
pub(crate) struct RtlArgs {
    /// Take your module from these files, in place of a generated unit; true LRU unless --scheme
    #[arg(id = "rtl", long = "rtl", value_name = "FILE", num_args = 1..)]
    pub(super) files: Vec<PathBuf>,
    /// Look here for included files
    #[arg(short = 'I', long = "include", value_name = "FOLDER", requires = "rtl")]
    #[arg(value_hint = ValueHint::DirPath)]
    pub(super) include_folders: Vec<PathBuf>,
    /// Define a macro; as 1 if no value is given
    #[arg(short = 'D', long = "define", value_name = "NAME[=VALUE]", requires = "rtl")]
    pub(super) defines: Vec<Define>,
    /// Set a parameter of the module
    #[arg(short = 'G', long = "override", value_name = "NAME=VALUE", requires = "rtl")]
    pub(super) overrides: Vec<Parameter>,
    /// A port's name in the module; `!` inverts it, as in 'rst=!rst_ni'
    #[arg(long = "port", value_name = "OURS=THEIRS", requires = "rtl")]
    pub(super) renamings: Vec<Renaming>,
    /// Hold an input that the unit does not have at a constant, as in flush_i=0
    #[arg(long = "tie", value_name = "THEIRS=VALUE", requires = "rtl")]
    pub(super) ties: Vec<Tie>,
    /// Accept any order after reset: ways that are not yet touched tie for oldest
    #[arg(long, requires = "rtl")]
    pub(super) any_start: bool,
}

impl RtlArgs {
    pub fn is_given(&self) -> bool {
        !self.files.is_empty()
    }

    /// The files, for a message.
    pub fn paths(&self) -> String {
        self.files.iter().map(|path| path.display().to_string()).collect::<Vec<_>>().join(", ")
    }

    /// The words that give these flags again.
    pub fn arguments(&self) -> Vec<String> {
        fn each<T: ToString>(flag: &str, values: impl IntoIterator<Item = T>) -> Vec<String> {
            values.into_iter().flat_map(|value| [flag.to_owned(), value.to_string()]).collect()
        }
        // With `=`, a path may start with a dash.
        let paths = |flag: &str, paths: &[PathBuf]| {
            paths.iter().map(|path| format!("{flag}={}", path.display())).collect()
        };
        [
            paths("--rtl", &self.files),
            paths("--include", &self.include_folders),
            each("-D", &self.defines),
            each("-G", &self.overrides),
            each("--port", &self.renamings),
            each("--tie", &self.ties),
            self.any_start.then(|| "--any-start".to_owned()).into_iter().collect(),
        ]
        .concat()
    }
}
