//! Finds `sample(FILE, …)` in a kernel's text, and writes such calls for messages.

use lindet::limits::KERNEL_TERMS;
use std::ops::Range;

const NAME: &str = "sample";
const QUOTES: [(char, char); 4] = [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’')];

/// A call that names a file.
pub struct Call<'a> {
    /// From the word `sample` to the closing bracket.
    pub span: Range<usize>,
    /// The text between the brackets.
    pub inside: &'a str,
}

/// The calls that name files, wherever they stand. Those that list distances are left to the library.
pub fn find(kernel: &str) -> Vec<Call<'_>> {
    let (lowered, mut calls, mut from) = (kernel.to_ascii_lowercase(), Vec::new(), 0);
    // The library refuses a kernel with more terms than this.
    for _ in 0..=KERNEL_TERMS {
        let Some(start) = lowered[from..].find(NAME).map(|at| from + at) else { break };
        from = start + NAME.len();
        let Some(rest) = kernel[from..].trim_start().strip_prefix('(') else { continue };
        let Some(end) = closing(rest) else { continue };
        let inside = &rest[..end];
        from = kernel.len() - rest.len() + end + 1;
        let first = &inside[..separators(inside).next().unwrap_or(end)];
        let is_word = !kernel[..start].ends_with(char::is_alphabetic);
        if is_word && first.contains(|c: char| c.is_alphabetic() && !"eE".contains(c) || is_quote(c)) {
            calls.push(Call { span: start..from, inside });
        }
    }
    calls
}

/// Whether the start of a kernel's text leaves a `radial(` open.
pub fn ends_inside_radial(start: &str) -> bool {
    let mut open = Vec::new();
    for (at, bracket) in start.match_indices(['(', ')']) {
        if bracket == "(" {
            let name = start[..at].trim_end().rsplit(|c: char| !c.is_alphabetic()).next();
            open.push(name.is_some_and(|name| name.eq_ignore_ascii_case("radial")));
        } else {
            open.pop();
        }
    }
    open.contains(&true)
}

fn is_quote(c: char) -> bool {
    QUOTES.iter().any(|quotes| quotes.0 == c)
}

/// Each character outside quotes, with its place and the number of brackets open before it.
/// A quote counts only at the start of an argument, so `Bob's.csv` needs none.
fn outside_quotes(text: &str) -> impl Iterator<Item = (usize, char, usize)> {
    let (mut awaited, mut is_start, mut depth) = (None, true, 0_usize);
    text.char_indices().filter_map(move |(at, c)| {
        if awaited.is_some() {
            awaited = awaited.filter(|quote| *quote != c);
            return None;
        }
        awaited = QUOTES.iter().find(|quotes| is_start && quotes.0 == c).map(|quotes| quotes.1);
        is_start = matches!(c, ',' | ';' | '(') || is_start && c.is_whitespace();
        let before = depth;
        match c {
            '(' => depth += 1,
            ')' => depth = depth.saturating_sub(1),
            _ => {}
        }
        Some((at, c, before))
    })
}

/// The bracket that ends a call. One that more of a name follows belongs to the name.
fn closing(rest: &str) -> Option<usize> {
    let ends_term = |at: &usize| rest[at + 1..].trim_start().chars().next().is_none_or(|next| "+*),;]".contains(next));
    let balanced = outside_quotes(rest).filter(|(_, c, depth)| *c == ')' && *depth == 0).map(|found| found.0);
    balanced.chain(rest.match_indices(')').map(|found| found.0)).find(ends_term)
}

/// The places of the commas between arguments. Among decimal commas, they are semicolons.
pub fn separators(inside: &str) -> impl Iterator<Item = usize> {
    outside_quotes(inside).filter(|(_, c, depth)| matches!(c, ',' | ';') && *depth == 0).map(|found| found.0)
}

pub fn unquoted(argument: &str) -> &str {
    let argument = argument.trim();
    QUOTES.iter().find_map(|(open, close)| argument.strip_prefix(*open)?.strip_suffix(*close)).unwrap_or(argument)
}

/// The argument of `abs(…)`.
pub fn within_abs(argument: &str) -> Option<&str> {
    let (name, rest) = argument.split_once('(')?;
    rest.trim_end().strip_suffix(')').filter(|_| name.trim().eq_ignore_ascii_case("abs"))
}

/// A name as an argument, in quotes if it needs them.
pub fn quoted(name: &str) -> String {
    if name.contains('"') {
        format!("'{name}'")
    } else if name.contains([',', ';', '(', ')']) || name.starts_with(is_quote) {
        format!("\"{name}\"")
    } else {
        name.into()
    }
}

/// The call that reads a file with these arguments.
pub fn written(file: &str, arguments: &[&str]) -> String {
    format!("`{NAME}({}, {})`", quoted(file), arguments.join(", "))
}
