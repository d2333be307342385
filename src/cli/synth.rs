//! `lrugen synth`.

use super::options::ManyUnits;
use super::power_flags::PowerArgs;
use super::sweep_flags::{LibraryArgs, Outputs, SweepArgs, verdict};
use super::verdict::Verdict;
use crate::common::error::Result;
use crate::hardware::scheme::Scheme;
use crate::measure::synth::{self, Flow, Row};

const EXAMPLES: &str = "\
Examples:
  lrugen synth --scheme systolic --ways 32
  lrugen synth --ways 4,8,16 --liberty cells.lib --html report.html
  lrugen synth --scheme auto --ways 8 --sets 64 --liberty cells.lib --power --trace app.trace
  lrugen synth --liberty gates.lib.gz --liberty flops.lib.gz --dont-use '*xp*'
  lrugen synth --scheme tree-plru --ways 8 --sets 256 --storage ram --target ice40
  lrugen synth --ways 2..32 --jobs 40 --launcher 'srun -c1' --csv sweep.csv";

const DEFAULT_WAYS: [usize; 3] = [4, 8, 16];

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Measure size alone, with no OpenSTA or nextpnr
    #[arg(long)]
    no_timing: bool,
    #[command(flatten)]
    units: ManyUnits,
    #[command(flatten)]
    library: LibraryArgs,
    #[command(flatten)]
    power: PowerArgs,
    #[command(flatten)]
    sweep: SweepArgs,
    #[command(flatten)]
    outputs: Outputs,
}

pub(super) fn run(args: &Args) -> Result<Verdict> {
    let units = args.units.units(Scheme::all(), &DEFAULT_WAYS)?;
    args.outputs.check(args.library.liberty.iter().chain(&args.power.trace))?;
    let target = args.library.target(args.units.options.target.unwrap_or_default())?;
    let traffic = args.power.traffic(&target)?;
    let flow = Flow { target, size_only: args.no_timing, is_benchmark: false, traffic };
    let results = args.sweep.sweep()?.price(&flow, &units)?;
    let rows = Row::all(&units, &flow, &results);
    let notes = synth::report::notes(&flow, &rows).join("\n");
    let text = format!("{}\n{notes}\n", synth::report::table(&rows));
    args.outputs.write(&rows, &text, || synth::report::page(&flow, &rows, &results.tools))?;
    verdict(&units, &results)
}
