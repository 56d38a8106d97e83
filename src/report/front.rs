//! The plain words for established fronts, for the releases that a claim is about, and for systems that do not preserve order.

use crate::checker::certificate::Report;
use crate::checker::claim::{Front, Level, Quantity, Status, TheoremId, Witness};
use crate::checker::limits;
use crate::checker::text::shortened;

impl Report {
    /// What an established invader does, to follow a sentence on a rare one.
    pub(super) fn established(&self) -> String {
        let speed = self.value(Quantity::FrontSpeed).map(|speed| speed.rough(6));
        match (self.front(), speed) {
            (Some(Front::Advances), Some(speed)) => format!(" But once established it advances, at speed {speed}."),
            (Some(Front::Retreats), Some(speed)) => {
                format!(" Once established it retreats: its front has the speed {speed}.")
            }
            (Some(Front::Mixed), _) => " Once established it advances at some points, and retreats at others.".into(),
            (Some(_), Some(speed)) => {
                format!(" It is undecided which way it moves once established; its front has the speed {speed}.")
            }
            (Some(_), None) => format!(" It is undecided how it fares once established.{}", self.disorder()),
            (None, _) => String::new(),
        }
    }

    /// Why the comparison principle does not apply, if that is known.
    pub(super) fn disorder(&self) -> String {
        let Some(cooperative) = self.theorem(TheoremId::Cooperative).filter(|own| own.status() != Status::Holds) else {
            return self.too_many_stages();
        };
        // A named interaction follows the hypothesis that sums them all up.
        let failing: Vec<_> = cooperative.conditions().iter().filter(|own| own.status() == Status::Fails).collect();
        match (
            failing.get(1).or(failing.first()),
            cooperative.conditions().iter().find(|own| own.status() != Status::Holds),
        ) {
            (Some(failing), _) => {
                format!(
                    " The system was not found to be cooperative: in the box that was tried, that needs that {}, which fails.",
                    failing.text()
                )
            }
            (None, Some(open)) => {
                format!(" The system was not found to be cooperative: it is not shown that {}.", open.text())
            }
            (None, None) => String::new(),
        }
    }
}

/// Whether a stage may have any density.
fn is_free(level: &Level) -> bool {
    !level.varies && level.densities.hi().is_none()
}

/// Such as `u from 0.9999 to 1, v from 0 to 0.0001`. Neighbours that may have any density are named together.
fn listed(levels: &[Level]) -> String {
    let runs: Vec<_> = levels.chunk_by(|a, b| is_free(a) && is_free(b)).collect();
    let each = runs.iter().take(limits::SPECIES).map(|run| match (run, run[0].densities.to_decimals(17)) {
        ([first, _, _, .., last], _) => {
            format!("every stage from {} to {} at any bounded density", first.species, last.species)
        }
        _ if is_free(&run[0]) => {
            format!("{} at any bounded density", run.iter().map(|own| &*own.species).collect::<Vec<_>>().join(", "))
        }
        (_, (lo, hi)) if run[0].varies => {
            format!("{} at levels that vary from point to point, within {lo} to {hi}", run[0].species)
        }
        (_, (lo, hi)) => format!("{} from {lo} to {hi}", run[0].species),
    });
    let rest = (runs.len() > limits::SPECIES).then(|| "the other stages as the JSON report lists them".to_string());
    each.chain(rest).collect::<Vec<_>>().join(", ")
}

/// All that is asked of a release.
pub(super) fn releases(levels: &[Level]) -> String {
    if levels.iter().all(is_free) {
        return "any bounded release that holds every stage of the invader on a long stretch, and is 0 far ahead"
            .into();
    }
    format!(
        "releases that hold every stage of the invader on a long stretch, with {} on a half-line behind, no farther from the state ahead anywhere, and at that state far ahead",
        listed(levels)
    )
}

/// A witness, with its state behind if it has one.
pub(super) fn placed(witness: &Witness) -> String {
    // Every entry of a matrix may be a range.
    let point = shortened(&witness.to_string(), 1000);
    match &witness.behind()[..] {
        [] => point,
        levels => format!("{point} (behind: {})", listed(levels)),
    }
}
