//! Saying how a circuit's files are read: `--format`, `--nets` and `--sheet`.

use crate::lab::Lab;

fn lab() -> Lab {
    Lab::new(&[
        ("in/chip.csv", "name,width,height\ncpu,4,2\ngpu,3,3\n"),
        ("in/old wires.csv", "net,pins\na,cpu gpu\n"),
        ("wires.csv", "net,weight,pins\na,2,cpu gpu\nb,8,gpu cpu\n"),
        ("plan.pl", "cpu 0 0\ngpu 4 0\n"),
    ])
}

#[test]
fn the_commands_that_read_a_circuit_take_its_nets_from_the_file_named() {
    let lab = lab();
    lab.expect(2, "info in/chip.csv").logs("old wires.csv may hold the nets");
    assert_eq!(lab.figures("info in/chip.csv --nets none")["nets"], 0);
    assert_eq!(lab.json(&["info", "in/chip", "--nets", "in/old wires.csv"])["nets"], 1);
    assert_eq!(lab.figures("verify in/chip.csv plan.pl --nets wires.csv")["hpwl"], 40.0);
    for command in [
        "solve in/chip.csv --moves 100",
        "improve in/chip.csv plan.pl",
        "inspect in/chip.csv plan.pl",
        "size in/chip.csv plan.pl",
        "convert in/chip.csv chip.toml",
    ] {
        lab.expect(0, &format!("{command} --nets wires.csv"));
    }
    assert_eq!(lab.figures("info chip.toml")["nets"], 2);
}

#[test]
fn a_setting_that_cannot_apply_is_refused() {
    let lab = lab();
    lab.expect(2, "info wires.csv --format blobb").logs("the number of blocks");
    lab.expect(2, "info in/chip.csv --format xml").logs("workbook");
    lab.expect(2, "info in/chip.csv --nets none --sheet Blocks").logs("no sheet `Blocks`");
    lab.expect(2, "info synthetic-10 --nets wires.csv").logs("built-in name");
}

#[test]
fn an_experiment_says_how_each_benchmark_is_read() {
    let lab = lab();
    lab.expect(0, "init study/e.toml --benchmark in/chip.csv --nets wires.csv --format csv");
    lab.expect(0, "run study/e.toml --dry-run");
    let matrix = "[matrix]\nbenchmarks = 'in/chip.csv'\nrepresentations = 'sequence-pair'\n";
    lab.write(
        "e.toml",
        &format!("{matrix}[budget]\nmoves = 50\n[benchmark.chip]\nnets = 'wires.csv'"),
    );
    lab.expect(0, "run e.toml --out out");
    let hash = lab.figures("info in/chip.csv --nets wires.csv")["circuit_hash"].clone();
    assert_eq!(lab.columns("out", "circuit_hash")[0], hash);
    lab.edit("e.toml", "nets =", "format = 'cvs'\nnets =");
    lab.expect(2, "run e.toml --dry-run").logs("did you mean `csv`");
}
