//! One run of an outside program, with its log, its time limit and its error text.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Child, ChildStdout, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use rustix::process::Pid;
use wait_timeout::ChildExt;

use super::interrupt::{live, stop};
use super::work_folder::WorkFolder;
use crate::common::error::{Error, Result};

const LOG_LINES_SHOWN: usize = 15;

/// What one job's tools share: a deadline, and the scheduler that starts them.
#[derive(Debug, Clone, Default)]
pub(crate) struct Limits {
    pub deadline: Option<Instant>,
    /// Words put before each command, such as `srun -c1`.
    pub launcher: Vec<String>,
}

impl Limits {
    /// A deadline `time` from now.
    pub fn within(time: Duration) -> Self {
        Self { deadline: Instant::now().checked_add(time), launcher: Vec::new() }
    }
}

/// A command that is ready to start. What it prints goes to `NAME.log` in its folder.
pub(crate) struct Run<'a> {
    name: &'static str,
    words: Vec<OsString>,
    folder: &'a WorkFolder,
    limits: Limits,
}

/// A program that ran to its end, well or badly.
pub(crate) struct Finished {
    name: &'static str,
    pub status: ExitStatus,
    pub log: String,
}

impl Finished {
    /// The lines that best say what went wrong: from the first error on, or else the last.
    pub fn complaint(&self) -> String {
        let lines: Vec<&str> = self.log.lines().collect();
        let first_error = lines.iter().position(|line| line.to_lowercase().contains("error"));
        let start = first_error.unwrap_or(lines.len().saturating_sub(LOG_LINES_SHOWN));
        lines[start..].iter().take(LOG_LINES_SHOWN).copied().collect::<Vec<_>>().join("\n")
    }

    /// An error unless the program succeeded.
    pub fn require_success(self) -> Result<Self> {
        if self.status.success() {
            return Ok(self);
        }
        Err(Error::Tool(format!("{} failed ({}):\n{}", self.name, self.status, self.complaint())))
    }
}

impl<'a> Run<'a> {
    pub fn new(name: &'static str, program: PathBuf, folder: &'a WorkFolder) -> Self {
        Self { name, words: vec![program.into()], folder, limits: Limits::default() }
    }

    pub fn arg(self, word: impl AsRef<OsStr>) -> Self {
        self.args([word])
    }

    pub fn args(mut self, words: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Self {
        self.words.extend(words.into_iter().map(|word| word.as_ref().to_owned()));
        self
    }

    pub fn limits(mut self, limits: &Limits) -> Self {
        self.limits = limits.clone();
        self
    }

    /// Runs to the end, and fails if the program does.
    pub fn succeed(self) -> Result<Finished> {
        self.finish()?.require_success()
    }

    /// Runs to the end, and leaves the program's status to the caller.
    pub fn finish(self) -> Result<Finished> {
        let child = self.start(false)?;
        self.wait(child)
    }

    /// Runs while `read` takes the standard output, which can be too large to keep.
    pub fn stream<T: Send>(
        self,
        read: impl FnOnce(ChildStdout) -> T + Send,
    ) -> Result<(T, Finished)> {
        let mut child = self.start(true)?;
        let stdout = child.stdout.take().expect("standard output is piped");
        std::thread::scope(|scope| {
            let reader = scope.spawn(|| read(stdout));
            let finished = self.wait(child);
            let result = reader.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            Ok((result, finished?))
        })
    }

    fn log_name(&self) -> String {
        format!("{}.log", self.name)
    }

    fn start(&self, piped: bool) -> Result<Child> {
        let words: Vec<&OsStr> = (self.limits.launcher.iter().map(OsStr::new))
            .chain(self.words.iter().map(OsString::as_os_str))
            .collect();
        let broken = |cause| Error::Tool(format!("cannot start `{}`: {cause}", words[0].display()));
        let log = File::create(self.folder.path().join(self.log_name())).map_err(broken)?;
        let stdout = if piped { Stdio::piped() } else { log.try_clone().map_err(broken)?.into() };
        let mut command = Command::new(words[0]);
        command.args(&words[1..]).current_dir(self.folder.path());
        // Yosys hands its temporary paths to a shell unquoted; these also go with the folder.
        command.env("TMPDIR", ".");
        // In a group of its own, the tool can be stopped together with its children.
        command.stdin(Stdio::null()).stdout(stdout).stderr(log).process_group(0);
        let mut live = live();
        let child = command.spawn().map_err(broken)?;
        live.process_groups.push(Pid::from_child(&child));
        Ok(child)
    }

    fn wait(&self, mut child: Child) -> Result<Finished> {
        let group = Pid::from_child(&child);
        let ended = match self.limits.deadline {
            Some(deadline) => {
                child.wait_timeout(deadline.saturating_duration_since(Instant::now()))
            }
            None => child.wait().map(Some),
        };
        if !matches!(ended, Ok(Some(_))) {
            std::thread::scope(|scope| {
                scope.spawn(|| stop(&[group]));
                let _ = child.wait();
            });
        }
        live().process_groups.retain(|&other| other != group);
        let name = self.name;
        match ended {
            Ok(Some(status)) => {
                Ok(Finished { name, status, log: self.folder.read(&self.log_name())? })
            }
            Ok(None) => Err(Error::Timeout(format!("{name} ran out of time. Raise --timeout"))),
            Err(cause) => Err(Error::Tool(format!("lost track of {name}: {cause}"))),
        }
    }
}
