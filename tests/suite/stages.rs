//! Stage matrices: against the general recursion and closed forms, over ranges, and their sensitivities.

use crate::{certified, for_all, log_uniform, problem, with};
use lindet::{Determinacy, Enclosure, Front, Invasion, Note, Options, Quantity, Rational, Report, Status, TheoremId};
use proptest::prelude::*;
use serde_json::{Value, json};

const PAIR: &str = "stage-structured stays=0.2,0;0.4,0.5 moves=0,4;0,0 kernel=gaussian(2)";

fn matrix(count: usize, entry: impl Fn(usize, usize) -> f64) -> String {
    let row = |i| (0..count).map(|j| format!("{:.6e}", entry(i, j))).collect::<Vec<_>>().join(",");
    (0..count).map(row).collect::<Vec<_>>().join(";")
}

fn middle(value: &Enclosure) -> f64 {
    0.5 * (value.to_f64().0 + value.to_f64().1)
}

fn value(report: &Report, quantity: Quantity) -> f64 {
    middle(&report.value(quantity).unwrap_or_else(|| panic!("no {quantity} in {report}")))
}

fn sensitive(words: &str) -> Report {
    lindet::certify_with(&problem(words), &Options::default().sensitivity(true))
}

fn rejection(report: &Report, forge: impl Fn(&mut Value)) -> String {
    let mut saved: Value = serde_json::from_str(&report.to_json()).unwrap();
    lindet::verify(&saved.to_string()).unwrap();
    forge(&mut saved);
    lindet::verify(&saved.to_string()).unwrap_err().to_string()
}

/// Up to five stages in a ring, with other entries at random.
fn life_cycles() -> impl Strategy<Value = (usize, Vec<f64>, Vec<f64>, &'static str)> {
    let entries = |most| proptest::collection::vec(prop_oneof![2 => Just(0.0), 1 => log_uniform(0.01, most)], 25);
    let kernels = prop::sample::select(
        &["gaussian(1.5)", "laplace(0.7)", "uniform(2)", "lattice(0.9,1)", "radial(wald(2,3))"][..],
    );
    (2..=5_usize, entries(0.3), entries(9.0), kernels).prop_map(|(count, mut stays, mut moves, kernel)| {
        (1..count).for_each(|i| stays[5 * i + i - 1] = 0.5);
        moves[count - 1] += 3.0;
        (count, stays, moves, kernel)
    })
}

fn words((count, stays, moves, kernel): &(usize, Vec<f64>, Vec<f64>, &str)) -> String {
    let [stays, moves] = [stays, moves].map(|own| matrix(*count, |i, j| own[5 * i + j]));
    format!("stage-structured stays={stays} moves={moves} kernel={kernel}")
}

#[test]
fn the_speed_is_that_of_the_same_equations_typed_out() {
    let tally = for_all(40, life_cycles(), |case| {
        let (count, stays, moves, kernel) = &case;
        let sum = |own: &[f64], i: usize| {
            (0..*count).map(|j| format!("{:.6e}*n{j}", own[5 * i + j])).collect::<Vec<_>>().join("+")
        };
        let equations = (0..*count).map(|i| format!(" n{i}_next={}+disperse(k,{})", sum(stays, i), sum(moves, i)));
        let typed = problem(&format!("recursion k={kernel}{}", equations.collect::<String>()));
        let (ours, typed) =
            (certified(&words(&case)), lindet::certify_with(&typed, &Options::default().barriers(false).most_bits(53)));
        assert_eq!(ours.invasion(), typed.invasion());
        for (quantity, value) in ours.values() {
            let (lo, hi) = value.to_f64();
            assert!(hi - lo <= 1e-12 * hi || value.is_infinite(), "{ours}");
            assert!(typed.value(quantity).is_none_or(|other| other.overlaps(&value)), "{ours}\n{typed}");
        }
        assert!(
            ours.speed().is_none() && ours.value(Quantity::LinearSpeed).is_some() == (ours.invasion() == Invasion::Yes)
        );
        match ours.value(Quantity::DecayRate) {
            Some(rate) if rate.is_infinite() => "longest step",
            Some(_) => "pulled",
            None => "no invasion",
        }
    });
    tally.at_least(&[("pulled", 15), ("longest step", 1), ("no invasion", 1)]);
}

