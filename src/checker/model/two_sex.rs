//! Two sexes with a birth pulse: (4.2) and (4.3) of Meng (2015).

use super::{Description, Dynamics, Inputs, Key, Rule};
use crate::checker::claim::{Condition, Findings, LemmaId, Measured, Quantity};
use crate::checker::number::{Arithmetic, Real, crossing};
use std::cell::OnceCell;

macro_rules! keys {
    ($($class:literal $i:literal $d:literal $alpha:literal,)*) => {
        &[
            Key::new("tau", Rule::Share, "0.3", "length of the breeding season, in years"),
            Key::new("lambda", Rule::Positive, "15", "birth rate"),
            $(Key::new(concat!("d", $i), Rule::Positive, $d, concat!("diffusion of ", $class)),)*
            $(Key::new(concat!("alpha", $i), Rule::Positive, $alpha, concat!("death rate of ", $class)),)*
            $(Key::new(concat!("beta", $i), Rule::Positive, "0.2", concat!("effect of the other sex on ", $class)),)*
            $(Key::new(concat!("gamma", $i), Rule::Positive, "0.2", concat!("crowding of ", $class)),)*
        ]
    };
}

pub(super) const DESCRIPTION: Description = Description {
    summary: "males and females that breed once a year; only the young survive the season",
    source: "Meng 2015, chapter 4",
    equations: &[
        "each class i, with j its other sex: w_t = di w_xx - w (alphai + gammai w + betai wj)",
        "for 0 < t < tau, classes 3 and 4 start at 0 and each gains lambda (w1 + w2) / 2",
        "at t = tau they become classes 5 and 6, which at t = 1 become 1 and 2",
    ],
    keys: keys! {
        "adult males" 1 "1" "0.19",
        "adult females" 2 "1" "0.201",
        "juvenile males" 3 "0.8" "2",
        "juvenile females" 4 "0.8" "2.01",
        "young males" 5 "1" "0.195",
        "young females" 6 "1" "0.19",
    },
};

/// A class's place is that of its age plus that of its sex.
const ADULT: usize = 0;
const JUVENILE: usize = 2;
const YOUNG: usize = 4;
const MALE: usize = 0;
const FEMALE: usize = 1;

pub(crate) struct TwoSex<A> {
    tau: Real<A>,
    lambda: Real<A>,
    /// By class.
    diffusion: [Real<A>; 6],
    death: [Real<A>; 6],
    /// The spectral radius of `B_0`, by which a rare population multiplies in a year.
    multiplication: OnceCell<Real<A>>,
    squared_decay_rate: OnceCell<Real<A>>,
}

pub(crate) fn new<A: Arithmetic>(inputs: &Inputs<A>) -> TwoSex<A> {
    let [tau, lambda] = inputs.numbers();
    let firsts = const { [DESCRIPTION.place("d1"), DESCRIPTION.place("alpha1")] };
    let [diffusion, death] = firsts.map(|first| std::array::from_fn(|class| inputs.slots[first + class].clone()));
    TwoSex { tau, lambda, diffusion, death, multiplication: OnceCell::new(), squared_decay_rate: OnceCell::new() }
}

/// A positive function of `y = μ²`, with the derivative of its logarithm in `y`.
struct Factor<A> {
    value: Real<A>,
    log_slope: Real<A>,
}

/// `(e^z − 1)/z`, the mean of `e^(zt)` over `[0, 1]`, and the mean of `t` under that weight. Both increase with `z`.
fn season_mean<A: Arithmetic>(z: &Real<A>) -> (Real<A>, Real<A>) {
    let near_zero = |z: &Real<A>| !Real::int(1).lt(&z.abs()).proved();
    let mean = z.increasing(|z| if near_zero(z) { z.series(|k| k + 1) } else { z.expm1() / z });
    // The second is the logarithmic derivative of the first. Near 0 that form cancels, so there it is 1 less the
    // weighted mean of 1 − t, where ∫(1 − t)·e^(zt) dt = Σ z^k/(k + 2)!.
    let centre = z.increasing(|z| {
        if near_zero(z) { 1 - z.series(|k| k + 2) / (2 * z.series(|k| k + 1)) } else { 1 + 1 / z.expm1() - 1 / z }
    });
    (mean, centre)
}

