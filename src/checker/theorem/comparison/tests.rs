//! What is drawn from barriers that are taken as checked.

mod examine;

use super::*;
use crate::checker::claim::Direction;

fn number(text: &str) -> Rational {
    text.parse().unwrap()
}

fn between(lo: &str, hi: &str) -> Enclosure {
    Enclosure::rationals(lo.parse().ok(), hi.parse().ok())
}

fn relative(ratio: &str) -> Option<Speed> {
    Some(Speed::Relative(number(ratio)))
}

fn absolute(speed: &str) -> Option<Speed> {
    Some(Speed::Absolute(number(speed)))
}

fn barriers(lower: Option<Speed>, upper: Option<Speed>) -> Comparison {
    Comparison {
        on_box: None,
        release: None,
        lower: lower.map(Ok),
        upper: upper.map(Ok),
        obstacle: None,
        has_ranges: false,
        is_below_target: false,
        id: TheoremId::Barrier,
        subsystem: None,
    }
}

/// Its releases go up to 1, and are established from a half.
fn with_release(comparison: Comparison) -> Comparison {
    let from = |lower| {
        let upper = between("1", "1");
        vec![Levels { species: "u".into(), lower: between(lower, lower), upper, direction: Direction::Rises }]
    };
    Comparison { release: Some(Release { any: from("0"), established: from("1/2") }), ..comparison }
}

/// With an invasion, the linear speed lies between 2 and 3.
fn before(grows: Truth) -> Findings {
    let mut findings = Findings::new(Scope::Everything, Condition::fact("the growth rate is positive", grows));
    if grows.proved() {
        findings.report(Quantity::LinearSpeed, between("2", "3"));
    }
    findings
}

fn drawn(comparison: &Comparison, grows: Truth) -> Findings {
    let mut findings = before(grows);
    comparison.apply(&mut findings);
    findings
}

#[test]
fn a_speed_is_held_against_the_end_of_the_linear_speed_that_is_worse_for_it() {
    use Determinacy::{Linear, Nonlinear, Undecided};
    let cases = [
        (relative("3/2"), relative("2"), Nonlinear, between("3", "6")),
        (relative("1"), relative("1.001"), Undecided, between("2", "3.003")),
        (None, relative("1"), Linear, between("2", "3")),
        (absolute("3"), absolute("4"), Undecided, between("3", "4")),
        (absolute("3.001"), None, Nonlinear, between("3.001", "")),
        (None, absolute("2"), Undecided, between("0", "2")),
    ];
    for (lower, upper, verdict, speed) in cases {
        let findings = drawn(&barriers(lower, upper), Truth::True);
        assert_eq!((findings.determinacy(), findings.speed()), (verdict, Some(speed)));
        let holds = findings.theorem(TheoremId::Barrier).is_some_and(|own| own.status == Status::Holds);
        assert_eq!(holds, verdict != Undecided);
    }
}

#[test]
fn nothing_is_drawn_from_a_flawed_barrier_or_without_knowing_whether_the_invader_grows() {
    let flawed = Comparison { lower: Some(Err(Flaw::Residual)), ..barriers(None, None) };
    let findings = drawn(&flawed, Truth::True);
    assert_eq!((findings.speed(), findings.theorems[0].status), (Some(between("0", "")), Status::Undecided));
    let findings = drawn(&with_release(barriers(absolute("4"), absolute("5"))), Truth::Unknown);
    assert!(findings.theorems.is_empty() && findings.front.is_none() && findings.floor.is_none());
}

