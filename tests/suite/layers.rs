//! The trusted code stands alone in `src/checker`, and no two files import each other.

use std::path::{Path, PathBuf};

/// In order. Each may import only those before it.
const TRUSTED: [&str; 14] = [
    "limits",
    "text",
    "budget",
    "number",
    "poly",
    "formula",
    "dispersal",
    "claim",
    "system",
    "stages",
    "model",
    "problem",
    "theorem",
    "check",
];

/// Root finders, threads, files, clocks and the repair of input.
const BANNED: [&str; 8] =
    ["roots::find", "rayon", "toml", "strsim", "thread::spawn", "std::fs", "std::time", "std::env"];

/// Methods of `f64` that call libm, and that no trusted type has. Clippy forbids the others, which it tells apart by type.
const ONLY_LIBM: [&str; 15] = [
    "sin", "cos", "sin_cos", "asin", "acos", "atan2", "asinh", "acosh", "exp2", "exp_m1", "ln_1p", "log2", "log10",
    "powf", "cbrt",
];

fn source(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(path)
}

/// Each file's code, without comments and tests.
fn files(path: &Path) -> Vec<(PathBuf, String)> {
    if path.file_stem().is_some_and(|name| name == "tests") {
        return Vec::new();
    } else if path.is_dir() {
        return path.read_dir().unwrap().flat_map(|entry| files(&entry.unwrap().path())).collect();
    }
    let text = std::fs::read_to_string(path).unwrap();
    let lines = text.lines().take_while(|line| *line != "mod tests {").filter(|line| !line.trim().starts_with("//"));
    vec![(path.into(), lines.collect::<Vec<_>>().join("\n"))]
}

/// The names that follow a prefix such as `crate::`, alone or in a list.
fn imported<'a>(code: &'a str, prefix: &str) -> Vec<&'a str> {
    let first_word = |text: &'a str| text.trim_start().split(|c: char| !c.is_alphanumeric() && c != '_').next();
    let names = |rest: &'a str| match rest.strip_prefix('{') {
        Some(list) => list.split('}').next().unwrap().split(',').filter_map(first_word).collect(),
        None => Vec::from_iter(first_word(rest)),
    };
    code.split(prefix).skip(1).flat_map(names).collect()
}

fn calls_libm(code: &str) -> bool {
    ONLY_LIBM.iter().any(|name| code.contains(&format!(".{name}(")) || code.contains(&format!("f64::{name}")))
}

#[test]
fn trusted_code_imports_only_the_trusted_layers_before_it() {
    let root = source("checker");
    for (path, code) in files(&root) {
        assert!(imported(&code, "crate::").iter().all(|name| *name == "checker"), "{}", path.display());
        assert_eq!(BANNED.iter().find(|name| code.contains(**name)), None, "{}", path.display());
        let own = path.strip_prefix(&root).unwrap().iter().next().unwrap().to_str().unwrap().trim_end_matches(".rs");
        let Some(place) = TRUSTED.iter().position(|layer| *layer == own) else {
            assert!(["certificate", "mod"].contains(&own), "{own} is not listed");
            continue;
        };
        let is_later = |name: &&str| !TRUSTED[..=place].contains(name);
        assert_eq!(imported(&code, "crate::checker::").into_iter().find(is_later), None, "{}", path.display());
    }
}

#[test]
fn trusted_code_calls_no_libm() {
    files(&source("checker")).iter().for_each(|(path, code)| assert!(!calls_libm(code), "{}", path.display()));
    // Only a processor with that instruction does without libm for it.
    let fuses = files(&source("checker")).into_iter().filter(|(_, code)| code.contains("mul_add"));
    assert_eq!(fuses.map(|file| file.0).collect::<Vec<_>>(), [source("checker/number/hardware.rs")]);
    let library = std::fs::read_to_string(source("lib.rs")).unwrap();
    assert!(library.contains("forbid(clippy::disallowed_methods))]\nmod checker;"));
}

#[test]
fn the_simulator_shares_nothing_with_theorems_or_searches() {
    for (path, code) in files(&source("simulate")) {
        let names = [imported(&code, "crate::"), imported(&code, "crate::checker::")].concat();
        assert!(
            !names.iter().any(|name| ["search", "theorem", "check", "certify"].contains(name)),
            "{}",
            path.display()
        );
    }
}

#[test]
fn no_files_of_a_folder_import_each_other_in_a_circle() {
    let mut left = files(&source(""));
    let imports = |(path, code): &(PathBuf, String), other: &Path| {
        let prefix = if path.parent().unwrap().ends_with("cli") { "crate::" } else { "super::" };
        let name = if other.ends_with("mod.rs") { other.parent().unwrap() } else { other };
        name.parent() == path.parent() && imported(code, prefix).contains(&name.file_stem().unwrap().to_str().unwrap())
    };
    // Files that import none of the others are taken away. A circle would remain.
    while let Some(place) =
        left.iter().position(|file| !left.iter().any(|other| other != file && imports(file, &other.0)))
    {
        left.swap_remove(place);
    }
    assert_eq!(left.into_iter().map(|file| file.0).collect::<Vec<_>>(), Vec::<PathBuf>::new());
}

#[test]
fn these_checks_notice_untrusted_code() {
    assert!(files(&source("simulate")).iter().any(|file| calls_libm(&file.1)));
    assert!(files(&source("search")).iter().any(|file| BANNED.iter().any(|name| file.1.contains(name))));
    assert_eq!(
        imported("use crate::{claim, search};\nuse crate::input::Draft;", "crate::"),
        ["claim", "search", "input"]
    );
}

#[test]
fn every_theorem_and_lemma_has_a_folder_and_stands_in_the_index() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("theorems");
    let index = std::fs::read_to_string(folder.join("README.md")).unwrap();
    let lemmas = lindet::LemmaId::ALL.iter().map(|id| id.as_str());
    for id in lindet::TheoremId::ALL.iter().map(|id| id.as_str()).chain(lemmas) {
        let statement = std::fs::read_to_string(folder.join(id).join("README.md")).unwrap_or_default();
        assert!(statement.starts_with(&format!("# `{id}`")) && index.contains(&format!("({id}/README.md)")), "{id}");
    }
}
