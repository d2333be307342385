//! A chart's axis: its range, and ticks at round numbers.

const MAX_TICKS: usize = 8;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Spacing {
    Linear,
    Decades,
    Octaves,
}

#[derive(Debug, Clone)]
pub(crate) struct Axis {
    pub label: String,
    spacing: Spacing,
}

impl Axis {
    /// Even steps, over the range of the data.
    pub fn linear(label: impl Into<String>) -> Self {
        Self { label: label.into(), spacing: Spacing::Linear }
    }

    /// Logarithmic. A value of zero has no place on it, and is not drawn.
    pub fn log(label: impl Into<String>) -> Self {
        Self { label: label.into(), spacing: Spacing::Decades }
    }

    /// Logarithmic with ticks at powers of two, for ways and bytes.
    pub fn log2(label: impl Into<String>) -> Self {
        Self { label: label.into(), spacing: Spacing::Octaves }
    }

    pub(super) fn shows(&self, value: f64) -> bool {
        value.is_finite() && (self.spacing == Spacing::Linear || value > 0.0)
    }

    /// The scale that holds `values`: at least one, and all such as the axis shows.
    pub(super) fn fit(&self, values: impl Iterator<Item = f64>) -> Scale {
        let (mut low, mut high) = values
            .fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
        if high - low <= high.abs() * 1e-9 {
            (low, high) = if low == 0.0 { (0.0, 1.0) } else { (low / 2.0, low * 2.0) };
            (low, high) = (low.min(high), low.max(high));
        }
        let ticks = match self.spacing {
            Spacing::Linear => even_ticks(low, high),
            Spacing::Octaves => power_ticks(2.0, &[1.0], low, high),
            Spacing::Decades if high / low > 200.0 => power_ticks(10.0, &[1.0], low, high),
            Spacing::Decades => power_ticks(10.0, &[1.0, 2.0, 5.0], low, high),
        };
        let (low, high) = (ticks[0], ticks[ticks.len() - 1]);
        let stride = ticks.len().div_ceil(MAX_TICKS + 2);
        Scale {
            spacing: self.spacing,
            low,
            high,
            ticks: ticks.into_iter().step_by(stride).collect(),
        }
    }
}

fn even_ticks(low: f64, high: f64) -> Vec<f64> {
    let least = (high - low) / (MAX_TICKS - 2) as f64;
    let decade = 10_f64.powf(least.log10().floor());
    let step = [1.0, 2.0, 5.0].into_iter().find(|digit| digit * decade >= least);
    let step = step.unwrap_or(10.0) * decade;
    ((low / step).floor() as i64..=(high / step).ceil() as i64).map(|n| n as f64 * step).collect()
}

/// The multiples `digits` of powers of `base`, from just below `low` to just above `high`.
fn power_ticks(base: f64, digits: &[f64], low: f64, high: f64) -> Vec<f64> {
    let ticks: Vec<f64> = (low.log(base) as i32 - 2..=high.log(base) as i32 + 2)
        .flat_map(|power| digits.iter().map(move |digit| digit * base.powi(power)))
        .collect();
    let first = ticks.iter().rposition(|&tick| tick <= low).unwrap_or(0);
    let last = ticks.iter().position(|&tick| tick >= high).unwrap_or(ticks.len() - 1);
    ticks[first..=last].to_vec()
}

/// An axis fitted to its data.
pub(super) struct Scale {
    spacing: Spacing,
    low: f64,
    high: f64,
    pub ticks: Vec<f64>,
}

impl Scale {
    /// How far along the axis `value` is, from 0 to 1.
    pub fn fraction(&self, value: f64) -> f64 {
        match self.spacing {
            Spacing::Linear => (value - self.low) / (self.high - self.low),
            _ => (value / self.low).ln() / (self.high / self.low).ln(),
        }
    }

    pub fn tick_label(&self, value: f64) -> String {
        let (step, from, suffixes) = match self.spacing {
            Spacing::Octaves => (1024.0, 2048.0, ["", "Ki", "Mi", "Gi", "Ti", "Pi"]),
            _ => (1000.0_f64, 10_000.0, ["", "k", "M", "G", "T", "P"]),
        };
        let reached = |power: &i32| self.high >= from && value.abs() >= step.powi(*power);
        let power = (1..6).take_while(reached).count();
        format!("{}{}", short_number(value / step.powi(power as i32)), suffixes[power])
    }
}

/// At most six decimals, and no trailing zero.
pub(super) fn short_number(value: f64) -> String {
    format!("{value:.6}").trim_end_matches('0').trim_end_matches('.').to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: Axis, values: [f64; 2]) -> String {
        let scale = axis.fit(values.into_iter());
        assert!(values.iter().all(|&value| (0.0..=1.0).contains(&scale.fraction(value))));
        scale.ticks.iter().map(|&tick| scale.tick_label(tick)).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn ticks_are_round_and_enclose_the_data() {
        assert_eq!(labels(Axis::log2(""), [2.0, 33.0]), "2 4 8 16 32 64");
        assert_eq!(labels(Axis::log(""), [30.0, 40_000.0]), "10 100 1k 10k 100k");
        assert_eq!(labels(Axis::log(""), [3.0, 40.0]), "2 5 10 20 50");
        assert_eq!(labels(Axis::linear(""), [0.31, 0.78]), "0.3 0.4 0.5 0.6 0.7 0.8");
    }

    #[test]
    fn a_single_value_gets_a_range() {
        assert_eq!(labels(Axis::log2(""), [8.0, 8.0]), "4 8 16");
        assert_eq!(labels(Axis::linear(""), [0.0, 0.0]), "0 0.2 0.4 0.6 0.8 1");
    }
}
