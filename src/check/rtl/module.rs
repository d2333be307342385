//! A user's module, known to compile and wired to the ports of a unit.

use super::adapter::{ADAPTER, Adapter};
use super::advice;
use super::args::RtlArgs;
use super::dialect::{Dialect, Reader};
use super::elaborate::{Elaborated, Request, STAGED};
use super::outline::Outline;
use super::reading::{self, Reading};
use super::scan::{Scanner, Token};
use super::sources::Sources;
use super::values::Parameter;
use super::wiring::Wiring;
use crate::common::error::{Error, Result, refuse};
use crate::common::tool::{Limits, WorkFolder, YOSYS};
use crate::hardware::builder::UnitBuilder;
use crate::hardware::ports::Port;
use crate::hardware::scheme::{Scheme, Touch};
use crate::hardware::unit::Unit;

#[derive(Debug, Clone)]
pub(crate) struct UserModule {
    /// What it should behave as, under the module's own name.
    pub unit: Unit,
    /// All that the tool that read it needs, in one text: defines, files, included files and any adapter.
    pub verilog: String,
    /// The module to instantiate: the user's, or an adapter in which that is `theirs`.
    pub top: String,
    /// The ports of `top`. They are the unit's, but for the width of the state.
    pub ports: Vec<Port>,
    /// Without it, `top` ignores its `hit` and logs `way` at every touch.
    pub has_hit: bool,
    pub any_start: bool,
    pub dialect: Dialect,
    has_overrides: bool,
    sources: Sources,
}

impl RtlArgs {
    /// Reads the module, and refuses one that `reader` cannot compile or that does not fit `unit`.
    pub fn read(&self, unit: &Unit, reader: Reader, limits: &Limits) -> Result<UserModule> {
        if self.any_start && !unit.scheme().is_exact() {
            refuse!(
                "--any-start is for true LRU, and {} keeps no order of its ways. Leave out one",
                unit.scheme()
            );
        }
        let mut sources = Sources::read(&self.files, &self.include_folders, &self.defines)?;
        let (outline, paths) = (Outline::of(&sources), self.paths());
        let name =
            outline.choose(unit, &paths).map_err(|why| sources.stray_character().unwrap_or(why))?;
        let unit = UnitBuilder::new(unit.scheme(), unit.ways(), unit.options().clone())
            .name(name)
            .build()?;
        let (module, overrides) = (unit.name(), &self.overrides_for(&unit));
        let request = Request { text: &sources.text, module, overrides, limits };
        let Elaborated { form, dialect, ports: found } =
            request.elaborate(reader)?.map_err(|complaint| {
                sources
                    .stray_character()
                    .or_else(|| outline.lack_of(module, &paths))
                    .unwrap_or_else(|| {
                        let why = with_advice(&sources, &complaint);
                        Error::Input(format!(
                            "{reader} cannot compile `{module}` in {paths}:\n{why}"
                        ))
                    })
            })?;

        let wiring = Wiring::new(&unit, &found, &self.renamings, &self.ties)?;
        let is_unset = |name: &&str| overrides.iter().all(|given| given.name != *name);
        let unset: Vec<_> =
            outline.parameters_of(module).iter().copied().filter(is_unset).collect();
        if let Some(advice) = advice::on_ports(&unit, &wiring, &found, &unset) {
            refuse!("the ports of `{module}` in {paths} are not those of this unit:\n{advice}");
        }
        let has_hit = wiring.has("hit");
        if !has_hit && tells_hits_from_misses(unit.scheme()) {
            refuse!(
                "`{module}` has no `hit`, but {} treats a hit and a miss differently. \
                 Name that input with --port hit=THEIRS",
                unit.scheme()
            );
        }
        let is_direct = wiring.is_direct() && overrides.is_empty();
        if !is_direct {
            let adapter = Adapter { module, overrides, wiring: &wiring };
            sources.push(&adapter.to_string(), "(the adapter for -G and --port)", 1, true);
        }
        Ok(UserModule {
            verilog: form(&sources.text)?,
            top: if is_direct { module } else { ADAPTER }.to_owned(),
            ports: wiring.wires.into_iter().map(|wire| wire.ours).collect(),
            has_hit,
            any_start: self.any_start,
            dialect,
            has_overrides: !overrides.is_empty(),
            sources,
            unit,
        })
    }

    /// The last value given for each parameter, after the sizes of a unit with parameters.
    fn overrides_for(&self, unit: &Unit) -> Vec<Parameter> {
        let mut overrides: Vec<Parameter> = (unit.parameters().iter())
            .map(|size| Parameter { name: size.name.to_owned(), value: size.default.to_string() })
            .collect();
        for parameter in &self.overrides {
            overrides.retain(|earlier| earlier.name != parameter.name);
            overrides.push(parameter.clone());
        }
        overrides
    }
}

