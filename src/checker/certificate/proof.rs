//! Proofs as values that other crates can demand and cannot forge.

use super::report::Report;
use crate::checker::claim::{Condition, Status};
use crate::checker::number::Enclosure;
use crate::checker::problem::Problem;
use crate::checker::theorem::Theorem;
use std::marker::PhantomData;

/// Shows that every hypothesis of the theorem `T` holds for a problem. Only [`prove`](crate::prove) can make one.
///
/// ```
/// use lindet::{Outcome, Proof, theorem::Llw21};
///
/// fn years_to_cross(distance: f64, proof: &Proof<Llw21>) -> Option<f64> {
///     Some(distance / proof.speed()?.to_f64().1)
/// }
///
/// let problem = "lotka-volterra d1=1 d2=1 r1=1 r2=1 a1=0.75 a2=1".parse()?;
/// let Outcome::Holds(proof) = lindet::prove::<Llw21>(&problem)? else { panic!() };
/// assert_eq!(years_to_cross(50.0, &proof), Some(50.0));
/// # Ok::<(), lindet::InputError>(())
/// ```
///
/// Its fields are private, so it cannot be built from a report:
///
/// ```compile_fail,E0451
/// use lindet::{Proof, Report, theorem::Llw21};
///
/// fn forge(report: Report) -> Proof<Llw21> {
///     Proof { report, theorem: std::marker::PhantomData }
/// }
/// ```
///
/// A proof of one theorem is no proof of another:
///
/// ```compile_fail,E0308
/// use lindet::{Proof, theorem::{Llw31, Ray}};
///
/// fn relabel(proof: Proof<Ray>) -> Proof<Llw31> {
///     proof
/// }
/// ```
#[derive(Clone, Debug)]
pub struct Proof<T> {
    report: Report,
    theorem: PhantomData<T>,
}

impl<T: Theorem> Proof<T> {
    /// The problem for which the theorem holds.
    ///
    /// ```
    /// # use lindet::*;
    /// # let Outcome::Holds(proof) = prove::<theorem::Kpp>(&"fisher D=1 r=1".parse()?)? else { panic!() };
    /// assert_eq!(proof.problem().model(), Model::Fisher);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn problem(&self) -> &Problem {
        self.report.problem()
    }

    /// The bounds on the true speed that follow.
    ///
    /// ```
    /// # use lindet::*;
    /// # let Outcome::Holds(proof) = prove::<theorem::Kpp>(&"fisher D=1 r=1".parse()?)? else { panic!() };
    /// assert_eq!(proof.speed().unwrap().to_f64(), (2.0, 2.0));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn speed(&self) -> Option<Enclosure> {
        self.report.speed()
    }

    /// The hypotheses with their two sides.
    ///
    /// ```
    /// # use lindet::*;
    /// # let Outcome::Holds(proof) = prove::<theorem::Kpp>(&"fisher D=1 r=1".parse()?)? else { panic!() };
    /// assert!(proof.conditions().iter().all(|condition| condition.status() == Status::Holds));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn conditions(&self) -> &[Condition] {
        self.report.theorem(T::ID).map_or(&[], |theorem| theorem.conditions())
    }

    /// A report on this theorem alone, which [`verify`](crate::verify) accepts.
    ///
    /// ```
    /// # use lindet::*;
    /// # let Outcome::Holds(proof) = prove::<theorem::Kpp>(&"fisher D=1 r=1".parse()?)? else { panic!() };
    /// verify(&proof.report().to_json())?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn report(&self) -> &Report {
        &self.report
    }
}

/// The result of checking a theorem.
///
/// ```
/// # use lindet::*;
/// let problem = "lotka-volterra d1=1 d2=3 r1=1 r2=1 a1=0.5 a2=1".parse()?;
/// let Outcome::Fails(hypotheses) = prove::<theorem::Llw21>(&problem)? else { panic!() };
/// assert_eq!(hypotheses[0].text(), "d2/d1 <= 2");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
#[expect(clippy::large_enum_variant, reason = "boxing the proof would allocate on the fastest path")]
pub enum Outcome<T> {
    /// Every hypothesis is proved.
    Holds(Proof<T>),
    /// It fails; here are the hypotheses that are disproved, with their two sides and witnesses.
    Fails(Vec<Condition>),
    /// These hypotheses could not be decided within the budget. The list is empty if the theorem does not speak of this case.
    Undecided(Vec<Condition>),
    /// It holds at one point of the ranges and fails at another.
    Mixed,
}

impl<T: Theorem> Outcome<T> {
    /// What a report says of the theorem.
    #[inline]
    pub(crate) fn of(report: Report) -> Self {
        let result = report.theorem(T::ID);
        let those = |status| {
            let conditions = result.iter().flat_map(|result| result.conditions());
            conditions.filter(|condition| condition.status() == status).cloned().collect()
        };
        match result.map_or(Status::Undecided, |result| result.status()) {
            Status::Holds => Self::Holds(Proof { report, theorem: PhantomData }),
            Status::Fails => Self::Fails(those(Status::Fails)),
            Status::Undecided => Self::Undecided(those(Status::Undecided)),
            Status::Mixed => Self::Mixed,
        }
    }
}
