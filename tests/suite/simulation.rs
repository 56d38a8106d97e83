use crate::*;
use lindet::{Fate, Settings, Simulation};
use proptest::prelude::*;
use std::f64::consts::FRAC_1_SQRT_2;

fn simulated(words: &str, settings: Settings) -> Simulation {
    lindet::simulate(&problem(words), &settings).unwrap()
}

const SEEDS: &str = "beverton-holt rho1=2 rho2=1 alpha1=0.5 alpha2=1.5 k2=gaussian(1)";

const DEGENERATE: &str = "fisher D=1 f=u^2*(1-u)";

/// The speed is measured to 0.5%, and within its own error estimate.
#[track_caller]
fn measures(words: &str, settings: Settings, exact: f64) {
    let simulation = simulated(words, settings);
    let speed = simulation.speed.unwrap_or_else(|| panic!("{words}: {} {:?}", simulation.fate, simulation.reason));
    let miss = (speed.value - exact).abs();
    assert!(miss <= speed.error.min(0.005 * exact) && speed.error < 0.006 * exact, "{words}: {speed:?} for {exact}");
}

/// Either the speed is right, or the simulation says why it has none.
#[track_caller]
fn is_true_or_inconclusive(words: &str, settings: Settings, exact: f64) -> &'static str {
    let context = format!("{words} {settings:?}");
    let simulation = simulated(words, settings);
    match simulation.speed {
        Some(speed) => assert!((speed.value - exact).abs() <= speed.error, "{context}: {speed:?} for {exact}"),
        None => assert!(simulation.fate == Fate::Inconclusive && simulation.reason.is_some(), "{context}"),
    }
    simulation.fate.as_str()
}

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
        (with(SEEDS, "rho1=15.18 alpha1=0.2307 alpha2=32 k1=lattice(0.567,1) k2=rooftop(1)"), 1.0),
        (with(SEEDS, "rho1=9 alpha1=0.1 k1=lattice(0.5,1)"), 1.0),
    ] {
        measures(&words, Settings::default(), exact);
    }
}

#[test]
fn the_grid_suits_a_front_that_is_steeper_than_its_linearisation() {
    for (words, exact) in [
        ("sedentary D=1 mu=0.069 gamma1=2.84 gamma2=0.812 f=w*(1-w)*(1+8.69*w)", 1.034_05),
        ("fisher D=1 f=u*(1-u)*(u+1e-6)", FRAC_1_SQRT_2),
    ] {
        measures(words, Settings::default(), exact);
    }
}

#[test]
#[ignore = "slow, and run by .ci/run"]
fn the_error_estimate_covers_proved_speeds_that_are_hard_to_reach() {
    for words in [
        // The resident collapses at nearly the invader's own speed.
        "allee-lotka-volterra d1=1 d2=1.159 r1=1 r2=12.86847 a1=0.4978 a2=0.7407 k=1.269 alpha=0.87",
        // The collapse is only just slower than the invader.
        "allee-lotka-volterra d1=1 d2=0.5107 r1=1 r2=6.20724 a1=0.775 a2=0.03716 k=0.7034 alpha=0.84",
        "allee-lotka-volterra d1=1 d2=0.1306 r1=1 r2=6.02658 a1=0.9068 a2=0.047 k=0.5818 alpha=0.88",
        // The front slows down before it speeds up.
        "lotka-volterra d1=0.751 d2=0 r1=11.5 r2=20.7 a1=0.199 a2=30.1",
        // On its lattice the front keeps to the longest step for hundreds of generations, and then misses one.
        "beverton-holt rho1=12.46 rho2=1.315 alpha1=0.3649 alpha2=23.5776 k1=lattice(0.708,1) k2=gaussian(1.572)",
        // Rare long steps set the speed.
        "beverton-holt rho1=2 rho2=1 alpha1=0.5 alpha2=1 k1=0.99*gaussian(1)+0.01*laplace(2) k2=gaussian(1)",
    ] {
        let (speed, (lo, hi)) =
            (simulated(words, Settings::default()).speed.unwrap(), certified(words).speed().unwrap().to_f64());
        assert!(lo - speed.error <= speed.value && speed.value <= hi + speed.error, "{words}: {speed:?}");
        assert!(speed.error < 0.006 * lo, "{words}: {speed:?}");
    }
}

#[test]
fn a_slow_decline_is_followed_on_a_grid_that_shows_it() {
    let words = "patchy l1=0.768 l2=1.671 D2=0.3273 G2=-0.09 g2=1 d1=1 d2=0.3273 r=1.5 gamma_e=0.3324 gamma_n=0.5588";
    assert_eq!(simulated(words, Settings::default()).fate, Fate::DiesOut);
}

#[test]
fn a_front_with_no_linear_growth_is_measured() {
    for settings in [
        Settings::default(),
        Settings::default().release(1.0),
        Settings::default().release(1e6),
        Settings::default().spacing(0.5),
    ] {
        measures(DEGENERATE, settings, FRAC_1_SQRT_2);
    }
    // With fast exchange, half of the population grows and half diffuses.
    measures("sedentary D=1 mu=0 gamma1=1e6 gamma2=1e6 f=w^2*(1-w)", Settings::default(), 0.5 * FRAC_1_SQRT_2);
    measures("quiescent D=1 gamma1=1e6 gamma2=1e6 f=v^2*(1-v)", Settings::default(), 0.5 * FRAC_1_SQRT_2);
}

