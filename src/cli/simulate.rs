//! `lindet simulate`.

use crate::batch::output::Line;
use crate::failure::{Failure, printable_json};
use crate::files;
use crate::input::ProblemArguments;
use crate::progress::Bar;
use clap::Args;
use lindet::{Enclosure, Fate, Quantity, Report, Settings, Simulation, plot};
use serde_json::json;
use std::fmt::Write as _;
use std::io::Write;
use std::path::PathBuf;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    problem: ProblemArguments,
    /// Print the measurement as JSON. It is no certificate
    #[arg(long)]
    pub json: bool,
    /// Draw the profiles and the front's position
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// Save the profiles and the front's position
    #[arg(long, value_name = "FILE.csv")]
    csv: Option<PathBuf>,
    /// Width of a cell
    #[arg(long, value_name = "LENGTH")]
    dx: Option<f64>,
    /// Time step, for models in continuous time
    #[arg(long, value_name = "TIME")]
    dt: Option<f64>,
    /// Least length of habitat kept behind the front
    #[arg(long, value_name = "LENGTH")]
    domain: Option<f64>,
    /// How long to run
    #[arg(long, value_name = "TIME")]
    duration: Option<f64>,
    /// The invader's density at the release site
    #[arg(long, value_name = "DENSITY")]
    release: Option<f64>,
    /// Measure growth in a habitat of this length with lethal ends, in place of a speed
    #[arg(long, value_name = "LENGTH", conflicts_with_all = ["plot", "csv", "domain", "duration", "release"])]
    habitat: Option<f64>,
    /// Multiply the work allowed, which is some seconds' worth
    #[arg(long, value_name = "FACTOR")]
    effort: Option<f64>,
}

impl Arguments {
    fn settings(&self) -> Settings {
        let setters = [
            Settings::spacing,
            Settings::step,
            Settings::domain,
            Settings::duration,
            Settings::release,
            Settings::habitat,
            Settings::effort,
        ];
        let given = [self.dx, self.dt, self.domain, self.duration, self.release, self.habitat, self.effort];
        setters
            .into_iter()
            .zip(given)
            .fold(Settings::default(), |settings, (set, value)| value.into_iter().fold(settings, set))
    }
}

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Result<(), Failure> {
    let problem = arguments.problem.problem()?;
    crate::notes::warn(&problem);
    // The proof is sought meanwhile. A refusal does not wait for it.
    let own = problem.clone();
    let proof = std::thread::Builder::new().stack_size(8 << 20).spawn(move || lindet::certify(&own));
    let simulation = {
        let bar = Bar::new("simulating");
        lindet::simulate(&problem, &arguments.settings().on_progress(bar.callback()))?
    };
    let report = proof.ok().and_then(|proof| proof.join().ok()).unwrap_or_else(|| lindet::certify(&problem));
    if let Some(path) = &arguments.plot {
        let linear =
            report.value(Quantity::LinearSpeed).map(|speed| speed.to_f64().1).filter(|speed| speed.is_finite());
        files::write(path, &plot::front::svg(&problem, &headline(&simulation), &simulation, linear)?)?;
    }
    if let Some(path) = &arguments.csv {
        files::write(path, &table(&simulation))?;
    }
    Ok(writeln!(
        out,
        "{}",
        if arguments.json {
            printable_json(format!("{:#}", as_json(&simulation, &report)))
        } else {
            as_text(&simulation, &report)
        }
    )?)
}

/// A number to so many significant digits.
fn short(x: f64, digits: usize) -> String {
    let rounded: f64 = format!("{x:.0$e}", digits - 1).parse().unwrap_or(x);
    if rounded == 0.0 || (1e-5..1e7).contains(&rounded.abs()) { rounded.to_string() } else { format!("{rounded:e}") }
}

fn headline(simulation: &Simulation) -> String {
    match (simulation.fate, simulation.speed) {
        (Fate::Retreats, Some(speed)) => {
            format!("The front retreats: its speed is {} ± {}.", short(speed.value, 5), short(speed.error, 2))
        }
        (_, Some(speed)) => {
            format!("The front spreads at speed {} ± {}.", short(speed.value, 5), short(speed.error, 2))
        }
        (Fate::Accelerates, _) => "The front accelerates: it has no steady speed.".into(),
        (Fate::DiesOut, _) if simulation.habitat.is_some() => "A small population dies out in this habitat.".into(),
        (Fate::DiesOut, _) => "The release dies out.".into(),
        (Fate::Persists, _) => "The population grows in this habitat.".into(),
        _ => "The simulation is inconclusive.".into(),
    }
}

