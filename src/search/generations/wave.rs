//! A forced travelling wave of a recursion on a coarse grid, by Newton's method.
//!
//! The unknown `T` is one generation's image, which is smooth. The barrier is `T` less a sink, and clipped: `T = (1 + slack)·Q[W](z + c)`.

use super::life::{Life, Term};
use super::stencil::{Band, Stencil};
use crate::checker::budget;
use crate::search::behind::Rates;
use crate::search::rows::Rows;

const MOST_NODES: usize = 12_000;

#[derive(Clone)]
pub(super) struct Wave {
    pub spacing: f64,
    /// The node at `z = 0`, where the invader is at the mark.
    pub origin: usize,
    pub values: Rows<f64>,
    pub speed: f64,
    /// With the speed fixed, the size of the class beyond the last node.
    pub amplitude: f64,
}

pub(super) struct Forcing {
    /// Positive for an upper barrier, and negative for a lower one.
    pub slack: f64,
    /// For each component, the error that does no harm however small it is. A lower barrier has this much taken off, and so ends.
    pub floors: Vec<f64>,
    /// For an upper barrier, the height and the length of a source that lifts its first nodes to the corner.
    pub ramp: [f64; 2],
    /// More slack for the class, and the place from which it applies. A term that stays put does not smooth the kink where the end begins.
    pub boost: [f64; 2],
    /// If the speed is fixed, the shape of the class beyond the last node, and its decay rate.
    pub beyond: Option<(Vec<f64>, f64)>,
    /// The invader's level at the origin, and about how fast the class and the followers fall.
    pub mark: f64,
    pub rate: f64,
    pub follower_rate: f64,
}

impl Wave {
    pub fn count(&self) -> usize {
        self.values.count()
    }

    pub fn place(&self, node: usize) -> f64 {
        (node as f64 - self.origin as f64) * self.spacing
    }

    /// On a grid that reaches this far behind and ahead. `None` if that has too many nodes.
    pub fn sampled(
        spacing: f64,
        [behind, ahead]: [f64; 2],
        speed: f64,
        width: usize,
        value: impl Fn(f64, usize) -> f64,
    ) -> Option<Self> {
        let [origin, after] = [behind, ahead].map(|length| (length / spacing).ceil().max(8.0) as usize);
        let count = origin.checked_add(after).filter(|count| *count < MOST_NODES)?;
        let values = Rows::from_fn(count, width, |node, i| value((node as f64 - origin as f64) * spacing, i));
        Some(Self { spacing, origin, values, speed, amplitude: 0.0 })
    }

    /// The same wave on another grid. Each component is trusted down to its floor, and falls at its rate from there.
    pub fn resampled(&self, spacing: f64, lengths: [f64; 2], floors: &[f64], rates: &[f64]) -> Option<Self> {
        let last = |i: usize| {
            (self.origin..self.count() - 1)
                .take_while(|node| self.values[*node][i] > floors[i])
                .last()
                .unwrap_or(self.origin)
        };
        let lasts: Vec<_> = (0..floors.len()).map(last).collect();
        let value = |z: f64, i: usize| {
            let place = (z / self.spacing + self.origin as f64).max(0.0);
            let at = |node: usize| self.values[node][i].max(1e-290);
            match place as usize {
                node if node < lasts[i] => at(node) * (at(node + 1) / at(node)).powf(place.fract()),
                _ => at(lasts[i]) * (-rates[i] * (z - self.place(lasts[i]))).exp(),
            }
        };
        Self::sampled(spacing, lengths, self.speed, floors.len(), value)
    }
}

/// The equations of one wave.
pub(super) struct Solver<'a> {
    pub life: &'a Life<'a>,
    pub forcing: Forcing,
    /// For each term, before the shift.
    stencils: Vec<Stencil>,
}

/// Each term's values at the nodes, and its gradients.
pub(super) struct Growths {
    pub values: Vec<Vec<f64>>,
    slopes: Vec<Rows<f64>>,
}