#[test]
fn sensitivities_match_differences_and_elasticities_have_their_sum() {
    let tally = for_all(20, (life_cycles(), 0..5_usize, 0..5_usize), |(case, i, j)| {
        let report = sensitive(&words(&case));
        let Some((slopes, shares)) = report.sensitivity().zip(report.elasticity()) else {
            assert!(report.to_string().contains("Sensitivities: none"));
            return "none";
        };
        let (speed, i, j) = (value(&report, Quantity::LinearSpeed), i % case.0, j % case.0);
        let total: f64 = shares.stays.iter().chain(&shares.moves).flatten().map(middle).sum();
        approx::assert_relative_eq!(total, 1.0 / (speed * value(&report, Quantity::DecayRate)), max_relative = 1e-8);
        for (key, entries, slopes) in [("stays", &case.1, &slopes.stays), ("moves", &case.2, &slopes.moves)] {
            // The speed can bend sharply in an entry that is 0, so the step is tiny.
            let (entry, step): (Rational, Rational) =
                (format!("{:.6e}", entries[5 * i + j]).parse().unwrap(), "1e-20".parse().unwrap());
            let speed_at = |entry: &Rational| {
                let moved = problem(&format!("{} {key}_{}_{}={entry}", words(&case), i + 1, j + 1));
                let report = lindet::certify_with(&moved, &Options::default().digits(35).unwrap());
                report.value(Quantity::LinearSpeed).unwrap().lo().unwrap()
            };
            let difference = (speed_at(&(&entry + &step)) - speed_at(&entry)).to_f64() / 1e-20;
            approx::assert_relative_eq!(difference, middle(&slopes[i][j]), max_relative = 1e-6, epsilon = 1e-10);
        }
        // Stretching every distance stretches the speed. The shape of a WALD kernel is a distance too.
        let distances = shares.kernel.iter().skip(usize::from(case.3.starts_with("lattice")));
        approx::assert_relative_eq!(distances.map(|own| middle(&own.value)).sum::<f64>(), 1.0, max_relative = 1e-7);
        lindet::verify(&report.to_json()).unwrap();
        "some"
    });
    tally.at_least(&[("some", 10)]);
}

#[test]
fn a_new_link_from_a_later_stage_has_a_slope_unless_the_speed_would_jump() {
    let later = |own: &str| {
        format!("stage-structured stays=0.2,0,0;0.4,0.5,0;0,0.3,0 moves=0,4,0;0,0,0;0,0,{own} kernel=gaussian(1)")
    };
    let (report, raised) = (sensitive(&later("0.1")), certified(&(later("0.1") + " stays_2_3=1e-7")));
    let difference = (value(&raised, Quantity::LinearSpeed) - value(&report, Quantity::LinearSpeed)) / 1e-7;
    let slopes = &report.sensitivity().unwrap().stays;
    approx::assert_relative_eq!(difference, middle(&slopes[1][2]), max_relative = 1e-4);
    assert_eq!(slopes[2][1].to_f64(), (0.0, 0.0));
    let report = sensitive(&later("0.99").replace("0,4,0", "0,40,0"));
    let slopes = &report.sensitivity().unwrap().stays;
    assert!(slopes[1][2].to_f64() == (0.0, f64::INFINITY) && slopes[1][0].hi().is_some(), "{slopes:?}");
    lindet::verify(&report.to_json()).unwrap();
}

#[test]
fn forged_sensitivities_are_rejected() {
    let report = sensitive(PAIR);
    let moved = json!({"lo": "0.46243", "hi": "0.5"});
    assert!(
        rejection(&report, |saved| saved["elasticity"]["moves"][0][1] = moved.clone())
            .contains("elasticity.moves[0][1]")
    );
    assert!(
        rejection(&report, |saved| saved["sensitivity"]["stays"][0][1] = json!({"lo": "0", "hi": "0"}))
            .contains("is false")
    );
    assert!(
        rejection(&report, |saved| saved["elasticity"]["kernel"][0] = moved.clone()).contains("elasticity.kernel[0]")
    );
    assert!(
        rejection(&report, |saved| drop(saved["sensitivity"]["stays"][1].as_array_mut().unwrap().pop()))
            .contains("length")
    );
    assert!(
        rejection(&report, |saved| drop(saved["sensitivity"]["moves"].as_array_mut().unwrap().pop())).contains("rows")
    );
    let table: Value = serde_json::from_str::<Value>(&report.to_json()).unwrap()["elasticity"].clone();
    for other in [with(PAIR, "moves=0,4..5;0,0"), crate::FIGURE_2.into()] {
        assert!(rejection(&certified(&other), |saved| saved["elasticity"] = table.clone()).contains("no such thing"));
    }
}

