//! Typed systems in the simulator: exact speeds, and every proved speed against a measured one.

use crate::*;
use approx::assert_relative_eq;
use lindet::{Determinacy, Fate, Quantity, Settings, Simulation};

fn typed(words: &str) -> String {
    format!("reaction-diffusion {words}")
}

fn simulated(words: &str, settings: Settings) -> Simulation {
    lindet::simulate(&problem(&typed(words)), &settings).unwrap_or_else(|error| panic!("{words}: {error}"))
}

#[track_caller]
fn moves_at(words: &str, exact: f64) -> Simulation {
    let simulation = simulated(words, Settings::default());
    let speed = simulation.speed.unwrap_or_else(|| panic!("{words}: {} {:?}", simulation.fate, simulation.reason));
    assert!((speed.value - exact).abs() <= speed.error.min(0.005 * exact.abs()), "{words}: {speed:?}, not {exact}");
    assert_eq!(simulation.fate, if exact > 0.0 { Fate::Spreads } else { Fate::Retreats });
    simulation
}

#[test]
fn one_species_has_its_exact_speed_in_any_units() {
    let logistic = moves_at("n_t=D*n_xx+r*n*(1-n/K) D=400 r=0.01 K=5000", 4.0);
    assert_relative_eq!(logistic.behind.unwrap()[0], 5000.0, max_relative = 1e-6);
    assert_eq!((logistic.components, &logistic.species[..]), (&["w1"][..], &["n".to_string()][..]));
    moves_at("n_t=n_xx+n*(1-n/K)*(1+8*n/K) K=1e-30", 2.5);
    moves_at("u_t=u_xx+u*(1-u) u_behind=1e99", 2.0);
    moves_at("u_t=u_xx+u^2*(1-u)", 0.5_f64.sqrt());
    moves_at("u_t=u_xx+2*(1-exp(-u))-u", 2.0);
}

#[test]
fn an_established_front_advances_or_retreats() {
    let allee = "n_t=400*n_xx+0.01*n*(1-n/5000)*(n/5000-a)";
    for threshold in [0.2, 0.7] {
        let front = moves_at(&format!("{allee} a={threshold} n_behind=4500"), 8_f64.sqrt() * (0.5 - threshold));
        assert!(front.fills_half_line);
    }
    assert_eq!(simulated(&format!("{allee} a=0.3 n_behind=500"), Settings::default()).fate, Fate::DiesOut);
    let unaided = format!("{allee} a=0.2");
    assert_eq!(simulated(&unaided, Settings::default()).fate, Fate::DiesOut);
    assert_eq!(simulated(&unaided, Settings::default().release(5000.0)).fate, Fate::Spreads);
}

#[test]
#[ignore = "slow, and run by .ci/run"]
fn predators_and_epidemics_are_pulled() {
    moves_at("p_t=p_xx+p*(2*h-1) h_t=h_xx+h*(1-h-p) h_ahead=1", 2.0);
    let cycling = moves_at("p_t=p_xx+p*(h/(0.2+h)-0.4) h_t=h*(1-h)-p*h/(0.2+h) h_ahead=1", (26.0_f64 / 15.0).sqrt());
    let epidemic = moves_at("i_t=i_xx+0.002*s*i-i s_t=-0.002*s*i r_t=i s_ahead=1000", 2.0);
    assert_eq!((cycling.behind, epidemic.behind), (None, None));
}

#[test]
fn species_keep_their_order_and_their_signs() {
    // The order is u, c, d, v, and the class is u and v. The follower c passes through 0, and d is negative behind.
    let words = "u_t=u_xx+2*v-u-u^2 c_t=3*u-2-c v_t=v_xx+u*2-v-v^2 d_t=d_xx-u-d c_ahead=-2";
    let behind = moves_at(words, 2.0).behind.unwrap();
    assert_relative_eq!(&behind[..], &[1.0, 1.0, -1.0, 1.0][..], max_relative = 1e-6);
}