impl<'a> Solver<'a> {
    pub fn new(life: &'a Life<'a>, mut forcing: Forcing, wave: &Wave) -> Option<Self> {
        let refinement = (0.5 * forcing.rate * wave.spacing / forcing.slack.abs().sqrt()).clamp(8.0, 400.0) as i64;
        let depth = (20.0 + forcing.rate * wave.place(wave.count())).min(700.0) as u32;
        let mut kernels = vec![None; life.kernels.len()];
        let mut stencils = Vec::new();
        for term in &life.terms {
            if let Some(place) = term.kernel.filter(|place| kernels[*place].is_none()) {
                kernels[place] = Some(life.stencil(place, wave.spacing, refinement, depth)?);
            }
            stencils.push(term.kernel.map_or(Some(Stencil::of_step(0.0)), |place| kernels[place].clone())?);
        }
        forcing.slack += (2.0 * stencils.iter().map(|own| own.doubt).fold(0.0, f64::max)).copysign(forcing.slack);
        (forcing.slack.abs() < 0.3).then_some(Self { life, forcing, stencils })
    }

    /// The barrier's value, and whether it moves with `T`.
    fn clipped(&self, value: f64, i: usize) -> (f64, bool) {
        let sunk = value - self.forcing.floors[i];
        if self.forcing.slack < 0.0 { (sunk.max(0.0), sunk > 0.0) } else { (value.min(1.0), value < 1.0) }
    }

    pub fn growths(&self, wave: &Wave) -> Growths {
        let (count, m, terms) = (wave.count(), self.life.count(), &self.life.terms);
        let mut growths = Growths {
            values: vec![vec![0.0; count]; terms.len()],
            slopes: vec![Rows::from_fn(count, m, |_, _| 0.0); terms.len()],
        };
        let mut state = vec![0.0; m];
        for (node, values) in wave.values.iter().enumerate() {
            (0..m).for_each(|i| state[i] = self.clipped(values[i], i).0);
            for (place, term) in terms.iter().enumerate() {
                let gradient = &mut growths.slopes[place][node];
                growths.values[place][node] = self.life.growth(term, &state, gradient);
                (0..m).filter(|i| !self.clipped(values[*i], *i).1).for_each(|i| gradient[i] = 0.0);
            }
        }
        growths
    }

    /// One generation, for each component. Behind the grid the terms are constant.
    fn image(&self, wave: &Wave, values: &[Vec<f64>], speed: f64, amplitude: f64) -> Vec<Vec<f64>> {
        let (count, mut image) = (wave.count() as i64, vec![vec![0.0; wave.count()]; self.life.count()]);
        for (place, term) in self.life.terms.iter().enumerate() {
            let size = |(mode, rate): &(Vec<f64>, f64)| {
                (self.life.at_edge[place].iter().zip(mode).map(|(a, b)| a * b).sum::<f64>(), *rate)
            };
            let (size, rate) = self
                .forcing
                .beyond
                .as_ref()
                .filter(|_| self.life.class.contains(&term.species))
                .map_or((0.0, 0.0), size);
            let value = |node: i64| match node < count {
                true => values.get(place).map_or(0.0, |own| own[node.max(0) as usize]),
                false if size == 0.0 => 0.0,
                false => amplitude * size * (-rate * wave.spacing * (node + 1 - count) as f64).exp(),
            };
            self.stencils[place].shifted(speed / wave.spacing).apply(value, &mut image[term.species]);
        }
        image
    }

    /// The source near the first node. A lower barrier gets a sink there, for the error that its kink makes.
    fn ramp(&self, wave: &Wave, node: usize, i: usize) -> f64 {
        let [height, length] = match self.forcing.slack > 0.0 {
            true => self.forcing.ramp,
            false => {
                [-0.2 * (wave.values[0][i] - wave.values[1][i]).abs(), (3.0 * wave.spacing).max(self.life.deviation)]
            }
        };
        let distance = wave.spacing * node as f64 / length;
        // It goes with the wave's own size, so as not to outlast the leading edge.
        let size = if self.forcing.slack > 0.0 {
            1.0 / (1.0 + (2.0 * self.forcing.rate * wave.place(node)).exp())
        } else {
            wave.values[node][i].abs()
        };
        if distance < 25.0 { height * (-distance).exp() * size } else { 0.0 }
    }

    fn slack(&self, wave: &Wave, node: usize) -> f64 {
        let [height, start] = self.forcing.boost;
        self.forcing.slack
            + if height > 0.0 { height / (1.0 + ((start - wave.place(node)) * self.forcing.rate).exp()) } else { 0.0 }
    }

    /// The slack in absolute terms.
    fn room(&self, wave: &Wave, node: usize, i: usize) -> f64 {
        let size = wave.values[node][i].abs().max(0.3 * wave.values[node.saturating_sub(1)][i].abs());
        self.slack(wave, node).abs() * size + self.forcing.floors[i] + self.ramp(wave, node, i).abs() + 1e-290
    }

