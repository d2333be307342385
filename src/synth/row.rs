//! One unit's result, as the flat row of the JSON and the CSV.

use serde::Serialize;

use super::{Flow, Measurement, Results};
use crate::error::{Error, Result};
use crate::unit::Unit;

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
}

#[derive(Debug, Serialize)]
pub(crate) struct Row {
    pub scheme: &'static str,
    pub ways: usize,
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
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
}

impl Row {
    pub fn all(units: &[Unit], flow: &Flow, results: &Results) -> Vec<Self> {
        let row = |(unit, measured): (&Unit, &Result<Measurement>)| Self {
            scheme: unit.scheme().name(),
            ways: unit.ways(),
            sets: unit.sets(),
            options: unit.option_text(),
            target: flow.target.name(),
            status: Status::of(measured),
            state_bits: unit.state_bits(),
            measured: measured.as_ref().ok().cloned(),
            smallest: false,
            fastest: false,
            error: measured.as_ref().err().map(Error::to_string),
        };
        let mut rows: Vec<Self> = units.iter().zip(&results.measurements).map(row).collect();
        for index in 0..rows.len() {
            rows[index].smallest = rows[index].is_least(&rows, Self::size);
            rows[index].fastest = rows[index].is_least(&rows, Self::period_ns);
        }
        rows
    }

    pub fn size(&self) -> Option<f64> {
        self.measured.as_ref()?.size()
    }

    pub fn period_ns(&self) -> Option<f64> {
        self.measured.as_ref()?.period_ns()
    }

    fn is_least(&self, rows: &[Self], cost: fn(&Self) -> Option<f64>) -> bool {
        let rivals = || rows.iter().filter(|row| row.ways == self.ways);
        let least =
            rivals().filter(|row| row.status == Status::Ok).filter_map(cost).reduce(f64::min);
        rivals().count() > 1 && self.status == Status::Ok && least.is_some() && cost(self) == least
    }
}
