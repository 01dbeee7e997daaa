//! Bad experiment files are refused, with the line and the cause, before anything is written.

use crate::lab::Lab;

const GOOD: &str = "[matrix]
benchmarks = ['three.toml']
representations = ['lcg']
seeds = [1]
[budget]
moves = 10
";

#[track_caller]
fn assert_refused(text: &str, complaint: &str) {
    let lab = Lab::of_study(text);
    lab.write("bad.toml", "[[block]]\nname = 'a'\nsize = [0, 1]");
    lab.expect(2, "run study.toml").logs(complaint);
    assert!(!lab.path("out").exists());
}

#[test]
fn a_slip_is_named_with_its_line() {
    for (old, new, complaint) in [
        ("'lcg'", "'lgc'", "study.toml:3: unknown representation `lgc`; did you mean `lcg`?"),
        ("'lcg'", "'lcg', 'lcg'", ":3: `lcg` is listed twice"),
        ("['lcg']", "[]", ":3: expected at least one value"),
        ("seeds", "seed", ":4: unknown key `seed`; did you mean `seeds`?"),
        ("[1]", "5", ":4: expected [5] for that one seed"),
        ("[1]", "[-1]", ":4: expected a seed"),
        ("[1]", "['1..5', 3]", ":4: seed 3 is listed twice"),
        ("seeds = [1]", "objectives = ['area+wirelength']", ":4: on three, objective"),
        ("seeds = [1]", "time = [1, 2]", ":6: this clashes with `time` at study.toml:4"),
        ("seeds = [1]", "soft = [0.5, 2]", ":4: expected two positive numbers"),
        ("[budget]", "[budgets]", ":5: unknown key `budgets`; did you mean `budget`?"),
        ("[budget]", "[budget", "study.toml:5:"),
        ("moves = ", "moves =\u{a0}", "the line has a no-break space"),
        ("10", "0", ":6: expected a positive whole number"),
        ("10", "[1, 2]", ":6: expected one value; lists of values go in [matrix]"),
        ("moves = 10", "time = nan", ":6: expected a positive number"),
        ("moves = 10", "pads = 'scaled'", ":6: `pads` belongs in [conventions]"),
        ("moves = 10", "", ":3: on three, `lcg` needs `moves` or `time`"),
        ("moves = 10", "match-time = 'acg'", ":6: on three, `match-time` must name one column"),
        ("'lcg'", "'parquet'", "needs the environment variable PARQUET"),
        ("'three.toml'", "'three.toml', 'bad.toml'", ":2: benchmark `bad.toml`: bad.toml:"),
        ("'three.toml'", "'*.blocks'", ":2: no benchmark or file fits this"),
        ("benchmarks = ['three.toml']", "", ":1: [matrix] needs `benchmarks`"),
    ] {
        assert_refused(&GOOD.replace(old, new), complaint);
    }
}

#[test]
fn so_is_one_in_any_other_table() {
    for (more, complaint) in [
        ("[annealer]\nend-temperature = -1", ":8: expected a positive number, not `-1`"),
        ("[conventions]\noutline-aspect = 2", ":8: on three, `outline-aspect` needs `whitespace`"),
        ("[conventions]\nwhitespace = 9\nmax-aspect = 2", ":9: on three, `max-aspect` must be"),
        ("[benchmark.thre]\nmoves = 1", ":7: unknown benchmark `thre`; did you mean `three`?"),
        ("[[variant]]\nmoves = 1", ":7: a [[variant]] needs a `name`"),
        ("[[variant]]\nname = 'lcg'\nrepresentation = 'acg'", ":9: two columns are called `lcg`"),
        ("[[exclude]]\nrepresentation = 'lcg'", "every cell is left out"),
        ("[slurm]\npartiton = 'a'", ":8: unknown key `partiton`"),
        ("[slurm]\narguments = ['--clusters=far']", ":8: floorlab could not follow"),
        ("[program.x]\ncommand = 'x {input}'", ":8: expected a list of arguments"),
        ("[program.x]\ncommand = ['x', '{sead}']", ":8: unknown placeholder `sead`"),
        ("[program.x]\ncomand = ['x']", ":8: unknown key `comand`; did you mean `command`?"),
        ("[program.x]\ninput = 'tom'", ":8: unknown value `tom`; did you mean `toml`?"),
        ("[program.x]\ntimeout = 5", ":7: a program needs a `command`"),
        ("[program.x]\ncommand = ['x']\nwhen.sotf = []", ":9: unknown key `sotf`; did you mean"),
        ("[program.x]\ncommand = ['x',\n5]", ":9: expected text in quotes"),
        ("[slurm]\ntasks = 0", ":8: expected a positive whole number"),
        ("[[cost]]\nweights = [1, 2]", ":7: expected a table"),
        ("[[variant]]\nnmae = 'a'", ":8: unknown key `nmae`; did you mean `name`?"),
        ("[[exclude]]\npads = ['fixed',\n'scald']", ":9: unknown pad rule `scald`"),
        ("[program.lcg]\ncommand = ['x']", ":7: a representation has this name"),
    ] {
        assert_refused(&format!("{GOOD}{more}"), complaint);
    }
}

#[test]
fn input_past_a_limit_is_refused_at_once() {
    assert_refused(&GOOD.replace("[1]", "'0..18446744073709551615'"), "limit of 10000000 cells");
    let many: Vec<u32> = (1..1000).collect();
    let axes = format!("whitespace = {many:?}\ntimeout = {many:?}");
    assert_refused(&GOOD.replace("seeds = [1]", &axes), "limit of 100000 cells for each seed");
    assert_refused(&GOOD.replace("[1]", &"[".repeat(100_000)), "study.toml:4:");
    assert_refused(&format!("{GOOD}#{}", "-".repeat(1 << 20)), "at most 1 MiB");
}

#[test]
fn a_circuit_in_place_of_an_experiment_gets_advice() {
    let lab = Lab::new(&[("chip.csv", "name,width,height\na,1,2\n")]);
    lab.expect(2, "run chip.csv").logs("`floorlab init --benchmark FILE`");
}
