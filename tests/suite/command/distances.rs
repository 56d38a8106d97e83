//! Files of distances: which column is read, which rows count, and what a refusal says.

use super::*;

pub const WORDS: &str = "beverton-holt rho1=2 rho2=1 alpha1=0.5 alpha2=1 k2=gaussian(1)";

impl Folder {
    /// Runs `certify --json` with this kernel, which may hold spaces.
    pub fn certify(&self, kernel: &str) -> Run {
        Run::of(command(self.0.path(), &format!("certify {WORDS} --json --no-barrier")).arg(format!("k1={kernel}")))
    }
}

impl Run {
    /// The kernel `k1` of a report, which must have been given.
    #[track_caller]
    pub fn kernel(&self) -> String {
        assert_eq!(self.status, 0, "{}", self.err);
        let report: serde_json::Value = serde_json::from_str(&self.out).unwrap();
        report["problem"]["k1"].as_str().unwrap().into()
    }

    #[track_caller]
    pub fn is_refused_with(&self, reasons: &[&str]) {
        let has_reasons = reasons.iter().all(|reason| self.err.contains(reason));
        assert!(self.status == 2 && self.out.is_empty() && has_reasons, "{reasons:?}: {}", self.err);
    }
}

fn certify(file: &str, kernel: &str) -> Run {
    Folder::new().write("d.csv", file).certify(kernel)
}

#[track_caller]
fn all_read_as(expected: &str, files: &[&str]) {
    for file in files {
        let done = certify(file, "sample(d.csv)");
        assert!(done.status == 0 && done.kernel() == expected, "{file}\n{}", done.err);
    }
}

#[track_caller]
fn all_refused(cases: &[(&str, &str)]) {
    for (file, reason) in cases {
        let done = certify(file, "sample(d.csv)");
        assert!(done.status == 2 && done.err.contains(reason) && done.err.contains("`k1`"), "{file}\n{}", done.err);
    }
}

#[test]
fn counts_are_never_ignored_unasked() {
    let file = "distance,count\n1,900\n5,90\n20,10\n100,0\n";
    certify(file, "sample(d.csv)").is_refused_with(&[
        "ambiguous",
        "`sample(d.csv, distance, count)`",
        "`sample(d.csv, distance)`",
        "columns are `distance`, `count`",
    ]);
    assert_eq!(certify(file, "sample(d.csv, distance, count)").kernel(), "atoms(1:0.9,5:0.09,20:0.01)");
    assert_eq!(certify(file, "sample(d.csv, distance)").kernel(), "sample(1,5,20,100)");
    all_refused(&[
        ("Freq;dist_m\n3;2,5\n3;1\n", "sample(d.csv, dist_m, Freq)"),
        ("distance,No. of seeds\n5,2\n1,7\n3,1\n", "sample(d.csv, distance, No. of seeds)"),
        ("trap,distance,beetles\n1,5,40\n2,10,12\n3,20,0\n", "sample(d.csv, distance, beetles)"),
        ("distance,trap catch\n5,40\n10,12\n", "sample(d.csv, distance, trap catch)"),
        ("distance,No.\n5,40\n10,12\n", "sample(d.csv, distance, No.)"),
        ("distance,rel\n5,0.2\n1,0.7\n9,0.1\n", "sample(d.csv, distance, rel)"),
        ("midpoint,count\n5,40\n15,12\n", "`sample(d.csv, midpoint, count)` for counts, or `sample(d.csv, midpoint)`"),
        ("distance\tn\n1\t1\n2\t2\n", "sample(d.csv, distance, n)"),
        ("distance\n1\t900\n2\t90\n", "ambiguous"),
    ]);
    all_read_as("sample(2.5,4)", &["n,distance\n1,2.5\n2,4", "tag number,year,distance\n17,2021,2.5\n9,2020,4"]);
}

