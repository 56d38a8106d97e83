//! Profiles written by hand, with speeds so generous that only the condition in question can fail.

use super::super::tests::setting;
use super::*;
use crate::checker::claim::GridEnd;
use crate::checker::problem::Problem;

const PAIR: &str = "recursion u_next=disperse(uniform(1),2*u/(1+u)) v_next=disperse(uniform(1),0.5*v+0.6*u)";

/// Both species have these nodes. The samples beyond them only fill the stencil.
fn profile(speed: f64, nodes: &[f64], ahead: Option<GridEnd>) -> GridProfile {
    let samples = vec![[&[0.0; 3], nodes, &[0.0; 3]].concat(); 2];
    GridProfile { speed, step: 0.25, refinement: 1, samples, ahead }
}

fn checked(words: &str, mut profile: GridProfile, side: Side, change: fn(&mut GridProfile)) -> Result<Proved, Flaw> {
    let problem: Problem = words.parse().unwrap();
    change(&mut profile);
    check(&setting(&problem, 1), &profile, side)
}

#[test]
fn a_lower_barrier_is_greatest_behind_and_zero_ahead() {
    let lower = |change| checked(PAIR, profile(-20.0, &[0.5, 0.25, 0.25, 0.125, 0.0], None), Side::Lower, change);
    let half = vec![Rational::unit(2); 2];
    assert_eq!(lower(|_| ()), Ok(Proved { speed: Speed::Absolute((-20).into()), behind: half.clone(), highest: half }));
    // A node that rises is lowered to the one before it.
    assert_eq!(lower(|p| (p.samples[0][4], p.samples[1][6]) = (1.0, 1.0)), lower(|_| ()));
    assert_eq!(lower(|p| p.samples[0][3] = 0.0), Err(Flaw::Behind));
    assert_eq!(
        [lower(|p| p.samples[0][7] = 1e-300), lower(|p| p.samples[1][7] = 1e-300)],
        [const { Err(Flaw::Ahead) }; 2]
    );
    assert_eq!([lower(|p| p.speed = 1.0), lower(|p| p.samples[1][3] = 0.7)], [const { Err(Flaw::Step) }; 2]);
    let misshapen: [fn(&mut GridProfile); 5] = [
        |p| p.step = 0.0,
        |p| p.samples[1][0] = -1e200,
        |p| p.samples.truncate(1),
        |p| p.samples[1].push(0.0),
        |p| p.speed = f64::NEG_INFINITY,
    ];
    assert_eq!(misshapen.map(lower), [const { Err(Flaw::Size) }; 5]);
    let continuous = "reaction-diffusion u_t=u_xx+u*(1-u) v_t=u-v";
    assert_eq!(checked(continuous, profile(-20.0, &[0.5, 0.0], None), Side::Lower, |_| ()), Err(Flaw::Model));
}

#[test]
fn an_upper_barrier_starts_at_the_corner_and_answers_for_its_end() {
    let (leading, correction) = (vec![0.75; 2], vec![0.0; 2]);
    let end = GridEnd { decay_rate: Some(1.0), slow_rate: 1.0, leading, correction, is_linear: false };
    let upper =
        |change| checked(PAIR, profile(20.0, &[1.0, 1.0, 1.0, 0.75, 0.7], Some(end.clone())), Side::Upper, change);
    let corner = vec![Rational::ONE; 2];
    assert_eq!(
        upper(|_| ()),
        Ok(Proved { speed: Speed::Absolute(20.into()), behind: corner.clone(), highest: corner })
    );
    assert_eq!(
        [upper(|p| p.samples[0][3] = 0.999), upper(|p| p.samples[1][3] = 0.999)],
        [const { Err(Flaw::Behind) }; 2]
    );
    assert_eq!(upper(|p| p.speed = 0.5), Err(Flaw::Envelope));
    assert_eq!([upper(|p| p.samples[0][6] = 0.0), upper(|p| p.samples[1][7] = 0.0)], [const { Err(Flaw::Step) }; 2]);
}

#[test]
fn the_step_is_needed_at_both_ends_of_every_cell_that_leaves_the_edge() {
    let problem: Problem = "recursion u_next=disperse(uniform(1),u)".parse().unwrap();
    let setting = setting(&problem, 1);
    // The bound on the image is a constant.
    let steps_well = |shares: &[f64], image: f64, side| {
        let grid = Grid { setting: &setting, shares: vec![shares.to_vec()], step: exactly(0.5) };
        grid.steps_well(&grid.states(), &[vec![image; shares.len()]], &Real::int(0), side).unwrap()
    };
    for (side, image, enough, too_little) in [(Side::Upper, 0.5, 0.501, 0.499), (Side::Lower, -0.5, 0.499, 0.501)] {
        assert!(steps_well(&[enough; 4], image, side));
        for node in 0..4 {
            let mut dented = [enough; 4];
            dented[node] = too_little;
            assert!(!steps_well(&dented, image, side), "{node}");
        }
    }
    for (side, edge, image) in [(Side::Upper, 1.0, 2.0), (Side::Lower, 0.0, 1.0)] {
        let shapes = [[edge; 3], [0.5, edge, edge], [edge, edge, 0.5], [1.0 - edge; 3]];
        assert_eq!(shapes.map(|shares| steps_well(&shares, image, side)), [true, false, false, false]);
    }
}

#[test]
fn the_last_node_takes_the_greater_of_its_two_values() {
    assert_eq!(joined(&[9.0, 1.0], &[2.0, 0.5, 0.25]), [9.0, 2.0, 0.5, 0.25]);
    assert_eq!(joined(&[9.0, 3.0], &[2.0, 0.5]), [9.0, 3.0, 0.5]);
}

#[test]
fn a_lower_barrier_is_in_shares_of_the_corner_and_needs_every_stage_of_the_class() {
    let problem: Problem =
        "recursion u_next=disperse(uniform(1),2*u/(1+u)+0.01*v) v_next=disperse(uniform(1),0.5*v+0.6*u)"
            .parse()
            .unwrap();
    let lower = |shares: [f64; 2]| {
        let mut profile = profile(-20.0, &[0.0; 4], None);
        (0..2).for_each(|i| profile.samples[i][3..5].fill(shares[i]));
        check(&setting(&problem, 4), &profile, Side::Lower).map(|proved| proved.highest)
    };
    assert_eq!(lower([0.25; 2]), Ok(vec![Rational::ONE; 2]));
    assert_eq!([lower([0.26; 2]), lower([0.25, 0.0])], [Err(Flaw::Step), Err(Flaw::Behind)]);
}
