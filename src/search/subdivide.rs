//! Cuts a box until its words are decided and its values are narrow, or the budget is spent.
//!
//! Each round works on a list of parts in a fixed order, so the result does not depend on the number of threads.

use super::front::{Goal, Untried};
use super::middle::round_middle;
use super::options::Options;
use super::outlook::{Need, Outlook};
use super::point;
use crate::checker::budget::{self, Steps};
use crate::checker::check::{Examined, Question, centre, ranges};
use crate::checker::claim::{Cover, Determinacy, Evidence, Findings, Piece, Quantity, Scope, TheoremId};
use crate::checker::model::Model;
use crate::checker::number::{Enclosure, Rational, Span};
use crate::checker::problem::Problem;

struct Part {
    spans: Vec<Span>,
    /// The cuts that lead here and to no earlier part.
    cuts: Vec<Piece>,
    depth: usize,
    examined: Examined,
    evidence: Evidence,
    /// What it took to search and examine, but at least one unit of the budget.
    cost: Steps,
}

struct Subdivision<'a> {
    problem: &'a Problem,
    whole: &'a [Span],
    options: &'a Options,
    precise: bool,
    outlook: Outlook<'a>,
    /// Those of the outlook, as of the last round.
    aims: Vec<(Quantity, Enclosure)>,
    spent: Steps,
    /// What the cutting may cost, and the least that is charged for a part.
    limit: Steps,
    least_cost: Steps,
}

/// Parts that cover a box, and witnesses for what is mixed in it.
pub(crate) fn cover_evidence(problem: &Problem, whole: &[Span], options: &Options) -> Evidence {
    let has_determinacy = problem.has_determinacy();
    let has_theorems = has_determinacy || problem.model() != Model::StageStructured;
    let topics = |topic: Option<TheoremId>| match (options.scope, topic) {
        (Scope::Theorem(id), _) => topic == Some(id),
        (Scope::Hypotheses(_), _) => false,
        (_, None) => has_determinacy,
        (scope, Some(id)) => has_theorems && scope == Scope::Everything && !id.is_barrier(),
    };
    let outlook = Outlook::new(problem, whole, options.speeds, topics);
    // The last round may cost more than its estimate, so some of the allowance is kept back.
    let least_cost = options.part_cost();
    let limit = (least_cost * Steps::from(options.budget)).min(budget::left() / 8 * 7);
    let aims = outlook.aims();
    let mut work = Subdivision { problem, whole, options, precise: false, outlook, aims, spent: 0, limit, least_cost };
    let mut parts = vec![budget::sparing(|| work.part(whole.to_vec(), None))];
    work.absorb(&mut parts);
    if work.need(&parts[0]).is_some() {
        budget::sparing(|| work.sample(corners(problem, whole)));
        if budget::sparing(|| needs_precision(problem, whole, options)) {
            work.precise = true;
            parts = vec![budget::sparing(|| work.part(whole.to_vec(), None))];
        }
        while work.refine(&mut parts) {
            options.progress.tell(work.spent as f64 / work.limit as f64);
        }
    }
    let is_short = parts.iter().any(|part| work.outlook.need(&part.examined.findings, part.depth).is_some());
    let (aims, witnesses) = (work.outlook.aims(), work.outlook.witnesses());
    let pieces = parts.into_iter().flat_map(|part| part.cuts.into_iter().chain([Piece::Part(part.evidence)])).collect();
    let cover = Cover { precise: work.precise, pieces, witnesses, aims, is_short };
    Evidence { cover: Some(Box::new(cover)), ..Evidence::default() }
}

