//! Ungulates that invade a grassland: (1.1) of Weinberger, Kawasaki and Shigesada (2009).

use super::growth::Law;
use super::hump::Hump;
use super::{Description, Dynamics, Inputs, Key, Rule};
use crate::checker::claim::{Condition, Findings, Ledger, Measured, Quantity, TheoremId};
use crate::checker::number::{Arithmetic, Rational, Real, crossing};

pub(super) const DESCRIPTION: Description = Description {
    summary: "ungulates u invade grass v, which light grazing helps and heavy grazing harms",
    source: "Weinberger, Kawasaki and Shigesada 2009",
    equations: &["u_t = a1 u_xx + u (-alpha - beta u + gamma v)", "v_t = a2 v_xx + r v (1 - v + f(u))"],
    keys: &[
        Key::new("a1", Rule::Positive, "0.5", "diffusion of the ungulates"),
        Key::new("a2", Rule::Positive, "0.01", "diffusion of the grass"),
        Key::new("alpha", Rule::Positive, "1.9", "death rate of the ungulates"),
        Key::new("beta", Rule::Positive, "14", "crowding of the ungulates"),
        Key::new("gamma", Rule::Positive, "4.75", "their gain from grass"),
        Key::new("r", Rule::Positive, "3.405", "growth rate of the grass"),
        Key::new("f", Rule::Law("u"), "u*(1-u)*(0.3+2.7/(exp(100*(2*u-1))+1))", "net benefit to the grass, in u"),
    ],
};

/// The place of `beta` among the keys.
pub(crate) const BETA: usize = 3;

pub(crate) struct Grazing<'a, A> {
    pub a1: Real<A>,
    pub a2: Real<A>,
    alpha: Real<A>,
    pub beta: Real<A>,
    pub gamma: Real<A>,
    pub r: Real<A>,
    /// `γ − α`, the growth rate of rare ungulates.
    pub growth: Real<A>,
    /// `K = 1 + (γ − α)(2 − a2/a1)/r`, which the law's expressions know as [`Law::extra`].
    pub k: Real<A>,
    /// Always present in a valid problem.
    pub benefit: Option<(Law<'a, A>, Hump<A>)>,
    pub inputs: Inputs<'a, A>,
}

pub(crate) fn new<'a, A: Arithmetic>(inputs: &Inputs<'a, A>) -> Grazing<'a, A> {
    for_theorem(inputs, TheoremId::Wks1)
}

/// Hypotheses 2.1 are examined as part of this theorem.
pub(crate) fn for_theorem<'a, A: Arithmetic>(inputs: &Inputs<'a, A>, theorem: TheoremId) -> Grazing<'a, A> {
    let [a1, a2, alpha, beta, gamma, r] = inputs.numbers();
    let growth = &gamma - &alpha;
    let k = 1 + &growth * (2 - &a2 / &a1) / &r;
    let benefit = inputs.law.map(|formula| {
        let law = Law::new(formula, inputs, Some(&k));
        let hump = Hump::new(&law, Ledger::new(theorem, inputs.claimed_witnesses));
        (law, hump)
    });
    Grazing { a1, a2, alpha, beta, gamma, r, growth, k, benefit, inputs: Inputs { ..*inputs } }
}

impl<A: Arithmetic> Grazing<'_, A> {
    /// `γ − α + γ·f(u_m)`, the greatest growth rate of ungulates, if Hypotheses 2.1 hold.
    pub fn best_growth(&self) -> Option<Real<A>> {
        let (law, hump) = self.benefit.as_ref()?;
        Some(&self.growth + &self.gamma * law.value(&law.f, &hump.proved()?.held_fixed()))
    }

    /// The ungulates in balance with grass at `v`.
    fn ungulates_on(&self, v: &Real<A>) -> Real<A> {
        (&self.gamma * v - &self.alpha) / &self.beta
    }

    fn report_states(&self, out: &mut Findings) -> Option<()> {
        let (law, hump) = self.benefit.as_ref()?;
        out.report(Quantity::PeakBenefit, hump.peak.as_ref()?);
        let peak = hump.proved()?;
        // (1.2) has one root while f(u)/u decreases, and it is at most 1 for these β.
        if !(out.criterion.truth.proved() && out.given(self.growth.le(&self.beta))) {
            return None;
        }
        let grass = |u: &Real<A>| 1 + law.value(&law.f, u);
        let u_star = crossing(
            |u| u - self.ungulates_on(&grass(u)),
            &Real::int(0),
            peak,
            Some(&Real::rational(&Rational::ONE, law.bits)),
        );
        let v_star = grass(&u_star);
        out.report(Quantity::UStar, &u_star);
        out.report(Quantity::VStar, &v_star);
        if !out.given(self.best_growth()?.lt(&self.beta)) {
            return None;
        }
        // The second case of (2.1) is exactly u* ≤ u_m.
        let v_upper = grass(&u_star.min(peak));
        let u_upper = self.ungulates_on(&v_upper);
        out.report(Quantity::UUpper, &u_upper);
        out.report(Quantity::VUpper, &v_upper);
        out.report(Quantity::ULower, &u_star.min(&self.ungulates_on(&grass(&u_upper))));
        out.report(Quantity::VLower, &v_star.min(&grass(&u_upper)));
        Some(())
    }
}

impl<A: Arithmetic> Dynamics for Grazing<'_, A> {
    fn criterion(&self) -> Condition {
        Condition::less("alpha < gamma", &self.alpha, &self.gamma)
    }

    fn linear_speed(&self, out: &mut Findings) {
        out.report(Quantity::LinearSpeed, &(2 * (&self.a1 * &self.growth).sqrt()));
    }

    fn details(&self, out: &mut Findings) {
        if out.criterion.truth.proved() {
            out.report(Quantity::DecayRate, &(&self.growth / &self.a1).sqrt());
        }
        self.report_states(out);
    }

    /// Grass stays below `1 + f(u_m)`. Under (2.2) the ungulates stay below 1, and so the grass above 1.
    fn speed_bounds(&self, linear_speed: Option<&Measured>) -> [Option<Measured>; 2] {
        let Some(best) = self.best_growth() else { return [None, None] };
        [linear_speed.filter(|_| best.lt(&self.beta).proved()).cloned(), Some((&(2 * (&self.a1 * best).sqrt())).into())]
    }
}
