//! `cargo bench --bench speed`. Parameters are parsed beforehand, except in `verify`.

use criterion::Criterion;
use lindet::{Model, Options, Polynomial, Problem, Settings};
use std::time::Duration;

const LINEAR: &str = "lotka-volterra d1=1 d2=6 r1=1 r2=1 a1=2/3 a2=4/3";
const NONLINEAR: &str = "lotka-volterra d1=1 d2=32 r1=1 r2=1 a1=2/3 a2=4/3";

fn problem(words: &str) -> Problem {
    words.parse().expect("the benchmarks' problems are valid")
}

fn models(criterion: &mut Criterion) {
    for model in Model::ALL {
        let problem = model.example();
        criterion.bench_function(&format!("certify/{model}"), |b| b.iter(|| lindet::certify(&problem)));
        criterion.bench_function(&format!("simulate/{model}"), |b| {
            b.iter(|| lindet::simulate(&problem, &Settings::default()))
        });
    }
}

fn roots(criterion: &mut Criterion) {
    let chebyshev = Polynomial::new([1, 0, -32, 0, 160, 0, -256, 0, 128].map(Into::into)).expect("its degree is small");
    criterion.bench_function("roots/all", |b| b.iter(|| chebyshev.real_roots(12)));
    criterion.bench_function("roots/largest", |b| b.iter(|| chebyshev.largest_root(100)));
}

fn barriers(criterion: &mut Criterion) {
    for (name, problem) in [("linear", LINEAR), ("nonlinear", NONLINEAR)].map(|(name, words)| (name, problem(words))) {
        let report = lindet::certify(&problem).to_json();
        criterion.bench_function(&format!("barrier/{name}"), |b| b.iter(|| lindet::certify(&problem)));
        criterion.bench_function(&format!("verify/{name}"), |b| b.iter(|| lindet::verify(&report)));
    }
}

fn typed(criterion: &mut Criterion) {
    let ring = |count: usize| {
        let stage = |i: usize| {
            format!(
                " w{i}_t={d}*w{i}_xx+w{i}*(1-w{i})*(1.25-{d}*(1-2*w{i}))+6*(w{}-w{i})",
                (i + 1) % count,
                d = [1, 2, 0][i % 3]
            )
        };
        (0..count).map(stage).collect::<String>()
    };
    let residents = " p_t=p_xx+p*(1-p-0.4*q-0.3*s) q_t=4*q_xx+q*(1-q-b*p) s_t=0.2*s*(1-s-0.8*p) q_ahead=1 s_ahead=1";
    for (name, words) in [
        ("2-linear", " u_t=u_xx+u*(1-u)*(1+1.5*u)+v-u v_t=3*v_xx+u-v".into()),
        ("2-pushed", " b_t=b_xx-b+i i_t=b*(1.5+9*b)/(1+b^2)-i".into()),
        ("2-bistable", " p_t=p_xx+p*(1-p-3*q) q_t=4*q_xx+q*(1-q-3*p) q_ahead=1".into()),
        ("3-linear", format!("{residents} b=2")),
        ("3-pushed", format!("{residents} b=6")),
        ("6-pushed", ring(6)),
        ("12-pushed", ring(12)),
    ] {
        let problem = problem(&format!("reaction-diffusion{words}"));
        criterion.bench_function(&format!("typed/{name}"), |b| b.iter(|| lindet::certify(&problem)));
    }
}

fn recursions(criterion: &mut Criterion) {
    let competitors = "beverton-holt rho1=2 rho2=1 alpha1=0.6 k1=gaussian(1) k2=gaussian(2)";
    for (name, words) in [
        ("linear", format!("{competitors} alpha2=2")),
        ("pushed", format!("{competitors} alpha2=6")),
        ("stages", "recursion y_next=0.2*y+disperse(gaussian(1),4*o*(0.4+6*o)/(1+o)^2) o_next=0.4*y+0.5*o".into()),
        ("bistable", "recursion n_next=disperse(laplace(1),1.7*n^2/(0.7+n^2))".into()),
    ] {
        let problem = problem(&words);
        let report = lindet::certify(&problem).to_json();
        criterion.bench_function(&format!("grid/{name}"), |b| b.iter(|| lindet::certify(&problem)));
        criterion.bench_function(&format!("grid/verify-{name}"), |b| b.iter(|| lindet::verify(&report)));
    }
}

fn ranges(criterion: &mut Criterion) {
    for (name, words) in [
        ("corner", "lotka-volterra d1=1..2 d2=0.5..2 r1=1..3 r2=0.5..1 a1=0.2..0.5 a2=1..2"),
        ("barrier", "lotka-volterra d1=1 d2=3..6 r1=1 r2=1 a1=0.6..0.7 a2=1.2..4/3"),
        ("subdivided", "sedentary D=1 mu=0.1 gamma1=0.05..6 gamma2=1 r=1"),
    ] {
        let problem = problem(words);
        criterion.bench_function(&format!("ranges/{name}"), |b| b.iter(|| lindet::certify(&problem)));
    }
    let varied = problem("sedentary D=1 mu=1 gamma1=3 gamma2=1 r=0.1..5");
    criterion.bench_function("ranges/threshold", |b| b.iter(|| lindet::threshold(&varied, "r", &Options::default())));
}

fn main() {
    let brief = Criterion::default().sample_size(20).warm_up_time(Duration::from_millis(200));
    let mut criterion = brief.measurement_time(Duration::from_millis(500)).configure_from_args();
    [models, roots, barriers, typed, recursions, ranges].iter().for_each(|group| group(&mut criterion));
    criterion.final_summary();
}
