//! FloorSet cases through every command: one that the tests write, and the published ones.

#[path = "../../../engine/tests/support/floorset.rs"]
mod case;

use std::fs;

use case::Case;
use floorlab_engine::circuit::Floorplan;
use serde_json::{Value, json};

use crate::lab::{Lab, data};

fn add_case(lab: &Lab, folder: &str, case: &Case) {
    fs::create_dir_all(lab.path(folder)).unwrap();
    for (name, content) in case.files() {
        fs::write(lab.path(folder).join(name), content).unwrap();
    }
}

fn pl(rects: impl Iterator<Item = [f64; 4]>) -> String {
    let row =
        |(index, [x, y, w, h]): (_, [f64; 4])| format!("b{index} {x} {y} DIMS = ({w}, {h})\n");
    rects.enumerate().map(row).collect()
}

/// The reference layout of `case` after `edit`, as the text of a `.pl` file.
fn layout(case: &Case, edit: fn(&mut Floorplan)) -> String {
    let mut floorplan = case.floorplan();
    edit(&mut floorplan);
    pl(floorplan.blocks.iter().map(|it| [it.corner[0], it.corner[1], it.size[0], it.size[1]]))
}

/// Takes 0.5% off a soft block's area, which only the contest allows.
fn shrink(floorplan: &mut Floorplan) {
    floorplan.blocks[2].size[0] *= 0.995;
}

fn small() -> Lab {
    let lab = Lab::new(&[("reference.pl", &layout(&Case::small(), |_| {}))]);
    add_case(&lab, "cases/config_5", &Case::small());
    lab
}

#[test]
fn a_case_is_named_by_its_folder_however_it_is_reached() {
    let lab = small();
    let hash = lab.figures("info cases/config_5")["circuit_hash"].clone();
    assert!(hash.is_string());
    for path in ["config_5/", "config_5/litedata_1.pth", "config_5/litelabel_1.pth", "config_5/."] {
        let info = lab.figures(&format!("info cases/{path}"));
        assert_eq!([&info["name"], &info["circuit_hash"]], [&json!("config_5"), &hash]);
    }
    lab.expect(2, "info cases").logs("holds FloorSet cases");
    fs::remove_file(lab.path("cases/config_5/litedata_1.pth")).unwrap();
    lab.expect(2, "info cases/config_5").logs("config_5/litedata_1.pth: no such file");
}

#[test]
fn the_catalogue_finds_a_case_in_the_published_folder() {
    let lab = Lab::new(&[]).with("FLOORLAB_DATA", "data");
    lab.expect(2, "info floorset-21").logs("LiteTensorDataTest/config_21");
    lab.expect(2, "info floorset").logs("floorset-21 to floorset-120");
    add_case(&lab, "data/LiteTensorDataTest/config_21", &Case::small());
    assert_eq!(lab.figures("info floorset-21")["name"], "floorset-21");
    lab.expect(0, "info floorset-21").logs("not the catalogue's copy");
}

