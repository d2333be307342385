//! One unit's result, as the flat row of the JSON and the CSV.

use serde::Serialize;

use super::flow::Flow;
use super::measurement::Measurement;
use super::route::DEVICE;
use super::sweep::Results;
use crate::common::error::{Error, Result};
use crate::hardware::unit::Unit;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Status {
    Ok,
    DoesNotFit,
    Timeout,
    Failed,
}

impl Status {
    pub fn of(measured: &Result<Measurement>) -> Self {
        match measured {
            Ok(Measurement { fits: Some(false), .. }) => Self::DoesNotFit,
            Ok(_) => Self::Ok,
            Err(Error::Timeout(_)) => Self::Timeout,
            Err(_) => Self::Failed,
        }
    }

    /// What went wrong, for a table.
    pub(super) fn remark(self) -> Option<String> {
        match self {
            Self::Ok => None,
            Self::DoesNotFit => Some(format!("does not fit the {DEVICE}")),
            Self::Timeout => Some("ran out of time".to_owned()),
            Self::Failed => Some("failed".to_owned()),
        }
    }
}

#[derive(Debug, Serialize)]
pub(crate) struct Row {
    pub scheme: &'static str,
    pub ways: usize,
    pub exact: bool,
    pub sets: usize,
    pub options: String,
    pub target: &'static str,
    pub status: Status,
    pub state_bits: usize,
    #[serde(flatten)]
    pub measured: Option<Measurement>,
    /// Among two or more rows with as many ways.
    pub smallest: bool,
    pub fastest: bool,
    /// The same, among the exact schemes alone.
    pub smallest_exact: bool,
    pub fastest_exact: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
}

impl Row {
    pub fn all(units: &[Unit], flow: &Flow, results: &Results) -> Vec<Self> {
        let row = |(unit, measured): (&Unit, &Result<Measurement>)| Self {
            scheme: unit.scheme().name(),
            ways: unit.ways(),
            exact: unit.scheme().is_exact(),
            sets: unit.sets(),
            options: unit.option_text(),
            target: flow.target.name(),
            status: Status::of(measured),
            state_bits: unit.state_bits(),
            measured: measured.as_ref().ok().cloned(),
            smallest: false,
            fastest: false,
            smallest_exact: false,
            fastest_exact: false,
            error: measured.as_ref().err().map(Error::to_string),
        };
        let mut rows: Vec<Self> = units.iter().zip(&results.measurements).map(row).collect();
        for index in 0..rows.len() {
            let row = &rows[index];
            let rivals: Vec<&Self> = rows.iter().filter(|rival| rival.ways == row.ways).collect();
            let exact: Vec<&Self> =
                rivals.iter().copied().filter(|rival| rival.exact && row.exact).collect();
            let marks = [rivals, exact].map(|among| {
                (row.is_least(&among, Self::size), row.is_least(&among, Self::period_ns))
            });
            let row = &mut rows[index];
            [(row.smallest, row.fastest), (row.smallest_exact, row.fastest_exact)] = marks;
        }
        rows
    }

    pub fn size(&self) -> Option<f64> {
        self.measured.as_ref()?.size()
    }

    pub fn period_ns(&self) -> Option<f64> {
        self.measured.as_ref()?.period_ns()
    }

    fn is_least(&self, rivals: &[&Self], cost: fn(&Self) -> Option<f64>) -> bool {
        let cost = |row: &Self| cost(row).filter(|_| row.status == Status::Ok);
        let least = rivals.iter().filter_map(|row| cost(row)).reduce(f64::min);
        rivals.len() > 1 && least.is_some() && cost(self) == least
    }
}