#[test]
fn weights_are_exact() {
    let weighted = |file| certify(file, "0.5*laplace(1) + 0.5*sample(d.csv, abs(x), w)");
    let done = weighted("x;w\n-1;0,5\n2;1\n3;NA\n");
    assert_eq!(done.kernel(), "0.5*laplace(1) + 0.5*atoms(1:1/3,2:2/3)");
    assert_eq!(Folder::new().write("r.json", &done.out).run("verify r.json").status, 0);
    assert!(weighted("x,w\n1,1/7\n2,1/3\n").kernel().ends_with("atoms(1:0.3,2:0.7)"));
    weighted("x,w\n1,2\n2,-1\n").is_refused_with(&["line 3", "negative count"]);
    weighted("x,w\n1,0\n2,0\n").is_refused_with(&["every count is 0"]);
    weighted("x,w\n1,2\n2,many\n").is_refused_with(&["line 3", "`many`"]);
    certify("x,w\n1,2\n", "sample(d.csv, x, x)").is_refused_with(&["same column"]);
    certify("x,w\n1,2\n", "sample(d.csv, x, w, w)").is_refused_with(&["at most two"]);
}

#[test]
fn a_column_is_guessed_only_from_a_plain_name() {
    all_read_as(
        "sample(2.5,4)",
        &[
            "distance,dist_class\n2.5,1\n4,2",
            "dist_km,Distance\n0.0025,2.5\n0.004,4",
            "id,dist.m,dist_to_road\n1,2.5,7\n2,4,9",
            "id,Dispersal distance (km)\n1,2.5\n2,4",
            "id,Distance from parent tree (m)\n1,2.5\n2,4",
            "id,seedDistance\n1,2.5\n2,4",
            "kind,distance\nlong distance,2.5\nundisturbed,4",
            "date,metres\n2024-05-01,2.5\n2024-05-02,4",
            "Seed distance; wet year\nmetres\n2.5\n4",
            "Seeds\n2,5\n4",
            "Survey, spring\nsite,m\na,2.5\nb,4\nSource: our survey",
            "Seed distances by plot\n2.5\n4",
        ],
    );
    all_refused(&[
        ("plot,disturbance,metres\n1,1,25\n2,3,40", "`sample(d.csv, metres)`. Its columns are `plot`, `disturbance`"),
        ("metres,logdist\n10,1\n100,2", "`sample(d.csv, metres)`"),
        ("id,log_dist\n1,1\n2,2", "ambiguous"),
        ("id,log(distance)\n1,1\n2,2", "ambiguous"),
        ("site,distance_to_road\na,1\nb,2", "ambiguous"),
        ("site,year\na,2020\nb,2021", "ambiguous"),
        ("log10 of the distance\n1\n2", "ambiguous"),
        ("logdist\n1\n2", "ambiguous"),
        ("dist_m,dist_km\n1000,1\n2000,2", "`sample(d.csv, dist_m)` or `sample(d.csv, dist_km)`"),
        ("distance,distance\n1,2\n3,4", "`sample(d.csv, 1)` or `sample(d.csv, 2)`"),
        ("id,length\n1,NA\n2,4", "ambiguous"),
        ("site,2020\na,1\nb,4", "`2020`"),
        ("Distance, m\n1,5\n2,5", "ambiguous"),
        ("0\n2.5\n4.0", "ambiguous"),
    ]);
}

#[test]
fn a_column_is_named_in_any_way_that_is_plain() {
    for (file, column) in [
        ("X,x\n1,2.5\n2,4", "x"),
        ("id,Metres\n1,2.5\n2,4", "'metres'"),
        ("id,length (m)\n1,2.5\n2,4", "length (m)"),
        ("id;length, m\n1;2.5\n2;4", "length, m"),
        ("id;length, m\n1;-2.5\n2;4", "ABS(\"length, m\")"),
        ("x,abs(x)\n7,2.5\n8,4", "abs(x)"),
        ("2\t2.5\n3\t4", "2"),
        ("site,2020,2021\na,1,2.5\nb,1,4", "2021"),
    ] {
        assert_eq!(certify(file, &format!("sample(d.csv, {column})")).kernel(), "sample(2.5,4)", "{file}");
    }
    certify("id,metres\n1,2", "sample(d.csv, meters)").is_refused_with(&["no column `meters`", "d.csv, metres)"]);
}

