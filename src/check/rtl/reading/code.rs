//! A text without macros, as tokens that can be looked up by position and replaced.

use std::ops::Range;

use crate::check::rtl::scan::Scanner;
use crate::check::rtl::scan::Token::{self, Mark, Word};

/// Positions of tokens.
pub(super) type Span = Range<usize>;
/// Tokens, and what takes their place.
pub(super) type Edit = (Span, String);

pub(super) struct Code<'a> {
    text: &'a str,
    pub tokens: Vec<Token<'a>>,
    bytes: Vec<Range<usize>>,
    /// The position of each bracket's other half. Any other token has its own.
    partners: Vec<usize>,
}

pub(super) fn line_ends(text: &str) -> String {
    text.matches('\n').collect()
}

impl<'a> Code<'a> {
    pub fn new(text: &'a str) -> Self {
        let (tokens, bytes): (Vec<Token>, _) = Scanner::new(text).unzip();
        let (mut partners, mut open): (Vec<usize>, _) = ((0..tokens.len()).collect(), Vec::new());
        for (at, token) in tokens.iter().enumerate() {
            match token {
                Mark('(' | '[' | '{') => open.push(at),
                Mark(')' | ']' | '}') => {
                    open.pop().into_iter().for_each(|it| partners.swap(it, at))
                }
                _ => {}
            }
        }
        Self { text, tokens, bytes, partners }
    }

    pub fn len(&self) -> usize {
        self.tokens.len()
    }

    pub fn starting_at(&self, at: usize) -> &[Token<'a>] {
        self.tokens.get(at..).unwrap_or_default()
    }

    /// Empty if the token is not a word.
    pub fn word(&self, at: usize) -> &'a str {
        if let Some(Word(word)) = self.tokens.get(at) { word } else { "" }
    }

    /// Whether the token is one of the `words`, which have blanks between them.
    pub fn is_one_of(&self, at: usize, words: &str) -> bool {
        words.split(' ').any(|word| word == self.word(at))
    }

    pub fn is_mark(&self, at: usize, marks: &str) -> bool {
        matches!(self.tokens.get(at), Some(Mark(mark)) if marks.contains(*mark))
    }

    /// A word that is no number, no system task, and no member of something else.
    pub fn is_name(&self, at: usize) -> bool {
        self.word(at).starts_with(|first: char| !first.is_ascii_digit() && first != '$')
            && !self.is_mark(at.wrapping_sub(1), ".'")
    }

    /// A colon that is not half of `::`.
    pub fn is_colon(&self, at: usize) -> bool {
        self.is_mark(at, ":")
            && !self.is_mark(at + 1, ":")
            && !self.is_mark(at.wrapping_sub(1), ":")
    }

    pub fn partner(&self, at: usize) -> usize {
        self.partners.get(at).copied().unwrap_or(at)
    }

    /// The position after this token, or after the brackets that it opens.
    pub fn after(&self, at: usize) -> usize {
        self.partner(at).max(at) + 1
    }

    /// The positions from `at` to the end of the text, without the insides of brackets.
    pub fn level(&self, at: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(at), |&at| Some(self.after(at)))
            .take_while(|&at| at < self.len())
    }

    /// The insides of the square brackets that follow one another from `at`.
    pub fn selects(&self, at: usize) -> Vec<Span> {
        let opening =
            self.level(at).take_while(|&at| self.is_mark(at, "[") && self.partner(at) > at);
        opening.map(|at| at + 1..self.partner(at)).collect()
    }

    /// The position after the name at `at`, with its selects and members.
    pub fn after_reference(&self, at: usize) -> usize {
        let goes_on = |at: usize| self.is_mark(at, "[.") || self.is_mark(at - 1, ".");
        self.level(at + 1).find(|&at| !goes_on(at)).unwrap_or(self.len())
    }

    pub fn line(&self, at: usize) -> usize {
        self.text[..self.bytes[at].start].matches('\n').count() + 1
    }

    /// Each line's tokens.
    pub fn lines(&self) -> Vec<Span> {
        let (mut end, mut next) = (0, 0);
        let tokens_of = |line: &str| {
            let first = next;
            end += line.len();
            next += self.bytes[first..].partition_point(|place| place.start < end);
            first..next
        };
        self.text.split_inclusive('\n').map(tokens_of).collect()
    }

    /// The tokens on one line, without comments.
    pub fn spell(&self, span: Span) -> String {
        let spell = |at: usize| {
            let is_apart =
                self.bytes.get(at + 1).is_none_or(|next| next.start > self.bytes[at].end);
            [&self.text[self.bytes[at].clone()], if is_apart { " " } else { "" }]
        };
        span.flat_map(spell).collect::<String>().replace("\\\n", "")
    }

    /// The text with each span replaced, and every line where it was. An empty span inserts, and
    /// a span within another is passed over.
    pub fn edited(&self, mut edits: Vec<Edit>) -> String {
        edits.sort_by_key(|(span, _)| (span.start, !span.is_empty(), usize::MAX - span.end));
        let (mut out, mut copied) = (String::new(), 0);
        for (span, replacement) in edits {
            let start = self.bytes.get(span.start).map_or(self.text.len(), |place| place.start);
            let end =
                if span.is_empty() { start } else { self.bytes[span.end.min(self.len()) - 1].end };
            if start >= copied {
                let line_ends = line_ends(&self.text[start..end]);
                out.extend([&self.text[copied..start], " ", &replacement, " ", &line_ends]);
                copied = end;
            }
        }
        out + &self.text[copied..]
    }
}
