//! A table of text cells, aligned for a terminal.

use std::fmt;

/// Headings and rows. A column whose cells are all numbers is aligned to the right.
#[derive(Debug, Clone, Default)]
pub(crate) struct Table {
    pub headings: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

/// A heading, and the cell that it has for a row.
pub(crate) type Column<'a, Row> = (&'a str, fn(&Row) -> String);

impl Table {
    pub fn new(headings: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { headings: headings.into_iter().map(Into::into).collect(), rows: Vec::new() }
    }

    pub fn of<'a, Row: 'a>(
        rows: impl IntoIterator<Item = &'a Row>,
        columns: &[Column<Row>],
    ) -> Self {
        let cells = |row| columns.iter().map(|(_, cell)| cell(row)).collect();
        Self {
            rows: rows.into_iter().map(cells).collect(),
            ..Self::new(columns.iter().map(|it| it.0))
        }
    }

    /// Leaves out the columns that have only dashes.
    pub fn without_dashes(mut self) -> Self {
        for column in (0..self.headings.len()).rev() {
            if self.rows.iter().all(|row| row[column] == "-") {
                self.headings.remove(column);
                self.rows.iter_mut().for_each(|row| drop(row.remove(column)));
            }
        }
        self
    }

    /// Adds a row; cells that it lacks are blank.
    pub fn push(&mut self, cells: impl IntoIterator<Item = String>) {
        let mut row: Vec<String> = cells.into_iter().collect();
        row.resize(self.headings.len(), String::new());
        self.rows.push(row);
    }

    /// Whether every cell of `column` is a number, a dash or blank.
    pub fn is_numeric(&self, column: usize) -> bool {
        let starts_as_number = |c: char| c.is_ascii_digit() || c == '-' || c == '+';
        self.rows.iter().all(|row| row[column].chars().next().is_none_or(starts_as_number))
    }

    pub(super) fn numeric_columns(&self) -> Vec<bool> {
        (0..self.headings.len()).map(|column| self.is_numeric(column)).collect()
    }
}

impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = || std::iter::once(&self.headings).chain(&self.rows);
        let columns: Vec<(usize, bool)> = (0..self.headings.len())
            .map(|column| {
                let width = lines().map(|cells| cells[column].chars().count()).max();
                (width.unwrap_or(0), self.is_numeric(column))
            })
            .collect();
        for cells in lines() {
            let padded: Vec<String> = cells
                .iter()
                .zip(&columns)
                .map(|(cell, &(width, numeric))| match numeric {
                    true => format!("{cell:>width$}"),
                    false => format!("{cell:<width$}"),
                })
                .collect();
            writeln!(out, "{}", padded.join("  ").trim_end())?;
        }
        Ok(())
    }
}
