//! What single points have shown of a box, and so which of its parts are still worth cutting.

use crate::checker::check::{ranges, theorems_of};
use crate::checker::claim::{Determinacy, Evidence, Findings, Front, Invasion, Point, Quantity, Status, TheoremId};
use crate::checker::model::Model;
use crate::checker::number::{Enclosure, Rational, Span, Trend};
use crate::checker::problem::Problem;
use std::collections::{BTreeMap, BTreeSet};

/// By what share of its span a value may overreach on each side.
const EXCESS: f64 = 0.0045;
/// Where some point is undecided, parts are cut only this often, to measure the share that is settled.
const SURVEY_DEPTH: usize = 8;

/// Something that gets a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Topic {
    Invasion,
    Determinacy,
    Front,
    Theorem(TheoremId),
}

impl Topic {
    /// A number for its word, unless that is `undecided`.
    fn word(self, findings: &Findings) -> Option<u8> {
        match self {
            Self::Invasion => {
                Some(findings.invasion()).filter(|word| *word != Invasion::Undecided).map(|word| word as u8)
            }
            Self::Determinacy => {
                Some(findings.determinacy()).filter(|word| *word != Determinacy::Undecided).map(|word| word as u8)
            }
            Self::Front => findings.front().filter(|word| *word != Front::Undecided).map(|word| word as u8),
            Self::Theorem(id) => findings
                .theorem(id)
                .map(|own| own.status())
                .filter(|word| *word != Status::Undecided)
                .map(|word| word as u8),
        }
    }
}

/// The first point with each word, as a place among the kept points; and whether any had none.
#[derive(Default)]
struct Seen {
    words: BTreeMap<u8, usize>,
    undecided: bool,
}

/// The least and greatest values seen, and how vague a single point's value is.
#[derive(Clone, Copy)]
struct Reach {
    lo: f64,
    hi: f64,
    vagueness: f64,
}

/// Why a part is worth cutting, the most pressing first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Need {
    Word,
    Value,
    /// A value with no slopes, which narrows slowly.
    Bound,
}

pub(super) struct Outlook<'a> {
    problem: &'a Problem,
    whole: &'a [Span],
    topics: BTreeMap<Topic, Seen>,
    reaches: BTreeMap<Quantity, Reach>,
    /// Quantities that do not exist at some point, or are not to be narrowed.
    absent: BTreeSet<Quantity>,
    points: Vec<Point>,
    wants_values: bool,
}

impl<'a> Outlook<'a> {
    pub fn new(
        problem: &'a Problem,
        whole: &'a [Span],
        wants_values: bool,
        topics: impl Fn(Option<TheoremId>) -> bool,
    ) -> Self {
        let theorems =
            theorems_of(problem.model()).iter().filter(|id| topics(Some(**id))).map(|id| Topic::Theorem(*id));
        let speeds = [Topic::Determinacy, Topic::Front].into_iter().filter(|_| topics(None));
        let topics =
            [Topic::Invasion].into_iter().chain(speeds).chain(theorems).map(|topic| (topic, Seen::default())).collect();
        Self {
            problem,
            whole,
            topics,
            reaches: BTreeMap::new(),
            // Two corners give the speed of a stage matrix, and no cut is worth making for its decay rate alone.
            absent: (problem.model() == Model::StageStructured).then_some(Quantity::DecayRate).into_iter().collect(),
            points: Vec::new(),
            wants_values,
        }
    }

    pub fn attain(&mut self, quantity: Quantity, value: &Enclosure) {
        let (lo, hi) = value.to_f64();
        let vagueness = (3.0 * (hi - lo)).min(3e-3 * hi.abs()).max(1e-12 * hi.abs());
        let reach = self.reaches.entry(quantity).or_insert(Reach { lo, hi, vagueness });
        *reach = Reach { lo: reach.lo.min(lo), hi: reach.hi.max(hi), vagueness: reach.vagueness.max(vagueness) };
    }

    pub fn sample(&mut self, spans: &[Span], findings: &Findings, evidence: Evidence) {
        let (place, mut is_new) = (self.points.len(), false);
        for (topic, seen) in &mut self.topics {
            match topic.word(findings) {
                Some(word) => is_new |= *seen.words.entry(word).or_insert(place) == place,
                None => seen.undecided = true,
            }
        }
        if is_new {
            let named = |index: usize| (self.problem.key_of(index).to_string(), spans[index].lo.to_string());
            self.points.push(Point { at: ranges(self.whole).map(named).collect(), evidence });
        }
        for quantity in Quantity::ALL {
            match findings.value(*quantity) {
                Some(value) => self.attain(*quantity, &value),
                None => drop(self.absent.insert(*quantity)),
            }
        }
    }

    /// The bounds that a value should keep within, if it is wanted at all. Until one has been seen, nothing is narrow enough.
    fn aim(&self, quantity: Quantity) -> Option<(f64, f64)> {
        let bounds = |reach: &Reach| {
            let excess = (EXCESS * (reach.hi - reach.lo)).max(reach.vagueness);
            (reach.lo - excess, reach.hi + excess)
        };
        let is_wanted = self.wants_values && !self.absent.contains(&quantity) && quantity != Quantity::SettledShare;
        is_wanted.then(|| self.reaches.get(&quantity).map_or((0.0, 0.0), bounds))
    }

