//! The linear speed of a class: the least of `Λ(μ)/μ`, where `Λ` is the logarithm of the Perron root of `stays + k̄(μ)·moves`.

use super::block::Block;
use super::guess::Guess;
use super::loops;
use super::perron::Trial;
use super::rough::RoughClass;
use crate::checker::dispersal::{Kernel, Spread};
use crate::checker::number::{Arithmetic, Estimate, Real, guessed_crossing};
use crate::checker::system::speed_from_trials;
use std::cell::RefCell;

/// The leading edge of stages that all lead to each other.
pub(crate) struct Edge<'a, A> {
    block: Block<A>,
    kernel: Kernel<'a, A>,
    /// For the right vector and the left.
    guesses: RefCell<[Guess<A>; 2]>,
    /// What a search in doubles has left. Its vectors start the next guesses.
    rough: RefCell<Option<RoughClass>>,
}

/// The Perron root at one value of `k̄`, with what its slopes need.
pub(super) struct Mode<A> {
    pub root: Real<A>,
    /// `ψ·moves·ζ/(ψ·ζ)`, which by first-order perturbation is the slope of the root in `k̄`.
    pub slope: Real<A>,
    /// The stage with the greatest `ψ_i·ζ_i`, by a guess.
    pub anchor: usize,
    /// The right vector `ζ` and the left vector `ψ`, if they could be enclosed.
    pub vectors: Option<[Vec<Real<A>>; 2]>,
}

/// `Λ` and `μ·Λ′` by the chain rule, from the Perron root, its slope in `k̄`, `k̄` itself, and `μ·k̄′/k̄`.
fn logarithmic<A: Arithmetic>(root: &Real<A>, slope: &Real<A>, generating: &Real<A>, tilt: &Real<A>) -> [Real<A>; 2] {
    [root.ln(), slope * generating / root * tilt]
}

impl<'a, A: Arithmetic> Edge<'a, A> {
    pub fn new(block: Block<A>, kernel: Kernel<'a, A>) -> Self {
        let guesses = RefCell::new([(); 2].map(|()| Guess::new(block.rows.len(), block.bits)));
        Self { block, kernel, guesses, rough: RefCell::default() }
    }

    pub(super) fn mode(&self, generating: &Real<A>) -> Mode<A> {
        if let Some(found) = self.rough.take().and_then(|class| class.vectors) {
            self.guesses.replace([Guess::starting_at(&found.right), Guess::starting_at(&found.left)]);
        }
        let matrix = self.block.projection(generating);
        let (transposed, [for_right, for_left]) = (matrix.transposed(), &mut *self.guesses.borrow_mut());
        let (right, left) = (Trial::new(&matrix, for_right), Trial::new(&transposed, for_left));
        let root = right.root.narrowed(&left.root);
        // Lineages pass most often through this stage, which makes the vectors' errors least.
        let weight = |i: &usize| (&right.guessed()[*i] * &left.guessed()[*i]).0.exponent();
        let anchor = (0..self.block.rows.len()).max_by_key(weight).unwrap_or(0);
        let vectors = right.vector(anchor).zip(left.vector(anchor)).map(<[_; 2]>::from);
        let slope = vectors.as_ref().map_or(Real::undefined(), |[right, left]| {
            let moved = self.block.matrix(|_, own| own.moves.clone()).times(right);
            let weighed =
                |vector: &[Real<A>]| Real::sum(&left.iter().zip(vector).map(|(a, b)| a * b).collect::<Vec<_>>());
            weighed(&moved) / weighed(right)
        });
        Mode { root, slope, anchor, vectors }
    }

    /// `Λ(μ)` and `μ·Λ′(μ)`, for a kernel with a thin tail.
    pub fn growth(&self, decay_rate: &Real<A>) -> [Real<A>; 2] {
        let cumulant = self.kernel.cumulant(decay_rate);
        let generating = cumulant.value.exp();
        if generating.0.exponent().is_none() {
            return [Real::undefined(), Real::undefined()];
        }
        let Mode { root, slope, .. } = self.mode(&generating);
        logarithmic(&root, &slope, &generating, &cumulant.tilt)
    }

