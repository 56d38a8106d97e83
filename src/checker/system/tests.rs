use super::perron::{self, Matrix};
use super::*;
use crate::checker::claim::Direction::{Falls, Rises};
use crate::checker::number::{Arithmetic, Interval, Precise, Rational, Real, Sloped, Truth};
use crate::checker::problem::Problem;
use proptest::prelude::*;

fn typed(equations: &str) -> Problem {
    format!("reaction-diffusion {equations}").parse().unwrap()
}

fn levels(texts: &[&str]) -> Vec<Rational> {
    texts.iter().map(|text| text.parse().unwrap()).collect()
}

proptest! {
    #![proptest_config(crate::seeded(100))]

    /// The diagonal is chosen so that a given positive vector has a given root.
    #[test]
    fn a_perron_root_and_its_vector_are_enclosed(
        vector in prop::collection::vec(1..1000_i64, 2..7),
        links in prop::collection::vec(prop_oneof![Just(0), 0..1000_i64], 36),
        root in -50..50_i64,
    ) {
        let count = vector.len();
        let link = |i: usize, j: usize| if i == j { 0 } else { links[6 * i + j] + i64::from(j == (i + 1) % count) };
        let entry = |i: usize, j: usize| match i == j {
            true => Rational::ratio((root * vector[i] - (0..count).map(|k| link(i, k) * vector[k]).sum::<i64>()).into(), vector[i].into()),
            false => link(i, j).into(),
        };
        let matrix: Matrix<Interval> = (0..count).map(|i| (0..count).map(|j| Real::rational(&entry(i, j), 53)).collect()).collect();
        let found = perron::root(&matrix);
        let (lo, hi) = found.enclosure().to_f64();
        prop_assert!(lo <= root as f64 && root as f64 <= hi && hi - lo < 1e-7);
        let precise: Matrix<Precise> = (0..count).map(|i| (0..count).map(|j| Real::rational(&entry(i, j), 128)).collect()).collect();
        for (found, exact) in perron::vector(&precise, &perron::root(&precise)).unwrap().iter().zip(&vector) {
            prop_assert!(found.enclosure().contains(&Rational::ratio((*exact).into(), vector[0].into()).into()) && found.is_within(40));
        }
    }
}

#[test]
fn the_class_is_what_the_invader_reaches_and_is_reached_by() {
    let class = |equations| typed(equations).system().unwrap().edge.clone().map(|edge| edge.class);
    assert_eq!(class("a_t=c-a b_t=a-b c_t=a-c"), Ok(vec![0, 2]));
    assert_eq!(class("a_t=a*b-a b_t=a-b"), Ok(vec![0]));
    assert_eq!(class("a_t=b-a b_t=-b"), Err(Obstruction::Fed(0)));
    assert_eq!(class("a_t=b-1-a b_t=a+1-b b_ahead=1"), Err(Obstruction::Present(1)));
    assert_eq!(class("a_t=sqrt(a)-a"), Err(Obstruction::NotSmooth(0)));
}

#[test]
fn cooperativity_ends_exactly_where_a_sign_does() {
    let problem = typed("p_t=p*(1-p-q/2) q_t=q*(2-q-3*p) q_ahead=2");
    let cone = |directions: &[_]| problem.system().unwrap().cone(directions, problem.spans());
    let truth = |directions: &[_], corner: &[&str]| {
        cone(directions).unwrap().cooperation(&levels(corner), &levels(corner)).truth
    };
    assert_eq!(truth(&[Rises, Falls], &["7", "1"]), Truth::True);
    assert_eq!(truth(&[Rises, Falls], &["1", "1.000000000001"]), Truth::False);
    assert_eq!(truth(&[Rises, Rises], &["1", "1"]), Truth::False);
    assert!(cone(&[Falls, Falls]).is_none() && cone(&[Rises]).is_none());

    let cone = cone(&[Rises, Falls]).unwrap();
    let stops = |corner: &[&str]| cone.stops_at(&levels(corner));
    assert_eq!(
        [stops(&["1", "1"]), stops(&["0.999999999999999999999", "1"]), stops(&["1", "0.9"])],
        [Truth::True, Truth::False, Truth::False]
    );
    assert_eq!(
        [["1", "0"], ["0", "1"], ["1", "-1"]].map(|corner| cone.is_corner(&levels(&corner))),
        [true, false, false]
    );
}

#[test]
fn a_box_keeps_solutions_only_if_every_face_does() {
    let keeps = |equations, corner: &[&str]| {
        let problem = typed(equations);
        problem.system().unwrap().cone(&[Rises; 2], problem.spans()).unwrap().keeps(&levels(corner))
    };
    assert_eq!(keeps("u_t=u*(1-u-w) w_t=5*u-w", &["1", "5"]), Truth::True);
    assert_eq!(keeps("u_t=u*(1-u-w) w_t=5*u-w", &["1", "4.999"]), Truth::False);
    assert_eq!(keeps("u_t=u*(1-u-w) w_t=u*(0.999-u)-w", &["1", "5"]), Truth::False);
}

