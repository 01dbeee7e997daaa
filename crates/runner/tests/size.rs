//! `floorlab size`, as a user runs it.

use std::fs;
use std::path::Path;

use assert_cmd::assert::Assert;
use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::Value;
use tempfile::TempDir;

/// A hard 2 x 2 block left of a soft one of area 8, which fills the chip at a width of 4.
const CASE: &str = r#"{
  "blocks": [
    {"name": "a", "width": 2, "height": 2},
    {"name": "b", "area": 8, "min_aspect": 0.5, "max_aspect": 4}
  ],
  "gamma_plus": ["a", "b"],
  "gamma_minus": ["a", "b"]
}"#;

fn folder_with(case: &str) -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("case.json"), case).unwrap();
    folder
}

fn floorlab(folder: &Path, line: &str) -> Assert {
    let mut command = cargo_bin_cmd!("floorlab");
    command.current_dir(folder).env("FLOORLAB_OFFLINE", "1").args(line.split(' ')).assert()
}

fn figures<const N: usize>(run: Assert, names: [&str; N]) -> [f64; N] {
    let json: Value = serde_json::from_slice(&run.success().get_output().stdout).unwrap();
    names.map(|name| json[name].as_f64().unwrap())
}

fn assert_says(run: Assert, status: i32, expected: &str) {
    let message = String::from_utf8(run.code(status).get_output().stderr.clone()).unwrap();
    assert!(message.contains(expected), "expected `{expected}` in: {message}");
}

#[test]
fn a_case_gets_its_optimum_and_a_bound_from_every_sizer() {
    let folder = folder_with(CASE);
    for sizer in ["exact", "trust-region", "convex", "convex-full"] {
        for (objective, optimum) in [("area", 12.0), ("perimeter", 2.0 + 2.0 * 8f64.sqrt())] {
            let line = format!("size case.json --sizer {sizer} --objective {objective} --json");
            let [cost, bound] = figures(floorlab(folder.path(), &line), ["cost", "lower_bound"]);
            assert!((cost / optimum - 1.0).abs() < 1e-6, "{sizer}, {objective}: {cost}");
            assert!((0.0..1e-5).contains(&(optimum + 1e-12 - bound)), "{sizer}: {bound}");
        }
    }
}

#[test]
fn an_outline_is_met_or_proven_too_small() {
    let folder = folder_with(CASE);
    floorlab(folder.path(), "size case.json --outline 5x3 --out fits.pl").success();
    assert!(folder.path().join("fits.pl").exists());
    assert_says(floorlab(folder.path(), "size case.json --outline 2x9 --out no.pl"), 1, "2.0000");
    assert!(!folder.path().join("no.pl").exists());
    assert_says(floorlab(folder.path(), "size case.json --objective outline"), 2, "--outline");
}

#[test]
fn a_placement_shrinks_and_is_saved_legal() {
    let folder = TempDir::new().unwrap();
    let area =
        |line: &str| figures(floorlab(folder.path(), &format!("{line} --json")), ["area"])[0];
    let soft = "synthetic-20 --soft 0.5:2";
    let rough = area(&format!(
        "solve {soft} --representation sequence-pair --sizer none --moves 300 --out rough.pl"
    ));
    let sized = area(&format!("size {soft} rough.pl --sizer convex --out sized.pl"));
    assert!(sized < 0.99 * rough, "{sized} against {rough}");
    assert_eq!(area(&format!("verify {soft} sized.pl")), sized);
    assert!(area(&format!("size {soft} sized.pl")) <= sized * (1.0 + 1e-6));
}

#[test]
fn bad_cases_are_refused_with_line_and_cause() {
    for (good, bad, expected) in [
        ("\"width\": 2,", "", "block `a` needs either"),
        ("\"area\": 8", "\"area\": -8", "block `b` needs positive numbers"),
        ("0.5", "5", "`min_aspect` above"),
        ("height", "heigth", "case.json:3: unknown field `heigth`"),
        ("\"name\": \"b\"", "\"name\": \"a\"", "case.json:2: `blocks` names `a` twice"),
        ("plus\": [\"a\", ", "plus\": [", "case.json:6: `gamma_plus` lacks block `a`"),
        ("minus\": [\"a\"", "minus\": [\"c\"", "case.json:7: `gamma_minus` names `c` but"),
        ("minus\": [\"a\"", "minus\": [\"b\"", "names `b` twice"),
        ("]\n}", "", "case.json:7:"),
    ] {
        let folder = folder_with(&CASE.replace(good, bad));
        assert_says(floorlab(folder.path(), "size case.json"), 2, expected);
    }
    assert_says(floorlab(Path::new("."), "size synthetic-5"), 2, "needs a PLACEMENT.pl");
}
