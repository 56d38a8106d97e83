//! A wrongly encoded theorem verifies perfectly, so every proved claim is held against simulation.

use crate::generators::problems;
use crate::property::Tally;
use crate::*;
use approx::assert_relative_eq;
use lindet::{Determinacy, Fate, Invasion, Model, Quantity, Settings, Simulation, Status, TheoremId};
use proptest::prelude::*;

const RESTLESS: &str = "not at rest behind";

fn middle(report: &Report, quantity: Quantity) -> Option<f64> {
    report.value(quantity).map(|value| value.to_f64()).map(|(lo, hi)| 0.5 * (lo + hi))
}

fn simulated(report: &Report, settings: Settings) -> Simulation {
    lindet::simulate(report.problem(), &settings).unwrap()
}

/// Holds a report against a simulation, and names what decided it.
fn agree(words: &str) -> &'static str {
    let report = certified(words);
    let mut simulation = simulated(&report, Settings::default());
    if let Some(proved) =
        middle(&report, Quantity::GrowthRate).or(middle(&report, Quantity::SpectralRadius).map(f64::ln))
    {
        assert_relative_eq!(simulation.growth_rate, proved, epsilon = 3e-3, max_relative = 0.01);
        // So near the threshold, the grid decides the fate.
        if proved.abs() < 0.01 {
            return "marginal";
        }
    }
    // Slow growth makes a wide front, which takes longer to settle.
    if simulation.fate == Fate::Inconclusive {
        simulation = simulated(&report, Settings::default().effort(10.0));
    }
    for theorem in
        report.theorems().iter().filter(|theorem| [TheoremId::Cklm55, TheoremId::Cklm610].contains(&theorem.id()))
    {
        assert!(theorem.status() != Status::Holds || simulation.growth_rate > 0.0, "{words}");
    }
    if report.invasion() == Invasion::No {
        assert_eq!(simulation.fate, Fate::DiesOut, "{words}");
        return "no invasion";
    }
    let (measured, (lo, hi)) =
        (simulation.speed.unwrap_or_else(|| panic!("{words}: {}", simulation.fate)), report.speed().unwrap().to_f64());
    let aim = measured.value * if report.problem().model() == Model::Patchy { 0.01 } else { 0.005 };
    // The error estimate must cover the error too.
    let tolerance = aim.min(measured.error);
    assert!(
        lo - tolerance <= measured.value && measured.value <= hi + tolerance,
        "{words}: {measured:?} against {lo} to {hi}"
    );
    // Two sexes that compete hard need not come to rest behind the front, and nothing is proved of that.
    if report.problem().model() != Model::TwoSex {
        // Competitors that are nearly matched take too long.
        let Some(behind) = &simulation.behind else { return RESTLESS };
        state_behind_agrees(&report, behind);
    }
    let mut holding = report.theorems().iter().filter(|own| own.status() == Status::Holds).map(|own| own.id());
    let is_linear_by = |id: &TheoremId| id.gives() == TheoremId::Kpp.gives();
    let deciding = holding.clone().find(is_linear_by).or(holding.next());
    match (report.determinacy(), deciding) {
        (Determinacy::Linear, _)
            if [TheoremId::Barrier, TheoremId::GridBarrier].iter().any(|id| report.theorem(*id).is_some()) =>
        {
            "linear by barrier"
        }
        (Determinacy::Linear, Some(id)) => id.as_str(),
        (Determinacy::Undecided, Some(id @ (TheoremId::Cklm55 | TheoremId::Cklm610))) => {
            // Equality is not proved, and yet a wrong linear speed would show here.
            middle(&report, Quantity::LinearSpeed).inspect(|linear| {
                assert!(measured.value > linear - tolerance && measured.value < 1.05 * linear, "{words}")
            });
            id.as_str()
        }
        (determinacy, _) => determinacy.as_str(),
    }
}

fn state_behind_agrees(report: &Report, behind: &[f64]) {
    let order = if report.problem().model() == Model::Sedentary {
        [Quantity::CapacityResting, Quantity::CapacityMoving]
    } else {
        [Quantity::CapacityMoving, Quantity::CapacityResting]
    };
    for pair in [[Quantity::TargetInvader, Quantity::TargetResident], order] {
        for (quantity, found) in pair.into_iter().zip(behind) {
            middle(report, quantity).inspect(|proved| {
                assert!((found - proved).abs() < 2e-3 * (1.0 + proved), "{}: {quantity} is {found}", report.problem())
            });
        }
    }
    if report.theorem(TheoremId::Wks1).is_some_and(|theorem| theorem.status() == Status::Holds) {
        for (found, bounds) in behind.iter().zip([
            [Quantity::ULower, Quantity::UStar, Quantity::UUpper],
            [Quantity::VLower, Quantity::VStar, Quantity::VUpper],
        ]) {
            let [lower, star, upper] = bounds.map(|bound| middle(report, bound).unwrap());
            assert!(
                lower - 1e-4 <= *found && *found <= upper + 1e-4 && (found - star).abs() < 1e-3,
                "{}",
                report.problem()
            );
        }
    }
}

