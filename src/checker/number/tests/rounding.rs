//! Each rounding at its edges. Short mantissas make ties, carries and exact results common.

use super::super::dyadic::{Dyadic, Round};
use super::*;
use proptest::prelude::*;

fn exact(x: &Dyadic) -> Rational {
    x.to_rational(Round::Down).unwrap()
}

fn short() -> impl Strategy<Value = (Dyadic, Rational)> {
    (prop_oneof![-9..9_i64, -5000..5000_i64], prop_oneof![-3..3_i64, -60..60_i64])
        .prop_map(|(mantissa, exponent)| (Dyadic::new(mantissa, exponent), Rational::dyadic(mantissa.into(), exponent)))
}

fn size(x: &Rational) -> Rational {
    x.clone().max(-x)
}

proptest! {
    #![proptest_config(crate::seeded(1500))]

    #[test]
    fn short_numbers_round_outward_by_one_place((x, p) in short(), (y, q) in short(), bits in 2..14_u32) {
        let both = |operation: &dyn Fn(Round) -> Dyadic| [Round::Down, Round::Up].map(|round| exact(&operation(round)));
        let mut results = vec![
            (both(&|round| x.clone().round(bits, round)), p.clone()),
            (both(&|round| x.add(&y, bits, round)), &p + &q),
            (both(&|round| x.mul(&y, bits, round)), &p * &q),
        ];
        if let Some(quotient) = p.checked_div(&q) {
            results.push((both(&|round| x.div(&y, bits, round)), quotient.clone()));
            results.push((both(&|round| Dyadic::from_rational(&quotient, bits, round)), quotient));
        }
        let place = Rational::dyadic(1.into(), 1 - i64::from(bits));
        for ([lo, hi], truth) in results {
            prop_assert!(lo <= truth && truth <= hi && &hi - &lo <= &size(&truth) * &place, "{lo} {truth} {hi}");
        }
        if p.sign().is_ge() {
            let [lo, hi] = both(&|round| x.sqrt(bits, round));
            prop_assert!(&lo * &lo <= p && p <= &hi * &hi && &hi - &lo <= &lo * &place);
        }
        prop_assert_eq!((x.cmp(&y), x.sign(), exact(&x.scaled(3).neg())), (p.cmp(&q), p.sign(), &p * &Rational::from(-8)));
    }

    #[test]
    fn a_number_lies_between_the_doubles_that_it_rounds_to(
        mantissa in prop_oneof![-9..9_i64, any::<i64>()],
        exponent in prop_oneof![-1150..-1060_i64, -9..9_i64, 950..1030_i64],
    ) {
        let x = Dyadic::new(mantissa, exponent);
        let [lo, hi] = [Round::Down, Round::Up].map(|round| x.to_double(round));
        prop_assert!(Real(Interval::new(lo, hi)).enclosure().contains(&exact(&x).into()) && lo <= hi && hi <= lo.next_up());
    }

    #[test]
    fn scaling_holds_its_result_at_any_size(
        (mantissa, exponent) in (-(1_i64 << 53)..1 << 53, -1074..970_i64),
        k in prop_oneof![-600..600_i64, -2400..2400_i64],
        is_wide in any::<bool>(),
    ) {
        let far = Rational::dyadic(mantissa.into(), exponent);
        let near = if is_wide { Rational::ONE } else { far.clone() };
        let x = Real::<Interval>::rational(&far, 53).hull(&Real::rational(&near, 53));
        for end in [far, near] {
            prop_assert!(x.scaled(k).is_defined() && x.scaled(k).enclosure().contains(&(&end * &Rational::dyadic(1.into(), k)).into()));
        }
    }

    /// Each is a few units of its 64th bit from a double, over a denominator whose leading bits say least about it.
    #[test]
    fn a_long_fraction_beside_a_double_falls_on_its_own_side(
        (mantissa, nudge) in (1_i64 << 52..1 << 53, -600..600_i64),
        (head, tail) in (prop_oneof![0..9_u64, 0..1_u64 << 63], prop_oneof![Just(1), Just(u64::MAX), any::<u64>()]),
        exponent in prop_oneof![-9..9_i64, -1150..-1040_i64, 860..980_i64],
        sign in prop_oneof![Just(1), Just(-1)],
    ) {
        let bottom = num_bigint::BigInt::from((u128::from(head | 1 << 63) << 64) | u128::from(tail));
        let top = (&bottom * ((i128::from(mantissa) << 18) + i128::from(nudge)) + 1) * sign;
        let x = &Rational::big_ratio(top, bottom) * &Rational::dyadic(1.into(), exponent - 18);
        let found = Real::<Interval>::rational(&x, 53);
        prop_assert!(found.is_defined() && found.enclosure().contains(&x.into()));
    }

    #[test]
    fn a_double_is_printed_as_its_fraction_is(
        x in prop_oneof![-9.0..9.0, (1..99_999_u32).prop_map(f64::from), (1.0..2.0, -70..70_i64).prop_map(|(x, k)| x * double::power_of_two(k))],
        digits in 1..22_u32,
    ) {
        for round in [Round::Down, Round::Up] {
            let printed = [decimal::rounded_double(x, digits, round), decimal::rounded(&Rational::from_double(x).unwrap(), digits, round)];
            prop_assert_eq!(&printed[0], &printed[1]);
        }
    }
}

