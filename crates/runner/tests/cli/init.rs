//! `floorlab init`.

use crate::lab::{Lab, THREE_BLOCKS};

const TRIAL: &str = "--budget-factor 0.01 --filter seed=1 --out out";

#[test]
fn what_it_writes_runs_in_an_empty_folder() {
    let lab = Lab::new(&[]);
    assert_eq!(lab.expect(0, "init").out, "experiment.toml\n");
    lab.expect(0, &format!("run experiment.toml {TRIAL}"));
    assert_eq!(lab.columns("out", "benchmark max_aspect status"), ["synthetic-30 2 ok"; 8]);
}

#[test]
fn every_setting_that_it_suggests_is_valid() {
    let lab = Lab::new(&[]);
    lab.expect(0, "init");
    for (old, new) in [
        ("\n# sizers =", "\nsizers ="),
        ("\n# soft =", "\nsoft ="),
        ("\nmoves =", "\n# moves ="),
        ("\n# time =", "\ntime ="),
        ("\nmax-aspect =", "\n# max-aspect ="),
        ("\n# whitespace =", "\nwhitespace ="),
        ("\n# [[variant]]\n# name", "\n[[variant]]\nname"),
        ("\n# representation =", "\nrepresentation ="),
        ("\n# end-temperature =", "\nend-temperature ="),
    ] {
        lab.edit("experiment.toml", old, new);
    }
    lab.expect(0, "run experiment.toml --dry-run").logs("100 cells");
}

#[test]
fn the_experiment_fits_the_circuit() {
    let lab = Lab::new(&[
        ("outlined.toml", &format!("outline = [20, 20]\n{THREE_BLOCKS}")),
        ("loose.blocks", "a 2 5\nb 3 2\np terminal\n"),
        ("loose.nets", "NetDegree : 3\na\nb\np"),
    ]);
    for (benchmark, rows, last) in [
        ("outlined.toml", 4, "slicing-tree area fixed 20x20"),
        ("loose.blocks", 8, "slicing-tree area+wirelength ignored "),
        ("rectilinear-a", 1, "sequence-pair area fixed "),
    ] {
        lab.expect(0, &format!("init --force --benchmark {benchmark}"));
        lab.expect(0, "run experiment.toml --budget-factor 0.1 --filter seed=1 --out out");
        let found = lab.columns("out", "representation objective pads outline");
        assert_eq!((found.len(), found.last().unwrap().as_str()), (rows, last));
    }
}

#[test]
fn the_circuit_is_found_from_the_experiments_folder() {
    let lab = Lab::new(&[("my \"chips\"/n10.toml", THREE_BLOCKS)]);
    for file in ["a.toml", "studies/new/a.toml", "my \"chips\"/a.toml"] {
        lab.run(&["init", file, "--benchmark", "my \"chips\"/n10"]).is(0, "");
        lab.run(&["run", file, "--dry-run"]).is(0, "20 cells");
        assert!(!lab.read(file).contains(lab.path("").to_str().unwrap()), "the path is absolute");
    }
}

#[test]
fn nothing_is_replaced_unasked_and_never_the_circuit() {
    let lab = Lab::of_study("mine");
    lab.expect(2, "init study.toml").logs("give --force");
    lab.expect(2, "init three.toml --force --benchmark three.toml").logs("is part of the input");
    lab.expect(2, "init chip.csv").logs("`--benchmark chip.csv`");
    lab.expect(2, "init --benchmark absent.csv").logs("no file absent.csv");
    assert_eq!([lab.read("study.toml"), lab.read("three.toml")], ["mine", THREE_BLOCKS]);
    assert!(!lab.path("experiment.toml").exists());
}
