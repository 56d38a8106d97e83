//! Pictures as SVG, with the feature `plot`. All text in them is escaped.

pub mod front;
pub mod heat;
pub mod map;
pub mod proof;

use plotters::coord::Shift;
use plotters::prelude::*;

/// Why there is no picture.
///
/// ```
/// use lindet::plot::{PlotError, heat};
///
/// let report = lindet::certify(&"fisher D=1 r=1".parse()?);
/// assert!(matches!(heat::svg(&report), Err(PlotError::Empty(_))));
/// # Ok::<(), lindet::InputError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PlotError {
    /// The report lacks what the picture shows.
    #[error("nothing to draw: this report has {0}")]
    Empty(&'static str),
    /// The drawing failed, for this reason.
    #[error("the picture could not be drawn: {0}")]
    Drawing(String),
}

type Canvas<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), Box<dyn std::error::Error>>;

const FONT: &str = "sans-serif";

/// From the palette of Okabe and Ito, which survives colour-blindness.
const BLUE: RGBColor = RGBColor(0, 114, 178);
const VERMILION: RGBColor = RGBColor(213, 94, 0);
const GREY: RGBColor = RGBColor(90, 90, 90);

/// A colour for each species in turn.
fn colour(species: usize) -> RGBColor {
    let others =
        [(0, 158, 115), (230, 159, 0), (204, 121, 167), (86, 180, 233), (0, 0, 0)].map(|(r, g, b)| RGBColor(r, g, b));
    [VERMILION, BLUE].into_iter().chain(others).cycle().nth(species).unwrap_or(GREY)
}

/// Draws below a title and the problem's words.
fn picture(
    size: (u32, u32),
    title: &str,
    problem: &str,
    draw: impl FnOnce(&Canvas) -> Drawn,
) -> Result<String, PlotError> {
    let mut svg = String::new();
    let render = || -> Drawn {
        let root = SVGBackend::with_string(&mut svg, size).into_drawing_area();
        root.fill(&WHITE)?;
        root.draw(&Text::new(title, (16, 12), (FONT, 21)))?;
        let fitting = size.0 as usize / 7;
        let problem: String =
            problem.chars().take(fitting).chain((problem.chars().count() > fitting).then_some('…')).collect();
        root.draw(&Text::new(problem, (16, 38), (FONT, 15).into_font().color(&GREY)))?;
        draw(&root.margin(56, 4, 4, 4))?;
        Ok(root.present()?)
    };
    render().map_err(|error| PlotError::Drawing(error.to_string()))?;
    Ok(svg)
}

/// A tick's label, without rounding noise.
fn tick(x: &f64) -> String {
    let rounded: f64 = format!("{x:.5e}").parse().unwrap_or(*x);
    if rounded != 0.0 && !(1e-4..1e6).contains(&rounded.abs()) {
        format!("{rounded:e}")
    } else {
        (rounded + 0.0).to_string()
    }
}
