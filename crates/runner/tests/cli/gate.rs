//! `floorlab compare`, and the counts of `floorlab run` that it judges.

use crate::lab::{Lab, skip};

const RUNS: &str = "\
benchmark,variant,objective,seed,status,cost,deadspace_pct,hpwl,cpu_s,circuit_hash,pads,budget_moves
hard,lcg,area,1,ok,104,4.0,1000,1.0,abc,fixed,500
hard,lcg,area,2,ok,106,6.0,1200,1.0,abc,fixed,500
wired,lcg,area+wirelength,1,ok,20.0,0.50,900,2.0,def,fixed,500
";
const COUNTS: &str = "workload,instructions,toolchain\nlcg,1000000,rustc\n";

/// Compares the files above with copies in which each `from` has become its `to`.
#[track_caller]
fn gate(edits: &[[&str; 2]], flags: &str, status: i32, expected: &str) {
    let lab = Lab::new(&[]);
    for (name, text) in [("runs.csv", RUNS), ("instructions.csv", COUNTS)] {
        lab.write(&format!("old/{name}"), text);
        let edited = edits.iter().fold(text.to_owned(), |text, [from, to]| text.replace(from, to));
        lab.write(&format!("new/{name}"), &edited);
    }
    let reply = lab.expect(status, &format!("compare old new --markdown pr.md {flags}"));
    let shown = reply.out + &reply.log;
    assert!(shown.contains(expected), "{shown}");
    if status < 2 {
        assert_eq!(lab.read("pr.md").contains("The gate fails"), status == 1);
    }
}

#[test]
fn the_gate_judges_the_cost_and_deadspace_and_nothing_that_was_not_asked_for() {
    gate(&[], "", 0, "The results are identical.");
    gate(&[[",1200,", ",2400,"]], "", 0, "No loss found in cost, deadspace");
    gate(&[[",1200,", ",2400,"]], "--wirelength 5", 1, "the HPWL rose by 41.4%");
    gate(&[[",20.0,", ",20.1,"]], "", 1, "the cost rose by 10.5%");
    gate(&[["104,4.0", "105,5.0"]], "", 1, "the deadspace rose by 0.500 points");
    gate(&[["104,4.0", "105,5.0"]], "--deadspace 0.6", 0, "negligible");
}

#[test]
fn only_the_exact_gate_fails_one_worse_run_among_better_ones() {
    let mixed = [["104,4.0", "105,5.0"], ["106,6.0", "102,2.0"]];
    gate(&mixed, "", 0, "not-worse");
    gate(&mixed, "--exact", 1, "deadspace of seed 1 rose from 4.000 to 5.000");
    gate(&[[",1200,", ",1200.001,"]], "--exact", 1, "seed 2 rose from 1200.000 to 1200.001");
    gate(&[["104,4.0", "103,3.0"]], "--exact", 0, "Renew the baseline");
}

#[test]
fn the_gate_judges_a_scripts_counts_and_on_request_the_seconds_of_an_unknown_machine() {
    gate(&[[",1.0,", ",9.0,"]], "", 0, "Not judged: the speed of 2 of 2 rows");
    gate(&[[",1.0,", ",1.3,"]], "--runtime 20", 1, "the CPU time rose by 30.0%");
    gate(&[["1000000", "1300000"]], "", 1, "30.0% more instructions");
    gate(&[["1000000", "1020000"]], "", 0, "negligible");
    gate(&[["rustc", "other"]], "", 1, "not comparable");
}

