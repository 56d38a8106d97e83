//! Seeded properties that count which branch each case reaches, so that none passes by being empty.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use std::cell::RefCell;
use std::collections::BTreeMap;

/// `LINDET_TEST_SCALE=100` runs a hundred times as many cases.
fn scale() -> u32 {
    std::env::var("LINDET_TEST_SCALE").map_or(1, |scale| scale.parse().expect("LINDET_TEST_SCALE is a whole number"))
}

#[derive(Debug)]
pub struct Tally(BTreeMap<&'static str, u32>);

impl Tally {
    /// The counts are for the quick set, and grow with the scale.
    #[track_caller]
    pub fn at_least(&self, branches: &[(&str, u32)]) {
        for (branch, least) in branches {
            assert!(
                self.0.get(branch).is_some_and(|count| *count >= least * scale().div_ceil(2)),
                "too few cases reach `{branch}`: {self:?}"
            );
        }
    }

    pub fn share(&self, branch: &str) -> f64 {
        f64::from(self.0.get(branch).copied().unwrap_or(0)) / f64::from(self.0.values().sum::<u32>())
    }
}

/// Runs a property, which returns the name of the branch that its case reached.
pub fn for_all<S: Strategy>(cases: u32, strategy: S, property: impl Fn(S::Value) -> &'static str) -> Tally {
    let config = Config {
        cases: cases * scale(),
        rng_seed: RngSeed::Fixed(2002),
        failure_persistence: None,
        max_shrink_iters: 8,
        ..Config::default()
    };
    let counts = RefCell::new(BTreeMap::new());
    let result = TestRunner::new(config).run(&strategy, |case| {
        let branch = property(case);
        *counts.borrow_mut().entry(branch).or_insert(0) += 1;
        Ok(())
    });
    result.unwrap_or_else(|failure| panic!("{failure}"));
    println!("{:?}", counts.borrow());
    Tally(counts.into_inner())
}

/// A number of four digits, whose logarithm is uniform.
pub fn log_uniform(lo: f64, hi: f64) -> impl Strategy<Value = f64> + Clone {
    (lo.ln()..hi.ln()).prop_map(|log| format!("{:.3e}", log.exp()).parse().unwrap())
}
