//! Code that a simulator may run otherwise than it is synthesised, for reasons of timing alone.

use std::collections::{BTreeSet, HashMap};

use super::code::{Code, Span};
use super::declarations::{Declarations, blocks};
use super::processes::{Process, assignment, is_routine, processes};
use super::reports::outside;
use crate::check::rtl::scan::Token::Mark;

/// Signals, by where each is declared.
type Signals = BTreeSet<usize>;
/// A position, and what is wrong there.
type Hazard = (usize, String);

struct Survey<'a> {
    code: &'a Code<'a>,
    declarations: &'a Declarations<'a>,
    processes: &'a [Process],
}

/// The line of the first hazard in `top` or below, and its cause and mend.
pub(crate) fn first_hazard(text: &str, top: &str) -> Option<(usize, String)> {
    let code = &Code::new(text);
    let (all, declarations) = (processes(code), Declarations::of(code));
    let in_module = |module: Span| {
        let first = all.partition_point(|process| process.span.start < module.start);
        let last = all.partition_point(|process| process.span.start < module.end);
        let survey = Survey { code, declarations: &declarations, processes: &all[first..last] };
        let in_process = |process| {
            (survey.short_list(process))
                .or_else(|| survey.part_listed(process))
                .or_else(|| survey.stale_read(process))
                .or_else(|| survey.race(process))
                .or_else(|| survey.late_assignment(process))
        };
        survey.processes.iter().find_map(in_process).or_else(|| survey.hidden_input(&module))
    };
    let (at, why) = modules_under(code, top).into_iter().find_map(in_module)?;
    Some((code.line(at), why))
}

fn modules_under(code: &Code, top: &str) -> Vec<Span> {
    let modules = blocks(code).into_iter().filter(|block| code.word(block.start) == "module");
    let named = |module: Span| {
        let name =
            module.start + 1 + usize::from(code.is_one_of(module.start + 1, "automatic static"));
        (code.word(name), module)
    };
    let mut unused: HashMap<&str, Span> = modules.map(named).collect();
    let (mut used, mut pending) = (Vec::new(), Vec::from_iter(unused.remove(top)));
    while let Some(module) = pending.pop() {
        pending.extend(module.clone().filter_map(|at| unused.remove(code.word(at))));
        used.push(module);
    }
    used
}

impl<'a> Survey<'a> {
    fn name(&self, signal: usize) -> &str {
        self.code.word(signal)
    }

    fn signals(&self, positions: impl IntoIterator<Item = usize>) -> Signals {
        positions.into_iter().filter_map(|at| Some(self.declarations.signal(at)?.at)).collect()
    }

    /// By the assignments that `counts`. A call of a task is taken to write its arguments.
    fn written(&self, process: &Process, counts: impl Fn(bool) -> bool) -> Signals {
        let targets = |statement: &Span| match assignment(self.code, statement.start) {
            Some(found) if counts(found.is_blocking) => found.targets,
            None if self.code.is_mark(statement.start + 1, "(") && counts(false) => {
                statement.clone().collect()
            }
            _ => Vec::new(),
        };
        self.signals(process.statements.iter().flat_map(targets))
    }

    /// What `process` reads from outside itself.
    fn inputs(&self, process: &Process) -> Signals {
        let mut read = &self.signals(process.span.clone()) - &self.written(process, |_| true);
        read.retain(|signal| !process.span.contains(signal));
        read
    }

