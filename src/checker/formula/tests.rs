mod boxes;

use super::*;
use crate::checker::number::{Interval, Precise, Rational, Real, Span};
use crate::checker::poly::Stretch;
use Sign::{NonNegative, Positive};
use proptest::prelude::*;

/// `on` is written `[0, 1)` or `(1, inf)`.
fn prove(text: &str, sign: Sign, on: &str) -> SignProof {
    let mut slots = Vec::new();
    let formula = Formula::parse(text, "u", &mut slots).unwrap();
    let (lo, hi) = on[1..on.len() - 1].split_once(", ").unwrap();
    let on = Stretch { lo: lo.parse().unwrap(), hi: hi.parse().ok(), closed: [on.starts_with('['), on.ends_with(']')] };
    let proof = Prover::new(&formula, slots.iter().map(|slot| slot.real(256)).collect(), 256).prove(
        &formula.expr,
        sign,
        &on,
        None,
    );
    if let SignProof::Refuted(witness) = &proof {
        assert!(on.contains(&witness.lo), "{text}: {witness}");
    }
    proof
}

fn value(text: &str, at: &str) -> Real<Precise> {
    Formula::parse(text, "u", &mut Vec::new()).unwrap().expr.value(&at.parse::<Span>().unwrap().real(128), &[])
}

#[test]
fn true_signs_are_proved() {
    let cases = [
        ("u*(1-u)", Positive, "(0, 1)"),
        ("(u-1/3)^2*(u^2-1/2)^2", NonNegative, "[0, 1]"),
        ("u^4-u^2+1/4", NonNegative, "[0, 1]"),
        ("(u-1/3)^2*exp(u)", NonNegative, "[0, 1]"),
        ("exp(u)-1-u", Positive, "(0, 1]"),
        ("exp(u)-1-u-u^2/2-u^3/6", NonNegative, "[-1, 1]"),
        ("u-tanh(u)", Positive, "(0, inf)"),
        ("u-ln(1+u)", Positive, "(0, inf)"),
        ("exp(-u)-exp(-1)", Positive, "[0, 1)"),
        ("exp(-1)-exp(-u)", Positive, "(1, inf)"),
        ("exp(u)-u^2", Positive, "[0, inf)"),
        ("u*(1-u^0.37)", Positive, "(0, 1)"),
        ("1-(1-u)/(1+sqrt(u))", NonNegative, "[0, 1]"),
        ("u*(u-1)*(0.3+2.7/(exp(100*(2*u-1))+1))", Positive, "(1, inf)"),
        ("1/(exp(5000*(2*u-1))+1)", Positive, "[0, 1]"),
        ("exp(u)-2.718281828459045235360287", Positive, "[1, 2]"),
        ("(1..2)*u-u^2", NonNegative, "[0, 0.99]"),
        ("2^u-1", Positive, "(0, 5]"),
        ("u*(1-u^(0.5..2))", Positive, "(0, 1)"),
        ("2*2^(-u)-1", Positive, "[0, 1)"),
        ("exp(1)*exp(-u)-1", Positive, "[0, 1)"),
    ];
    for (text, sign, on) in cases {
        assert_eq!(prove(text, sign, on), SignProof::Proved, "{text} on {on}");
    }
}

#[test]
fn near_misses_are_refuted() {
    let cases = [
        ("u*(1-u)", Positive, "(0, 1]"),
        ("u*(1-u)", Positive, "[0, 1)"),
        ("(u-1/3)^2", Positive, "[0, 1]"),
        ("u^2*(u-1e-9)", NonNegative, "[0, 1]"),
        ("u^4-u^2+1/4", Positive, "[0, 1]"),
        ("(u-1/3)^2-1e-40", NonNegative, "[0, 1]"),
        ("((u-1/3)^2-1e-12)*exp(u)", NonNegative, "[0, 1]"),
        ("exp(u)-1-u", Positive, "[0, 1]"),
        ("exp(u)-1-1.000001*u", NonNegative, "[0, 1]"),
        ("exp(u)-1-u-u^2/2", NonNegative, "[-0.001, 1]"),
        ("1-exp(-1e8*(u-0.377)^2)*1.001", NonNegative, "[0, 1]"),
        ("1e12-u-ln(1+u)", Positive, "(0, inf)"),
        ("exp(u)-2.718281828459045235360288", Positive, "[1, 2]"),
        ("sqrt(u^2)-u-1e-9", NonNegative, "[-1, 1]"),
        ("u-sqrt(u^2)", NonNegative, "[-1, 1]"),
        ("-exp(u)", NonNegative, "[0, inf)"),
        ("ln(u)", NonNegative, "[0.99999, 2]"),
        ("tanh(u-1e-7)", NonNegative, "[0, 2]"),
    ];
    for (text, sign, on) in cases {
        assert!(matches!(prove(text, sign, on), SignProof::Refuted(_)), "{text} on {on}");
    }
}

