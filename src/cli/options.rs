//! The flags that describe units, shared by every subcommand.

use std::path::Path;

use super::values::Numbers;
use crate::common::error::{Result, refuse};
use crate::common::output;
use crate::hardware::builder::UnitBuilder;
use crate::hardware::options::Language;
use crate::hardware::scheme::Scheme;
use crate::hardware::unit::{Options, Unit};
use crate::measure::auto::{Goal, best_exact};

const LONGEST_PORTABLE_VECTOR: usize = 1 << 16;
const AUTO: &str = "auto";
/// Stands for any exact scheme, which all behave alike at their ports.
pub(super) const ANY_EXACT: &str = "lru";

/// One unit.
#[derive(Debug, Clone, clap::Args)]
#[command(about = None, long_about = None)]
#[group(args = ["scheme", "ways"])]
pub(super) struct OneUnit {
    /// The scheme, from `lrugen list`, or `auto` for the best exact one
    #[arg(long, value_name = "S")]
    pub scheme: String,
    /// The associativity, 1 to 1024
    #[arg(long, value_name = "N")]
    pub ways: usize,
    /// What `--scheme auto` looks for [default: balanced]
    #[arg(long, value_enum, value_name = "GOAL")]
    pub optimize: Option<Goal>,
    #[command(flatten)]
    pub options: Options,
}

impl OneUnit {
    pub fn unit(&self) -> Result<Unit> {
        self.unit_for(None, Path::new(""))
    }

    /// The unit that is to go into `file`, whose name may say its language. A header is in `folder`.
    pub fn unit_for(&self, file: Option<&Path>, folder: &Path) -> Result<Unit> {
        check_goal(self.optimize, self.scheme == AUTO)?;
        let mut options = for_goal(&self.options, self.optimize);
        options.language = file.map_or(options.language, |it| language_for(it, options.language));
        let scheme = resolve(&self.scheme, self.ways, &options, self.optimize)?;
        let unit = UnitBuilder::new(scheme, self.ways, options).build_in(folder)?;
        if unit.state_bits() > LONGEST_PORTABLE_VECTOR {
            output::note(&format!(
                "warning: the state of {} is one vector of {} bits, and the Verilog standard lets a \
                 tool refuse more than {LONGEST_PORTABLE_VECTOR}. `stack` and `lookahead` stay \
                 below that at every size",
                unit.name(),
                unit.state_bits()
            ));
        }
        Ok(unit)
    }
}

/// Every pairing of some schemes and some sizes.
#[derive(Debug, Clone, clap::Args)]
#[command(about = None, long_about = None)]
pub(super) struct ManyUnits {
    /// Schemes from `lrugen list`, or `auto`, with commas between
    #[arg(long, value_name = "S,..", value_delimiter = ',')]
    pub scheme: Vec<String>,
    /// Associativities, such as 4,8,16 or 2..32
    #[arg(long, value_name = "N,..")]
    pub ways: Option<Numbers>,
    /// What `--scheme auto` looks for [default: balanced]
    #[arg(long, value_enum, value_name = "GOAL")]
    pub optimize: Option<Goal>,
    #[command(flatten)]
    pub options: Options,
}

impl ManyUnits {
    /// Whether `--scheme` is left out, or is only [`ANY_EXACT`].
    pub fn names_no_circuit(&self) -> bool {
        self.scheme.iter().all(|name| name == ANY_EXACT)
    }

    /// The units, scheme by scheme. The defaults stand in for a list that was not given,
    /// less the schemes and sizes that the options rule out.
    pub fn units(
        &self,
        default_schemes: impl IntoIterator<Item = Scheme>,
        default_ways: &[usize],
    ) -> Result<Vec<Unit>> {
        check_goal(self.optimize, self.scheme.iter().any(|name| name == AUTO))?;
        let options = &for_goal(&self.options, self.optimize);
        let mut names: Vec<&str> = self.scheme.iter().map(|name| name.trim()).collect();
        if names.is_empty() {
            let able = |scheme: &Scheme| {
                options.settings().all(|setting| scheme.has(setting))
                    && scheme.can_be_kept(options).is_ok()
            };
            names = default_schemes.into_iter().filter(able).map(Scheme::name).collect();
        }
        let fewest = options.columns.max(options.pool).unwrap_or(0);
        let sizes = match &self.ways {
            Some(given) => given.0.clone(),
            None => default_ways.iter().copied().filter(|&ways| ways >= fewest).collect(),
        };
        let mut units: Vec<Unit> = Vec::new();
        for name in names {
            for &ways in &sizes {
                let scheme = resolve(name, ways, options, self.optimize)?;
                if !units.iter().any(|unit| (unit.scheme(), unit.ways()) == (scheme, ways)) {
                    units.push(UnitBuilder::new(scheme, ways, options.clone()).build()?);
                }
            }
        }
        if units.is_empty() {
            refuse!(
                "no default scheme and size has all these options. Give --scheme and --ways; `lrugen list` shows what each scheme has"
            );
        }
        Ok(units)
    }
}

/// The language for `file`, with a note if its name suggests another.
fn language_for(file: &Path, asked: Option<Language>) -> Option<Language> {
    let ending = file.extension().map(|it| it.to_string_lossy().to_lowercase());
    let suggested = match ending.as_deref() {
        Some("vhd" | "vhdl") => Language::Vhdl,
        Some("sv") => Language::SystemVerilog,
        Some("v") => Language::Verilog,
        _ => return asked,
    };
    let file = file.display();
    match (asked, suggested) {
        (None, Language::Vhdl) => return Some(suggested),
        (None, Language::SystemVerilog) => output::note(&format!(
            "note: {file} gets Verilog-2005. For SystemVerilog, add --language systemverilog"
        )),
        (Some(asked), _) if (asked == Language::Vhdl) != (suggested == Language::Vhdl) => {
            output::note(&format!(
                "warning: {file} gets {asked}, which tools will not expect of that name"
            ));
        }
        _ => {}
    }
    asked
}

fn for_goal(options: &Options, goal: Option<Goal>) -> Options {
    let is_implied = goal == Some(Goal::Energy) && !options.has_clock_gates();
    Options { low_power: options.low_power || is_implied, ..options.clone() }
}

fn check_goal(goal: Option<Goal>, auto: bool) -> Result<()> {
    if goal.is_some() && !auto {
        refuse!("--optimize only guides --scheme auto. Give that scheme, or leave it out");
    }
    Ok(())
}

fn resolve(name: &str, ways: usize, options: &Options, goal: Option<Goal>) -> Result<Scheme> {
    if name != AUTO {
        return name.parse();
    }
    let (scheme, reason) = best_exact(ways, &options.unstyled(), goal.unwrap_or_default())?;
    output::note(&reason);
    Ok(scheme)
}
