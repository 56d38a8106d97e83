//! Dispersal kernels from numbers.

use super::parameter::Parameter;
use crate::checker::text::pad_whole;
use std::fmt;

/// A symmetric dispersal kernel. Its numbers are checked when the problem is built.
///
/// ```
/// # use lindet::{Kernel, Parameter};
/// let seeds = Kernel::sample([0.2, 1.5, 11.0].map(Parameter::decimal)).radial();
/// assert_eq!(seeds.to_string(), "radial(sample(0.2, 1.5, 11))");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Kernel {
    /// Each term of the mixture with its weight.
    terms: Vec<(Parameter, String)>,
}

impl Kernel {
    fn call(name: &str, arguments: impl IntoIterator<Item = impl fmt::Display>) -> Self {
        let arguments: Vec<_> = arguments.into_iter().map(|argument| argument.to_string()).collect();
        Self { terms: vec![(1.into(), format!("{name}({})", arguments.join(", ")))] }
    }

    /// A normal kernel with the standard deviation `s`.
    ///
    /// ```
    /// assert_eq!(lindet::Kernel::gaussian(2).to_string(), "gaussian(2)");
    /// ```
    pub fn gaussian(s: impl Into<Parameter>) -> Self {
        Self::call("gaussian", [s.into()])
    }

    /// The density proportional to `exp(−|x|/b)`.
    ///
    /// ```
    /// assert_eq!(lindet::Kernel::laplace(2).to_string(), "laplace(2)");
    /// ```
    pub fn laplace(b: impl Into<Parameter>) -> Self {
        Self::call("laplace", [b.into()])
    }

    /// Flat on `[−h, h]`.
    ///
    /// ```
    /// assert_eq!(lindet::Kernel::uniform(2).to_string(), "uniform(2)");
    /// ```
    pub fn uniform(h: impl Into<Parameter>) -> Self {
        Self::call("uniform", [h.into()])
    }

    /// Triangular on `[−h, h]`.
    ///
    /// ```
    /// assert_eq!(lindet::Kernel::rooftop(2).to_string(), "rooftop(2)");
    /// ```
    pub fn rooftop(h: impl Into<Parameter>) -> Self {
        Self::call("rooftop", [h.into()])
    }

    /// Steps `±h` with the probability `p/2` each, and otherwise stays.
    ///
    /// ```
    /// assert_eq!(lindet::Kernel::lattice(1, 2).to_string(), "lattice(1, 2)");
    /// ```
    pub fn lattice(p: impl Into<Parameter>, h: impl Into<Parameter>) -> Self {
        Self::call("lattice", [p.into(), h.into()])
    }

    /// An inverse Gaussian distance with the mean `m` and the shape `l`.
    ///
    /// ```
    /// assert_eq!(lindet::Kernel::wald(2, 3).to_string(), "wald(2, 3)");
    /// ```
    pub fn wald(m: impl Into<Parameter>, l: impl Into<Parameter>) -> Self {
        Self::call("wald", [m.into(), l.into()])
    }

    /// A gamma distance with the shape `k` and the scale `b`.
    ///
    /// ```
    /// assert_eq!(lindet::Kernel::gamma(2, 3).to_string(), "gamma(2, 3)");
    /// ```
    pub fn gamma(k: impl Into<Parameter>, b: impl Into<Parameter>) -> Self {
        Self::call("gamma", [k.into(), b.into()])
    }

    /// Cauchy's fat tail, with the scale `b`.
    ///
    /// ```
    /// assert_eq!(lindet::Kernel::cauchy(2).to_string(), "cauchy(2)");
    /// ```
    pub fn cauchy(b: impl Into<Parameter>) -> Self {
        Self::call("cauchy", [b.into()])
    }

    /// Student's fat tail, with `nu` degrees of freedom and the scale `b`.
    ///
    /// ```
    /// assert_eq!(lindet::Kernel::student(3, 2).to_string(), "student(3, 2)");
    /// ```
    pub fn student(nu: impl Into<Parameter>, b: impl Into<Parameter>) -> Self {
        Self::call("student", [nu.into(), b.into()])
    }

    /// A fat tail whose distance has a logarithm with the mean `m` and the standard deviation `s`.
    ///
    /// ```
    /// assert_eq!(lindet::Kernel::lognormal(0, 1).to_string(), "lognormal(0, 1)");
    /// ```
    pub fn lognormal(m: impl Into<Parameter>, s: impl Into<Parameter>) -> Self {
        Self::call("lognormal", [m.into(), s.into()])
    }

    /// Distances, each with its probability. Those must sum to exactly 1.
    ///
    /// ```
    /// # use lindet::{Kernel, Parameter};
    /// let kernel = Kernel::atoms([(0, Parameter::fraction(1, 3)), (5, Parameter::fraction(2, 3))]);
    /// assert_eq!(kernel.to_string(), "atoms(0:1/3, 5:2/3)");
    /// ```
    pub fn atoms(atoms: impl IntoIterator<Item = (impl Into<Parameter>, impl Into<Parameter>)>) -> Self {
        Self::call("atoms", atoms.into_iter().map(|(distance, share)| format!("{}:{}", distance.into(), share.into())))
    }

    /// Measured distances **along a line**, all equally likely. For distances in the plane, add [`radial`](Self::radial).
    ///
    /// ```
    /// assert_eq!(lindet::Kernel::sample([1, 4]).to_string(), "sample(1, 4)");
    /// ```
    pub fn sample(distances: impl IntoIterator<Item = impl Into<Parameter>>) -> Self {
        Self::call("sample", distances.into_iter().map(Into::into))
    }

    /// The same distances in every direction of the plane, as a straight front feels them.
    ///
    /// ```
    /// assert_eq!(lindet::Kernel::wald(2, 3).radial().to_string(), "radial(wald(2, 3))");
    /// ```
    #[must_use]
    pub fn radial(self) -> Self {
        Self::call("radial", [self])
    }

    /// Kernels with weights, which must be single numbers that sum to exactly 1.
    ///
    /// ```
    /// # use lindet::{Kernel, Parameter};
    /// let kernel = Kernel::mixture([(Parameter::decimal(0.9), Kernel::gaussian(1)), (Parameter::decimal(0.1), Kernel::laplace(5))]);
    /// assert_eq!(kernel.to_string(), "0.9*gaussian(1) + 0.1*laplace(5)");
    /// ```
    pub fn mixture(parts: impl IntoIterator<Item = (impl Into<Parameter>, Self)>) -> Self {
        let mut terms = Vec::new();
        for (weight, kernel) in parts {
            let weight = weight.into();
            terms.extend(kernel.terms.into_iter().map(|(own, term)| (own.times(&weight), term)));
        }
        Self { terms }
    }
}

/// As a problem file has it.
impl fmt::Display for Kernel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.terms[..] {
            [(weight, term)] if *weight == 1.into() => pad_whole(f, term),
            terms => pad_whole(
                f,
                &terms.iter().map(|(weight, term)| format!("{weight}*{term}")).collect::<Vec<_>>().join(" + "),
            ),
        }
    }
}