#[test]
fn lost_or_mismatched_cells_fail_the_gate() {
    gate(&[[",2,ok", ",3,ok"]], "", 1, "seed 2 is missing");
    gate(&[["wired,", "other,"]], "", 1, "wired, area+wirelength, lcg: missing");
    gate(&[[",2,ok,106,6.0,1200", ",2,timeout,,,"]], "", 1, "seed 2 was ok and is now timeout");
    gate(&[["def,fixed", "def,scaled"]], "", 1, "`pads` was fixed and is scaled");
    gate(&[["def", "fed"]], "", 1, "`circuit_hash` was def and is fed");
    gate(&[[",500", ",900"]], "", 1, "`budget_moves` was 500 and is 900");
    gate(&[[",6.0,", ",NaN,"]], "", 2, "runs.csv:3: `deadspace_pct` is `NaN`");
    gate(&[[",2,ok", ",1,ok"]], "", 2, "runs.csv:3: this cell is listed twice");
}

const FOUR_SQUARES: &str = "name,width,height\na,1,1\nb,1,1\nc,1,1\nd,1,1\n";
const SQUARE: &str = "UCLA pl 1.0\na 0 0\nb 1 0\nc 0 1\nd 1 1\n";
const STRIP: &str = "UCLA pl 1.0\na 0 0\nb 1 0\nc 2 0\nd 3 0\n";

/// A program that counts to `steps` in a child process, and then copies `answer.pl`.
fn counting_program(steps: u32) -> String {
    format!(
        "matrix = {{ benchmarks = 'four.csv', representations = 'p', objectives = 'perimeter' }}
        program.p.command = ['sh', '-c', '''awk 'BEGIN {{ while (i < {steps}) i++ }}'; cp $0 $1''',
            '{{here}}/answer.pl', '{{placement}}']"
    )
}

#[test]
fn a_longer_perimeter_fails_the_gate_though_deadspace_is_unchanged() {
    let lab = Lab::new(&[("four.csv", FOUR_SQUARES), ("study.toml", &counting_program(1))]);
    for (folder, answer) in [("old", SQUARE), ("new", STRIP)] {
        lab.write("answer.pl", answer);
        lab.expect(0, &format!("run study.toml --out {folder}"));
    }
    let json = lab.expect(1, "compare old new --json").out;
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    let cost = &json["findings"][0];
    assert_eq!([&cost["figure"], &cost["verdict"], &cost["unit"]], ["cost", "fails", "%"]);
    assert!((cost["change"].as_f64().unwrap() - 25.0).abs() < 1e-6, "{json}");
    assert_eq!(json["passed"], false);
}

#[test]
fn the_gate_catches_more_work_in_an_outside_program_and_counts_built_in_solvers() {
    let lab = Lab::new(&[("four.csv", FOUR_SQUARES), ("answer.pl", SQUARE)]);
    if lab.program("valgrind").arg("--version").output().is_err() {
        return skip("counting instructions", "valgrind");
    }
    for (folder, steps) in [("old", 200_000), ("same", 200_001), ("slow", 230_000)] {
        lab.write("study.toml", &counting_program(steps));
        lab.expect(0, &format!("run study.toml --count-instructions --out {folder}"));
    }
    let shown = lab.expect(0, "compare old same").out;
    assert!(shown.contains("No regression in cost, deadspace or instructions."), "{shown}");
    assert!(lab.expect(1, "compare old slow").out.contains("the instructions rose by 1"));

    let matrix = "benchmarks = 'synthetic-20', representations = 'lcg', moves = [1000, 8000]";
    lab.write("own.toml", &format!("matrix = {{ {matrix} }}"));
    lab.expect(0, "run own.toml --out own");
    let before = lab.columns("own", "cost cpu_s");
    lab.expect(0, "run own.toml --out own --count-instructions");
    assert_eq!(lab.columns("own", "cost cpu_s"), before);
    let counts: Vec<u64> =
        lab.columns("own", "instructions").iter().map(|it| it.parse().unwrap()).collect();
    assert!(counts[1] > 2 * counts[0], "{counts:?}");
    lab.expect(0, "run own.toml --out own --count-instructions").logs("instructions of 0 runs");
    let bare = lab.with("PATH", "");
    bare.expect(2, "run own.toml --out own --count-instructions").logs("needs `valgrind`");
}
