//! The procedural code in a text, found by its keywords. Expressions are not parsed.

use super::code::{Code, Span};
use crate::check::rtl::scan::Token::{Mark, Text, Word};

const MAX_NESTING: usize = 200;
const PROCESSES: &str = "always always_comb always_ff always_latch initial";
const CLOSERS: &str = "end join join_any join_none endcase endfunction endtask endmodule";
/// The system tasks that change a variable.
const WRITING_TASKS: [&str; 10] = [
    "$readmem", "$deposit", "$cast", "$sformat", "$swrite", "$value", "$fscanf", "$sscanf",
    "$fread", "$fgets",
];

/// An `always` or `initial` block, a function or a task.
#[derive(Default)]
pub(super) struct Process {
    /// From its keyword.
    pub span: Span,
    /// Those that hold no other, and the first part of each `for`.
    pub statements: Vec<Span>,
    pub assertions: Vec<Span>,
    /// The statements that do nothing but print or assert, and those that hold only such.
    pub reports: Vec<Span>,
    /// Where it waits for a time or an event.
    pub waits: Vec<usize>,
}

pub(super) struct Assignment {
    /// The position of each name that is written.
    pub targets: Vec<usize>,
    pub is_blocking: bool,
}

/// What a statement does. One that holds others does the most that any of them does.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Effect {
    Nothing,
    Reports,
    Acts,
}

pub(super) fn processes(code: &Code) -> Vec<Process> {
    let (mut found, mut at) = (Vec::new(), 0);
    while at < code.len() {
        let mut walk = Walk { code, at: at + 1, depth: 0, process: Process::default() };
        if is_routine(code, at) {
            walk.pass_semicolon();
            walk.block();
        } else if code.is_one_of(at, PROCESSES) || is_final(code, at) {
            walk.statement();
        } else {
            at += 1;
            continue;
        }
        found.push(Process { span: at..walk.at.min(code.len()), ..walk.process });
        at = walk.at;
    }
    found
}

/// A function or task with a body.
pub(super) fn is_routine(code: &Code, at: usize) -> bool {
    let before = at.wrapping_sub(1);
    code.is_one_of(at, "function task")
        && !matches!(code.tokens.get(before), Some(Text(_)))
        && !code.is_one_of(before, "context pure extern virtual import export")
}

/// In Verilog-2005 this word, like those of assertions, may be a name.
pub(super) fn is_final(code: &Code, at: usize) -> bool {
    code.word(at) == "final" && (code.is_one_of(at + 1, "begin if") || is_message(code, at + 1))
}

pub(super) fn is_message(code: &Code, at: usize) -> bool {
    let word = code.word(at);
    word.starts_with('$') && !WRITING_TASKS.iter().any(|task| word.starts_with(task))
}

pub(super) fn is_assertion(code: &Code, at: usize) -> bool {
    code.is_one_of(at, "assert assume cover restrict")
        && (code.is_mark(at + 1, "(#") || code.is_one_of(at + 1, "property sequence final"))
        && !code.is_mark(at.wrapping_sub(1), ".")
}

/// The position after the statement at `at`.
pub(super) fn statement_end(code: &Code, at: usize) -> usize {
    let mut walk = Walk { code, at, depth: 0, process: Process::default() };
    walk.statement();
    walk.at
}

/// What the statement at `start` assigns to, if it is an assignment.
pub(super) fn assignment(code: &Code, start: usize) -> Option<Assignment> {
    let (targets, operator) = match code.starting_at(start) {
        [Mark('{'), ..] => {
            let parts = code.level(start + 1).take_while(|&at| at < code.partner(start));
            (parts.filter(|&at| code.is_name(at)).collect(), code.after(start))
        }
        [Word(_), ..] => (vec![start], code.after_reference(start)),
        _ => return None,
    };
    let is_blocking = !matches!(code.starting_at(operator), [Mark('<'), Mark('='), ..]);
    code.is_mark(operator, "=<>+-*/%&|^").then_some(Assignment { targets, is_blocking })
}

struct Walk<'a> {
    code: &'a Code<'a>,
    at: usize,
    depth: usize,
    process: Process,
}

