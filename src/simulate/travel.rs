//! One run on one grid, until it shows what becomes of the release.

use super::budget::Allowance;
use super::fit::{asymptotic_speed, mean_speed};
use super::outcome::{Measurement, Profile, reason};
use super::pace::{Pace, Stride};
use super::plan::Plan;
use super::window::{FAT_CELLS, Window};
use super::world::{World, peaks};

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Ending {
    /// The error is that of the finite duration alone.
    Speed(Measurement),
    /// The collapse of the residents trails the front, which has moved at this speed of late: less than its leading edge could.
    Held(f64),
    Accelerates,
    DiesOut,
    /// The front outruns the time step.
    Rushed,
    /// With the reason.
    Unknown(&'static str),
}

pub(super) struct Journey<const M: usize> {
    pub ending: Ending,
    /// How far the release site reached.
    pub reach: f64,
    pub positions: Vec<(f64, f64)>,
    pub profiles: Vec<Profile>,
    /// The rearmost period that the invader holds.
    pub rear: Vec<[f64; M]>,
}

/// What differs between the runs of one plan.
#[derive(Clone, Copy)]
pub(super) struct Demands {
    /// The share of the speed within which it must settle.
    pub tolerance: f64,
    /// A factor on the length kept behind the front. It grows as the grids get finer, so that they disagree if it is too short.
    pub memory: f64,
}

/// Evenly spread samples of a series whose length is not known beforehand.
struct Samples<T> {
    kept: Vec<T>,
    most: usize,
    offered: usize,
    stride: usize,
}

impl<T> Samples<T> {
    fn new(most: usize) -> Self {
        Self { kept: Vec::new(), most, offered: 0, stride: 1 }
    }

    fn offer(&mut self, sample: impl FnOnce() -> T) {
        if self.offered.is_multiple_of(self.stride) {
            self.kept.push(sample());
        }
        self.offered += 1;
        if self.kept.len() > self.most {
            self.kept = self.kept.drain(..).step_by(2).collect();
            self.stride *= 2;
        }
    }
}

struct Run<'a, 'b, const M: usize> {
    window: Window<'a, 'b, M>,
    plan: &'a Plan<'a, M>,
    demands: Demands,
    positions: Samples<(f64, f64)>,
    profiles: Samples<Profile>,
    front: f64,
    /// The invader's greatest density, and the decay length of its leading edge, when they were last looked at.
    peak: f64,
    decay_length: f64,
    /// The time and the front's place when a release that does not grow when rare took hold.
    origin: (f64, f64),
    /// Whether the time step had to be shortened after the first jolt.
    is_rushed: bool,
}

/// Runs until the speed has settled, the release has died out, or the work is used up. `None` if the release takes too many cells.
pub(super) fn travel<const M: usize>(
    world: &mut World<M>,
    plan: &Plan<M>,
    demands: Demands,
    allowance: &Allowance,
) -> Option<Journey<M>> {
    let window = Window::new(world, plan)?;
    let reach = window.reach();
    let mut run = Run {
        window,
        plan,
        demands,
        positions: Samples::new(4096),
        profiles: Samples::new(10),
        front: reach,
        peak: plan.release[0],
        decay_length: 0.0,
        origin: (0.0, reach),
        is_rushed: false,
    };
    let ending = run.follow(allowance);
    let mut profiles = run.profiles.kept;
    profiles.retain(|profile| profile.time < 0.93 * run.window.time);
    profiles.push(run.window.profile());
    Some(Journey { ending, reach, positions: run.positions.kept, profiles, rear: run.window.rear(plan.level) })
}

impl<const M: usize> Run<'_, '_, M> {
    fn follow(&mut self, allowance: &Allowance) -> Ending {
        let (plan, duration) = (self.plan, self.plan.settings.duration.unwrap_or(f64::INFINITY));
        let least = std::array::from_fn(|i| match i < self.window.world.invaders {
            true if plan.grows => plan.level * plan.release[i] / plan.release[0],
            true => 1e-6 * plan.extinction.unwrap_or(1e-3) * plan.release[i],
            false => f64::INFINITY,
        });
        let mut pace = Pace::new(self.window.world, least);
        let (mut steps, mut next_look) = (0_usize, 20);
        loop {
            let edge = plan.level.min(self.peak) * (-plan.depth).exp();
            if self.window.extend(edge, plan).is_none() {
                return self.cut_short(reason::CELLS);
            }
            self.profiles.offer(|| self.window.profile());
            let longest = self.longest_step().min(duration - self.window.time);
            let Some(stride) = pace.advance(self.window.world, &mut self.window.cells, longest, allowance) else {
                return self.cut_short(reason::WORK);
            };
            if !stride.change.is_finite() {
                return Ending::Unknown(reason::UNBOUNDED);
            }
            self.record(&stride, longest);
            steps += 1;
            let is_over = self.window.time >= duration * (1.0 - 1e-9);
            if steps >= next_look || is_over || plan.scales.fat_tailed {
                next_look = steps + steps / 6;
                if let Some(ending) = self.look(&stride) {
                    return ending;
                }
                let done = if duration.is_finite() { self.window.time / duration } else { self.travelled() / 200.0 };
                plan.settings.progress.tell(done.max(allowance.share_spent()));
            }
            if is_over {
                return self.cut_short(reason::DURATION);
            }
        }
    }

    /// A population that has no front and does not grow may change ever more slowly, and the steps then lengthen.
    fn longest_step(&self) -> f64 {
        let is_idle = !self.plan.grows
            && self.plan.settings.step.is_none()
            && (self.plan.is_doomed || self.peak < self.plan.level);
        let stretch = if is_idle { self.window.time / (30.0 * self.plan.scales.time) } else { 1.0 };
        self.window.world.usual_step() * stretch.clamp(1.0, 1e9)
    }

    fn record(&mut self, stride: &Stride, longest: f64) {
        let (plan, usual) = (self.plan, self.window.world.usual_step());
        self.window.time += stride.time;
        self.is_rushed |= stride.time < usual.min(longest)
            && self.window.time > 20.0 * usual.max(plan.scales.time)
            && self.travelled() > 5.0;
        let (front, position) = self.window.front(plan.level, stride.time);
        self.front = front;
        position.into_iter().for_each(|position| self.positions.offer(|| position));
        if !plan.grows || self.peak < plan.level {
            self.peak = peaks(&self.window.cells)[0];
        }
        if !plan.grows && self.peak < plan.level {
            self.origin = (self.window.time, front);
        }
        if !plan.scales.fat_tailed && !plan.is_doomed && self.decay_length > 0.0 {
            self.window.forget(front - self.memory().max(plan.settings.domain.unwrap_or(0.0)));
        }
        // An advancing front keeps what it has left behind, and gets no more.
        if plan.fills_half_line && front < self.origin.1 {
            self.window.reach_back(front - self.memory().max(plan.settings.domain.unwrap_or(0.0)), plan.release);
        }
    }

    fn memory(&self) -> f64 {
        self.demands.memory * self.plan.scales.memory.max((9.0 + self.plan.body) * self.decay_length)
    }

    /// How far the front has moved. A retreat counts only where it can go on for ever.
    fn distance(&self) -> f64 {
        let advance = self.front - self.origin.1;
        if self.plan.fills_half_line { advance.abs() } else { advance }
    }

    /// How many decay lengths the front has moved.
    fn travelled(&self) -> f64 {
        if self.decay_length > 0.0 { self.distance() / self.decay_length } else { 0.0 }
    }

    /// The ending, if the run can end here.
    fn look(&mut self, stride: &Stride) -> Option<Ending> {
        let (plan, peaks) = (self.plan, peaks(&self.window.cells));
        (self.peak, self.decay_length) = (peaks[0], self.window.decay_length(plan.level));
        let has_fallen = |share: f64| (0..self.window.world.invaders).all(|i| peaks[i] < share * plan.release[i]);
        if plan.extinction.is_some_and(has_fallen) && self.window.has_recovered() {
            return Some(Ending::DiesOut);
        }
        if self.peak == 0.0 && plan.extinction.is_none() || self.peak > 1e30 * plan.level.max(plan.release[0]) {
            return Some(Ending::Unknown(reason::UNBOUNDED));
        }
        if plan.is_doomed || self.peak < plan.level {
            return None;
        }
        if plan.scales.fat_tailed {
            return (self.front >= self.window.world.period() * FAT_CELLS as f64 / 3.0).then(|| self.acceleration());
        }
        if self.is_rushed && !plan.settings.fixes_grid() {
            return Some(Ending::Rushed);
        }
        if plan.settings.duration.is_some() {
            return None;
        }
        if self.is_immobile() {
            return Some(Ending::Speed(Measurement { value: 0.0, error: 0.0 }));
        }
        if !plan.grows && stride.change < 1e-11 {
            return Some(Ending::Unknown(reason::STANDS));
        }

        let tolerance = self.demands.tolerance.max(if self.travelled() > 1500.0 { 3e-3 } else { 0.0 });
        match self.speed(1.0)? {
            _ if self.is_rushed => Some(Ending::Rushed),
            speed if speed.error <= tolerance * speed.value.abs() => Some(Ending::Speed(speed)),
            _ => self.held(),
        }
    }

    fn held(&self) -> Option<Ending> {
        let (plan, recent) = (self.plan, mean_speed(&self.positions.kept, 0.75, 1.0));
        let is_slow = plan.displaces
            && !plan.fills_half_line
            && plan.scales.has_two_fronts
            && recent < 0.995 * plan.scales.least_speed;
        (is_slow && self.window.meets_residents(plan.level)).then_some(Ending::Held(recent))
    }

    /// Whether the invader grows, and yet not a trace of it has left the release site.
    fn is_immobile(&self) -> bool {
        self.plan.grows
            && self.front <= self.origin.1 * (1.0 + 1e-9)
            && self.window.cells.iter().skip(self.window.released).all(|cell| cell[0] == 0.0)
    }

    fn acceleration(&self) -> Ending {
        let speeds = [(0.4, 0.6), (0.6, 0.8), (0.8, 1.0)].map(|(from, to)| mean_speed(&self.positions.kept, from, to));
        // Without growth when rare, a front may gather speed at first and still settle.
        if self.plan.grows && 0.0 < speeds[0] && 1.1 * speeds[0] < speeds[1] && 1.1 * speeds[1] < speeds[2] {
            Ending::Accelerates
        } else {
            Ending::Unknown(reason::FAT_TAIL)
        }
    }

    /// The fitted speed, once the front has gone this share of the way that it takes to forget its start.
    fn speed(&self, share: f64) -> Option<Measurement> {
        let (plan, start) = (self.plan, self.origin.0);
        // On a lattice the position ripples slowly, which a short run would take for a steady speed.
        let enough = match self.window.count() {
            1 if self.window.world.is_exact || plan.scales.keeps_to_lattice => 500.0,
            1 => 50.0,
            _ => 16.0,
        };
        let is_mature = self.positions.offered as f64 >= share * enough
            && self.window.time - start >= share * share * plan.scales.transient
            && self.travelled() >= share * 1.1 * plan.depth
            && self.distance() >= share * 2.0 * plan.scales.memory;
        (is_mature && self.peak >= plan.level).then_some(())?;
        let since = self.positions.kept.iter().filter(|position| position.0 > start);
        asymptotic_speed(&since.map(|(time, place)| (time - start, *place)).collect::<Vec<_>>())
            .filter(|speed| speed.value * (self.front - self.origin.1) >= 0.0)
    }

    /// The ending of a run that had to stop. A speed that has not settled is trusted less.
    fn cut_short(&self, reason: &'static str) -> Ending {
        if self.plan.scales.fat_tailed && !self.plan.is_doomed {
            return self.acceleration();
        }
        let doubled = |speed: Measurement| Measurement { error: 2.0 * speed.error, ..speed };
        let settled = self.speed(1.0).filter(|speed| speed.error <= 3e-3 * speed.value.abs());
        match settled.or_else(|| self.speed(0.5).map(doubled)).filter(|speed| speed.error <= 0.05 * speed.value.abs()) {
            _ if self.is_rushed => Ending::Rushed,
            Some(speed) => Ending::Speed(speed),
            None => Ending::Unknown(reason),
        }
    }
}