    /// Takes implicit steps of growing length, the first of them this many generations long, until the wave is steady.
    pub fn solve(&self, mut wave: Wave, mut duration: f64) -> Option<Wave> {
        let (m, forcing) = (self.life.count(), &self.forcing);
        for _ in 0..150 {
            let work = self.stencils.iter().map(|own| own.weights.len()).sum::<usize>() * 2 + 200 * m;
            if !budget::affords(wave.count() as u64 * (work as u64 + self.life.cost())) {
                return None;
            }
            let growths = self.growths(&wave);
            let image = self.image(&wave, &growths.values, wave.speed, wave.amplitude);
            let residual = |node: usize, i: usize| {
                (1.0 + self.slack(&wave, node)) * image[i][node] + self.ramp(&wave, node, i) - wave.values[node][i]
            };
            let is_steady = (0..wave.count())
                .all(|node| (0..m).all(|i| residual(node, i).abs() <= 0.03 * self.room(&wave, node, i)));
            if is_steady && (wave.values[wave.origin][0] / forcing.mark - 1.0).abs() < 0.01 {
                return Some(wave);
            }
            let nudge = 1e-6 * wave.spacing;
            let moved = match forcing.beyond {
                Some(_) => self.image(&wave, &[], wave.speed, 1.0),
                None => self.image(&wave, &growths.values, wave.speed + nudge, 0.0),
            };
            let by_parameter = |node: usize, i: usize| {
                if forcing.beyond.is_some() { moved[i][node] } else { (moved[i][node] - image[i][node]) / nudge }
            };
            let mut sides: Vec<_> =
                (0..wave.count() * m).map(|k| [residual(k / m, k % m), by_parameter(k / m, k % m)]).collect();
            let Some(parameter) = self.newton(&wave, &growths, duration, &mut sides)? else {
                duration = (duration / 4.0).min(1e4);
                continue;
            };
            let mut strain = if forcing.beyond.is_some() {
                0.0
            } else {
                4.0 * parameter.abs() / (wave.speed.abs() + self.life.deviation)
            };
            for (k, (value, side)) in wave.values.cells.iter().zip(&sides).enumerate() {
                let (change, level) =
                    (side[0] + parameter * side[1], if k % m == 0 { 2.0 * forcing.mark } else { 1.0 });
                strain = strain.max(4.0 * change.abs() / value.max(level));
                // A lower wave must not lose its leading edge in one step.
                if forcing.slack < 0.0 && *value > 3.0 * forcing.floors[k % m] {
                    strain = strain.max(-1.1 * change / value);
                }
            }
            let share = (1.0 / strain).min(1.0);
            wave.values
                .cells
                .iter_mut()
                .zip(&sides)
                .for_each(|(value, side)| *value += share * (side[0] + parameter * side[1]));
            *(if forcing.beyond.is_some() { &mut wave.amplitude } else { &mut wave.speed }) += share * parameter;
            duration *= (1.5 / strain).clamp(0.5, 30.0);
            if duration < 1e-4 || wave.speed.abs() > 1e4 * wave.spacing {
                break;
            }
        }
        None
    }

