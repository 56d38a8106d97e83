//! What is known of ranges beyond the words that hold throughout.

use super::{Determinacy, Findings, Front, Grounds, Invasion, Level, Levels, Status, TheoremId};
use crate::checker::number::{Enclosure, Rational};
use crate::checker::text::Name;
use std::fmt;
use std::sync::OnceLock;

/// A point of the ranges, with what is proved there. Two that differ prove `mixed`.
///
/// ```
/// # use lindet::*;
/// let report = threshold(&"sedentary D=1 mu=1 gamma1=3 gamma2=2 r=0.1..5".parse()?, "r", &Options::default())?;
/// let below = &report.witnesses()[0];
/// assert!(below.to_string().starts_with("r="));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Witness {
    point: Vec<(Name, Rational)>,
    /// The same, made when [`Self::parameters`] is first called.
    parameters: OnceLock<Vec<(&'static str, Rational)>>,
    invasion: Invasion,
    determinacy: Determinacy,
    front: Option<Front>,
    theorems: Vec<(TheoremId, Status)>,
    pub(in crate::checker) behind: Vec<Levels>,
    pub(in crate::checker) grounds: Grounds,
}

impl Witness {
    /// The words that were proved at a point, or throughout the other ranges there.
    pub(in crate::checker) fn new(point: Vec<(Name, Rational)>, findings: &Findings, lists_theorems: bool) -> Self {
        let theorems = findings.theorems.iter().filter(|_| lists_theorems).map(|theorem| (theorem.id, theorem.status));
        Self {
            point,
            parameters: OnceLock::new(),
            invasion: findings.invasion(),
            determinacy: findings.determinacy(),
            front: findings.front,
            theorems: theorems.collect(),
            behind: findings.behind.clone(),
            grounds: findings.grounds(),
        }
    }

    /// For each range in turn, the key that holds it and the number taken. A threshold's witness names only the varied key.
    ///
    /// ```
    /// # use lindet::*;
    /// # let report = threshold(&"sedentary D=1 mu=1 gamma1=3 gamma2=2 r=0.1..5".parse()?, "r", &Options::default())?;
    /// let below = &report.witnesses()[0];
    /// assert!(below.point().all(|(key, number)| key == "r" && *number <= 1.into()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn point(&self) -> impl Iterator<Item = (&str, &Rational)> {
        self.point.iter().map(|(key, number)| (&**key, number))
    }

    /// As [`point`](Self::point). The names of a user's own keys are then kept in memory for good.
    ///
    /// ```
    /// # use lindet::*;
    /// # let report = threshold(&"sedentary D=1 mu=1 gamma1=3 gamma2=2 r=0.1..5".parse()?, "r", &Options::default())?;
    /// let below = &report.witnesses()[0];
    /// assert_eq!(below.parameters()[0].0, "r");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parameters(&self) -> &[(&'static str, Rational)] {
        self.parameters
            .get_or_init(|| self.point.iter().map(|(key, number)| (key.as_static(), number.clone())).collect())
    }

    /// Which way an established front moves there, if a rare invader does not grow and there is a state behind.
    ///
    /// ```
    /// # use lindet::*;
    /// let report = threshold(&"reaction-diffusion u_t=u_xx+u*(1-u)*(u-a) a=0.2..0.9".parse()?, "a", &Options::default().digits(1)?)?;
    /// assert_eq!(report.witnesses()[0].front(), Some(Front::Advances));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn front(&self) -> Option<Front> {
        self.front
    }

    /// The releases that its verdict is about. Two witnesses may differ because their states behind do.
    ///
    /// ```
    /// # use lindet::*;
    /// # let report = threshold(&"sedentary D=1 mu=1 gamma1=3 gamma2=2 r=0.1..5".parse()?, "r", &Options::default())?;
    /// let below = &report.witnesses()[0];
    /// assert!(below.behind().is_empty());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn behind(&self) -> Vec<Level> {
        self.behind.iter().map(Levels::level).collect()
    }

    /// Whether a rare invader grows there.
    ///
    /// ```
    /// # use lindet::*;
    /// # let report = threshold(&"sedentary D=1 mu=1 gamma1=3 gamma2=2 r=0.1..5".parse()?, "r", &Options::default())?;
    /// let below = &report.witnesses()[0];
    /// assert_eq!(below.invasion(), Invasion::No);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn invasion(&self) -> Invasion {
        self.invasion
    }

    /// Whether the true speed is the linear speed there.
    ///
    /// ```
    /// # use lindet::*;
    /// # let report = threshold(&"sedentary D=1 mu=1 gamma1=3 gamma2=2 r=0.1..5".parse()?, "r", &Options::default())?;
    /// let below = &report.witnesses()[0];
    /// assert_eq!(below.determinacy(), Determinacy::NotApplicable);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn determinacy(&self) -> Determinacy {
        self.determinacy
    }

    /// The theorems that were examined there.
    pub(crate) fn theorems(&self) -> &[(TheoremId, Status)] {
        &self.theorems
    }

    /// A theorem's status there.
    ///
    /// ```
    /// # use lindet::*;
    /// let report = certify(&"lotka-volterra d1=1 d2=1..3 r1=1 r2=1 a1=0.5 a2=1".parse()?);
    /// assert!(report.witnesses().iter().any(|point| point.status(TheoremId::Llw21) == Status::Fails));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn status(&self, id: TheoremId) -> Status {
        self.theorems.iter().find(|(own, _)| *own == id).map_or(Status::Undecided, |(_, status)| *status)
    }
}

/// Its `key=value` words.
impl fmt::Display for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let word = |(key, number): &(Name, Rational)| {
            format!("{key}={}", crate::checker::text::shortened(&number.to_string(), 70))
        };
        f.write_str(&self.point.iter().map(word).collect::<Vec<_>>().join(" "))
    }
}

/// The verdicts on a whole box.
#[derive(Clone, Debug)]
pub(crate) struct Summary {
    pub invasion: Invasion,
    pub determinacy: Determinacy,
    pub parts: usize,
    /// The share of the volume in which the verdict is settled, if that was measured.
    pub settled: Option<Enclosure>,
    pub witnesses: Vec<Witness>,
}
