//! A hypothesis with its two sides, and a theorem's list of them.

use super::{Status, TheoremId};
use crate::checker::number::{Enclosure, Span, Trend, Truth};
use crate::checker::text::Name;

/// One hypothesis, and what is proved of it.
///
/// ```
/// # use lindet::*;
/// let report = certify(&"lotka-volterra d1=1 d2=1 r1=1 r2=1 a1=0.5 a2=1".parse()?);
/// let criterion = report.invasion_criterion();
/// assert_eq!((criterion.text(), criterion.status()), ("a1 < 1", Status::Holds));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Condition {
    pub(in crate::checker) hypothesis: Name,
    pub(in crate::checker) truth: Truth,
    pub(in crate::checker) sides: Option<[Enclosure; 2]>,
    pub(in crate::checker) witness: Option<Box<Span>>,
    /// For an inequality over ranges, the right side less the left.
    pub(in crate::checker) margin: Option<Box<Trend>>,
}

impl Condition {
    #[inline]
    pub(in crate::checker) fn fact(hypothesis: impl Into<Name>, truth: Truth) -> Self {
        Self { hypothesis: hypothesis.into(), truth, sides: None, witness: None, margin: None }
    }

    /// For `left < right`, the statement `right < left`.
    pub(in crate::checker) fn reversed(&self, hypothesis: &'static str) -> Self {
        let truth = self.sides.as_ref().map_or(Truth::Unknown, |[left, right]| right.is_less_than(left));
        Self { margin: self.margin.as_ref().map(|margin| Box::new(margin.negated())), ..Self::fact(hypothesis, truth) }
    }

    /// Takes the slopes, and any narrower sides, from the same inequality in another arithmetic.
    pub(super) fn sharpen(&mut self, other: &Self) {
        let Some(margin) = &other.margin else { return };
        self.margin = Some(margin.clone());
        if let (Some(own), Some(other)) = (&mut self.sides, &other.sides) {
            *own = [0, 1].map(|side| own[side].meet(&other[side]));
        }
    }

    /// For an inequality over ranges, the right side less the left.
    pub(crate) fn margin(&self) -> Option<&Trend> {
        self.margin.as_deref()
    }

    /// The hypothesis as encoded, such as `d2/d1 <= 2`.
    ///
    /// ```
    /// # use lindet::*;
    /// # let report = certify(&"lotka-volterra d1=1 d2=1 r1=1 r2=1 a1=0.5 a2=1".parse()?);
    /// # let criterion = report.invasion_criterion();
    /// assert_eq!(criterion.text(), "a1 < 1");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn text(&self) -> &str {
        &self.hypothesis
    }

    /// As [`text`](Self::text). A hypothesis that names a user's species is then kept in memory for good.
    ///
    /// ```
    /// # use lindet::*;
    /// # let report = certify(&"lotka-volterra d1=1 d2=1 r1=1 r2=1 a1=0.5 a2=1".parse()?);
    /// # let criterion = report.invasion_criterion();
    /// let kept: &'static str = criterion.hypothesis();
    /// assert_eq!(kept, "a1 < 1");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn hypothesis(&self) -> &'static str {
        self.hypothesis.as_static()
    }

    /// Whether it is proved or disproved.
    ///
    /// ```
    /// # use lindet::*;
    /// # let report = certify(&"lotka-volterra d1=1 d2=1 r1=1 r2=1 a1=0.5 a2=1".parse()?);
    /// # let criterion = report.invasion_criterion();
    /// assert_eq!(criterion.status(), Status::Holds);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn status(&self) -> Status {
        Status::of(self.truth)
    }

    /// Its left and right sides, if it compares numbers. For a statement about all densities, they are taken at the witness.
    ///
    /// ```
    /// # use lindet::*;
    /// # let report = certify(&"lotka-volterra d1=1 d2=1 r1=1 r2=1 a1=0.5 a2=1".parse()?);
    /// # let criterion = report.invasion_criterion();
    /// assert_eq!(criterion.sides().unwrap().each_ref().map(|side| side.to_string()), ["0.5", "1"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn sides(&self) -> Option<&[Enclosure; 2]> {
        self.sides.as_ref()
    }

    /// A density at which it fails: exact, or the enclosure of an irrational root.
    ///
    /// ```
    /// # use lindet::*;
    /// let report = certify(&"fisher D=1 f=u*(1-u)*(1+8*u)".parse()?);
    /// assert!(report.theorem(TheoremId::Kpp).unwrap().conditions().iter().any(|own| own.witness().is_some()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn witness(&self) -> Option<Enclosure> {
        self.witness.as_ref().map(|span| Enclosure::rationals(Some(span.lo.clone()), Some(span.hi.clone())))
    }
}

/// A theorem's hypotheses for one problem.
///
/// ```
/// # use lindet::*;
/// # let report = certify(&Model::Fisher.example());
/// let theorem = report.theorem(TheoremId::Kpp).unwrap();
/// assert_eq!(theorem.status(), Status::Holds);
/// ```
#[derive(Clone, Debug)]
pub struct TheoremResult {
    pub(in crate::checker) id: TheoremId,
    pub(in crate::checker) status: Status,
    pub(in crate::checker) conditions: Vec<Condition>,
    pub(in crate::checker) complete: bool,
    /// Whether it was decided from the evidence once and for all, so that more precision would change nothing.
    pub(in crate::checker) is_final: bool,
}

impl TheoremResult {
    /// Unless the list is `complete`, the theorem cannot hold: some hypotheses have no meaning until earlier ones are proved.
    pub(in crate::checker) fn new(id: TheoremId, conditions: Vec<Condition>, complete: bool) -> Self {
        let unlisted = if complete { Truth::True } else { Truth::Unknown };
        let status = Status::of(conditions.iter().fold(unlisted, |all, condition| all.and(condition.truth)));
        Self { id, status, conditions, complete, is_final: false }
    }

    /// Which theorem.
    ///
    /// ```
    /// # use lindet::*;
    /// # let report = certify(&Model::Fisher.example());
    /// let theorem = report.theorem(TheoremId::Kpp).unwrap();
    /// assert_eq!(theorem.id().as_str(), "kpp");
    /// ```
    pub fn id(&self) -> TheoremId {
        self.id
    }

    /// Whether all its hypotheses are proved, or one is disproved.
    ///
    /// ```
    /// # use lindet::*;
    /// # let report = certify(&Model::Fisher.example());
    /// let theorem = report.theorem(TheoremId::Kpp).unwrap();
    /// assert_eq!(theorem.status(), Status::Holds);
    /// ```
    pub fn status(&self) -> Status {
        self.status
    }

    /// The hypotheses that were examined.
    ///
    /// ```
    /// # use lindet::*;
    /// # let report = certify(&Model::Fisher.example());
    /// let theorem = report.theorem(TheoremId::Kpp).unwrap();
    /// assert!(theorem.conditions().iter().all(|own| own.status() == Status::Holds));
    /// ```
    pub fn conditions(&self) -> &[Condition] {
        &self.conditions
    }
}