impl UserModule {
    /// The lines of a Yosys script that read the text from `file`. `hierarchy -top` must follow.
    pub fn yosys_read(&self, file: &str) -> String {
        self.dialect.yosys_read(file, &self.top, self.has_overrides)
    }

    /// The text in a form that Yosys's plain `read_verilog -sv` takes, with the parameters applied.
    pub fn plain_verilog(&self, limits: &Limits) -> Result<String> {
        if self.dialect == Dialect::SystemVerilog && !self.has_overrides {
            return Ok(self.verilog.clone());
        }
        let (folder, file) = (WorkFolder::temporary()?, format!("{STAGED}.sv"));
        folder.write(&file, &self.verilog)?;
        let (read, top) = (self.yosys_read(&file), &self.top);
        let script = format!("{read}\nhierarchy -check -top {top}\nproc\nwrite_verilog plain.v\n");
        folder.write("plain.ys", script)?;
        let finished = YOSYS.run(&folder)?.args(["-q", "plain.ys"]).limits(limits).finish()?;
        if finished.status.code().is_some_and(|code| code != 0) {
            let why = self.explain(&finished.complaint(), &file);
            refuse!("yosys cannot synthesise `{}`:\n{why}", self.unit.name());
        }
        finished.require_success()?;
        folder.read("plain.v")
    }

    /// The readings in which a simulator may see other hardware than synthesis does.
    pub fn simulators_readings(&self) -> Result<Vec<Reading>> {
        reading::of_simulators(&self.sources.text)
    }

    /// Whether `-D SYNTHESIS` would show a simulator other hardware.
    pub fn differs_in_synthesis(&self) -> bool {
        tests_synthesis(&self.sources.text)
            && self.simulators_readings().is_ok_and(|readings| !readings.is_empty())
    }

    /// One of its readings, put so that Yosys knows where each array ends. Slang does anyway.
    pub fn with_bounds_checked(&self, verilog: &str) -> String {
        match self.dialect {
            Dialect::Slang { .. } => verilog.to_owned(),
            _ => reading::with_bounds_checked(verilog),
        }
    }

    /// Refuses a reading whose behaviour in a simulator depends on the order of events.
    pub fn check_timing(&self, verilog: &str) -> Result<()> {
        match reading::first_hazard(verilog, &self.top) {
            Some((line, why)) => {
                refuse!("{}: {why}", self.explain(&format!("text:{line}"), "text"))
            }
            None => Ok(()),
        }
    }

    /// A tool's `log` about the text in `file`, with the user's own files and lines.
    pub fn explain(&self, log: &str, file: &str) -> String {
        self.sources.explain(log, file)
    }

    /// The module as a second tool takes it, or else that tool's complaint.
    pub fn read_again(&self, reader: Reader, limits: &Limits) -> Result<Result<Self, String>> {
        let text = &self.sources.text;
        Ok(
            match (Request { text, module: &self.top, overrides: &[], limits }).elaborate(reader)? {
                Ok(Elaborated { form, dialect, .. }) => {
                    Ok(Self { verilog: form(text)?, dialect, ..self.clone() })
                }
                Err(complaint) => Err(self.explain(&complaint, STAGED)),
            },
        )
    }
}

/// Whether the text tests a `SYNTHESIS` that it does not define.
fn tests_synthesis(text: &str) -> bool {
    let tokens: Vec<Token> = Scanner::new(text).map(|(token, _)| token).collect();
    let has = |directive| {
        tokens.windows(2).any(|two| two == [Token::Directive(directive), Token::Word("SYNTHESIS")])
    };
    ["ifdef", "ifndef", "elsif"].into_iter().any(has) && !has("define")
}

fn with_advice(sources: &Sources, complaint: &str) -> String {
    let first_line = complaint.lines().next().unwrap_or_default();
    let complaint = sources.explain(complaint, STAGED);
    match sources.missing.iter().find(|name| first_line.contains(*name)) {
        Some(name) => {
            let first_line = sources.explain(first_line, STAGED);
            format!("{first_line}\nGive the folder that holds {name} in -I")
        }
        None if tests_synthesis(&sources.text) => {
            format!("{complaint}\nIf that is code for simulation alone, -D SYNTHESIS leaves it out")
        }
        None => complaint,
    }
}

/// Whether a miss changes the scheme's state in another way than a hit on its victim does.
fn tells_hits_from_misses(scheme: Scheme) -> bool {
    Unit::builder(scheme, 4).build().is_ok_and(|unit| {
        let circuit = unit.circuit();
        let after = |miss| {
            let mut state = circuit.reset_state();
            let way = circuit.victim(&state);
            circuit.touch(&mut state, Touch { way, miss, costly: true });
            state
        };
        after(true) != after(false)
    })
}
