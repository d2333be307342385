//! Many designs through one flow: in parallel, each within a time limit, and cached.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::design::Design;
use super::flow::Flow;
use super::job;
use super::measurement::Measurement;
use crate::common::disk_cache::{self, Entry};
use crate::common::error::{Error, Result, refuse};
use crate::common::jobs;
use crate::common::tool::{Limits, WorkFolder};
use crate::hardware::unit::Unit;

pub(crate) const DEFAULT_TIMEOUT_SECONDS: u64 = 1800;
/// Raise it when the same tool output would be read as a different measurement.
const CACHE_FORMAT: &str = "2";

/// How the jobs are run. None of it changes a result.
#[derive(Debug, Clone)]
pub(crate) struct Sweep {
    pub jobs: usize,
    /// For all the tools of one job together.
    pub timeout: Duration,
    /// Words put before each tool's command.
    pub launcher: Vec<String>,
    /// Where each job leaves its folder. Such a job always runs.
    pub keep: Option<PathBuf>,
    pub use_cache: bool,
}

impl Default for Sweep {
    fn default() -> Self {
        Self {
            jobs: jobs::default_count(),
            timeout: Duration::from_secs(DEFAULT_TIMEOUT_SECONDS),
            launcher: Vec::new(),
            keep: None,
            use_cache: true,
        }
    }
}

pub(crate) struct Results {
    /// One for each design, in order.
    pub measurements: Vec<Result<Measurement>>,
    /// The version of each tool.
    pub tools: Vec<String>,
}

impl Sweep {
    /// Measures generated units.
    pub fn price(&self, flow: &Flow, units: &[Unit]) -> Result<Results> {
        self.measure(flow, &units.iter().map(Design::of).collect::<Vec<_>>())
    }

    /// Fails as a whole only if no job could succeed, as when a tool is missing.
    pub fn measure(&self, flow: &Flow, designs: &[Design]) -> Result<Results> {
        let version = |job::Step(tool, _)| {
            let version = tool.version()?;
            let is_named = version.to_lowercase().contains(tool.package);
            Ok(if is_named { version } else { format!("{} {version}", tool.package) })
        };
        designs.iter().try_for_each(|design| flow.check(design))?;
        let mut steps = flow.steps();
        steps.dedup_by_key(|step| step.0);
        let tools = steps.into_iter().map(version).collect::<Result<Vec<_>>>()?;
        let context = [tools.clone(), vec![flow.unwritten_inputs()]].concat();
        let launcher = self.located_launcher()?;
        let scratch = self.scratch_folder()?;
        if let Some(folder) = &self.keep {
            WorkFolder::kept(folder)?;
        }
        let bar = jobs::progress(designs.len(), "synthesising");
        let designs: Vec<(&Design, String)> = designs.iter().zip(folder_names(designs)).collect();
        let measurements = jobs::run_all(&designs, self.jobs, |(design, name)| {
            let limits = Limits { launcher: launcher.clone(), ..Limits::within(self.timeout) };
            let measured = self.measure_one(flow, design, name, &context, &scratch, &limits);
            bar.inc(1);
            measured
        })?;
        Ok(Results { measurements, tools })
    }

    fn measure_one(
        &self,
        flow: &Flow,
        design: &Design,
        folder_name: &str,
        context: &[String],
        scratch: &Path,
        limits: &Limits,
    ) -> Result<Measurement> {
        let files = flow.files(design);
        let entry = self.use_cache.then(|| cache_entry(&files, context)).flatten();
        let known = entry.as_ref().filter(|_| self.keep.is_none()).and_then(Entry::load);
        if let Some(known) = known.and_then(|json| serde_json::from_slice(&json).ok()) {
            return Ok(known);
        }
        let folder = WorkFolder::temporary_in(scratch)?;
        files.iter().try_for_each(|(name, text)| folder.write(name, text.as_bytes()))?;
        let measured = flow.run(design, &folder, limits);
        if let Some(parent) = &self.keep {
            keep(&folder, &parent.join(folder_name))?;
        }
        let measurement = measured?;
        if let (Some(entry), Ok(json)) = (entry, serde_json::to_vec(&measurement)) {
            entry.store(&json);
        }
        Ok(measurement)
    }

    /// Where the work folders go. A farm's nodes share the user's folders, but not /tmp.
    fn scratch_folder(&self) -> Result<PathBuf> {
        let choices = match self.launcher.is_empty() {
            true => [Some(std::env::temp_dir()), Some("/tmp".into())],
            false => [Some(".".into()), disk_cache::folder()],
        };
        let made =
            |folder: PathBuf| fs::create_dir_all(&folder).and_then(|()| folder.canonicalize()).ok();
        match choices.into_iter().flatten().filter_map(made).find(|folder| is_plain(folder)) {
            Some(folder) => Ok(folder),
            None => refuse!(
                "ABC needs a work folder with no space or quote in its path. Run from such a folder, or set XDG_CACHE_HOME to one"
            ),
        }
    }

    /// The launcher with an absolute path, since it starts in each job's folder.
    fn located_launcher(&self) -> Result<Vec<String>> {
        let mut words = self.launcher.clone();
        if let Some(program) = words.first_mut() {
            let found = which::which(&program).ok().and_then(|path| std::path::absolute(path).ok());
            let missing = || Error::Tool(format!("cannot find `{program}`. Check --launcher"));
            *program = found.ok_or_else(missing)?.to_string_lossy().into_owned();
        }
        Ok(words)
    }
}

/// Under `--keep`. Units of one scheme and size are told apart by their modules' names.
fn folder_names(designs: &[Design]) -> impl Iterator<Item = String> {
    designs.iter().map(|design| {
        let is_alone = designs.iter().filter(|other| other.label == design.label).count() == 1;
        if is_alone { design.label.clone() } else { design.module.clone() }
    })
}

fn cache_entry(files: &job::Files, context: &[String]) -> Option<Entry> {
    let sources = [CACHE_FORMAT, env!("CARGO_PKG_VERSION")]
        .into_iter()
        .chain(context.iter().map(String::as_str))
        .chain(files.iter().flat_map(|(name, text)| [*name, text.as_ref()]));
    Entry::of("synth", sources)
}

/// Yosys writes the work folder's whole path, unquoted, into a script for ABC.
fn is_plain(path: &Path) -> bool {
    path.to_string_lossy().chars().all(|c| c.is_ascii_alphanumeric() || "/._+@-".contains(c))
}

/// Copies a job's files, whether it succeeded or not.
fn keep(folder: &WorkFolder, destination: &Path) -> Result<()> {
    let copy = || {
        fs::create_dir_all(destination)?;
        for entry in fs::read_dir(folder.path())? {
            let entry = entry?;
            if entry.file_type()?.is_file() {
                fs::copy(entry.path(), destination.join(entry.file_name()))?;
            }
        }
        std::io::Result::Ok(())
    };
    copy().map_err(|cause| Error::file("write to", destination, cause))
}
