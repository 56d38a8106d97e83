use super::Folder;

const DRIVE: &str = include_str!("../../../examples/gene-drive.toml");

#[test]
fn a_table_sets_the_parameters_that_the_equations_use() {
    let folder = Folder::new();
    folder.write("drive.toml", DRIVE).write("t.csv", "site,s\nA,0.2\nB,0.8\n").write("case.csv", "S,q_behind\n0.2,1\n");
    let done = folder.run("batch drive.toml t.csv");
    let rows: Vec<_> = done.out.lines().collect();
    assert!(
        rows[1].starts_with("A,0.2,yes,linear,1.549")
            && rows[2].starts_with("B,0.8,no,not-applicable,,,,,,retreats,-0.39"),
        "{}",
        done.out
    );
    assert!(folder.run("batch drive.toml case.csv").err.contains("letter case"));

    folder
        .write("laws.csv", "u_t,r\nu_xx+r*u*(1-u),4\nu_xx+u*(1-u),7\n")
        .write("kernels.csv", "R;wind\n0,5;gaussian(2)\n");
    assert!(
        folder
            .run("batch reaction-diffusion laws.csv")
            .out
            .contains(",4,yes,linear,4,4,4,4,,,,\nu_xx+u*(1-u),7,yes,linear,2,2,")
    );
    assert!(
        folder.run("batch recursion kernels.csv n_next=disperse(wind,R*n/(1+n))").out.contains("0.5,gaussian(2),no,")
    );
}

#[test]
fn a_front_can_be_required_and_drawn() {
    let folder = Folder::new();
    folder.write("drive.toml", DRIVE);
    let status = |flags: &str| folder.run(&format!("certify drive.toml {flags}")).status;
    assert_eq!(
        ["--require advances --require contained", "--require retreats", "s=0.2 --require contained"].map(status),
        [0, 1, 1]
    );
    assert_eq!(["s=0.45 --plot p.svg", "s=0.1..0.2 --plot q.svg"].map(status), [0, 2]);
    assert!(
        ["q, lower barrier", "q, upper barrier", "decay rate"].iter().all(|label| folder.read("p.svg").contains(label))
    );
}

#[test]
#[ignore = "slow, and run by .ci/run"]
fn a_map_of_generations_uses_barriers() {
    let words =
        "beverton-holt rho1=2 alpha1=0.6 k1=gaussian(1) k2=gaussian(2) --x alpha2=1..8 --y rho2=0.98..1 --budget 3";
    let done = Folder::new().run(&format!("map {words}"));
    assert!(done.out.contains("nonlinear"), "{}", done.out);
}
