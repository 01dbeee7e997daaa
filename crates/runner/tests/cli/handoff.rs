//! Placements as CSV and JSON, `--grid`, and the repair of `--start`.

use serde_json::{Value, json};

use crate::lab::Lab;

/// Three squares that fill a row but for 2.5.
const ROW: &str = "outline = [32.5, 10]
block = [{ name = 'a', size = [10, 10] }, { name = 'b', size = [10, 10] }, { name = 'c', size = [10, 10] }]
net = [{ pins = ['a', 'b'] }, { pins = ['b', 'c'] }]
";

fn lab(start: &str, text: &str) -> Lab {
    Lab::new(&[("row.toml", ROW), (start, text)])
}

fn xs(lab: &Lab, file: &str) -> Vec<f64> {
    let saved: Value = serde_json::from_str(&lab.read(file)).unwrap();
    saved["blocks"].as_array().unwrap().iter().map(|it| it["x"].as_f64().unwrap()).collect()
}

#[test]
fn every_notation_reads_back_to_the_same_figures_and_replaces_only_its_own() {
    let lab = Lab::new(&[]);
    let solve = "solve synthetic-8 --soft 1/2:2 --moves 50 --out a.pl --out a.csv --out A.JSON";
    let solved = lab.figures(solve);
    for file in ["a.pl", "a.csv", "A.JSON"] {
        let verified = lab.figures(&format!("verify synthetic-8 {file} --soft 1/2:2"));
        assert_eq!((&verified["area"], &verified["hpwl"]), (&solved["area"], &solved["hpwl"]));
    }
    let mut table = csv::Reader::from_path(lab.path("a.csv")).unwrap();
    assert_eq!(table.records().map(Result::unwrap).count(), 8);
    assert_eq!(xs(&lab, "A.JSON").len(), 8);
    lab.expect(0, "improve synthetic-8 a.csv --soft 1/2:2 --reshape 0 --out A.JSON");
    for file in ["a.csv", "A.JSON"] {
        lab.edit(file, "b3", "b3 ");
        lab.expect(2, &format!("solve synthetic-8 --out {file}")).logs("has been changed since");
    }
}

#[test]
fn names_stay_text_in_a_spreadsheet_and_read_back() {
    let names = ["=1+1", "'=1+1", "007", "12", "3-4", "a, \"b\"", "@x"];
    let blocks = names.map(|name| format!("{{ name = {}, size = [1, 2] }}", json!(name)));
    let lab = Lab::new(&[("odd.toml", &format!("block = [{}]", blocks.join(", ")))]);
    lab.expect(0, "solve odd.toml --moves 9 --out odd.csv --out odd.json");
    let mut table = csv::Reader::from_path(lab.path("odd.csv")).unwrap();
    let cells: Vec<String> = table.records().map(|row| row.unwrap()[0].to_owned()).collect();
    assert_eq!(cells, ["'=1+1", "''=1+1", "'007", "12", "'3-4", "a, \"b\"", "'@x"]);
    lab.expect(0, "verify odd odd.csv");
    lab.expect(0, "verify odd.toml odd.json");
}

#[test]
fn a_sheet_as_people_save_it_is_read_or_refused_with_its_line() {
    let saved = "\u{feff}Y;Name; X\r\n0;a;0,5\r\n;;\r\n0;b;10,5\r\n0;c;22,5\r\n";
    assert_eq!(lab("p.csv", saved).figures("verify row.toml p.csv")["hpwl"], 22.0);
    for (file, text, message) in [
        ("p.csv", "name,x,y,angle\na,0,0,90\n", "p.csv:1: unknown column `angle`"),
        ("p.csv", "name;x;y\na;1.000;100\n", "p.csv:2: `1.000` is ambiguous"),
        ("p.csv", "name\tx\ty\na\t1,000\t100\n", "p.csv:2: `1,000` is ambiguous"),
        ("p.csv", "name,x\na,0\n", "p.csv:1: there is no column `y`"),
        ("p.csv", "name,x,y\n\na,0,5,0\n", "p.csv:3: `0` stands under no heading"),
        ("p.csv", "name,x,y\na,0,\n", "p.csv:2: y is missing"),
        ("p.csv", "name,x,y\na,0,0\na,1,1\n", "p.csv:3: `a` is placed twice"),
        ("p.csv", "", "p.csv: the file is empty"),
        ("p.json", "{\"blocks\": [\n{\"name\": \"a\", \"x\": 0}]}", "p.json:2: missing field `y`"),
    ] {
        lab(file, text).expect(2, &format!("verify row.toml {file}")).logs(message);
    }
}

#[test]
fn a_start_is_repaired_and_the_output_says_what_moved() {
    let lab = lab("start.csv", "name,x,y\na,2,0\nb,10,0\nc,20,0\n");
    let figures = lab.figures("solve row.toml --start start.csv --out plan.json");
    assert_eq!(xs(&lab, "plan.json"), [2.0, 12.0, 22.0]);
    let said = ["representation", "repair_moved", "repair_distance", "repair_max_distance"];
    assert_eq!(json!(said.map(|key| &figures[key])), json!(["repair", 2, 4.0, 2.0]));

    lab.write("fixed.pl", "a 2 0\nb 10 0 /FIXED\n");
    let figures = lab.figures("solve row.toml --start fixed.pl --moves 0 --out plan.json");
    assert_eq!(
        (xs(&lab, "plan.json"), &figures["repair_added"]),
        (vec![0.0, 10.0, 20.0], &json!(1))
    );
    lab.write("typo.pl", "a 0 0\nd 10 0\n");
    lab.expect(1, "solve row.toml --start typo.pl").logs("typo.pl:2: d is not in the circuit");
    lab.expect(2, "solve row.toml --start start.csv --set restarts=off")
        .logs("`repair` cannot take");
}

#[test]
fn a_result_that_does_not_fit_the_grid_is_still_saved() {
    let lab = lab("start.pl", "a 0.3049 0\nb 10.3049 0\nc 20.3049 0\n");
    lab.write("overlap.pl", "a 0.3049 0\nb 10.3049 0\nc 20.3 0\n");
    lab.expect(0, "solve row.toml --start overlap.pl --grid 0.005 --out plan.csv");
    assert!(lab.read("plan.csv").contains("\nb,10.305,0,10,10,N,\n"), "{}", lab.read("plan.csv"));
    for command in ["solve row.toml --moves 20 --start start.pl", "improve row.toml start.pl"] {
        let line = format!("{command} --grid 6 --out plan.json");
        lab.expect(1, &line).logs("does not fit a grid of 6");
        lab.expect(0, "verify row.toml plan.json");
        std::fs::remove_file(lab.path("plan.json")).unwrap();
    }
}
