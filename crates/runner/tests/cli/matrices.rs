//! What an experiment file can say.

use crate::lab::{Lab, Reply, THREE_BLOCKS};

const SMALL: &str = r#"[matrix]
benchmarks = ["synthetic-20", "synthetic-8"]
representations = ["lcg", "sequence-pair"]
objectives = ["area", "area+wirelength"]
seeds = [7, "1..2"]

[budget]
moves = 600
"#;

#[test]
fn rows_are_in_matrix_order_and_the_same_for_any_jobs_and_vectors() {
    let lab = Lab::of_study(SMALL);
    assert!(lab.expect(0, "run study.toml --out one --jobs 1").out.contains("sequence-pair"));
    let rows = lab.columns("one", "benchmark representation objective seed status");
    assert_eq!(rows.len(), 24);
    assert_eq!(rows[0], "synthetic-20 lcg area 7 ok");
    assert_eq!(rows[4], "synthetic-20 lcg area+wirelength 1 ok");
    assert_eq!(rows[23], "synthetic-8 sequence-pair area+wirelength 2 ok");
    lab.expect(0, "run study.toml --out two --jobs 2");
    assert_eq!(lab.results("two"), lab.results("one"));
    Reply::to(lab.command("run study.toml --out scalar").env("FLOORLAB_VECTORS", "off")).is(0, "");
    assert_eq!(lab.results("scalar"), lab.results("one"));
}

#[test]
fn a_row_is_what_solve_gives_and_what_verify_finds() {
    let lab = Lab::of_study(SMALL);
    lab.expect(0, "run study.toml --out out --filter seed=7 --filter objective=area+*");
    let rows = lab.rows("out");
    assert_eq!(rows.len(), 4);
    let solve = "solve synthetic-20 --representation lcg --seed 7 --moves 600 --json";
    let verify = format!("verify synthetic-20 out/{} --json", rows[0]["placement"]);
    for line in [solve, &verify] {
        let figures: serde_json::Value = serde_json::from_str(&lab.expect(0, line).out).unwrap();
        for name in ["area", "hpwl"] {
            assert_eq!(figures[name].as_f64(), rows[0][name].parse().ok(), "{line}");
        }
    }
}

#[test]
fn a_flag_and_a_key_take_the_same_spellings() {
    // Each case is the settings as they are typed, and then as `runs.csv` has them.
    for (typed, stored) in [
        ("soft=none rotation=false pins=centres", " off centres"),
        ("soft=1/2:2 rotation=on pins=offsets", "0.5:2 on offsets"),
        ("whitespace=250% outline-aspect=1/2 max-aspect=none", "250 0.5 "),
        ("whitespace=none max-aspect=3/2 weights=1/2:1", " 1.5 0.5:1"),
        ("outline=1e4X9000 moves=2e2", "10000x9000 200"),
    ] {
        let pairs = || typed.split(' ').map(|pair| pair.split_once('=').unwrap());
        let keys: String = pairs().map(|(name, word)| format!("{name} = '{word}'\n")).collect();
        let lab = Lab::of_study(&format!(
            "matrix.benchmarks = 'synthetic-5'\nbudget.moves = 200
            [[variant]]\nname = 'v'\nrepresentation = 'lcg'\n{keys}"
        ));
        lab.expect(0, "run study.toml --out out");
        let headings: Vec<_> = pairs().map(|(name, _)| name.replace('-', "_")).collect();
        let headings = headings.join(" ").replace("moves", "budget_moves");
        assert_eq!(lab.columns("out", &headings), [stored]);

        let mut solve = "solve synthetic-5 --representation lcg".to_owned();
        solve.extend(pairs().map(|(name, word)| format!(" --{name} {word}")));
        solve += if typed.contains("moves") { "" } else { " --moves 200" };
        assert_eq!(lab.figures(&solve)["cost"].as_f64(), lab.rows("out")[0]["cost"].parse().ok());
    }
}