/// Sizes that grow by a Gaussian step. Offspring are spread over the small sizes, and only they disperse.
fn by_size(count: usize) -> String {
    let (size, width) = (|i: usize| 10.0 * (i as f64 + 0.5) / count as f64, 10.0 / count as f64);
    let normal = |x: f64, sd: f64| width * (-0.5 * (x / sd).powi(2)).exp() / (sd * std::f64::consts::TAU.sqrt());
    let stays = matrix(count, |i, j| (0.4 + 0.05 * size(j)) * normal(size(i) - 1.0 - 0.85 * size(j), 0.4));
    let moves = matrix(count, |i, j| 0.02 * (0.8 * size(j)).exp() * 10.0 * normal(size(i) - 1.5, 0.4));
    format!("stage-structured stays={stays} moves={moves} kernel=laplace(1)")
}

#[test]
fn finer_meshes_of_an_integral_model_agree_and_keep_their_digits() {
    let [coarse, fine] = [40, 90].map(|count| sensitive(&(by_size(count) + " crowding=exp(-n)")));
    for report in [&coarse, &fine] {
        let (lo, hi) = report.speed().unwrap().to_f64();
        assert!(report.determinacy() == Determinacy::Linear && hi - lo < 1e-12 * hi, "{report}");
        assert!(report.to_string().lines().count() < 45, "{report}");
    }
    approx::assert_relative_eq!(value(&coarse, Quantity::Speed), value(&fine, Quantity::Speed), max_relative = 1e-3);
    lindet::verify(&coarse.to_json()).unwrap();
}

#[test]
fn a_long_periodic_life_has_its_closed_form() {
    // Only the last of 200 ages breeds, so the speed is that of one generation, divided by its length.
    let stays = matrix(200, |i, j| if i == j + 1 { 0.5 } else { 0.0 });
    let moves = matrix(200, |i, j| if (i, j) == (0, 199) { 1e62 } else { 0.0 });
    let report = certified(&format!("stage-structured stays={stays} moves={moves} kernel=gaussian(1)"));
    let gain = 62.0 * 10_f64.ln() - 199.0 * 2_f64.ln();
    approx::assert_relative_eq!(
        value(&report, Quantity::LinearSpeed),
        (2.0 * gain).sqrt() / 200.0,
        max_relative = 1e-12
    );
}

#[test]
fn a_tie_is_settled_in_a_large_matrix() {
    let even = |entry: &str| vec![vec![entry; 70].join(","); 70].join(";");
    let report =
        certified(&format!("stage-structured stays={} moves={} kernel=gaussian(1)", even("1/105"), even("1/210")));
    assert_eq!((report.invasion(), report.notes()), (Invasion::No, &[Note::Neutral][..]));
}

#[test]
fn two_corners_enclose_any_number_of_ranges() {
    let all = |entry: &str| vec![vec![entry; 30].join(","); 30].join(";");
    let at = |stays, moves, kernel| {
        certified(&format!(
            "stage-structured stays={} moves={} kernel={kernel} crowding=1/(1+n)",
            all(stays),
            all(moves)
        ))
    };
    let whole = at("0.01..0.02", "0.03..0.05", "wald(1..2,3..4)");
    let [slow, fast, inner] =
        [at("0.01", "0.03", "wald(1,4)"), at("0.02", "0.05", "wald(2,3)"), at("0.011", "0.049", "wald(1.1,3)")];
    assert_eq!(whole.determinacy(), Determinacy::Linear);
    for quantity in [Quantity::Speed, Quantity::GrowthFactor] {
        let (lo, hi) = whole.value(quantity).unwrap().to_f64();
        approx::assert_relative_eq!(lo, value(&slow, quantity), max_relative = 1e-11);
        approx::assert_relative_eq!(hi, value(&fast, quantity), max_relative = 1e-11);
    }
    for point in [&slow, &fast, &inner] {
        assert!(whole.value(Quantity::DecayRate).unwrap().contains(&point.value(Quantity::DecayRate).unwrap()));
    }
    lindet::verify(&whole.to_json()).unwrap();
    let mixed = at("0.01..0.02", "0.01..0.05", "gaussian(1)");
    assert!(mixed.invasion() == Invasion::Mixed && mixed.to_string().len() < 4000);
    lindet::verify(&mixed.to_json()).unwrap();
}

#[test]
#[ignore = "slow, and run by .ci/run"]
fn a_range_that_may_start_a_second_class_leaves_the_speed_out() {
    let with_own =
        |own| certified(&format!("stage-structured stays=0,0;0..0.1,{own} moves=2,0..0.1;0,0 kernel=gaussian(1)"));
    let (tame, rival) = (with_own("0.5..1"), with_own("0.5..1.01"));
    assert!(tame.value(Quantity::LinearSpeed).is_some() && tame.notes() == [Note::FeedingStages], "{tame}");
    assert!(rival.invasion() == Invasion::Yes && rival.value(Quantity::LinearSpeed).is_none(), "{rival}");
    lindet::verify(&tame.to_json()).unwrap();
}