#[test]
fn the_grounds_name_each_lemma_that_was_used() {
    for (lower, upper, grows) in [
        (absolute("1"), None, Truth::True),
        (None, absolute("9"), Truth::True),
        (absolute("1"), absolute("9"), Truth::False),
        (None, None, Truth::True),
    ] {
        for has_ranges in [false, true] {
            let comparison = Comparison { has_ranges, ..barriers(lower.clone(), upper.clone()) };
            let used = drawn(&if grows.proved() { comparison } else { with_release(comparison) }, grows).used;
            let is_used = lower.is_some() || upper.is_some();
            assert_eq!(used.theorems().any(|id| id == TheoremId::Barrier), is_used);
            assert_eq!(used.lemmas().any(|id| id == LemmaId::BarrierBox), is_used && has_ranges);
        }
    }
}

#[test]
fn a_barrier_in_a_box_says_nothing_of_a_named_models_small_release() {
    let in_box = with_release(barriers(absolute("4"), absolute("5")));
    let findings = drawn(&in_box, Truth::True);
    assert_eq!((findings.determinacy(), findings.speed()), (Determinacy::Undecided, Some(between("0", ""))));
    let findings = drawn(&Comparison { is_below_target: true, ..in_box }, Truth::True);
    assert!(findings.determinacy() == Determinacy::Nonlinear && findings.behind.is_empty());
}

#[test]
fn a_lower_barrier_speaks_only_of_releases_above_it() {
    for (lower, least) in [(None, "0"), (absolute("4"), "1/2")] {
        let typed = Comparison { on_box: Some(OnBox::without_box()), ..with_release(barriers(lower, absolute("5"))) };
        assert_eq!(drawn(&typed, Truth::True).behind[0].lower, between(least, least));
    }
}

#[test]
fn a_front_has_a_direction_only_if_both_barriers_agree_on_it() {
    let front = |lower, upper| drawn(&with_release(barriers(lower, upper)), Truth::False);
    for (least, most, way) in [
        ("1e-9", "1", Front::Advances),
        ("-1", "-1e-9", Front::Retreats),
        ("0", "1", Front::Undecided),
        ("-1", "0", Front::Undecided),
    ] {
        let findings = front(absolute(least), absolute(most));
        assert_eq!((findings.front, findings.value(Quantity::FrontSpeed)), (Some(way), Some(between(least, most))));
        assert_eq!(findings.behind[0].lower, between("1/2", "1/2"));
    }
    for (lower, upper) in [(None, absolute("-1")), (absolute("1"), None), (relative("1"), relative("2"))] {
        let findings = front(lower, upper);
        assert!(findings.front == Some(Front::Undecided) && findings.theorems.is_empty());
    }
    assert_eq!(drawn(&barriers(absolute("1"), absolute("2")), Truth::False).front, None);
}

#[test]
fn barriers_for_one_class_of_stages_say_nothing_of_another() {
    let stages = |core: &[usize], outer: &[usize]| InvadingStages::new(core.into(), outer.into(), vec![0]);
    let subsystem = Some(Subsystem { stages: stages(&[1], &[1]), names: vec!["a".into(), "b".into(), "c".into()] });
    let boxed = with_release(barriers(absolute("4"), absolute("5")));
    let comparison = Comparison { subsystem, on_box: Some(OnBox::without_box()), ..boxed };
    let verdict = |found: Option<InvadingStages>| {
        let mut findings = before(Truth::True);
        findings.stages = found.map(Box::new);
        comparison.apply(&mut findings);
        findings.determinacy()
    };
    assert_eq!(verdict(Some(stages(&[1], &[1]))), Determinacy::Nonlinear);
    let others = [Some(stages(&[2], &[2])), Some(stages(&[1], &[1, 2])), Some(stages(&[], &[1])), None];
    assert_eq!(others.map(verdict), [Determinacy::Undecided; 4]);

    // A front is about that class, with the stages that feed it absent and the others at any density.
    let findings = drawn(&comparison, Truth::False);
    let greatest: Vec<_> = findings.behind.iter().map(|levels| levels.upper.clone()).collect();
    assert_eq!(greatest, [Enclosure::ZERO, between("1", "1"), Enclosure::INFINITY]);
    assert_eq!(findings.stages().unwrap().core, [1]);
}
