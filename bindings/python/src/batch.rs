//! Certifies the rows of a table on all cores.

use crate::answers::decimals;
use crate::worker::Flag;
use lindet::{Determinacy, Draft, Front, InputError, Invasion, Options, Quantity};
use rayon::prelude::*;
use serde::Serialize;

#[derive(Default, Serialize)]
struct Answer {
    invasion: Option<Invasion>,
    determinacy: Option<Determinacy>,
    front: Option<Front>,
    linear_speed: Option<(String, String)>,
    speed: Option<(String, String)>,
    front_speed: Option<(String, String)>,
    error: Option<String>,
    warnings: Vec<String>,
}

/// A JSON list, in the order of the rows.
pub fn answers(shared: &Draft, rows: &[Vec<(String, String)>], options: &Options, flag: &Flag) -> String {
    let failed = |error: InputError| Answer { error: Some(error.to_string()), ..Answer::default() };
    let answers: Option<Vec<_>> = rows
        .par_iter()
        .map(|row| (!flag.is_raised()).then(|| answer(shared, row, options).unwrap_or_else(failed)))
        .collect();
    serde_json::to_string(&answers).unwrap_or_default()
}

fn answer(shared: &Draft, row: &[(String, String)], options: &Options) -> Result<Answer, InputError> {
    let mut draft = shared.clone();
    row.iter().try_for_each(|(key, value)| draft.set(key, value))?;
    let problem = draft.build()?;
    let report = lindet::certify_with(&problem, options);
    let bounds = |quantity| report.value(quantity).map(|value| decimals(&report, &value));
    Ok(Answer {
        invasion: Some(report.invasion()),
        determinacy: Some(report.determinacy()),
        front: report.front(),
        linear_speed: bounds(Quantity::LinearSpeed),
        speed: bounds(Quantity::Speed),
        front_speed: bounds(Quantity::FrontSpeed),
        error: None,
        warnings: problem.warnings(),
    })
}
