//! A problem with what is proved of it. The only way to make one is to run the check.

use super::sensitivity::Sensitivities;
use crate::checker::check::{Effort, Fault, Question};
use crate::checker::claim::{
    Condition, Determinacy, Equilibrium, Evidence, Findings, Front, Influences, Invasion, LemmaId, Level, Levels, Note,
    Quantity, TheoremId, TheoremResult, Witness,
};
use crate::checker::number::{Enclosure, Truth};
use crate::checker::problem::Problem;

/// What is proved about a problem. Print it for people, or save [`to_json`](Self::to_json) as a certificate.
///
/// ```
/// # use lindet::*;
/// let report = certify(&Model::Fisher.example());
/// assert!(report.to_string().starts_with("The invader gets in"));
/// ```
#[derive(Clone, Debug)]
pub struct Report {
    pub(super) problem: Problem,
    pub(super) findings: Findings,
    pub(super) evidence: Evidence,
    pub(super) digits: u32,
    /// `None` if they were not asked for, and `Some(None)` if there are none.
    pub(super) sensitivities: Option<Option<Box<Sensitivities>>>,
}

impl Report {
    /// What the evidence proves of the problem.
    #[inline]
    pub(crate) fn check(problem: &Problem, evidence: Evidence, effort: Effort) -> Result<Self, Fault> {
        let findings = Question::new(problem, &evidence, effort).check()?;
        Ok(Self { problem: problem.clone(), findings, evidence, digits: effort.digits, sensitivities: None })
    }

    /// What can be proved with no evidence at all.
    pub(crate) fn unaided(problem: &Problem, effort: Effort) -> Self {
        let evidence = Evidence::default();
        let findings = Question::new(problem, &evidence, effort).uncut(false);
        Self { problem: problem.clone(), findings, evidence, digits: effort.digits, sensitivities: None }
    }

    /// A report that claims nothing and computes nothing, for a processor whose rounding was changed.
    pub(crate) fn blank(problem: &Problem, effort: Effort) -> Self {
        let criterion =
            Condition::fact("nothing is proved while the processor's rounding mode is changed", Truth::Unknown);
        let (problem, findings) = (problem.clone(), Findings::new(effort.scope, criterion));
        Self { problem, findings, evidence: Evidence::default(), digits: effort.digits, sensitivities: None }
    }

    /// Adds the sensitivities, where they exist.
    #[inline]
    pub(crate) fn with_sensitivities(self) -> Self {
        Self { sensitivities: Some(Sensitivities::of(&self.problem, &self.findings).map(Box::new)), ..self }
    }

    /// The same claims, written out to this many digits.
    pub(crate) fn with_digits(self, digits: u32) -> Self {
        Self { digits, ..self }
    }

    pub(crate) fn lacks_sensitivities(&self) -> bool {
        matches!(self.sensitivities, Some(None))
    }

    pub(crate) fn findings(&self) -> &Findings {
        &self.findings
    }

    pub(crate) fn evidence(&self) -> &Evidence {
        &self.evidence
    }

    /// The significant digits that were asked for.
    pub(crate) fn digits_asked(&self) -> u32 {
        self.digits
    }

    /// The problem that it answers.
    ///
    /// ```
    /// # use lindet::*;
    /// assert_eq!(certify(&Model::Fisher.example()).problem().model(), Model::Fisher);
    /// ```
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The significant digits that were asked of its values, and at least 12.
    ///
    /// ```
    /// # use lindet::*;
    /// assert_eq!(certify(&Model::Fisher.example()).digits(), 12);
    /// ```
    pub fn digits(&self) -> u32 {
        self.digits.max(12)
    }

