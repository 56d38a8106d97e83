//! Checks that the parts in some evidence fill a box, and examines each of them.

use super::fault::Fault;
use super::join::Part;
use super::question::{Question, ranges};
use crate::checker::budget;
use crate::checker::claim::{Cover, Evidence, Findings, Piece, Point, Witness};
use crate::checker::limits;
use crate::checker::number::{Span, read_bound};

/// Two for each word that can be mixed, and some to spare.
const MOST_WITNESSES: usize = 64;

impl Question<'_> {
    /// What the evidence proves for every point of the spans.
    #[inline]
    pub fn throughout(&self) -> Result<Findings, Fault> {
        match self.evidence.cover.as_deref() {
            Some(cover) if ranges(self.spans).next().is_some() => self.cover(cover),
            _ => Ok(self.uncut(false)),
        }
    }

    /// As [`Self::throughout`], with the spans as the only part.
    #[inline]
    pub fn uncut(&self, precise: bool) -> Findings {
        if ranges(self.spans).next().is_none() {
            return self.point();
        }
        let whole = self.part(self.spans.to_vec(), self.evidence, precise);
        self.refine_and_join(whole, Vec::new(), Vec::new())
    }

    pub(super) fn part<'e>(&self, spans: Vec<Span>, evidence: &'e Evidence, precise: bool) -> Part<'e> {
        let findings = Question { spans: &spans, evidence, ..*self }.examine(precise).findings;
        Part { spans, evidence, findings }
    }

    fn cover(&self, cover: &Cover) -> Result<Findings, Fault> {
        let question = if self.aims.is_empty() { Question { aims: &cover.aims, ..*self } } else { *self };
        let boxes = walk(self.spans, &cover.pieces)?;
        if cover.witnesses.len() > MOST_WITNESSES {
            return Err(Fault::TooLarge);
        }
        let witnesses =
            budget::sparing(|| budget::each(self.effort.workers, &cover.witnesses, |point| self.witness(point)));
        let witnesses = witnesses.into_iter().collect::<Result<_, _>>()?;
        let examine = |&(ref spans, evidence): &(Vec<Span>, _)| question.part(spans.clone(), evidence, cover.precise);
        let mut parts = budget::each(self.effort.workers, &boxes, examine);
        if parts.len() < boxes.len() {
            return Err(Fault::OverBudget);
        }
        let last = parts.pop().ok_or(Fault::Gap)?;
        Ok(question.refine_and_join(last, parts, witnesses))
    }

    /// The words proved at a point, which must name each range of the box in turn and lie inside.
    fn witness(&self, point: &Point) -> Result<Witness, Fault> {
        let (whole, mut spans, mut parameters) = (self.spans, self.spans.to_vec(), Vec::new());
        if ranges(whole).count() != point.at.len() {
            return Err(Fault::WitnessOutside);
        }
        for (index, (key, number)) in ranges(whole).zip(&point.at) {
            if budget::is_spent() {
                return Err(Fault::OverBudget);
            }
            let own_key = self.problem.key_of(index);
            match read_bound(number) {
                Ok(x) if **key == **own_key && whole[index].lo <= x && x <= whole[index].hi => {
                    spans[index] = Span::point(x.clone());
                    parameters.push((own_key.clone(), x));
                }
                _ => return Err(Fault::WitnessOutside),
            }
        }
        let question = Question { spans: &spans, evidence: &point.evidence, ..*self };
        Ok(Witness::new(parameters, &question.climb(self.effort.most_bits, Findings::has_words), true))
    }
}

