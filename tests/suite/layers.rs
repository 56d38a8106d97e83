//! The trusted code stands alone: it imports no search, and calls no platform mathematics.

use std::path::{Path, PathBuf};

/// In order. Each may import only those before it.
const TRUSTED: [&str; 9] = ["number", "poly", "formula", "dispersal", "claim", "model", "problem", "theorem", "check"];
const VERIFIER: [&str; 3] = ["report/verify.rs", "report/claims.rs", "report/json.rs"];
const UNTRUSTED: [&str; 4] = ["search", "explore", "simulate", "certify"];

/// Methods of `f64` that call libm, and that no trusted type has.
const ONLY_LIBM: [&str; 15] = [
    "sin", "cos", "sin_cos", "asin", "acos", "atan2", "asinh", "acosh", "exp2", "exp_m1", "ln_1p", "log2", "log10",
    "powf", "cbrt",
];
/// Those that `Real` has too. Clippy tells them apart by type; here they must not share a statement with a double.
const SHARED: [&str; 9] = ["exp", "ln", "tan", "atan", "sinh", "cosh", "tanh", "atanh", "powi"];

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

fn words(code: &str) -> impl Iterator<Item = &str> {
    code.split(|c: char| !c.is_alphanumeric() && c != '_')
}

fn imports(code: &str, module: &str) -> bool {
    let is_listed = |statement: &str| statement.contains("use crate::{") && words(statement).any(|word| word == module);
    ["crate::", "super::super::"]
        .iter()
        .any(|root| code.split(root).skip(1).any(|rest| words(rest).next() == Some(module)))
        || code.split(';').any(is_listed)
}

fn calls_libm(code: &str) -> bool {
    let calls = |code: &str, names: &[&str]| {
        names.iter().any(|name| code.contains(&format!(".{name}(")) || code.contains(&format!("f64::{name}")))
    };
    let has_double = |line: &str| line.contains("f64") || line.contains("estimate()");
    calls(code, &ONLY_LIBM)
        || code.split([';', '{', '}']).any(|statement| has_double(statement) && calls(statement, &SHARED))
}

#[test]
fn trusted_code_imports_only_the_layers_before_it() {
    for (place, layer) in TRUSTED.iter().chain(&VERIFIER).enumerate() {
        let later =
            TRUSTED.iter().skip(place + 1).chain(&UNTRUSTED).chain(TRUSTED.contains(layer).then_some(&"report"));
        for (path, code) in files(&source(layer)) {
            assert_eq!(later.clone().find(|module| imports(&code, module)), None, "{}", path.display());
        }
    }
}

#[test]
fn trusted_code_calls_no_libm() {
    let library = std::fs::read_to_string(source("lib.rs")).unwrap();
    for layer in TRUSTED.iter().chain(&VERIFIER) {
        files(&source(layer)).iter().for_each(|(path, code)| assert!(!calls_libm(code), "{}", path.display()));
    }
    for layer in TRUSTED {
        let guarded =
            |visibility| library.contains(&format!("forbid(clippy::disallowed_methods))]\n{visibility}mod {layer};"));
        assert!(guarded("") || guarded("pub "), "clippy does not guard {layer}");
    }
}

#[test]
fn these_checks_notice_untrusted_code() {
    assert!(files(&source("explore")).iter().any(|file| imports(&file.1, "search")));
    assert!(files(&source("simulate")).iter().any(|file| calls_libm(&file.1)));
    assert!(imports("use crate::{claim, search};", "search") && !imports("use crate::searching;", "search"));
    assert!(calls_libm("let y = x.0.estimate().exp();") && !calls_libm("let y = x.exp();"));
}