#[test]
fn a_neutral_invader_spreads_if_it_harms_the_resident_and_dies_out_if_not() {
    let patchy = "patchy l1=1 l2=1 D2=1 G2=1 g2=1 d1=1 d2=1 r=1 gamma_e=1";
    let seeds = with(SEEDS, "alpha1=1 k1=gaussian(1)");
    let speeds = [(with(FIGURE_2, "a1=1"), "a2"), (patchy.into(), "gamma_n"), (seeds, "alpha2")].map(|(words, key)| {
        let [weak, strong] =
            [0.5, 2.0].map(|harm| simulated(&with(&words, &format!("{key}={harm}")), Settings::default()));
        assert_eq!((weak.fate, strong.fate, strong.growth_rate), (Fate::DiesOut, Fate::Spreads, 0.0), "{words}");
        strong.speed.unwrap()
    });
    // The first two are one model. A slightly stronger invader is proved to be only slightly faster.
    let (lo, hi) = certified(&with(FIGURE_2, "a1=0.999 a2=2")).speed().unwrap().to_f64();
    for speed in &speeds[..2] {
        assert!(0.995 * lo <= speed.value && speed.value <= hi + speed.error && hi < 0.61, "{speed:?}");
    }
}

#[test]
fn a_release_that_falls_and_recovers_has_not_died_out() {
    // The first thins out before it grows. The second declines until the slow resident gives way.
    let slow = with(FIGURE_2, "a1=1 a2=2 r2=1e-5");
    for (words, release) in [(DEGENERATE, 1e-9), (&slow, 1.0)] {
        assert_ne!(simulated(words, Settings::default().release(release).effort(0.02)).fate, Fate::DiesOut, "{words}");
    }
}

#[test]
fn mutual_exclusion_is_won_by_the_stronger_competitor() {
    let race = |pressures| simulated(&with(FIGURE_2, pressures), Settings::default().release(2.0).effort(0.02)).fate;
    assert_eq!(["a1=2 a2=4", "a1=4 a2=2", "a1=2 a2=2"].map(race), [Fate::Spreads, Fate::DiesOut, Fate::Inconclusive]);
}

/// `u·(1 − u)·(u − a)` is bistable, degenerate, pushed or pulled, and its speed is known in each case.
#[test]
fn any_units_and_settings_give_the_true_speed_or_none() {
    let threshold = prop_oneof![Just(0.0), log_uniform(0.01, 0.4), log_uniform(1e-4, 3.0).prop_map(|a| -a)];
    let units = [(); 3].map(|()| log_uniform(1e-20, 1e20));
    let flags = [(); 4].map(|()| proptest::option::weighted(0.3, log_uniform(0.1, 5.0)));
    let tally = for_all(30, (threshold, units, flags), |(a, [diffusion, rate, capacity], flags)| {
        let words = format!("fisher D={diffusion:e} f={rate:e}*u*(1-u/{capacity:e})*(u/{capacity:e}-({a}))");
        let (length, time) = ((diffusion / rate).sqrt(), 1.0 / rate);
        let exact = length / time * if a < -0.5 { 2.0 * (-a).sqrt() } else { (1.0 - 2.0 * a) * FRAC_1_SQRT_2 };
        let setters = [Settings::spacing, Settings::step, Settings::domain, Settings::duration];
        let mut settings = Settings::default().release(capacity).effort(0.05);
        for ((set, unit), flag) in setters.into_iter().zip([length, time, length, 100.0 * time]).zip(flags) {
            settings = flag.into_iter().fold(settings, |settings, factor| set(settings, factor * unit));
        }
        is_true_or_inconclusive(&words, settings, exact)
    });
    tally.at_least(&[("spreads", 12), ("inconclusive", 3)]);
}

#[test]
fn results_do_not_depend_on_the_units() {
    // In the second of each pair densities are 1e30 times as large, lengths 1e10 times, and times 1e-5 times.
    for (usual, rescaled, factor) in [
        (
            "quiescent D=1 gamma1=1 gamma2=1 f=0.3*v*(1-v)",
            "quiescent D=1e25 gamma1=1e5 gamma2=1e5 f=3e4*v*(1-v/1e30)",
            1e15,
        ),
        (
            "sedentary D=1 mu=1 gamma1=1 gamma2=1 f=2*w*exp(-w)",
            "sedentary D=1e25 mu=1e5 gamma1=1e5 gamma2=1e5 f=2e5*w*exp(-w/1e30)",
            1e15,
        ),
        (
            "grazing a1=1 a2=1 alpha=1 beta=2 gamma=2 r=1 f=u*(1-u)",
            "grazing a1=1e25 a2=1e25 alpha=1e5 beta=2e-25 gamma=2e5 r=1e5 f=u/1e30*(1-u/1e30)",
            1e15,
        ),
    ] {
        let [usual, rescaled] = [usual, rescaled].map(|words| simulated(words, Settings::default()));
        approx::assert_relative_eq!(
            factor * usual.speed.unwrap().value,
            rescaled.speed.unwrap().value,
            max_relative = 1e-4
        );
        approx::assert_relative_eq!(1e5 * usual.growth_rate, rescaled.growth_rate, max_relative = 1e-4);
        approx::assert_relative_eq!(1e30 * usual.behind.unwrap()[0], rescaled.behind.unwrap()[0], max_relative = 1e-4);
    }
    let tiny = with(SEEDS, "k1=gaussian(1e-30) k2=gaussian(1e-30)");
    measures(&tiny, Settings::default(), 0.900_516_639e-30);
}

