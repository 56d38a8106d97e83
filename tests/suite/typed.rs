//! Systems that users type: against the named models, and against forged evidence.

use crate::generators::problems;
use crate::verification::{rejected, saved};
use crate::*;
use lindet::{Axis, Determinacy, Front, Invasion, Model, Options, Quantity, Rational};
use proptest::prelude::*;
use serde_json::{Value, json};

fn typed(words: &str) -> String {
    format!("reaction-diffusion {words}")
}

/// A named problem, written out with its own parameters.
fn copy(named: &Problem) -> Problem {
    let value = |key| named.entries().find(|entry| entry.0 == key).map(|entry| entry.1);
    let law = |x: &str| value("f").map_or(format!("r*{x}*(1-{x})"), String::from);
    let equations = match named.model() {
        Model::LotkaVolterra => "p_t=d1*p_xx+r1*p*(1-p-a1*q) q_t=d2*q_xx+r2*q*(1-q-a2*p) q_ahead=1".into(),
        Model::AlleeLotkaVolterra => {
            "u_t=d1*u_xx+r1*u*(1-u/k-a1*v) v_t=d2*v_xx+r2*v*((v-alpha)*(1-v)-a2*u) v_ahead=1".into()
        }
        Model::Sedentary => format!("w_t={}-gamma1*w+gamma2*v v_t=D*v_xx+gamma1*w-(mu+gamma2)*v", law("w")),
        Model::Quiescent => format!("v_t=D*v_xx+{}-gamma2*v+gamma1*w w_t=gamma2*v-gamma1*w", law("v")),
        _ => format!("u_t=D*u_xx+{}", law("u")),
    };
    let numbers = named.entries().filter(|entry| entry.0 != "f").map(|(key, value)| format!(" {key}={value}"));
    problem(&typed(&(equations + &numbers.collect::<String>())))
}

#[test]
#[ignore = "slow, and run by .ci/run"]
fn typed_copies_agree_with_the_named_models() {
    let models = [Model::LotkaVolterra, Model::AlleeLotkaVolterra, Model::Sedentary, Model::Quiescent, Model::Fisher];
    let tally = for_all(100, proptest::sample::select(models.to_vec()).prop_flat_map(problems), |words| {
        let named = certified(&words);
        let own = lindet::certify(&copy(named.problem()));
        assert_eq!((own.invasion(), own.is_contained()), (named.invasion(), named.is_contained()));
        for quantity in [Quantity::LinearSpeed, Quantity::DecayRate, Quantity::Speed, Quantity::FrontSpeed] {
            let both = named.value(quantity).zip(own.value(quantity));
            assert!(both.is_none_or(|(first, second)| first.overlaps(&second)), "{quantity}");
        }
        lindet::verify(&own.to_json()).unwrap();
        match (named.determinacy(), own.determinacy()) {
            (Determinacy::Undecided, _) | (_, Determinacy::Undecided) => "undecided",
            (first, second) => {
                assert_eq!((first, named.front()), (second, own.front()));
                own.front().map_or(first.as_str(), |_| "front")
            }
        }
    });
    tally.at_least(&[("linear", 40), ("nonlinear", 5), ("front", 4)]);
    assert!(tally.share("undecided") < 0.08);
}

#[test]
fn a_bistable_speed_is_enclosed_in_any_units_and_of_either_sign() {
    let cases = (log_uniform(1e-6, 1e6), log_uniform(1e-6, 1e6), log_uniform(1e-4, 1e8), 1..100);
    let tally = for_all(25, cases, |(d, r, capacity, percent)| {
        let report =
            certified(&typed(&format!("N_t=D*N_xx+r*N*(1-N/K)*(N/K-a) D={d} r={r} K={capacity} a={percent}/100")));
        let (unit, (lo, hi)) = ((d * r).sqrt(), report.value(Quantity::FrontSpeed).unwrap().to_f64());
        let exact = unit * (1.0 - f64::from(percent) / 50.0) / 2_f64.sqrt();
        assert!(lo < exact && exact < hi && hi - lo < (2e-3 * exact.abs()).max(2e-4 * unit));
        report.front().unwrap().as_str()
    });
    tally.at_least(&[("advances", 5), ("retreats", 5)]);
}

