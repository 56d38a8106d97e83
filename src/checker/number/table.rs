//! The commonest series at 53 bits, summed in plain doubles with an error that is bounded beforehand.
//!
//! A series is `1 + Σ c_k·y^k` over `k ≥ 1`, with `0 < c_(k+1) ≤ ratio·c_k`. It is used for `|y| ≤ reach`, where `q = ratio·|y| ≤ 1/4`.
//! With `t = c_1·|y|` its term `k` is then at most `t·q^(k−1)`. Let `u = 2^−53`.
//!
//! | Error       | Bound              | Reason                                                                                     |
//! | ----------- | ------------------ | ------------------------------------------------------------------------------------------ |
//! | Rounding    | `5.4·u·t`          | Term `k` meets `3k` roundings: its coefficient's, products and sums. `Σ 3k·q^(k−1) ≤ 16/3` |
//! | Truncation  | `0.2·u·t`          | The first term left out is below `t·2^−56`, and the rest add a third of that               |
//! | `y ± r`     | `c_1·(1 + 4q)·r`   | The slope is at most `c_1/(1 − q)²`                                                        |
//! | Underflow   | `2^−1000`          | Each product loses at most `2^−1075`, which the later ones multiply by at most `4^32`       |
//!
//! The middle of two subnormal ends may be rounded past them by `2^−1074`. The last row has room for that too.

use super::double::power_of_two;

const MOST_TERMS: usize = 32;

#[derive(Debug)]
pub(crate) struct Table {
    /// From `c_1` on, as far as `length`.
    coefficients: [f64; MOST_TERMS],
    length: usize,
    ratio: f64,
    reach: f64,
}

#[derive(Clone, Copy)]
enum Terms {
    /// `c_k = 1/(k + 1)!`.
    Exponential,
    /// `c_k = n!/(2k + n)!`.
    Even(usize),
    /// `c_k = 1/(2k + 1)`.
    Arc,
}

impl Terms {
    /// `c_k` from the one before it, with one rounding.
    const fn next(self, k: usize, before: f64) -> f64 {
        match self {
            Self::Exponential => before / (k + 1) as f64,
            Self::Even(n) => before / ((2 * k + n) * (2 * k + n - 1)) as f64,
            Self::Arc => 1.0 / (2 * k + 1) as f64,
        }
    }

    /// No less than any `c_(k+1)/c_k`, but for its own rounding. Under factorials that quotient falls with `k`.
    const fn ratio(self) -> f64 {
        if let Self::Arc = self { 1.0 } else { self.next(2, 1.0) }
    }
}

/// `(e^y − 1)/y`.
pub(super) static EXPONENTIAL: [Table; 1] = [Table::new(Terms::Exponential, 0.5)];
/// Those of [`Real::even_series`](super::Real::even_series), by `n`.
pub(super) static EVEN: [[Table; 1]; 4] = [
    [Table::new(Terms::Even(0), 2.5)],
    [Table::new(Terms::Even(1), 4.0)],
    [Table::new(Terms::Even(2), 4.0)],
    [Table::new(Terms::Even(3), 4.0)],
];
/// `atanh(√y)/√y`. The shorter table serves every logarithm.
pub(super) static ARC: [Table; 2] = [Table::new(Terms::Arc, 0.034), Table::new(Terms::Arc, 0.25)];

impl Table {
    /// It runs when the crate is compiled, and so does its assertion.
    const fn new(terms: Terms, reach: f64) -> Self {
        assert!(terms.ratio() * reach <= 0.25 && reach <= 4.0);
        let (mut coefficients, mut length) = ([0.0; MOST_TERMS], 0);
        let first = terms.next(1, 1.0);
        let (mut next, mut power) = (first, 1.0);
        // At the reach, the next term is `next·power/first` times `t`.
        while next * power / first >= 1.0 / (1_u64 << 56) as f64 {
            coefficients[length] = next;
            length += 1;
            (next, power) = (terms.next(length + 1, next), power * reach);
        }
        Self { coefficients, length, ratio: terms.ratio(), reach }
    }

    /// The first of the tables that reaches this far.
    #[inline]
    fn reaching(tables: &[Self], size: f64) -> Option<&Self> {
        tables.iter().find(|table| size <= table.reach)
    }

    #[inline]
    fn horner(&self, y: f64) -> f64 {
        self.coefficients[..self.length].iter().rev().fold(0.0, |sum, coefficient| (sum + coefficient) * y)
    }
}

