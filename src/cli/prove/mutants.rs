//! `lrugen prove --mutants`.

use serde::Serialize;

use crate::check::prove::{self, Effort, Fate};
use crate::check::verify::Settings;
use crate::cli::verdict::Verdict;
use crate::common::error::{Result, refuse};
use crate::common::output;
use crate::common::report::{self, Table};
use crate::hardware::scheme::Scheme;
use crate::hardware::unit::Unit;

#[derive(Debug, Serialize)]
struct Row {
    scheme: Scheme,
    ways: usize,
    mutants: usize,
    caught: usize,
    equivalent: usize,
    missed_by_verify: usize,
    missed_by_prove: usize,
    undecided: usize,
}

pub(super) fn run(
    units: &[Unit],
    count: usize,
    effort: Effort,
    settings: &Settings,
    json: bool,
) -> Result<Verdict> {
    if units.iter().any(|unit| unit.ways() == 1) {
        refuse!("a unit of one way has no gates to mutate. Give --mutants two --ways or more");
    }
    let mut rows = Vec::new();
    for unit in units {
        let mutants = prove::mutate(unit, count, effort, settings)?;
        for mutant in
            mutants.iter().filter(|mutant| ![Fate::Caught, Fate::Equivalent].contains(&mutant.fate))
        {
            output::note(&format!(
                "{}: not settled by both checks: {}",
                unit.name(),
                mutant.change
            ));
        }
        let with = |fate| mutants.iter().filter(|mutant| mutant.fate == fate).count();
        rows.push(Row {
            scheme: unit.scheme(),
            ways: unit.ways(),
            mutants: mutants.len(),
            caught: with(Fate::Caught),
            equivalent: with(Fate::Equivalent),
            missed_by_verify: with(Fate::MissedByVerify),
            missed_by_prove: with(Fate::MissedByProve),
            undecided: with(Fate::Undecided),
        });
    }
    if json {
        report::print_json(&rows)?;
    } else {
        output::print(&table(&rows).to_string())?;
    }
    let settled = rows.iter().all(|row| row.caught + row.equivalent == row.mutants);
    Ok(if settled { Verdict::Passed } else { Verdict::Failed })
}

fn table(rows: &[Row]) -> Table {
    let mut table = Table::new([
        "scheme",
        "ways",
        "mutants",
        "caught by both",
        "equivalent",
        "missed by verify",
        "missed by prove",
        "undecided",
    ]);
    for row in rows {
        let counts = [
            row.ways,
            row.mutants,
            row.caught,
            row.equivalent,
            row.missed_by_verify,
            row.missed_by_prove,
            row.undecided,
        ];
        table.push(
            [row.scheme.to_string()].into_iter().chain(counts.map(|count| count.to_string())),
        );
    }
    table
}
