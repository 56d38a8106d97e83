//! A threshold: two values of one parameter at which different verdicts are proved.

use super::fault::Fault;
use super::question::{Demand, Question, ranges};
use crate::checker::budget;
use crate::checker::claim::{
    Determinacy, Evidence, Findings, Flip, Front, InvadingStages, Invasion, LemmaId, Levels, Note, Quantity, Scope,
    Summary, Witness,
};
use crate::checker::model::{Model, patchy};
use crate::checker::number::{Enclosure, Rational, Span, Truth, read_bound};
use crate::checker::text::Name;

/// A value of the varied parameter, and what is proved there.
struct Side {
    at: Rational,
    findings: Findings,
}

impl Question<'_> {
    /// What the evidence proves: a threshold if it holds one, and otherwise claims about every point.
    #[inline]
    pub fn check(&self) -> Result<Findings, Fault> {
        match &self.evidence.threshold {
            Some(flip) => self.flip(flip),
            None => self.throughout(),
        }
    }

    /// The verdicts on one side, with parts cut as the demand asks.
    fn side(&self, (at, evidence): &(String, Evidence), index: usize, demand: Option<Demand>) -> Result<Side, Fault> {
        let whole = &self.spans[index];
        let at = read_bound(at).ok().filter(|at| whole.lo <= *at && *at <= whole.hi).ok_or(Fault::WitnessOutside)?;
        let mut spans = self.spans.to_vec();
        spans[index] = Span::point(at.clone());
        let question = Question { spans: &spans, evidence, aims: &[], demand, ..self.within(Scope::Verdicts) };
        let findings = budget::sparing(|| match ranges(&spans).next() {
            Some(_) => question.throughout(),
            None => Ok(question.climb(self.effort.most_bits, |found| found.determinacy() != Determinacy::Undecided)),
        })?;
        Ok(Side { at, findings })
    }

    fn flip(&self, flip: &Flip) -> Result<Findings, Fault> {
        let index = self.problem.range_of(&flip.key).ok_or(Fault::NoRange)?;
        let key = self.problem.key_of(index);
        let decided = |is_decided: bool| Truth::from_proofs(is_decided, false);
        // First the evidence as it stands. Over further ranges, then with its parts cut until each verdict in turn is decided.
        let demands: [Option<Demand>; 4] = [
            None,
            Some(&|found| decided(found.invasion() != Invasion::Undecided)),
            Some(&|found| decided(found.determinacy() != Determinacy::Undecided)),
            Some(&|found| decided(found.front.is_some_and(|front| front != Front::Undecided))),
        ];
        let attempts = if ranges(self.spans).count() > 1 { demands.len() } else { 1 };
        let [lower, upper] = &flip.sides;
        for demand in demands.into_iter().take(attempts) {
            let (below, above) = (self.side(lower, index, demand)?, self.side(upper, index, demand)?);
            let differ = below.findings.invasion().differs(above.findings.invasion())
                || below.findings.determinacy().differs(above.findings.determinacy())
                || Front::differs(below.findings.front, above.findings.front);
            if below.at < above.at && differ {
                return Ok(self.between(key, index, below, above));
            }
        }
        Err(Fault::NoFlip)
    }

    /// For two sides with different verdicts.
    fn between(&self, key: &Name, index: usize, below: Side, above: Side) -> Findings {
        let (Side { at: lo, findings: below }, Side { at: hi, findings: above }) = (below, above);
        let invasion_flips = below.invasion().differs(above.invasion());
        let determinacy_flips = below.determinacy().differs(above.determinacy());
        let whole = self.within(Scope::Hypotheses(None)).sloped();
        let mut out = Findings::new(self.effort.scope, whole.criterion.clone());
        out.unsure = true;
        out.used = below.grounds().and(above.grounds()).and(whole.grounds());
        out.report(Quantity::Threshold, Enclosure::rationals(Some(lo.clone()), Some(hi.clone())));
        out.behind = Levels::joined([&below.behind[..], &above.behind[..]].into_iter());
        out.notes
            .extend(Note::NARROWING.iter().filter(|note| below.notes.contains(note) || above.notes.contains(note)));
        out.stages = [&below, &above]
            .iter()
            .filter_map(|side| side.stages().cloned())
            .reduce(InvadingStages::joined)
            .map(Box::new);
        // Only the two sides are known to have a front, so this says no more than that they differ.
        out.front = Front::differs(below.front, above.front).then_some(Front::Mixed);
        let is_only = match (invasion_flips, determinacy_flips) {
            (true, _) => self.invasion_is_monotone(index, &whole),
            (false, true) => self.speed_ratio_is_monotone(key),
            (false, false) => false,
        };
        if is_only {
            out.notes.push(Note::OnlyFlip);
            out.rests_on(LemmaId::OnlyFlip);
        }
        let witness = |at, findings| Witness::new(vec![(key.clone(), at)], findings, false);
        out.summary = Some(Box::new(Summary {
            invasion: if invasion_flips { Invasion::Mixed } else { whole.invasion() },
            determinacy: if determinacy_flips { Determinacy::Mixed } else { Determinacy::Undecided },
            parts: 0,
            settled: None,
            witnesses: vec![witness(lo, &below), witness(hi, &above)],
        }));
        out
    }

    /// By the slope of the criterion's margin. In a patchy habitat the growth rate is the greatest Rayleigh quotient, which is monotone
    /// in `D2`, `G2` and `gamma_e`, on which the native does not depend. With `g2 = 1`, (5.9) makes it monotone in the lengths.
    fn invasion_is_monotone(&self, index: usize, whole: &Findings) -> bool {
        let model = self.problem.model();
        match (model, &**self.problem.key_of(index)) {
            (Model::Patchy, "D2" | "G2" | "gamma_e") => true,
            (Model::Patchy, "l1" | "l2") => patchy::has_flat_native(self.spans),
            // The growth factor rises with every entry, and depends on nothing else.
            (Model::StageStructured, _) => true,
            _ => {
                let range = ranges(self.spans).position(|own| own == index);
                let (Some(margin), Some(range)) = (&whole.criterion.margin, range) else { return false };
                let slope = margin.slope(range);
                slope.is_negative().disproved() || slope.is_positive().disproved()
            }
        }
    }

    /// By comparison, the true speed rises with the invader's effect on the resident, which leaves the linear speed alone.
    fn speed_ratio_is_monotone(&self, key: &str) -> bool {
        matches!((self.problem.model(), key), (Model::LotkaVolterra, "a2") | (Model::AlleeLotkaVolterra, "a2" | "k"))
    }
}
