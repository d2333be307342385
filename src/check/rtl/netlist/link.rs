//! Joins the processes into one netlist, from the outputs backward.
//!
//! A process is run only if an output needs it, so code that merely observes may hold anything.

use std::collections::BTreeSet;
use std::rc::Rc;
use std::time::Instant;

use rustc_hash::FxHashMap;

use super::circuit::{Bus, Leaf, Netlist, Register, TICK, WATCHED, with_deep_stack};
use super::doubt::{Cause, Subset};
use super::front_end::Parsed;
use super::graph::{Bit, Node};
use super::hierarchy::{Cell, Hierarchy, Kind, TOP};
use super::outcome::{Outcome, Wakes};
use super::run::{Key, Run, Sketch, Source};
use super::tree::Item;
use crate::common::tool::Limits;

impl Netlist {
    /// Of an array of registers with `followed` words, it keeps only the watched one, and the
    /// others read as X. What is proved of that is true of the whole.
    pub fn of(
        parsed: &Parsed,
        clock: &str,
        followed: Option<usize>,
        limits: &Limits,
    ) -> Subset<Self> {
        with_deep_stack(|| Linker::link(&Hierarchy::new(parsed, followed)?, clock, limits.deadline))
    }
}

/// When a signal is looked at.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum View {
    /// Between edges.
    Settled,
    /// At an edge, while other blocks may or may not have run. A block that itself writes with
    /// `=` has the index of its moment, and whether it sees its own writes through a net.
    AtEdge(Option<(usize, bool)>),
    /// While an asynchronous reset is asserted.
    InReset,
    /// As the clock or reset of a block, which must not come late or glitch.
    AsTrigger,
}

pub(super) struct Linker<'a> {
    pub hierarchy: &'a Hierarchy<'a>,
    pub sketch: Sketch,
    pub netlist: Netlist,
    pub clock: &'a str,
    deadline: Option<Instant>,
    has_races: bool,
    started: BTreeSet<usize>,
    outcomes: FxHashMap<usize, Rc<Outcome>>,
    /// For each variable that is needed, the processes that write each of its bits.
    drivers: FxHashMap<usize, FxHashMap<usize, Vec<usize>>>,
    nodes: FxHashMap<(usize, View), Bit>,
    /// `None` while it is being worked out.
    cells: FxHashMap<(Cell, View), Option<Bit>>,
    registers: Vec<Cell>,
    held: FxHashMap<Cell, Bit>,
}

impl<'a> Linker<'a> {
    fn link(
        hierarchy: &'a Hierarchy<'a>,
        clock: &'a str,
        deadline: Option<Instant>,
    ) -> Subset<Netlist> {
        let mut linker = Self {
            hierarchy,
            sketch: Sketch::default(),
            netlist: Netlist { has_unknowns: true, ..Netlist::default() },
            clock,
            deadline,
            has_races: hierarchy.variables.iter().any(|variable| variable.can_race),
            started: BTreeSet::new(),
            outcomes: FxHashMap::default(),
            drivers: FxHashMap::default(),
            nodes: FxHashMap::default(),
            cells: FxHashMap::default(),
            registers: Vec::new(),
            held: FxHashMap::default(),
        };
        for (variable, port) in hierarchy.variables.iter().enumerate() {
            if port.instance == TOP && !port.is_local && port.item.has("OUTPUT") {
                let cells = (0..port.item.shape.bits).map(|bit| Cell { variable, bit });
                let bits =
                    cells.map(|cell| linker.cell(cell, View::Settled)).collect::<Subset<_>>()?;
                linker.netlist.outputs.push(Bus { name: port.item.name.clone(), bits });
            }
        }
        let mut done = 0;
        while let Some(&cell) = linker.registers.get(done) {
            linker.netlist.registers[done].next = linker.next(cell)?;
            done += 1;
        }
        linker.netlist.doubts = linker.sketch.doubts;
        Ok(linker.netlist)
    }

