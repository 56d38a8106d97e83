//! The growth rate and linear speed of the invader's class: `Λ(μ)` is the Perron root of `μ²D + J`. See `theorems/linear-speed`.

use super::perron::{self, Matrix, dot};
use crate::checker::number::{Arithmetic, Real, crossing};

/// `J` is irreducible and not negative off its diagonal, and `D` is not negative.
pub(crate) struct Linearisation<A> {
    pub jacobian: Matrix<A>,
    pub diffusion: Vec<Real<A>>,
}

/// The least of `Λ(μ)/μ`, and where it lies. If nothing diffuses that is at infinity, and the rate is undefined.
pub(crate) struct Minimum<A> {
    pub speed: Real<A>,
    pub decay_rate: Real<A>,
}

impl<A: Arithmetic> Linearisation<A> {
    pub fn growth_rate(&self) -> Real<A> {
        perron::root(&self.jacobian)
    }

    /// At `y = μ²`.
    pub fn matrix(&self, y: &Real<A>) -> Matrix<A> {
        let mut matrix = self.jacobian.clone();
        for (i, d) in self.diffusion.iter().enumerate() {
            matrix[i][i] = &matrix[i][i] + d * y;
        }
        matrix
    }

    pub fn is_still(&self) -> bool {
        self.diffusion.iter().all(|d| d.is_zero().proved())
    }

    /// The Perron vector at a decay rate, with 1 for the invader.
    pub fn mode(&self, decay_rate: &Real<A>) -> Option<Vec<Real<A>>> {
        let matrix = self.matrix(&decay_rate.square());
        perron::vector(&matrix, &perron::root(&matrix))
    }

    /// For a positive growth rate, which is given.
    pub fn minimum(&self, growth_rate: &Real<A>) -> Minimum<A> {
        // For one species Λ/μ is r/μ + Dμ, which is least where its two terms are equal.
        if let [diffusion] = &self.diffusion[..] {
            return Minimum {
                speed: 2 * (diffusion * growth_rate).sqrt(),
                decay_rate: (growth_rate / diffusion).sqrt(),
            };
        } else if self.is_still() {
            return Minimum { speed: Real::int(0), decay_rate: Real::undefined() };
        }
        let Minimum { speed, decay_rate } = self.stationary_point(growth_rate);
        if speed.is_within(30) {
            return Minimum { speed, decay_rate };
        }
        // Over ranges the minimiser may be vague. But Λ rises with every entry of J and D, so two corners bound the speed.
        let at_corner = |end: fn(&Real<A>) -> Real<A>| {
            let corner = Self {
                jacobian: perron::each(&self.jacobian, end),
                diffusion: self.diffusion.iter().map(end).collect(),
            };
            let rate = corner.growth_rate();
            if corner.is_still() || !rate.is_positive().proved() {
                Real::undefined()
            } else {
                corner.stationary_point(&rate).speed
            }
        };
        let slowest = Some(at_corner(Real::lower)).filter(Real::is_defined).unwrap_or(Real::int(0));
        Minimum { speed: speed.narrowed(&slowest.hull(&at_corner(Real::upper))), decay_rate }
    }

    /// `Λ/μ` is least where `2y·dΛ/dy − Λ` passes through zero, and `dΛ/dy` is `ψDζ/ψζ`.
    fn stationary_point(&self, growth_rate: &Real<A>) -> Minimum<A> {
        let excess = |y: &Real<A>| {
            let matrix = self.matrix(y);
            let root = perron::root(&matrix);
            let Some([left, right]) = perron::vectors(&matrix, &root) else { return Real::undefined() };
            let spread: Vec<_> = self.diffusion.iter().zip(&right).map(|(d, entry)| d * entry).collect();
            2 * y * dot(&left, &spread) / dot(&left, &right) - root
        };
        let fastest = self.diffusion.iter().fold(Real::int(0), |fastest, d| fastest.max(d));
        // The zero exists only if something diffuses.
        if !fastest.is_positive().proved() {
            return Minimum { speed: Real::undefined(), decay_rate: Real::undefined() };
        }
        let y = crossing(excess, &Real::int(0), &(growth_rate / fastest), None);
        // Λ/μ is stationary there, so the speed has the slopes of that quotient with μ held.
        Minimum { speed: perron::root(&self.matrix(&y.held_fixed())) / y.held_fixed().sqrt(), decay_rate: y.sqrt() }
    }
}
