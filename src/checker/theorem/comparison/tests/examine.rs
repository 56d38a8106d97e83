//! How a barrier must lie against the box, or against a named model's target state.

use super::*;
use crate::checker::claim::{BarrierProfile, ComponentProfile, Corner, Evidence, GridProfile, Tail};
use crate::checker::problem::Problem;
use Direction::{Falls, Rises};

const LOGISTIC: &str = "reaction-diffusion u_t=u_xx+u*(1-u)";
const COMPETITORS: &str = "lotka-volterra d1=1 d2=1 r1=1 r2=1 a1=0.5 a2=0.5";
const GENERATIONS: &str = "beverton-holt rho1=2 rho2=1 alpha1=0.5 alpha2=0.5 k1=uniform(1) k2=uniform(1)";

fn profile(speed: f64, components: Vec<ComponentProfile>) -> BarrierProfile {
    BarrierProfile { speed, knots: vec![0.0, 1.0], components, decay_length: Some(1), unit: Some(1.0), amplitude: None }
}

/// Each component falls along a line from one value to another, and then decays, at a speed that is ample.
fn line(ends: &[[f64; 2]]) -> Evidence {
    let component = |&[first, last]: &[f64; 2]| {
        let [a, b, c, d] = [2.0, 3.0, 4.0, 5.0].map(|k| first + (last - first) * k / 7.0);
        let pieces = vec![[last - first, a, b, c, d, last - first, last].into()];
        ComponentProfile { behind: first, pieces, ahead: Some(Tail { power: 1, corrections: Vec::new() }) }
    };
    Evidence {
        upper_barrier: Some(Box::new(profile(50.0, ends.iter().map(component).collect()))),
        ..Evidence::default()
    }
}

/// Each component drops from its level to 0, and retreats so fast that nothing else matters.
fn step(levels: &[f64]) -> Evidence {
    let component = |&behind: &f64| {
        let pieces = vec![[0.0, 1.0, 0.8, 0.6, 0.4, -1.4, 0.0].map(|share| share * behind).into()];
        ComponentProfile { behind, pieces, ahead: None }
    };
    Evidence {
        lower_barrier: Some(Box::new(profile(-1e7, levels.iter().map(component).collect()))),
        ..Evidence::default()
    }
}

fn in_box(evidence: Evidence, directions: &[Direction], levels: &[&str]) -> Evidence {
    let corner =
        Corner { directions: directions.into(), levels: levels.iter().map(|level| level.to_string()).collect() };
    Evidence { corner: Some(Box::new(corner)), ..evidence }
}

fn examined(words: &str, evidence: &Evidence) -> Comparison {
    let problem: Problem = words.parse().unwrap();
    Comparison::check(&problem, problem.spans(), evidence, Scope::Everything).unwrap()
}

fn flaw(words: &str, evidence: Evidence) -> Option<Flaw> {
    let Comparison { lower, upper, .. } = examined(words, &evidence);
    lower.or(upper).unwrap().err()
}

#[test]
fn a_named_models_upper_barrier_starts_from_a_state_that_stops_the_invader() {
    let upper = |ends| flaw("fisher D=1 r=1", line(&[ends]));
    assert_eq!([[2.0, 1.5], [0.0, 0.0], [0.5, 0.3]].map(upper), [None, Some(Flaw::Behind), Some(Flaw::Plateau)]);
    // The law has a kink, which the barrier must not reach.
    let kinked = |at| flaw(&format!("fisher D=1 f=u*(1-u)*(1+0.01*sqrt((u-{at})^2))"), line(&[[2.0, 1.5]]));
    assert_eq!([kinked("2.01"), kinked("1.99")], [None, Some(Flaw::Cooperativity)]);
}

#[test]
fn a_named_models_lower_barrier_stays_below_the_target_in_the_targets_units() {
    assert_eq!(
        [0.999, 2.5].map(|level| flaw("fisher D=1 f=u*(1-u)*(2-u)*(3-u)", step(&[level]))),
        [None, Some(Flaw::Target)]
    );
    assert_eq!(flaw(COMPETITORS, step(&[0.2, 0.05])), Some(Flaw::Target));
}

