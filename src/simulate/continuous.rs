//! Reaction and diffusion in a uniform habitat, and the six named models of it in their own variables.

use super::budget::Budget;
use super::diffusion::{Cell, Diffusing, Rates};
use super::edge::{USUAL_DEPTH, depth, slowest_decay};
use super::law::Law;
use super::matrix::perron_root;
use super::numbers::Numbers;
use super::world::{
    Known, MOST_STIFFNESS, NOTHING, Outline, Resolution, Scales, Scenario, Survey, USUAL_AIM, World, too_extreme,
};
use crate::checker::problem::InputError;

pub(super) struct Continuous<F, const M: usize> {
    pub components: &'static [&'static str],
    pub invaders: usize,
    pub diffusion: [f64; M],
    pub untouched: [f64; M],
    /// As in the [`Outline`].
    pub density: f64,
    pub rare: f64,
    pub reaction: F,
    /// Only a typed system has this. Its densities are all of order 1.
    pub known: Option<Known<M>>,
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
        rare: 0.01 / a2.max(1.0),
        reaction,
        known: None,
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
        rare: 0.01 * density,
        reaction,
        known: None,
    }
}

pub(super) fn sedentary<'a>(numbers: &Numbers, budget: &'a Budget) -> Result<impl Scenario<2> + use<'a>, InputError> {
    let [diffusion, mu, gamma1, gamma2] = numbers.get(["D", "mu", "gamma1", "gamma2"]);
    // Those that set off are lost if they die before they settle.
    let law = Law::of_growth(numbers, gamma1 * mu / (mu + gamma2), budget)?;
    let (density, rare) = (law.density, law.rare);
    let reaction = move |[w, v]: [f64; 2]| {
        let ((f, slope), leaving) = (law.at(w), gamma1 * w - gamma2 * v);
        ([f - leaving, leaving - mu * v], [[slope - gamma1, gamma2], [gamma1, -mu - gamma2]])
    };
    Ok(Continuous {
        components: &["sedentary", "migrating"],
        invaders: 2,
        diffusion: [0.0, diffusion],
        untouched: [0.0; 2],
        density,
        rare,
        reaction,
        known: None,
    })
}

pub(super) fn quiescent<'a>(numbers: &Numbers, budget: &'a Budget) -> Result<impl Scenario<2> + use<'a>, InputError> {
    let ([diffusion, gamma1, gamma2], law) =
        (numbers.get(["D", "gamma1", "gamma2"]), Law::of_growth(numbers, 0.0, budget)?);
    let (density, rare) = (law.density, law.rare);
    let reaction = move |[v, w]: [f64; 2]| {
        let ((f, slope), waking) = (law.at(v), gamma1 * w - gamma2 * v);
        ([f + waking, -waking], [[slope - gamma2, gamma1], [gamma2, -gamma1]])
    };
    Ok(Continuous {
        components: &["active", "quiescent"],
        invaders: 2,
        diffusion: [diffusion, 0.0],
        untouched: [0.0; 2],
        density,
        rare,
        reaction,
        known: None,
    })
}

pub(super) fn fisher<'a>(numbers: &Numbers, budget: &'a Budget) -> Result<impl Scenario<1> + use<'a>, InputError> {
    let law = Law::of_growth(numbers, 0.0, budget)?;
    let (density, rare) = (law.density, law.rare);
    let reaction = move |[u]: [f64; 1]| {
        let (f, slope) = law.at(u);
        ([f], [[slope]])
    };
    Ok(Continuous {
        components: &["density"],
        invaders: 1,
        diffusion: numbers.get(["D"]),
        untouched: [0.0],
        density,
        rare,
        reaction,
        known: None,
    })
}

pub(super) fn grazing<'a>(numbers: &Numbers, budget: &'a Budget) -> impl Scenario<2> + use<'a> {
    let ([a1, a2, alpha, beta, gamma, r], law) =
        (numbers.get(["a1", "a2", "alpha", "beta", "gamma", "r"]), Law::new(numbers, 0.0, budget));
    // The ungulates are rare while they neither crowd each other nor change the grass.
    let highest = (gamma / beta).min(law.density);
    let density = (0..200).map(|k| highest * 0.5_f64.powi(k)).find(|u| law.at(*u).0.abs() <= 1.0).unwrap_or(f64::NAN);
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
        density,
        rare: 0.01 * density,
        reaction,
        known: None,
    }
}

