use crate::*;
use lindet::{Model, VerifyError};
use serde_json::{Value, json};

pub fn saved(words: &str) -> Value {
    serde_json::from_str(&certified(words).to_json()).unwrap()
}

/// The claim that `verify` rejects once the field at `pointer` is replaced.
pub fn rejected(report: &Value, pointer: &str, forgery: Value) -> String {
    let mut forged = report.clone();
    let (parent, field) = pointer.rsplit_once('/').unwrap();
    match forged.pointer_mut(parent).unwrap() {
        Value::Array(items) => items[field.parse::<usize>().unwrap()] = forgery,
        object => object[field] = forgery,
    }
    match lindet::verify(&forged.to_string()) {
        Err(VerifyError::Rejected { claim, .. }) => claim,
        other => panic!("{pointer}: {:?}", other.map(|verified| verified.to_string())),
    }
}

#[test]
fn each_kind_of_forged_claim_is_named() {
    let report = saved(FIGURE_2);
    let hypothesis = "theorems.llw-2.1: `d2/d1 <= 2`";
    for (pointer, forgery, claim) in [
        ("/invasion", json!("no"), "invasion"),
        ("/invasion", json!("mixed"), "invasion"),
        ("/determinacy", json!("nonlinear"), "determinacy"),
        ("/problem/a1", json!("3/2"), "invasion"),
        ("/invasion_criterion/status", json!("fails"), "invasion_criterion"),
        ("/theorems/llw-2.1/status", json!("fails"), "theorems.llw-2.1"),
        ("/theorems/hl-10", json!({"status": "holds"}), "theorems.hl-10"),
        ("/theorems/llw-2.1/conditions/1/status", json!("fails"), hypothesis),
        ("/theorems/llw-2.1/conditions/1/left", json!({"lo": "1.1", "hi": "1.2"}), hypothesis),
        ("/theorems/llw-2.1/conditions/1/right", json!({"lo": "1", "hi": "1"}), hypothesis),
        ("/theorems/llw-2.1/conditions/1/witness", json!("0.5"), hypothesis),
        ("/theorems/llw-2.1/conditions/1/hypothesis", json!("d2/d1 <= 0"), "theorems.llw-2.1: `d2/d1 <= 0`"),
        ("/values/speed/lo", json!("1.15470053837925152901829756100392"), "values.speed"),
        ("/values/speed/hi", json!("1.15470053837925152901829756100391"), "values.speed"),
        ("/values/speed/lo", json!("2"), "values.speed"),
        ("/values/critical_length", json!({"lo": "0", "hi": "inf"}), "values.critical_length"),
        ("/equilibria/1/stability", json!("sink"), "equilibria[1]"),
        ("/equilibria/2/invader", json!({"lo": "2", "hi": "2"}), "equilibria[2]"),
        ("/equilibria/2/resident", json!({"lo": "2", "hi": "2"}), "equilibria[2]"),
        ("/notes", json!(["line-of-equilibria"]), "notes.line-of-equilibria"),
    ] {
        assert_eq!(rejected(&report, pointer, forgery), claim, "{pointer}");
    }
}

#[test]
fn a_true_claim_without_a_proof_is_rejected() {
    let mut report = saved("beverton-holt rho1=2 rho2=1 alpha1=0.5 alpha2=1.5 k1=gaussian(1) k2=gaussian(1.5)");
    (report["evidence"], report["determinacy"]) = (json!({}), json!("undecided"));
    assert_eq!(rejected(&report, "/determinacy", json!("linear")), "determinacy");
}

#[test]
fn a_witness_is_checked_where_it_stands() {
    let mut report = saved("quiescent D=1 gamma1=1 gamma2=1 f=v*(1-v)*(1+2*v)");
    let place = "/theorems/hl-10/conditions/5";
    assert!(rejected(&report, &format!("{place}/witness"), json!("0.75")).contains("f(x) <= f'(0)*x"));
    assert!(rejected(&report, &format!("{place}/witness"), json!("0.25")).contains("f(x) <= f'(0)*x"));
    *report.pointer_mut(place).unwrap() =
        json!({"hypothesis": "f(x) <= f'(0)*x on [0, 1]", "status": "fails", "witness": "0.25"});
    lindet::verify(&report.to_string()).unwrap();
}

