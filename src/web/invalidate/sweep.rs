//! The thesis's figures 6.15 to 6.20: a client's work against the updates that it slept through.

use serde::Serialize;

use super::history::History;
use super::shape::{Advice, Shape, Slot};
use crate::common::report::{Axis, Chart, Series, Table};
use crate::web::support::Findings;

/// The cost of one look-up is the mean over about so many objects.
const SAMPLES: usize = 4096;

#[derive(Serialize)]
struct Row {
    updates: usize,
    /// The thesis's formulas, in steps.
    worst_sequences: f64,
    worst_counts: f64,
    /// The bits examined in a real report, without its times.
    bit_sequences: u64,
    bit_counts: u64,
    switch: u64,
}

pub(crate) struct Sweep(Vec<Row>);

impl Sweep {
    /// A row for each level, in a server whose objects have all changed, in random order.
    pub fn new(shape: Shape, cached: usize) -> Self {
        let mut slots: Vec<Slot> = (0..shape.objects as Slot).collect();
        fastrand::Rng::with_seed(1).shuffle(&mut slots);
        let newest_first: Vec<_> =
            (0..).map(|age| -f64::from(age)).zip(slots.iter().copied()).collect();
        let (history, cached) = (History::after(shape, &newest_first), cached.min(shape.objects));
        let sample = slots.iter().step_by(shape.objects.div_ceil(SAMPLES));
        let row = |level| {
            let bits = sample.clone().map(|&slot| history.look_up(slot, level).bits_examined);
            let by_counts = bits.sum::<u64>() as f64 * cached as f64 / sample.len() as f64;
            let updates = shape.room(level);
            let [worst_sequences, worst_counts] = shape.worst_cases(cached, updates);
            let [bit_sequences, bit_counts, switch] =
                shape.examined(Advice::Use(level), cached, by_counts.round() as u64);
            Row { updates, worst_sequences, worst_counts, bit_sequences, bit_counts, switch }
        };
        Self(shape.levels().map(row).collect())
    }
}

impl Findings for Sweep {
    const TITLE: &'static str = "The cost of checking a cache";
    const GUIDE: &'static str = "\
        How much work does a waking client do? The worst cases are the thesis's formulas, of which \
        the switch takes the lower. The bits are those that it examines in a real report.";

    fn rows(&self) -> &[impl Serialize] {
        &self.0
    }

    fn tables(&self) -> Vec<(&'static str, Table)> {
        let table = Table::of(
            &self.0,
            &[
                ("updates", |it| it.updates.to_string()),
                ("worst by sequences", |it| format!("{:.0}", it.worst_sequences)),
                ("worst by counts", |it| format!("{:.0}", it.worst_counts)),
                ("bits by sequences", |it| it.bit_sequences.to_string()),
                ("bits by counts", |it| it.bit_counts.to_string()),
                ("bits by switch", |it| it.switch.to_string()),
            ],
        );
        vec![("Results", table)]
    }

    fn charts(&self) -> Vec<Chart> {
        let curve = |name, value: fn(&Row) -> f64| {
            Series::new(name, self.0.iter().map(|row| (row.updates as f64, value(row))))
        };
        let series = vec![
            curve("sequences, worst", |it| it.worst_sequences),
            curve("counts, worst", |it| it.worst_counts),
            curve("sequences", |it| it.bit_sequences as f64),
            curve("counts", |it| it.bit_counts as f64),
        ];
        vec![Chart::lines("Work on waking", Axis::log2("updates"), Axis::linear("bits"), series)]
    }
}
