//! The scales of a recursion's front, and its lower barriers.

use super::life::Life;
use super::wave::{Forcing, Solver, Wave};
use crate::checker::claim::{GridEnd, GridProfile};
use crate::checker::theorem::barrier::{Flaw, Side};
use crate::checker::theorem::grid::{self, Setting};
use crate::search::behind::{Flow, Rates};

pub(super) struct Seeker<'a> {
    pub setting: &'a Setting<'a>,
    pub life: Life<'a>,
    /// The linear speed and its decay rate, if the invader grows.
    pub linear: Option<[f64; 2]>,
    pub target: Vec<f64>,
    /// The invader's level that marks the front.
    pub mark: f64,
    /// The greatest size of the logarithm of the class's growth factor, on the way to the target.
    pub growth: f64,
    /// Whether it accepts a wave without asking the checker.
    is_hopeful: bool,
}

/// A lower wave, and what it was solved for.
pub(super) struct Solved<'a> {
    pub solver: Solver<'a>,
    pub wave: Wave,
}

impl<'a> Seeker<'a> {
    pub fn new(setting: &'a Setting<'a>, sign: f64, linear: Option<[f64; 2]>, is_hopeful: bool) -> Option<Self> {
        let life = Life::new(setting, sign)?;
        let mut flow = Flow::new(&life, &life.class);
        let target = flow.follow(vec![1.0; life.count()], |_| true, 1e-9)?;
        let is_led = linear.is_some() && !life.followers.is_empty();
        let alone = is_led.then(|| flow.after_small_release(|i| life.class.contains(&i))).flatten();
        let mark = 0.5 * alone.map_or(1.0, |alone| alone[0]).min(target[0]);
        let factor = |share: f64| {
            let state: Vec<_> =
                (0..life.count()).map(|i| target[i] * if life.class.contains(&i) { share } else { 1.0 }).collect();
            let (rates, _) = life.with_jacobian(&state);
            1.0 + life.class.iter().map(|i| rates[*i] / state[*i]).sum::<f64>() / life.class.len() as f64
        };
        let shares = (1..16).map(|step| f64::from(step) / 16.0).chain([1e-4, 1e-3, 0.01, 0.03]);
        let growth = shares.map(|share| factor(share).max(0.4).ln().abs()).fold(1e-9, f64::max);
        Some(Self { setting, life, linear, target, mark, growth, is_hopeful })
    }

    /// About how fast the front falls.
    pub fn rate(&self, speed: f64) -> f64 {
        let own = match self.linear {
            Some([_, rate]) => rate,
            None => (2.0 * self.growth).sqrt().min(1.4) / self.life.deviation,
        };
        self.life
            .decays(&self.life.at_edge, &self.life.class, speed, own)
            .map_or(own, |[_, fast]| fast.clamp(0.3 * own, 2.0 * own))
    }

    pub fn follower_rate(&self, speed: f64, guess: f64) -> Option<f64> {
        Some(self.life.decays(&self.life.at_edge, &self.life.followers, speed, guess)?[1])
    }

    pub fn rates(&self, of_class: f64, of_followers: f64) -> Vec<f64> {
        (0..self.life.count())
            .map(|i| if self.life.class.contains(&i) { of_class } else { of_followers.min(of_class) })
            .collect()
    }

    /// How far behind the origin the front still feels what lies there.
    pub fn length_behind(&self, speed: f64, rate: f64) -> f64 {
        let (slopes, all): (_, Vec<_>) = (self.life.slopes(&self.target), (0..self.life.count()).collect());
        let fading: f64 = [speed, -speed]
            .map(|speed| self.life.decays(&slopes, &all, speed, rate).map_or(0.0, |[_, fast]| fast))
            .iter()
            .sum();
        let slowest = fading.min(rate).min(self.follower_rate(speed, rate).unwrap_or(rate)).max(0.01 * rate);
        (11.0 / slowest).max(4.0 * self.life.deviation + speed.abs())
    }

