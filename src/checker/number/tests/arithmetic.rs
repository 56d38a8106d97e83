//! The five operations against exact fractions, and the two roundings against each other.

use super::*;
use proptest::prelude::*;

/// Doubles of every size, with many at the edges.
fn double() -> impl Strategy<Value = f64> {
    let edges = [0.0, 1.0, 3.0, 0.1, f64::MAX, f64::MIN_POSITIVE, 5e-324, 1e-280, 1e280, 1e-162, 1.3e154];
    let size = prop_oneof![
        any::<u64>().prop_map(|bits| f64::from_bits(bits % f64::MAX.to_bits())),
        0.0..10.0,
        proptest::sample::select(edges.to_vec())
    ];
    (size, any::<bool>()).prop_map(|(size, negative)| if negative { -size } else { size })
}

fn ends() -> impl Strategy<Value = [f64; 2]> {
    (double(), double(), any::<bool>()).prop_map(|(a, b, point)| if point { [a, a] } else { [a.min(b), a.max(b)] })
}

fn fraction() -> impl Strategy<Value = Rational> {
    let part = || prop_oneof![-9..9_i64, any::<i64>(), Just(i64::MIN), Just(i64::MAX)];
    (part(), part(), part())
        .prop_map(|(a, b, c)| (&Rational::from(a) * &c.into()).checked_div(&b.into()).unwrap_or(a.into()))
}

fn encloses_exact_results<A: Arithmetic>(x: &Span, y: &Span, bits: u32) {
    let (a, b) = (x.real::<A>(bits).as_interval(), y.real::<A>(bits).as_interval());
    let holds = |found: &Real<A>, exact: Rational| {
        assert!(found.enclosure().contains(&exact.into()), "{found:?} from {x} and {y}")
    };
    for (p, q) in [(&x.lo, &y.lo), (&x.lo, &y.hi), (&x.hi, &y.lo), (&x.hi, &y.hi)] {
        holds(&(&a + &b), p + q);
        holds(&(&a - &b), p - q);
        holds(&(&a * &b), p * q);
        holds(&a.square(), p * p);
        holds(&a.max(&b), p.max(q).clone());
        holds(&a.min(&b), p.min(q).clone());
        holds(&a.scaled(-1100), p * &Rational::dyadic(1.into(), -1100));
        holds(&Real(A::from_precise(&a.precise().0)), p.clone());
        match p.checked_div(q) {
            Some(quotient) => holds(&(&a / &b), quotient),
            None => assert!(!(&a / &b).is_defined()),
        }
        if let Some((lo, hi)) = a.sqrt().enclosure().lo().zip(a.sqrt().enclosure().hi()) {
            assert!(&lo * &lo <= *p && *p <= &hi * &hi);
        }
        assert!(
            a.lt(&b) != Truth::from(p >= q) && a.le(&b) != Truth::from(p > q) && a.equals(&b) != Truth::from(p != q)
        );
        if let Some(exponent) = a.0.exponent().filter(|_| !p.is_zero()) {
            assert!(p.max(&-p) < &Rational::dyadic(1.into(), exponent));
        }
    }
}

proptest! {
    #![proptest_config(crate::seeded(600))]

    #[test]
    fn operations_on_doubles_enclose_the_exact_result(x in ends(), y in ends()) {
        let [x, y] = [x, y].map(|ends| ends.map(|end| Rational::from_double(end).unwrap())).map(|[lo, hi]| Span { lo, hi });
        encloses_exact_results::<Interval>(&x, &y, 53);
        encloses_exact_results::<Precise>(&x, &y, 64);
    }

    #[test]
    fn operations_on_fractions_enclose_the_exact_result(x in fraction(), y in fraction()) {
        let (x, y) = (Span::point(x), Span::point(y));
        encloses_exact_results::<Interval>(&x, &y, 53);
        encloses_exact_results::<Precise>(&x, &y, 70);
    }

    #[test]
    fn fractions_agree_with_num_rational(x in fraction(), y in fraction()) {
        let (a, b) = (x.big().into_owned(), y.big().into_owned());
        prop_assert_eq!([&x + &y, &x - &y, &x * &y], [&a + &b, &a - &b, &a * &b].map(Rational::from_big));
        prop_assert_eq!(x.checked_div(&y), (!y.is_zero()).then(|| Rational::from_big(&a / &b)));
        prop_assert_eq!(x.cmp(&y), a.cmp(&b));
        prop_assert_eq!(number(&x.to_string()), x);
    }

    /// Many of these fractions are very near a double, where their leading bits cannot tell on which side they lie.
    #[test]
    fn a_long_fraction_lies_between_neighbouring_doubles(x in double(), y in fraction(), z in fraction(), bit in 0..400_i64) {
        let exact = |x: f64| Real::<Interval>::exactly(x, 53).enclosure().lo().unwrap();
        let change = (&y * &Rational::dyadic(1.into(), -bit)).checked_div(&z).unwrap_or(Rational::ZERO);
        let long = &exact(x) * &(&Rational::ONE + &change);
        let (lo, hi) = Real::<Interval>::rational(&long, 53).0.ends().unwrap();
        prop_assert!(Real(Interval::new(lo, hi)).enclosure().contains(&long.into()));
        prop_assert!(hi <= lo.next_up().next_up().next_up().next_up(), "{lo} {hi}");
    }

    #[test]
    fn printing_rounds_outward(x in double(), y in fraction(), digits in 1..20_u32) {
        for value in [Real::<Interval>::exactly(x, 53).enclosure(), y.into()] {
            let ((lo, hi), (a, b)) = (value.to_decimals(digits), value.to_f64());
            let printed = Enclosure::read(&lo, &hi).unwrap();
            prop_assert!(printed.contains(&value) && printed.has_digits(digits.saturating_sub(2)) | (digits == 1), "{lo} {hi}");
            prop_assert!(Real(Interval::new(a, b)).enclosure().contains(&value));
        }
    }
}

