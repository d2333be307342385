//! Typed rows become a table, JSON, CSV or a page.

mod axis;
mod chart;
mod command;
mod drawing;
pub(crate) mod page;
mod table;

use std::fmt::Display;

use serde::Serialize;
use serde_json::{Map, Value};

use crate::common::error::{Error, Result};
use crate::common::output;
pub(crate) use axis::Axis;
pub(crate) use chart::{Chart, Point, Series};
pub(crate) use command::{set_command_line, shell_words};
pub(crate) use page::Page;
pub(crate) use table::Table;

/// Prints `rows` as one JSON array.
pub(crate) fn print_json<R: Serialize>(rows: &[R]) -> Result<()> {
    let text = serde_json::to_string_pretty(rows)
        .map_err(|cause| Error::Input(format!("cannot write the result as JSON: {cause}")))?;
    output::print(&(text + "\n"))
}

/// `rows` as CSV, with the fields of the JSON as its columns. A field that a row lacks is blank.
pub(crate) fn to_csv<R: Serialize>(rows: &[R]) -> Result<String> {
    let failed = |cause: &dyn Display| Error::Input(format!("cannot write the CSV: {cause}"));
    let rows: Vec<Map<String, Value>> = serde_json::to_value(rows)
        .and_then(serde_json::from_value)
        .map_err(|cause| failed(&cause))?;
    let mut columns: Vec<&String> = Vec::new();
    for name in rows.iter().flat_map(Map::keys) {
        if !columns.contains(&name) {
            columns.push(name);
        }
    }
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(&columns).map_err(|cause| failed(&cause))?;
    for row in &rows {
        let cells = columns.iter().map(|&name| match row.get(name) {
            None | Some(Value::Null) => String::new(),
            // A spreadsheet would run such text as a formula.
            Some(Value::String(text)) if text.starts_with(['=', '+', '-', '@']) => {
                format!("'{text}")
            }
            Some(Value::String(text)) => text.clone(),
            Some(other) => other.to_string(),
        });
        writer.write_record(cells).map_err(|cause| failed(&cause))?;
    }
    let bytes = writer.into_inner().map_err(|cause| failed(&cause))?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