#[test]
fn a_stage_that_feeds_the_class_is_named_and_cannot_be_dropped() {
    let words = "stage-structured stays=0,0;0.1,0 moves=0.9,0;0,2 kernel=gaussian(1) stages=drifter,plant";
    let report = certified(words);
    assert!(report.to_string().contains("They are: drifter."), "{report}");
    assert!(rejection(&report, |saved| saved["notes"] = json!([])).contains("feeding-stages"));
    let report = certified(&format!("{words} crowding=1/(1+n)"));
    let levels: Vec<_> = report.behind().iter().map(|level| level.densities.to_f64()).collect();
    assert_eq!(levels, [(0.0, 0.0), (0.0, f64::INFINITY)]);
    assert!(rejection(&report, |saved| saved["behind"]["drifter"]["hi"] = json!("1")).contains("behind"));
}

#[test]
fn no_stage_is_named_where_the_class_changes_over_the_ranges() {
    // In the first, stage 2 joins the class. In the second, it has a front of its own where stage 1 does not grow.
    for matrices in ["stays=0,0..0.1;0.3,0 moves=1.1,0;0,0", "stays=0.9..1.1,0;0,0 moves=0,0;0,0.5"] {
        let problem = problem(&format!("stage-structured {matrices} kernel=gaussian(1) crowding=(1+20*n)/(1+n)^2"));
        let text = lindet::certify_with(&problem, &Options::default().budget(400)).to_string();
        let text = text.replace("\n     ", "");
        assert!(text.contains("may differ from point to point") && !text.contains("stages are:"), "{text}");
    }
}

#[test]
fn a_speed_is_said_to_be_that_of_one_class_and_so_is_a_front() {
    // The second stage outruns the first, which stays where it is.
    let report = sensitive("stage-structured stays=1.2,0;1,0 moves=0,0;0,0.9 kernel=gaussian(1) crowding=1 stages=a,b");
    assert!(
        report.to_string().replace("\n     ", "").contains("spread faster. The invader's stages are: a."),
        "{report}"
    );
    assert!(rejection(&report, |saved| saved["notes"] = json!([])).contains("other-stages"));
    let front =
        certified("stage-structured stays=0,0;0.5,0 moves=0,0;0,0.9 kernel=gaussian(1) crowding=(1+9*n)/(1+n)^2");
    assert!(front.front() == Some(Front::Advances) && front.notes() == [Note::FeedingStages], "{front}");
    assert!(rejection(&front, |saved| saved["notes"] = json!([])).contains("feeding-stages"));
    let slopes = sensitive("stage-structured stays=0.5,1;0,0 moves=1,0;0,0.9 kernel=gaussian(1)");
    assert!(
        rejection(&slopes, |saved| (saved["notes"], saved["values"]) = (json!([]), json!({})))
            .contains("feeding-stages")
    );
}

#[test]
fn sensitivities_survive_a_decay_rate_at_the_end_of_the_kernel_s_domain() {
    let at = |kernel| format!("stage-structured stays=0.1,0;1,0 moves=0,3;0,0 kernel=radial(wald({kernel}))");
    let report = sensitive(&at("7,0.9"));
    let speed = |words: &str| value(&certified(words), Quantity::LinearSpeed);
    let slopes = report.sensitivity().unwrap();
    for (slope, raised) in
        [(&slopes.kernel[0].value, at("7.000001,0.9")), (&slopes.moves[0][1], at("7,0.9") + " moves_1_2=3.000001")]
    {
        approx::assert_relative_eq!(middle(slope), (speed(&raised) - speed(&at("7,0.9"))) / 1e-6, max_relative = 1e-4);
    }
}

#[test]
fn a_box_must_hold_its_solutions_and_its_releases() {
    let report = certified(&format!("{PAIR} crowding=exp(-n)"));
    assert_eq!(report.theorem(TheoremId::Tangent).unwrap().status(), Status::Holds);
    for stage in 0..2 {
        let lowered = |saved: &mut Value| {
            let level = saved["evidence"]["stage_levels"][stage].as_f64().unwrap() * 0.9;
            saved["evidence"]["stage_levels"][stage] = json!(level);
            saved["behind"][format!("stage {}", stage + 1)]["hi"] = json!("0.1");
        };
        assert!(rejection(&report, lowered).contains("determinacy"));
    }
    assert!(rejection(&report, |saved| saved["behind"]["stage 1"]["hi"] = json!("inf")).contains("behind"));
    assert!(rejection(&report, |saved| saved["evidence"] = json!({})).contains("determinacy"));
}

