//! A call that is stopped may lose answers, but gives no false one, and leaves nothing behind.

use crate::*;
use lindet::{Axis, Determinacy, Fate, Invasion, Model, Options, Region, Settings};
use std::sync::atomic::{AtomicUsize, Ordering};

/// Wants a stop once it has been asked so many times.
fn after(times: usize) -> impl Fn() -> bool + Send + Sync {
    let asked = AtomicUsize::new(0);
    move || asked.fetch_add(1, Ordering::Relaxed) >= times
}

fn stopping(times: usize) -> Options {
    Options::default().stop_when(after(times))
}

#[test]
fn a_stopped_report_verifies() {
    let others = [with(FIGURE_2, "d2=32"), with(FIGURE_2, "a1=0.5..1.5")].map(|words| problem(&words));
    for problem in Model::ALL.iter().map(|model| model.example()).chain(others) {
        for times in [0, 1, 4] {
            let report = lindet::certify_with(&problem, &stopping(times).sensitivity(true));
            lindet::verify(&report.to_json()).unwrap_or_else(|error| panic!("{problem} after {times}: {error}"));
        }
    }
}

#[test]
fn a_stop_cuts_a_search_short_and_does_not_outlast_its_call() {
    let pushed = problem(&with(FIGURE_2, "d2=32"));
    assert_eq!(lindet::certify_with(&pushed, &stopping(1)).determinacy(), Determinacy::Undecided);
    let whole = lindet::certify(&pushed);
    assert_eq!((whole.invasion(), whole.determinacy()), (Invasion::Yes, Determinacy::Nonlinear));
    assert_eq!(lindet::certify_with(&pushed, &stopping(usize::MAX)).to_json(), whole.to_json());
    assert!(lindet::verify_with(&whole.to_json(), &stopping(0)).is_err());
}

#[test]
fn a_stopped_map_still_tiles_its_plane_and_a_stopped_threshold_is_true() {
    let plane = problem(&with(FIGURE_2, "a2=1..8 d2=1..100"));
    let flip = problem("sedentary D=1 mu=1 gamma1=3 gamma2=2 r=0.1..5");
    for times in [0, 1, 20] {
        let map = lindet::map(&plane, Axis::linear("a2"), Axis::linear("d2"), &stopping(times)).unwrap();
        assert!(map.cells.len() <= 64);
        assert_eq!(Region::ALL.iter().map(|region| map.share(*region)).sum::<f64>(), 1.0);
        match lindet::threshold(&flip, "r", &stopping(times)) {
            Ok(report) => assert!(lindet::verify(&report.to_json()).is_ok()),
            Err(error) => assert!(times < 20, "{error}"),
        }
    }
}

#[test]
fn a_stopped_simulation_measures_no_speed() {
    for model in Model::ALL {
        for times in [0, 10] {
            let simulation = lindet::simulate(&model.example(), &Settings::default().stop_when(after(times))).unwrap();
            assert_eq!((simulation.fate, simulation.speed), (Fate::Inconclusive, None), "{model} after {times}");
        }
    }
}
