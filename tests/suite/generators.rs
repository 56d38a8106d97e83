//! Random problems for every model. Each aims one parameter at a theorem's boundary, and lands on either side of it, often close.

use crate::property::log_uniform;
use lindet::Model;
use proptest::prelude::*;

/// A factor near 1 half the time, and otherwise well away from it.
fn aim() -> impl Strategy<Value = f64> + Clone {
    prop_oneof![log_uniform(0.97, 1.03), log_uniform(0.15, 0.9), log_uniform(1.2, 7.0), log_uniform(0.97, 1.03)]
}

/// A competition coefficient: mostly below 1, at times near it, at times above.
fn pressure() -> impl Strategy<Value = f64> + Clone {
    prop_oneof![6 => log_uniform(0.2, 0.85), 1 => log_uniform(0.9, 0.97), 1 => log_uniform(1.03, 1.6)]
}

fn kernel() -> impl Strategy<Value = String> + Clone {
    (0..7, log_uniform(0.5, 2.0)).prop_map(|(family, s)| match family {
        0 | 1 => format!("gaussian({s})"),
        2 => format!("laplace({:.3})", 0.5 * s),
        3 => format!("uniform({s})"),
        4 => format!("rooftop({s})"),
        5 => format!("0.9*gaussian({s})+0.1*uniform(4)"),
        _ => format!("lattice({:.3},1)", 0.49 * s),
    })
}

/// Two kernels that are equal a third of the time.
fn kernels() -> impl Strategy<Value = String> {
    (kernel(), kernel(), 0..3)
        .prop_map(|(k1, k2, choice)| format!("k1={k1} k2={}", if choice == 0 { &k1 } else { &k2 }))
}

