//! `floorlab solve`, as a user runs it.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Output, Stdio};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;

fn command(folder: &Path, line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_floorlab"));
    command.current_dir(folder).env("FLOORLAB_OFFLINE", "1").args(line.split(' '));
    command
}

fn figures(output: &Output) -> Value {
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

fn json(folder: &Path, line: &str) -> Value {
    figures(&command(folder, line).arg("--json").output().unwrap())
}

#[test]
fn what_is_saved_is_what_was_reported_and_can_be_started_from() {
    let folder = tempfile::tempdir().unwrap();
    let solved =
        json(folder.path(), "solve synthetic-20 --moves 3000 --out a/plan.pl --out plan.svg");
    let verified = json(folder.path(), "verify synthetic-20 a/plan.pl");
    assert_eq!((&solved["area"], &solved["hpwl"]), (&verified["area"], &verified["hpwl"]));
    assert!(std::fs::read_to_string(folder.path().join("plan.svg")).unwrap().contains("<svg"));
    let resumed =
        json(folder.path(), "solve synthetic-20 --representation lcg --moves 5 --start a/plan.pl");
    assert!(resumed["cost"].as_f64() <= solved["cost"].as_f64());
}

#[test]
fn the_method_follows_the_job() {
    let chosen = |options: &str| {
        let figures = json(Path::new("."), &format!("solve synthetic-12 --moves 200 {options}"));
        ["representation", "objective", "sizer"]
            .map(|key| figures[key].as_str().unwrap_or("-").to_owned())
            .join(" ")
    };
    assert_eq!(chosen("--objective area"), "skyline area -");
    assert_eq!(chosen("--whitespace 60"), "sequence-pair wirelength -");
    assert_eq!(chosen("--soft 1/2:2"), "lcg area+wirelength exact");
}

#[test]
fn several_runs_give_the_best_of_their_seeds() {
    let cost = |options: &str| {
        json(Path::new("."), &format!("solve synthetic-15 --moves 500 {options}"))["cost"]
            .as_f64()
            .unwrap()
    };
    let least = (4..7).map(|seed| cost(&format!("--seed {seed}"))).fold(f64::INFINITY, f64::min);
    assert_eq!(cost("--seed 4 --runs 3 --jobs 2"), least);
}

#[test]
fn refusals_name_their_cause_and_save_nothing() {
    let folder = tempfile::tempdir().unwrap();
    for (options, status, cause) in [
        ("--representation lgc", 2, "did you mean `lcg`?"),
        ("--objective wirelength", 2, "needs a fixed outline"),
        ("--outline 10x10", 2, "exceeds the outline"),
        ("--set screening=maybe", 2, "`screening` must be `on` or `off`"),
        ("--soft 2:1", 2, "`soft` must be"),
        ("--out plan.png", 2, "must end in .pl or .svg"),
        ("--whitespace 0", 1, "found no legal floorplan"),
    ] {
        let line = format!("solve synthetic-20 --moves 500 --out plan.pl {options}");
        let output = command(folder.path(), &line).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(status), "{options}: {message}");
        assert!(message.contains(cause), "{options}: {message}");
        assert_eq!(folder.path().read_dir().unwrap().count(), 0);
    }
}

#[test]
fn an_interrupt_keeps_the_best_so_far() {
    let folder = tempfile::tempdir().unwrap();
    let mut solve = command(folder.path(), "solve synthetic-30 --time 600 --out plan.pl --json");
    let mut child = solve.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // The method is announced once the signal would be caught.
    BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    let stopped = figures(&child.wait_with_output().unwrap());
    assert_eq!(json(folder.path(), "verify synthetic-30 plan.pl")["area"], stopped["area"]);
}

#[test]
fn no_output_replaces_the_circuits_own_pads() {
    let folder = tempfile::tempdir().unwrap();
    assert!(
        command(folder.path(), "convert synthetic-10 chip.blocks")
            .output()
            .unwrap()
            .status
            .success()
    );
    let pads = std::fs::read(folder.path().join("chip.pl")).unwrap();
    json(folder.path(), "solve chip --moves 100 --out placed.pl");
    for line in ["solve chip --moves 100", "improve chip placed.pl", "size chip placed.pl"] {
        let output = command(folder.path(), &format!("{line} --out ./chip.pl")).output().unwrap();
        assert_eq!(output.status.code(), Some(2), "{line}");
        assert!(String::from_utf8_lossy(&output.stderr).contains("is part of the input"));
        assert_eq!(std::fs::read(folder.path().join("chip.pl")).unwrap(), pads);
    }
}