impl<A: Arithmetic> TwoSex<A> {
    /// An entry of `B_μ` over `λτ/2`: the young of one sex that an adult of a sex leaves after a year.
    ///
    /// In the mode `exp(−μx)` a class grows at its rate `g = d·y − α`. A birth at the time `τt` has come through `τt`
    /// at the adult's rate, and goes on for `τ(1 − t)` at the juvenile's and `1 − τ` at the young's. The mean over `t` is
    /// `exp(τ·g_first + (1 − τ)·g_young)·E(z)`, with `E(z) = (e^z − 1)/z` and `z = τ(g_second − g_first)`. Putting `1 − t`
    /// for `t` shows that either of the adult and the juvenile may be the first.
    fn entry(&self, rates: &[Real<A>; 6], offspring_sex: usize, parent_sex: usize) -> Factor<A> {
        let (tau, d) = (&self.tau, &self.diffusion);
        let (adult, juvenile, young) = (ADULT + parent_sex, JUVENILE + offspring_sex, YOUNG + offspring_sex);
        // Starting from the greater rate keeps the mean below 1.
        let (first, second) =
            if rates[juvenile].lt(&rates[adult]).proved() { (adult, juvenile) } else { (juvenile, adult) };
        let (mean, centre) = season_mean(&(tau * (&rates[second] - &rates[first])));
        let survival = (tau * &rates[first] + (1 - tau) * &rates[young]).exp();
        // Each rate has the derivative d in y, and ln E has the derivative `centre` in z.
        let log_slope = tau * (&d[first] + centre * (&d[second] - &d[first])) + (1 - tau) * &d[young];
        Factor { value: survival * mean, log_slope }
    }

    /// The spectral radius of `B_μ` at `y = μ²`.
    fn radius(&self, y: &Real<A>) -> Factor<A> {
        let rates = std::array::from_fn(|class| &self.diffusion[class] * y - &self.death[class]);
        let (a, b) = (self.entry(&rates, MALE, MALE), self.entry(&rates, MALE, FEMALE));
        let (c, e) = (self.entry(&rates, FEMALE, MALE), self.entry(&rates, FEMALE, FEMALE));
        // The matrix with the rows (a, b) and (c, e) is positive. Its greater eigenvalue is
        //     ρ = (a + e)/2 + s,  where s = √(h² + bc) and h = (a − e)/2.
        let (half_gap, cross) = ((&a.value - &e.value).scaled(-1), b.value * c.value);
        let root = (half_gap.square() + &cross).sqrt();
        let radius = (&a.value + &e.value).scaled(-1) + &root;
        // Since 2s·s′ = h·(a′ − e′) + (bc)′,
        //     2ρ′ = a′·(1 + h/s) + e′·(1 − h/s) + (bc)′/s.
        // Each derivative is a value times its logarithmic one. As |h| < s, the three terms are positive, and none cancels another.
        let lean = half_gap / &root;
        let twice_slope = a.value * a.log_slope * (1 + &lean)
            + e.value * e.log_slope * (1 - lean)
            + cross * (b.log_slope + c.log_slope) / root;
        // The common factor λτ/2 does not depend on y.
        let log_slope = twice_slope.scaled(-1) / &radius;
        Factor { value: (&self.lambda * &self.tau).scaled(-1) * radius, log_slope }
    }

    fn multiplication(&self) -> &Real<A> {
        self.multiplication.get_or_init(|| self.radius(&Real::int(0)).value)
    }

    /// `ln ρ` is convex in μ, so `ln(ρ)/μ` is least where `2y·(ln ρ)′ − ln ρ` passes through zero:
    /// `μ·d/dμ` is `2y·d/dy`.
    fn squared_decay_rate(&self) -> &Real<A> {
        self.squared_decay_rate.get_or_init(|| {
            let excess = |y: &Real<A>| {
                let radius = self.radius(y);
                2 * y * radius.log_slope - radius.value.ln()
            };
            let fastest = self.diffusion.iter().fold(Real::int(0), |fastest, d| fastest.max(d));
            crossing(excess, &Real::int(0), &(self.multiplication().ln() / fastest), None)
        })
    }
}

impl<A: Arithmetic> Dynamics for TwoSex<A> {
    fn criterion(&self) -> Condition {
        Condition::less("1 < spectral radius of B0", &Real::int(1), self.multiplication())
    }

    /// (4.19). The quotient is stationary at `μ̄`, so the speed has its slopes with `μ` held there.
    fn linear_speed(&self, out: &mut Findings) {
        out.rests_on(LemmaId::LinearSpeed);
        let y = self.squared_decay_rate().held_fixed();
        out.report(Quantity::LinearSpeed, &(self.radius(&y).value.ln() / y.sqrt()));
    }

    fn details(&self, out: &mut Findings) {
        out.report(Quantity::SpectralRadius, self.multiplication());
        if out.criterion.truth.proved() {
            out.report(Quantity::DecayRate, &self.squared_decay_rate().sqrt());
        }
    }

    /// Every nonlinear term is a loss, so the linear system bounds the population from above.
    fn speed_bounds(&self, linear_speed: Option<&Measured>) -> [Option<Measured>; 2] {
        [None, linear_speed.cloned()]
    }
}
