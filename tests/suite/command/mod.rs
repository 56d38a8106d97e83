//! The `lindet` command, run as users run it.

mod basics;
mod distances;
mod encodings;
mod export;
mod matrices;
mod pictures;
mod ranges;
mod saving;
mod stages;
mod tables;
mod terminal;
mod typed;
mod workbooks;

use std::path::Path;
use std::process::Command;

struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Run {
    fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        Self {
            status: output.status.code().unwrap(),
            out: String::from_utf8(output.stdout).unwrap(),
            err: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

/// A scratch folder in which commands run.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        let path = self.0.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
        self
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn run(&self, words: &str) -> Run {
        run_in(self.0.path(), words)
    }
}

fn command(folder: &Path, words: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lindet"));
    command.current_dir(folder).args(words.split_whitespace());
    command
}

fn run_in(folder: &Path, words: &str) -> Run {
    Run::of(&mut command(folder, words))
}

fn run(words: &str) -> Run {
    run_in(Path::new(env!("CARGO_MANIFEST_DIR")), words)
}
