//! No verdict depends on the unit of density. Those of space and time are in `invariance`.

use crate::*;
use lindet::{Determinacy, Quantity};
use proptest::sample::select;

/// Per-capita growth in `x`, the density over the capacity.
const RATES: [&str; 12] = [
    "1-x",
    "1-x^0.5",
    "1-x^2.5",
    "2/(1+x^0.8)-1",
    "exp(1-x)-1",
    "1-log(1+x)",
    "sqrt(1-x)",
    "(1-x)^2*exp(-x)",
    "(1-x)/(1.2-x)",
    "(1-x)*(2-x)*(9-x)",
    "(1-x)*(1+8*x)",
    "(1-x)*(x-0.2)",
];

fn in_units(model: usize, rate: &str, unit: &str) -> String {
    let law = |x: &str| format!("f={x}*({})", rate.replace("exp", "EXP").replace('x', &format!("({x}/{unit})")));
    match model {
        0 => format!("fisher D=2 {}", law("u")),
        1 => format!("quiescent D=1 gamma1=0.5 gamma2=2 {}", law("v")),
        2 => format!("sedentary D=1 mu=0.1 gamma1=2 gamma2=1 {}", law("w")),
        _ => format!("grazing a1=1 a2=1 alpha=1 beta=9/{unit} gamma=2 r=1 {}/{unit}", law("u")),
    }
}

#[test]
#[ignore = "slow, and run by .ci/run"]
fn rescaling_density_leaves_every_verdict_and_the_speed() {
    let units = select(vec!["1e-12", "3e-4", "0.07", "7", "250", "1000", "3.3e9", "1e30"]);
    let tally = for_all(120, (0..4_usize, select(RATES.to_vec()), units), |(model, rate, unit)| {
        let [plain, scaled] = ["1", unit].map(|unit| certified(&in_units(model, rate, unit)));
        assert_eq!((plain.invasion(), plain.determinacy()), (scaled.invasion(), scaled.determinacy()), "{scaled}");
        for quantity in [Quantity::LinearSpeed, Quantity::Speed] {
            assert_eq!(plain.value(quantity).is_some(), scaled.value(quantity).is_some(), "{scaled}");
            assert!(plain.value(quantity).zip(scaled.value(quantity)).is_none_or(|(a, b)| a.overlaps(&b)), "{scaled}");
        }
        lindet::verify(&scaled.to_json()).unwrap();
        scaled.determinacy().as_str()
    });
    tally.at_least(&[("linear", 60), ("not-applicable", 3)]);
}

#[test]
fn any_power_of_a_scaled_density_has_the_linear_speed() {
    for f in ["u*(1-(u/100)^0.5)", "u-10*(u/100)^1.5", "u*(1-(u/(50..100))^(0.5..2))", "u*(1-(3*u/(1+u))^0.3)"] {
        let report = certified(&format!("fisher D=1 f={f}"));
        assert_eq!((report.determinacy(), report.speed().unwrap().to_f64()), (Determinacy::Linear, (2.0, 2.0)), "{f}");
    }
}

#[test]
fn a_kernel_takes_a_constant_formula_as_its_scale() {
    let speed = |k1: &str| {
        let report = certified(&format!("beverton-holt rho1=2 rho2=1 alpha1=0.5 alpha2=1 k1={k1} k2=gaussian(0.1)"));
        lindet::verify(&report.to_json()).unwrap();
        report.speed().unwrap()
    };
    approx::assert_relative_eq!(
        speed("laplace(sqrt(1/2))").to_f64().0,
        speed("laplace(1)").to_f64().0 / 2_f64.sqrt(),
        max_relative = 1e-11
    );
    assert_eq!(speed("laplace(sqrt(1/4))"), speed("laplace(0.5)"));
    // This scale falls as its range rises.
    let falling = speed("0.5*laplace(1/(1..2))+0.5*uniform(1)");
    for scale in ["0.5", "1"] {
        assert!(falling.contains(&speed(&format!("0.5*laplace({scale})+0.5*uniform(1)"))), "{falling}");
    }
}
