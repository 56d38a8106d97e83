//! The plain words for a stage matrix: what its speed is a speed of, and which transitions matter.

use super::text::paragraph;
use crate::checker::certificate::Report;
use crate::checker::claim::{Determinacy, Influence, Invasion, Note, Quantity};
use crate::checker::limits;
use crate::checker::model::Model;
use crate::checker::number::Enclosure;
use crate::checker::text::shortened;
use std::fmt::Write;

/// The transitions, and the kernel's numbers, that are ranked.
const RANKED: usize = 8;
const RANKED_OF_KERNEL: usize = 4;

impl Report {
    /// The answer for an invasion of which no true speed can be proved as it stands.
    pub(super) fn without_true_speed(&self) -> Option<String> {
        let problem = self.problem();
        if problem.model() != Model::StageStructured || self.invasion() != Invasion::Yes {
            return None;
        }
        let who = if problem.has_ranges() { "Throughout the ranges the invader" } else { "The invader" };
        let formula = match self.value(Quantity::LinearSpeed) {
            None if self.notes().contains(&Note::SeveralClasses) => {
                return Some(format!("{who} gets in. Its speed is undecided."));
            }
            None => {
                return Some(format!(
                    "{who} gets in. Its speed is undecided, as it is not proved that only one class of stages grows."
                ));
            }
            Some(_) if problem.law().is_some() => return None,
            Some(speed) if speed.is_infinite() => "no finite speed, as the kernel's tail is too fat".into(),
            Some(speed) => format!("the speed {}", speed.rough(6)),
        };
        Some(format!(
            "{who} gets in, and the linear formula gives {formula}. That is the formula's answer only: without density dependence there is no true speed to prove. To have one proved, add it, like crowding=\"1/(1+n)\"."
        ))
    }

    /// Why no barrier was tried, if the class is too large for one.
    pub(super) fn too_many_stages(&self) -> String {
        let count = self.findings().stages().map_or(0, |stages| stages.outer.len());
        match count > limits::SPECIES && self.determinacy() == Determinacy::Undecided {
            true => format!(" Barriers take a class of at most {} stages, and this has {count}.", limits::SPECIES),
            false => String::new(),
        }
    }

    /// A note in words, with the stages that it is about.
    pub(super) fn noted(&self, note: Note) -> String {
        let names: Vec<_> = self.problem().stages().collect();
        let listed = |stages: &[usize]| {
            let named = stages.iter().take(RANKED).map(|stage| names[*stage].to_string());
            let more = (stages.len() > RANKED).then(|| format!("and {} more", stages.len() - RANKED));
            named.chain(more).collect::<Vec<_>>().join(", ")
        };
        let Some(stages) = self.findings().stages().filter(|_| Note::NARROWING.contains(&note)) else {
            return note.text().into();
        };
        // Where a rare invader does not grow, a front may be that of another class.
        if stages.varies || matches!(self.invasion(), Invasion::Mixed | Invasion::Undecided) {
            return format!("{} Which stages these are may differ from point to point of the ranges.", note.text());
        }
        let feeders = if note == Note::FeedingStages {
            format!(" They are: {}.", listed(&stages.feeders))
        } else {
            String::new()
        };
        let class = if stages.core.is_empty() {
            String::new()
        } else {
            format!(" The invader's stages are: {}.", listed(&stages.core))
        };
        format!("{}{feeders}{class}", note.text())
    }

    /// The transitions with the greatest elasticities, then the kernel's numbers.
    pub(super) fn ranking(&self, text: &mut String) {
        let Some((sensitivity, elasticity)) = self.sensitivity().zip(self.elasticity()) else {
            if self.lacks_sensitivities() {
                let why = "none could be enclosed. They need single numbers, and a finite speed at a finite decay rate, within the range of doubles.";
                text.push('\n');
                paragraph(text, "Sensitivities: ", why);
            }
            return;
        };
        let size = |value: &Enclosure| value.to_f64().0.abs().max(value.to_f64().1.abs());
        let mut entries = Vec::new();
        for (matrix, slopes, shares) in
            [("stays", &sensitivity.stays, &elasticity.stays), ("moves", &sensitivity.moves, &elasticity.moves)]
        {
            for (to, row) in shares.iter().enumerate() {
                let positive = row.iter().enumerate().filter(|entry| *entry.1 != Enclosure::ZERO);
                entries.extend(positive.map(|(from, share)| (size(share), share, &slopes[to][from], matrix, from, to)));
            }
        }
        entries.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut numbers: Vec<(&Influence, &Influence)> = elasticity.kernel.iter().zip(&sensitivity.kernel).collect();
        numbers.sort_by(|a, b| size(&b.0.value).total_cmp(&size(&a.0.value)));

        let names: Vec<_> = self.problem().stages().map(|name| shortened(name, 28)).collect();
        let transitions = entries.iter().take(RANKED).map(|(_, share, slope, matrix, from, to)| {
            (*share, *slope, format!("{matrix}: {} to {}", names[*from], names[*to]))
        });
        let of_kernel = numbers.iter().take(RANKED_OF_KERNEL);
        let of_kernel =
            of_kernel.map(|(share, slope)| (&share.value, &slope.value, format!("kernel: {}", share.number)));
        text.push_str(
            "\nWhat the linear speed depends on most. An elasticity of 0.3 means 0.3% more speed for 1% more.\n",
        );
        let _ = writeln!(text, "  {:<15} {:<15} number", "elasticity", "sensitivity");
        for (share, slope, label) in transitions.chain(of_kernel) {
            let _ = writeln!(text, "  {:<15} {:<15} {label}", share.rough(4), slope.rough(4));
        }
    }
}
