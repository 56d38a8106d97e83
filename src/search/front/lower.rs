//! Waves that are forced downward, and end at zero.

use super::forced::Layer;
use super::rough::Rough;
use super::wave::{Seeker, Sketch, Wave};
use crate::search::collocation::Pin;
use crate::search::spline::Spline;
use std::f64::consts::PI;

impl Seeker {
    /// For an invasion: it ends where the guess does.
    pub fn lower_wave(&self, guess: &Rough, slack: f64) -> Option<Wave> {
        self.cut_off(self.sketch(guess, 0.05 * slack, guess.knots.len() - 1), guess.speed, slack)
    }

    /// Without an invasion.
    pub fn free_lower_wave(&self, guess: &Rough, slack: f64) -> Option<Wave> {
        let (sketch, _) = self.to_negligible(self.trusted_sketch(guess, 0.05 * slack), guess.speed, slack)?;
        self.cut_off(sketch, guess.speed, slack)
    }

    /// For a front that is barely faster than linear. Its long leading edge is `e^(−cz/2)·sinh(δ(L − z))`.
    pub fn marginal_wave(&self, guess: &Rough, delta: f64, width: f64, slack: f64, reach: f64) -> Option<Wave> {
        let mut sketch = self.trusted_sketch(guess, 0.05 * slack);
        let ((start, joint), excess) = (sketch[sketch.len() - 1].clone(), self.outline.curvature() * delta * delta);
        let length = ((20.0 * excess / width).ln() / (2.0 * delta))
            .max(1.5 * reach.sqrt() / delta)
            .max(0.8 * start + 8.0)
            .min(600.0);
        // Where even the longest edge is this short, the slack would cost more speed than the front has to spare.
        if length * delta <= 1.4 || start >= 300.0 {
            return None;
        }
        let (speed, steps) = (2.0 * (1.0 + excess).sqrt(), length.min(620.0 - start).ceil() as usize);
        let rates = self.rates(0.5 * speed, self.outline.follower_decay(speed));
        sketch.extend((1..=steps).map(|step| {
            let (x, left) = (step as f64, delta * (steps - step) as f64);
            let shape = |([value, _], rate): (&[f64; 2], &f64)| {
                [left.sinh(), -rate * left.sinh() - delta * left.cosh()]
                    .map(|y| y * value * (-rate * x).exp() / (delta * steps as f64).sinh())
            };
            (start + x, joint.iter().zip(&rates).map(shape).collect())
        }));
        self.cut_off(sketch, speed, slack.min(0.01 * delta))
    }

    /// The residents' collapse may outrun the invader, which then moves as if alone, but for the length of its leading edge.
    /// If the wave shows that, lengthens the stretch where they are gone until the speed is within `width` of the limit.
    pub fn stretched_wave(&self, wave: &Wave, width: f64, slack: f64) -> Option<Wave> {
        let (spline, outline, rate) = (&wave.state.spline, &self.outline, self.outline.best_growth.sqrt());
        let middle = spline.knots.partition_point(|z| *z < 0.4 * spline.knots[spline.pieces()]);
        let length = |speed: f64| PI / (rate * rate - 0.25 * speed * speed).sqrt();
        let steps = (rate * (length(2.0 * rate * (1.0 - 0.4 * width)) - length(wave.speed()))).min(500.0);
        let is_gone = |i: &usize| spline.nodes[middle][*i][0] > 0.99 * outline.target[*i];
        if outline.class.len() > 1
            || !outline.followers.iter().any(is_gone)
            || !(steps >= 1.0 && spline.knots[middle] > 0.0)
        {
            return None;
        }
        let added = steps.floor() / rate;
        let speed = 2.0 * (rate * rate - (PI / (length(wave.speed()) + added)).powi(2)).sqrt();
        let moved = |knot: usize, by: f64| {
            let (z, mut node) = (spline.knots[knot], spline.nodes[knot].to_vec());
            node[0] = node[0].map(|x| x * (0.5 * (wave.speed() * z.max(0.0) - speed * (z.max(0.0) + by))).exp());
            (z + by, node)
        };
        let inserted = (0..steps as usize).map(|step| moved(middle, step as f64 / rate));
        let sketch = (0..middle)
            .map(|knot| moved(knot, 0.0))
            .chain(inserted)
            .chain((middle..=spline.pieces()).map(|knot| moved(knot, added)));
        self.cut_off(sketch.collect(), speed, slack)
    }

    fn cut_off(&self, mut sketch: Sketch, speed: f64, slack: f64) -> Option<Wave> {
        // Start below the target, where even a barely stable one leaves the equations regular.
        sketch.iter_mut().flat_map(|knot| knot.1.as_flattened_mut()).for_each(|x| *x *= 1.0 - slack.sqrt());
        let (first, last, outline) = (sketch[0].0, sketch[sketch.len() - 1].0, &self.outline);
        let ends = (0..outline.count()).flat_map(|i| [Pin::level(first, i), Pin::value(last, i, 0.0)]);
        let pins: Vec<_> = ends.chain([Pin::value(0.0, outline.lead, outline.mark)]).collect();
        let mut state =
            self.solve(sketch, speed, -slack, &pins, if speed < 0.0 { Layer::Ahead } else { Layer::Absent })?;
        if speed >= 0.0 {
            self.flatten_ends(&mut state.spline);
        }
        Some(Wave { state, end: None })
    }

    /// A component that does not diffuse meets zero one order more flatly than what feeds it. The checker wants that exactly.
    fn flatten_ends(&self, spline: &mut Spline) {
        let (outline, count, last) = (&self.outline, self.outline.count(), spline.pieces());
        let mut orders: Vec<usize> =
            (0..count).map(|i| if outline.reaction.diffusion(i)[0] > 0.0 { 1 } else { 5 }).collect();
        for i in (0..count).cycle().take(4 * count) {
            orders[i] =
                (0..count).filter(|j| outline.at_edge[i][*j] > 0.0).map(|j| orders[j] + 1).fold(orders[i], usize::min);
        }
        for (i, order) in orders.into_iter().enumerate().filter(|entry| entry.1 > 1) {
            spline.nodes[last][i][1] = 0.0;
            // With no linear feed at all, the order is not known.
            spline.inner[last - 1][i][if order < 5 { 6 - order } else { 3 }..].fill(0.0);
        }
    }
}
