//! Folders of results, reports and tables hold one experiment, nothing stale, and the user's files.

use std::fs;

use crate::lab::{Lab, THREE_BLOCKS};

fn experiment(benchmark: &str, objective: &str, moves: u32) -> String {
    format!(
        "[matrix]\nbenchmarks = '{benchmark}'\nrepresentations = 'lcg'\nobjectives = '{objective}'
        seeds = '1..2'\n[budget]\nmoves = {moves}\n"
    )
}

fn lab() -> Lab {
    Lab::of_study(&experiment("synthetic-5", "perimeter", 10))
}

impl Lab {
    fn rename(&self, from: &str, to: &str) {
        fs::create_dir_all(self.path(to).parent().unwrap()).unwrap();
        fs::rename(self.path(from), self.path(to)).unwrap();
    }

    /// Makes a folder as version 0.1.0 left it: without checksums or the experiment's path.
    fn age(&self, folder: &str) {
        let found = |name: &str| {
            let pattern = self.path(folder).join("**").join(name);
            glob::glob(pattern.to_str().unwrap()).unwrap().map(Result::unwrap).collect::<Vec<_>>()
        };
        found(".floorlab").iter().for_each(|list| fs::remove_dir_all(list).unwrap());
        // Version 0.1.0 wrote none of these.
        for name in ["*.pdf", "medians-*", "profile-*"] {
            found(name).iter().for_each(|file| fs::remove_file(file).unwrap());
        }
        for path in found("manifest.json") {
            let text = fs::read_to_string(&path).unwrap();
            fs::write(path, text.replace("\"source\":", "\"unknown\":")).unwrap();
        }
    }
}

#[test]
fn a_users_file_under_one_of_our_names_is_replaced_only_by_force() {
    let lab = lab();
    lab.expect(0, "run study.toml --out results");
    let results = &["runs.csv", "manifest.json", "matrix.jsonl"][..];
    let report = &["index.html", "traces.csv", "tables/best-perimeter.tex"][..];
    for (command, names) in [
        ("run study.toml", results),
        ("merge results", results),
        ("report results", report),
        ("reproduce convex --quick", &["quick/convex.md"]),
    ] {
        for name in names {
            let path = format!("mine/{name}");
            lab.write(&path, "mine");
            lab.expect(2, &format!("{command} --out mine")).logs(&path).logs("--force");
            assert_eq!(lab.read(&path), "mine");
            assert_eq!(fs::read_dir(lab.path("mine")).unwrap().count(), 1, "{command} has begun");
            lab.expect(0, &format!("{command} --out mine --force"));
            assert_ne!(lab.read(&path), "mine");
            lab.expect(0, &format!("{command} --out mine"));
            fs::remove_dir_all(lab.path("mine")).unwrap();
        }
    }
}

#[test]
fn other_files_may_share_the_folder() {
    let lab = lab();
    let names = ["notes.md", ".lock", "tables/mine.tex", "figures/mine.svg"];
    names.iter().for_each(|name| lab.write(name, "mine"));
    for _ in 0..2 {
        lab.expect(0, "run study.toml --out .");
        lab.expect(0, "report . --out .");
    }
    assert_eq!(names.map(|name| lab.read(name)), ["mine"; 4]);
    lab.expect(2, "compare . . --markdown runs.csv").logs("is part of the input");
}

#[test]
fn an_edited_table_is_the_users() {
    let lab = lab();
    lab.expect(0, "run study.toml --out out");
    lab.expect(0, "report out");
    lab.edit("out/report/tables/best-perimeter.tex", "Best of", "Our best of");
    lab.expect(2, "report out").logs("best-perimeter.tex has been changed");
    lab.edit("out/runs.csv", ",ok,", ",checked,");
    for line in ["run study.toml --out out", "merge out"] {
        lab.expect(2, line).logs("runs.csv has been changed");
    }
    lab.expect(0, "run study.toml --out out --force").logs("0 run, 2 kept");
}

#[test]
fn two_experiments_of_one_name_do_not_share_a_folder() {
    let (own, other) = (experiment("c.toml", "area", 10), experiment("synthetic-5", "area", 10));
    let lab = Lab::new(&[("a/study.toml", &own), ("a/c.toml", THREE_BLOCKS)]);
    lab.write("b/c.toml", &THREE_BLOCKS.replace("[4, 2]", "[4, 3]"));
    lab.expect(0, "run a/study.toml");
    let stored = || ["runs.csv", "manifest.json"].map(|it| lab.read(&format!("out/study/{it}")));
    let before = stored();
    // The same text is another experiment too, where it names another circuit.
    for text in [&own, &other] {
        lab.write("b/study.toml", text);
        for line in ["run b/study.toml", "run b/study.toml --out out/study --shard 1/2"] {
            lab.expect(2, line).logs("out/study holds another experiment").logs("a/study.toml");
        }
    }
    lab.expect(0, "run b/study.toml --dry-run").logs("holds another experiment");
    lab.expect(0, "run b/study.toml --out other");
    lab.expect(2, "merge other --out out/study").logs("holds another experiment");
    fs::remove_file(lab.path("a/study.toml")).unwrap();
    lab.expect(2, "run b/study.toml").logs("holds another experiment");
    assert_eq!(stored(), before);

    lab.expect(0, "run b/study.toml --force");
    lab.write("a/study.toml", &own);
    lab.expect(0, "run a/study.toml --force").logs("0 run, 2 kept");
}

