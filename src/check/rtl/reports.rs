//! Takes out messages and assertions, since each tool reads only some kinds. Lines keep their numbers.
//!
//! It goes by tokens, and leaves for the tool whatever it is not sure of.

use std::ops::Range;

use super::scan::Token::{Directive, Mark, Word};
use super::scan::{Scanner, Token};

const ASSERTIONS: [&str; 4] = ["assert", "assume", "cover", "restrict"];
const MESSAGES: [&str; 12] = [
    "$display",
    "$write",
    "$strobe",
    "$monitor",
    "$fdisplay",
    "$fwrite",
    "$info",
    "$warning",
    "$error",
    "$fatal",
    "$finish",
    "$stop",
];
/// A comment with one of these before `translate_off` hides text from synthesis.
const PRAGMAS: [&str; 4] = ["synopsys", "synthesis", "pragma", "cadence"];

/// Keeps the messages that any simulator can print.
pub(super) fn without_assertions(text: &str) -> String {
    Code::of(text).stripped(text, false)
}

pub(super) fn for_synthesis(text: &str) -> String {
    let text = without_hidden(text);
    Code::of(&text).stripped(&text, true)
}

/// Makes each `translate_off` and `translate_on` an `ifdef that every preprocessor obeys.
pub(super) fn without_hidden(text: &str) -> String {
    let (mut out, mut copied, mut is_hidden) = (String::new(), 0, false);
    let places = Scanner::new(text).map(|(_, place)| place);
    for place in places.chain(std::iter::once(text.len()..text.len())) {
        let (comments, was_hidden) = (&text[copied..place.start], is_hidden);
        for (at, word) in comments.match_indices("translate_o") {
            if PRAGMAS.iter().any(|pragma| comments[..at].trim_end().ends_with(pragma)) {
                is_hidden = comments[at + word.len()..].starts_with("ff");
            }
        }
        is_hidden &= !place.is_empty();
        out += &comments.replace("translate_o", "translated_o");
        if is_hidden != was_hidden {
            out += if is_hidden { "`ifdef LRUGEN_NEVER " } else { "`endif " };
        }
        copied = place.end;
        out += &text[place];
    }
    out
}

/// The tokens outside any `define.
struct Code<'a> {
    tokens: Vec<Token<'a>>,
    places: Vec<Range<usize>>,
}

impl<'a> Code<'a> {
    fn of(text: &'a str) -> Self {
        let (mut scanner, mut all) = (Scanner::new(text), Vec::new());
        while let Some((token, place)) = scanner.next() {
            match token {
                Directive("define") => drop(scanner.rest_of_line()),
                _ => all.push((token, place)),
            }
        }
        let (tokens, places) = all.into_iter().unzip();
        Self { tokens, places }
    }

    fn from(&self, at: usize) -> &[Token<'a>] {
        self.tokens.get(at..).unwrap_or_default()
    }

    fn after(&self, start: usize, closer: Token) -> Option<usize> {
        Some(start + self.from(start).iter().position(|&token| token == closer)? + 1)
    }

    fn after_brackets(&self, start: usize) -> Option<usize> {
        let mut depth = 0;
        let closes = |token: &Token| {
            depth += i32::from(*token == Mark('(')) - i32::from(*token == Mark(')'));
            depth == 0
        };
        let length = self.from(start).iter().position(closes)?;
        Some(if length == 0 { start } else { start + length + 1 })
    }

    fn after_label(&self, at: usize) -> usize {
        at + if matches!(self.from(at), [Mark(':'), Word(_), ..]) { 2 } else { 0 }
    }