fn cross_validate(model: Model, cases: u32) -> Tally {
    let tally = for_all(cases, problems(model), |words| agree(&words));
    // Such a case escapes the check of the state behind, so it must be rare.
    assert!(tally.share(RESTLESS) < 0.01, "{model}");
    tally
}

#[test]
fn lotka_volterra() {
    cross_validate(Model::LotkaVolterra, 48).at_least(&[
        ("llw-2.1", 6),
        ("linear by barrier", 6),
        ("nonlinear", 4),
        ("no invasion", 2),
    ]);
}

#[test]
#[ignore = "slow, and run by .ci/run"]
fn allee_lotka_volterra() {
    cross_validate(Model::AlleeLotkaVolterra, 48).at_least(&[
        ("meng-2.2", 4),
        ("linear by barrier", 6),
        ("nonlinear", 4),
        ("no invasion", 2),
    ]);
}

#[test]
#[ignore = "slow, and run by .ci/run"]
fn beverton_holt() {
    cross_validate(Model::BevertonHolt, 40).at_least(&[
        ("llw-3.1", 4),
        ("ray", 2),
        ("linear by barrier", 2),
        ("no invasion", 1),
    ]);
}

#[test]
#[ignore = "slow, and run by .ci/run"]
fn allee_beverton_holt() {
    cross_validate(Model::AlleeBevertonHolt, 40).at_least(&[
        ("meng-3.2", 2),
        ("ray", 4),
        ("linear by barrier", 2),
        ("no invasion", 1),
    ]);
}

#[test]
#[ignore = "slow, and run by .ci/run"]
fn sedentary() {
    cross_validate(Model::Sedentary, 36).at_least(&[("hl-10", 12), ("linear by barrier", 2), ("no invasion", 1)]);
}

#[test]
fn quiescent() {
    cross_validate(Model::Quiescent, 20).at_least(&[("hl-10", 8), ("linear by barrier", 1)]);
}

#[test]
fn fisher() {
    cross_validate(Model::Fisher, 40).at_least(&[
        ("kpp", 6),
        ("linear by barrier", 2),
        ("nonlinear", 6),
        ("no invasion", 2),
    ]);
}

#[test]
#[ignore = "slow, and run by .ci/run"]
fn grazing() {
    cross_validate(Model::Grazing, 30).at_least(&[("wks-1", 6), ("undecided", 4), ("no invasion", 1)]);
}

#[test]
#[ignore = "slow, and run by .ci/run"]
fn patchy() {
    cross_validate(Model::Patchy, 30).at_least(&[("ray", 2), ("cklm-6.10", 3), ("no invasion", 3)]);
}

#[test]
#[ignore = "slow, and run by .ci/run"]
fn two_sex() {
    cross_validate(Model::TwoSex, 16).at_least(&[("two-sex-linear", 6), ("no invasion", 2)]);
}

#[test]
#[ignore = "slow, and run by .ci/run"]
fn two_sexes_that_compete_hard_and_unevenly_keep_the_linear_speed() {
    let classes =
        proptest::collection::vec((log_uniform(0.1, 3.0), log_uniform(0.01, 200.0), log_uniform(0.01, 5.0)), 6);
    let tally = for_all(8, (log_uniform(8.0, 300.0), classes), |(lambda, classes)| {
        let classes = classes
            .iter()
            .zip(1..)
            .map(|((d, beta, gamma), i)| format!(" d{i}={d} alpha{i}=0.5 beta{i}={beta} gamma{i}={gamma}"));
        agree(&format!("two-sex tau=0.3 lambda={lambda}{}", classes.collect::<String>()))
    });
    tally.at_least(&[("two-sex-linear", 8)]);
}

