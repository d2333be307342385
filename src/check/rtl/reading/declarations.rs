//! What each name in a text stands for, as far as that shows without elaborating it.

use std::collections::HashMap;

use super::code::{Code, Span};
use super::processes::is_routine;

/// Keywords that may stand before a name without declaring it.
const NOT_TYPES: &str = "begin end else assign deassign default return or posedge negedge edge iff \
    always always_comb always_latch initial forever do force release disable defparam endcase \
    generate endgenerate endfunction endtask fork join module inside function task typedef import";
const BLOCKS: [(&str, &str); 6] = [
    ("begin", "end"),
    ("function", "endfunction"),
    ("task", "endtask"),
    ("module", "endmodule"),
    ("interface", "endinterface"),
    ("package", "endpackage"),
];

#[derive(Clone)]
pub(super) struct Declaration {
    /// The position of the name.
    pub at: usize,
    /// The position of its type.
    pub start: usize,
    pub is_constant: bool,
    /// The insides of the brackets after the name, and of those before it.
    pub unpacked: Vec<Span>,
    pub packed: Vec<Span>,
    scope: Span,
}

pub(super) struct Declarations<'a> {
    code: &'a Code<'a>,
    by_name: HashMap<&'a str, Vec<Declaration>>,
}

impl<'a> Declarations<'a> {
    pub fn of(code: &'a Code) -> Self {
        let (mut by_name, mut blocks) =
            (HashMap::<_, Vec<_>>::new(), blocks(code).into_iter().peekable());
        let (mut scopes, mut brackets) = (Vec::<Span>::new(), Vec::new());
        for at in 0..code.len() {
            scopes.retain(|scope| scope.contains(&at));
            scopes.extend(blocks.next_if(|block| block.start == at));
            brackets.retain(|&open| code.partner(open) > at);
            brackets.extend((code.partner(at) > at).then_some(at));
            let Some(heading) = heading_of(code, at) else { continue };
            let within = |mark, back| {
                brackets.last().is_some_and(|&it| code.is_mark(it.wrapping_sub(back), mark))
            };
            let says = |words| heading.iter().any(|&at| code.is_one_of(at, words));
            if within("{", 0) || says("function task typedef") {
                continue;
            }
            let is_constant = within("#", 1) || says("parameter localparam genvar");
            let opening = heading.iter().rev().filter(|&&at| code.is_mark(at, "["));
            let packed: Vec<Span> = opening.map(|&at| at + 1..code.partner(at)).collect();
            let start =
                heading.iter().rfind(|&&at| !code.is_one_of(at, NOT_TYPES)).map_or(at, |&at| at);
            let scope = scopes.last().cloned().unwrap_or(0..code.len());
            for at in names_from(code, at) {
                let (unpacked, packed, scope) =
                    (code.selects(at + 1), packed.clone(), scope.clone());
                let declaration = Declaration { at, start, is_constant, unpacked, packed, scope };
                by_name.entry(code.word(at)).or_default().push(declaration);
            }
        }
        Self { code, by_name }
    }

    /// As [`Self::signal`], but `at` may start a path through generate blocks, as in `g[0].name`.
    /// It gives the position of the last name too.
    pub fn signal_by_path(&self, at: usize) -> Option<(usize, &Declaration)> {
        let code = self.code;
        if let Some(declared) = self.signal(at) {
            return Some((at, declared));
        }
        let end = code.is_name(at).then(|| code.after_reference(at))?;
        let dots = code.level(at).take_while(|&at| at < end).filter(|&at| code.is_mark(at, "."));
        let name = dots.last()? + 1;
        let is_in_this_module = |declared: &&Declaration| {
            let between = declared.at.min(at)..declared.at.max(at);
            !declared.is_constant && !between.into_iter().any(|at| code.word(at) == "endmodule")
        };
        let mut namesakes = self.by_name.get(code.word(name))?.iter().filter(is_in_this_module);
        Some((name, namesakes.next().filter(|_| namesakes.next().is_none())?))
    }

    /// The net or variable that the token at `at` names.
    pub fn signal(&self, at: usize) -> Option<&Declaration> {
        let namesakes = self.by_name.get(self.code.word(at)).filter(|_| self.code.is_name(at))?;
        let visible = namesakes.iter().filter(|declared| declared.scope.contains(&at));
        visible.max_by_key(|declared| declared.scope.start).filter(|declared| !declared.is_constant)
    }
}

/// Every scope, in the order of their starts.
pub(super) fn blocks(code: &Code) -> Vec<Span> {
    let (mut found, mut open) = (Vec::new(), Vec::new());
    for at in 0..code.len() {
        let word = code.word(at);
        if let Some((_, closer)) = BLOCKS.iter().find(|(opener, _)| *opener == word) {
            let has_body = !code.is_one_of(at, "function task") || is_routine(code, at);
            open.extend(has_body.then_some((at, *closer)));
        } else if let Some(depth) = open.iter().rposition(|(_, closer)| *closer == word) {
            found.push(open[depth].0..at + 1);
            open.truncate(depth);
        }
    }
    found.sort_by_key(|block| block.start);
    found
}

fn can_be_declared(code: &Code, at: usize) -> bool {
    let after = code.level(at + 1).find(|&at| !code.is_mark(at, "["));
    code.is_name(at) && after.is_some_and(|after| code.is_mark(after, ",;)="))
}

/// The words and opening brackets of the type before the name at `at`, from the nearest.
fn heading_of(code: &Code, at: usize) -> Option<Vec<usize>> {
    let before = |at: usize| at.checked_sub(1).map(|at| code.partner(at).min(at));
    let is_type = |&at: &usize| {
        let is_label = code.is_colon(at.wrapping_sub(1)) || code.is_mark(at.wrapping_sub(1), "#@");
        code.is_mark(at, "[")
            || (code.is_name(at) && !is_label)
            || (code.is_mark(at, ":") && !code.is_colon(at))
    };
    let nearest = before(at).filter(|_| can_be_declared(code, at))?;
    let mut heading = Vec::new();
    for at in std::iter::successors(Some(nearest), |&at| before(at)).take_while(is_type) {
        heading.push(at);
        if code.is_one_of(at, NOT_TYPES) {
            break;
        }
    }
    let is_declared = !code.is_one_of(nearest, NOT_TYPES) && !code.is_mark(nearest, ":");
    (is_declared && !heading.is_empty()).then_some(heading)
}

/// The name at `first`, and those after it that share its type.
fn names_from(code: &Code, first: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(first), |&at| {
        let end = code.level(at).find(|&at| code.is_mark(at, ",;)"))?;
        (code.is_mark(end, ",") && can_be_declared(code, end + 1)).then_some(end + 1)
    })
}
