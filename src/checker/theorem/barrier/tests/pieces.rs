//! The sign of `N` on one piece, against samples by de Casteljau's rule.

use super::super::piece::{ControlPoints, DEGREE, Judge, Motion, Stretch};
use crate::checker::budget;
use crate::checker::formula::{Expr, Formula};
use crate::checker::number::{Arithmetic, Interval, Real};
use proptest::prelude::*;

const DIFFUSION: f64 = 0.3;
const SPEED: f64 = 1.3;
const LOSSES: [&str; 3] = ["3*u^2", "9*u*exp(-300*(u-0.45)^2)", "2*u*tanh(20*u-7)"];

fn number(x: f64) -> Real<Interval> {
    Real::exactly(x, 53)
}

fn derivative(points: &[f64], order: usize, t: f64) -> f64 {
    let mut points = points.to_vec();
    for level in 0..DEGREE {
        let next = |pair: &[f64]| match level < order {
            true => (DEGREE - level) as f64 * (pair[1] - pair[0]),
            false => pair[0] + t * (pair[1] - pair[0]),
        };
        points = points.windows(2).map(next).collect();
    }
    points[0]
}

proptest! {
    #![proptest_config(crate::seeded(90))]

    /// The reaction is `growth·u` less a loss, so `N` rises with `growth`.
    #[test]
    fn a_piece_has_its_sign_just_as_far_as_its_samples_do(
        mut points in prop::array::uniform8(0.1..1.0_f64),
        width in 0.5..3.0_f64,
        loss in 0..LOSSES.len(),
        (sign, ends_at_zero) in prop_oneof![Just((1, false)), Just((-1, false)), Just((1, true))],
    ) {
        if ends_at_zero {
            points[DEGREE - 1..].fill(0.0);
        }
        let loss = Formula::parse(LOSSES[loss], "u", &mut Vec::new()).unwrap().expr;
        let balancing = |t: f64| {
            let [w, slope, bend] = [0, 1, 2].map(|order| derivative(&points, order, t) / width.powi(order as i32));
            sign as f64 * (loss.value_in(&[number(w)], &[], 53).0.estimate() - DIFFUSION * bend - SPEED * slope) / w
        };
        let last = if ends_at_zero { 999 } else { 1000 };
        let needed = (0..=last).map(|k| balancing(f64::from(k) / 1000.0)).fold(f64::MIN, f64::max);

        let reaction = &(&Expr::slot(0) * &Expr::variable()) - &loss;
        let motion = Motion { component: 0, diffusion: number(DIFFUSION), speed: number(SPEED), reaction: &reaction };
        let last = number(points[DEGREE]);
        let shape = ControlPoints { last, offsets: points.map(|point| number(point) - last) };
        let stretch = Stretch::new(&number(width), &[shape], ends_at_zero);
        let has_sign = |slack: f64| {
            Judge { sign, slots: &[number(sign as f64 * (needed + slack))], bits: 53 }.has_sign(&[&motion], &stretch)
        };
        prop_assert_eq!([has_sign(0.05), has_sign(-1e-6)], [true, false]);
        prop_assert!(!budget::apart(0, || has_sign(0.05)).result);
    }
}
