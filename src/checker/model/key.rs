//! A model's parameter and its domain.

use crate::checker::number::{Rational, Span};

/// One parameter of a model.
///
/// ```
/// # use lindet::*;
/// let key = Model::Fisher.keys()[0];
/// assert_eq!((key.name(), key.domain()), ("D", "positive"));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Key {
    name: &'static str,
    pub(crate) rule: Rule,
    example: &'static str,
    meaning: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    Positive,
    NonNegative,
    /// Strictly between 0 and 1.
    Share,
    ShareOrAll,
    AtMostOne,
    AboveOne,
    Kernel,
    /// A formula in this variable that vanishes at 0.
    Law(&'static str),
    /// A positive rate, given in place of the formula.
    Logistic,
    /// In a typed model's example: a number of any sign, and an equation.
    Any,
    Equation,
    /// In a stage-structured model. The last two may be left out.
    Matrix,
    Crowding,
    Names,
}

impl Rule {
    /// Whether every number of the span is allowed.
    #[inline]
    pub fn allows(self, span: &Span) -> bool {
        let (low, high) = (span.lo.sign(), || span.hi.cmp(&Rational::ONE));
        match self {
            Self::Positive | Self::Logistic => low.is_gt(),
            Self::NonNegative => low.is_ge(),
            Self::Share => low.is_gt() && high().is_lt(),
            Self::ShareOrAll => low.is_gt() && high().is_le(),
            Self::AtMostOne => high().is_le(),
            Self::AboveOne => span.lo > Rational::ONE,
            Self::Any => true,
            Self::Kernel | Self::Law(_) | Self::Equation | Self::Matrix | Self::Crowding | Self::Names => false,
        }
    }
}

impl Key {
    pub(crate) const fn new(name: &'static str, rule: Rule, example: &'static str, meaning: &'static str) -> Self {
        Self { name, rule, example, meaning }
    }

    /// `==` on text cannot be used in a constant.
    pub(super) const fn is_named(&self, name: &str) -> bool {
        let (mut own, mut other) = (self.name.as_bytes(), name.as_bytes());
        while let ([first, own_rest @ ..], [second, other_rest @ ..]) = (own, other) {
            if *first != *second {
                return false;
            }
            (own, other) = (own_rest, other_rest);
        }
        own.is_empty() && other.is_empty()
    }

    /// Its name in problems.
    ///
    /// ```
    /// # use lindet::*;
    /// assert_eq!(Model::Fisher.keys()[0].name(), "D");
    /// ```
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What it stands for.
    ///
    /// ```
    /// # use lindet::*;
    /// assert_eq!(Model::Fisher.keys()[0].meaning(), "diffusion");
    /// ```
    pub fn meaning(&self) -> &'static str {
        self.meaning
    }

    /// A value to start from.
    ///
    /// ```
    /// # use lindet::*;
    /// assert_eq!(Model::Fisher.keys()[0].example(), "1");
    /// ```
    pub fn example(&self) -> &'static str {
        self.example
    }

    /// The values that it may take, in words.
    ///
    /// ```
    /// # use lindet::*;
    /// assert_eq!(Model::Fisher.keys()[0].domain(), "positive");
    /// ```
    pub fn domain(&self) -> &'static str {
        match self.rule {
            Rule::Positive | Rule::Logistic => "positive",
            Rule::NonNegative => "0 or more",
            Rule::Share => "above 0 and below 1",
            Rule::ShareOrAll => "above 0 and at most 1",
            Rule::AtMostOne => "at most 1",
            Rule::AboveOne => "above 1",
            Rule::Kernel => "a kernel",
            Rule::Any => "any number",
            Rule::Law(_) | Rule::Equation => "a formula",
            Rule::Matrix => "a square matrix with no negative entry, or matrix(FILE)",
            Rule::Crowding => "optional, a formula that is 1 at n = 0",
            Rule::Names => "optional, one for each stage",
        }
    }

    /// Whether its value is a number or range, rather than a kernel, formula, matrix or list.
    ///
    /// ```
    /// # use lindet::*;
    /// assert!(Model::Fisher.keys()[0].is_number() && !Model::Fisher.keys()[1].is_number());
    /// ```
    pub fn is_number(&self) -> bool {
        !matches!(self.rule, Rule::Kernel | Rule::Law(_) | Rule::Equation | Rule::Matrix | Rule::Crowding | Rule::Names)
    }

    /// Whether a problem may leave it out.
    ///
    /// ```
    /// # use lindet::*;
    /// assert!(Draft::new(Model::StageStructured).key("crowding")?.is_optional());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_optional(&self) -> bool {
        matches!(self.rule, Rule::Crowding | Rule::Names)
    }

    /// Whether it is the logistic rate `r`, which stands in for the formula `f`.
    ///
    /// ```
    /// # use lindet::*;
    /// assert!(Draft::new(Model::Fisher).key("r")?.is_alternative());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_alternative(&self) -> bool {
        self.rule == Rule::Logistic
    }
}
