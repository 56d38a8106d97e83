//! A plane of two parameters, coloured by what is proved.

use super::{BLUE, Canvas, Drawn, FONT, GREY, PlotError, VERMILION, picture, tick};
use crate::{Cell, Front, Map, Problem, Rational, Region};
use plotters::coord::ranged1d::{AsRangedCoord, ValueFormatter};
use plotters::prelude::*;

/// What a cell is coloured by.
///
/// ```
/// # use lindet::*;
/// let plane = map(&"fisher D=1..2 r=1..2".parse()?, Axis::linear("D"), Axis::linear("r"), &Options::default())?;
/// let legend: Vec<plot::map::Shade> = plot::map::shades(&plane).map(|(shade, _)| shade).collect();
/// assert_eq!(legend.len(), 1);
/// # Ok::<(), InputError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shade(Region, Option<Front>);

impl Shade {
    fn of(cell: &Cell) -> Self {
        Self(cell.region, cell.front)
    }

    /// Its line in the legend.
    ///
    /// ```
    /// # use lindet::*;
    /// let plane = map(&"fisher D=1..2 r=1..2".parse()?, Axis::linear("D"), Axis::linear("r"), &Options::default())?;
    /// assert!(plot::map::shades(&plane).all(|(shade, _)| shade.label().starts_with("linear")));
    /// # Ok::<(), InputError>(())
    /// ```
    pub fn label(self) -> &'static str {
        match self {
            Self(_, Some(Front::Advances)) => "no invasion; a front advances",
            Self(_, Some(Front::Retreats)) => "no invasion; a front retreats",
            Self(Region::LinearByTheorem, _) => "linear, by a published theorem",
            Self(Region::LinearByLemma, _) => "linear, by our lemma",
            Self(Region::LinearByBarrier, _) => "linear, by a barrier",
            Self(Region::Nonlinear, _) => "nonlinear",
            Self(Region::Accelerates, _) => "accelerates",
            Self(Region::Invasion, _) => "invades; determinacy undecided",
            Self(Region::NoInvasion, _) => "no invasion",
            _ => "undecided",
        }
    }

    /// Neighbours differ in lightness too.
    fn colour(self) -> RGBColor {
        match self {
            Self(_, Some(Front::Advances)) => RGBColor(230, 159, 0),
            Self(_, Some(Front::Retreats)) => RGBColor(190, 190, 215),
            Self(Region::LinearByTheorem, _) => BLUE,
            Self(Region::LinearByLemma, _) => RGBColor(0, 158, 115),
            Self(Region::LinearByBarrier, _) => RGBColor(86, 180, 233),
            Self(Region::Nonlinear, _) => VERMILION,
            Self(Region::Accelerates, _) => RGBColor(204, 121, 167),
            Self(Region::Invasion, _) => RGBColor(240, 228, 66),
            Self(Region::NoInvasion, _) => GREY,
            _ => WHITE,
        }
    }
}

/// Those that occur, each with its share of the map.
///
/// ```
/// # use lindet::*;
/// let plane = map(&"fisher D=1..2 r=1..2".parse()?, Axis::linear("D"), Axis::linear("r"), &Options::default())?;
/// assert_eq!(plot::map::shades(&plane).map(|(_, share)| share).sum::<f64>(), 1.0);
/// # Ok::<(), InputError>(())
/// ```
pub fn shades(map: &Map) -> impl Iterator<Item = (Shade, f64)> {
    let all = Region::ALL
        .iter()
        .flat_map(|region| [Some(Front::Advances), Some(Front::Retreats), None].map(|front| Shade(*region, front)));
    let share = |shade: Shade| map.cells.iter().filter(|cell| Shade::of(cell) == shade).map(|cell| cell.share).sum();
    all.map(move |shade| (shade, share(shade))).filter(|entry| entry.1 > 0.0)
}

/// Draws a map of this problem, with a legend of its [`shades`].
///
/// # Errors
///
/// If the drawing fails.
///
/// # Examples
///
/// ```
/// use lindet::{Axis, Options, plot};
///
/// let problem = "sedentary D=1 mu=1 gamma1=0.5..4 gamma2=1 r=0.5..2".parse()?;
/// let map = lindet::map(&problem, Axis::linear("gamma1"), Axis::linear("r"), &Options::default().budget(20))?;
/// let picture = plot::map::svg(&problem, &map)?;
/// assert!(plot::map::shades(&map).all(|(shade, _)| picture.contains(shade.label())));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn svg(problem: &Problem, map: &Map) -> Result<String, PlotError> {
    let extent = |ends: fn(&Cell) -> &[Rational; 2]| {
        let all = || map.cells.iter().flat_map(ends).map(Rational::to_f64);
        all().fold(f64::INFINITY, f64::min)..all().fold(f64::NEG_INFINITY, f64::max)
    };
    let (x, y) = (extent(|cell| &cell.x), extent(|cell| &cell.y));
    let svg = picture((900, 660), "What is proved throughout each cell", &problem.to_string(), |canvas| {
        let (plane, side) = canvas.split_horizontally(620);
        match [0, 1].map(|axis| map.axes[axis].is_logarithmic()) {
            [false, false] => cells(&plane, map, x, y),
            [true, false] => cells(&plane, map, x.log_scale(), y),
            [false, true] => cells(&plane, map, x, y.log_scale()),
            [true, true] => cells(&plane, map, x.log_scale(), y.log_scale()),
        }?;
        legend(&side, map)
    })?;
    // Smoothed edges would show as seams between cells.
    Ok(svg
        .replacen("<svg ", "<svg shape-rendering=\"crispEdges\" ", 1)
        .replace(" opacity=\"1\"", "")
        .replace(" stroke=\"none\"", ""))
}

fn cells<X, Y>(canvas: &Canvas, map: &Map, x: X, y: Y) -> Drawn
where
    X: AsRangedCoord<Value = f64, CoordDescType: ValueFormatter<f64>>,
    Y: AsRangedCoord<Value = f64, CoordDescType: ValueFormatter<f64>>,
{
    let mut chart =
        ChartBuilder::on(canvas).margin(12).x_label_area_size(48).y_label_area_size(68).build_cartesian_2d(x, y)?;
    chart.draw_series(map.cells.iter().filter(|cell| cell.region != Region::Undecided).map(|cell| {
        Rectangle::new(
            [0, 1].map(|end| (cell.x[end].to_f64(), cell.y[end].to_f64())),
            Shade::of(cell).colour().filled(),
        )
    }))?;
    let mut mesh = chart.configure_mesh();
    mesh.disable_mesh().x_desc(map.axes[0].key()).y_desc(map.axes[1].key()).label_style((FONT, 17));
    Ok(mesh.x_label_formatter(&tick).y_label_formatter(&tick).draw()?)
}

fn legend(canvas: &Canvas, map: &Map) -> Drawn {
    for (row, (shade, share)) in (0..).zip(shades(map)) {
        let (top, swatch) = (14 + 48 * row, [(6, 14 + 48 * row), (30, 46 + 48 * row)]);
        canvas.draw(&Rectangle::new(swatch, shade.colour().filled()))?;
        canvas.draw(&Rectangle::new(swatch, GREY.stroke_width(2)))?;
        canvas.draw(&Text::new(shade.label(), (38, top), (FONT, 17)))?;
        let share = format!("{:.1}% of the area", 100.0 * share);
        canvas.draw(&Text::new(share, (38, top + 19), (FONT, 15).into_font().color(&GREY)))?;
    }
    Ok(())
}
