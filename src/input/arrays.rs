//! Matrices and stages' names written as arrays, `[[0.2, 0], [0.4, 0.5]]`. They become the text that a problem holds.

use super::spelling::plain_number;
use crate::checker::problem::InputError;
use crate::checker::text::quoted;
use toml::de::DeValue;

const MATRICES: [&str; 2] = ["stays", "moves"];
const NAMES: &str = "stages";
const EXAMPLE: &str = "[[0.2, 0], [0.4, 0.5]]";

pub(super) fn takes_array(key: &str) -> bool {
    MATRICES.iter().chain(&[NAMES]).any(|own| own.eq_ignore_ascii_case(key))
}

#[derive(Clone, Copy, PartialEq)]
enum Token<'a> {
    Open,
    Close,
    Comma,
    /// With its quotes.
    Quoted(&'a str),
    Bare(&'a str),
}

/// The tokens of a text, without its comments. A quote ends with its line.
fn tokens(mut rest: &str) -> impl Iterator<Item = Token<'_>> {
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        while rest.starts_with('#') {
            rest = rest.split_once('\n').map_or("", |parts| parts.1).trim_start();
        }
        let (token, length) = match rest.chars().next()? {
            '[' => (Token::Open, 1),
            ']' => (Token::Close, 1),
            ',' => (Token::Comma, 1),
            quote @ ('"' | '\'') => {
                let mut is_escaped = false;
                let ends = |c: char| {
                    let ends = c == '\n' || c == quote && !is_escaped;
                    is_escaped = c == '\\' && quote == '"' && !is_escaped;
                    ends
                };
                let length = rest[1..].find(ends).map_or(rest.len(), |end| end + 2);
                (Token::Quoted(&rest[..length]), length)
            }
            _ => {
                let length = rest.find(['[', ']', ',', '#', '\n']).unwrap_or(rest.len());
                (Token::Bare(rest[..length].trim_end()), length)
            }
        };
        rest = &rest[length..];
        Some(token)
    })
}

/// How many more brackets a line opens than it closes.
pub(super) fn opened(line: &str) -> isize {
    tokens(line).map(|token| isize::from(token == Token::Open) - isize::from(token == Token::Close)).sum()
}

/// The value as plain text, if it is an array and the key takes one.
pub(super) fn as_text(key: &str, value: &str) -> Result<Option<String>, InputError> {
    if !value.starts_with('[') || !takes_array(key) {
        return Ok(None);
    }
    // Names may hold brackets themselves, as the size classes `[0,5); [5,10)` do.
    let is_list = || tokens(value).any(|token| matches!(token, Token::Bare(text) if text.contains(';')));
    let text = match key {
        NAMES if is_list() => return Ok(None),
        NAMES => names(value),
        _ => matrix(value),
    };
    text.map(Some).map_err(|fault| InputError::about(key, fault))
}

/// The items up to the bracket that closes a list. A fault comes with the number of the item.
fn items<'a>(tokens: &mut impl Iterator<Item = Token<'a>>) -> Result<Vec<String>, (usize, &'static str)> {
    let (mut items, mut is_awaited) = (Vec::new(), true);
    loop {
        let (token, number) = (tokens.next(), items.len() + 1);
        match token {
            Some(Token::Close) if !items.is_empty() => return Ok(items),
            Some(Token::Close | Token::Comma) if is_awaited => return Err((number, "is empty; fill it in")),
            Some(Token::Close | Token::Comma) => {}
            Some(Token::Open) => return Err((number, "opens another bracket; close the one before it, or remove it")),
            None => return Err((number, "lacks the closing bracket; add `]`")),
            Some(_) if !is_awaited => return Err((number, "has no comma before it; add one")),
            Some(Token::Bare(text)) => items.push(text.into()),
            Some(Token::Quoted(text)) => match DeValue::parse(text).map(toml::Spanned::into_inner) {
                Ok(DeValue::String(text)) if text.trim().is_empty() => return Err((number, "is empty; fill it in")),
                Ok(DeValue::String(text)) => items.push(text.trim().into()),
                _ => return Err((number, "has a quote that is not closed, or a stray backslash; correct it")),
            },
        }
        is_awaited = token == Some(Token::Comma);
    }
}

fn names(value: &str) -> Result<String, String> {
    let mut tokens = tokens(value).skip(1);
    let names = items(&mut tokens).map_err(|(number, fault)| format!("at name {number} {fault}"))?;
    if tokens.next().is_some() {
        return Err("goes on after its closing bracket; write one array, like [\"seed\", \"adult\"]".into());
    } else if let Some(name) = names.iter().find(|name| name.contains(';')) {
        return Err(format!("has the name {}, but a semicolon parts names; remove it", quoted(name)));
    }
    // A semicolon keeps the commas of a single name from parting it.
    Ok(names.join("; ") + if names.len() == 1 && names[0].contains(',') { ";" } else { "" })
}

fn matrix(value: &str) -> Result<String, String> {
    let (mut tokens, mut rows) = (tokens(value).skip(1), Vec::new());
    loop {
        let row = rows.len() + 1;
        match tokens.next() {
            Some(Token::Open) => {
                let at = |column: usize, fault: &str| format!("at row {row}, column {column} {fault}");
                let items = items(&mut tokens).map_err(|(column, fault)| at(column, fault))?;
                let entries = items.iter().zip(1..).map(|(item, column)| entry(item).map_err(|own| at(column, &own)));
                rows.push(entries.collect::<Result<Vec<_>, _>>()?.join(" "));
            }
            Some(Token::Comma) => {}
            Some(Token::Close) if !rows.is_empty() => break,
            None => return Err(format!("lacks its closing bracket after row {}; add `]`", rows.len())),
            Some(_) => return Err(format!("has no brackets around row {row}; write an array of rows, like {EXAMPLE}")),
        }
    }
    match tokens.next() {
        Some(_) => Err(format!("goes on after its closing bracket; write one array of rows, like {EXAMPLE}")),
        None => Ok(rows.join("; ")),
    }
}

/// One entry, with nothing in it that would part it in two. The problem checks that it is a number.
fn entry(item: &str) -> Result<String, String> {
    let tight = |text: &str, mark: &str| text.split(mark).map(str::trim).collect::<Vec<_>>().join(mark);
    let mut text = tight(&tight(item, "/"), "..");
    if text.contains(|c: char| c.is_whitespace() || c == ';')
        || text.matches(',').count() > 1 + text.matches("..").count()
    {
        return Err(format!("holds {}, which is not one number; put a comma between entries", quoted(item)));
    }
    // TOML groups digits with underscores.
    if text.contains('_') && DeValue::parse(&text).is_ok() {
        text = text.replace('_', "");
    }
    plain_number(&text).map(Into::into).map_err(|fault| format!("holds {}, which {fault}", quoted(item)))
}
