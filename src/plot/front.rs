//! A simulation: the profiles at several times, and the front's position against the linear prediction.

use super::{Canvas, Drawn, FONT, GREY, PlotError, VERMILION, colour, picture, tick};
use crate::{Model, Problem, Profile, Simulation};
use plotters::coord::types::RangedCoordf64;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use std::ops::Range;

/// More stages than this are drawn as sums of neighbours.
const MOST_STAGES: usize = 6;

/// Draws a simulation of this problem under a title, beside the linear speed if one is given.
///
/// # Errors
///
/// If the drawing fails.
///
/// # Examples
///
/// ```
/// let problem = "fisher D=1 f=u*(1-u)".parse()?;
/// let simulation = lindet::simulate(&problem, &lindet::Settings::default())?;
/// assert!(lindet::plot::front::svg(&problem, "A pulled front", &simulation, Some(2.0))?.contains("A pulled front"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn svg(
    problem: &Problem,
    title: &str,
    simulation: &Simulation,
    linear_speed: Option<f64>,
) -> Result<String, PlotError> {
    picture((900, 680), title, &problem.to_string(), |canvas| {
        let (top, bottom) = canvas.split_vertically(340);
        match problem.model() {
            Model::StageStructured => profiles(&top, &summed(simulation))?,
            _ => profiles(&top, simulation)?,
        }
        positions(&bottom, simulation, linear_speed)
    })
}

/// The total of all stages, and then each stage or each run of neighbouring stages.
fn summed(simulation: &Simulation) -> Simulation {
    let (names, count) = (&simulation.species, simulation.species.len());
    let parts = if count > MOST_STAGES { 4 } else { count };
    let runs = (0..parts).map(|k| k * count / parts..(k + 1) * count / parts);
    let runs: Vec<_> = (count > 1).then_some(0..count).into_iter().chain(runs).collect();
    let short = |stage: usize| match names[stage].char_indices().nth(18) {
        Some((end, _)) => format!("{}…", &names[stage][..end]),
        None => names[stage].clone(),
    };
    let name = |run: &Range<usize>| match run.len() {
        1 => short(run.start),
        length if length == count => "all stages".into(),
        _ => format!("{} to {}", short(run.start), short(run.end - 1)),
    };
    let mut summed = simulation.clone();
    summed.species = runs.iter().map(name).collect();
    for Profile { places, densities, .. } in &mut summed.profiles {
        let sum = |run: &Range<usize>, cell: usize| densities[run.clone()].iter().map(|row| row[cell]).sum();
        *densities = runs.iter().map(|run| (0..places.len()).map(|cell| sum(run, cell)).collect()).collect();
    }
    summed
}

/// The greatest finite number, or 1 if none is positive.
fn extent(numbers: impl Iterator<Item = f64>) -> f64 {
    Some(numbers.filter(|x| x.is_finite()).fold(0.0, f64::max)).filter(|most| *most > 0.0).unwrap_or(1.0)
}

/// The least finite number with some room below it, or 0 if none is negative.
fn depth(numbers: impl Iterator<Item = f64>) -> f64 {
    1.05 * numbers.filter(|x| x.is_finite()).fold(0.0, f64::min)
}

/// At most about 1,500 of the points.
fn thinned(points: impl ExactSizeIterator<Item = (f64, f64)>) -> impl Iterator<Item = (f64, f64)> {
    let stride = 1 + points.len() / 1500;
    points.step_by(stride).filter(|point| point.1.is_finite())
}

type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;

/// Two labelled axes.
fn axes<'a, 'b>(
    canvas: &'a Canvas<'b>,
    (x_name, across): (&str, Range<f64>),
    (y_name, up): (&str, Range<f64>),
) -> Result<Chart<'a, 'b>, Box<dyn std::error::Error>> {
    let mut chart = ChartBuilder::on(canvas)
        .margin(10)
        .x_label_area_size(42)
        .y_label_area_size(62)
        .build_cartesian_2d(across, up)?;
    chart
        .configure_mesh()
        .disable_mesh()
        .x_desc(x_name)
        .y_desc(y_name)
        .label_style((FONT, 15))
        .x_label_formatter(&tick)
        .y_label_formatter(&tick)
        .draw()?;
    Ok(chart)
}

