//! A self-contained HTML page of charts and tables: no script, and nothing fetched.

use std::path::Path;

use askama::Template;

use super::chart::Chart;
use super::command::command_line;
use super::table::Table;
use crate::common::error::Result;
use crate::common::output;

/// The parts of a page, from top to bottom. All text is plain, and is escaped here.
#[derive(Debug, Clone, Default, Template)]
#[template(path = "src/common/report/page.html")]
pub(crate) struct Page {
    pub title: String,
    /// Paragraphs above the charts.
    pub notes: Vec<String>,
    /// A chart with no point to draw is left out.
    pub charts: Vec<Chart>,
    /// Each table with its heading.
    pub tables: Vec<(String, Table)>,
    /// The command that repeats the run.
    pub command: String,
    /// One line for each outside tool, with its version.
    pub tools: Vec<String>,
}

impl Page {
    /// An empty page that names the command of this run.
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), command: command_line(), ..Self::default() }
    }

    pub fn write(&self, path: &Path) -> Result<()> {
        output::write_file(path, self.to_string())
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Axis, Series};
    use super::*;

    #[test]
    fn text_stays_text() {
        let text = || "<b>&".to_owned();
        let mut table = Table::new([text()]);
        table.push([text()]);
        let mut series = Series::new(text(), [(1.0, 2.0)]);
        series.points[0].label = text();
        let chart = Chart::pareto(text(), Axis::log(text()), Axis::linear(text()), vec![series]);
        let page = Page {
            title: text(),
            notes: vec![text()],
            charts: vec![chart],
            tables: vec![(text(), table)],
            command: text(),
            tools: vec![text()],
        };
        let html = page.to_string();
        assert!(html.contains("<svg") && html.contains("&#60;b&#62;&#38;"));
        assert!(!html.contains("<b>"));
    }
}