#[test]
fn a_summary_row_is_refused_by_its_line() {
    all_refused(&[
        ("id,distance\n1,2\n2,3\nmean,2.5\ntotal,5", "line 4 looks like a summary (`mean`)"),
        ("site,id,distance\na,x,2\na,Site total:,2\nb,y,3", "line 3 looks like a summary"),
        ("site,distance\na,2\nb,3\nSD,0.7", "line 4 looks like a summary"),
        ("id,distance\nn,2\n1,2\n2,3", "line 2 looks like a summary"),
        ("distance,\n2,\n3,\n2.5,Average", "line 4 looks like a summary"),
        ("distance\n2\n3\nTotal\n5", "line 4 looks like a summary"),
        ("id;Distance\n1;2\n2;3\nИтого;5", "line 4 looks like a summary"),
        ("id,distance\n1,2\n2,3\n,5", "line 4 stands apart and holds the total"),
        ("distance\n2\n3\n\n2.5", "line 5 stands apart and holds the mean"),
    ]);
    all_read_as(
        "sample(2,3,5)",
        &[
            "health,distance\ngood,2\naverage,3\npoor,5",
            "id,distance,name\n1,2,Rex\n2,3,Max\n3,5,Bo",
            "heading,distance\nN,2\nSE,3\nW,5",
            "distance\n2\n3\n5",
            "d\n\n2\n\n3\n\n5",
        ],
    );
}

#[test]
fn missing_cells_are_skipped_and_counted() {
    for mark in ["NA", "N/A", "NaN", ".", "", "#N/A", "<NA>", "null", "-", "n.d."] {
        let done = certify(&format!("id,distance\n1,{mark}\n2,2.5\n3,{mark}\n4,4\n"), "sample(d.csv)");
        assert_eq!(done.kernel(), "sample(2.5,4)");
        let account = "d.csv: read 2 distances from column `distance`; skipped 2 empty or missing cells.";
        let on_line = "sample(…) took the distances along a line; if they are in the plane, write radial(sample(…)).";
        assert_eq!(done.err, format!("lindet: note: {account}\nlindet: note: {on_line}\n"));
    }
    all_read_as("sample(2.5,4)", &["NA\n2.5\n4", "d\nNA\n2.5\n4", "site,m\na,NA\nb,2.5\nc,4", "d\n2.5\n\"\"\n4"]);
    all_refused(&[("id,distance\n1,NA\n2,NA", "no distances")]);
}

#[test]
fn counted_distances_are_said_to_lie_along_a_line_unless_they_are_radial() {
    let is_said = |kernel: &str| {
        let done = certify("distance,count\n1,3\n2,1", &kernel.replace("FILE", "sample(d.csv, distance, count)"));
        assert_eq!(done.status, 0, "{}", done.err);
        done.err.contains("along a line")
    };
    assert!(is_said("FILE") && is_said("0.5*radial(FILE)+0.5*FILE"));
    assert!(!is_said("radial(FILE)") && !is_said("Radial (0.5*gamma(1,2)+0.5*FILE)"));
}

#[test]
fn a_first_zero_that_may_be_a_name_is_pointed_out() {
    let is_said = |file: &str| certify(file, "sample(d.csv)").err.contains("with the `0` on line 1 among them");
    assert!(is_said("0\n1.12\n0.44") && is_said("0\n3\n5"));
    assert!(!is_said("0.0\n1.12\n0.44") && !is_said("distance\n0\n1.12"));
}

