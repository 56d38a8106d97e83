//! What a report on a patchy habitat means to someone who plans a release.

use crate::checker::certificate::Report;
use crate::checker::claim::{Determinacy, Invasion, Note, Quantity};

impl Report {
    pub(super) fn containment(&self) -> String {
        let verdict = match self.invasion() {
            Invasion::Yes => {
                "The strain is not contained: a small release grows, and crosses the hostile patches.".into()
            }
            Invasion::No if self.is_contained() || self.notes().contains(&Note::NoBarrierNeeded) => {
                "A small release is contained: its growth rate is negative.".into()
            }
            Invasion::No => self.without_decline("a rare strain"),
            _ => "It is undecided whether a small release grows.".into(),
        };
        let speed = match (self.determinacy(), self.speed()) {
            (Determinacy::Linear, Some(speed)) => {
                format!(" The linear formula is right: it spreads at speed {}", speed.rough(6))
            }
            (_, Some(speed)) => {
                format!(" It is undecided whether the linear formula is right; the true speed is {}.", speed.rough(6))
            }
            (_, None) => String::new(),
        };
        format!("{verdict} {}{speed}", self.advice())
    }

    /// How wide the hostile patches must be. Each width is rounded up, past the one at which the growth rate is 0.
    fn advice(&self) -> String {
        let has = |note| self.notes().contains(&note);
        let width = |quantity| self.value(quantity).map(|width| width.to_decimals(6).1).filter(|width| width != "inf");
        if has(Note::NoBarrierWideEnough) {
            let unless = self.value(Quantity::L1C).map_or(String::new(), |length| {
                format!(" It would take good patches shorter than {}.", length.to_decimals(6).1)
            });
            format!("No hostile patch is wide enough.{unless}")
        } else if has(Note::NoBarrierNeeded) {
            "The growth rate is negative however narrow the hostile patches are.".into()
        } else if has(Note::Cklm55Misleads) {
            "That rate is 0 whatever the widths of the patches.".into()
        } else if has(Note::BarrierIsHabitable) {
            "Very wide hostile patches fail, because the strain grows inside them; a moderate width may still do."
                .into()
        } else if let Some(width) = width(Quantity::L2Star) {
            format!("Hostile patches of width l2 = {width} or more give a negative growth rate.")
        } else if let Some(width) = width(Quantity::L2Enough) {
            format!(
                "Hostile patches of width l2 = {width} or more are enough for a negative growth rate, and narrower ones may be."
            )
        } else {
            "No closed form gives the width that it takes; `lindet threshold --vary l2=A..B` looks for it.".into()
        }
    }
}
