//! `floorlab solve`, as a user runs it.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;

use crate::lab::{FLOORLAB, Lab};

#[test]
fn a_proved_optimum_shows_in_solve_the_runs_and_the_report() {
    let matrix = "[matrix]\nbenchmarks = ['chains-80', 'synthetic-9']\nrepresentations = ['analytic', 'lcg']\nmoves = 20000";
    let lab = Lab::new(&[("study.toml", matrix)]);
    let solved = lab.figures("solve chains-80 --whitespace 10 --moves 20000");
    assert_eq!(solved["representation"], "analytic");
    assert!((1.0..1.05).contains(&solved["hpwl_over_optimum"].as_f64().unwrap()));
    assert!(
        lab.figures("solve chains-80 --pads scaled --moves 100")["hpwl_over_optimum"].is_null()
    );
    lab.expect(0, "run study.toml --out out");
    lab.expect(0, "report out");
    assert!(lab.read("out/runs.csv").contains("hpwl_over_optimum"));
    assert!(lab.read("out/report/index.html").contains("HPWL over optimum"));
}

#[test]
fn what_is_saved_is_what_was_reported_and_can_be_started_from() {
    let lab = Lab::new(&[]);
    let solved = lab.figures("solve synthetic-20 --moves 3000 --out a/plan.pl --out plan.svg");
    let verified = lab.figures("verify synthetic-20 a/plan.pl");
    assert_eq!((&solved["area"], &solved["hpwl"]), (&verified["area"], &verified["hpwl"]));
    assert!(lab.read("plan.svg").contains("<svg"));
    let resumed =
        lab.figures("solve synthetic-20 --representation lcg --moves 5 --start a/plan.pl");
    assert!(resumed["cost"].as_f64() <= solved["cost"].as_f64());
}

#[test]
fn the_method_follows_the_job() {
    let chosen = |options: &str| {
        let figures = Lab::new(&[]).figures(&format!("solve synthetic-12 --moves 200 {options}"));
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
        Lab::new(&[]).figures(&format!("solve synthetic-15 --moves 500 {options}"))["cost"]
            .as_f64()
            .unwrap()
    };
    let least = (4..7).map(|seed| cost(&format!("--seed {seed}"))).fold(f64::INFINITY, f64::min);
    assert_eq!(cost("--seed 4 --runs 3 --jobs 2"), least);
}

#[test]
fn refusals_name_their_cause_and_save_nothing() {
    let lab = Lab::new(&[]);
    for (options, status, cause) in [
        ("--representation lgc", 2, "did you mean `lcg`?"),
        ("--objective wirelength", 2, "needs a fixed outline"),
        ("--outline 10x10", 2, "exceeds the outline"),
        ("--set screening=maybe", 2, "`screening` must be `on` or `off`"),
        ("--soft 2:1", 2, "the lesser aspect first"),
        ("--out plan.png", 2, "must end in .pl, .csv, .json or .svg"),
        ("--whitespace 0", 1, "found no legal floorplan"),
    ] {
        let line = format!("solve synthetic-20 --moves 500 --out plan.pl {options}");
        lab.expect(status, &line).logs(cause);
        assert_eq!(lab.path("").read_dir().unwrap().count(), 0);
    }
}

#[test]
fn an_interrupt_keeps_the_best_so_far() {
    for (launcher, signal) in [("env", Signal::INT), ("nohup", Signal::TERM)] {
        let lab = Lab::new(&[]);
        let mut solve = lab.program(launcher);
        solve.arg(FLOORLAB).args("solve synthetic-30 --time 60 --out plan.pl --json".split(' '));
        solve.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = solve.spawn().unwrap();
        // The method is announced once the signal would be caught.
        BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
        kill_process(Pid::from_child(&child), signal).unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success(), "{launcher}");
        let stopped: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!(stopped["interrupted"], true);
        assert_eq!(lab.figures("verify synthetic-30 plan.pl")["area"], stopped["area"]);
    }
}

#[test]
fn a_flag_that_does_nothing_or_something_odd_says_so() {
    let circuit = "name,w,h,x,y,kind\na,1,2,,,\nb,3,1,,,\np,,,0,1,\nq,,,0,3,\ndie,9,9,,,outline\n";
    let lab = Lab::new(&[("c.csv", circuit)]);
    for (flags, warning) in [
        ("--max-aspect 2", "--max-aspect has no effect"),
        ("--weights 1:3", "--weights has no effect"),
        ("--pads scaled", "the pads lie on one line"),
    ] {
        lab.expect(0, &format!("solve c.csv --moves 10 {flags}")).logs(warning);
    }
    lab.expect(2, "solve c.csv --representation lcg --set start=random")
        .logs("would have no effect");
    lab.expect(0, "solve synthetic-3000 --time 0.001").logs("--time 0.001 is too short");
}

#[test]
fn flags_take_the_spellings_of_an_experiment_and_improve_takes_the_weights() {
    let lab = Lab::new(&[]);
    let solved =
        lab.figures("solve synthetic-9 --moves 1e3 --rotation false --weights 1:3 -o a.pl");
    assert_eq!((&solved["moves"], &solved["rotation"]), (&1000.into(), &"off".into()));
    let improved = lab.figures("improve synthetic-9 a.pl --weights 1:3");
    assert_eq!((&improved["cost_before"], &improved["weights"][1]), (&solved["cost"], &3.0.into()));
    let outline = |pct| lab.figures(&format!("solve synthetic-9 --moves 1e4 --whitespace {pct}"));
    assert_eq!(outline("50%")["outline"], outline("50")["outline"]);
}
