//! The asymptotic speed from a front's positions.
//!
//! A pulled front lags by `(3/2μ)·ln t`, and the next term goes as `1/√t` (Ebert and van Saarloos 2000). A pushed front has
//! neither. So both are fitted, and nothing is assumed about which kind it is.

use super::looping::each;
use super::outcome::Measurement;

/// The coefficient of `t` in the least-squares fit of `1, ln t, t`, and then in that with `1/√t` too.
fn slopes(samples: &[(f64, f64)]) -> [f64; 2] {
    const TIME: usize = 3;
    const PLACE: usize = 4;
    let mut rows: Vec<_> = samples.iter().map(|&(t, place)| [1.0, t.ln(), 1.0 / t.sqrt(), t, place]).collect();
    // The share of one column in each.
    let shares = |rows: &[[f64; 5]], column: usize| {
        let mut sums = [0.0; 5];
        rows.iter().for_each(|row| each(5, |other| sums[other] += row[column] * row[other]));
        sums.map(|sum| sum / sums[column])
    };
    // Gram-Schmidt takes the other terms out of both t and the positions.
    let mut slope_without = |columns: &[usize]| {
        for &column in columns {
            let shares = shares(&rows, column);
            for row in &mut rows {
                let basis = row[column];
                each(5, |other| row[other] -= shares[other] * basis);
            }
        }
        shares(&rows, TIME)[PLACE]
    };
    [slope_without(&[0, 1]), slope_without(&[2])]
}

/// The samples between two shares of the last time.
fn window(samples: &[(f64, f64)], from: f64, to: f64) -> &[(f64, f64)] {
    let end = samples.last().map_or(0.0, |last| last.0);
    &samples[samples.partition_point(|sample| sample.0 < from * end)
        ..samples.partition_point(|sample| sample.0 <= to * end)]
}

/// The mean speed between two shares of the last time.
pub(super) fn mean_speed(samples: &[(f64, f64)], from: f64, to: f64) -> f64 {
    match window(samples, from, to) {
        [first, .., last] => (last.1 - first.1) / (last.0 - first.0),
        _ => f64::NAN,
    }
}

/// The fit, with an error that must have held a little earlier too: one small error may be luck.
pub(super) fn asymptotic_speed(samples: &[(f64, f64)]) -> Option<Measurement> {
    let now = fitted(samples)?;
    let doubt = match fitted(window(samples, 0.0, 0.87)) {
        Some(before) => (0.75 * before.error).max(2.0 * (now.value - before.value).abs()),
        None => 2.0 * now.error,
    };
    Some(Measurement { error: now.error.max(doubt), ..now })
}

/// The error is how far the fit moves if it ends earlier, or has one term fewer.
fn fitted(samples: &[(f64, f64)]) -> Option<Measurement> {
    let (late, early) = (window(samples, 0.3, 1.0), window(samples, 0.2, 0.67));
    (early.len() >= 5).then_some(())?;
    let ([simple, value], [_, earlier]) = (slopes(late), slopes(early));
    let error = 2.0 * (value - earlier).abs() + 0.5 * (value - simple).abs();
    // A front that has settled needs no lag terms, which would only amplify its ripples.
    // It takes three speeds to tell that from a front that has slowed down and is about to speed up.
    let [first, before, steady] =
        [(0.25, 0.5), (0.5, 0.75), (0.75, 1.0)].map(|(from, to)| mean_speed(samples, from, to));
    let drift = (4.0 * (steady - before).abs()).max(2.0 * (before - first).abs());
    let plain = Measurement { value: steady, error: drift + 0.5 * (steady - simple).abs() };
    Some(if plain.error < error { plain } else { Measurement { value, error } })
        .filter(|found| found.value.is_finite() && found.error.is_finite())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lag_of_a_pulled_front_is_removed() {
        let front = |lag: f64| {
            (1..=100).map(f64::from).map(|t| (t, 2.0 * t - lag * (t.ln() + 3.5 / t.sqrt()) + 7.0)).collect::<Vec<_>>()
        };
        assert!(mean_speed(&front(1.5), 0.5, 1.0) < 1.985);
        for lag in [0.0, 1.5] {
            approx::assert_relative_eq!(asymptotic_speed(&front(lag)).unwrap().value, 2.0, max_relative = 1e-9);
        }
        assert_eq!(asymptotic_speed(&front(0.0)[..5]), None);
    }

    #[test]
    fn a_speed_at_its_lowest_is_not_taken_for_a_steady_one() {
        // The speed is 2 − 1.5/t + 50/t², which is least at t = 67.
        for end in 60..160 {
            let front: Vec<_> = (1..=end).map(f64::from).map(|t| (t, 2.0 * t - 1.5 * t.ln() - 50.0 / t)).collect();
            let speed = asymptotic_speed(&front).unwrap();
            // A run does not stop with an error above 0.3%, and doubles it if it is cut short.
            assert!(
                speed.error > 3e-3 * speed.value && (speed.value - 2.0).abs() <= 2.0 * speed.error,
                "{end}: {speed:?}"
            );
        }
    }
}
