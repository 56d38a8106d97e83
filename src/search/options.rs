//! How hard to try.

use super::front::{Goal, Untried};
use crate::checker::budget::{SECOND, Steps, Stop};
use crate::checker::check::{Effort, MOST_BITS};
use crate::checker::claim::{Scope, TheoremId};
use crate::checker::limits;
use crate::checker::problem::InputError;
use crate::progress::Progress;
use rayon::prelude::*;

const DEFAULT_BUDGET: u32 = 10_000;

/// The work that one unit of the budget pays for.
const UNIT: Steps = 8 * SECOND / DEFAULT_BUDGET as Steps;

/// Settings for [`certify_with`](crate::certify_with). They can cost an answer, but never change one.
///
/// ```
/// # use lindet::*;
/// let problem = Model::Fisher.example();
/// let report = certify_with(&problem, &Options::default().barriers(false).budget(100));
/// assert_eq!(report.invasion(), Invasion::Yes);
/// ```
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) digits: Option<u32>,
    pub(crate) most_bits: u32,
    pub(crate) scope: Scope,
    pub(crate) barriers: bool,
    pub(crate) retries: u32,
    /// Whether barriers are to enclose a nonlinear speed, beyond proving the verdict.
    pub(crate) speeds: bool,
    pub(crate) sensitivity: bool,
    pub(crate) budget: u32,
    pub(crate) progress: Progress,
    pub(crate) stop: Stop,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            digits: None,
            most_bits: MOST_BITS,
            scope: Scope::Everything,
            barriers: true,
            retries: 3,
            speeds: true,
            sensitivity: false,
            budget: DEFAULT_BUDGET,
            progress: Progress::default(),
            stop: Stop::default(),
        }
    }
}

