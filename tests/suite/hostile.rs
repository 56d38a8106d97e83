//! Readers against damaged and oversized input. Each answers or refuses, and none panics.

use crate::*;
use lindet::{Model, Options, Rational, limits};
use proptest::prelude::*;
use proptest::sample::{Index, select};

const SCRAPS: &[&str] = &[
    "0",
    "1",
    "9",
    "-",
    "−",
    "+",
    "*",
    "/",
    "^",
    ".",
    "..",
    ",",
    ":",
    "(",
    ")",
    "e",
    "u",
    " ",
    "é",
    "\0",
    "\"",
    "\n",
    "=",
    "[",
    "{",
    "}",
    "1e-400",
    "1e400",
    "e9999",
    "99999999999999999999",
    "exp(",
    "sqrt(",
    "ln(",
    "tanh(",
    "^100",
    "^-1",
    "^0.5",
    "inf",
    "null",
    "0..1",
];

/// The text with a few scraps put in, each in place of up to two characters.
fn damaged(texts: Vec<String>) -> impl Strategy<Value = String> {
    (select(texts), proptest::collection::vec((any::<Index>(), 0..3_usize, select(SCRAPS)), 1..3)).prop_map(
        |(text, edits)| {
            let mut chars: Vec<_> = text.chars().collect();
            for (place, removed, scrap) in edits {
                let start = place.index(chars.len() + 1);
                chars.splice(start..chars.len().min(start + removed), scrap.chars());
            }
            chars.into_iter().collect()
        },
    )
}

fn texts(texts: &[&str]) -> Vec<String> {
    texts.iter().map(|text| text.to_string()).collect()
}

/// Whatever is accepted has a report that verifies.
fn answered(problem: Result<Problem, lindet::InputError>) -> &'static str {
    let Ok(problem) = problem else { return "refused" };
    let report = lindet::certify_with(&problem, &Options::default().budget(20).retries(0));
    assert!(lindet::verify(&report.to_json()).is_ok() && !report.to_string().is_empty(), "{problem}");
    "read"
}

#[test]
fn a_damaged_number_is_refused_or_survives_printing() {
    let tally =
        for_all(3000, damaged(texts(&["2.50E-01", "-2/3", "12", ".5"])), |text| match text.parse::<Rational>() {
            Ok(number) => {
                assert!(number.to_string().parse::<Rational>().ok().is_none_or(|again| again == number), "{text}");
                text.trim().parse::<f64>().into_iter().for_each(|near| {
                    approx::assert_relative_eq!(number.to_f64().clamp(-1e300, 1e300), near.clamp(-1e300, 1e300))
                });
                "read"
            }
            Err(_) => "refused",
        });
    tally.at_least(&[("read", 200), ("refused", 200)]);
}

#[test]
fn a_damaged_formula_is_refused_or_answered() {
    let formulas = texts(&["u*(1-u)*(1+3*u)", "u*(exp(1-u)-1)", "2*u/(1+u^2)-u", "u*(1-sqrt(u))"]);
    for_all(500, damaged(formulas), |f| answered(Problem::new(Model::Fisher, [("D", "1"), ("f", &f)])))
        .at_least(&[("read", 15), ("refused", 100)]);
}

#[test]
fn a_damaged_kernel_is_refused_or_answered() {
    let kernels = texts(&[
        "0.5*laplace(1) + 0.5*rooftop(2)",
        "lattice(0.5, 1)",
        "atoms(0:0.2, 10:0.8)",
        "sample(10, 2.5, 30)",
        "student(3, 1)",
    ]);
    let problem = |k1: &str| {
        Problem::new(
            Model::BevertonHolt,
            [("rho1", "2"), ("rho2", "1"), ("alpha1", "0.5"), ("alpha2", "1"), ("k1", k1), ("k2", "uniform(1)")],
        )
    };
    for_all(500, damaged(kernels), |k1| answered(problem(&k1))).at_least(&[("read", 10), ("refused", 100)]);
}

#[test]
fn a_damaged_file_is_refused_or_answered() {
    let file = texts(&[
        "model = \"quiescent\"\nD = 1\ngamma1 = 1/2 # note\ngamma2 = 2.5\nr = '1'\n[expect]\ninvasion = [\"yes\"]",
    ]);
    for_all(500, damaged(file), |text| answered(Problem::from_toml(&text))).at_least(&[("read", 20), ("refused", 100)]);
}

#[test]
fn a_damaged_report_is_refused_or_still_true() {
    let mut reports =
        ["a2=2", "d2=32", "a1=0.5..2"].map(|change| certified(&with(FIGURE_2, change)).to_json_line()).to_vec();
    reports.push(
        lindet::threshold(&problem(&with(FIGURE_2, "a1=0.5..2")), "a1", &Options::default()).unwrap().to_json_line(),
    );
    let tally = for_all(1500, damaged(reports), |text| match lindet::verify(&text) {
        Ok(verified) => {
            let truth = lindet::certify(verified.report().problem());
            assert!(
                verified.report().speed().zip(truth.speed()).is_none_or(|(claimed, truth)| claimed.overlaps(&truth))
            );
            "verified"
        }
        Err(lindet::VerifyError::Rejected { .. }) => "rejected",
        Err(_) => "unreadable",
    });
    tally.at_least(&[("verified", 10), ("rejected", 50), ("unreadable", 100)]);
}

#[test]
fn input_past_a_limit_is_refused_and_input_at_it_is_read() {
    type Case = (&'static str, usize, fn(usize) -> String);
    let cases: [Case; 5] = [
        ("fisher r=1 D=", limits::NUMBER_DIGITS, |size| "1".repeat(size)),
        ("fisher r=1 D=", limits::EXPONENT as usize, |size| format!("1e-{size}")),
        ("fisher D=1 f=", limits::DEGREE, |size| format!("u-u^{size}")),
        ("fisher D=1 f=", limits::FORMULA_LENGTH, |size| {
            format!("u*{}{}", ["11", "1"][size % 2], "+u".repeat((size - 3) / 2))
        }),
        ("beverton-holt rho1=2 rho2=1 alpha1=0.5 alpha2=1 k2=uniform(1) k1=", limits::KERNEL_TERMS, |size| {
            vec![format!("1/{size}*uniform(1)"); size].join("+")
        }),
    ];
    for (words, limit, value) in cases {
        let read = |size| format!("{words}{}", value(size)).parse::<Problem>();
        assert!(read(limit).is_ok() && read(limit + 1).is_err(), "{words} at {limit}");
    }
    let deep = format!("fisher D=1 f={}u{}", "(".repeat(1500), ")".repeat(1500));
    let many = format!(
        "beverton-holt rho1=2 rho2=1 alpha1=0.5 alpha2=1 k2=uniform(1) k1=sample({}1)",
        "1,".repeat(limits::KERNEL_DISTANCES)
    );
    assert!(deep.parse::<Problem>().is_err() && many.parse::<Problem>().is_err());
    assert!(Problem::from_toml(&"#".repeat(limits::PROBLEM_BYTES + 1)).unwrap_err().to_string().contains("larger"));
    assert!(lindet::verify(&" ".repeat(limits::REPORT_BYTES + 1)).unwrap_err().to_string().contains("larger"));
    assert!(lindet::verify(&"[".repeat(1 << 20)).is_err());
}

#[test]
fn a_front_too_steep_for_any_barrier_is_still_answered() {
    assert_eq!(answered("fisher D=1 f=u*(1-u)*(1+99999999999999999999*u)".parse()), "read");
}