#[test]
fn an_interval_is_defined_only_if_it_holds_a_number() {
    let (inf, nan) = (f64::INFINITY, f64::NAN);
    let empty = [(2.0, 1.0), (inf, inf), (-inf, -inf), (nan, 1.0), (1.0, nan)];
    assert_eq!(empty.map(|(lo, hi)| Interval::new(lo, hi).ends()), [None; 5]);
    let (undefined, one, all) = (Interval::undefined(), Interval::integer(1), Interval::new(-inf, inf));
    for (x, y) in [(undefined, one), (one, undefined), (undefined, all), (Interval::integer(0), undefined)] {
        assert_eq!([x.add(&y), x.mul(&y), x.div(&y), x.max(&y), x.hull(&y), x.meet(&y)].map(|z| z.ends()), [None; 6]);
    }
}

#[test]
fn each_end_comes_from_the_end_that_it_should() {
    let (x, y, inf) = (Interval::new(1.0, 3.0), Interval::new(2.0, 4.0), f64::INFINITY);
    let found = [x.hull(&y), x.meet(&y), x.max(&y), x.lower(), x.and_above(), x.and_above().neg().lower()];
    let expected = [(1.0, 4.0), (2.0, 3.0), (2.0, 4.0), (1.0, 1.0), (1.0, inf), (-inf, f64::MIN)];
    assert_eq!(found.map(|z| z.ends()), expected.map(Some));
    let exponents = [(-8.0, 1.0), (-1.0, 7.9), (5e-324, 5e-324), (0.0, f64::MIN_POSITIVE), (0.0, inf)];
    assert_eq!(
        exponents.map(|(lo, hi)| Interval::new(lo, hi).exponent()),
        [Some(4), Some(3), Some(-1073), Some(-1021), None]
    );
}

#[test]
fn whole_numbers_are_enclosed_on_both_sides_of_53_bits() {
    for n in (-4..9).map(|k| (1_i64 << 53) + k).flat_map(|n| [n, -n]).chain([i64::MIN, i64::MAX]) {
        let found = Real::<Interval>::int(n);
        assert!(found.is_defined() && found.enclosure().contains(&Rational::from(n).into()), "{n}");
    }
}

#[test]
fn an_infinite_end_is_printed_with_its_sign() {
    assert_eq!([f64::INFINITY, f64::NEG_INFINITY].map(|x| decimal::rounded_double(x, 3, Round::Up)), ["inf", "-inf"]);
}

#[test]
fn a_bound_beyond_reach_keeps_its_sign_and_its_side() {
    let far = Rational::dyadic(1.into(), 1 << 17);
    for (sign, inward) in [(1, Round::Down), (-1, Round::Up)] {
        let bound = &Dyadic::new(3 * sign, 1 << 19).to_rational(inward).unwrap() * &Rational::from(sign);
        assert!(far < bound && bound <= &far * &far);
    }
}