#[test]
fn what_r_pandas_and_numpy_write_is_read() {
    all_read_as(
        "sample(2.5,4)",
        &[
            "\"\",\"x\"\n\"1\",2.5\n\"2\",4\n",
            "\"\";\"x\"\n\"1\";2,5\n\"2\";4\n",
            "\"x\"\n\"1\" 2.5\n\"2\" 4\n",
            "\"x\"\n\"1\",2.5\n\"2\",4\n",
            "\"id\" \"distance\"\n\"3\" 1 2,5\n\"7\" 2 4\n",
            "\"note\" \"distance\"\n\"1\" \"a \\\"b\\\" c\" 2.5\n\"2\" \"\" 4\n",
            "\"id\"\t\"distance\"\n\"1\"\t7\t2.5\n\"2\"\t8\t4\n",
            "id\tdistance\n1\t7\t2.5\n2\t8\t4\n",
            "id distance\n1 2.5\n2 4\n",
            "\"x\"\n\"1\" 2,5\n\"2\" 4\n",
            "  id   distance (m)\n   1 \t      2.5 \n  12          4\n",
            "   id  distance\n0   7       2.5\n1   8       4\n",
            " id distance\n0 7 2.5\n1 8 \n2 9 4\n",
            ",0\n0,2.5\n1,4\n",
            "Unnamed: 0,metres\n0,2.5\n1,4\n",
            "# id distance\n1 2.5\n2 4\n",
            "Year,2024\nid,distance\n1,2.5\n2,4\n",
            "id,distance,note\n1,2.5,\n2,4,wet; 3 days\n",
            "id,distance\n,(m)\n1,2.5\n2,4\n",
        ],
    );
    all_read_as("sample(13,11)", &["# Seed distance; wet year\nid,Dist\n1,13\n2,11"]);
    all_read_as("sample(2.5,4.5)", &["\"x\"\n\"1\" 2,5\n\"2\" 4,5\n"]);
    all_refused(&[
        ("id distance mass\n1 2.5 7\n2 8\n3 4 9", "line 3 has 2 cells"),
        ("id,distance\n1,2,5\n2,4,5", "line 2 has 3 cells"),
        ("\"id\",\"distance\"\n\"a\",2,5\n\"b\",4,5", "line 2 has 3 cells"),
        ("id\t\tdistance\n1\t\t2.5\nlonger\t4", "line 3 has 2 cells"),
        ("distance\n1,25\n2,7\n3,40\n4,8\n5,16", "row names"),
        ("distance\n1 200\n2 300", "ambiguous"),
        ("distance (m)\n1 200\n2 300", "line 2"),
        ("id,distance,note\n1,2,\"\n2,3,\"\n3,4,x", "line 2 opens a quote"),
    ]);
}

#[test]
fn signs_are_dropped_only_on_request() {
    let file = "id,distance\n1,-2\n2,3\n3,−0.5\n";
    certify(file, "sample(d.csv)").is_refused_with(&["line 2", "negative", "`sample(d.csv, abs(distance))`"]);
    let done = certify(file, "sample(d.csv, abs(distance))");
    assert!(done.kernel() == "sample(2,3,0.5)" && done.err.contains("sign of 2"), "{}", done.err);
    all_refused(&[("distance\n2.5\n-999", "missing"), ("2.5\n-1", "`sample(d.csv, abs(1))`")]);
}

#[test]
fn a_bad_cell_is_named_with_its_line() {
    all_refused(&[
        ("distance\n5 m\n10 m", "line 2 holds `5 m`, which has the unit `m`"),
        ("id,distance\n1,5\n2,1.2km", "line 3 holds `1.2km`, which has the unit `km`"),
        ("5 m\n10", "line 1 holds `5 m`"),
        ("distance,unit\n5,m\n10,cm", "mixes the units `cm` and `m`"),
        ("site,distance\na,lost\nb,2", "line 2 holds `lost`"),
        ("site,length\na,lost\nb,2", "line 2 holds `lost`"),
        ("site;distance\na;1\nb,2\nc;3", "line 3 parts its cells with another separator"),
        ("distance\n0-5\n5-10", "line 2 holds `0-5`"),
        ("mass;distance\n0,5;1.250\n0,7;300", "ambiguous"),
        ("distance\n1\n\u{1b}[2J", "`\\u{1b}[2J`"),
    ]);
    for end in ["\n", "\r\n", "\r"] {
        let file = "id,distance\n\"a\nb\",2.5\n\n\n2,oops\n3,4\n".replace('\n', end);
        certify(&file, "sample(d.csv)").is_refused_with(&["line 6 holds `oops`"]);
        certify(&file.replace("2,oops", "2,\"4"), "sample(d.csv)").is_refused_with(&["line 6 opens a quote"]);
        let table = Folder::new();
        table.write("t.csv", "a1\n0.5\n\nx\n".replace('\n', end));
        assert!(table.run("batch lotka-volterra t.csv d1=1 d2=1 r1=1 r2=1 a2=1 --json").out.contains("\"line\":4"));
    }
}

