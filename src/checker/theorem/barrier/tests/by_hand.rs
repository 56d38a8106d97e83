//! Profiles so plain that what they prove can be worked out on paper.

use super::*;
use crate::checker::number::Rational;

const TYPED: &str = "reaction-diffusion u_t=D*u_xx+u*(1-u)";

fn plain(level: f64) -> BarrierProfile {
    changed(&flat(2.5, level, Some(1)), |p| p.unit = Some(1.0))
}

/// The fourth control point has the greatest weight 35·3³·4⁴/7⁷ = 0.29376, at 3/7 of the way.
#[test]
fn the_highest_value_counts_a_bump_inside_a_piece() {
    let profile = changed(&flat(2.0, 20.0, Some(1)), |p| p.components[0].pieces[0].inner[1] = 20.1);
    let proved = check_quickly(&setting(FISHER, &profile, Side::Upper), &profile).unwrap();
    let [least, most]: [Rational; 2] = ["20.02937", "20.03"].map(|text| text.parse().unwrap());
    assert!(least < proved.highest[0] && proved.highest[0] < most);
    assert_eq!((proved.behind, proved.speed), (vec![20.into()], Speed::Relative(Rational::ONE)));
}

#[test]
fn a_dip_is_negative_where_the_curve_is_and_not_its_control_point() {
    let dipped = |to| changed(&flat(2.0, 2.0, Some(1)), |p| p.components[0].pieces[0].inner[1] = to);
    assert_eq!(verdict(FISHER, &dipped(-4.7), Side::Upper), Err(Flaw::Residual));
    assert_eq!(verdict(FISHER, &dipped(-4.81), Side::Upper), Err(Flaw::Negative));
}

#[test]
fn a_kink_counts_if_the_species_may_diffuse() {
    let kinked = changed(&plain(2.0), |p| p.components[0].pieces[0].first_slope = 1e-9);
    assert_eq!(verdict("reaction-diffusion u_t=u*(1-u)", &kinked, Side::Upper), Ok(()));
    for diffusion in ["1", "0..1"] {
        let words = format!("{TYPED} D={diffusion}");
        assert_eq!(verdict(&words, &plain(2.0), Side::Upper), Ok(()));
        assert_eq!(verdict(&words, &kinked, Side::Upper), Err(Flaw::Joint));
    }
}

#[test]
fn every_knot_and_every_piece_is_looked_at() {
    let longer = |knots: [f64; 4], dented: Option<usize>| {
        let mut profile = changed(&flat(2.0, 2.0, Some(1)), |p| p.knots = knots.into());
        let pieces = &mut profile.components[0].pieces;
        pieces.resize(3, pieces[0]);
        dented.into_iter().for_each(|piece| pieces[piece].inner[1] = 1.0);
        verdict(FISHER, &profile, Side::Upper)
    };
    assert_eq!(longer([0.0, 1.0, 2.0, 3.0], None), Ok(()));
    assert_eq!([0, 1, 2].map(|piece| longer([0.0, 1.0, 2.0, 3.0], Some(piece))), [Err(Flaw::Residual); 3]);
    for knots in [[1.0, 1.0, 2.0, 3.0], [0.0, 2.0, 1.0, 3.0], [0.0, 1.0, 3.0, 2.0]] {
        assert_eq!(longer(knots, None), Err(Flaw::Knots));
    }
}

#[test]
fn a_profile_says_nothing_of_a_recursion_or_of_a_linear_speed_that_does_not_exist() {
    assert_eq!(verdict("recursion u_next=disperse(gaussian(1),2*u/(1+u))", &plain(2.0), Side::Upper), Err(Flaw::Model));
    let critical = changed(&plain(2.0), |p| p.amplitude = Some(2.0));
    let upper = |growth| verdict(&format!("reaction-diffusion u_t=u_xx+u*(g-u) g={growth}"), &critical, Side::Upper);
    assert_eq!(["1", "0", "-1", "-1..1"].map(upper), [Ok(()), Err(Flaw::Model), Err(Flaw::Model), Err(Flaw::Model)]);
}

#[test]
fn the_scaled_frame_needs_growth_and_diffusion_throughout() {
    let is_scaled = |numbers: &str| {
        let problem: Problem = format!("reaction-diffusion u_t=D*u_xx+u*(g-u) {numbers}").parse().unwrap();
        Setting::new(&problem, problem.spans(), &[Direction::Rises], Frame::Scaled, Side::Upper).is_some()
    };
    assert_eq!(["D=1..2 g=1..2", "D=0..1 g=1", "D=1 g=0..1", "D=1 g=-1"].map(is_scaled), [true, false, false, false]);
}

#[test]
fn each_barrier_of_two_competitors_faces_the_end_of_a_range_that_is_worse_for_it() {
    let reactions = |a2: &str, side| {
        let words = format!("lotka-volterra d1=1 d2=1 r1=1 r2=1 a1=0.5 a2={a2}");
        let Setting { cone, .. } = setting(&words, &flat(2.0, 1.0, None), side);
        let slots: Vec<_> = cone.slots.iter().map(|span| span.real::<Interval>(53)).collect();
        let half = crate::checker::number::Real::exactly(0.5, 53);
        cone.reactions.iter().map(|own| own.expr.value_in(&[half; 2], &slots, 53).enclosure()).collect::<Vec<_>>()
    };
    assert_eq!(reactions("1..2", Side::Upper), reactions("2", Side::Upper));
    assert_eq!(reactions("1..2", Side::Lower), reactions("1", Side::Lower));
    assert_ne!(reactions("1", Side::Lower), reactions("2", Side::Lower));
}

#[test]
fn the_highest_value_counts_the_end_ahead() {
    let profile = changed(&flat(9.0, 2.0, Some(1)), |p| tail(p, 0).corrections.push((2, 1.5)));
    assert_eq!(
        check_quickly(&setting(FISHER, &profile, Side::Upper), &profile).unwrap().highest,
        [Rational::ratio(7, 2)]
    );
}

#[test]
fn the_linear_speed_is_2_in_the_scaled_frame_and_in_no_other() {
    for words in ["fisher D=0.25 r=4", "fisher D=4 r=0.25", "fisher D=4 r=4"] {
        let scaled = |speed| verdict(words, &flat(speed, 2.0, Some(1)), Side::Upper);
        assert_eq!([scaled(2.001), scaled(1.999)], [Ok(()), Err(Flaw::EndResidual)], "{words}");
    }
    assert_eq!(
        verdict("fisher D=1 r=4", &changed(&plain(2.0), |p| p.speed = 2.0), Side::Upper),
        Err(Flaw::EndResidual)
    );
}

#[test]
fn each_component_has_every_piece() {
    let uneven =
        changed(&plain(2.0), |p| p.components.push(ComponentProfile { pieces: Vec::new(), ..p.components[0].clone() }));
    assert_eq!(verdict("reaction-diffusion u_t=u_xx+u*(1-u) v_t=u-2*v", &uneven, Side::Upper), Err(Flaw::Size));
}

/// The growth rate peaks in the middle of the range, where the end needs the speed `1 + peak`.
#[test]
fn the_bend_between_corners_grows_with_the_square_of_a_range() {
    let upper =
        |peak| verdict(&format!("reaction-diffusion u_t=u_xx+u*({peak}-0.01*a^2-u) a=-5..5"), &plain(2.0), Side::Upper);
    assert_eq!(["1.499", "1.501"].map(upper), [Ok(()), Err(Flaw::EndResidual)]);
}
