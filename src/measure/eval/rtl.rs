//! Replays a trace through a unit's Verilog.
//!
//! A cache is built around the model of the whole unit, and Verilator runs the Verilog on the same
//! inputs. If every victim agrees on every cycle, the Verilog has had the same misses.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Write};
use std::path::PathBuf;

use super::cache::{Config, Geometry, Policy};
use super::costly::CostlyLines;
use super::replay::Workload;
use crate::check::verify;
use crate::common::error::{Error, Result, refuse};
use crate::common::jobs;
use crate::common::tool::{CXX, VERILATOR, WorkFolder};
use crate::hardware::model::{Access, Inputs, Model};
use crate::hardware::unit::{Storage, Unit};

/// Stands in for `lru`: its state is small at any number of ways.
const EXACT_SCHEME: &str = "counter";

/// The misses of the Verilog, or where it first left its model.
pub(crate) type RtlCount = std::result::Result<u64, String>;

/// The units to simulate, and the trace on disk, because a pipe can be read only once.
pub(crate) struct RtlReplay {
    /// One for each cache; `opt` has none.
    units: Vec<Option<Unit>>,
    spool: BufWriter<File>,
    path: PathBuf,
    _folder: WorkFolder,
}

impl RtlReplay {
    /// Fails now, rather than after a long trace, if a unit or a tool is lacking.
    pub fn new(configs: &[Config]) -> Result<Self> {
        let units: Vec<Option<Unit>> = configs.iter().map(unit_of).collect::<Result<_>>()?;
        if units.iter().all(Option::is_none) {
            refuse!("opt has no hardware. Add a scheme, or leave out --through-rtl");
        }
        [VERILATOR, CXX].iter().try_for_each(|tool| tool.locate().map(drop))?;
        let folder = WorkFolder::temporary()?;
        let path = folder.path().join("lines.bin");
        let file = File::create(&path).map_err(|cause| Error::file("write", &path, cause))?;
        Ok(Self { units, spool: BufWriter::new(file), path, _folder: folder })
    }

    pub fn record(&mut self, lines: &[u64]) -> Result<()> {
        let written = lines.iter().try_for_each(|line| self.spool.write_all(&line.to_le_bytes()));
        written.and_then(|()| self.spool.flush()).map_err(|cause| {
            Error::file(
                "write",
                &self.path,
                format!("{cause}. Set TMPDIR to a folder with more room"),
            )
        })
    }

    /// Plays the `accesses` that were recorded through each unit.
    pub fn run(&self, workload: &Workload, accesses: u64) -> Result<Vec<Option<RtlCount>>> {
        let bar = jobs::progress(self.units.len(), "simulating the Verilog");
        let counts = jobs::run_all(&self.units, workload.jobs, |unit| {
            let count = unit.as_ref().map(|unit| self.play(unit, &workload.costly, accesses));
            bar.inc(1);
            count.transpose()
        })?;
        counts.into_iter().collect()
    }

    fn play(&self, unit: &Unit, costly: &CostlyLines, accesses: u64) -> Result<RtlCount> {
        let unreadable = |cause: io::Error| Error::file("read", &self.path, cause);
        let mut spool = BufReader::new(File::open(&self.path).map_err(unreadable)?);
        let mut read = Ok(());
        let lines = (0..accesses).map_while(|_| {
            let mut bytes = [0; 8];
            read = spool.read_exact(&mut bytes);
            read.is_ok().then(|| u64::from_le_bytes(bytes))
        });
        let mut cache = CacheAroundUnit::new(unit, lines, costly);
        let checked = verify::play(unit, &mut cache)?;
        let misses = cache.misses;
        read.map_err(unreadable)?;
        Ok(if checked.passed() { Ok(misses) } else { Err(checked.outcome.to_string()) })
    }
}

fn unit_of(config: &Config) -> Result<Option<Unit>> {
    let one_set = match &config.policy {
        Policy::Opt => return Ok(None),
        Policy::Lru => Unit::builder(EXACT_SCHEME.parse()?, config.geometry.ways).build()?,
        Policy::Unit(unit) => unit.clone(),
    };
    config.geometry.whole_cache(&one_set, Storage::Ram).empty_first(true).build().map(Some)
}

/// The tags of a cache, as an iterator over what its replacement unit is told in each cycle.
pub(super) struct CacheAroundUnit<'a, Lines: Iterator> {
    model: Model,
    geometry: Geometry,
    held: Vec<Option<u64>>,
    lines: std::iter::Peekable<Lines>,
    costly: &'a CostlyLines,
    pub misses: u64,
}

impl<'a, Lines: Iterator<Item = u64>> CacheAroundUnit<'a, Lines> {
    /// `unit` has `--empty-first`, and either one set or a RAM.
    pub fn new(unit: &Unit, lines: Lines, costly: &'a CostlyLines) -> Self {
        let geometry = Geometry { sets: unit.sets(), ways: unit.ways() };
        let held = vec![None; geometry.lines()];
        Self { model: Model::new(unit), geometry, held, lines: lines.peekable(), costly, misses: 0 }
    }

    /// A RAM is told the set one cycle early.
    fn upcoming_set(&mut self) -> usize {
        self.lines.peek().map_or(0, |&line| self.geometry.set_of(line))
    }
}

impl<Lines: Iterator<Item = u64>> Iterator for CacheAroundUnit<'_, Lines> {
    type Item = Inputs;

    fn next(&mut self) -> Option<Inputs> {
        if self.misses == 0 && !self.model.outputs(&Inputs::default()).ready {
            let waiting = Inputs { set_index: self.upcoming_set(), ..Inputs::default() };
            self.model.step(&waiting);
            return Some(waiting);
        }
        let line = self.lines.next()?;
        let set_index = self.upcoming_set();
        let ways =
            &mut self.held[self.geometry.set_of(line) * self.geometry.ways..][..self.geometry.ways];
        let found = ways.iter().position(|&held| held == Some(line));
        let inputs = Inputs {
            set_index,
            empty: ways.iter().map(Option::is_none).collect(),
            costly: self.costly.contains(line),
            ..found.map_or(Access::Miss, Access::Hit).into()
        };
        let victim = self.model.step(&inputs).victim.expect("no way is locked");
        if found.is_none() {
            ways[victim] = Some(line);
            self.misses += 1;
        }
        Some(inputs)
    }
}
