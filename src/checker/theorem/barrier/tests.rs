//! For each condition on a profile, one that breaks it and no condition checked before it.

mod by_hand;
mod pieces;

use super::profile::check_in;
use super::*;
use crate::checker::claim::{BarrierProfile, ComponentProfile, Direction, Evidence, Tail};
use crate::checker::number::{Interval, Precise};
use crate::checker::problem::Problem;

const PULLED: &str = "lotka-volterra d1=1 d2=4 r1=1 r2=1 a1=2/3 a2=4/3";
const PUSHED: &str = "lotka-volterra d1=1 d2=32 r1=1 r2=1 a1=2/3 a2=4/3";
const FISHER: &str = "fisher D=1 r=1";
/// Two stages, one of them at rest, and a resident. The linear speed is irrational.
const STAGES: &str = "reaction-diffusion a_t=a_xx+a*(1-a)*(0.5-0.2*r)+b-a b_t=a-b r_t=2*r_xx+r*(1-r-3*a) r_ahead=1";
const STRONG: &str =
    "reaction-diffusion a_t=a_xx+a*(1-a)*(0.5+9*tanh(a)-0.2*r)+b-a b_t=a-b r_t=2*r_xx+r*(1-r-3*a) r_ahead=1";
const RETREATING: &str =
    "reaction-diffusion a_t=a_xx+a*(1-a)*(a-0.5-0.2*r)+b-a b_t=a-b r_t=2*r_xx+r*(1-r-3*a) r_ahead=1";

fn evidence(words: &str) -> Evidence {
    crate::certify(&words.parse().unwrap()).evidence().clone()
}

fn found(words: &str, side: Side) -> BarrierProfile {
    let evidence = evidence(words);
    *if side == Side::Upper { evidence.upper_barrier } else { evidence.lower_barrier }.expect(words)
}

fn setting(words: &str, profile: &BarrierProfile, side: Side) -> Setting {
    let problem: Problem = words.parse().unwrap();
    let directions = problem.model().directions().unwrap_or_else(|| {
        let species = &problem.system().unwrap().species;
        species.iter().map(|own| if &*own.name == "r" { Direction::Falls } else { Direction::Rises }).collect()
    });
    Setting::new(&problem, problem.spans(), &directions, Frame::of(profile), side).unwrap()
}

/// For a small profile, the fast and the exact arithmetic must agree.
fn verdict(words: &str, profile: &BarrierProfile, side: Side) -> Result<(), Flaw> {
    let setting = setting(words, profile, side);
    let quick = check_in::<Interval>(&setting, profile, 53).map(drop);
    if profile.knots.len() < 5 {
        assert_eq!(quick, check_in::<Precise>(&setting, profile, 128).map(drop));
    }
    quick
}

fn changed(profile: &BarrierProfile, change: impl FnOnce(&mut BarrierProfile)) -> BarrierProfile {
    let mut profile = profile.clone();
    change(&mut profile);
    profile
}

fn tail(profile: &mut BarrierProfile, component: usize) -> &mut Tail {
    profile.components[component].ahead.as_mut().unwrap()
}

/// One component that stays at `level` on `[0, 1]`, and then is `level·e^(−power·z)`.
fn flat(speed: f64, level: f64, power: Option<u32>) -> BarrierProfile {
    let ahead = power.map(|power| Tail { power, corrections: Vec::new() });
    let components = vec![ComponentProfile {
        behind: level,
        pieces: vec![[0.0, level, level, level, level, 0.0, level].into()],
        ahead,
    }];
    BarrierProfile { speed, knots: vec![0.0, 1.0], components, decay_length: Some(1), unit: None, amplitude: None }
}

#[test]
fn a_profile_written_by_hand_is_accepted() {
    assert_eq!(verdict(FISHER, &flat(2.0, 2.0, Some(1)), Side::Upper), Ok(()));
    assert_eq!(verdict(FISHER, &flat(2.5, 1.5, Some(2)), Side::Upper), Ok(()));
}

