//! The tokens of a rendered template.

use super::tree::Expr;

const PAIRS: [&str; 14] =
    ["**", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "~^", "+:", "++", "--", "'("];

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Token<'a> {
    Word(&'a str),
    Number(Expr),
    Text(&'a str),
    Symbol(&'a str),
    /// On a line of its own.
    Comment(&'a str),
    /// A comment after code.
    Note(&'a str),
    BlankLine,
}

/// Each token, with the line that it is on.
pub(super) fn tokens(source: &str) -> Vec<(Token<'_>, &str)> {
    let mut tokens = Vec::new();
    for line in source.lines().map(str::trim) {
        let (mut code, comment) =
            line.split_once("//").map_or((line, None), |it| (it.0, Some(it.1)));
        let comment = comment.map(|text| text.strip_prefix(' ').unwrap_or(text));
        let last = match comment {
            None => code.is_empty().then_some(Token::BlankLine),
            Some(text) if code.is_empty() => Some(Token::Comment(text)),
            Some(text) => Some(Token::Note(text)),
        };
        while !code.is_empty() {
            let (token, length) = first_token(code);
            tokens.push((token, line));
            code = code[length..].trim_start();
        }
        tokens.extend(last.map(|token| (token, line)));
    }
    tokens
}

fn first_token(code: &str) -> (Token<'_>, usize) {
    let word_end = |from: usize| {
        let is_letter = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '$';
        code[from..].find(|c| !is_letter(c)).map_or(code.len(), |length| from + length)
    };
    let end = word_end(0);
    if let Ok(number) = code[..end].parse::<i64>() {
        let radix = [("'b", 2), ("'d", 10)].into_iter().find(|it| code[end..].starts_with(it.0));
        let Some((_, radix)) = radix else { return (Token::Number(Expr::Integer(number)), end) };
        let digits = end + 2..word_end(end + 2);
        let value =
            u64::from_str_radix(&code[digits.clone()], radix).expect("a literal has digits");
        let literal = Expr::Literal { width: number as usize, value, is_binary: radix == 2 };
        (Token::Number(literal), digits.end)
    } else if end > 0 {
        (Token::Word(&code[..end]), end)
    } else if let Some((text, _)) = code.strip_prefix('"').and_then(|rest| rest.split_once('"')) {
        (Token::Text(text), text.len() + 2)
    } else {
        let length = if PAIRS.iter().any(|pair| code.starts_with(pair)) { 2 } else { 1 };
        (Token::Symbol(&code[..length]), length)
    }
}
