//! Finds barriers for recursions, and the order in which they are tried.

mod life;
mod seeker;
mod stencil;
mod upper;
mod wave;

use super::front::{Goal, Untried};
use crate::checker::claim::{Corner, Evidence, Findings, GridProfile, Invasion, Obstacle, Quantity};
use crate::checker::dispersal::Spread;
use crate::checker::number::{Arithmetic, Interval, Real, Span, read_bound};
use crate::checker::problem::Problem;
use crate::checker::system::Renewal;
use crate::checker::theorem::grid::Setting;
use seeker::{Seeker, Solved};

/// A lower wave first ends where its class has fallen by `exp(−DEPTH)`.
const DEPTH: f64 = 13.0;
const DEEPEST: f64 = 400.0;

struct Search<'a> {
    above: &'a Seeker<'a>,
    below: &'a Seeker<'a>,
    is_point: bool,
    goal: Goal,
    found: Evidence,
}

/// Barriers for every point of `spans`, in the box of a corner. `None` if the front has no scales to start from.
pub(super) fn barriers(
    problem: &Problem,
    spans: &[Span],
    corner: &Corner,
    findings: &Findings,
    goal: Goal,
) -> Option<Evidence> {
    let levels = corner.levels.iter().map(|level| read_bound(level).ok()).collect::<Option<_>>()?;
    let setting = Setting::new(problem.system()?.cone(&corner.directions, spans)?, levels, problem.kernels());
    let linear = if findings.invasion() == Invasion::Yes { Some(linear_speed(&setting)?) } else { None };
    let seeker = |sign| Seeker::new(&setting, sign, linear, goal.untried == Untried::Both);
    let (above, below) = (seeker(1.0)?, seeker(-1.0)?);
    let found = Evidence { obstacle: Some(Obstacle::NoConvergence), ..Evidence::default() };
    let mut search = Search { above: &above, below: &below, is_point: spans.iter().all(Span::is_point), goal, found };
    match linear {
        Some(linear) => search
            .decide_determinacy(linear, findings.value(Quantity::Speed).map_or(f64::MAX, |speed| speed.to_f64().1)),
        None => search.enclose_established(),
    };
    Some(search.found)
}

/// The greatest linear speed, and its decay rate.
fn linear_speed(setting: &Setting) -> Option<[f64; 2]> {
    let (edge, slots): (_, Vec<Real<Interval>>) =
        (&setting.cone.edge, setting.spans.iter().map(|span| span.real(53)).collect());
    let gain = Some(edge.linearise(&slots, 53).ok()?.growth_rate()).filter(|gain| gain.is_positive().proved())?;
    // The slack is a small share of the growth, and would be lost in rounding.
    if gain.0.estimate() < 1e-9 {
        return None;
    }
    match Renewal::new(edge, setting.kernels, &slots, 53).spread(&gain) {
        Spread::Pulled { speed, decay_rate } => {
            Some([speed.0.ends()?.1, decay_rate.0.estimate()]).filter(|both| both.iter().all(|x| x.is_normal()))
        }
        _ => None,
    }
}

fn speed_of(barrier: &Option<Box<GridProfile>>, otherwise: f64) -> f64 {
    barrier.as_ref().map_or(otherwise, |barrier| barrier.speed)
}

impl<'a> Search<'a> {
    /// A recursion's speed is enclosed to twice the width of others, as its barriers are of low order.
    fn width(&self) -> f64 {
        2.0 * self.goal.width.unwrap_or(2e-3).max(1e-5)
    }

    /// `limit` is the speed that the report bounds the invader by without any barrier.
    fn decide_determinacy(&mut self, [linear, rate]: [f64; 2], limit: f64) -> Option<()> {
        // A slack changes the speed by a few times itself, over the decay rate.
        let (width, mut share) = (self.width(), 0.08 * self.width());
        let mut slowest = self.below.lower_wave(None, share * rate * linear, DEPTH)?;
        let fastest =
            if self.is_point { None } else { Some(self.above.lower_wave(None, share * rate * linear, DEPTH)?) };
        let (mut steepness, mut depth) = (None, DEPTH);
        for attempt in 0..=self.goal.retries as i32 {
            let patience = 2_f64.powi(attempt);
            let guess = fastest.as_ref().unwrap_or(&slowest);
            if guess.wave.speed < linear
                && self.found.lower_grid.is_none()
                && steepness.is_none_or(|found| found < 0.03 * rate)
            {
                match self.above.upper_at(guess, None, share * rate * linear, patience) {
                    Ok(barrier) => {
                        self.found = Evidence { upper_grid: Some(barrier), ..Evidence::default() };
                        return Some(());
                    }
                    Err(found) => steepness = found,
                }
            }
            if steepness.is_some() && self.found.lower_grid.is_none() {
                self.found.obstacle = Some(Obstacle::TooClose);
            }
            if steepness.is_some() || slowest.wave.speed > linear {
                slowest = self.deepened(slowest, &mut depth, steepness, share, patience);
            }
            if slowest.wave.speed > speed_of(&self.found.lower_grid, linear)
                && let Some(barrier) = self.below.accept_lower(&slowest)
            {
                (self.found.lower_grid, self.found.obstacle) = (Some(barrier), None);
            }
            let guess = fastest.as_ref().unwrap_or(&slowest);
            let floor = guess.wave.speed.max(speed_of(&self.found.lower_grid, linear));
            let enough = floor * (1.0 + if self.is_point { 0.95 } else { 2.0 } * width);
            if self.goal.width.is_some() && speed_of(&self.found.upper_grid, limit) > enough {
                let barrier = self.above.upper_at(
                    guess,
                    Some(enough),
                    share * guess.solver.forcing.rate.min(2.0 * rate) * floor,
                    patience,
                );
                self.found.upper_grid = barrier.ok().or(self.found.upper_grid.take());
            }
            if self.found.lower_grid.is_some()
                && (self.goal.width.is_none() || speed_of(&self.found.upper_grid, limit) <= enough)
            {
                return Some(());
            }
            share /= 3.0;
        }
        // The narrow enclosure may be out of reach, and a wide one is better than none.
        let guess = fastest.as_ref().unwrap_or(&slowest);
        if self.goal.width.is_some() && self.found.upper_grid.is_none() {
            let speeds = [1.006, 1.03, 1.15]
                .into_iter()
                .map(|factor| factor * guess.wave.speed.max(linear))
                .take_while(|speed| *speed < limit);
            self.found.upper_grid = speeds
                .into_iter()
                .find_map(|speed| self.above.upper_at(guess, Some(speed), 4e-4 * rate * linear, 1.0).ok());
        }
        Some(())
    }

