//! What a simulation reports.

use crate::checker::claim::words;

words! {
    /// What became of a simulated release.
    Fate {
        /// It spreads at a steady speed.
        Spreads = "spreads",
        /// Its front moves ever faster.
        Accelerates = "accelerates",
        /// It was seen to fall a thousandfold, to densities at which it goes on falling. In a bounded habitat: it declines when rare.
        DiesOut = "dies-out",
        /// It grows when rare in the bounded habitat that was asked for.
        Persists = "persists",
        /// The simulation cannot tell.
        Inconclusive = "inconclusive",
        /// The front of an established population moves back at a steady speed, which is negative.
        Retreats = "retreats",
    }
}

/// The result of a simulation. It is a measurement, and no certificate.
///
/// ```
/// # use lindet::*;
/// let simulation = simulate(&Model::Fisher.example(), &Settings::default())?;
/// assert_eq!(simulation.fate, Fate::Spreads);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Simulation {
    /// What became of the release.
    pub fate: Fate,
    /// Why the fate is inconclusive, if it is, as a sentence.
    pub reason: Option<&'static str>,
    /// The invader's density at the release site, and how far that site reaches on each side of 0.
    pub release: Option<(f64, f64)>,
    /// Whether the release stands for a population that fills all the habitat behind its front.
    pub fills_half_line: bool,
    /// The length of the bounded habitat, which is rounded to whole periods of a patchy habitat or a lattice.
    pub habitat: Option<f64>,
    /// The front's asymptotic speed, if it spreads or retreats.
    pub speed: Option<Measurement>,
    /// The growth rate of a very small, widespread population; NaN if it could not be measured.
    /// It is −∞ for a recursion such as `u²/(1 + u²)`, which falls faster than any exponential.
    pub growth_rate: f64,
    /// The names of the densities in `behind` and in the profiles. For a typed system or a stage matrix they are `w1`, `w2` and so on.
    pub components: &'static [&'static str],
    /// The same names, with a typed system's own in place of the stand-ins. The invader is the first.
    /// Stages keep the order of their matrices.
    pub species: Vec<String>,
    /// The state that the densities settle to behind the front, averaged over a period of the habitat, if they settle.
    pub behind: Option<Vec<f64>>,
    /// The moving window at several times.
    pub profiles: Vec<Profile>,
    /// Times, with the front's position at each.
    pub positions: Vec<(f64, f64)>,
    /// The widest cell of the finest grid used.
    pub spacing: f64,
    /// Its time step.
    pub step: f64,
}

/// A measured number.
///
/// ```
/// # use lindet::*;
/// let simulation = simulate(&Model::Fisher.example(), &Settings::default())?;
/// let speed = simulation.speed.unwrap();
/// assert!((speed.value - 2.0).abs() <= speed.error);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Measurement {
    /// The best estimate.
    pub value: f64,
    /// An estimate of its error, from the grid and from the finite duration together.
    pub error: f64,
}

/// The densities at one time.
///
/// ```
/// # use lindet::*;
/// let simulation = simulate(&Model::Fisher.example(), &Settings::default())?;
/// assert!(simulation.profiles.windows(2).all(|pair| pair[0].time <= pair[1].time));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Profile {
    /// The time.
    pub time: f64,
    /// The centres of the cells.
    pub places: Vec<f64>,
    /// For each component, its density in each cell.
    pub densities: Vec<Vec<f64>>,
}

impl Simulation {
    /// One that has found nothing yet.
    pub(super) fn blank(components: &'static [&'static str], growth_rate: f64, (spacing, step): (f64, f64)) -> Self {
        Self {
            fate: Fate::Inconclusive,
            reason: None,
            release: None,
            fills_half_line: false,
            habitat: None,
            speed: None,
            growth_rate,
            components,
            species: components.iter().map(|name| name.to_string()).collect(),
            behind: None,
            profiles: Vec::new(),
            positions: Vec::new(),
            spacing,
            step,
        }
    }
}

/// The reasons for an inconclusive fate.
pub(super) mod reason {
    pub const WORK: &str = "The work allowed ran out; more effort may help.";
    pub const STOPPED: &str = "The run was stopped.";
    pub const DURATION: &str = "The run was too short.";
    pub const UNSETTLED: &str = "The front had not reached its lasting speed.";
    pub const COARSE: &str = "The cells or the time step are too coarse for this front.";
    pub const CELLS: &str = "The scales lie too far apart for one grid.";
    pub const GRIDS: &str = "The grids do not agree.";
    pub const STANDS: &str = "The front came to a stand on the grids that were tried.";
    pub const UNBOUNDED: &str = "The densities left the range that can be followed.";
    pub const FAT_TAIL: &str = "The kernel has a fat tail, and the front was not seen to accelerate.";
    pub const UNSTABLE: &str = "The state ahead is unstable even without the invader.";
    pub const CLASSES: &str = "Several classes of stages grow, and each has a front of its own.";
    pub const SIGN: &str = "The growth rate could not be told from zero.";
}
