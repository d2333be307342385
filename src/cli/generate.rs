//! `lrugen` with no subcommand: the source of one unit, or for each in a description file.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::config;
use super::options::OneUnit;
use super::verdict::Verdict;
use crate::common::error::{Error, Result, refuse};
use crate::common::output;
use crate::hardware::options::Language;
use crate::hardware::ports::Port;
use crate::hardware::scheme::Scheme;
use crate::hardware::unit::{Storage, Unit};

const STANDARD_OUTPUT: &str = "-";

#[derive(Debug, clap::Args)]
#[command(about = None, long_about = None)]
pub(super) struct Args {
    /// Write the source here, not to standard output; with --config, a folder
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Generate every unit that this TOML file describes
    #[arg(long, value_name = "FILE", conflicts_with_all = ["scheme", "ways", "optimize", "Options"])]
    config: Option<PathBuf>,
    /// Write nothing, and fail if a file is missing or out of date
    #[arg(long)]
    check: bool,
    /// Give ports, state bits and latency as JSON, on standard output or in FILE
    #[arg(long, alias = "json", value_name = "FILE")]
    #[arg(num_args = 0..=1, default_missing_value = STANDARD_OUTPUT)]
    manifest: Option<PathBuf>,
    #[command(flatten)]
    unit: Option<OneUnit>,
}

/// A text and the file that should hold it.
struct Product<'a> {
    file: &'a Path,
    text: String,
}

#[derive(Serialize)]
struct ManifestRow<'a> {
    name: &'a str,
    file: Option<String>,
    language: Language,
    scheme: Scheme,
    exact: bool,
    ways: usize,
    sets: usize,
    storage: Storage,
    state_bits: usize,
    total_state_bits: usize,
    latency: usize,
    command: String,
    ports: Vec<Port>,
}

pub(super) fn run(args: &Args) -> Result<Verdict> {
    let units = args.units()?;
    let mut products: Vec<Product<'_>> =
        units.iter().map(|(unit, file)| Product { file, text: unit.source() }).collect();
    if let Some(file) = &args.manifest {
        if is_standard_output(file) {
            products.retain(|product| !is_standard_output(product.file));
        }
        let mut others = products.iter().map(|product| product.file).chain(args.config.as_deref());
        if !is_standard_output(file) && others.any(|other| config::same_file(other, file)) {
            refuse!("the manifest would overwrite {}. Choose another file", file.display());
        }
        products.push(Product { file, text: manifest(&units, file) });
    }
    let folder = args.config.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
    for product in &products {
        units.iter().try_for_each(|(unit, _)| config::spare_header(unit, folder, product.file))?;
    }
    let (printed, files): (Vec<_>, Vec<_>) =
        products.into_iter().partition(|product| is_standard_output(product.file));

    let mut verdict = Verdict::Passed;
    if args.check {
        verdict = check(&files)?;
    } else if args.config.is_some() {
        refresh(&files)?;
    } else {
        write(&files.iter().collect::<Vec<_>>())?;
    }
    printed.iter().try_for_each(|product| output::print(&product.text))?;
    Ok(verdict)
}

impl Args {
    fn units(&self) -> Result<Vec<(Unit, PathBuf)>> {
        let output = self.output.as_deref();
        match (&self.config, &self.unit) {
            (Some(_), _) if output.is_some_and(is_standard_output) => {
                refuse!("--config writes one file for each unit. Give -o a folder")
            }
            (Some(file), _) => config::load(file, output),
            (None, Some(_)) if self.check && output.is_none_or(is_standard_output) => {
                refuse!("--check needs a file to compare with. Add -o FILE")
            }
            (None, Some(flags)) => Ok(vec![(
                flags.unit_for(output, Path::new(""))?,
                output.unwrap_or(STANDARD_OUTPUT.as_ref()).to_owned(),
            )]),
            (None, None) => refuse!("give --scheme and --ways, or --config. See `lrugen --help`"),
        }
    }
}

fn is_standard_output(file: &Path) -> bool {
    file == Path::new(STANDARD_OUTPUT)
}

/// Paths are relative to the manifest where they can be, so that a committed one stays true.
fn manifest(units: &[(Unit, PathBuf)], place: &Path) -> String {
    let absolute = |path: &Path| std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let shown = |file: &Path| {
        let relative = pathdiff::diff_paths(absolute(file), absolute(place).parent()?)?;
        (!is_standard_output(file)).then(|| relative.display().to_string())
    };
    let rows: Vec<ManifestRow<'_>> = (units.iter())
        .map(|(unit, file)| ManifestRow {
            name: unit.name(),
            file: shown(file),
            language: unit.language(),
            scheme: unit.scheme(),
            exact: unit.scheme().is_exact(),
            ways: unit.ways(),
            sets: unit.sets(),
            storage: unit.storage(),
            state_bits: unit.state_bits(),
            total_state_bits: unit.total_state_bits(),
            latency: unit.latency(),
            command: unit.command(),
            ports: unit.ports(),
        })
        .collect();
    serde_json::to_string_pretty(&rows).expect("the rows are text and numbers") + "\n"
}

impl Product<'_> {
    /// What is wrong with the file, if anything. Git may have changed its line ends.
    fn staleness(&self) -> Result<Option<&'static str>> {
        if !self.file.is_file() {
            return Ok(Some("is missing"));
        }
        let held = std::fs::read(self.file).map_err(|why| Error::file("read", self.file, why))?;
        let same = String::from_utf8_lossy(&held).lines().eq(self.text.lines());
        Ok((!same).then_some("is out of date"))
    }
}

fn check(products: &[Product<'_>]) -> Result<Verdict> {
    let mut verdict = Verdict::Passed;
    for product in products {
        let staleness = product.staleness()?;
        let state = staleness.unwrap_or("is up to date");
        output::note(&format!("{} {state}", product.file.display()));
        if staleness.is_some() {
            verdict = Verdict::Failed;
        }
    }
    if verdict == Verdict::Failed {
        output::note("Run the same command without --check to bring them up to date.");
    }
    Ok(verdict)
}

/// Writes only the files that changed, so that `make` rebuilds no more than it must.
fn refresh(products: &[Product<'_>]) -> Result<()> {
    let mut stale = Vec::new();
    for product in products {
        if product.staleness()?.is_none() {
            output::note(&format!("{} is up to date", product.file.display()));
            continue;
        }
        let folder = product.file.parent().unwrap_or(Path::new(""));
        std::fs::create_dir_all(folder)
            .map_err(|cause| Error::file("make the folder", folder, cause))?;
        stale.push(product);
    }
    write(&stale)?;
    for product in stale {
        output::note(&format!("wrote {}", product.file.display()));
    }
    Ok(())
}

/// Writes none of the files unless all are writable.
fn write(products: &[&Product<'_>]) -> Result<()> {
    products.iter().try_for_each(|product| output::check_writable(product.file))?;
    products.iter().try_for_each(|product| output::write_file(product.file, &product.text))
}
