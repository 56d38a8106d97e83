//! How the linear speed moves with a parameter, where that follows from the model's structure. `theorems/monotone-speed` has the proof.
//!
//! It is the least of `Λ(μ)/μ`, where `Λ` is the principal eigenvalue of a cooperative linear operator. So it moves as `Λ` does.

use super::{Model, patchy};
use crate::checker::number::Span;
use std::cmp::Ordering::{self, Equal, Greater, Less};

impl Model {
    /// The sign of the linear speed's slope in a range of this key, wherever the invader gets in. Of a key that is not listed, nothing is known.
    pub(in crate::checker) fn linear_speed_slope(self, key: &str, spans: &[Span]) -> Option<Ordering> {
        let has_class =
            |stem: &str| key.strip_prefix(stem).is_some_and(|class| ["1", "2", "3", "4", "5", "6"].contains(&class));
        Some(match (self, key) {
            // R grows with ρ1 when α1 < 1, and k̄ with every scale, distance and chance of moving.
            // `Problem::linear_speed_slope` reverses this for the one number that lowers k̄, the shape of `wald`.
            (Self::BevertonHolt | Self::AlleeBevertonHolt, "rho1" | "k1") => Greater,
            (Self::BevertonHolt | Self::AlleeBevertonHolt, "alpha1") => Less,
            // The resident sits at its capacity ahead, whatever its own numbers.
            (Self::BevertonHolt | Self::AlleeBevertonHolt, "rho2" | "alpha2" | "k2") => Equal,
            (Self::Sedentary | Self::Quiescent, "D" | "r") => Greater,
            (Self::Sedentary, "mu") => Less,
            // Λ = r + Dμ² − γ2·Λ/(Λ + γ1), with Λ > 0.
            (Self::Quiescent, "gamma1") => Greater,
            (Self::Quiescent, "gamma2") => Less,
            // The native's steady state n does not depend on these three. They enter only the invader's local growth
            // rate G − γe·n, or nothing at all.
            (Self::Patchy, "G2") => Greater,
            (Self::Patchy, "gamma_e") => Less,
            (Self::Patchy, "gamma_n") => Equal,
            // With g2 = 1 the native is 1 everywhere. Otherwise these shape it, and move the speed either way.
            (Self::Patchy, "d1" | "d2" | "r") if patchy::has_flat_native(spans) => Equal,
            // Every entry of the year's matrix rises with births and diffusion, and falls with deaths.
            (Self::TwoSex, _) if key == "lambda" || has_class("d") => Greater,
            (Self::TwoSex, _) if has_class("alpha") => Less,
            // Crowding is of second order.
            (Self::TwoSex, _) if has_class("beta") || has_class("gamma") => Equal,
            _ => return None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Problem, Quantity, Rational};

    #[test]
    fn every_listed_slope_is_seen_at_the_example_and_no_other_key_has_one() {
        for model in Model::ALL {
            let speed = |changed: &str, factor: &str| {
                let keys = model.keys().iter().filter(|key| key.name() != "f" || *model == Model::Grazing);
                let value = |name: &str, text: &str| match text.parse::<Rational>() {
                    _ if name != changed => text.to_string(),
                    Ok(x) => (&x * &factor.parse().unwrap()).to_string(),
                    Err(_) => format!("gaussian({factor})"),
                };
                let problem = Problem::new(*model, keys.map(|key| (key.name(), value(key.name(), key.example()))));
                crate::certify(&problem.unwrap()).value(Quantity::LinearSpeed).unwrap()
            };
            let example = model.example();
            let slope_in = |key| model.linear_speed_slope(key, example.spans());
            for (key, slope) in model.keys().iter().filter_map(|key| Some((key.name(), slope_in(key.name())?))) {
                let (before, after) = (speed(key, "1"), speed(key, "1.01"));
                let seen = if before.overlaps(&after) { Equal } else { after.lower().cmp(&before.lower()) };
                assert_eq!(seen, slope, "{key} of {model}");
            }
            assert_eq!([slope_in("novel"), slope_in("delay")], [None; 2]);
        }
    }
}
