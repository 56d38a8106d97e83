//! From a row of the table to a row of the output.

use super::defaults::Defaults;
use super::output::{ANSWERS, Line};
use crate::failure::{Failure, printable_json};
use crate::matrices::stages::{self, Files};
use crate::table::keys::{self, Parameter};
use crate::table::parameters::{Column, Layout};
use crate::table::rows::{cell, line};
use csv::ByteRecord;
use lindet::{Draft, Front, InputError, Key, Options, Quantity, Report};
use serde_json::{Map, Value, json};
use std::borrow::Cow;
use std::path::{Path, PathBuf};

pub struct Answerer {
    layout: Layout,
    defaults: Defaults,
    /// Whether rows bring their own equations, and so their own parameters.
    has_equations: bool,
    /// Where the files that cells name are looked for.
    folder: PathBuf,
    options: Options,
    json: bool,
    is_shown: bool,
}

impl Answerer {
    /// A key that no row could have, or a bad default, is an error at once.
    pub fn new(
        layout: Layout,
        defaults: Defaults,
        table: &Path,
        options: Options,
        json: bool,
        is_shown: bool,
    ) -> Result<Self, Failure> {
        let (mut trial, model) = (defaults.draft.clone(), defaults.draft.model());
        let given = || layout.columns.iter().filter_map(|column| column.key.as_ref());
        // Trial matrices and names need not suit the others, so there only a missing matrix counts.
        let has_stages = given().any(|own| stages::is_own_key(model, &own.name));
        if !has_stages {
            defaults.matrices.insert(&mut trial)?;
        }
        for lacking in given().filter(|own| defaults.draft.get(&own.name).is_none()) {
            trial.set(&lacking.name, lacking.key.map_or("1", Key::example))?;
        }
        // Trial values need not suit a user's own equations, so there only a name without a value counts.
        let has_equations = given().any(|own| keys::is_equation(&own.name));
        let counts = |error: &InputError| {
            let is_given = |key: &str| trial.get(key).is_some() && !["kernel", "crowding"].contains(&key);
            let may_be_trial = has_stages && error.key().is_some_and(is_given);
            !model.is_typed() && !may_be_trial
                || !has_equations && error.key().is_some_and(|key| trial.get(key).is_none() && !key.ends_with("_ahead"))
        };
        trial.clone().build().err().filter(counts).map_or(Ok(()), Err)?;
        let folder = table.parent().unwrap_or(Path::new("")).into();
        Ok(Self {
            has_equations,
            layout,
            defaults,
            folder,
            options: if json { options } else { options.verdicts_only() },
            json,
            is_shown,
        })
    }

    pub fn header(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        if !self.json {
            let mut line = Line::new(&mut bytes, self.is_shown);
            for Column { name, .. } in &self.layout.columns {
                line.text(&if ANSWERS.contains(&name.as_str()) { format!("input_{name}") } else { name.clone() });
            }
            ANSWERS.iter().for_each(|name| line.text(name));
            line.end();
        }
        bytes
    }

    /// The output for some rows, and how many of them are bad.
    pub fn rows(&self, rows: &[ByteRecord]) -> (Vec<u8>, usize) {
        let (mut bytes, mut bad, mut cells) = (Vec::with_capacity(160 * rows.len()), 0, Vec::new());
        for row in rows {
            cells.clear();
            cells.extend(
                self.layout.columns.iter().map(|column| Cow::from(cell(row.get(column.place).unwrap_or_default()))),
            );
            let answer = self.certify(row, &mut cells).map_err(|failure| failure.message());
            bad += usize::from(answer.is_err());
            if self.json {
                self.write_json(&mut bytes, row, &cells, answer)
            } else {
                self.write_row(&mut bytes, &cells, answer)
            }
        }
        (bytes, bad)
    }