/// Whether 53 bits fail at an ordinary point of the box where more succeed, as they do when single numbers tie.
pub(super) fn needs_precision(problem: &Problem, whole: &[Span], options: &Options) -> bool {
    let ordinary = |(index, span): (usize, &Span)| {
        Span::point(&span.lo + &(&(&span.hi - &span.lo) * &Rational::ratio(383 + 2 * (index % 64) as i128, 1024)))
    };
    let (spans, evidence): (Vec<_>, _) = (whole.iter().enumerate().map(ordinary).collect(), Evidence::default());
    let question = Question::new(problem, &evidence, options.effort()).on(&spans);
    let words = |bits| {
        let found = question.climb(bits, Findings::has_words);
        (found.invasion(), found.theorems().iter().map(|theorem| theorem.status()).collect::<Vec<_>>())
    };
    words(53) != words(options.most_bits.min(128))
}

/// All corners of a box with few ranges, and otherwise the two extreme ones and their neighbours.
/// A stage matrix needs only its slowest and its fastest.
fn corners(problem: &Problem, whole: &[Span]) -> Vec<Vec<Span>> {
    let free: Vec<_> = ranges(whole).collect();
    let corner = |is_high: &dyn Fn(usize) -> bool| {
        let mut spans = whole.to_vec();
        for (range, index) in free.iter().enumerate() {
            spans[*index] = Span::point(if is_high(range) { &whole[*index].hi } else { &whole[*index].lo }.clone());
        }
        spans
    };
    match free.len() {
        _ if problem.model() == Model::StageStructured => {
            let falls = |range: usize| problem.linear_speed_slope(free[range]).is_some_and(|slope| slope.is_lt());
            [false, true].map(|is_fast| corner(&|range| is_fast != falls(range))).into()
        }
        count @ ..=6 => (0..1 << count).map(|choice: usize| corner(&|range| choice >> range & 1 == 1)).collect(),
        count => (0..=count.min(31))
            .flat_map(|odd| [true, false].map(|high| corner(&|range| (range == odd) != high)))
            .collect(),
    }
}