/// The bare claim, with some evidence.
fn claim(report: &Value, fields: Value) -> Value {
    let mut bare =
        json!({"format": 1, "problem": report["problem"], "invasion": report["invasion"], "determinacy": "undecided"});
    (bare["evidence"], bare["behind"]) = (report["evidence"].clone(), report["behind"].clone());
    fields.as_object().unwrap().iter().for_each(|(key, value)| bare[key] = value.clone());
    bare
}

fn refusal(report: &Value) -> String {
    lindet::verify(&report.to_string()).map(|verified| verified.to_string()).unwrap_err().to_string()
}

#[test]
fn a_verdict_holds_only_for_the_releases_that_it_names() {
    let words = typed("u_t=u_xx+u*(1-u)*(2-u)*(20-u)/40");
    let (small, large) = (saved(&words), saved(&format!("{words} u_behind=20")));
    assert_eq!([&small["determinacy"], &large["determinacy"]], ["linear", "nonlinear"]);
    assert_eq!(rejected(&small, "/behind/u/hi", json!("20")), "behind");
    assert_eq!(rejected(&small, "/behind", json!({})), "behind");
    assert_eq!(rejected(&small, "/evidence/corner/levels/0", json!("20")), "theorems.tangent");
    assert_eq!(rejected(&large, "/behind/u/lo", json!("0.5")), "behind");
    assert_eq!(rejected(&large, "/behind/u", json!({"lo": "0", "hi": "100", "varies": true})), "behind");
    // A lower barrier must lie in the box, and the box must stop.
    for level in ["1", "19.9999999"] {
        let bare = claim(&large, json!({"determinacy": "nonlinear"}));
        assert_eq!(rejected(&bare, "/evidence/corner/levels/0", json!(level)), "determinacy");
    }
    // A named model speaks of small releases, so it can use neither that barrier nor that box.
    let named = saved("fisher D=1 f=u*(1-u)*(2-u)*(20-u)/40");
    let mut forged = json!({"format": 1, "problem": named["problem"], "invasion": "yes", "determinacy": "undecided", "evidence": large["evidence"]});
    forged["values"] = json!({"speed": {"lo": "2.1", "hi": "inf"}});
    assert!(refusal(&forged).contains("values.speed"));
    forged["evidence"].as_object_mut().unwrap().remove("corner");
    assert!(refusal(&forged).contains("stays below the target"));
}

#[test]
fn a_flip_between_two_states_behind_names_both() {
    let varied = problem(&typed("u_t=u_xx+u*(10-u)*((u-1)^2+a) a=-0.2..0.2"));
    let flip = lindet::threshold(&varied, "a", &Options::default().digits(1).unwrap().budget(1))
        .map(|report| report.to_json());
    let statement = lindet::verify(&flip.unwrap()).unwrap().to_string();
    assert!(statement.contains("(behind: u from 0 to ") && statement.contains("(behind: u from 9.9"), "{statement}");
}

#[test]
fn a_front_is_found_where_only_a_huge_release_overcomes_the_resident() {
    let named = "allee-lotka-volterra d1=1 d2=1 r1=1 r2=1 a1=1.2 a2=0.02 k=1 alpha=0.1";
    let own = typed("u_t=u_xx+u*(1-u-1.2*v) v_t=v_xx+v*((v-0.1)*(1-v)-0.02*u) v_ahead=1");
    let speeds = [named, &own].map(|words| {
        let report = certified(words);
        assert_eq!(report.front(), Some(Front::Retreats), "{report}");
        report.value(Quantity::FrontSpeed).unwrap()
    });
    assert!(speeds[0].overlaps(&speeds[1]));
    // This resident comes back from any release, so there is no state behind.
    assert_eq!(certified("lotka-volterra d1=1 d2=1 r1=1 r2=1 a1=1.2 a2=0.02").front(), None);
}

