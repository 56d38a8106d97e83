mod distances;
mod slopes;
mod weights;

use super::*;
use crate::checker::number::{Enclosure, Interval, Precise};

fn form(text: &str) -> KernelForm {
    KernelForm::parse(text, &mut Vec::new()).unwrap()
}

fn real<A: Arithmetic>(text: &str) -> Real<A> {
    text.parse::<Span>().unwrap().real(512)
}

#[test]
fn generating_functions_match_their_textbook_forms() {
    type Textbook = fn(f64) -> f64;
    let kernels: [(&str, Textbook); 7] = [
        ("gaussian(0.5)", |m| (m * m / 8.0).exp()),
        ("laplace(0.01)", |m| 1.0 / (1.0 - m * m / 1e4)),
        ("uniform(2)", |m| (2.0 * m).sinh() / (2.0 * m)),
        ("rooftop(2)", |m| 2.0 * ((2.0 * m).cosh() - 1.0) / (4.0 * m * m)),
        ("lattice(0.4, 3)", |m| 0.6 + 0.4 * (3.0 * m).cosh()),
        ("sample(1, 2, 2, 0)", |m| (1.0 + m.cosh() + 2.0 * (2.0 * m).cosh()) / 4.0),
        ("0.3*gaussian(0.5) + 0.7*atoms(1:1/3, 4:2/3)", |m| {
            0.3 * (m * m / 8.0).exp() + 0.7 * (m.cosh() + 2.0 * (4.0 * m).cosh()) / 3.0
        }),
    ];
    for (text, textbook) in kernels {
        for mu in [0.25, 0.875, 3.0, 40.0] {
            let ours = form(text).with::<Interval>(&[], 53).cumulant(&Real::exactly(mu, 53));
            let slope = (textbook(mu + 1e-5) / textbook(mu - 1e-5)).ln() / 2e-5;
            assert!(ours.value.is_within(40) && ours.tilt.is_within(40), "{text} at {mu}");
            approx::assert_relative_eq!(ours.value.0.estimate(), textbook(mu).ln(), max_relative = 1e-9);
            approx::assert_relative_eq!(ours.tilt.0.estimate(), mu * slope, max_relative = 1e-5);
        }
    }
    assert!(!form("laplace(2)").with::<Interval>(&[], 53).log_generating(&real("0.5")).is_defined());
}

#[test]
fn the_decay_rate_is_infinite_exactly_as_proposition_3_3_says() {
    let longest = |text, gain| match form(text).with::<Precise>(&[], 128).spread(&real(gain)) {
        Spread::LongestStep(step) => Some(step.enclosure().to_string()),
        Spread::Pulled { speed, .. } if speed.is_within(20) => None,
        other => panic!("{other:?}"),
    };
    assert_eq!([longest("lattice(0.4, 3)", "4"), longest("lattice(0.4, 3)", "3.999999")], [Some("3".into()), None]);
    assert_eq!(
        [longest("0.5*uniform(2) + 0.5*atoms(2:1)", "3"), longest("0.5*uniform(2.1) + 0.5*atoms(2:1)", "3")],
        [Some("2".into()), None]
    );
    assert_eq!(
        [longest("atoms(0:1)", "0.1"), longest("atoms(1:0.99, 2:0.01, 5:0)", "199")],
        [Some("0".into()), Some("2".into())]
    );
    assert_eq!(longest("0.01*gaussian(0.001) + 0.99*atoms(2:1)", "9"), None);
}

#[test]
fn a_range_across_proposition_3_3_encloses_both_sides() {
    let Spread::Unsure(speed) = form("lattice(0.5, 1)").with::<Interval>(&[], 53).spread(&real("0.5..9")) else {
        panic!()
    };
    assert!(speed.enclosure().contains(&Enclosure::read("0.6141807", "1").unwrap()));
}

#[test]
fn leading_terms_decide_the_comparison_at_infinity() {
    let at_least = |a, k1, b, k2| {
        let [left, right] =
            compare_at_infinity::<Precise>(&real(a), &form(k1).with(&[], 128), &real(b), &form(k2).with(&[], 128));
        right.le(&left)
    };
    for (a, k1, b, k2, expected) in [
        ("1", "lattice(0.1, 2)", "99", "lattice(1, 1.999)", true),
        ("99", "lattice(1, 1.999)", "1", "lattice(0.1, 2)", false),
        ("1", "lattice(0.1, 2)", "99", "uniform(2)", true),
        ("99", "lattice(1, 2)", "1", "gaussian(0.001)", false),
        ("2", "lattice(0.25, 1)", "1", "lattice(0.5, 1)", true),
        ("2", "lattice(0.25, 1)", "1.001", "lattice(0.5, 1)", false),
        ("1", "lattice(0.5, 1)", "2", "lattice(0.25, 1)", false),
        ("1", "0.5*atoms(2:1)+0.5*uniform(1)", "1", "0.5*atoms(2:1)+0.5*rooftop(1)", true),
        ("1", "0.5*atoms(2:1)+0.5*rooftop(1)", "1", "0.5*atoms(2:1)+0.5*uniform(1)", false),
        ("1", "lattice(0.5, 1)", "1", "atoms(1:0.5, 0:0.5)", true),
        ("1", "lattice(0.1, 2)", "99", "radial(atoms(2:1))", true),
        ("99", "lattice(1, 2)", "1", "radial(atoms(2.001:1))", false),
        ("99", "lattice(1, 2)", "1", "radial(gaussian(0.001))", false),
        ("1", "0.5*atoms(2:1)+0.5*radial(atoms(1:1))", "1", "0.5*atoms(2:1)+0.5*uniform(1)", true),
        ("1", "0.5*atoms(2:1)+0.5*radial(uniform(1))", "1", "0.5*atoms(2:1)+0.5*uniform(1)", false),
        ("1", "0.5*atoms(2:1)+0.5*radial(uniform(1))", "1", "0.5*atoms(2:1)+0.5*rooftop(1)", true),
        ("1", "0.5*atoms(2:1)+0.5*radial(rooftop(1))", "1", "0.5*atoms(2:1)+0.5*rooftop(1)", false),
    ] {
        assert_eq!(at_least(a, k1, b, k2), Truth::from(expected), "{a}*{k1} against {b}*{k2}");
    }
}

