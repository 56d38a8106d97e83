//! Finds the file that `matrix(FILE)` names, and reads each file once.

use super::reading::Matrix;
use crate::distances::call::unquoted;
use crate::failure::Failure;
use crate::notes::READINGS;
use crate::table::source::Address;
use std::collections::HashMap;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

/// What is kept of the files is dropped when it outgrows about this many bytes.
const MOST_KEPT: usize = 256 << 20;

/// The matrices that were read.
#[derive(Default)]
pub struct Shelf(Mutex<Kept>);

#[derive(Default)]
struct Kept {
    matrices: HashMap<Address, Result<Arc<Matrix>, String>>,
    bytes: usize,
}

/// The name in `matrix(FILE)`.
fn file_named(value: &str) -> Option<&str> {
    let (word, rest) = value.split_once('(')?;
    rest.trim_end().strip_suffix(')').filter(|_| word.trim().eq_ignore_ascii_case("matrix")).map(unquoted)
}

impl Shelf {
    /// The matrix of a key whose value names a file, relative to a folder.
    pub(super) fn get(&self, key: &str, value: &str, folder: &Path) -> Result<Option<Arc<Matrix>>, Failure> {
        let Some(name) = file_named(value) else { return Ok(None) };
        let address = Address::new(folder, name);
        // A file named `-` is never standard input, and a pipe or device might never end.
        let matrix = if name != "-" && address.file.is_file() {
            self.0.lock().unwrap_or_else(PoisonError::into_inner).get(address)
        } else {
            Err(format!(
                "{}: there is no such file; write matrix(FILE), matrix(FILE:SHEET), or the rows themselves, as in \"0.2 0; 0.4 0.5\"",
                folder.join(name.chars().take(300).collect::<String>()).display()
            ))
        };
        matrix.map(Some).map_err(|fault| Failure::BadInput(format!("`{key}`: {fault}")))
    }
}

impl Kept {
    fn get(&mut self, address: Address) -> Result<Arc<Matrix>, String> {
        let known = Address { file: address.file.canonicalize().unwrap_or(address.file.clone()), ..address.clone() };
        if let Some(matrix) = self.matrices.get(&known) {
            return matrix.clone();
        } else if self.bytes > MOST_KEPT {
            *self = Self::default();
        }
        let matrix = read(&address).map(Arc::new);
        let entries = matrix.iter().flat_map(|matrix| matrix.entries.iter().flatten());
        self.bytes += 1000 + entries.map(|entry| 48 + entry.len()).sum::<usize>();
        self.matrices.insert(known, matrix.clone());
        matrix
    }
}

fn read(address: &Address) -> Result<Matrix, String> {
    let path = address.file.display();
    let source = address.read().map_err(|fault| format!("{path}: {fault}"))?;
    let place = source.sheet.as_ref().map_or(path.to_string(), |sheet| format!("{path}, sheet `{sheet}`"));
    let matrix = Matrix::read(&source, place.clone()).map_err(|fault| format!("{place}: {fault}"))?;
    READINGS.add(format!("{place}: {}.", matrix.account));
    Ok(matrix)
}