    /// Rewrites the cells' decimal commas as points.
    fn certify(&self, row: &ByteRecord, cells: &mut [Cow<str>]) -> Result<Report, Failure> {
        let strays = self.layout.strays(row);
        if !strays.is_empty() {
            let strays = strays.join("`, `");
            return Err(Failure::BadInput(format!(
                "`{strays}` stands under no column; quote a cell that holds the separator"
            )));
        }
        if let Some(width) = self.layout.width.filter(|width| row.len() < *width) {
            return Err(Failure::BadInput(format!(
                "the row has {} cells for {width} columns; write \"\" for an empty one",
                row.len()
            )));
        }
        let (mut draft, mut matrices, mut laws) = (self.defaults.draft.clone(), self.defaults.matrices.clone(), 0);
        for (column, text) in self.layout.columns.iter().zip(cells.iter_mut()) {
            let Some(parameter) = column.key.as_ref().filter(|_| !text.is_empty()) else { continue };
            laws += usize::from(parameter.key.is_some_and(is_law));
            if laws > 1 {
                return Err(Failure::BadInput("`f` and `r` are both given; keep one".into()));
            }
            match stages::is_own_key(draft.model(), &parameter.name) {
                true => self.set_stages(&mut draft, &mut matrices, &parameter.name, text)?,
                false => self.set(&mut draft, parameter, text)?,
            }
        }
        matrices.insert(&mut draft)?;
        for (column, text) in self.layout.columns.iter().zip(cells).filter(|_| self.has_equations) {
            if let Some(parameter) =
                keys::parameter(&draft, &column.name).filter(|_| column.key.is_none() && !text.is_empty())
            {
                self.set(&mut draft, &parameter, text)?;
            }
        }
        let problem = draft.build()?;
        crate::notes::warn(&problem);
        Ok(lindet::certify_with(&problem, &self.options))
    }

    #[inline]
    fn set(
        &self,
        draft: &mut Draft,
        Parameter { name, is_number, .. }: &Parameter,
        text: &mut Cow<str>,
    ) -> Result<(), Failure> {
        let decimal = &self.layout.decimal;
        let plain = if *is_number { decimal.number(text.clone()) } else { decimal.expression(text.clone()) };
        *text = plain.map_err(|fault| Failure::BadInput(format!("`{name}` {fault}")))?;
        match is_number {
            true => Ok(draft.set(name, text)?),
            false => Ok(draft.set(name, &self.defaults.samples.expanded(name, text, &self.folder)?)?),
        }
    }

    /// Sets a matrix, or the stages' names.
    fn set_stages(
        &self,
        draft: &mut Draft,
        matrices: &mut Files,
        key: &str,
        text: &mut Cow<str>,
    ) -> Result<(), Failure> {
        if key != stages::NAMES {
            let plain = self.layout.decimal.matrix(text.clone());
            *text = plain.map_err(|fault| Failure::BadInput(format!("`{key}` {fault}")))?;
        }
        matrices.set((key, text), &self.folder, &self.defaults.shelf)?;
        Ok(draft.set(key, text)?)
    }

    fn write_row(&self, bytes: &mut Vec<u8>, cells: &[Cow<str>], answer: Result<Report, String>) {
        let mut line = Line::new(bytes, self.is_shown);
        cells.iter().for_each(|cell| line.text(cell));
        match &answer {
            Ok(report) => {
                line.word(report.invasion().as_str());
                line.word(report.determinacy().as_str());
                let (linear, speed) = (report.value(Quantity::LinearSpeed), report.speed());
                let decimals = |value: &Option<lindet::Enclosure>| {
                    value.as_ref().map(|value| value.to_decimals(report.digits() + 4)).unwrap_or_default()
                };
                let first = decimals(&linear);
                let second = (linear != speed).then(|| decimals(&speed));
                [&first, second.as_ref().unwrap_or(&first)]
                    .iter()
                    .flat_map(|(lo, hi)| [lo, hi])
                    .for_each(|end| line.word(end));
                let (lo, hi) = decimals(&report.value(Quantity::FrontSpeed));
                ["", report.front().map_or("", Front::as_str), &lo, &hi].iter().for_each(|word| line.word(word));
            }
            Err(error) => ANSWERS.iter().for_each(|name| line.text(if *name == "error" { error } else { "" })),
        }
        line.end();
    }

    fn write_json(&self, bytes: &mut Vec<u8>, row: &ByteRecord, cells: &[Cow<str>], answer: Result<Report, String>) {
        let mut labels = Map::new();
        for (column, text) in
            self.layout.columns.iter().zip(cells).filter(|entry| entry.0.key.is_none() || answer.is_err())
        {
            let name = if labels.contains_key(&column.name) {
                format!("{} ({})", column.name, column.place + 1)
            } else {
                column.name.clone()
            };
            labels.insert(name, Value::from(&**text));
        }
        let text = match answer {
            Ok(report) if labels.is_empty() => report.to_json_line(),
            Ok(report) => report.to_json_line().replacen(',', &format!(",\"labels\":{},", Value::from(labels)), 1),
            Err(error) => json!({"error": error, "labels": labels, "line": line(row)}).to_string(),
        };
        bytes.extend(if self.is_shown { printable_json(text) } else { text }.bytes().chain([b'\n']));
    }
}

fn is_law(key: &Key) -> bool {
    key.is_alternative() || key.name() == "f"
}
