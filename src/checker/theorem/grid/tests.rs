use super::bound::{Growth, convolution, exactly, shift_proof};
use super::*;
use crate::checker::claim::{Direction, GridEnd, GridProfile};
use crate::checker::dispersal::KernelForm;
use crate::checker::formula::Formula;
use crate::checker::number::{Arithmetic, Rational, Real, read_bound};
use crate::checker::problem::Problem;
use crate::checker::theorem::barrier::{Flaw, Proved, Side, Speed};
use proptest::prelude::*;

/// The interpolant of values on the grid of step 1 that starts at `first`, continued as a constant.
pub(super) fn between(values: &[f64], first: f64, z: f64) -> f64 {
    let place = (z - first).clamp(0.0, (values.len() - 1) as f64);
    let node = (place as usize).min(values.len() - 2);
    values[node] + (values[node + 1] - values[node]) * (place - node as f64)
}

/// On the box in which every species rises to one level.
pub(super) fn setting(problem: &Problem, level: i64) -> Setting<'_> {
    let (system, spans) = (problem.system().unwrap(), problem.spans());
    let count = system.species.len();
    Setting::new(
        system.cone(&vec![Direction::Rises; count], spans).unwrap(),
        vec![level.into(); count],
        problem.kernels(),
    )
}

fn places(count: usize) -> impl Iterator<Item = f64> {
    (0..=20 * (count - 1)).map(|step| step as f64 / 20.0)
}

fn rough() -> impl Strategy<Value = Vec<f64>> {
    prop::collection::vec(prop_oneof![Just(0.0), Just(1.0), 0.0..1.0], 3..12)
}

proptest! {
    #![proptest_config(crate::seeded(60))]

    #[test]
    fn step_1_lies_above_the_term(nodes in rough(), law in 0..4_usize, sign in prop_oneof![Just(1), Just(-1)]) {
        let text = ["5*u/(1+4*u)", "u^2/(0.1+u^2)", "u*exp(3*u)-tanh(9*u)", "u^1.5"][law];
        let variants = [Formula::parse(text, "u", &mut Vec::new()).unwrap().expr];
        let states: Vec<_> = nodes.iter().map(|node| vec![exactly(*node)]).collect();
        let raised = Growth { variants: &variants, slots: &[], sign }.interpolant(&states).unwrap();
        for z in places(nodes.len()) {
            let value = sign as f64 * variants[0].value_in(&[exactly(between(&nodes, 0.0, z))], &[], 53).0.estimate();
            prop_assert!(value <= between(&raised, 0.0, z) + 1e-12);
        }
    }

    #[test]
    fn step_2_covers_every_shift(values in rough(), shift in -3.0..3.0) {
        let raised = shift_proof(&values).unwrap();
        let on_grid: Vec<_> = (-6..20).map(|node| between(&raised, -2.0, f64::from(node) + shift)).collect();
        for z in places(25).map(|z| z - 6.0) {
            prop_assert!(between(&values, 0.0, z + shift) <= between(&on_grid, -6.0, z) + 1e-12);
        }
    }

    #[test]
    fn step_3_lies_above_the_mean_over_a_few_atoms(values in rough(), steps in [0..400, 0..400], speed in -3.0..3.0, sign in prop_oneof![Just(1.0), Just(-1.0)]) {
        let form = KernelForm::parse(&format!("atoms({}/100:0.3, {}/100:0.7)", steps[0], steps[1]), &mut Vec::new()).unwrap();
        let weights = form.with(&[], 53).weights(&Real::int(1), &exactly(speed), 30).unwrap();
        let values: Vec<_> = values.iter().map(|value| sign * (value - 0.2)).collect();
        let bound = convolution(&shift_proof(&values).unwrap(), &weights, values.len()).unwrap();
        let bound: Vec<_> = bound.iter().map(|own| own.0.ends().unwrap().1).collect();
        for z in places(values.len()) {
            let both_ways = |step: i32| [-1.0, 1.0].map(|way| between(&values, 0.0, z + speed + way * f64::from(step) / 100.0)).iter().sum::<f64>();
            prop_assert!(0.15 * both_ways(steps[0]) + 0.35 * both_ways(steps[1]) <= between(&bound, 0.0, z) + 1e-12);
        }
    }

    /// Hats reproduce lines, and add h²/6 to the variance of a smooth density and at most h²/4 to any.
    #[test]
    fn weights_have_the_kernels_mass_mean_and_variance(family in 0..5_usize, log_step in -4.0..2.0_f64, shift in -2.0..2.0) {
        let text = ["gaussian(1.3)", "laplace(0.7)", "uniform(1.1)", "rooftop(2)", "0.5*gaussian(0.01)+0.5*lattice(0.4,1)"][family];
        let (form, step) = (KernelForm::parse(text, &mut Vec::new()).unwrap(), log_step.exp2());
        let kernel = form.with(&[], 53);
        let weights = kernel.weights(&exactly(step), &exactly(shift), 45).unwrap();
        let moment = |power| {
            let terms = weights.values.iter().zip(weights.first..).map(|(weight, m)| weight * (m * exactly(step) + exactly(shift)).powi(power));
            Real::sum(&terms.collect::<Vec<_>>()).0.ends().unwrap()
        };
        let (mass, mean, added) = (moment(0), moment(1), moment(2).0 - kernel.variance().0.estimate());
        prop_assert!(mass.0 <= 1.0 && 1.0 <= mass.1 + 1e-18 && mass.1 - mass.0 < 1e-6 && mean.0 <= 1e-16 && -1e-16 <= mean.1);
        prop_assert!(-1e-5 < added && added < step * step / 4.0 + 1e-5);
        prop_assert!(family > 1 || step > 0.3 || (added - step * step / 6.0).abs() < 1e-3 * step * step + 1e-6);
    }
}

