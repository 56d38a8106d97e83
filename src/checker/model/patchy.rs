//! An engineered strain among a native one, in good and bad patches: (3.3) of Cruywagen, Kareiva, Lewis and Murray (1996).

use super::hill::{Gap, Hill, Minimum};
use super::patchy_growth::{Contest, GrowthRate, Strain};
use super::patchy_speed::Bracketed;
use super::{Description, Dynamics, Inputs, Key, Rule};
use crate::checker::budget;
use crate::checker::claim::{Condition, Evidence, Findings, LemmaId, Measured, Note, Quantity};
use crate::checker::number::{Arithmetic, Enclosure, Rational, Real, Span, Truth};
use std::cell::OnceCell;

pub(super) const DESCRIPTION: Description = Description {
    summary: "an engineered strain e among a native n, in good and hostile patches (nondimensional)",
    source: "Cruywagen, Kareiva, Lewis and Murray 1996, sections 5 and 6 (corrected)",
    equations: &[
        "e_t = (D e_x)_x + e (G - e - gamma_e n)",
        "n_t = (d n_x)_x + r n (g - n - gamma_n e)",
        "(D, G, d, g) is (1, 1, d1, 1) in patches of length l1, and (D2, G2, d2, g2) in those of length l2",
    ],
    keys: &[
        Key::new("l1", Rule::Positive, "1", "length of a good patch"),
        Key::new("l2", Rule::Positive, "1", "width of a hostile patch"),
        Key::new("D2", Rule::Positive, "0.5", "diffusion of the engineered strain in a hostile patch"),
        Key::new("G2", Rule::AtMostOne, "0.5", "its carrying capacity there"),
        Key::new("g2", Rule::ShareOrAll, "1", "carrying capacity of the native in a hostile patch"),
        Key::new("d1", Rule::Positive, "1", "diffusion of the native in a good patch"),
        Key::new("d2", Rule::Positive, "0.5", "diffusion of the native in a hostile patch"),
        Key::new("r", Rule::Positive, "1", "growth rate of the native"),
        Key::new("gamma_e", Rule::Positive, "0.75", "effect of the native on the engineered strain"),
        Key::new("gamma_n", Rule::Positive, "0.5", "effect of the engineered strain on the native"),
    ],
};

pub(crate) struct Patchy<'a, A> {
    /// The engineered strain, rare among natives.
    pub invasion: Contest<A>,
    evidence: &'a Evidence,
    growth_rate: OnceCell<GrowthRate<A>>,
    spread: OnceCell<Minimum<A>>,
    by_splines: OnceCell<Option<Bracketed>>,
}

pub(crate) fn contest<A: Arithmetic>(numbers: &[Real<A>]) -> Contest<A> {
    let [l1, l2, big_d2, big_g2, g2, d1, d2, r, gamma_e, gamma_n] = std::array::from_fn(|index| numbers[index].clone());
    Contest {
        lengths: [l1, l2],
        rare: Strain { diffusion: [Real::int(1), big_d2], rate: Real::int(1), capacity: big_g2, suffering: gamma_e },
        resident: Strain { diffusion: [d1, d2], rate: r, capacity: g2, suffering: gamma_n },
    }
}

/// Whether `g2` is exactly 1.
pub(crate) fn has_flat_native(spans: &[Span]) -> bool {
    DESCRIPTION.keys.iter().zip(spans).any(|(key, span)| key.name() == "g2" && *span == Span::point(Rational::ONE))
}

pub(crate) fn new<'a, A: Arithmetic>(inputs: &Inputs<'a, A>) -> Patchy<'a, A> {
    Patchy {
        invasion: contest(inputs.slots),
        evidence: inputs.evidence,
        growth_rate: OnceCell::new(),
        spread: OnceCell::new(),
        by_splines: OnceCell::new(),
    }
}

