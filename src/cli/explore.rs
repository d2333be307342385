//! `lrugen explore`.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::replay_flags::ReplayArgs;
use super::sweep_flags::{LibraryArgs, SweepArgs, verdict};
use super::values::{Numbers, parse_bytes};
use super::verdict::Verdict;
use crate::common::error::{Result, refuse};
use crate::common::input::Input;
use crate::common::output;
use crate::common::report::print_json;
use crate::hardware::scheme::{Scheme, Setting};
use crate::hardware::unit::{Storage, Unit};
use crate::measure::eval::trace::Run;
use crate::measure::eval::{self, Capacity, Choice, Config};
use crate::measure::explore::{self, Aim, Datapath, Limits, Prices, Report, Row};
use crate::measure::synth::{Flow, Target, Traffic};

const EXAMPLES: &str = "\
Examples:
  lrugen explore app.trace --size 32KiB --line 64 --html explore.html
  lrugen explore app.trace --size 32KiB --scheme lru,tree-plru --ways 4,8 --max-gates 3000 --all
  lrugen explore a.trace b.trace --size 128KiB,256KiB --ways 8,16 --inner 32KiB:8 --hints
  lrugen explore app.trace --size 4KiB --storage flops --liberty cells.lib --max-period 1.5";

const DEFAULT_READ_BITS: u64 = 64;
/// Energy is simulated on this many accesses, an equal share from the start of each trace.
const POWER_ACCESSES: usize = 20_000;

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The size of the cache, such as 32KiB. With several, the data count in the cost too
    #[arg(long, value_name = "BYTES,..", required = true, value_delimiter = ',', value_parser = parse_bytes)]
    size: Vec<u64>,
    /// Schemes to try; `lru` is every exact scheme, and `all` every scheme but tdif
    #[arg(long, value_name = "S,..", value_delimiter = ',', default_value = "all")]
    scheme: Vec<Choice>,
    /// Associativities to try
    #[arg(long, value_name = "N,..", default_value = "2,4,8,16")]
    ways: Numbers,
    /// List every unit, after the front and the best at each associativity
    #[arg(long)]
    all: bool,
    /// Write a self-contained page of charts
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Print the rows as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    replay: ReplayArgs,
    #[command(flatten)]
    cost: CostArgs,
    #[command(flatten)]
    library: LibraryArgs,
    #[command(flatten)]
    limits: LimitArgs,
    #[command(flatten)]
    sweep: SweepArgs,
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum StateHome {
    Ram,
    Flops,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Cost")]
struct CostArgs {
    /// Where the units keep their state; flops takes longer to measure as the cache grows
    #[arg(long, value_enum, default_value = "ram")]
    storage: StateHome,
    /// The gates that one bit of RAM is worth; the default is six transistors against four
    #[arg(long, value_name = "GATES", default_value_t = crate::measure::auto::GATES_PER_RAM_BIT, value_parser = parse_amount)]
    ram_bit_gates: f64,
    /// The width of an address, from which that of a tag follows
    #[arg(long, value_name = "BITS", default_value_t = 32, value_parser = clap::value_parser!(u32).range(1..=64))]
    address_bits: u32,
    /// The bits that a hit reads through the data multiplexer [default: 64, at most a line]
    #[arg(long, value_name = "BITS")]
    read_bits: Option<u64>,
    /// Gate the clocks, and measure each unit's energy on the first accesses; needs --liberty
    #[arg(long, requires = "liberty")]
    power: bool,
    /// The energy of reading or writing one bit of RAM, from its data sheet [default: left out]
    #[arg(long, value_name = "PJ", value_parser = parse_amount, requires = "power")]
    ram_bit_pj: Option<f64>,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Limits on the recommendation")]
struct LimitArgs {
    /// The most gates for the replacement of the whole cache, RAM included
    #[arg(long, value_name = "GATES", value_parser = parse_amount)]
    max_gates: Option<f64>,
    /// The same, with the tags, their comparators and the data multiplexer
    #[arg(long, value_name = "GATES", value_parser = parse_amount)]
    max_total_gates: Option<f64>,
    /// The most bits of state for the whole cache
    #[arg(long, value_name = "BITS")]
    max_ram_bits: Option<u64>,
    /// The longest clock period, in nanoseconds; needs --liberty
    #[arg(long, value_name = "NS", value_parser = parse_amount, requires = "liberty")]
    max_period: Option<f64>,
    /// The most energy for an access, in picojoules; needs --power
    #[arg(long, value_name = "PJ", value_parser = parse_amount, requires = "power")]
    max_energy: Option<f64>,
    /// What the recommended unit has least of; energy needs --power, and gives each unit --low-power
    #[arg(long, value_enum, default_value_t, requires_if("energy", "power"))]
    optimize: Aim,
    /// Accept this many percent more misses than the fewest, for a cheaper unit
    #[arg(long, value_name = "PERCENT", default_value_t = 1.0, value_parser = parse_amount)]
    tolerance: f64,
}

fn parse_amount(text: &str) -> Result<f64, String> {
    let amount = text.parse().ok().filter(|amount| (0.0..=1e12).contains(amount));
    amount.ok_or_else(|| "give a number from 0 to 1e12, without a unit".to_owned())
}

impl Args {
    /// Only schemes have a cost, so the words that stand for several are spelled out.
    fn schemes(&self) -> Result<Vec<Choice>> {
        if self.scheme.contains(&Choice::Opt) {
            refuse!("opt is a bound and has no hardware. Leave it out; `lrugen eval` shows it");
        }
        let is_chosen = |scheme: Scheme, choice: &Choice| match *choice {
            Choice::All => !scheme.has(Setting::Pool),
            Choice::Lru => scheme.is_exact(),
            named => named == Choice::Scheme(scheme),
        };
        let chosen = Scheme::all()
            .filter(|&scheme| self.scheme.iter().any(|choice| is_chosen(scheme, choice)));
        Ok(chosen.map(Choice::Scheme).collect())
    }

    fn units(&self, configs: &[Config]) -> Result<Vec<Unit>> {
        let storage = match self.cost.storage {
            StateHome::Ram => Storage::Ram,
            StateHome::Flops => Storage::Flops,
        };
        let unit = |config: &Config| {
            let one_set = config.policy.unit().expect("only schemes were chosen");
            // Fills that are predicted distant would otherwise keep replacing one way.
            let needs_empty_first = !one_set.scheme().other_parts().is_empty();
            let builder =
                config.geometry.whole_cache(one_set, storage).empty_first(needs_empty_first);
            builder.low_power(self.limits.optimize == Aim::Energy).build()
        };
        configs.iter().map(unit).collect()
    }

    fn sizes(&self) -> Vec<Capacity> {
        BTreeSet::from_iter(&self.size).into_iter().map(|&bytes| Capacity::Bytes(bytes)).collect()
    }

    fn flow(&self) -> Result<Flow> {
        Ok(Flow { target: self.library.target(Default::default())?, ..Flow::default() })
    }

    fn datapath(&self, line_bytes: u64) -> Result<Datapath> {
        let CostArgs { address_bits, read_bits, .. } = self.cost;
        let line_bits = line_bytes.saturating_mul(8);
        let read_bits = read_bits.unwrap_or(DEFAULT_READ_BITS.min(line_bits));
        if !(1..=line_bits).contains(&read_bits) {
            refuse!("--read-bits {read_bits} is out of range. Give 1 to {line_bits}, a whole line");
        }
        if self.size.iter().any(|&size| u128::from(size) > 1 << address_bits) {
            output::note(&format!(
                "The cache is larger than {address_bits} bits can address, so its tags cost too little. Raise --address-bits."
            ));
        }
        Ok(Datapath { address_bits, line_bytes, read_bits, counts_data: self.sizes().len() > 1 })
    }

    fn limits(&self) -> Limits {
        let LimitArgs { max_gates, max_total_gates, max_ram_bits, max_period, tolerance, .. } =
            self.limits;
        Limits {
            gates: max_gates,
            total_gates: max_total_gates,
            ram_bits: max_ram_bits,
            period_ns: max_period,
            energy_pj: self.limits.max_energy,
            aim: self.limits.optimize,
            tolerance_percent: tolerance,
        }
    }
}

pub(super) fn run(args: &Args) -> Result<Verdict> {
    let mut configs = args.replay.configs(&args.schemes()?, &args.ways.0, args.sizes(), None)?;
    // Nobody builds random with a generator for each set, which is more state than true LRU's.
    let is_random =
        |config: &&mut Config| config.policy.name() == "random" && config.geometry.sets > 1;
    for config in configs.iter_mut().filter(is_random) {
        config.share()?;
    }
    let (units, mut flow, sweep) = (args.units(&configs)?, args.flow()?, args.sweep.sweep()?);
    output::check_report_path(
        args.html.as_deref(),
        args.library.liberty.iter().chain(&args.replay.traces),
    )?;
    let workload = args.replay.workload(&configs, &[], sweep.jobs)?;
    let datapath = args.datapath(workload.line_bytes)?;
    let paths = args.replay.traces()?;
    // With no units this only looks for the tools, so that a long replay is not wasted.
    sweep.price(&flow, &[])?;
    if let (true, Target::Liberty(library)) = (args.cost.power, &flow.target) {
        library.power()?;
    }

    let (mut traces, mut notes, mut traffic) = (Vec::new(), Vec::new(), Vec::new());
    for path in paths {
        let end = traffic.len() + POWER_ACCESSES.div_ceil(paths.len());
        let sample = |run: Run<'_>| {
            traffic.extend(run.lines.iter().take(end - traffic.len()));
            Ok(())
        };
        let replayed = eval::replay(Input::open(path)?, &workload, &configs, sample)?;
        let told = replayed.notes(&workload.study);
        output::note(&told.join("\n"));
        notes.extend(told);
        traces.push(eval::Row::all(&configs, &replayed, &workload, None));
    }
    let mut prices = Prices::measure(&sweep, &flow, args.cost.ram_bit_gates, datapath)?;
    prices.ram_bit_pj = args.cost.ram_bit_pj;
    flow.traffic = args.cost.power.then_some(Traffic::Trace(traffic));
    let results = sweep.price(&flow, &units)?;

    let mut rows = Vec::new();
    let replayed = eval::Row::means(&traces).into_iter().zip(&units);
    for ((replayed, unit), measured) in replayed.zip(&results.measurements) {
        let Ok(measured) = measured else { continue };
        rows.push(Row::new(replayed, unit, prices.cost(unit, measured)));
    }
    if rows.is_empty() {
        return verdict(&units, &results);
    }
    let limits = args.limits();
    explore::choose(&mut rows, &limits);

    let report = Report { rows: &rows, prices, limits };
    if args.json {
        print_json(&rows)?;
    } else {
        output::print(&report.text(args.all))?;
    }
    if let Some(path) = &args.html {
        report.page(notes, &results.tools).write(path)?;
    }
    verdict(&units, &results)?;
    if rows.iter().any(|row| row.recommended) {
        return Ok(Verdict::Passed);
    }
    output::note("error: no unit is within the limits");
    Ok(Verdict::Failed)
}
