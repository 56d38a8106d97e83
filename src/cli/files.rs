//! Reads files of bounded size, and writes files whole or not at all.

use crate::failure::Failure;
use std::fs::File;
use std::io::{self, Read, Write};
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

/// Writes beside the file and then renames, so that a failure leaves what was there.
pub fn write(path: &Path, text: &str) -> Result<(), Failure> {
    let attempt = || {
        // A link is followed, and a device or pipe is written in place.
        let target = path.canonicalize().unwrap_or(path.into());
        let existing = target.metadata().ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return std::fs::write(&target, text);
        }
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let mut file = tempfile::Builder::new().make_in(folder, |name| File::create_new(name))?;
        file.write_all(text.as_bytes())?;
        existing.map_or(Ok(()), |existing| file.as_file().set_permissions(existing.permissions()))?;
        file.as_file().sync_all()?;
        file.persist(&target).map(drop).map_err(|failure| failure.error)
    };
    attempt().map_err(|error| Failure::in_file(path, format!("cannot be written ({}); check the folder", error.kind())))
}
