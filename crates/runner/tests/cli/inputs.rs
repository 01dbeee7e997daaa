//! `info`, `verify` and `convert`.

use std::collections::HashMap;

use floorlab::engine::format::limits;
use serde_json::json;

use crate::lab::Lab;

const BLOCKS: &str = "a 2 5\nb 3 2\np terminal 10 1\n";
const NETS: &str = "NumPins : 9\nNetDegree : 2\na B : %50 %0\np B\n";

fn lab() -> Lab {
    Lab::new(&[("mes plans é/c.blocks", BLOCKS), ("mes plans é/c.nets", NETS)])
}

const CIRCUIT: &str = "mes plans é/c";

#[test]
fn info_gives_counts_areas_the_pad_frame_and_warnings() {
    let info = lab().json(&["info", CIRCUIT]);
    let figures = ["blocks", "nets", "pins", "block_area", "pad_frame"].map(|name| &info[name]);
    assert_eq!(json!(figures), json!([2, 1, 2, 16.0, [10.0, 1.0, 10.0, 1.0]]));
    assert_eq!(info["warnings"], json!(["mes plans é/c.nets:1: 9 pins are declared and 2 listed"]));
}

#[test]
fn bad_input_names_its_file_and_line_and_exits_with_2() {
    let lab = lab();
    lab.write("mes plans é/c.nets", "NetDegree : 1\n\nq\n");
    lab.run(&["info", CIRCUIT]).is(2, "error: mes plans é/c.nets:3: unknown block or pad `q`");
    std::fs::File::create(lab.path("huge"))
        .unwrap()
        .set_len(limits::FILE_BYTES as u64 + 1)
        .unwrap();
    lab.run(&["info", "huge"]).is(2, "huge: the file is too large");
}

