//! Running the binary and reading what it printed.

use std::path::Path;
use std::process::Command;

use serde_json::Value;

pub struct Outcome {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

pub fn lrugen() -> Command {
    with_own_cache(env!("CARGO_BIN_EXE_lrugen"))
}

/// `program`, under which `lrugen` never touches the user's cache.
pub fn with_own_cache(program: &str) -> Command {
    let mut command = Command::new(program);
    command.env("XDG_CACHE_HOME", env!("CARGO_TARGET_TMPDIR"));
    // PyPI's Yosys takes minutes to compile itself, so it keeps the result where it usually does.
    command.env("YOWASP_CACHE_DIR", std::env::home_dir().unwrap().join(".cache/YoWASP"));
    command
}

pub fn finish(command: &mut Command) -> Outcome {
    let output =
        command.output().unwrap_or_else(|cause| panic!("cannot start {command:?}: {cause}"));
    Outcome {
        status: output.status.code().expect("no signal ends it"),
        stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
        stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
    }
}

/// Runs `lrugen` in `folder`, with `line` split as a shell would.
pub fn run_in(folder: &Path, line: &str) -> Outcome {
    finish(lrugen().current_dir(folder).args(shlex::split(line).unwrap()))
}

pub fn run(line: &str) -> Outcome {
    run_in(tempfile::tempdir().unwrap().path(), line)
}

impl Outcome {
    /// Standard output of a run that succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, 0, "{}{}", self.stdout, self.stderr);
        self.stdout
    }

    /// The JSON rows of a run that succeeded.
    #[track_caller]
    pub fn rows(self) -> Vec<Value> {
        serde_json::from_str(&self.ok()).unwrap()
    }

    /// Asserts the exit status, and that standard error has `text`.
    #[track_caller]
    pub fn fails(self, status: i32, text: &str) {
        assert_eq!(self.status, status, "{}{}", self.stdout, self.stderr);
        assert!(self.stderr.contains(text), "no `{text}` in: {}", self.stderr);
    }
}
