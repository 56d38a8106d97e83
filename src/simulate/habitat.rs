//! Growth in a bounded habitat with lethal ends.

use super::budget::Budget;
use super::outcome::{Fate, Simulation, reason};
use super::rate::Growth;
use super::settings::Settings;
use super::uniform::growth;
use super::world::{Outline, Resolution, Scenario, World, most_cells, too_many_cells};
use crate::checker::problem::InputError;

/// Measures the growth rate of a rare invader on two grids. `spacing` suits a front, and the habitat has 64 cells or more.
pub(super) fn confined<const M: usize>(
    scenario: &impl Scenario<M>,
    (length, spacing): (f64, f64),
    settings: &Settings,
    budget: &Budget,
) -> Result<Simulation, InputError> {
    let outline = scenario.outline();
    let step = settings.step.unwrap_or(outline.resolution.step / 8.0);
    let world = |spacing: f64| scenario.world(Resolution { spacing, step, lethal: true }).ok_or_else(too_many_cells);
    let mut fine = world(spacing)?;
    let coarse = if fine.is_exact {
        None
    } else {
        let cells = (0.5 * length / settings.spacing.unwrap_or(0.25 * spacing)).ceil().max(32.0);
        let wide = if fine.widths.len() > 1 { (length / cells).min(0.5 * spacing) } else { length / cells };
        fine = world(0.5 * wide)?;
        Some(world(wide)?)
    };
    let length = (length / fine.period()).round().max(1.0) * fine.period();
    let mut found = growth_within(&mut fine, length, &outline, budget)?;
    if let Some(mut coarse) = coarse {
        found = found.with_coarser(growth_within(&mut coarse, length, &outline, budget)?);
    }
    let (fate, reason) = match found.bounds {
        [lo, _] if lo > 0.0 => (Fate::Persists, None),
        [_, hi] if hi < 0.0 => (Fate::DiesOut, None),
        _ => (Fate::Inconclusive, Some(reason::SIGN)),
    };
    let blank = Simulation::blank(scenario.components(), found.rate, fine.grid());
    Ok(Simulation { fate, reason, habitat: Some(length), ..blank })
}

fn growth_within<const M: usize>(
    world: &mut World<M>,
    length: f64,
    outline: &Outline,
    budget: &Budget,
) -> Result<Growth<M>, InputError> {
    let periods = (length / world.period()).round();
    if periods * world.widths.len() as f64 > most_cells(M) as f64 {
        return Err(InputError::about("habitat", "holds too many cells for this problem's scales; shorten it"));
    }
    // An arch is close to the shape that lasts.
    let (mut cells, mut edge) = (world.untouched.repeat(periods as usize), 0.0);
    for (cell, width) in cells.iter_mut().zip(world.widths.iter().cycle()) {
        let arch = (std::f64::consts::PI * (edge + 0.5 * width) / length).sin();
        cell[..world.invaders].fill(1e-100 * outline.density * arch);
        edge += width;
    }
    Ok(growth(world, cells, false, budget))
}
