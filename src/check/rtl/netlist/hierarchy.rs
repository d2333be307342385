//! The tree as flat lists: each instance's variables and processes, and which writes which.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::doubt::{Outside, Subset};
use super::front_end::Parsed;
use super::tree::Item;

/// Packages, and what is declared outside any module, are in this instance.
const GLOBAL: usize = 0;
pub(super) const TOP: usize = 1;
const MAX_INSTANCES: usize = 1 << 17;

/// One bit of one variable.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Cell {
    pub variable: usize,
    pub bit: usize,
}

pub(super) struct Variable<'a> {
    pub item: &'a Item,
    pub instance: usize,
    /// With the instances and blocks that it is in.
    pub path: String,
    /// It belongs to a function or a task.
    pub is_local: bool,
    pub writers: Vec<usize>,
    /// A clocked block writes it with `=`, and another process reads it.
    pub can_race: bool,
    /// It has a word for each set, of which only the watched one is kept.
    pub is_followed: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Continuous,
    /// A port of an instance: the variable inside, and which of how many instances in an array.
    Pin {
        port: usize,
        index: usize,
        count: usize,
    },
    Combinational,
    Clocked,
    Initial,
    /// Anything else that writes a variable.
    Other,
}

/// What the text of a process mentions, whether or not it is ever run.
#[derive(Default)]
pub(super) struct Mentions {
    /// Each variable written, and whether any of that is with `=`.
    pub writes: BTreeMap<usize, bool>,
    pub reads: BTreeSet<usize>,
    /// Read in the process itself, not in what it calls. `@*` wakes for only these.
    pub direct_reads: BTreeSet<usize>,
    /// Read by a function that is not given it. A net may not follow these.
    pub hidden_reads: BTreeSet<usize>,
    pub assignments: usize,
    /// It waits, forks or forces, so it may act at any time.
    pub is_untimely: bool,
    called: BTreeSet<u64>,
}

pub(super) struct Process<'a> {
    pub item: &'a Item,
    pub instance: usize,
    pub kind: Kind,
    pub mentions: Mentions,
}

pub(super) struct Hierarchy<'a> {
    pub parsed: &'a Parsed,
    pub variables: Vec<Variable<'a>>,
    pub processes: Vec<Process<'a>>,
    /// Modules, routines and the items of enumerations.
    pub by_address: FxHashMap<u64, &'a Item>,
    instance_paths: Vec<String>,
    declared: FxHashMap<(usize, u64), usize>,
}

impl<'a> Hierarchy<'a> {
    /// An array of registers with `followed` words is taken to have a word for each set.
    pub fn new(parsed: &'a Parsed, followed: Option<usize>) -> Subset<Self> {
        let mut by_address = FxHashMap::default();
        parsed.root.visit(&mut |item| {
            if ["MODULE", "FUNC", "TASK", "ENUMITEM"].contains(&item.kind.as_str()) {
                by_address.insert(item.address, item);
            }
        });
        let mut all = Self {
            parsed,
            variables: Vec::new(),
            processes: Vec::new(),
            by_address,
            instance_paths: vec![String::new(); 2],
            declared: FxHashMap::default(),
        };
        for package in parsed.root.children.iter().filter(|item| item.kind == "PACKAGE") {
            all.add_items(package, GLOBAL, "")?;
        }
        all.add_items(parsed.top_module(), TOP, "")?;
        (0..all.processes.len()).try_for_each(|process| all.survey(process))?;
        all.find_races();
        for variable in &mut all.variables {
            let kinds = || variable.writers.iter().map(|&writer| all.processes[writer].kind);
            variable.is_followed = followed.is_some()
                && variable.item.shape.elements() == followed
                && kinds().any(|kind| kind == Kind::Clocked);
        }
        Ok(all)
    }

    pub fn outside(&self, item: &Item, why: impl Into<String>) -> Outside {
        Outside { line: self.parsed.line_of(item), why: why.into() }
    }