#[test]
fn the_mass_of_the_far_tails_is_counted() {
    let form = KernelForm::parse("laplace(1)", &mut Vec::new()).unwrap();
    let weights = form.with(&[], 53).weights(&Real::int(1), &Real::int(0), 5).unwrap();
    let mut values = vec![0.0; 40];
    values[0] = 1e6;
    let bound = convolution(&shift_proof(&values).unwrap(), &weights, 40).unwrap();
    // Half of exp(−20) of it arrives from behind the first node.
    assert!(bound[20].0.ends().unwrap().1 > 1e-3);
}

#[test]
fn a_constant_disperses_to_itself_through_rounding_and_underflow() {
    let form = KernelForm::parse("uniform(7)", &mut Vec::new()).unwrap();
    let weights = form.with(&[], 53).weights(&exactly(0.3), &Real::int(0), 30).unwrap();
    for value in [5e-324, 1e-322, -1e-322, -1e-310, 0.1, -0.1] {
        let bound = convolution(&shift_proof(&[value; 9]).unwrap(), &weights, 9).unwrap();
        assert!(bound.iter().all(|own| own.0.ends().unwrap().1 >= value), "{value}");
    }
}

#[test]
fn a_term_is_bounded_where_only_one_species_is_present_or_changes() {
    let variants = [Formula::parse("4*u*(1-u)", "u", &mut Vec::new()).unwrap().expr];
    let states = [0.25, 0.75].map(|own| vec![exactly(own), Real::int(0)]);
    let raised = Growth { variants: &variants, slots: &[], sign: 1 }.interpolant(&states).unwrap();
    assert!(raised.iter().all(|value| (1.0..1.001).contains(value)));
}

const PUSHED: &str =
    "recursion p_next=disperse(gaussian(1),3*p/(1+2*(p+0.6*q))) q_next=disperse(gaussian(2),2*q/(1+q+6*p)) q_ahead=1";
const PULLED: &str =
    "recursion p_next=disperse(gaussian(1),3*p/(1+2*(p+0.6*q))) q_next=disperse(gaussian(2),2*q/(1+q+2*p)) q_ahead=1";

/// A problem, with the box and the barriers that the search finds for it.
struct Found {
    problem: Problem,
    evidence: crate::checker::claim::Evidence,
}

impl Found {
    fn new(words: &str) -> Self {
        let problem = words.parse().unwrap();
        Self { evidence: crate::certify(&problem).evidence().clone(), problem }
    }

    fn verdict(&self, profile: &GridProfile, side: Side) -> Result<(), Flaw> {
        self.proved(profile, side).map(drop)
    }

    fn proved(&self, profile: &GridProfile, side: Side) -> Result<Proved, Flaw> {
        let corner = self.evidence.corner.as_ref().unwrap();
        let cone = self.problem.system().unwrap().cone(&corner.directions, self.problem.spans()).unwrap();
        let levels: Vec<Rational> = corner.levels.iter().map(|level| read_bound(level).unwrap()).collect();
        check(&Setting::new(cone, levels, self.problem.kernels()), profile, side)
    }

    fn changed(&self, side: Side, change: impl FnOnce(&mut GridProfile)) -> Result<(), Flaw> {
        let mut profile =
            *if side == Side::Upper { &self.evidence.upper_grid } else { &self.evidence.lower_grid }.clone().unwrap();
        change(&mut profile);
        self.verdict(&profile, side)
    }
}

fn end(profile: &mut GridProfile) -> &mut GridEnd {
    profile.ahead.as_mut().unwrap()
}

