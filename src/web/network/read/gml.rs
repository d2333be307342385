//! The Graph Modelling Language: keys with values, where a value may be a list in brackets.

use super::draft::{Draft, Fault, Mention};
use crate::common::input::quote;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Token<'a> {
    Open,
    Close,
    Word(&'a str),
    Quoted(&'a str),
}

struct Tokens<'a> {
    text: &'a str,
    rest: &'a str,
}

impl<'a> Tokens<'a> {
    fn new(text: &'a str) -> Self {
        Self { text, rest: text }
    }

    /// The next token with its offset, or `None` at the end.
    fn next(&mut self) -> Result<Option<(usize, Token<'a>)>, Fault> {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with('#') {
            self.rest = self.rest.split_once('\n').map_or("", |(_, rest)| rest.trim_start());
        }
        let at = self.text.len() - self.rest.len();
        let (token, length) = match self.rest.chars().next() {
            None => return Ok(None),
            Some('[') => (Token::Open, 1),
            Some(']') => (Token::Close, 1),
            Some('"') => {
                let unclosed = || Fault::new(at, "this quotation has no end. Add the `\"`");
                let (inside, _) = self.rest[1..].split_once('"').ok_or_else(unclosed)?;
                (Token::Quoted(inside), inside.len() + 2)
            }
            Some(_) => {
                let ends_word = |c: char| c.is_whitespace() || "[]\"".contains(c);
                let length = self.rest.find(ends_word).unwrap_or(self.rest.len());
                (Token::Word(&self.rest[..length]), length)
            }
        };
        self.rest = &self.rest[length..];
        Ok(Some((at, token)))
    }
}

/// Whether `graph [` comes near the start, after at most a few keys such as `Creator`.
pub(super) fn matches(text: &str) -> bool {
    let mut tokens = Tokens::new(text);
    let first: Vec<_> = (0..32).map_while(|_| Some(tokens.next().ok()??.1)).collect();
    first.windows(2).any(|pair| pair == [Token::Word("graph"), Token::Open])
}

/// The plain values of one `node` or `edge`.
#[derive(Default)]
struct Entry<'a> {
    at: usize,
    values: Vec<(&'a str, Mention)>,
}

impl Entry<'_> {
    fn get(&self, key: &str) -> Result<Mention, Fault> {
        let found = self.values.iter().find(|(name, _)| *name == key);
        let missing = || Fault::new(self.at, format!("this entry has no `{key}`. Add it"));
        found.map(|(_, value)| value.clone()).ok_or_else(missing)
    }
}

pub(super) fn parse(text: &str) -> Result<Draft, Fault> {
    let mut tokens = Tokens::new(text);
    let (mut draft, mut entry) = (Draft::default(), Entry::default());
    let mut open_lists: Vec<&str> = Vec::new();
    while let Some((at, token)) = tokens.next()? {
        let key = match token {
            Token::Word(key) if key.starts_with(|c: char| c.is_alphabetic() || c == '_') => key,
            Token::Close if !open_lists.is_empty() => {
                match open_lists[..] {
                    ["graph", "node"] => {
                        let label =
                            entry.get("label").or(entry.get("name")).ok().map(|label| label.id);
                        draft.nodes.push((entry.get("id")?, label));
                    }
                    ["graph", "edge"] => {
                        draft.edges.push([entry.get("source")?, entry.get("target")?]);
                    }
                    _ => {}
                }
                open_lists.pop();
                continue;
            }
            _ => {
                let rest = quote(text[at..].lines().next().unwrap_or("").as_bytes());
                return Err(Fault::new(at, format!("a key should stand at `{rest}`")));
            }
        };
        match tokens.next()? {
            Some((_, Token::Open)) => {
                open_lists.push(key);
                if open_lists.len() == 2 {
                    entry = Entry { at, values: Vec::new() };
                }
            }
            Some((at, Token::Word(value) | Token::Quoted(value))) if open_lists.len() == 2 => {
                let id = html_escape::decode_html_entities(value).into_owned();
                entry.values.push((key, Mention { id, at: Some(at) }));
            }
            Some((_, Token::Word(_) | Token::Quoted(_))) => {}
            _ => return Err(Fault::new(at, format!("`{}` has no value", quote(key.as_bytes())))),
        }
    }
    match open_lists.is_empty() {
        true => Ok(draft),
        false => Err(Fault::new(text.len(), "a `]` is missing, so the file may be cut off")),
    }
}
