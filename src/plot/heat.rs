//! The sensitivities and elasticities of a stage matrix, as four heat maps.

use super::{BLUE, Canvas, Drawn, FONT, GREY, PlotError, VERMILION, picture};
use crate::{Enclosure, Report};
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

/// The side of a map, and the room for names beside and below it.
const SIDE: i32 = 330;
const MARGIN: i32 = 125;
/// Larger matrices are drawn in blocks, each with its greatest value.
const MOST_CELLS: usize = 110;
/// Up to this many stages, every one is named. Up to half as many, each cell shows its number.
const MOST_NAMES: usize = 16;

/// Draws a report's [sensitivities](Report::sensitivity).
///
/// # Errors
///
/// If it has none, or the drawing fails.
///
/// # Examples
///
/// ```
/// let problem = "stage-structured stays=0.5 moves=2 kernel=laplace(1)".parse()?;
/// let report = lindet::certify_with(&problem, &lindet::Options::default().sensitivity(true));
/// assert!(lindet::plot::heat::svg(&report)?.starts_with("<svg"));
/// assert!(lindet::plot::heat::svg(&lindet::certify(&problem)).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn svg(report: &Report) -> Result<String, PlotError> {
    let (sensitivity, elasticity) =
        report.sensitivity().zip(report.elasticity()).ok_or(PlotError::Empty("no sensitivities"))?;
    let names: Vec<_> = report.problem().stages().collect();
    let title = "What the linear speed depends on: from each column's stage to each row's";
    let svg = picture((980, 1040), title, &report.problem().to_string(), |canvas| {
        let panels = canvas.split_evenly((2, 2));
        for (panels, (what, influences, colour)) in
            panels.chunks(2).zip([("Elasticity", elasticity, VERMILION), ("Sensitivity", sensitivity, BLUE)])
        {
            let matrices =
                [("stays", &influences.stays), ("moves", &influences.moves)].map(|(key, own)| (key, cells(own)));
            // The two matrices share a scale.
            let most =
                matrices.iter().flat_map(|own| own.1.iter().flatten().flatten()).fold(0.0, |a: f64, b| a.max(*b));
            for (panel, (key, cells)) in panels.iter().zip(&matrices) {
                let heading = format!("{what} to `{key}`: white is 0, full colour {}", short(most));
                panel.draw(&Text::new(heading, (MARGIN - 20, 6), (FONT, 16)))?;
                map(panel, cells, |value| shade(colour, value / most), most)?;
                label(panel, &names)?;
            }
        }
        Ok(())
    })?;
    Ok(svg.replace(" opacity=\"1\"", "").replace(" stroke=\"none\"", " shape-rendering=\"crispEdges\""))
}

/// `None` where a value has no upper bound.
fn cells(matrix: &[Vec<Enclosure>]) -> Vec<Vec<Option<f64>>> {
    let count = matrix.len().min(MOST_CELLS);
    let mut cells = vec![vec![Some(0.0_f64); count]; count];
    for (i, row) in matrix.iter().enumerate() {
        for (j, value) in row.iter().enumerate() {
            let (cell, value) = (&mut cells[i * count / matrix.len()][j * count / matrix.len()], value.to_f64().1);
            *cell = cell.filter(|_| value.is_finite()).map(|most| most.max(value));
        }
    }
    cells
}

fn short(x: f64) -> String {
    let rounded: f64 = format!("{x:.1e}").parse().unwrap_or(x);
    if rounded == 0.0 || (1e-3..1e5).contains(&rounded) { rounded.to_string() } else { format!("{rounded:.0e}") }
}

fn shade(RGBColor(red, green, blue): RGBColor, share: f64) -> RGBColor {
    let mixed = |full: u8| 255 - (f64::from(255 - full) * share).round() as u8;
    RGBColor(mixed(red), mixed(green), mixed(blue))
}

const TOP: i32 = 30;

fn map(panel: &Canvas, cells: &[Vec<Option<f64>>], colour: impl Fn(f64) -> RGBColor, most: f64) -> Drawn {
    let edge = |place: usize| SIDE * place as i32 / cells.len() as i32;
    for (i, row) in cells.iter().enumerate() {
        for (j, value) in row.iter().enumerate().filter(|entry| *entry.1 != Some(0.0)) {
            let corners = [0, 1].map(|end| (MARGIN + edge(j + end), TOP + edge(i + end)));
            let fill = value.map_or(RGBColor(200, 200, 200), &colour);
            if fill != WHITE {
                panel.draw(&Rectangle::new(corners, fill.filled()))?;
            }
            if 2 * cells.len() <= MOST_NAMES {
                let ink = if value.is_some_and(|value| value > 0.7 * most) { &WHITE } else { &BLACK };
                let style = (FONT, 14).into_font().color(ink).pos(Pos::new(HPos::Center, VPos::Center));
                let centre = ((corners[0].0 + corners[1].0) / 2, (corners[0].1 + corners[1].1) / 2);
                panel.draw(&Text::new(value.map_or("?".into(), short), centre, style))?;
            }
        }
    }
    Ok(panel.draw(&Rectangle::new([(MARGIN, TOP), (MARGIN + SIDE, TOP + SIDE)], GREY.stroke_width(1)))?)
}

fn label(panel: &Canvas, names: &[&str]) -> Drawn {
    for (place, name) in names.iter().enumerate().step_by(names.len().div_ceil(MOST_NAMES)) {
        let name: String = name.chars().take(15).chain((name.chars().count() > 15).then_some('…')).collect();
        let centre = SIDE * (2 * place as i32 + 1) / (2 * names.len() as i32);
        let style = |font: FontDesc<'static>| TextStyle::from(font).pos(Pos::new(HPos::Right, VPos::Center));
        let font = (FONT, 15).into_font();
        panel.draw(&Text::new(name.clone(), (MARGIN - 6, TOP + centre), style(font.clone())))?;
        panel.draw(&Text::new(
            name,
            (MARGIN + centre, TOP + SIDE + 6),
            style(font.transform(FontTransform::Rotate270)),
        ))?;
    }
    Ok(())
}