    /// Whether a rare invader grows.
    ///
    /// ```
    /// # use lindet::*;
    /// assert_eq!(certify(&"fisher D=1 r=1".parse()?).invasion(), Invasion::Yes);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn invasion(&self) -> Invasion {
        self.findings.invasion()
    }

    /// Whether the growth rate of a rare invader is proved negative, so that a small enough release dies out. A large one may not.
    ///
    /// In a typed system, the species that it disturbs and that act on it must also be proved stable ahead.
    /// [`Invasion::No`] is weaker: it allows a rate of exactly 0, at which any release may take over.
    ///
    /// ```
    /// # use lindet::*;
    /// assert!(certify(&"fisher D=1 f=u*(1-u)*(u-0.2)".parse()?).is_contained());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_contained(&self) -> bool {
        self.findings.is_contained().proved()
    }

    /// The inequality that decides [`invasion`](Self::invasion).
    ///
    /// ```
    /// # use lindet::*;
    /// assert_eq!(certify(&Model::LotkaVolterra.example()).invasion_criterion().text(), "a1 < 1");
    /// ```
    pub fn invasion_criterion(&self) -> &Condition {
        &self.findings.criterion
    }

    /// Whether the true speed is the linear speed.
    ///
    /// ```
    /// # use lindet::*;
    /// assert_eq!(certify(&"fisher D=1 f=u*(1-u)*(1+8*u)".parse()?).determinacy(), Determinacy::Nonlinear);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn determinacy(&self) -> Determinacy {
        self.findings.determinacy()
    }

    /// Which way the front of an established invader moves. There is none unless a rare invader does not grow, and a state behind was found.
    ///
    /// ```
    /// # use lindet::*;
    /// assert_eq!(certify(&"fisher D=1 f=u*(1-u)*(u-0.2)".parse()?).front(), Some(Front::Advances));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn front(&self) -> Option<Front> {
        self.findings.front
    }

    /// The releases that its claims about the true speed or the front are about, a species each. It is empty if there are no such claims,
    /// and for a named model with an invasion, whose speed is that from any small release.
    ///
    /// ```
    /// # use lindet::*;
    /// assert_eq!(certify(&Model::ReactionDiffusion.example()).behind()[0].species, "p");
    /// ```
    pub fn behind(&self) -> Vec<Level> {
        self.findings.behind.iter().map(Levels::level).collect()
    }

    /// The best proved bounds on the true speed, if the invasion is proved and there are any.
    ///
    /// ```
    /// # use lindet::*;
    /// assert_eq!(certify(&"fisher D=4 r=1".parse()?).speed().unwrap().to_f64(), (4.0, 4.0));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn speed(&self) -> Option<Enclosure> {
        self.value(Quantity::Speed)
    }

    /// Bounds on a quantity, if it is proved to exist.
    ///
    /// ```
    /// # use lindet::*;
    /// assert_eq!(certify(&"fisher D=4 r=1".parse()?).value(Quantity::DecayRate).unwrap().to_string(), "0.5");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn value(&self, quantity: Quantity) -> Option<Enclosure> {
        self.findings.value(quantity)
    }

    /// Every quantity that is proved to exist.
    ///
    /// ```
    /// # use lindet::*;
    /// assert!(certify(&Model::Fisher.example()).values().any(|(quantity, _)| quantity == Quantity::CriticalLength));
    /// ```
    pub fn values(&self) -> impl Iterator<Item = (Quantity, Enclosure)> {
        Quantity::ALL.iter().filter_map(|quantity| Some((*quantity, self.value(*quantity)?)))
    }

    /// The slope of the linear speed in each number of a stage matrix and its kernel, if [asked for](crate::Options::sensitivity).
    ///
    /// There are none with ranges, or unless the linear speed and its decay rate are finite.
    ///
    /// ```
    /// # use lindet::*;
    /// let report = certify_with(&Model::StageStructured.example(), &Options::default().sensitivity(true));
    /// assert!(report.sensitivity().unwrap().moves[0][1].lower() > 0.into());
    /// ```
    pub fn sensitivity(&self) -> Option<&Influences> {
        Some(&self.sensitivities.as_ref()?.as_ref()?.sensitivity)
    }

    /// As [`sensitivity`](Self::sensitivity), in proportions: by what share the linear speed rises for each share that a number does.
    ///
    /// ```
    /// # use lindet::*;
    /// let report = certify_with(&Model::StageStructured.example(), &Options::default().sensitivity(true));
    /// assert_eq!(report.elasticity().unwrap().moves[1][1].to_string(), "0");
    /// ```
    pub fn elasticity(&self) -> Option<&Influences> {
        Some(&self.sensitivities.as_ref()?.as_ref()?.elasticity)
    }

    /// The theorems that were examined.
    ///
    /// ```
    /// # use lindet::*;
    /// assert_eq!(certify(&Model::Fisher.example()).theorems()[0].id(), TheoremId::Kpp);
    /// ```
    pub fn theorems(&self) -> &[TheoremResult] {
        &self.findings.theorems
    }

    /// One theorem, if it was examined.
    ///
    /// ```
    /// # use lindet::*;
    /// assert!(certify(&Model::Fisher.example()).theorem(TheoremId::Llw21).is_none());
    /// ```
    pub fn theorem(&self, id: TheoremId) -> Option<&TheoremResult> {
        self.findings.theorem(id)
    }

    /// The lemmas that its claims rest on, beside the theorems.
    ///
    /// ```
    /// # use lindet::*;
    /// assert!(certify(&Model::StageStructured.example()).lemmas().any(|id| id == LemmaId::Stages));
    /// ```
    pub fn lemmas(&self) -> impl Iterator<Item = LemmaId> {
        self.findings.grounds().lemmas()
    }

    /// All the isolated constant states of a competition model, or none if that list is not proved.
    ///
    /// ```
    /// # use lindet::*;
    /// assert_eq!(certify(&Model::LotkaVolterra.example()).equilibria().len(), 3);
    /// ```
    pub fn equilibria(&self) -> &[Equilibrium] {
        &self.findings.equilibria
    }

    /// For ranges, the points that prove each `mixed`. For a threshold, its two sides.
    ///
    /// ```
    /// # use lindet::*;
    /// let report = certify(&"lotka-volterra d1=1 d2=1 r1=1 r2=1 a1=0.5..2 a2=1".parse()?);
    /// assert!(report.invasion() == Invasion::Mixed && report.witnesses().len() >= 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn witnesses(&self) -> &[Witness] {
        self.findings.summary.as_ref().map_or(&[], |summary| &summary.witnesses)
    }

    /// Remarks, such as where a paper's printed condition would mislead.
    ///
    /// ```
    /// # use lindet::*;
    /// assert!(certify(&"fisher D=1 f=u^2*(1-u)".parse()?).notes().contains(&Note::Neutral));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn notes(&self) -> &[Note] {
        &self.findings.notes
    }
}
