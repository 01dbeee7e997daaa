//! Each command, flag, name and key that a release offered still does its job.
//!
//! `fixtures/interface.txt` lists them. `fixtures/usage/cases.txt` has the uses of commands and flags.

use std::collections::BTreeSet;
use std::fs;

use crate::lab::{Lab, Reply};

/// The words that `interface.txt` has for `command`.
fn released(command: &str) -> Vec<&'static str> {
    let mut lines = include_str!("../fixtures/interface.txt").lines();
    lines
        .find_map(|it| it.strip_prefix(command)?.strip_prefix(" -> "))
        .unwrap()
        .split(' ')
        .collect()
}

/// Each command line of `cases.txt`, with its cases: the added arguments and what they lead to.
fn usage() -> Vec<(&'static str, Vec<(&'static str, &'static str)>)> {
    let lines = include_str!("../fixtures/usage/cases.txt").lines();
    let lines: Vec<_> = lines.filter(|it| !it.is_empty() && !it.starts_with('#')).collect();
    let blocks = lines.chunk_by(|above, line| !above.starts_with(' ') || line.starts_with(' '));
    let commands = blocks.flat_map(|block| {
        let cases: Vec<_> = block.iter().filter_map(|it| it.trim().split_once(" -> ")).collect();
        block.iter().filter(|it| !it.starts_with(' ')).map(move |&it| (it, cases.clone()))
    });
    commands.collect()
}

/// The files of both fixtures, with Slurm commands that only note their arguments.
fn lab() -> Lab {
    let lab = Lab::of_fixtures(&["format-1", "usage"]);
    let path = format!("{}:{}", lab.path("bin").display(), std::env::var("PATH").unwrap());
    lab.with("PATH", &path)
}

/// All that can be seen of running `line` in a new lab.
fn observe(line: &str) -> String {
    let lab = lab();
    let files = || -> BTreeSet<_> {
        let pattern = glob::Pattern::escape(lab.path("").to_str().unwrap()) + "**/*";
        glob::glob(&pattern).unwrap().flatten().filter(|path| path.is_file()).collect()
    };
    let before = files();
    let Reply { status, out, log } = Reply::to(&mut lab.command(line));
    let mut seen = format!("exit {}\n{out}{log}", status.unwrap());
    for path in files().difference(&before) {
        let name = path.strip_prefix(lab.path("")).unwrap().display();
        seen += &format!("file {name}\n{}", fs::read_to_string(path).unwrap_or_default());
    }
    seen
}

