//! Properties of the proofs alone.

use crate::generators::problems;
use crate::*;
use lindet::{Determinacy, Invasion, Model, Options, Quantity, Rational, Status};
use proptest::prelude::*;

fn any_problem() -> impl Strategy<Value = String> {
    proptest::sample::select(Model::ALL).prop_flat_map(problems)
}

/// The problem with lengths multiplied by 3 and, where time is continuous, rates by 4. Also the factor on its speed.
fn rescaled(original: &Problem) -> Option<(Problem, i64)> {
    let (lengths, rates): (&[&str], &[&str]) = match original.model() {
        Model::LotkaVolterra | Model::AlleeLotkaVolterra => (&["d1", "d2"], &["r1", "r2"]),
        Model::Sedentary | Model::Quiescent | Model::Fisher => (&["D"], &["mu", "gamma1", "gamma2", "r", "f"]),
        Model::Grazing => (&["a1", "a2"], &["alpha", "beta", "gamma", "r"]),
        Model::TwoSex => (&["d1", "d2", "d3", "d4", "d5", "d6"], &[]),
        Model::BevertonHolt | Model::AlleeBevertonHolt => (&[], &[]),
        // It is nondimensional already.
        _ => return None,
    };
    let time = if rates.is_empty() { 1 } else { 4 };
    let times = |value: &str, factor: i64| {
        value.parse::<Rational>().map_or(format!("{factor}*({value})"), |x| (&x * &factor.into()).to_string())
    };
    // A kernel's scale is its last argument.
    let widened = |term: &str| {
        term.rfind([',', '(']).map_or(String::new(), |at| format!("{}{})", &term[..=at], times(&term[at + 1..], 3)))
    };
    let parameters = original.parameters().map(|(key, value)| match key {
        "k1" | "k2" => (key, value.split(')').map(widened).collect()),
        _ if lengths.contains(&key) => (key, times(value, 9 * time)),
        _ if rates.contains(&key) => (key, times(value, time)),
        _ => (key, value.into()),
    });
    Some((Problem::new(original.model(), parameters).unwrap(), 3 * time))
}

#[test]
#[ignore = "slow, and run by .ci/run"]
fn rescaling_space_and_time_rescales_the_speed_and_leaves_the_verdict() {
    let tally = for_all(200, any_problem(), |words| {
        let before = certified(&words);
        let Some((problem, factor)) = rescaled(before.problem()) else { return "nondimensional" };
        let after = lindet::certify(&problem);
        assert_eq!((before.invasion(), before.determinacy()), (after.invasion(), after.determinacy()), "{words}");
        assert!(before.theorems().iter().zip(after.theorems()).all(|(a, b)| a.status() == b.status()), "{words}");
        for quantity in [Quantity::LinearSpeed, Quantity::Speed] {
            if let Some((a, b)) = before.value(quantity).zip(after.value(quantity)) {
                // A search on a grid stops anywhere within its slack.
                let on_grid = quantity == Quantity::Speed && before.theorem(lindet::TheoremId::GridBarrier).is_some();
                approx::assert_relative_eq!(
                    a.to_f64().0 * factor as f64,
                    b.to_f64().0,
                    max_relative = if on_grid { 1e-3 } else { 1e-9 }
                );
                approx::assert_relative_eq!(a.to_f64().1 * factor as f64, b.to_f64().1, max_relative = 1e-3);
            }
        }
        before.determinacy().as_str()
    });
    tally.at_least(&[("linear", 50), ("nonlinear", 4), ("undecided", 5), ("not-applicable", 8)]);
}

#[test]
#[ignore = "slow, and run by .ci/run"]
fn with_budgets_cut_to_nothing_the_answer_is_undecided_or_the_same() {
    let ties = [
        "lotka-volterra d1=1 d2=0.9 r1=0.7 r2=0.7 a1=0.2 a2=9.4",
        "sedentary D=1 mu=0.3 gamma1=0.4 gamma2=0.1 r=0.3",
        "fisher D=1 f=u*(1-u)*(1+1.995*u)",
    ];
    let cases = prop_oneof![8 => any_problem(), 1 => proptest::sample::select(ties.to_vec()).prop_map(String::from)];
    let tally = for_all(200, (cases, prop_oneof![Just(0), Just(64)], any::<bool>()), |(words, bits, barriers)| {
        let full = certified(&words);
        let starved = lindet::certify_with(
            full.problem(),
            &Options::default().most_bits(bits).retries(0).barriers(barriers).digits(1).unwrap(),
        );
        assert!([Invasion::Undecided, full.invasion()].contains(&starved.invasion()), "{words}");
        assert!([Determinacy::Undecided, full.determinacy()].contains(&starved.determinacy()), "{words}");
        for theorem in starved.theorems() {
            assert!(
                theorem.status() == Status::Undecided
                    || full.theorem(theorem.id()).is_none_or(|full| full.status() == theorem.status()),
                "{words}"
            );
        }
        assert!(starved.values().all(|(quantity, value)| full.value(quantity).unwrap().overlaps(&value)), "{words}");
        lindet::verify(&starved.to_json()).unwrap();
        if starved.determinacy() == full.determinacy() { "the same" } else { "lost" }
    });
    tally.at_least(&[("the same", 100), ("lost", 10)]);
}

#[test]
fn the_fast_and_the_exact_paths_agree() {
    let tally = for_all(150, any_problem(), |words| {
        let with = |options: Options| lindet::certify_with(&problem(&words), &options.barriers(false));
        let (fast, exact) =
            (with(Options::default().most_bits(53).verdicts_only()), with(Options::default().digits(30).unwrap()));
        assert!([Invasion::Undecided, exact.invasion()].contains(&fast.invasion()), "{words}");
        assert!([Determinacy::Undecided, exact.determinacy()].contains(&fast.determinacy()), "{words}");
        assert!(
            fast.value(Quantity::LinearSpeed)
                .is_none_or(|fast| fast.contains(&exact.value(Quantity::LinearSpeed).unwrap())),
            "{words}"
        );
        if fast.determinacy() == exact.determinacy() { "the same" } else { "a tie" }
    });
    tally.at_least(&[("the same", 140)]);
}
