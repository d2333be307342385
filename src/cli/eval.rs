//! `lrugen eval`.

use std::path::PathBuf;

use super::values::{Numbers, parse_bytes, parse_jobs};
use super::verdict::Verdict;
use crate::common::error::{Result, refuse};
use crate::common::input::Input;
use crate::common::input::fields::{FieldFlags, Radix};
use crate::common::{jobs, output, report};
use crate::hardware::scheme::Setting;
use crate::measure::eval::trace::{Format, ReadOptions};
use crate::measure::eval::{
    self, AddressRange, Capacity, Choice, Config, CostlyLines, MissTimes, Plan, Row, RtlCount,
    RtlReplay, Workload,
};

const EXAMPLES: &str = "\
Examples:
  lrugen eval app.trace --scheme lru,tree-plru,opt --ways 4,8,16 --size 32KiB --line 64
  lrugen eval app.din.gz --scheme phase --ways 32 --columns 2,4,8 --sets 16 --unified
  lrugen eval app.trace --scheme lru,tdif --ways 8 --size 32KiB --costly 0x80000000..0xffffffff
  lrugen eval app.txt --fields op=2,address=4:hex --ways 8 --size 32KiB
  lz4cat app.lz4 | lrugen eval - --scheme systolic --ways 8 --sets 64 --through-rtl";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Schemes to try; also `lru` (any exact scheme), `opt` (the fewest misses possible) and `all` (but tdif)
    #[arg(long, value_name = "S,..", value_delimiter = ',', default_value = "lru")]
    scheme: Vec<Choice>,
    /// Associativities, such as 4,8,16 or 2..32
    #[arg(long, value_name = "N,..")]
    ways: Numbers,
    #[command(flatten)]
    capacity: CapacityArgs,
    /// How many of the oldest ways tdif chooses among [default: N/4, rounded up]
    #[arg(long, value_name = "P,..")]
    pool: Option<Numbers>,
    /// Keep one state of random or fifo for all sets
    #[arg(long)]
    shared: bool,
    /// How many jobs run at once [default: one for each core]
    #[arg(long, short, value_name = "N", value_parser = parse_jobs)]
    jobs: Option<usize>,
    /// Replay the trace through each unit's Verilog too, with Verilator, and compare the counts
    #[arg(long)]
    through_rtl: bool,
    /// Print the rows as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    replay: ReplayArgs,
    #[command(flatten)]
    times: TimeArgs,
}

#[derive(Debug, clap::Args)]
#[group(required = true, multiple = false)]
struct CapacityArgs {
    /// Sizes of the cache, such as 32KiB; the sets follow from the ways and the line
    #[arg(long, value_name = "BYTES,..", value_delimiter = ',', value_parser = parse_bytes)]
    size: Vec<u64>,
    /// Numbers of sets, in place of --size
    #[arg(long, value_name = "S,..")]
    sets: Option<Numbers>,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Miss time")]
struct TimeArgs {
    /// The time of an ordinary miss, in any unit
    #[arg(long, value_name = "T", default_value_t = 1)]
    miss_time: u32,
    /// The time of a miss in a --costly range
    #[arg(long, value_name = "T", default_value_t = 10, requires = "costly")]
    costly_time: u32,
    /// Addresses that are slow to fetch, which tdif tries to keep, such as 0x8000..0xffff
    #[arg(long, value_name = "FIRST..LAST,..", value_delimiter = ',')]
    costly: Vec<AddressRange>,
}

/// What `eval` and `explore` both take.
#[derive(Debug, clap::Args)]
pub(super) struct ReplayArgs {
    /// The trace, plain or packed with gzip, bzip2, xz or zstd; `-` is standard input
    pub trace: PathBuf,
    /// The size of a cache line
    #[arg(long, value_name = "BYTES", default_value = "64", value_parser = parse_bytes)]
    line: u64,
    /// Bits in a row of skewed-matrix and phase [default: N, at most 16]
    #[arg(long, value_name = "B,..")]
    columns: Option<Numbers>,
    /// Count instruction fetches too
    #[arg(long, help_heading = READING)]
    unified: bool,
    /// Count an access once for each line that it covers
    #[arg(long, help_heading = READING)]
    split: bool,
    /// The trace's format [default: told from its content]
    #[arg(long, value_name = "F", ignore_case = true, overrides_with = "format", help_heading = READING)]
    format: Option<Format>,
    /// How to read addresses that have no 0x [default: told from the content]
    #[arg(long, ignore_case = true, overrides_with = "radix", help_heading = READING)]
    radix: Option<Radix>,
    /// The CSV column of addresses [default: `address`, `addr` or the like]
    #[arg(long, value_name = "NAME", help_heading = READING)]
    address_column: Option<String>,
    /// The CSV column of reads, writes and fetches, or `none` [default: `op`, `type` or the like]
    #[arg(long, value_name = "NAME", help_heading = READING)]
    op_column: Option<String>,
    #[command(flatten, next_help_heading = READING)]
    flags: FieldFlags,
}

const READING: &str = "Reading the trace";

impl ReplayArgs {
    /// The caches to simulate. Standard error says which combinations were left out.
    pub fn configs(
        &self,
        choices: &[Choice],
        ways: &[usize],
        capacities: Vec<Capacity>,
        pools: Option<&Numbers>,
    ) -> Result<Vec<Config>> {
        let list = |numbers: Option<&Numbers>| numbers.map_or(Vec::new(), |list| list.0.clone());
        let plan = Plan {
            choices: choices.to_vec(),
            ways: ways.to_vec(),
            capacities,
            line_bytes: self.line,
            columns: list(self.columns.as_ref()),
            pools: list(pools),
        };
        let (configs, left_out) = plan.configs()?;
        for why in left_out {
            output::note(&format!("Left out {why}."));
        }
        Ok(configs)
    }

