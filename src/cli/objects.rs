//! `lrugen objects`.

use super::Verdict;
use crate::error::{Result, refuse};

#[derive(Debug, clap::Args)]
pub(super) struct Args {}

pub(super) fn run(_args: &Args) -> Result<Verdict> {
    refuse!("`objects` is not built yet")
}