#[cfg(any(target_arch = "aarch64", all(target_arch = "x86_64", target_feature = "avx", target_feature = "fma")))]
#[path = "../portable.rs"]
mod portable;

#[cfg(any(target_arch = "aarch64", all(target_arch = "x86_64", target_feature = "avx", target_feature = "fma")))]
proptest! {
    #![proptest_config(crate::seeded(20_000))]

    #[test]
    fn the_hardware_rounds_as_inari_does(x in ends(), y in ends()) {
        let (a, b) = (backend::Pair::new(x[0], x[1]), backend::Pair::new(y[0], y[1]));
        let (p, q) = (inari::interval!(x[0], x[1]).unwrap(), inari::interval!(y[0], y[1]).unwrap());
        let mut results = vec![(a.add(b), p + q), (a.add(b.neg()), p - q), (a.mul(b), p * q)];
        results.extend((!q.contains(0.0)).then(|| (a.div(b), p / q)));
        results.extend((x[0] >= 0.0).then(|| (a.sqrt(), p.sqrt())));
        for (ours, theirs) in results {
            prop_assert_eq!(ours.ends(), Some((theirs.inf(), theirs.sup())));
        }
    }

    #[test]
    fn portable_rounding_matches_the_hardware(mut x in ends(), mut y in ends(), unbounded in 0..12) {
        match unbounded {
            0 => x[0] = f64::NEG_INFINITY,
            1 => x[1] = f64::INFINITY,
            2 => y[1] = f64::INFINITY,
            3 => (x[1], y[0]) = (f64::INFINITY, f64::NEG_INFINITY),
            _ => {}
        }
        macro_rules! results {
            ($pair:ty) => {{
                let (a, b) = (<$pair>::new(x[0], x[1]), <$pair>::new(y[0], y[1]));
                let quotient = if y[0] > 0.0 || y[1] < 0.0 { a.div(b) } else { a };
                [a.add(b), a.add(b.neg()), a.mul(b), quotient, if x[0] >= 0.0 { a.sqrt() } else { a }].map(|result| result.ends().unwrap())
            }};
        }
        prop_assert_ne!(portable::NAME, backend::NAME);
        let ordinary = x.iter().chain(&y).all(|end| *end == 0.0 || (1e-100..1e100).contains(&end.abs()));
        for (ours, hardware) in results!(portable::Pair).into_iter().zip(results!(backend::Pair)) {
            prop_assert!(ours.0 <= hardware.0 && hardware.1 <= ours.1 && (!ordinary || ours == hardware), "{ours:?} {hardware:?}");
            prop_assert!(ours.0 >= hardware.0.next_down() && ours.1 <= hardware.1.next_up(), "{ours:?} {hardware:?}");
        }
    }
}

#[cfg(any(target_arch = "aarch64", all(target_arch = "x86_64", target_feature = "avx", target_feature = "fma")))]
#[test]
fn portable_rounding_keeps_the_undefined_undefined() {
    use portable::Pair;
    let inf = f64::INFINITY;
    assert_eq!([(2.0, 1.0), (inf, inf), (-inf, -inf)].map(|(lo, hi)| Pair::new(lo, hi).ends()), [None; 3]);
    for other in [Pair::new(0.0, 0.0), Pair::new(-1.0, 1.0)] {
        assert_eq!([other.mul(Pair::UNDEFINED), Pair::UNDEFINED.mul(other)].map(Pair::ends), [None; 2]);
    }
}

#[test]
fn exact_arithmetic_settles_the_ties_that_doubles_miss() {
    fn tie<A: Arithmetic>() -> Truth {
        (real::<A>("0.1", 64) + real::<A>("0.2", 64)).le(&real("0.3", 64))
    }
    assert_eq!((tie::<Interval>(), tie::<Precise>()), (Truth::Unknown, Truth::True));
    assert_eq!(real::<Precise>("4/9", 64).sqrt().0.exact(), Some(&number("2/3")));
}

#[test]
fn integers_past_53_bits_are_enclosed() {
    let odd = (1 << 53) + 1;
    assert!(Real::<Interval>::int(odd).enclosure().contains(&Rational::from(odd).into()));
}

#[test]
fn numbers_too_extreme_to_write_are_bounded_outward() {
    let huge = Real::<Precise>::int(3).scaled(1 << 20);
    let tiny = 1 / &huge;
    assert!(huge.enclosure().hi().is_none() && huge.enclosure().lo().is_some() && (-&huge).enclosure().lo().is_none());
    assert!(tiny.enclosure().lo().unwrap().is_zero() && tiny.enclosure().hi().unwrap().sign().is_gt());
    assert!((-&tiny).enclosure().lo().unwrap().sign().is_lt() && (1 + &tiny).enclosure().hi().unwrap() > Rational::ONE);
    assert_eq!(
        (huge.0.interval().ends(), tiny.0.interval().ends()),
        (Some((f64::MAX, f64::INFINITY)), Some((0.0, 5e-324)))
    );
}

#[test]
fn logic_has_three_values() {
    use Truth::{False, True, Unknown};
    assert_eq!([True.and(Unknown), False.and(Unknown), True.and(True)], [Unknown, False, True]);
    assert_eq!([True.or(Unknown), False.or(Unknown), False.or(False), !Unknown], [True, Unknown, False, Unknown]);
}
