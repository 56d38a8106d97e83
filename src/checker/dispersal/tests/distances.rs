//! `wald`, `gamma` and `radial`: their generating functions against Arb, and what theorems ask about them.

use super::*;

const VECTORS: &str = include_str!("../../../../tests/vectors/kernels.txt");

/// Each result must hold Arb's, and lose few bits beyond those that rounding μ costs next to a ceiling.
fn agrees_with_arb<A: Arithmetic>(bits: u32, stride: usize) {
    for line in VECTORS.lines().step_by(stride) {
        let words: Vec<_> = line.split(' ').collect();
        let (form, mu) = (form(words[0]), words[1].parse::<Span>().unwrap().real::<A>(bits));
        let kernel = form.with(&[], bits);
        let ours = kernel.cumulant(&mu);
        let gap = kernel.ceiling().map_or(1.0, |ceiling| (1 - &mu / ceiling).0.estimate());
        // In a mixture, or a quadrature, a large cumulant passes through its exponential.
        let lost = 10.0 - gap.log2() + (1.0 + ours.value.0.estimate()).log2();
        for (ours, ends) in [(ours.value, &words[2..4]), (ours.tilt, &words[4..6])] {
            let found = ours.enclosure();
            assert!(found.overlaps(&Enclosure::read(ends[0], ends[1]).unwrap()), "{line}: {found:.40}");
            assert!(ours.is_within(bits.saturating_sub(lost as u32 + bits / 32)), "{line}: {found:.40}");
        }
    }
}

#[test]
fn generating_functions_agree_with_arb() {
    agrees_with_arb::<Interval>(53, 1);
    agrees_with_arb::<Precise>(128, 5);
}

#[test]
fn only_wald_is_finite_at_its_ceiling() {
    let at = |text, mu| form(text).with::<Interval>(&[], 53).cumulant(&real(mu));
    for text in ["wald(1, 2)", "radial(wald(1, 2))"] {
        let (end, before) = (at(text, "1"), at(text, "0.99999999999999").value);
        assert!(
            end.value.is_within(40)
                && before.is_within(25)
                && !end.tilt.is_defined()
                && !at(text, "1.0000001").value.is_defined()
        );
        approx::assert_relative_eq!(end.value.0.estimate(), before.0.estimate(), max_relative = 1e-6);
    }
    assert!(
        ["gamma(2, 1)", "radial(gamma(2, 1))", "radial(laplace(1))"]
            .iter()
            .all(|text| !at(text, "1").value.is_defined())
    );
    let ceiling = |text| form(text).with::<Precise>(&[], 64).ceiling().map(|end| end.enclosure().to_string());
    assert_eq!(
        ["0.5*wald(2, 1)+0.5*laplace(7)", "radial(0.5*wald(2, 1)+0.5*gamma(3, 10))", "radial(gaussian(1))"]
            .map(ceiling),
        [Some("0.125".into()), Some("0.1".into()), None]
    );
}

#[test]
fn speeds_are_narrow_however_near_the_ceiling_the_decay_rate_lies() {
    for text in ["radial(wald(2.8, 3.3))", "radial(wald(10, 0.5))", "radial(wald(100, 0.1))", "radial(gamma(0.02, 1))"]
    {
        let Spread::Pulled { speed, decay_rate } = form(text).with::<Interval>(&[], 53).spread(&real("2")) else {
            panic!()
        };
        assert!(speed.is_within(41) && decay_rate.is_within(41), "{text}: {speed:?} {decay_rate:?}");
        if text.contains("wald") {
            let precise =
                form(text).with::<Precise>(&[], 128).spread(&Real::exactly(2.0, 128)).speed().unwrap().enclosure();
            assert!(precise.has_digits(30) && speed.enclosure().contains(&precise), "{text}: {precise}");
        }
    }
}

#[test]
fn a_ring_has_no_weight_at_its_end() {
    let spread = |text, gain| form(text).with::<Precise>(&[], 128).spread(&real(gain));
    assert!(
        matches!(spread("radial(atoms(2:1))", "1000"), Spread::Pulled { speed, .. } if speed.lt(&real("2")).proved())
    );
    assert!(matches!(spread("0.5*radial(atoms(2:1))+0.5*atoms(2:1)", "3"), Spread::LongestStep(_)));
    assert!(matches!(spread("0.5*radial(atoms(2.1:1))+0.5*atoms(2:1)", "3"), Spread::Pulled { .. }));
    assert!(matches!(spread("radial(atoms(0:1))", "3"), Spread::LongestStep(step) if step.is_zero().proved()));
    assert!(matches!(spread("radial(cauchy(1))", "3"), Spread::Unbounded));
}

#[test]
fn a_ring_that_may_shrink_to_a_point_may_have_no_density() {
    for text in ["radial(atoms(0..1:1))", "radial(lattice(0..1, 1))"] {
        let form = form(text);
        let at = |number| form.with::<Interval>(&[real(number)], 53);
        assert_eq!(["0", "0..1", "1"].map(|x| at(x).has_density()), [Truth::False, Truth::Unknown, Truth::True]);
        assert!(matches!(at("0").spread(&real("1")), Spread::LongestStep(_)));
        assert!(matches!(at("0..1").spread(&real("1")), Spread::Unsure(_)));
    }
}

#[test]
fn projection_and_shape_tell_kernels_apart() {
    let same = |a, b| form(a).with::<Precise>(&[], 64).is_same_as(&form(b).with(&[], 64));
    assert!(
        same("gamma(1, 2)", "laplace(2)") && same("radial(lattice(0.5, 1))", "0.5*atoms(0:1)+0.5*radial(sample(1))")
    );
    assert!(!same("radial(gaussian(1))", "gaussian(1)") && !same("radial(sample(1))", "sample(1)"));
    assert!(!same("radial(sample(1))", "radial(sample(2))") && !same("gamma(2, 1)", "gamma(3, 1)"));
    assert!(!same("wald(1, 2)", "wald(2, 8)") && !same("wald(1, 2)", "gamma(2, 1)"));
    assert!(form("radial(gaussian(1))").with::<Interval>(&[], 53).gaussian().is_none());
    let on_line = ["sample(1)", "radial(sample(1))", "0.5*radial(sample(1))+0.5*sample(2)", "atoms(1:1)"];
    assert_eq!(on_line.map(|text| form(text).is_sample_on_line()), [true, false, true, false]);
}
