use super::*;
use crate::checker::claim::Status::{self, Fails, Holds, Undecided};
use crate::checker::problem::Problem;
use Direction::{Falls, Rises};
use TheoremId::{Tangent, TangentBound};

fn on_box(words: &str, directions: &[Direction], corner: &[&str]) -> OnBox {
    let problem: Problem = words.parse().unwrap();
    let (system, corner) = (problem.system().unwrap(), corner.iter().map(|level| level.parse().unwrap()));
    let cone = system.cone(directions, problem.spans()).unwrap();
    OnBox::examine(system, &cone, directions, &corner.collect::<Vec<_>>(), true)
}

#[test]
fn each_theorem_holds_only_on_a_box_that_meets_all_its_hypotheses() {
    let cases: [(&str, &str, [Status; 2], TheoremId, bool); 9] = [
        ("2*n/(1+n)", "1", [Holds, Holds], Tangent, true),
        ("2*n/(1+n)", "0.999", [Fails, Undecided], TangentBound, false),
        ("2*n*(1+3*n)/(1+7*n^2)", "1", [Holds, Fails], Tangent, true),
        // These overshoot. The first peaks at 1.104.
        ("3*n*exp(-n)", "1.2", [Fails, Holds], Tangent, true),
        ("3*n*exp(-n)", "1.09", [Fails, Undecided], TangentBound, false),
        ("3*n*(1-n)", "0.99", [Fails, Holds], Tangent, true),
        ("3*n*(1-n)", "1", [Fails, Holds], TangentBound, false),
        ("n*(1.5+4*n)*exp(-2*n)", "2", [Fails, Fails], TangentBound, false),
        ("2*n/(1+n+0.1*n*sqrt((n-0.5)^2))", "1", [Undecided, Undecided], TangentBound, false),
    ];
    for (law, corner, statuses, id, keeps_up) in cases {
        let found = on_box(&format!("recursion n_next=disperse(gaussian(1),{law})"), &[Rises], &[corner]);
        let theorems = |grows| found.theorems(&Condition::fact("it grows", grows), Some(Truth::True));
        let [first, second] = &theorems(Truth::True)[..] else { panic!("{law}") };
        assert_eq!(
            ([first.status, second.status], second.id, found.keeps_up()),
            (statuses, id, keeps_up),
            "{law} {corner}"
        );
        assert_eq!([Truth::False, Truth::Unknown].map(|grows| theorems(grows)[1].status), [Fails, Undecided]);
    }
}

#[test]
fn without_a_box_nothing_holds() {
    let found = OnBox::without_box();
    let theorems = found.theorems(&Condition::fact("it grows", Truth::True), None);
    assert!(!found.keeps_up() && theorems.len() == 1 && theorems[0].status == Undecided);
}

#[test]
fn a_conflict_is_named_in_densities() {
    let names = |words: &str, directions: &[Direction], conflict: &str| {
        on_box(words, directions, &["1", "1"]).cooperative.conditions.iter().any(|own| own.text() == conflict)
    };
    assert!(names("reaction-diffusion u_t=u*(1-u-w) w_t=u-w", &[Rises, Rises], "u_t does not fall as w rises"));
    assert!(names(
        "reaction-diffusion u_t=u*(w-u) w_t=w*(1-w-u) w_ahead=1",
        &[Rises, Falls],
        "u_t does not rise as w rises"
    ));
}
