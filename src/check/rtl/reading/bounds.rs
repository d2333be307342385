//! Spells out what an index past the end of an array does: it reads X, and writes nothing.
//!
//! Where Yosys's own front end makes an array into registers, it drops the high bits of an index.
//! It also lets one index of several run over into the next row.

use std::collections::HashSet;

use super::code::{Code, Edit, Span};
use super::declarations::Declarations;
use super::processes::{Assignment, Process, assignment, processes};

struct Guards<'a> {
    code: &'a Code<'a>,
    declarations: Declarations<'a>,
    /// Where the variables are declared that only a `for` assigns. Unrolling makes them constants.
    counters: HashSet<usize>,
}

pub(crate) fn with_bounds_checked(text: &str) -> String {
    let code = &Code::new(text);
    let (processes, declarations) = (processes(code), Declarations::of(code));
    let guards = Guards { code, counters: counters(code, &processes, &declarations), declarations };
    let (mut edits, mut unread) = (Vec::new(), HashSet::new());
    for statement in processes.iter().flat_map(|process| &process.statements) {
        let Some(assignment) = assignment(code, statement.start) else {
            // A task may write its arguments.
            if code.is_name(statement.start) && code.is_mark(statement.start + 1, "(") {
                unread.extend(code.level(statement.start + 2).take_while(|&at| at < statement.end));
            }
            continue;
        };
        edits.extend(guards.of_write(statement, &assignment).into_iter().flatten());
        unread.extend(assignment.targets);
    }
    let events = processes.iter().flat_map(|process| &process.waits);
    unread.extend(events.flat_map(|&at| at..code.after(at + 1)));
    for at in (0..code.len()).filter(|at| !unread.contains(at)) {
        let after = processes.partition_point(|process| process.span.start <= at);
        let is_procedural = processes[..after].last().is_some_and(|it| it.span.contains(&at));
        edits.extend(guards.of_read(at, is_procedural).into_iter().flatten());
    }
    let banks = guards.register_banks(&processes).into_iter();
    edits.extend(banks.map(|start| (start..start, "(* mem2reg *)".to_owned())));
    code.edited(edits)
}

fn counters(code: &Code, processes: &[Process], declarations: &Declarations) -> HashSet<usize> {
    let (mut counted, mut assigned) = (HashSet::new(), HashSet::new());
    for statement in processes.iter().flat_map(|process| &process.statements) {
        let declared = |at| declarations.signal(at).map(|declaration| declaration.at);
        if code.word(statement.start.wrapping_sub(2)) == "for" {
            counted.extend(statement.clone().find_map(declared));
        } else if let Some(assignment) = assignment(code, statement.start) {
            assigned.extend(assignment.targets.into_iter().filter_map(declared));
        }
    }
    &counted - &assigned
}

