//! Ranges, thresholds and maps.

use crate::generators::problems;
use crate::*;
use lindet::{
    Axis, Determinacy, Front, Invasion, Model, Note, Options, Quantity, Region, Status, TheoremId, VerifyError,
};
use proptest::prelude::*;
use serde_json::{Value, json};

fn verified(report: &Report) -> Value {
    lindet::verify(&report.to_json()).unwrap_or_else(|error| panic!("{}: {error}", report.problem()));
    serde_json::from_str(&report.to_json()).unwrap()
}

#[track_caller]
fn rejected(report: &Value, change: impl Fn(&mut Value), because: &str) {
    let mut forged = report.clone();
    change(&mut forged);
    let error = lindet::verify(&forged.to_string()).unwrap_err();
    assert!(matches!(error, VerifyError::Rejected { .. }) && error.to_string().contains(because), "{error}");
}

#[test]
fn a_box_that_touches_a_boundary_is_decided_at_its_corner() {
    let touching = "lotka-volterra d1=0.1 d2=0.1..0.2 r1=1..2 r2=0.3 a1=0.1..0.3 a2=1..10/3";
    let status = |words: &str| certified(words).theorem(TheoremId::Llw21).unwrap().status();
    assert_eq!(status(touching), Status::Holds);
    assert_eq!(verified(&certified(touching))["evidence"]["cover"]["pieces"], json!([{"part": {}}]));
    for beyond in ["d2=0.1..0.2000000000000000000001", "a2=1..3.3333333333333333333334"] {
        assert_eq!(status(&with(touching, beyond)), Status::Mixed);
    }
    assert_eq!(certified(&with(FIGURE_2, "a1=1..2")).invasion(), Invasion::No);
    assert_eq!(certified(&with(FIGURE_2, "a1=0.5..1")).invasion(), Invasion::Mixed);
}

#[test]
#[ignore = "slow, and run by .ci/run"]
fn single_numbers_beyond_doubles_are_still_decided() {
    let report = certified(&with(FIGURE_2, "a1=0.99999999999999999999 a2=0.5..1"));
    assert_eq!((report.invasion(), report.determinacy()), (Invasion::Yes, Determinacy::Linear));
    verified(&report);
}

#[test]
fn values_exceed_the_true_span_by_at_most_a_hundredth() {
    // This speed rises and then falls along the range.
    let words = "sedentary D=1 mu=0.1 gamma1=0.05..6 gamma2=1 r=1";
    let speed = |words: &str| certified(words).speed().unwrap().to_f64();
    let points = (0..=119).map(|step| speed(&with(words, &format!("gamma1={}/20", step + 1))));
    let (least, greatest) = points.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap();
    let (lo, hi) = speed(words);
    assert!(
        lo <= least + 1e-12 && greatest <= hi && hi - lo <= 1.01 * (greatest - least),
        "{lo} {hi} {least} {greatest}"
    );
}

#[test]
fn a_cover_with_a_part_missing_is_rejected() {
    let report = verified(&certified("sedentary D=1 mu=0.1 gamma1=0.05..6 gamma2=1 r=1"));
    fn pieces(report: &mut Value) -> &mut Vec<Value> {
        report["evidence"]["cover"]["pieces"].as_array_mut().unwrap()
    }
    rejected(&report, |report| drop(pieces(report).pop()), "uncovered");
    rejected(&report, |report| pieces(report).clear(), "uncovered");
    rejected(&report, |report| pieces(report).push(json!({"part": {}})), "more parts");
    for cut in [json!([2, "6"]), json!([2, "0.05"]), json!([0, "1"]), json!([99, "1"]), json!([2, "x"])] {
        rejected(&report, |report| pieces(report)[0]["cut"] = cut.clone(), "cut outside");
    }
    rejected(
        &report,
        |report| pieces(report)[0]["cut"] = json!([2, format!("1.{}", "3".repeat(5000))]),
        "too many digits",
    );
    rejected(&report, |report| report["problem"]["gamma1"] = "0.04..6".into(), "does not follow");
    rejected(
        &report,
        |report| report["values"]["speed"]["hi"] = report["values"]["speed"]["lo"].clone(),
        "values.speed",
    );
}