#[test]
fn axes_variants_budgets_and_exclusions_combine() {
    let lab = Lab::of_study(
        r#"[matrix]
        benchmarks = ["synthetic-5", "synthetic-6"]
        representations = ["lcg"]
        pads = ["fixed", "scaled"]
        [budget]
        moves-per-block = 10
        [benchmark."*-6"]
        moves = 33
        [[variant]]
        name = "cold"
        start-temperature = 0.5
        [[variant]]
        name = "=SP"
        representation = "sequence-pair"
        pads = "ignored"
        moves = 7
        [[exclude]]
        benchmark = "synthetic-6"
        pads = ["fixed", "ignored"]"#,
    );
    lab.expect(0, "run study.toml");
    let expected = [
        "synthetic-5 lcg cold pads=fixed 50 0.5",
        "synthetic-5 lcg cold pads=scaled 50 0.5",
        "synthetic-5 '=SP 7 1",
        "synthetic-6 lcg cold pads=scaled 33 0.5",
    ];
    let columns = "benchmark variant budget_moves start_temperature";
    assert_eq!(lab.columns("out/study", columns), expected);
}

#[test]
fn a_sizer_axis_multiplies_only_circuits_with_soft_blocks() {
    let lab = Lab::of_study(
        "matrix = { benchmarks = ['three.toml', 'synthetic-4'], representations = 'lcg', sizers = ['trust-region', 'none'] }
        budget.moves = 50
        benchmark.synthetic-4.soft = [0.5, 2]",
    );
    lab.expect(0, "run study.toml --out out").logs("`sizers` adds no cells where a circuit has no");
    let expected = [
        "three lcg none ",
        "synthetic-4 lcg sizer=trust-region trust-region 0.5:2",
        "synthetic-4 lcg sizer=none none 0.5:2",
    ];
    assert_eq!(lab.columns("out", "benchmark variant sizer soft"), expected);
}

/// A lab whose `study.toml` has these representations, and then `rest`.
fn study_of(representations: &str, rest: &str) -> Lab {
    Lab::of_study(&format!(
        "budget.moves = 50\n[matrix]\nbenchmarks = 'synthetic-6'\nrepresentations = {representations}\n{rest}"
    ))
}

#[test]
fn a_parameter_labels_only_the_rows_that_it_changes() {
    let axis = "objectives = 'area'\nstart = ['random', 'packed', 'rows']";
    let lab = study_of("['skyline', 'tcg']", axis);
    let reply = lab.expect(0, "run study.toml --out out");
    reply.logs("`start` adds nothing for `skyline`").logs("`start` adds nothing for `tcg`");
    let expected = ["skyline ", "tcg start=packed packed", "tcg start=rows rows"];
    assert_eq!(lab.columns("out", "variant start"), expected);
}

#[test]
fn a_parameter_that_a_solver_would_ignore_is_refused_unless_a_glob_asked() {
    let variant = "objectives = 'area'\n[[variant]]\nname = 'packed'\nstart = 'packed'";
    let for_all = "objectives = 'area'\n\n[annealer]\nstart = 'packed'";
    let refusal = "study.toml:8: on synthetic-6, `skyline` cannot take start=packed";
    study_of("['lcg', 'skyline']", variant).expect(2, "run study.toml").logs(refusal);
    study_of("'skyline'", for_all).expect(2, "run study.toml").logs(refusal);
    for (representations, rest, warning, rows) in [
        ("['lcg', 'sky*']", variant, "left out: `skyline` cannot", &["lcg packed packed"][..]),
        ("['lcg', 'skyline']", for_all, "adds nothing for `skyline`", &["lcg packed", "skyline "]),
    ] {
        let lab = study_of(representations, rest);
        lab.expect(0, "run study.toml --out out").logs(warning);
        assert_eq!(lab.columns("out", "variant start"), rows);
    }
    // This variant is more than its parameter, so the glob's cell stays.
    let lab = study_of("['lcg', 'sky*']", &format!("{variant}\nrotation = false"));
    lab.expect(0, "run study.toml --out out").logs("`start` adds nothing for `skyline`");
    assert_eq!(lab.columns("out", "rotation start"), ["off packed", "off "]);
}

#[test]
fn a_parameter_that_the_circuit_makes_idle_is_dropped_with_a_warning() {
    let variants = "[[variant]]\nname = 'late'\nsizing = 'last'\n[[variant]]\nname = 'plain'";
    let lab = study_of("'lcg'", variants);
    lab.expect(0, "run study.toml --out out").logs("`sizing` adds nothing for `lcg`");
    assert_eq!(lab.columns("out", "variant sizing"), ["lcg plain auto"]);
}

