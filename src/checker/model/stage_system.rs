//! A small class of stages written as a general recursion, for the barriers.

use crate::checker::formula::{Expr, Formula, Leaf};
use crate::checker::limits;
use crate::checker::number::{Interval, Rational, Real, Span};
use crate::checker::stages::{End, LifeCycle, Population, Rate};
use crate::checker::system::{Ahead, Species, System, Term};

/// Each of the system's proofs carries every range of the problem.
const MOST_RANGES: usize = 300;

/// The class that a front is about: the only one within which a transition disperses, or else the only such that may grow.
pub(crate) fn sole_class(life_cycle: &LifeCycle, spans: &[Span]) -> Option<Vec<usize>> {
    let population = Population::<Interval>::new(life_cycle, spans, 53);
    let mut classes: Vec<_> = population.classes(End::High).iter().collect();
    classes.retain(|class| life_cycle.disperses_within(&class.members, spans, End::High));
    if classes.len() > 1 {
        classes.retain(|class| !class.growth_factor.le(&Real::int(1)).proved());
    }
    if let [class] = classes[..] { Some(class.members.clone()) } else { None }
}

/// The equations of these stages, with every other stage absent.
pub(crate) fn class_as_system(
    life_cycle: &LifeCycle,
    members: &[usize],
    crowding: &Formula,
    spans: &[Span],
) -> Option<System> {
    if members.len() > limits::SPECIES || spans.len() > MOST_RANGES {
        return None;
    }
    let rate = |rate: &Rate| match rate {
        Rate::Fixed(x) => Expr::number(x.clone()),
        Rate::Slot(index) => Expr::slot(*index),
    };
    let mut species = Vec::new();
    for (place, stage) in members.iter().enumerate() {
        let (mut stays, mut moves, mut guards) = (Vec::new(), Vec::new(), Formula::from(Expr::number(0)));
        for link in &life_cycle.links[*stage] {
            let Ok(source) = members.binary_search(&link.from) else { continue };
            let density = Expr::species(source);
            stays.push((&rate(&link.stays) * &density, Rational::ONE));
            if link.moves != Rate::ZERO {
                let share = crowding.replace(&|leaf| (leaf == Leaf::Variable(0)).then(|| density.clone()));
                moves.push((&rate(&link.moves) * &(&density * &share.expr), Rational::ONE));
                guards = guards.guarded_by(&share);
            }
        }
        let term = |(kernel, parts)| Term { species: place, kernel, growth: guards.with_expr(Expr::sum(parts)) };
        let mut terms: Vec<_> = [(None, stays), (Some(0), moves)].into_iter().map(term).collect();
        terms.retain(|term| !term.growth.expr.is_zero());
        if terms.is_empty() {
            return None;
        }
        species.push(Species::renewed(life_cycle.names[*stage].clone(), place, terms, Ahead::Absent, None));
    }
    Some(System::new(species, spans))
}
