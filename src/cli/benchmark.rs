//! `lrugen benchmark`: fixed flows, which other projects' units can also take.

use std::time::Duration;

use super::options::ManyUnits;
use super::power_flags::PowerArgs;
use super::sweep_flags::{LibraryArgs, SweepArgs, verdict};
use super::verdict::Verdict;
use crate::check::rtl::{Reader, RtlArgs};
use crate::common::error::{Error, Result, refuse};
use crate::common::output;
use crate::common::report;
use crate::common::tool::Limits;
use crate::hardware::options::Target as TargetName;
use crate::hardware::scheme::Scheme;
use crate::hardware::unit::Unit;
use crate::measure::auto::Goal;
use crate::measure::synth::benchmark::{self, Row};
use crate::measure::synth::{self, Design, Flow, Target};

const EXAMPLES: &str = "\
The default library is OSU 0.18 um, from Debian's qflow-tech-osu018. On a library, `hit` is tied
high unless --with-miss is given, since most other units have no miss input. On an FPGA, or
with --power, it never is. --power with no --scheme measures the manual's table of energy.

Examples:
  lrugen benchmark --scheme triangular,tree-plru --ways 4,8,16
  lrugen benchmark --scheme auto --ways 8 --sets 64 --with-miss --json
  lrugen benchmark --scheme auto --optimize area --target xilinx
  lrugen benchmark --power --liberty sky130_fd_sc_hd__tt_025C_1v80.lib.gz
  lrugen benchmark --ways 8 --rtl my_lru.v --name my_lru";

const DEFAULT_WAYS: [usize; 4] = [4, 8, 16, 32];
const ENERGY_WAYS: [usize; 3] = [4, 8, 16];
const ENERGY_SETS: usize = 64;
const READING_TIME: Duration = Duration::from_secs(600);
const OSU_018: &str = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Drive `hit` from a register, so that the logic for misses counts
    #[arg(long)]
    with_miss: bool,
    /// Print one JSON array of rows
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    units: ManyUnits,
    #[command(flatten)]
    library: LibraryArgs,
    #[command(flatten)]
    power: PowerArgs,
    #[command(flatten)]
    sweep: SweepArgs,
    #[command(flatten)]
    rtl: RtlArgs,
}

pub(super) fn run(args: &Args) -> Result<Verdict> {
    let target = match args.units.options.target.unwrap_or_default() {
        TargetName::Generic => {
            Target::Liberty(args.library.given_or(OSU_018, "qflow-tech-osu018")?)
        }
        fpga => args.library.target(fpga)?,
    };
    let traffic = args.power.traffic(&target)?;
    let with_miss = args.with_miss || traffic.is_some() || matches!(target, Target::Fpga(_));
    let (units, mut designs): (Vec<Unit>, Vec<Design>) = if args.rtl.is_given() {
        let (unit, design) = users_design(args)?;
        (vec![unit], vec![design])
    } else {
        let units = match traffic.is_some() && args.units.scheme.is_empty() {
            true => energy_table(&args.units)?,
            false => args.units.units(Scheme::all(), &DEFAULT_WAYS)?,
        };
        let designs = units.iter().map(Design::of).collect();
        (units, designs)
    };
    designs.iter_mut().for_each(|design| design.hits_only |= !with_miss);
    let flow = Flow { target, size_only: false, is_benchmark: true, traffic };
    let results = args.sweep.sweep()?.measure(&flow, &designs)?;
    let is_nameless = args.rtl.is_given() && args.units.names_no_circuit();
    let row = |index: usize| {
        let unit = &units[index];
        let scheme = if is_nameless { unit.name() } else { unit.scheme().name() };
        Row::new(scheme, unit, &designs[index], &flow, &results.measurements[index])
    };
    let rows: Vec<Row> = (0..units.len()).map(row).collect();
    if args.json {
        report::print_json(&rows)?;
    } else {
        let notes = synth::report::gating_notes(&flow, results.measurements.iter().flatten());
        let gap = if notes.is_empty() { "" } else { "\n" };
        output::print(&format!("{}{gap}{}{gap}", benchmark::table(&rows), notes.join("\n")))?;
    }
    match &results.measurements[0] {
        Err(error) if args.rtl.is_given() => {
            let (name, paths) = (units[0].name(), args.rtl.paths());
            let kind = match error {
                Error::Input(_) => Error::Input,
                Error::Tool(_) => Error::Tool,
                Error::Timeout(_) => Error::Timeout,
            };
            Err(kind(format!("cannot measure `{name}` in {paths}: {error}")))
        }
        _ => verdict(&units, &results),
    }
}

/// True LRU as `auto` builds it, then for energy, then with clock gates; and pseudo-LRU with those.
fn energy_table(asked: &ManyUnits) -> Result<Vec<Unit>> {
    if asked.optimize.is_some() {
        refuse!("--optimize only guides --scheme auto. Give that scheme, or leave it out");
    }
    let mut units = Vec::new();
    for (scheme, optimize, clock_gates) in [
        ("auto", None, false),
        ("auto", Some(Goal::Energy), false),
        ("auto", Some(Goal::Energy), true),
        ("tree-plru", None, true),
    ] {
        let mut row = ManyUnits { scheme: vec![scheme.to_owned()], optimize, ..asked.clone() };
        row.options.sets.get_or_insert(ENERGY_SETS);
        row.options.clock_gates |= clock_gates && !row.options.has_clock_gates();
        units.extend(row.units([], &ENERGY_WAYS)?);
    }
    Ok(units)
}

fn users_design(args: &Args) -> Result<(Unit, Design)> {
    let limits = Limits::within(READING_TIME);
    let module = args.rtl.read(
        &args.units.of_users_module()?,
        &args.units.options.port,
        Reader::Yosys,
        &limits,
    )?;
    if args.with_miss && !module.has_hit {
        refuse!("`{}` has no `hit`, so it logs no miss. Leave out --with-miss", module.unit.name());
    }
    let mut design = Design::with_ports(&module.unit, module.ports.clone());
    design.verilog = module.plain_verilog(&limits)?;
    design.module = module.top.clone();
    design.hits_only = !module.has_hit;
    design.from_user = true;
    Ok((module.unit, design))
}