#[test]
fn a_pole_or_a_gap_in_the_domain_proves_nothing() {
    let poles = [
        "1/(u-1/3)^2",
        "(u-1/3)/(u-1/3)",
        "1+0*ln(u-1/3)",
        "1+sqrt(u-1/3)",
        "1+1/(3*u-1)-1/(3*u-1)",
        "exp(1/(u^2-1/2))",
        "1+u^-2",
        "1+u^u",
    ];
    for text in poles.into_iter().chain(["1+sqrt((u-1/3)^2-1e-30)", "1+(u-1/3)^1.5", "1+u^-0.5", "(1..2)-(1..2)"]) {
        assert_eq!(prove(text, NonNegative, "[0, 1]"), SignProof::Unknown, "{text}");
    }
    assert_eq!(prove("0*ln(u-2)-1", Positive, "[0, 1]"), SignProof::Unknown);
    assert_eq!(prove("1/u", Positive, "(0, 1]"), SignProof::Proved);
}

#[test]
fn operators_bind_as_in_algebra() {
    for (text, expected) in [
        ("-u^2", "-9"),
        ("2^u^2/2^9", "1"),
        ("12/u/2", "2"),
        ("1-u-1", "-3"),
        ("u**-1", "1/3"),
        ("2×U − 1e-1", "5.9"),
        ("(u+1)^(3/2)", "8"),
    ] {
        assert!(
            value(text, "3").enclosure().contains(&expected.parse::<Rational>().unwrap().into())
                && value(text, "3").is_within(90),
            "{text}"
        );
    }
}

#[test]
fn bad_formulas_say_what_to_change() {
    let (deep, long) = (format!("{}u{}", "(".repeat(41), ")".repeat(41)), "u+".repeat(2001));
    let cases = [
        ("u*(1-u", "closing"),
        ("2u", "`*`"),
        ("x*(1-x)", "`u`"),
        ("sin(u)", "tanh"),
        ("u)", "closes nothing"),
        ("", "ends"),
        ("u*1..2", "brackets"),
        ("u*(1+1/4..4*u)", "(1/4..4)"),
        ("u*(-0.1..0.1+u)", "brackets"),
        ("u^2..2", "brackets"),
        ("u*(2*1..1)", "brackets"),
    ];
    let limits = [
        (&*deep, "nested"),
        (&long, "longer"),
        ("u^101", "degree"),
        ("(u^11)^10", "degree"),
        ("u*1e99999", "exponent"),
        ("((9^99)^99)^99", "too large"),
    ];
    for (text, hint) in cases.into_iter().chain(limits) {
        let message = Formula::parse(text, "u", &mut Vec::new()).unwrap_err();
        assert!(message.contains(hint), "{message}");
    }
}

/// A formula as text, with its value at `u = 0.7` in plain doubles.
fn formula() -> impl Strategy<Value = (String, f64)> {
    let leaf = prop_oneof![Just(("u".to_string(), 0.7_f64)), (1..5_i32).prop_map(|n| (n.to_string(), f64::from(n)))];
    leaf.prop_recursive(4, 16, 2, |inner| {
        (inner.clone(), inner, 0..11).prop_map(|((a, x), (b, y), choice)| match choice {
            0 => (format!("({a}+{b})"), x + y),
            1 => (format!("({a}-{b})"), x - y),
            2 | 3 => (format!("({a}*{b})"), x * y),
            4 => (format!("({a}/{b})"), x / y),
            5 => (format!("exp(-{a})"), (-x).exp()),
            6 => (format!("ln({a})"), x.ln()),
            7 => (format!("sqrt({a})"), x.sqrt()),
            8 => (format!("tanh({a})"), x.tanh()),
            9 => (format!("({a})^1.5"), x.powf(1.5)),
            _ => (format!("({a})^2"), x * x),
        })
    })
}

