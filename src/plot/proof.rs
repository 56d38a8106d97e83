//! A report: the barriers that trap its front, and the speed of a leading edge against its decay rate.

use super::{BLUE, Canvas, Drawn, FONT, GREY, PlotError, VERMILION, colour, picture, tick};
use crate::{Figure, Quantity, Report, Trace};
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use std::ops::Range;

/// Draws a report.
///
/// # Errors
///
/// If it has neither a barrier nor a curve of speeds, or the drawing fails.
///
/// # Examples
///
/// ```
/// let report = lindet::certify(&"fisher D=1 f=u*(1-u)*(1+8*u)".parse()?);
/// assert!(lindet::plot::proof::svg(&report)?.starts_with("<svg"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn svg(report: &Report) -> Result<String, PlotError> {
    let figure = report.figure();
    let (has_barriers, has_speeds) = (figure.lower.is_some() || figure.upper.is_some(), !figure.speeds.is_empty());
    if !has_barriers && !has_speeds {
        return Err(PlotError::Empty("no barrier, and no curve of speeds"));
    }
    let title = match report.front() {
        Some(front) => format!("Invasion: {}; established front: {front}", report.invasion()),
        None => format!("Invasion: {}; determinacy: {}", report.invasion(), report.determinacy()),
    };
    let height = if has_barriers && has_speeds { 720 } else { 420 };
    picture((900, height), &title, &report.problem().to_string(), |canvas| match (has_barriers, has_speeds) {
        (true, true) => {
            let (top, bottom) = canvas.split_vertically(350);
            barriers(&top, &figure).and_then(|()| speeds(&bottom, &figure, report))
        }
        (true, false) => barriers(canvas, &figure),
        _ => speeds(canvas, &figure, report),
    })
}

type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;

fn axes<'a, 'b>(
    canvas: &'a Canvas<'b>,
    names: [&str; 2],
    x: Range<f64>,
    y: Range<f64>,
) -> Result<Chart<'a, 'b>, Box<dyn std::error::Error>> {
    if [&x, &y].iter().any(|range| {
        !(1e-200..1e200).contains(&(range.end - range.start)) || range.end - range.start < 1e-12 * range.end.abs()
    }) {
        return Err("its numbers are too extreme; rescale the units".into());
    }
    let mut chart =
        ChartBuilder::on(canvas).margin(10).x_label_area_size(42).y_label_area_size(62).build_cartesian_2d(x, y)?;
    let mut mesh = chart.configure_mesh();
    mesh.disable_mesh().x_desc(names[0]).y_desc(names[1]).label_style((FONT, 15));
    mesh.x_label_formatter(&tick).y_label_formatter(&tick).draw()?;
    Ok(chart)
}

fn legend<'a, 'b: 'a>(chart: &mut Chart<'a, 'b>, position: SeriesLabelPosition) -> Drawn {
    let mut labels = chart.configure_series_labels();
    Ok(labels.position(position).background_style(WHITE.mix(0.85)).border_style(GREY).label_font((FONT, 15)).draw()?)
}

fn extent(numbers: impl Iterator<Item = f64>) -> Range<f64> {
    numbers.fold(f64::MAX..f64::MIN, |range, x| range.start.min(x)..range.end.max(x))
}

/// The places at which some species is visibly between its two ends.
fn body(trace: &Trace) -> Range<f64> {
    let is_between = |own: &Vec<f64>, place: usize| {
        let (first, last) = (own[0], own[own.len() - 1]);
        (0.002..0.998).contains(&((own[place] - last) / (first - last)))
    };
    let places =
        trace.places.iter().enumerate().filter(|entry| trace.densities.iter().any(|own| is_between(own, entry.0)));
    extent(places.map(|entry| *entry.1))
}

/// The two nearly coincide, and either may be shifted. So they are drawn apart, with the front somewhere between.
fn barriers(canvas: &Canvas, figure: &Figure) -> Drawn {
    let traces = || [&figure.lower, &figure.upper].into_iter().flatten();
    let body = extent(traces().map(body).flat_map(|own| [own.start, own.end]));
    let (gap, levels) =
        (0.04 * (body.end - body.start), extent(traces().flat_map(|own| own.densities.iter().flatten().copied())));
    let (x, margin) = (body.start - 2.0 * gap..body.end + 2.0 * gap, 0.04 * (levels.end - levels.start));
    let mut chart = axes(
        canvas,
        ["place, moving with the front", "density"],
        x.clone(),
        levels.start - margin..levels.end + margin,
    )?;
    for (species, name) in figure.species.iter().enumerate() {
        for (trace, side, shift, width) in [(&figure.upper, "upper", gap, 3), (&figure.lower, "lower", -gap, 1)] {
            let Some(trace) = trace else { continue };
            let (own, style) = (&trace.densities[species], colour(species).stroke_width(width));
            let inner = trace
                .places
                .iter()
                .zip(own)
                .map(|(place, density)| (place + shift, *density))
                .filter(|point| x.contains(&point.0));
            let mut points: Vec<_> = inner.collect();
            let ends = [points.first().map(|point| (x.start, point.1)), points.last().map(|point| (x.end, point.1))];
            points.splice(..0, ends[0]);
            points.extend(ends[1]);
            let series = chart.draw_series(LineSeries::new(points, style))?;
            series
                .label(format!("{name}, {side} barrier"))
                .legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], style));
        }
    }
    legend(&mut chart, SeriesLabelPosition::MiddleRight)
}

fn speeds(canvas: &Canvas, figure: &Figure, report: &Report) -> Drawn {
    let value = |quantity| report.value(quantity).map_or((f64::NAN, f64::NAN), |value| value.to_f64());
    let ((best, _), (linear, _), (slowest, fastest)) =
        (value(Quantity::DecayRate), value(Quantity::LinearSpeed), value(Quantity::Speed));
    let (right, top) = (extent(figure.speeds.iter().map(|point| point.0)).end, (2.0 * linear).max(1.3 * slowest));
    let mut chart = axes(canvas, ["decay rate of the leading edge", "speed"], 0.0..right, 0.0..top)?;
    let line = |style: ShapeStyle| move |(x, y)| PathElement::new([(x, y), (x + 18, y)], style);
    if report.speed().is_some() {
        let [low, high] = [slowest.max(0.0), fastest.min(top)];
        chart.draw_series([Rectangle::new([(0.0, low), (right, high)], VERMILION.mix(0.2).filled())])?;
        let edges = [slowest, fastest].into_iter().filter(|speed| (0.0..top).contains(speed));
        let edges = edges.map(|speed| PathElement::new([(0.0, speed), (right, speed)], VERMILION.stroke_width(2)));
        chart.draw_series(edges)?.label("true speed, as proved").legend(line(VERMILION.stroke_width(2)));
    }
    let curve = LineSeries::new(figure.speeds.iter().copied().filter(|point| point.1 <= top), BLUE.stroke_width(2));
    chart.draw_series(curve)?.label("by the linearisation").legend(line(BLUE.stroke_width(2)));
    let mark = |at| Circle::new(at, 4, BLUE.filled());
    chart
        .draw_series([Circle::new((best, linear), 4, BLUE.filled())])?
        .label("linear speed")
        .legend(move |(x, y)| mark((x + 9, y)));
    legend(&mut chart, SeriesLabelPosition::LowerRight)
}