impl<F: Fn([f64; M]) -> Rates<M>, const M: usize> Continuous<F, M> {
    /// The growth rate of a small addition to the invader in this state, shaped like `e^(−μx)`.
    fn growth(&self, state: [f64; M], mu: f64) -> f64 {
        let (jacobian, last) = ((self.reaction)(state).1, self.invaders - 1);
        let [first, second] = [0, last].map(|i| jacobian[i][i] + self.diffusion[i] * mu * mu);
        if last == 0 {
            return first;
        }
        if last > 1 || jacobian[0][last] <= 0.0 || jacobian[last][0] <= 0.0 {
            let entry = |i: usize, j: usize| jacobian[i][j] + if i == j { self.diffusion[i] * mu * mu } else { 0.0 };
            return perron_root(&(0..=last).map(|i| (0..=last).map(|j| entry(i, j)).collect()).collect());
        }
        let (half_gap, coupling) = (0.5 * (first - second).abs(), jacobian[0][last] * jacobian[last][0]);
        first.max(second) + coupling / (half_gap + half_gap.hypot(coupling.sqrt()))
    }

    fn mobility(&self) -> f64 {
        self.diffusion[..self.invaders].iter().fold(0.0, |most, diffusion| diffusion.max(most))
    }

    /// The distance and the time in which a leading edge grows by a factor of e, were all of it to grow as in this state.
    fn edge(&self, state: [f64; M]) -> Option<(f64, f64)> {
        let guess = Some((self.growth(state, 0.0) / self.mobility()).sqrt()).filter(|guess| *guess > 0.0)?;
        let mu = slowest_decay([1e-3 * guess, 1e9 * guess], |mu| self.growth(state, mu));
        Some((1.0 / mu, 1.0 / self.growth(state, mu)))
    }

    /// The state in which the invaders, and the residents, have gone these shares of the way to `behind`.
    fn between(&self, behind: [f64; M], [invaders, residents]: [f64; 2]) -> [f64; M] {
        let share = |i: usize| if i < self.invaders { invaders } else { residents };
        std::array::from_fn(|i| self.untouched[i] + share(i) * (behind[i] - self.untouched[i]))
    }

    /// The distance and the time in which the front changes. Its leading edge may not grow at all, or far more slowly than
    /// its body, so the steepest of several estimates is taken.
    fn front(&self, survey: &Survey<M>) -> (f64, f64) {
        let states = shares().map(|share| self.between(survey.behind, [share; 2]));
        let briskest = states.map(|state| (self.growth(state, 0.0), state)).max_by(|a, b| a.0.total_cmp(&b.0));
        let body = briskest.and_then(|briskest| self.edge(briskest.1));
        // No invader grows as fast as one that has the ground behind the front to itself.
        let vacated =
            self.edge(self.between(survey.behind, [0.0, 1.0])).map(|(length, time)| (2.0 * length, 4.0 * time));
        let growing = [body, vacated].into_iter().flatten().min_by(|a, b| a.0.total_cmp(&b.0));
        growing.unwrap_or_else(|| {
            let rate = self.growth(self.between(survey.behind, [0.5; 2]), 0.0).abs().max(-survey.growth_rate);
            let time = if rate > 0.0 { 1.0 / rate } else { self.outline().time };
            ((self.mobility() * time).sqrt(), time)
        })
    }

    /// The greatest rate at which a resident speeds its own collapse, as it does with an Allee effect.
    fn feedback(&self, resident: usize, behind: [f64; M]) -> f64 {
        let feedback = |state: [f64; M]| {
            let (rates, jacobian) = (self.reaction)(state);
            jacobian[resident][resident] - (rates[resident] / state[resident]).max(0.0)
        };
        let states = shares().map(|share| self.between(behind, [0.0, share]));
        states.filter(|state| state[resident] > 1e-3 * self.untouched[resident]).map(feedback).fold(0.0, f64::max)
    }
}

