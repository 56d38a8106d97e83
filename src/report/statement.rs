//! What `verify` prints: the statement that was checked, and everything that it rests on.

use super::front::{placed, releases};
use crate::checker::certificate::Verified;
use crate::checker::claim::{Note, Origin, Quantity};
use std::fmt;

impl fmt::Display for Verified {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (report, claimed) = (self.report(), self.claimed());
        let (problem, model) = (report.problem(), report.problem().model());
        writeln!(f, "Verified all {} claims. For\n  {problem}", claimed.count)?;
        for equation in
            model.equations().iter().filter(|_| !model.is_typed()).map(|line| line.to_string()).chain(problem.as_read())
        {
            writeln!(f, "    {equation}")?;
        }
        let rate = if claimed.contained { " (the growth rate is negative)" } else { "" };
        writeln!(
            f,
            "it is proved that\n  invasion: {}{rate}\n  determinacy: {}",
            claimed.invasion, claimed.determinacy
        )?;
        if let Some(front) = claimed.front {
            writeln!(f, "  front: {front}")?;
        }
        for (quantity, value) in &claimed.values {
            match quantity {
                Quantity::SettledShare => writeln!(f, "  {quantity}: at least {}", value.to_decimals(10).0)?,
                _ => writeln!(f, "  {quantity}: {value}")?,
            }
        }
        if claimed.influences > 0 {
            writeln!(
                f,
                "  the {} sensitivities and elasticities of the linear speed lie in their bounds",
                claimed.influences
            )?;
        }
        for point in report.witnesses() {
            let front = point.front().map_or(String::new(), |front| format!(", front {front}"));
            writeln!(
                f,
                "  at {}: invasion {}, determinacy {}{front}",
                placed(point),
                point.invasion(),
                point.determinacy()
            )?;
        }
        if !claimed.behind.is_empty() {
            writeln!(f, "for {}", releases(&claimed.behind))?;
        }
        for note in report.notes().iter().filter(|note| Note::NARROWING.contains(note)) {
            writeln!(f, "{}", report.noted(*note))?;
        }
        problem.warnings().iter().try_for_each(|warning| writeln!(f, "Check: {warning}"))?;
        write!(f, "assuming\n  the linearisation and comparison results of {}", model.source())?;
        let whose = |origin: Origin| if origin == Origin::Ours { "our lemma" } else { origin.as_str() };
        let grounds = report.findings().grounds();
        for id in grounds.theorems() {
            write!(f, "\n  {id} ({}): {}", whose(id.origin()), id.source())?;
        }
        grounds.lemmas().try_for_each(|id| write!(f, "\n  {id} ({}): {}", whose(id.origin()), id.gives()))
    }
}