    pub fn run(&mut self, process: usize) -> Run<'_> {
        Run::new(self.hierarchy, &mut self.sketch, process, self.deadline)
    }

    fn outcome(&mut self, process: usize) -> Subset<Rc<Outcome>> {
        if !self.outcomes.contains_key(&process) {
            if !self.started.insert(process) {
                let why = "this block drives its own clock or reset. Drive that from another";
                return Err(self.hierarchy.outside(self.hierarchy.processes[process].item, why));
            }
            let outcome = self.outcome_of(process)?;
            self.outcomes.insert(process, Rc::new(outcome));
        }
        Ok(self.outcomes[&process].clone())
    }

    fn unknown(&mut self, cause: Cause, process: Option<usize>, cell: Cell) -> Bit {
        let declaration = self.hierarchy.variables[cell.variable].item;
        let item = process.map_or(declaration, |process| self.hierarchy.processes[process].item);
        let doubt =
            self.sketch.doubt(cause, self.hierarchy.parsed.line_of(item), &declaration.name);
        self.netlist.graph.leaf(Leaf::Unknown(doubt))
    }

    /// A bit of the sketch, as a bit of the netlist.
    pub fn resolve(&mut self, bit: Bit, view: View) -> Subset<Bit> {
        let value = match self.nodes.get(&(bit.node(), view)) {
            Some(&known) => known,
            None => {
                let value = self.resolve_node(self.sketch.graph.nodes[bit.node()], view)?;
                self.nodes.insert((bit.node(), view), value);
                value
            }
        };
        Ok(value.inverted_if(bit.is_inverted()))
    }

    fn resolve_node(&mut self, node: Node<Source>, view: View) -> Subset<Bit> {
        Ok(match node {
            Node::Zero => Bit::ZERO,
            Node::And(a, b) => {
                let a = self.resolve(a, view)?;
                let b = if a == Bit::ZERO { a } else { self.resolve(b, view)? };
                self.netlist.graph.and(a, b)
            }
            Node::Mux(select, high, low) => match self.resolve(select, view)? {
                Bit::ONE => self.resolve(high, view)?,
                Bit::ZERO => self.resolve(low, view)?,
                select => {
                    let (high, low) = (self.resolve(high, view)?, self.resolve(low, view)?);
                    self.netlist.graph.mux(select, high, low)
                }
            },
            Node::Leaf(Source::Unknown(doubt)) => self.netlist.graph.leaf(Leaf::Unknown(doubt)),
            Node::Leaf(Source::Watched(bit)) => self.netlist.input(WATCHED, bit),
            Node::Leaf(Source::Read(cell, moment)) => self.read(cell, moment, view)?,
            Node::Leaf(Source::Kept(cell, process)) => {
                match self.outcome(process)?.assigned.get(&Key::Now(cell)) {
                    Some(&assigned) => self.resolve(assigned, view)?,
                    None if self.hierarchy.processes[process].kind == Kind::Clocked => {
                        self.shown(cell, process)?
                    }
                    None => self.unknown(Cause::OldValue, Some(process), cell),
                }
            }
        })
    }

    /// What a process finds in a bit that it has not yet assigned.
    fn read(&mut self, cell: Cell, moment: usize, view: View) -> Subset<Bit> {
        let at = self.sketch.moments[moment].0;
        let (process, outcome) = (&self.hierarchy.processes[at], self.outcomes.get(&at).cloned());
        // Only the list of a clocked block is read before its outcome is there.
        let Some(outcome) = outcome else { return self.cell(cell, view) };
        let is_own = outcome.assigned.contains_key(&Key::Now(cell));
        if process.kind == Kind::Clocked {
            let races = |variable: &usize| self.hierarchy.variables[*variable].can_race;
            let own = process.mentions.writes.keys().any(races).then_some((moment, true));
            return match view {
                _ if is_own || outcome.assigned.contains_key(&Key::Later(cell)) => {
                    self.shown(cell, at)
                }
                View::AtEdge(_) => self.cell(cell, View::AtEdge(own)),
                _ => self.cell(cell, view),
            };
        }
        if is_own && process.kind != Kind::Continuous {
            return Ok(self.unknown(Cause::OldValue, Some(at), cell));
        }
        let value = self.cell(cell, view)?;
        let is_awaited = match &outcome.wakes {
            Wakes::Always => true,
            Wakes::ForDirectReads => {
                process.mentions.direct_reads.contains(&cell.variable)
                    && !process.mentions.hidden_reads.contains(&cell.variable)
            }
            Wakes::For(cells) => cells.contains(&cell),
            Wakes::Once | Wakes::AtEdges(_) => false,
        };
        // Which of two `initial` blocks runs first is open, and so is whether a net is there yet.
        let is_steady = value.constant().is_some() && process.kind != Kind::Initial;
        Ok(if is_awaited || is_steady {
            value
        } else {
            self.unknown(Cause::NotAwaited, Some(at), cell)
        })
    }

    pub fn cell(&mut self, cell: Cell, view: View) -> Subset<Bit> {
        match self.cells.insert((cell, view), None) {
            Some(Some(known)) => {
                self.cells.insert((cell, view), Some(known));
                Ok(known)
            }
            Some(None) => {
                let item = self.hierarchy.variables[cell.variable].item;
                let why = format!(
                    "there is a combinational loop through `{}`. Break it with a register",
                    item.name
                );
                Err(self.hierarchy.outside(item, why))
            }
            None => {
                let value = self.driven(cell, view)?;
                self.cells.insert((cell, view), Some(value));
                Ok(value)
            }
        }
    }

    /// An `initial` block counts only for a bit that nothing else writes.
    fn drivers_of(&mut self, cell: Cell) -> Subset<Vec<usize>> {
        let hierarchy = self.hierarchy;
        let variable = &hierarchy.variables[cell.variable];
        if !self.drivers.contains_key(&cell.variable) {
            let is_initial = |&writer: &usize| hierarchy.processes[writer].kind == Kind::Initial;
            let (initial, others): (Vec<usize>, Vec<usize>) =
                variable.writers.iter().copied().partition(is_initial);
            let mut late = initial.iter().map(|&writer| &hierarchy.processes[writer]);
            if let Some(late) = late.find(|process| process.mentions.is_untimely) {
                let why = format!(
                    "`initial` writes `{}` and waits or forces, which hardware cannot. Use `always`",
                    variable.item.name
                );
                return Err(hierarchy.outside(late.item, why));
            }
            let mut drivers = FxHashMap::<usize, Vec<usize>>::default();
            for writer in if others.is_empty() { initial } else { others } {
                let outcome = self.outcome(writer)?;
                let bits: BTreeSet<usize> = outcome.bits_of(cell.variable).collect();
                bits.into_iter().for_each(|bit| drivers.entry(bit).or_default().push(writer));
            }
            self.drivers.insert(cell.variable, drivers);
        }
        let drivers = self.drivers[&cell.variable].get(&cell.bit).cloned().unwrap_or_default();
        let writes_a_word = |driver: &usize| {
            let outcome = &self.outcomes[driver];
            matches!(outcome.wakes, Wakes::AtEdges(None))
                && outcome.assigned.contains_key(&Key::IsWritten(cell))
                && !outcome.assigned.contains_key(&Key::Now(cell))
        };
        if drivers.len() > 1 && !drivers.iter().all(writes_a_word) {
            let why = format!(
                "`{}` has more than one driver. Remove all but one; `wire x = 0;` is a driver too",
                variable.item.name
            );
            return Err(hierarchy.outside(hierarchy.processes[drivers[1]].item, why));
        }
        Ok(drivers)
    }

    fn driven(&mut self, cell: Cell, view: View) -> Subset<Bit> {
        let hierarchy = self.hierarchy;
        let variable = &hierarchy.variables[cell.variable];
        if variable.instance == TOP && !variable.is_local && variable.item.has("INPUT") {
            if variable.item.name == self.clock && view != View::AsTrigger {
                let why = "the clock is used as data. Use it only in `@(posedge ...)`";
                return Err(hierarchy.outside(variable.item, why));
            }
            return Ok(self.netlist.input(&variable.item.name, cell.bit));
        }
        let Some(&driver) = self.drivers_of(cell)?.first() else {
            return Ok(self.unknown(Cause::Undriven, None, cell));
        };
        let (process, outcome) = (&hierarchy.processes[driver], self.outcome(driver)?);
        if process.kind == Kind::Clocked {
            return self.register_from_outside(cell, driver, view);
        }
        let is_late = outcome.assigned.contains_key(&Key::Later(cell));
        let is_procedural = process.kind == Kind::Combinational;
        let has_delay = |item: &Item| {
            let mut has_delay = false;
            item.visit(&mut |inner| has_delay |= inner.kind == "DELAY");
            has_delay
        };
        if view == View::AsTrigger
            && (is_late
                || (is_procedural && process.mentions.assignments > 1)
                || has_delay(process.item)
                || has_delay(variable.item))
        {
            let why = format!(
                "`{}` is a clock or a reset, and may come late or glitch. Drive it with a plain \
                 `assign`",
                variable.item.name
            );
            return Err(hierarchy.outside(process.item, why));
        }
        let can_wake = process.mentions.direct_reads.iter().any(|&read| {
            !process.mentions.writes.contains_key(&read)
                || hierarchy.variables[read].writers.len() > 1
        });
        if is_procedural && matches!(outcome.wakes, Wakes::ForDirectReads) && !can_wake && !is_late
        {
            let why = "this block reads no signal, so it never runs. Use `assign`";
            return Err(hierarchy.outside(process.item, why));
        }
        let view = match view {
            // No other block runs in the middle of one, though a net may change there.
            View::AtEdge(Some((moment, _))) if is_procedural => View::AtEdge(Some((moment, false))),
            _ => view,
        };
        self.resolve(
            outcome.assigned[&if is_late { Key::Later(cell) } else { Key::Now(cell) }],
            view,
        )
    }

    fn register_from_outside(&mut self, cell: Cell, driver: usize, view: View) -> Subset<Bit> {
        let (shown, outcome) = (self.shown(cell, driver)?, self.outcome(driver)?);
        if !outcome.assigned.contains_key(&Key::Now(cell)) {
            return Ok(shown);
        }
        let changed = outcome.assigned.get(&Key::IsChanged(cell.variable)).copied();
        let is_changed = match view {
            View::Settled | View::InReset => Bit::ZERO,
            View::AtEdge(Some((moment, sees_own))) if self.sketch.moments[moment].0 == driver => {
                let flags = &self.sketch.moments[moment].1;
                let flag = flags.iter().find(|flag| sees_own && flag.0 == cell.variable);
                flag.map_or(Bit::ZERO, |flag| flag.1)
            }
            View::AtEdge(_) => changed.unwrap_or(Bit::ONE),
            View::AsTrigger => Bit::ONE,
        };
        let is_changed = self.resolve(is_changed, self.at_edge())?;
        let unknown = self.unknown(Cause::Race, Some(driver), cell);
        Ok(self.netlist.graph.mux(is_changed, unknown, shown))
    }

    fn at_edge(&self) -> View {
        if self.has_races { View::AtEdge(None) } else { View::Settled }
    }

    /// What a register shows: what it holds, unless its asynchronous reset is asserted.
    fn shown(&mut self, cell: Cell, driver: usize) -> Subset<Bit> {
        if let Some(&shown) = self.held.get(&cell) {
            return Ok(shown);
        }
        self.drivers_of(cell)?;
        let variable = &self.hierarchy.variables[cell.variable];
        let (shape, line) = (&variable.item.shape, self.hierarchy.parsed.line_of(variable.item));
        let words: usize =
            shape.dimensions.iter().map(|it| it.0.abs_diff(it.1) as usize + 1).product();
        let held = self.netlist.graph.leaf(Leaf::State(self.registers.len()));
        self.registers.push(cell);
        self.netlist.registers.push(Register {
            path: variable.path.clone(),
            bit: cell.bit,
            word_bits: shape.bits / words,
            first_word: shape.dimensions.first().map_or(0, |it| it.0.min(it.1)),
            power_up: self.sketch.doubt(Cause::PowerUp, line, &variable.item.name),
            next: Bit::ZERO,
        });
        self.held.insert(cell, held);
        let outcome = self.outcome(driver)?;
        let Wakes::AtEdges(Some(reset)) = &outcome.wakes else { return Ok(held) };
        let assigned = [Key::Later(cell), Key::Now(cell)].into_iter();
        let Some(&value) = assigned.filter_map(|key| reset.assigned.get(&key)).next() else {
            return Ok(held);
        };
        let value = match self.resolve(value, View::InReset)? {
            value if value == held || value.constant().is_some() => value,
            _ => self.unknown(Cause::AsynchronousLoad, Some(driver), cell),
        };
        let shown = self.netlist.graph.mux(reset.is_asserted, value, held);
        self.held.insert(cell, shown);
        Ok(shown)
    }

    /// What a register holds in the next cycle.
    fn next(&mut self, cell: Cell) -> Subset<Bit> {
        let (view, mut next, mut is_written) = (self.at_edge(), None, Bit::ZERO);
        let drivers = self.drivers_of(cell)?;
        for &driver in &drivers {
            let assigned = &self.outcome(driver)?.assigned;
            let value = assigned.get(&Key::Later(cell)).or(assigned.get(&Key::Now(cell)));
            let value = self.resolve(value.copied().unwrap_or(Bit::ZERO), view)?;
            let writes = assigned.get(&Key::IsWritten(cell)).filter(|_| drivers.len() > 1);
            let writes = self.resolve(writes.copied().unwrap_or(Bit::ZERO), view)?;
            if let Some(earlier) = next {
                let either = self.unknown(Cause::TwoWriters, Some(driver), cell);
                let graph = &mut self.netlist.graph;
                let both = graph.mux(either, value, earlier);
                let latest = graph.mux(is_written, both, value);
                next = Some(graph.mux(writes, latest, earlier));
            }
            next = next.or(Some(value));
            is_written = self.netlist.graph.or(is_written, writes);
        }
        let (tick, shown) = (self.netlist.input(TICK, 0), self.held[&cell]);
        Ok(self.netlist.graph.mux(tick, next.unwrap_or(shown), shown))
    }
}