#[test]
fn a_file_may_have_any_name() {
    let folder = Folder::new();
    for name in ["seeds, wet year.csv", "a (1)+b.csv", "Bob's.csv", "1) sample(x.csv", "2020"] {
        folder.write(name, "x,y\n1,2\n3,4");
        let kernel = format!("0.5*SAMPLE (\"{name}\", y)+0.5*sample(\"{name}\"; x)");
        assert_eq!(folder.certify(&kernel).kernel(), "0.5*sample(2,4)+0.5*sample(1,3)");
        if name != "2020" {
            assert_eq!(folder.certify(&format!("sample({name}, y)")).kernel(), "sample(2,4)");
        }
    }
    folder.certify("sample('seeds, wet year.csv')").is_refused_with(&["`sample(\"seeds, wet year.csv\", x)`"]);
    folder.certify("sample(gone.csv, x)").is_refused_with(&["`k1`: gone.csv: there is no such file"]);
    // The file is found within other brackets too, so its fault comes first.
    folder.certify("outer(0.5*laplace(sqrt(1/2)) + 0.5*sample(Bob's.csv, z))").is_refused_with(&["no column `z`"]);
}

#[test]
fn every_command_says_once_what_it_read() {
    const ACCOUNT: &str = "d.csv: read 2 distances from column `distance`; skipped 1 empty or missing cell.";
    let folder = Folder::new();
    let problem = format!("model={}\nk1=sample(d.csv)\n[expect]\ninvasion=yes", WORDS.replace(' ', "\n"));
    folder.write("d.csv", "distance\n1\nNA\n2").write("p.toml", problem);
    folder.write("t.csv", format!("k2\n{}", "sample(d.csv)\n".repeat(40)));
    let counts = |words: &str| {
        let done = folder.run(words);
        assert_eq!(done.status, 0, "{words}: {}", done.err);
        (done.out.matches(ACCOUNT).count(), done.err.matches(ACCOUNT).count())
    };
    for words in [
        "certify p.toml",
        "simulate p.toml --duration 5 --dx 0.5",
        "threshold p.toml --vary alpha1=0.5..2 --digits 2 --no-barrier --budget 20",
        "map p.toml --x alpha1=2..3 --y alpha2=0.5..0.6 --no-barrier --budget 4",
    ] {
        assert_eq!((counts(words), counts(&format!("{words} --json"))), ((1, 0), (0, 1)), "{words}");
    }
    assert_eq!((counts("test p.toml"), counts("batch p.toml t.csv --no-barrier")), ((0, 1), (0, 1)));
    assert_eq!(counts("certify p.toml k1=gaussian(1)"), (0, 0));
}

#[test]
fn batch_reads_a_file_once() {
    use std::io::{BufRead, BufReader, Write};
    use std::process::Stdio;
    let folder = Folder::new();
    folder.write("d.csv", "x,y\n1,2\n3,4");
    let mut command = command(folder.0.path(), &format!("batch {WORDS} --no-barrier"));
    command.env("RAYON_NUM_THREADS", "1").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = command.spawn().unwrap();
    let (mut input, mut output) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    // The empty lines fill the opening in which the header is sought.
    write!(input, "k1\n{}{}", "sample(d.csv; x)\n".repeat(4), "\n".repeat(70_000)).unwrap();
    assert!(output.nth(1).unwrap().unwrap().contains(",yes,"));
    std::fs::remove_file(folder.0.path().join("d.csv")).unwrap();
    writeln!(input, "sample(d.csv; x)").unwrap();
    drop(input);
    assert_eq!(output.filter(|line| line.as_ref().unwrap().contains(",yes,")).count(), 4);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_file_without_bounds_is_refused() {
    all_refused(&[
        (&format!("id,distance\n1,2\n{}", "1,".repeat(20_000)), "more than 16384 cells"),
        ("1,2,3", "line of its own"),
        ("", "no distances"),
    ]);
    let fractions: String = (1..2000).map(|n| format!("1,1/{n}\n")).collect();
    certify(&format!("x,w\n{fractions}"), "sample(d.csv, x, w)").is_refused_with(&["too long to add"]);
}

#[test]
fn a_file_may_stand_inside_radial() {
    let done =
        certify("distance\n1.5\n4\n", "0.5*radial(sample(d.csv)) + 0.5*radial(0.5*sample(d.csv) + 0.5*wald(1, 2))");
    assert_eq!(done.kernel(), "0.5*radial(sample(1.5,4)) + 0.5*radial(0.5*sample(1.5,4) + 0.5*wald(1, 2))");
}
