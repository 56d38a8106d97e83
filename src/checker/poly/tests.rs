use super::*;
use crate::checker::number::Real;
use crate::checker::number::{Enclosure, Rational};
use proptest::prelude::*;
use std::cmp::Ordering::{Equal, Greater, Less};

fn number(text: &str) -> Rational {
    text.parse().unwrap()
}

fn with_roots(roots: &[Rational]) -> Polynomial {
    Polynomial(roots.iter().fold(Poly::whole(1), |product, root| product.times(&Poly::new(vec![-root, Rational::ONE]))))
}

fn whole(coefficients: &[i64]) -> Polynomial {
    Polynomial::new(coefficients.iter().copied().map(Into::into)).unwrap()
}

fn roots() -> impl Strategy<Value = Vec<Rational>> {
    proptest::collection::vec((-8..9_i128, 1..5_i128).prop_map(|(n, d)| Rational::ratio(n, d)), 1..6)
}

proptest! {
    #![proptest_config(crate::seeded(200))]

    #[test]
    fn rational_roots_come_out_exact_and_once(mut roots in roots(), scale in prop_oneof![Just(-3), Just(2)]) {
        // Small dyadic fractions fall on bisection points, and many repeat.
        let p = Polynomial(with_roots(&roots).0.times(&whole(&[scale, 0, scale]).0));
        roots.sort();
        roots.dedup();
        prop_assert_eq!(p.real_roots(5).unwrap(), roots.iter().cloned().map(Enclosure::from).collect::<Vec<_>>());
        prop_assert_eq!(p.largest_root(5), roots.last().cloned().map(Enclosure::from));
        prop_assert_eq!(p.square_free().unwrap().0, with_roots(&roots).0.times(&whole(&[1, 0, 1]).0));
    }

    #[test]
    fn resultant_and_discriminant_are_products_of_differences(a in roots(), b in roots()) {
        let product = |terms: Vec<Rational>| terms.iter().fold(Rational::ONE, |product, term| &product * term);
        prop_assert_eq!(with_roots(&a).resultant(&with_roots(&b)), Some(product(a.iter().flat_map(|x| b.iter().map(move |y| x - y)).collect())));
        let gaps = product((0..a.len()).flat_map(|i| (0..i).map(|j| &a[i] - &a[j]).collect::<Vec<_>>()).collect());
        prop_assert_eq!(with_roots(&a).discriminant(), Some(&gaps * &gaps));
    }

    #[test]
    fn signs_on_a_stretch_match_a_fine_grid(roots in roots(), lo in -3..2_i64, length in 1..4_i64, closed in any::<[bool; 2]>()) {
        let (p, on) = (with_roots(&roots).0, Stretch::closed(lo.into(), (lo + length).into()).with_ends(closed));
        let signs = p.signs(&on).unwrap();
        let grid: Vec<_> = (-72..120).map(|k| Rational::ratio(k, 24)).filter(|x| on.contains(x)).map(|x| p.at(&x).sign()).collect();
        prop_assert!(signs.samples.iter().all(|sample| on.contains(&sample.at)));
        let found = [signs.point_where(Less).is_some(), signs.has_zero(), signs.point_where(Greater).is_some()];
        prop_assert_eq!(found, [Less, Equal, Greater].map(|sign| grid.contains(&sign)));
    }
}

#[test]
fn the_leading_coefficient_counts_in_a_discriminant() {
    assert_eq!(whole(&[5, 3, 2]).discriminant(), Some((9 - 40).into()));
    assert_eq!(whole(&[7]).discriminant(), None);
}

#[test]
fn clusters_are_separated() {
    let third = number("1/3");
    let cluster = [&third - &number("1e-40"), third.clone(), third.clone(), &third + &number("1e-40")];
    let found = with_roots(&cluster).real_roots(50).unwrap();
    assert_eq!(found.len(), 3);
    for (enclosure, root) in found.iter().zip([0, 1, 3]) {
        assert!(enclosure.contains(&cluster[root].clone().into()) && enclosure.has_digits(49));
    }
    // x² = 2 and x² = 2 + 1e-40 have irrational roots as close.
    let pair = whole(&[-2, 0, 1]).0.times(&Poly::new(vec![&number("-2") - &number("1e-40"), 0.into(), 1.into()]));
    let found = Polynomial(pair).real_roots(60).unwrap();
    assert!(found.len() == 4 && !found[2].overlaps(&found[3]));
    assert_eq!(format!("{:.45}", found[2]), "1.41421356237309504880168872420969807856967187…");
}