#[test]
fn mixed_needs_two_points_of_the_box_that_differ() {
    let mixed = certified(&with(FIGURE_2, "a1=0.5 a2=1..16"));
    let words: Vec<_> = mixed.witnesses().iter().map(|point| point.determinacy()).collect();
    assert!(words.contains(&Determinacy::Linear) && words.contains(&Determinacy::Nonlinear));
    let report = verified(&mixed);
    rejected(&report, |report| report["evidence"]["cover"]["witnesses"] = json!([]), "determinacy");
    rejected(&report, |report| report["problem"]["a2"] = "1..15".into(), "outside");
    rejected(&report, |report| report["problem"]["a2"] = "2..16".into(), "outside");
    rejected(&report, |report| report["evidence"]["cover"]["witnesses"][0]["at"][0][0] = "a1".into(), "outside");
    rejected(&report, |report| report["evidence"]["cover"]["witnesses"][0]["at"] = json!([]), "outside");
    for word in ["linear", "nonlinear"] {
        rejected(&report, |report| report["determinacy"] = word.into(), "determinacy");
    }
    rejected(
        &verified(&certified(&with(FIGURE_2, "a2=1..1.2"))),
        |report| report["invasion"] = "mixed".into(),
        "invasion",
    );
}

#[test]
fn a_barrier_covers_a_box_and_no_larger_one() {
    let report = certified(&with(FIGURE_2, "d2=3..6 a1=0.6..0.7 a2=1.2..4/3"));
    assert_eq!(
        (report.determinacy(), report.theorem(TheoremId::Llw21).unwrap().status()),
        (Determinacy::Linear, Status::Fails)
    );
    rejected(&verified(&report), |report| report["problem"]["d2"] = "3..12".into(), "determinacy");
}

#[test]
#[ignore = "slow, and run by .ci/run"]
fn an_undecided_box_tells_the_share_that_is_settled() {
    // The theorem holds up to a2 = 2.
    let report = lindet::certify_with(&problem(&with(FIGURE_2, "a2=1..5")), &Options::default().barriers(false));
    let (lo, hi) = report.value(Quantity::SettledShare).unwrap().to_f64();
    assert!(report.determinacy() == Determinacy::Undecided && 0.24 < lo && hi <= 0.25 + 1e-12);
    rejected(
        &verified(&report),
        |report| report["values"]["settled_share"] = json!({"lo": "0.3", "hi": "1"}),
        "settled_share",
    );
}

#[test]
fn the_report_is_the_same_on_any_number_of_threads() {
    let problem = problem("sedentary D=1..2 mu=0..0.1 gamma1=0.5..3 gamma2=1 r=1");
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| lindet::certify_with(&problem, &Options::default().budget(300)).to_json())
    };
    assert!(on(1) == on(5) && (10..300).contains(&on(1).matches("\"part\"").count()));
}

