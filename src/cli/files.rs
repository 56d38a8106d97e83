//! Reads files of bounded size, and writes files whole or not at all.

use crate::encoding;
use crate::failure::Failure;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

/// A file, or standard input for `-`, with UTF-16 decoded.
pub fn open(path: &Path) -> Result<Box<dyn Read + Send>, Failure> {
    let source = if path == Path::new("-") {
        encoding::unmarked(io::stdin())
    } else {
        File::open(path).and_then(encoding::unmarked)
    };
    source.map_err(|error| Failure::in_file(path, error))
}

/// The whole text of a file.
pub fn read(path: &Path, limit: usize) -> Result<String, Failure> {
    let mut bytes = Vec::new();
    open(path)?.take(limit as u64 + 1).read_to_end(&mut bytes).map_err(|error| Failure::in_file(path, error))?;
    if bytes.len() > limit {
        return Err(Failure::in_file(path, format!("the file is larger than {limit} bytes; shorten it")));
    }
    Ok(encoding::text(&bytes).into_owned())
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
