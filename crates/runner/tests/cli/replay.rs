//! `floorlab replay`.

use std::fs;

use crate::lab::Lab;

#[test]
fn any_row_replays_from_the_folder_alone() {
    let lab = Lab::of_study(
        "matrix = { benchmarks = ['three.toml', 'synthetic-7'], representations = 'lcg' }
        conventions = { soft = ['1/3', 3], pads = 'scaled', whitespace = 60, outline-aspect = 2 }
        annealer.end-temperature = 3
        budget.moves = 300",
    );
    lab.expect(0, "run study.toml --out out");
    ["study.toml", "three.toml"].iter().for_each(|it| fs::remove_file(lab.path(it)).unwrap());
    let rows = lab.rows("out");
    lab.expect(0, "replay out 1");
    lab.expect(0, &format!("replay out {} --out again.pl", rows[1]["cell"]));
    let placement = format!("out/{}", rows[1]["placement"]);
    assert_eq!(lab.read("again.pl"), lab.read(&placement));
    lab.edit(&placement, "DIMS", " DIMS");
    lab.expect(1, "replay out 2").logs("differs");
    lab.expect(0, "replay out 1 --out again.csv");
    assert!(lab.read("again.csv").starts_with("name,x,y,width,height,orientation,note\n"));
    lab.expect(2, "replay out 1 --out again.svg").logs("must end in .pl");
    lab.expect(2, "replay out 3").logs("1 to 2");
}