    /// `μ·Λ′(μ) − Λ(μ)` in plain doubles.
    fn excess_in_doubles(&self) -> impl Fn(&Real<Estimate>) -> Real<Estimate> {
        let kernel = self.kernel.estimated();
        move |decay_rate| {
            let (value, tilt) = if let Some(kernel) = &kernel {
                let own = kernel.cumulant(decay_rate);
                (own.value, own.tilt)
            } else {
                let own = self.kernel.cumulant(&Real::exactly(decay_rate.0.estimate(), 53));
                (own.value.estimated(), own.tilt.estimated())
            };
            let generating = value.exp();
            let mut class = self.rough.borrow_mut();
            let class = class.get_or_insert_with(|| RoughClass::new(&self.block));
            let Some((root, slope)) = class.root_and_slope(generating.0.estimate()) else {
                return Real::undefined();
            };
            let [growth, tilt] = logarithmic(&Real::exactly(root, 53), &Real::exactly(slope, 53), &generating, &tilt);
            tilt - growth
        }
    }

    /// For a growth factor that is proved to exceed 1.
    pub fn spread(&self, growth_factor: &Real<A>) -> Spread<A> {
        if self.block.transitions().all(|own| own.moves.is_none()) {
            return Spread::LongestStep(Real::int(0));
        } else if self.kernel.form().is_fat_tailed() {
            return Spread::Unbounded;
        } else if self.block.transitions().all(|own| own.stays.is_none()) {
            // Then the matrix is k̄·moves, as for one species.
            return self.kernel.spread(&(growth_factor - 1));
        }
        let mut limit = None;
        if self.kernel.is_bounded() {
            let (reach, end_weight) = self.kernel.end_of_support();
            let found = loops::limit(&self.block, &reach, &end_weight);
            if found.is_least {
                return Spread::LongestStep(found.speed);
            }
            limit = Some(found.speed);
        }
        // Each rate costs two Perron vectors, and the one that ends the search also bounds the speed.
        let known = RefCell::new(Vec::<(Real<A>, [Real<A>; 2])>::new());
        let growth_at = |decay_rate: &Real<A>| {
            let mut known = known.borrow_mut();
            if let Some((_, found)) = known.iter().find(|(own, _)| own.equals(decay_rate).proved()) {
                return found.clone();
            }
            let found = self.growth(decay_rate);
            known.push((decay_rate.clone(), found.clone()));
            found
        };
        // Λ is convex, so this rises with μ. The least speed lies where it is 0, or else at the end of k̄'s domain.
        let excess = |decay_rate: &Real<A>| {
            let [growth, tilt] = growth_at(decay_rate);
            tilt - growth
        };
        let (ceiling, guess) = (self.kernel.ceiling(), (2 * growth_factor.ln() / self.kernel.variance()).sqrt());
        let guess = ceiling.as_ref().map_or(guess.clone(), |ceiling| guess.min(&(ceiling * 2 / 3)));
        let in_doubles = || Some(self.excess_in_doubles());
        let decay_rate = guessed_crossing(excess, in_doubles, &Real::int(0), &guess, ceiling.as_ref());
        let bounds = |trials: &[Real<A>]| speed_from_trials(growth_at, trials, &decay_rate, limit.as_ref());
        let mut speed = bounds(&[decay_rate.lower()]);
        if !speed.is_within(30) {
            // The rate may lie too close to the end of k̄'s domain for its own enclosure to serve, or too far out to be found.
            let trials: Vec<_> = match decay_rate.is_defined() {
                true => [4, 20, 46].map(|power| decay_rate.lower() - decay_rate.lower().scaled(-power)).into(),
                false => (-2..=10).map(|power| guess.scaled(power)).collect(),
            };
            speed = speed.narrowed(&bounds(&trials.iter().map(Real::middle).collect::<Vec<_>>()));
        }
        if decay_rate.is_defined() { Spread::Pulled { speed, decay_rate } } else { Spread::Unsure(speed) }
    }

    /// Encloses the decay rate of any class whose `Λ` is no less than this one's, and whose speed is at most `fastest`.
    ///
    /// At that rate `Λ(μ) ≤ fastest·μ`. By convexity such rates form an interval, which holds this class's own rate, `own`.
    pub fn decay_rates_below(&self, fastest: &Real<A>, own: &Real<A>) -> Option<Real<A>> {
        let is_outside = |mu: &Real<A>| (fastest * mu).lt(&self.growth(mu)[0]).proved();
        let approach = |mut outside: Real<A>, mut inside: Real<A>| {
            for _ in 0..10 {
                let middle = (&outside + &inside).scaled(-1).middle();
                // Only a rate on the same side of `own` may take the place of the end.
                let is_beside = middle.lt(own).proved() || own.lt(&middle).proved();
                if is_beside && is_outside(&middle) { outside = middle } else { inside = middle }
            }
            outside
        };
        let beyond =
            self.kernel.ceiling().or_else(|| (1..12).map(|power| own.upper().scaled(power)).find(is_outside))?;
        Some(approach(Real::int(0), own.lower()).hull(&approach(beyond.upper(), own.upper())))
    }
}