    pub fn name(&self, variable: usize) -> &'a str {
        &self.variables[variable].item.name
    }

    fn add_items(&mut self, scope: &'a Item, instance: usize, path: &str) -> Subset<()> {
        for item in &scope.children {
            let sensitivity = item.child("SENTREE").map_or(&[][..], |list| &list.children);
            let kind = match item.kind.as_str() {
                "BEGIN" | "GENBLOCK" => {
                    self.add_items(item, instance, &inside(path, item))?;
                    continue;
                }
                "CELL" => {
                    self.add_instances(item, instance, path)?;
                    continue;
                }
                "ASSIGNW" => Kind::Continuous,
                "ALWAYS" if item.has("[cont_assign]") => Kind::Continuous,
                "ALWAYS" if sensitivity.iter().any(|it| it.has("[POS]") || it.has("[NEG]")) => {
                    Kind::Clocked
                }
                "ALWAYS" => Kind::Combinational,
                "INITIAL" | "INITIALSTATIC" | "INITIALAUTOMATIC" => Kind::Initial,
                _ => Kind::Other,
            };
            self.declare(item, instance, path, false);
            if !["VAR", "FUNC", "TASK", "FINAL"].contains(&item.kind.as_str()) {
                let mentions = Mentions::default();
                self.processes.push(Process { item, instance, kind, mentions });
            }
        }
        Ok(())
    }

    fn declare(&mut self, item: &'a Item, instance: usize, path: &str, is_local: bool) {
        if item.kind == "VAR" {
            self.declared.insert((instance, item.address), self.variables.len());
            self.variables.push(Variable {
                item,
                instance,
                path: format!("{path}{}", item.name),
                is_local,
                writers: Vec::new(),
                can_race: false,
                is_followed: false,
            });
        }
        let is_local = is_local || item.kind == "FUNC" || item.kind == "TASK";
        let inner = (item.kind == "BEGIN").then(|| inside(path, item));
        for child in &item.children {
            self.declare(child, instance, inner.as_deref().unwrap_or(path), is_local);
        }
    }

    fn add_instances(&mut self, cell: &'a Item, parent: usize, path: &str) -> Subset<()> {
        let (instance, kind, mentions) = (parent, Kind::Other, Mentions::default());
        let Some(&module) = self.by_address.get(&cell.link) else {
            // An interface, say. It matters only if it drives what the outputs need.
            self.processes.push(Process { item: cell, instance, kind, mentions });
            return Ok(());
        };
        let bound = |bound: &Item| i64::from_str_radix(bound.name.rsplit_once('h')?.1, 16).ok();
        let bounds: Option<Vec<_>> =
            cell.child("RANGE").map(|range| range.children.iter().map(bound).collect());
        let names: Vec<String> = match bounds.as_deref() {
            None => vec![cell.name.clone()],
            Some(&[Some(left), Some(right)]) if left.abs_diff(right) < MAX_INSTANCES as u64 => {
                let steps = 0..=left.abs_diff(right) as i64;
                let indices = steps.map(|step| right + step * (left - right).signum());
                indices.map(|index| format!("{}[{index}]", cell.name)).collect()
            }
            Some(_) => return Err(self.outside(cell, "write these instances in a generate loop")),
        };
        for (index, name) in names.iter().enumerate() {
            let (child, path) = (self.instance_paths.len(), format!("{path}{name}."));
            if child > MAX_INSTANCES {
                return Err(self.outside(cell, "there are too many instances. Give fewer --sets"));
            }
            self.instance_paths.push(path.clone());
            self.add_items(module, child, &path)?;
            for pin in cell.list(1).iter().filter(|pin| !pin.children.is_empty()) {
                let kind = match self.declared.get(&(child, pin.link)) {
                    Some(&port) => Kind::Pin { port, index, count: names.len() },
                    None => Kind::Other,
                };
                let mentions = Mentions::default();
                self.processes.push(Process { item: pin, instance, kind, mentions });
            }
        }
        Ok(())
    }

    /// The variables that `reference` may mean in `instance`. The tree names only a declaration,
    /// so a hierarchical name is matched to the nearest instance whose path ends as it does.
    pub fn meanings(&self, reference: &Item, instance: usize) -> Vec<usize> {
        let near = [instance, GLOBAL].into_iter().filter(|_| reference.dotted.is_empty());
        if let Some(&own) = near.filter_map(|it| self.declared.get(&(it, reference.link))).next() {
            return vec![own];
        }
        let here = &self.instance_paths[instance];
        let ending = format!(".{}.{}", reference.dotted, reference.name);
        let nearness = |&variable: &usize| {
            let path = &self.variables[variable].path;
            let shared = path.split('.').zip(here.split('.')).take_while(|(a, b)| a == b);
            (format!(".{path}").ends_with(&ending), shared.count())
        };
        let instances = 0..self.instance_paths.len();
        let mut all: Vec<usize> =
            instances.filter_map(|it| self.declared.get(&(it, reference.link)).copied()).collect();
        let nearest = all.iter().map(nearness).max();
        all.retain(|variable| Some(nearness(variable)) == nearest);
        all
    }

    /// The variable that `declaration` makes in `instance`.
    pub fn declared(&self, declaration: &Item, instance: usize) -> Option<usize> {
        let find = |instance| self.declared.get(&(instance, declaration.address)).copied();
        find(instance).or_else(|| find(GLOBAL))
    }

    pub fn mentions(&self, item: &Item, instance: usize) -> Mentions {
        let mut mentions = Mentions::default();
        self.note(item, instance, true, true, &mut mentions);
        mentions
    }

    fn note(&self, item: &Item, instance: usize, blocks: bool, direct: bool, all: &mut Mentions) {
        let kind = item.kind.as_str();
        if item.is_reference() {
            for variable in self.meanings(item, instance) {
                let declared = &self.variables[variable];
                if declared.is_local || declared.item.is_parameter() {
                } else if item.has("[LV]") {
                    *all.writes.entry(variable).or_default() |= blocks;
                } else {
                    all.reads.insert(variable);
                    all.direct_reads.extend(direct.then_some(variable));
                }
            }
        } else if item.is_call()
            && let Some(routine) = self.by_address.get(&item.link)
            && all.called.insert(item.link)
        {
            self.note(routine, instance, true, false, all);
        }
        all.assignments += usize::from(kind.starts_with("ASSIGN"));
        all.is_untimely |= UNTIMELY.contains(&kind);
        for child in &item.children {
            self.note(child, instance, blocks && kind != "ASSIGNDLY", direct, all);
        }
    }

    fn survey(&mut self, at: usize) -> Subset<()> {
        let Process { item, instance, kind, .. } = self.processes[at];
        let mut mentions = self.mentions(item, instance);
        let is_input = |variable: usize| self.variables[variable].item.has("INPUT");
        if let Some(&input) = mentions.writes.keys().find(|&&variable| is_input(variable)) {
            let why =
                format!("`{}` is an input, but is assigned here. Remove that", self.name(input));
            return Err(self.outside(item, why));
        }
        item.visit(&mut |call| {
            if call.is_call() && kind != Kind::Combinational && kind != Kind::Clocked {
                let routine = self.by_address.get(&call.link);
                mentions
                    .hidden_reads
                    .extend(routine.into_iter().flat_map(|it| self.mentions(it, instance).reads));
            }
        });
        match kind {
            Kind::Pin { port, .. } if self.variables[port].item.has("OUTPUT") => {
                mentions.reads.insert(port);
                mentions.direct_reads.insert(port);
            }
            Kind::Pin { port, .. } => drop(mentions.writes.insert(port, true)),
            // Nets that are joined drive each other.
            _ if item.kind.contains("ALIAS") => {
                mentions.writes.extend(mentions.reads.iter().map(|&variable| (variable, true)));
            }
            _ => {}
        }
        mentions.writes.keys().for_each(|&variable| self.variables[variable].writers.push(at));
        self.processes[at].mentions = mentions;
        Ok(())
    }

    fn find_races(&mut self) {
        for (at, reader) in self.processes.iter().enumerate() {
            for &read in &reader.mentions.reads {
                let variable = &mut self.variables[read];
                let races = |&writer: &usize| {
                    let process = &self.processes[writer];
                    writer != at && process.kind == Kind::Clocked && process.mentions.writes[&read]
                };
                // Blocks often share the counter of their loops, and each sets it before use.
                let is_counter = (variable.item.has("[LOOP]") || variable.item.has("[LOOPIDX]"))
                    && reader.mentions.writes.contains_key(&read);
                variable.can_race |= !is_counter && variable.writers.iter().any(races);
            }
        }
    }
}

const UNTIMELY: [&str; 11] = [
    "DELAY",
    "EVENTCONTROL",
    "WAIT",
    "WAITFORK",
    "FORK",
    "DISABLE",
    "DISABLEFORK",
    "ASSIGNFORCE",
    "ASSIGNCONT",
    "ASSIGNW",
    "RELEASE",
];

fn inside(path: &str, block: &Item) -> String {
    match block.name.is_empty() || block.name.starts_with("unnamedblk") {
        true => path.to_owned(),
        false => format!("{path}{}.", block.name),
    }
}