fn as_text(simulation: &Simulation, report: &Report) -> String {
    let mut rows = Vec::from_iter(simulation.reason.map(|reason| ("why", reason.to_string())));
    rows.extend(simulation.release.map(|(density, reach)| {
        let (density, reach) = (short(density, 3), short(reach, 3));
        match simulation.fills_half_line {
            true => ("release", format!("density {density} everywhere behind {reach}")),
            false => ("release", format!("density {density} within {reach} of 0")),
        }
    }));
    if simulation.fate == Fate::DiesOut && simulation.release.is_some() {
        rows.push(("note", "This tells nothing of a larger release; try one with --release.".into()));
    }
    rows.extend(simulation.habitat.map(|length| ("habitat", format!("length {}", short(length, 6)))));
    let growth = simulation.growth_rate;
    rows.push(("growth when rare", if growth.is_nan() { "not measured".into() } else { short(growth, 3) }));
    let densities = |state: &Vec<f64>| match state.len() {
        0..=12 => simulation.species.iter().zip(state).map(|(name, x)| format!("{name} {}", short(*x, 4))).collect(),
        count => vec![format!("{} in all {count} stages; --json gives each", short(state.iter().sum(), 4))],
    };
    rows.extend(simulation.behind.as_ref().map(|state| ("behind the front", densities(state).join(", "))));
    let duration =
        simulation.profiles.last().map_or(String::new(), |last| format!(", for a time of {}", short(last.time, 4)));
    rows.push((
        "finest grid",
        format!("dx = {}, dt = {}{duration}", short(simulation.spacing, 3), short(simulation.step, 3)),
    ));
    rows.push(("proved", format!("invasion {}, determinacy {}", report.invasion(), report.determinacy())));
    rows.extend(
        [
            (Quantity::Speed, "proved speed"),
            (Quantity::FrontSpeed, "proved front speed"),
            (Quantity::LinearSpeed, "linear speed"),
            (Quantity::CriticalLength, "critical length"),
        ]
        .into_iter()
        .filter_map(|(quantity, name)| Some((name, format!("{:.7}", report.value(quantity)?)))),
    );
    rows.iter().fold(format!("{}\n\n{}", headline(simulation), report.problem()), |text, (name, value)| {
        format!("{text}\n  {name:<20}{value}")
    })
}

fn as_json(simulation: &Simulation, report: &Report) -> serde_json::Value {
    let bounds = |value: Enclosure| {
        let (lo, hi) = value.to_decimals(16);
        json!({"lo": lo, "hi": hi})
    };
    let problem = [("model", report.problem().model().as_str())].into_iter().chain(report.problem().parameters());
    json!({
        "problem": serde_json::Value::from_iter(problem),
        "fate": simulation.fate,
        "reason": simulation.reason,
        "release": simulation.release.map(|(density, reach)| json!({"density": density, "reach": reach, "half_line": simulation.fills_half_line})),
        "habitat": simulation.habitat,
        "measured_speed": simulation.speed.map(|speed| speed.value),
        "error_estimate": simulation.speed.map(|speed| speed.error),
        "growth_rate": simulation.growth_rate,
        "behind": simulation.behind.as_ref().map(|state| serde_json::Value::from_iter(simulation.species.iter().cloned().zip(state.iter().copied()))),
        "dx": simulation.spacing,
        "dt": simulation.step,
        "duration": simulation.profiles.last().map(|last| last.time),
        "proved": {
            "invasion": report.invasion(),
            "determinacy": report.determinacy(),
            "speed": report.speed().map(bounds),
            "front_speed": report.value(Quantity::FrontSpeed).map(bounds),
            "linear_speed": report.value(Quantity::LinearSpeed).map(bounds),
        },
    })
}

/// Rows of kind `front` have no densities.
fn table(simulation: &Simulation) -> String {
    let mut header = Vec::new();
    let mut line = Line::new(&mut header, false);
    ["kind", "time", "place"].iter().for_each(|name| line.word(name));
    simulation.species.iter().for_each(|name| line.text(name));
    line.end();
    let mut text = String::from_utf8_lossy(&header).into_owned();
    for (time, place) in &simulation.positions {
        let _ = writeln!(text, "front,{time:?},{place:?}{}", ",".repeat(simulation.species.len()));
    }
    for profile in &simulation.profiles {
        for (cell, place) in profile.places.iter().enumerate() {
            let _ = writeln!(
                text,
                "profile,{:?},{place:?}{}",
                profile.time,
                profile.densities.iter().map(|row| format!(",{:?}", row[cell])).collect::<String>()
            );
        }
    }
    text
}
