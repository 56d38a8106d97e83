//! Cuts the parts that fall short of a demand. So a saved report does not depend on the enclosures of the release that made it.
//!
//! A part gives way only to its two halves, so the parts still cover the box. Its evidence is checked anew for each half.

use super::join::Part;
use super::question::{Demand, Question, centre, ranges};
use crate::checker::budget;
use crate::checker::claim::{Findings, Witness};
use crate::checker::number::{Span, Truth};

/// A part is halved at most this often for a claim, and this often to find more of the box settled.
const MOST_ROUNDS: u32 = 60;
const SURVEY_ROUNDS: u32 = 8;

/// What a cut is charged beside its arithmetic. The parts may double in each round, so this is what bounds their memory.
const CUT_COST: budget::Steps = budget::SECOND / 10_000;

impl Question<'_> {
    /// The parts come as one and the rest, so that there is at least one.
    pub(super) fn refine_and_join<'e>(
        &self,
        one: Part<'e>,
        mut parts: Vec<Part<'e>>,
        witnesses: Vec<Witness>,
    ) -> Findings {
        parts.push(one);
        if let Some(demand) = self.demand {
            // The other half of the budget is left for the caller's next box.
            budget::sparing(|| {
                for round in 0..MOST_ROUNDS {
                    if !self.refine(&mut parts, demand, round) {
                        break;
                    }
                }
            });
        }
        self.join(&parts[0], &parts[1..], witnesses)
    }

    /// One round. Returns whether another may help.
    fn refine(&self, parts: &mut Vec<Part>, demand: Demand, round: u32) -> bool {
        let truths = budget::each(self.effort.workers, parts, |part| demand(&part.findings));
        if truths.len() < parts.len() || truths.contains(&Truth::False) {
            return false;
        }
        let lacks_share = round < SURVEY_ROUNDS
            && self.share_aimed_at().is_some_and(|aim| self.settled_share(parts.iter()).lower() < aim.lower());
        let is_open =
            |place: &usize| !truths[*place].proved() || lacks_share && !self.is_settled(&parts[*place].findings);
        let open: Vec<usize> = (0..parts.len()).filter(is_open).collect();
        if !budget::affords(CUT_COST * open.len() as budget::Steps) {
            return false;
        }
        let halves = budget::each(self.effort.workers, &open, |place| {
            let part = &parts[*place];
            // What cannot be proved at a part's centre cannot be proved for the part, however finely it is cut.
            let middle = centre(&part.spans);
            let at_centre = Question { spans: &middle, evidence: part.evidence, ..*self };
            let is_hopeful = demand(&at_centre.climb(128, |found| demand(found) != Truth::Unknown)).proved();
            let halves = self.halves(&part.spans).filter(|_| is_hopeful)?;
            // More bits make up for any rounding that the report's own release was spared.
            Some(halves.map(|spans| self.part(spans, part.evidence, true)))
        });
        let Some(halves) = halves.into_iter().collect::<Option<Vec<_>>>() else { return false };
        for (place, [below, above]) in open.iter().zip(halves) {
            parts[*place] = below;
            parts.push(above);
        }
        !open.is_empty()
    }

    /// Cuts the range that is the greatest share of its whole.
    fn halves(&self, spans: &[Span]) -> Option<[Vec<Span>; 2]> {
        let width = |spans: &[Span], index: usize| &spans[index].hi - &spans[index].lo;
        let index = ranges(spans).max_by_key(|index| width(spans, *index).checked_div(&width(self.spans, *index)))?;
        let (mut below, mut above, middle) =
            (spans.to_vec(), spans.to_vec(), spans[index].lo.midpoint(&spans[index].hi));
        (below[index].hi, above[index].lo) = (middle.clone(), middle);
        Some([below, above])
    }
}