#[test]
fn barriers_take_a_small_class_within_a_larger_matrix() {
    let allee = "kernel=gaussian(1) crowding=(1+15*n)/(1+n)^2";
    let three = |fecundity| {
        format!("stage-structured stays=0.9,0,0.3;0,0.2,0;0,0.4,0.5 moves=0,0,0;0,0,{fecundity};0,0,0 {allee}")
    };
    let pushed = certified(&three(1.6));
    assert!(pushed.determinacy() == Determinacy::Nonlinear && (value(&pushed, Quantity::Speed) - 0.63897).abs() < 1e-3);
    assert_eq!(
        pushed.behind().iter().map(|level| level.densities.hi().is_some()).collect::<Vec<_>>(),
        [false, true, true]
    );
    assert_eq!(certified(&three(0.9)).front(), Some(Front::Advances));

    // The same barriers say nothing once another class is the one that grows.
    let report = certified(&three(0.9));
    let other = |saved: &mut Value| {
        *saved = json!({"format": 1, "problem": saved["problem"], "evidence": saved["evidence"], "behind": saved["behind"],
            "invasion": "yes", "determinacy": "nonlinear"});
        saved["problem"]["stays_1_1"] = json!("1.1");
    };
    assert!(rejection(&report, other).contains("determinacy"));
}

#[test]
fn a_large_class_with_an_allee_effect_gets_bounds() {
    let report = certified(&(by_size(20) + " crowding=(1+4*n)/(1+n)^2"));
    let ((lo, hi), linear) = (report.speed().unwrap().to_f64(), value(&certified(&by_size(20)), Quantity::LinearSpeed));
    assert!(report.determinacy() == Determinacy::Undecided && report.to_string().contains("at most 12"), "{report}");
    assert!((lo - linear).abs() < 1e-9 && 1.02 * linear < hi && hi < 1.3 * linear, "{report}");
    lindet::verify(&report.to_json()).unwrap();
}

#[test]
fn the_text_says_what_the_speed_is_and_warns_of_likely_slips() {
    let text = |changes| certified(&with(PAIR, changes)).to_string().replace('\n', " ");
    assert!(text("stages=a,b").contains("formula's answer only") && !text("stages=a,b").contains("Check:"));
    assert!(text("stays=0.2,0.6;0,0.5").contains("column 2 of `stays` (`stage 2`) sums to about 1.1"));
    assert!(!text("stays=0.2,0.5;0,0.5").contains("Check:"));
    assert!(
        text("kernel=sample(1,2)").contains("along a line") && !text("kernel=radial(sample(1,2))").contains("Check:")
    );
    assert!(text("kernel=cauchy(1)").contains("no finite speed"));
    assert!(text("kernel=cauchy(1) crowding=1/(1+n)").contains("accelerates"));
    let ranking = sensitive(&format!("{PAIR} stages=young,old")).to_string();
    let place = |line| ranking.find(line).unwrap();
    assert!(
        place("moves: old to young") < place("stays: old to old")
            && place("stays: old to old") < place("stays: young to young")
    );
}

#[test]
fn bad_input_names_the_matrix_the_row_and_the_column() {
    for (changes, key, words) in [
        ("stays=0.2,0;-0.4,0.5", "stays", "row 2, column 1: `-0.4` is negative"),
        ("moves=0,NA;0,0 stages=a,b", "moves", "row 1, column 2 (from `b` to `a`): `NA` is not a number"),
        ("moves=0,;0,0", "moves", "row 1, column 2: the entry is missing"),
        ("stays=0.2,0;0.4", "stays", "row 2 has 1 column"),
        ("moves=1", "moves", "is 1 by 1"),
        ("moves_3_1=1", "moves_3_1", "outside the matrix"),
        ("moves_1_2=-1", "moves_1_2", "negative"),
        ("crowding=2/(1+n)", "crowding", "must be 1 at n = 0"),
        ("crowding=n/n", "crowding", "defined at n = 0"),
        ("stages=a,a", "stages", "twice"),
        ("stages=a", "stages", "1 names for 2 stages"),
    ] {
        let error = with(PAIR, changes).parse::<lindet::Problem>().unwrap_err();
        assert!(error.key() == Some(key) && error.to_string().contains(words), "{error}");
    }
}
