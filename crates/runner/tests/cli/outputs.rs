//! A command replaces its own earlier output of the same kind, and any other file only by force.

use std::fs::{self, File, Permissions};
use std::io::{BufRead, BufReader};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::Path;
use std::process::Stdio;

use rustix::process::{Pid, Signal, kill_process};

use crate::lab::{Lab, Reply, THREE_BLOCKS};

/// A search that ends only on a signal, so that a refusal which came after it would never come.
const ENDLESS: &str = "solve synthetic-30 --representation sequence-pair --moves 1e15";

#[test]
fn every_command_replaces_its_own_file_and_no_other() {
    let lab = Lab::of_study(
        "matrix = { benchmarks = 'three.toml', representations = 'lcg', moves = 10 }",
    );
    lab.write("chip.tree", "block a 1x2\nblock b 2x2\ntree beside(a, b)");
    lab.expect(0, "run study.toml --out out");
    lab.expect(0, "solve synthetic-5 --moves 10 --out given.pl");
    for (command, name) in [
        ("solve synthetic-5 --moves 10 --out", "solved.pl"),
        ("solve synthetic-5 --moves 10 --out", "solved.svg"),
        ("improve synthetic-5 given.pl --out", "improved.pl"),
        ("size synthetic-5 given.pl --out", "sized.pl"),
        ("tree chip.tree --out", "tree.svg"),
        ("inspect synthetic-5 given.pl --out", "rooms.svg"),
        ("replay out 1 --out", "again.pl"),
        ("compare out out --markdown", "gate.md"),
        ("convert synthetic-5", "circuit.toml"),
        ("convert synthetic-5", "circuit.blocks"),
        ("init --benchmark synthetic-5", "new.toml"),
    ] {
        let line = format!("{command} {name}");
        lab.write(name, "mine\n");
        let refused = lab.expect(2, &line).logs(name).logs("--force");
        assert_eq!((lab.read(name).as_str(), refused.out.as_str()), ("mine\n", ""), "{line}");
        lab.expect(0, &format!("{line} --force"));
        lab.expect(0, &line);
        let edited = lab.read(name) + "\n";
        lab.write(name, &edited);
        lab.expect(2, &line).logs("has been changed since floorlab wrote it");
        assert_eq!(lab.read(name), edited, "{line}");
        // An empty file, as `mktemp` makes it, has nothing to lose.
        lab.write(name, "");
        lab.expect(0, &line);
    }
}

#[test]
fn an_output_of_another_kind_is_not_replaced() {
    let lab = Lab::new(&[]);
    lab.expect(0, "solve synthetic-5 --moves 10 --out chip.pl");
    lab.expect(2, "convert synthetic-5 chip.blocks").logs("chip.pl exists, and holds a placement");
    assert!(!lab.path("chip.blocks").exists());
    lab.expect(0, "init");
    lab.expect(2, "convert synthetic-5 experiment.toml").logs("holds an experiment");
}

#[test]
fn convert_accepts_an_unmarked_file_that_has_its_very_text() {
    let lab = Lab::new(&[]);
    lab.expect(0, "convert synthetic-5 c.toml");
    let marked = lab.read("c.toml");
    lab.edit("c.toml", marked.split_inclusive('\n').nth(1).unwrap(), "");
    lab.expect(0, "convert synthetic-5 c.toml");
    lab.expect(2, "convert synthetic-6 c.toml").logs("is not marked as floorlab's output");
}

#[test]
fn no_input_is_replaced_under_any_of_its_names() {
    let lab = Lab::new(&[]);
    lab.expect(0, "convert synthetic-10 chip.blocks");
    lab.expect(0, "solve chip --moves 100 --out placed.pl");
    symlink("chip.pl", lab.path("link.pl")).unwrap();
    let before = ["chip.pl", "placed.pl"].map(|name| lab.read(name));
    for line in
        ["solve chip --moves 9 --start placed.pl", "improve chip placed.pl", "size chip placed.pl"]
    {
        for name in ["./chip.pl", "link.pl", "placed.pl"] {
            lab.expect(2, &format!("{line} --out {name}")).logs("is part of the input");
        }
    }
    assert_eq!(["chip.pl", "placed.pl"].map(|name| lab.read(name)), before);
    lab.expect(0, "improve chip placed.pl --out placed.pl --force");
}

