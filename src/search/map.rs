//! Proves the verdicts over a plane of two parameters, cell by cell.

use super::front::{Goal, Untried};
use super::options::Options;
use super::point;
use super::subdivide::needs_precision;
use super::threshold::varied;
use crate::checker::budget;
use crate::checker::check::{Cell, Placing, Region};
use crate::checker::claim::{Conclusion, Evidence, Front, Scope, Status, TheoremId};
use crate::checker::number::{Rational, Span, read_bound};
use crate::checker::problem::{InputError, Problem, require_default_rounding};

/// A map may take as much work as this many reports.
const REPORTS: u64 = 10;
/// The smallest cells are this many to a side.
const FINEST: usize = 256;
/// Barriers are not sought for cells with a shorter side than this.
const FINEST_SEARCH: usize = 2;

/// One axis of a [`Map`]: a key that holds a range.
///
/// ```
/// # use lindet::*;
/// let problem = "fisher D=1..2 r=1..2".parse()?;
/// let plane = map(&problem, Axis::linear("D"), Axis::linear("r"), &Options::default())?;
/// assert_eq!(plane.axes[1].key(), "r");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Axis {
    key: String,
    is_logarithmic: bool,
}

impl Axis {
    /// With evenly spaced values.
    ///
    /// ```
    /// # use lindet::*;
    /// assert!(!Axis::linear("a2").is_logarithmic());
    /// ```
    pub fn linear(key: &str) -> Self {
        Self { key: key.into(), is_logarithmic: false }
    }

    /// With evenly spaced logarithms.
    ///
    /// ```
    /// # use lindet::*;
    /// assert!(Axis::logarithmic("d2").is_logarithmic());
    /// ```
    pub fn logarithmic(key: &str) -> Self {
        Self { key: key.into(), is_logarithmic: true }
    }

    /// Its key.
    ///
    /// ```
    /// # use lindet::*;
    /// assert_eq!(Axis::linear("a2").key(), "a2");
    /// ```
    pub fn key(&self) -> &str {
        &self.key
    }

    /// Whether it is logarithmic.
    ///
    /// ```
    /// # use lindet::*;
    /// assert!(Axis::logarithmic("d2").is_logarithmic());
    /// ```
    pub fn is_logarithmic(&self) -> bool {
        self.is_logarithmic
    }

    /// The edges of the finest cells.
    fn edges(&self, Span { lo, hi }: &Span) -> Result<Vec<Rational>, InputError> {
        let (start, end) = (lo.to_f64(), hi.to_f64());
        let is_drawable = start.abs() < 1e300 && end.abs() < 1e300 && end - start > (1e-9 * end.abs()).max(1e-300);
        if !is_drawable {
            return Err(InputError::about(
                &self.key,
                "has a range too extreme or too narrow to draw; rescale or widen it",
            ));
        }
        if self.is_logarithmic && start < 1e-300 {
            return Err(InputError::about(&self.key, "must be positive on a logarithmic axis; raise its lower end"));
        }
        let edge = |step: usize| match step {
            1..FINEST if self.is_logarithmic => {
                let x = (start.ln() + (end.ln() - start.ln()) * step as f64 / FINEST as f64).exp();
                let digits = if end > 1.1 * start { 6 } else { 14 };
                read_bound(&format!("{x:.digits$e}")).map_or(lo.clone(), |x| x.clamp(lo.clone(), hi.clone()))
            }
            _ => lo + &(&(hi - lo) * &Rational::ratio(step as i128, FINEST as i128)),
        };
        Ok((0..=FINEST).map(edge).collect())
    }
}

/// Cells that tile a plane of two parameters. Nothing in it is sampled.
///
/// ```
/// # use lindet::*;
/// let problem = "fisher D=1..2 r=1..2".parse()?;
/// let plane = map(&problem, Axis::linear("D"), Axis::linear("r"), &Options::default())?;
/// assert_eq!(plane.cells.iter().map(|cell| cell.share).sum::<f64>(), 1.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Map {
    /// The two axes, with their keys spelt as the model spells them.
    pub axes: [Axis; 2],
    /// The cells, larger ones first.
    pub cells: Vec<Cell>,
}

impl Map {
    /// A region's share of the map as drawn.
    ///
    /// ```
    /// # use lindet::*;
    /// let problem = "fisher D=1..2 r=1..2".parse()?;
    /// let plane = map(&problem, Axis::linear("D"), Axis::linear("r"), &Options::default())?;
    /// assert_eq!(plane.share(Region::LinearByTheorem), 1.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn share(&self, region: Region) -> f64 {
        self.cells.iter().filter(|cell| cell.region == region).fold(0.0, |sum, cell| sum + cell.share)
    }

    /// The share of the map as drawn in which an established front is proved to move this way. It is part of [`Region::NoInvasion`].
    ///
    /// ```
    /// # use lindet::*;
    /// let problem = "fisher D=1..2 r=1..2".parse()?;
    /// let plane = map(&problem, Axis::linear("D"), Axis::linear("r"), &Options::default())?;
    /// assert_eq!(plane.share_of_front(Front::Retreats), 0.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn share_of_front(&self, front: Front) -> f64 {
        self.cells.iter().filter(|cell| cell.front == Some(front)).fold(0.0, |sum, cell| sum + cell.share)
    }
}

/// A square of the finest cells.
#[derive(Clone, Copy)]
struct Square {
    corner: [usize; 2],
    side: usize,
}

/// The plane that is being mapped.
struct Plane<'a> {
    problem: &'a Problem,
    places: [usize; 2],
    edges: [Vec<Rational>; 2],
    precise: bool,
    options: Options,
}

/// A square that has been checked, and whether its quarters may do better.
struct Proved {
    square: Square,
    cell: Cell,
    is_open: bool,
}

