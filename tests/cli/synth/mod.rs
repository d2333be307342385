//! `synth`, `study` and `benchmark`, against the real tools.

mod benchmark;
mod cells;
mod energy;
mod liberty;
mod newer_yosys;
mod options;
mod reports;
mod sweeps;
mod targets;

use serde_json::Value;

const OSU_018: &str = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";

#[track_caller]
fn number(row: &Value, field: &str) -> f64 {
    row[field].as_f64().unwrap_or_else(|| panic!("no number `{field}` in {row}"))
}
