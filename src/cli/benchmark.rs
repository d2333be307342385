//! `lrugen benchmark`: the Liberty flow, in the form that other projects' units can also take.

use std::path::PathBuf;
use std::time::Duration;

use serde::Serialize;

use super::Verdict;
use super::options::ManyUnits;
use super::synth::{SweepArgs, verdict};
use crate::check::rtl::{Reader, RtlArgs, UserModule};
use crate::common::error::{Result, refuse};
use crate::common::output;
use crate::common::report::{self, Table};
use crate::common::tool::Limits;
use crate::hardware::scheme::Scheme;
use crate::hardware::unit::Unit;
use crate::measure::synth::{Design, Flow, Library, Measurement, Status, Target};

const EXAMPLES: &str = "\
Each unit stands between registers with `hit` tied high, since most other units have no miss input.

Examples:
  lrugen benchmark --scheme triangular,tree-plru --ways 4,8,16
  lrugen benchmark --scheme systolic --ways 32 --with-miss --json
  lrugen benchmark --ways 8 --rtl my_lru.v --name my_lru";

const DEFAULT_WAYS: [usize; 4] = [4, 8, 16, 32];
const READING_TIME: Duration = Duration::from_secs(600);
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
    /// Print one JSON array of rows
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    units: ManyUnits,
    #[command(flatten)]
    sweep: SweepArgs,
    #[command(flatten)]
    rtl: RtlArgs,
}

#[derive(Debug, Serialize)]
struct Row {
    /// For a user's module of no named scheme, the module's name.
    scheme: String,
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
            scheme: unit.scheme().name().to_owned(),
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
    let (units, mut designs): (Vec<Unit>, Vec<Design>) = if args.rtl.is_given() {
        let limits = Limits::within(READING_TIME);
        let module = args.rtl.read(&args.units.of_users_module()?, Reader::Yosys, &limits)?;
        if args.with_miss && !module.has_hit {
            refuse!(
                "`{}` has no `hit`, so it logs no miss. Leave out --with-miss",
                module.unit.name()
            );
        }
        (vec![module.unit.clone()], vec![design_of(&module, &limits)?])
    } else {
        let units = args.units.units(Scheme::all(), &DEFAULT_WAYS)?;
        let designs = units.iter().map(Design::of).collect();
        (units, designs)
    };
    designs.iter_mut().for_each(|design| design.hits_only = !args.with_miss);
    let library = match &args.liberty {
        Some(path) => Library::read(path)?,
        None => Library::installed(OSU_018, "qflow-tech-osu018")?,
    };
    let flow = Flow { target: Target::Liberty(library), size_only: false };
    let results = args.sweep.sweep()?.measure(&flow, &designs)?;
    let pairs = units.iter().zip(&results.measurements);
    let mut rows: Vec<Row> =
        pairs.map(|(unit, found)| Row::new(unit, args.with_miss, found)).collect();
    if args.rtl.is_given() && args.units.names_no_circuit() {
        rows[0].scheme = units[0].name().to_owned();
    }
    if args.json {
        report::print_json(&rows)?;
    } else {
        output::print(&table(&rows).to_string())?;
    }
    verdict(&units, &results)
}

fn design_of(module: &UserModule, limits: &Limits) -> Result<Design> {
    let mut design = Design::with_ports(&module.unit, module.ports.clone());
    design.verilog = module.plain_verilog(limits)?;
    design.module = module.top.clone();
    design.from_user = true;
    Ok(design)
}

fn table(rows: &[Row]) -> Table {
    let mut table = Table::new(["scheme", "ways", "flops", "gates", "period ns", "gates x ns"]);
    let whole = |value: Option<u64>| value.map_or("-".to_owned(), |value| value.to_string());
    for row in rows {
        table.push([
            row.scheme.clone(),
            row.ways.to_string(),
            whole(row.flops),
            whole(row.gates),
            row.period_ns.map_or("-".to_owned(), |period| format!("{period:.3}")),
            whole(row.gates_x_ns),
        ]);
    }
    table
}
