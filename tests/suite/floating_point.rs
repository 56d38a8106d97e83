//! A host program may change the processor's floating-point mode after it has read a problem.
#![cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]

use super::*;
use lindet::{Axis, Determinacy, ErrorKind, Invasion, Model, Options, theorem::Kpp};
use no_denormals::no_denormals;

#[test]
fn nothing_is_claimed_while_subnormal_numbers_count_as_zero() {
    // In that mode their products would vanish, which gives the speed 0 and no invasion.
    let tiny = ["fisher D=1e-200 r=1e-200", "fisher D=1e300 r=1e-310"].map(problem);
    for problem in tiny.into_iter().chain(Model::ALL.iter().map(|model| model.example())) {
        let report = no_denormals(|| lindet::certify_with(&problem, &Options::default().sensitivity(true)));
        assert_eq!((report.invasion(), report.determinacy()), (Invasion::Undecided, Determinacy::Undecided));
        assert!(report.speed().is_none() && report.theorems().is_empty() && !report.is_contained());
        assert!(report.to_string().contains("rounding mode"), "{report}");
        assert_eq!(lindet::certify(&problem).invasion(), Invasion::Yes, "{problem}");
    }
}

#[test]
fn calls_that_can_fail_say_why() {
    let (plane, options) = (problem("fisher D=1..2 r=1..2"), Options::default());
    let refusals = no_denormals(|| {
        [
            "fisher D=1 r=1".parse::<Problem>().err(),
            lindet::prove::<Kpp>(&plane).err(),
            lindet::threshold(&plane, "r", &options).err(),
            lindet::map(&plane, Axis::linear("D"), Axis::linear("r"), &options).err(),
        ]
    });
    assert_eq!(refusals.map(|refusal| refusal.map(|own| own.kind())), [Some(ErrorKind::Environment); 4]);
}
