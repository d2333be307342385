//! Takes out messages and assertions. They are not hardware, and each tool reads only some kinds.

use super::code::{Code, Edit};
use super::processes::{
    Process, is_assertion, is_final, is_message, is_routine, processes, statement_end,
};

/// These can stand wherever a statement, or an item of a module, can.
const NO_STATEMENT: &str = "begin end";
const NO_ITEM: &str = "initial begin end";

/// A check of parameters outside any process stays, and still stops elaboration.
pub(super) fn without_reports(text: &str) -> String {
    let code = Code::new(text);
    let processes = processes(&code);
    let mut edits = assertion_items(&code, &processes);
    for Process { span, reports, .. } in &processes {
        if !is_routine(&code, span.start) && reports.contains(&(span.start + 1..span.end)) {
            edits.push((span.clone(), NO_ITEM.to_owned()));
        }
        edits.extend(reports.iter().map(|report| (report.clone(), NO_STATEMENT.to_owned())));
    }
    code.edited(edits)
}

/// Keeps the messages that any simulator can print.
pub(super) fn without_assertions(text: &str) -> String {
    let code = Code::new(text);
    let processes = processes(&code);
    let mut edits = assertion_items(&code, &processes);
    let assertions = processes.iter().flat_map(|process| process.assertions.clone());
    edits.extend(assertions.map(|span| (span, NO_STATEMENT.to_owned())));
    let is_check = |&at: &usize| code.is_one_of(at, "$info $warning $error $fatal");
    let checks = outside(&code, &processes).filter(is_check).filter(|&at| is_message(&code, at));
    edits.extend(checks.map(|at| (at..statement_end(&code, at), NO_ITEM.to_owned())));
    code.edited(edits)
}

/// The positions that are in no process.
pub(super) fn outside(code: &Code, processes: &[Process]) -> impl Iterator<Item = usize> {
    let starts = [0].into_iter().chain(processes.iter().map(|process| process.span.end));
    let ends = processes.iter().map(|process| process.span.start).chain([code.len()]);
    starts.zip(ends).flat_map(|(start, end)| start..end)
}

/// Assertions outside processes, what is declared for them, and `final` blocks.
fn assertion_items(code: &Code, processes: &[Process]) -> Vec<Edit> {
    let through = |at: usize, closer: &str| {
        let end = (at..code.len()).find(|&at| code.is_one_of(at, closer))?;
        let is_named = code.is_colon(end + 1);
        (code.word(end) != "endmodule").then_some(at..end + if is_named { 3 } else { 1 })
    };
    let item = |at: usize| match (code.word(at), code.word(at + 1)) {
        _ if is_assertion(code, at) => {
            let is_labelled = at >= 2 && code.is_colon(at - 1) && code.is_name(at - 2);
            Some((if is_labelled { at - 2 } else { at }..statement_end(code, at), NO_ITEM))
        }
        ("default", "disable") => Some((at..statement_end(code, at), "")),
        ("default", "clocking") => Some((through(at, "endclocking endmodule")?, "")),
        (kind @ ("property" | "sequence"), name) if !name.is_empty() => {
            Some((through(at, &format!("end{kind} endmodule"))?, ""))
        }
        _ => None,
    };
    let finals = processes.iter().filter(|process| is_final(code, process.span.start));
    let items = outside(code, processes).filter_map(item);
    let all = items.chain(finals.map(|process| (process.span.clone(), NO_ITEM)));
    all.map(|(span, stand_in)| (span, stand_in.to_owned())).collect()
}
