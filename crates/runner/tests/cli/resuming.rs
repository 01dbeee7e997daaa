//! However a matrix is cut up or cut short, it ends with the rows of an unbroken run.

use std::fs;
use std::io::{BufRead, BufReader};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Stdio};
use std::time::Duration;

use floorlab::engine::random::Rng;
use rustix::process::{Pid, Signal, kill_process};

use crate::lab::{FLOORLAB, Lab, Reply, wait_until};

fn lab(seeds: usize) -> Lab {
    Lab::of_study(&format!(
        "[matrix]\nbenchmarks = ['synthetic-9', 'three.toml']
        representations = ['lcg', 'sequence-pair']\nseeds = '1..{seeds}'\n[budget]\nmoves = 1000"
    ))
}

impl Lab {
    fn spawn(&self, line: &str) -> Child {
        self.command(line).stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap()
    }

    fn record_count(&self, folder: &str) -> usize {
        let pattern = self.path(folder).join("records/*/*.json");
        glob::glob(pattern.to_str().unwrap()).unwrap().count()
    }
}

#[test]
fn killed_at_twenty_random_moments() {
    let (lab, mut random) = (lab(150), Rng::new(1));
    lab.expect(0, "run study.toml --out whole");
    let mut cut_short = 0;
    for _ in 0..20 {
        let goal = (lab.record_count("cut") + random.below(8)).min(600);
        let mut child = lab.spawn("run study.toml --out cut --jobs 2");
        wait_until(|| lab.record_count("cut") >= goal);
        std::thread::sleep(Duration::from_micros(random.below(2000) as u64));
        child.kill().unwrap();
        cut_short += usize::from(!child.wait().unwrap().success());
    }
    assert!(cut_short >= 5, "only {cut_short} kills came in time");
    let saved = lab.record_count("cut");
    lab.expect(0, "run study.toml --out cut").logs(&format!("{saved} kept"));
    assert_eq!(lab.results("cut"), lab.results("whole"));
}

#[test]
fn three_shards_merged_or_sharing_a_folder() {
    let lab = lab(5);
    lab.expect(0, "run study.toml --out whole");
    for shard in 1..=3 {
        lab.expect(0, &format!("run study.toml --out part{shard} --shard {shard}/3"));
    }
    assert_eq!(["part1", "part2", "part3"].map(|part| lab.rows(part).len()), [7, 7, 6]);
    lab.expect(1, "merge part1 part2 --out merged").logs("6 cells are missing");
    lab.expect(0, "merge merged part3");
    assert_eq!(lab.results("merged"), lab.results("whole"));
    lab.expect(0, "replay merged 3");

    let shards = [0, 1, 2].map(|it| lab.spawn(&format!("run study.toml --out all --shard {it}/3")));
    shards.into_iter().for_each(|mut shard| assert!(shard.wait().unwrap().success()));
    lab.expect(0, "merge all");
    assert_eq!(lab.results("all"), lab.results("whole"));

    lab.edit("study.toml", "1000", "10");
    lab.expect(0, "run study.toml --out other");
    lab.expect(2, "merge part1 other").logs("different experiments");
}

#[test]
fn two_runs_in_one_folder_do_the_work_once() {
    let lab = lab(10);
    let runs = [(); 2].map(|()| lab.spawn("run study.toml --out out"));
    let logs = runs.map(|run| String::from_utf8(run.wait_with_output().unwrap().stderr).unwrap());
    let logs = logs.concat();
    assert!(logs.contains("40 run, 0 kept") && logs.contains("0 run, 40 kept"), "{logs}");
}

