//! A user's module, known to compile and wired to the ports of a unit.

use std::time::Duration;

use askama::Template;

use super::adapter::{ADAPTER, Adapter};
use super::args::RtlArgs;
use super::dialect::{Dialect, Reader, STAGED, verdict_of};
use super::elaborate::{Elaborated, Request};
use super::file_list::Project;
use super::guess::Guess;
use super::netlist::{Cells, Netlist, Outside};
use super::outline::Outline;
use super::readings::{self, Reading};
use super::scan::{Scanner, Token, is_word_part};
use super::sources::Sources;
use super::values::{Connection, Parameter, Tie};
use super::vhdl::{Vhdl, is_vhdl};
use super::wiring::Wiring;
use super::{advice, names};
use crate::common::error::{Error, Result, refuse};
use crate::common::tool::{Limits, WorkFolder, YOSYS};
use crate::hardware::builder::UnitBuilder;
use crate::hardware::ports::Port;
use crate::hardware::scheme::{Scheme, Touch};
use crate::hardware::unit::Unit;

/// For work that only makes a message better.
const TIME_FOR_ADVICE: Duration = Duration::from_secs(60);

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
    /// The text is what GHDL made of the user's VHDL.
    pub is_from_vhdl: bool,
    has_overrides: bool,
    sources: Sources,
}

#[derive(Template)]
#[template(path = "testbenches/cells.ys")]
struct CellScript<'a> {
    read: String,
    top: &'a str,
}

/// The module's files, before its parameters are set.
enum Files {
    Verilog(Sources),
    Vhdl(Vhdl),
}

impl Files {
    fn read(project: &Project) -> Result<Self> {
        match project.files.iter().any(|path| is_vhdl(path)) {
            true => Vhdl::read(project).map(Self::Vhdl),
            false => Sources::read(project).map(Self::Verilog),
        }
    }

    /// The name of the module, and those of its parameters.
    fn top(&self, unit: &Unit, listed: Option<&str>, paths: &str) -> Result<(String, Vec<String>)> {
        match self {
            Self::Verilog(sources) => {
                let outline = Outline::of(sources);
                let name = outline.choose(unit, listed, paths);
                let name = name.map_err(|why| sources.stray_character().unwrap_or(why))?;
                Ok((name.into(), outline.parameters_of(name).iter().map(|&it| it.into()).collect()))
            }
            Self::Vhdl(vhdl) => {
                let name = vhdl.top(unit.options().name.as_deref().or(listed), paths)?;
                Ok((name.clone(), vhdl.generics(&name)))
            }
        }
    }

    /// The Verilog, and the parameters that are still to be set in it.
    fn with(
        &self,
        top: &str,
        given: &[Parameter],
        limits: &Limits,
    ) -> Result<(Sources, Vec<Parameter>)> {
        match self {
            Self::Verilog(sources) => {
                Ok((sources.clone(), given.iter().map(Parameter::in_verilog).collect()))
            }
            Self::Vhdl(vhdl) => Ok((vhdl.translate(top, given, limits)?, Vec::new())),
        }
    }
}