impl Guards<'_> {
    /// Where the arrays are declared that a loop writes word by word. As a memory each would
    /// have a port for every word, and its model would grow with their square.
    fn register_banks(&self, processes: &[Process]) -> HashSet<usize> {
        let code = self.code;
        let is_counter =
            |at| self.declarations.signal(at).is_some_and(|it| self.counters.contains(&it.at));
        let bank = |target: usize| {
            let array = self.declarations.signal(target)?;
            let mut indices = code.selects(target + 1).into_iter().take(array.unpacked.len());
            indices.any(|mut index| index.any(is_counter)).then_some(array.start)
        };
        let running = processes.iter().filter(|process| code.word(process.span.start) != "initial");
        let statements = running.flat_map(|process| &process.statements);
        let assignments = statements.filter_map(|statement| assignment(code, statement.start));
        assignments.flat_map(|assignment| assignment.targets).filter_map(bank).collect()
    }

    /// Among several targets, a write out of range is taken to make them all X.
    fn of_write(&self, statement: &Span, assignment: &Assignment) -> Option<[Edit; 2]> {
        let (code, &Span { start, end }) = (self.code, statement);
        let tests = assignment.targets.iter().filter_map(|&at| self.condition(at, true));
        let is_inside = tests.reduce(|all, test| format!("{all} && {test}"))?;
        let otherwise = match (code.is_mark(start, "{"), assignment.is_blocking) {
            (false, _) => String::new(),
            (true, true) => format!("else {} = 'bx;", code.spell(start..code.after(start))),
            (true, false) => format!("else {} <= 'bx;", code.spell(start..code.after(start))),
        };
        Some([
            (start..start, format!("begin if ({is_inside})")),
            (end - 1..end, format!("; {otherwise} end")),
        ])
    }

    fn of_read(&self, at: usize, is_procedural: bool) -> Option<[Edit; 2]> {
        let code = self.code;
        // Elsewhere a select by constants may be a net that is driven.
        let is_right_side = || {
            let before = (0..at).rfind(|&at| code.is_mark(at, "=;,"));
            before.is_some_and(|at| code.is_mark(at, "="))
        };
        let is_value =
            code.is_name(at) && code.is_mark(at + 1, "[.") && (is_procedural || is_right_side());
        let (is_inside, end) = (self.condition(at, is_value)?, code.after_reference(at));
        let unknown = format!("$signed({{$bits({{{}}}){{1'bx}}}})", self.sample(at..end));
        Some([(at..at, format!("(!({is_inside}) ? {unknown} :")), (end..end, ")".to_owned())])
    }

    /// Whether each index is in range, if `at` starts a select of an array that Yosys may misread.
    fn condition(&self, at: usize, with_constants: bool) -> Option<String> {
        let code = self.code;
        let (name, array) =
            self.declarations.signal_by_path(at).filter(|(name, array)| array.at != *name)?;
        let indices = Some(code.selects(name + 1)).filter(|it| it.len() >= array.unpacked.len())?;
        // The bits of a plain vector need no help.
        let packed = if array.packed.len() > 1 { &array.packed[..] } else { &[] };
        let dimensions = indices.iter().zip(array.unpacked.iter().chain(packed)).enumerate();
        let doubtful = dimensions.filter(|&(depth, (index, _))| {
            let may_run_over = with_constants && (1..array.unpacked.len()).contains(&depth);
            self.colon_in(index).is_none() && (may_run_over || self.varies(index))
        });
        let tests: Vec<String> =
            doubtful.map(|(_, (index, range))| self.test(index, range)).collect();
        (!tests.is_empty()).then(|| tests.join(" && "))
    }

    /// A reference of the same width. `$bits` takes no call of a function, so each index is a constant.
    fn sample(&self, reference: Span) -> String {
        let code = self.code;
        let part = |at: usize| match code.selects(at).first() {
            Some(select) => match self.colon_in(select) {
                None => "[0]".to_owned(),
                Some(colon) if code.is_mark(colon - 1, "+-") => {
                    format!("[0 +{}]", code.spell(colon..select.end))
                }
                Some(_) => code.spell(at..code.after(at)),
            },
            None => code.spell(at..at + 1),
        };
        let name =
            self.declarations.signal_by_path(reference.start).map_or(reference.start, |it| it.0);
        let selects = code.level(name).take_while(|&at| at < reference.end);
        code.spell(reference.start..name) + &selects.map(part).collect::<String>()
    }

    fn varies(&self, index: &Span) -> bool {
        let mut signals = index.clone().filter_map(|at| self.declarations.signal(at));
        signals.any(|signal| !self.counters.contains(&signal.at))
    }

    /// The colon of a range, which is not that of a `?`.
    fn colon_in(&self, span: &Span) -> Option<usize> {
        let mut questions = 0;
        self.code.level(span.start).take_while(|&at| at < span.end).find(|&at| {
            questions += i32::from(self.code.is_mark(at, "?")) - i32::from(self.code.is_colon(at));
            questions < 0
        })
    }

    /// An index has its own width and sign, which `$unsigned` and a one-bit zero leave alone.
    fn test(&self, index: &Span, range: &Span) -> String {
        let spell = |span: Span| format!("({})", self.code.spell(span));
        let (left, right) = match self.colon_in(range) {
            Some(colon) => (spell(range.start..colon), spell(colon + 1..range.end)),
            None => ("0".to_owned(), format!("({} - 1)", spell(range.clone()))),
        };
        let index = spell(index.clone());
        let (low, high) = (
            format!("({left} < {right} ? {left} : {right})"),
            format!("({left} < {right} ? {right} : {left})"),
        );
        format!("!({index} < 1'sb0) && $unsigned{index} >= {low} && $unsigned{index} <= {high}")
    }
}
