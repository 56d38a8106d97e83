//! Results as JSON, for the Python classes to read. Proved numbers travel as text.

use lindet::{Cell, Enclosure, Influences, Level, Map, Model, Report, Simulation, plot};
use serde_json::{Value, json};

/// As the certificate writes a value.
pub fn decimals(report: &Report, value: &Enclosure) -> (String, String) {
    value.to_decimals(report.digits() + 4)
}

/// The certificate, and what it leaves out.
pub fn report(report: &Report) -> String {
    let rows = |rows: &[Vec<Enclosure>]| {
        Vec::from_iter(rows.iter().map(|row| Vec::from_iter(row.iter().map(|value| decimals(report, value)))))
    };
    let influences = |found: &Influences| {
        let kernel = Vec::from_iter(found.kernel.iter().map(|own| (&own.number, decimals(report, &own.value))));
        json!({"stays": rows(&found.stays), "moves": rows(&found.moves), "kernel": kernel})
    };
    json!({
        "certificate": report.to_json(),
        "text": report.to_string(),
        "stages": Vec::from_iter(report.problem().stages()),
        "notes": Vec::from_iter(report.notes().iter().map(|note| (note, note.text()))),
        "sensitivity": report.sensitivity().map(influences),
        "elasticity": report.elasticity().map(influences),
    })
    .to_string()
}

pub fn map(map: &Map) -> String {
    let level = |level: &Level| {
        let (lo, hi) = level.densities.to_decimals(17);
        (level.species.clone(), json!({"lo": lo, "hi": hi, "varies": level.varies}))
    };
    let cell = |cell: &Cell| {
        let [x, y] = [&cell.x, &cell.y].map(|ends| ends.each_ref().map(ToString::to_string));
        let behind = Value::from_iter(cell.behind.iter().map(level));
        json!({"x": x, "y": y, "region": cell.region, "front": cell.front, "behind": behind, "share": cell.share})
    };
    json!({
        "axes": map.axes.each_ref().map(|axis| axis.key()),
        "cells": Value::from_iter(map.cells.iter().map(cell)),
        "shares": Vec::from_iter(lindet::Region::ALL.iter().map(|region| (region, map.share(*region)))),
        "legend": Vec::from_iter(plot::map::shades(map).map(|(shade, share)| (shade.label(), share))),
    })
    .to_string()
}

pub fn simulation(simulation: &Simulation) -> String {
    json!({
        "fate": simulation.fate,
        "reason": simulation.reason,
        "speed": simulation.speed.map(|speed| [speed.value, speed.error].map(|x| x.to_string())),
        // JSON has no infinity and no NaN.
        "growth_rate": simulation.growth_rate.to_string(),
        "release": simulation.release,
        "fills_half_line": simulation.fills_half_line,
        "habitat": simulation.habitat,
        "species": simulation.species,
        "behind": simulation.behind,
        "profiles": Vec::from_iter(simulation.profiles.iter().map(|own| (own.time, &own.places, &own.densities))),
        "positions": simulation.positions,
        "dx": simulation.spacing.to_string(),
        "dt": simulation.step.to_string(),
    })
    .to_string()
}

pub fn model(model: Model) -> String {
    let keys = model.keys().iter().map(|key| {
        json!({
            "name": key.name(),
            "meaning": key.meaning(),
            "domain": key.domain(),
            "example": key.example(),
            "is_number": key.is_number(),
            "is_alternative": key.is_alternative(),
        })
    });
    json!({
        "name": model,
        "summary": model.summary(),
        "source": model.source(),
        "equations": model.equations(),
        "keys": Value::from_iter(keys),
        "theorems": model.theorems(),
        "is_typed": model.is_typed(),
    })
    .to_string()
}
