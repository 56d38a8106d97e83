//! The constant states of the two models whose resident has a strong Allee effect.

use crate::checker::claim::{Equilibrium, Findings, Note, Quantity};
use crate::checker::number::{Arithmetic, Real, Truth};

/// At a coexistence state the invader is `capacity·(1 − on_invader·q)`, and the resident `q` solves `a·q² − b·q + c = 0`,
/// with `a ≥ 0` and `c > 0`. The quadratic is positive at 0 and, if `on_invader < 1`, on `[1, 1/on_invader]`.
pub(super) struct AlleeStates<'a, A> {
    pub quadratic: [Real<A>; 3],
    pub on_invader: &'a Real<A>,
    pub capacity: &'a Real<A>,
    /// The density below which the resident declines on its own.
    pub threshold: Real<A>,
}

impl<A: Arithmetic> AlleeStates<'_, A> {
    /// Exact arithmetic decides the discriminant, so a double root and a vanishing `a` are found as such.
    pub fn report(&self, out: &mut Findings) {
        let ([a, b, c], zero, one) = (&self.quadratic, Real::int(0), Real::int(1));
        let room = |resident: &Real<A>| 1 - self.on_invader * resident;
        let discriminant = b.square() - 4 * a * c;
        let has_roots = b.is_positive().and(!discriminant.is_negative());
        // The roots are sum/2a and 2c/sum. Neither form cancels, and the second survives a = 0.
        let sum = b + discriminant.max(&zero).sqrt();
        let larger = &sum / (2 * a);
        if room(&one).is_positive().proved() {
            // The least equilibrium with a positive invader is the one with the most residents. The quadratic is
            // positive at 0 and on [1, 1/on_invader], so its roots leave room for an invader exactly if their mean b/2a is below 1.
            let resident = match has_roots.and(b.lt(&(2 * a))) {
                Truth::True => larger.clone(),
                Truth::False => zero.clone(),
                Truth::Unknown => zero.hull(&one).narrowed(&zero.hull(&larger)),
            };
            out.report(Quantity::TargetInvader, &(self.capacity * room(&resident)));
            out.report(Quantity::TargetResident, &resident);
        }
        // Without one species the Jacobian is triangular, so each species' own growth rate gives a sign.
        let mut states = vec![
            Equilibrium::new([&zero, &zero], [&one, &-&one]),
            Equilibrium::new([&zero, &self.threshold], [&room(&self.threshold), &one]),
            Equilibrium::new([&zero, &one], [&room(&one), &-&one]),
            Equilibrium::new([self.capacity, &zero], [&-&one, &-&one]),
        ];
        let mut is_complete = has_roots != Truth::Unknown;
        if has_roots.proved() {
            // The Jacobian's determinant has the sign of the quadratic's slope. So one growth rate is negative, and the
            // other is positive at the smaller root, negative at the larger, and zero at a double root.
            let distinct = discriminant.is_positive().and(a.is_positive());
            is_complete &= distinct != Truth::Unknown;
            let smaller = (2 * c / &sum, discriminant.clone());
            for (resident, rate) in [Some(smaller), distinct.proved().then(|| (larger, -&one))].into_iter().flatten() {
                let has_invader = room(&resident).is_positive();
                is_complete &= has_invader != Truth::Unknown;
                if has_invader.proved() {
                    states.push(Equilibrium::new([&(self.capacity * room(&resident)), &resident], [&-&one, &rate]));
                    out.note(Note::CoexistenceSkippedInPrint, rate.is_zero().or(a.is_zero()));
                }
            }
        }
        out.report_equilibria(is_complete.then_some(states));
    }
}
