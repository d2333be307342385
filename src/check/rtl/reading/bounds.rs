//! Spells out what an index past the end of an array does: it reads X, and writes nothing.
//!
//! Where Yosys's own front end makes an array into registers, it drops the high bits of an index.
//! It also lets one index of several run over into the next row.

use std::collections::HashSet;

use super::code::{Code, Span};
use super::declarations::Declarations;
use super::processes::{Process, assignment, processes};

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
        if let Some(is_inside) = guards.condition(statement.start) {
            edits.push((statement.start..statement.start, format!("begin if ({is_inside})")));
            edits.push((statement.end - 1..statement.end, "; end".to_owned()));
        }
        unread.extend(assignment.targets);
    }
    let events = processes.iter().flat_map(|process| &process.waits);
    unread.extend(events.flat_map(|&at| at..code.after(at + 1)));
    for at in (0..code.len()).filter(|at| !unread.contains(at)) {
        let Some(is_inside) = guards.condition(at) else { continue };
        let end = code.after_reference(at);
        let unknown = format!("$signed({{$bits({{{}}}){{1'bx}}}})", code.spell(at..end));
        edits.push((at..at, format!("(!({is_inside}) ? {unknown} :")));
        edits.push((end..end, ")".to_owned()));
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

    /// Whether each index is in range, if `at` starts a select of an array by a signal.
    fn condition(&self, at: usize) -> Option<String> {
        let code = self.code;
        let array = self.declarations.signal(at).filter(|array| array.at != at)?;
        let indices = code.selects(at + 1);
        // The bits of a plain vector need no help.
        let packed = if array.packed.len() > 1 { &array.packed[..] } else { &[] };
        let is_word = indices.len() >= array.unpacked.len();
        let varying = indices
            .iter()
            .zip(array.unpacked.iter().chain(packed))
            .filter(|(index, _)| is_word && self.colon_in(index).is_none() && self.varies(index));
        let tests: Vec<String> = varying.map(|(index, range)| self.test(index, range)).collect();
        (!tests.is_empty()).then(|| tests.join(" && "))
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
