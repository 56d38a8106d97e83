//! The linear speed of a recursion: `Λ(μ)` is the logarithm of the Perron root of `H(μ) = Σ J·k̄(μ)`. See `theorems/linear-speed`.

use super::edge::Edge;
use super::perron::{self, Matrix, dot};
use super::trials::speed_from_trials;
use crate::checker::dispersal::{Kernel, KernelForm, Spread};
use crate::checker::number::{Arithmetic, Real, crossing};

/// The linearisation of a class whose terms have no negative slope, and which they join irreducibly.
pub(crate) struct Renewal<'a, A> {
    /// None of these has slopes that are all proved to be zero.
    moves: Vec<Move<'a, A>>,
    count: usize,
}

/// The terms that share a kernel.
struct Move<'a, A> {
    /// `None` for staying put.
    kernel: Option<Kernel<'a, A>>,
    /// Their matrix `J`.
    slopes: Matrix<A>,
}

impl<A: Arithmetic> Move<'_, A> {
    /// Whether it is proved to carry something, at every point of the ranges.
    fn is_used(&self) -> bool {
        self.slopes.iter().flatten().any(|slope| slope.is_positive().proved())
    }

    fn longest_step(&self) -> LongestStep<A> {
        let (length, weight) = self.kernel.as_ref().map_or((Real::int(0), Real::int(1)), Kernel::end_of_support);
        LongestStep { length, weight }
    }
}

/// The end of a bounded kernel's support, and the weight on that one point.
struct LongestStep<A> {
    length: Real<A>,
    weight: Real<A>,
}

/// The limit of `Λ(μ)/μ` as μ → ∞. A slope that may be zero makes it an upper bound only.
struct Limit<A> {
    speed: Real<A>,
    /// Whether it is proved to be the least value.
    is_least: bool,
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
                moves.push(Move { kernel: place.map(|place| kernels[place].with(slots, bits)), slopes: matrix });
            }
        }
        Self { moves, count }
    }

    fn kernels(&self) -> impl Iterator<Item = &Kernel<'a, A>> {
        self.moves.iter().filter_map(|own| own.kernel.as_ref())
    }

    /// `Σ J·factor`, with a factor for each move.
    fn sum(&self, factors: &[Real<A>]) -> Matrix<A> {
        let entry = |i: usize, j: usize| {
            self.moves.iter().zip(factors).fold(Real::int(0), |sum, (own, factor)| sum + &own.slopes[i][j] * factor)
        };
        (0..self.count).map(|i| (0..self.count).map(|j| entry(i, j)).collect()).collect()
    }

    /// `H(μ)` and `μ·H′(μ)`, for kernels with thin tails.
    fn matrices(&self, decay_rate: &Real<A>) -> [Matrix<A>; 2] {
        // With K = ln k̄, μ·k̄′ is k̄ times the tilt μ·K′.
        let factors = |own: &Move<A>| match own.kernel.as_ref().map(|kernel| kernel.cumulant(decay_rate)) {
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
        // The class is irreducible, so one infinite entry of H makes its root infinite, at every μ > 0.
        let is_fat = |own: &&Move<A>| own.kernel.as_ref().is_some_and(|kernel| kernel.form().is_fat_tailed());
        let fat: Vec<_> = self.moves.iter().filter(is_fat).collect();
        if !fat.is_empty() {
            return if fat.iter().any(|own| own.is_used()) {
                Spread::Unbounded
            } else {
                Spread::Unsure(Real::undefined())
            };
        }
        match &self.moves[..] {
            [Move { kernel: None, .. }] => return Spread::LongestStep(Real::int(0)),
            // Then H is k̄·J, as for one species.
            [Move { kernel: Some(kernel), .. }] => return kernel.spread(gain),
            _ => {}
        }
        let limit = self.kernels().all(Kernel::is_bounded).then(|| self.at_infinity());
        if let Some(Limit { speed, is_least: true }) = &limit {
            return Spread::LongestStep(speed.clone());
        }
        // Λ is convex, so μΛ′ − Λ rises from −Λ(0). Λ/μ is least where it passes through zero.
        let excess = |decay_rate: &Real<A>| {
            let [growth, tilt] = self.growth(decay_rate);
            tilt - growth
        };
        let variance = self.kernels().fold(Real::int(0), |most, kernel| most.max(&kernel.variance()));
        let guess = (gain.ln1p() / &variance).sqrt().min(&(1 / variance.sqrt()));
        // The excess grows without bound towards a ceiling, but only of a kernel that is sure to be in use.
        let used = self.moves.iter().filter(|own| own.is_used());
        let ceiling = used.filter_map(|own| own.kernel.as_ref()?.ceiling()).reduce(|least, own| least.min(&own));
        let decay_rate = crossing(excess, &Real::int(0), &guess, ceiling.as_ref());
        let at_minimum = decay_rate.held_fixed();
        let [growth, _] = self.growth(&at_minimum);
        let speed = growth / &at_minimum;
        if speed.is_within(30) {
            return Spread::Pulled { speed, decay_rate };
        }
        // The minimiser is vague or was not found. Any decay rate still bounds the speed.
        let trials: Vec<_> = (-2..=10)
            .map(|power| guess.scaled(power).middle())
            .chain([at_minimum.lower(), at_minimum.middle()])
            .collect();
        let limit = limit.map(|limit| limit.speed);
        let bounds = speed_from_trials(|mu| self.growth(mu), &trials, &at_minimum, limit.as_ref());
        match decay_rate.is_defined() {
            true => Spread::Pulled { speed: speed.narrowed(&bounds), decay_rate },
            false => Spread::Unsure(bounds),
        }
    }

    /// For bounded kernels. The limit is the greatest mean of the longest steps around a loop of the life cycle.
    fn at_infinity(&self) -> Limit<A> {
        let ends: Vec<_> = self.moves.iter().map(Move::longest_step).collect();
        let greatest = |numbers: &mut dyn Iterator<Item = Real<A>>| numbers.reduce(|most, own| most.max(&own));
        let longest = |i: usize, j: usize| {
            let possible = self.moves.iter().zip(&ends).filter(|(own, _)| !own.slopes[i][j].is_zero().proved());
            greatest(&mut possible.map(|(_, end)| end.length.as_interval()))
        };
        let all = 0..self.count;
        let steps: Vec<Vec<_>> = all.clone().map(|i| all.clone().map(|j| longest(i, j)).collect()).collect();
        let (mut paths, mut limit) = (steps.clone(), Real::int(0));
        // `paths` holds the longest way between two members in `length` generations. A loop that repeats a member
        // parts into shorter ones, one of which has at least its mean. So no loop needs more steps than there are members.
        for length in 1..=self.count as i64 {
            limit = all.clone().filter_map(|i| paths[i][i].as_ref()).fold(limit, |most, own| most.max(&(own / length)));
            let longer = |i: usize, j: usize| {
                greatest(&mut all.clone().filter_map(|k| Some(paths[i][k].as_ref()? + steps[k][j].as_ref()?)))
            };
            paths = all.clone().map(|i| all.clone().map(|j| longer(i, j)).collect()).collect();
        }
        // The root of H is at least its first entry, and so at least factor·exp(μ·limit). With a factor of 1 or more,
        // Λ(μ)/μ is nowhere below the limit.
        let farthest = self.moves.iter().zip(&ends).filter(|(_, end)| limit.le(&end.length).proved());
        let factor = farthest.fold(Real::int(0), |sum, (own, end)| sum + &own.slopes[0][0] * &end.weight);
        Limit { speed: limit, is_least: Real::int(1).le(&factor).proved() }
    }
}
