//! `wald`, `gamma` and `radial` in whole models: over ranges, under barriers, and against the simulator.

use crate::*;
use lindet::{Determinacy, Quantity, Settings};

const SEEDS: &str = "beverton-holt rho1=2 rho2=1 alpha1=0.5 alpha2=1 k1=gaussian(1) k2=gaussian(1)";

fn ends(words: &str, quantity: Quantity) -> (f64, f64) {
    let report = lindet::certify_with(&problem(words), &lindet::Options::default().barriers(false));
    report.value(quantity).unwrap_or_else(|| panic!("{words}")).to_f64()
}

#[track_caller]
fn is_simulated_within(words: &str, (lo, hi): (f64, f64)) {
    let simulation = lindet::simulate(&problem(words), &Settings::default()).unwrap();
    let speed = simulation.speed.unwrap_or_else(|| panic!("{words}: {:?}", simulation.reason));
    let margin = speed.error.min(0.005 * hi.abs());
    assert!(lo - margin <= speed.value && speed.value <= hi + margin, "{words}: {speed:?}, not {lo} to {hi}");
}

#[test]
fn pulled_speeds_are_narrow_and_the_simulator_finds_them() {
    for kernel in ["wald(1,4)", "gamma(0.7,2)", "radial(gamma(2.5,1.5))", "radial(sample(0.2,0.5,0.5,1,1.5,2,4))"] {
        let words = format!("recursion n_next=0.3*n+disperse({kernel},1.2*n/(1+n))");
        let (lo, hi) = ends(&words, Quantity::Speed);
        assert!(hi - lo < 1e-11 * hi, "{words}");
        is_simulated_within(&words, (lo, hi));
    }
}

#[test]
fn a_decay_rate_at_the_very_end_of_the_domain_is_still_enclosed() {
    let mixed = ends("recursion n_next=disperse(0.5*atoms(0:1)+0.5*radial(wald(100,0.1)),3*n/(1+n))", Quantity::Speed);
    let apart = ends("recursion n_next=1.5*n/(1+n)+disperse(radial(wald(100,0.1)),1.5*n/(1+n))", Quantity::Speed);
    assert!(
        mixed.0.max(apart.0) <= mixed.1.min(apart.1) && mixed.1.max(apart.1) < (1.0 + 1e-11) * mixed.0.min(apart.0)
    );
}

#[test]
#[ignore = "slow, and run by .ci/run"]
fn barriers_enclose_pushed_speeds() {
    let many: Vec<_> = (1..=300).map(|k| format!("{}/90000", k * k)).collect();
    for kernel in ["radial(gamma(6,0.5))", &format!("radial(sample({}))", many.join(","))] {
        let words = format!("recursion n_next=disperse({kernel},(1.1*n+6*n^2)/(1+6.1*n^2))");
        let report = certified(&words);
        let (lo, hi) = report.speed().unwrap().to_f64();
        assert!(report.determinacy() == Determinacy::Nonlinear && hi - lo < 4.1e-3 * hi, "{words}: {lo} to {hi}");
        assert!(lindet::verify(&report.to_json()).is_ok());
        is_simulated_within(&words, (lo, hi));
    }
}

#[test]
fn the_speed_falls_as_the_shape_of_wald_rises() {
    for kernel in ["wald(M,L)", "radial(wald(M,L))"] {
        let words = |m, l| with(SEEDS, &format!("alpha2=9 k1={}", kernel.replace('M', m).replace('L', l)));
        let (slowest, fastest) =
            (ends(&words("2", "4"), Quantity::LinearSpeed), ends(&words("2.5", "3"), Quantity::LinearSpeed));
        let report = lindet::certify_with(
            &problem(&words("2..2.5", "3..4")),
            &lindet::Options::default().barriers(false).budget(4),
        );
        let (lo, hi) = report.value(Quantity::LinearSpeed).unwrap().to_f64();
        assert!(lo <= slowest.1 && fastest.0 <= hi && hi - lo < 1.0001 * (fastest.1 - slowest.0), "{kernel}");
        // The bound on the true speed is that of the fastest kernel, with no resident in its way.
        let alone = ends(&with(&words("2.5", "3"), "alpha1=0"), Quantity::LinearSpeed);
        let bound = report.speed().unwrap().to_f64().1;
        assert!(report.determinacy() == Determinacy::Linear || alone.0 <= bound, "{kernel}");
    }
}

#[test]
fn parameters_reach_inside_radial_and_may_be_named_as_a_kernel_is() {
    let speed =
        |kernel: &str| ends(&format!("recursion n_next=disperse(k,3*n/(1+n)) k={kernel}"), Quantity::LinearSpeed);
    assert_eq!(
        speed("radial(w*lattice(gamma,d)+w*gamma(d,gamma)) w=0.5 gamma=0.25 d=3"),
        speed("radial(0.5*lattice(0.25,3)+0.5*gamma(3,0.25))")
    );
    let (lo, hi) = speed("radial(wald(2,l)) l=3..4");
    let (slowest, fastest) = (speed("radial(wald(2,4))").1, speed("radial(wald(2,3))").0);
    assert!((0.99 * slowest..=slowest).contains(&lo) && (fastest..1.01 * fastest).contains(&hi), "{lo} to {hi}");
}
