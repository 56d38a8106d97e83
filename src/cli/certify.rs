//! `lindet certify`.

use crate::effort::Effort;
use crate::failure::{Failure, printable_json};
use crate::input::ProblemArguments;
use crate::progress::Bar;
use crate::{files, notes, sensitivity};
use clap::Args;
use lindet::plot;
use lindet::{Determinacy, Front, Invasion, Model, Report, Status, TheoremId};
use std::io::Write;
use std::path::PathBuf;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    problem: ProblemArguments,
    /// Print the certificate, which `lindet verify` re-checks
    #[arg(long)]
    pub json: bool,
    /// Exit with status 1 unless this is proved: linear, nonlinear, invasion, no-invasion, contained, advances, retreats or a theorem's id
    #[arg(long, value_name = "WORD")]
    require: Vec<String>,
    /// For stage-structured: enclose the sensitivities and elasticities of the linear speed
    #[arg(long)]
    sensitivity: bool,
    /// Save the sensitivities and elasticities as a table
    #[arg(long, value_name = "FILE.csv", requires = "sensitivity")]
    csv: Option<PathBuf>,
    /// Draw the barriers that trap the front and the speed against the decay rate, or with --sensitivity a heat map
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    effort: Effort,
}

enum Requirement {
    Invasion(Invasion),
    Determinacy(Determinacy),
    Contained,
    Front(Front),
    Theorem(TheoremId),
}

impl Requirement {
    fn read(word: &str, model: Model) -> Result<Self, Failure> {
        Ok(match word {
            "linear" => Self::Determinacy(Determinacy::Linear),
            "nonlinear" => Self::Determinacy(Determinacy::Nonlinear),
            "invasion" => Self::Invasion(Invasion::Yes),
            "no-invasion" => Self::Invasion(Invasion::No),
            "contained" => Self::Contained,
            "advances" => Self::Front(Front::Advances),
            "retreats" => Self::Front(Front::Retreats),
            _ => Self::Theorem(word.parse().ok().filter(|id| model.theorems().contains(id)).ok_or_else(|| {
                let ids: Vec<_> = model.theorems().iter().map(|id| id.as_str()).collect();
                Failure::BadInput(format!("--require `{word}` is unknown for {model}; use linear, nonlinear, invasion, no-invasion, contained, advances, retreats or one of {}", ids.join(", ")))
            })?),
        })
    }

    /// What the report says instead, if it does not meet this.
    fn shortfall(&self, report: &Report) -> Option<String> {
        match *self {
            Self::Invasion(wanted) => {
                (report.invasion() != wanted).then(|| format!("invasion is {}", report.invasion()))
            }
            Self::Determinacy(wanted) => {
                (report.determinacy() != wanted).then(|| format!("determinacy is {}", report.determinacy()))
            }
            Self::Contained => (!report.is_contained()).then(|| "the growth rate is not proved negative".into()),
            Self::Front(wanted) => match report.front() {
                Some(front) => (front != wanted).then(|| format!("front is {front}")),
                None => Some(format!("there is no established front to report, and invasion is {}", report.invasion())),
            },
            Self::Theorem(id) => match report.theorem(id).map(|theorem| theorem.status()) {
                Some(Status::Holds) => None,
                status => Some(format!("the theorem's status is {}", status.map_or("not examined", Status::as_str))),
            },
        }
    }
}

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Result<(), Failure> {
    let problem = arguments.problem.problem()?;
    let requirements =
        arguments.require.iter().map(|word| Requirement::read(word, problem.model())).collect::<Result<Vec<_>, _>>()?;
    if arguments.plot.is_some() && problem.has_ranges() {
        return Err(Failure::BadInput("--plot needs single numbers; for ranges, use `lindet map`".into()));
    }
    if arguments.sensitivity && problem.model() != Model::StageStructured {
        return Err(Failure::BadInput(
            "--sensitivity is for the model stage-structured; give a range to see how another model's speed changes"
                .into(),
        ));
    } else if arguments.sensitivity && problem.has_ranges() {
        return Err(Failure::BadInput("--sensitivity needs single numbers; put one in place of each range".into()));
    }
    if arguments.json {
        notes::warn(&problem);
    }
    let report = {
        let bar = Bar::new("subdividing");
        let options = arguments.effort.options()?.sensitivity(arguments.sensitivity);
        lindet::certify_with(&problem, &options.on_progress(bar.callback()))
    };
    let written =
        writeln!(out, "{}", if arguments.json { printable_json(report.to_json()) } else { report.to_string() });
    save_files(arguments, &report)?;
    match arguments
        .require
        .iter()
        .zip(&requirements)
        .find_map(|(word, requirement)| Some((word, requirement.shortfall(&report)?)))
    {
        Some((word, found)) => Err(Failure::Unmet(format!("--require {word} is not met: {found}"))),
        None => Ok(written?),
    }
}

fn save_files(arguments: &Arguments, report: &Report) -> Result<(), Failure> {
    const NONE: &str = "no sensitivities could be enclosed; they need a finite speed at a finite decay rate, within the range of doubles";
    match (report.sensitivity().zip(report.elasticity()), &arguments.plot) {
        (Some((slopes, shares)), picture) => {
            arguments
                .csv
                .iter()
                .try_for_each(|path| files::write(path, &sensitivity::table(report, slopes, shares)))?;
            picture.iter().try_for_each(|path| files::write(path, &plot::heat::svg(report)?))
        }
        (None, picture) if arguments.sensitivity && (picture.is_some() || arguments.csv.is_some()) => {
            Err(Failure::BadInput(format!("--plot and --csv have nothing to save: {NONE}")))
        }
        (None, Some(path)) => files::write(path, &plot::proof::svg(report)?),
        (None, None) => {
            if arguments.sensitivity && arguments.json {
                notes::ASSUMPTIONS.add(NONE.into());
            }
            Ok(())
        }
    }
}