#[test]
fn kernels_are_the_same_only_if_their_measures_are() {
    let same = |a, b| form(a).with::<Precise>(&[], 64).is_same_as(&form(b).with(&[], 64));
    assert!(same("0.5*uniform(1)+0.5*uniform(1)", "uniform(1)") && same("sample(1, 0)", "lattice(0.5, 1)"));
    assert!(
        !same("uniform(1)", "rooftop(1)")
            && !same("uniform(1)", "uniform(1.00000000000000000000000001)")
            && !same("cauchy(1)", "cauchy(2)")
    );
    assert!(!same("lattice(0.5, 1)", "lattice(0.4, 1)") && !same("atoms(1:1)", "0.5*atoms(1:1)+0.5*uniform(1)"));
}

#[test]
fn lattices_and_parity() {
    let carries = |a, b| form(a).with::<Interval>(&[], 53).lattice_carries(&form(b).with(&[], 53), &[]).proved();
    assert!(
        carries("atoms(0.4:0.5, 0.6:0.5)", "lattice(1, 0.2)") && !carries("atoms(0.4:0.5, 0.6:0.5)", "lattice(1, 0.1)")
    );
    assert!(!carries("lattice(1, 1)", "uniform(1)") && !carries("atoms(0:1)", "atoms(0:1)"));
    let kept = ["lattice(1, 2)", "sample(1, 3)", "sample(1, 2)", "lattice(0.9, 1)", "uniform(1)"]
        .map(|text| form(text).keeps_parity(&[]).proved());
    assert_eq!(kept, [true, true, false, false, false]);
}

#[test]
fn bad_kernels_say_what_to_change() {
    let many = vec!["0.01*gaussian(1)"; 101].join("+");
    for (text, hint) in [
        ("laplace(sqrt(-1))", "defined and positive"),
        ("laplace(1-sqrt(2))", "defined and positive"),
        ("laplace(u)", "unknown name"),
        ("laplace(2*1..3)", "bare range"),
        ("normal(1)", "gaussian"),
        ("lattice(1)", "lattice(p, h)"),
        ("gaussian(0)", "positive"),
        ("cauchy(-1)", "positive"),
        ("lattice(1.1, 1)", "between 0 and 1"),
        ("0.5*gaussian(1)+0.4*laplace(1)", "sum to `0.9`"),
        ("1.5*gaussian(1)+-0.5*laplace(1)", "between 0 and 1"),
        ("atoms(1:0.5)", "sum to"),
        ("atoms(-1:1)", "0 or more"),
        ("0.4..0.6*gaussian(1)+0.5*laplace(1)", "range"),
        ("gaussian(1", "closing"),
        ("gaussian(1) laplace(1)", "`+`"),
        ("1", "not a kernel"),
        ("wald(1)", "wald(m, l)"),
        ("wald(0, 1)", "a mean must be positive"),
        ("gamma(-1, 1)", "a shape must be positive"),
        ("radial(2)", "needs a kernel"),
        ("radial(0.5*gaussian(1))", "weights inside radial(…) that sum to `0.5`"),
        ("radial(0.5*gaussian(1)+0.5*Radial(laplace(1)))", "projected only once"),
        ("radial(gaussian(1), 2)", "`+`"),
        (&format!("radial({many})"), "more than 100"),
        (&many, "more than 100"),
    ] {
        let message = KernelForm::parse(text, &mut Vec::new()).unwrap_err();
        assert!(message.contains(hint), "{text}: {message}");
    }
}

#[test]
fn a_range_of_laplace_scales_does_not_reach_past_the_pole() {
    let mut spans = Vec::new();
    let form = KernelForm::parse("0.5*laplace(1..3) + 0.5*laplace(1)", &mut spans).unwrap();
    let speed = |scale: &str| form.with::<Interval>(&[real(scale)], 53).spread(&real("2")).speed().unwrap().enclosure();
    assert!(speed("1..3").contains(&speed("1").hull(&speed("3"))));
}

#[test]
fn extreme_kernels_still_give_narrow_speeds() {
    for (text, gain) in [
        ("0.5*laplace(0.001)+0.5*lattice(1,1)", "1000"),
        ("uniform(1)", "1e30"),
        ("0.5*gaussian(1e-30)+0.5*lattice(1,1)", "100"),
    ] {
        let speed = form(text).with::<Precise>(&[], 512).spread(&real(gain)).speed().unwrap().enclosure();
        assert!(speed.has_digits(20), "{text}: {speed}");
    }
}