fn recursion(equations: &str, count: usize) -> Cone {
    let problem: Problem = format!("recursion {}", equations.replace("K(", "disperse(gaussian(1),")).parse().unwrap();
    problem.system().unwrap().cone(&vec![Rises; count], problem.spans()).unwrap()
}

#[test]
fn a_recursion_keeps_a_box_only_if_its_terms_fit_at_their_greatest() {
    let cases: [(&str, &[&str], &[&str]); 8] = [
        ("n_next=K(3*n*(1-n))", &["0.76"], &["0.7499999"]),
        ("n_next=K(3*n*(1-n))", &["0.99"], &["1.000001"]),
        // The two peak at different densities, each at 1/4.
        ("n_next=K(n*(1-n))+disperse(laplace(1),n*(1-n)^2*27/16)", &["0.51"], &["0.499"]),
        // A peak in the first piece, and a rise in the last.
        ("n_next=K(tanh(9000*n)*exp(-1000*n))", &["1.01"], &["0.5"]),
        ("n_next=K(n^9)", &["0.99"], &["1.0001"]),
        ("n_next=K(n/2)+disperse(laplace(1),n*(0.5-n)/10)", &["0.49"], &["0.51"]),
        ("a_next=K(3*a*(1-a)) b_next=K(2*a)", &["0.8", "1.6"], &["0.8", "1.599"]),
        ("a_next=K(a/2) b_next=K(a)+disperse(laplace(1),b/2)", &["1", "2"], &["1", "1.999"]),
    ];
    for (equations, kept, left) in cases {
        let cone = recursion(equations, kept.len());
        assert_eq!([kept, left].map(|corner| cone.keeps(&levels(corner)).proved()), [true, false], "{equations}");
    }
}

#[test]
fn one_species_crashes_if_any_term_vanishes_in_the_box() {
    let never_crashes = |equations, corner: &[&str]| recursion(equations, corner.len()).never_crashes(&levels(corner));
    assert!(never_crashes("n_next=K(3*n*(1-n))", &["0.999"]) && !never_crashes("n_next=K(3*n*(1-n))", &["1"]));
    assert!(!never_crashes("n_next=K(2*n)+disperse(laplace(1),n*(n-0.3)^2)", &["1"]));
    assert!(!never_crashes("a_next=K(2*a) b_next=K(a)", &["1", "1"]));
    let problem = typed("u_t=u");
    assert!(!problem.system().unwrap().cone(&[Rises], &[]).unwrap().never_crashes(&levels(&["1"])));
}

#[test]
fn every_stage_of_the_class_has_room_in_a_box() {
    let cone = recursion("a_next=K(2*b) b_next=a c_next=a", 3);
    let corners = [["1", "1", "0"], ["1", "0", "1"], ["0", "1", "1"]];
    assert_eq!(corners.map(|corner| cone.is_corner(&levels(&corner))), [true, false, false]);
}

#[test]
fn a_matrix_is_stable_only_if_its_root_is_negative() {
    let is_stable = |rows: [[f64; 2]; 2]| {
        perron::is_stable::<Interval>(&rows.map(|row| row.map(|entry| Real::exactly(entry, 53)).into()).into())
    };
    assert!(is_stable([[-1.0, 2.0], [2.999, -6.0]]) && is_stable([[-1.0, 9.0], [0.0, -0.001]]));
    let others =
        [[[-1.0, 2.0], [3.0, -6.0]], [[-1.0, 0.0], [0.0, 0.0]], [[-1.0, 1.0], [1.0, 1.0]], [[0.0, 0.0], [0.0, -1.0]]];
    assert_eq!(others.map(is_stable), [false; 4]);
}

/// The root of `[[a, 2], [3, 1]]` is `(a + 1 + √((a − 1)² + 24))/2`.
#[test]
fn a_perron_root_over_a_range_has_the_slope_of_its_formula() {
    let a = Real(Sloped::range(&"4..4.01".parse().unwrap(), 0));
    let found = perron::root(&vec![vec![a, Real::int(2)], vec![Real::int(3), Real::int(1)]]);
    let exact = |a: f64| (a + 1.0 + ((a - 1.0) * (a - 1.0) + 24.0).sqrt()) / 2.0;
    let (lo, hi) = found.enclosure().to_f64();
    assert!(lo <= exact(4.0) + 1e-14 && exact(4.01) - 1e-14 <= hi && hi - lo < 0.008);
    // A slope is for half of the range.
    let ((lo, hi), secant) = (found.0.trend().unwrap().slope(0).enclosure().to_f64(), (exact(4.01) - exact(4.0)) / 2.0);
    assert!(lo <= secant && secant <= hi && hi - lo < 0.05 * secant);
}

#[test]
fn one_kink_in_the_box_is_enough_to_lose_smoothness() {
    let problem = typed("u_t=u*(1-u) w_t=u-w*(1+sqrt((w-2)^2))");
    let cone = problem.system().unwrap().cone(&[Rises; 2], &[]).unwrap();
    let is_smooth = |level| cone.cooperation(&levels(&["1", level]), &levels(&["1", level])).is_smooth;
    assert_eq!(["1.999", "2.001"].map(is_smooth), [true, false]);
}
