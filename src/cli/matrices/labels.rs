//! The labels of a matrix's rows or columns: which are names, and how two lists of them correspond.

use crate::table::cells::{is_among, rough, shown};
use std::collections::HashMap;

/// What programs put before the number of a row or column that has no name.
const PREFIXES: &str = "v x var col column row unnamed";

/// The number in a label like `3`, `V3`, `X3` or `[,3]`.
fn number(label: &str) -> Option<usize> {
    let label = label.trim_matches(['[', ']', ',']);
    let label = label.strip_suffix(".0").unwrap_or(label);
    let (prefix, digits) = label.split_at(label.find(|c: char| c.is_ascii_digit())?);
    let word = prefix.trim_end_matches([' ', '_', ':']).to_lowercase();
    digits.parse().ok().filter(|_| word.is_empty() || word == "..." || is_among(&word, PREFIXES))
}

fn counts_up(numbers: &[usize]) -> bool {
    numbers.first().is_some_and(|first| *first <= 1 && numbers.iter().copied().eq(*first..first + numbers.len()))
}

fn numbers(labels: &[String]) -> Option<Vec<usize>> {
    labels.iter().map(|label| number(label)).collect()
}

/// Whether the labels only count from 0 or 1, and so are no names.
pub fn is_default(labels: &[String]) -> bool {
    numbers(labels).is_some_and(|numbers| counts_up(&numbers))
}

pub fn starts_at_zero(labels: &[String]) -> bool {
    labels.first().and_then(|label| number(label)) == Some(0)
}

/// Whether they would count from 0 or 1 in some order.
pub fn is_numbering(labels: &[String]) -> bool {
    numbers(labels).is_some_and(|mut numbers| {
        numbers.sort_unstable();
        counts_up(&numbers)
    })
}

/// Whether those that are numbers rise.
pub fn rises(labels: &[String]) -> bool {
    labels.iter().filter_map(|label| rough(label)).is_sorted_by(|a, b| a < b)
}

/// Whether they are three or more numbers that rise by equal steps, as ages and a mesh's midpoints do.
pub fn is_mesh(labels: &[String]) -> bool {
    let values: Option<Vec<_>> = labels.iter().map(|label| rough(label)).collect();
    values.filter(|values| values.len() > 2).is_some_and(|values| {
        let step = (values[values.len() - 1] - values[0]) / (values.len() - 1) as f64;
        step > 0.0 && values.windows(2).all(|pair| (pair[1] - pair[0] - step).abs() <= 0.02 * step)
    })
}

/// A name as R's `make.names` rewrites it for a column.
fn as_in_r(label: &str) -> String {
    let is_sound = label.starts_with(char::is_alphabetic);
    let dotted = label.chars().map(|c| if c.is_alphanumeric() || c == '_' { c } else { '.' });
    (!is_sound).then_some('X').into_iter().chain(dotted).collect()
}

/// A number's value, or a name without its letter case and its spaces.
fn loosely(label: &str) -> String {
    match number(label).map(|number| number as f64).or_else(|| rough(label)) {
        Some(value) => format!("{value:.11e}"),
        None => label.to_lowercase().replace([' ', '\u{a0}', '_'], ""),
    }
}

/// For each wanted label, its place among the labels. `None` unless they pair off one to one.
pub fn places(labels: &[String], wanted: &[String]) -> Option<Vec<usize>> {
    let spellings: [fn(&str) -> String; 3] = [str::to_string, as_in_r, loosely];
    spellings.into_iter().filter(|_| labels.len() == wanted.len()).find_map(|spelt| {
        let mut left: HashMap<_, _> = labels.iter().map(|label| spelt(label)).zip(0..).collect();
        wanted.iter().map(|label| left.remove(&spelt(label))).collect()
    })
}

/// A name that both lists hold, at different places.
pub fn displaced<'a>(labels: &'a [String], others: &[String]) -> Option<&'a String> {
    let others: Vec<_> = others.iter().map(|label| loosely(label)).collect();
    let is_displaced = |(place, label): &(usize, &String)| {
        let label = loosely(label);
        others.get(*place) != Some(&label) && others.contains(&label)
    };
    labels.iter().enumerate().find(is_displaced).map(|found| found.1)
}

/// The first few labels, for a message.
pub fn listed<'a>(labels: impl IntoIterator<Item = &'a String>) -> String {
    let mut labels = labels.into_iter();
    let first: Vec<_> = labels.by_ref().take(6).map(|label| shown(label)).collect();
    first.join(", ") + if labels.next().is_some() { ", …" } else { "" }
}

/// Those that the other list lacks, or all if it lacks none.
pub fn unmatched(labels: &[String], others: &[String]) -> String {
    let own: Vec<_> = labels.iter().filter(|label| !others.contains(label)).collect();
    if own.is_empty() { listed(labels) } else { listed(own) }
}
