//! The box of releases for a stage matrix with crowding.

use super::behind;
use super::tape::{Scratch, Tape};
use crate::checker::budget;
use crate::checker::claim::{Corner, Evidence};
use crate::checker::number::{Interval, Rational, Span};
use crate::checker::problem::Problem;
use crate::checker::stages::{Crowding, End, Invader, LifeCycle, Population};

/// The simplest evidence that may give a verdict: none, a box for the tangent, or a box for barriers. Failing those, one that bounds the speed.
pub(super) fn evidence(problem: &Problem, spans: &[Span]) -> Evidence {
    let (life_cycle, Some(law)) = (problem.life_cycle(), problem.law()) else { return Evidence::default() };
    let crowding = Crowding::new(law, &spans[..life_cycle.kernel_slots.start], 128);
    if crowding.is_at_most_one(&Crowding::every_density()) && crowding.always_rises().proved() {
        return Evidence::default();
    }
    let population = Population::<Interval>::new(life_cycle, spans, 53);
    let found = match population.invader() {
        Invader::One { outer, .. } => {
            let block = population.block(End::High).among(&outer.members);
            let outputs = Outputs::new(&crowding, &spans[..life_cycle.kernel_slots.start]);
            let levels = budget::sparing(|| levels(life_cycle, &outer.members, spans, &outputs));
            levels.and_then(|levels| Some((crowding.keeps(&block, &levels)?, levels)))
        }
        Invader::Several | Invader::Unknown => None,
    };
    let suffices = found.as_ref().is_some_and(|(kept, _)| crowding.is_at_most_one(&kept.stretch));
    let corner = if suffices { None } else { budget::sparing(|| behind::corner(problem, spans)) };
    match corner.filter(|corner| found.is_none() || is_cooperative(problem, spans, corner)) {
        Some(corner) => Evidence { corner: Some(Box::new(corner)), ..Evidence::default() },
        None => Evidence { stage_levels: found.map(|(_, levels)| levels.into()), ..Evidence::default() },
    }
}

fn is_cooperative(problem: &Problem, spans: &[Span], corner: &Corner) -> bool {
    let levels: Vec<Rational> = corner.levels.iter().filter_map(|level| level.parse().ok()).collect();
    let cone = problem.system().and_then(|system| system.cone(&corner.directions, spans));
    cone.is_some_and(|cone| {
        cone.is_corner(&levels) && cone.stops_at(&levels).proved() && cone.cooperation(&levels, &levels).truth.proved()
    })
}

/// For rising densities, a little more than the greatest `n·crowding(n)` up to each.
struct Outputs(Vec<(f64, f64)>);

impl Outputs {
    fn new(crowding: &Crowding, spans: &[Span]) -> Self {
        let tape = Tape::new(&crowding.formula.expr, spans, &[0]);
        let (mut scratch, mut most) = (Scratch::default(), 0.0_f64);
        let densities = std::iter::successors(Some(1e-24), |n| Some(n * 1.02).filter(|n| *n < 1e24));
        let entry = |n: f64| {
            most = most.max(n * tape.at(&[n], 1.0, &mut scratch, &mut [0.0]));
            (n, 1.03 * most)
        };
        Self(densities.map(entry).collect())
    }

    fn up_to(&self, density: f64) -> Option<f64> {
        self.0.get(self.0.partition_point(|entry| entry.0 < density)).map(|entry| entry.1)
    }
}

/// Follows a well-mixed population, with the greatest rates and a little to spare, until it no longer grows.
fn levels(life_cycle: &LifeCycle, members: &[usize], spans: &[Span], outputs: &Outputs) -> Option<Vec<f64>> {
    const SPARE: f64 = 1e-4;
    let row = |stage: &usize| {
        let links = life_cycle.links[*stage].iter().filter_map(|link| {
            let [stays, moves] = [&link.stays, &link.moves].map(|rate| rate.at(spans, End::High).to_f64());
            Some((members.binary_search(&link.from).ok()?, stays, moves))
        });
        links.collect::<Vec<_>>()
    };
    let rows: Vec<_> = members.iter().map(row).collect();
    let (mut levels, cost) = (vec![1e-12; rows.len()], rows.iter().map(|row| 60 + 2 * row.len() as u64).sum());
    for _ in 0..100_000 {
        let outputs = levels.iter().map(|level| outputs.up_to(*level)).collect::<Option<Vec<_>>>()?;
        let mut has_grown = false;
        for (i, row) in rows.iter().enumerate() {
            let next: f64 = row.iter().map(|(j, stays, moves)| stays * levels[*j] + moves * outputs[*j]).sum();
            // Levels only rise, so that a periodic life cycle settles too.
            if next * (1.0 + 0.1 * SPARE) > levels[i] {
                (levels[i], has_grown) = (next * (1.0 + SPARE), true);
            }
        }
        if !has_grown || !budget::affords(cost) {
            return (!has_grown).then_some(levels);
        }
    }
    None
}
