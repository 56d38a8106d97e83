//! Puts the matrices of a problem's files into the problem, with their stages in one order.

use super::labels::{self, is_default, is_numbering, unmatched};
use super::reading::Matrix;
use super::shelf::Shelf;
use crate::failure::Failure;
use crate::notes::READINGS;
use crate::table::cells::shown;
use lindet::{Draft, Model};
use std::path::Path;
use std::sync::Arc;

const MATRICES: [&str; 2] = ["stays", "moves"];
pub const NAMES: &str = "stages";

/// Whether the key holds a matrix, or the stages' names.
pub fn is_own_key(model: Model, key: &str) -> bool {
    model == Model::StageStructured && (key == NAMES || MATRICES.contains(&key))
}

/// For each of the [`MATRICES`], what its file holds, if it comes from one.
#[derive(Clone, Default)]
pub struct Files([Option<Arc<Matrix>>; 2]);

impl Files {
    /// Notes that a key has this value. A file's name is relative to the folder.
    pub fn set(&mut self, (key, value): (&str, &str), folder: &Path, shelf: &Shelf) -> Result<(), Failure> {
        if let Some(place) = MATRICES.iter().position(|own| *own == key) {
            self.0[place] = shelf.get(key, value, folder)?;
        }
        Ok(())
    }

    fn each(&self) -> impl Iterator<Item = (&'static str, &Matrix)> {
        MATRICES.into_iter().zip(&self.0).filter_map(|(key, matrix)| Some((key, &**matrix.as_ref()?)))
    }

    /// Gives the draft the matrices, and their stages' names unless it has its own.
    pub fn insert(&self, draft: &mut Draft) -> Result<(), Failure> {
        if self.each().next().is_none() {
            return Ok(());
        }
        let given = draft.get(NAMES).map(|text| {
            let names = text.split(if text.contains(';') { ';' } else { ',' }).map(str::trim);
            names.filter(|name| !name.is_empty()).map(String::from).collect::<Vec<_>>()
        });
        let order = self.order(given.as_deref()).map_err(Failure::BadInput)?;
        for (key, matrix) in self.each() {
            let other = self.each().find(|other| other.0 != key).map(|other| &other.1.marks);
            matrix
                .marks
                .check(other)
                .map_err(|fault| Failure::BadInput(format!("`{key}`: {}: {fault}", matrix.place)))?;
            let places = order.as_ref().and_then(|order| order.places(matrix));
            if let Some(order) = order.as_ref().filter(|_| places.as_ref().is_some_and(|own| !own.is_sorted())) {
                READINGS.add(format!("{}: put its stages in the order of {}.", matrix.place, order.source));
            }
            draft.set(key, &matrix.text(&places.unwrap_or_else(|| (0..matrix.entries.len()).collect())))?;
        }
        if let Some(order) = order.filter(|order| given.is_none() && !is_default(&order.labels)) {
            let names: Vec<_> = order.labels.iter().map(|name| name.replace(';', ",")).collect();
            // A semicolon keeps the commas of a single name from parting it.
            draft
                .set(NAMES, &(names.join("; ") + if names.len() == 1 && names[0].contains(',') { ";" } else { "" }))?;
        }
        Ok(())
    }

    /// The order that both matrices are to have, if a file's labels give one.
    fn order(&self, given: Option<&[String]>) -> Result<Option<Order>, String> {
        if let [Some(stays), Some(moves)] = &self.0
            && stays.entries.len() != moves.entries.len()
        {
            let [one, other] = [stays, moves].map(|own| format!("{} stages in {}", own.entries.len(), own.place));
            return Err(format!("`stays` has {one}, but `moves` has {other}; give both the same stages"));
        }
        let labelled = || self.each().filter_map(|(key, matrix)| Some((key, matrix, matrix.labels.as_ref()?)));
        let Some((key, first, labels)) = labelled().min_by_key(|(_, own, _)| (own.names().is_none(), own.is_shuffled))
        else {
            return Ok(None);
        };
        let mut order = Order { labels: labels.clone(), source: first.place.clone() };

        // A matrix whose labels say nothing is taken to be in the order of the other.
        let mut is_all_matched = labelled().count() == MATRICES.len();
        for (other_key, other, own) in labelled().filter(|(_, matrix, _)| order.places(matrix).is_none()) {
            is_all_matched = false;
            if !is_default(own) || other.is_shuffled || is_numbering(labels) && !is_default(labels) {
                return Err(format!(
                    "`{key}` has the stages {} in {}, but `{other_key}` has {} in {}; give both the same names",
                    unmatched(labels, own),
                    first.place,
                    unmatched(own, labels),
                    other.place
                ));
            }
        }
        let displaced = first.names().zip(given).and_then(|(names, given)| labels::displaced(names, given));
        match (given, displaced) {
            (Some(given), _) if labels::places(labels, given).is_some() => {
                order = Order { labels: given.to_vec(), source: format!("`{NAMES}`") };
            }
            (_, Some(name)) => {
                return Err(format!(
                    "`{NAMES}` has {} at another place than {} has, and other names differ; give the file's names, or leave `{NAMES}` out",
                    shown(name),
                    first.place
                ));
            }
            _ if first.is_shuffled && (!is_all_matched || given.is_some()) => {
                return Err(format!(
                    "`{key}`: {}: its rows and columns are in different orders, so it is ambiguous which the rest of the problem follows; put them in one order, or list the file's names in `{NAMES}`",
                    first.place
                ));
            }
            _ => {}
        }
        Ok(Some(order))
    }
}

struct Order {
    labels: Vec<String>,
    /// Where it comes from, for messages.
    source: String,
}

impl Order {
    /// The place of each stage in a matrix, if its labels tell.
    fn places(&self, matrix: &Matrix) -> Option<Vec<usize>> {
        labels::places(matrix.labels.as_ref()?, &self.labels)
    }
}
