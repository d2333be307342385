//! The flags that say how findings are shown.

use std::path::PathBuf;

use crate::cli::values::parse_jobs;
use crate::common::error::Result;
use crate::common::report::{self, Page};
use crate::common::{jobs, output};
use crate::web::support::Findings;

#[derive(Debug, clap::Args)]
pub(super) struct Show {
    /// Print one JSON array of rows
    #[arg(long)]
    json: bool,

    /// Also write a page with curves
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
}

#[derive(Debug, clap::Args)]
pub(super) struct Jobs {
    /// Replays to run at once
    #[arg(long, short, default_value_t = jobs::default_count(), value_parser = parse_jobs)]
    #[arg(value_name = "N", hide_default_value = true)]
    pub jobs: usize,
}

impl Show {
    /// Fails before the work if the page cannot be written, or would replace one of the `inputs`.
    pub fn check<'a>(&self, inputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<()> {
        output::check_report_path(self.html.as_deref(), inputs)
    }

    pub fn wants_charts(&self) -> bool {
        self.html.is_some()
    }

    pub fn findings<F: Findings>(&self, findings: &F, notes: Vec<String>) -> Result<()> {
        notes.iter().for_each(|note| output::note(note));
        if let Some(path) = &self.html {
            let tables = findings.tables().into_iter().map(|(name, it)| (name.to_owned(), it));
            let (charts, tables) = (findings.charts(), tables.collect());
            let notes = [vec![F::GUIDE.to_owned()], notes].concat();
            Page { notes, charts, tables, ..Page::new(F::TITLE) }.write(path)?;
        }
        if self.json {
            return report::print_json(findings.rows());
        }
        let tables: Vec<String> = findings.tables().iter().map(|(_, it)| it.to_string()).collect();
        output::print(&tables.join("\n"))
    }
}
