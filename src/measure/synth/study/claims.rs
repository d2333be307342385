//! What the paper says of 128 ways, beside what was measured.

use super::row::{Row, SCHEMES};
use crate::common::report::Table;
use crate::measure::synth::report::Figure;

const WAYS: usize = 128;
/// How many times each scheme's gates the square matrix is said to have.
const RATIOS: [(&str, f64); 3] = [("systolic", 3.0), ("linked-list", 2.2), ("counter", 1.6)];
/// The paper's ratios are projections, so one this near agrees.
const TOLERANCE: f64 = 0.15;
const SMALLEST: [&str; 1] = ["systolic"];
const LEAST_DELAY_GROWTH: [&str; 3] = ["systolic", "linked-list", "phase"];

/// `None` unless all six schemes were measured at 2 and at 128 ways.
pub(crate) fn claims(rows: &[Row]) -> Option<Table> {
    let at = |scheme: &str| rows.iter().find(|row| row.scheme == scheme && row.ways == WAYS);
    let mut table = Table::new(["at 128 ways", "paper", "measured", "agrees"]);
    let mut add = |claim: String, paper: String, measured: String, agrees: bool| {
        table.push([claim, paper, measured, if agrees { "yes" } else { "no" }.to_owned()]);
    };
    for (scheme, claimed) in RATIOS {
        let ratio = at("square-matrix")?.gates? / at(scheme)?.gates?;
        let agrees = (ratio / claimed - 1.0).abs() <= TOLERANCE;
        let claim = format!("gates, square-matrix / {scheme}");
        add(claim, format!("{claimed:.1}"), format!("{ratio:.1}"), agrees);
    }
    let rankings: [(&str, &[&str], Figure<Row>); 2] = [
        ("fewest gates", &SMALLEST, |row| row.gates),
        ("least growth in delay", &LEAST_DELAY_GROWTH, |row| row.period_growth),
    ];
    for (claim, claimed, figure) in rankings {
        let scored = SCHEMES.iter().map(|&scheme| Some((figure(at(scheme)?)?, scheme)));
        let mut ranked = scored.collect::<Option<Vec<_>>>()?;
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let best: Vec<&str> = ranked.iter().take(claimed.len()).map(|(_, name)| *name).collect();
        let agrees = best.iter().all(|scheme| claimed.contains(scheme));
        add(claim.to_owned(), claimed.join(", "), best.join(", "), agrees);
    }
    Some(table)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::measure::synth::row::Status;

    #[test]
    fn each_claim_is_judged_by_the_rows() {
        let gates = [3000.0, 500.0, 1000.0, 600.0, 1400.0, 1000.0];
        let period_growth = [4.0, 5.0, 6.0, 3.0, 2.0, 1.0];
        let row = |index: usize| Row {
            scheme: SCHEMES[index],
            ways: WAYS,
            sets: 32,
            status: Status::Ok,
            flops: None,
            gates: Some(gates[index]),
            gates_per_cache: None,
            gates_per_line: None,
            set_growth: None,
            cache_growth: None,
            period_ns: None,
            period_growth: Some(period_growth[index]),
        };
        let rows: Vec<Row> = (0..6).map(row).collect();
        let table = claims(&rows).unwrap();
        let column = |index: usize| table.rows.iter().map(|row| &*row[index]).collect::<Vec<_>>();
        assert_eq!(
            column(2),
            ["3.0", "2.1", "3.0", "skewed-matrix", "systolic, linked-list, phase"]
        );
        assert_eq!(column(3), ["yes", "yes", "no", "no", "yes"]);
        assert!(claims(&rows[1..]).is_none());
    }
}