#[test]
fn one_barrier_in_a_small_box_does_not_make_a_front_retreat() {
    let report = saved(&typed("u_t=u_xx+u*(1-u)*(u-0.2)"));
    // 0.1·exp(−z/5) has N < 0 at the speed −0.1.
    let component = json!({"behind": 0.1, "pieces": [[0.0, 0.1, 0.1, 0.1, 0.1, 0.0, 0.1]], "ahead": {"power": 1, "corrections": []}});
    let upper = json!({"speed": -0.1, "knots": [0.0, 1.0], "components": [component], "decay_length": 5, "unit": 1.0});
    let mut forged = claim(&report, json!({"front": "retreats", "behind": {"u": {"lo": "0.1", "hi": "0.1"}}}));
    forged["evidence"] = json!({"corner": {"directions": ["rises"], "levels": ["0.1"]}, "upper_barrier": upper});
    let message = refusal(&forged);
    assert!(message.contains("front") && !message.contains("cannot prove"), "{message}");
    forged["evidence"]["lower_barrier"] = report["evidence"]["lower_barrier"].clone();
    assert!(refusal(&forged).contains("stays below the target"));
    forged["evidence"]["corner"] = report["evidence"]["corner"].clone();
    assert!(refusal(&forged).contains("high enough"));
    for barrier in ["lower_barrier", "upper_barrier"] {
        assert_eq!(rejected(&report, &format!("/evidence/{barrier}"), json!(null)), "front");
    }
}

#[test]
fn an_upper_barrier_may_leave_the_box_only_where_the_system_stays_cooperative() {
    // Within the box v = 1 lets u grow at 4. At v = 2 it would not help at all.
    let report = saved(&typed("u_t=u_xx+u*(1-u)*(1+3*v*(2-v)) v_t=100*u*(1-v)-v*(1-u)"));
    assert_eq!(report["determinacy"], "nonlinear");
    let level = |x: f64, power| json!({"behind": x, "pieces": [[0.0, x, x, x, x, 0.0, x]], "ahead": {"power": power, "corrections": []}});
    let mut high = claim(&report, json!({"values": {"speed": {"lo": "2", "hi": "300"}}}));
    high["evidence"]["upper_barrier"] =
        json!({"speed": 300.0, "knots": [0.0, 1.0], "components": [level(1.0, 1), level(1.0, 1)], "decay_length": 1});
    lindet::verify(&high.to_string()).unwrap();
    high["evidence"]["upper_barrier"]["components"][1] = level(1.001, 1);
    assert!(refusal(&high).contains("the system is cooperative"));
}

#[test]
fn a_system_that_is_not_cooperative_has_no_claim_on_its_true_speed() {
    let words = typed("p_t=p_xx+p*(2*n-1) n_t=n_xx+n*(1-n-p) n_ahead=1");
    let text = certified(&words).to_string().replace('\n', " ");
    assert!(
        text.contains("nothing is proved of the true speed") && text.contains("p_t does not rise as n rises"),
        "{text}"
    );
    let floor = json!({"values": {"speed": {"lo": "2", "hi": "inf"}}, "behind": {"p": {"lo": "0", "hi": "0.1"}, "n": {"lo": "1", "hi": "1"}}});
    assert!(lindet::verify(&claim(&saved(&words), floor).to_string()).is_err());
    // One wrong sign among three species, far too small to move the barrier, spoils it.
    let three = typed(
        "p_t=p_xx+p*(1-p-0.4*q-0.3*s) q_t=4*q_xx+q*(1-q-2*p) s_t=s*(1-s-2*p+e*p*(1-q)^2*(q-1/2)) q_ahead=1 s_ahead=1 e=0",
    );
    let report = saved(&three);
    let bare = claim(&report, json!({"determinacy": report["determinacy"]}));
    lindet::verify(&bare.to_string()).unwrap();
    assert_eq!(rejected(&bare, "/problem/e", json!("1e-30")), "determinacy");
    assert_eq!(rejected(&bare, "/evidence/corner/directions/2", json!("rises")), "determinacy");
    assert_eq!(rejected(&bare, "/problem/q_t", json!("4*q_xx+q*(1-q-2*p)*(3*p-1)/(3*p-1)")), "determinacy");
}

