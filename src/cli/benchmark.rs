//! `lrugen benchmark`: the Liberty flow, in the form that other projects' units can also take.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::Verdict;
use super::options::ManyUnits;
use super::synth::{SweepArgs, verdict};
use crate::common::error::{Result, refuse};
use crate::common::input::read_verilog;
use crate::common::output;
use crate::common::report::{self, Table};
use crate::hardware::scheme::Scheme;
use crate::hardware::unit::Unit;
use crate::measure::synth::{Design, Flow, Library, Measurement, Status, Target};

const EXAMPLES: &str = "\
Each unit stands between registers with `hit` tied high, since most other units have no miss input.

Examples:
  lrugen benchmark --scheme triangular,tree-plru --ways 4,8,16
  lrugen benchmark --scheme systolic --ways 32 --with-miss --json
  lrugen benchmark --scheme counter --ways 8 --rtl my_lru.v --name my_lru";

const DEFAULT_WAYS: [usize; 4] = [4, 8, 16, 32];
const OSU_018: &str = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Drive `hit` from a register, so that the logic for misses counts
    #[arg(long)]
    with_miss: bool,
    /// The cell library [default: OSU 0.18 um, from Debian's qflow-tech-osu018]
    #[arg(long, value_name = "FILE")]
    liberty: Option<PathBuf>,
    /// Measure the module --name in this file, which has the ports of the one unit chosen
    #[arg(long, value_name = "FILE", requires = "name")]
    rtl: Option<PathBuf>,
    /// Print one JSON array of rows
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    units: ManyUnits,
    #[command(flatten)]
    sweep: SweepArgs,
}

#[derive(Debug, Serialize)]
struct Row {
    scheme: &'static str,
    ways: usize,
    with_miss: bool,
    status: Status,
    flops: Option<u64>,
    gates: Option<u64>,
    period_ns: Option<f64>,
    gates_x_ns: Option<u64>,
}

impl Row {
    fn new(unit: &Unit, with_miss: bool, measured: &Result<Measurement>) -> Self {
        let found = measured.as_ref().ok();
        let gates = found.and_then(|found| found.gates);
        let period_ns = found.and_then(Measurement::period_ns);
        let whole = |value: f64| value.round_ties_even() as u64;
        Self {
            scheme: unit.scheme().name(),
            ways: unit.ways(),
            with_miss,
            status: Status::of(measured),
            flops: found.map(|found| found.flops),
            gates: gates.map(whole),
            period_ns,
            gates_x_ns: gates.zip(period_ns).map(|(gates, period)| whole(gates * period)),
        }
    }
}

pub(super) fn run(args: &Args) -> Result<Verdict> {
    let units = args.units.units(Scheme::all(), &DEFAULT_WAYS)?;
    let mut designs: Vec<Design> = units.iter().map(Design::of).collect();
    designs.iter_mut().for_each(|design| design.hits_only = !args.with_miss);
    if let Some(path) = &args.rtl {
        replace_source(&mut designs, path)?;
    }
    let library = match &args.liberty {
        Some(path) => Library::read(path)?,
        None => Library::installed(OSU_018, "qflow-tech-osu018")?,
    };
    let flow = Flow { target: Target::Liberty(library), size_only: false };
    let results = args.sweep.sweep()?.measure(&flow, &designs)?;
    let pairs = units.iter().zip(&results.measurements);
    let rows: Vec<Row> = pairs.map(|(unit, found)| Row::new(unit, args.with_miss, found)).collect();
    if args.json {
        report::print_json(&rows)?;
    } else {
        output::print(&table(&rows).to_string())?;
    }
    verdict(&units, &results)
}

fn replace_source(designs: &mut [Design], path: &Path) -> Result<()> {
    let [design] = designs else {
        refuse!("--rtl measures one unit. Give one --scheme and one --ways");
    };
    design.verilog = read_verilog(path)?;
    design.from_user = true;
    Ok(())
}

fn table(rows: &[Row]) -> Table {
    let mut table = Table::new(["scheme", "ways", "flops", "gates", "period ns", "gates x ns"]);
    let whole = |value: Option<u64>| value.map_or("-".to_owned(), |value| value.to_string());
    for row in rows {
        table.push([
            row.scheme.to_owned(),
            row.ways.to_string(),
            whole(row.flops),
            whole(row.gates),
            row.period_ns.map_or("-".to_owned(), |period| format!("{period:.3}")),
            whole(row.gates_x_ns),
        ]);
    }
    table
}