    /// A wave forced downward, whose class ends where it has fallen by `exp(−depth)`.
    pub fn lower_wave(&self, guess: Option<&Solved>, mut slack: f64, depth: f64) -> Option<Solved<'_>> {
        let speed = guess.map_or(self.linear.map_or(0.0, |[speed, _]| speed), |guess| guess.wave.speed);
        let (life, rate) = (&self.life, self.rate(speed));
        let follower_rate = self.follower_rate(speed, rate).unwrap_or(0.2 * rate).min(rate);
        // A follower that reaches far ahead helps the class all along the way.
        let (rates, depth) = (self.rates(rate, follower_rate), depth.max(6.0 * rate / follower_rate).min(400.0));
        let floor = |i: usize| {
            self.target[i] * if life.class.contains(&i) { 2.0 * self.mark * (-depth).exp() } else { 0.3 * slack }
        };
        let floors: Vec<_> = (0..life.count()).map(|i| floor(i).max(1e-280)).collect();
        let ends = floors.iter().zip(&rates).map(|(floor, rate)| (1.0 - floor.ln()) / rate);
        let mut lengths = [
            self.length_behind(speed, rate),
            ends.fold(0.0, f64::max) + 3.0 * life.deviation + 2.0 * speed.abs() + 4.0 / rate,
        ];
        let mut spacing = guess.map_or(0.4 / rate, |guess| guess.wave.spacing);
        let mut earlier = guess.map(|guess| (guess.wave.clone(), guess.solver.forcing.floors.clone()));
        for _ in 0..7 {
            let odds = self.target[0] / self.mark - 1.0;
            let start = match &earlier {
                Some((wave, own)) => {
                    // Where the floor is to be lowered, the part that the earlier one bent down is dropped.
                    let trusted = |(own, new): (&f64, &f64)| {
                        if own > new { (own * own.sqrt().recip().min(300.0)).min(0.01) } else { *own }
                    };
                    wave.resampled(spacing, lengths, &own.iter().zip(&floors).map(trusted).collect::<Vec<_>>(), &rates)
                }
                None => Wave::sampled(spacing, lengths, speed, life.count(), |z, i| {
                    self.target[i] / (1.0 + odds * (rates[i] * z).exp())
                }),
            }?;
            let solver = Solver::new(
                life,
                Forcing {
                    slack: -slack,
                    floors: floors.clone(),
                    ramp: [0.0; 2],
                    boost: [0.0; 2],
                    beyond: None,
                    mark: self.mark,
                    rate,
                    follower_rate,
                },
                &start,
            )?;
            let Some(wave) = solver.solve(start, if earlier.is_some() { 100.0 } else { 2.0 } / self.growth) else {
                if earlier.take().is_none() {
                    spacing /= 2.0;
                }
                continue;
            };
            let end = &wave.values[wave.count() - solver.margin(&wave)];
            if end.iter().zip(&floors).any(|(value, floor)| value > floor) && lengths[1] * rate < 6.0 * depth + 60.0 {
                lengths[1] *= 1.5;
            } else if !solver.is_resolved(&wave) && spacing * rate > 0.03 {
                spacing /= 1.6;
            } else {
                return Some(Solved { solver, wave });
            }
            // The first slack was sized by the linear speed, and a far faster front can spare more.
            if guess.is_none() && earlier.is_none() && self.linear.is_some() {
                slack *= (wave.speed / speed).clamp(1.0, 10.0);
            }
            earlier = Some((wave, floors.clone()));
        }
        None
    }

    pub fn accept_lower(&self, Solved { solver, wave }: &Solved) -> Option<Box<GridProfile>> {
        let floors = &solver.forcing.floors;
        let last = (0..wave.count())
            .rfind(|node| wave.values[*node].iter().zip(floors).any(|(value, floor)| value > floor))?;
        // The barrier starts at the first node. The three samples before it continue the wave as a parabola.
        let sample = |node: usize, i: usize| {
            let (at, back) =
                (|node: usize| if node < wave.count() { wave.values[node][i] } else { 0.0 }, 3.0 - node as f64);
            let continued =
                || at(0) + back * (at(0) - at(1)) + 0.5 * back * (back + 1.0) * (at(0) - 2.0 * at(1) + at(2));
            node.checked_sub(3).map_or_else(continued, at) - floors[i]
        };
        self.accept(wave, last + 11, sample, solver.refinement(wave), |_| None)
    }

    /// The samples as a barrier, if the checker accepts it. The end may depend on the width of a cell.
    pub fn accept(
        &self,
        wave: &Wave,
        count: usize,
        sample: impl Fn(usize, usize) -> f64,
        refinement: u32,
        end: impl Fn(f64) -> Option<GridEnd>,
    ) -> Option<Box<GridProfile>> {
        // Eleven digits are ample, and keep a report small.
        let short = |x: f64| format!("{x:.10e}").parse().unwrap_or(x);
        let of_species = |place: usize| match self.life.places.iter().position(|own| *own == place) {
            Some(i) => (0..count).map(|node| short(sample(node, i))).collect(),
            None => vec![0.0; count],
        };
        let samples: Vec<Vec<f64>> = (0..self.setting.levels.len()).map(of_species).collect();
        for refinement in [refinement, 2 * refinement] {
            let step = wave.spacing / f64::from(refinement);
            let profile =
                GridProfile { speed: wave.speed, step, refinement, samples: samples.clone(), ahead: end(step) };
            if self.is_hopeful {
                return Some(Box::new(profile));
            }
            let result =
                grid::check(self.setting, &profile, if profile.ahead.is_some() { Side::Upper } else { Side::Lower });
            match result {
                Ok(_) => return Some(Box::new(profile)),
                Err(Flaw::Step) => {}
                Err(_) => break,
            }
        }
        None
    }
}
