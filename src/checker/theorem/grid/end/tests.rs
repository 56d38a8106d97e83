//! The end ahead, against its own formula sampled in doubles.

use super::super::tests::{between, setting};
use super::*;
use crate::checker::number::Arithmetic;
use crate::checker::problem::Problem;
use proptest::prelude::*;

const PAIR: &str = "recursion u_next=disperse(gaussian(1),u*(1.5+3*v+0.4*u)) v_next=disperse(gaussian(1),0.5*v+2*u)";

fn exp(x: f64) -> f64 {
    exactly(x).exp().0.estimate()
}

/// A leader and a follower, with the step of their grid.
fn ends() -> impl Strategy<Value = (GridEnd, f64)> {
    (0.3..2.0_f64, 0.1..1.0_f64, [0.05..1.0_f64, 0.05..1.0], 0.0..1.0_f64, 0.02..0.25).prop_map(
        |(mu, slower, leading, share, step)| {
            let (leading, correction) = (leading.into(), vec![share * leading[0], 9.0]);
            (GridEnd { decay_rate: Some(mu), slow_rate: slower * mu, leading, correction, is_linear: false }, step)
        },
    )
}

fn state_at(saved: &GridEnd, y: f64) -> [f64; 2] {
    let s = exp(-saved.slow_rate * y);
    [exp(-saved.decay_rate.unwrap() * y) * (saved.leading[0] - saved.correction[0] * s), saved.leading[1] * s]
}

proptest! {
    #![proptest_config(crate::seeded(60))]

    #[test]
    fn the_cover_lies_above_the_end_and_meets_its_leading_part((saved, step) in ends(), count in 1..12_usize) {
        let problem: Problem = PAIR.parse().unwrap();
        let setting = setting(&problem, 1);
        let cover = End::new(&setting, &saved, &Real::int(1), &exactly(step)).unwrap().cover(count).unwrap();
        let uncorrected = GridEnd { correction: vec![0.0; 2], ..saved.clone() };
        for i in 0..2 {
            let values: Vec<_> = cover.iter().map(|state| state[i].0.estimate()).collect();
            for cells in (0..600).map(|k| f64::from(k) / 10.0) {
                prop_assert!(state_at(&saved, cells * step)[i] <= between(&values, 0.0, cells) + 1e-14);
            }
            prop_assert!(values.iter().zip(0..).all(|(value, node)| *value <= state_at(&uncorrected, f64::from(node) * step)[i] + 1e-14));
        }
    }

    #[test]
    fn the_envelopes_lie_above_the_terms_on_the_whole_line(
        (saved, step) in ends(),
        (count, height, rate) in (2..40_i32, 0.0..3.0_f64, 0.0..2.5_f64),
    ) {
        let problem: Problem = PAIR.parse().unwrap();
        let setting = setting(&problem, 1);
        let end = End::new(&setting, &saved, &Real::int(1), &exactly(step)).unwrap();
        let (mu, [zeta, follower], eta) = (saved.decay_rate.unwrap(), [saved.leading[0], saved.leading[1]], saved.correction[0]);
        let values: Vec<_> = (1 - count..=0).map(|node| height * zeta * exp(-rate * f64::from(node) * step)).collect();
        let [linear, b, e] = {
            let Envelope { linear, b, e } = end.leader_envelope(&setting.cone.terms[0], &values).unwrap();
            [linear, b, e].map(|own| own.0.estimate())
        };
        let v = end.follower_envelope(&setting.cone.terms[1], &values).unwrap().0.estimate();
        prop_assert!((linear - 1.5 * zeta).abs() < 1e-12 && v >= 0.5 * follower + 2.0 * zeta - 1e-12);
        prop_assert!((b - (1.5 * eta - (3.0 * follower + 0.8 * zeta) * zeta)).abs() < 1e-12);
        for cells in (-800..400).map(|k| f64::from(k) / 8.0) {
            let (s, [own, other]) = (exp(-saved.slow_rate * cells * step), state_at(&saved, cells * step));
            let on_grid = between(&values, f64::from(1 - count), cells);
            let terms = if cells > 0.0 { [own * (1.5 + 3.0 * other + 0.4 * own), 0.5 * other + 2.0 * own] } else { [on_grid; 2] };
            let envelopes = [exp(-mu * cells * step) * (linear - b * s + e * s * s), v * s];
            prop_assert!(terms.iter().zip(envelopes).all(|(term, envelope)| *term <= envelope * (1.0 + 1e-12)), "{cells}");
        }
    }

    #[test]
    fn an_exponential_lies_above_a_share_of_its_chord((saved, step) in ends(), rate in 0.01..5.0) {
        let problem: Problem = PAIR.parse().unwrap();
        let setting = setting(&problem, 1);
        let end = End::new(&setting, &saved, &Real::int(1), &exactly(step)).unwrap();
        let share = end.above_chord(&exactly(rate)).unwrap().0.estimate();
        let ratio = |t: f64| exp(-rate * step * t) / between(&[1.0, exp(-rate * step)], 0.0, t);
        prop_assert!(0.0 < share && (0..=20).all(|k| share <= ratio(f64::from(k) / 20.0)));
        prop_assert!(end.above_chord(&exactly(1.41 / step)).is_none());
    }
}

