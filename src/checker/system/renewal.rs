//! The linear speed of a recursion: `Λ(μ)` is the logarithm of the Perron root of `H(μ) = Σ J·k̄(μ)`. See `theorems/linear-speed`.

use super::edge::Edge;
use super::perron::{self, Matrix, dot};
use super::trials::speed_from_trials;
use crate::checker::dispersal::{Kernel, KernelForm, Spread};
use crate::checker::number::{Arithmetic, Real, Truth, crossing};

/// The linearisation of a class whose terms have no negative slope, and which they join irreducibly.
pub(crate) struct Renewal<'a, A> {
    /// Each kernel in use, or `None` for staying put, with the matrix `J` that it moves. None of these is proved to be zero.
    moves: Vec<(Option<Kernel<'a, A>>, Matrix<A>)>,
    count: usize,
}

impl<'a, A: Arithmetic> Renewal<'a, A> {
    /// For an edge that [`Edge::linearise`] accepts.
    pub fn new(edge: &Edge, kernels: &'a [KernelForm], slots: &[Real<A>], bits: u32) -> Self {
        let count = edge.class.len();
        let mut moves = Vec::new();
        for place in [None].into_iter().chain((0..kernels.len()).map(Some)) {
            let mut matrix = vec![vec![Real::int(0); count]; count];
            for term in edge.terms.iter().filter(|term| term.kernel == place) {
                for (entry, slope) in matrix[term.member].iter_mut().zip(&term.slopes) {
                    *entry = &*entry + slope.value_in(&[], slots, bits);
                }
            }
            // What has no slope adds nothing, even with a fat tail.
            if !matrix.iter().flatten().all(|entry| entry.is_zero().proved()) {
                moves.push((place.map(|place| kernels[place].with(slots, bits)), matrix));
            }
        }
        Self { moves, count }
    }

