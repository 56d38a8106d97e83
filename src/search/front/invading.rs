//! The order in which barriers are tried for an invader that grows. The linear speed is 2.

use super::Search;
use super::rough::Rough;
use super::upper::Behind;
use super::wave::Accepted;
use crate::checker::claim::Obstacle;

fn speed_of(barrier: &Option<Accepted>, otherwise: f64) -> f64 {
    barrier.as_ref().map_or(otherwise, |barrier| barrier.speed)
}

impl Search<'_> {
    /// `limit` is the speed that the report bounds the invader by without any barrier.
    pub fn decide_determinacy(&mut self, limit: f64) {
        let Some(fastest) = Rough::relaxed(&self.above.outline, 1.0) else { return };
        // The guess is less accurate for a class of several species.
        let nearly_linear = if self.above.outline.class.len() == 1 { 2.03 } else { 2.1 };
        let mut steepness = None;
        if fastest.speed < nearly_linear {
            match self.try_linear(&fastest) {
                Ok(barrier) => return (self.upper, self.obstacle) = (Some(barrier), None),
                Err(found) => steepness = found,
            }
        }
        let Some(slowest) =
            (if self.is_point { Some(fastest.clone()) } else { Rough::relaxed(&self.below.outline, 1.0) })
        else {
            return;
        };
        let mut may_be_pushed = true;
        if !self.is_point {
            let wave = (slowest.speed < nearly_linear)
                .then(|| self.below.upper_wave(&slowest, 2.0, self.below.shapes(1e-4)[0]))
                .flatten();
            steepness = wave.as_ref().and_then(|wave| self.below.steepness(wave));
            // Where even a wave that is forced upward keeps to the linear speed, no lower barrier can outrun it.
            may_be_pushed = wave.is_none() || steepness.is_some();
        }
        if steepness.is_some() {
            self.obstacle = Some(Obstacle::TooClose);
        }
        self.enclose(may_be_pushed.then_some(&slowest), &fastest, steepness, limit);
        // The narrow enclosure may be out of reach, and a wide one is better than none.
        if self.goal.width.is_some() && self.upper.is_none() {
            let floor = speed_of(&self.lower, 2.0).max(fastest.speed);
            let _ = [1.0015, 1.003, 1.02, 1.1]
                .into_iter()
                .any(|factor| factor * floor >= limit || self.bound_above(&fastest, factor * floor, 3e-4));
        }
    }

    /// An upper barrier at the linear speed. Failing that, by how much the wave at that speed decays too fast.
    fn try_linear(&self, guess: &Rough) -> Result<Accepted, Option<f64>> {
        let mut steepness = None;
        for slack in [1e-3, 3e-5, 1e-6, 1e-7].into_iter().take(1 + self.goal.retries as usize) {
            for shape in self.above.shapes(slack) {
                let Some(wave) = self.above.upper_wave(guess, 2.0, shape) else { continue };
                match self.above.steepness(&wave) {
                    // Less slack cannot make up for so much.
                    Some(found) if found > 60.0 * slack => return Err(Some(found)),
                    Some(found) => {
                        steepness = Some(found);
                        // A kink would help only where a level constant lies far above the target.
                        if shape.behind == Behind::Level && self.above.outline.settling > 30.0 * slack.sqrt() {
                            break;
                        }
                    }
                    None => {
                        if let Some(barrier) = self.above.accept(&wave) {
                            return Ok(barrier);
                        }
                    }
                }
            }
        }
        Err(steepness)
    }

    /// A lower barrier above the linear speed, and an upper one close to it.
    fn enclose(&mut self, slowest: Option<&Rough>, fastest: &Rough, steepness: Option<f64>, limit: f64) {
        let wanted = self.goal.width.unwrap_or(1e-3);
        // A narrow enclosure is approached in stages, so that the best one within reach is kept.
        let stages = std::iter::successors(Some(1e-3_f64.max(wanted)), |width| {
            (*width > wanted).then(|| (width / 30.0).max(wanted))
        });
        for width in stages {
            let met = (0..=self.goal.retries as i32).any(|attempt| {
                let (slack, reach) = (0.1 * width / 5_f64.powi(attempt), 2_f64.powi(attempt) * width.log10() / -3.0);
                if let Some(slowest) = slowest {
                    self.bound_below(slowest, steepness, width, slack, reach);
                }
                if self.goal.width.is_none() {
                    return self.lower.is_some();
                }
                let floor = if self.is_point { speed_of(&self.lower, 2.0) } else { fastest.speed.max(2.0) };
                let enough = floor * (1.0 + if self.is_point { 0.9 * width } else { 2.0 * width });
                let is_narrow = speed_of(&self.upper, limit) <= enough
                    || self.bound_above(fastest, floor + 0.6 * (enough - floor), slack);
                is_narrow && self.lower.is_some()
            });
            if !met {
                break;
            }
        }
    }

    fn bound_below(&mut self, guess: &Rough, steepness: Option<f64>, width: f64, slack: f64, reach: f64) {
        let below = self.below;
        let wave = match steepness {
            Some(steepness) if steepness < 0.2 => below.marginal_wave(guess, steepness, width, slack, reach),
            _ if reach <= 1.0 => below.lower_wave(guess, slack),
            _ => Rough::relaxed(&below.outline, reach).and_then(|longer| below.lower_wave(&longer, slack)),
        };
        let Some(wave) = wave else { return };
        let wave =
            below.stretched_wave(&wave, width, slack).filter(|longer| longer.speed() > wave.speed()).unwrap_or(wave);
        if wave.speed() > speed_of(&self.lower, 2.0 + 1e-12)
            && let Some(barrier) = below.accept(&wave)
        {
            (self.lower, self.obstacle) = (Some(barrier), None);
        }
    }

    fn bound_above(&mut self, guess: &Rough, speed: f64, slack: f64) -> bool {
        let above = self.above;
        let barrier =
            above.shapes(slack).into_iter().find_map(|shape| above.accept(&above.upper_wave(guess, speed, shape)?));
        barrier.map(|barrier| self.upper = Some(barrier)).is_some()
    }
}