impl Options {
    /// Asks for values whose width is at most 10^−`digits` of their size. The default is 12, and 3 for a nonlinear speed,
    /// which is narrowed only as far as barriers reach.
    ///
    /// # Errors
    ///
    /// Unless they are from 1 to [`limits::DIGITS`].
    ///
    /// ```
    /// # use lindet::*;
    /// let problem = Model::Fisher.example();
    /// let report = certify_with(&problem, &Options::default().digits(40)?);
    /// assert_eq!(report.digits(), 40);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn digits(self, digits: u32) -> Result<Self, InputError> {
        match (1..=limits::DIGITS).contains(&digits) {
            true => Ok(Self { digits: Some(digits), ..self }),
            false => {
                Err(InputError::about("digits", format!("= {digits} is out of reach; ask for 1 to {}", limits::DIGITS)))
            }
        }
    }

    /// Lowers the precision at which a comparison is given up, from 8,192 bits. Below 64, only 53-bit intervals are used.
    ///
    /// ```
    /// # use lindet::*;
    /// let problem = Model::Fisher.example();
    /// let report = certify_with(&problem, &Options::default().most_bits(53));
    /// assert_eq!(report.invasion(), Invasion::Yes);
    /// ```
    pub fn most_bits(self, bits: u32) -> Self {
        Self { most_bits: bits.min(MOST_BITS), ..self }
    }

    /// Whether to search for barriers when the theorems leave determinacy open. The default is to search.
    ///
    /// ```
    /// # use lindet::*;
    /// let problem = "fisher D=1 f=u*(1-u)*(1+8*u)".parse()?;
    /// let report = certify_with(&problem, &Options::default().barriers(false));
    /// assert_eq!(report.determinacy(), Determinacy::Undecided);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn barriers(self, barriers: bool) -> Self {
        Self { barriers, ..self }
    }

    /// How often a search for barriers may try again with less slack and a longer leading edge: 3 by default, and at most 6.
    ///
    /// ```
    /// # use lindet::*;
    /// let problem = "fisher D=1 f=u*(1-u)*(1+8*u)".parse()?;
    /// let report = certify_with(&problem, &Options::default().retries(6));
    /// assert_eq!(report.determinacy(), Determinacy::Nonlinear);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn retries(self, retries: u32) -> Self {
        Self { retries: retries.min(6), ..self }
    }

    /// Whether to enclose the [sensitivities](crate::Report::sensitivity) and elasticities of a stage matrix's linear speed. The default is not to.
    ///
    /// ```
    /// # use lindet::*;
    /// let report = certify_with(&Model::StageStructured.example(), &Options::default().sensitivity(true));
    /// assert!(report.elasticity().is_some());
    /// ```
    pub fn sensitivity(self, sensitivity: bool) -> Self {
        Self { sensitivity, ..self }
    }

    /// Bounds the work of a call. The default of 10,000 allows about ten seconds on one core, and at most as many parts of a box; a map may
    /// examine four times as many cells. A smaller budget only cuts ranges less. It is cut to [`limits::BUDGET`].
    ///
    /// ```
    /// # use lindet::*;
    /// let problem: Problem = "fisher D=2/3 r=1..2".parse()?;
    /// let report = certify_with(&problem, &Options::default().budget(50_000));
    /// assert_eq!(report.determinacy(), Determinacy::Linear);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn budget(self, budget: u32) -> Self {
        Self { budget: budget.clamp(1, limits::BUDGET), ..self }
    }

    /// Calls back during work on ranges, with the share of it that is done.
    ///
    /// ```
    /// # use lindet::*;
    /// let options = Options::default().on_progress(|share| eprintln!("{:.0}%", 100.0 * share));
    /// certify_with(&"fisher D=1..2 r=1".parse()?, &options);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn on_progress(self, callback: impl Fn(f64) + Send + Sync + 'static) -> Self {
        Self { progress: Progress::new(callback), ..self }
    }

    /// Gives up the work once `is_wanted` returns true, as if the budget had run out: what is not proved by then is `undecided`,
    /// a threshold may be wide or not found, and a true report may be rejected. Whatever is still claimed is proved.
    ///
    /// It is asked about every millisecond, on any thread. It should be quick, and stay true once it is.
    ///
    /// ```
    /// use std::sync::Arc;
    /// use std::sync::atomic::{AtomicBool, Ordering};
    ///
    /// let cancelled = Arc::new(AtomicBool::new(false));
    /// let seen = cancelled.clone();
    /// let options = lindet::Options::default().stop_when(move || seen.load(Ordering::Relaxed));
    /// let problem = "fisher D=1 f=u*(1-u)*(1+8*u)".parse()?;
    /// cancelled.store(true, Ordering::Relaxed); // Usually from another thread.
    /// assert_eq!(lindet::certify_with(&problem, &options).determinacy(), lindet::Determinacy::Undecided);
    /// # Ok::<(), lindet::InputError>(())
    /// ```
    pub fn stop_when(self, is_wanted: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self { stop: Stop::when(is_wanted), ..self }
    }

    /// Proves only the two verdicts, the linear speed and the true speed, which is faster.
    ///
    /// ```
    /// # use lindet::*;
    /// let problem = Model::Fisher.example();
    /// let report = certify_with(&problem, &Options::default().verdicts_only());
    /// assert!(report.speed().is_some() && report.value(Quantity::CriticalLength).is_none());
    /// ```
    pub fn verdicts_only(self) -> Self {
        Self { scope: Scope::Verdicts, ..self }
    }

    /// Proves only whether the invader gets in, which is fastest.
    ///
    /// ```
    /// # use lindet::*;
    /// let problem = Model::Fisher.example();
    /// let report = certify_with(&problem, &Options::default().invasion_only());
    /// assert_eq!((report.invasion(), report.determinacy()), (Invasion::Yes, Determinacy::Undecided));
    /// ```
    pub fn invasion_only(self) -> Self {
        Self { scope: Scope::Hypotheses(None), ..self }
    }

    #[inline]
    pub(crate) fn goal(&self) -> Goal {
        let width = || 0.1_f64.powi(self.digits.unwrap_or(3).clamp(3, 12) as i32).min(1e-3);
        Goal { width: self.speeds.then(width), retries: self.retries, untried: Untried::Neither }
    }

    /// The steps that one call may take.
    #[inline]
    pub(crate) fn allowance(&self) -> Steps {
        UNIT * Steps::from(self.budget.max(DEFAULT_BUDGET))
    }

    /// What a part of a box is charged at the least: the half of a unit that goes to the search.
    pub(crate) fn part_cost(&self) -> Steps {
        UNIT / 2
    }

    #[inline]
    pub(crate) fn effort(&self) -> Effort {
        Effort {
            scope: self.scope,
            digits: self.wanted_digits(),
            most_bits: self.most_bits,
            workers: |count, job| (0..count).into_par_iter().for_each(job),
            root_finder: Some(super::root::guess),
        }
    }

    /// Whether barriers are to be tried where the theorems leave determinacy open.
    pub(crate) fn wants_barriers(&self) -> bool {
        self.barriers
            && matches!(
                self.scope,
                Scope::Everything | Scope::Verdicts | Scope::Theorem(TheoremId::Barrier | TheoremId::GridBarrier)
            )
    }

    pub(crate) fn wanted_digits(&self) -> u32 {
        self.digits.unwrap_or(12)
    }
}
