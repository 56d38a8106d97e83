//! Stage matrices in files, in arrays and in tables.

use super::workbooks::{rows, xlsx};
use super::*;
use serde_json::Value;

const STAYS: &str = "0.2 0 0; 0.4 0.5 0; 0 0.25 0.75";
const MOVES: &str = "0 1 4; 0 0 0; 0 0 0";
const NAMED_STAYS: &str = ",seed,small plant,adult\nseed,0.2,0,0\nsmall plant,0.4,0.5,0\nadult,0,0.25,0.75\n";
const NAMES: &str = "seed; small plant; adult";

impl Folder {
    fn stages(&self, words: &[&str]) -> Run {
        Run::of(command(self.0.path(), "certify stage-structured kernel=gaussian(1) --json").args(words))
    }
}

impl Run {
    /// A key of the report's problem, or nothing.
    #[track_caller]
    fn given(&self, key: &str) -> String {
        assert_eq!(self.status, 0, "{}", self.err);
        serde_json::from_str::<Value>(&self.out).unwrap()["problem"][key].as_str().unwrap_or_default().into()
    }
}

fn stays(file: impl AsRef<[u8]>) -> Run {
    Folder::new().write("s", file).stages(&["stays=matrix(s)", &format!("moves={MOVES}")])
}

#[track_caller]
fn all_read_with(names: &str, files: &[&str]) {
    for file in files {
        let done = stays(file);
        assert_eq!(done.status, 0, "{file}\n{}", done.err);
        assert_eq!([done.given("stays"), done.given("stages")], [STAYS, names], "{file}");
    }
}

#[test]
fn a_matrix_without_names_is_read_as_programs_save_it() {
    all_read_with(
        "",
        &[
            "0.2,0,0\n0.4,0.5,0\n0,0.25,0.75",
            "0.2, 0, 0\r\n0.4, 0.5, 0\r\n0, 0.25, 0.75\r\n",
            "# survival matrix here\n  0.2  0    0\n  0.4  0.5  0\n  0    0.25 0.75\n",
            "0,2 0 0\n0,4 0,5 0\n0 0,25 0,75",
            "\u{feff}sep=;\nField A, 2020;;;;\n;;;;\n;0,2;0;0;\n;0,4;0,5;0;\n;0;0,25;0,75;\n;;;;\nFrom our notes;;;;\n",
            "\"V1\",\"V2\",\"V3\"\n0.2,0,0\n0.4,0.5,0\n0,0.25,0.75",
            "\"\";\"X1\";\"X2\";\"X3\"\n\"1\";0,2;0;0\n\"2\";0,4;0,5;0\n\"3\";0;0,25;0,75",
            "\"V1\" \"V2\" \"V3\"\n\"1\" 0.2 0 0\n\"2\" 0.4 0.5 0\n\"3\" 0 0.25 0.75",
            "     [,1] [,2] [,3]\n[1,]  0.2 0 0\n[2,]  0.4 0.5 0\n[3,]  0 0.25 0.75",
            ",0,1,2\n0,0.2,0,0\n1,0.4,0.5,0\n2,0,0.25,0.75",
            "0,1,2\n0.2,0,0\n0.4,0.5,0\n0,0.25,0.75",
            "0,0.2,0,0\n1,0.4,0.5,0\n2,0,0.25,0.75",
            "age\t1\t2\t3\n1\t0.2\t0\t0\n2\t0.4\t0.5\t0\n3\t0\t0.25\t0.75",
        ],
    );
}

