//! The periodic ray, and the linear speed among a native that varies in space.

use crate::{certified, for_all, log_uniform, with};
use lindet::{Determinacy, Invasion, LemmaId, Quantity, Report, Status, TheoremId};
use serde_json::{Value, json};

fn ray(report: &Report) -> Status {
    report.theorem(TheoremId::Ray).unwrap().status()
}

#[test]
fn a_uniform_habitat_gives_theorem_2_1() {
    let tally = for_all(200, (1..=10_i32, 1..=4_i32, 1..=3_i32, 1..=16_i32), |(d, r, a1, a2)| {
        let theorem = certified(&format!("lotka-volterra d1=1 d2={d}/4 r1=1 r2={r}/2 a1={a1}/4 a2={a2}/2"));
        let uniform =
            format!("patchy l1=1 l2=2 D2=1 G2=1 g2=1 d1={d}/4 d2={d}/4 r={r}/2 gamma_e={a1}/4 gamma_n={a2}/2");
        let status = theorem.theorem(TheoremId::Llw21).unwrap().status();
        assert_eq!(ray(&certified(&uniform)), status, "{uniform}");
        // The general formulas, a hair away from a uniform habitat, agree unless there is a tie.
        let slack = (4 - a1) * (8 - d) - r * (a1 * a2 - 8).max(0);
        if slack == 0 {
            return "tie";
        }
        assert_eq!(ray(&certified(&with(&uniform, "G2=0.999999999"))), status, "{uniform}");
        status.as_str()
    });
    tally.at_least(&[("holds", 50), ("fails", 30), ("tie", 3)]);
}

/// The greatest `γe·φ2/φ1` by finite volumes, at the interfaces and anywhere. `None` if there is no positive response.
fn greatest_ratio([l1, l2, big_d, big_g, d1, d2, r, gamma_e, gamma_n]: [f64; 9], mu: f64, k: f64) -> Option<[f64; 2]> {
    const CELLS: usize = 1000;
    let by_patch = |i: usize, good: f64, hostile: f64| if i % (2 * CELLS) < CELLS { good } else { hostile };
    let (width, fall) = (|i| by_patch(i, l1, l2) / CELLS as f64, (-mu * (l1 + l2)).exp());
    // The solution of (d·u′)′ = rate·u − source that falls by `fall` in a period, given its value at the start. A sweep
    // from each end keeps it accurate, where marching from one would not. Also the flux that this loses at the start.
    let solve = |start: f64, d: [f64; 2], rate: [f64; 2], source: &dyn Fn(usize) -> f64| {
        let link = |i| by_patch(i, d[0], d[1]) / width(i);
        let sink = |i| 0.5 * width(i) * by_patch(i, rate[0], rate[1]);
        // Each value is `share` of the next, and `rest`.
        let mut steps = vec![(0.0, start)];
        for i in 1..2 * CELLS {
            let (share, rest) = steps[i - 1];
            let pivot = link(i - 1) * (1.0 - share) + link(i) + sink(i - 1) + sink(i);
            steps.push((link(i) / pivot, (link(i - 1) * rest + 0.5 * (width(i - 1) + width(i)) * source(i)) / pivot));
        }
        let mut u = vec![fall * start; 2 * CELLS + 1];
        (0..2 * CELLS).rev().for_each(|i| u[i] = steps[i].0 * u[i + 1] + steps[i].1);
        let loss = |cell, end: usize, inner: usize| {
            link(cell) * (u[end] - u[inner]) + sink(cell) * u[end] - 0.5 * width(cell) * source(end)
        };
        (loss(0, 0, 1) + loss(2 * CELLS - 1, 2 * CELLS, 2 * CELLS - 1) / fall, u)
    };
    let edge = solve(1.0, [1.0, big_d], [k - 1.0 + gamma_e, k - big_g + gamma_e], &|_| 0.0).1;
    let of_response = |start, share: f64| solve(start, [d1, d2], [k + r; 2], &|i| share * edge[i]);
    let push = r * (gamma_e * gamma_n).max(1.0);
    let response = of_response(-of_response(0.0, push).0 / of_response(1.0, 0.0).0, push).1;
    let ratios: Vec<f64> = response.iter().zip(&edge).map(|(response, edge)| response / edge).collect();
    (ratios[0] > 0.0).then(|| [ratios[0].max(ratios[CELLS]), ratios.iter().fold(0.0, |most, own| own.max(most))])
}

