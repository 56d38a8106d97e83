//! Sensitivities and warnings in the command, and the tutorial's study.

use super::{Folder, run};

const PAIR: &str = "stage-structured stays=0.2,0;0.4,0.5 moves=0,4;0,0 kernel=sample(1,3)";

#[test]
fn sensitivities_are_saved_and_drawn_and_names_stay_text() {
    let folder = Folder::new();
    let done = folder.run(&format!("certify {PAIR} stages==1+1;<b>,x --sensitivity --json --csv s.csv --plot s.svg"));
    assert!(done.status == 0 && done.err.contains("along a line"), "{}", done.err);
    let (table, picture) = (folder.read("s.csv"), folder.read("s.svg"));
    assert_eq!(table.lines().count(), 1 + 8 + 2);
    assert!(table.contains("\nmoves,1,2,'=1+1,\"<b>,x\",,0.1079"), "{table}");
    assert!(picture.contains("&lt;b&gt;,x") && !picture.contains("<b>"));
    let checked = folder.write("report.json", done.out).run("verify report.json");
    assert!(checked.status == 0 && checked.out.contains("the 20 sensitivities"), "{}", checked.out);
}

#[test]
fn sensitivities_that_do_not_exist_are_refused() {
    for (words, fault) in [
        (format!("{PAIR} moves_1_2=3..4 --sensitivity"), "single numbers"),
        (format!("{PAIR} moves_1_2=0.1 --sensitivity --csv s.csv"), "nothing to save"),
        (format!("{PAIR} --csv s.csv"), "--sensitivity"),
        ("fisher D=1 r=1 --sensitivity".into(), "stage-structured"),
    ] {
        let done = Folder::new().run(&format!("certify {words}"));
        assert!(done.status == 2 && done.err.contains(fault), "{}", done.err);
    }
}

#[test]
fn an_entry_can_be_varied() {
    let done = run(&format!("threshold {PAIR} --vary moves_1_2=0.1..4"));
    assert!(done.out.starts_with("Invasion flips from no at moves_1_2=1 to yes"), "{}{}", done.out, done.err);
}

#[test]
fn the_tutorial_shows_what_its_study_prints() {
    let tutorial = include_str!("../../../docs/tutorial.md");
    let printed = run("certify examples/thistle/study.toml --sensitivity").out;
    let shown = printed.lines().filter(|line| line.contains("linear_speed") || line.contains("moves: flowering"));
    assert_eq!(shown.filter(|line| tutorial.contains(line)).count(), 3, "{printed}");
}
