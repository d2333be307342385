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
use super::studied::locks;
use super::study::{Study, fold};
use super::trace::{Detail, Kind, Run};
use crate::check::verify;
use crate::common::error::{Error, Result, refuse};
use crate::common::jobs;
use crate::common::tool::{CXX, VERILATOR, WorkFolder};
use crate::hardware::model::{Access, Inputs, Model};
use crate::hardware::unit::{Storage, Unit};

/// Stands in for `lru`: its state is small at any number of ways.
const EXACT_SCHEME: &str = "counter";

/// A line, a PC, and an index into the kinds. A fetch is a read to the cache.
type Spooled = [u64; 3];
const SPOOLED_KINDS: [Kind; 4] = [Kind::Read, Kind::Write, Kind::Prefetch, Kind::WriteBack];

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
    pub fn new(configs: &[Config], study: &Study) -> Result<Self> {
        let units: Vec<Option<Unit>> =
            configs.iter().map(|config| unit_of(config, study)).collect::<Result<_>>()?;
        if units.iter().all(Option::is_none) {
            refuse!("opt has no hardware. Add a scheme, or leave out --through-rtl");
        }
        [VERILATOR, CXX].iter().try_for_each(|tool| tool.locate().map(drop))?;
        let folder = WorkFolder::temporary()?;
        let path = folder.path().join("lines.bin");
        let file = File::create(&path).map_err(|cause| Error::file("write", &path, cause))?;
        Ok(Self { units, spool: BufWriter::new(file), path, _folder: folder })
    }

    pub fn record(&mut self, run: Run<'_>) -> Result<()> {
        let written = run.accesses().try_for_each(|(line, Detail { kind, pc })| {
            let kind = SPOOLED_KINDS.iter().position(|&it| it == kind).unwrap_or(0);
            let words: Spooled = [line, pc, kind as u64];
            self.spool.write_all(bytemuck::bytes_of(&words))
        });
        written.and_then(|()| self.spool.flush()).map_err(|cause| {
            Error::file(
                "write",
                &self.path,
                format!("{cause}. Set TMPDIR to a folder with more room"),
            )
        })
    }

    /// Plays the warm-up and the `accesses` after it through each unit.
    pub fn run(&self, workload: &Workload, accesses: u64) -> Result<Vec<Option<RtlCount>>> {
        let bar = jobs::progress(self.units.len(), "simulating the Verilog");
        let counts = jobs::run_all(&self.units, workload.jobs, |unit| {
            let count = unit.as_ref().map(|unit| self.play(unit, workload, accesses));
            bar.inc(1);
            count.transpose()
        })?;
        counts.into_iter().collect()
    }

    fn play(&self, unit: &Unit, workload: &Workload, accesses: u64) -> Result<RtlCount> {
        let Workload { study, costly, .. } = workload;
        let unreadable = |cause: io::Error| Error::file("read", &self.path, cause);
        let mut spool = BufReader::new(File::open(&self.path).map_err(unreadable)?);
        let mut read = Ok(());
        let accesses = (0..study.warm_up + accesses).map_while(|_| {
            let mut words = Spooled::default();
            read = spool.read_exact(bytemuck::bytes_of_mut(&mut words));
            let [line, pc, kind] = words;
            let kind = *SPOOLED_KINDS.get(kind as usize)?;
            read.is_ok().then_some((line, Detail { kind, pc }))
        });
        let mut cache = CacheAroundUnit::new(unit, accesses, *study, costly);
        let checked = verify::play(unit, &mut cache)?;
        let misses = cache.misses;
        read.map_err(unreadable)?;
        Ok(if checked.passed() { Ok(misses) } else { Err(checked.outcome.to_string()) })
    }
}

pub(super) fn unit_of(config: &Config, study: &Study) -> Result<Option<Unit>> {
    let one_set = match &config.policy {
        Policy::Opt => return Ok(None),
        Policy::Lru => Unit::builder(EXACT_SCHEME.parse()?, config.geometry.ways)
            .lock(study.clean_first)
            .build()?,
        Policy::Unit(unit) => Unit::clone(unit),
    };
    config.geometry.whole_cache(&one_set, Storage::Ram).empty_first(true).build().map(Some)
}

/// The tags of a cache, as an iterator over what its replacement unit is told in each cycle.
pub(super) struct CacheAroundUnit<'a, Accesses: Iterator> {
    model: Model,
    geometry: Geometry,
    study: Study,
    signature_bits: usize,
    held: Vec<Option<u64>>,
    dirty: Vec<bool>,
    accesses: std::iter::Peekable<Accesses>,
    costly: &'a CostlyLines,
    played: u64,
    /// Those after the warm-up.
    pub misses: u64,
}

impl<'a, Accesses: Iterator<Item = (u64, Detail)>> CacheAroundUnit<'a, Accesses> {
    /// `unit` has `--empty-first`, and either one set or a RAM.
    pub fn new(unit: &Unit, accesses: Accesses, study: Study, costly: &'a CostlyLines) -> Self {
        let geometry = Geometry { sets: unit.sets(), ways: unit.ways() };
        Self {
            model: Model::new(unit),
            geometry,
            study,
            signature_bits: unit.signature_bits().unwrap_or(0),
            held: vec![None; geometry.lines()],
            dirty: vec![false; geometry.lines()],
            accesses: accesses.peekable(),
            costly,
            played: 0,
            misses: 0,
        }
    }

    /// A RAM is told the set one cycle early.
    fn upcoming_set(&mut self) -> usize {
        self.accesses.peek().map_or(0, |next| self.study.index.set_of(next.0, self.geometry.sets))
    }
}

impl<Accesses: Iterator<Item = (u64, Detail)>> Iterator for CacheAroundUnit<'_, Accesses> {
    type Item = Inputs;

    fn next(&mut self) -> Option<Inputs> {
        if self.played == 0 && !self.model.outputs(&Inputs::default()).ready {
            let waiting = Inputs { set_index: self.upcoming_set(), ..Inputs::default() };
            self.model.step(&waiting);
            return Some(waiting);
        }
        let (line, detail) = self.accesses.next()?;
        self.played += 1;
        let set_index = self.upcoming_set();
        let Geometry { sets, ways } = self.geometry;
        let first = self.study.index.set_of(line, sets) * ways;
        let (held, dirty) = (&mut self.held[first..][..ways], &mut self.dirty[first..][..ways]);
        let found = held.iter().position(|&held| held == Some(line));
        let inputs = Inputs {
            set_index,
            empty: held.iter().map(Option::is_none).collect(),
            hints: vec![self.study.hint(detail.kind)],
            signatures: vec![fold(detail.pc, self.signature_bits)],
            locked: locks(&self.study, dirty),
            costly: self.costly.contains(line),
            ..found.map_or(Access::Miss, Access::Hit).into()
        };
        let victim = self.model.step(&inputs).victim.expect("some way is not locked");
        if found.is_none() {
            (held[victim], dirty[victim]) = (Some(line), false);
            self.misses += u64::from(self.played > self.study.warm_up);
        }
        dirty[found.unwrap_or(victim)] |= detail.kind.writes();
        Some(inputs)
    }
}
