//! The end ahead, against its own formula sampled in doubles.

use super::*;
use crate::checker::claim::{Direction, Tail};
use crate::checker::number::Interval;
use crate::checker::problem::Problem;
use crate::checker::system::Cone;
use proptest::prelude::*;

const LENGTH: u32 = 5;
const DIFFUSION: f64 = 0.7;

/// An invader and a follower. The rates are `power` and `step` over [`LENGTH`].
#[derive(Clone, Copy, Debug)]
struct Shape {
    power: u32,
    step: u32,
    zeta: f64,
    eta: f64,
    follower: f64,
}

/// Those that fall all the way, so that a greater speed always helps.
fn shapes() -> impl Strategy<Value = Shape> {
    (2..12_u32, 1..12_u32, 0.2..2.0, 0.0..0.3, 0.2..2.0).prop_map(|(power, step, zeta, share, follower)| Shape {
        power,
        step: step.min(power),
        zeta,
        eta: share * zeta,
        follower,
    })
}

fn number(x: f64) -> Real<Interval> {
    Real::exactly(x, 53)
}

fn ending_at(value: f64, power: u32, corrections: &[(u32, f64)]) -> ComponentProfile {
    let ahead = Some(Tail { power, corrections: corrections.to_vec() });
    ComponentProfile { behind: value, pieces: vec![[0.0, value, value, value, value, 0.0, value].into()], ahead }
}

fn end_of(components: Vec<ComponentProfile>, class: &[usize]) -> Result<End<'_, Interval>, Flaw> {
    let (knots, decay_length) = (vec![0.0, 1.0], Some(LENGTH));
    let profile = BarrierProfile { speed: 1.0, knots, components, decay_length, unit: Some(1.0), amplitude: None };
    End::new(&profile, class, None, false, 53)
}

impl Shape {
    fn end(&self) -> End<'static, Interval> {
        let invader = ending_at(self.zeta - self.eta, self.power, &[(self.power + self.step, self.eta)]);
        end_of(vec![invader, ending_at(self.follower, self.step, &[])], &[0]).unwrap()
    }

    /// A derivative of both components.
    fn derivative(&self, order: i32, y: f64) -> [f64; 2] {
        let term = |power: u32| {
            let rate = f64::from(power) / f64::from(LENGTH);
            (-rate).powi(order) * number(-rate * y).exp().0.estimate()
        };
        [self.zeta * term(self.power) - self.eta * term(self.power + self.step), self.follower * term(self.step)]
    }

    /// The least speed at which `N ≤ 0` at every sample, at both ends of any range.
    fn sampled_speed(&self, cone: &Cone, i: usize) -> f64 {
        let ends =
            [0, 1].map(|end| cone.slots.iter().map(|span| Real::rational([&span.lo, &span.hi][end], 53)).collect());
        let at = |y: f64, slots: &Vec<_>| {
            let reaction = cone.reactions[i].expr.value_in(&self.derivative(0, y).map(number), slots, 53).0.estimate();
            (DIFFUSION * self.derivative(2, y)[i] + reaction) / -self.derivative(1, y)[i]
        };
        let places = (0..120).map(|k| f64::from(k * k) / 150.0);
        places.flat_map(|y| ends.iter().map(move |slots| at(y, slots))).fold(f64::MIN, f64::max)
    }
}

fn cone(laws: &str) -> Cone {
    let problem: Problem = format!("reaction-diffusion {laws}").parse().unwrap();
    problem.system().unwrap().cone(&[Direction::Rises; 2], problem.spans()).unwrap()
}

/// Each law, with one that is as great as the checker may take it to be.
const LAWS: [[&str; 2]; 8] = [
    ["u_t=u*(1+2*u+3*v) v_t=2*u-v+u*v+0.5*v^2+u^2"; 2],
    ["u_t=u*(1-2*u+0.5*v) v_t=u-2*v+3*u*v-v^2"; 2],
    ["u_t=u*(0.3+4*u-v) v_t=v-2*u*v+2*u^2"; 2],
    ["u_t=u*(1+u^2+v^2) v_t=u-v+v^3", "u_t=u*(1+3*u^2+3*v^2) v_t=u-v+3*v^3"],
    ["u_t=u*(1+2*u^1.5+v^1.5) v_t=u-v+v^1.5", "u_t=u*(1+5*u^1.5+v^1.5) v_t=u-v+1.5*v^1.5"],
    ["u_t=u*(1+a*u^1.5+b*v) v_t=a*u-v+b*u*v a=1..2 b=0..1", "u_t=u*(1+5*u^1.5+v) v_t=2*u-v+u*v"],
    // These have no second derivative at 0.
    ["u_t=u*(-2+3*u^0.5) v_t=u-v", "u_t=u*(-2+4.5*u^0.5) v_t=u-v"],
    ["u_t=u*(-2+a*u^0.5) v_t=u-v a=2..3", "u_t=u*(-2+4.5*u^0.5) v_t=u-v"],
];

proptest! {
    #![proptest_config(crate::seeded(80))]

    #[test]
    fn an_end_is_a_supersolution_above_its_sampled_speed_and_never_below(shape in shapes(), law in 0..LAWS.len()) {
        let ([own, greater], end) = (LAWS[law].map(cone), shape.end());
        let slots: Vec<_> = own.slots.iter().map(|span| span.real(53)).collect();
        for (component, reaction) in own.reactions.iter().map(|reaction| &reaction.expr).enumerate() {
            let at = |speed| Motion { component, diffusion: number(DIFFUSION), speed: number(speed), reaction };
            let (slow, fast) = (at(shape.sampled_speed(&own, component) - 1e-9), shape.sampled_speed(&greater, component));
            prop_assert!(!end.is_supersolution(&slow, &slots));
            let first_only = Slopes { first: reaction.partials().unwrap(), second: None };
            prop_assert!(!end.bisect(&slow, &first_only, &slots, [Real::int(0), Real::int(1)], DEEPEST));

            let fast = at(fast + 0.05 * (1.0 + fast.abs()));
            prop_assert!(end.is_supersolution(&fast, &slots));
            prop_assert!(!budget::apart(0, || end.is_supersolution(&fast, &slots)).result);
        }
    }

    #[test]
    fn an_end_starts_with_the_value_and_slope_of_its_formula(shape in shapes()) {
        let end = shape.end();
        for i in 0..2 {
            prop_assert!((end.value(i).0.estimate() - shape.derivative(0, 0.0)[i]).abs() < 1e-12);
            prop_assert!((end.slope(i).0.estimate() - shape.derivative(1, 0.0)[i]).abs() < 1e-12);
        }
        prop_assert!((end.amplitude(0).upper().0.estimate() - shape.zeta).abs() < 1e-12);
    }
}

#[test]
fn the_class_shares_one_power() {
    let flaw = |second| end_of(vec![ending_at(1.0, 4, &[(6, 0.1)]), second], &[0, 1]).err();
    assert_eq!([flaw(ending_at(1.0, 4, &[])), flaw(ending_at(1.0, 4, &[(6, 0.2)]))], [None; 2]);
    let others = [ending_at(1.0, 3, &[]), ending_at(1.0, 3, &[(6, 0.2)]), ending_at(1.0, 4, &[(7, 0.2)])];
    assert_eq!(others.map(flaw), [Some(Flaw::Ahead); 3]);
}
