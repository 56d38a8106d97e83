//! Reads a system whose species and parameters have the user's own names.
//!
//! Nothing depends on the order of the keys, but for the choice of invader where none is named.

mod terms;

use super::parts::Parts;
use super::{ErrorKind, InputError};
use crate::checker::dispersal::KernelForm;
use crate::checker::formula::{Domain, Expr, FUNCTIONS, Formula, Leaf, Sign};
use crate::checker::limits;
use crate::checker::model::Model;
use crate::checker::number::Span;
use crate::checker::system::{Ahead, Species, System};
use crate::checker::text::{Name, quoted};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;
use terms::{DISPERSE, placeholder};

const INVADER: &str = "invader";

pub(super) fn read(model: Model, mut entries: Vec<(Name, String)>) -> Result<Parts, InputError> {
    let suffix = if model == Model::Recursion { "_next" } else { "_t" };
    let species = species_names(&entries, suffix)?;
    if !entries.iter().any(|(key, _)| **key == *INVADER) {
        entries.push((INVADER.into(), species[0].clone()));
    }
    let mut texts = BTreeMap::new();
    for (key, value) in &entries {
        if texts.insert(&**key, value.as_str()).is_some() {
            return Err(InputError::about(key, "is given twice; keep one").of_kind(ErrorKind::RepeatedKey));
        } else if value.is_empty() {
            return Err(InputError::about(key, "is empty; give it a value"));
        }
    }
    let mut reader = Reader {
        suffix,
        kernels: Vec::new(),
        texts,
        species,
        parameters: BTreeMap::new(),
        used: BTreeSet::new(),
        spans: Vec::new(),
        owners: Vec::new(),
    };
    reader.read_parameters()?;
    let system = reader.read_system()?;
    let Reader { spans, owners, kernels, .. } = reader;
    let kernels = kernels.into_iter().map(|(_, form)| form).collect();
    Ok(Parts {
        model,
        entries,
        spans,
        owners,
        kernels,
        law: None,
        life_cycle: Default::default(),
        system: OnceLock::from(Some(system)),
    })
}

/// The invader, then the other species in the order of their names.
fn species_names(entries: &[(Name, String)], suffix: &str) -> Result<Vec<String>, InputError> {
    let named = entries.iter().find(|(key, _)| **key == *INVADER).map(|(_, name)| name);
    if entries.len() + usize::from(named.is_none()) > limits::KEYS {
        return Err(InputError::general(format!(
            "the problem has more than {} keys; write some numbers into the equations",
            limits::KEYS
        ))
        .of_kind(ErrorKind::TooLarge));
    }
    let mut names = Vec::new();
    for (key, _) in entries {
        let stem = [suffix, "_ahead", "_behind"].iter().find_map(|suffix| key.strip_suffix(suffix)).unwrap_or(key);
        let is_word = stem.starts_with(char::is_alphabetic) && stem.chars().all(|c| c.is_alphanumeric() || c == '_');
        if !is_word || stem.len() > limits::NAME_LENGTH {
            let rule = format!(
                "is no name; start it with a letter, and use at most {} letters, digits and `_`",
                limits::NAME_LENGTH
            );
            return Err(InputError::about(key, rule).of_kind(ErrorKind::UnknownKey));
        } else if FUNCTIONS.contains(&stem.to_lowercase().as_str())
            || stem.ends_with("_xx")
            || stem == "model"
            || suffix == "_next" && stem == DISPERSE
        {
            return Err(InputError::about(key, "takes a name that has a meaning of its own; choose another")
                .of_kind(ErrorKind::UnknownKey));
        }
        names.extend(key.strip_suffix(suffix).map(String::from));
    }
    let Some(invader) = named.or(names.first()).cloned() else {
        let example = if suffix == "_t" { "u_xx + u*(1-u)" } else { "disperse(gaussian(1), 2*u/(1+u))" };
        return Err(InputError::about(
            &format!("u{suffix}"),
            format!("is missing, or some other equation; add one like u{suffix} = \"{example}\""),
        )
        .of_kind(ErrorKind::MissingKey));
    };
    if !names.contains(&invader) {
        let fix = if names.is_empty() {
            format!("add its equation, {invader}{suffix}")
        } else {
            format!("use one of {}", names.join(", "))
        };
        return Err(InputError::about(INVADER, format!("= {} is no species; {fix}", quoted(&invader))));
    } else if let Some(surplus) = names.get(limits::SPECIES) {
        return Err(InputError::about(
            &format!("{surplus}{suffix}"),
            format!("is one too many; a system has at most {} species", limits::SPECIES),
        )
        .of_kind(ErrorKind::TooLarge));
    }
    names.sort_by_key(|name| (*name != invader, name.clone()));
    Ok(names)
}

