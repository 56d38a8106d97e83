//! The class of stages that invades, and the others beside it.

use super::perron::{Perron, Projection};
use super::sparse::Sparse;
use crate::checker::problem::{InputError, Problem};
use crate::checker::stages::{End, Link, Rate, classes};
use crate::simulate::budget::Budget;
use crate::simulate::world::too_extreme;

/// Smaller entries count as 0. The tails of an integral projection model hold such, and their products leave the doubles.
const LEAST_ENTRY: f64 = 1e-100;

/// A growth factor this near to 1 cannot be told from it.
const NEUTRAL: f64 = 1e-12;

pub struct Invader {
    /// The stages that are simulated: the class, and then the rest. Left out are the later stages that can keep themselves up,
    /// and those after them: they cannot affect the class, and may pile up for ever.
    pub order: Vec<usize>,
    /// Among those stages, in that order.
    pub all: Projection,
    pub class: Projection,
    /// The growth factor and stable distribution of the class when rare.
    pub rare: Perron,
    /// The period of the class.
    pub turns: usize,
    /// Whether another class grows when rare as well.
    pub has_rival: bool,
}

struct Class {
    members: Vec<usize>,
    projection: Projection,
    rare: Perron,
    /// The growth factor where crowding is most favourable.
    best: f64,
    /// Whether it does not decline with `stays` alone.
    is_lasting: bool,
}

impl Class {
    fn new(members: Vec<usize>, whole: &Projection, boost: f64, budget: &Budget) -> Option<Self> {
        let projection = block(whole, &members);
        let rare = projection.perron(1.0, 1e-13, None, budget)?;
        let best = if boost > 1.0 { projection.perron(boost, 1e-7, Some(&rare), budget)?.root } else { rare.root };
        let is_lasting = !projection.is_below(0.0, 1.0 - NEUTRAL, budget)?;
        Some(Self { members, projection, rare, best, is_lasting })
    }

    fn grows(&self) -> bool {
        self.rare.root > 1.0 + NEUTRAL
    }
}

fn block(whole: &Projection, places: &[usize]) -> Projection {
    Projection { stays: whole.stays.block(places), moves: whole.moves.block(places) }
}

impl Invader {
    /// `boost` is the greatest value of the crowding.
    pub fn new(problem: &Problem, boost: f64, budget: &Budget) -> Result<Self, InputError> {
        let whole = Projection {
            stays: read(problem, "stays", |own| &own.stays)?,
            moves: read(problem, "moves", |own| &own.moves)?,
        };
        let sources = sources(&whole);
        let class = |members| Class::new(members, &whole, boost.min(1e12), budget).ok_or_else(too_extreme);
        let mut classes = classes(&sources).into_iter().map(class).collect::<Result<Vec<_>, _>>()?;
        let growing = classes.iter().filter(|class| class.grows()).count();
        let candidates = (0..classes.len()).filter(|k| classes[*k].projection.moves.count() > 0);
        let rank =
            |k: &usize| (classes[*k].grows(), if growing > 0 { classes[*k].rare.root } else { classes[*k].best });
        let chosen = candidates.max_by(|a, b| rank(a).partial_cmp(&rank(b)).unwrap_or(std::cmp::Ordering::Equal));
        let Some(chosen) = chosen.filter(|k| growing == 0 || classes[*k].grows()) else {
            let fault =
                "holds no transition in a loop of the life cycle that can grow, so there is no front to simulate";
            return Err(InputError::about("moves", fault));
        };
        let own = classes.swap_remove(chosen);
        if own.is_lasting {
            return Err(InputError::about(
                "stays",
                "keeps up the population by itself, and crowding acts on `moves` alone, so it grows without bound; check that each column holds what becomes of one stage",
            ));
        }
        let targets = Sparse(sources.iter().map(|row| row.iter().map(|from| (*from, 1.0)).collect()).collect())
            .transposed(sources.len());
        let reached = distances(&targets, &own.members);
        let piling = classes.iter().filter(|class| class.is_lasting || class.best > 1.0);
        let piling: Vec<_> =
            piling.flat_map(|class| &class.members).filter(|i| reached[**i].is_some()).copied().collect();
        let piled = distances(&targets, &piling);
        let rest = (0..sources.len()).filter(|i| !own.members.contains(i) && piled[*i].is_none());
        let order: Vec<_> = own.members.iter().copied().chain(rest).collect();
        let turns = period(&targets.block(&own.members));
        Ok(Self {
            all: block(&whole, &order),
            order,
            class: own.projection,
            rare: own.rare,
            turns,
            has_rival: growing > 1,
        })
    }
}

fn read(problem: &Problem, key: &str, rate: fn(&Link) -> &Rate) -> Result<Sparse, InputError> {
    let row = |links: &Vec<Link>| {
        let entries = links.iter().map(|link| (link.from, rate(link).at(problem.spans(), End::Low).to_f64()));
        entries.filter(|entry| entry.1 >= LEAST_ENTRY).collect()
    };
    let matrix = Sparse(problem.life_cycle().links.iter().map(row).collect());
    match matrix.0.iter().flatten().all(|entry| entry.1 < 1e30) {
        true => Ok(matrix),
        false => Err(InputError::about(
            key,
            "has an entry above 1e30, too extreme to simulate in doubles; rescale the stages",
        )),
    }
}

/// For each stage, those that lead to it directly.
fn sources(whole: &Projection) -> Vec<Vec<usize>> {
    let row = |to: usize| {
        let mut row: Vec<_> = whole.stays.0[to].iter().chain(&whole.moves.0[to]).map(|entry| entry.0).collect();
        row.sort_unstable();
        row.dedup();
        row
    };
    (0..whole.size()).map(row).collect()
}

/// The fewest steps from any of the starts to each stage. A row of `targets` holds the stages that one leads to.
fn distances(targets: &Sparse, starts: &[usize]) -> Vec<Option<usize>> {
    let mut found = vec![None; targets.0.len()];
    starts.iter().for_each(|start| found[*start] = Some(0));
    let mut waiting = std::collections::VecDeque::from(starts.to_vec());
    while let Some(from) = waiting.pop_front() {
        for (to, _) in &targets.0[from] {
            if found[*to].is_none() {
                found[*to] = found[from].map(|steps| steps + 1);
                waiting.push_back(*to);
            }
        }
    }
    found
}

/// The greatest common divisor of the lengths of a class's loops.
fn period(targets: &Sparse) -> usize {
    let steps: Vec<_> = distances(targets, &[0]).into_iter().flatten().collect();
    let links = targets.0.iter().enumerate().flat_map(|(from, row)| row.iter().map(move |to| (from, to.0)));
    links.map(|(from, to)| steps[from] + 1 - steps[to]).fold(0, num_integer::gcd).max(1)
}