/// Maps the verdicts over the ranges of two keys. Cells are quartered near boundaries, as far as the budget allows.
/// If other keys hold ranges, each cell is proved for all of their values.
///
/// # Errors
///
/// Unless the two keys differ, and each holds one range that can be drawn.
///
/// ```
/// use lindet::{Axis, Options, Region};
///
/// let problem = "sedentary D=1 mu=1 gamma1=0.5..4 gamma2=1 r=0.5..2".parse()?;
/// let map = lindet::map(&problem, Axis::linear("gamma1"), Axis::linear("r"), &Options::default())?;
/// assert!(map.share(Region::LinearByTheorem) + map.share(Region::NoInvasion) > 0.99);
/// # Ok::<(), lindet::InputError>(())
/// ```
pub fn map(problem: &Problem, x: Axis, y: Axis, options: &Options) -> Result<Map, InputError> {
    require_default_rounding()?;
    let (places, mut axes) = ([varied(problem, &x.key)?, varied(problem, &y.key)?], [x, y]);
    axes.iter_mut().zip(places).for_each(|(axis, place)| axis.key = problem.key_of(place).to_string());
    if places[0] == places[1] {
        return Err(InputError::about(&axes[0].key, "stands on both axes; choose two different keys"));
    }
    let edges = [axes[0].edges(&problem.spans()[places[0]])?, axes[1].edges(&problem.spans()[places[1]])?];
    let (stop, options) = (&options.stop, Options { scope: Scope::Verdicts, ..options.clone() });
    let cells = budget::until(stop, REPORTS * options.allowance(), || {
        let precise =
            budget::within(options.allowance(), || needs_precision(problem, problem.spans(), &options)).result;
        Plane { problem, places, edges, precise, options }.cells()
    });
    Ok(Map { axes, cells: cells.result })
}

impl Plane<'_> {
    /// Quarters the open squares, level by level. A square is replaced only once all four of its quarters are checked.
    fn cells(&self) -> Vec<Cell> {
        let mut level = vec![budget::sparing(|| self.prove(Square { corner: [0; 2], side: FINEST }, None))];
        let (mut done, mut cells_left) = (Vec::new(), 4 * self.options.budget as usize - 1);
        while let Some(side) = level.first().map(|proved| proved.square.side) {
            self.options.progress.tell(1.0 / side as f64);
            let mut open = Vec::new();
            for proved in level {
                if proved.is_open && side > 1 && cells_left >= 4 {
                    cells_left -= 4;
                    open.push(proved);
                } else {
                    done.push(proved.cell);
                }
            }
            let quarters = budget::each(self.options.effort().workers, &open, |whole| {
                let [x, y] = whole.square.corner;
                let corners = [[0, 0], [1, 0], [0, 1], [1, 1]].map(|[i, j]| [x + i * side / 2, y + j * side / 2]);
                corners
                    .map(|corner| budget::sparing(|| self.prove(Square { corner, side: side / 2 }, Some(&whole.cell))))
            });
            done.extend(open.into_iter().skip(quarters.len()).map(|proved| proved.cell));
            level = quarters.into_iter().flatten().collect();
        }
        done
    }

    fn prove(&self, square: Square, around: Option<&Cell>) -> Proved {
        let (problem, options, mut spans) = (self.problem, &self.options, self.problem.spans().to_vec());
        for (axis, place) in self.places.iter().enumerate() {
            let [lo, hi] = [0, square.side].map(|step| self.edges[axis][square.corner[axis] + step].clone());
            spans[*place] = Span { lo, hi };
        }
        let share = (square.side * square.side) as f64 / (FINEST * FINEST) as f64;
        let placing = Placing { axes: self.places, share, precise: self.precise };
        let check =
            |evidence: &Evidence| Cell::check(problem, spans.clone(), evidence, options.effort(), placing, around);
        let first = point::first_evidence(problem, &spans, options.scope);
        let (cell, findings) = check(&first);
        let search = |untried| {
            let goal = Goal { width: None, retries: options.retries.min(1), untried };
            let barriers = point::barrier_evidence(problem, &spans, &first, &findings, options, goal)?;
            Some((barriers.lower_barrier.is_some(), check(&barriers)))
        };
        let searched = match (cell.region >= Region::Invasion && square.side >= FINEST_SEARCH)
            .then(|| search(Untried::Lower))
            .flatten()
        {
            // A lower barrier that decided nothing may have been refused.
            Some((true, (open, _))) if open.region == Region::Invasion && !problem.model().is_recursion() => {
                search(Untried::Neither)
            }
            searched => searched,
        };
        let (cell, findings) = searched.map_or((cell, findings), |(_, checked)| checked);
        let may_hold = |barrier: bool| {
            let speaks = |id: TheoremId| {
                id.conclusion() == Conclusion::Linear
                    || id == TheoremId::Cooperative
                    || barrier && id.is_barrier() && square.side > FINEST_SEARCH
            };
            findings.theorems().iter().any(|theorem| theorem.status() == Status::Undecided && speaks(theorem.id()))
        };
        let is_open = match cell.region {
            Region::Undecided => true,
            Region::Invasion => may_hold(true),
            Region::LinearByLemma | Region::LinearByBarrier => !problem.model().has_chosen_box() && may_hold(false),
            Region::NoInvasion => {
                let is_hopeless =
                    findings.theorem(TheoremId::Cooperative).is_some_and(|own| own.status() == Status::Fails);
                cell.front.is_none()
                    && findings.front().is_some()
                    && !is_hopeless
                    && options.barriers
                    && square.side > FINEST_SEARCH
            }
            _ => false,
        };
        Proved { square, cell, is_open }
    }
}
