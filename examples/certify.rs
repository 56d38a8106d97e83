//! Certifies Fig. 2 of Lewis, Li and Weinberger (2002): `cargo run --example certify`.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let problem = "lotka-volterra d1=1 d2=1 r1=1 r2=1 a1=2/3 a2=4/3".parse()?;
    let report = lindet::certify(&problem);
    println!("{}, at speed {}", report.determinacy(), report.speed().ok_or("no invasion")?);
    println!("{}", lindet::verify(&report.to_json())?);
    Ok(())
}
