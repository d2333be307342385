//! `lrugen eval`.

use super::replay_flags::ReplayArgs;
use super::values::{Numbers, parse_bytes, parse_jobs};
use super::verdict::Verdict;
use crate::common::error::{Result, refuse};
use crate::common::input::Input;
use crate::common::{jobs, output, report};
use crate::hardware::scheme::Setting;
use crate::measure::eval::trace::Run;
use crate::measure::eval::{
    self, AddressRange, Capacity, Choice, Config, MissTimes, Row, RtlCount, RtlReplay,
};

const EXAMPLES: &str = "\
Examples:
  lrugen eval app.trace --scheme lru,tree-plru,opt --ways 4,8,16 --size 32KiB --line 64
  lrugen eval app.din.gz --scheme phase --ways 32 --columns 2,4,8 --sets 16 --unified
  lrugen eval app.trace --scheme lru,tdif --ways 8 --size 32KiB --costly 0x80000000..0xffffffff
  lrugen eval a.trace b.trace --scheme lru,drrip,ship --ways 16 --size 256KiB --inner 32KiB:8 --hints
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
    let jobs = args.jobs.unwrap_or_else(jobs::default_count);
    let workload = args.replay.workload(&configs, &args.times.costly, jobs)?;
    let times = args.times.wanted(&configs);
    let (mut verdict, mut traces) = (Verdict::Passed, Vec::new());
    for path in args.replay.traces()? {
        let input = Input::open(path)?;
        let rtl = args.through_rtl.then(|| RtlReplay::new(&configs, &workload.study));
        let mut rtl = rtl.transpose()?;
        let record = |run: Run<'_>| rtl.as_mut().map_or(Ok(()), |rtl| rtl.record(run));
        let replayed = eval::replay(input, &workload, &configs, record)?;
        output::note(&replayed.notes(&workload.study).join("\n"));
        let mut rows = Row::all(&configs, &replayed, &workload, times);
        if let Some(rtl) = rtl {
            compare_counts(&mut rows, rtl.run(&workload, replayed.accesses)?, &mut verdict);
        }
        if args.replay.traces.len() > 1 {
            rows.iter_mut().for_each(|row| row.trace = Some(replayed.summary.origin.name.clone()));
        }
        traces.push(rows);
    }
    let mut rows = traces.concat();
    if traces.len() > 1 {
        rows.extend(Row::means(&traces));
        output::note("In the rows of the mean, counts are sums and ratios are geometric means.");
    }
    if times.is_some() {
        output::note(&args.times.note(&rows));
    }
    match args.json {
        true => report::print_json(&rows)?,
        false => output::print(&eval::table(&rows).to_string())?,
    }
    Ok(verdict)
}

fn compare_counts(rows: &mut [Row], counts: Vec<Option<RtlCount>>, verdict: &mut Verdict) {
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
            *verdict = Verdict::Failed;
        }
    }
}
