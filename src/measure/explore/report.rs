//! The advice, the tables and the page.

use super::choose::{Aim, Limits};
use super::cost::Prices;
use super::row::Row;
use crate::common::report::{Axis, Chart, Page, Point, Series, Table};
use crate::hardware::unit::Storage;
use crate::measure::eval::as_change;
use crate::measure::synth::picojoules;

/// One number of a row, if it was measured.
type Figure = fn(&Row) -> Option<f64>;
type Column = (&'static str, fn(&Row) -> String);

const SCHEME: Column = ("scheme", |row| row.replayed.label());
const SIZE: Column = ("size", |row| row.size().unwrap_or_default());
const WAYS: Column = ("ways", |row| row.replayed.ways.to_string());
const VS_LRU: Column = ("vs LRU", |row| as_change(row.replayed.demand_vs_lru));
const WORST: Column = ("worst", |row| {
    row.replayed.mean.map(|mean| as_change(mean.worst_demand_vs_lru)).unwrap_or_default()
});
const WRITE_BACKS: Column = ("write-backs", |row| {
    row.replayed.studied.map(|studied| studied.write_backs.to_string()).unwrap_or_default()
});
const DATA: Column = ("data", |row| row.cost.lookup.data_gates.map(whole).unwrap_or_default());
const TOTAL: Column = ("total", |row| whole(row.cost.total_gates));
const GATES: Column = ("gates", |row| whole(row.cost.gates));
const PARTS_OF_TOTAL: [Column; 6] = [
    GATES,
    ("tags", |row| whole(row.cost.lookup.tag_gates)),
    ("comparators", |row| whole(row.cost.lookup.comparator_gates)),
    ("multiplexer", |row| whole(row.cost.lookup.multiplexer_gates)),
    DATA,
    TOTAL,
];
const PARTS_IN_RAM: [Column; 5] = [
    ("logic", |row| whole(row.cost.logic_gates)),
    ("RAM bits", |row| match row.cost.bits_in_ram {
        0 => "-".into(),
        bits => bits.to_string(),
    }),
    GATES,
    ("in flip-flops", |row| whole(row.cost.gates_in_flops)),
    TOTAL,
];
const PARTS_IN_FLOPS: [Column; 4] = [
    ("flip-flops", |row| row.cost.flops.to_string()),
    GATES,
    ("as RAM bits", |row| row.cost.ram_bits.to_string()),
    TOTAL,
];
const PERIOD: Column =
    ("period ns", |row| row.cost.period_ns.map_or("-".into(), |period| format!("{period:.2}")));
const ENERGY: Column = ("energy pJ", |row| row.cost.energy_pj.map(picojoules).unwrap_or_default());
const MARKS: Column = ("", |row| {
    let marks = [
        (row.total_pareto, "front"),
        (row.recommended, "recommended"),
        (!row.within_limits, "over a limit"),
    ];
    marks.iter().filter(|mark| mark.0).map(|mark| mark.1).collect::<Vec<_>>().join(", ")
});

fn whole(gates: f64) -> String {
    format!("{gates:.0}")
}

/// The rows after [`super::choose`], with what they were priced and chosen by.
pub(crate) struct Report<'a> {
    pub rows: &'a [Row],
    pub prices: Prices,
    pub limits: Limits,
}

