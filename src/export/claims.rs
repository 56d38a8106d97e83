//! Turns each claim of a report into a clause of a theorem.

use super::barrier;
use super::equations::Equations;
use super::term::{list, real};
use super::theorem::{LINEAR, LOWER, Speed, Theorem, UPPER};
use crate::checker::certificate::Stated;
use crate::checker::claim::{BarrierProfile, Determinacy, Direction, Front, Invasion, Quantity};
use crate::checker::limits;
use crate::checker::model::Model;
use crate::checker::number::{Bound, Enclosure, Rational, read_bound};
use crate::checker::problem::{ErrorKind, InputError};
use crate::checker::system::{Species, System};
use crate::checker::text::quoted;
use crate::search::Options;

fn out_of_scope(reason: &str) -> InputError {
    InputError::general(format!("Coq cannot check this report: {reason}")).of_kind(ErrorKind::Inapplicable)
}

/// A report whose system Coq can take.
struct Translator<'a> {
    stated: &'a Stated,
    system: &'a System,
    directions: Vec<Direction>,
    ahead: Vec<Rational>,
    /// Whether the invader's class is one species, so that the theorem can speak of its growth rate and linear speed.
    is_single: bool,
    theorem: Theorem,
}

pub(super) fn write(stated: &Stated) -> Result<String, InputError> {
    let (problem, evidence) = (&stated.problem, &stated.evidence);
    let profiles = || [&evidence.lower_barrier, &evidence.upper_barrier].into_iter().flatten();
    let system = match problem.system().filter(|system| !system.is_recursion()) {
        _ if problem.has_ranges() => return Err(out_of_scope("it has ranges; certify single numbers")),
        None => {
            return Err(out_of_scope(&format!("{} has no barriers of a reaction-diffusion system", problem.model())));
        }
        Some(_) if profiles().next().is_none() => {
            return Err(out_of_scope("it holds no barrier; any verdict in it rests on a theorem in closed form"));
        }
        Some(system) => system,
    };
    let not_polynomial = || out_of_scope("its equations are not polynomials with rational coefficients");
    let equations = Equations::of(problem, system).ok_or_else(not_polynomial)?;
    let density = |own: &Species| own.ahead.density().with_points(problem.spans()).as_number().cloned();
    let ahead = system.species.iter().map(density).collect::<Option<Vec<_>>>().ok_or_else(not_polynomial)?;
    let class = system.edge.as_ref().map_or(vec![0], |edge| edge.class.clone());
    let directions = problem.model().directions().or_else(|| Some(evidence.corner.as_ref()?.directions.clone()));
    let mut directions = directions.unwrap_or_default();
    directions.resize(ahead.len(), Direction::Rises);
    if profiles().any(|profile| profile.amplitude.is_some()) {
        return Err(out_of_scope("its barrier moves at a linear speed that is not rational in any simple units"));
    } else if profiles().flat_map(|profile| barrier::powers(profile)).any(|power| power > barrier::MOST_POWER) {
        return Err(out_of_scope("the end of its barrier is a polynomial of too high a degree"));
    }
    let [shown, data] = equations.written(&directions, &class);
    let mut theorem = Theorem::default();
    theorem.renamed = equations.renamed;
    theorem.definitions += &format!("Definition equations : typed := {data}.\n");
    let mut translator = Translator { stated, system, directions, ahead, is_single: class.len() == 1, theorem };
    translator.translate()?;
    Ok(translator.theorem.written(&shown))
}

