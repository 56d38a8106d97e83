//! The logarithm `K` of a kernel's moment generating function, in forms that neither overflow nor cancel.

use super::{Density, Family, Kernel, Term};
use crate::checker::budget;
use crate::checker::number::{Arithmetic, Real, Truth};

/// `K(μ)` and `μ·K′(μ)`. Both are nonnegative and increase with μ.
#[derive(Clone, Debug)]
pub(crate) struct Cumulant<A> {
    pub value: Real<A>,
    pub tilt: Real<A>,
}

impl<A: Arithmetic> Cumulant<A> {
    /// For `ln(sinh x / x)`.
    fn flat(x: &Real<A>) -> Self {
        if x.is_below(1) {
            let y = x.square();
            let (sinh, cosh) = (&y * y.even_series(3) / 6, &y * y.even_series(2) / 2); // sinh(x)/x − 1, cosh x − 1
            return Self { value: sinh.ln1p(), tilt: (cosh - &sinh) / (1 + &sinh) };
        }
        let rest = -(-2 * x).expm1();
        Self { value: x + (&rest / (2 * x)).ln(), tilt: x * (2 / rest - 1) - 1 }
    }

    pub(super) fn undefined() -> Self {
        Self { value: Real::undefined(), tilt: Real::undefined() }
    }

    /// From `k̄ − 1` and `μ·k̄′`.
    pub(super) fn from_excess(excess: &Real<A>, slope: &Real<A>) -> Self {
        Self { value: excess.ln1p(), tilt: slope / (1 + excess) }
    }

    /// For `ln cosh x`, with `x ≥ 0`.
    pub(super) fn of_step(x: &Real<A>) -> Self {
        Self { value: log_cosh(x), tilt: x * x.tanh() }
    }

    /// For a distance that goes either way, given the even and the odd part of its own cumulant: `k̄ = e^even · cosh(odd)`.
    fn either_way(even: Self, odd: Self) -> Self {
        Self { value: even.value + log_cosh(&odd.value), tilt: even.tilt + odd.tilt * odd.value.tanh() }
    }

    /// For a distance whose cumulant is `shape·(1 − √(1 − x))`. At `x = 1` the value is finite, and the tilt is not.
    fn wald(shape: &Real<A>, x: &Real<A>) -> Self {
        let (near, far) = ((1 - x).sqrt(), (1 + x).sqrt());
        let (sum, product, square) = (&near + &far, near * far, shape * x.square());
        Self::either_way(
            Self { value: &square / ((1 + &product) * (2 + &sum)), tilt: square / (2 * &product * &sum) },
            Self { value: shape * x / &sum, tilt: shape * x * sum / (4 * product) },
        )
    }

    /// For a distance whose cumulant is `−shape·ln(1 − x)`, with `x < 1`.
    fn gamma(shape: &Real<A>, x: &Real<A>) -> Self {
        let rate = shape * x / ((1 - x) * (1 + x));
        Self::either_way(
            Self { value: -(shape * (-x.square()).ln1p()).scaled(-1), tilt: x * &rate },
            Self { value: shape * x.atanh(), tilt: rate },
        )
    }

    /// For a family along a line, at `x = μ · scale`.
    pub(super) fn on_line(family: Family, shape: &Real<A>, x: &Real<A>) -> Self {
        match family {
            Family::Gaussian => Self { value: x.square().scaled(-1), tilt: x.square() },
            Family::Laplace | Family::Gamma if !x.lt(&Real::int(1)).proved() => Self::undefined(),
            Family::Laplace => Self { value: -(-x.square()).ln1p(), tilt: 2 * x.square() / (1 - x.square()) },
            Family::Uniform => Self::flat(x),
            Family::Rooftop => Self::flat(&x.scaled(-1)).scaled(1),
            Family::Wald => Self::wald(shape, x),
            Family::Gamma => Self::gamma(shape, x),
        }
    }

    /// Times 2^k.
    pub(super) fn scaled(&self, k: i64) -> Self {
        Self { value: self.value.scaled(k), tilt: self.tilt.scaled(k) }
    }

    /// Tightens a cumulant on a wide box by its values at two corners. Both its parts rise with the shape and with `x`: see `theorems/kernels`.
    pub(super) fn tight(shape: &Real<A>, x: &Real<A>, of: impl Fn(&Real<A>, &Real<A>) -> Self) -> Self {
        let direct = of(shape, x);
        if x.is_within(30) && shape.is_within(30) {
            return direct;
        }
        let (low, high) = (of(&shape.lower(), &x.lower()), of(&shape.upper(), &x.upper()));
        Self {
            value: direct.value.narrowed(&low.value.hull(&high.value)),
            tilt: direct.tilt.narrowed(&low.tilt.hull(&high.tilt)),
        }
    }
}