impl RtlArgs {
    /// Reads the module, and refuses one that `reader` cannot compile or that does not fit `unit`.
    /// `ports` are the values of `--port`.
    pub fn read(
        &self,
        unit: &Unit,
        ports: &[String],
        reader: Reader,
        limits: &Limits,
    ) -> Result<UserModule> {
        if self.any_start && !may_start_anywhere(unit.scheme()) {
            refuse!(
                "--any-start is for true LRU and tree-plru, and not for {}. Leave out one",
                unit.scheme()
            );
        }
        let (project, paths) = (self.project()?, self.paths());
        let files = Files::read(&project)?;
        let (name, mut unset) = files.top(unit, project.top.as_deref(), &paths)?;
        let unit = UnitBuilder::new(unit.scheme(), unit.ways(), unit.options().clone())
            .name(name)
            .build()?;
        let (module, given) = (unit.name(), overrides_for(&unit, &project));
        let (mut sources, overrides) = files.with(module, &given, limits)?;
        let request = Request { text: &sources.text, module, overrides: &overrides, limits };
        let Elaborated { form, dialect, ports: found } =
            request.elaborate(reader)?.map_err(|complaint| {
                sources
                    .stray_character()
                    .or_else(|| Outline::of(&sources).lack_of(module, &paths))
                    .unwrap_or_else(|| {
                        let why = with_advice(&sources, &complaint);
                        Error::Input(format!(
                            "{reader} cannot compile `{module}` in {paths}:\n{why}"
                        ))
                    })
            })?;

        let is_from_vhdl = matches!(files, Files::Vhdl(_));
        let (connections, ties) = self.port_flags(ports, is_from_vhdl)?;
        let wiring = Wiring::new(&unit, &found, &connections, &ties)?;
        let heeds_hits = !tells_hits_from_misses(unit.scheme());
        unset.retain(|name| given.iter().all(|given| !given.name.eq_ignore_ascii_case(name)));
        let guess = || {
            let limits = &Limits::within(TIME_FOR_ADVICE);
            names::sizings(&unit, &unset).into_iter().find_map(|sizes| {
                let (sources, overrides) =
                    files.with(module, &[&given[..], &sizes].concat(), limits).ok()?;
                let (unit, text, overrides) = (&unit, &sources.text, &overrides);
                let (connections, ties) = (&connections, &ties);
                let ports = Guess { unit, text, overrides, connections, ties, heeds_hits, limits }
                    .flags()?;
                Some(
                    sizes
                        .iter()
                        .flat_map(|size| ["-G".to_owned(), size.to_string()])
                        .chain(ports)
                        .collect(),
                )
            })
        };
        if let Some(advice) = advice::on_ports(&unit, &wiring, &found, &unset, guess) {
            refuse!("the ports of `{module}` in {paths} are not those of this unit:\n{advice}");
        }
        let has_hit = wiring.has("hit");
        if !has_hit && !heeds_hits {
            refuse!(
                "`{module}` has no `hit`, but {} treats a hit and a miss differently. \
                 Name that input with --port hit=THEIRS",
                unit.scheme()
            );
        }
        let is_direct = wiring.is_direct() && overrides.is_empty();
        if !is_direct {
            let adapter =
                Adapter { unit: &unit, overrides: &overrides, wiring: &wiring, passed: &[] };
            sources.push(&adapter.to_string(), "(the adapter for -G and --port)", 1, true);
        }
        let user = UserModule {
            verilog: form.of(&sources.text, reader, limits)?.unwrap_or_default(),
            top: if is_direct { module } else { ADAPTER }.to_owned(),
            ports: wiring.wires.into_iter().map(|wire| wire.ours).collect(),
            has_hit,
            any_start: self.any_start,
            dialect,
            is_from_vhdl,
            has_overrides: !overrides.is_empty(),
            sources,
            unit,
        };
        if connections.iter().any(|it| matches!(it, Connection::Driving { .. }))
            && let Err(complaint) = user.read_again(reader, limits)?
        {
            refuse!("{reader} cannot compile an expression in --port:\n{complaint}");
        }
        Ok(user)
    }

    /// VHDL ignores case, and its names are read in lower case.
    fn port_flags(
        &self,
        ports: &[String],
        ignore_case: bool,
    ) -> Result<(Vec<Connection>, Vec<Tie>)> {
        let parse = |text: &String| {
            text.parse()
                .map_err(|why| Error::Input(format!("--port '{}': {why}", text.escape_debug())))
        };
        let (mut connections, mut ties) =
            (ports.iter().map(parse).collect::<Result<Vec<_>>>()?, self.ties.clone());
        let connected = connections.iter_mut().map(|connection| match connection {
            Connection::Renaming { theirs, .. } | Connection::Driving { theirs, .. } => theirs,
        });
        let names = connected.chain(ties.iter_mut().map(|tie| &mut tie.theirs));
        names.filter(|_| ignore_case).for_each(|name| name.make_ascii_lowercase());
        Ok((connections, ties))
    }
}

