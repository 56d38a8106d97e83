//! Overrides of what a simulation would choose itself.

use crate::checker::budget::Stop;
use crate::checker::problem::InputError;
use crate::progress::Progress;

/// Settings for [`simulate`](crate::simulate). By default it chooses everything from the model's scales.
///
/// ```
/// # use lindet::*;
/// let simulation = simulate(&Model::Fisher.example(), &Settings::default().release(0.5).duration(80.0))?;
/// assert_eq!(simulation.fate, Fate::Spreads);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub(super) spacing: Option<f64>,
    pub(super) step: Option<f64>,
    pub(super) domain: Option<f64>,
    pub(super) duration: Option<f64>,
    pub(super) release: Option<f64>,
    pub(super) habitat: Option<f64>,
    pub(super) effort: Option<f64>,
    pub(super) progress: Progress,
    pub(super) stop: Stop,
}

impl Settings {
    /// The width of a cell. Runs on cells two and four times as wide estimate the error.
    ///
    /// ```
    /// # use lindet::*;
    /// let simulation = simulate(&Model::Fisher.example(), &Settings::default().spacing(0.1))?;
    /// assert_eq!(simulation.fate, Fate::Spreads);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn spacing(self, dx: f64) -> Self {
        Self { spacing: Some(dx), ..self }
    }

    /// The time step, for models in continuous time.
    ///
    /// ```
    /// # use lindet::*;
    /// let simulation = simulate(&Model::Fisher.example(), &Settings::default().step(0.02))?;
    /// assert_eq!(simulation.fate, Fate::Spreads);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn step(self, dt: f64) -> Self {
        Self { step: Some(dt), ..self }
    }

    /// The least length of habitat kept behind the front. Ahead of it the window grows by itself.
    ///
    /// ```
    /// # use lindet::*;
    /// let simulation = simulate(&Model::Fisher.example(), &Settings::default().domain(100.0))?;
    /// assert_eq!(simulation.fate, Fate::Spreads);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn domain(self, length: f64) -> Self {
        Self { domain: Some(length), ..self }
    }

    /// How long to run.
    ///
    /// ```
    /// # use lindet::*;
    /// let simulation = simulate(&Model::Fisher.example(), &Settings::default().duration(80.0))?;
    /// assert_eq!(simulation.fate, Fate::Spreads);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn duration(self, time: f64) -> Self {
        Self { duration: Some(time), ..self }
    }

    /// The invader's density at the release site.
    ///
    /// ```
    /// # use lindet::*;
    /// let simulation = simulate(&Model::Fisher.example(), &Settings::default().release(0.5))?;
    /// assert_eq!(simulation.fate, Fate::Spreads);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn release(self, density: f64) -> Self {
        Self { release: Some(density), ..self }
    }

    /// Confines the invader to a habitat of this length with lethal ends, and measures its growth rate there in place of a speed.
    ///
    /// ```
    /// # use lindet::*;
    /// let simulation = simulate(&Model::Fisher.example(), &Settings::default().habitat(2.0))?;
    /// assert_eq!(simulation.fate, Fate::DiesOut);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn habitat(self, length: f64) -> Self {
        Self { habitat: Some(length), ..self }
    }

    /// Multiplies the work allowed, which is some seconds' worth.
    ///
    /// ```
    /// # use lindet::*;
    /// let simulation = simulate(&Model::Fisher.example(), &Settings::default().effort(2.0))?;
    /// assert_eq!(simulation.fate, Fate::Spreads);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn effort(self, factor: f64) -> Self {
        Self { effort: Some(factor), ..self }
    }

    /// Calls back now and then with the share of the current run that is done.
    ///
    /// ```
    /// # use lindet::*;
    /// let simulation = simulate(&Model::Fisher.example(), &Settings::default().on_progress(|share| eprintln!("{share}")))?;
    /// assert_eq!(simulation.fate, Fate::Spreads);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn on_progress(self, callback: impl Fn(f64) + Send + Sync + 'static) -> Self {
        Self { progress: Progress::new(callback), ..self }
    }

    /// Gives up the run once `is_wanted` returns true. The fate is then inconclusive, and nothing is measured.
    ///
    /// It is asked at every step. It should be quick, and stay true once it is.
    ///
    /// ```
    /// let settings = lindet::Settings::default().stop_when(|| true);
    /// let simulation = lindet::simulate(&"fisher D=1 f=u*(1-u)".parse()?, &settings)?;
    /// assert_eq!(simulation.fate, lindet::Fate::Inconclusive);
    /// # Ok::<(), lindet::InputError>(())
    /// ```
    pub fn stop_when(self, is_wanted: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self { stop: Stop::when(is_wanted), ..self }
    }

    pub(super) fn fixes_grid(&self) -> bool {
        self.spacing.or(self.step).is_some()
    }

    pub(super) fn validate(&self) -> Result<(), InputError> {
        if self.effort.is_some_and(|factor| !(1e-3..=1e3).contains(&factor)) {
            return Err(InputError::about("effort", "must be a number between 0.001 and 1000"));
        }
        let named = [
            ("dx", self.spacing),
            ("dt", self.step),
            ("domain", self.domain),
            ("duration", self.duration),
            ("release", self.release),
            ("habitat", self.habitat),
        ];
        match named.into_iter().find(|(_, value)| value.is_some_and(|value| !(1e-100..1e100).contains(&value))) {
            Some((name, _)) => Err(InputError::about(name, "must be a positive number between 1e-100 and 1e100")),
            None => Ok(()),
        }
    }
}
