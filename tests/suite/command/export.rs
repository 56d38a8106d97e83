//! `export coq`, as far as it can be judged without Coq. `scripts/coq_cases.py` has Coq judge what it writes.

use super::{Folder, Run, run};

const PUSHED: &str = "lotka-volterra d1=1 d2=32 r1=1 r2=1 a1=2/3 a2=4/3";

fn report(words: &str) -> String {
    let done = run(&format!("certify {words} --json"));
    assert_eq!(done.status, 0, "{}", done.err);
    done.out
}

fn exported(report: &str) -> Run {
    Folder::new().write("report.json", report).run("export coq report.json")
}

/// What stands between `Theorem` and `Proof`.
fn statement(file: &str) -> &str {
    file.split_once("Theorem report").unwrap().1.split_once("\nProof.").unwrap().0
}

#[test]
fn the_theorem_shows_the_parameters_the_barriers_and_the_verdict() {
    let folder = Folder::new();
    let done = folder.write("report.json", report(PUSHED)).run("export coq report.json -o Report.v");
    assert!(done.status == 0 && done.out.is_empty(), "{}", done.err);
    let file = folder.read("Report.v");
    for part in ["let d2 := 32 in", "lower_barrier model", "upper_barrier model", "c_linear < c_lower"] {
        assert!(statement(&file).contains(part), "{part}\n{}", statement(&file));
    }
}

#[test]
fn a_false_report_is_translated_as_it_stands() {
    let mut forged: serde_json::Value = serde_json::from_str(&report(PUSHED)).unwrap();
    forged["problem"]["a2"] = "1".into();
    assert!(lindet::verify(&forged.to_string()).is_err());
    assert!(statement(&exported(&forged.to_string()).out).contains("let a2 := 1 in"));
}

#[test]
fn a_name_cannot_become_code() {
    let file = exported(&report("reaction-diffusion fun_t=fun_xx+fun*(1-fun)*(1+exists*fun) exists=8")).out;
    assert!(statement(&file).contains("let exists_' := 8 in") && statement(&file).contains("let fun_' :="), "{file}");
}

#[test]
fn a_name_that_coq_cannot_show_gets_a_key() {
    let file = exported(&report("reaction-diffusion u_t=Z0*u_xx+u*(1-u)*(1+α*u) Z0=2 α=8")).out;
    assert!(file.contains("Z0_' stands for Z0. *)") && file.contains("parameter1' stands for α. *)"), "{file}");
    assert!(statement(&exported(&report("fisher D=1 f=U*(1-U)*(1+8*U)")).out).contains("c_linear < c_lower"));
}

#[test]
#[ignore = "slow, and run by .ci/run"]
fn only_a_true_ceiling_is_left_out_of_the_theorem() {
    for digits in [12, 40] {
        let words = "allee-lotka-volterra d1=2 d2=60 r1=1 r2=10 a1=0.5 a2=4 k=1 alpha=0.8";
        let mut saved: serde_json::Value =
            serde_json::from_str(&report(&format!("{words} --digits {digits}"))).unwrap();
        let is_left_out = |saved: &serde_json::Value| exported(&saved.to_string()).out.contains("upper end of speed");
        assert!(is_left_out(&saved), "{}", saved["values"]);
        // The ceiling is √8, or 2.828427124746190…
        saved["values"]["speed"]["hi"] = "2.8284271247461".into();
        assert!(!is_left_out(&saved));
    }
}

#[test]
fn what_could_be_read_in_two_ways_is_refused() {
    let saved = report("reaction-diffusion u_t=u_xx+u*(1-u)*(u-0.7)+v-u v_t=v_xx+u-v");
    assert_eq!(exported(&saved).status, 0);
    let with_level =
        |name| saved.replacen("\"behind\": {", &format!(r#""behind": {{"{name}": {{"lo": "0", "hi": "1"}},"#), 1);
    exported(&with_level("u")).is_refused_with(&["behind.u", "stands twice"]);
    exported(&with_level("w")).is_refused_with(&["a species that the problem lacks"]);
    exported(&saved.replace("not-applicable", "nonlinear")).is_refused_with(&["beside a front"]);
}

#[test]
fn a_report_outside_the_scope_is_refused_with_the_reason() {
    let cases = [
        ("lotka-volterra d1=1 d2=1 r1=1 r2=1 a1=2/3 a2=4/3", "holds no barrier"),
        ("lotka-volterra d1=1 d2=1..1.1 r1=1 r2=1 a1=2/3 a2=4/3", "has ranges"),
        ("fisher D=1 f=u*(1-u)*exp(4*u)", "not polynomials"),
        ("fisher D=1 f=u*(2-u^2)^2*(1+20*u)", "irrational double zero"),
        ("sedentary D=1 mu=0.3 gamma1=0.4 gamma2=0.1 r=0.3", "holds no barrier"),
        (
            "beverton-holt rho1=2 rho2=1 alpha1=0.5 alpha2=1 k1=gaussian(1) k2=gaussian(1)",
            "beverton-holt has no barriers",
        ),
    ];
    for (words, reason) in cases {
        exported(&report(words)).is_refused_with(&["Coq cannot check this report", reason]);
    }
    exported("{").is_refused_with(&["report.json"]);
}
