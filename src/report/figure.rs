//! The numbers for a picture of a report.

use crate::checker::budget::{self, SECOND};
use crate::checker::certificate::Report;
use crate::checker::claim::{BarrierPiece, BarrierProfile, ComponentProfile, Direction, GridProfile, Quantity};
use crate::checker::model::Model;
use crate::checker::number::{Arithmetic, Interval, Rational, Real, read_bound};
use crate::checker::stages::{Block, Edge, End};
use crate::checker::system::{Renewal, perron};
use crate::checker::theorem::grid;

/// Curves that illustrate a [`Report`] on single numbers. They are plain doubles, for drawing, and claim nothing.
///
/// ```
/// # use lindet::*;
/// let problem = "fisher D=1 f=u*(1-u)*(1+8*u)".parse()?;
/// let figure = certify(&problem).figure();
/// assert!(figure.species == ["u"] && figure.lower.is_some());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Figure {
    /// The species of the barriers, the invader first.
    pub species: Vec<String>,
    /// The barrier that the front stays ahead of.
    pub lower: Option<Trace>,
    /// The barrier that it stays behind.
    pub upper: Option<Trace>,
    /// Decay rates of a leading edge, each with the speed at which the linearisation moves it.
    pub speeds: Vec<(f64, f64)>,
}

/// A barrier, in the problem's own units.
///
/// ```
/// # use lindet::*;
/// let problem = "fisher D=1 f=u*(1-u)*(1+8*u)".parse()?;
/// let barrier = certify(&problem).figure().lower.unwrap();
/// assert_eq!(barrier.places.len(), barrier.densities[0].len());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trace {
    /// Rising places, with the front near 0.
    pub places: Vec<f64>,
    /// For each species, its density at each place.
    pub densities: Vec<Vec<f64>>,
}

const SAMPLES: u32 = 6;

impl Report {
    /// What there is to draw. It is empty for ranges.
    ///
    /// ```
    /// # use lindet::*;
    /// assert!(certify(&Model::Fisher.example()).figure().speeds.iter().all(|(_, speed)| *speed > 1.99));
    /// ```
    pub fn figure(&self) -> Figure {
        if self.problem().has_ranges() {
            return Figure::default();
        }
        let trace = |profile: &Option<Box<BarrierProfile>>| self.trace(profile.as_ref()?);
        let species =
            self.problem().system().into_iter().flat_map(|system| &system.species).map(|own| own.name.to_string());
        let on_grid = |profile: &Option<Box<GridProfile>>| self.grid_trace(profile.as_ref()?);
        let lower = trace(&self.evidence().lower_barrier).or_else(|| on_grid(&self.evidence().lower_grid));
        let upper = trace(&self.evidence().upper_barrier).or_else(|| on_grid(&self.evidence().upper_grid));
        Figure { species: species.collect(), lower, upper, speeds: self.speeds().unwrap_or_default() }
    }

    fn estimate(&self, quantity: Quantity) -> Option<f64> {
        Some(self.value(quantity)?.to_f64().1).filter(|x| x.is_finite())
    }

    fn speeds(&self) -> Option<Vec<(f64, f64)>> {
        let (problem, best, least) =
            (self.problem(), self.estimate(Quantity::DecayRate)?, self.estimate(Quantity::LinearSpeed)?);
        let rates = (8..=120).map(|step| best * f64::from(step) / 40.0);
        if problem.model() == Model::Grazing {
            return Some(rates.map(|rate| (rate, 0.5 * least * (rate / best + best / rate))).collect());
        }
        if let Some(stages) = self.findings().stages() {
            let block = Block::<Interval>::new(problem.life_cycle(), problem.spans(), End::Low, 53).among(&stages.core);
            let edge = Edge::new(block, problem.kernels().first()?.with(&[], 53));
            let speed = |rate: f64| Some((rate, edge.growth(&Real::exactly(rate, 53))[0].0.ends()?.1 / rate));
            return Some(budget::apart(2 * SECOND, || rates.filter_map(speed).collect()).result);
        }
        let slots: Vec<Real<Interval>> = problem.spans().iter().map(|span| span.real(53)).collect();
        let edge = problem.system()?.edge.as_ref().ok()?;
        if problem.model().is_recursion() {
            let renewal = Renewal::new(edge, problem.kernels(), &slots, 53);
            let speed = |rate: f64| Some((rate, renewal.growth(&Real::exactly(rate, 53))[0].0.ends()?.1 / rate));
            return Some(rates.filter_map(speed).collect());
        }
        let linearisation = edge.linearise(&slots, 53).ok()?;
        let growth = |rate: f64| perron::root(&linearisation.matrix(&Real::exactly(rate * rate, 53))).0.estimate();
        Some(rates.map(|rate| (rate, growth(rate) / rate)).collect())
    }

