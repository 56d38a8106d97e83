//! A plane of two parameters, coloured by what is proved.

use super::{BLUE, Canvas, Drawn, FONT, GREY, VERMILION, picture, tick};
use crate::failure::Failure;
use lindet::{Map, Problem, Rational, Region};
use plotters::coord::ranged1d::{AsRangedCoord, ValueFormatter};
use plotters::prelude::*;

pub fn label(region: Region) -> &'static str {
    match region {
        Region::LinearByTheorem => "linear, by a published theorem",
        Region::LinearByLemma => "linear, by our lemma",
        Region::LinearByBarrier => "linear, by a barrier",
        Region::Nonlinear => "nonlinear",
        Region::Accelerates => "accelerates",
        Region::Invasion => "invades; determinacy undecided",
        Region::NoInvasion => "no invasion",
        _ => "undecided",
    }
}

/// Neighbours differ in lightness too.
fn colour(region: Region) -> RGBColor {
    match region {
        Region::LinearByTheorem => BLUE,
        Region::LinearByLemma => RGBColor(0, 158, 115),
        Region::LinearByBarrier => RGBColor(86, 180, 233),
        Region::Nonlinear => VERMILION,
        Region::Accelerates => RGBColor(204, 121, 167),
        Region::Invasion => RGBColor(240, 228, 66),
        Region::NoInvasion => GREY,
        _ => WHITE,
    }
}

pub fn svg(problem: &Problem, map: &Map) -> Result<String, Failure> {
    let extent = |ends: fn(&lindet::Cell) -> &[Rational; 2]| {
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
        Rectangle::new([0, 1].map(|end| (cell.x[end].to_f64(), cell.y[end].to_f64())), colour(cell.region).filled())
    }))?;
    let mut mesh = chart.configure_mesh();
    mesh.disable_mesh().x_desc(map.axes[0].key()).y_desc(map.axes[1].key()).label_style((FONT, 17));
    Ok(mesh.x_label_formatter(&tick).y_label_formatter(&tick).draw()?)
}

fn legend(canvas: &Canvas, map: &Map) -> Drawn {
    for (row, region) in (0..).zip(Region::ALL.iter().filter(|region| map.share(**region) > 0.0)) {
        let (top, swatch) = (14 + 48 * row, [(6, 14 + 48 * row), (30, 46 + 48 * row)]);
        canvas.draw(&Rectangle::new(swatch, colour(*region).filled()))?;
        canvas.draw(&Rectangle::new(swatch, GREY.stroke_width(2)))?;
        canvas.draw(&Text::new(label(*region), (38, top), (FONT, 17)))?;
        let share = format!("{:.1}% of the area", 100.0 * map.share(*region));
        canvas.draw(&Text::new(share, (38, top + 19), (FONT, 15).into_font().color(&GREY)))?;
    }
    Ok(())
}