#[test]
fn work_that_runs_out_ends_the_same_way_every_time() {
    let long =
        format!("fisher D=1 f=u*(1-u){}", (1..150).map(|k| format!("+1e-9*u*(1-u)*tanh({k}*u)")).collect::<String>());
    for (words, settings) in [
        ("lotka-volterra d1=1 d2=1e12 r1=1 r2=1 a1=0.5 a2=2", Settings::default().duration(1e50)),
        (FIGURE_2, Settings::default().step(1e-50)),
        (FIGURE_2, Settings::default().spacing(1e-3)),
        ("lotka-volterra d1=1 d2=1 r1=1 r2=1 a1=1 a2=1", Settings::default()),
        (&long, Settings::default()),
    ] {
        let end = || {
            let simulation = lindet::simulate(&problem(words), &settings.clone().effort(0.002)).ok()?;
            assert_eq!((simulation.fate, simulation.reason.is_some()), (Fate::Inconclusive, true), "{words}");
            Some(simulation.positions)
        };
        assert_eq!(end(), end());
    }
}

#[test]
#[ignore = "slow, and run by .ci/run"]
fn extreme_numbers_give_the_proved_answer_or_none() {
    let tally = for_all(
        90,
        (0..lindet::Model::ALL.len(), any::<prop::sample::Index>(), prop_oneof![-99..99, -6..6]),
        |(model, key, exponent)| {
            let example = lindet::Model::ALL[model].example();
            let key = key.get(&example.parameters().collect::<Vec<_>>()).0;
            let changed = example
                .parameters()
                .map(|(name, value)| (name, if name == key { format!("1e{}", exponent) } else { value.into() }));
            let Ok(problem) = Problem::new(example.model(), changed) else { return "outside the domain" };
            let Ok(simulation) = lindet::simulate(&problem, &Settings::default().effort(0.01)) else {
                return "refused";
            };
            if simulation.fate != Fate::Inconclusive {
                let report = lindet::certify(&problem);
                assert!(simulation.fate != Fate::DiesOut || report.invasion() != lindet::Invasion::Yes, "{problem}");
                if let (Some(speed), Some(proved), lindet::Invasion::Yes) =
                    (simulation.speed, report.speed(), report.invasion())
                {
                    let (lo, hi) = proved.to_f64();
                    assert!(lo - speed.error <= speed.value && speed.value <= hi + speed.error, "{problem}: {speed:?}");
                }
            }
            simulation.fate.as_str()
        },
    );
    tally.at_least(&[("spreads", 8), ("inconclusive", 3), ("refused", 2)]);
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
#[ignore = "slow, and run by .ci/run"]
fn a_front_that_hangs_on_the_far_tail_gives_the_true_speed_or_none() {
    for words in [
        "sedentary D=1 mu=1 gamma1=1e-40 gamma2=1 r=1",
        "sedentary D=1 mu=1 gamma1=0.01 gamma2=1 r=1",
        "beverton-holt rho1=2 rho2=1 alpha1=0.5 alpha2=1 k1=0.999*gaussian(1)+0.001*uniform(30) k2=gaussian(1)",
    ] {
        let (exact, _) = certified(words).speed().unwrap().to_f64();
        is_true_or_inconclusive(words, Settings::default().effort(0.1), exact);
    }
}

#[test]
fn what_cannot_be_simulated_is_refused() {
    let refused =
        |words: &str, settings| lindet::simulate(&problem(words), &settings).unwrap_err().key().map(String::from);
    assert_eq!(refused(&format!("{SEEDS} k1=gaussian(1..2)"), Settings::default()).unwrap(), "k1");
    assert_eq!(refused(&with(FIGURE_2, "d1=1e-400"), Settings::default()).unwrap(), "d1");
    assert_eq!(refused(&format!("{SEEDS} k1=gaussian(1e-400)"), Settings::default()).unwrap(), "k1");
    assert_eq!(refused(&format!("{SEEDS} k1=gaussian(1e-60)"), Settings::default()).unwrap(), "dx");
    assert_eq!(refused(FIGURE_2, Settings::default().effort(0.0)).unwrap(), "effort");
    assert_eq!(refused(FIGURE_2, Settings::default().step(f64::NAN)).unwrap(), "dt");
    assert_eq!(refused(&format!("{SEEDS} k1=gaussian(1)"), Settings::default().spacing(1e-9)).unwrap(), "dx");
}
