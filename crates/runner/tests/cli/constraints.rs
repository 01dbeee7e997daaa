//! Constraints on the command line, apart from the searches that keep them.

use crate::lab::Lab;

const CHIP: &str = "name,kind,width,height,fixed,x,y,edge
die,outline,10,10,,,,
pll,,4,4,yes,0,0,
phy,,4,2,,,,top
";

fn lab() -> Lab {
    Lab::new(&[
        ("chip.csv", CHIP),
        ("good.pl", "pll 0 0\nphy 0 8\n"),
        ("bad.pl", "pll 0 0\nphy 0 5\n"),
    ])
}

#[test]
fn they_are_counted_checked_and_converted() {
    let lab = lab();
    let info = lab.figures("info chip.csv");
    assert_eq!([&info["constraints"], &info["pre_placed_blocks"], &info["edge_blocks"]], [2, 1, 1]);
    lab.expect(0, "verify chip.csv good.pl");
    lab.expect(1, "verify chip.csv bad.pl --out bad.svg").logs("phy is 3 from the top edge");
    assert!(lab.read("bad.svg").contains("<title>phy is 3 from the top edge"));
    lab.expect(0, "convert chip.csv copy.toml");
    assert_eq!(lab.figures("info copy.toml")["circuit_hash"], info["circuit_hash"]);
}

#[test]
fn what_would_drop_them_is_refused() {
    let lab = lab();
    lab.expect(2, "convert chip.csv copy.blocks").logs("cannot hold `phy` on the top edge");
    assert!(!lab.path("copy.blocks").exists());
    lab.expect(2, "size chip.csv good.pl").logs("`pll` pre-placed at (0, 0)");
}

#[test]
fn a_contradiction_is_refused_before_the_search() {
    let lab = lab();
    lab.edit("chip.csv", "top", "bottom left");
    lab.expect(2, "solve chip.csv")
        .logs("`pll` pre-placed at (0, 0) contradicts `phy` in the bottom-left corner");
}

#[cfg(unix)]
#[test]
fn an_outside_program_is_told_them_or_refused_and_is_held_to_them() {
    let lab = lab();
    lab.write("fixed.csv", &CHIP.replace("top", ""));
    let program = |name: &str, more: &str| {
        let command = "['cp', '{here}/bad.pl', '{placement}']";
        format!("[program.{name}]\ncommand = {command}\nwhen.outline = []\n{more}\n")
    };
    let study = [
        "[matrix]\nbenchmarks = ['chip.csv', 'fixed.csv']\nrepresentations = ['a', 'b', 'c']\n",
        "objectives = ['area']\nseeds = [1]\n[budget]\nmoves = 1\n",
        &program("a", ""),
        &program("b", "when.pre-placed = []"),
        &program("c", "input = 'toml'"),
    ];
    lab.write("study.toml", &study.concat());
    lab.run(&["run", "study.toml", "--out", "out"]);
    let rows = lab.columns("out", "benchmark representation status reason");
    for (start, words) in [
        ("chip a failed", "cannot tell it of `phy` on the top edge"),
        ("chip b failed", "cannot tell it of"),
        ("chip c illegal", "phy is 3 from the top edge"),
        ("fixed a failed", "when.pre-placed"),
        ("fixed b ok", ""),
    ] {
        assert!(rows.iter().any(|row| row.starts_with(start) && row.contains(words)), "{rows:#?}");
    }
}

#[test]
fn a_search_that_fails_names_the_constraints_in_its_way() {
    let lab = lab();
    // The area would do, but the outline holds only four such squares.
    lab.write("full.csv", &format!("{CHIP}a,,4,4,,,,\nb,,4,4,,,,\nc,,4,4,,,,\nd,,4,4,,,,\n"));
    lab.write("full.nets.csv", "net,pins\nbus,pll phy a b c d\n");
    lab.expect(1, "solve full.csv --moves 200").logs("n the way: `");
    let matrix = "benchmarks = ['full.csv']\nrepresentations = ['analytic']\nseeds = [1]";
    lab.write(
        "study.toml",
        &format!("[matrix]\n{matrix}\nobjectives = ['wirelength']\nmoves = 200"),
    );
    lab.run(&["run", "study.toml", "--out", "out"]);
    let row = &lab.columns("out", "status reason")[0];
    assert!(row.starts_with("no-fit") && row.contains("n the way: `"), "{row}");
}