#[test]
fn twelve_stages_are_followed() {
    let stage = |i: usize| format!("n{i}_t=n{i}_xx+2*n{}-n{i}-n{i}^2", (i + 11) % 12);
    let words = (0..12).map(stage).collect::<Vec<_>>().join(" ");
    let confined = simulated(&words, Settings::default().habitat(std::f64::consts::TAU));
    assert_relative_eq!(confined.growth_rate, 0.75, max_relative = 0.01);
    assert_eq!(simulated(&words, Settings::default().duration(5.0)).profiles[0].densities.len(), 12);
}

#[test]
fn a_habitat_has_its_critical_length() {
    for (length, fate) in [(600.0, Fate::DiesOut), (660.0, Fate::Persists)] {
        assert_eq!(simulated("n_t=400*n_xx+0.01*n*(1-n/5000)", Settings::default().habitat(length)).fate, fate);
    }
}

#[test]
fn systems_without_a_front_get_no_speed() {
    for words in [
        "u_t=u*(1-u) v_t=v_xx+u-v",
        "u_t=u_xx+u",
        "u_t=u_xx+u^2",
        "u_t=u_xx-u",
        "u_t=u_xx+0*u",
        "u_t=u_xx+u*exp(exp(u))",
        "u_t=u_xx+u*(1-u)-v v_t=u-v",
        "u_t=u_xx+u*(1-u) v_t=v_xx+9*v*(1-v)+u",
        "u_t=u_xx+u*(1-u)*(u-0.5) u_behind=1",
    ] {
        let settings = Settings::default().effort(0.01);
        let simulation = typed(words).parse().and_then(|problem| lindet::simulate(&problem, &settings));
        assert_eq!(simulation.ok().and_then(|simulation| simulation.speed), None, "{words}");
    }
}

/// Cooperative systems, with `a`, `b` and `c` between 0 and 1.
const FAMILIES: [&str; 7] = [
    "u_t=d*u_xx+r*u*(1-u)*(u-a+b*c) u_behind=1",
    "p_t=p_xx+p*(1-p-(1+2*a)*q) q_t=d*q_xx+r*q*(1-q-(1+3*b+c)*p) q_ahead=1 p_behind=1 q_behind=0",
    "p_t=p_xx+p*(1-p-a*q/2-b*s/2) q_t=d*q_xx+r*q*(1-q-4*c*p) s_t=s_xx+s*(1-s-2*p) q_ahead=1 s_ahead=1",
    "h_t=h_xx+(1+a)*v*(1-h)-b*h v_t=d*v_xx+r*((1+c)*h*(1-v)-v)",
    "u_t=u_xx+u*(a-u+b*(v-1)) v_t=d*v_xx+r*v*(1-v+c*u) v_ahead=1",
    "n_t=n_xx+j-n j_t=d*j_xx+r*((4+4*a)*n^2/(1+n^2)+b*c*n-j) n_behind=5",
    "n_t=n_xx+m-n e_t=r*((1+a+8*b*n)*n/(1+n^2)-e) l_t=d*l_xx+e-l m_t=(1+c)*(l-m)",
];

#[test]
fn proved_speeds_agree_with_measured_ones() {
    let shares = [log_uniform(0.15, 0.9), log_uniform(0.15, 0.9), log_uniform(0.15, 0.9)];
    let cases = (0..FAMILIES.len(), shares, log_uniform(0.2, 5.0), log_uniform(0.3, 3.0));
    let tally = for_all(8, cases, |(family, [a, b, c], d, r)| {
        let words = format!("{} a={a} b={b} c={c} d={d} r={r}", FAMILIES[family]);
        let report = certified(&typed(&words));
        let linear = report.value(Quantity::LinearSpeed).filter(|_| report.determinacy() == Determinacy::Linear);
        let Some(proved) = report.value(Quantity::FrontSpeed).or(report.speed()).or(linear) else { return "unproved" };
        let Some(measured) = simulated(&words, Settings::default()).speed else { return "inconclusive" };
        let ((lo, hi), tolerance) = (proved.to_f64(), measured.error.min(0.005 * measured.value.abs()));
        assert!((lo - tolerance..=hi + tolerance).contains(&measured.value), "{words}: {measured:?}, not {lo} to {hi}");
        if hi - lo < 0.02 * measured.value.abs() { "agrees" } else { "within wide bounds" }
    });
    tally.at_least(&[("agrees", 7)]);
}