#[test]
fn weaker_and_sharper_true_claims_verify() {
    let mut report = saved(FIGURE_2);
    report["determinacy"] = json!("undecided");
    report["values"]["speed"] = json!({"lo": "1", "hi": "inf"});
    report["values"]["linear_speed"] =
        json!({"lo": "1.15470053837925152901829756100391", "hi": "1.15470053837925152901829756100392"});
    let statement = lindet::verify(&report.to_string()).unwrap().to_string();
    assert!(
        statement.contains("determinacy: undecided")
            && statement.contains("Lewis, Li and Weinberger 2002, Theorem 2.1"),
        "{statement}"
    );
}

#[test]
fn nothing_unchecked_can_ride_along() {
    let json = certified(FIGURE_2).to_json_line();
    let unreadable = [
        json.replacen('{', "{\"comment\":\"c = 9\",", 1),
        json.replacen('{', "{\"invasion\":\"no\",", 1),
        json.replace("\"format\":1", "\"format\":2"),
        json.replace("\"d1\":\"1\"", "\"d1\":\"1\",\"d1\":\"2\""),
        json[..json.len() / 2].into(),
    ];
    for text in unreadable {
        assert!(matches!(lindet::verify(&text), Err(VerifyError::Unreadable(_))), "{text}");
    }
    let repeated = json.replace("\"values\":{", "\"values\":{\"speed\":{\"lo\":\"9\",\"hi\":\"9\"},");
    assert!(matches!(lindet::verify(&repeated), Err(VerifyError::Rejected { .. })));
}

#[test]
fn every_model_verifies_in_both_layouts() {
    for model in Model::ALL {
        let report = lindet::certify(&model.example());
        for json in [report.to_json(), report.to_json_line()] {
            assert_eq!(lindet::verify(&json).unwrap().report().determinacy(), report.determinacy());
        }
    }
}

/// These were saved by builds with each of the two roundings, and must verify in every later release.
#[test]
fn saved_reports_of_format_1_still_verify() {
    let files: Vec<_> =
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/format-1")).unwrap().collect();
    assert!(files.len() >= 8);
    for path in files.into_iter().map(|entry| entry.unwrap().path()) {
        lindet::verify(&std::fs::read_to_string(&path).unwrap())
            .unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    }
}

/// The edited bound is attained at a corner, where rounding never lets it be proved, however finely the box is cut.
#[test]
#[ignore = "slow, and run by .ci/run"]
fn a_claim_that_no_cut_settles_ends_the_cutting() {
    let report = serde_json::from_str(include_str!("../fixtures/format-1/ranges-corner.portable.json")).unwrap();
    let claim = rejected(&report, "/theorems/llw-2.1/conditions/2/left/hi", json!("0.0"));
    assert!(claim.starts_with("theorems.llw-2.1"), "{claim}");
}

#[test]
fn forged_splines_prove_no_growth_rate() {
    let report = saved("patchy l1=5 l2=35 D2=0.25 G2=0.5 g2=0.8 d1=1 d2=0.25 r=2 gamma_e=0.9 gamma_n=0.9");
    let field = |path: &str| format!("/evidence/growth_rate/{path}");
    let nudged =
        |path: &str, by: f64| (field(path), json!(report.pointer(&field(path)).unwrap().as_f64().unwrap() + by));
    let last = |side: usize| report["evidence"]["growth_rate"]["sides"][side].as_array().unwrap().len() - 1;
    let forgeries = [
        nudged("bounds/0", 1e-7),
        nudged("bounds/1", -1e-7),
        nudged("interface/0", 1e-5),
        nudged("interface/0", -1e-5),
        nudged("interface/1", 1e-5),
        nudged("interface/2", 1e-5),
        nudged("sides/1/2/tilt/2", 1e-5),
        nudged("sides/0/1/flux/2", 1e-5),
        // These are too small to break an inequality, so only the end conditions catch them.
        nudged(&format!("sides/0/{}/flux/5", last(0)), 1e-30),
        nudged(&format!("sides/1/{}/tilt/5", last(1)), 1e-30),
        nudged(&format!("sides/1/{}/end", last(1)), -2e-16),
        (field("slack"), json!([0.0, 0.0])),
        (field("sides/0"), json!([])),
        (field("sides/0/1/end"), json!(0.0)),
        ("/problem/gamma_e".into(), json!("0.9001")),
    ];
    for (pointer, forgery) in forgeries {
        rejected(&report, &pointer, forgery);
    }
    // The zero resident solves its equation, but is no upper bound.
    let piece = json!([{"end": 1.0, "flux": vec![0.0; 6], "tilt": vec![0.0; 6]}]);
    let mut empty = saved("patchy l1=1 l2=1 D2=1 G2=1 g2=0.1 d1=1 d2=1 r=1 gamma_e=0.5 gamma_n=1");
    empty["evidence"]["growth_rate"] =
        json!({"bounds": [0.9, 1.0], "slack": [0.0, 0.0], "interface": [0.0, 0.0, 0.0], "sides": [piece, piece]});
    empty["invasion_criterion"] = json!(null);
    empty["values"].as_object_mut().unwrap().retain(|name, _| name == "growth_rate");
    assert_eq!(rejected(&empty, "/values/growth_rate", json!({"lo": "0.89", "hi": "1"})), "values.growth_rate");
}

