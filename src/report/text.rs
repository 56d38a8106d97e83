//! The report for people: the answer in plain words, then the numbers, then each hypothesis.

use super::front::releases;
use crate::checker::certificate::Report;
use crate::checker::claim::{Conclusion, Condition, Determinacy, Invasion, Note, Origin, Quantity, Status};
use crate::checker::model::Model;
use crate::checker::number::{Enclosure, Rational};
use crate::checker::system::Species;
use std::fmt::{self, Write};

const WIDTH: usize = 100;

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        paragraph(&mut text, "", &self.answer());
        text.push('\n');
        paragraph(&mut text, "", &self.problem().to_string());
        let criterion = self.invasion_criterion();
        writeln!(text, "  {:<20}{}  ({}{})", "invasion", self.invasion(), criterion.text(), comparison(criterion))?;
        writeln!(text, "  {:<20}{}", "determinacy", self.determinacy())?;
        if let Some(front) = self.front() {
            writeln!(text, "  {:<20}{front}", "front")?;
        }
        for (quantity, value) in self.values() {
            writeln!(text, "  {quantity:<20}{}", self.shown(&value))?;
        }
        if let Some(system) = self.problem().model().is_typed().then(|| self.problem().system()).flatten() {
            let density = |own: &Species| {
                format!("{}\u{a0}=\u{a0}{}", own.name, own.ahead.density().written(&[], self.problem().spans()))
            };
            paragraph(
                &mut text,
                &format!("  {:<20}", "ahead"),
                &system.species.iter().map(density).collect::<Vec<_>>().join(", "),
            );
        }
        if !self.behind().is_empty() {
            paragraph(
                &mut text,
                &format!("  {:<20}", "behind"),
                &format!("the speed is that of {}", releases(&self.behind())),
            );
        }
        if !self.equilibria().is_empty() {
            let states = self.equilibria().iter().map(|state| {
                format!("({},\u{a0}{})\u{a0}{}", state.invader.rough(3), state.resident.rough(3), state.stability)
            });
            paragraph(&mut text, &format!("  {:<20}", "equilibria"), &states.collect::<Vec<_>>().join(", "));
        }
        text.push('\n');
        for theorem in self.theorems() {
            let whose = if theorem.id().origin() == Origin::Published {
                String::new()
            } else {
                format!("{}: ", theorem.id().origin())
            };
            writeln!(text, "{} {}  ({whose}{})", theorem.id(), theorem.status(), theorem.id().source())?;
            // The criterion stands above already.
            for condition in theorem
                .conditions()
                .iter()
                .filter(|own| own.text() != criterion.text() || own.status() != Status::Holds)
            {
                let mark = ["✓", "✗"].get(condition.status() as usize).unwrap_or(&"?");
                paragraph(&mut text, &format!("  {mark} "), &format!("{}{}", condition.text(), comparison(condition)));
            }
            if theorem.status() == Status::Holds && theorem.id().conclusion() == Conclusion::Other {
                paragraph(&mut text, "  so ", theorem.id().gives());
            }
        }
        for line in self.grounds_over_ranges() {
            paragraph(&mut text, "", &line);
        }
        // The answer has said these already.
        let said = [Note::NoBarrierWideEnough, Note::NoBarrierNeeded, Note::BarrierIsHabitable]
            .map(|note| Some(note).filter(|_| self.findings().summary().is_none()));
        for note in self.notes().iter().filter(|note| **note != Note::Neutral && !said.contains(&Some(**note))) {
            paragraph(&mut text, "Note: ", &self.noted(*note));
        }
        for warning in self.problem().warnings() {
            paragraph(&mut text, "Check: ", &warning);
        }
        self.ranking(&mut text);
        f.write_str(text.trim_end())
    }
}

impl Report {
    /// A narrow enclosure to the digits asked for, and a wide one by its ends.
    pub(super) fn shown(&self, value: &Enclosure) -> String {
        let digits = if value.has_digits(7) { self.digits_asked() as usize } else { 7 };
        // A value that is all but round has no digits that both bounds share; a few more show how close they are.
        Some(format!("{value:.digits$}"))
            .filter(|text| digits == 7 || !text.contains(' '))
            .unwrap_or_else(|| format!("{value:.0$}", digits + 3))
    }