#[test]
fn roots_of_extreme_size_are_found() {
    let roots = ["-1e3000", "1e-3000", "1"].map(number);
    let found = with_roots(&roots).real_roots(20).unwrap();
    assert!(found.len() == 3 && found.iter().zip(roots).all(|(enclosure, root)| enclosure.contains(&root.into())));
}

#[test]
fn what_has_no_answer_says_so() {
    assert_eq!((whole(&[]).real_roots(5), whole(&[1, 0, 1]).largest_root(5)), (None, None));
    assert_eq!((whole(&[3]).real_roots(5), whole(&[1, 0, 1]).real_roots(5)), (Some(vec![]), Some(vec![])));
    assert_eq!(Polynomial::new(std::iter::repeat(Rational::ONE)), None);
    assert_eq!(Polynomial::new((1..100).map(|k| number(&format!("{k}e-9000")))).unwrap().real_roots(5), None);
}

#[test]
fn an_unbounded_stretch_sees_the_far_sign() {
    let p = with_roots(&["1", "1e9"].map(number)).0;
    let signs = p.signs(&Stretch::beyond(Rational::ONE)).unwrap();
    assert!(
        signs.roots.len() == 1
            && signs.point_where(Greater) > Some(&number("1e9"))
            && signs.point_where(Less).is_some()
    );
}

#[test]
fn bisection_proves_a_shallow_bowl_and_never_a_dip() {
    use crate::checker::number::Interval;
    // (t − root)² + shift, whose middle control point is negative.
    let is_nonnegative = |root: f64, shift: f64| {
        let control = [root * root, root * (root - 1.0), (1.0 - root) * (1.0 - root)];
        Bernstein::from_control(&control.map(|c| Real::<Interval>::exactly(c + shift, 53))).is_nonnegative(4)
    };
    for root in (1..40).map(|step| f64::from(step) / 40.0) {
        assert_eq!([is_nonnegative(root, 0.002), is_nonnegative(root, -1e-9)], [true, false], "{root}");
    }
}

#[test]
fn a_root_is_moved_off_a_point_on_either_side() {
    for point in ["1.4142", "1.4143", "7/5", "10/7", "1", "2"].map(number) {
        let mut root = whole(&[-2, 0, 1]).0.roots().unwrap().pop().unwrap();
        root.avoid(&point).unwrap();
        assert!(point < root.lo || root.hi < point, "{point}");
    }
}

#[test]
fn the_middle_of_an_unbounded_stretch_lies_in_it() {
    for lo in ["-3", "-1", "-1/2", "0", "1/2", "1", "3"].map(number) {
        let on = Stretch::beyond(lo);
        assert!(on.contains(&on.middle()));
    }
}

#[test]
fn a_peak_or_a_dip_is_seen_on_any_budget() {
    use crate::checker::number::Interval;
    // 3x − x³ has its extremes ±2 at ±1, and takes them again at ∓2.
    let cubic = |constant: f64, start, end| {
        Bernstein::from_powers(&[constant, 3.0, 0.0, -1.0].map(|c| Real::<Interval>::exactly(c, 53)), start, end)
    };
    for (start, end) in [(0, 3), (3, 0), (-1, 2), (0, 2)] {
        let ceiling = |steps| {
            crate::checker::budget::apart(steps, || cubic(0.0, start, end).ceiling(6).enclosure().to_f64().1).result
        };
        assert!((0..40).all(|k| ceiling(100 * k) >= 2.0) && ceiling(1 << 30) < 2.01);
    }
    for (start, end) in [(-3, 0), (0, -3), (-2, 1)] {
        let holds = |constant, steps| {
            crate::checker::budget::apart(steps, || cubic(constant, start, end).is_nonnegative(6)).result
        };
        assert!((0..40).all(|k| !holds(1.999_999, 100 * k)) && holds(2.01, 1 << 30));
    }
}

#[test]
fn bernstein_forms_add_multiply_and_differentiate_as_powers_do() {
    use crate::checker::number::Interval;
    let of = |powers: &[i64]| {
        Bernstein::from_powers(&powers.iter().map(|c| Real::<Interval>::int(*c)).collect::<Vec<_>>(), 0, 1)
    };
    let (p, q) = (of(&[2, -3, 5]), of(&[7, 4]));
    let pairs = [
        (p.clone().plus(q.clone()), of(&[9, 1, 5])),
        (q.clone().plus(p.clone()), of(&[9, 1, 5])),
        (p.times(&q), of(&[14, -13, 23, 20])),
        (p.times(&q).derivative(), of(&[-13, 46, 60])),
        (p.affine(&Real::int(3), Real::int(1)), of(&[7, -9, 15])),
    ];
    for (found, expected) in pairs {
        assert_eq!(found.estimates(), expected.estimates());
    }
    assert_eq!(p.estimates(), [2.0, 0.5, 4.0]);
}
