//! What a planner hands back, and the wording of its numbers.

use serde::Serialize;

use crate::common::report::{Chart, Series, Table};

/// One result in its three forms: JSON rows, tables and charts.
pub(crate) trait Findings {
    /// The heading of the page.
    const TITLE: &'static str;
    /// The page's first paragraph, for a reader who did not run the command.
    const GUIDE: &'static str;

    fn rows(&self) -> &[impl Serialize];

    /// Each table with its heading.
    fn tables(&self) -> Vec<(&'static str, Table)>;

    fn charts(&self) -> Vec<Chart>;
}

/// The name by which a flag and the JSON call a choice.
pub(crate) fn name_of(choice: impl clap::ValueEnum) -> String {
    choice.to_possible_value().expect("no choice is hidden").get_name().to_owned()
}

/// `part / whole`, and 0 for a part of nothing.
pub(crate) fn ratio(part: impl Into<u128>, whole: impl Into<u128>) -> f64 {
    part.into() as f64 / whole.into().max(1) as f64
}

pub(crate) fn percent_text(ratio: f64) -> String {
    format!("{:.2}%", 100.0 * ratio)
}

pub(crate) fn or_dash(value: Option<impl ToString>) -> String {
    value.map_or("-".to_owned(), |value| value.to_string())
}

pub(crate) fn seconds_text(seconds: f64) -> String {
    format!("{seconds:.3} s")
}

/// Microseconds are finer than any log, and hide the noise of a long sum.
pub(crate) fn to_microseconds(seconds: f64) -> f64 {
    (seconds * 1e6).round() / 1e6
}

/// One series for each name, in the order in which the names first come.
pub(crate) fn series_of(points: impl IntoIterator<Item = (String, f64, f64)>) -> Vec<Series> {
    let mut all: Vec<Series> = Vec::new();
    for (name, x, y) in points {
        let mut new = Series::new(name, [(x, y)]);
        match all.iter_mut().find(|series| series.name == new.name) {
            Some(series) => series.points.append(&mut new.points),
            None => all.push(new),
        }
    }
    all
}