#[test]
fn verify_gives_the_contest_s_cost_whatever_the_check_says() {
    let lab = small();
    for flags in ["", "--pads ignored", "--soft 1/5:5"] {
        let figures = lab.figures(&format!("verify cases/config_5 reference.pl {flags}"));
        assert_eq!([&figures["floorset_cost"], &figures["hpwl_gap"]], [1.0, 0.0], "{flags}");
    }
    lab.write("shrunk.pl", &layout(&Case::small(), shrink));
    let reply = lab.expect(1, "verify cases/config_5 shrunk.pl --json").logs("contest accepts");
    let figures: Value = serde_json::from_str(&reply.out).unwrap();
    assert_eq!([&figures["legal"], &figures["floorset_feasible"]], [false, true]);
    assert_eq!(figures["floorset_cost"], 1.0);
    assert!((figures["hpwl_gap"].as_f64().unwrap() + 0.005 / 18.0).abs() < 1e-12);

    lab.write("tight.pl", &layout(&Case::small(), |it| it.blocks[2].corner[0] -= 3e-6));
    let reply =
        lab.expect(0, "verify cases/config_5 tight.pl --json").logs("`floorset_cost` is 10");
    assert!(reply.out.contains(r#""violations_overlap":1"#), "{}", reply.out);
    lab.write("part.pl", "b0 0 0\n");
    assert!(lab.expect(1, "verify cases/config_5 part.pl --json").out.contains(r#"_cost":10.0"#));
}

#[test]
fn solve_scores_against_the_reference_without_searching_by_it() {
    let lab = small();
    let mut other = Case::small();
    other.figures[0] = 30.0;
    other.reference[4] = [20.0, 0.0, 23.0, 6.0];
    add_case(&lab, "other/config_5", &other);
    let [usual, other] = ["cases", "other"]
        .map(|it| lab.figures(&format!("solve {it}/config_5 --moves 5000 --out {it}.pl")));
    assert_eq!(lab.read("cases.pl"), lab.read("other.pl"));
    assert_eq!(usual["floorset_feasible"], true);
    assert!(usual["floorset_cost"].as_f64() < other["floorset_cost"].as_f64());
    let verified = lab.figures("verify cases/config_5 cases.pl");
    assert_eq!(verified["floorset_cost"], usual["floorset_cost"]);
}

#[test]
fn an_experiment_scores_outside_columns_and_weighs_their_cases() {
    let lab = small();
    // A sixth block on top takes `b4` off its edge. The reference's area leaves that block out.
    let mut larger = Case::small();
    larger.blocks.push([12.0, 0.0, 0.0, 0.0, 0.0, 0.0]);
    larger.reference.push([0.0, 6.0, 6.0, 8.0]);
    add_case(&lab, "cases/config_6", &larger);
    for (blocks, case) in [(5, &Case::small()), (6, &larger)] {
        lab.write(&format!("exact-{blocks}.pl"), &layout(case, |_| {}));
    }
    lab.write("loose-5.pl", &layout(&Case::small(), shrink));
    let program = |name: &str| {
        let copy = format!(
            "grep -q bottom-left circuit.toml && cp {}-$(grep -c turnable circuit.toml).pl out.pl",
            lab.path(name).display()
        );
        format!(
            "[program.{name}]\ncommand = ['sh', '-c', '{copy}']\ninput = 'toml'\nplacement = 'out.pl'\n"
        )
    };
    let matrix = "[matrix]\nbenchmarks = ['cases/*']\nrepresentations = ['exact', 'loose']\nseeds = [1]\n[budget]\ntime = 60\n";
    lab.write("study.toml", &[matrix.to_owned(), program("exact"), program("loose")].concat());
    lab.expect(1, "run study.toml --out out");
    let rows = lab.columns("out", "benchmark status floorset_feasible violations_boundary");
    assert_eq!(
        rows,
        ["config_5 ok 1 0", "config_5 illegal 1 0", "config_6 ok 1 1", "config_6 failed 0 "]
    );
    assert_eq!(lab.figures("replay out 1")["floorset_cost"], 1.0);

    let report = lab.expect(0, "report out").out.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(report.contains("not a contest score") && report.contains("runtime is left out"));
    let table = lab.read("out/report/tables/floorset-area-wirelength.csv");
    let costs = [[1.0, (1.0 + 1.0 / 6.0) * 0.5_f64.exp()], [1.0, 10.0]];
    assert_eq!(table.lines().count(), 3);
    for (row, [five, six]) in table.lines().skip(1).zip(costs) {
        let (cells, weight) = (row.split(',').collect::<Vec<_>>(), (1.0_f64 / 12.0).exp());
        let error = cells[4].parse::<f64>().unwrap() - (five + weight * six) / (1.0 + weight);
        assert!(cells[1] == "2" && error.abs() < 1e-9, "{row}");
    }
}

#[test]
fn published_reference_layouts_have_their_published_figures() {
    let Some(folder) = data("FLOORLAB_FLOORSET") else { return };
    let (lab, sizes) = (Lab::new(&[]).with("FLOORLAB_DATA", "."), [21, 70, 109]);
    let mut unpack = lab.program("tar");
    unpack.arg("-xf").arg(folder.join("LiteTensorDataTest.tar.xz"));
    unpack.args(sizes.map(|size| format!("LiteTensorDataTest/config_{size}")));
    assert!(unpack.status().unwrap().success());
    for size in sizes {
        let case = fs::read(folder.join(format!("json/config_{size}.json"))).unwrap();
        let case: Value = serde_json::from_slice(&case).unwrap();
        let rects: Vec<[f64; 4]> = serde_json::from_value(case["reference"].clone()).unwrap();
        lab.write("reference.pl", &pl(rects.into_iter()));
        let reply = lab.expect(0, &format!("verify floorset-{size} reference.pl --json"));
        assert!(!reply.log.contains("catalogue's copy"), "{}", reply.log);
        let figures: Value = serde_json::from_str(&reply.out).unwrap();
        assert_eq!(figures["floorset_feasible"], true);
        for gap in ["hpwl_gap", "area_gap"] {
            assert!(figures[gap].as_f64().unwrap().abs() < 1e-5, "{size}: {figures}");
        }
    }
}