impl Report<'_> {
    /// The recommendation comes first, and its command last, where a script finds it.
    pub fn text(&self, with_every_unit: bool) -> String {
        let mut parts = vec![self.advice() + "\n"];
        let tables = self.tables(with_every_unit);
        parts.extend(tables.iter().map(|(heading, table)| format!("{heading}:\n{table}")));
        let mut legend = self.legend(with_every_unit);
        legend.extend(
            (!with_every_unit).then(|| format!("--all lists all {} units.", self.rows.len())),
        );
        parts.push(legend.join("\n") + "\n");
        parts.extend(self.recommended().map(|best| format!("{}\n", best.command)));
        parts.join("\n")
    }

    pub fn page(&self, trace_notes: Vec<String>, tools: &[String]) -> Page {
        let chart = |title: &str, axis: Axis, cost: Figure| {
            Chart::pareto(title, axis, Axis::linear(self.misses()), series(self.rows, cost))
        };
        let mut charts = vec![
            chart("Misses against total gates", Axis::log("gates, with tags and look-up"), |row| {
                Some(row.cost.total_gates)
            }),
            chart("Misses against replacement alone", Axis::log("gates"), |row| {
                Some(row.cost.gates)
            }),
        ];
        if self.has_ram() {
            charts.push(chart("Misses against RAM bits", Axis::log("RAM bits"), |row| {
                Some(row.cost.ram_bits as f64)
            }));
        }
        charts.push(chart("Misses against clock period", Axis::linear("period (ns)"), |row| {
            row.cost.period_ns
        }));
        if self.has_energy() {
            charts.push(chart("Misses against energy", Axis::linear("pJ for an access"), |row| {
                row.cost.energy_pj
            }));
        }
        let mut notes = vec![self.advice()];
        notes.extend(self.recommended().map(|best| best.command.clone()));
        notes.extend([self.front_in_words(), trace_notes.join(" "), self.legend(true).join(" ")]);
        let tables = self.tables(true);
        Page { notes, charts, tables, tools: tools.to_vec(), ..Page::new("Misses against gates") }
    }

    fn recommended(&self) -> Option<&Row> {
        self.rows.iter().find(|row| row.recommended)
    }

    /// What the units are judged by.
    fn misses(&self) -> &'static str {
        let are_all = self.rows.iter().all(|row| row.replayed.misses == row.replayed.demand_misses);
        if are_all { "misses" } else { "demand misses" }
    }

    fn is_timed(&self) -> bool {
        self.rows.iter().any(|row| row.cost.period_ns.is_some())
    }

    fn has_energy(&self) -> bool {
        self.rows.iter().any(|row| row.cost.energy_pj.is_some())
    }

    fn has_ram(&self) -> bool {
        self.rows.iter().any(|row| row.storage == Storage::Ram)
    }

    fn cheapest_first(&self, wanted: fn(&Row) -> bool) -> Vec<&Row> {
        let mut rows: Vec<&Row> = self.rows.iter().filter(|row| wanted(row)).collect();
        rows.sort_by(|a, b| a.cost.total_gates.total_cmp(&b.cost.total_gates));
        rows
    }

    fn front_in_words(&self) -> String {
        let front = self.cheapest_first(|row| row.total_pareto);
        let names: Vec<String> = front.into_iter().map(Row::description).collect();
        format!("On the front, cheapest first: {}.", names.join(", "))
    }

    fn tables(&self, with_every_unit: bool) -> Vec<(String, Table)> {
        let mut at_ways = self.cheapest_first(|row| row.best_at_ways);
        at_ways.sort_by_key(|row| (row.size_bytes, row.replayed.ways));
        let at_size = self.cheapest_first(|row| row.best_at_size && row.size().is_some());
        let parts: &[Column] = if self.has_ram() { &PARTS_IN_RAM } else { &PARTS_IN_FLOPS };
        let every_unit = self.rows.iter().filter(|_| with_every_unit).collect();
        // A limit can rule out all that beats the recommended unit, which is then off the front.
        let front = self.cheapest_first(|row| row.total_pareto || row.recommended);
        let tables = [
            ("The front", front, &[GATES, TOTAL][..]),
            ("The best at each size", at_size, &[GATES, TOTAL]),
            ("The best scheme at each associativity", at_ways, &PARTS_OF_TOTAL),
            ("Every unit", every_unit, parts),
        ];
        (tables.into_iter())
            .filter(|(_, rows, _)| !rows.is_empty())
            .map(|(heading, rows, costs)| (heading.to_owned(), self.table(&rows, costs)))
            .collect()
    }

    fn table(&self, rows: &[&Row], costs: &[Column]) -> Table {
        let period = self.is_timed().then_some(&PERIOD);
        let misses: Column = (self.misses(), |row| whole(row.replayed.score()));
        let outcome = [SCHEME, SIZE, WAYS, misses, VS_LRU, WORST, WRITE_BACKS];
        let is_filled = |column: &&Column| rows.iter().any(|row| !column.1(row).is_empty());
        let figures = outcome.iter().chain(costs).chain(period).chain([&ENERGY]).filter(is_filled);
        let columns: Vec<&Column> = figures.chain([&MARKS]).collect();
        let mut table = Table::new(columns.iter().map(|column| column.0));
        for row in rows {
            table.push(columns.iter().map(|column| column.1(row)));
        }
        table
    }

    /// What the columns mean.
    fn legend(&self, with_every_unit: bool) -> Vec<String> {
        let Prices { ram_bit, flop_bit, datapath, .. } = self.prices;
        let data = if datapath.counts_data { "with" } else { "but" };
        let mut lines = vec![
            format!("Costs are NAND2 equivalents for the whole cache {data} its data, at {ram_bit} for a bit of RAM."),
            "gates: replacement alone. total: with the tags, their comparators and the data multiplexer,".into(),
            format!(
                "for addresses of {} bits (--address-bits) and reads of {} (--read-bits).",
                datapath.address_bits, datapath.read_bits
            ),
        ];
        if let Some(mean) = self.rows[0].replayed.mean {
            lines.push(format!(
                "{}, vs LRU: geometric means of {} traces. worst: vs LRU on the least favourable one.",
                self.misses(),
                mean.traces
            ));
            lines.extend(self.rows[0].replayed.studied.map(|_| "write-backs: their sum.".into()));
        }
        if with_every_unit && self.has_ram() {
            lines.push(format!(
                "in flip-flops: an estimate of gates at {flop_bit:.1} a bit; --storage flops measures it."
            ));
        }
        if self.has_energy() {
            let ram = match self.prices.ram_bit_pj {
                _ if !self.has_ram() => String::new(),
                Some(price) => format!(", with {price} for each bit of RAM read or written"),
                None => ", without its RAM's; --ram-bit-pj adds that".into(),
            };
            lines.push(format!("energy pJ: of replacement, for an access{ram}."));
        }
        let objectives = match (self.has_energy(), self.is_timed()) {
            (true, _) => "misses, total, period and energy",
            (_, true) => "misses, total and period",
            _ => "misses and total",
        };
        lines.push(format!("front: the Pareto front of {objectives}."));
        lines
    }

    /// The recommendation, or why there is none.
    fn advice(&self) -> String {
        let Some(best) = self.recommended() else {
            return format!(
                "No unit is within the limits; the least of any is {}. Raise a limit.",
                self.least_of_each_limit().join(", ")
            );
        };
        let is_limited = self.rows.iter().any(|row| !row.within_limits);
        format!(
            "Recommended: {}, the least {} within {}% (--tolerance) of the fewest {}{}.",
            best.description(),
            if self.limits.aim == Aim::Energy { "energy" } else { "total" },
            self.limits.tolerance_percent,
            self.misses(),
            if is_limited { " that the limits allow" } else { "" }
        )
    }

    fn least_of_each_limit(&self) -> Vec<String> {
        let limits: [(bool, Figure, &str); 5] = [
            (self.limits.gates.is_some(), |row| Some(row.cost.gates), "gates"),
            (self.limits.total_gates.is_some(), |row| Some(row.cost.total_gates), "gates in total"),
            (self.limits.ram_bits.is_some(), |row| Some(row.cost.ram_bits as f64), "RAM bits"),
            (self.limits.period_ns.is_some(), |row| row.cost.period_ns, "ns"),
            (self.limits.energy_pj.is_some(), |row| row.cost.energy_pj, "pJ"),
        ];
        let least = |(_, figure, unit): (bool, Figure, &str)| {
            Some(format!("{} {unit}", self.rows.iter().filter_map(figure).reduce(f64::min)?))
        };
        limits.into_iter().filter(|limit| limit.0).filter_map(least).collect()
    }
}

fn series(rows: &[Row], cost: Figure) -> Vec<Series> {
    let mut all: Vec<Series> = Vec::new();
    for (row, x) in rows.iter().filter_map(|row| Some((row, cost(row)?))) {
        let mark = if row.recommended { ", recommended" } else { "" };
        let point = Point { x, y: row.replayed.score(), label: format!("{}{mark}", row.shape()) };
        let name = row.replayed.label();
        match all.iter_mut().find(|series| series.name == name) {
            Some(series) => series.points.push(point),
            None => all.push(Series { name, points: vec![point] }),
        }
    }
    all
}