    /// Lengthens the leading edge until its end costs little speed. That cost falls with the gap between the class's two decay rates.
    fn deepened(
        &self,
        mut solved: Solved<'a>,
        depth: &mut f64,
        steepness: Option<f64>,
        share: f64,
        patience: f64,
    ) -> Solved<'a> {
        let Some([linear, rate]) = self.below.linear else { return solved };
        let life = &self.below.life;
        for round in 0..3 {
            let speed = solved.wave.speed.max(linear);
            let decays = life.decays(&life.at_edge, &life.class, speed, rate).filter(|_| speed > linear);
            let split =
                decays.map_or(0.0, |[slow, fast]| 0.5 * (fast - slow)).max(steepness.unwrap_or(0.0)).max(1e-3 * rate);
            let excess = (speed / linear - 1.0).max(0.5 * (split / rate).powi(2)).min(0.3);
            let length = (60.0 * patience * excess / self.width()).ln().max(3.5) / (2.0 * split);
            let wanted = ((rate + split).min(solved.solver.forcing.rate.max(rate)) * length + 3.0)
                .min(3.0 * *depth)
                .min(DEEPEST);
            // Next to the linear speed, the slack must cost less than the front has to spare.
            let slack = share.min(0.1 * excess) * rate * speed;
            if wanted < 1.2 * *depth && (round > 0 || slack > -0.7 * solved.solver.forcing.slack) {
                break;
            }
            let Some(deeper) = self.below.lower_wave(Some(&solved), slack, wanted.max(*depth)) else { break };
            (solved, *depth) = (deeper, wanted.max(*depth));
        }
        solved
    }

    /// The gap between the two barriers goes with the slack, which is cut until the gap is narrow and has one sign.
    fn enclose_established(&mut self) -> Option<()> {
        let (growth, width) = (self.below.growth.min(1.0), self.goal.width.map(|width| 1.9 * width.max(1e-5)));
        let unit = self.below.life.deviation * growth.sqrt();
        let wanted = |speed: f64| width.map_or(0.3 * speed.abs(), |width| width * speed.abs().max(0.05 * unit));
        let mut slack = 2e-4 * growth;
        let mut slowest = self.below.lower_wave(None, slack, DEPTH)?;
        let fastest = if self.is_point { None } else { Some(self.above.lower_wave(None, slack, DEPTH)?) };
        slack = (wanted(slowest.wave.speed) / (14.0 * unit)).clamp(1e-5, 5e-4) * growth;
        for _ in 0..=self.goal.retries {
            slowest = self.below.lower_wave(Some(&slowest), slack, 1.5 - slack.ln())?;
            let found = &mut self.found;
            found.lower_grid = self.below.accept_lower(&slowest).or(found.lower_grid.take());
            found.upper_grid =
                self.above.free_upper(fastest.as_ref().unwrap_or(&slowest), slack).or(found.upper_grid.take());
            let mut cut = 0.3;
            if let (Some(lower), Some(upper)) = (&found.lower_grid, &found.upper_grid) {
                let (gap, least, has_sign) = (
                    upper.speed - lower.speed,
                    lower.speed.abs().min(upper.speed.abs()),
                    lower.speed * upper.speed > 0.0,
                );
                found.obstacle = (!has_sign).then_some(Obstacle::NoSign);
                if !self.is_point || has_sign && (width.is_none() || gap <= wanted(least)) {
                    break;
                }
                let aim = if has_sign { wanted(least) } else { (0.5 * (upper.speed + lower.speed)).abs() };
                cut = (0.7 * aim / gap).clamp(0.1, 0.6);
            }
            slack *= cut;
            if slack < 1e-7 * growth {
                break;
            }
        }
        Some(())
    }
}
