//! Users' text must not drive the terminal that it is shown on.

use super::{Folder, run};
use serde_json::Value;

const RAW: [char; 3] = ['\u{7f}', '\u{9b}', '\u{202e}'];

#[test]
fn json_escapes_control_characters_and_keeps_their_meaning() {
    let name = String::from_iter(RAW);
    let problem = format!("stage-structured stays=0.5 moves=2 kernel=laplace(1) stages={name} --json");
    for words in [format!("certify {problem}"), format!("threshold {problem} --vary moves_1_1=0.1..2")] {
        let done = run(&words);
        assert!(done.status == 0 && !done.out.contains(RAW), "{:?} {:?}", done.out, done.err);
        assert_eq!(serde_json::from_str::<Value>(&done.out).unwrap()["problem"]["stages"], name);
        assert_eq!(Folder::new().write("report.json", done.out).run("verify report.json").status, 0);
    }
}

#[test]
fn a_refused_flag_is_quoted_in_printable_characters() {
    for words in ["certify fisher --a\u{9b}\u{202e}", "certify fisher --digits \u{9b}"] {
        let done = run(words);
        assert!(done.status == 2 && done.err.contains("\\u{9b}") && !done.err.contains(RAW), "{:?}", done.err);
    }
}

#[test]
fn a_long_word_is_quoted_in_short() {
    let done = run(&format!("certify fisher {}", "a".repeat(5000)));
    assert!(done.status == 2 && done.err.contains("key=value") && done.err.len() < 300, "{}", done.err);
}
