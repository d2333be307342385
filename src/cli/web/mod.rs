//! `lrugen web`: one file for each planner.

mod invalidate;
mod lists;
mod mesh;
mod place;
mod prefetch;
mod reserve;
mod show;
mod stage;

use super::verdict::Verdict;
use crate::common::error::Result;

pub(super) const EXAMPLES: &str = "Examples:
  lrugen web place examples/web/islands.gml --origin Harbour --budget 1000
  lrugen web stage --help";

#[derive(Debug, clap::Subcommand)]
pub(super) enum Command {
    /// Divide a storage budget over a network
    Place(place::Args),
    /// Replay requests through a network of caches, under each way to divide the budget
    Mesh(mesh::Args),
    /// Find how much of a video must be local for it to play over a thin link
    Stage(stage::Args),
    /// Size invalidation reports, and find what a sleeping client must drop
    Invalidate(invalidate::Args),
    /// Accept bookings of cache space, and find what they cost everyone else
    Reserve(reserve::Args),
    /// Weigh prefetching and revalidation behind a slow link
    Prefetch(prefetch::Args),
}

pub(super) fn run(command: &Command) -> Result<Verdict> {
    match command {
        Command::Place(args) => place::run(args),
        Command::Mesh(args) => mesh::run(args),
        Command::Stage(args) => stage::run(args),
        Command::Invalidate(args) => invalidate::run(args),
        Command::Reserve(args) => reserve::run(args),
        Command::Prefetch(args) => prefetch::run(args),
    }?;
    Ok(Verdict::Passed)
}