impl Walk<'_> {
    fn step(&mut self) {
        self.at = self.code.after(self.at);
    }

    fn take(&mut self, words: &str) -> bool {
        let is_there = self.code.is_one_of(self.at, words);
        self.at += usize::from(is_there);
        is_there
    }

    fn is_at_end(&self) -> bool {
        self.at >= self.code.len() || self.code.is_one_of(self.at, CLOSERS)
    }

    fn pass_semicolon(&mut self) {
        while !self.is_at_end() && !self.code.is_mark(self.at, ";") {
            self.step();
        }
        self.at += usize::from(!self.is_at_end());
    }

    fn pass_block_name(&mut self) {
        self.at += 2 * usize::from(self.code.is_colon(self.at));
    }

    fn statement(&mut self) -> Effect {
        let (code, start) = (self.code, self.at);
        while matches!(code.starting_at(self.at), [Mark('('), Mark('*'), ..]) {
            self.step();
        }
        if code.word(self.at) != "begin" && code.is_name(self.at) && code.is_colon(self.at + 1) {
            self.at += 2;
        }
        let asserts = is_assertion(code, self.at);
        self.depth += 1;
        let effect = if asserts { self.assertion() } else { self.unlabelled() };
        self.depth -= 1;
        if effect == Effect::Reports {
            self.process.reports.push(start..self.at);
            self.process.assertions.extend(asserts.then_some(start..self.at));
        }
        effect
    }

    fn unlabelled(&mut self) -> Effect {
        let code = self.code;
        if code.is_one_of(self.at + 1, "if case casez casex") {
            self.take("unique unique0 priority");
        }
        let start = self.at;
        self.at += 1;
        match code.starting_at(start) {
            _ if self.depth > MAX_NESTING => self.simple(start),
            [Mark(';'), ..] => Effect::Nothing,
            [Word("begin" | "fork"), ..] => {
                self.pass_block_name();
                self.block()
            }
            [Word("if"), ..] => self.branches(),
            [Word("case" | "casez" | "casex"), ..] => self.cases(),
            [Word("forever"), ..] => self.statement(),
            [Word("for" | "foreach" | "while" | "repeat"), Mark('('), ..] => {
                if code.word(start) == "for" {
                    self.process.statements.push(start + 2..code.partner(start + 1));
                }
                self.step();
                // A loop with an empty body is there for what its heading does.
                Some(self.statement()).filter(|&it| it != Effect::Nothing).unwrap_or(Effect::Acts)
            }
            [Mark('@' | '#') | Word("wait"), ..] => {
                self.process.waits.push(start);
                self.step();
                self.at += 2 * usize::from(code.is_mark(self.at, "."));
                self.statement()
            }
            _ => self.simple(start),
        }
    }

    fn simple(&mut self, start: usize) -> Effect {
        self.at = start;
        self.pass_semicolon();
        let opens_file = (start..self.at).any(|at| self.code.word(at) == "$fopen");
        if is_message(self.code, start) || opens_file {
            return Effect::Reports;
        }
        self.process.statements.push(start..self.at);
        Effect::Acts
    }

    fn block(&mut self) -> Effect {
        let mut effect = Effect::Nothing;
        while !self.is_at_end() {
            effect = effect.max(self.statement());
        }
        self.at += 1;
        self.pass_block_name();
        effect
    }

    fn branches(&mut self) -> Effect {
        let mut effect = Effect::Nothing;
        loop {
            self.step();
            effect = effect.max(self.statement());
            if !self.take("else") {
                return effect;
            }
            if !self.take("if") {
                return effect.max(self.statement());
            }
        }
    }

    fn cases(&mut self) -> Effect {
        let mut effect = Effect::Nothing;
        self.step();
        while !self.is_at_end() {
            if !self.take("default") {
                while !self.is_at_end() && !self.code.is_colon(self.at) {
                    self.step();
                }
            }
            self.at += usize::from(self.code.is_colon(self.at));
            effect = effect.max(self.statement());
        }
        self.at += 1;
        effect
    }

    /// One whose action assigns is part of the design.
    fn assertion(&mut self) -> Effect {
        while !self.is_at_end() && !self.code.is_mark(self.at, "(") {
            self.step();
        }
        self.step();
        let mut effect = Effect::Reports;
        let is_bare = self.code.is_mark(self.at, ";");
        if self.code.word(self.at) != "else" && self.depth <= MAX_NESTING {
            effect = effect.max(self.statement());
        }
        if !is_bare && self.depth <= MAX_NESTING && self.take("else") {
            effect = effect.max(self.statement());
        }
        effect
    }
}