#[test]
#[ignore = "slow, and run by .ci/run"]
fn the_ray_holds_exactly_where_finite_volumes_say_so() {
    let rate = || log_uniform(0.3, 3.0);
    let habitats = (
        rate(),
        rate(),
        rate(),
        -50..100,
        rate(),
        log_uniform(0.3, 9.0),
        rate(),
        log_uniform(0.1, 0.6),
        log_uniform(0.98, 1.02),
    );
    let tally = for_all(200, habitats, |(l1, l2, big_d, percent, d1, d2, r, gamma_e, aim)| {
        let big_g = f64::from(percent) / 100.0;
        let at = |gamma_n: f64| {
            certified(&format!(
                "patchy l1={l1} l2={l2} D2={big_d} G2={big_g} g2=1 d1={d1} d2={d2} r={r} gamma_e={gamma_e} gamma_n={gamma_n}"
            ))
        };
        let first = at(1.0);
        let Some((speed, mu)) = first.value(Quantity::LinearSpeed).zip(first.value(Quantity::DecayRate)) else {
            return "no invasion";
        };
        let (mu, k) = (mu.to_f64().0, mu.to_f64().0 * speed.to_f64().0);
        let ratios = |gamma_n| greatest_ratio([l1, l2, big_d, big_g, d1, d2, r, gamma_e, gamma_n], mu, k);
        let Some([_, least]) = ratios(1.0) else {
            assert_eq!(ray(&first), Status::Fails, "{first}");
            return "no response";
        };
        // Aimed at the boundary.
        let gamma_n = (aim / least).max(1.0) / gamma_e;
        let (report, [at_interfaces, anywhere]) = (at(gamma_n), ratios(gamma_n).unwrap());
        if (anywhere - 1.0).abs() < 2e-3 {
            return "too close";
        }
        assert_eq!(ray(&report), if anywhere < 1.0 { Status::Holds } else { Status::Fails }, "{report}");
        match (at_interfaces < 1.0, anywhere < 1.0) {
            (_, true) => "holds",
            (true, false) => "fails only inside",
            (false, false) => "fails",
        }
    });
    tally.at_least(&[("holds", 20), ("fails", 20), ("fails only inside", 5), ("no response", 2)]);
}

#[test]
fn the_ray_holds_over_ranges_and_in_long_patches() {
    let mild = "patchy l1=1 l2=0.5 D2=0.9 G2=0.9 g2=1 d1=0.5 d2=0.4 r=1 gamma_e=0.3 gamma_n=0.5";
    for changes in ["gamma_n=0.1..5 d2=0.3..0.5", "l1=400 l2=1 D2=1 G2=0.9 d1=0.01 d2=0.01"] {
        let report = certified(&with(mild, changes));
        assert_eq!(report.determinacy(), Determinacy::Linear, "{report}");
        lindet::verify(&report.to_json()).unwrap();
    }
    assert_eq!(certified(&with(mild, "gamma_n=0.5..30")).theorem(TheoremId::Ray).unwrap().status(), Status::Mixed);
    assert_eq!(ray(&certified(&with(mild, "g2=0.999"))), Status::Fails);
}