/// The words with some of their numbers replaced. Numbers inside kernels and formulas count too.
fn replaced(words: &str, chosen: &[bool], mut replace: impl FnMut(f64) -> String) -> String {
    let mut chosen = chosen.iter().cycle();
    let word = |word: &str| {
        let Some((head, tail)) = word.split_once('=').filter(|_| chosen.next() == Some(&true)) else {
            return word.into();
        };
        let (head, tail) = match tail.split_once('(') {
            Some((family, rest)) if head.starts_with('k') => (format!("{head}={family}("), rest),
            _ => (format!("{head}="), tail),
        };
        let end = tail.find([')', ',', '*']).unwrap_or(tail.len());
        match tail[..end].parse() {
            Ok(x) if head == "f=" => format!("{head}({}){}", replace(x), &tail[end..]),
            Ok(x) => format!("{head}{}{}", replace(x), &tail[end..]),
            Err(_) => word.into(),
        }
    };
    words.split_whitespace().map(word).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn sides_enclose(whole: &Report, point: &Report) {
    for (theorem, at_point) in whole.theorems().iter().filter_map(|own| Some((own, point.theorem(own.id())?))) {
        // The box and the point each have barriers of their own.
        let is_barrier = [TheoremId::Barrier, TheoremId::GridBarrier].contains(&theorem.id());
        for condition in theorem.conditions().iter().filter(|_| !is_barrier) {
            let own = at_point.conditions().iter().find(|own| own.hypothesis() == condition.hypothesis());
            if let Some((wide, narrow)) = condition.sides().zip(own.and_then(|own| own.sides())) {
                assert!(wide[0].overlaps(&narrow[0]) && wide[1].overlaps(&narrow[1]), "{whole}\n{point}");
            }
        }
    }
}

#[test]
fn sides_over_a_box_hold_those_where_the_two_kernels_are_one() {
    let words =
        "allee-beverton-holt rho1=30 rho2=26 alpha1=0.1 alpha2=0.2 k1=lattice(0.6..0.66,2) k2=lattice(0.6..0.66,2)";
    let report = lindet::certify_with(&problem(words), &Options::default().budget(50));
    verified(&report);
    for (p1, p2) in [("0.6", "0.6"), ("0.63", "0.63"), ("0.6", "0.66")] {
        sides_enclose(&report, &certified(&with(words, &format!("k1=lattice({p1},2) k2=lattice({p2},2)"))));
    }
}

#[test]
fn verify_cuts_a_part_that_is_too_coarse_but_accepts_nothing_false() {
    let mut report = verified(&certified("sedentary D=1 mu=0.1 gamma1=0.05..6 gamma2=1 r=1"));
    report["evidence"]["cover"]["pieces"] = json!([{"part": {}}]);
    lindet::verify(&report.to_string()).unwrap();
    let highest: f64 = report["values"]["speed"]["hi"].as_str().unwrap().parse().unwrap();
    rejected(&report, |report| report["values"]["speed"]["hi"] = (0.99 * highest).to_string().into(), "values.");

    let mut report =
        verified(&lindet::certify_with(&problem(&with(FIGURE_2, "a2=1..5")), &Options::default().barriers(false)));
    report["evidence"]["cover"]["pieces"] = json!([{"part": {}}]);
    rejected(&report, |report| report["values"]["settled_share"] = json!({"lo": "-5", "hi": "-3"}), "settled_share");
    report["values"]["settled_share"] = json!({"lo": "0.2", "hi": "0.25"});
    lindet::verify(&report.to_string()).unwrap();

    let undecided = lindet::certify_with(&problem(&with(FIGURE_2, "a2=5")), &Options::default().barriers(false));
    let claim_all = |report: &mut Value| report["values"]["settled_share"] = json!({"lo": "1", "hi": "1"});
    rejected(&verified(&undecided), claim_all, "settled_share");
}

#[test]
fn a_report_verifies_if_only_some_parts_have_a_barrier() {
    let words = "reaction-diffusion u_t=u_xx+u*(1-u)*(0.5843+u)+r*(v-u) v_t=v_xx+r*(u-v) r=3.2959481..3.961 invader=u";
    let whole = lindet::certify_with(&problem(words), &Options::default().budget(120));
    let mut report = verified(&whole);
    let pieces = report["evidence"]["cover"]["pieces"].as_array_mut().unwrap();
    let part = pieces.iter_mut().find_map(|piece| piece.get_mut("part")).unwrap();
    part.as_object_mut().unwrap().remove("upper_barrier");
    report["values"].as_object_mut().unwrap().remove("speed");
    let listing = |hypothesis: &str, status: &str| {
        let condition = json!({"hypothesis": hypothesis, "status": status});
        json!({"status": "undecided", "conditions": [condition]})
    };
    report["theorems"]["barrier"] = listing("an upper barrier bounds the speed", "undecided");
    lindet::verify(&report.to_string()).unwrap();
    for forged in [listing("an upper barrier bounds the speed", "holds"), listing("the speed is 3", "undecided")] {
        rejected(&report, |report| report["theorems"]["barrier"] = forged.clone(), "theorems.barrier");
    }
}

#[test]
#[ignore = "slow, and run by .ci/run"]
fn points_drawn_from_a_box_never_contradict_it() {
    let models = proptest::sample::select(Model::ALL).prop_flat_map(problems);
    let shares = proptest::collection::vec(prop_oneof![Just(0.0), Just(1.0), 0.0..1.0], 32);
    let chosen = proptest::collection::vec(proptest::bool::weighted(0.4), 7);
    let tally = for_all(120, (models, chosen, log_uniform(0.02, 0.8), shares), |(words, chosen, width, shares)| {
        let at = |x: f64, share: f64| format!("{:.9}", x * (1.0 - width * share));
        let Ok(whole) = replaced(&words, &chosen, |x| format!("{}..{}", at(x, 1.0), at(x, 0.0))).parse::<Problem>()
        else {
            return "outside the domain";
        };
        let report = lindet::certify_with(&whole, &Options::default().budget(120));
        verified(&report);
        let mut shares = shares.iter().cycle();
        for _ in 0..5 {
            let point = certified(&replaced(&words, &chosen, |x| at(x, *shares.next().unwrap())));
            let agree = |all: &str, one: &str| {
                assert!(all == one || ["mixed", "undecided"].contains(&all) || one == "undecided", "{whole}")
            };
            agree(report.invasion().as_str(), point.invasion().as_str());
            agree(report.determinacy().as_str(), point.determinacy().as_str());
            for theorem in report.theorems() {
                point.theorem(theorem.id()).inspect(|own| agree(theorem.status().as_str(), own.status().as_str()));
            }
            sides_enclose(&report, &point);
            assert!(!report.is_contained() || point.is_contained(), "{whole}");
            for (quantity, value) in report.values().filter(|value| value.0 != Quantity::SettledShare) {
                // The search for a front may fail at a point, though it found looser barriers for the box.
                let may_lack = quantity == Quantity::FrontSpeed && point.front() == Some(Front::Undecided);
                assert!(
                    point.value(quantity).map_or(may_lack, |own| own.overlaps(&value)),
                    "{quantity} of {whole} at {}",
                    point.problem()
                );
            }
        }
        if whole.has_ranges() { report.determinacy().as_str() } else { "point" }
    });
    tally.at_least(&[("linear", 20), ("nonlinear", 1), ("mixed", 2), ("undecided", 10), ("not-applicable", 3)]);
}

#[test]
#[ignore = "slow, and run by .ci/run"]
fn a_threshold_is_the_only_one_just_where_that_is_proved() {
    let flip =
        |changes: &str, key| lindet::threshold(&problem(&with(FIGURE_2, changes)), key, &Options::default()).unwrap();
    for (report, (least, greatest), notes) in [
        (flip("a1=0.5 a2=1..20", "a2"), (5.2, 5.4), &[Note::OnlyFlip][..]),
        (flip("d2=1..128", "d2"), (9.6, 10.2), &[]),
        (flip("a1=0.3..2 a2=0.5..0.6", "a1"), (1.0 - 1e-11, 1.0), &[Note::OnlyFlip]),
    ] {
        let (lo, hi) = report.value(Quantity::Threshold).unwrap().to_f64();
        assert!(least <= lo && hi <= greatest && report.notes() == notes, "{report}");
        let saved = verified(&report);
        rejected(
            &saved,
            |report| report["values"]["threshold"]["hi"] = report["values"]["threshold"]["lo"].clone(),
            "threshold",
        );
        rejected(
            &saved,
            |report| report["evidence"]["threshold"]["sides"].as_array_mut().unwrap().reverse(),
            "evidence",
        );
        rejected(&saved, |report| report["evidence"]["threshold"]["sides"][1][0] = "200".into(), "outside");
        rejected(&saved, |report| report["evidence"]["threshold"]["sides"][0][0] = "0.1".into(), "outside");
        rejected(&saved, |report| report["evidence"]["threshold"]["key"] = "r1".into(), "one range");
        if notes.is_empty() {
            rejected(&saved, |report| report["notes"] = json!(["only-flip"]), "only-flip");
            rejected(&saved, |report| report["evidence"]["threshold"]["sides"][1][1] = json!({}), "two different");
        }
    }
    let notes = |words: &str, key| {
        lindet::threshold(&problem(words), key, &Options::default().digits(3).unwrap()).unwrap().notes().to_vec()
    };
    let patchy = "patchy l1=0.1..5 l2=3 D2=0.5 G2=0.5 g2=1 d1=1 d2=0.5 r=1 gamma_e=0.75 gamma_n=0.5";
    assert_eq!(notes(patchy, "l1"), [Note::OnlyFlip]);
    assert_eq!(notes(&with(patchy, "g2=0.95"), "l1"), []);
    let error = lindet::threshold(&problem(&with(FIGURE_2, "r1=1..2")), "r1", &Options::default()).unwrap_err();
    assert!(error.to_string().contains("no flip"), "{error}");
}

#[test]
fn the_cells_of_a_map_tile_it_and_agree_with_their_corners() {
    let plane = problem(&with(FIGURE_2, "a1=0.3..1.2 a2=1..20"));
    let map = lindet::map(&plane, Axis::linear("A1"), Axis::logarithmic("a2"), &Options::default().budget(60)).unwrap();
    assert_eq!(Region::ALL.iter().map(|region| map.share(*region)).sum::<f64>(), 1.0);
    for region in [Region::LinearByTheorem, Region::LinearByBarrier, Region::Nonlinear, Region::NoInvasion] {
        assert!(map.share(region) > 0.01, "{region}");
        for (cell, end) in
            map.cells.iter().filter(|cell| cell.region == region).take(4).flat_map(|cell| [(cell, 0), (cell, 1)])
        {
            let expected = match region {
                Region::Nonlinear => Determinacy::Nonlinear,
                Region::NoInvasion => Determinacy::NotApplicable,
                _ => Determinacy::Linear,
            };
            assert_eq!(
                certified(&with(FIGURE_2, &format!("a1={} a2={}", cell.x[end], cell.y[end]))).determinacy(),
                expected
            );
        }
    }
}

#[test]
#[ignore = "slow, and run by .ci/run"]
fn a_half_whose_search_fails_keeps_the_barriers_of_its_box() {
    let report =
        certified("reaction-diffusion u_t=u_xx+u*(1-u)*(0.5843+u)+r*(v-u) v_t=v_xx+r*(u-v) invader=u r=3.3..3.9");
    assert!(report.speed().unwrap().to_f64().1 < 1.2, "{report}");
    verified(&report);
}
