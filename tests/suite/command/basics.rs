use super::*;
use crate::{FIGURE_2, with};
use lindet::{Model, TheoremId};

#[test]
#[ignore = "slow, and run by .ci/run"]
fn every_problem_file_in_the_repository_meets_its_expectations() {
    let result = run("test theorems examples");
    assert!(
        result.status == 0 && result.out.contains(" 0 ignored"),
        "{}{}",
        result.out.split("failures:").last().unwrap(),
        result.err
    );
}

#[test]
fn every_theorem_has_a_statement_and_cases_on_both_sides() {
    for id in TheoremId::ALL {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("theorems").join(id.as_str());
        let all: String =
            folder.read_dir().unwrap().map(|entry| std::fs::read_to_string(entry.unwrap().path()).unwrap()).collect();
        assert!(
            folder.join("README.md").exists()
                && all.contains(&format!("\"{id}\" = \"holds\""))
                && all.contains(&format!(
                    "\"{id}\" = \"{}\"",
                    if [TheoremId::Barrier, TheoremId::GridBarrier].contains(id) { "undecided" } else { "fails" }
                )),
            "{id}"
        );
    }
}

#[test]
fn each_models_starting_file_certifies_and_verifies() {
    let folder = Folder::new();
    for model in Model::ALL {
        assert!(run("models").out.contains(model.as_str()) && run("models --json").out.contains(model.as_str()));
        let report = folder
            .write("start.toml", run(&format!("models {model}")).out)
            .run("certify start.toml --json --require invasion");
        let verified = folder.write("report.json", &report.out).run("verify report.json");
        assert!(
            report.status == 0 && verified.status == 0 && verified.out.contains(model.source()),
            "{}{}",
            report.err,
            verified.err
        );
    }
}

#[test]
fn words_override_a_file() {
    let folder = Folder::new();
    folder.write("p.toml", run("models quiescent").out);
    assert!(folder.run("certify p.toml D=4 r=3").out.contains("quiescent D=4 gamma1=0.5 gamma2=2 r=3"));
    assert_eq!([folder.run("certify p.toml r=3 f=v").status, folder.run("certify p.toml D=1 D=2").status], [2, 2]);
}

#[test]
fn the_status_tells_a_failed_check_from_bad_input() {
    for (flags, status) in [
        ("linear", 0),
        ("invasion --require llw-2.1", 0),
        ("nonlinear", 1),
        ("no-invasion", 1),
        ("decoupled", 1),
        ("hl-10", 2),
        ("fast", 2),
        ("linear --digits 1001", 2),
    ] {
        assert_eq!(run(&format!("certify {FIGURE_2} --require {flags}")).status, status, "{flags}");
    }
    assert_eq!(run(&format!("certify {} --require llw-2.1", with(FIGURE_2, "d2=3"))).status, 1);
    let folder = Folder::new();
    let forged = run(&format!("certify {FIGURE_2} --json")).out.replace("\"yes\"", "\"no\"");
    let rejection = folder.write("forged.json", forged).run("verify forged.json --json");
    assert!(
        rejection.status == 1
            && rejection.err.contains("rejected invasion")
            && rejection.out.contains("\"verified\":false")
    );
    assert_eq!(
        [folder.write("junk.json", "{").run("verify junk.json").status, folder.run("verify absent.json").status],
        [2, 2]
    );
    let bad =
        folder.write("p.toml", run("models lotka-volterra").out.replace("r2 = 1", "r2 = 0")).run("certify p.toml");
    assert!(bad.status == 2 && bad.out.is_empty() && bad.err.contains("p.toml: line 13: `r2`"), "{}", bad.err);
}

#[test]
fn test_shows_expected_against_found() {
    let with_expectation = |expectation: &str| {
        let folder = Folder::new();
        folder.write("deep/p.toml", format!("{}\n{expectation}", run("models lotka-volterra").out)).run("test .")
    };
    for met in [
        "determinacy = ['linear', 'undecided']",
        "theorems.llw-2.1 = 'holds'",
        "values.speed = 1.1547",
        "values = {speed = '1.1..1.2'}",
        "values.target_invader = 1",
    ] {
        assert_eq!(with_expectation(&format!("[expect]\n{met}")).status, 0, "{met}");
    }
    let unmet = [
        "values.speed = 1.1549",
        "values.speed = 1",
        "values.speed = 'inf'",
        "values.speed.lo = 1.2",
        "values.speed.hi = 1.1",
        "absent = 'speed'",
        "error = 'a1'",
    ];
    for unmet in unmet.into_iter().chain([
        "theorems.llw-2.1 = 'fails'",
        "failing.llw-2.1 = 'd2/d1 <= 2'",
        "notes = 'line-of-equilibria'",
        "invasion = 'no'",
    ]) {
        let result = with_expectation(&format!("[expect]\n{unmet}"));
        assert!(
            result.status == 1 && result.out.contains(": expected ") && result.out.contains("0 passed; 1 failed"),
            "{unmet}: {}",
            result.out
        );
    }
    for unusable in ["", "[expect]\ninvasoin = 'yes'", "[expect]\ninvasion = 'maybe'", "[expect]\nvalues.sped = 1"] {
        assert_eq!(with_expectation(unusable).status, 2, "{unusable}");
    }
}