#[test]
fn ranges_thresholds_and_maps_follow_the_front() {
    let cubic = |range: &str| problem(&typed(&format!("u_t=D*u_xx+u*(1-u)*(u-a) {range}")));
    let whole = lindet::certify(&cubic("D=2 a=0.1..0.3"));
    let (lo, hi) = whole.value(Quantity::FrontSpeed).unwrap().to_f64();
    assert!(whole.front() == Some(Front::Advances) && (0.395..0.4).contains(&lo) && (0.8..0.805).contains(&hi));
    let mixed = lindet::certify(&cubic("D=2 a=0.3..0.6"));
    assert_eq!((mixed.invasion(), mixed.front()), (Invasion::No, Some(Front::Mixed)));
    let flip = lindet::threshold(&cubic("D=2 a=0.2..0.9"), "a", &Options::default().digits(4).unwrap()).unwrap();
    let place = flip.value(Quantity::Threshold).unwrap();
    assert!(place.contains(&"1/2".parse::<Rational>().unwrap().into()) && place.to_f64().1 < 0.5001);
    assert!(flip.to_string().starts_with("An established front advances at a"));
    [whole, mixed, flip].iter().for_each(|report| drop(lindet::verify(&report.to_json()).unwrap()));

    let map = lindet::map(
        &cubic("D=1..1.1 a=0.2..0.9"),
        Axis::linear("a"),
        Axis::linear("D"),
        &Options::default().budget(40),
    )
    .unwrap();
    assert!(map.share_of_front(Front::Advances) > 0.3 && map.share_of_front(Front::Retreats) > 0.45);
    for cell in &map.cells {
        assert!(cell.front.is_none_or(|front| if front == Front::Advances {
            cell.x[1].to_f64() < 0.5
        } else {
            cell.x[0].to_f64() > 0.5
        }));
    }
}

#[test]
fn bad_systems_name_the_key_and_the_fix() {
    for (words, key, fix) in [
        ("u_t=u_xx+rate*u", "u_t", "like rate=1"),
        ("u_t=u_xx+R*u r=1", "u_t", "letter case"),
        ("u_t=u_xx+u*(1-u) rate=2", "rate", "used by nothing"),
        ("u_t=u_xx+v_xx+u v_t=-v", "u_t", "cross-diffusion"),
        ("u_t=u*u_xx+u", "u_t", "times a constant"),
        ("u_t=D*u_xx+u D=-1..1", "u_t", "0 or more"),
        ("u_t=u_xx-u_x+u", "u_t", "advection"),
        ("p_t=p*(1-q) q_t=q*(1-q) q_ahead=0.9", "q_ahead", "p_t gives 0, q_t gives"),
        ("u_t=u*(1-u) u_ahead=1", "u_ahead", "must be 0"),
        ("u_t=u*(1-u) v_behind=1", "v_behind", "no species"),
        ("u_t=u*(1-u) invader=v", "invader", "use one of u"),
        ("u_t=u*ln(u)", "u_t", "defined at the state ahead"),
    ] {
        let error = typed(words).parse::<Problem>().unwrap_err();
        assert!(error.key() == Some(key) && error.to_string().contains(fix), "{words}: {error}");
    }
}

#[test]
fn a_figure_has_both_barriers_in_the_users_units() {
    let figure = certified(&typed("N_t=400*N_xx+0.01*N*(1-N/5000)*(1+8*N/5000)")).figure();
    for trace in [figure.lower.unwrap(), figure.upper.unwrap()] {
        // The front is 5000/(1 + exp(x/100)), up to a shift.
        let place = |level: f64| trace.places[trace.densities[0].iter().position(|density| *density < level).unwrap()];
        assert!(
            (trace.densities[0][0] - 5000.0).abs() < 10.0 && (400.0..480.0).contains(&(place(500.0) - place(4500.0)))
        );
    }
    let least = figure.speeds.iter().min_by(|a, b| a.1.total_cmp(&b.1)).unwrap();
    assert!((least.0 - 0.005).abs() < 1e-9 && (least.1 - 4.0).abs() < 1e-9);
}
