//! Trees and rectilinear blocks through the command line.

use std::fs;

use assert_cmd::Command;
use serde_json::{Value, json};
use tempfile::TempDir;

const TREE: &str = "block a 4x1 2x2 1x4\nblock b 3x2 turnable\n\ntree beside(a, b)\n";
const U: &str = "8 (0, 0) (5, 0) (5, 3) (4, 3) (4, 1) (1, 1) (1, 3) (0, 3)";

fn folder(name: &str, text: &str) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(name), text).unwrap();
    folder
}

/// What `line` prints, or logs if it fails, once it has ended with `status`.
fn run(folder: &TempDir, line: &str, status: i32) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_floorlab"));
    command.args(line.split(' ')).current_dir(folder).env("FLOORLAB_OFFLINE", "1");
    let output = command.assert().code(status).get_output().clone();
    String::from_utf8(if status == 0 { output.stdout } else { output.stderr }).unwrap()
}

fn figures(folder: &TempDir, line: &str) -> Value {
    serde_json::from_str(&run(folder, &format!("{line} --json"), 0)).unwrap()
}

fn blocks(polygon: &str) -> TempDir {
    let rectangle = "c hardrectilinear 4 (0, 0) (0, 3) (2, 3) (2, 0)";
    folder("u.blocks", &format!("UCSC blocks 1.0\n{rectangle}\nu hardrectilinear {polygon}\n"))
}

#[test]
fn a_tree_gives_its_curve_and_a_placement_that_verifies() {
    let folder = folder("t.tree", TREE);
    let best = figures(&folder, "tree t.tree --out t.pl --out t.svg");
    assert_eq!(best["curve"], json!([[3.0, 4.0], [4.0, 3.0], [5.0, 2.0]]));
    assert_eq!(best["area"], 10.0);
    assert_eq!(figures(&folder, "verify t.tree t.pl")["area"], 10.0);
    assert!(fs::read_to_string(folder.path().join("t.svg")).unwrap().contains("<svg"));
    assert_eq!(figures(&folder, "tree t.tree --outline 4x3.5")["width"], 4.0);
    assert!(run(&folder, "tree t.tree --outline 3x3", 1).contains("from 3 x 4 to 5 x 2"));
}

#[test]
fn the_cap_suggests_limits_that_get_past_it() {
    let blocks: String = (1..=5).map(|n| format!("block m{n} soft {n}.3 0.1 10\n")).collect();
    let folder = folder("t.tree", &format!("{blocks}tree wheel(m1, m2, m3, m4, m5)"));
    let line = "tree t.tree --samples 500 --cap 50000";
    let message = run(&folder, line, 1);
    assert!(message.contains("t.tree:6: this needs more than the cap of 50000"), "{message}");
    assert!(message.contains("`--k1 40 --k2 2000`"), "{message}");
    let limited = figures(&folder, &format!("{line} --k1 40 --k2 2000"));
    assert!(limited["peak_stored"].as_u64().unwrap() <= 50_000);
}

#[test]
fn a_bad_tree_is_refused_at_its_line() {
    let deep = format!("block a 1x1\ntree {}", "stack(a, ".repeat(2000));
    let cases = [
        (TREE.replace("b)", "c)"), "t.tree:4: no block `c` is declared"),
        (TREE.replace("3x2", "3x0"), "t.tree:2: `0` must be positive"),
        (deep, "t.tree:2: the tree is nested more than 1000 deep"),
    ];
    for (text, expected) in cases {
        let message = run(&folder("t.tree", &text), "tree t.tree", 2);
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_block_fills_a_notch_and_other_representations_refuse() {
    let folder = blocks(U);
    assert_eq!(figures(&folder, "solve u.blocks --out placed.pl")["deadspace_pct"], 0.0);
    assert_eq!(figures(&folder, "verify u.blocks placed.pl")["area"], 15.0);
    let refusal = run(&folder, "solve u.blocks --representation lcg", 2);
    assert!(refusal.contains("rectilinear blocks; these can: sequence-pair"), "{refusal}");
    assert!(run(&folder, "solve u.blocks --soft 0.5:2 --sizer convex", 2).contains("slack"));
}

#[test]
fn a_bad_polygon_is_refused_at_its_line() {
    let cases = [
        ("6 (0, 0) (4, 0) (4, 1) (2, 2) (2, 3) (0, 3)", "corner 3 to corner 4 is neither"),
        ("6 (0, 1) (3, 1) (3, 2) (1, 2) (1, 0) (0, 0)", "crosses or touches itself"),
        ("6 (0, 0) (1, 0) (2, 0) (3, 0) (2, 0) (1, 0)", "no area"),
    ];
    for (polygon, cause) in cases {
        let message = run(&blocks(polygon), "solve u.blocks", 2);
        assert!(message.contains("u.blocks:3") && message.contains(cause), "{message}");
    }
}

#[test]
fn both_studies_leave_their_tables_and_pictures() {
    let folder = tempfile::tempdir().unwrap();
    run(&folder, "reproduce rectilinear selection --quick --out .", 0);
    let read = |name: &str| fs::read_to_string(folder.path().join("quick").join(name)).unwrap();
    let rows = [
        "selection-1",
        "selection-4",
        "rectilinear-cases",
        "rectilinear-graphs",
        "rectilinear-sizers",
    ]
    .map(|table| read(&format!("{table}.csv")).lines().count() - 1);
    assert_eq!(rows, [3, 3, 3, 6, 6]);
    assert!(read("rectilinear-c.svg").contains("p3"));
    assert_eq!(figures(&folder, "tree quick/selection/fp4-case1.tree")["blocks"], 245);
    run(&folder, "verify rectilinear-c quick/rectilinear-c.pl", 0);
}
