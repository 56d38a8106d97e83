//! Grid weights that come from densities and projections, against the generating functions, which share no formula with them.

use super::*;

const KERNELS: [&str; 15] = [
    "wald(2.8, 3.3)",
    "wald(1, 40)",
    "gamma(2.5, 1.5)",
    "gamma(0.1, 3)",
    "radial(wald(2.8, 3.3))",
    "radial(wald(1, 0.2))",
    "radial(gamma(12, 0.2))",
    "radial(gamma(0.3, 2))",
    "radial(laplace(2))",
    "radial(gaussian(2))",
    "radial(uniform(3))",
    "radial(rooftop(3))",
    "radial(sample(0, 0.2, 0.5, 1, 4))",
    "0.5*radial(lattice(0.5, 2))+0.3*gamma(2, 0.001)+0.2*laplace(1)",
    "radial(0.5*gaussian(1e-9)+0.5*wald(2, 3))",
];

fn sum_over(weights: &Weights, factor: impl Fn(i64) -> Real<Interval>) -> Real<Interval> {
    Real::sum(&weights.values.iter().zip(weights.first..).map(|(weight, m)| weight * factor(m)).collect::<Vec<_>>())
}

/// Hats interpolate `exp(μy)` from above, by a share of at most `(μh)²·exp(μh)/8`.
#[test]
fn weights_have_the_kernels_mass_mean_and_generating_function() {
    for (text, shift) in KERNELS.into_iter().zip(["0", "1.37", "-0.06"].into_iter().cycle()) {
        let (form, step, shift) = (form(text), real("0.06"), real(shift));
        let kernel = form.with(&[], 53);
        let weights = kernel.weights(&step, &shift, 40).unwrap();
        let (mass, mean) = (sum_over(&weights, |_| Real::int(1)), sum_over(&weights, |m| m * step + shift));
        let doubt = (mass.upper() - mass.lower()).0.estimate();
        assert!(!(mass - 1).is_zero().disproved() && !mean.is_zero().disproved() && doubt < 2e-5, "{text}: {mass:?}");
        let mu = kernel.ceiling().map_or(Real::int(1), |ceiling| (ceiling / 2).min(&Real::int(1)));
        let share = sum_over(&weights, |m| (mu * (m * step + shift)).exp()) / kernel.log_generating(&mu).exp() - 1;
        let allowed = Real::int(0).hull(&((mu * step).square() * (mu * step).exp() / 8));
        assert!(
            share.enclosure().overlaps(&allowed.enclosure()) && (share - share.middle()).scaled(1).is_below(-13),
            "{text}: {share:?}"
        );
    }
}

/// A hat is the sum of three of half its width, with the shares 1/2, 1 and 1/2. That checks each weight, far tails included.
#[test]
fn weights_agree_with_those_of_a_finer_grid_and_of_nearby_numbers() {
    for text in KERNELS.into_iter().step_by(2) {
        let form = form(text);
        let weights = |step, shift| form.with(&[], 53).weights(&real(step), &real(shift), 14).unwrap();
        let at = |own: &Weights, m: i64| *own.values.get((m - own.first) as usize).unwrap_or(&Real::int(0));
        let (coarse, fine, blurred) = (weights("0.5", "0.1"), weights("0.25", "0.1"), weights("0.5", "0.1..0.13"));
        for (weight, m) in coarse.values.iter().zip(coarse.first..) {
            let joined = at(&fine, 2 * m) + (at(&fine, 2 * m - 1) + at(&fine, 2 * m + 1)) / 2;
            let left_out = if (m - coarse.first).min(-coarse.first - m) < 12 { coarse.rest } else { Real::int(0) };
            let agrees = |other: Real<Interval>| !(other - weight + left_out.hull(&-left_out)).is_zero().disproved();
            assert!(agrees(joined) && agrees(at(&blurred, m)), "{text} at {m}: {weight:?} {joined:?}");
        }
    }
}

#[test]
fn many_rings_have_the_mean_weights_of_each_alone() {
    let radii: Vec<_> = (1..=40).map(|k| format!("{}/400", k * k)).collect();
    for shift in ["0", "0.37", "-9"] {
        let weights = |list: &str| {
            form(&format!("radial(sample({list}))")).with(&[], 53).weights(&real("0.05"), &real(shift), 40).unwrap()
        };
        let (all, each) = (weights(&radii.join(",")), radii.iter().map(|radius| weights(radius)).collect::<Vec<_>>());
        for (weight, m) in all.values.iter().zip(all.first..) {
            let alone: Vec<_> =
                each.iter().filter_map(|own| own.values.get((m - own.first) as usize)).copied().collect();
            let difference = weight - Real::sum(&alone) / 40;
            assert!(!difference.is_zero().disproved() && difference.is_below(-30), "{shift} at {m}: {difference:?}");
        }
    }
}

#[test]
fn weights_over_a_range_hold_those_of_its_ends() {
    for pattern in ["radial(wald(2, #))", "gamma(#, 1)", "radial(atoms(#:1))", "radial(rooftop(#))"] {
        let form = form(&pattern.replace('#', "3..3.01"));
        let weights = |number| form.with(&[real(number)], 53).weights(&real("0.3"), &real("0.1"), 25).unwrap();
        let whole = weights("3..3.01");
        for end in ["3", "3.01"].map(weights) {
            for (weight, m) in end.values.iter().zip(end.first..).filter(|own| own.0.0.estimate() > 1e-9) {
                assert!(
                    whole.values[(m - whole.first) as usize].enclosure().overlaps(&weight.enclosure()),
                    "{pattern}"
                );
            }
        }
    }
}