    /// What the functions and tasks that `span` calls read, other than their arguments.
    fn inputs_of_calls(&self, span: Span) -> Signals {
        let code = self.code;
        let routines = self.processes.iter().filter(|process| is_routine(code, process.span.start));
        let named = |routine: &'a Process| {
            let after_name = code.level(routine.span.start).find(|&at| code.is_mark(at, "(;"))?;
            Some((code.word(after_name - 1), routine))
        };
        let mut uncalled: HashMap<&str, &Process> = routines.filter_map(named).collect();
        let (mut read, mut pending) = (Signals::new(), vec![span]);
        while let Some(span) = pending.pop() {
            for routine in span.filter_map(|at| uncalled.remove(code.word(at))) {
                read.extend(self.inputs(routine));
                pending.push(routine.span.clone());
            }
        }
        read
    }

    /// A table that only `initial` writes never changes.
    fn first_that_changes(&self, signals: Signals) -> Option<&str> {
        let is_table = |signal: &usize| {
            let writes = |process: &&Process| self.written(process, |_| true).contains(signal);
            let mut writers = self.processes.iter().filter(writes).peekable();
            writers.peek().is_some() && writers.all(|it| self.code.word(it.span.start) == "initial")
        };
        signals.into_iter().find(|signal| !is_table(signal)).map(|signal| self.name(signal))
    }

    /// What follows the `@` of an `always`.
    fn events(&self, process: &Process) -> Option<Span> {
        let start = process.span.start;
        let has_events =
            self.code.is_one_of(start, "always always_ff") && self.code.is_mark(start + 1, "@");
        has_events.then(|| start + 2..self.code.after(start + 2))
    }

    fn is_clocked(&self, process: &Process) -> bool {
        let is_edge = |at| self.code.is_one_of(at, "posedge negedge edge");
        self.events(process).is_some_and(|mut events| events.any(is_edge))
    }

    fn short_list(&self, process: &Process) -> Option<Hazard> {
        let events = self.events(process).filter(|_| !self.is_clocked(process))?;
        let is_implicit = events.clone().any(|at| self.code.is_mark(at, "*"));
        let awaited = self.signals(if is_implicit { process.span.clone() } else { events });
        let read = &self.inputs(process) | &self.inputs_of_calls(process.span.clone());
        let name =
            self.first_that_changes(&(&read - &awaited) - &self.written(process, |_| true))?;
        let mend = if is_implicit {
            "Pass it to the function as an argument"
        } else {
            "Write `always @*`"
        };
        Some((
            process.span.start,
            format!("this block reads `{name}` but does not wake when it changes. {mend}"),
        ))
    }

    /// A vector that is listed by one select, and read by another.
    fn part_listed(&self, process: &Process) -> Option<Hazard> {
        let code = self.code;
        let events = self.events(process).filter(|_| !self.is_clocked(process))?;
        let reference = |at: usize| &code.tokens[at..code.after_reference(at)];
        let uses = |span: Span, listed: usize| {
            span.filter(move |&at| code.is_name(at) && code.word(at) == code.word(listed))
        };
        let is_lone_part = |&at: &usize| {
            let is_vector = self.declarations.signal(at).is_some_and(|it| it.unpacked.is_empty());
            let is_one_bit = matches!(code.starting_at(at + 1), [Mark('['), _, Mark(']'), ..]);
            is_vector && is_one_bit && uses(events.clone(), at).count() == 1
        };
        let listed = events.clone().filter(is_lone_part).find(|&listed| {
            uses(events.end..process.span.end, listed).any(|at| reference(at) != reference(listed))
        })?;
        let why = format!(
            "this block wakes for only one bit of `{}`. Write `always @*`",
            code.word(listed)
        );
        Some((listed, why))
    }

    /// Logic that reads a variable of its own before the new value is there.
    fn stale_read(&self, process: &Process) -> Option<Hazard> {
        let code = self.code;
        let events = self.events(process).filter(|_| !self.is_clocked(process))?;
        let body = events.end..process.span.end;
        let assignments = process.statements.iter().filter_map(|it| assignment(code, it.start));
        let targets: BTreeSet<usize> = assignments.flat_map(|it| it.targets).collect();
        let is_implicit = events.clone().any(|at| code.is_mark(at, "*"));
        let awaited = self.signals(if is_implicit { body.clone() } else { events });
        let delayed = |it: &Span| assignment(code, it.start).filter(|it| !it.is_blocking);
        let delayed =
            self.signals(process.statements.iter().filter_map(delayed).flat_map(|it| it.targets));
        // A loop may come back to a statement after a later one.
        let has_loop = body.clone().any(|at| code.is_one_of(at, "for while repeat foreach"));
        let (written, mut seen) = (self.signals(targets.iter().copied()), Signals::new());
        let stale = body.into_iter().find(|&at| {
            let Some(signal) = self.declarations.signal(at).map(|it| it.at) else { return false };
            let is_first = signal != at && seen.insert(signal);
            let is_early = match delayed.contains(&signal) {
                true => !awaited.contains(&signal),
                false => {
                    is_first
                        && !has_loop
                        && !code.is_mark(at + 1, "[.")
                        && !process.span.contains(&signal)
                }
            };
            is_early && written.contains(&signal) && !targets.contains(&at)
        })?;
        let why = format!(
            "`{}` is read before it has its new value. Assign it first, with `=`",
            code.word(stale)
        );
        Some((stale, why))
    }

    fn hidden_input(&self, module: &Span) -> Option<Hazard> {
        let code = self.code;
        let mut calls = outside(code, self.processes)
            .filter(|&at| module.contains(&at) && code.is_name(at) && code.is_mark(at + 1, "("));
        calls.find_map(|call| {
            let read = Some(self.inputs_of_calls(call..call + 1)).filter(|read| !read.is_empty())?;
            let start = (0..call).rfind(|&at| code.is_mark(at, ";"))?;
            let end = (call..code.len()).find(|&at| code.is_mark(at, ";"))?;
            let name = self.first_that_changes(&read - &self.signals(start..end))?;
            let why = format!(
                "`{}` reads `{name}`, but is not called again when that changes. Pass it as an argument",
                code.word(call)
            );
            Some((call, why))
        })
    }

    /// A register that takes `=` only at reset has no reader to race with.
    fn race(&self, writer: &Process) -> Option<Hazard> {
        let at_once =
            &self.written(writer, |blocks| blocks) - &self.written(writer, |blocks| !blocks);
        if at_once.is_empty() || !self.is_clocked(writer) {
            return None;
        }
        let mut readers = self.processes.iter().filter(|process| self.is_clocked(process));
        let signal = readers.find_map(|reader| (&self.inputs(reader) & &at_once).pop_first())?;
        let why = format!(
            "this block writes `{}` with `=`, and races another that reads it at the same edge. Write `<=`",
            self.name(signal)
        );
        Some((writer.span.start, why))
    }

    fn late_assignment(&self, process: &Process) -> Option<Hazard> {
        let wait =
            process.waits.first().filter(|_| self.code.word(process.span.start) == "initial")?;
        let later = process.statements.iter().filter(|statement| statement.start > *wait);
        let targets = later.filter_map(|statement| assignment(self.code, statement.start));
        let signals = self.signals(targets.flat_map(|assignment| assignment.targets));
        let signal = signals.into_iter().find(|signal| !process.span.contains(signal))?;
        let why = format!(
            "`initial` writes `{}` after a wait, which hardware cannot. Use `always`",
            self.name(signal)
        );
        Some((*wait, why))
    }
}