/// Just inside the ray's boundary the front is pulled. Far beyond it the front is pushed, so the hypothesis is no idle one.
#[test]
fn a_periodic_ray_agrees_with_simulation_on_both_sides_of_its_boundary() {
    let habitats = (
        log_uniform(1.0, 4.0),
        log_uniform(0.5, 2.0),
        log_uniform(0.4, 1.5),
        50..95,
        log_uniform(0.3, 1.0),
        log_uniform(0.3, 0.6),
    );
    let tally = for_all(3, habitats, |(l1, l2, big_d, capacity, d, gamma_e)| {
        let at = |gamma_n: f64| {
            format!(
                "patchy l1={l1} l2={l2} D2={big_d} G2={capacity}/100 g2=1 d1=1 d2={d} r=1 gamma_e={gamma_e} gamma_n={gamma_n:.6}"
            )
        };
        let holds = |gamma_n| certified(&at(gamma_n)).determinacy() == Determinacy::Linear;
        let Some(inside) =
            (0..100).map(|step| 1.02_f64.powi(step) / gamma_e).take_while(|gamma_n| holds(*gamma_n)).last()
        else {
            return "never";
        };
        assert_eq!(agree(&at(inside)), "ray");
        let (outside, far) = (certified(&at(1.02 * inside)), certified(&at(15.0 * inside)));
        assert_eq!(outside.theorem(TheoremId::Ray).unwrap().status(), Status::Fails);
        let linear = middle(&far, Quantity::LinearSpeed).unwrap();
        let [near, far] =
            [outside, far].map(|report| simulated(&report, Settings::default()).speed.unwrap().value / linear);
        assert!(near > 0.99 && far > 1.02, "{near} and {far} at {}", at(inside));
        "both sides"
    });
    tally.at_least(&[("both sides", 2)]);
}

/// A factor clearly on one side of 1.
fn side() -> impl Strategy<Value = f64> {
    prop_oneof![log_uniform(0.6, 0.97), log_uniform(1.03, 1.6)]
}

#[test]
fn a_population_grows_in_a_habitat_longer_than_the_critical_length() {
    let models = prop_oneof![problems(Model::Fisher), problems(Model::Sedentary), problems(Model::Quiescent)];
    let tally = for_all(40, (models, side()), |(words, factor)| {
        let report = certified(&words);
        let Some(critical) = middle(&report, Quantity::CriticalLength) else { return "no invasion" };
        let fate =
            simulated(&report, Settings::default().habitat(if critical > 0.0 { factor * critical } else { 0.05 })).fate;
        assert_eq!(
            fate,
            if factor > 1.0 || critical == 0.0 { Fate::Persists } else { Fate::DiesOut },
            "{words} at {factor}"
        );
        if critical == 0.0 { "any length" } else { fate.as_str() }
    });
    tally.at_least(&[("persists", 8), ("dies-out", 8), ("any length", 1)]);
}

#[test]
#[ignore = "slow, and run by .ci/run"]
fn a_strain_grows_on_the_proved_side_of_each_critical_value_of_a_patchy_habitat() {
    // The key that is moved, whether growth is above the value, and what else the value speaks of.
    let values = [
        (Quantity::L1Star, "l1", true, ""),
        (Quantity::L2Star, "l2", false, ""),
        (Quantity::L1C, "l1", true, " l2=60"),
        (Quantity::D2C, "D2", false, " l2=60"),
        (Quantity::L2C, "l2", false, " D2=1e4"),
        (Quantity::G2C, "G2", true, " l2=60"),
        (Quantity::GammaEC, "gamma_e", false, " l2=60"),
    ];
    let tally = for_all(
        56,
        (log_uniform(0.6, 1.3), log_uniform(0.6, 0.85), 0..values.len(), side()),
        |(l1, gamma_e, choice, factor)| {
            let (words, (quantity, key, above, limit)) = (
                format!("patchy l1={l1} l2=2 D2=0.5 G2=0 g2=1 d1=1 d2=1 r=1 gamma_e={gamma_e} gamma_n=0.5"),
                values[choice],
            );
            let Some(critical) = middle(&certified(&words), quantity) else { return "absent" };
            let moved = problem(&with(
                &words,
                &format!(
                    "{key}={:.5e}{limit}",
                    (critical + (factor - 1.0) * critical.abs().max(if key == "G2" { 0.02 } else { 0.0 }))
                        .min(if key == "G2" { 1.0 } else { 99.0 })
                ),
            ));
            let grows = lindet::simulate(&moved, &Settings::default().duration(1.0)).unwrap().growth_rate > 0.0;
            assert_eq!(grows, above == (factor > 1.0), "{moved}");
            if grows { "grows" } else { "declines" }
        },
    );
    tally.at_least(&[("grows", 15), ("declines", 15)]);
}