impl Translator<'_> {
    fn translate(&mut self) -> Result<(), InputError> {
        let stated = self.stated;
        let (is_linear, is_nonlinear) =
            (stated.determinacy == Determinacy::Linear, stated.determinacy == Determinacy::Nonlinear);
        let front_speed = stated.value(Quantity::FrontSpeed);
        let has_front = front_speed.is_some() || matches!(stated.front, Some(Front::Advances | Front::Retreats));
        if !is_linear && !is_nonlinear && !has_front {
            return Err(out_of_scope("it claims neither `linear`, `nonlinear` nor the speed of a front"));
        } else if !self.is_single && (is_linear || self.is_from_small_release()) {
            return Err(out_of_scope(
                "the invader has several stages, and this verdict rests on their linear speed or their target state",
            ));
        } else if self.is_from_small_release() && (has_front || !stated.behind.is_empty()) {
            return Err(out_of_scope("it claims a verdict for small releases beside a front or a `behind`"));
        } else if !self.is_single && has_front && (is_nonlinear || stated.invasion == Invasion::Yes) {
            return Err(out_of_scope("it claims an invasion beside a front, which only an invader that fails has"));
        }
        if self.is_single {
            self.leading_edge();
        }
        let speed = stated.value(Quantity::Speed);
        let bounds_above = speed.is_some_and(|speed| speed.upper() != Bound::Infinity);
        let has_lower = is_nonlinear || has_front;
        let has_upper = is_linear || has_front || bounds_above && !speed.is_some_and(|own| self.is_known_ceiling(own));
        self.list_omissions(bounds_above && !has_upper);
        match self.is_from_small_release() {
            true => self.barriers_of_small_release(has_lower, has_upper)?,
            false => self.barriers_in_box(has_lower, has_upper)?,
        }

        let theorem = &mut self.theorem;
        let mut compare = |slow: Speed, sign: &str, fast: Speed, meaning: &str| {
            let (order, lemma) = if sign == "<" { ("less", "slower") } else { ("at_most", "no_faster") };
            let pairs = format!("{} {}", slow.pair, fast.pair);
            theorem.claim(
                format!("{} {sign} {}", slow.name, fast.name),
                meaning,
                format!("compared {order} {pairs}"),
                format!("{lemma} {pairs}"),
            );
        };
        if is_linear {
            compare(UPPER, "<=", LINEAR, "the upper barrier keeps to the linear speed");
        } else if is_nonlinear && self.is_single {
            compare(LINEAR, "<", LOWER, "the lower barrier outruns the linear speed");
        }
        if let Some(speed) = speed {
            theorem.at_least(if is_linear { LINEAR } else { LOWER }, speed, "the speed");
            if has_upper {
                theorem.at_most(if is_linear { LINEAR } else { UPPER }, speed, "the speed");
            }
        }
        if let Some(speed) = front_speed {
            theorem.at_least(LOWER, speed, "the speed of the front");
            theorem.at_most(UPPER, speed, "the speed of the front");
        }
        let (lower, upper) = (LOWER.pair, UPPER.pair);
        if stated.front == Some(Front::Advances) {
            theorem.claim(
                "0 < c_lower".into(),
                "the front advances",
                format!("compared less (0, 1) {lower}"),
                format!("advancing {lower}"),
            );
        } else if stated.front == Some(Front::Retreats) {
            theorem.claim(
                "c_upper < 0".into(),
                "the front retreats",
                format!("compared less {upper} (0, 1)"),
                format!("retreating {upper}"),
            );
        }
        Ok(())
    }

    /// Names the claims that no clause speaks of.
    fn list_omissions(&mut self, has_other_ceiling: bool) {
        let (stated, omitted) = (self.stated, &mut self.theorem.omitted);
        if !self.is_single || stated.invasion == Invasion::Mixed {
            omitted.push("invasion");
        }
        if !self.is_single
            || !matches!(
                stated.determinacy,
                Determinacy::Linear | Determinacy::Nonlinear | Determinacy::NotApplicable | Determinacy::Undecided
            )
        {
            omitted.push("determinacy");
        }
        if stated.front == Some(Front::Mixed) {
            omitted.push("front");
        }
        if has_other_ceiling {
            omitted.push("the upper end of speed");
        }
        let has_linear_speed = self.theorem.witnesses.iter().any(|witness| witness.0 == LINEAR.name);
        let is_stated = |quantity: &Quantity| match quantity {
            Quantity::Speed | Quantity::FrontSpeed => true,
            Quantity::LinearSpeed => has_linear_speed,
            _ => false,
        };
        omitted.extend(stated.quantities().filter(|quantity| !is_stated(quantity)).map(Quantity::as_str));
    }

    /// With a verdict, a named model speaks of any small release. Otherwise the report names its releases.
    fn is_from_small_release(&self) -> bool {
        !self.stated.problem.model().is_typed()
            && matches!(self.stated.determinacy, Determinacy::Linear | Determinacy::Nonlinear)
    }

    /// Whether the upper end needs no barrier, as where the invader would be hardly faster with no resident at all.
    /// Such a bound is left out of the theorem, and listed so. Any other is for Coq to judge.
    fn is_known_ceiling(&self, claimed: &Enclosure) -> bool {
        // The report may hold more digits of the same bound. Its length in bits is more than three times their number.
        let more_digits = claimed.hi().map_or(0, |hi| hi.length() / 3).clamp(20, limits::DIGITS.into()) as u32;
        let is_known = |options: Options| {
            let unaided = crate::certify_with(&self.stated.problem, &options.barriers(false));
            unaided.determinacy() == Determinacy::Undecided
                && unaided.speed().is_some_and(|known| known.upper() <= claimed.upper())
        };
        is_known(Options::default()) || Options::default().digits(more_digits).is_ok_and(is_known)
    }

    fn leading_edge(&mut self) {
        let (stated, theorem, growth) = (self.stated, &mut self.theorem, "(edge_slope equations 0)");
        theorem.witnesses.push(("g", format!("(Q2R {growth})")));
        theorem.checked("growth_rate model g".into(), "the invader has one stage", "has_growth_rate", "");
        let has_verdict = matches!(stated.determinacy, Determinacy::Linear | Determinacy::Nonlinear);
        if stated.invasion == Invasion::No || stated.determinacy == Determinacy::NotApplicable {
            theorem.claim(
                "g <= 0".into(),
                "a rare invader does not grow",
                format!("at_most {growth} 0"),
                "does_not_grow equations".into(),
            );
        }
        if stated.invasion == Invasion::Yes || has_verdict {
            theorem.claim("0 < g".into(), "a rare invader grows", format!("less 0 {growth}"), "grows equations".into());
            theorem.some_speed(LINEAR);
            let statement = "c_linear = linear_speed model g".into();
            theorem.claim(
                statement,
                "the equations are polynomials",
                "is_sound equations".into(),
                "linear_sound equations".into(),
            );
            if let Some(bounds) = stated.value(Quantity::LinearSpeed) {
                theorem.at_least(LINEAR, bounds, "the linear speed");
                theorem.at_most(LINEAR, bounds, "the linear speed");
            }
        }
    }

    /// By how much a displacement of 1 changes each density. In scaled units, an invader with an Allee resident counts in its capacity.
    fn scales(&self, profile: Option<&BarrierProfile>) -> Vec<Rational> {
        let problem = &self.stated.problem;
        let capacity = problem.entries().find(|entry| entry.0 == "k" && problem.model() == Model::AlleeLotkaVolterra);
        let capacity =
            capacity.filter(|_| profile.is_some_and(|own| own.unit.is_none())).and_then(|entry| entry.1.parse().ok());
        let scale = |(ahead, direction): (&Rational, &Direction)| {
            let size =
                if ahead.is_zero() { capacity.clone().unwrap_or(Rational::ONE) } else { ahead.clone().max(-ahead) };
            if *direction == Direction::Rises { size } else { -size }
        };
        self.ahead.iter().zip(&self.directions).map(scale).collect()
    }

    fn densities(
        &self,
        profile: Option<&BarrierProfile>,
        displacement: impl Fn(usize) -> Option<Rational>,
    ) -> Vec<Rational> {
        let each = self.ahead.iter().zip(self.scales(profile)).enumerate();
        each.map(|(place, (ahead, scale))| ahead + scale * displacement(place).unwrap_or_default()).collect()
    }

    fn define(&mut self, name: &str, speed: Speed, profile: Option<&BarrierProfile>) {
        let barrier = barrier::written(profile, &self.scales(profile));
        self.theorem.definitions += &format!("Definition {name} : profile := profile_of equations {barrier}.\n");
        self.theorem.some_speed(speed);
    }

    /// `top` is its name, and `shown` how the statement writes it.
    fn lower_barrier(&mut self, corner: &str, top: &str, shown: &str) {
        self.define("lower", LOWER, self.stated.evidence.lower_barrier.as_deref());
        let statement = format!("lower_barrier model {corner} {shown} c_lower");
        self.theorem.checked(
            statement,
            "the lower barrier is one",
            "check_lower",
            &format!("{corner}_data {top}_data lower"),
        );
    }

    fn upper_barrier(&mut self, corner: &str, densities: &[Rational]) {
        let profile = self.stated.evidence.upper_barrier.as_deref();
        let highest = self.densities(profile, |place| barrier::highest(profile?, place));
        let farther = |((own, corner), direction): ((Rational, &Rational), &Direction)| match direction {
            Direction::Rises => own.max(corner.clone()),
            Direction::Falls => own.min(corner.clone()),
        };
        let reach: Vec<_> = highest.into_iter().zip(densities).zip(&self.directions).map(farther).collect();
        self.theorem.state("reach", &reach);
        self.define("upper", UPPER, profile);
        let statement = format!("upper_barrier model {corner} c_upper");
        self.theorem.checked(
            statement,
            "the upper barrier is one",
            "check_upper",
            &format!("{corner}_data reach_data upper"),
        );
    }

    /// Each barrier has a box of its own. Any box that holds the invader holds a small release.
    fn barriers_of_small_release(&mut self, has_lower: bool, has_upper: bool) -> Result<(), InputError> {
        let (evidence, is_competition) = (&self.stated.evidence, self.stated.problem.model().is_competition());
        if has_lower {
            let profile = evidence.lower_barrier.as_deref();
            let Some(level) = (if is_competition { Some(Rational::ONE) } else { self.capacity() }) else {
                return Err(out_of_scope(
                    "it found no rational density at which growth stops, as with an irrational double zero",
                ));
            };
            let corner = self.densities(profile, |_| Some(level.clone()));
            self.theorem.some_state("corner", &corner);
            let top = self.densities(profile, |place| barrier::highest(profile?, place));
            self.theorem.some_state("top", &top);
            self.lower_barrier("corner", "top", "top");
            let meaning = "a small release rises past the lower barrier";
            self.theorem.checked(
                "below_target model corner top".into(),
                meaning,
                "is_below_target",
                "corner_data top_data",
            );
        }
        if has_upper {
            let profile = evidence.upper_barrier.as_deref();
            // A resident can fall no further than to 0.
            let behind = |place: usize| {
                let level = Rational::from_double(profile?.components.get(place)?.behind)?;
                Some(if is_competition && place == 1 { level.min(Rational::ONE) } else { level })
            };
            let corner = self.densities(profile, behind);
            self.theorem.some_state("outer_corner", &corner);
            self.upper_barrier("outer_corner", &corner);
        }
        Ok(())
    }

    /// A positive density at which one species alone does not grow.
    fn capacity(&self) -> Option<Rational> {
        let law = self.system.species[0].reaction.expr.with_points(self.stated.problem.spans()).polynomial()?;
        let ends = law.roots()?.into_iter().filter_map(|root| root.refined(60)).flat_map(|root| [root.lo, root.hi]);
        ends.into_iter().find(|end| end.sign().is_gt() && law.at(end).sign().is_le())
    }

    /// The report's `behind` gives two states. Its releases lie between them behind the front, and the box must hold both.
    fn barriers_in_box(&mut self, has_lower: bool, has_upper: bool) -> Result<(), InputError> {
        let levels = self.stated.evidence.corner.as_ref().map_or(&[][..], |corner| &corner.levels);
        let corner =
            self.densities(None, |place| read_bound(levels.get(place).filter(|level| level.len() <= 100)?).ok());
        let (mut near, mut far) = (Vec::new(), Vec::new());
        for (species, direction) in self.system.species.iter().zip(&self.directions) {
            let level = self.stated.behind.iter().find(|level| level.species == *species.name && !level.varies);
            let Some((lo, hi)) = level.and_then(|level| level.densities.lo().zip(level.densities.hi())) else {
                return Err(out_of_scope(&format!("`behind` gives no two densities for {}", quoted(&species.name))));
            };
            let (own_near, own_far) = if *direction == Direction::Rises { (lo, hi) } else { (hi, lo) };
            near.push(own_near);
            far.push(own_far);
        }
        if self.stated.behind.len() > near.len() {
            return Err(out_of_scope("`behind` names a species that the problem lacks"));
        }
        let shown = |densities: &[Rational]| format!("(entry {})", list(densities.iter().map(real)));
        self.theorem.some_state("corner", &corner);
        self.theorem.state("far", &far);
        self.theorem.checked(
            format!("below model {} corner", shown(&far)),
            "the box holds every release",
            "is_below",
            "far_data corner_data",
        );
        self.theorem.state("near", &near);
        if has_lower {
            self.lower_barrier("corner", "near", &shown(&near));
        } else {
            self.theorem.state("ahead", &self.ahead);
            let statement = format!("below model {} {}", shown(&self.ahead), shown(&near));
            self.theorem.checked(statement, "every release starts within the box", "is_below", "ahead_data near_data");
        }
        if has_upper {
            self.upper_barrier("corner", &corner);
        }
        Ok(())
    }
}