#[test]
fn a_list_of_equilibria_must_be_whole() {
    for words in [FIGURE_2.into(), with(FIGURE_2, "a1=0.4..0.5 a2=0.5")] {
        let mut report = saved(&words);
        let states = report["equilibria"].as_array().unwrap().clone();
        let repeated = [&states[..], &states[..1]].concat();
        let replaced = [&states[1..], &states[1..2]].concat();
        for forgery in [&states[1..], &[], &repeated, &replaced] {
            assert_eq!(rejected(&report, "/equilibria", json!(forgery)), "equilibria");
        }
        report["equilibria"].as_array_mut().unwrap().reverse();
        lindet::verify(&report.to_string()).unwrap();
    }
}

#[test]
fn a_true_entry_may_not_stand_twice_and_a_hypothesis_may_not_be_invented() {
    let json = certified(FIGURE_2).to_json_line();
    for (list, entry) in [("values", r#""speed":{"lo":"0","hi":"9"}"#), ("theorems", r#""llw-2.1":{"status":"holds"}"#)]
    {
        let repeated = json.replace(&format!("\"{list}\":{{"), &format!("\"{list}\":{{{entry},"));
        assert!(lindet::verify(&repeated).unwrap_err().to_string().contains("stands twice"), "{list}");
    }
    let invented = json!({"hypothesis": "the moon is full", "status": "undecided"});
    for words in [FIGURE_2.into(), with(FIGURE_2, "a1=0.4..0.5")] {
        let report = saved(&words);
        assert!(rejected(&report, "/theorems/llw-2.1/conditions/1", invented.clone()).contains("moon"));
        assert!(
            rejected(&report, "/theorems/barrier", json!({"status": "undecided", "conditions": [invented]}))
                .contains("moon")
        );
        assert_eq!(rejected(&report, "/invasion_criterion", invented.clone()), "invasion_criterion");
    }
}

#[test]
fn a_report_saved_with_a_bare_range_is_refused() {
    let mut report = saved("fisher D=1 f=u*(1-u)*(1+1/4*u)");
    report["problem"]["f"] = "u*(1-u)*(1+1/4..4*u)".into();
    assert!(
        matches!(lindet::verify(&report.to_string()), Err(VerifyError::Unreadable(error)) if error.key() == Some("f"))
    );
}

#[test]
fn the_statement_names_every_lemma_that_was_used() {
    let named = |report: Report| {
        let statement = lindet::verify(&report.to_json()).unwrap().to_string();
        let ids = statement.lines().filter_map(|line| line.split_once(" (our lemma)"));
        ids.map(|entry| entry.0.trim()).collect::<Vec<_>>().join(" ")
    };
    let figure_10 = Problem::from_toml(include_str!("../../theorems/patchy-growth/figure-10.toml")).unwrap();
    assert_eq!(
        named(lindet::certify(&figure_10)),
        "linear-speed speed-bounds patchy-monotone patchy-growth patchy-speed"
    );
    assert_eq!(named(certified(FIGURE_2)), "");
    assert_eq!(
        named(certified("quiescent D=1..2 gamma1=1 gamma2=1 r=1")),
        "tangent linear-speed slopes monotone-speed"
    );
    assert!(named(certified(&with(FIGURE_2, "d2=3..4"))).ends_with("slopes barrier-box"));
    // A barrier that gives no verdict still bounds the speed.
    assert!(named(certified("fisher D=1 f=u*(1-u)*(1+2*u)")).starts_with("barrier"));
    let flip = lindet::threshold(&problem(&with(FIGURE_2, "a1=0.5..2")), "a1", &lindet::Options::default());
    assert!(named(flip.unwrap()).ends_with("only-flip"));
}
