//! Which columns of a table hold parameters.

use lindet::{Draft, Key, Model};

#[derive(Clone)]
pub struct Parameter {
    /// As the problem spells it.
    pub name: String,
    pub is_number: bool,
    /// If the model lists it.
    pub key: Option<&'static Key>,
}

/// The endings of a typed model's keys that hold equations.
const EQUATIONS: [&str; 2] = ["_t", "_next"];

/// Whether a formula holds this name as a word of its own.
pub fn mentions(formula: &str, name: &str) -> bool {
    name.starts_with(char::is_alphabetic)
        && formula.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == name)
}

pub fn is_equation(name: &str) -> bool {
    EQUATIONS.iter().any(|ending| name.ends_with(ending))
}

/// What a column of this name sets. A typed model's parameters are the names in its equations.
pub fn parameter(defaults: &Draft, name: &str) -> Option<Parameter> {
    if !defaults.model().is_typed() {
        // An entry of a matrix, such as `moves_1_2`, is a number and none of the listed keys.
        let key = defaults.model().key_named(name).and_then(|name| defaults.key(name).ok());
        let may_be_entry = defaults.model() == Model::StageStructured && name.contains('_');
        let name = (key.is_some() || may_be_entry).then(|| defaults.key_name(name).ok())??;
        return Some(Parameter { name, is_number: key.is_none_or(Key::is_number), key });
    }
    let is_formula = is_equation(name) || name == "invader" || name.ends_with("_ahead") || name.ends_with("_behind");
    let is_kernel = defaults.entries().any(|(_, value)| value.replace(' ', "").contains(&format!("disperse({name},")));
    let is_species = EQUATIONS.iter().any(|ending| defaults.get(&format!("{name}{ending}")).is_some());
    let is_used = defaults.entries().any(|(key, value)| key == name || mentions(value, name));
    (is_formula || is_used && !is_species).then(|| Parameter {
        name: name.into(),
        is_number: !is_formula && !is_kernel,
        key: None,
    })
}

/// The keys to suggest for a header.
pub fn known(defaults: &Draft) -> String {
    match defaults.model().is_typed() {
        true => "the parameters in its equations".into(),
        false => defaults.model().keys().iter().map(Key::name).collect::<Vec<_>>().join(" "),
    }
}