proptest! {
    #![proptest_config(crate::seeded(400))]

    #[test]
    fn simplifying_keeps_values_and_derivatives_match_differences((text, plain) in formula()) {
        let (formula, at) = (Formula::parse(&text, "u", &mut Vec::new()).unwrap(), Rational::ratio(7, 10));
        let prover = Prover::new(&formula, Vec::new(), 256);
        let slope = prover.value_at(&formula.expr.derivative().unwrap(), &at);
        prop_assume!(prover.is_defined_at(&at) && slope.is_defined() && plain.abs() < 1e6);
        let estimate = |x: &Real<Precise>| x.enclosure().to_f64().0;
        approx::assert_relative_eq!(estimate(&prover.value_at(&formula.expr, &at)), plain, epsilon = 1e-7, max_relative = 1e-7);
        let step = Rational::ratio(1, 10_i128.pow(25));
        let difference = (prover.value_at(&formula.expr, &(&at + &step)) - prover.value_at(&formula.expr, &at)) / Real::rational(&step, 256);
        approx::assert_relative_eq!(estimate(&difference), estimate(&slope), epsilon = 1e-12, max_relative = 1e-12);
    }

    #[test]
    fn no_proved_sign_is_contradicted_on_a_grid((text, _) in formula()) {
        let formula = Formula::parse(&text, "u", &mut Vec::new()).unwrap();
        let prover = Prover::new(&formula, Vec::new(), 53);
        if prover.prove(&formula.expr, Positive, &Stretch::beyond(Rational::ZERO), None) == SignProof::Proved {
            for k in 1..200 {
                let value = formula.expr.value::<Interval>(&Real::rational(&Rational::ratio(k * k, 1000), 53), &[]);
                prop_assert!(!value.is_positive().disproved());
            }
        }
    }
}

#[test]
fn the_slope_at_zero_is_found_just_where_it_exists() {
    let slope = |text: &str| {
        let mut slots = Vec::new();
        let formula = Formula::parse(text, "u", &mut slots).unwrap();
        let prover = Prover::new(&formula, slots.iter().map(|slot| slot.real(128)).collect(), 128);
        prover.slope_at_zero(&formula.expr).map(|slope| slope.written(&["u"], &slots))
    };
    for (text, expected) in [
        ("u*(1-(u/100)^0.5)", "1"),
        ("3*u-7*(u/100)^1.5", "3"),
        ("2*u/(1+(u/50)^0.8)-u", "1"),
        ("u-u^(1.5..2)", "1"),
        ("u*(5-(u/(50..100))^(0.5..2))", "5"),
        ("(1-exp(-2*u))*(3-sqrt(u/2))", "6"),
        ("exp(u*(2-sqrt(u/3)))-1", "2"),
        ("ln(2+u*(1-sqrt(u/3)))-ln(2)", "0.5"),
        ("tanh(u*(4-sqrt(u/3)))", "4"),
        ("(4+u*(1-sqrt(u/3)))^0.5*(3+u)-6", "2.75"),
    ] {
        assert_eq!(slope(text).as_deref(), Some(expected), "{text}");
    }
    for text in [
        "sqrt(u/2)",
        "u+(u/3)^0.99",
        "u-u^(0.9..2)",
        "u+u^(1..2)",
        "(1+u)*(1+sqrt(u/2))-1",
        "sqrt(u/2)*exp(u)",
        "sqrt(u^2/2)",
    ] {
        assert_eq!(slope(text), None, "{text}");
    }
}

/// A formula with only the brackets that algebra asks for, its value at `u = 0.7` with each range at its upper end, and how tightly it binds.
fn bare_formula() -> impl Strategy<Value = (String, f64, u8)> {
    let leaves = [("u", 0.7), ("2", 2.0), ("0.25", 0.25), ("3e-1", 0.3), ("(1/4..4)", 4.0), ("(-0.5..3/2)", 1.5)];
    let leaf = proptest::sample::select(leaves.to_vec()).prop_map(|(text, value)| (text.to_string(), value, 5));
    leaf.prop_recursive(4, 16, 2, |inner| {
        (inner.clone(), inner, 0..12).prop_map(|(a, b, choice)| {
            let at = |(text, _, binds): &(String, f64, u8), least| {
                if *binds >= least { text.clone() } else { format!("({text})") }
            };
            let (x, y) = (a.1, b.1);
            match choice {
                0 => (format!("{}+{}", a.0, b.0), x + y, 1),
                1 => (format!("{} - {}", a.0, at(&b, 2)), x - y, 1),
                2 | 3 => (format!("{}*{}", at(&a, 2), at(&b, 3)), x * y, 2),
                4 | 5 => (format!("{}/{}", at(&a, 2), at(&b, 3)), x / y, 2),
                6 => (format!("-{}", at(&a, 3)), -x, 3),
                7 => (format!("{}^{}", at(&a, 5), at(&b, 3)), x.powf(y), 4),
                8 => (format!("exp({})", a.0), x.exp(), 5),
                9 => (format!("log({})", a.0), x.ln(), 5),
                10 => (format!("sqrt({})", a.0), x.sqrt(), 5),
                _ => (format!("tanh({})", a.0), x.tanh(), 5),
            }
        })
    })
}

