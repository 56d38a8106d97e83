//! The scales of a front, which size every guess at it.
//!
//! With an invasion the search works in units where the decay rate is 1 and the linear speed 2. Without, the invader's diffusion and its
//! greatest rate per head are 1.

use super::reaction::Reaction;
use crate::checker::number::{Arithmetic, Interval, Real};
use crate::checker::system::{Linearisation, perron};
use crate::checker::theorem::barrier::{Frame, Setting};
use crate::search::behind::{Flow, Rates};
use crate::search::rows::{Rows, boundary};

/// The search's units, in those of the frame.
#[derive(Clone, Copy)]
pub(super) struct Units {
    pub length: f64,
    pub time: f64,
}

/// Its components are those of the system that the invader moves.
pub(super) struct Outline {
    pub reaction: Reaction,
    pub units: Units,
    pub invades: bool,
    /// Each component's place in the system.
    pub places: Vec<usize>,
    pub class: Vec<usize>,
    pub followers: Vec<usize>,
    /// The member of the class that diffuses most, and its level that marks the front.
    pub lead: usize,
    pub mark: f64,
    pub target: Vec<f64>,
    /// The Jacobian at the state ahead, and each component's greatest diffusion.
    pub at_edge: Rows<f64>,
    pub diffusion: Vec<f64>,
    /// The class's greatest growth rate per head, but at least 1.
    pub best_growth: f64,
    /// The slowest rate at which states return to the target.
    pub settling: f64,
}

/// The decay rates between which a linear profile is a supersolution.
#[derive(Clone, Copy)]
pub(super) struct Decays {
    pub slow: f64,
    pub fast: f64,
}

impl Outline {
    /// For the front that leads to the greatest equilibrium below a corner, or without one to where a small release ends.
    pub fn new(setting: &Setting, corner: Option<&[f64]>, invades: bool, units: Option<Units>) -> Option<Self> {
        let all: Vec<_> = (0..setting.equations.len()).collect();
        let mut reaction = Reaction::new(setting, &all);
        let mut flow = Flow::new(&reaction, &setting.cone.edge.class);
        let end = match corner {
            Some(corner) => flow.follow(corner.to_vec(), |i| corner[i] > 0.0, 1e-9 * corner[0])?,
            None => flow.after_small_release(|_| true)?,
        };
        let places: Vec<_> = all.into_iter().filter(|i| end[*i] > 1e-9 * flow.farthest[*i]).collect();
        let (class, followers): (Vec<_>, Vec<_>) =
            (0..places.len()).partition(|i| setting.cone.edge.class.contains(&places[*i]));
        if class.len() < setting.cone.edge.class.len() {
            return None;
        } else if places.len() < end.len() {
            reaction = Reaction::new(setting, &places);
        }
        let target: Vec<_> = places.iter().map(|i| end[*i]).collect();
        let (at_edge, diffusion, unit) = (Rows::new(1), Vec::new(), Units { length: 1.0, time: 1.0 });
        let (lead, mark, best_growth, settling) = (0, 0.0, 0.0, 0.0);
        let mut outline = Self {
            reaction,
            units: unit,
            invades,
            places,
            class,
            followers,
            lead,
            mark,
            target,
            at_edge,
            diffusion,
            best_growth,
            settling,
        };
        outline.rescale(unit);
        let units = match (units, setting.frame) {
            (Some(units), _) => units,
            (None, Frame::Scaled) => unit,
            (None, Frame::Plain) => outline.natural_units()?,
        };
        outline.rescale(units);
        outline.measure();
        (outline.best_growth + outline.settling + outline.diffusion.iter().sum::<f64>()).is_finite().then_some(outline)
    }

    fn rescale(&mut self, units: Units) {
        self.reaction.rescale(units.length, units.time);
        self.diffusion = (0..self.count()).map(|i| self.reaction.diffusion(i)[1]).collect();
        (self.units, self.at_edge) = (units, self.reaction.at_edge());
    }

    fn natural_units(&self) -> Option<Units> {
        let units = if self.invades {
            let linearisation = self.linearisation();
            let minimum = linearisation.minimum(&linearisation.growth_rate());
            let length = 1.0 / minimum.decay_rate.0.estimate();
            Units { length, time: 2.0 * length / minimum.speed.0.estimate() }
        } else {
            let rate = [0.0, 1.0]
                .into_iter()
                .flat_map(|share| self.rates_per_head(share))
                .fold(0.0, |most, rate| rate.abs().max(most));
            let most = |members: &[usize]| members.iter().map(|i| self.diffusion[*i]).fold(0.0, f64::max);
            let diffusion = Some(most(&self.class)).filter(|d| *d > 0.0).unwrap_or(most(&self.followers));
            Units { length: (diffusion / rate).sqrt(), time: 1.0 / rate }
        };
        (units.length.is_normal() && units.time.is_normal()).then_some(units)
    }