/// For `x ≥ 0`.
fn log_cosh<A: Arithmetic>(x: &Real<A>) -> Real<A> {
    if x.is_below(1) { (2 * x.scaled(-1).sinh().square()).ln1p() } else { x + (1 + (-2 * x).exp()).scaled(-1).ln() }
}

impl<A: Arithmetic> Density<A> {
    /// The part of an enclosure of `μ · scale` that does not lie past the ceiling. All of it, if there is no such part.
    pub(super) fn inside(&self, x: &Real<A>) -> Real<A> {
        let reaches_past = self.family.has_ceiling() && x.le(&Real::int(1)) == Truth::Unknown;
        if reaches_past { x.min(&Real::int(1)).as_interval() } else { x.clone() }
    }

    /// At `x = μ · scale`.
    pub(super) fn cumulant(&self, x: &Real<A>) -> Cumulant<A> {
        let of = if self.is_radial { Cumulant::radial } else { Cumulant::on_line };
        Cumulant::tight(&self.shape, x, |shape, x| of(self.family, shape, x))
    }
}

impl<A: Arithmetic> Kernel<'_, A> {
    /// `ln k̄(μ)` for a thin-tailed kernel and μ > 0; undefined where `k̄` may be infinite.
    pub fn log_generating(&self, mu: &Real<A>) -> Real<A> {
        mu.increasing(|mu| self.cumulant(mu).value)
    }

    /// As [`Self::log_generating`], for a μ that is known to lie below the ceiling, though its enclosure may reach past it.
    pub fn log_generating_inside(&self, mu: &Real<A>) -> Real<A> {
        self.mixed(mu, |density, x| density.cumulant(&density.inside(x))).value.narrowed(&self.log_generating(mu))
    }

    pub fn cumulant(&self, mu: &Real<A>) -> Cumulant<A> {
        self.mixed(mu, Density::cumulant)
    }

    /// `of` gives the cumulant of a member of a family, at `μ · scale`.
    fn mixed(&self, mu: &Real<A>, of: impl Fn(&Density<A>, &Real<A>) -> Cumulant<A>) -> Cumulant<A> {
        if let Some((density, term)) = self.only_density() {
            return of(density, &(mu * &term.scale));
        }
        if !budget::affords(80 * (self.densities.len() + self.steps.len()) as u64) {
            return Cumulant::undefined();
        }
        let densities: Vec<_> = self
            .densities
            .iter()
            .map(|(density, term)| (term.weight.clone(), of(density, &(mu * &term.scale))))
            .chain(self.ring_cumulants(mu))
            .collect();
        let reach = self.steps.iter().fold(Real::int(0), |longest, step| longest.max(&step.scale)) * mu;
        let peak = densities.iter().fold(reach, |peak, density| peak.max(&density.1.value));
        // Each term gives its share of k̄ and of μ·k̄′: near 1 as the excess over 1, and otherwise divided by e^shift.
        let shift = (!peak.is_below(5)).then(|| peak.upper().held_fixed());
        let of_density = |(weight, own): &(Real<A>, Cumulant<A>)| {
            let share = shift.as_ref().map_or_else(|| own.value.expm1(), |shift| (&own.value - shift).exp());
            (weight * &share, weight * &own.tilt * if shift.is_some() { share } else { share + 1 })
        };
        let of_step = |step: &Term<A>| {
            let (x, half) = (mu * &step.scale, step.weight.scaled(-1));
            let (cosh, sinh) = match &shift {
                None => {
                    let up = x.expm1();
                    let down = &up / (1 + &up);
                    (&up * &down, up + down)
                }
                Some(shift) => {
                    let (up, down) = ((&x - shift).exp(), (-&x - shift).exp());
                    (&up + &down, up - down)
                }
            };
            (&half * cosh, half * x * sinh)
        };
        let (values, tilts): (Vec<_>, Vec<_>) =
            densities.iter().map(of_density).chain(self.steps.iter().map(of_step)).unzip();
        let (value, tilt) = (Real::sum(&values), Real::sum(&tilts));
        match shift {
            None => Cumulant::from_excess(&value, &tilt),
            Some(shift) => Cumulant { value: shift + value.ln(), tilt: tilt / value },
        }
    }
}
