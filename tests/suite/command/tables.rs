//! `batch`, files as people save them, and output for CI.

use super::*;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

const BATCH: &str = "batch lotka-volterra t.csv d1=1 r1=1 r2=1";
const TABLE: &str = "site,d2,a1,a2\nMühle,1,0.75,1.125\nb,0.25,1.5,0.5\n";

fn batch(table: impl AsRef<[u8]>) -> Run {
    Folder::new().write("t.csv", table).run(BATCH)
}

/// The text in each encoding and line ending.
fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let wide = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let legacy = text.chars().map(|c| u8::try_from(c).unwrap()).collect();
    let spaced = format!("Survey of 2026\n\n{}\n\n", text.replace('\n', " \n\n"));
    let forms =
        [wide(&marked, u16::to_le_bytes), wide(&marked, u16::to_be_bytes), wide(text, u16::to_le_bytes), legacy];
    forms
        .into_iter()
        .chain([marked, spaced, text.replace('\n', "\r"), text.trim_end().into()].map(String::into_bytes))
        .collect()
}

#[test]
fn rows_are_answered_in_order_with_their_other_cells() {
    let expected = "site,d2,a1,a2,invasion,determinacy,linear_speed_lo,linear_speed_hi,speed_lo,speed_hi,error,front,front_speed_lo,front_speed_hi\n\
        Mühle,1,0.75,1.125,yes,linear,1,1,1,1,,,,\nb,0.25,1.5,0.5,no,not-applicable,,,,,,,,\n";
    let dialects =
        [TABLE.replace(',', "\t"), TABLE.replace(',', " ; ").replace('.', ","), TABLE.replace('\n', ",,\n,,,\n")];
    for form in saved_forms(TABLE).into_iter().chain(dialects.map(String::into_bytes)) {
        let done = batch(&form);
        assert_eq!((done.status, &done.out[..]), (0, expected), "{}{}", String::from_utf8_lossy(&form), done.err);
    }
    assert!(batch("D₂,A1,a 2\n1,7.50E−01,1\n").out.ends_with("yes,linear,1,1,1,1,,,,\n"));
    let long: String = (0..5000).map(|row| format!("{row},1,0.5,1\n")).collect();
    let out = batch(format!("n,d2,a1,a2\n{long}")).out;
    assert!(out.lines().skip(1).map(|line| line.split(',').next().unwrap().parse::<i32>().unwrap()).eq(0..5000));
}

#[test]
fn a_label_that_looks_like_part_of_the_problem_is_pointed_out() {
    let done = batch("Model,r1 (per year),d2,d2 [km],a1,a2,site (old)\nfisher,3,1,2,0.75,1,x\n");
    let notes: Vec<_> = done.err.lines().collect();
    assert_eq!((done.status, notes.len()), (0, 2), "{}", done.err);
    assert!(notes[0].ends_with("`Model` is only a label; every row is read as lotka-volterra"));
    assert!(notes[1].contains("`r1 (per year)` is only a label; name it `r1`"));
}

#[test]
fn a_bad_row_gives_its_reason_and_spares_the_rest() {
    let done = batch("d2,a1,a2\n1,-1,1\n1,0.5,\"1,234\"\n1,0,5,1\n1,0.5\n1,0.75,1\n");
    let lines: Vec<_> = done.out.lines().skip(1).collect();
    for (line, reason) in
        lines.iter().zip(["outside the domain", "ambiguous", "under no column", "`a2` is missing", "linear,1,1,1,1,"])
    {
        assert!(line.contains(reason), "{line}");
    }
    assert!(done.status == 1 && lines.len() == 5 && done.err.contains("4 of 5"));
    assert!(
        batch("d2;a1;a2\n1;0,5;1.234\n").out.contains("ambiguous")
            && batch("d2;a1;a2\n1;1;1,234\n").out.contains("ambiguous")
    );
    let settled = Folder::new().write("t.csv", "d2;a1;a2\n1;1;1,234\n").run(&format!("{BATCH} --decimal comma"));
    assert!(settled.out.contains("\n1,1,1.234,no,"));
}

#[test]
fn a_table_that_cannot_be_read_is_refused() {
    for (table, reason) in [
        ("x,y\n1,2\n", "no row names a key"),
        ("d2,a1\n1,2\n", "`a2` is missing"),
        ("d2,a1,a2,A2\n", "twice"),
        ("d2,a1,a2,note\n1,0.5,1,\"open\n1,0.5,1,b\n", "never closed"),
        ("PK\x03\x04....", "workbook"),
    ] {
        let done = batch(table);
        assert!(done.status == 2 && done.err.contains(reason), "{table}: {}", done.err);
    }
    assert!(Folder::new().write("t.csv", "L1,D2,D2\n").run("batch patchy t.csv").err.contains("ambiguous"));
}