    fn measure(&mut self) {
        let rates = shares().zip(self.rates_per_head(1.0));
        let (briskest, best) = rates.fold((0.5, f64::MIN), |best, next| if next.1 > best.1 { next } else { best });
        self.best_growth = best.max(1.0);
        self.settling = (-self.reaction.with_jacobian(&self.target).1.root()).max(1e-9);
        self.lead = self
            .class
            .iter()
            .rev()
            .copied()
            .max_by(|i, j| self.diffusion[*i].total_cmp(&self.diffusion[*j]))
            .unwrap_or(0);
        // The front is marked at half of what the invader reaches before the followers give way.
        let is_led = self.invades && !self.followers.is_empty();
        let alone = is_led
            .then(|| Flow::new(&self.reaction, &self.class).after_small_release(|i| self.class.contains(&i)))
            .flatten();
        // A front that is pushed by a narrow band of densities stays sharp only there.
        let share = if self.followers.is_empty() && best > 3.0 { briskest.clamp(1e-5, 0.5) } else { 0.5 };
        self.mark = share * alone.map_or(f64::MAX, |alone| alone[self.lead]).min(self.target[self.lead]);
    }

    pub fn count(&self) -> usize {
        self.target.len()
    }

    fn linearisation(&self) -> Linearisation<Interval> {
        let number = |x: f64| Real::exactly(x, 53).as_interval();
        Linearisation {
            jacobian: self
                .at_edge
                .among(&self.class)
                .iter()
                .map(|row| row.iter().copied().map(number).collect())
                .collect(),
            diffusion: self.class.iter().map(|i| number(self.diffusion[*i])).collect(),
        }
    }

    /// The growth rates of the class at some shares of its target, with the followers at a share of theirs.
    /// Its members are weighted by their reproductive values, so that moves between them cancel.
    fn rates_per_head(&self, share_of_followers: f64) -> Vec<f64> {
        let jacobian = self.linearisation().jacobian;
        let left = (self.class.len() > 1).then(|| perron::vectors(&jacobian, &perron::root(&jacobian))).flatten();
        let weight = |member: usize| left.as_ref().map_or(1.0, |[left, _]| left[member].0.estimate());
        let (mut state, mut gradient): (Vec<_>, _) =
            (self.target.iter().map(|x| x * share_of_followers).collect(), vec![0.0; self.count()]);
        let per_head = |share: f64| {
            self.class.iter().for_each(|i| state[*i] = self.target[*i] * share);
            let members = || self.class.iter().enumerate();
            let growth: f64 =
                members().map(|(member, i)| weight(member) * self.reaction.rate(*i, &state, &mut gradient)).sum();
            growth / members().map(|(member, i)| weight(member) * state[*i]).sum::<f64>()
        };
        shares().map(per_head).collect()
    }

    /// The Perron vector of the class at a decay rate, for every component, with 1 for the lead.
    pub fn mode(&self, decay_rate: f64) -> Option<Vec<f64>> {
        let mut mode = vec![0.0; self.count()];
        let members = if self.class.len() == 1 {
            vec![Real::int(1)]
        } else {
            self.linearisation().mode(&Real::exactly(decay_rate, 53).as_interval())?
        };
        self.class.iter().zip(members).for_each(|(i, entry)| mode[*i] = entry.0.estimate());
        Some(mode.iter().map(|entry| entry / mode[self.lead]).collect())
    }

    /// Half the second derivative of the class's growth rate by the decay rate, at 1.
    pub fn curvature(&self) -> f64 {
        let among = self.at_edge.among(&self.class);
        let growth = |rate: f64| {
            let spread = |i: usize, j: usize| if i == j { rate * rate * self.diffusion[self.class[i]] } else { 0.0 };
            Rows::from_fn(among.width(), among.width(), |i, j| among[i][j] + spread(i, j)).root()
        };
        (growth(1.01) + growth(0.99) - 2.0 * growth(1.0)) / 2e-4
    }

    /// Of these components on their own, ahead of a front. `None` if they outrun it.
    pub fn decays(&self, members: &[usize], speed: f64) -> Option<Decays> {
        const STEEPEST: f64 = 1e9;
        if members.is_empty() {
            return Some(Decays { slow: 0.0, fast: STEEPEST });
        }
        let among = self.at_edge.among(members);
        let decays = |power: f64| {
            let rate = power.exp2();
            among.is_stable(|i| (self.diffusion[members[i]] * rate - speed) * rate)
        };
        let inside =
            (0..40).flat_map(|step| [-0.5, 0.5].map(|way| way * f64::from(step))).find(|power| decays(*power))?;
        let [slow, fast] = [-1.0, 1.0].map(|way| boundary(inside, way * STEEPEST.log2(), decays).exp2());
        Some(Decays { slow, fast })
    }

    /// The followers' own decay rate ahead of a front.
    pub fn follower_decay(&self, speed: f64) -> f64 {
        self.decays(&self.followers, speed).map_or(1.0, |decays| decays.fast)
    }

    /// The forcing on each component that goes with its value: in proportion to how fast it reacts.
    pub fn weights(&self) -> Vec<f64> {
        let weight = |i: usize| match self.followers.contains(&i) {
            true => Some(self.at_edge[i][i].abs()).filter(|rate| *rate > 0.0).map_or(1.0, |rate| rate.min(rate.sqrt())),
            false if self.followers.is_empty() => self.best_growth,
            false => 1.0,
        };
        (0..self.count()).map(weight).collect()
    }
}

/// Shares of the target, with more of them near 0.
fn shares() -> impl Iterator<Item = f64> {
    (2..32).map(|step| f64::from(step) / 32.0).chain((9..40).map(|step| (-0.5 * f64::from(step)).exp2()))
}
