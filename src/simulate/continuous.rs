//! The six reaction-diffusion models of a uniform habitat, in their own variables.

use super::Numbers;
use super::diffusion::{Cell, Diffusing, Rates};
use super::law::Law;
use super::world::{Resolution, Scales, Scenario, Stepper, World, cheapest, depth};

pub(super) struct Continuous<F, const M: usize> {
    components: &'static [&'static str],
    invaders: usize,
    diffusion: [f64; M],
    untouched: [f64; M],
    /// A density of the invader's own order.
    density: f64,
    reaction: F,
}

pub(super) fn lotka_volterra(numbers: &Numbers) -> impl Scenario<2> + use<> {
    let [d1, d2, r1, r2, a1, a2] = numbers.get(["d1", "d2", "r1", "r2", "a1", "a2"]);
    let reaction = move |[p, q]: [f64; 2]| {
        let (invader, resident) = (r1 * (1.0 - p - a1 * q), r2 * (1.0 - q - a2 * p));
        ([p * invader, q * resident], [[invader - r1 * p, -r1 * a1 * p], [-r2 * a2 * q, resident - r2 * q]])
    };
    Continuous {
        components: &["invader", "resident"],
        invaders: 1,
        diffusion: [d1, d2],
        untouched: [0.0, 1.0],
        density: 1.0 / a2.max(1.0),
        reaction,
    }
}

pub(super) fn allee_lotka_volterra(numbers: &Numbers) -> impl Scenario<2> + use<> {
    let [d1, d2, r1, r2, a1, a2, k, alpha] = numbers.get(["d1", "d2", "r1", "r2", "a1", "a2", "k", "alpha"]);
    let reaction = move |[u, v]: [f64; 2]| {
        let (invader, resident) = (r1 * (1.0 - u / k - a1 * v), r2 * ((v - alpha) * (1.0 - v) - a2 * u));
        (
            [u * invader, v * resident],
            [[invader - r1 * u / k, -r1 * a1 * u], [-r2 * a2 * v, resident + r2 * v * (1.0 + alpha - 2.0 * v)]],
        )
    };
    let density = k.min((1.0 - alpha).powi(2) / a2);
    Continuous {
        components: &["invader", "resident"],
        invaders: 1,
        diffusion: [d1, d2],
        untouched: [0.0, 1.0],
        density,
        reaction,
    }
}

pub(super) fn sedentary(numbers: &Numbers) -> impl Scenario<2> + use<> {
    let ([diffusion, mu, gamma1, gamma2], law) = (numbers.get(["D", "mu", "gamma1", "gamma2"]), Law::new(numbers));
    let density = law.capacity;
    let reaction = move |[w, v]: [f64; 2]| {
        let ((f, slope), leaving) = (law.at(w), gamma1 * w - gamma2 * v);
        ([f - leaving, leaving - mu * v], [[slope - gamma1, gamma2], [gamma1, -mu - gamma2]])
    };
    Continuous {
        components: &["sedentary", "migrating"],
        invaders: 2,
        diffusion: [0.0, diffusion],
        untouched: [0.0; 2],
        density,
        reaction,
    }
}

pub(super) fn quiescent(numbers: &Numbers) -> impl Scenario<2> + use<> {
    let ([diffusion, gamma1, gamma2], law) = (numbers.get(["D", "gamma1", "gamma2"]), Law::new(numbers));
    let density = law.capacity;
    let reaction = move |[v, w]: [f64; 2]| {
        let ((f, slope), waking) = (law.at(v), gamma1 * w - gamma2 * v);
        ([f + waking, -waking], [[slope - gamma2, gamma1], [gamma2, -gamma1]])
    };
    Continuous {
        components: &["active", "quiescent"],
        invaders: 2,
        diffusion: [diffusion, 0.0],
        untouched: [0.0; 2],
        density,
        reaction,
    }
}

pub(super) fn fisher(numbers: &Numbers) -> impl Scenario<1> + use<> {
    let law = Law::new(numbers);
    let density = law.capacity;
    let reaction = move |[u]: [f64; 1]| {
        let (f, slope) = law.at(u);
        ([f], [[slope]])
    };
    Continuous {
        components: &["density"],
        invaders: 1,
        diffusion: numbers.get(["D"]),
        untouched: [0.0],
        density,
        reaction,
    }
}

pub(super) fn grazing(numbers: &Numbers) -> impl Scenario<2> + use<> {
    let ([a1, a2, alpha, beta, gamma, r], law) =
        (numbers.get(["a1", "a2", "alpha", "beta", "gamma", "r"]), Law::new(numbers));
    let reaction = move |[u, v]: [f64; 2]| {
        let (benefit, slope) = law.at(u);
        let (ungulates, grass) = (gamma * v - alpha - beta * u, r * (1.0 - v + benefit));
        ([u * ungulates, v * grass], [[ungulates - beta * u, gamma * u], [r * v * slope, grass - r * v]])
    };
    Continuous {
        components: &["ungulates", "grass"],
        invaders: 1,
        diffusion: [a1, a2],
        untouched: [0.0, 1.0],
        density: (gamma / beta).min(1.0),
        reaction,
    }
}

