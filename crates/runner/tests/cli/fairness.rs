//! An outside program is given the same problem, time and finish as a built-in column.

use crate::lab::Lab;
use crate::programs::{PLACE, lab};

const RUN: &str = "run study.toml --out out";

/// A program that spends about a tenth of a second, under `budget`, and is `told` it or not.
fn greedy(told: bool, budget: &str) -> Lab {
    let spend = "while read -r _ _ _ _ _ _ _ _ _ _ _ _ _ user system _ < /proc/$$/stat
        [ $((user + system)) -lt 10 ]; do :; done";
    let time = if told { "when.time = ['{time}']" } else { "" };
    lab(&format!("{spend}; {PLACE}"), &format!("{time}\n[budget]\n{budget}"))
}

#[test]
fn a_run_past_its_budget_and_grace_is_over_budget_and_keeps_its_result() {
    for told in [true, false] {
        let lab = greedy(told, "time = 0.005");
        lab.expect(1, RUN).logs("over-budget: took 0.").logs("and `grace` allow 0.0355");
        assert_eq!(lab.columns("out", "status area"), ["over-budget 18"]);
        // To run it again until it is lucky would favour it.
        lab.expect(1, RUN).logs("0 run, 1 kept").logs("1 of the runs failed");
        lab.expect(1, "merge out --out copy");
        assert_eq!(lab.results("copy"), lab.results("out"));
    }
}

#[test]
fn a_program_that_is_not_told_the_time_has_a_row_for_each_time() {
    let lab = greedy(false, "");
    lab.edit("study.toml", "'mine'\n", "'mine'\ntime = [600, 0.005]\n");
    lab.expect(1, RUN);
    assert_eq!(
        lab.columns("out", "variant status"),
        ["mine time=600 ok", "mine time=0.005 over-budget"]
    );
}

#[test]
fn a_change_of_grace_judges_the_stored_runs_again() {
    let lab = greedy(true, "time = 0.05\ngrace = 60");
    lab.expect(0, RUN);
    for (old, new, status, row) in
        [("= 60", "= '20%'", 1, "over-budget"), ("'20%'", "'100000%'", 0, "ok")]
    {
        lab.edit("study.toml", old, new);
        lab.expect(status, RUN).logs("0 run, 1 kept");
        assert_eq!(lab.columns("out", "status"), [row]);
    }
    lab.edit("study.toml", "'100000%'", "-1");
    lab.expect(2, RUN).logs("study.toml:9: expected a number of at least 0");
}

#[test]
fn a_built_in_column_is_held_to_its_budget_too() {
    let lab = Lab::of_study(
        "matrix = { benchmarks = 'synthetic-50', representations = 'lcg' }
        budget = { time = 1e-7, grace = 0 }",
    );
    lab.expect(1, RUN);
    assert_eq!(lab.columns("out", "status"), ["over-budget"]);
}

/// Adds two pads, and a net from the left side of the first block to one of them.
fn wire(lab: &Lab) {
    let wires = "pad = [{ name = 'p', position = [9, 0] }, { name = 'q', position = [10, 2] }]
        net = [{ pins = [{ block = 'a', offset = [-0.5, 0] }, 'p'] }]";
    lab.edit("three.toml", "block =", &format!("{wires}\nblock ="));
}

#[test]
fn one_switch_gives_the_finish_to_programs_and_solvers_alike() {
    let lab = lab(PLACE, "[budget]\nmoves = 100\n[annealer]\n#switch");
    wire(&lab);
    lab.expect(0, RUN);
    // Mirroring the block moves its pin from 0 to 2.
    assert_eq!(lab.columns("out", "hpwl hpwl_before area"), ["8 10 18"]);
    lab.expect(0, "replay out 1");
    lab.edit("study.toml", "#switch", "redistribution = false");
    lab.expect(0, &format!("{RUN} --reuse")).logs("1 run");
    assert_eq!(lab.columns("out", "hpwl"), ["10"]);

    lab.edit("study.toml", "redistribution = false", "");
    lab.edit("study.toml", "= 'mine'", "= ['mine', 'lcg']\nredistribution = [true, false]");
    lab.expect(0, RUN).logs("2 run, 2 kept");
    let rows = lab.columns("out", "variant hpwl");
    assert_eq!(rows[..2], ["mine redistribution=on 8", "mine redistribution=off 10"]);
}

#[test]
fn a_program_gets_the_whole_problem_or_is_not_run() {
    let (hard, banned) = ("size = [2, 2]", "size = [2, 2], turnable = false");
    let listed = "implementations = [[2, 2], [1, 5]]";
    for (block, conventions, cause, remedy) in [
        (banned, "", "any block may be turned, also these: `a`", "input = 'toml'"),
        (listed, "", "keep their smallest: `a`", "input = 'toml'"),
        (hard, "outline = [9, 3]", "not told the outline", "when.outline = ['{outline-width}']"),
        (hard, "whitespace = 500", "not told the outline", "input = 'toml'"),
        (hard, "max-aspect = 5", "not told the aspect", "when.max-aspect = ['{max-aspect}']"),
        (banned, "rotation = false", "may not be turned", "when.no-rotation = []"),
        (hard, "pads = 'scaled'", "pads move with the chip", "when.unscaled-pads = ['-fixed']"),
    ] {
        let place = PLACE.replace("a 0 0", "a 0 0 DIMS = (2, 2)");
        let more = format!("#remedy\n[conventions]\n{conventions}");
        let lab = lab(&format!("touch \"$1/ran\"; {place}"), &more);
        wire(&lab);
        lab.edit("three.toml", hard, block);
        lab.expect(0, "run study.toml --dry-run").logs("`mine` is refused").logs(cause);
        lab.expect(1, RUN);
        let row = &lab.columns("out", "status reason")[0];
        assert!(row.starts_with("failed refused: ") && row.contains(cause), "{row}");
        assert!(!lab.path("ran").exists());
        lab.edit("study.toml", "#remedy", remedy);
        lab.expect(0, RUN);
    }
}

#[test]
fn parquet_is_refused_what_it_cannot_do() {
    for (benchmark, conventions, cause) in [
        ("rectilinear-a", "", "a block is a polygon"),
        ("three.toml", "rotation = false", "blocks may not be turned"),
        ("three.toml", "max-aspect = 2", "aspect limit"),
        ("three.toml", "pads = 'scaled'", "cannot scale them"),
    ] {
        let lab = Lab::of_study(&format!(
            "matrix = {{ benchmarks = '{benchmark}', representations = 'parquet' }}
            [conventions]\n{conventions}"
        ));
        wire(&lab);
        lab.edit("three.toml", "[10, 2]", "[9, 2]");
        lab.with("PARQUET", "true").expect(1, RUN).logs("failed: refused: ").logs(cause);
    }
}