    fn grid_trace(&self, profile: &GridProfile) -> Option<Trace> {
        let (problem, corner, shares) = (self.problem(), self.evidence().corner.as_ref()?, grid::shares(profile)?);
        let system = problem.system().filter(|system| system.species.len() == shares.len())?;
        let (middle, stride) =
            (shares[0].iter().position(|share| *share < 0.5 * shares[0][0])?, 1 + shares[0].len() / 1500);
        let densities = |(i, shares): (usize, &Vec<f64>)| {
            let (level, direction) = (read_bound(corner.levels.get(i)?).ok()?, *corner.directions.get(i)?);
            let [ahead, behind] =
                [Rational::ZERO, level].map(|level| system.density(i, direction, &level, problem.spans()).to_f64().0);
            Some(shares.iter().step_by(stride).map(|share| ahead + share * (behind - ahead)).collect())
        };
        let places =
            (0..shares[0].len()).step_by(stride).map(|node| (node as f64 - middle as f64) * profile.step).collect();
        Some(Trace { places, densities: shares.iter().enumerate().map(densities).collect::<Option<_>>()? })
    }

    fn trace(&self, profile: &BarrierProfile) -> Option<Trace> {
        let (problem, system) = (self.problem(), self.problem().system()?);
        let directions =
            self.evidence().corner.as_ref().map(|corner| corner.directions.clone()).or(problem.model().directions())?;
        if directions.len() != system.species.len() || profile.components.len() != directions.len() {
            return None;
        }
        let unit = profile.unit.or_else(|| Some(1.0 / self.estimate(Quantity::DecayRate)?))?;
        let within = |ends: &[f64]| {
            (0..SAMPLES)
                .map(|step| ends[0] + (ends[1] - ends[0]) * f64::from(step) / f64::from(SAMPLES))
                .collect::<Vec<_>>()
        };
        let places =
            profile.knots.windows(2).flat_map(within).chain(profile.knots.last().copied()).map(|z| z * unit).collect();
        // The reduced system of two competitors counts the invader in units of its capacity.
        let capacity = problem
            .model()
            .key_index("k")
            .filter(|_| problem.model() == Model::AlleeLotkaVolterra && profile.unit.is_none());
        let densities = |(i, direction): (usize, Direction)| {
            let scale = capacity.filter(|_| i == 0).map_or(Rational::ONE, |index| problem.spans()[index].lo.clone());
            let [ahead, displaced] =
                [Rational::ZERO, scale].map(|level| system.density(i, direction, &level, problem.spans()).to_f64().0);
            samples(&profile.components[i], &profile.knots)
                .into_iter()
                .map(|level| ahead + level * (displaced - ahead))
                .collect()
        };
        Some(Trace { places, densities: directions.into_iter().enumerate().map(densities).collect() })
    }
}

fn samples(component: &ComponentProfile, knots: &[f64]) -> Vec<f64> {
    let (mut first, mut values) = (component.behind, Vec::new());
    for (&BarrierPiece { first_slope, inner: [a, b, c, d], last_slope, last_value }, ends) in
        component.pieces.iter().zip(knots.windows(2))
    {
        let reach = (ends[1] - ends[0]) / 7.0;
        for t in (0..SAMPLES).map(|step| f64::from(step) / f64::from(SAMPLES)) {
            // By de Casteljau's rule.
            let mut points =
                [first, first + reach * first_slope, a, b, c, d, last_value - reach * last_slope, last_value];
            (1..8).rev().for_each(|count| (0..count).for_each(|k| points[k] += t * (points[k + 1] - points[k])));
            values.push(points[0]);
        }
        first = last_value;
    }
    values.push(first);
    values
}
