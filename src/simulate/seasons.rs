//! The two-sex model: a breeding season with four classes, then the rest of the year with two.

use super::diffusion::{Cell, Diffusing, Rates};
use super::edge::USUAL_DEPTH;
use super::looping::each;
use super::numbers::Numbers;
use super::world::{NOTHING, Outline, Resolution, Scales, Scenario, Stepper, Survey, USUAL_AIM, World, too_extreme};
use crate::checker::problem::InputError;

/// The longest step within a season, and the most steps in one.
const LONGEST_STEP: f64 = 0.4;
const MOST_STEPS: f64 = 1e5;

pub(super) struct Seasons {
    tau: f64,
    lambda: f64,
    /// For each class: diffusion, death, the other sex's effect, and crowding.
    classes: [[f64; 4]; 6],
}

struct Year<'a> {
    breeding: Box<dyn Stepper<4> + 'a>,
    rest: Box<dyn Stepper<2> + 'a>,
    /// For each season, how many steps it takes and how long they are.
    steps: [(usize, f64); 2],
    families: Vec<[f64; 4]>,
    margin: usize,
}

impl Stepper<2> for Year<'_> {
    fn step(&mut self, cells: &mut [[f64; 2]], _: f64) {
        let [breeding, rest] = self.steps;
        self.families.clear();
        self.families.extend(cells.iter().map(|[males, females]| [*males, *females, 0.0, 0.0]));
        (0..breeding.0).for_each(|_| self.breeding.step(&mut self.families, breeding.1));
        cells.iter_mut().zip(&self.families).for_each(|(cell, [_, _, sons, daughters])| *cell = [*sons, *daughters]);
        (0..rest.0).for_each(|_| self.rest.step(cells, rest.1));
    }

    fn cost(&self) -> f64 {
        self.breeding.cost() * self.steps[0].0 as f64 + self.rest.cost() * self.steps[1].0 as f64
    }

    fn margin(&self) -> usize {
        self.margin
    }
}

impl Seasons {
    pub fn new(numbers: &Numbers) -> Self {
        let [tau, lambda] = numbers.get(["tau", "lambda"]);
        Self {
            tau,
            lambda,
            classes: std::array::from_fn(|class| {
                ["d", "alpha", "beta", "gamma"].map(|name| numbers.get([&format!("{name}{}", class + 1)])[0])
            }),
        }
    }

    /// The losses of `M` classes from `first` on, which come in pairs of the two sexes.
    #[inline(always)]
    fn losses<const M: usize>(&self, first: usize, w: [f64; M]) -> Rates<M> {
        let (mut rates, mut jacobian) = ([0.0; M], [[0.0; M]; M]);
        each(M, |i| {
            let ([_, alpha, beta, gamma], other) = (self.classes[first + i], i ^ 1);
            let per_capita = -(alpha + gamma * w[i] + beta * w[other]);
            (rates[i], jacobian[i][i], jacobian[i][other]) =
                (w[i] * per_capita, per_capita - gamma * w[i], -beta * w[i]);
        });
        (rates, jacobian)
    }

    fn year(&self, Resolution { spacing, step, lethal }: Resolution) -> Option<Year<'_>> {
        // Both counts double when the step halves, as extrapolation needs.
        let doublings = (LONGEST_STEP / step).log2().ceil().max(0.0);
        let steps = [self.tau, 1.0 - self.tau].map(|season| {
            let count = (season / LONGEST_STEP).ceil().max(1.0) * doublings.exp2();
            (count, season / count)
        });
        steps.iter().all(|season| season.0 <= MOST_STEPS).then_some(())?;
        let floor = NOTHING * self.density();
        let breed = |_, w: [f64; 4]| {
            let (mut rates, mut jacobian) = self.losses(0, w);
            each(2, |sex| {
                rates[2 + sex] += 0.5 * self.lambda * (w[0] + w[1]);
                (jacobian[2 + sex][0], jacobian[2 + sex][1]) = (0.5 * self.lambda, 0.5 * self.lambda);
            });
            (rates, jacobian)
        };
        let breeding = Diffusing::new(
            breed,
            &[Cell { width: spacing, diffusion: std::array::from_fn(|i| self.classes[i][0]), patch: 0 }],
            [lethal; 4],
            floor,
        );
        let period = [Cell { width: spacing, diffusion: [self.classes[4][0], self.classes[5][0]], patch: 0 }];
        let rest = Diffusing::new(|_, w| self.losses(4, w), &period, [lethal; 2], floor);
        let margin = 8 + (6.0 * self.widest().sqrt() / spacing).min(1e6) as usize;
        Some(Year {
            breeding: Box::new(breeding),
            rest: Box::new(rest),
            steps: steps.map(|(count, time)| (count as usize, time)),
            families: Vec::new(),
            margin,
        })
    }

    /// The density at which crowding kills about as fast as a year passes.
    fn density(&self) -> f64 {
        1.0 / self.classes.iter().fold(0.0, |most, class| (class[2] + class[3]).max(most))
    }

    /// The diffusion of a lineage, averaged over the year.
    fn spread(&self) -> f64 {
        let shares = [0.5 * self.tau, 0.5 * self.tau, 1.0 - self.tau].into_iter().flat_map(|share| [0.5 * share; 2]);
        self.classes.iter().zip(shares).map(|(class, share)| class[0] * share).sum()
    }

    /// A step that resolves births and deaths.
    fn step(&self) -> f64 {
        let deaths = self.classes.iter().fold(0.0, |fastest, class| class[1].max(fastest));
        (2.0 / deaths).min(4.0 / self.lambda.sqrt()).min(LONGEST_STEP)
    }

    fn widest(&self) -> f64 {
        self.classes.iter().fold(0.0, |widest, class| class[0].max(widest))
    }
}

impl Scenario<2> for Seasons {
    fn components(&self) -> &'static [&'static str] {
        &["males", "females"]
    }

    fn outline(&self) -> Outline {
        let resolution = Resolution { spacing: self.spread().sqrt(), step: self.step(), lethal: false };
        Outline { density: self.density(), rare: 0.01 * self.density() / self.lambda.max(1.0), time: 1.0, resolution }
    }

    fn scales(&self, survey: &Survey<2>) -> Result<Scales, InputError> {
        // Beyond this a year's growth spans the doubles.
        if survey.growth_rate.is_nan() || survey.growth_rate > 25.0 {
            return Err(too_extreme());
        }
        let growth = survey.growth_rate.abs().max(1e-4);
        let length = (self.spread() / growth).sqrt();
        Ok(Scales {
            time: 0.5 / growth,
            foothold: 2.0 * length,
            spacing: 1.2 * length,
            step: self.step().min(2.0 * length * length / self.widest()),
            memory: 14.0 * length + 10.0 * self.widest().sqrt(),
            transient: 0.0,
            depth: 1.3 * USUAL_DEPTH,
            least_speed: 0.0,
            aim: USUAL_AIM,
            first_refinement: 1.0,
            has_two_fronts: false,
            fat_tailed: false,
            keeps_to_lattice: false,
        })
    }

    fn world(&self, resolution: Resolution) -> Option<World<'_, 2>> {
        let year = self.year(resolution)?;
        Some(World {
            step: year.steps[0].1.max(year.steps[1].1),
            stepper: Box::new(year),
            invaders: 2,
            widths: vec![resolution.spacing],
            untouched: vec![[0.0; 2]],
            is_exact: false,
            is_continuous: false,
            least_size: 0.0,
        })
    }
}