/// Shares from 0 to 1, with more of them near 0.
fn shares() -> impl Iterator<Item = f64> {
    (0..=200).map(|k| f64::from(k) / 200.0).chain((4..30).map(|k| 0.25_f64.powi(k)))
}

impl<F: Fn([f64; M]) -> Rates<M>, const M: usize> Scenario<M> for Continuous<F, M> {
    fn components(&self) -> &'static [&'static str] {
        self.components
    }

    fn known(&self) -> Option<Known<M>> {
        self.known
    }

    fn outline(&self) -> Outline {
        let crowded = |share: f64| match self.known {
            Some(known) => self.between(known.peak, [share; 2]),
            None => std::array::from_fn(|i| if i == 0 { share * self.density } else { self.untouched[i] }),
        };
        let rate =
            [0.0, 0.25, 0.5, 0.9].map(|share| self.growth(crowded(share), 0.0).abs()).into_iter().fold(0.0, f64::max);
        let resolution = Resolution { spacing: (self.mobility() / rate).sqrt(), step: 1.0 / rate, lethal: false };
        Outline { density: self.density, rare: self.rare, time: 1.0 / rate, resolution }
    }

    fn scales(&self, survey: &Survey<M>) -> Result<Scales, InputError> {
        let ((length, time), jacobian) = (self.front(survey), (self.reaction)(self.untouched).1);
        if self.invaders > 1 && jacobian[0][1].max(jacobian[1][0]) * time > MOST_STIFFNESS {
            return Err(too_extreme());
        }
        let speed = length / time;
        let (mut finest, mut briefest, mut memory, mut transient) = (length, f64::INFINITY, 14.0 * length, 0.0_f64);
        if survey.growth_rate < 0.0 {
            finest = finest.min(2.0 * (self.mobility() / -survey.growth_rate).sqrt());
        }
        for (resident, row) in jacobian.iter().enumerate().take(self.components.len()).skip(self.invaders) {
            let (diffusion, recovery) = (self.diffusion[resident], -row[resident]);
            // A resident that collapses forms a steeper front, though none finer than it is carried past.
            let feedback = self.feedback(resident, survey.behind);
            if feedback > 0.0 {
                finest = finest.min((diffusion / feedback).sqrt().max(0.4 * speed / feedback));
                briefest = briefest.min(1.0 / feedback);
            }
            memory = memory.max(8.0 * (diffusion / speed).min((diffusion / recovery).sqrt()));
            if recovery > 0.0 {
                transient = transient.max((25.0 / recovery).min(1000.0 * time));
            }
        }
        let pulled = self.edge(self.untouched).filter(|_| survey.growth_rate > 0.0);
        Ok(Scales {
            time,
            foothold: 2.0 * length,
            spacing: 1.3 * finest,
            step: (finest / speed).min(1.3 * briefest),
            memory,
            transient,
            depth: pulled.map_or(USUAL_DEPTH, |(length, _)| depth(1.0 / length, |mu| self.growth(self.untouched, mu))),
            least_speed: pulled.map_or(0.0, |(length, time)| length / time),
            aim: USUAL_AIM,
            // A single front just misses the aim on the third grid otherwise, and a fourth costs four times as much.
            first_refinement: if briefest.is_finite() { 1.0 } else { 1.18 },
            has_two_fronts: briefest.is_finite(),
            fat_tailed: false,
            keeps_to_lattice: false,
        })
    }

    fn world(&self, Resolution { spacing, step, lethal }: Resolution) -> Option<World<'_, M>> {
        let period = [Cell { width: spacing, diffusion: self.diffusion, patch: 0 }];
        let lethal = std::array::from_fn(|i| lethal && i < self.invaders);
        let stepper = Diffusing::new(|_, state| (self.reaction)(state), &period, lethal, NOTHING * self.density);
        let (surcharge, is_signed) = self.known.map_or((0.0, [false; M]), |known| (known.cost, known.is_signed));
        Some(World {
            stepper: Box::new(stepper.typed(surcharge, is_signed)),
            invaders: self.invaders,
            widths: vec![spacing],
            untouched: vec![self.untouched],
            is_exact: false,
            is_continuous: true,
            least_size: if self.known.is_some() { 1.0 } else { 0.0 },
            step,
        })
    }
}