/// The series less 1, unproved.
#[inline]
pub(super) fn estimate(tables: &[Table], y: f64) -> Option<f64> {
    Some(Table::reaching(tables, y.abs())?.horner(y))
}

/// The numbers within `radius` of `centre`.
pub(super) struct Ball {
    pub centre: f64,
    pub radius: f64,
}

/// Holds the series less 1, for every `y` between the ends. `None` unless they are close together, and within reach.
#[inline]
pub(super) fn enclose(tables: &[Table], lo: f64, hi: f64) -> Option<Ball> {
    let (size, y) = (hi.max(-lo), 0.5 * lo + 0.5 * hi);
    let (table, distance) = (Table::reaching(tables, size)?, (hi - y).max(y - lo));
    if distance > power_of_two(-30) {
        return None;
    }
    // The first two errors sum to 5.6·u·t. The last factor covers the dozen roundings in this bound itself.
    let per_coefficient = 5.75 * power_of_two(-53) * size + (1.0 + 4.0 * table.ratio * size) * distance;
    let radius = (table.coefficients[0] * per_coefficient + power_of_two(-1000)) * (1.0 + power_of_two(-40));
    Some(Ball { centre: table.horner(y), radius })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::checker::number::{Precise, Real};
    use proptest::prelude::*;

    /// Each list of tables with its series, summed by the general method.
    fn series(place: usize, y: &Real<Precise>) -> (&'static [Table], Real<Precise>) {
        let arc = || (0..90).rev().fold(Real::int(0), |sum, k| sum * y + Real::int(1) / (2 * k + 1));
        match place {
            0..4 => (&EVEN[place], y.even_series(place as i64)),
            4 => (&EXPONENTIAL, y.series(|k| k + 1)),
            _ => (&ARC[place - 5..], arc()),
        }
    }

    proptest! {
        #![proptest_config(crate::seeded(250))]

        #[test]
        fn the_ball_holds_the_series_at_both_ends(
            place in 0..7_usize,
            share in prop_oneof![-1.0..1.0, -1e-3..1e-3, Just(1.0), Just(-1.0), Just(1e-310)],
            width in prop_oneof![Just(0.0), 0.0..1e-15, 0.0..1e-9],
        ) {
            let tables = series(place, &Real::int(0)).0;
            let far = share * tables[0].reach;
            let ends = if far > 0.0 { [far - width, far] } else { [far, far + width] };
            let Ball { centre, radius } = enclose(tables, ends[0], ends[1]).unwrap();
            for y in ends {
                let exactly = |x: f64| Real::exactly(x, if share == 1e-310 { 1200 } else { 128 }).as_interval();
                let error = series(place, &exactly(y)).1 - 1 - exactly(centre);
                prop_assert!(error.abs().le(&exactly(radius)).proved());
            }
            prop_assert!(radius <= width + 1e-15);
        }
    }

    /// The errors in the module's table are worst cases, which samples do not reach.
    #[test]
    fn the_radius_is_no_less_than_the_sum_of_its_errors() {
        let exactly = |x: f64| Real::<Precise>::exactly(x, 2400);
        for table in [&EXPONENTIAL[0], &EVEN[0][0], &EVEN[3][0], &ARC[1]] {
            let ends = [[0.0; 2], [0.2; 2], [0.2, 0.2_f64.next_up()], [-0.2 - 1e-9, -0.2], [0.0, 1e-9]];
            for [lo, hi] in ends {
                let (size, middle) = (exactly(hi.max(-lo)), exactly(0.5 * lo + 0.5 * hi));
                let distance = (exactly(hi) - &middle).max(&(middle - exactly(lo)));
                let errors = (&size * 28 / 5).scaled(-53) + (1 + 4 * exactly(table.ratio) * size) * distance;
                let least = exactly(table.coefficients[0]) * errors + exactly(1.0).scaled(-1000);
                assert!(least.le(&exactly(enclose(std::slice::from_ref(table), lo, hi).unwrap().radius)).proved());
            }
        }
    }

    #[test]
    fn a_wide_or_far_argument_is_refused() {
        assert!(enclose(&EXPONENTIAL, 0.1, 0.1).is_some() && enclose(&EXPONENTIAL, 0.1, 0.1001).is_none());
        assert!([0.51, -0.51, f64::INFINITY].iter().all(|y| enclose(&EXPONENTIAL, *y, *y).is_none()));
    }
}