#[test]
fn the_end_ahead_must_decay_and_be_a_supersolution() {
    let upper = |profile| verdict(FISHER, &profile, Side::Upper);
    assert_eq!(upper(flat(2.0_f64.next_down(), 2.0, Some(1))), Err(Flaw::EndResidual));
    assert_eq!(upper(flat(2.4999, 2.0, Some(2))), Err(Flaw::EndResidual));
    // Only at the decay rate 1 do the linear terms cancel.
    assert_eq!(upper(flat(2.0, 2.0, Some(2))), Err(Flaw::EndResidual));
    // The constant 2 has N ≤ 0 at any speed.
    assert_eq!([upper(flat(0.1, 2.0, Some(0))), upper(flat(0.1, 2.0, None))], [Err(Flaw::Ahead); 2]);
    assert_eq!(upper(changed(&flat(2.0, 2.0, Some(1)), |p| p.decay_length = Some(0))), Err(Flaw::Ahead));
    let corrected = |power, b| upper(changed(&flat(9.0, 2.0, Some(1)), |p| tail(p, 0).corrections.push((power, b))));
    assert_eq!([corrected(0, -2.0), corrected(1, 0.1), corrected(3, 0.1)], [Err(Flaw::Ahead); 3]);
    assert_eq!(
        [corrected(2, 1.9), corrected(2, 2.1), corrected(2, -2.1)],
        [Ok(()), Err(Flaw::Joint), Err(Flaw::Negative)]
    );
    for law in ["u*(1-u)*(1+1.01*u)", "u*(1-u)*exp(1.01*u)", "u*(1-u+0.1*u^1.5*(11-u))"] {
        assert_eq!(
            verdict(&format!("fisher D=1 f={law}"), &flat(2.0, 2.0, Some(1)), Side::Upper),
            Err(Flaw::EndResidual),
            "{law}"
        );
    }
}

#[test]
fn an_end_at_an_irrational_speed_takes_its_rate_and_shape_from_the_system() {
    let profile = found(STAGES, Side::Upper);
    let upper = |change: fn(&mut BarrierProfile)| verdict(STAGES, &changed(&profile, change), Side::Upper);
    assert!(profile.amplitude.is_some());
    // The saved speed is only a rounding, and as a speed of its own it has no slack.
    assert_eq!(upper(|p| p.speed = 0.0), Ok(()));
    assert_eq!(upper(|p| (p.amplitude, p.speed) = (None, p.speed * (1.0 - 1e-12))), Err(Flaw::EndResidual));
    assert_eq!(upper(|p| p.amplitude = p.amplitude.map(|own| -own)), Err(Flaw::Negative));
    assert_eq!(upper(|p| p.amplitude = p.amplitude.map(|own| 1.05 * own)), Err(Flaw::Residual));
    assert_eq!(upper(|p| (0..2).for_each(|i| tail(p, i).corrections[0].1 = 0.0)), Err(Flaw::EndResidual));
    assert_eq!(upper(|p| tail(p, 1).corrections[0].1 *= 0.5), Err(Flaw::EndResidual));
    // The class shares one power, the follower has that of the correction, and that is no faster than the class.
    assert_eq!(
        [upper(|p| tail(p, 1).power += 1), upper(|p| tail(p, 2).power += 1), upper(|p| p.decay_length = Some(1))],
        [Err(Flaw::Ahead); 3]
    );
    assert_eq!(upper(|p| tail(p, 2).corrections.push((99, 0.0))), Err(Flaw::Ahead));
    // A follower must answer for what the class does to it.
    assert_eq!(upper(|p| p.components[2].pieces.last_mut().unwrap().last_value *= 0.01).map_err(drop), Err(()));
    assert_eq!(verdict(STAGES, &changed(&profile, |p| p.components[0].ahead = None), Side::Lower), Err(Flaw::Size));
    assert_eq!(verdict(RETREATING, &profile, Side::Upper), Err(Flaw::Model));
}

