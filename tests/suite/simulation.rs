use crate::*;
use lindet::{Fate, Settings, Simulation};

fn simulated(words: &str, settings: Settings) -> Simulation {
    lindet::simulate(&problem(words), &settings).unwrap()
}

const SEEDS: &str = "beverton-holt rho1=2 rho2=1 alpha1=0.5 alpha2=1.5 k2=gaussian(1)";

#[test]
fn known_speeds_lie_within_the_error_estimate() {
    for (words, exact) in [
        (FIGURE_2.to_string(), 2.0 / 3_f64.sqrt()),
        ("lotka-volterra d1=1 d2=5 r1=1 r2=5/12 a1=5/6 a2=4".into(), 1.020_620_726),
        ("fisher D=1 f=u*(1-u)*(1+200*u)".into(), 10.1),
        ("sedentary D=1 mu=0.2 gamma1=1e9 gamma2=2e9 r=1".into(), 0.894_427_191),
        ("quiescent D=1.84 gamma1=0.0986 gamma2=69.1 r=4.92".into(), 0.009_890_201),
        (format!("{SEEDS} k1=gaussian(1)"), 0.900_516_639),
        (with(SEEDS, "k1=lattice(0.5,1) k2=lattice(0.4,1)"), 0.614_180_647),
        (with(SEEDS, "rho1=9 alpha1=0.1 k1=lattice(0.5,1)"), 1.0),
    ] {
        let speed = simulated(&words, Settings::default()).speed.unwrap();
        assert!((speed.value - exact).abs() <= speed.error && speed.error < 0.006 * exact, "{words}: {speed:?}");
    }
}

#[test]
fn a_fat_tail_accelerates() {
    for kernel in ["cauchy(1)", "0.99*gaussian(1)+0.01*student(3,1)", "lognormal(0,1)"] {
        let simulation = simulated(&format!("{SEEDS} k1={kernel}"), Settings::default());
        assert_eq!((simulation.fate, simulation.speed), (Fate::Accelerates, None), "{kernel}");
    }
}

#[test]
fn a_strong_allee_effect_lets_only_a_large_release_spread() {
    let words = "fisher D=1 f=u*(1-u)*(u-0.1)";
    assert_eq!(simulated(words, Settings::default()).fate, Fate::DiesOut);
    approx::assert_relative_eq!(
        simulated(words, Settings::default().release(1.0)).speed.unwrap().value,
        0.4 * 2_f64.sqrt(),
        max_relative = 0.005
    );
}

#[test]
fn settings_override_the_choices() {
    let simulation = simulated(FIGURE_2, Settings::default().spacing(0.25).step(0.125).duration(50.0).domain(1000.0));
    let last = simulation.profiles.last().unwrap();
    assert_eq!((simulation.spacing, simulation.step, last.time, last.places[0]), (0.25, 0.125, 50.0, 0.125));
    assert_eq!(simulated(FIGURE_2, Settings::default().duration(0.1)).fate, Fate::Inconclusive);
}

#[test]
fn what_cannot_be_simulated_is_refused() {
    let refused =
        |words: &str, settings| lindet::simulate(&problem(words), &settings).unwrap_err().key().map(String::from);
    assert_eq!(refused(&format!("{SEEDS} k1=gaussian(1..2)"), Settings::default()).unwrap(), "k1");
    assert_eq!(refused(&with(FIGURE_2, "d1=1e-400"), Settings::default()).unwrap(), "d1");
    assert_eq!(refused(FIGURE_2, Settings::default().step(f64::NAN)).unwrap(), "dt");
    assert_eq!(refused(&format!("{SEEDS} k1=gaussian(1)"), Settings::default().spacing(1e-9)).unwrap(), "dx");
}
