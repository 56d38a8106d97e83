//! Recursions that users type: against the named models, and against forged evidence.

use crate::generators::problems;
use crate::verification::{rejected, saved};
use crate::*;
use lindet::{Determinacy, Model, Options, Quantity};
use serde_json::json;

const PUSHED: &str = "beverton-holt rho1=2 rho2=1 alpha1=0.6 alpha2=6 k1=gaussian(1) k2=gaussian(2)";
const TYPED: &str = "recursion p_next=disperse(k1,(1+rho1)*p/(1+rho1*(p+alpha1*q))) q_next=disperse(k2,(1+rho2)*q/(1+rho2*(q+alpha2*p))) q_ahead=1";

#[test]
#[ignore = "slow, and run by .ci/run"]
fn a_typed_copy_agrees_with_beverton_holt() {
    let tally = for_all(10, problems(Model::BevertonHolt), |words| {
        let (named, own) = (certified(&words), certified(&words.replace("beverton-holt", TYPED)));
        assert_eq!(own.invasion(), named.invasion());
        for quantity in [Quantity::LinearSpeed, Quantity::DecayRate, Quantity::Speed, Quantity::FrontSpeed] {
            let both = named.value(quantity).zip(own.value(quantity));
            assert!(both.is_none_or(|(first, second)| first.overlaps(&second)), "{quantity}");
        }
        assert!(own.to_json().len() < 1 << 20 && lindet::verify(&own.to_json()).is_ok());
        match (named.determinacy(), own.determinacy()) {
            (Determinacy::Undecided, _) | (_, Determinacy::Undecided) => "undecided",
            (first, second) => {
                assert_eq!(first, second);
                first.as_str()
            }
        }
    });
    tally.at_least(&[("linear", 3)]);
}

#[test]
fn several_kernels_give_the_speed_of_their_mixture() {
    let named = certified(
        "beverton-holt rho1=2 rho2=1 alpha1=0 alpha2=1 k1=1/3*laplace(2)+1/2*uniform(5)+1/6*atoms(0:1) k2=gaussian(1)",
    );
    let own = certified("recursion n_next=disperse(laplace(b),n/(1+n))+1.5*disperse(k,n/(1+n))+n/2 k=uniform(5) b=2");
    for quantity in [Quantity::Speed, Quantity::DecayRate] {
        let (found, (lo, hi)) = (own.value(quantity).unwrap(), own.value(quantity).unwrap().to_f64());
        assert!(found.overlaps(&named.value(quantity).unwrap()) && hi - lo < 1e-11 * hi);
    }
    // A parameter is one number wherever it stands.
    for kernel in [
        "gaussian(s**2) s=4/3",
        "gaussian(s^2+7/9) s=-1",
        "gaussian(8/s) s=9/2",
        "w*gaussian(s)+w*gaussian(s) s=16/9 w=1/2",
    ] {
        let speed = certified(&format!("recursion n_next=disperse(k,n*exp(2*(1-n))) k={kernel}")).speed().unwrap();
        assert!(
            speed.contains(&"32/9".parse::<lindet::Rational>().unwrap().into()) && speed.to_f64().1 < 3.56,
            "{kernel}"
        );
    }
    // A kernel's scale may be a parameter with a range.
    let (lo, hi) = certified("recursion n_next=disperse(gaussian(s),n*exp(2*(1-n))) s=1..2").speed().unwrap().to_f64();
    assert!((1.99..=2.0).contains(&lo) && (4.0..4.01).contains(&hi));
}

#[test]
fn claims_beyond_the_barriers_are_rejected() {
    let report = saved(PUSHED);
    assert_eq!(rejected(&report, "/determinacy", json!("linear")), "determinacy");
    assert_eq!(rejected(&report, "/values/speed/lo", json!("0.8227")), "values.speed");
    assert_eq!(rejected(&report, "/values/speed/hi", json!("0.8227")), "values.speed");
    let mut bare = json!({"format": 1, "problem": report["problem"], "invasion": "yes", "determinacy": "nonlinear", "evidence": report["evidence"]});
    lindet::verify(&bare.to_string()).unwrap();
    for (pointer, forgery) in [
        ("/problem/alpha2", json!("2")),
        ("/evidence/corner", json!(null)),
        ("/evidence/corner/levels/1", json!("1.0001")),
        ("/evidence/corner/levels/0", json!("0.9999999")),
    ] {
        assert_eq!(rejected(&bare, pointer, forgery), "determinacy", "{pointer}");
    }
    // A barrier for diffusion says nothing of a recursion.
    bare["evidence"] = saved("lotka-volterra d1=1 d2=32 r1=1 r2=1 a1=2/3 a2=4/3")["evidence"].clone();
    assert!(lindet::verify(&bare.to_string()).is_err());
}

#[test]
#[ignore = "slow, and run by .ci/run"]
fn a_threshold_encloses_the_critical_competition() {
    let flip = lindet::threshold(
        &problem(&with(PUSHED, "alpha2=2..6")),
        "alpha2",
        &Options::default().digits(1).unwrap().retries(0),
    )
    .unwrap();
    assert_eq!([0, 1].map(|side| flip.witnesses()[side].determinacy()), [Determinacy::Linear, Determinacy::Nonlinear]);
    lindet::verify(&flip.to_json()).unwrap();
    let whole = lindet::certify_with(&problem(&with(PUSHED, "alpha2=1..2")), &Options::default().verdicts_only());
    assert_eq!(whole.determinacy(), Determinacy::Linear);
}

#[test]
fn bad_recursions_name_the_key_and_the_fix() {
    for (words, key, fix) in [
        ("n_next=n*exp(disperse(gaussian(1),1-n))", "n_next", "times a constant"),
        ("n_next=n*disperse(gaussian(1),n)", "n_next", "times a constant"),
        ("n_next=disperse(gaussian(1),disperse(gaussian(1),n))", "n_next", "twice"),
        ("n_next=disperse(2*n)", "n_next", "disperse(KERNEL, formula)"),
        ("n_next=disperse(wind,2*n)", "n_next", "wind=gaussian(1)"),
        ("n_next=disperse(wind,2*n) wind=3", "wind", "must be a kernel"),
        ("n_next=disperse(wind,2*n) wind=gaussian(-1)", "wind", "positive"),
        ("n_next=wind*n wind=gaussian(1)", "n_next", "only in disperse"),
        ("n_next=2*n wind=gaussian(1)", "wind", "used by nothing"),
        ("n_next=disperse(gaussian(1),2*n+1)", "n_ahead", "n_next - n gives 1"),
        ("n_next=disperse(gaussian(s/2..3),2*n) s=1", "n_next", "bare range"),
        ("n_t=n", "u_next", "is missing"),
    ] {
        let error = format!("recursion {words}").parse::<Problem>().unwrap_err();
        assert!(error.key() == Some(key) && error.to_string().contains(fix), "{words}: {error}");
    }
}