/// With steps of ±3, dispersal and the shift multiply `exp(−λy)` by `cosh(3λ)·exp(−λc)`.
#[test]
fn the_end_is_a_supersolution_from_the_speed_that_its_envelope_gives() {
    let problem: Problem = "recursion u_next=disperse(atoms(3:1),1.2*u)".parse().unwrap();
    let (setting, step) = (setting(&problem, 1), exactly(1e-6));
    for (eta, e) in [(0.0, 0.04), (0.02, 0.03), (0.04, 0.03)] {
        let (leading, correction) = (vec![0.1], vec![eta]);
        let saved = GridEnd { decay_rate: Some(1.0), slow_rate: 0.4, leading, correction, is_linear: false };
        let is_enough = |speed: f64| {
            let gain = |rate: f64| 0.5 * (exp(3.0 * rate) + exp(-3.0 * rate)) * exp(-rate * speed);
            let steady = 0.12 * gain(1.0) - 0.1;
            steady <= 0.0 && steady + eta - 1.2 * eta * gain(1.4) + e * gain(1.8) <= 0.0
        };
        let least = (0..5000).map(|k| f64::from(k) / 1000.0).find(|speed| is_enough(*speed)).unwrap();
        let values = [vec![0.12 - 1.2 * eta + e; 2]];
        let at = |speed| End::new(&setting, &saved, &exactly(speed), &step).unwrap().is_supersolution(&values);
        assert_eq!([at(least + 1e-4), at(least - 1.1e-3)], [Some(true), Some(false)], "{eta}");
    }
}

#[test]
fn an_end_must_fit_its_system_and_its_box() {
    let flaw = |words: &str, change: fn(&mut GridEnd)| {
        let problem: Problem = words.parse().unwrap();
        let (leading, correction) = (vec![0.5; 2], vec![0.1, 0.0]);
        let mut saved = GridEnd { decay_rate: Some(1.0), slow_rate: 0.5, leading, correction, is_linear: false };
        change(&mut saved);
        End::new(&setting(&problem, 1), &saved, &Real::int(1), &exactly(0.1)).err()
    };
    assert_eq!([flaw(PAIR, |_| ()), flaw(PAIR, |end| end.is_linear = true)], [None; 2]);
    assert_eq!(
        [flaw(PAIR, |end| end.leading.push(0.0)), flaw(PAIR, |end| end.correction.push(0.0))],
        [Some(Flaw::Size); 2]
    );
    assert_eq!(
        [flaw(PAIR, |end| end.correction[0] = -1e-300), flaw(PAIR, |end| end.leading[1] = -1e-300)],
        [Some(Flaw::Negative); 2]
    );
    assert_eq!(
        [flaw(PAIR, |end| end.slow_rate = 1.0_f64.next_up()), flaw(PAIR, |end| end.leading[0] = 1.0_f64.next_up())],
        [Some(Flaw::Ahead); 2]
    );
    for other in [PAIR.replace("1.5+", "1+"), PAIR.replace("1.5+", "0.9+"), PAIR.replace("gaussian", "cauchy")] {
        assert_eq!(flaw(&other, |end| end.is_linear = true), Some(Flaw::Model), "{other}");
    }
}

#[test]
fn a_fat_tail_has_no_gain() {
    for (kernel, is_defined) in [("laplace(1)", true), ("laplace(2)", false), ("cauchy(1e-9)", false)] {
        let problem: Problem = format!("recursion u_next=disperse({kernel},2*u)").parse().unwrap();
        let setting = setting(&problem, 1);
        assert_eq!(
            setting.gain(&setting.cone.terms[0], &exactly(0.6), &Real::int(1)).is_defined(),
            is_defined,
            "{kernel}"
        );
    }
}

/// For the law `1.2·u`, with `μ = κ = 1`.
fn linear_envelope([zeta, eta]: [f64; 2], step: f64, values: &[f64]) -> Envelope {
    let problem: Problem = "recursion u_next=disperse(gaussian(1),1.2*u)".parse().unwrap();
    let (setting, leading, correction) = (setting(&problem, 1), vec![zeta], vec![eta]);
    let saved = GridEnd { decay_rate: Some(1.0), slow_rate: 1.0, leading, correction, is_linear: false };
    End::new(&setting, &saved, &Real::int(1), &exactly(step))
        .unwrap()
        .leader_envelope(&setting.cone.terms[0], values)
        .unwrap()
}

/// The values lie on one part of the envelope, so their chords lie above it. Or they are 0, and it is least just behind them.
#[test]
fn an_envelope_with_no_slack_still_clears_its_chords_and_the_constant_behind() {
    let clears = |end: [f64; 2], step: f64, count: i32, height: f64, rate: f64| {
        let values: Vec<_> = (1 - count..=0).map(|node| height * exp(-rate * f64::from(node) * step)).collect();
        let Envelope { linear, b, e } = linear_envelope(end, step, &values);
        let [linear, b, e] = [linear, b, e].map(|own| own.0.estimate());
        (-4 * count - 20..=0).map(|k| f64::from(k) / 4.0).all(|cells| {
            let s = exp(-cells * step);
            between(&values, f64::from(1 - count), cells) <= s * (linear - b * s + e * s * s)
        })
    };
    assert!(clears([0.5, 0.0], 0.1, 9, 0.6, 1.0) && clears([0.0, 0.0], 0.1, 9, 0.6, 3.0));
    assert!((60..75).all(|count| clears([0.5, 0.5], 0.01, count, 0.0, 0.0)));
    // On cells this short only rounding is left.
    let Envelope { linear, e, .. } = linear_envelope([0.1, 0.0], 1e-200, &[0.5; 2]);
    assert!(exactly(0.5).le(&(linear.upper() + e)).proved());
}
