//! A chart laid out in SVG coordinates. It is narrow, so that its text is legible on a phone.

use askama::Template;

use super::axis::{Scale, short_number};
use super::chart::{Chart, Kind, Point, Series, pareto_front};

const WIDTH: f64 = 420.0;
const LEFT: f64 = 58.0;
const RIGHT: f64 = 402.0;
const TOP: f64 = 36.0;
const BOTTOM: f64 = 270.0;
const LEGEND_TOP: f64 = 326.0;
const LEGEND_ROW_HEIGHT: f64 = 18.0;
const CHARACTER_WIDTH: f64 = 7.0;

/// Seven colours and five markers share no factor, so 35 series each get their own pair.
const COLOURS: [&str; 7] =
    ["#0072b2", "#d55e00", "#009e73", "#b0509b", "#c28a00", "#3aa6dd", "#333333"];
const MARKERS: [&str; 5] = [
    "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0",
    "m-3.2-3.2h6.4v6.4h-6.4z",
    "m0-4.4l4.2 7.6h-8.4z",
    "m0-4.5l4.5 4.5l-4.5 4.5l-4.5-4.5z",
    "m0 4.4l4.2-7.6h-8.4z",
];

impl Chart {
    /// The chart as an SVG document, or `None` if it has no point to draw.
    pub fn svg(&self) -> Option<String> {
        Drawing::of(self).map(|drawing| drawing.to_string())
    }
}

#[derive(Template)]
#[template(path = "src/common/report/drawing.svg")]
struct Drawing<'a> {
    chart: &'a Chart,
    height: f64,
    x_ticks: Vec<(f64, String)>,
    y_ticks: Vec<(f64, String)>,
    traces: Vec<Trace<'a>>,
    /// The points of the Pareto front's staircase; empty in a line chart.
    front: String,
}

/// One series as drawn.
struct Trace<'a> {
    name: &'a str,
    colour: &'static str,
    marker: &'static str,
    /// The points of the line; empty in a scatter plot.
    line: String,
    marks: Vec<Mark>,
    legend: (f64, f64),
}

struct Mark {
    x: f64,
    y: f64,
    tooltip: String,
}

/// A scale stretched between two coordinates.
struct Span {
    scale: Scale,
    from: f64,
    to: f64,
}

impl Span {
    fn place(&self, value: f64) -> f64 {
        ((self.from + self.scale.fraction(value) * (self.to - self.from)) * 10.0).round() / 10.0
    }

    fn ticks(&self) -> Vec<(f64, String)> {
        let ticks = self.scale.ticks.iter();
        ticks.map(|&tick| (self.place(tick), self.scale.tick_label(tick))).collect()
    }
}

impl<'a> Drawing<'a> {
    pub fn of(chart: &'a Chart) -> Option<Self> {
        let all: Vec<&Point> = chart.series.iter().flat_map(|one| shown(chart, one)).collect();
        if all.is_empty() {
            return None;
        }
        let x = Span { scale: chart.x.fit(all.iter().map(|at| at.x)), from: LEFT, to: RIGHT };
        let y = Span { scale: chart.y.fit(all.iter().map(|at| at.y)), from: BOTTOM, to: TOP };

        let mut traces = Vec::new();
        for (index, series) in chart.series.iter().enumerate() {
            let points = shown(chart, series);
            if points.is_empty() {
                continue;
            }
            let mark = |at: &&Point| Mark {
                x: x.place(at.x),
                y: y.place(at.y),
                tooltip: tooltip(chart, series, at),
            };
            let marks: Vec<Mark> = points.iter().map(mark).collect();
            let joined = marks.iter().filter(|_| chart.kind == Kind::Lines);
            traces.push(Trace {
                name: &series.name,
                colour: COLOURS[index % COLOURS.len()],
                marker: MARKERS[index % MARKERS.len()],
                line: joined.map(|mark| format!("{},{} ", mark.x, mark.y)).collect(),
                marks,
                legend: legend_place(chart, traces.len()),
            });
        }
        let front =
            if chart.kind == Kind::Pareto { staircase(&all, &x, &y) } else { String::new() };
        let height = traces.last()?.legend.1 + LEGEND_ROW_HEIGHT;
        Some(Self { chart, height, x_ticks: x.ticks(), y_ticks: y.ticks(), traces, front })
    }
}

/// The points of `series` that the axes can show, from left to right.
fn shown<'a>(chart: &Chart, series: &'a Series) -> Vec<&'a Point> {
    let mut points: Vec<&Point> =
        series.points.iter().filter(|at| chart.x.shows(at.x) && chart.y.shows(at.y)).collect();
    points.sort_by(|a, b| a.x.total_cmp(&b.x));
    points
}

fn tooltip(chart: &Chart, series: &Series, at: &Point) -> String {
    let name = format!("{} {}", series.name, at.label);
    let (x, y) = (short_number(at.x), short_number(at.y));
    format!("{}; {}: {x}; {}: {y}", name.trim_end(), chart.x.label, chart.y.label)
}

fn legend_place(chart: &Chart, entry: usize) -> (f64, f64) {
    let longest = chart.series.iter().map(|series| series.name.chars().count()).max();
    let pitch = 26.0 + CHARACTER_WIDTH * longest.unwrap_or(0) as f64;
    let columns = (((WIDTH - 30.0) / pitch) as usize).max(1);
    let (row, column) = ((entry / columns) as f64, (entry % columns) as f64);
    (30.0 + column * pitch, LEGEND_TOP + row * LEGEND_ROW_HEIGHT)
}

fn staircase(points: &[&Point], x: &Span, y: &Span) -> String {
    let costs: Vec<(f64, f64)> = points.iter().map(|at| (at.x, at.y)).collect();
    let on_front = costs.iter().zip(pareto_front(&costs)).filter(|(_, best)| *best);
    let mut corners: Vec<(f64, f64)> = on_front.map(|(cost, _)| *cost).collect();
    corners.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut level = TOP;
    let mut steps = String::new();
    for (across, up) in corners {
        let (across, up) = (x.place(across), y.place(up));
        steps += &format!("{across},{level} {across},{up} ");
        level = up;
    }
    steps + &format!("{RIGHT},{level}")
}
