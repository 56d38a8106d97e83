//! The side of `scripts/peers.py` that runs `lindet`. For each line `WORK PROBLEM` it prints the seconds taken and the answer's two ends.

use lindet::theorem::{Hl10, Llw21, Llw31, Theorem};
use lindet::{Options, Outcome, Problem, Settings};
use std::hint::black_box;
use std::time::{Duration, Instant};

type Ends = Option<(f64, f64)>;

fn speed<T: Theorem>(problem: &Problem) -> Ends {
    let Ok(Outcome::Holds(proof)) = &lindet::prove::<T>(problem) else { return None };
    Some(proof.speed()?.to_f64())
}

fn growth_rate(problem: &Problem) -> Ends {
    Some(lindet::certify_with(problem, &Options::default().invasion_only()).invasion_criterion().sides()?[1].to_f64())
}

fn certified(problem: &Problem) -> Ends {
    Some(lindet::certify(problem).speed()?.to_f64())
}

/// The sum of the elasticities to `moves`, which depends on the speed and on both eigenvectors.
fn elasticities(problem: &Problem) -> Ends {
    let report = lindet::certify_with(problem, &Options::default().sensitivity(true));
    let ends = report.elasticity()?.moves.iter().flatten().map(|entry| entry.to_f64());
    Some(ends.fold((0.0, 0.0), |sum, own| (sum.0 + own.0, sum.1 + own.1)))
}

fn simulated(problem: &Problem) -> Ends {
    lindet::simulate(problem, &Settings::default()).ok()?.speed.map(|speed| (speed.value, speed.value))
}

/// The best of five rounds of at least 40 ms, as in the script.
fn seconds(work: impl Fn() -> Ends) -> f64 {
    let round = |count: u32| {
        let started = Instant::now();
        (0..count).for_each(|_| _ = black_box(work()));
        started.elapsed()
    };
    let count = (0..30).map(|power| 1 << power).find(|count| round(*count) > Duration::from_millis(40)).unwrap_or(1);
    (0..5).map(|_| round(count)).min().unwrap_or_default().as_secs_f64() / f64::from(count)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for line in std::io::stdin().lines() {
        let line = line?;
        let (work, words) = line.split_once(' ').ok_or("a line is WORK PROBLEM")?;
        let work: fn(&Problem) -> Ends = match work {
            "llw-2.1" => speed::<Llw21>,
            "llw-3.1" => speed::<Llw31>,
            "hl-10" => speed::<Hl10>,
            "certify" => certified,
            "elasticities" => elasticities,
            "growth" => growth_rate,
            "simulate" => simulated,
            _ => return Err(format!("unknown work {work}").into()),
        };
        let problem = words.parse()?;
        let (lo, hi) = work(&problem).ok_or_else(|| format!("no answer to {line}"))?;
        println!("{:e} {lo:e} {hi:e}", seconds(|| work(black_box(&problem))));
    }
    Ok(())
}