    fn kernels(&self) -> impl Iterator<Item = &Kernel<'a, A>> {
        self.moves.iter().filter_map(|entry| entry.0.as_ref())
    }

    fn sum(&self, factors: &[Real<A>]) -> Matrix<A> {
        let entry = |i: usize, j: usize| {
            self.moves.iter().zip(factors).fold(Real::int(0), |sum, (own, factor)| sum + &own.1[i][j] * factor)
        };
        (0..self.count).map(|i| (0..self.count).map(|j| entry(i, j)).collect()).collect()
    }

    /// `H(μ)` and `μ·H′(μ)`, for kernels with thin tails.
    fn matrices(&self, decay_rate: &Real<A>) -> [Matrix<A>; 2] {
        let factors =
            |(kernel, _): &(Option<Kernel<A>>, _)| match kernel.as_ref().map(|kernel| kernel.cumulant(decay_rate)) {
                Some(cumulant) => (cumulant.value.exp(), cumulant.value.exp() * cumulant.tilt),
                None => (Real::int(1), Real::int(0)),
            };
        let (values, tilts): (Vec<_>, Vec<_>) = self.moves.iter().map(factors).unzip();
        [self.sum(&values), self.sum(&tilts)]
    }

    /// `Λ(μ)` and `μ·Λ′(μ)`. By first-order perturbation the root has the slope `ψH′ζ/ψζ`.
    pub fn growth(&self, decay_rate: &Real<A>) -> [Real<A>; 2] {
        let [matrix, tilt] = self.matrices(decay_rate);
        let root = perron::root(&matrix);
        let slope = perron::vectors(&matrix, &root).map_or(Real::undefined(), |[left, right]| {
            let image: Vec<_> = tilt.iter().map(|row| dot(row, &right)).collect();
            dot(&left, &image) / dot(&left, &right) / &root
        });
        [root.ln(), slope]
    }

    /// The Perron vector at a decay rate, with 1 for the invader.
    pub fn mode(&self, decay_rate: &Real<A>) -> Option<Vec<Real<A>>> {
        let [matrix, _] = self.matrices(decay_rate);
        perron::vector(&matrix, &perron::root(&matrix))
    }

    /// For a growth factor of `1 + gain`, where the gain is proved positive.
    pub fn spread(&self, gain: &Real<A>) -> Spread<A> {
        let mut fat = self
            .moves
            .iter()
            .filter(|entry| entry.0.as_ref().is_some_and(|kernel| kernel.form().is_fat_tailed()))
            .peekable();
        if fat.peek().is_some() {
            let is_used = fat.any(|entry| entry.1.iter().flatten().any(|slope| slope.is_positive().proved()));
            return if is_used { Spread::Unbounded } else { Spread::Unsure(Real::undefined()) };
        }
        match &self.moves[..] {
            [(None, _)] => return Spread::LongestStep(Real::int(0)),
            // Then H is k̄·J, as for one species.
            [(Some(kernel), _)] => return kernel.spread(gain),
            _ => {}
        }
        let limit = self.kernels().all(Kernel::is_bounded).then(|| self.at_infinity());
        if let Some((speed, Truth::True)) = &limit {
            return Spread::LongestStep(speed.clone());
        }
        let excess = |decay_rate: &Real<A>| {
            let [growth, tilt] = self.growth(decay_rate);
            tilt - growth
        };
        let variance = self.kernels().fold(Real::int(0), |most, kernel| most.max(&kernel.variance()));
        let guess = (gain.ln1p() / &variance).sqrt().min(&(1 / variance.sqrt()));
        // The excess grows without bound towards a ceiling, but only of a kernel that is sure to be in use.
        let used = self.moves.iter().filter(|own| own.1.iter().flatten().any(|slope| slope.is_positive().proved()));
        let ceiling = used.filter_map(|own| own.0.as_ref()?.ceiling()).reduce(|least, own| least.min(&own));
        let decay_rate = crossing(excess, &Real::int(0), &guess, ceiling.as_ref());
        let at_minimum = decay_rate.frozen();
        let speed = &self.growth(&at_minimum)[0] / &at_minimum;
        if speed.is_within(30) {
            return Spread::Pulled { speed, decay_rate };
        }
        let trials: Vec<_> = (-2..=10)
            .map(|power| guess.scaled(power).middle())
            .chain([at_minimum.lower(), at_minimum.middle()])
            .collect();
        let limit = limit.map(|limit| limit.0);
        let bounds = speed_from_trials(|mu| self.growth(mu), &trials, &at_minimum, limit.as_ref());
        match decay_rate.is_defined() {
            true => Spread::Pulled { speed: speed.narrowed(&bounds), decay_rate },
            false => Spread::Unsure(bounds),
        }
    }

    /// For bounded kernels: the limit of `Λ(μ)/μ`, which is the greatest mean of the longest steps around a loop of the life cycle.
    /// Also whether it is proved to be the least value, which for one species is so if those steps alone sustain it.
    fn at_infinity(&self) -> (Real<A>, Truth) {
        let ends: Vec<_> = self
            .moves
            .iter()
            .map(|entry| entry.0.as_ref().map_or((Real::int(0), Real::int(1)), Kernel::end_of_support))
            .collect();
        let greatest = |numbers: &mut dyn Iterator<Item = Real<A>>| numbers.reduce(|most, own| most.max(&own));
        // A slope that may be zero makes the limit an upper bound only.
        let longest = |i: usize, j: usize| {
            greatest(
                &mut self
                    .moves
                    .iter()
                    .zip(&ends)
                    .filter(|(own, _)| !own.1[i][j].is_zero().proved())
                    .map(|(_, end)| end.0.plain()),
            )
        };
        let all = 0..self.count;
        let steps: Vec<Vec<_>> = all.clone().map(|i| all.clone().map(|j| longest(i, j)).collect()).collect();
        let (mut paths, mut limit) = (steps.clone(), Real::int(0));
        for length in 1..=self.count as i64 {
            limit = all.clone().filter_map(|i| paths[i][i].as_ref()).fold(limit, |most, own| most.max(&(own / length)));
            let longer = |i: usize, j: usize| {
                greatest(&mut all.clone().filter_map(|k| Some(paths[i][k].as_ref()? + steps[k][j].as_ref()?)))
            };
            paths = all.clone().map(|i| all.clone().map(|j| longer(i, j)).collect()).collect();
        }
        let farthest = self.moves.iter().zip(&ends).filter(|(_, end)| limit.le(&end.0).proved());
        let factor = farthest.fold(Real::int(0), |sum, (own, end)| sum + &own.1[0][0] * &end.1);
        (limit, Truth::from_proofs(Real::int(1).le(&factor).proved(), false))
    }
}
