//! `report`, `compare` and `reproduce`, as a user runs them.

use std::fs;
use std::path::Path;

use assert_cmd::Command;
use tempfile::TempDir;

/// Runs floorlab in `folder` without benchmark data, and gives standard output and error.
#[track_caller]
fn floorlab(folder: &Path, arguments: &str, status: i32) -> [String; 2] {
    let mut command = Command::cargo_bin("floorlab").unwrap();
    command.current_dir(folder).args(arguments.split(' '));
    command.env("FLOORLAB_OFFLINE", "1").env("FLOORLAB_CACHE", folder.join("cache"));
    let outcome = command.env_remove("FLOORLAB_DATA").env_remove("PARQUET").assert().code(status);
    let output = outcome.get_output();
    [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes).into_owned())
}

fn write(folder: &Path, name: &str, text: &str) {
    let path = folder.join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, text).unwrap();
}

fn read(folder: &Path, name: &str) -> String {
    fs::read_to_string(folder.join(name)).unwrap()
}

/// Writes `stem.blocks`, `.nets` and `.pl`, with the one pad at `x`.
fn circuit(folder: &Path, stem: &str, x: u32) {
    let blocks = "UCSC blocks 1.0\n\
        <i>&a hardrectilinear 4 (0,0) (0,2) (3,2) (3,0)\n\
        b hardrectilinear 4 (0,0) (0,4) (1,4) (1,0)\n\
        pad terminal\n";
    write(folder, &format!("{stem}.blocks"), blocks);
    write(folder, &format!("{stem}.nets"), "UCLA nets 1.0\nNetDegree : 2\nb B\npad B\n");
    write(folder, &format!("{stem}.pl"), &format!("UCLA pl 1.0\npad {x} 9\n"));
}

const EXPERIMENT: &str = r#"
[matrix]
benchmarks = ["one/chip", "two/chip"]
seeds = "1..3"
[budget]
moves = 300
[[variant]]
name = "=1+<script>_%"
representation = "sequence-pair"
[[variant]]
name = "plain"
representation = "lcg"
"#;

/// A folder whose `out` has results for two circuits of one name, which are then deleted.
fn results() -> TempDir {
    let folder = TempDir::new().unwrap();
    circuit(folder.path(), "one/chip", 0);
    circuit(folder.path(), "two/chip", 7);
    write(folder.path(), "trial.toml", EXPERIMENT);
    floorlab(folder.path(), "run trial.toml --out out", 0);
    for inputs in ["one", "two"] {
        fs::remove_dir_all(folder.path().join(inputs)).unwrap();
    }
    folder
}

#[test]
fn a_report_needs_only_the_records_and_keeps_names_as_text() {
    let folder = results();
    floorlab(folder.path(), "report out", 0);
    let file = |name: &str| read(folder.path(), &format!("out/report/{name}"));
    let page = file("index.html");
    for markup in ["<script", "<i>&a", "src=", "href=\"http", "url("] {
        assert!(!page.contains(markup), "{markup}");
    }
    assert!(page.contains("Convergence by time") && page.contains("Deadspace against wirelength"));
    assert_eq!(page.matches("<title>pad</title>").count(), 4, "a drawing per circuit and variant");
    assert!(
        file("tables/best-area-wirelength.tex").contains(r"=1+\textless{}script\textgreater{}\_\%")
    );
    for name in ["statistics.csv", "traces.csv", "tables/statistics-area-wirelength.csv"] {
        assert!(file(name).contains(",'=1+") && !file(name).contains(",=1+"), "{name}");
    }
    let best = file("tables/best-area-wirelength.csv");
    assert_eq!(best.lines().count(), 3, "a header, and a row for each circuit:\n{best}");
}

#[test]
fn a_users_published_figures_show_only_under_their_own_conventions() {
    let folder = results();
    let benchmark = read(folder.path(), "out/runs.csv");
    let benchmark = benchmark.lines().nth(1).unwrap().split(',').next().unwrap();
    let report = |conventions: &str, status| {
        let text = format!(
            "[[column]]\nname = 'Theirs'\nsource = 'A paper.'\nobjective = 'area+wirelength'\n\
             conventions = {{ {conventions} }}\nfigures.'{benchmark}' = {{ hpwl = 4321 }}\n"
        );
        write(folder.path(), "theirs.toml", &text);
        floorlab(folder.path(), "report out --published theirs.toml", status).concat()
    };
    let shown = report("", 0);
    assert!(shown.contains("4321") && shown.contains("Theirs (published): A paper."), "{shown}");
    assert!(!report("pads = 'scaled'", 0).contains("Theirs"));
    assert!(report("pad = 'scaled'", 2).contains("theirs.toml:5: unknown convention `pad`"));
    assert!(floorlab(folder.path(), "report out --baseline plan", 2)[1].contains("`plain`"));
    assert!(floorlab(folder.path(), "report nowhere", 2)[1].contains("not a results folder"));
}

#[test]
fn the_gate_reads_what_run_writes() {
    let folder = results();
    let [shown, _] = floorlab(folder.path(), "compare out out", 0);
    assert_eq!(shown.matches(" same ").count(), 4, "{shown}");
    // Each of these columns is optional to the gate, so a renamed one would go unnoticed.
    let runs = read(folder.path(), "out/runs.csv");
    let header: Vec<_> = runs.lines().next().unwrap().split(',').collect();
    for column in ["sizer", "soft", "pads", "weights", "budget_moves", "budget_s", "match_time"] {
        assert!(header.contains(&column), "{column}");
    }
}

