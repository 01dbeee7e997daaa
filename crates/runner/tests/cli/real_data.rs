//! Other people's files, which these tests find through `FLOORLAB_DATA` and `FLOORLAB_DIALECTS`.

use std::path::Path;

use crate::lab::{Lab, data};

fn text(path: &Path) -> &str {
    path.to_str().unwrap()
}

#[test]
fn every_dialect_reads_right_and_solves_to_a_verified_placement() {
    let Some(folder) = data("FLOORLAB_DIALECTS") else { return };
    let lab = Lab::new(&[]);
    let table = std::fs::read_to_string(folder.join("EXPECTED.tsv")).unwrap();
    for row in table.lines().skip(1) {
        let cells: Vec<&str> = row.split('\t').collect();
        let path = folder.join(cells[0]);
        let info = lab.json(&["info", text(&path)]);
        for (name, expected) in
            ["blocks", "nets", "pins", "block_area"].into_iter().zip(&cells[1..])
        {
            let (found, expected) =
                (info[name].as_f64().unwrap(), expected.parse::<f64>().unwrap());
            assert!((found - expected).abs() <= 1e-6 * expected, "{}: {name} is {found}", cells[0]);
        }
        let objective: &[&str] =
            if info["unplaced_pads"] == 0 { &[] } else { &["--objective", "area"] };
        let solved = lab.json(
            &[&["solve", text(&path), "--moves", "5000", "--out", "a.pl"], objective].concat(),
        );
        let verified = lab.json(&["verify", text(&path), "a.pl"]);
        assert_eq!([&verified["area"], &verified["hpwl"]], [&solved["area"], &solved["hpwl"]]);
    }
}

#[test]
fn yal_and_bookshelf_give_one_placement_the_same_wirelength() {
    let (Some(dialects), Some(benchmarks)) = (data("FLOORLAB_DIALECTS"), data("FLOORLAB_DATA"))
    else {
        return;
    };
    let lab = Lab::new(&[]);
    for name in ["hp", "apte"] {
        let solved = lab.json(&[
            "solve",
            text(&benchmarks.join("mcnc").join(name)),
            "--moves",
            "5000",
            "--out",
            "a.pl",
        ]);
        let yal = dialects.join(format!("yal-{name}/{name}.yal.txt"));
        let ratio = lab.json(&["verify", text(&yal), "a.pl"])["hpwl"].as_f64().unwrap()
            / solved["hpwl"].as_f64().unwrap();
        assert!((ratio - 1.0).abs() < 1e-3, "{name}: {ratio}");
    }
}

#[test]
fn the_catalogue_describes_its_files() {
    let Some(folder) = data("FLOORLAB_DATA") else { return };
    let lab = Lab::new(&[]).with("FLOORLAB_DATA", text(&folder));
    for row in include_str!("../../src/catalog/sources.tsv").lines().skip(1).step_by(3) {
        let cells: Vec<&str> = row.split('\t').collect();
        // The IBM-HB+ circuits from ibm06 on are large, and the folder need not have them.
        let file = folder.join(format!("{}/{}.blocks", cells[0], cells[1]));
        if cells[0] == "hb" && cells[1] > "ibm04" && !file.exists() {
            continue;
        }
        let info = lab.json(&["info", cells[1]]);
        assert_eq!(info["blocks"].to_string(), cells[2]);
        assert!(!info["warnings"].to_string().contains("catalogue's copy"), "{}", cells[1]);
    }
}