struct Reader<'a> {
    texts: BTreeMap<&'a str, &'a str>,
    /// What follows a species' name in the key of its equation.
    suffix: &'static str,
    species: Vec<String>,
    /// Each that is in use, with its text.
    kernels: Vec<(String, KernelForm)>,
    /// A single number stands for itself, and a range for its slot.
    parameters: BTreeMap<&'a str, Expr>,
    used: BTreeSet<String>,
    spans: Vec<Span>,
    owners: Vec<Name>,
}

impl Reader<'_> {
    fn read_parameters(&mut self) -> Result<(), InputError> {
        for (key, text) in self.texts.clone() {
            let of_species = ["_ahead", "_behind"].iter().find_map(|suffix| key.strip_suffix(suffix));
            let is_species = |name: &str| self.species.iter().any(|own| own == name);
            if let Some(name) = of_species.filter(|name| !is_species(name)) {
                return Err(InputError::about(
                    key,
                    format!("is about no species; add the equation {name}{}, or correct the name", self.suffix),
                )
                .of_kind(ErrorKind::UnknownKey));
            } else if is_species(key) {
                return Err(InputError::about(
                    key,
                    format!("is a species, and so takes no value; for its density ahead, write {key}_ahead"),
                )
                .of_kind(ErrorKind::UnknownKey));
            } else if of_species.is_none() && key != INVADER && !key.ends_with(self.suffix) && !self.is_kernel(text) {
                let span =
                    text.parse().map_err(|error| InputError::about(key, format!("= {} {error}", quoted(text))))?;
                let value = self.number(key, span);
                self.parameters.insert(key, value);
            }
        }
        Ok(())
    }

    fn number(&mut self, key: &str, span: Span) -> Expr {
        if span.is_point() {
            return Expr::number(span.lo);
        }
        self.spans.push(span);
        self.owners.push(key.to_string().into());
        Expr::slot(self.spans.len() - 1)
    }

    /// In the equation of a species, its second derivative is the variable after the last species. Other formulas are constant.
    fn formula(&mut self, key: &str, own: Option<usize>) -> Result<Formula, InputError> {
        self.part(key, self.texts[key], own, 0)
    }

    /// A part of a key's text. In a recursion, the variables after the last species stand for this many dispersed terms.
    fn part(&mut self, key: &str, text: &str, own: Option<usize>, dispersed: usize) -> Result<Formula, InputError> {
        if let Ok(span) = text.parse() {
            return Ok(self.number(key, span).into());
        }
        let Self { species, parameters, used, suffix, texts, .. } = self;
        let place = |name: &str| species.iter().position(|own| own == name);
        let mut names = |name: &str| match (
            parameters.get(name),
            place(name),
            name.strip_suffix("_xx").filter(|_| *suffix == "_t").and_then(place),
        ) {
            (Some(value), ..) => {
                used.insert(name.into());
                Ok(value.clone())
            }
            (_, Some(index), _) if own.is_some() => Ok(Expr::species(index)),
            (_, _, Some(index)) if own == Some(index) => Ok(Expr::species(species.len())),
            (_, None, None) => match (0..dispersed).find(|index| name == placeholder(*index)) {
                Some(index) => Ok(Expr::species(species.len() + index)),
                None if texts.contains_key(name) => {
                    Err(format!("uses {} as a number; a kernel stands only in disperse({name}, …)", quoted(name)))
                }
                None => Err(unknown(name, species, parameters, suffix)),
            },
            _ if own.is_some() => {
                Err(format!("holds {}; cross-diffusion is outside this model, so remove it", quoted(name)))
            }
            _ => Err(format!("holds {}; it may hold only numbers and parameters", quoted(name))),
        };
        let formula =
            Formula::parse_with(text, &mut names, &mut self.spans).map_err(|fault| InputError::about(key, fault))?;
        self.owners.resize(self.spans.len(), key.to_string().into());
        match Domain::of_slots(&self.spans).undefined_part(&formula.constant_parts()) {
            Some(part) => Err(InputError::about(
                key,
                format!(
                    "has the part {}, which is not proved to be defined; change it or its parameters",
                    quoted(part)
                ),
            )),
            None => Ok(formula),
        }
    }

    /// The formula of a key that need not be given.
    fn constant(&mut self, key: &str) -> Result<Option<Formula>, InputError> {
        self.texts.contains_key(key).then(|| self.formula(key, None)).transpose()
    }

    fn read_system(&mut self) -> Result<System, InputError> {
        let (mut species, mut densities) = (Vec::new(), Vec::new());
        for (index, name) in self.species.clone().into_iter().enumerate() {
            let key = format!("{name}{}", self.suffix);
            let density = self.constant(&format!("{name}_ahead"))?.unwrap_or(Expr::number(0).into());
            let ahead = self.ahead(&name, index, &density.expr)?;
            let behind = self.constant(&format!("{name}_behind"))?.map(|hint| hint.expr);
            species.push(if self.suffix == "_t" {
                let equation = self.formula(&key, Some(index))?;
                let (diffusion, reaction) =
                    self.split(&name, &equation).map_err(|fault| InputError::about(&key, fault))?;
                Species { name: name.into(), diffusion, reaction, terms: Vec::new(), ahead, behind }
            } else {
                Species::renewed(name.into(), index, self.terms(&key, index)?, ahead, behind)
            });
            densities.push(density);
        }
        let is_value = |key: &str| {
            self.parameters.contains_key(key)
                || !key.ends_with(self.suffix)
                    && !key.ends_with("_ahead")
                    && !key.ends_with("_behind")
                    && key != INVADER
        };
        if let Some(unused) = self.texts.keys().find(|key| is_value(key) && !self.used.contains(**key)) {
            return Err(InputError::about(
                unused,
                "is used by nothing; remove it, or correct its spelling (letter case matters)",
            )
            .of_kind(ErrorKind::UnknownKey));
        }
        // Displacements are measured against the densities ahead, so the parts of those become parts of the reactions.
        for own in &mut species {
            own.reaction = densities.iter().fold(own.reaction.clone(), Formula::guarded_by);
            for term in &mut own.terms {
                term.growth = term.growth.clone().guarded_by(&own.reaction);
            }
        }
        self.check_equilibrium(&species)?;
        Ok(System::new(species, &self.spans))
    }

    /// The diffusion and the reaction. An equation whose slope in `NAME_xx` is constant is that slope times it, plus the rest.
    fn split(&self, name: &str, equation: &Formula) -> Result<(Expr, Formula), String> {
        let bend = Leaf::Variable(self.species.len());
        let Some(diffusion) = constant_slope(equation, bend) else {
            return Err(format!(
                "must hold {name}_xx only times a constant; diffusion that depends on density is outside this model"
            ));
        };
        if !Domain::of_slots(&self.spans).proves(&diffusion, Sign::NonNegative) {
            return Err(format!("has a diffusion that is not proved to be 0 or more; correct the factor of {name}_xx"));
        }
        Ok((diffusion, equation.replace(&|leaf| (leaf == bend).then(|| Expr::number(0)))))
    }

    fn ahead(&self, name: &str, index: usize, density: &Expr) -> Result<Ahead, InputError> {
        let (key, domain) = (format!("{name}_ahead"), Domain::of_slots(&self.spans));
        if density.is_identically_zero() {
            Ok(Ahead::Absent)
        } else if index == 0 {
            Err(InputError::about(&key, "must be 0, as that species is the invader; or name another with invader=NAME"))
        } else if domain.proves(density, Sign::Positive) {
            Ok(Ahead::Positive(density.clone()))
        } else if domain.proves(&-density, Sign::Positive) {
            Ok(Ahead::Negative(density.clone()))
        } else {
            Err(InputError::about(&key, "must be exactly 0, or keep one sign; narrow the ranges so that it does"))
        }
    }

    fn check_equilibrium(&self, species: &[Species]) -> Result<(), InputError> {
        let state: Vec<_> = species.iter().map(|own| own.ahead.density()).collect();
        let (domain, mut gains) = (Domain::of_slots(&self.spans), Vec::new());
        for own in species {
            let there = own
                .reaction
                .replace(&|leaf| if let Leaf::Variable(index) = leaf { state.get(index).cloned() } else { None });
            if let Some(part) = domain.undefined_part(&there) {
                let fault = format!(
                    "has the part {}, which is not proved to be defined at the state ahead; change either",
                    quoted(part)
                );
                return Err(InputError::about(&format!("{}{}", own.name, self.suffix), fault));
            }
            gains.push((!there.expr.is_identically_zero()).then(|| domain.enclose(&there.expr).enclosure()));
        }
        let Some((culprit, _)) = species.iter().zip(&gains).find(|(_, gain)| gain.is_some()) else { return Ok(()) };
        let each = species.iter().zip(&gains).map(|(own, gain)| {
            let gain = gain.as_ref().map_or("0".into(), |gain| gain.rough(6));
            if own.terms.is_empty() {
                format!("{}_t gives {gain}", own.name)
            } else {
                format!("{0}_next - {0} gives {gain}", own.name)
            }
        });
        let given: Vec<_> =
            self.texts.keys().filter(|key| key.ends_with("_ahead")).map(|key| format!("`{key}`")).collect();
        let fault = format!(
            "does not make the state ahead an exact equilibrium: there {}; correct {}, as a number or a formula in the parameters",
            each.collect::<Vec<_>>().join(", "),
            if given.is_empty() { "it from its default of 0".into() } else { format!("it or {}", given.join(" or ")) }
        );
        Err(InputError::about(&format!("{}_ahead", culprit.name), fault))
    }
}

/// The formula's slope in a variable, if that is proved constant. The variable may not bear on where the formula is
/// defined, because it is about to be put to 0.
fn constant_slope(formula: &Formula, variable: Leaf) -> Option<Expr> {
    let slope = formula.expr.partial(variable)?;
    if formula.guards_mention(variable) {
        return None;
    }
    if slope.is_constant() { Some(slope) } else { slope.expanded().filter(Expr::is_constant) }
}

fn unknown(name: &str, species: &[String], parameters: &BTreeMap<&str, Expr>, suffix: &str) -> String {
    let mut known = species.iter().map(String::as_str).chain(parameters.keys().copied());
    let fix = match known.find(|known| known.eq_ignore_ascii_case(name)) {
        Some(twin) => format!("letter case matters, so write `{twin}` or give it a value of its own"),
        None if name.ends_with("_x") => "advection is outside this model".into(),
        None if name.ends_with("_xx") => "it belongs to no species".into(),
        None => {
            format!(
                "give it one, like {name}=1, or an equation {name}{suffix} (the functions are exp, ln, sqrt and tanh)"
            )
        }
    };
    format!("uses the name {}, which has no value; {fix}", quoted(name))
}