    /// The end of a statement that only reports, if one starts at `at`.
    fn after_report(&self, at: usize) -> Option<usize> {
        match self.from(at) {
            [Mark(';'), ..] => Some(at + 1),
            [Word(task), ..] if MESSAGES.contains(task) => {
                let end = self.after_brackets(at + 1)?;
                matches!(self.from(end), [Mark(';'), ..]).then_some(end + 1)
            }
            [Word("begin"), ..] => {
                let mut at = self.after_label(at + 1);
                while !matches!(self.from(at), [Word("end"), ..]) {
                    at = self.after_report(at)?;
                }
                Some(self.after_label(at + 1))
            }
            [Word(keyword), Word("property" | "final") | Mark('#' | '('), ..]
                if ASSERTIONS.contains(keyword) =>
            {
                let action = self.after_brackets(self.after(at, Mark('('))? - 1)?;
                let passed = match self.from(action) {
                    [Word("else"), ..] => action,
                    [Mark(';'), ..] => return Some(action + 1),
                    _ => self.after_report(action)?,
                };
                match self.from(passed) {
                    [Word("else"), ..] => self.after_report(passed + 1),
                    _ => Some(passed),
                }
            }
            _ => None,
        }
    }

    /// The end of what is declared only for assertions, if that starts at `at`.
    fn after_declaration(&self, at: usize) -> Option<usize> {
        let closer = match self.from(at) {
            [Word("property"), Word(_), Mark('(' | ';'), ..] => "endproperty",
            [Word("sequence"), Word(_), Mark('(' | ';'), ..] => "endsequence",
            [Word("default"), Word("clocking"), ..] => "endclocking",
            [Word("default"), Word("disable"), ..] => return self.after(at, Mark(';')),
            [Word("final"), ..] => return self.after_report(at + 1).filter(|&end| end > at + 2),
            _ => return None,
        };
        Some(self.after_label(self.after(at, Word(closer))?))
    }

    fn stripped(&self, text: &str, with_messages: bool) -> String {
        let (mut out, mut copied, mut at) = (String::new(), 0, 0);
        // Whether each open block is a `case`, in which a name and a colon are no label.
        let mut open = Vec::new();
        while let Some(&token) = self.tokens.get(at) {
            let end = match token {
                Word("begin" | "case" | "casez" | "casex") => {
                    open.push(token != Word("begin"));
                    None
                }
                Word("end" | "endcase") => open.pop().and(None),
                Word(word) if ASSERTIONS.contains(&word) => self.after_report(at),
                Word(word) if with_messages && MESSAGES.contains(&word) => self.after_report(at),
                _ => self.after_declaration(at),
            };
            let is_conditional = |token: &Token| {
                matches!(token, Directive("ifdef" | "ifndef" | "elsif" | "else" | "endif"))
            };
            let Some(end) = end.filter(|&end| !self.tokens[at..end].iter().any(is_conditional))
            else {
                at += 1;
                continue;
            };
            if matches!(self.tokens[..at], [.., Word(_), Mark(':')]) && open.last() != Some(&true) {
                at -= 2;
            }
            let needs_statement = match self.tokens[..at] {
                [.., Word("else" | "initial" | "default") | Mark(')' | ':' | '*')] => true,
                [.., Word(word)] => word.starts_with("always"),
                _ => false,
            };
            let span = self.places[at].start..self.places[end - 1].end;
            out += &text[copied..span.start];
            out += if needs_statement { "begin end" } else { " " };
            (copied, at) = (span.end, end);
            out.extend(text[span].matches('\n'));
        }
        out + &text[copied..]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_reports_goes() {
        for (text, left) in [
            ("x; a: assert property (@(posedge c) p |=> q)\n else $error(\"(\"); y;", "x; y;"),
            ("if (c) assert (p); else y = 1;", "if (c) begin end else y = 1;"),
            (
                "case (s) A: assert (p) else begin $stop; end endcase",
                "case (s) A: begin end endcase",
            ),
            ("assert (p) else y = 1;", "assert (p) else y = 1;"),
            ("property p; a ##1 b; endproperty : p wire property;", "wire property;"),
            ("`define A assert (p)\n y;", "`define A assert (p) y;"),
        ] {
            let stripped = without_assertions(text);
            assert_eq!(stripped.split_whitespace().collect::<Vec<_>>().join(" "), left);
            assert_eq!(stripped.lines().count(), text.lines().count());
        }
    }
}