#[test]
fn a_formula_stays_text() {
    let out = batch("=x,d2,a1,a2\n=1+1,1,2,1\n @SUM(A1),1,2,1\n-2.5,1,2,1\n\"-a,\"\"b\",1,2,1\n").out;
    let firsts: Vec<_> = out.lines().map(|line| line.split(",1,").next().unwrap()).collect();
    assert!(firsts[0].starts_with("'=x,") && firsts[1..] == ["'=1+1", "'@SUM(A1)", "-2.5", "\"'-a,\"\"b\""], "{out}");
}

#[test]
fn lines_of_reports_verify_and_a_forged_one_is_named() {
    let folder = Folder::new();
    let lines = folder.write("t.csv", format!("{TABLE}c,32,2/3,4/3\nd,1,x,1\n")).run(&format!("{BATCH} --json")).out;
    assert!(lines.starts_with("{\"format\":1,\"labels\":{\"site\":\"Mühle\"},"));
    let done = folder.write("r.jsonl", &lines).run("verify r.jsonl");
    assert!(done.status == 0 && done.out.contains("all 3 reports") && done.out.contains("nothing: 1"), "{}", done.err);
    let done = folder.write("r.jsonl", lines.replace("\"nonlinear\"", "\"linear\"")).run("verify r.jsonl");
    assert!(done.status == 1 && done.err.contains("line 3"), "{}", done.err);
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let folder = Folder::new();
    folder.write("t.csv", format!("d2,a1,a2\n{}", "1,0.5,1\n".repeat(50_000)));
    let mut child = command(folder.0.path(), BATCH).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
    let done = child.wait_with_output().unwrap();
    assert!(done.status.success() && done.stderr.is_empty());
}

#[test]
fn a_problem_file_reads_the_same_in_every_form() {
    let (folder, text) = (Folder::new(), "model = sedentary # Größe\nD = 1\nµ = 0,25\ngamma1 = 2\ngamma2 = 1\nr = 1\n");
    let expected = run("certify sedentary D=1 mu=0.25 gamma1=2 gamma2=1 r=1 --json").out;
    for form in saved_forms(text) {
        assert_eq!(folder.write("p.toml", form).run("certify p.toml --json").out, expected);
    }
}

#[test]
fn a_file_of_distances_gives_the_kernel_of_those_distances() {
    const WORDS: &str = "beverton-holt rho1=2 rho2=1 alpha1=0.5 alpha2=1 k2=gaussian(1)";
    let (folder, column) = (Folder::new(), "distance\n0.5\n1.125\n4\n");
    let expected = run(&format!("certify {WORDS} k1=sample(0.5,1.125,4) --json")).out;
    let others = [
        "0.5\n1.125\n4",
        "0,5\n1,125\n4",
        "metres\n0,5\n1,125\n4",
        "id;Distance\n1;0,5\n2;1,125\n3;\n4;4",
        "seed,m\na,0.5\nb,1.125\nc,4",
    ];
    let certify = |file: &[u8]| folder.write("d.csv", file).run(&format!("certify {WORDS} k1=sample(d.csv) --json"));
    for form in saved_forms(column).into_iter().chain(others.map(Vec::from)) {
        let done = certify(&form);
        assert_eq!(done.out, expected, "{}{}", String::from_utf8_lossy(&form), done.err);
    }
    for (file, reason) in [
        ("1,5\n2,5", "ambiguous"),
        ("d\n1\nfar\n2", "line 3"),
        ("d\n1\n-2", "negative"),
        ("1x\n2", "line 1"),
        ("distance\nfar\n2", "line 2"),
        ("ca. 0.5\n2", "line 1"),
        ("d\n", "no distances"),
    ] {
        let done = certify(file.as_bytes());
        assert!(done.status == 2 && done.err.contains(reason) && done.err.contains("`k1`"), "{file}: {}", done.err);
    }
    folder
        .write("in/two.csv", "x,y\n1,0.5\n2,1.125\n3,4")
        .write("in/p.toml", "model = beverton-holt\nk1 = sample(two.csv, y)");
    assert_eq!(folder.run(&format!("certify {} --json", WORDS.replace("beverton-holt", "in/p.toml"))).out, expected);
    let rows = folder.write("in/t.csv", "k1\n\"sample(two.csv, y)\"\n").run(&format!("batch {WORDS} in/t.csv --json"));
    assert!(rows.out.contains("sample(0.5,1.125,4)"), "{}{}", rows.out, rows.err);
}

#[test]
fn junit_escapes_names_and_tells_what_was_found() {
    let (folder, problem) = (Folder::new(), "model = fisher\nD = 1\nr = 1\n[expect]\ninvasion = ");
    let done = folder
        .write("a&b.toml", format!("{problem}no"))
        .write("c.toml", format!("{problem}yes"))
        .run("test . --junit r.xml");
    let xml = folder.read("r.xml");
    assert!(done.status == 1 && xml.contains("tests=\"2\" failures=\"1\" errors=\"0\""), "{xml}");
    assert!(xml.contains("a&amp;b.toml") && xml.contains("expected no, found yes"), "{xml}");
}

#[test]
fn completions_know_the_commands() {
    assert!(["bash", "zsh", "fish"].iter().all(|shell| run(&format!("completions {shell}")).out.contains("threshold")));
}
