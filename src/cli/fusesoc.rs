//! `lrugen fusesoc`: answers FuseSoC's request for a unit with its source and a core file.

use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde_json::json;

use super::config;
use super::description::Description;
use super::verdict::Verdict;
use crate::common::error::{Error, Result};
use crate::common::output;
use crate::hardware::options::Language;

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:\n  lrugen fusesoc cache_lru_input.yml")]
pub(super) struct Args {
    /// The YAML file that FuseSoC hands to a generator
    request: PathBuf,
}

#[derive(Deserialize)]
struct Request {
    /// The name that the generated core must have.
    vlnv: String,
    /// The folder of the core that asks.
    #[serde(default)]
    files_root: PathBuf,
    parameters: Description,
}

pub(super) fn run(args: &Args) -> Result<Verdict> {
    let request: Request = serde_norway::from_str(&config::read_text(&args.request)?)
        .map_err(|cause| Error::file("use", &args.request, config::reword(&cause.to_string())))?;
    let (unit, file) = request.parameters.build(Path::new(""), &request.files_root)?;
    config::spare_header(&unit, &request.files_root, &file)?;
    let file_type = match unit.language() {
        Language::Verilog => "verilogSource",
        Language::SystemVerilog => "systemVerilogSource",
        Language::Vhdl => "vhdlSource-2008",
    };
    let core = json!({
        "name": request.vlnv,
        "filesets": { "rtl": { "files": [file], "file_type": file_type } },
        "targets": { "default": { "filesets": ["rtl"] } },
    });
    let core = serde_norway::to_string(&core).expect("JSON is also YAML");
    output::write_file(&file, unit.source())?;
    output::write_file(Path::new(&format!("{}.core", unit.name())), format!("CAPI=2:\n{core}"))?;
    Ok(Verdict::Passed)
}
