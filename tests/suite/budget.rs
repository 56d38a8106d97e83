//! Problems that could run for minutes end with true claims. How soon they end is measured by `scripts/slowest.py`.

use crate::*;
use lindet::{Determinacy, Invasion, Options, VerifyError};

fn verified(words: &str) -> Report {
    let report = lindet::certify_with(&problem(words), &Options::default().budget(200));
    lindet::verify(&report.to_json()).unwrap_or_else(|error| panic!("{error}"));
    report
}

#[test]
fn a_sign_that_varies_over_a_range_is_given_up() {
    assert_eq!(verified("quiescent D=1 gamma1=1 gamma2=1 f=(2..3)*v*exp(-v)-v").determinacy(), Determinacy::Linear);
}

#[test]
#[ignore = "slow, and run by .ci/run"]
fn a_decay_rate_that_no_precision_reaches_leaves_the_invasion_proved() {
    let words =
        "beverton-holt rho1=2 rho2=9 alpha1=0.1 alpha2=1.5 k1=0.9*lattice(1,1)+0.1*laplace(1e-60) k2=lattice(0.5,1)";
    assert_eq!(verified(words).invasion(), Invasion::Yes);
}

#[test]
fn a_claim_that_no_precision_settles_is_rejected() {
    let mut report = crate::verification::saved(&lindet::Model::TwoSex.example().to_string());
    report["determinacy"] = "nonlinear".into();
    assert!(matches!(lindet::verify(&report.to_string()), Err(VerifyError::Rejected { .. })));
}
