//! Tells whether the text that only a simulator reads can change what the hardware does.

use std::collections::HashSet;

use super::code::{Code, Span};
use super::declarations::Declarations;
use super::processes::{assignment, is_message, processes};
use super::reports::outside;
use crate::check::rtl::scan::Token::{Mark, Word};

/// Whole items and statements lie between these, and semicolons.
const BOUNDARIES: &str = "begin end endcase generate endgenerate endfunction endtask endmodule";
const MEDDLING: &str = "force release defparam alias bind disable return break continue";
/// Outside a process, any other word before a bracket may be an instance, which may drive a net.
const NOT_INSTANCES: &str = "if for case";

/// Whether `simulated` surely only adds to `hardware`, and the additions write none of its names.
/// The two have their lines in the same places.
pub(super) fn only_observes(simulated: &str, hardware: &str) -> bool {
    let (code, hardware) = (&Code::new(simulated), &Code::new(hardware));
    let Some(additions) = additions(code, hardware) else { return false };
    let is_added = |at: usize| additions.iter().any(|addition| addition.contains(&at));
    let declarations = Declarations::of(code);
    let names: HashSet<&str> = (0..hardware.len()).map(|at| hardware.word(at)).collect();
    let is_own = |at: usize| {
        let is_hierarchical = (at..code.after_reference(at)).any(|at| code.is_mark(at, "."));
        let is_local = || declarations.signal(at).is_some_and(|signal| is_added(signal.at));
        !is_hierarchical && (!names.contains(code.word(at)) || is_local())
    };
    let writes_its_own = |start: usize| match assignment(code, start) {
        Some(assignment) => assignment.targets.into_iter().all(is_own),
        // A declaration. Anything else is a call.
        None => {
            code.is_name(start) && !code.is_mark(start + 1, "(;") && code.word(start) != "assign"
        }
    };
    let is_harmless_item = |at: usize| match code.starting_at(at) {
        [Word("assign"), ..] => {
            let parts = code.level(at).take_while(|&at| !code.is_mark(at, ";"));
            parts.filter(|&it| it == at || code.is_mark(it, ",")).all(|at| writes_its_own(at + 1))
        }
        [Word(_), Mark('('), ..] => code.is_one_of(at, NOT_INSTANCES) || is_message(code, at),
        // A name of the hardware's that is declared again may hide it, or drive it.
        _ => !declarations
            .signal(at)
            .is_some_and(|it| it.at == at && hides(code, at, &additions, &declarations)),
    };
    let processes = processes(code);
    let statements = processes.iter().flat_map(|process| &process.statements);
    additions.iter().all(|addition| is_whole(code, addition))
        && statements.map(|it| it.start).filter(|&at| is_added(at)).all(writes_its_own)
        && outside(code, &processes).filter(|&at| is_added(at)).all(is_harmless_item)
}

/// Whether the hardware's own text uses the signal that is declared at `declared`.
fn hides(code: &Code, declared: usize, additions: &[Span], declarations: &Declarations) -> bool {
    let is_use = |&at: &usize| {
        code.word(at) == code.word(declared)
            && declarations.signal(at).is_some_and(|it| it.at == declared)
    };
    (0..code.len()).filter(is_use).any(|at| !additions.iter().any(|it| it.contains(&at)))
}

/// The runs of lines that only `code` has, unless the two differ in some other way.
fn additions(code: &Code, hardware: &Code) -> Option<Vec<Span>> {
    let (mut additions, mut theirs) = (Vec::<Span>::new(), hardware.lines().into_iter());
    for line in code.lines() {
        let shared = &hardware.tokens[theirs.next().unwrap_or_default()];
        match additions.last_mut() {
            _ if *shared == code.tokens[line.clone()] => {}
            _ if !shared.is_empty() => return None,
            Some(last) if last.end == line.start => last.end = line.end,
            _ => additions.push(line),
        }
    }
    Some(additions)
}

/// Whether `addition` leaves the statements around it as they were.
fn is_whole(code: &Code, addition: &Span) -> bool {
    let is_boundary = |at: usize| {
        let keyword = if code.is_colon(at.wrapping_sub(1)) { at.wrapping_sub(2) } else { at };
        at >= code.len() || code.is_mark(at, ";") || code.is_one_of(keyword, BOUNDARIES)
    };
    let mut depth = 0;
    let stays_inside = addition.clone().all(|at| {
        depth += i32::from(code.word(at) == "begin") - i32::from(code.word(at) == "end");
        depth >= 0 && !code.is_one_of(at, MEDDLING)
    });
    stays_inside
        && depth == 0
        && is_boundary(addition.start.wrapping_sub(1))
        && is_boundary(addition.end - 1)
        && [addition.start, addition.end].iter().all(|&at| code.word(at) != "else")
}
