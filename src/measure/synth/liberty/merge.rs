//! Several `library` groups as one, since ABC and older versions of Yosys read only one.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::cell::Cell;
use super::syntax::Statement;
use crate::common::error::{Result, refuse};

const TEMPLATE: &str = "lu_table_template";

/// Besides the units, these give the corner and what the numbers in a delay table mean.
const CONVENTIONS: [&str; 11] = [
    "nom_voltage",
    "nom_temperature",
    "input_threshold_pct_rise",
    "input_threshold_pct_fall",
    "output_threshold_pct_rise",
    "output_threshold_pct_fall",
    "slew_lower_threshold_pct_rise",
    "slew_lower_threshold_pct_fall",
    "slew_upper_threshold_pct_rise",
    "slew_upper_threshold_pct_fall",
    "slew_derate_from_library",
];

/// One `library` group, and the file that it came from.
pub(super) struct Part<'a> {
    pub path: &'a Path,
    pub library: Statement<'a>,
}

impl Part<'_> {
    pub fn cells(&self) -> impl Iterator<Item = Cell<'_>> {
        self.library.children("cell").map(Cell)
    }

    /// The library's unit of capacitance.
    pub fn femtofarads(&self) -> f64 {
        let unit = self.library.children("capacitive_load_unit").next().and_then(|unit| {
            let [count, name] = unit.words[..] else { return None };
            quantity(&format!("{}{}", count.text, name.text), [("ff", 1.0), ("pf", 1000.0)])
        });
        unit.unwrap_or(1000.0)
    }

    /// The library's unit of voltage.
    pub fn volts(&self) -> f64 {
        let unit = self.library.attribute("voltage_unit");
        unit.and_then(|unit| quantity(unit, [("mv", 0.001), ("v", 1.0)])).unwrap_or(1.0)
    }

    /// Each setting that all parts must share, where this part has it.
    fn conventions(&self) -> impl Iterator<Item = (&'static str, f64)> {
        let time = self.library.attribute("time_unit").unwrap_or("1ns");
        let units = [
            ("time_unit", quantity(time, [("ps", 1.0), ("ns", 1000.0)])),
            ("capacitive_load_unit", Some(self.femtofarads())),
        ];
        let others = CONVENTIONS.map(|name| (name, self.library.number(name)));
        units.into_iter().chain(others).filter_map(|(name, value)| Some((name, value?)))
    }
}

/// The value of a text such as `10ps`, given the worth of each unit.
fn quantity(text: &str, units: [(&str, f64); 2]) -> Option<f64> {
    let text = text.trim().to_lowercase();
    units.iter().find_map(|(unit, worth)| {
        Some(text.strip_suffix(unit)?.trim().parse::<f64>().ok()? * worth)
    })
}

/// Refuses parts that cannot be of one library at one corner.
pub(super) fn check(parts: &[Part]) -> Result<()> {
    let (mut settings, mut homes) = (BTreeMap::new(), BTreeMap::new());
    for part in parts {
        let path = part.path.display();
        for (name, value) in part.conventions() {
            let (first, other) = *settings.entry(name).or_insert((value, part.path));
            if (first - value).abs() > 1e-6 * first {
                refuse!(
                    "{} and {path} differ in {name}. Give --liberty the files of one library at one corner",
                    other.display()
                );
            }
        }
        for cell in part.cells() {
            if let Some(other) = homes.insert(cell.name(), part.path) {
                refuse!(
                    "cell {} is in {} and again in {path}. Give --liberty each file once, all of one corner",
                    cell.name().escape_debug(),
                    other.display()
                );
            }
        }
    }
    Ok(())
}

/// One library with the cells that `keep` accepts. Of two settings, the earlier part's stands.
pub(super) fn text(parts: &[Part], keep: impl Fn(Cell) -> bool) -> String {
    let (mut header, mut cells) = (String::from("library (cells) {\n"), String::new());
    let mut settings = BTreeSet::new();
    for (index, part) in parts.iter().enumerate() {
        // Files reuse the name of a table's template for other axes, so each keeps its own.
        let templates: BTreeSet<&str> =
            part.library.children(TEMPLATE).map(Statement::first).collect();
        let rename = |group: &Statement| {
            let is_table = group.kind == TEMPLATE || group.children("values").next().is_some();
            let is_renamed = index > 0 && is_table && templates.contains(group.first());
            is_renamed.then(|| format!("{}_file{index}", group.first()))
        };
        for statement in &part.library.body {
            if statement.kind == "cell" {
                if keep(Cell(statement)) {
                    statement.write(&mut cells, &rename);
                }
            } else if statement.kind == TEMPLATE || settings.insert(identity(statement)) {
                statement.write(&mut header, &rename);
            }
        }
    }
    header + &cells + "}\n"
}

/// What a statement of the header sets or declares.
fn identity<'a>(statement: &Statement<'a>) -> (&'a str, Vec<&'a str>) {
    let naming_words = match statement.kind {
        "define" | "define_group" => 2,
        "capacitive_load_unit" | "technology" => 0,
        _ => usize::from(!statement.is_simple()),
    };
    (statement.kind, statement.words.iter().take(naming_words).map(|word| word.text).collect())
}
