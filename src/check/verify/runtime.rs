//! Verilator's run-time library. It takes longer to compile than a unit, so its objects are cached.

use std::ffi::OsString;
use std::fs;
use std::path::PathBuf;
use std::sync::OnceLock;
use std::time::Duration;

use crate::common::disk_cache::Entry;
use crate::common::error::{Error, Result};
use crate::common::tool::{CXX, Limits, VERILATOR, WorkFolder};

const CORE: [&str; 2] = ["verilated.cpp", "verilated_threads.cpp"];
const TRACING: [&str; 1] = ["verilated_vcd_c.cpp"];
const FLAGS: [&str; 3] = ["-std=gnu++17", "-w", "-pthread"];
const TIME_LIMIT: Duration = Duration::from_secs(600);

pub(super) struct Runtime {
    include: PathBuf,
    compiler_version: String,
    core: OnceLock<Result<Vec<u8>>>,
    tracing: OnceLock<Result<Vec<u8>>>,
}

impl Runtime {
    pub fn find() -> Result<&'static Self> {
        static FOUND: OnceLock<Result<Runtime>> = OnceLock::new();
        FOUND.get_or_init(Self::ask_verilator).as_ref().map_err(Error::clone)
    }

    fn ask_verilator() -> Result<Self> {
        let folder = WorkFolder::temporary()?;
        let run = VERILATOR.run(&folder)?.args(["--getenv", "VERILATOR_ROOT"]);
        let answer = run.limits(&Limits::within(TIME_LIMIT)).succeed()?.log;
        let mut includes = answer.lines().map(|root| PathBuf::from(root.trim()).join("include"));
        let include = includes.find(|include| include.join(CORE[0]).is_file()).ok_or_else(|| {
            Error::Tool(format!(
                "verilator has no C++ library under `{}`. Reinstall it with `{}`, or correct VERILATOR_ROOT",
                answer.trim(),
                VERILATOR.install_command()
            ))
        })?;
        let compiler_version = CXX.version()?;
        Ok(Self { include, compiler_version, core: OnceLock::new(), tracing: OnceLock::new() })
    }

    /// What the compiler needs for anything that includes Verilator's headers.
    pub fn flags(&self) -> Vec<OsString> {
        let folders = [self.include.clone(), self.include.join("vltstd")];
        let includes = folders.into_iter().flat_map(|folder| ["-I".into(), folder.into()]);
        FLAGS.iter().map(OsString::from).chain(includes).collect()
    }

    /// Puts the library's objects in `folder`, and returns their names.
    pub fn stage(&self, folder: &WorkFolder, traced: bool) -> Result<Vec<&'static str>> {
        let mut parts = vec![("core.o", &self.core, &CORE[..])];
        parts.extend(traced.then_some(("tracing.o", &self.tracing, &TRACING[..])));
        let stage = |(name, object, sources): (&'static str, &OnceLock<Result<Vec<u8>>>, _)| {
            let object = object.get_or_init(|| self.object(sources)).as_ref();
            folder.write(name, object.map_err(Error::clone)?).map(|()| name)
        };
        parts.into_iter().map(stage).collect()
    }

    fn object(&self, sources: &[&str]) -> Result<Vec<u8>> {
        let entry = self.cache_entry(sources);
        if let Some(object) = entry.as_ref().and_then(Entry::load) {
            return Ok(object);
        }
        let object = self.compile(sources)?;
        if let Some(entry) = entry {
            entry.store(&object);
        }
        Ok(object)
    }

    fn compile(&self, sources: &[&str]) -> Result<Vec<u8>> {
        let folder = WorkFolder::temporary()?;
        let includes = sources.iter().map(|source| format!("#include \"{source}\"\n"));
        folder.write("runtime.cpp", includes.collect::<String>())?;
        let run = CXX.run(&folder)?.args(self.flags()).args(["-c", "runtime.cpp"]);
        run.limits(&Limits::within(TIME_LIMIT)).succeed()?;
        fs::read(folder.path().join("runtime.o"))
            .map_err(|cause| Error::Tool(format!("the C++ compiler left no object: {cause}")))
    }

    /// Changes with the compiler, the machine, the flags and Verilator's version.
    fn cache_entry(&self, sources: &[&str]) -> Option<Entry> {
        let build = format!("{} {} {FLAGS:?}", self.compiler_version, std::env::consts::ARCH);
        let files = sources.iter().chain(&["verilated.h", "verilated_config.h"]);
        let files = files.map(|file| fs::read(self.include.join(file)).unwrap_or_default());
        Entry::of("verilator", files.chain([build.into_bytes()]))
    }
}