#[test]
fn an_edited_moved_or_copied_experiment_resumes() {
    let lab = lab();
    lab.expect(0, "run study.toml");
    lab.write("study.toml", &experiment("synthetic-6", "area", 20));
    lab.expect(0, "run study.toml").logs("2 run, 0 kept");
    lab.rename("study.toml", "moved/study.toml");
    lab.edit("moved/study.toml", "1..2", "1..3");
    lab.expect(0, "run moved/study.toml").logs("1 run, 2 kept");
    lab.write("copy/study.toml", &(lab.read("moved/study.toml") + "# A copy."));
    lab.expect(0, "run copy/study.toml").logs("0 run, 3 kept");
    lab.rename("copy", "project/copy");
    lab.rename("out", "project/out");
    lab.write("project/copy/study.toml", &experiment("synthetic-5", "perimeter", 10));
    lab.expect(0, "run project/copy/study.toml --out project/out/study").logs("0 run, 2 kept");
    assert!(!lab.read("project/out/study/manifest.json").contains(lab.path("").to_str().unwrap()));
}

#[test]
fn the_shards_of_an_edited_experiment_merge_into_its_earlier_folder() {
    let lab = lab();
    for benchmark in ["synthetic-5", "synthetic-6"] {
        lab.write("study.toml", &experiment(benchmark, "area", 10));
        lab.expect(0, "run study.toml --shard 1/2 --out parts/1");
        lab.expect(0, "run study.toml --shard 2/2 --out parts/2");
        lab.expect(0, "merge parts/1 parts/2 --out whole");
        assert_eq!(lab.columns("whole", "benchmark"), [benchmark; 2]);
    }
}

#[test]
fn a_new_report_leaves_nothing_of_the_old_one_but_the_users_files() {
    for is_old in [false, true] {
        let lab = lab();
        lab.expect(0, "run study.toml --out out");
        lab.expect(0, "report out");
        let table = lab.read("out/report/tables/best-perimeter.tex");
        lab.write("out/report/tables/best-kept.tex", &table);
        if is_old {
            lab.age("out");
        }
        lab.write("next.toml", &experiment("synthetic-5", "area", 10));
        lab.expect(0, "run next.toml --out out").logs("another experiment").logs("is out of date");
        assert!(lab.read("out/report/index.html").contains("This report is out of date"));
        lab.expect(0, "report out");
        assert!(!lab.expect(0, "run next.toml --out out").log.contains("warning"));
        assert!(!lab.read("out/report/index.html").contains("out of date"));
        let names = |folder: &str| -> Vec<_> {
            let entries = fs::read_dir(lab.path("out/report").join(folder)).unwrap();
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
        };
        let left = [names("tables"), names("figures")].concat();
        assert!(!left.iter().any(|name| name.contains("perimeter")), "{left:?}");
        for name in ["best-area.tex", "best-kept.tex", "1-synthetic-5-area"] {
            assert!(left.iter().any(|it| it == name), "no {name} in {left:?}");
        }
    }
}

#[test]
fn a_stale_table_is_kept_if_it_was_edited_and_nothing_outside_the_report_is_removed() {
    let lab = lab();
    lab.expect(0, "run study.toml --out out");
    lab.expect(0, "report out");
    lab.write("out/report/tables/best-perimeter.md", "mine");
    lab.write("out/traces.csv", &lab.read("out/report/traces.csv"));
    lab.edit("out/report/.floorlab/report.sha256", "  traces.csv", "  ../traces.csv");
    lab.edit("study.toml", "perimeter", "area");
    lab.expect(0, "run study.toml --out out");
    lab.expect(0, "report out --force").logs("best-perimeter.md is out of date, but is kept");
    assert!(lab.read("out/report/tables/best-perimeter.md") == "mine");
    assert!(lab.path("out/traces.csv").exists());
}

#[test]
fn a_folder_without_checksums_resumes_but_takes_no_other_experiment() {
    let lab = lab();
    lab.expect(0, "run study.toml");
    lab.age("out");
    lab.write("b/study.toml", &experiment("synthetic-6", "perimeter", 10));
    lab.expect(2, "run b/study.toml").logs("holds another experiment");
    lab.edit("study.toml", "moves = 10", "moves = 20");
    lab.expect(0, "run study.toml").logs("counts as an edit");

    let reproduce = "reproduce table1 rectilinear --quick --out papers";
    lab.expect(0, reproduce);
    lab.age("papers");
    lab.expect(0, reproduce).logs("0 to run");
}