#[test]
fn a_box_holds_a_lower_barrier_and_lies_below_the_start_of_an_upper_one() {
    let upper = |level| flaw(LOGISTIC, in_box(line(&[[2.0, 1.5]]), &[Rises], &[level]));
    assert_eq!(["1", "2"].map(upper), [None; 2]);
    assert_eq!(["2.000001", "0.999", "0"].map(upper), [Flaw::Behind, Flaw::Cooperativity, Flaw::Size].map(Some));
    let kinked = "reaction-diffusion u_t=u_xx+u*(1-u)*(1+0.01*sqrt((u-1.99)^2))";
    assert_eq!(flaw(kinked, in_box(line(&[[2.0, 1.5]]), &[Rises], &["1"])), Some(Flaw::Cooperativity));

    // This law falls at 1, and grows again at 2.5.
    let lower =
        |level| flaw("reaction-diffusion u_t=u_xx+u*(1-u)*(2-u)*(3-u)", in_box(step(&[2.5]), &[Rises], &[level]));
    assert_eq!(["3", "1"].map(lower), [None, Some(Flaw::Target)]);
    // A typed system has no target state to fall back on.
    assert_eq!(flaw(LOGISTIC, step(&[0.5])), Some(Flaw::Model));
}

#[test]
fn each_component_must_fit_the_box() {
    let pair = "reaction-diffusion u_t=u_xx+u*(1-u) v_t=v_xx+v*(1-v)*(2-v)*(3-v)";
    let lower = |levels: [&str; 2]| flaw(pair, in_box(step(&[0.5, 2.5]), &[Rises; 2], &levels));
    assert_eq!([["1", "3"], ["1", "1"]].map(lower), [None, Some(Flaw::Target)]);
    let upper = |levels: [&str; 2]| flaw(pair, in_box(line(&[[2.0, 1.5]; 2]), &[Rises; 2], &levels));
    assert_eq!([["1", "1"], ["1", "3"], ["3", "1"]].map(upper), [None, Some(Flaw::Behind), Some(Flaw::Behind)]);
}

#[test]
fn a_named_models_box_is_checked_like_any_other() {
    let on_grid = |levels: [f64; 2]| {
        let samples = levels.map(|level| [[level; 6], [0.0; 6]].concat()).into();
        let profile = GridProfile { speed: -20.0, step: 0.5, refinement: 1, samples, ahead: None };
        Evidence { lower_grid: Some(Box::new(profile)), ..Evidence::default() }
    };
    for (words, evidence) in [(COMPETITORS, step(&[0.2, 0.05])), (GENERATIONS, on_grid([0.2, 0.05]))] {
        let boxed = |levels: &[&str]| flaw(words, in_box(evidence.clone(), &[Rises, Falls], levels));
        assert_eq!(boxed(&["1", "1"]), None, "{words}");
        assert_eq!([boxed(&["0.999", "1"]), boxed(&["2", "1.001"])], [Some(Flaw::Cooperativity); 2], "{words}");
        assert!(boxed(&["1"]).is_some() && boxed(&["1", "1", "1"]).is_some());
        assert!(examined(words, &in_box(evidence, &[Rises, Rises], &["1", "1"])).release.is_none());
    }
    let is_below =
        |words: &str, levels| examined(words, &in_box(on_grid(levels), &[Rises, Falls], &["1", "1"])).is_below_target;
    assert!(is_below(GENERATIONS, [0.2, 0.05]));
    // This resident collapses only under a large release.
    let allee = "allee-beverton-holt rho1=1 rho2=3 alpha1=0.9 alpha2=0.1 k1=uniform(1) k2=uniform(1)";
    assert!(!is_below(allee, [0.95, 0.99]));
    assert!(!examined(COMPETITORS, &in_box(step(&[0.2, 0.05]), &[Rises, Falls], &["1", "1"])).is_below_target);
}