    /// Turns the residuals, and their derivatives by the free parameter, into the changes that go with each. Returns the parameter's change,
    /// unless the step is too long. `None` if the budget does not allow it.
    fn newton(&self, wave: &Wave, growths: &Growths, duration: f64, sides: &mut [[f64; 2]]) -> Option<Option<f64>> {
        let (m, count, forcing) = (self.life.count(), wave.count() as i64, &self.forcing);
        let stencils: Vec<_> = self.stencils.iter().map(|own| own.shifted(wave.speed / wave.spacing)).collect();
        // The class is nearly neutral along its leading edge, and so needs the more accurate matrix.
        let band = |(stencil, term): (&Stencil, &Term)| match self.life.class.contains(&term.species) {
            true => stencil.band(forcing.rate.min(0.9 * self.life.pole(&[term.species])) * wave.spacing, 3e-7),
            false => stencil.band(forcing.follower_rate * wave.spacing, 3e-5),
        };
        let bands: Vec<_> = stencils.iter().zip(&self.life.terms).map(band).collect();
        let [ahead, behind] = [-1, 1]
            .map(|way| bands.iter().map(|band| way * band[usize::from(way > 0)]).fold(0, i64::max).min(count) as usize);
        let (size, below, above) = (sides.len(), (behind + 1) * m, (ahead + 1) * m);
        if size * (below + above) > 1 << 25
            || !budget::affords((size * (below * above / 5 + 4 * (below + above))) as u64)
        {
            return None;
        }
        let mut band = Band::new(size, below, above);
        (0..size).for_each(|row| band.row(row)[below] = 1.0 + 1.0 / duration);
        for (place, term) in self.life.terms.iter().enumerate() {
            for node in 0..count {
                let (own, stencil) = (node as usize * m + term.species, &stencils[place]);
                let (row, factor) = (band.row(own), 1.0 + self.slack(wave, node as usize));
                for step in bands[place][0].max(node + 1 - count)..=bands[place][1] {
                    let (source, weight) =
                        ((node - step).max(0) as usize, factor * stencil.weights[(step - stencil.first) as usize]);
                    let entries = &mut row[source * m + below - own..][..m];
                    entries
                        .iter_mut()
                        .zip(&growths.slopes[place][source])
                        .for_each(|(entry, slope)| *entry -= weight * slope);
                }
            }
        }
        // The invader is pinned at the origin, and its equation there gives the parameter.
        let pin = wave.origin * m;
        let (equation, wanted) = (band.row(pin).to_vec(), sides[pin]);
        band.row(pin).fill(0.0);
        (band.row(pin)[below], sides[pin]) = (1.0, [forcing.mark - wave.values[wave.origin][0], 0.0]);
        let is_stable = band.solve(sides);
        let term = |side: usize, (k, entry): (usize, &f64)| {
            (pin + k).checked_sub(below).and_then(|k| sides.get(k)).map_or(0.0, |x| entry * x[side])
        };
        let [plain, by_parameter] =
            [0, 1].map(|side| equation.iter().enumerate().map(|own| term(side, own)).sum::<f64>() - wanted[side]);
        Some(Some(-plain / by_parameter).filter(|change| change.is_finite() && (is_stable || forcing.slack > 0.0)))
    }

    /// Whether interpolation between the nodes is well within the slack.
    pub fn is_resolved(&self, wave: &Wave) -> bool {
        const EIGHTH: [f64; 9] = [1.0, -8.0, 28.0, -56.0, 70.0, -56.0, 28.0, -8.0, 1.0];
        let error = |node: usize, i: usize| {
            0.0011
                * EIGHTH.iter().enumerate().map(|(k, weight)| weight * wave.values[node + k - 4][i]).sum::<f64>().abs()
        };
        (6..wave.count() - self.margin(wave))
            .all(|node| (0..self.life.count()).all(|i| error(node, i) <= 0.3 * self.room(wave, node, i)))
    }

    /// The last nodes, which the end of the grid disturbs.
    pub fn margin(&self, wave: &Wave) -> usize {
        (8 + ((wave.speed.abs() + 2.0 * self.life.deviation) / wave.spacing) as usize)
            .min((wave.count() - wave.origin) / 2)
            .max(4)
    }

    /// Into how many cells the checker must cut each of these, for its losses to lie within the slack. They go with second differences.
    pub fn refinement(&self, wave: &Wave) -> u32 {
        let (growths, m, last) = (self.growths(wave), self.life.count(), wave.count() - 1);
        let loss = |place: usize, node: usize| {
            let (before, after, values) = (node.saturating_sub(1), (node + 1).min(last), &growths.values[place]);
            let bend = values[before] - 2.0 * values[node] + values[after];
            let own = |i: usize| {
                growths.slopes[place][node][i]
                    * (wave.values[before][i] - 2.0 * wave.values[node][i] + wave.values[after][i])
            };
            let bulge = bend - (0..m).map(own).sum::<f64>();
            if node == 0 || node == last {
                0.0
            } else {
                bend.abs() / if self.forcing.slack * bend > 0.0 { 9.0 } else { 5.0 } + bulge.abs() / 8.0
            }
        };
        let losses: Vec<Vec<_>> =
            (0..growths.values.len()).map(|place| (0..=last).map(|node| loss(place, node)).collect()).collect();
        let image = self.image(wave, &losses, wave.speed, 0.0);
        let each = (3..wave.count() - self.margin(wave)).flat_map(|node| (0..m).map(move |i| (node, i)));
        (each.map(|(node, i)| image[i][node] / self.room(wave, node, i)).fold(0.0, f64::max) / 0.6)
            .sqrt()
            .ceil()
            .clamp(2.0, 4096.0) as u32
    }
}