proptest! {
    #![proptest_config(crate::seeded(1500))]

    #[test]
    fn a_formula_means_what_algebra_says_and_prints_back_as_itself((text, plain, _) in bare_formula()) {
        let read = |text: &str| {
            let mut slots = Vec::new();
            Formula::parse(text, "u", &mut slots).map(|formula| (formula, slots))
        };
        let Ok((formula, slots)) = read(&text) else { return Err(TestCaseError::reject("past a limit")) };
        let printed = formula.expr.written(&["u"], &slots);
        let (again, new_slots) = read(&printed).unwrap();
        if slots.is_empty() {
            prop_assert_eq!(&again.expr, &formula.expr, "{}", printed);
        }
        // Slots are numbered as they are met, so expressions with ranges are compared by value.
        for (formula, slots) in [(formula, slots), (again, new_slots)] {
            let ends = |leaf: Leaf| if let Leaf::Slot(index) = leaf { Some(Expr::number(slots[index].hi.clone())) } else { None };
            let value = formula.expr.replace(&ends).value::<Precise>(&Real::rational(&Rational::ratio(7, 10), 128), &[]);
            if value.is_defined() && plain.abs() < 1e6 {
                approx::assert_relative_eq!(value.enclosure().to_f64().0, plain, epsilon = 1e-6, max_relative = 1e-6);
            }
        }
    }
}

#[test]
fn an_undefined_formula_or_an_unresolved_dip_proves_nothing() {
    assert_eq!(prove("(u^2-1/2)^2+0*ln(u-2)", Positive, "[0, 1]"), SignProof::Unknown);
    assert_eq!(prove("1+0*sqrt((u-2)*exp(u))", Positive, "[0, 1]"), SignProof::Unknown);
    let formula = Formula::parse("tanh(1e300*(u-1/3)^2)-0.5", "u", &mut Vec::new()).unwrap();
    let on = Stretch::closed(Rational::ZERO, Rational::ONE);
    assert_ne!(Prover::new(&formula, Vec::new(), 53).prove(&formula.expr, Positive, &on, None), SignProof::Proved);
}

#[test]
fn a_power_has_a_sign_only_where_it_has_a_value() {
    let shape = |base: &str, power: &str| {
        let formula = Formula::parse(base, "u", &mut Vec::new()).unwrap();
        let on = Stretch::closed(Rational::ZERO, Rational::ONE);
        let found = Prover::new(&formula, Vec::new(), 53).power_shape(&formula.expr, &power.parse().unwrap(), &on, 2);
        found.map(|shape| (shape.negative, shape.strict))
    };
    assert_eq!([shape("u-2", "3"), shape("u-2", "-2")], [Some((true, true)), Some((false, true))]);
    assert_eq!([shape("u", "1/2"), shape("u-1/3", "2")], [Some((false, false)); 2]);
    let undefined =
        [("u-2", "1/2"), ("u", "-1"), ("u-1/3", "3"), ("u-1/3", "-2"), ("1/(u-1/3)", "2"), ("u-1/3", "1/2")];
    assert_eq!(undefined.map(|(base, power)| shape(base, power)), [None; 6]);
}

#[test]
fn a_logarithm_has_the_sign_of_its_argument_less_one() {
    assert_eq!(prove("ln(u)*exp(u)", Positive, "(1, inf)"), SignProof::Proved);
    assert_eq!(prove("-ln(u)*exp(u)", Positive, "(0, 1)"), SignProof::Proved);
    // The round points that are tried first all miss this dip.
    assert_ne!(prove("ln(0.999+1e6*(u-0.377)^2)*exp(u)", NonNegative, "[0, 1]"), SignProof::Proved);
}

#[test]
fn a_pole_has_no_value() {
    let formula = Formula::parse("1/(u-1/3)", "u", &mut Vec::new()).unwrap();
    let has_value = |at: &str| Prover::new(&formula, Vec::new(), 128).has_value_at(&formula.expr, &at.parse().unwrap());
    assert_eq!(["0", "0.33333333333333333333333", "1/3"].map(has_value), [true, true, false]);
}