#[test]
fn splines_enclose_the_linear_speed_narrowly_and_meet_the_closed_form() {
    let length = || log_uniform(0.05, 40.0);
    let habitats =
        (length(), length(), log_uniform(0.05, 5.0), -100..100, 5..100, log_uniform(0.1, 3.0), log_uniform(0.2, 1.1));
    let tally = for_all(24, habitats, |(l1, l2, big_d, capacity, native, d, gamma_e)| {
        let words = format!(
            "patchy l1={l1} l2={l2} D2={big_d} G2={capacity}/100 g2={native}/100 d1=1 d2={d} r=1.5 gamma_e={gamma_e} gamma_n=0.5"
        );
        let speed = |changes| {
            let report = certified(&with(&words, changes));
            (report.invasion() == Invasion::Yes).then(|| {
                let (lo, hi) = report.value(Quantity::LinearSpeed).unwrap().to_f64();
                assert!(hi - lo < 1e-4 * hi.min(1.0), "{report}");
                (lo, hi)
            })
        };
        let Some(own) = speed("r=1.5") else { return "no invasion" };
        let Some((flat, near)) = speed("g2=1").zip(speed("g2=0.99999")) else { return "only among a sparse native" };
        // A native that is sparser by 1e-5 adds about that much to the growth rate, which counts for more if that is small.
        let growth = certified(&with(&words, "g2=1")).value(Quantity::GrowthRate).unwrap().to_f64().0;
        assert!(flat.0 <= own.1 && near.0 - flat.1 < (1e-4 + 1e-5 / growth) * flat.1, "{words}");
        "invades"
    });
    tally.at_least(&[("invades", 8), ("only among a sparse native", 1)]);
}

#[test]
fn modes_that_are_tampered_with_prove_no_speed() {
    let report = certified("patchy l1=2 l2=3 D2=0.5 G2=0.5 g2=0.6 d1=1 d2=0.5 r=1 gamma_e=0.75 gamma_n=0.5");
    assert!(report.lemmas().any(|id| id == LemmaId::PatchySpeed));
    let saved: Value = serde_json::from_str(&report.to_json()).unwrap();
    lindet::verify(&saved.to_string()).unwrap();
    let forgeries: [fn(&mut Value); 7] = [
        |modes| modes[1][3]["tilt"][2] = json!(modes[1][3]["tilt"][2].as_f64().unwrap() + 1e-3),
        |modes| drop(modes[1].as_array_mut().unwrap().remove(2)),
        |modes| modes[0] = modes[1].clone(),
        |modes| modes.as_array_mut().unwrap().reverse(),
        |modes| modes[2][0]["halvings"] = json!(u32::MAX),
        |modes| modes[2] = json!([]),
        |modes| *modes = Value::Null,
    ];
    for forge in forgeries {
        let mut forged = saved.clone();
        forge(&mut forged["evidence"]["modes"]);
        assert!(lindet::verify(&forged.to_string()).unwrap_err().to_string().contains("rejected values."));
    }
}

#[test]
fn the_speed_among_a_varying_native_at_one_end_of_a_range_is_not_that_of_the_whole() {
    let words = "patchy l1=1 l2=1 D2=0.5 G2=0.5 g2=0.3 d1=1 d2=1 r=4 gamma_e=0.5 gamma_n=0.5";
    for key in ["d1", "d2"] {
        let [slow, fast] = ["0.01", "10"].map(|end| certified(&with(words, &format!("{key}={end}"))));
        let speed = |report: &Report| report.value(Quantity::LinearSpeed).unwrap();
        assert!(speed(&slow).upper() < speed(&fast).lower());
        let saved: Value = serde_json::from_str(&fast.to_json()).unwrap();
        let mut forged = json!({
            "format": 1,
            "problem": saved["problem"],
            "invasion": "yes",
            "determinacy": "undecided",
            "values": { "linear_speed": { "lo": saved["values"]["linear_speed"]["lo"], "hi": "inf" } },
            "evidence": saved["evidence"],
        });
        lindet::verify(&forged.to_string()).unwrap();
        forged["problem"][key] = json!("0.01..10");
        assert!(lindet::verify(&forged.to_string()).unwrap_err().to_string().contains("rejected values.linear_speed"));
    }
}

#[test]
fn a_strain_that_barely_grows_still_gets_a_narrow_linear_speed() {
    let words = "patchy l1=0.5787 l2=0.1002 D2=0.1084 G2=-0.94 g2=0.48 d1=1 d2=0.7813 r=1.5 gamma_e=0.7778 gamma_n=0.5";
    let (lo, hi) = certified(words).value(Quantity::LinearSpeed).unwrap().to_f64();
    assert!(0.0 < lo && hi - lo < 1e-4 * lo, "{lo} to {hi}");
}