impl<A: Arithmetic> Patchy<'_, A> {
    fn growth_rate(&self) -> &Real<A> {
        &self.proved_rate().value
    }

    fn proved_rate(&self) -> &GrowthRate<A> {
        self.growth_rate.get_or_init(|| self.invasion.growth_rate(self.evidence.growth_rate.as_deref()))
    }

    /// Among a native that varies in space.
    fn by_splines(&self) -> Option<&Bracketed> {
        let check = || {
            let (resident, modes) = (self.evidence.growth_rate.as_deref()?, self.evidence.modes.as_deref()?);
            budget::sparing(|| self.invasion.quick().bracket(resident, modes))
        };
        self.by_splines.get_or_init(check).as_ref()
    }

    /// The linear speed among natives of this density everywhere, if the strain grows there.
    fn speed_among(&self, density: &Real<A>) -> Option<Real<A>> {
        let hill = self.invasion.among(density);
        let s = hill.eigenvalue(Gap::AsGiven);
        s.is_positive().proved().then(|| hill.spread(&s).speed)
    }

    /// Among a flat native.
    pub(in crate::checker) fn spread(&self) -> Option<&Minimum<A>> {
        self.invasion
            .has_flat_resident()
            .proved()
            .then(|| self.spread.get_or_init(|| self.invasion.among(&Real::int(1)).spread(self.growth_rate())))
    }

    fn report_native(&self, out: &mut Findings) {
        let native = self.invasion.reversed();
        // The invader's state exists if the invader can grow alone.
        let persists = native.resident.capacity.is_positive().proved()
            || out.given(self.invasion.among(&Real::int(0)).eigenvalue(Gap::AsGiven).is_positive());
        if !persists {
            return;
        }
        let GrowthRate { value: rate, grounds } = native.growth_rate(self.evidence.native_growth_rate.as_deref());
        out.used = out.used.and(grounds);
        out.report(Quantity::NativeGrowthRate, native.measured(&rate));
        out.note(Note::Cklm612Misleads, native.mean_growth().is_positive().and(rate.is_negative().proved().into()));
        let grows = |rate: &Real<A>| Truth::from_proofs(rate.is_positive().proved(), rate.is_negative().proved());
        match (grows(self.growth_rate()), grows(&rate)) {
            (Truth::True, Truth::True) => out.notes.push(Note::StrainsCoexist),
            (Truth::True, Truth::False) => out.notes.push(Note::InvaderExcludesNative),
            (Truth::False, Truth::True) => out.notes.push(Note::NativeExcludesInvader),
            (Truth::False, Truth::False) => out.notes.push(Note::FirstComerWins),
            // A rate of exactly 0 has no note, so then none is missing.
            _ => out.unsure |= !self.growth_rate().is_zero().or(rate.is_zero()).proved(),
        }
    }

    /// Section 5.2.
    fn report_flat_invader(&self, out: &mut Findings) {
        let (native, one) = (self.invasion.reversed(), Real::int(1));
        let (hill, Strain { rate, capacity, suffering, .. }) = (native.among(&one), &native.rare);
        if out.given(native.has_flat_resident().and(capacity.lt(suffering)).and(suffering.lt(&one))) {
            out.report(
                Quantity::L1StarNative,
                &hill.critical_length(&hill.growth, &(rate * (suffering - capacity)), Gap::AsGiven),
            );
            out.note(Note::NativeLengthMisprinted, !rate.equals(&one));
        }
        let flat = native.has_flat_resident().and(self.invasion.has_flat_resident());
        let effects = [&self.invasion.rare.suffering, suffering];
        if flat.proved() {
            out.rests_on(LemmaId::PatchyCoexistence);
        }
        out.note(Note::CoexistenceStable, effects.iter().fold(flat, |all, effect| all.and(effect.lt(&one))));
        out.note(Note::CoexistenceUnstable, effects.iter().fold(flat, |all, effect| all.and(one.lt(effect))));
    }

    /// Section 5.1. Outside its domain a formula would give a false threshold, so each is guarded.
    ///
    /// The strain grows at `a = 1 − γe` in a good patch and declines at `b = γe − G2` in a hostile one. At the threshold
    /// it is a cosine in the first and a hyperbolic cosine in the second, and their fluxes match:
    /// `T = √(D2·b)·tanh(l2·√(b/D2)/2)`, with `T` the [`outflow`]. It invades where `T` is the greater.
    fn report_critical_values(&self, out: &mut Findings) {
        let hill = self.invasion.among(&Real::int(1));
        let (Strain { capacity, suffering, .. }, [l1, _], [_, d2]) =
            (&self.invasion.rare, &hill.lengths, &hill.diffusion);
        let (a, b) = (&hill.growth, suffering - capacity);
        // A flat native takes γe off the growth rate everywhere. So the critical γe is the growth rate without natives,
        // between endless hostile patches.
        if out.given(capacity.lt(&Real::int(1))) {
            out.report(Quantity::GammaEC, &self.invasion.among(&Real::int(0)).eigenvalue(Gap::Endless));
        }
        if !out.given(a.is_positive()) {
            return;
        }
        let (lethal, hostile) = (Real::pi(a.bits()) / a.sqrt(), out.given(b.is_positive()));
        out.report(Quantity::L1M, &lethal);
        if hostile {
            out.report(Quantity::L1Star, &hill.critical_length(a, &b, Gap::AsGiven));
            out.report(Quantity::L1C, &hill.critical_length(a, &b, Gap::Endless));
        }
        if out.given(l1.lt(&lethal)) {
            let t = outflow(&hill);
            // The right side rises to √(D2·b) as l2 grows, and to b·l2/2 as D2 does. Each value sets one of these equal to T.
            out.report(Quantity::G2C, &(suffering - t.square() / d2));
            if hostile {
                out.report(Quantity::L2C, &(2 * &t / &b));
                out.report(Quantity::D2C, &(t.square() / &b));
            }
        }
    }

    /// The native lies between `g2` and 1, and each bound gives a closed form.
    fn report_containment(&self, out: &mut Findings) {
        let (contest, one) = (&self.invasion, Real::int(1));
        let flat = out.given(contest.has_flat_resident());
        let (hardest, easiest) = (contest.among(&one), contest.among(&contest.resident.capacity));
        let (decline, least_decline) =
            (&contest.rare.suffering - &contest.rare.capacity, &easiest.handicap - &easiest.growth);
        let too_long = hardest.critical_length(&hardest.growth, &decline, Gap::Endless).le(&contest.lengths[0]);
        out.note(Note::NoBarrierWideEnough, hardest.growth.is_positive().and((!decline.is_positive()).or(too_long)));
        // The local rate G − γe·n is then nowhere positive. The growth rate is negative unless it vanishes everywhere, which takes
        // a flat native and G2 = γe = 1.
        let is_neutral = easiest.growth.is_zero().and(easiest.handicap.is_zero()).and(contest.has_flat_resident());
        out.note(Note::NoBarrierNeeded, (!easiest.growth.is_positive()).and(!is_neutral));
        out.note(Note::BarrierIsHabitable, least_decline.is_negative().and(!decline.is_negative()));
        let short = contest.lengths[0].lt(&easiest.critical_length(&easiest.growth, &least_decline, Gap::Endless));
        if out.given(easiest.growth.is_positive().and(least_decline.is_positive()).and(short)) {
            let d2 = &easiest.diffusion[1];
            // The condition on the fluxes in `report_critical_values`, solved for l2.
            let width = 2 * (d2 / &least_decline).sqrt() * (outflow(&easiest) / (d2 * least_decline).sqrt()).atanh();
            out.report(if flat { Quantity::L2Star } else { Quantity::L2Enough }, &width);
        }
        if flat {
            self.report_critical_values(out);
        }
    }
}