#[test]
fn the_releases_run_from_the_lower_barrier_to_the_corner() {
    let comparison = examined(COMPETITORS, &in_box(step(&[0.25, 0.0625]), &[Rises, Falls], &["1", "1"]));
    let Release { any, established } = comparison.release.unwrap();
    let densities = |levels: &[Levels]| levels.iter().map(|own| own.lower.up_to(&own.upper)).collect::<Vec<_>>();
    assert_eq!(densities(&any), [between("0", "1"), between("0", "1")]);
    let [invader, resident] = &densities(&established)[..] else { unreachable!() };
    assert!(between("0.25", "1").contains(invader) && invader.contains(&between("0.251", "1")));
    assert!(between("0", "0.9375").contains(resident) && resident.contains(&between("0", "0.937")));
}

#[test]
fn a_recursions_tangent_needs_a_finite_linear_speed() {
    let comparison =
        examined("recursion u_next=disperse(gaussian(1),2*u/(1+u))", &in_box(Evidence::default(), &[Rises], &["1"]));
    let status = |linear: Enclosure| {
        let mut findings =
            Findings::new(Scope::Everything, Condition::fact("the growth rate is positive", Truth::True));
        findings.report(Quantity::LinearSpeed, linear);
        comparison.apply(&mut findings);
        findings.theorem(TheoremId::Tangent).unwrap().status
    };
    assert_eq!(
        [between("2", "3"), between("2", ""), Enclosure::INFINITY].map(status),
        [Status::Holds, Status::Undecided, Status::Fails]
    );
}

#[test]
fn a_box_bounds_the_speed_only_on_the_side_that_its_theorem_does() {
    let speed = |words: &str, levels: &[&str]| {
        let comparison = examined(words, &in_box(Evidence::default(), &vec![Rises; levels.len()], levels));
        drawn(&comparison, Truth::True).speed().unwrap()
    };
    assert_eq!(speed("reaction-diffusion u_t=u_xx+u*(1-u)*(1+8*u)", &["1"]), between("2", ""));
    assert_eq!(speed("reaction-diffusion u_t=u_xx+u*(1-u-w) w_t=5*u-w", &["1", "5"]), between("0", "3"));
    assert_eq!(speed("reaction-diffusion u_t=u_xx+u*(1-u-w) w_t=5*u-w", &["1", "4"]), between("0", ""));
}

#[test]
fn a_named_models_law_is_smooth_up_to_a_lower_barrier_and_throughout_a_box() {
    let kinked = |at: &str| format!("fisher D=1 f=u*(1-u)*(1+0.01*sqrt((u-{at})^2))");
    assert_eq!(["0.51", "0.3"].map(|at| flaw(&kinked(at), step(&[0.5]))), [None, Some(Flaw::Cooperativity)]);
    let boxed = |at| flaw(&kinked(at), in_box(step(&[0.5]), &[Rises], &["1"]));
    assert_eq!(["1.01", "0.99"].map(boxed), [None, Some(Flaw::Cooperativity)]);
}

#[test]
fn an_upper_barrier_must_stop_the_residents_fall_too() {
    let upper = |resident| flaw(COMPETITORS, line(&[[2.0, 1.5], resident]));
    assert_eq!([upper([1.0, 0.8]), upper([0.3, 0.2])], [None, Some(Flaw::Plateau)]);
}

#[test]
fn one_range_calls_for_the_lemma_on_ranges() {
    let has_ranges = |words| examined(words, &step(&[0.5])).has_ranges;
    assert_eq!(["fisher D=1 r=1", "fisher D=1..2 r=1"].map(has_ranges), [false, true]);
}

#[test]
fn the_system_of_a_stage_matrix_is_its_class_without_the_stages_that_feed_it() {
    let words =
        "stage-structured stays=0.5,0,0;0.1,0,0;0,0.5,0.5 moves=0,0,0;0,0,4;0,0,0 kernel=gaussian(1) crowding=1/(1+n)";
    let Subsystem { stages, .. } =
        examined(words, &in_box(Evidence::default(), &[Rises; 2], &["9", "9"])).subsystem.unwrap();
    assert_eq!((stages.core, stages.feeders), (vec![1, 2], vec![0]));
}