#[test]
fn verify_tells_legal_illegal_and_unreadable_apart() {
    let lab = lab();
    let verify = |rows, options: &[&str]| {
        lab.write("c.pl", rows);
        lab.run(&[&["verify", CIRCUIT, "c.pl"], options].concat())
    };
    verify("a 0 0 DIMS = (5, 2) : E\nb 5 0\n", &[]).is(0, "");
    let figures = lab.json(&["verify", CIRCUIT, "c.pl"]);
    let figures = ["legal", "width", "height", "deadspace_pct", "hpwl"].map(|name| &figures[name]);
    assert_eq!(json!(figures), json!([true, 8.0, 2.0, 0.0, 8.5]));
    verify("a 0 0 : E\nb 5 0\n", &["--rotation", "off"]).is(1, "may not take orientation E");
    verify("a 0 0 : E\nb 5 0\n", &["--outline", "7x7"]).is(1, "outside the outline");
    verify("a 0 0\nb 1.999 0\n", &[]).is(1, "a overlaps b");
    verify("a 0 0\nb 1.999 0\n", &["--tolerance", "1e-3"]).is(0, "");
    verify("a 0 0 DIMS = (5, 2) : N\nb 5 0\n", &[]).is(1, "measures 5 x 2");
    verify("a 0 0 DIMS = (5, 2) : N\nb 5 0\n", &["--trust-dims"]).is(0, "");
    verify("a 0 0\nb 2 0\nz 9 9\n", &[]).is(1, "z is not in the circuit");
    assert!(
        verify("a 0 0\n", &["--json"])
            .out
            .contains(r#""legal":false,"faults":["b is not placed"]"#)
    );
    verify("a 0 0\nb 2\n", &[]).is(2, "c.pl:2: ");
}

#[test]
fn converting_there_and_back_keeps_the_hash() {
    let lab = lab();
    lab.run(&["convert", CIRCUIT, "out/d.toml"]).is(0, "");
    lab.run(&["convert", "out/d.toml", "--out", "out/e.blocks"]).is(0, "");
    let hash = |name| lab.json(&["info", name])["circuit_hash"].clone();
    assert_eq!([hash("out/d.toml"), hash("out/e")], [hash(CIRCUIT), hash(CIRCUIT)]);
}

#[test]
fn convert_says_what_is_lost_and_spares_its_input() {
    let text = "outline = [9, 8]\n[[block]]\nname = 'a b'\nturnable = false\nimplementations = [[1, 4], [3, 1]]";
    let lab = Lab::new(&[("c.toml", text)]);
    let output = lab.run(&["convert", "c.toml", "c.blocks"]);
    for loss in ["underscores: `a b`", "may be turned", "keep their smallest", "--outline 9x8"] {
        output.is(0, loss);
    }
    assert_eq!(lab.json(&["info", "c.blocks"])["block_area"], 3.0);
    lab.run(&["convert", "c.toml", "./c.toml"]).is(2, "is part of the input");
    lab.run(&["convert", "c.toml", "c.def"]).is(2, "cannot write .def");
    assert_eq!(std::fs::read_to_string(lab.path("c.toml")).unwrap(), text);
}

#[test]
fn convert_replaces_a_floorplan_only_by_force() {
    let lab = Lab::new(&[("c.pl", "a floorplan")]);
    lab.expect(2, "convert synthetic-5 c.blocks").logs("c.pl exists");
    assert!(lab.read("c.pl") == "a floorplan" && !lab.path("c.blocks").exists());
    lab.expect(0, "convert synthetic-5 c.blocks --force");
    lab.expect(0, "convert synthetic-5 c.blocks");
}

#[test]
fn pads_without_positions_allow_area_and_refuse_wirelength() {
    let lab = Lab::new(&[
        ("c.blocks", "a 2 5\nb 3 2\np terminal\n"),
        ("c.nets", "NetDegree : 3\na\nb\np"),
    ]);
    let solve = |options: &[&str]| lab.run(&[&["solve", "c", "--moves", "100"], options].concat());
    solve(&["--objective", "area"]).is(0, "");
    solve(&["--objective", "area+wirelength"]).is(2, "so there is no wirelength");
    solve(&["--objective", "area+wirelength", "--pads", "ignored"]).is(0, "");
}

const EXPERIMENT: &str = "[matrix]
benchmarks = ['a/c.blocks', 'b/c.blocks']
representations = ['sequence-pair']
seeds = [1]
[budget]
moves = 100
";

fn two_copies(second: &str) -> Lab {
    let nets = "NetDegree : 2\na\np\n";
    let files =
        [("a/c.blocks", BLOCKS), ("a/c.nets", nets), ("b/c.blocks", second), ("b/c.nets", nets)];
    let lab = Lab::new(&files);
    lab.write("e.toml", EXPERIMENT);
    lab
}

#[test]
fn two_circuits_of_one_name_stay_apart_in_the_results() {
    let lab = two_copies(&BLOCKS.replace("10 1", "10 2"));
    let output = lab.run(&["run", "e.toml", "--out", "out"]);
    output.is(0, "");
    let mut table = csv::Reader::from_path(lab.path("out/runs.csv")).unwrap();
    let rows: Vec<HashMap<String, String>> = table.deserialize().map(Result::unwrap).collect();
    assert_ne!(rows[0]["circuit_hash"], rows[1]["circuit_hash"]);
    assert_ne!(rows[0]["benchmark"], rows[1]["benchmark"]);
    assert!(rows.iter().all(|row| output.out.contains(&row["benchmark"])), "{}", output.out);
}

#[test]
fn a_bad_circuit_stops_a_matrix_before_its_first_run() {
    let lab = two_copies(&BLOCKS.replace("3 2", "0 2"));
    lab.run(&["run", "e.toml", "--out", "out"]).is(2, "c.blocks:2: the width of `b` is 0");
    assert!(!lab.path("out").exists());
}

#[test]
fn an_experiment_may_be_saved_as_windows_saves_it() {
    let lab = two_copies("a 1 1\np terminal 0 0");
    let plan = || lab.run(&["run", "e.toml", "--dry-run"]);
    let (clean, text) =
        (plan(), format!("\u{feff}{}", EXPERIMENT.trim_end().replace('\n', "\r\n")));
    for bytes in [text.encode_utf16().flat_map(u16::to_le_bytes).collect(), text.into_bytes()] {
        std::fs::write(lab.path("e.toml"), bytes).unwrap();
        let output = plan();
        assert_eq!((output.status, &output.out), (Some(0), &clean.out));
    }
}
