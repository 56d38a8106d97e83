use crate::*;
use lindet::theorem::{Hl10, Llw21};
use lindet::{Determinacy, Model, Options, Outcome, Quantity, Rational, Status};

#[test]
fn a_proof_carries_its_conclusion_and_a_violation_its_sides() {
    let Ok(Outcome::Holds(proof)) = lindet::prove::<Llw21>(&problem(FIGURE_2)) else { panic!() };
    assert_eq!(proof.speed().unwrap().to_string(), "1.154700538…");
    assert_eq!(proof.conditions().len(), 3);
    lindet::verify(&proof.report().to_json()).unwrap();

    let Ok(Outcome::Fails(violations)) = lindet::prove::<Llw21>(&problem(&with(FIGURE_2, "d2=2.25 a2=1"))) else {
        panic!()
    };
    assert_eq!(violations.iter().map(|violation| violation.hypothesis()).collect::<Vec<_>>(), ["d2/d1 <= 2"]);
    assert_eq!(violations[0].sides().unwrap().clone().map(|side| side.to_string()), ["2.25", "2"]);
    assert_eq!(lindet::prove::<Hl10>(&problem(FIGURE_2)).unwrap_err().key(), Some("model"));
}

#[test]
fn a_formula_fails_at_a_witness_and_a_pole_leaves_it_undecided() {
    let check = |f| lindet::prove::<Hl10>(&problem(&format!("quiescent D=1 gamma1=1 gamma2=1 f={f}"))).unwrap();
    let Outcome::Fails(violations) = check("v*(1-v)*(1+1.01*v)") else { panic!() };
    assert!(violations[0].witness().unwrap().upper() < "1/101".parse::<Rational>().unwrap().into());
    assert!(matches!(check("v*(1-v)*(3*v-1)/(3*v-1)"), Outcome::Undecided(open) if !open.is_empty()));
}

#[test]
fn a_pole_is_no_zero() {
    let report = certified("fisher D=1 f=u/(1-u)");
    assert_eq!(
        report.theorems()[0].conditions().last().map(|last| (last.hypothesis(), last.status())),
        Some(("f has a positive zero", Status::Undecided))
    );
}

#[test]
fn a_tie_is_undecided_without_exact_arithmetic() {
    let tie = problem("lotka-volterra d1=1 d2=0.9 r1=0.7 r2=0.7 a1=0.2 a2=9.4");
    let status = |options| lindet::certify_with(&tie, &options).theorems()[0].status();
    assert_eq!(
        [status(Options::default().most_bits(53)), status(Options::default())],
        [Status::Undecided, Status::Holds]
    );
}

#[test]
fn every_model_reaches_many_digits() {
    let kernels = "beverton-holt rho1=2 rho2=1 alpha1=0.5 alpha2=1.5 k1=0.5*rooftop(2)+0.3*laplace(0.5)+0.2*lattice(0.5,1) k2=uniform(1)";
    let problems = Model::ALL
        .iter()
        .map(|model| (model.example(), 200))
        .chain([(problem(kernels), 1000), (problem(FIGURE_2), 1000)]);
    for (problem, digits) in problems {
        let (report, coarse) =
            (lindet::certify_with(&problem, &Options::default().digits(digits).unwrap()), lindet::certify(&problem));
        let speed = report.value(Quantity::LinearSpeed).unwrap();
        let width = &speed.hi().unwrap() - &speed.lo().unwrap();
        assert!(width <= &speed.lo().unwrap() * &format!("1e-{digits}").parse().unwrap(), "{problem}");
        assert!(report.values().all(|(quantity, value)| coarse.value(quantity).unwrap().overlaps(&value)), "{problem}");
        lindet::verify(&report.to_json()).unwrap();
    }
    assert!(Options::default().digits(1001).is_err() && Options::default().digits(0).is_err());
}

#[test]
fn equilibria_have_the_stability_of_the_textbook() {
    let states = |changes| {
        let report = certified(&with(FIGURE_2, changes));
        report
            .equilibria()
            .iter()
            .map(|state| format!("{:.3} {:.3} {}", state.invader, state.resident, state.stability))
            .collect::<Vec<_>>()
    };
    assert_eq!(states("a1=0.5 a2=0.25")[1..], ["0 1 saddle", "1 0 saddle", "0.571… 0.857… sink"]);
    assert_eq!(states("a1=2 a2=4")[1..], ["0 1 sink", "1 0 sink", "0.142… 0.428… saddle"]);
    assert_eq!(states("a1=0.5 a2=1"), ["0 0 source", "0 1 saddle", "1 0 degenerate"]);
}

#[test]
fn the_text_report_leads_with_the_answer_and_fits_a_screen() {
    for model in Model::ALL {
        let text = lindet::certify(&model.example()).to_string();
        assert!(
            text.starts_with("The ")
                && text.lines().count() <= 45
                && text.lines().all(|line| line.chars().count() <= 100),
            "{text}"
        );
    }
    let text = certified(&with(FIGURE_2, "d2=2.5")).to_string();
    assert!(text.contains("✗ d2/d1 <= 2: 2.5 against 2, fails by 0.5"), "{text}");
}

#[test]
fn verdicts_alone_agree_with_the_full_report() {
    for model in Model::ALL {
        let (quick, full) = (
            lindet::certify_with(&model.example(), &Options::default().verdicts_only()),
            lindet::certify(&model.example()),
        );
        assert_eq!((quick.invasion(), quick.determinacy()), (full.invasion(), full.determinacy()));
        assert!(quick.speed().unwrap().overlaps(&full.speed().unwrap()));
    }
    assert_eq!(certified(FIGURE_2).determinacy(), Determinacy::Linear);
}

#[test]
fn allee_equilibria_have_their_stability() {
    let states = |words: &str| {
        certified(words)
            .equilibria()
            .iter()
            .map(|state| format!("{:.2} {}", state.resident, state.stability))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let diffusing = "allee-lotka-volterra d1=1 d2=1 r1=4 r2=1 a1=0.5 a2=0.0625 k=1 alpha=0.25";
    assert_eq!(states(diffusing), "0 saddle, 0.25 source, 1 saddle, 0 sink, 0.32… saddle, 0.95… sink");
    assert_eq!(states(&with(diffusing, "a2=1/8 alpha=7/16")).rsplit(", ").next(), Some("0.75 degenerate"));
    assert_eq!(states(&with(diffusing, "a1=2")), "0 saddle, 0.25 source, 1 sink, 0 sink, 0.28… saddle");
    let discrete = "allee-beverton-holt rho1=8 rho2=4 alpha1=2 alpha2=0.5 k1=gaussian(1) k2=gaussian(1)";
    assert_eq!(states(discrete), "0 saddle, 0.25 source, 1 sink, 0 sink, 0.39 to 0.41 saddle");
}

#[test]
fn a_release_planner_is_told_what_width_it_takes() {
    let habitat = "patchy l1=1 l2=3 D2=0.5 G2=0.5 g2=1 d1=1 d2=0.5 r=1 gamma_e=0.75 gamma_n=0.5";
    for (changes, advice) in [
        ("l2=3", "is contained: its growth rate is negative. Hostile patches of width l2 = 1.0696 or more give"),
        ("l1=3", "No hostile patch is wide enough. It would take good patches shorter than 2.46192."),
        ("gamma_e=1.1", "however narrow"),
        ("g2=0.95", "or more are enough"),
        ("g2=0.5", "Very wide hostile patches fail"),
    ] {
        let text = certified(&with(habitat, changes)).to_string().replace('\n', " ");
        assert!(text.contains(advice), "{text}");
    }
}