#[test]
fn a_follower_must_decay_no_faster_than_it_can() {
    let both = |words: &str, speed| {
        let mut profile = flat(speed, 2.0, Some(1));
        profile.components.push(profile.components[0].clone());
        verdict(words, &profile, Side::Upper)
    };
    // With the invader's 1 and its own −2, the follower's N/s is D − c − 1.
    assert_eq!(both("reaction-diffusion u_t=u_xx+u*(1-u) v_t=3*v_xx+u-2*v", 2.0), Ok(()));
    assert_eq!(both("reaction-diffusion u_t=u_xx+u*(1-u) v_t=3.001*v_xx+u-2*v", 2.0), Err(Flaw::EndResidual));
    // What the follower does for the invader is of order s, and here just outweighs its crowding.
    assert_eq!(
        both("reaction-diffusion u_t=u_xx+u*(1-u+0.99*v) v_t=u-2*v", 2.0).map_err(|flaw| flaw == Flaw::EndResidual),
        Err(false)
    );
    assert_eq!(both("reaction-diffusion u_t=u_xx+u*(1-u+1.01*v) v_t=u-2*v", 2.0), Err(Flaw::EndResidual));
}

#[test]
fn a_lower_barrier_must_start_from_a_state_that_grows_and_end_at_zero() {
    // Zero solves the equation at every speed, and so does a constant below the target.
    assert_eq!(verdict(FISHER, &flat(99.0, 0.0, None), Side::Lower), Err(Flaw::Behind));
    assert_eq!(verdict(FISHER, &flat(9.0, 1.0_f64.next_up(), None), Side::Lower), Err(Flaw::Plateau));
    assert_eq!(verdict(FISHER, &flat(99.0, 0.5, None), Side::Lower), Err(Flaw::Ahead));
    for words in [PUSHED, STRONG, RETREATING] {
        let profile = found(words, Side::Lower);
        for i in 0..profile.components.len() {
            let lower = |change: &dyn Fn(&mut ComponentProfile)| {
                verdict(words, &changed(&profile, |p| change(&mut p.components[i])), Side::Lower)
            };
            assert_eq!(lower(&|own| own.ahead = Some(Tail { power: 1, corrections: Vec::new() })), Err(Flaw::Ahead));
            assert_eq!(lower(&|own| own.pieces.last_mut().unwrap().last_value = 1e-300), Err(Flaw::Ahead));
            assert_eq!(lower(&|own| own.behind *= 1.01), Err(Flaw::Plateau));
        }
    }
    assert_eq!(
        verdict(STRONG, &changed(&found(STRONG, Side::Lower), |p| p.components[1].behind = 0.0), Side::Lower),
        Err(Flaw::Behind)
    );
}

#[test]
fn a_kink_may_turn_one_way_only() {
    let cases =
        [(PULLED, Side::Upper, 1), (PUSHED, Side::Lower, 1), (STAGES, Side::Upper, 2), (RETREATING, Side::Lower, 2)];
    for (words, side, other) in cases {
        let (profile, right_way) = (found(words, side), if side == Side::Upper { -1e-15 } else { 1e-15 });
        for (component, piece) in [(0, 0), (0, 9), (other, 9)] {
            let kinked = |by: f64| {
                verdict(words, &changed(&profile, |p| p.components[component].pieces[piece].first_slope += by), side)
            };
            assert_eq!([kinked(right_way), kinked(-right_way)], [Ok(()), Err(Flaw::Joint)], "{words}");
        }
    }
    // A stage at rest may have any kink.
    assert_eq!(
        verdict(
            STAGES,
            &changed(&found(STAGES, Side::Upper), |p| p.components[1].pieces[9].first_slope += 1e-15),
            Side::Upper
        ),
        Ok(())
    );
}