    pub fn aims(&self) -> Vec<(Quantity, Enclosure)> {
        let enclosure = |(lo, hi)| Enclosure::rationals(Rational::from_double(lo), Rational::from_double(hi));
        Quantity::ALL.iter().filter_map(|quantity| Some((*quantity, enclosure(self.aim(*quantity)?)))).collect()
    }

    /// Whether an enclosure reaches too far beyond the values seen.
    pub fn is_wide(&self, quantity: Quantity, value: &Enclosure) -> bool {
        let (lo, hi) = value.to_f64();
        self.aim(quantity)
            .is_some_and(|(least, greatest)| lo < least || hi > greatest || !self.reaches.contains_key(&quantity))
    }

    /// Whether barriers for a part could add to the report: to its verdict, or to its speed.
    pub fn has_use_for_barriers(&self, part: &Findings) -> [bool; 2] {
        let seen = |topic| self.topics.get(&topic);
        if part.invasion() == Invasion::No {
            let is_open = seen(Topic::Front).is_some_and(|seen| seen.words.len() < 2 && !seen.undecided);
            return [is_open, self.aim(Quantity::FrontSpeed).is_some()];
        }
        let is_wide = part.speed().is_some_and(|speed| self.is_wide(Quantity::Speed, &speed));
        [seen(Topic::Determinacy).is_none_or(|seen| seen.words.len() < 2), is_wide]
    }

    fn open_topics(&self, part: &Findings, depth: usize) -> impl Iterator<Item = Topic> {
        let is_open = move |(topic, seen): &(&Topic, &Seen)| {
            let is_hopeful = match topic {
                Topic::Front => !seen.undecided && (part.front().is_some() || !seen.words.is_empty()),
                Topic::Theorem(_) => !seen.undecided,
                _ => !seen.undecided || depth < SURVEY_DEPTH,
            };
            // A part whose word no point has shown yet holds a witness.
            seen.words.len() < 2
                && topic.word(part).map_or(is_hopeful, |word| !seen.words.is_empty() && !seen.words.contains_key(&word))
        };
        self.topics.iter().filter(is_open).map(|entry| *entry.0)
    }

    fn open_values(&self, part: &Findings) -> impl Iterator<Item = Quantity> {
        Quantity::ALL.iter().copied().filter(|quantity| match part.value(*quantity) {
            Some(value) => self.is_wide(*quantity, &value),
            None => self.wants_values && self.reaches.contains_key(quantity) && !self.absent.contains(quantity),
        })
    }

    fn trend(part: &Findings, quantity: Quantity) -> Option<&Trend> {
        let is_linear = quantity == Quantity::Speed && part.determinacy() == Determinacy::Linear;
        part.measured(if is_linear { Quantity::LinearSpeed } else { quantity })?.trend.as_deref()
    }

    pub fn need(&self, part: &Findings, depth: usize) -> Option<Need> {
        self.open_topics(part, depth).next().map(|_| Need::Word).or_else(|| {
            self.open_values(part)
                .map(|quantity| Self::trend(part, quantity).map_or(Need::Bound, |_| Need::Value))
                .min()
        })
    }

    /// The ranges on which something that is still open may depend.
    pub fn relevant(&self, spans: &[Span], part: &Findings, depth: usize) -> Vec<usize> {
        let mut trends: Vec<Option<&Trend>> = Vec::new();
        for topic in self.open_topics(part, depth) {
            let conditions = match topic {
                Topic::Invasion => std::slice::from_ref(part.criterion()),
                Topic::Theorem(id) => part.theorem(id).map_or(&[][..], |theorem| theorem.conditions()),
                Topic::Determinacy | Topic::Front => &[],
            };
            let open: Vec<_> =
                conditions.iter().filter(|own| own.status() == Status::Undecided).map(|own| own.margin()).collect();
            trends.extend(if open.is_empty() { vec![None] } else { open });
        }
        if trends.is_empty() {
            trends.extend(self.open_values(part).map(|quantity| Self::trend(part, quantity)));
            if trends.iter().any(Option::is_some) {
                trends.retain(Option::is_some);
            }
        }
        // Only the invader's own numbers enter its linearisation.
        let linear = [Quantity::LinearSpeed, Quantity::DecayRate];
        let is_linear = self.open_topics(part, depth).next().is_none()
            && self.open_values(part).all(|quantity| linear.contains(&quantity) || quantity == Quantity::Speed);
        let is_idle = |index| is_linear && self.problem.linear_speed_slope(index).is_some_and(|slope| slope.is_eq());
        let matters =
            |range: usize| trends.iter().any(|trend| trend.is_none_or(|trend| !trend.slope(range).is_zero().proved()));
        ranges(spans).enumerate().filter(|entry| matters(entry.0) && !is_idle(entry.1)).map(|entry| entry.1).collect()
    }

    /// Two points for each topic that is mixed.
    pub fn witnesses(self) -> Vec<Point> {
        let mixed = self.topics.values().filter(|seen| seen.words.len() > 1);
        let kept: BTreeSet<_> = mixed.flat_map(|seen| seen.words.values().take(2).copied()).collect();
        self.points.into_iter().enumerate().filter(|entry| kept.contains(&entry.0)).map(|entry| entry.1).collect()
    }
}
