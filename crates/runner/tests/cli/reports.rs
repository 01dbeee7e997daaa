//! `floorlab report`.

use std::fs;

use crate::lab::{Lab, Row};

/// Writes `stem.blocks`, `.nets` and `.pl`, with the one pad at `x`.
fn circuit(lab: &Lab, stem: &str, x: u32) {
    let blocks = "UCSC blocks 1.0\n\
        <i>&a hardrectilinear 4 (0,0) (0,2) (3,2) (3,0)\n\
        b hardrectilinear 4 (0,0) (0,4) (1,4) (1,0)\n\
        pad terminal\n";
    lab.write(&format!("{stem}.blocks"), blocks);
    lab.write(&format!("{stem}.nets"), "UCLA nets 1.0\nNetDegree : 2\nb B\npad B\n");
    lab.write(&format!("{stem}.pl"), &format!("UCLA pl 1.0\npad {x} 9\n"));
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
fn results() -> Lab {
    let lab = Lab::new(&[]);
    circuit(&lab, "one/chip", 0);
    circuit(&lab, "two/chip", 7);
    lab.write("trial.toml", EXPERIMENT);
    lab.expect(0, "run trial.toml --out out");
    for inputs in ["one", "two"] {
        fs::remove_dir_all(lab.path(inputs)).unwrap();
    }
    lab
}

#[test]
fn a_report_needs_only_the_records_and_keeps_names_as_text() {
    let lab = results();
    lab.expect(0, "report out");
    let file = |name: &str| lab.read(&format!("out/report/{name}"));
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
    let lab = results();
    let benchmark = lab.read("out/runs.csv");
    let benchmark = benchmark.lines().nth(1).unwrap().split(',').next().unwrap();
    let report = |conventions: &str, status| {
        let text = format!(
            "[[column]]\nname = 'Theirs'\nsource = 'A paper.'\nobjective = 'area+wirelength'\n\
             conventions = {{ {conventions} }}\nfigures.'{benchmark}' = {{ hpwl = 4321 }}\n"
        );
        lab.write("theirs.toml", &text);
        lab.expect(status, "report out --published theirs.toml")
    };
    let shown = report("", 0).out;
    assert!(shown.contains("4321") && shown.contains("Theirs (published): A paper."), "{shown}");
    assert!(!report("pads = 'scaled'", 0).out.contains("Theirs"));
    assert!(report("pad = 'scaled'", 2).log.contains("theirs.toml:5: unknown convention `pad`"));
    assert!(lab.expect(2, "report out --baseline plan").log.contains("`plain`"));
    assert!(lab.expect(2, "report nowhere").log.contains("not a results folder"));
}

#[test]
fn the_gate_reads_what_run_writes() {
    let lab = results();
    let shown = lab.expect(0, "compare out out").out;
    assert!(shown.contains("The results are identical."), "{shown}");
    // Each of these columns is optional to the gate, so a renamed one would go unnoticed.
    let runs = lab.read("out/runs.csv");
    let header: Vec<_> = runs.lines().next().unwrap().split(',').collect();
    for column in
        "representation moves instructions weights budget_moves budget_s match_time".split(' ')
    {
        assert!(header.contains(&column), "{column}");
    }
}

#[test]
fn a_circuit_without_nets_has_no_wirelength_in_its_summary() {
    let study = "matrix = { benchmarks = 'three.toml', representations = 'lcg' }\nbudget.moves = 9";
    let lab = Lab::of_study(study);
    assert!(!lab.expect(0, "run study.toml").out.contains("HPWL"));
    lab.edit("study.toml", "three.toml", "synthetic-3");
    assert!(lab.expect(0, "run study.toml").out.contains("HPWL"));
}

const SWEEP: &str = "[matrix]
benchmarks = ['synthetic-6', 'synthetic-8']
representations = ['lcg', 'b-star-tree']
objectives = 'area'
moves = [10, 100, 1000]
seeds = '1..2'";

#[test]
fn a_sweep_has_a_plot_and_a_column_and_every_figure_has_a_pdf() {
    let lab = Lab::of_study(SWEEP);
    lab.expect(0, "run study.toml --out out");
    lab.expect(0, "report out");
    let sweep = "out/report/figures/sweep-area-moves-2-synthetic-8-deadspace_pct";
    let svg = lab.read(&format!("{sweep}.svg"));
    let texts: Vec<_> = svg.lines().filter(|line| !line.starts_with('<')).collect();
    for label in ["moves", "10", "20", "50", "1000", "lcg", "b-star-tree"] {
        assert!(texts.contains(&label), "{label} in {texts:?}");
    }
    let floorplan = "out/report/figures/1-synthetic-6-area/floorplan-1-lcg-moves-10";
    for figure in [sweep, "out/report/figures/profile-area", floorplan] {
        let pdf = fs::read(lab.path(&format!("{figure}.pdf"))).unwrap();
        assert!(pdf.starts_with(b"%PDF") && String::from_utf8_lossy(&pdf).contains("DejaVuSans"));
    }
    let mut rows = csv::Reader::from_path(lab.path("out/report/statistics.csv")).unwrap();
    for row in rows.deserialize::<Row>().map(Result::unwrap) {
        assert_eq!(row["variant"], format!("{} moves={}", row["representation"], row["moves"]));
        assert_eq!(row["budget_moves"], row["moves"]);
    }
}

#[test]
fn a_filter_narrows_a_report_and_the_page_says_so() {
    let lab = Lab::of_study(SWEEP);
    lab.expect(0, "run study.toml --out out");
    lab.expect(0, "report out --filter benchmark=*-8 --filter budget_moves=100");
    let medians = lab.read("out/report/tables/medians-area.md");
    assert!(medians.contains("| benchmark | lcg moves=100 | b-star-tree moves=100 |"), "{medians}");
    assert!(medians.contains("Budget of a run: 100 moves.") && !medians.contains("synthetic-6"));
    assert!(lab.read("out/report/index.html").contains("a filter keeps 4 of the 24 runs"));
    lab.expect(2, "report out --filter seed=9").logs("no run passes the filter");
}

#[test]
fn old_and_new_results_stand_as_two_columns_and_merge_says_what_it_drops() {
    let study = "matrix = { benchmarks = 'three.toml', representations = 'p' }
        program.p.command = ['cp', '{here}/answer.pl', '{placement}']";
    let lab = Lab::of_study(study);
    for (folder, last) in [("old", "c 0 2"), ("new", "c 5 0")] {
        lab.write("answer.pl", &format!("UCLA pl 1.0\na 0 0\nb 2 0\n{last}\n"));
        lab.expect(0, &format!("run study.toml --out runs/{folder}"));
    }
    lab.expect(0, "report runs/old runs/new --out both");
    let medians = lab.read("both/tables/medians-area.md");
    assert!(medians.contains("| p (old) | p (new) |") && medians.contains("| 10.00 | **0.00** |"));
    assert_eq!(lab.read("both/index.html").matches("<title>deadspace</title>").count(), 2);
    lab.expect(2, "report runs/old runs/old").logs("is named twice");
    lab.expect(2, "merge runs/old runs/new").logs("floorlab report OLD NEW");
    lab.expect(0, "merge runs/old runs/new --reuse").logs("1 cells have different results");
}