#[test]
fn no_output_changes_how_a_circuit_beside_it_is_read() {
    let lab = Lab::new(&[("bare.hardblocks", "a 1 1\n"), ("bare.net", "NetDegree : 1\na\n")]);
    lab.expect(0, "convert synthetic-10 chip.blocks");
    let pads = lab.read("chip.pl");
    lab.expect(2, &format!("{ENDLESS} --out chip.pl")).logs("part of the circuit chip.blocks");
    assert_eq!(lab.read("chip.pl"), pads);
    // These files don't exist yet, but would be read once they did.
    lab.expect(2, &format!("{ENDLESS} --out bare.pl")).logs("circuit bare.hardblocks");
    lab.expect(2, "convert synthetic-5 bare.blocks").logs("bare.nets would be read");
    lab.expect(0, "solve chip --moves 10 --out chip.svg");
}

#[test]
fn a_stored_placement_is_not_replaced() {
    let lab = Lab::of_study(
        "matrix = { benchmarks = 'three.toml', representations = 'lcg', moves = 10 }",
    );
    lab.expect(0, "run study.toml --out out");
    let stored = format!("out/{}", lab.rows("out")[0]["placement"]);
    lab.expect(2, &format!("{ENDLESS} --out {stored}")).logs("belongs to a results folder");
}

#[test]
fn a_destination_that_cannot_be_written_is_found_before_the_search() {
    let lab = Lab::new(&[("file", "mine"), ("folder.pl/inside", "mine")]);
    symlink("loop.pl", lab.path("loop.pl")).unwrap();
    symlink("file/plan.pl", lab.path("broken.pl")).unwrap();
    let long = format!("{}.pl", "x".repeat(300));
    for name in ["file/plan.pl", "folder.pl", "loop.pl", "broken.pl", "/proc/plan.pl", &long] {
        let line = format!("{ENDLESS} --force --out new/plan.svg --out {name}");
        lab.expect(2, &line).logs(&format!("cannot write {name}"));
    }
    assert!(!lab.path("new").exists(), "a refusal leaves nothing behind");
    lab.expect(0, "init --benchmark synthetic-5");
    for line in ["run experiment.toml", "reproduce census --quick"] {
        lab.expect(2, &format!("{line} --out file/out")).logs("cannot write file/out");
    }
}

#[test]
fn two_outputs_may_not_share_a_file() {
    let lab = Lab::new(&[]);
    symlink("a.pl", lab.path("link.svg")).unwrap();
    for other in ["./a.pl", "new/../a.pl", "link.svg", "a.pl/b.svg"] {
        let line = format!("{ENDLESS} --force --out a.pl --out {other}");
        lab.expect(2, &line).logs("lead to the same place");
    }
}

