//! Slopes in a kernel's numbers, against secants.

use super::*;
use crate::checker::dispersal::slopes::NumberSlope;
use crate::checker::number::Sloped;

fn log_generating(text: &str, mu: &str) -> f64 {
    form(text).with::<Interval>(&[], 53).log_generating(&real(mu)).0.estimate()
}

/// The kernel with these numbers in the place of each `#`.
fn filled(pattern: &str, numbers: &[String]) -> String {
    pattern
        .split('#')
        .zip(numbers.iter().map(String::as_str).chain([""]))
        .flat_map(|(text, number)| [text, number])
        .collect()
}

#[test]
fn each_numbers_slope_is_its_finite_difference() {
    // Numbers in thousandths, and the sets of them that must sum to 1.
    type Sets<'a> = &'a [&'a [usize]];
    let cases: [(&str, &[i64], Sets, &str); 8] = [
        ("wald(#, #)", &[2800, 3300], &[], "0.19"),
        ("radial(wald(#, #))", &[2800, 3300], &[], "0.1"),
        ("radial(wald(#, #))", &[2800, 3300], &[], "0.209"),
        ("radial(gamma(#, #))", &[300, 1000], &[], "0.998"),
        ("#*gamma(#, #) + #*radial(sample(#, #, #))", &[300, 2500, 1500, 700, 200, 4000, 200], &[&[0, 3]], "0.4"),
        ("atoms(#:#, #:#, #:#)", &[500, 200, 1000, 300, 3000, 500], &[&[1, 3, 5]], "1.5"),
        (
            "#*radial(#*lattice(#, #) + #*rooftop(#)) + #*gaussian(#)",
            &[600, 250, 400, 2000, 750, 3000, 400, 900],
            &[&[0, 6], &[1, 4]],
            "2",
        ),
        ("radial(#*uniform(#)+#*laplace(#)+#*gaussian(#))", &[200, 3000, 300, 500, 500, 800], &[&[0, 2, 4]], "1"),
    ];
    for (pattern, numbers, fellows, mu) in cases {
        let nudged = |place: usize, nudge: i64| {
            let is_fellow = |own: usize| fellows.iter().any(|set| set.contains(&own) && set.contains(&place));
            let number = |own: usize| {
                let top = 100_000 * numbers[own] + if own == place { nudge } else { 0 };
                format!("{top}/{}", 100_000_000 + if is_fellow(own) { nudge } else { 0 })
            };
            filled(pattern, &(0..numbers.len()).map(number).collect::<Vec<_>>())
        };
        let slopes = number_slopes(&nudged(0, 0), &real(mu), &Real::undefined()).unwrap();
        assert_eq!(slopes.len(), numbers.len());
        for (place, NumberSlope { label, value, slope }) in slopes.iter().enumerate() {
            let secant = (log_generating(&nudged(place, 50), mu) - log_generating(&nudged(place, -50), mu)) / 1e-6;
            assert!(slope.is_within(30), "{pattern}: {label} {slope:?}");
            approx::assert_relative_eq!(value.0.estimate(), numbers[place] as f64 / 1000.0);
            approx::assert_relative_eq!(slope.0.estimate(), secant, max_relative = 1e-6, epsilon = 1e-8);
        }
    }
}

#[test]
fn a_known_tilt_gives_the_slopes_of_a_speed_whose_decay_rate_is_at_the_ceiling() {
    let spread = |text: &str| match form(text).with::<Interval>(&[], 53).spread(&real("2")) {
        Spread::Pulled { speed, decay_rate } => (speed, decay_rate),
        other => panic!("{other:?}"),
    };
    for pattern in ["radial(wald(#))", "0.5*laplace(9e4)+0.2*radial(sample(7e4,9e4))+0.3*radial(wald(#))"] {
        let with = |numbers| pattern.replace('#', numbers);
        let (speed, mu) = spread(&with("100, 0.1"));
        let slopes = number_slopes(&with("100, 0.1"), &mu, &(speed * mu)).unwrap();
        let secants = [
            (spread(&with("100.0001, 0.1")).0 - speed) * 10_000,
            (spread(&with("100, 0.1000001")).0 - speed) * 10_000_000,
        ];
        for (own, secant) in slopes[slopes.len() - 2..].iter().zip(secants) {
            assert!(own.slope.is_within(30), "{own:?}");
            approx::assert_relative_eq!((own.slope / mu).0.estimate(), secant.0.estimate(), max_relative = 1e-5);
        }
    }
}

#[test]
fn numbers_are_named_in_the_order_typed() {
    let labels = |text| {
        Some(
            number_slopes(text, &real("0.1"), &Real::undefined())?.into_iter().map(|own| own.label).collect::<Vec<_>>(),
        )
    };
    assert_eq!(labels("radial(wald(sqrt(2), 3))").unwrap(), ["wald mean m", "wald shape l"]);
    assert_eq!(
        labels("0.5*laplace(1)+0.5*sample(0, 2)").unwrap(),
        [
            "weight of term 1",
            "laplace scale b of term 1",
            "weight of term 2",
            "distance 1 of term 2",
            "distance 2 of term 2"
        ]
    );
    assert_eq!(["laplace(1..2)", "cauchy(1)", "laplace(10)", "laplace("].map(labels), [None, None, None, None]);
}

#[test]
fn ranges_move_the_generating_function_as_their_slopes_say() {
    for (pattern, lo, hi, mu) in [
        ("wald(#, 3)", "2", "2.001", "0.3"),
        ("wald(2, #)", "3", "3.001", "0.3"),
        ("radial(wald(2, #))", "3", "3.001", "0.3"),
        ("radial(wald(2, #))", "3", "3.001", "0.37"),
        ("radial(wald(#, 3))", "2", "2.001", "0.37"),
        ("radial(gamma(#, 1))", "0.4", "0.401", "0.5"),
        ("radial(gamma(#, 1))", "0.4", "0.401", "0.999"),
        ("radial(gamma(0.4, #))", "1", "1.00001", "0.999"),
        ("radial(gaussian(#))", "1", "1.001", "20"),
        ("radial(rooftop(#))", "1", "1.001", "3"),
        ("radial(lattice(#, 2))", "0.5", "0.501", "3"),
        ("radial(sample(1, 2, 3, 4, 5, 6, 7, 8, #))", "9", "9.001", "1"),
    ] {
        let (mut spans, with) = (Vec::new(), |number: &str| pattern.replace('#', number));
        let ranged = KernelForm::parse(&with(&format!("{lo}..{hi}")), &mut spans).unwrap();
        let whole = ranged.with(&[Real(Sloped::range(&spans[0], 0))], 53).cumulant(&real(mu));
        let [first, last] = [lo, hi].map(|end| form(&with(end)).with::<Interval>(&[], 53).cumulant(&real(mu)));
        assert_eq!(ranged.slope(0), last.value.0.estimate().partial_cmp(&first.value.0.estimate()), "{pattern}");
        assert!(whole.value.0.trend().unwrap().slope(0).is_within(1) && ranged.slope(1).is_none(), "{pattern}");
        for (whole, first, last) in [(whole.value, first.value, last.value), (whole.tilt, first.tilt, last.tilt)] {
            assert!([first, last].iter().all(|end| whole.enclosure().overlaps(&end.enclosure())), "{pattern}");
            let secant = ((last - first) / 2).enclosure();
            assert!(whole.0.trend().is_none_or(|trend| trend.slope(0).enclosure().overlaps(&secant)), "{pattern}");
        }
    }
    assert_eq!(form("wald(1, sqrt(1..2))").slope(0), None);
}
