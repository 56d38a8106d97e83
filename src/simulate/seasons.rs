//! The two-sex model: a breeding season with four classes, then the rest of the year with two.

use super::Numbers;
use super::diffusion::{Cell, Diffusing, Rates};
use super::world::{Resolution, Scales, Scenario, Stepper, USUAL_DEPTH, World};

pub(super) struct Seasons {
    tau: f64,
    lambda: f64,
    /// For each class: diffusion, death, the other sex's effect, and crowding.
    classes: [[f64; 4]; 6],
}

struct Year<'a> {
    breeding: Box<dyn Stepper<4> + 'a>,
    rest: Box<dyn Stepper<2> + 'a>,
    steps: [usize; 2],
    families: Vec<[f64; 4]>,
    margin: usize,
}

impl Stepper<2> for Year<'_> {
    fn step(&mut self, cells: &mut [[f64; 2]]) -> f64 {
        self.families.clear();
        self.families.extend(cells.iter().map(|[males, females]| [*males, *females, 0.0, 0.0]));
        (0..self.steps[0]).for_each(|_| _ = self.breeding.step(&mut self.families));
        cells.iter_mut().zip(&self.families).for_each(|(cell, [_, _, sons, daughters])| *cell = [*sons, *daughters]);
        (0..self.steps[1]).for_each(|_| _ = self.rest.step(cells));
        1.0
    }

    fn cost(&self) -> f64 {
        self.breeding.cost() * self.steps[0] as f64 + self.rest.cost() * self.steps[1] as f64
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
    fn losses<const M: usize>(&self, first: usize, w: [f64; M]) -> Rates<M> {
        let (mut rates, mut jacobian) = ([0.0; M], [[0.0; M]; M]);
        for i in 0..M {
            let ([_, alpha, beta, gamma], other) = (self.classes[first + i], i ^ 1);
            let per_capita = -(alpha + gamma * w[i] + beta * w[other]);
            (rates[i], jacobian[i][i], jacobian[i][other]) =
                (w[i] * per_capita, per_capita - gamma * w[i], -beta * w[i]);
        }
        (rates, jacobian)
    }

    fn year(&self, Resolution { spacing, step, lethal }: Resolution) -> Year<'_> {
        // Both counts double when the step halves, as extrapolation needs.
        let steps = [self.tau, 1.0 - self.tau]
            .map(|season| ((season * 5.0).ceil() * (0.2 / step).log2().ceil().exp2()).clamp(1.0, 1e5));
        let breed = |_, w: [f64; 4]| {
            let (mut rates, mut jacobian) = self.losses(0, w);
            for young in 2..4 {
                rates[young] += 0.5 * self.lambda * (w[0] + w[1]);
                jacobian[young][..2].fill(0.5 * self.lambda);
            }
            (rates, jacobian)
        };
        let breeding = Diffusing::new(
            breed,
            &[Cell { width: spacing, diffusion: std::array::from_fn(|i| self.classes[i][0]), patch: 0 }],
            self.tau / steps[0],
            [lethal; 4],
        );
        let period = [Cell { width: spacing, diffusion: [self.classes[4][0], self.classes[5][0]], patch: 0 }];
        let rest = Diffusing::new(|_, w| self.losses(4, w), &period, (1.0 - self.tau) / steps[1], [lethal; 2]);
        let margin = 8 + (6.0 * self.widest().sqrt() / spacing).min(1e6) as usize;
        Year {
            breeding: Box::new(breeding),
            rest: Box::new(rest),
            steps: steps.map(|steps| steps as usize),
            families: Vec::new(),
            margin,
        }
    }

    fn widest(&self) -> f64 {
        self.classes.iter().fold(0.0, |widest, class| class[0].max(widest))
    }
}

impl Scenario<2> for Seasons {
    fn components(&self) -> &'static [&'static str] {
        &["males", "females"]
    }

    fn invaders(&self) -> usize {
        2
    }

    fn scales(&self) -> Scales {
        let (mut year, mut cell) = (self.year(Resolution { spacing: 1.0, step: 0.01, lethal: false }), [[1e-60; 2]]);
        year.step(&mut cell);
        let before = cell[0][0];
        year.step(&mut cell);
        let growth = (cell[0][0] / before).ln().abs().clamp(1e-4, 100.0);
        let spread = self
            .classes
            .iter()
            .zip([0.5 * self.tau, 0.5 * self.tau, 1.0 - self.tau].iter().flat_map(|share| [0.5 * share; 2]))
            .map(|(class, share)| class[0] * share)
            .sum::<f64>();
        let (length, crowding) =
            ((spread / growth).sqrt(), self.classes.iter().fold(0.0, |most, class| (class[2] + class[3]).max(most)));
        let fastest =
            self.classes.iter().fold(self.widest() / (length * length), |fastest, class| class[1].max(fastest));
        let step = (0.5 / fastest).min(2.0 / self.lambda.sqrt()).min(0.2);
        Scales {
            length,
            time: 0.5 / growth,
            spacing: (0.6 * length).min(3.0 * spread.sqrt()),
            step,
            memory: 14.0 * length + 10.0 * self.widest().sqrt(),
            density: growth / crowding,
            transient: 0.0,
            depth: 1.3 * USUAL_DEPTH,
            fat_tailed: false,
        }
    }

    fn world(&self, resolution: Resolution) -> Option<World<'_, 2>> {
        Some(World {
            stepper: Box::new(self.year(resolution)),
            widths: vec![resolution.spacing],
            untouched: vec![[0.0; 2]],
            step: resolution.step,
            is_exact: false,
        })
    }
}
