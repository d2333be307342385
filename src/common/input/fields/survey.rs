//! What the columns of a file's first lines hold, to judge a reading by or to guess one.

use rustc_hash::FxHashSet;

use super::number::Radix;
use super::table::{Scratch, Table};
use crate::common::input::line::Line;

const MAX_COLUMNS: usize = 1024;
const MAX_CELLS: usize = 1 << 20;

pub(crate) struct Survey {
    pub rows: usize,
    columns: Vec<Column>,
}

/// A cell for each row, which is empty if the row lacks it.
#[derive(Default)]
pub(crate) struct Column {
    text: Vec<u8>,
    ends: Vec<usize>,
}

static ABSENT: Column = Column { text: Vec::new(), ends: Vec::new() };

impl Survey {
    pub fn new(table: &Table, lines: &[Line<'_>]) -> Self {
        let (mut rows, mut columns, mut scratch) = (0, Vec::new(), Scratch::default());
        for line in lines.iter().filter(|&&line| !table.is_frame(line)) {
            let Ok(cells) = table.split(line.text, &mut scratch) else { continue };
            let width = cells.len().min(MAX_COLUMNS).max(columns.len());
            if rows * width > MAX_CELLS {
                break;
            }
            columns.resize_with(width, || Column { text: Vec::new(), ends: vec![0; rows] });
            for (index, column) in columns.iter_mut().enumerate() {
                column.text.extend_from_slice(cells.get(index));
                column.ends.push(column.text.len());
            }
            rows += 1;
        }
        Self { rows, columns }
    }

    pub fn width(&self) -> usize {
        self.columns.len()
    }

    pub fn column(&self, index: usize) -> &Column {
        self.columns.get(index).unwrap_or(&ABSENT)
    }

    pub fn find(&self, test: impl Fn(&Column) -> bool) -> Option<usize> {
        self.columns.iter().position(test)
    }
}

impl Column {
    pub fn cells(&self) -> impl Iterator<Item = &[u8]> + Clone {
        let starts = std::iter::once(&0).chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| &self.text[start..end])
    }

    /// The cells that are neither empty nor `-`.
    pub fn given(&self) -> impl Iterator<Item = &[u8]> + Clone {
        self.cells().filter(|cell| !matches!(*cell, b"" | b"-"))
    }

    /// The share of all rows whose cell passes `test`.
    pub fn share(&self, test: impl Fn(&[u8]) -> bool) -> f64 {
        self.cells().filter(|cell| test(cell)).count() as f64 / self.ends.len().max(1) as f64
    }

    /// Whether there are cells, and nine in ten of those given pass `test`.
    pub fn mostly(&self, test: impl Fn(&[u8]) -> bool) -> bool {
        let passed = self.given().filter(|cell| test(cell)).count();
        passed > 0 && 10 * passed >= 9 * self.given().count()
    }

    /// How many different cells are given, counted up to `limit`.
    pub fn distinct(&self, limit: usize) -> usize {
        let mut seen = FxHashSet::default();
        self.given().filter(|&cell| seen.insert(cell)).take(limit).count()
    }

    pub fn values(&self, radix: Radix) -> impl Iterator<Item = u64> + Clone {
        self.cells().filter_map(move |cell| radix.parse(cell))
    }

    pub fn is_whole_numbers(&self) -> bool {
        self.mostly(|cell| cell.iter().all(u8::is_ascii_digit))
    }

    /// Whether it is decimal and seldom falls, as a time or a count does.
    pub fn never_falls(&self) -> bool {
        let is_decimal =
            |cell: &[u8]| cell.splitn(2, |&byte| byte == b'.').flatten().all(u8::is_ascii_digit);
        if !self.mostly(is_decimal) {
            return false;
        }
        let number = |cell| str::from_utf8(cell).ok()?.parse().ok();
        let values: Vec<f64> = self.cells().filter_map(number).collect();
        let count =
            |test: fn(f64, f64) -> bool| values.windows(2).filter(|it| test(it[0], it[1])).count();
        8 * count(|a, b| b < a) <= count(|a, b| b > a) && values.first() <= values.last()
    }
}