#[test]
fn each_condition_on_the_grid_has_a_near_miss() {
    let found = Found::new(PUSHED);
    for (side, way) in [(Side::Lower, 1.0), (Side::Upper, -1.0)] {
        assert_eq!(found.changed(side, |_| ()), Ok(()));
        assert_eq!(found.changed(side, |p| p.speed *= 1.0 + way * 1e-3), Err(Flaw::Step));
        assert_eq!(found.changed(side, |p| p.refinement = 0), Err(Flaw::Size));
        assert_eq!(found.changed(side, |p| p.step = -p.step), Err(Flaw::Size));
        assert_eq!(found.changed(side, |p| p.samples[1].truncate(9)), Err(Flaw::Size));
        assert_eq!(found.changed(side, |p| p.samples[0][9] = f64::NAN), Err(Flaw::Size));
        for species in 0..2 {
            let dent = |p: &mut GridProfile| {
                *p.samples[species].iter_mut().find(|share| **share < 0.3).unwrap() *= 1.0 + way * 0.01
            };
            assert_eq!(found.changed(side, dent), Err(Flaw::Step));
        }
    }
    assert_eq!(found.changed(Side::Lower, |p| p.samples[0].fill(0.0)), Err(Flaw::Behind));
    assert_eq!(found.changed(Side::Lower, |p| p.samples[1].fill(1e-9)), Err(Flaw::Ahead));
    assert_eq!(
        found.changed(Side::Upper, |p| p.samples[1].iter_mut().for_each(|share| *share = share.min(1.0 - 1e-12))),
        Err(Flaw::Behind)
    );
    assert_eq!(found.changed(Side::Upper, |p| p.ahead = None), Err(Flaw::Ahead));
    assert_eq!(found.verdict(found.evidence.upper_grid.as_ref().unwrap(), Side::Lower), Err(Flaw::Ahead));
}

#[test]
fn each_condition_on_the_end_has_a_near_miss() {
    let found = Found::new(PULLED);
    let upper = |change: fn(&mut GridProfile)| found.changed(Side::Upper, change);
    // The saved speed is only a rounding, and as a speed of its own it has no slack.
    let resting = GridProfile { speed: 0.0, ..*found.evidence.upper_grid.clone().unwrap() };
    assert_eq!(found.proved(&resting, Side::Upper).unwrap().speed, Speed::Relative(Rational::ONE));
    assert_eq!(upper(|p| (end(p).is_linear, p.speed) = (false, p.speed * (1.0 - 1e-12))), Err(Flaw::Envelope));
    assert_eq!(upper(|p| end(p).correction[0] = 0.0), Err(Flaw::Envelope));
    assert_eq!(upper(|p| end(p).correction[0] = 0.9 * end(p).leading[0]), Err(Flaw::Envelope));
    assert_eq!(
        upper(|p| end(p).leading[1] *= 1e-3).map_err(|flaw| matches!(flaw, Flaw::Envelope | Flaw::Behind)),
        Err(true)
    );
    assert_eq!(
        [upper(|p| end(p).correction[0] *= -1.0), upper(|p| end(p).correction[0] = 2.0 * end(p).leading[0])],
        [Err(Flaw::Negative); 2]
    );
    assert_eq!(
        [upper(|p| end(p).slow_rate = 0.0), upper(|p| end(p).slow_rate = 0.79), upper(|p| end(p).leading[1] = 1.01)],
        [Err(Flaw::Ahead); 3]
    );
    assert_eq!(upper(|p| end(p).decay_rate = None), Err(Flaw::Model));
    // The same barrier for a stronger invader, and for a resident with a fat tail.
    for other in [PUSHED.into(), PULLED.replace("gaussian(2)", "cauchy(1e-9)")] {
        let other = Found { problem: other.parse().unwrap(), evidence: found.evidence.clone() };
        assert!(other.changed(Side::Upper, |_| ()).is_err());
    }
}

/// Steps of length 1 carry nothing faster than 1. At the nodes alone, or with the bound clipped, this profile would pass at 1.2.
#[test]
fn a_lower_barrier_cannot_outrun_the_longest_step() {
    let found = Found::new("recursion n_next=disperse(lattice(1,1),1000*n/(1+999*n))");
    let samples = vec![[&[0.3; 12][..], &[0.0; 12]].concat()];
    let at = |speed, step| {
        found.verdict(&GridProfile { speed, step, refinement: 1, samples: samples.clone(), ahead: None }, Side::Lower)
    };
    for step in [0.05, 0.1, 0.25, 0.5, 1.0, 2.0] {
        assert_eq!([at(1.2, step), at(1.001, step)], [Err(Flaw::Step); 2]);
    }
}
