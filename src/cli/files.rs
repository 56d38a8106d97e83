//! Reads files of bounded size.

use crate::failure::Failure;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// The text of a file, or of standard input for `-`.
pub fn read(path: &Path, limit: usize) -> Result<String, Failure> {
    let source: Box<dyn Read> = if path == Path::new("-") {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(path).map_err(|error| Failure::in_file(path, error))?)
    };
    let mut bytes = Vec::new();
    source.take(limit as u64 + 1).read_to_end(&mut bytes).map_err(|error| Failure::in_file(path, error))?;
    if bytes.len() > limit {
        return Err(Failure::in_file(path, format!("the file is larger than {limit} bytes; shorten it")));
    }
    String::from_utf8(bytes).map_err(|_| Failure::in_file(path, "the file is not UTF-8 text; save it as such"))
}