const RUNS: &str = "\
benchmark,variant,objective,seed,status,deadspace_pct,hpwl,cpu_s,circuit_hash,pads,soft,budget_moves
hard,lcg,area+wirelength,1,ok,4.0,1000,1.0,abc,fixed,,500
hard,lcg,area+wirelength,2,ok,6.0,1200,1.0,abc,fixed,,500
soft,lcg,area+wirelength,1,ok,0.50,900,2.0,def,fixed,0.5:2,500
";
const COUNTS: &str = "workload,instructions,toolchain\nlcg,1000000,rustc\n";

/// Compares the files above with copies in which `from` has become `to`.
#[track_caller]
fn gate([from, to]: [&str; 2], flags: &str, status: i32, expected: &str) {
    let folder = TempDir::new().unwrap();
    for (name, text) in [("runs.csv", RUNS), ("instructions.csv", COUNTS)] {
        write(folder.path(), &format!("old/{name}"), text);
        write(folder.path(), &format!("new/{name}"), &text.replace(from, to));
    }
    let arguments = format!("compare old new --markdown pr.md {flags}");
    let shown = floorlab(folder.path(), arguments.trim(), status).concat();
    assert!(shown.contains(expected), "{shown}");
    if status < 2 {
        assert_eq!(read(folder.path(), "pr.md").contains("no regression"), status == 0);
    }
}

#[test]
fn hard_results_are_gated_exactly_and_soft_ones_within_a_tolerance() {
    gate([",4.0,", ",5.0,"], "", 1, "deadspace of seed 1 rose from 4.000 to 5.000");
    gate([",1200,", ",1200.001,"], "", 1, "HPWL of seed 2 rose from 1200.000 to 1200.001");
    gate([",4.0,", ",3.0,"], "", 0, "Renew the baseline");
    gate([",4.0,", ",5.0,"], "--deadspace 0.6", 0, "No regression");
    gate([",0.50,900,", ",0.55,905,"], "", 0, "No regression");
    gate([",0.50,", ",1.50,"], "", 1, "mean deadspace rose");
    gate([",900,", ",920,"], "", 1, "mean HPWL rose");
}

#[test]
fn speed_is_gated_on_instructions_and_on_seconds_only_on_request() {
    gate([",1.0,", ",9.0,"], "", 0, "800");
    gate([",1.0,", ",1.3,"], "--runtime 20", 1, "mean CPU time rose");
    gate(["1000000", "1300000"], "", 1, "30.0% more instructions");
    gate(["1000000", "1020000"], "", 0, "No regression");
    gate(["rustc", "other"], "", 1, "not comparable");
}

#[test]
fn lost_or_mismatched_cells_fail_the_gate() {
    gate([",2,ok", ",3,ok"], "", 1, "seed 2 is missing");
    gate(["soft,lcg", "other,lcg"], "", 1, "soft, area+wirelength, lcg: missing");
    gate([",2,ok,6.0,1200", ",2,timeout,,"], "", 1, "seed 2 was ok and is now timeout");
    gate(["def,fixed", "def,scaled"], "", 1, "`pads` was fixed and is scaled");
    gate(["def", "fed"], "", 1, "`circuit_hash` was def and is fed");
    gate([",500", ",900"], "", 1, "`budget_moves` was 500 and is 900");
    gate([",6.0,", ",NaN,"], "", 2, "runs.csv:3: `deadspace_pct` is `NaN`");
    gate([",2,ok", ",1,ok"], "", 2, "runs.csv:3: this cell is listed twice");
}

#[test]
fn without_data_the_tables_use_synthetic_circuits_and_say_so_once() {
    let folder = TempDir::new().unwrap();
    let [shown, log] = floorlab(folder.path(), "reproduce table1 --quick", 0);
    assert_eq!(log.matches("Set FLOORLAB_DATA").count(), 1, "{log}");
    assert!(shown.contains("[quick") && shown.contains("SP+TR") && shown.contains("LCG+TR"));
    assert!(!shown.contains("ublished") && !shown.contains("ami33"), "{shown}");
    let table = read(folder.path(), "out/quick/table1.csv");
    let names: Vec<_> = table.lines().skip(1).filter_map(|row| row.split(',').next()).collect();
    let sizes = names.iter().map(|name| name.strip_prefix("synthetic-").unwrap().split('-').next());
    assert_eq!(sizes.flatten().collect::<Vec<_>>(), ["9", "10", "11", "33", "49"]);
}

#[test]
fn with_data_every_table_of_the_lcg_paper_has_its_published_columns() {
    let Some(data) = std::env::var_os("FLOORLAB_DATA") else {
        return println!("skipped: set FLOORLAB_DATA");
    };
    let folder = TempDir::new().unwrap();
    let mut command = Command::cargo_bin("floorlab").unwrap();
    command.current_dir(&folder).env("FLOORLAB_OFFLINE", "1").env_remove("PARQUET");
    command.env("FLOORLAB_DATA", fs::canonicalize(data).unwrap());
    command.args(["reproduce", "table1", "table2", "table3", "--quick"]).assert().success();
    for (table, figure) in [("table1", "679"), ("table2", "272.23"), ("table3", "638710")] {
        let text = read(folder.path(), &format!("out/quick/{table}.csv"));
        assert!(text.contains("published") && text.contains(figure), "{text}");
    }
}
