//! `lindet models`.

use crate::failure::Failure;
use clap::Args;
use lindet::{Draft, Model};
use serde_json::{Value, json};
use std::io::Write;

#[derive(Args)]
pub struct Arguments {
    /// The model to show. The output is a problem file: save it and edit it
    model: Option<String>,
    /// Print the same as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Result<(), Failure> {
    match (arguments.model.as_deref().map(Draft::named).transpose()?.map(|draft| draft.model()), arguments.json) {
        (Some(model), true) => writeln!(out, "{:#}", description(model))?,
        (Some(model), false) => problem_file(model, out)?,
        (None, true) => writeln!(out, "{:#}", Value::from_iter(Model::ALL.iter().copied().map(description)))?,
        (None, false) => {
            Model::ALL.iter().try_for_each(|model| writeln!(out, "{model:<22}{}", model.summary()))?;
            writeln!(out, "\n`lindet models MODEL` shows its equations and keys, as a problem file to start from.")?;
        }
    }
    Ok(())
}

fn description(model: Model) -> Value {
    let keys = model.keys().iter().map(
        |key| json!({"name": key.name(), "meaning": key.meaning(), "domain": key.domain(), "example": key.example()}),
    );
    json!({
        "model": model,
        "summary": model.summary(),
        "source": model.source(),
        "equations": model.equations(),
        "keys": Value::from_iter(keys),
        "theorems": model.theorems(),
    })
}

fn problem_file(model: Model, out: &mut impl Write) -> std::io::Result<()> {
    writeln!(out, "# {model}: {}\n# {}\n#", model.summary(), model.source())?;
    model.equations().iter().try_for_each(|equation| writeln!(out, "#   {equation}"))?;
    let theorems: Vec<_> = model.theorems().iter().map(|id| id.as_str()).collect();
    writeln!(out, "#\n# Theorems: {}\n\nmodel = \"{model}\"", theorems.join(", "))?;
    for key in model.keys() {
        let quote = if key.example().parse::<f64>().is_ok() { "" } else { "\"" };
        let entry =
            format!("{}{} = {quote}{}{quote}", if key.is_alternative() { "# " } else { "" }, key.name(), key.example());
        writeln!(out, "{entry:<21} # {}; {}", key.meaning(), key.domain())?;
    }
    Ok(())
}