#[test]
fn names_are_kept() {
    all_read_with(
        NAMES,
        &[
            NAMED_STAYS,
            "Survival\n,from\nto,seed,small plant,adult\nseed,0.2,0,0\nsmall plant,0.4,0.5,0\nadult,0,0.25,0.75",
            "seed,small plant,adult\n0.2,0,0\n0.4,0.5,0\n0,0.25,0.75",
            "# seed,small plant,adult\n0.2,0,0\n0.4,0.5,0\n0,0.25,0.75",
            "seed\t0.2\t0\t0\nsmall plant\t0.4\t0.5\t0\nadult\t0\t0.25\t0.75",
            "\"seed\" \"small.plant\" \"adult\"\n\"seed\" 0.2 0 0\n\"small plant\" 0.4 0.5 0\n\"adult\" 0 0.25 0.75",
            ",seed,small plant,adult\n0,0.2,0,0\n1,0.4,0.5,0\n2,0,0.25,0.75",
            ",0,1,2\nseed,0.2,0,0\nsmall plant,0.4,0.5,0\nadult,0,0.25,0.75",
            ",stage,seed,small plant,adult\n1,seed,0.2,0,0\n2,small plant,0.4,0.5,0\n3,adult,0,0.25,0.75",
        ],
    );
    all_read_with(
        "0.5; 1.5; 2.5",
        &[
            ",0.5,1.5,2.5\n0.5,0.2,0,0\n1.5,0.4,0.5,0\n2.5,0,0.25,0.75",
            ",X0.5,X1.5,X2.5\n0.5,0.2,0,0\n1.5,0.4,0.5,0\n2.5,0,0.25,0.75",
            "0.5,1.5,2.5\n0.2,0,0\n0.4,0.5,0\n0,0.25,0.75",
        ],
    );
    all_read_with("3; 1; 2", &[",3,1,2\n3,0.2,0,0\n1,0.4,0.5,0\n2,0,0.25,0.75"]);
    all_read_with("1; 2; 3+", &["1,2,3+\n0.2,0,0\n0.4,0.5,0\n0,0.25,0.75"]);
    all_read_with("[0,5); [5,9); [9,20]", &["\"[0,5)\",\"[5,9)\",\"[9,20]\"\n0.2,0,0\n0.4,0.5,0\n0,0.25,0.75"]);
    let wide: Vec<_> = format!("\u{feff}{NAMED_STAYS}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let done = stays(wide);
    assert_eq!(done.given("stages"), NAMES);
    assert!(done.err.contains("s: read a 3 × 3 matrix with the stages `seed`, `small plant`, `adult`"), "{}", done.err);
}

#[test]
fn what_could_be_misread_is_refused() {
    for (file, reason) in [
        (NAMED_STAYS.replace("0.4", "").as_str(), "line 3, row 2 (`small plant`), column 1 (`seed`) is empty"),
        (&NAMED_STAYS.replace("0.75", "NA"), "row 3 (`adult`), column 3 (`adult`) holds `NA`"),
        (&NAMED_STAYS.replace("0.25", "-0.25"), "column 2 (`small plant`) holds `-0.25`, which is negative"),
        (&NAMED_STAYS.replace("\nadult", "\nflower"), "rows are labelled `flower`, but its columns `adult`"),
        (&NAMED_STAYS.replace("adult", "seed"), "row 3 repeats the name `seed`"),
        (&NAMED_STAYS.replace("adult", "Total"), "is no stage"),
        (&format!("from\\to{NAMED_STAYS}"), "transpose"),
        (&format!("stage_from{NAMED_STAYS}"), "transpose"),
        ("0;1.200;0\n1;0;0\n0;1;0", "row 1, column 2 holds `1.200`, which is ambiguous"),
        (",0,0\n0.4,0.5,0\n0,0.25,0.75", "row 1, column 1 is empty"),
        ("0.2,0,\n0.4,0.5,0\n0,0.25,0.75", "row 1, column 3 is empty"),
        ("0.2,O.1,0\n0,0.5,0\n1,0.25,0.75", "row 1, column 2 holds `O.1`"),
        ("0.2 0 0\n0.4 0.5\n0 0.25 0.75", "row 2 has 2 entries"),
        ("0.2,0,0\n0.4,0.5,0", "2 rows and 3 columns"),
        ("a,b,c\n0,0,4\n1,0,0", "holds `a`"),
        ("0.2,0,0\n0.4,0.5,0\n0,0.25,0.75\n0.6,0.75,0.75", "4 rows and 3 columns"),
        ("0.2,0,0.2\n0.4,0.5,0.9\n0.6,0.5,1.1", "sums of the others"),
        ("0,1,2\n1,0.2,0\n2,0.4,0.5", "ambiguous"),
        ("0;1,234;0\n1;0;0\n0;1;0", "ambiguous"),
        ("0,5;1.234;0\n1;0;0\n0;1;0", "ambiguous"),
        ("20%,0,0\n0,0,0\n0,0,0", "percent"),
        ("0,25", "1 rows and 2 columns"),
        ("0\n0,25", "is empty"),
        (",a,b,remark\na,0,1,checked\nb,1,0,checked", "2 rows and 3 columns"),
        ("seed,adult\n", "no numbers"),
        ("", "no numbers"),
        (&"0\n".repeat(2000), "500 stages"),
    ] {
        stays(file).is_refused_with(&["`stays`: s: ", reason]);
    }
    Folder::new().stages(&["stays=matrix(s)", "moves=1"]).is_refused_with(&["`stays`", "no such file"]);
}

#[test]
fn one_matrix_settles_what_a_point_means_in_the_other() {
    let beside = |stays: &str, moves: &str| {
        Folder::new().write("s", stays).write("m", moves).stages(&["stays=matrix(s)", "moves=matrix(m)"])
    };
    for moves in ["0;1.200\n0;0", "0\t1.200\n0\t0"] {
        beside("0,2;0\n0,004;0,5", moves).is_refused_with(&["`moves`: m: ", "decimal commas"]);
        assert_eq!(beside("0.2;0\n0.004;0.5", moves).given("moves"), "0 1.200; 0 0");
    }
    assert_eq!(beside("0,2;0\n0,004;0,5", "0;1.2000\n0;0").given("moves"), "0 1.2000; 0 0");
    assert_eq!(beside("0,2;0\n0,004;0,5", "0,1.200\n0,0").given("moves"), "0 1.200; 0 0");
}

#[test]
fn stages_are_put_in_one_order_by_name() {
    let folder = Folder::new();
    folder.write("s", NAMED_STAYS).write("m", "adult,seed,small plant\n0,0,0\n4,0,1\n0,0,0");
    let both = ["stays=matrix(s)", "moves=matrix(m)"];
    let done = folder.stages(&both);
    assert_eq!([done.given("stays"), done.given("moves"), done.given("stages")], [STAYS, MOVES, NAMES]);
    assert!(done.err.contains("m: put its stages in the order of s."), "{}", done.err);

    let named = |names: &str| folder.stages(&[both[0], both[1], &format!("stages={names}")]);
    assert_eq!(named("adult,small plant,seed").given("moves"), "0 0 0; 0 0 0; 4 1 0");
    assert_eq!([named("a,b,c").given("moves"), named("a,b,c").given("stages")], [MOVES, "a,b,c"]);
    named("adult,b,c").is_refused_with(&["`adult` at another place"]);

    folder.write("s", ",adult,seed,small plant\nseed,0,0.2,0\nsmall plant,0,0.4,0.5\nadult,0.75,0,0.25");
    assert_eq!(folder.stages(&both).given("stays"), "0.75 0 0.25; 0 0.2 0; 0 0.4 0.5");
    let inline = format!("moves={MOVES}");
    folder.stages(&[both[0], &inline]).is_refused_with(&["different orders"]);
    assert_eq!(folder.stages(&[both[0], &inline, &format!("stages={NAMES}")]).given("stays"), STAYS);

    folder.write("s", NAMED_STAYS.replace("adult", "flower")).stages(&both).is_refused_with(&["`flower`", "`adult`"]);
    folder.write("s", "0.5").stages(&both).is_refused_with(&["1 stages in s", "3 stages in m"]);
}

#[test]
fn sheets_are_named_and_the_report_needs_no_file() {
    let folder = Folder::new();
    folder.write(
        "study/life.xlsx",
        xlsx(&[("U", &rows(NAMED_STAYS)), ("F", &rows(",0,1,2\n0,0,1,4\n1,0,0,0\n2,0,0,0"))]),
    );
    let problem =
        "model = stage-structured\nstays = matrix(life.xlsx:U)\nmoves = matrix(life.xlsx:F)\nkernel = laplace(1)";
    folder.write("study/p.toml", format!("{problem}\n[expect]\ninvasion = yes"));
    let done = folder.run("certify study/p.toml --json");
    assert_eq!([done.given("stays"), done.given("moves"), done.given("stages")], [STAYS, MOVES, NAMES]);
    assert_eq!(Folder::new().write("r.json", &done.out).run("verify r.json").status, 0);
    assert_eq!(folder.run("test study").status, 0);
    assert_eq!(folder.run("test study").err.matches("read a 3 × 3").count(), 2);
    assert_eq!(folder.run("certify study/p.toml moves_1_2=3 --json").given("moves_1_2"), "3");
    folder.run("certify study/p.toml stays=matrix(study/life.xlsx)").is_refused_with(&["which sheet"]);
}

#[test]
fn arrays_are_read_as_typed() {
    let read = |keys: &str| {
        let problem = format!("model = 'stage-structured'\n{keys}\nkernel = \"gaussian(1)\"");
        Folder::new().write("p.toml", problem).run("certify p.toml --json")
    };
    let done = read(
        "stays = [ # a = b ]\n  [0.20, 0],\n\n  [\"0.3 .. 0.4\", 1/2,],  # ]\n]\nmoves = [[0, 1_000], [0, '1e-3']]\n\
         stages = [\n \"a, #1 \\\"]\",\n '>=5']",
    );
    assert_eq!([done.given("stays"), done.given("moves")], ["0.20 0; 0.3..0.4 1/2", "0 1000; 0 1e-3"]);
    assert_eq!(done.given("stages"), "a, #1 \"]; >=5");
    let word = Folder::new().stages(&["stays=[[0.2,0],[0.4,0.5]]", "moves=[[0,4],[0,0]]", "stages=[young,old]"]);
    assert_eq!([word.given("stays"), word.given("stages")], ["0.2 0; 0.4 0.5", "young; old"]);
    for (array, reason) in [
        ("[[0, 4],\n[0,, 0]]", "row 2, column 2 is empty"),
        ("[[0, 4], [true, 0]]", "row 2, column 1"),
        ("[[0, \"4 0\"], [0, 0]]", "row 1, column 2"),
        ("[[0, [4]], [0, 0]]", "row 1, column 2"),
        ("[[0, 4], [0]]", "row 2"),
        ("[0, 4, 0, 0]", "no brackets around row 1"),
        ("[[0, 4], [0, 0]", "closing bracket"),
        ("[[0, 4], [0, 0]] 1", "after its closing bracket"),
    ] {
        read(&format!("stays = [[0, 0],\n[1, 0]]\nmoves = {array}")).is_refused_with(&["line 4", "`moves`", reason]);
    }
}

#[test]
fn a_table_sets_entries_and_names_files() {
    let folder = Folder::new();
    folder.write("s", NAMED_STAYS).write("sites/m", "adult,seed,small plant\n0,0,0\n4,0,1\n0,0,0");
    folder.write(
        "sites/t.csv",
        "site;moves;moves_1_3\na;matrix(m);\nb;matrix(m);0,5\nc;\"0 1 0,5;0 0 0;0 0 0\";\nd;matrix(x);",
    );
    let done = folder.run("batch stage-structured sites/t.csv stays=matrix(s) kernel=gaussian(1) --json");
    let lines: Vec<Value> = done.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!([&lines[0]["problem"]["moves"], &lines[1]["problem"]["moves_1_3"]], [MOVES, "0.5"], "{}", done.err);
    let speed = |row: usize| &lines[row]["values"]["linear_speed"];
    assert!(speed(1).is_object() && speed(1) == speed(2) && speed(1) != speed(0));
    assert!(done.status == 1 && lines[3]["error"].as_str().unwrap().contains("no such file"));
    assert_eq!(done.err.matches("m: read a 3 × 3").count(), 1);
    folder.write("t.csv", "moves_4_1\n1");
    let outside = folder.run("batch stage-structured t.csv stays=matrix(s) moves=matrix(s) kernel=gaussian(1)");
    outside.is_refused_with(&["`moves_4_1`", "outside"]);
}

#[test]
fn a_simulation_keeps_names_as_text_and_sums_many_stages() {
    let (folder, flags) = (Folder::new(), "kernel=gaussian(1) crowding=1/(1+n) --duration 5 --plot f.svg --csv f.csv");
    folder.write("s", NAMED_STAYS.replace("adult", "\"=a,<b>\""));
    let done = folder.run(&format!("simulate stage-structured stays=matrix(s) moves=0,1,4;0,0,0;0,0,0 {flags}"));
    assert!(folder.read("f.csv").starts_with("kind,time,place,seed,small plant,\"'=a,<b>\"\n"), "{}", done.err);
    assert!(folder.read("f.svg").contains("=a,&lt;b&gt;"));
    folder.write("s", ("0.02 ".repeat(20) + "\n").repeat(20)).write("m", ("0.1 ".repeat(20) + "\n").repeat(20));
    folder.run(&format!("simulate stage-structured stays=matrix(s) moves=matrix(m) {flags}"));
    let picture = folder.read("f.svg");
    assert!(picture.contains("all stages") && picture.contains("stage 16 to stage 20") && !picture.contains("stage 7"));
}
