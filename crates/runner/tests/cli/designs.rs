//! Designs in LEF and DEF, through every command that takes them.

use std::fs;

use crate::lab::Lab;

const SOLVE: &str = "solve soc.def --lef soc.lef --moves 2000";

fn lab() -> Lab {
    Lab::new(&[
        ("soc.lef", include_str!("../../../engine/tests/formats/samples/soc.lef")),
        ("soc.def", include_str!("../../../engine/tests/formats/samples/soc.def")),
    ])
}

#[test]
fn a_design_is_placed_and_each_output_verifies() {
    let lab = lab();
    let line = format!("{SOLVE} --halo 2 -o p.def -o p.def.gz -o p.tcl -o p.pl -o p.svg");
    let solved = lab.figures(&line);
    assert_eq!([&solved["macros"], &solved["cells"], &solved["pins_off_track"]], [4, 9, 0]);
    assert!(solved["least_gap"].as_f64().unwrap() >= 4.0);
    assert_eq!(fs::read(lab.path("p.def.gz")).unwrap()[..2], [0x1f, 0x8b]);
    assert_eq!(lab.read("p.tcl").matches("place_macro").count(), 3);
    assert_eq!(lab.figures("verify soc.def p.pl --lef soc.lef --halo 2")["hpwl"], solved["hpwl"]);
    let verified = lab.figures("verify soc.def p.def.gz --lef soc.lef --halo 2");
    assert_eq!(verified["least_gap"], solved["least_gap"]);
    assert!(verified["clustered_hpwl"].as_f64().unwrap() > 100.0);
    lab.expect(1, "verify soc.def p.def --lef soc.lef --halo 30").logs("the halo needs 60");
    lab.expect(1, "verify soc.def soc.def --lef soc.lef").logs("is not placed");

    // Its own outputs are replaced, with the same bytes. An edited one is not.
    let first = lab.read("p.def");
    lab.expect(0, &line);
    assert_eq!(lab.read("p.def"), first);
    lab.edit("p.def", "DESIGN soc", "DESIGN mine");
    lab.expect(2, &line).logs("has been changed");
    lab.expect(0, "solve p.def --lef soc.lef --moves 200 -o again.def")
        .logs("every macro is fixed");
    assert_eq!(lab.read("again.def").matches("Written by floorlab").count(), 1);
}

#[test]
fn what_cannot_give_a_def_is_refused_before_the_work() {
    let lab = lab();
    lab.expect(2, &format!("{SOLVE} -o soc.def --force")).logs("part of the input");
    lab.expect(2, &format!("{SOLVE} --outline 200x200 -o p.def")).logs("own core");
    lab.expect(2, "solve synthetic-10 -o p.def").logs("a design in LEF and DEF");
    lab.expect(2, "info soc.def").logs("no LEF defines `unit`, `ram`");
    lab.expect(2, "info soc.def --lef gone.lef").logs("gone.lef");
    lab.expect(2, "info soc.lef").logs("this is a LEF or a DEF");
    lab.expect(1, &format!("{SOLVE} --halo 60 -o p.def")).logs("no legal place for macro");
    assert!(!lab.path("p.def").exists());
}

#[test]
fn a_design_is_a_benchmark_and_a_program_takes_and_gives_def() {
    let lab = lab();
    lab.expect(0, &format!("{SOLVE} --halo 1 -o theirs.def"));
    lab.write(
        "mine.sh",
        "grep -q UNPLACED $2 && grep -q MACRO $4 && test $3 = 1 && cp $1/theirs.def placed.def",
    );
    lab.write(
        "study.toml",
        "[matrix]\nbenchmarks = 'soc.def'\nrepresentations = ['analytic', 'mine', 'deaf']
        [budget]\nmoves = 5000
        [benchmark.soc]\nlef = '*.lef'\nhalo = 1\nallow-flips = false
        [program.mine]\ninput = 'def'\ncommand = ['sh', '{here}/mine.sh', '{here}', '{input}', '{halo}', '{lef}']
        [program.deaf]\ninput = 'def'\ncommand = ['true']",
    );
    lab.run(&["run", "study.toml", "--out", "out"]).logs("not told the halo");
    assert_eq!(lab.columns("out", "status"), ["ok", "ok", "failed"]);
    lab.expect(0, "replay out 2");
    let stored = format!("out/{}", lab.rows("out")[0]["placement"]);
    lab.expect(
        0,
        &format!("improve soc.def {stored} --lef soc.lef --halo 1 --channel 0 -o row.def"),
    );
    assert!(lab.read("row.def").contains("boot rom + FIXED"));

    lab.expect(0, "convert soc.def soc.toml --lef soc.lef");
    let hash = |line: &str| lab.figures(line)["circuit_hash"].clone();
    assert_eq!(hash("info soc.toml"), hash("info soc.def --lef soc.lef"));
    lab.expect(0, "init new.toml -b soc.def --lef soc.lef --halo 1 --free-macros");
    assert!(
        lab.read("new.toml").ends_with("free-macros = true\nhalo = 1.0\nlef = [\"soc.lef\"]\n")
    );
}