#[test]
fn an_interrupt_keeps_finished_runs_and_drops_the_one_under_way() {
    let lab = Lab::of_study(
        "matrix = { benchmarks = 'synthetic-9', representations = 'lcg', moves = [1e12, 10] }
        budget.timeout = 60",
    );
    let run = lab.spawn("run study.toml --out out --jobs 2");
    wait_until(|| lab.record_count("out") == 1);
    kill_process(Pid::from_child(&run), Signal::INT).unwrap();
    let output = run.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert_eq!(lab.columns("out", "budget_moves status"), ["10 ok"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_run_under_nohup_outlives_its_terminal() {
    let lab = lab(25);
    let mut command = lab.program("nohup");
    command.args([FLOORLAB, "run", "study.toml", "--out", "out"]);
    let mut run = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    wait_until(|| lab.record_count("out") > 0);
    kill_process(Pid::from_child(&run), Signal::HUP).unwrap();
    assert!(run.wait().unwrap().success());
}

#[test]
fn only_what_is_missing_damaged_or_changed_runs_again() {
    let lab = lab(2);
    let run = "run study.toml --out out";
    lab.expect(0, run).logs("8 run, 0 kept");
    let (rows, results) = (lab.rows("out"), lab.results("out"));
    lab.write(&format!("out/records/{}/{}.json", rows[0]["build"], rows[0]["cell"]), "{\"form");
    fs::remove_file(lab.path("out").join(&rows[1]["placement"])).unwrap();
    lab.expect(0, run).logs("2 run, 6 kept");
    assert_eq!(lab.results("out"), results);

    lab.edit("three.toml", "block =", "# A comment changes no circuit.\nblock =");
    lab.expect(0, run).logs("0 run, 8 kept");
    lab.edit("three.toml", "[4, 2]", "[4, 3]");
    lab.expect(0, run).logs("4 run, 4 kept");
    lab.edit("study.toml", "1..2", "2..3");
    lab.expect(0, run).logs("4 run, 4 kept");
    lab.edit("study.toml", "1000", "1001");
    lab.expect(0, run).logs("8 run, 0 kept");
}

#[test]
fn a_damaged_record_or_a_lost_placement_spoils_no_other_row() {
    let lab = lab(1);
    lab.expect(0, "run study.toml --out out");
    lab.expect(0, "merge out --out whole");
    let rows = lab.rows("out");
    lab.write(&format!("out/records/{}/{}.json", rows[0]["build"], rows[0]["cell"]), "");
    fs::remove_file(lab.path("out").join(&rows[1]["placement"])).unwrap();
    lab.expect(0, "report out").logs("damaged records count as missing").logs("only 3 of the 4");
    lab.expect(0, &format!("replay out {}", rows[3]["cell"]));
    lab.expect(1, "merge out").logs("1 cells are missing");
    lab.expect(0, "merge out whole --out mended");
    assert_eq!(lab.results("mended"), lab.results("whole"));
}

#[test]
fn no_table_of_another_matrix_passes_for_that_of_a_run() {
    let lab = lab(1);
    lab.expect(0, "run study.toml --out out");
    lab.write(
        "long.toml",
        "matrix = { benchmarks = 'synthetic-9', representations = 'lcg', moves = [1e12, 10] }
        budget.timeout = 60",
    );
    let long = lab.spawn("run long.toml --out out --jobs 2");
    wait_until(|| lab.record_count("out") == 5);
    let is_stale = lab.path("out/runs.csv").exists();
    let shard = Reply::to(&mut lab.command("run study.toml --out out --shard 1/2"));
    kill_process(Pid::from_child(&long), Signal::INT).unwrap();
    let log = String::from_utf8(long.wait_with_output().unwrap().stderr).unwrap();
    shard.is(0, "2 kept");
    assert!(!is_stale && log.contains("another experiment or build has since"), "{log}");
}

#[test]
fn a_signal_between_experiments_ends_reproduce_at_once() {
    let lab = Lab::new(&[]);
    let mut child = lab.spawn("reproduce table1 census rectilinear selection --quick");
    let mut log = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert!(log.any(|line| line.contains("table1 took")));
    kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
    assert_eq!(child.wait().unwrap().signal(), Some(Signal::TERM.as_raw()));
}

#[test]
fn another_builds_records_serve_only_on_request_and_are_marked() {
    let lab = lab(1);
    lab.expect(0, "run study.toml --out out --filter representation=lcg");
    // A byte after its end leaves an executable working, and makes it another build.
    let copy = "cp \"$0\" rebuilt && echo >> rebuilt && exec ./rebuilt \"$@\"";
    let rebuilt = |line: &str| {
        let mut command = lab.program("sh");
        command.args(["-c", copy, FLOORLAB]).args(line.split(' '));
        Reply::to(&mut command)
    };
    rebuilt("run study.toml --out out --reuse").logs("2 run, 2 kept");
    assert_eq!(lab.columns("out", "reused"), ["true", "false", "true", "false"]);
    rebuilt("run study.toml --out out").logs("2 run, 2 kept");
    assert_eq!(lab.columns("out", "reused"), ["false"; 4]);

    lab.expect(0, "run study.toml --out half --shard 1/2");
    lab.expect(2, "merge half out").logs("different builds");
    lab.expect(0, "merge half out --reuse");
    assert_eq!(lab.columns("half", "reused"), ["false", "true", "false", "true"]);
}

#[test]
fn a_write_that_fails_stops_the_run_and_spoils_nothing() {
    let lab = lab(2);
    lab.expect(0, "run study.toml --out whole");
    lab.write("out/placements/three", "a file where a folder is needed");
    let mut run = lab.command("run study.toml --out out --jobs 1");
    let stopped = Reply::to(run.env("TMPDIR", lab.path(""))).logs("cannot write");
    stopped.is(1, "not saved: three");
    let rescued = stopped.log.split("is saved as ").nth(1).unwrap().split(" instead").next();
    lab.run(&["verify", "three.toml", rescued.unwrap()]).is(0, "");
    fs::remove_file(lab.path("out/placements/three")).unwrap();
    lab.expect(0, "run study.toml --out out").logs("4 run, 4 kept");
    assert_eq!(lab.results("out"), lab.results("whole"));
}
