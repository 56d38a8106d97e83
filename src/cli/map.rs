//! `lindet map`.

use crate::batch::output::Line;
use crate::effort::Effort;
use crate::failure::Failure;
use crate::input::{ProblemArguments, split_word};
use crate::progress::Bar;
use crate::{files, notes};
use clap::Args;
use lindet::{Axis, Cell, Front, Level, Map, Region, plot};
use std::io::Write;
use std::path::PathBuf;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    problem: ProblemArguments,
    /// The horizontal parameter and its range, such as a2=1..8
    #[arg(long, value_name = "KEY=LO..HI")]
    x: String,
    /// The vertical parameter and its range
    #[arg(long, value_name = "KEY=LO..HI")]
    y: String,
    /// Make the horizontal axis logarithmic
    #[arg(long)]
    log_x: bool,
    /// Make the vertical axis logarithmic
    #[arg(long)]
    log_y: bool,
    /// Draw the map; a name that ends in .csv saves the cells instead
    #[arg(short, long, value_name = "FILE.svg")]
    output: Option<PathBuf>,
    /// Save the cells, with their exact edges
    #[arg(long, value_name = "FILE.csv")]
    csv: Option<PathBuf>,
    /// Print the shares of the area as JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    effort: Effort,
}

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Result<(), Failure> {
    let (x, y) = (split_word(&arguments.x)?, split_word(&arguments.y)?);
    let problem = arguments.problem.problem_with(&[x, y])?;
    notes::warn(&problem);
    let axis = |key, is_logarithmic| if is_logarithmic { Axis::logarithmic(key) } else { Axis::linear(key) };
    let map = {
        let bar = Bar::new("mapping");
        let options = arguments.effort.options()?.on_progress(bar.callback());
        lindet::map(&problem, axis(x.0, arguments.log_x), axis(y.0, arguments.log_y), &options)?
    };
    if let Some(path) = &arguments.output {
        let is_table = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("csv"));
        files::write(path, &if is_table { table(&map) } else { plot::map::svg(&problem, &map)? })?;
    }
    if let Some(path) = &arguments.csv {
        files::write(path, &table(&map))?;
    }
    let shares = Region::ALL.iter().map(|region| (*region, map.share(*region)));
    if arguments.json {
        let shares = serde_json::Value::from_iter(shares.map(|(region, share)| (region.as_str(), share)));
        let fronts = serde_json::Value::from_iter(
            [Front::Advances, Front::Retreats].map(|front| (front.as_str(), map.share_of_front(front))),
        );
        return Ok(writeln!(
            out,
            "{:#}",
            serde_json::json!({"cells": map.cells.len(), "shares": shares, "fronts": fronts})
        )?);
    }
    for (shade, share) in plot::map::shades(&map) {
        writeln!(out, "{:6.2}%  {}", 100.0 * share, shade.label())?;
    }
    Ok(())
}

fn table(map: &Map) -> String {
    let [x, y] = [0, 1].map(|axis| map.axes[axis].key());
    let row = |Cell { x, y, region, front, behind, .. }: &Cell| {
        let level = |level: &Level| {
            let (lo, hi) = level.densities.to_decimals(17);
            format!("{}{}{lo}..{hi}", level.species, if level.varies { " varies within " } else { "=" })
        };
        let behind = behind.iter().map(level).collect::<Vec<_>>().join(" ");
        let mut bytes = Vec::new();
        let mut line = Line::new(&mut bytes, false);
        line.word(&format!("{},{},{},{},{region},{}", x[0], x[1], y[0], y[1], front.map_or("", Front::as_str)));
        line.text(&behind);
        line.end();
        String::from_utf8_lossy(&bytes).into_owned()
    };
    format!("{x}_lo,{x}_hi,{y}_lo,{y}_hi,region,front,behind\n{}", map.cells.iter().map(row).collect::<String>())
}
