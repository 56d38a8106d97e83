//! Elementary functions, built from + − × ÷ √ and the series. The platform's libm is never called.

use super::{Arithmetic, Real};

/// Beyond ±2^40, exp is only bounded on one side, and tan is undefined.
const REACH: i64 = 1 << 40;

impl<A: Arithmetic> Real<A> {
    /// Applies an increasing function. A wide interval is evaluated at its ends.
    #[inline]
    fn rising(&self, function: impl Fn(&Self) -> Self) -> Self {
        if !self.is_defined() {
            Self::undefined()
        } else if self.is_within(self.bits() - 12) {
            function(&self.as_interval())
        } else {
            function(&self.lower().as_interval()).hull(&function(&self.upper().as_interval()))
        }
    }

    /// Applies a smooth increasing function, written in terms that overestimate on a wide interval.
    pub fn increasing(&self, function: impl Fn(&Self) -> Self) -> Self {
        let direct = function(self);
        if self.is_within(30) { direct } else { direct.narrowed(&self.rising(function)) }
    }

    /// Whether `|self|` is proved below 2^`exponent`.
    #[inline]
    pub fn is_below(&self, exponent: i64) -> bool {
        self.0.exponent().is_some_and(|own| own <= exponent)
    }

    /// The nearest integer to a number below 2^41, roughly.
    fn nearest_integer(&self) -> i64 {
        let x = self.0.estimate().clamp(-4e12, 4e12);
        (x + 0.5_f64.copysign(x)) as i64
    }

    pub fn exp(&self) -> Self {
        self.through(|x| if x.is_zero().proved() { Self::int(1) } else { x.rising(Self::exp_narrow) }, |value| value)
    }

    fn exp_narrow(&self) -> Self {
        if !self.is_below(41) {
            let edge = Self::rational(&REACH.into(), self.bits());
            return match (edge.lt(self).proved(), self.lt(&-&edge).proved()) {
                (true, _) => edge.as_interval().exp_narrow().and_above(),
                (_, true) => Self::int(0).hull(&(-edge).as_interval().exp_narrow()),
                _ => Self::undefined(),
            };
        }
        let ln2 = Self(A::ln2(self.bits()));
        let twos = (self / &ln2).nearest_integer();
        (1 + (self - twos * ln2).expm1_small()).scaled(twos)
    }

    /// `e^x − 1` from its series at `x / 2^h`, doubled `h` times by `m ↦ m·(2 + m)`.
    fn expm1_small(&self) -> Self {
        let halvings = if self.bits() > 100 { i64::from(self.bits().isqrt() / 2) } else { 0 };
        let x = self.scaled(-halvings);
        (0..halvings).fold(&x * x.exponential_series(), |m, _| &m * (2 + &m))
    }

    /// `e^x − 1`, without cancellation near 0.
    pub fn expm1(&self) -> Self {
        let value = |x: &Self| x.rising(|x| if x.is_below(-1) { x.expm1_small() } else { x.exp_narrow() - 1 });
        self.through(value, |value| value + 1)
    }

    pub fn ln(&self) -> Self {
        let value = |x: &Self| match x.is_positive().proved() {
            true => x.rising(Self::ln_narrow),
            false => Self::undefined(),
        };
        self.through(value, |_| 1 / self.as_interval())
    }

    fn ln_narrow(&self) -> Self {
        let Some(exponent) = self.0.exponent() else {
            return if self.is_defined() { self.lower().ln_narrow().and_above() } else { Self::undefined() };
        };
        let twos = exponent - i64::from(self.scaled(-exponent).0.estimate() < 0.7);
        let x = self.scaled(-twos);
        twos * Self(A::ln2(self.bits())) + 2 * ((&x - 1) / (&x + 1)).arc(1)
    }

    /// `ln(1 + x)`, without cancellation near 0.
    pub fn ln1p(&self) -> Self {
        let value = |x: &Self| x.rising(|x| if x.is_below(-1) { 2 * (x / (2 + x)).arc(1) } else { (1 + x).ln() });
        self.through(value, |_| 1 / (1 + self.as_interval()))
    }