/// Walks the pieces. Each cut leaves two boxes to be covered, so a list that ends just as none is left covers the whole.
fn walk<'a>(whole: &[Span], pieces: &'a [Piece]) -> Result<Vec<(Vec<Span>, &'a Evidence)>, Fault> {
    if pieces.len().saturating_mul(whole.len().max(32)) > 64 * limits::BUDGET as usize {
        return Err(Fault::TooLarge);
    }
    let (mut uncovered, mut parts) = (vec![whole.to_vec()], Vec::new());
    for piece in pieces {
        let spans = uncovered.pop().ok_or(Fault::Surplus)?;
        let length: u64 = spans.iter().map(|span| span.lo.length() + span.hi.length()).sum();
        if !budget::affords(300 + 30 * spans.len() as u64 + length / 8) {
            return Err(Fault::OverBudget);
        }
        match piece {
            Piece::Part(evidence) => parts.push((spans, evidence)),
            Piece::Cut(index, at) => {
                let (Some(span), Ok(at)) = (spans.get(*index), read_bound(at)) else { return Err(Fault::CutOutside) };
                if at <= span.lo || span.hi <= at {
                    return Err(Fault::CutOutside);
                }
                // Far longer numbers than the range's own ends would only make the check slow.
                if at.length() > 4096 + 4 * (whole[*index].lo.length() + whole[*index].hi.length()) {
                    return Err(Fault::CutTooLong);
                }
                let (mut below, mut above) = (spans.clone(), spans);
                (below[*index].hi, above[*index].lo) = (at.clone(), at);
                uncovered.extend([above, below]);
            }
        }
    }
    if uncovered.is_empty() { Ok(parts) } else { Err(Fault::Gap) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::checker::budget::Stop;
    use crate::checker::check::Effort;
    use crate::checker::claim::{Invasion, Scope};
    use crate::checker::problem::Problem;
    use std::sync::atomic::{AtomicUsize, Ordering};

    /// The invader grows in every part but the last.
    #[test]
    fn a_cover_that_is_cut_short_claims_nothing_for_the_whole() {
        let problem: Problem = "lotka-volterra d1=1 d2=1 r1=1 r2=1 a1=0.1..2 a2=1".parse().unwrap();
        let part = || Piece::Part(Evidence::default());
        let cuts = (11..80).flat_map(|at| [Piece::Cut(4, format!("0.{at}")), part()]);
        let cover = Cover { pieces: cuts.chain([part()]).collect(), ..Cover::default() };
        let evidence = Evidence { cover: Some(Box::new(cover)), ..Evidence::default() };
        let question = Question::new(&problem, &evidence, Effort::new(Scope::Verdicts));
        let invasion = |patience: usize| {
            let calls = AtomicUsize::new(0);
            let stop = Stop::when(move || calls.fetch_add(1, Ordering::Relaxed) >= patience);
            budget::until(&stop, budget::SECOND, || question.throughout().map(|findings| findings.invasion())).result
        };
        assert!(invasion(usize::MAX).is_ok());
        assert!((0..90).all(|patience| !invasion(patience).is_ok_and(|word| word == Invasion::Yes)));
    }

    fn fault(cover: Cover) -> Option<Fault> {
        let problem: Problem = "lotka-volterra d1=1 d2=1 r1=1 r2=1 a1=0.1..0.5 a2=1".parse().unwrap();
        let evidence = Evidence { cover: Some(Box::new(cover)), ..Evidence::default() };
        Question::new(&problem, &evidence, Effort::new(Scope::Verdicts)).throughout().err()
    }

    #[test]
    fn a_cut_and_a_witness_must_lie_in_the_ranges() {
        let part = || Piece::Part(Evidence::default());
        let cut =
            |at: &str| fault(Cover { pieces: vec![Piece::Cut(4, at.into()), part(), part()], ..Cover::default() });
        assert!(cut("0.3").is_none());
        assert!(["0.09", "0.1", "0.5", "0.51"].map(cut).iter().all(|own| matches!(own, Some(Fault::CutOutside))));
        let witness = |at: &[(&str, &str)]| {
            let at = at.iter().map(|(key, number)| (key.to_string(), number.to_string())).collect();
            fault(Cover {
                pieces: vec![part()],
                witnesses: vec![Point { at, evidence: Evidence::default() }],
                ..Cover::default()
            })
        };
        assert!(witness(&[("a1", "0.1")]).is_none() && witness(&[("a1", "0.5")]).is_none());
        for at in [&[("a1", "0.09")][..], &[("a1", "0.51")], &[("a2", "0.3")], &[], &[("a1", "0.3"); 2]] {
            assert!(matches!(witness(at), Some(Fault::WitnessOutside)), "{at:?}");
        }
    }
}
