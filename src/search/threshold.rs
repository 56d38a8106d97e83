//! Bisects along one range for the place where the verdict flips.

use super::middle::round_middle;
use super::options::Options;
use super::{point, subdivide};
use crate::checker::budget;
use crate::checker::check::Question;
use crate::checker::claim::{Determinacy, Evidence, Findings, Flip, Front, Invasion, Scope};
use crate::checker::number::{Enclosure, Rational, Span};
use crate::checker::problem::{ErrorKind, InputError, Problem};

/// The range that a key holds, or why it cannot be varied.
pub(super) fn varied(problem: &Problem, key: &str) -> Result<usize, InputError> {
    let key = crate::input::Draft::new(problem.model()).key_name(key)?;
    problem.range_of(&key).ok_or_else(|| {
        InputError::about(&key, format!("must hold exactly one range, like {key}=1..8"))
            .of_kind(ErrorKind::Inapplicable)
    })
}

struct Probe {
    at: Rational,
    invasion: Invasion,
    determinacy: Determinacy,
    front: Option<Front>,
    evidence: Evidence,
}

impl Probe {
    /// Whether its invasion, its determinacy and its front differ from another's.
    fn differences(&self, other: &Self) -> [bool; 3] {
        [
            self.invasion.differs(other.invasion),
            self.determinacy.differs(other.determinacy),
            Front::differs(self.front, other.front),
        ]
    }
}

/// Two close values of the key with different verdicts, and the evidence for each.
pub(crate) fn flip_evidence(problem: &Problem, key: &str, options: &Options) -> Result<Evidence, InputError> {
    let index = varied(problem, key)?;
    let (key, whole, digits) = (problem.key_of(index), &problem.spans()[index], options.wanted_digits());
    let quick = Options {
        scope: Scope::Verdicts,
        digits: Some(1),
        speeds: false,
        budget: options.budget / 20,
        progress: Default::default(),
        ..options.clone()
    };
    let probe_with = |at: Rational, quick: &Options| {
        let mut spans = problem.spans().to_vec();
        spans[index] = Span::point(at.clone());
        // The final check repeats two probes, so each must be well within the budget of one call.
        let allowance = (budget::left() / 2).min(options.allowance() / 3);
        let (evidence, findings) = budget::within(allowance, || match spans.iter().all(Span::is_point) {
            true => {
                let (evidence, findings) = point::probe(problem, &spans, quick);
                (evidence, Some(findings))
            }
            false => {
                let evidence = budget::sparing(|| subdivide::cover_evidence(problem, &spans, quick));
                let findings = Question::new(problem, &evidence, quick.effort()).on(&spans).throughout().ok();
                (evidence, findings)
            }
        })
        .result;
        let front = findings.as_ref().and_then(Findings::front);
        let (invasion, determinacy) = findings
            .map_or((Invasion::Undecided, Determinacy::Undecided), |found| (found.invasion(), found.determinacy()));
        Probe { at, invasion, determinacy, front, evidence }
    };
    // Barriers are slow where the growth rate is nearly 0, and a flip of the invasion has no need of them.
    let plain = quick.clone().barriers(false);
    let by_invasion =
        probe_with(whole.lo.clone(), &plain).invasion.differs(probe_with(whole.hi.clone(), &plain).invasion);
    let probe = |at| probe_with(at, if by_invasion { &plain } else { &quick });
    let (mut lo, mut hi) = bracket(whole, &probe).map_err(|found| {
        InputError::about(key, format!("shows no flip in its range: {found}; widen the range, or vary another key"))
            .of_kind(ErrorKind::Inapplicable)
    })?;
    let verdict = lo.differences(&hi).iter().position(|differs| *differs).unwrap_or(0);
    let differ = |a: &Probe, b: &Probe| a.differences(b)[verdict];

    // Between the two there may be a zone with no verdict. It is approached from both sides.
    let mut zone: Option<Span> = None;
    let steps = 80 + 5 * digits;
    for step in 0..steps {
        options.progress.tell(f64::from(step) / f64::from(steps));
        let (below, above) = zone.as_ref().map_or((&hi.at, &lo.at), |zone| (&zone.lo, &zone.hi));
        let (gaps, width) = ([below - &lo.at, &hi.at - above], &hi.at - &lo.at);
        let is_narrow = Enclosure::rationals(Some(lo.at.clone()), Some(hi.at.clone())).has_digits(digits);
        if is_narrow || budget::is_spent() || &(&gaps[0] + &gaps[1]) * &10.into() < width {
            break;
        }
        let from_below = gaps[0] >= gaps[1];
        let gap = if from_below {
            Span { lo: lo.at.clone(), hi: below.clone() }
        } else {
            Span { lo: above.clone(), hi: hi.at.clone() }
        };
        let found = probe(round_middle(&gap));
        if differ(&found, &lo) {
            hi = found;
        } else if differ(&found, &hi) {
            lo = found;
        } else {
            let Span { lo, hi } = zone.unwrap_or_else(|| Span::point(found.at.clone()));
            zone = Some(Span { lo: lo.min(found.at.clone()), hi: hi.max(found.at) });
        }
        zone = zone.filter(|zone| lo.at < zone.lo && zone.hi < hi.at);
    }
    for side in [&mut lo, &mut hi].into_iter().filter(|side| by_invasion && side.determinacy == Determinacy::Undecided)
    {
        let full = probe_with(side.at.clone(), &quick);
        if full.invasion == side.invasion {
            *side = full;
        }
    }
    let flip = Flip { key: key.to_string(), sides: [lo, hi].map(|side| (side.at.to_string(), side.evidence)) };
    Ok(Evidence { threshold: Some(Box::new(flip)), ..Evidence::default() })
}

/// Two values with different verdicts: the ends if they differ, and otherwise the first pair among 17 even steps.
fn bracket(whole: &Span, probe: &impl Fn(Rational) -> Probe) -> Result<(Probe, Probe), String> {
    let differ = |a: &Probe, b: &Probe| a.differences(b).contains(&true);
    let (first, last) = (probe(whole.lo.clone()), probe(whole.hi.clone()));
    if differ(&first, &last) {
        return Ok((first, last));
    }
    let found = format!(
        "invasion is {} and {} at its ends, and determinacy is {} and {}",
        first.invasion, last.invasion, first.determinacy, last.determinacy
    );
    let word = |front: Option<Front>| front.map_or("absent", Front::as_str);
    let found = match first.front.or(last.front) {
        Some(_) => format!("{found}, and the front {} and {}", word(first.front), word(last.front)),
        None => found,
    };
    let inner = (1..16).map(|step| probe(&whole.lo + &(&(&whole.hi - &whole.lo) * &Rational::ratio(step, 16))));
    let mut seen = vec![first];
    for next in inner.chain([last]) {
        match seen.iter().rposition(|earlier| differ(earlier, &next)) {
            Some(place) => return Ok((seen.swap_remove(place), next)),
            None => seen.push(next),
        }
    }
    Err(found)
}