impl Subdivision<'_> {
    fn part(&self, spans: Vec<Span>, parent: Option<&Part>) -> Part {
        let depth = parent.map_or(0, |parent| parent.depth + 1);
        let (problem, options, before) = (self.problem, self.options, budget::left());
        let examine = |evidence: &Evidence| {
            Question { spans: &spans, aims: &self.aims, ..Question::new(problem, evidence, options.effort()) }
                .examine(self.precise)
        };
        let mut evidence = point::first_evidence(problem, &spans, options.scope);
        let mut examined = examine(&evidence);
        let [wants_verdict, wants_speed] = self.outlook.has_use_for_barriers(&examined.findings);
        let goal = Goal {
            width: wants_speed.then_some(1e-3),
            retries: options.retries.min(1 + depth as u32 / 8),
            untried: Untried::Neither,
        };
        if (wants_verdict || wants_speed)
            && let Some(barriers) =
                point::barrier_evidence(problem, &spans, &evidence, &examined.findings, options, goal)
        {
            // A box's barriers hold for its halves, so a search that fails here need not lose their bounds.
            let inherited = parent.map(|parent| &parent.evidence).filter(|own| own.has_barrier());
            let barriers = match inherited {
                Some(own) if !barriers.has_barrier() => Evidence { obstacle: barriers.obstacle, ..own.clone() },
                _ => barriers,
            };
            (examined, evidence) = (examine(&barriers), barriers);
        }
        if examined.findings.determinacy() == Determinacy::Linear {
            let speeds = examined.attained.iter().filter(|value| value.0 == Quantity::LinearSpeed);
            examined.attained.extend(speeds.map(|value| (Quantity::Speed, value.1.clone())).collect::<Vec<_>>());
        }
        let cost = (before - budget::left()).max(self.least_cost);
        Part { spans, cuts: Vec::new(), depth, examined, evidence, cost }
    }

    fn need(&self, part: &Part) -> Option<Need> {
        let deepest = 24 + 6 * ranges(self.whole).count().min(16);
        (part.depth < deepest).then(|| self.outlook.need(&part.examined.findings, part.depth))?
    }

    /// Takes in what new parts have shown.
    fn absorb(&mut self, parts: &mut [Part]) {
        for part in parts {
            self.spent += part.cost;
            part.examined.attained.drain(..).for_each(|(quantity, value)| self.outlook.attain(quantity, &value));
        }
    }

    fn sample(&mut self, points: Vec<Vec<Span>>) {
        let options = Options { digits: None, ..self.options.clone() };
        let before = budget::left();
        let found =
            budget::each(options.effort().workers, &points, |spans| point::probe(self.problem, spans, &options));
        self.spent += before - budget::left();
        for (spans, (evidence, findings)) in points.iter().zip(found) {
            self.outlook.sample(spans, &findings, evidence);
        }
    }

    /// The places of the parts that the rest of the budget can pay to cut, in order. Words come before values.
    fn chosen(&self, parts: &[Part]) -> Vec<usize> {
        let mut open: Vec<_> =
            parts.iter().enumerate().filter_map(|(place, part)| Some((self.need(part)?, part.depth, place))).collect();
        open.sort_unstable();
        let (mut spent, first) = (self.spent, open.first().map(|entry| entry.0));
        let affordable = open.into_iter().take_while(|(need, _, place)| {
            spent += 2 * parts[*place].cost;
            Some(*need) == first && spent <= self.limit
        });
        let mut places: Vec<_> = affordable.map(|entry| entry.2).collect();
        places.sort_unstable();
        places
    }

    /// The relevant range that is widest for its size.
    fn direction(&self, part: &Part) -> Option<usize> {
        let width = |index: &usize| {
            let (span, whole) = (&part.spans[*index], &self.whole[*index]);
            let size = &(&span.hi.clone().max(-&span.lo) * &8.into()) + &(&whole.hi - &whole.lo);
            (&span.hi - &span.lo).checked_div(&size).map_or(0.0, |share| share.to_f64())
        };
        let relevant = self.outlook.relevant(&part.spans, &part.examined.findings, part.depth);
        relevant.into_iter().max_by(|a, b| width(a).total_cmp(&width(b))).or_else(|| ranges(&part.spans).next())
    }

    /// One round: samples the open parts, then halves those that are still open. Returns whether there is more to do.
    fn refine(&mut self, parts: &mut Vec<Part>) -> bool {
        let mut points = Vec::new();
        for place in self.chosen(parts) {
            let part = &mut parts[place];
            let is_word = self.need(part) == Some(Need::Word);
            points.extend(std::mem::take(&mut part.examined.extremes).into_iter().filter(|_| is_word).take(4));
            points.push(centre(&part.spans));
        }
        points.dedup();
        budget::sparing(|| self.sample(points));
        self.aims = self.outlook.aims();
        let halve = |&place: &usize| {
            let part = &parts[place];
            let index = self.direction(part)?;
            let at = round_middle(&part.spans[index]);
            let (mut below, mut above) = (part.spans.clone(), part.spans.clone());
            (below[index].hi, above[index].lo) = (at.clone(), at.clone());
            let mut below = budget::sparing(|| self.part(below, Some(part)));
            let above = self.part(above, Some(part));
            below.cuts = part.cuts.iter().cloned().chain([Piece::Cut(index, at.to_string())]).collect();
            Some((place, [below, above]))
        };
        let halves = budget::each(self.options.effort().workers, &self.chosen(parts), halve);
        let mut halves: Vec<_> = halves.into_iter().flatten().collect();
        halves.iter_mut().for_each(|(_, pair)| self.absorb(pair));
        let (is_going, mut halves) = (!halves.is_empty(), halves.into_iter().peekable());
        for (place, part) in std::mem::take(parts).into_iter().enumerate() {
            match halves.next_if(|next| next.0 == place) {
                Some((_, pair)) => parts.extend(pair),
                None => parts.push(part),
            }
        }
        is_going
    }
}
