//! Liberty's look-up tables, read at one input slew.

use super::syntax::Statement;

/// A table's figure against the load on the pin, both in the library's units.
#[derive(Debug, Clone)]
pub(super) struct Curve(Vec<(f64, f64)>);

impl Curve {
    /// `template` names the table's axes. A scalar has none.
    pub fn of(table: &Statement, template: Option<&Statement>, slew: f64) -> Option<Self> {
        let mut axes = Vec::new();
        for number in 1..=3 {
            let variable = template.and_then(|it| it.attribute(&format!("variable_{number}")));
            let Some(variable) = variable else { break };
            let index = format!("index_{number}");
            axes.push((variable, numbers(table, &index).or_else(|| numbers(template?, &index))?));
        }
        let values = numbers(table, "values")?;
        let size = axes.iter().try_fold(1_usize, |size, axis| size.checked_mul(axis.1.len()));
        if size != Some(values.len()) {
            return None;
        }
        let loads = axes.iter().find(|axis| axis.0 == "total_output_net_capacitance");
        let loads = loads.map_or(&[0.0][..], |axis| &axis.1);
        Some(Self(loads.iter().map(|&load| (load, look_up(&axes, &values, slew, load))).collect()))
    }

    pub fn at(&self, load: f64) -> f64 {
        along(&self.0, load)
    }
}

fn numbers(group: &Statement, name: &str) -> Option<Vec<f64>> {
    let rows = &group.children(name).next()?.words;
    let words = rows.iter().flat_map(|row| row.text.split([',', '\\', ' ', '\t', '\r', '\n']));
    let number = |word: &str| word.parse().ok().filter(|number: &f64| number.is_finite());
    let numbers: Option<Vec<f64>> = words.filter(|word| !word.is_empty()).map(number).collect();
    numbers.filter(|numbers| !numbers.is_empty())
}

fn look_up(axes: &[(&str, Vec<f64>)], values: &[f64], slew: f64, load: f64) -> f64 {
    let [(variable, index), rest @ ..] = axes else { return values[0] };
    let rows = values.chunks(values.len() / index.len()).map(|row| look_up(rest, row, slew, load));
    let points: Vec<(f64, f64)> = index.iter().copied().zip(rows).collect();
    along(&points, if variable.contains("transition") { slew } else { load })
}

/// Follows the straight line through the two nearest points.
fn along(points: &[(f64, f64)], at: f64) -> f64 {
    let pair = points.windows(2).find(|pair| at <= pair[1].0).or(points.windows(2).next_back());
    match pair {
        Some(&[(from, low), (to, high)]) if to > from => {
            low + (high - low) * (at - from) / (to - from)
        }
        _ => points[0].1,
    }
}

#[cfg(test)]
mod tests {
    use super::super::syntax::parse;
    use super::*;

    #[test]
    fn axes_come_in_either_order_and_a_misshapen_table_is_no_table() {
        let text = r#"library (a) {
            by_slew () { variable_1 : input_transition_time; index_1 ("0, 1");
                         variable_2 : total_output_net_capacitance; index_2 ("0, 2"); }
            by_load () { variable_2 : input_transition_time; index_2 ("0, 1");
                         variable_1 : total_output_net_capacitance; index_1 ("7, 9"); }
            table () { index_1 ("0, 1"); values ("0, 2", "10, 12"); }
            scalar () { values ("3"); }
        }"#;
        let library = &parse(text).unwrap()[0];
        let group = |name| library.children(name).next();
        let at = |table, template, load| {
            Curve::of(group(table).unwrap(), group(template), 0.5).map(|curve| curve.at(load))
        };
        assert_eq!(at("table", "by_slew", 4.0), Some(9.0));
        assert_eq!(at("table", "by_load", 4.0), Some(41.0));
        assert_eq!(at("scalar", "none", 4.0), Some(3.0));
        assert_eq!(at("scalar", "by_slew", 4.0), None);
    }
}
