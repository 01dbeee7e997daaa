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