    pub fn sinh(&self) -> Self {
        let value = |x: &Self| x.rising(|x| (x.expm1() - (-x).expm1()).scaled(-1));
        self.through(value, |_| self.as_interval().cosh())
    }

    pub fn cosh(&self) -> Self {
        let value = |x: &Self| x.as_interval().abs().rising(|x| (x.exp() + (-x).exp()).scaled(-1));
        self.through(value, |_| self.as_interval().sinh())
    }

    pub fn tanh(&self) -> Self {
        let positive = |x: &Self| {
            let m = (-2 * x).expm1();
            -&m / (2 + &m)
        };
        let signed = |x: &Self| if x.is_negative().proved() { -positive(&-x) } else { positive(x) };
        let value = |x: &Self| x.rising(signed).max(&Self::int(-1)).min(&Self::int(1));
        self.through(value, |_| (1 / self.as_interval().cosh()).square())
    }

    pub fn atanh(&self) -> Self {
        (self.ln1p() - (-self).ln1p()).scaled(-1)
    }

    /// `acosh(1 + x)`, without cancellation near 0.
    pub fn acosh1p(&self) -> Self {
        (self + self.sqrt() * (2 + self).sqrt()).ln1p()
    }

    pub fn atan(&self) -> Self {
        let value = |x: &Self| {
            x.rising(|x| match x.is_below(1) {
                true => x.arc(-1),
                false if x.is_positive().proved() => Self::pi(x.bits()).scaled(-1) - (1 / x).arc(-1),
                false => -Self::pi(x.bits()).scaled(-1) - (1 / x).arc(-1),
            })
        };
        self.through(value, |_| 1 / (1 + self.as_interval().square()))
    }

    /// Undefined if the interval may hold a pole.
    pub fn tan(&self) -> Self {
        self.through(Self::tan_by_series, |value| 1 + value.square())
    }

    fn tan_by_series(&self) -> Self {
        let pi = Self::pi(self.bits());
        let x = self.as_interval() - (self.as_interval() / &pi).nearest_integer() * &pi;
        if !x.abs().lt(&pi.scaled(-1)).proved() {
            return Self::undefined();
        }
        x.rising(|x| {
            let y = -x.square();
            x * y.even_series(1) / y.even_series(0)
        })
    }

    /// A whole power; `0^0` is 1.
    pub fn powi(&self, power: i64) -> Self {
        let natural = |x: &Self, power: u64| {
            let (mut result, mut square, mut left) =
                (if x.is_defined() { Self::int(1) } else { x.clone() }, x.clone(), power);
            while left > 0 {
                if left % 2 == 1 {
                    result = result * &square;
                }
                left /= 2;
                if left > 0 {
                    square = square.square();
                }
            }
            result
        };
        let size = match power.unsigned_abs() {
            1 => self.clone(),
            odd if odd % 2 == 1 && self.is_negative() == super::Truth::Unknown => self.increasing(|x| natural(x, odd)),
            size if size % 2 == 0 => natural(&self.abs(), size),
            size => natural(self, size),
        };
        if power < 0 { 1 / size } else { size }
    }

    /// `self^power` for a positive base, or a nonnegative one and a positive power. Exact where it is rational.
    pub fn pow(&self, power: &Self) -> Self {
        let bits = self.bits().max(power.bits());
        if let Some((base, power)) = self.0.exact().zip(power.0.exact())
            && base.sign().is_gt()
            && let Some(result) = base.power(power, 16 * u64::from(bits))
        {
            return Self::rational(&result, bits);
        }
        if self.is_positive().proved() {
            (power * self.ln()).exp()
        } else if !(self.is_negative().disproved() && power.is_positive().proved()) {
            Self::undefined()
        } else if self.is_zero().proved() {
            Self::int(0).as_interval()
        } else {
            Self::int(0).hull(&(power * self.upper().ln()).exp())
        }
    }
}
