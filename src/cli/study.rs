//! `lrugen study`.

use std::path::PathBuf;

use super::sweep_flags::{LibraryArgs, Outputs, SweepArgs, verdict};
use super::values::Numbers;
use super::verdict::Verdict;
use crate::common::error::{Error, Result};
use crate::common::output;
use crate::common::report::Page;
use crate::measure::synth::{self, Flow, Row, Target, study};

const EXAMPLES: &str = "\
The default library is OSU 0.5 um, from Debian's qflow-tech-osu050.

Examples:
  lrugen study --html study.html      the whole study; the 128-way units take minutes
  lrugen study --ways 2,4,8           a quick part of it
  lrugen study --liberty cells.lib    on your own cells";

const OSU_050: &str = "/usr/share/qflow/tech/osu050/osu05_stdcells.lib";
const INTRODUCTION: &str = "The six LRU circuits of T. S. B. Sudarshan's thesis (BITS Pilani, \
    2007, appendix A), for a 128 KB cache of 32-byte lines in which each set has its own unit.";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Powers of two; 2 is always measured, as the base of the ratios
    #[arg(long, value_name = "N,..", default_value = "2,4,8,16,32,64,128")]
    ways: Numbers,
    #[command(flatten)]
    library: LibraryArgs,
    #[command(flatten)]
    sweep: SweepArgs,
    #[command(flatten)]
    outputs: Outputs,
    /// Write each chart as an SVG file in DIR
    #[arg(long, value_name = "DIR")]
    charts: Option<PathBuf>,
}

pub(super) fn run(args: &Args) -> Result<Verdict> {
    let units = study::units(&args.ways.0)?;
    args.outputs.check(args.library.liberty.iter())?;
    let library = args.library.given_or(OSU_050, "qflow-tech-osu050")?;
    if let Some(folder) = &args.charts {
        std::fs::create_dir_all(folder)
            .map_err(|cause| Error::file("make the folder", folder, cause))?;
    }
    let flow = Flow { target: Target::Liberty(library), ..Flow::default() };
    let results = args.sweep.sweep()?.price(&flow, &units)?;
    let measured = Row::all(&units, &flow, &results);
    let rows = study::rows(&measured);

    let notes = synth::report::notes(&flow, &measured);
    let mut tables = vec![("Every unit".to_owned(), study::table(&rows))];
    tables.extend(study::claims(&rows).map(|claims| ("The paper's claims".to_owned(), claims)));
    let text: String = tables.iter().map(|(_, table)| format!("{table}\n")).collect();
    let charts = study::charts(&rows);
    args.outputs.write(&rows, &(text + &notes.join("\n") + "\n"), || Page {
        notes: vec![INTRODUCTION.to_owned(), notes.join(" ")],
        charts: charts.iter().map(|(_, chart)| chart.clone()).collect(),
        tables,
        tools: results.tools.clone(),
        ..Page::new("Six LRU circuits, measured")
    })?;
    for (file, chart) in &charts {
        if let (Some(folder), Some(svg)) = (&args.charts, chart.svg()) {
            output::write_file(&folder.join(file), svg + "\n")?;
        }
    }
    verdict(&units, &results)
}