#[test]
fn each_flag_has_its_effect() {
    let mut faults = Vec::new();
    for (command, cases) in usage() {
        let without = observe(command);
        for (more, effect) in cases {
            let with = observe(&format!("{command} {more}"));
            let holds = match effect.strip_prefix('!') {
                _ if effect == "accepted" => with.starts_with("exit 0"),
                // A flag that is gone would also remove the text.
                Some(text) => {
                    without.contains(text) && !with.contains(text) && !with.contains("Usage:")
                }
                None => with.contains(effect) && !without.contains(effect),
            };
            faults.extend((!holds).then(|| format!("{command} {more} -> {effect}\n{with:.600}")));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn each_command_and_flag_has_a_case() {
    let usage = usage();
    let words = |command: &str| -> BTreeSet<&str> {
        let own = usage.iter().filter(|it| it.0.starts_with(command));
        let lines = own.flat_map(|(line, cases)| cases.iter().map(|it| it.0).chain([*line]));
        lines.flat_map(|line| line.split(' ')).collect()
    };
    for command in released("--help") {
        assert!(words("").contains(command), "`{command}` has no case");
        if !command.starts_with('-') && !["schema", "completions"].contains(&command) {
            for word in released(&format!("{command} --help")) {
                let is_study = command == "reproduce" && STUDIES.contains(&word);
                assert!(
                    is_study || words(command).contains(word),
                    "`{command} {word}` has no case"
                );
            }
        }
    }
}

/// These take seconds each, so they are only started here. `reproduce.rs` reads their tables.
const STUDIES: [&str; 9] = [
    "table2",
    "table3",
    "convex",
    "census",
    "rectilinear",
    "selection",
    "edges",
    "comparison",
    "--studies",
];

#[test]
fn each_study_gets_as_far_as_its_folder() {
    let lab = lab();
    for study in STUDIES {
        let reply = Reply::to(&mut lab.command(&format!("reproduce {study} --out chip.pl/in")));
        assert!(reply.status != Some(0) && reply.log.contains("chip.pl"), "{}", reply.log);
        assert!(!reply.log.contains("--help"), "{}", reply.log);
    }
}

#[test]
fn each_name_selects_what_it_names() {
    let lab = lab().with("PARQUET", "/bin/sh");
    for (key, more) in [
        ("representation", "--objective area"),
        ("objective", "--whitespace 300"),
        ("sizer", "--soft 1/3:3"),
    ] {
        for name in released(&format!("list {key}s")) {
            let line = format!("solve chip.toml --moves 100 --{key} {name} {more}");
            assert_eq!(lab.figures(&line)[key], name);
        }
    }
    for name in released("list benchmarks") {
        let reply = Reply::to(&mut lab.command(&format!("info {}", name.replace("-N", "-9"))));
        assert!(reply.status == Some(0) || reply.log.contains("FLOORLAB_OFFLINE"), "{}", reply.log);
    }
    for name in released("list programs") {
        let text = format!("matrix = {{ benchmarks = 'chip.toml', representations = '{name}' }}");
        lab.write("named.toml", &text);
        assert!(lab.expect(0, "run named.toml --dry-run").out.contains(name));
    }
}

#[test]
fn each_key_of_the_json_is_still_printed() {
    let lab = lab();
    let commands = include_str!("../fixtures/interface.txt").lines();
    for (command, keys) in commands.filter_map(|line| line.split_once(" --json -> ")) {
        if !command.contains("--help") {
            let figures = lab.figures(command);
            keys.split(' ').for_each(|key| assert!(figures.get(key).is_some(), "{command}: {key}"));
        }
    }
}

/// The keys that `format-1/study.toml` lacks. The hashes of its stored cells cover the others.
const MORE_KEYS: &str = r#"
[matrix]
benchmarks = ["rectangles.toml"]
sizers = ["trust-region"]

[budget]
time-per-block = 0.005

[annealer]
start-temperature = 3
end-temperature = 2
similar-exchanges = false
screening = false
adaptive-shares = false
restarts = false
redistribution = false
joint-sizing = true
start = "random"
sizing = "last"

[[variant]]
name = "ours"
representation = "lcg"

[[variant]]
name = "free"
representation = "echo"

[[variant]]
name = "boxed"
representation = "echo"
moves = 9
outline = [9, 9]
pads = "scaled"
rotation = false

[program.echo]
command = ["/bin/echo", "{seed}"]
input = "toml"
when.time = ["timed", "{time}"]
when.moves = ["counted", "{moves}"]
when.wirelength = ["wired"]
when.outline = ["boxed"]
when.no-outline = ["free"]
when.soft = ["soft"]
when.no-rotation = ["upright"]
when.scaled-pads = ["scaled"]
when.unscaled-pads = ["unscaled"]
"#;

#[test]
fn each_key_of_an_experiment_reaches_its_run() {
    let lab = lab();
    let both = lab.read("study.toml") + MORE_KEYS;
    let is_part = |letter: char| letter.is_alphanumeric() || letter == '-';
    let keys =
        both.lines().flat_map(|line| line.split(" = ").next().unwrap().split(|it| !is_part(it)));
    let keys: BTreeSet<&str> = keys.collect();
    released("schema").iter().for_each(|key| assert!(keys.contains(key), "`{key}` is not used"));

    lab.write("more.toml", MORE_KEYS);
    lab.expect(1, "run more.toml --out out");
    let columns =
        format!("sizer budget_s {}", released("list parameters").join(" ").replace('-', "_"));
    let expected = "trust-region 0.02 3 2 off off off off off on random last";
    assert_eq!(lab.columns("out", &columns)[0], expected);
    let said =
        ["1 timed 0.02 wired free soft unscaled", "1 counted 9 wired boxed soft upright scaled"];
    for (log, said) in lab.columns("out", "log")[1..].iter().zip(said) {
        assert_eq!(lab.read(&format!("out/{log}")).lines().last(), Some(said));
    }

    lab.edit("study.toml", "0:10:00", "9:00:00");
    lab.expect(0, "run study.toml --out cluster --slurm --detach");
    let asked = lab.read("sbatch.arguments");
    assert!(asked.contains("--partition=short --account=chips --time=9:00:00 --mem=1G --nice"));
    assert!(asked.contains("--array=0-3%2"), "{asked}");
    assert!(lab.read("cluster/manifest.json").contains(r#""name": "format-1""#));
}
