//! What a chart shows: series of points, joined by lines or set against a Pareto front.

use super::axis::Axis;

#[derive(Debug, Clone)]
pub(crate) struct Point {
    pub x: f64,
    pub y: f64,
    /// Added to the point's tooltip, such as `8 ways`. It may be empty.
    pub label: String,
}

/// Points of one colour and marker. The first 18 series of a chart all look different.
#[derive(Debug, Clone)]
pub(crate) struct Series {
    pub name: String,
    pub points: Vec<Point>,
}

impl Series {
    /// A series of points without labels.
    pub fn new(name: impl Into<String>, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let points = points.into_iter().map(|(x, y)| Point { x, y, label: String::new() });
        Self { name: name.into(), points: points.collect() }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Lines,
    Pareto,
}

#[derive(Debug, Clone)]
pub(crate) struct Chart {
    /// Up to about 50 characters fit.
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
    pub(super) kind: Kind,
}

impl Chart {
    /// Each series is a line through its points, from left to right.
    pub fn lines(title: impl Into<String>, x: Axis, y: Axis, series: Vec<Series>) -> Self {
        Self { title: title.into(), x, y, series, kind: Kind::Lines }
    }

    /// A scatter plot in which less is better on both axes, with the front drawn through it.
    pub fn pareto(title: impl Into<String>, x: Axis, y: Axis, series: Vec<Series>) -> Self {
        Self { kind: Kind::Pareto, ..Self::lines(title, x, y, series) }
    }
}

/// For each pair of costs, whether no other is as low in both and lower in one.
pub(crate) fn pareto_front(costs: &[(f64, f64)]) -> Vec<bool> {
    let beats = |a: &(f64, f64), b: &(f64, f64)| a.0 <= b.0 && a.1 <= b.1 && a != b;
    costs.iter().map(|cost| !costs.iter().any(|other| beats(other, cost))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_front_keeps_ties_and_drops_the_beaten() {
        let costs = [(1.0, 3.0), (1.0, 3.0), (1.0, 4.0), (2.0, 1.0), (3.0, 1.0)];
        assert_eq!(pareto_front(&costs), [true, true, false, true, false]);
    }

    #[test]
    fn a_log_axis_leaves_out_zero() {
        let svg = |points: &[(f64, f64)]| {
            let series = vec![Series::new("s", points.iter().copied())];
            Chart::lines("t", Axis::log2("x"), Axis::log("y"), series).svg()
        };
        assert_eq!(svg(&[(1.0, 0.0)]), None);
        assert_eq!(svg(&[(1.0, 0.0), (2.0, 5.0)]), svg(&[(2.0, 5.0)]));
    }
}
