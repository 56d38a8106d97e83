//! The tutorial's study, called with numbers: `cargo run --example thistle`. The thistle is made up.

use lindet::model::StageStructured;
use lindet::{Kernel, Matrix, Parameter};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let stays = [[0.4, 0.0, 0.0, 0.0], [0.08, 0.0, 0.0, 0.0], [0.0, 0.15, 0.35, 0.0], [0.0, 0.01, 0.3, 0.0]];
    let distances: Vec<f64> =
        include_str!("thistle/seeds.csv").lines().skip(1).map(str::parse).collect::<Result<_, _>>()?;
    let study = StageStructured {
        stays: Matrix::from(stays.map(|row| row.map(Parameter::decimal))),
        moves: Matrix::from([[0, 0, 0, 180], [0, 0, 0, 25], [0; 4], [0; 4]]),
        kernel: Kernel::sample(distances.into_iter().map(Parameter::decimal)).radial(),
        crowding: Some("1/(1 + n/4)".into()),
        stages: Some(["seed bank", "seedling", "rosette", "flowering"].map(String::from).into()),
    };
    let report = study.certify()?;
    let (lo, hi) = report.speed().ok_or("no speed is proved")?.to_decimals(16);
    println!("{} {lo} {hi}", report.determinacy());
    Ok(())
}
