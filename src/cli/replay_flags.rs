//! What `eval` and `explore` both take.

use std::path::{Path, PathBuf};

use super::values::{Numbers, parse_bytes};
use crate::common::error::{Error, Result, refuse};
use crate::common::output;
use crate::measure::eval::trace::{ReadOptions, Wanted};
use crate::measure::eval::{
    AddressRange, Capacity, Choice, Config, CostlyLines, Plan, Study, Workload,
};

#[derive(Debug, clap::Args)]
pub(super) struct ReplayArgs {
    /// The traces, plain or packed with gzip, bzip2, xz or zstd; `-` is standard input. Each starts cold
    #[arg(value_name = "TRACE", required = true)]
    pub traces: Vec<PathBuf>,
    /// The size of a cache line
    #[arg(long, value_name = "BYTES", default_value = "64", value_parser = parse_bytes)]
    line: u64,
    /// Bits in a row of skewed-matrix and phase [default: N, at most 16]
    #[arg(long, value_name = "B,..")]
    columns: Option<Numbers>,
    /// Bits in a signature of ship [default: 8]
    #[arg(long, value_name = "B,..")]
    signature_bits: Option<Numbers>,
    #[command(flatten)]
    study: Study,
    #[command(flatten)]
    read: ReadOptions,
}

impl ReplayArgs {
    /// The caches to simulate. Standard error says which combinations were left out.
    pub fn configs(
        &self,
        choices: &[Choice],
        ways: &[usize],
        capacities: Vec<Capacity>,
        pools: Option<&Numbers>,
    ) -> Result<Vec<Config>> {
        let list = |numbers: Option<&Numbers>| numbers.map_or(Vec::new(), |list| list.0.clone());
        let plan = Plan {
            choices: choices.to_vec(),
            ways: ways.to_vec(),
            capacities,
            line_bytes: self.line,
            columns: list(self.columns.as_ref()),
            pools: list(pools),
            signature_bits: list(self.signature_bits.as_ref()),
            study: self.study,
        };
        let (configs, left_out) = plan.configs()?;
        for (index, why) in left_out.iter().enumerate() {
            if !left_out[..index].contains(why) {
                output::note(&format!("Left out {why}."));
            }
        }
        Ok(configs)
    }

    pub fn workload(
        &self,
        configs: &[Config],
        costly: &[AddressRange],
        jobs: usize,
    ) -> Result<Workload> {
        let wanted = Wanted {
            writes: !self.study.is_plain(),
            pcs: configs.iter().any(|config| config.policy.signature_bits().is_some()),
            software_prefetches: self.study.hints,
        };
        Ok(Workload {
            read: ReadOptions { wanted, ..self.read.clone() },
            line_bytes: self.line,
            study: self.study,
            inner: self.study.inner.map(|inner| inner.geometry(self.line)).transpose()?,
            costly: CostlyLines::new(costly, self.line),
            jobs,
        })
    }

    /// The traces, once all are known to be there, so that a slip in the last wastes no replay.
    pub fn traces(&self) -> Result<&[PathBuf]> {
        let (piped, files): (Vec<_>, Vec<_>) =
            self.traces.iter().partition(|path| *path == Path::new("-"));
        if piped.len() > 1 {
            refuse!("standard input can be read only once. Give `-` once");
        }
        for path in files {
            let unreadable = |cause| Error::file("read", path, format!("{cause}. Check the path"));
            path.metadata().map_err(unreadable)?;
        }
        Ok(&self.traces)
    }
}
