//! The constant states that the Lotka-Volterra and Beverton-Holt models share.

use crate::checker::claim::{Equilibrium, Findings, Note, Quantity};
use crate::checker::number::{Arithmetic, Real, Truth};

/// Reports the target state and the equilibria, where `on_invader` and `on_resident` are the competition coefficients.
pub(super) fn report_states<A: Arithmetic>(on_invader: &Real<A>, on_resident: &Real<A>, out: &mut Findings) {
    let (zero, one) = (Real::int(0), Real::int(1));
    let (invader_gain, resident_gain) = (1 - on_invader, 1 - on_resident);
    if invader_gain.is_positive().proved() {
        // The coexistence state (2.1) while the resident can persist, and (1, 0) from then on.
        let residents_per_invader = resident_gain.max(&zero) / &invader_gain;
        let invader = 1 / (1 + on_invader * &residents_per_invader);
        out.report(Quantity::TargetInvader, &invader);
        out.report(Quantity::TargetResident, &(residents_per_invader * invader));
    }
    // Without one species the Jacobian is triangular, so each species' own growth rate gives a sign.
    let mut states = vec![
        Equilibrium::new([&zero, &zero], [&one, &one]),
        Equilibrium::new([&zero, &one], [&invader_gain, &-&one]),
        Equilibrium::new([&one, &zero], [&-&one, &resident_gain]),
    ];
    // Both densities below are positive exactly if the two gains have one sign, which the determinant then shares.
    let coexist = (&invader_gain * &resident_gain).is_positive();
    if coexist.proved() {
        // The Jacobian has a negative trace, and a determinant of this sign.
        let determinant = 1 - on_invader * on_resident;
        let densities = [&invader_gain / &determinant, &resident_gain / &determinant];
        states.push(Equilibrium::new(densities.each_ref(), [&-&one, &-determinant]));
    }
    out.report_equilibria((coexist != Truth::Unknown).then_some(states));
    out.note(Note::LineOfEquilibria, invader_gain.is_zero().and(resident_gain.is_zero()));
}