/// The last value given for each parameter, after the sizes of a unit with parameters.
fn overrides_for(unit: &Unit, project: &Project) -> Vec<Parameter> {
    let mut overrides: Vec<Parameter> = (unit.parameters().iter())
        .map(|size| Parameter { name: size.name.to_owned(), value: size.default.to_string() })
        .collect();
    for parameter in &project.overrides {
        overrides.retain(|earlier| earlier.name != parameter.name);
        overrides.push(parameter.clone());
    }
    overrides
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
        // Newer versions write these cells as instances of modules that nothing has.
        let own_cells = "delete t:$check t:$print\ntechmap t:$bwmux t:$bweqx";
        let script = format!(
            "{read}\nhierarchy -check -top {top}\nproc\n{own_cells}\nwrite_verilog plain.v\n"
        );
        folder.write("plain.ys", script)?;
        let finished = YOSYS.run(&folder)?.args(["-q", "plain.ys"]).limits(limits).finish()?;
        if finished.status.code().is_some_and(|code| code != 0) {
            let why = self.explain(&finished.complaint(), &file);
            refuse!("yosys cannot synthesise `{}`:\n{why}", self.unit.name());
        }
        finished.require_success()?;
        folder.read("plain.v")
    }

    /// What Yosys makes of the text, or its complaint.
    pub fn cells(&self, limits: &Limits) -> Result<Result<Cells, String>> {
        let (folder, file) = (WorkFolder::temporary()?, format!("{STAGED}.sv"));
        folder.write(&file, &self.verilog)?;
        folder.write(
            "cells.ys",
            format!("{}\n", CellScript { read: self.yosys_read(&file), top: &self.top }),
        )?;
        match verdict_of(YOSYS.run(&folder)?.args(["-q", "cells.ys"]).limits(limits).finish()?)? {
            Ok(_) => Cells::parse(&folder.read("cells.json")?).map(Ok),
            Err(complaint) => Ok(Err(self.explain(&complaint, &file))),
        }
    }

    /// The module as each kind of tool reads it, a plain simulator first.
    pub fn readings(&self, limits: &Limits) -> Result<Vec<Reading>> {
        let mut readings = readings::all(&self.sources.text, &self.top, limits)?;
        for complaint in readings.iter_mut().filter_map(|it| it.parsed.as_mut().err()) {
            *complaint = with_advice(&self.sources, complaint);
        }
        Ok(readings)
    }

    /// With the text of `reading`, to be [read again](Self::read_again).
    pub fn as_read(&self, reading: &Reading) -> Self {
        let mut module = self.clone();
        module.sources.text.clone_from(&reading.text);
        module
    }

    /// Whether `-D SYNTHESIS` may show a simulator other hardware.
    pub fn differs_in_synthesis(&self) -> bool {
        let limits = &Limits::within(TIME_FOR_ADVICE);
        let netlist = |reading: &Reading| {
            Netlist::of(reading.parsed.as_ref().ok()?, "clk", Some(self.unit.sets()), limits).ok()
        };
        let is_same = || match &self.readings(limits).ok()?[..] {
            [plain, .., last] if last.is_of_synthesis() => {
                Some(netlist(plain)?.is_identical(&netlist(last)?))
            }
            readings => Some(readings.len() == 1),
        };
        tests_synthesis(&self.sources.text) && is_same() != Some(true)
    }

    /// Whether synthesis is told that some `case` is full or parallel.
    pub fn has_case_pragmas(&self) -> bool {
        ["full_case", "parallel_case"].iter().any(|pragma| self.sources.text.contains(pragma))
    }

    /// The user's own file and line, and the reason.
    pub fn locate(&self, outside: &Outside) -> String {
        format!("{}: {}", self.explain(&format!("text:{}", outside.line), "text"), outside.why)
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
                    let verilog = form.of(text, reader, limits)?.unwrap_or_default();
                    Ok(Self { verilog, dialect, ..self.clone() })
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
    let (first, complaint) =
        (sources.explain(first_line, STAGED), sources.explain(complaint, STAGED));
    let is_about_a_module = first_line.to_lowercase().contains("module");
    let mut named =
        first_line.split(|c| !is_word_part(c)).filter(|word| !["module", "type"].contains(word));
    let module = named.rfind(|word| is_about_a_module && sources.missing_modules.contains(*word));
    let mend = "Give its file in another --rtl or in -f, or its folder in -y";
    if let Some(name) = sources.missing.iter().find(|name| first_line.contains(*name)) {
        format!("{first}\nGive the folder that holds {name} in -I")
    } else if let Some(name) = sources.missing_packages.first() {
        format!("{first}\nNo file has the package `{name}`. {mend}")
    } else if let Some(name) = module.filter(|_| !first_line.contains("syntax")) {
        format!("{first}\nNo file has the module `{name}`. {mend}")
    } else if tests_synthesis(&sources.text) {
        format!("{complaint}\nIf that is code for simulation alone, -D SYNTHESIS leaves it out")
    } else {
        complaint
    }
}

/// Whether `--any-start` has a meaning for `scheme`.
pub(crate) fn may_start_anywhere(scheme: Scheme) -> bool {
    scheme.is_exact() || scheme.name() == "tree-plru"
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