#[test]
fn every_piece_must_have_its_sign() {
    for words in [PUSHED, STRONG, RETREATING] {
        let [lower, upper] = [Side::Lower, Side::Upper].map(|side| found(words, side));
        assert_eq!([verdict(words, &lower, Side::Lower), verdict(words, &upper, Side::Upper)], [Ok(()); 2]);
        assert_eq!(verdict(words, &changed(&lower, |p| p.speed = upper.speed), Side::Lower), Err(Flaw::Residual));
        assert_eq!(verdict(words, &changed(&upper, |p| p.speed = lower.speed), Side::Upper), Err(Flaw::Residual));
        assert_eq!(
            verdict(words, &changed(&upper, |p| p.components[0].pieces[0].inner[1] = -9.0), Side::Upper),
            Err(Flaw::Negative)
        );
        for (profile, side) in [(&lower, Side::Lower), (&upper, Side::Upper)] {
            let (setting, last) = (setting(words, profile, side), profile.knots.len() - 2);
            for (component, piece) in
                (0..profile.components.len()).flat_map(|i| [0, 1, last / 3, last / 2, last].map(|piece| (i, piece)))
            {
                let dented = changed(profile, |p| p.components[component].pieces[piece].inner[1] *= 0.5);
                let is_at_rest = component == 1 && words != PUSHED;
                // A stage at rest has slack in its slope where that is steep.
                assert!(
                    check_quickly(&setting, &dented) == Err(Flaw::Residual) || is_at_rest && piece == last,
                    "{words} {component} {piece}"
                );
            }
        }
    }
}

#[test]
fn a_narrow_bump_between_the_centres_of_pieces_is_seen() {
    let law = |height| format!("fisher D=1 f=u*(1-u)*(1+8*u+{height}*u*exp(-1e8*(u-0.4321)^2))");
    let profile = found("fisher D=1 f=u*(1-u)*(1+8*u)", Side::Upper);
    let checked = |height| check_quickly(&setting(&law(height), &profile, Side::Upper), &profile).map(drop);
    assert_eq!([checked("1e-9"), checked("0.1")], [Ok(()), Err(Flaw::Residual)]);
}

#[test]
fn over_ranges_the_inside_counts_as_well_as_the_corners() {
    let profile = found("fisher D=1 f=u*(1-u)*(1+8*u)", Side::Upper);
    let typed = |factor| {
        verdict(&format!("reaction-diffusion u_t=u_xx+u*(1-u)*(1+({factor})*u) a=-1..1"), &profile, Side::Upper)
    };
    assert_eq!([typed("7.9+0.1*a"), typed("7.99-0.1*a^2")], [Ok(()); 2]);
    assert_eq!([typed("7.9+0.2*a"), typed("7.9-0.2*a"), typed("8.1-0.2*a^2")], [Err(Flaw::Residual); 3]);
}

#[test]
fn evidence_from_another_problem_is_rejected() {
    assert!(verdict(PUSHED, &found(PULLED, Side::Upper), Side::Upper).is_err());
    assert!(verdict(PULLED, &found(PUSHED, Side::Lower), Side::Lower).is_err());
    assert!(verdict(STRONG, &found(STAGES, Side::Upper), Side::Upper).is_err());
    assert_eq!(verdict(FISHER, &found(PULLED, Side::Upper), Side::Upper), Err(Flaw::Size));
}

#[test]
fn knots_must_increase_and_sizes_are_bounded() {
    let upper =
        |change: fn(&mut BarrierProfile)| verdict(FISHER, &changed(&flat(2.0, 2.0, Some(1)), change), Side::Upper);
    assert_eq!(
        [upper(|p| p.knots.reverse()), upper(|p| p.knots[1] = 0.0), upper(|p| p.knots[1] = f64::NAN)],
        [Err(Flaw::Knots); 3]
    );
    let misshapen: [fn(&mut BarrierProfile); 8] = [
        |p| p.knots.clear(),
        |p| p.knots.push(2.0),
        |p| p.speed = 0.0,
        |p| p.speed = f64::INFINITY,
        |p| p.unit = Some(-1.0),
        |p| p.unit = Some(0.0),
        |p| p.amplitude = Some(2.0),
        |p| {
            (p.knots, p.components[0].pieces) =
                ((0..12_002).map(f64::from).collect(), vec![p.components[0].pieces[0]; 12_001])
        },
    ];
    assert_eq!(misshapen.map(upper), [Err(Flaw::Size); 8]);
}
