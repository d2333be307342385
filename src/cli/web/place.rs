//! `lrugen web place`.

use std::path::PathBuf;

use super::lists::amount;
use super::show::Show;
use crate::common::error::Result;
use crate::web::network::{Network, Plan, Roles};

const EXAMPLES: &str = "\
Examples:
  lrugen web place examples/web/islands.gml --origin Harbour --budget 1000
  lrugen web place links.txt --origin A,B --proxy e,f,g,h --budget 2TB --json";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// GML, GraphML, JSON, edges, adjacency lists, a matrix, or a file of mini-ndn, ndnSIM or BRITE
    topology: PathBuf,

    #[command(flatten)]
    roles: Roles,

    /// The storage to divide, in any unit: a number, or a size such as 2TB
    #[arg(long, value_parser = amount, value_name = "UNITS")]
    budget: u64,

    #[command(flatten)]
    show: Show,
}

pub(super) fn run(args: &Args) -> Result<()> {
    args.show.check([&args.topology])?;
    let mut notes = Vec::new();
    let network = Network::read(&args.topology, &args.roles, &mut notes)?;
    args.show.findings(&Plan::new(&network, args.budget)?, notes)
}