impl<F: Fn([f64; M]) -> Rates<M>, const M: usize> Continuous<F, M> {
    /// The growth rate of a small invader shaped like `e^(−μx)`.
    fn growth(&self, mu: f64) -> f64 {
        let (jacobian, last) = ((self.reaction)(self.untouched).1, self.invaders - 1);
        let [first, second] = [0, last].map(|i| jacobian[i][i] + self.diffusion[i] * mu * mu);
        if last == 0 {
            first
        } else {
            0.5 * (first + second) + (0.25 * (first - second).powi(2) + jacobian[0][last] * jacobian[last][0]).sqrt()
        }
    }

    /// Follows a small release without dispersal. For each component, the greatest rate at which it then speeds its own change.
    fn feedback(&self, time: f64) -> [f64; M] {
        let (mut cell, mut greatest, mut step) = ([self.untouched], [0.0_f64; M], 0.02 * time);
        cell[0][0] = 1e-3 * self.density;
        let period = [Cell { width: 1.0, diffusion: [0.0; M], patch: 0 }];
        for _ in 0..600 {
            let (before, jacobian) = (cell, (self.reaction)(cell[0]).1);
            (0..M).for_each(|i| greatest[i] = greatest[i].max(jacobian[i][i]));
            Diffusing::new(|_, state| (self.reaction)(state), &period, step, [false; M]).step(&mut cell);
            let change = (0..M)
                .map(|i| {
                    (cell[0][i] - before[0][i]).abs() / (before[0][i].max(self.untouched[i]) + 0.01 * self.density)
                })
                .fold(0.0, f64::max);
            if change < 0.1 {
                step = (step * (0.05 / change).clamp(0.5, 1.5)).min(0.3 * time);
            } else {
                (cell, step) = (before, 0.25 * step);
            }
        }
        greatest
    }
}

impl<F: Fn([f64; M]) -> Rates<M>, const M: usize> Scenario<M> for Continuous<F, M> {
    fn components(&self) -> &'static [&'static str] {
        self.components
    }

    fn invaders(&self) -> usize {
        self.invaders
    }

    fn scales(&self) -> Scales {
        let (own, rare) = (self.diffusion[..self.invaders].iter().fold(0.0, |a, b| b.max(a)), self.growth(0.0));
        let (length, time) = if rare > 0.0 {
            let mu = cheapest((rare / own).sqrt(), 80, |mu| self.growth(mu) / mu);
            (1.0 / mu, 1.0 / self.growth(mu))
        } else {
            let crowded =
                (self.reaction)(std::array::from_fn(|i| if i == 0 { 0.5 * self.density } else { self.untouched[i] })).0
                    [0]
                    / self.density;
            let rate = if self.invaders == 1 { crowded.abs().max(-rare) } else { -rare }.max(1e-100);
            ((own / rate).sqrt(), 1.0 / rate)
        };
        let (speed, feedback, recovery) =
            (length / time, self.feedback(time), -(self.reaction)(self.untouched).1[M - 1][M - 1]);
        // A component that feeds its own change forms a steeper front, though none finer than it is carried past.
        let layer = |i: usize| {
            if feedback[i] > 0.0 && self.invaders == 1 {
                (self.diffusion[i] / feedback[i]).sqrt().max(0.4 * speed / feedback[i])
            } else {
                length
            }
        };
        let spacing = 0.7 * (0..M).map(layer).fold(length, f64::min).max(length / 200.0);
        let step = (0.85 * spacing / speed)
            .min(0.5 / feedback[..self.invaders].iter().fold(1e-300, |a, b| b.max(a)))
            .min(0.8 / feedback[M - 1].max(1e-300));
        let resident = if self.invaders < M {
            (self.diffusion[M - 1] / speed).min((self.diffusion[M - 1] / recovery).sqrt())
        } else {
            0.0
        };
        let transient = if self.invaders < M { (25.0 / recovery).min(1000.0 * time) } else { 0.0 };
        let depth = depth(1.0 / length, |mu| self.growth(mu));
        Scales {
            length,
            time,
            spacing,
            step,
            transient,
            depth,
            memory: (14.0 * length).max(8.0 * resident),
            density: self.density,
            fat_tailed: false,
        }
    }

    fn world(&self, Resolution { spacing, step, lethal }: Resolution) -> Option<World<'_, M>> {
        let period = [Cell { width: spacing, diffusion: self.diffusion, patch: 0 }];
        let stepper = Diffusing::new(
            |_, state| (self.reaction)(state),
            &period,
            step,
            std::array::from_fn(|i| lethal && i < self.invaders),
        );
        Some(World {
            stepper: Box::new(stepper),
            widths: vec![spacing],
            untouched: vec![self.untouched],
            step,
            is_exact: false,
        })
    }
}