fn profiles(canvas: &Canvas, simulation: &Simulation) -> Drawn {
    let shown: Vec<_> = simulation.profiles.iter().rev().step_by(1 + simulation.profiles.len() / 7).rev().collect();
    // Each profile is drawn as far as its invader shows, and a little beyond.
    let visible = |profile: &Profile| {
        let peak = extent(profile.densities[0].iter().copied());
        profile.densities[0].iter().rposition(|density| *density > 1e-3 * peak).map_or(0.0, |last| profile.places[last])
    };
    let right = 1.1 * extent(shown.iter().map(|profile| visible(profile)));
    let left = depth(shown.iter().filter_map(|profile| profile.places.first().copied()));
    let densities = || shown.iter().flat_map(|profile| profile.densities.iter().flatten().copied());
    let (bottom, highest) = (depth(densities()), extent(densities()));
    let (width, height) = (right - left, 1.25 * (highest - bottom));
    let mut chart = axes(canvas, ("place", left..right), ("density", bottom..bottom + height))?;
    for (component, name) in simulation.species.iter().enumerate() {
        for (index, profile) in shown.iter().enumerate() {
            let style = colour(component).mix(0.35 + 0.65 * (index + 1) as f64 / shown.len() as f64).stroke_width(2);
            let end = profile.places.partition_point(|x| *x <= right);
            let series = chart.draw_series(LineSeries::new(
                thinned(profile.places[..end].iter().copied().zip(profile.densities[component].iter().copied())),
                style,
            ))?;
            if index + 1 == shown.len() {
                series.label(name).legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], style));
            }
        }
    }
    let label = |profile: &&Profile| {
        Text::new(
            format!("t={}", tick(&format!("{:.2e}", profile.time).parse().unwrap_or(0.0))),
            ((visible(profile) - 0.05 * width).max(left), bottom + 0.87 * height),
            (FONT, 14).into_font().color(&GREY),
        )
    };
    let mut last = f64::MIN;
    chart.draw_series(
        shown
            .iter()
            .filter(|profile| {
                (visible(profile) - last).abs() > 0.08 * width && {
                    last = visible(profile);
                    true
                }
            })
            .map(label),
    )?;
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::MiddleRight)
        .background_style(WHITE.mix(0.85))
        .border_style(GREY)
        .label_font((FONT, 15))
        .draw()?;
    Ok(())
}

fn positions(canvas: &Canvas, simulation: &Simulation, linear_speed: Option<f64>) -> Drawn {
    let end = extent(simulation.positions.iter().map(|position| position.0));
    let top = 1.05
        * extent(simulation.positions.iter().map(|position| position.1).chain(linear_speed.map(|speed| speed * end)));
    let bottom = depth(simulation.positions.iter().map(|position| position.1));
    let mut chart = axes(canvas, ("time", 0.0..end), ("place of the front", bottom..top))?;
    let solid = VERMILION.stroke_width(2);
    chart
        .draw_series(LineSeries::new(thinned(simulation.positions.iter().copied()), solid))?
        .label("simulated")
        .legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], solid));
    if let Some(speed) = linear_speed {
        let dashed = DashedLineSeries::new([(0.0, 0.0), (end, speed * end)], 7, 5, GREY.stroke_width(2));
        chart
            .draw_series(dashed)?
            .label("linear prediction")
            .legend(|(x, y)| DashedPathElement::new([(x, y), (x + 18, y)], 6, 4, GREY.stroke_width(2)));
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperLeft)
        .border_style(GREY)
        .label_font((FONT, 15))
        .draw()?;
    Ok(())
}
