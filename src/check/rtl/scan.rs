//! Just enough of Verilog's lexical rules to tell code from comments and strings.

use std::ops::Range;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Token<'a> {
    /// An identifier, a keyword or a number.
    Word(&'a str),
    /// Without its backtick.
    Directive(&'a str),
    /// Without its quotes.
    Text(&'a str),
    Mark(char),
}

/// The tokens of a text, each with its place.
pub(super) struct Scanner<'a> {
    text: &'a str,
    at: usize,
}

pub(super) fn is_word_part(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '$'
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    /// Passes the rest of a line, and the lines that a backslash joins to it.
    pub fn rest_of_line(&mut self) -> &'a str {
        let start = self.at;
        for line in self.text[start..].split_inclusive('\n') {
            self.at += line.len();
            if !line.trim_end().ends_with('\\') {
                break;
            }
        }
        &self.text[start..self.at]
    }

    fn skip_blanks_and_comments(&mut self) {
        loop {
            let rest = self.text[self.at..].trim_ascii_start();
            let after = |end| rest[2..].split_once(end).map_or("", |(_, after)| after);
            let after = match rest.get(..2) {
                Some("//") => after("\n"),
                Some("/*") => after("*/"),
                _ => rest,
            };
            self.at = self.text.len() - after.len();
            if after.len() == rest.len() {
                return;
            }
        }
    }
}

impl<'a> Iterator for Scanner<'a> {
    type Item = (Token<'a>, Range<usize>);

    fn next(&mut self) -> Option<Self::Item> {
        self.skip_blanks_and_comments();
        let (start, rest) = (self.at, &self.text[self.at..]);
        let end = |ends: &mut dyn FnMut(char) -> bool| {
            rest[1..].find(ends).map_or(rest.len(), |length| length + 1)
        };
        let (token, length) = match rest.chars().next()? {
            '`' => {
                let end = end(&mut |c| !is_word_part(c));
                (Token::Directive(&rest[1..end]), end)
            }
            '"' => {
                let mut escaped = false;
                let end = end(&mut |c| {
                    let was_escaped = escaped;
                    escaped = c == '\\' && !was_escaped;
                    !was_escaped && matches!(c, '"' | '\n')
                });
                (Token::Text(&rest[1..end]), end + usize::from(rest[end..].starts_with('"')))
            }
            '\\' => {
                let end = end(&mut char::is_whitespace);
                (Token::Word(&rest[1..end]), end)
            }
            first if is_word_part(first) => {
                let end = end(&mut |c| !is_word_part(c));
                (Token::Word(&rest[..end]), end)
            }
            mark => (Token::Mark(mark), mark.len_utf8()),
        };
        self.at += length;
        Some((token, start..self.at))
    }
}