/// `T = √a·tan(l1·√a/2)`, for a patch shorter than `π/√a`: the flux per head of `cos(√a·x)` out of its end.
fn outflow<A: Arithmetic>(hill: &Hill<A>) -> Real<A> {
    hill.growth.sqrt() * (&hill.lengths[0] * hill.growth.sqrt()).scaled(-1).tan()
}

impl<A: Arithmetic> Dynamics for Patchy<'_, A> {
    fn criterion(&self) -> Condition {
        Condition::less("0 < growth rate", &Real::int(0), self.growth_rate())
    }

    fn criterion_grounds(&self, out: &mut Findings) {
        out.used = out.used.and(self.proved_rate().grounds);
    }

    fn linear_speed(&self, out: &mut Findings) {
        out.rests_on(LemmaId::LinearSpeed);
        if let Some(minimum) = self.spread() {
            return out.report(Quantity::LinearSpeed, &minimum.speed);
        }
        // The native lies between g2 and 1, and every mode grows faster as it thins.
        out.rests_on(LemmaId::PatchyMonotone);
        let slowest = self.speed_among(&Real::int(1)).map_or(Enclosure::ZERO, |speed| speed.enclosure());
        let fastest = self.speed_among(&self.invasion.resident.capacity.lower());
        let mut speed = slowest.up_to(&fastest.map_or(Enclosure::INFINITY, |speed| speed.enclosure()));
        if let Some(bracketed) = self.by_splines() {
            out.rests_on(LemmaId::PatchySpeed);
            speed = speed.meet(&bracketed.speed.enclosure());
        }
        out.report(Quantity::LinearSpeed, speed.meet(&Enclosure::ZERO.up_to(&Enclosure::INFINITY)));
    }

    fn details(&self, out: &mut Findings) {
        let contest = &self.invasion;
        out.report(Quantity::GrowthRate, contest.measured(self.growth_rate()));
        if out.criterion.truth.proved() {
            match (self.spread(), self.by_splines()) {
                (Some(minimum), _) => out.report(Quantity::DecayRate, &minimum.decay_rate),
                (None, Some(bracketed)) => out.report(Quantity::DecayRate, bracketed.decay_rate.enclosure()),
                (None, None) => {}
            }
        }
        self.report_containment(out);
        self.report_native(out);
        self.report_flat_invader(out);
        if out.criterion.truth == Truth::False {
            out.note(Note::Cklm611Misleads, contest.mean_growth().is_positive());
            out.note(Note::Cklm55Misleads, contest.has_flat_resident().and(!contest.mean_growth().is_negative()));
        }
    }

    /// The invader does no worse than among undisturbed natives, and no better than alone.
    fn speed_bounds(&self, linear_speed: Option<&Measured>) -> [Option<Measured>; 2] {
        [linear_speed.cloned(), self.speed_among(&Real::int(0)).as_ref().map(Measured::from)]
    }
}