#[test]
fn scaling_pads_that_lie_on_one_line_gives_a_warning() {
    let lab = Lab::of_study(
        "matrix = { benchmarks = 'c.csv', representations = 'lcg', pads = 'scaled', moves = 9 }",
    );
    lab.write("c.csv", "name,w,h,x,y\na,1,2,,\np,,,0,1\nq,,,0,3\n");
    lab.expect(0, "run study.toml --dry-run").logs("on c, the pads lie on one line");
}

#[test]
fn an_outline_that_cannot_be_met_is_a_row_that_says_so() {
    let lab = Lab::of_study(
        "matrix = { benchmarks = 'three.toml', representations = 'lcg', outline = [[4, 4], [20, 1], [4.5, 4.5], [9, 2]] }
        budget.moves = 2000",
    );
    lab.expect(1, "run study.toml --out out").logs("exceeds the outline");
    assert_eq!(
        lab.columns("out", "status area"),
        ["infeasible ", "infeasible ", "no-fit ", "ok 18"]
    );
    assert!(lab.rows("out")[1]["reason"].contains("block `a` does not fit"));
}

#[test]
fn a_run_past_its_timeout_is_a_row_and_the_rest_go_on() {
    let lab = Lab::of_study(
        "matrix = { benchmarks = 'synthetic-20', representations = 'lcg', moves = [1e12, 10] }
        budget.timeout = 0.1",
    );
    lab.expect(1, "run study.toml --out out");
    assert_eq!(
        lab.columns("out", "status reason"),
        ["timeout passed its limit of 0.1 CPU s", "ok "]
    );
}

#[test]
fn two_circuits_of_one_name_stay_apart_and_paths_start_at_the_file() {
    let lab = Lab::of_study("");
    let text = "\u{feff}[matrix]\r\nbenchmarks = ['*/chip é.toml']\r\nrepresentations = ['lcg']\r\n[budget]\r\nmoves = 9";
    lab.write("my [study]/a.toml", text);
    lab.write("my [study]/new/chip é.toml", THREE_BLOCKS);
    lab.write("my [study]/old/chip é.toml", &THREE_BLOCKS.replace('4', "5"));
    Reply::to(lab.command("run --out out").arg("my [study]/a.toml")).logs("2 run");
    assert_eq!(lab.columns("out", "benchmark"), ["new/chip é.toml", "old/chip é.toml"]);
}

#[test]
fn a_dry_run_lists_the_cells_and_writes_nothing() {
    let lab = Lab::of_study(SMALL);
    assert_eq!(lab.expect(0, "run study.toml --dry-run").out.lines().count(), 25);
    assert!(!lab.path("out").exists());
    lab.expect(0, "run study.toml --filter benchmark=synthetic-8");
    assert_eq!(lab.expect(0, "run study.toml --dry-run").out.matches("done").count(), 12);
    lab.expect(2, "run study.toml --filter benchmark=ami33").logs("no cell passes");
    lab.expect(0, "run study.toml --dry-run --filter adaptive-shares=on");
    lab.expect(2, "run study.toml --filter adaptive_shares=off").logs("no cell passes");
    lab.expect(2, "run study.toml --filter sead=1").logs("did you mean `seed`?");
}

#[test]
fn every_listed_name_is_taken() {
    let lab = Lab::of_study("");
    let names = |kind: &str| -> Vec<String> {
        let lines = lab.expect(0, &format!("list {kind}")).out;
        lines.lines().map(|line| line.split(' ').next().unwrap().to_owned()).collect()
    };
    assert!(names("benchmarks").contains(&"ami33".to_owned()));
    for (kind, rest) in [
        ("representations", "objectives = 'area'\n[[exclude]]\nrepresentation = 'analytic'"),
        ("objectives", "representations = 'lcg'\nwhitespace = 50"),
        ("sizers", "representations = 'lcg'\nsoft = [[0.5, 2]]"),
    ] {
        let names = names(kind);
        let matrix = format!("benchmarks = 'synthetic-4'\nmoves = 1\n{kind} = {names:?}\n{rest}");
        lab.write("study.toml", &format!("[matrix]\n{matrix}"));
        let rows = names.len() - usize::from(rest.contains("exclude"));
        assert_eq!(lab.expect(0, "run study.toml --dry-run").out.lines().count(), rows + 1);
    }
}

#[test]
fn the_committed_schema_is_current() {
    let committed = include_str!("../../experiments/schema.json");
    let is_current = Lab::of_study("").expect(0, "schema").out == committed;
    assert!(is_current, "renew it: cargo run -- schema > experiments/schema.json");
}