#[test]
fn a_link_stays_a_link_and_its_target_has_the_same_protection() {
    let lab = Lab::new(&[("real.pl", "mine")]);
    symlink("real.pl", lab.path("link.pl")).unwrap();
    symlink("new/absent.pl", lab.path("dangling.pl")).unwrap();
    fs::set_permissions(lab.path("real.pl"), Permissions::from_mode(0o640)).unwrap();
    let solve = "solve synthetic-5 --moves 10 --out link.pl --out dangling.pl";
    lab.expect(2, solve).logs("link.pl exists");
    lab.expect(0, &format!("{solve} --force"));
    assert!(lab.path("link.pl").is_symlink() && lab.read("real.pl").starts_with("UCLA pl"));
    assert_eq!(lab.read("new/absent.pl"), lab.read("real.pl"));
    assert_eq!(lab.path("real.pl").metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn standard_output_can_be_named_even_where_it_is_appended_to_a_file() {
    let lab = Lab::of_study(
        "matrix = { benchmarks = 'three.toml', representations = 'lcg', moves = 10 }",
    );
    lab.expect(0, "run study.toml --out out");
    let compare = "compare out out --markdown /dev/stdout";
    assert!(lab.expect(0, compare).out.contains("## floorlab"));
    lab.write("log", "earlier\n");
    let log = File::options().append(true).open(lab.path("log")).unwrap();
    Reply::to(lab.command(compare).stdout(log)).is(0, "");
    assert!(lab.read("log").starts_with("earlier\n") && lab.read("log").contains("## floorlab"));
}

#[test]
fn a_result_is_saved_elsewhere_if_its_place_is_taken_during_the_search() {
    let lab = Lab::new(&[]);
    let mut solve = lab.command(&format!("{ENDLESS} --out taken.pl --out gone/a.pl --out free.pl"));
    solve.env("TMPDIR", lab.path("")).stdout(Stdio::null()).stderr(Stdio::piped());
    let mut child = solve.spawn().unwrap();
    let mut log = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert!(log.any(|line| line.contains("minimising")));
    lab.write("taken.pl", "mine");
    lab.write("gone", "a file where a folder is needed");
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    let saved = log.filter_map(|line| {
        let path = line.strip_prefix("the result is saved as ")?.strip_suffix(" instead")?;
        Some(lab.read(path))
    });
    let saved: Vec<_> = saved.collect();
    assert_eq!(child.wait().unwrap().code(), Some(1));
    assert_eq!(saved, [lab.read("free.pl"), lab.read("free.pl")]);
    assert_eq!(lab.read("taken.pl"), "mine");
}

#[test]
fn a_search_without_a_result_says_that_the_file_is_an_earlier_one() {
    let lab = Lab::new(&[("c.csv", "name,w,h\na,2,2\nb,2,2\n")]);
    lab.expect(0, "solve c.csv --moves 10 --out plan.pl");
    lab.expect(1, "solve c.csv --moves 10 --outline 3x3 --out plan.pl").logs("plan.pl is left as");
}

#[test]
fn a_converted_copy_stands_for_its_original_only_while_they_agree() {
    let lab = Lab::new(&[("c.csv", "name,w,h\na,1,2\n"), ("three.toml", THREE_BLOCKS)]);
    lab.expect(0, "convert c.csv c.blocks");
    lab.expect(0, "init c.toml --benchmark c");
    assert_eq!(lab.figures("info c")["blocks"], 1);
    lab.edit("c.csv", "a,1,2", "a,1,2\nnew,5,5");
    lab.expect(2, "info c").logs("c could be c.blocks or c.csv");
    lab.expect(0, "convert c.csv c.blocks");
    assert_eq!(lab.figures("info c")["blocks"], 2);
    lab.expect(0, "convert three.toml three.blocks");
    lab.edit("three.toml", "[4, 2]", "[4, 2");
    lab.expect(2, "info three").logs("could be three.blocks or three.toml");
}

#[test]
fn no_command_report_or_study_writes_a_file_past_the_rule() {
    let raw = ["files::write", "fs::write", "fs::remove", "fs::rename", "fs::copy", "File::create"];
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for module in ["command", "report", "study", "experiment"] {
        let pattern =
            format!("{}/{module}/**/*.rs", glob::Pattern::escape(source.to_str().unwrap()));
        let paths: Vec<_> = glob::glob(&pattern).unwrap().map(Result::unwrap).collect();
        assert!(!paths.is_empty(), "{module} has moved");
        for path in paths.iter().filter(|path| !path.ends_with("tests.rs")) {
            let text = fs::read_to_string(path).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            let found = raw.iter().chain(&["File::options"]).find(|call| code.contains(**call));
            assert_eq!(found, None, "{} must write through `system::output`", path.display());
        }
    }
}