    /// `1 − c̄/c*` as a percentage.
    fn shortfall(&self) -> Option<String> {
        let (linear, speed) = (self.value(Quantity::LinearSpeed)?, self.speed()?);
        let percent = |linear: Option<Rational>, speed: Option<Rational>| {
            Some(&(&Rational::ONE - &linear?.checked_div(&speed?)?) * &100.into())
        };
        let share = Enclosure::rationals(
            percent(linear.hi(), speed.lo()).max(Some(Rational::ZERO)),
            percent(linear.lo(), speed.hi()).or(Some(100.into())),
        );
        let (lo, hi) = share.to_decimals(3);
        Some(if lo == hi { format!("{lo}%") } else { format!("{lo}% to {hi}%") })
    }

    /// For a growth rate that is not positive, where a small release is not proved to die out.
    pub(super) fn without_decline(&self, who: &str) -> String {
        match self.notes().contains(&Note::Neutral) {
            _ if self.findings().declines().proved() => format!(
                "The growth rate of {who} is negative at the state ahead. But the species that it disturbs are not proved to return to that state, so a small release may yet take hold."
            ),
            true => format!(
                "The growth rate of {who} is exactly 0 (neutral), so the linearisation cannot tell whether it spreads."
            ),
            false => format!(
                "The growth rate of {who} is not positive, but may be 0. Where it is, the linearisation cannot tell whether it spreads."
            ),
        }
    }

    fn answer(&self) -> String {
        if let Some(answer) = self.without_true_speed().filter(|_| self.value(Quantity::Threshold).is_none()) {
            return answer;
        }
        if let Some(summary) = self.findings().summary() {
            return self.answer_over_ranges(summary);
        }
        if self.problem().model() == Model::Patchy {
            return self.containment();
        }
        let number = |quantity| self.value(quantity).map_or("unknown".into(), |value| value.rough(6));
        let speed = number(Quantity::Speed);
        match (self.invasion(), self.determinacy()) {
            (Invasion::No, _) if self.is_contained() => {
                format!("The invader does not get in while rare: its growth rate is negative.{}", self.established())
            }
            (Invasion::No, _) => self.without_decline("a rare invader") + &self.established(),
            (Invasion::Yes, Determinacy::Linear) => {
                format!("The invader gets in, and the linear formula is right: it spreads at speed {speed}")
            }
            (Invasion::Yes, Determinacy::Nonlinear) => format!(
                "The invader gets in, and the linear formula is wrong: it gives {}, which falls short of the true speed, {speed}, by {}.",
                number(Quantity::LinearSpeed),
                self.shortfall().unwrap_or("an unknown share".into())
            ),
            (Invasion::Yes, Determinacy::NotApplicable) => {
                "The invader gets in and accelerates without limit: its kernel's tail is too fat for any speed.".into()
            }
            (Invasion::Yes, _) if self.speed().is_none() => format!(
                "The invader gets in. The linear formula gives {}, but nothing is proved of the true speed.{}",
                number(Quantity::LinearSpeed),
                self.disorder()
            ),
            (Invasion::Yes, _) => format!(
                "The invader gets in. It is undecided whether the linear formula is right; the true speed is {speed}.{}",
                self.disorder()
            ),
            _ => "It is undecided whether the invader gets in.".into(),
        }
    }
}

/// The two sides of a hypothesis, and if it fails, where and by how much.
fn comparison(condition: &Condition) -> String {
    let place = condition.witness().map_or(String::new(), |witness| format!(" at {witness:.6}"));
    let Some([left, right]) = condition.sides() else {
        return if place.is_empty() { place } else { format!(": fails{place}") };
    };
    let side = |value: &Enclosure| value.rough(6).replace(' ', "\u{a0}");
    let gap = match left.distance(right) {
        _ if condition.status() != Status::Fails => String::new(),
        Some(gap) if gap == Enclosure::ZERO => format!(", fails{place} because they are equal"),
        Some(gap) => format!(", fails{place} by {}", gap.rough(3)),
        None => format!(", fails{place}"),
    };
    format!(": {} against {}{gap}", side(left), side(right))
}

/// Appends `text` after `lead`, wrapped to the screen and indented under its own start. No-break spaces join words.
pub(super) fn paragraph(out: &mut String, lead: &str, text: &str) {
    let indent = lead.chars().count();
    let mut column = indent;
    out.push_str(lead);
    for word in text.split(' ') {
        let length = word.chars().count();
        if column > indent && column + 1 + length > WIDTH {
            out.extend(["\n", &" ".repeat(indent)]);
            column = indent;
        } else if column > indent {
            out.push(' ');
            column += 1;
        }
        out.push_str(&word.replace('\u{a0}', " "));
        column += length;
    }
    out.push('\n');
}