    pub fn workload(&self, costly: &[AddressRange], jobs: usize) -> Workload {
        let read = ReadOptions {
            format: self.format,
            flags: self.flags.clone(),
            radix: self.radix,
            address_column: self.address_column.clone(),
            op_column: self.op_column.clone(),
            unified: self.unified,
            split: self.split,
        };
        Workload { read, line_bytes: self.line, costly: CostlyLines::new(costly, self.line), jobs }
    }

    pub fn open(&self) -> Result<Input> {
        Input::open(&self.trace)
    }
}

impl TimeArgs {
    /// The times, if anything asks for miss time to be shown.
    fn wanted(&self, configs: &[Config]) -> Option<MissTimes> {
        let mut units = configs.iter().filter_map(|config| config.policy.unit());
        let weighs_cost = units.any(|unit| unit.scheme().has(Setting::Pool));
        let times = MissTimes { ordinary: self.miss_time, costly: self.costly_time };
        (weighs_cost || !self.costly.is_empty() || self.miss_time != 1).then_some(times)
    }

    fn note(&self, rows: &[Row]) -> String {
        if self.costly.is_empty() {
            return format!(
                "Every miss takes {}. Without --costly ranges, tdif is true LRU.",
                self.miss_time
            );
        }
        let ranges: Vec<String> = self.costly.iter().map(ToString::to_string).collect();
        let unused = rows.iter().filter_map(|row| row.time).all(|time| time.costly_misses == 0);
        format!(
            "A miss takes {} (--costly-time) in {}{}, and {} (--miss-time) elsewhere.",
            self.costly_time,
            ranges.join(", "),
            if unused { ", which the trace never reaches" } else { "" },
            self.miss_time
        )
    }
}

pub(super) fn run(args: &Args) -> Result<Verdict> {
    let capacities = match &args.capacity.sets {
        Some(sets) => sets.0.iter().map(|&sets| Capacity::Sets(sets)).collect(),
        None => args.capacity.size.iter().map(|&bytes| Capacity::Bytes(bytes)).collect(),
    };
    let mut configs =
        args.replay.configs(&args.scheme, &args.ways.0, capacities, args.pool.as_ref())?;
    if args.shared {
        let shared: Vec<bool> = configs.iter_mut().map(Config::share).collect::<Result<_>>()?;
        if !shared.contains(&true) {
            refuse!("--shared is only for random and fifo. Add one to --scheme, or leave it out");
        }
    }
    let workload =
        args.replay.workload(&args.times.costly, args.jobs.unwrap_or_else(jobs::default_count));
    let input = args.replay.open()?;
    let mut rtl = args.through_rtl.then(|| RtlReplay::new(&configs)).transpose()?;
    let record = |lines: &[u64]| rtl.as_mut().map_or(Ok(()), |rtl| rtl.record(lines));
    let (summary, outcomes) = eval::replay(input, &workload, &configs, record)?;

    let times = args.times.wanted(&configs);
    let row = |(config, outcome)| Row::new(config, outcome, &summary, workload.line_bytes, times);
    let mut rows: Vec<Row> = configs.iter().zip(outcomes).map(row).collect();
    for note in summary.notes().into_iter().chain(times.map(|_| args.times.note(&rows))) {
        output::note(&note);
    }
    let verdict = match rtl {
        Some(rtl) => compare_counts(&mut rows, rtl.run(&workload, summary.accesses)?),
        None => Verdict::Passed,
    };
    match args.json {
        true => report::print_json(&rows)?,
        false => output::print(&eval::table(&rows).to_string())?,
    }
    Ok(verdict)
}

fn compare_counts(rows: &mut [Row], counts: Vec<Option<RtlCount>>) -> Verdict {
    let mut verdict = Verdict::Passed;
    for (row, count) in rows.iter_mut().zip(counts) {
        let Some(count) = count else { continue };
        row.rtl_misses = count.as_ref().ok().copied();
        if row.rtl_misses != Some(row.misses) {
            let why = count.map_or_else(|why| why, |misses| format!("it has {misses} misses"));
            output::note(&format!(
                "error: the Verilog of {} at {} ways disagrees: {why}",
                row.label(),
                row.ways
            ));
            verdict = Verdict::Failed;
        }
    }
    verdict
}