/// The words of a problem.
pub fn problems(model: Model) -> BoxedStrategy<String> {
    let rate = || log_uniform(0.25, 4.0);
    let words = match model {
        Model::LotkaVolterra => (rate(), prop_oneof![Just(0.0), log_uniform(0.1, 2.2), log_uniform(1.8, 25.0)], log_uniform(0.15, 8.0), pressure(), aim())
            .prop_map(|(d1, mobility, r2, a1, aim)| {
                let boundary = (1.0 + (1.0 - a1).max(0.0) * (2.0 - mobility).max(0.0) / r2) / a1;
                format!("d1={d1} d2={:.4} r1=1 r2={r2} a1={a1} a2={:.4}", d1 * mobility, (aim * boundary).min(30.0))
            })
            .boxed(),
        // r2/r1 is aimed at the boundary of (2.16), or at its inverse, where only the printed form holds.
        Model::AlleeLotkaVolterra => (log_uniform(0.1, 1.6), pressure(), log_uniform(0.03, 12.0), log_uniform(0.5, 2.0), 5..90, aim(), any::<bool>())
            .prop_map(|(d2, a1, a2, k, percent, aim, as_printed)| {
                let alpha = f64::from(percent) / 100.0;
                let boundary = (2.0 - d2) * (1.0 - a1).abs() / (a1 * a2 * k + alpha - 1.0).max(1.0);
                let r2 = if as_printed { (aim.max(1.05) / boundary).min(25.0) } else { (aim * boundary).max(0.02) };
                format!("d1=1 d2={d2} r1=1 r2={r2:.5} a1={a1} a2={a2} k={k} alpha={alpha}")
            })
            .boxed(),
        Model::BevertonHolt => (log_uniform(0.7, 20.0), rate(), pressure(), aim(), kernels())
            .prop_map(|(rho1, rho2, alpha1, aim, kernels)| {
                let boundary = ((1.0 + rho1) / (1.0 + alpha1 * rho1) * (1.0 + rho2) - 1.0) / (rho2 * alpha1);
                format!("rho1={rho1} rho2={rho2} alpha1={alpha1} alpha2={:.4} {kernels}", (aim * boundary).clamp(0.1, 40.0))
            })
            .boxed(),
        // Half are aimed at the narrow band of (3.15), with equal kernels.
        Model::AlleeBevertonHolt => (log_uniform(4.0, 30.0), log_uniform(1.2, 9.0), pressure(), log_uniform(0.05, 6.0), kernels(), proptest::option::of(log_uniform(0.9, 2.2)))
            .prop_map(|(rho1, rho2, alpha1, alpha2, kernels, band)| {
                let aimed = |s: f64| (((1.0 + rho1) * (1.0 + rho2) / (2.0 + 2.0 * rho2 * s) - 1.0) / rho1, "k1=gaussian(1) k2=gaussian(1)".into());
                let (alpha1, kernels) = band.map_or((alpha1 * alpha1, kernels), aimed);
                format!("rho1={rho1} rho2={rho2} alpha1={alpha1:.4} alpha2={alpha2} {kernels}")
            })
            .boxed(),
        Model::Sedentary | Model::Quiescent => (rate(), log_uniform(0.1, 10.0), log_uniform(0.1, 10.0), log_uniform(0.05, 8.0), prop_oneof![Just(0.0), aim()], rate())
            .prop_map(move |(diffusion, gamma1, gamma2, mu, hump, r)| {
                let (x, mu) = if model == Model::Sedentary { ("w", format!("mu={mu}")) } else { ("v", String::new()) };
                let growth = if hump == 0.0 { format!("r={r}") } else { format!("f={r}*{x}*(1-{x})*(1+{hump}*{x})") };
                format!("D={diffusion} {mu} gamma1={gamma1} gamma2={gamma2} {growth}")
            })
            .boxed(),
        Model::Fisher => (rate(), rate(), aim(), 0..8)
            .prop_map(|(diffusion, r, aim, kind)| match kind {
                0 => format!("D={diffusion} f={r}*u*(1-u)*(u-{:.3})", 0.1 * aim),
                1 => format!("D={diffusion} f={r}*u*(exp({aim}*(1-u))-1)"),
                2..5 => format!("D={diffusion} f={r}*u*(1-u)*(1+{aim}*u)"),
                _ => format!("D={diffusion} f={r}*u*(1-u)*(1+{:.4}*u)", 2.5 * aim),
            })
            .boxed(),
        Model::Grazing => (rate(), log_uniform(0.05, 2.5), pressure(), log_uniform(0.8, 6.0), log_uniform(0.5, 5.0), log_uniform(0.05, 2.0), aim())
            .prop_map(|(r, mobility, alpha, benefit, gamma, decline, aim)| {
                let k = 1.0 + gamma * (1.0 - alpha) * (2.0 - mobility) / r;
                let boundary = (gamma * benefit / k.max(0.2)).max(gamma * (1.0 - alpha + benefit / 4.0));
                format!("a1=1 a2={mobility} alpha={:.4} beta={:.4} gamma={gamma} r={r} f={benefit}*u*(1-u)*exp(-{decline}*u)", alpha * gamma, boundary * aim.max(0.7))
            })
            .boxed(),
        Model::Patchy => (log_uniform(0.7, 6.0), log_uniform(0.7, 6.0), log_uniform(0.3, 1.0), -20..=100, prop_oneof![Just(100), 20..100], log_uniform(0.3, 1.3), log_uniform(0.3, 0.9))
            .prop_map(|(l1, l2, d, capacity, native, gamma_e, gamma_n)| {
                format!("l1={l1} l2={l2} D2={d} G2={capacity}/100 g2={native}/100 d1=1 d2={d} r=1.5 gamma_e={gamma_e} gamma_n={gamma_n}")
            })
            .boxed(),
        Model::TwoSex => (10..60, log_uniform(3.0, 80.0), proptest::collection::vec((log_uniform(0.4, 2.5), log_uniform(0.1, 2.5)), 6))
            .prop_map(|(percent, lambda, classes)| {
                let classes = classes.iter().zip(1..).map(|((d, alpha), i)| format!(" d{i}={d} alpha{i}={alpha} beta{i}=0.2 gamma{i}=0.3"));
                format!("tau={percent}/100 lambda={lambda}{}", classes.collect::<String>())
            })
            .boxed(),
        // An invader against two residents, or two stages with an Allee effect.
        Model::ReactionDiffusion => (log_uniform(0.1, 10.0), rate(), pressure(), log_uniform(0.3, 8.0), any::<bool>())
            .prop_map(|(d, r, a, b, has_residents)| {
                let equations = match has_residents {
                    true => "p_t=p_xx+p*(1-p-a*q/2-a*s/2) q_t=d*q_xx+r*q*(1-q-b*p) s_t=s*(1-s-2*p) q_ahead=1 s_ahead=1",
                    false => "u_t=u_xx+u*(1-u)*(1-a+b*u)+r*(v-u) v_t=d*v_xx+r*(u-v)",
                };
                format!("{equations} d={d} r={r} a={a} b={b}")
            })
            .boxed(),
        // Seeds that move and adults that stay, with or without an Allee effect.
        Model::Recursion => (log_uniform(0.4, 4.0), log_uniform(0.1, 3.0), 0..60, kernel())
            .prop_map(|(r, a, percent, kernel)| format!("n_next={percent}/100*n+disperse(k,r*n*(1+a*n)/(1+n)^2) r={r} a={a} k={kernel}"))
            .boxed(),
        // Two or three stages, at times periodic, with crowding that is compensatory or has an Allee effect.
        Model::StageStructured => (0..3, log_uniform(0.2, 0.5), log_uniform(0.8, 8.0), log_uniform(0.3, 6.0), kernel())
            .prop_map(|(kind, s, f, a, kernel)| {
                let matrices = match kind {
                    0 => format!("stays=0,0;{s},0 moves_1_2={:.3} moves=0,1;0,0", 2.0 * f),
                    1 => format!("stays=0.2,0;{s},0.5 moves_1_2={f} moves=0,1;0,0"),
                    _ => format!("stays=0.2,0,0;{s},0.5,0;0,0.3,0.9 moves_1_2={f} moves=0.1,1,0;0,0,0;0,0,0"),
                };
                format!("{matrices} kernel={kernel} crowding=(1+{a}*n)/(1+n)^2")
            })
            .boxed(),
        _ => unimplemented!("{model} needs a generator"),
    };
    words.prop_map(move |words| format!("{model} {words}")).boxed()
}
