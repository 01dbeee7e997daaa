//! Tests that the stepper works from the command line, and never beats the proven optimum.

use std::process::Command;

use serde_json::Value;

fn figures(line: &str) -> Value {
    let mut command = Command::new(env!("CARGO_BIN_EXE_stepper"));
    command.args(line.split(' ')).arg("--json").current_dir(env!("CARGO_TARGET_TMPDIR"));
    let output = command.env("FLOORLAB_OFFLINE", "1").output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

#[test]
fn it_lies_between_no_sizing_and_the_optimum() {
    let area = |line: &str| figures(line)["area"].as_f64().unwrap();
    let rough = area("solve synthetic-12 --representation lcg --moves 300 --out rough.pl");
    let sized = |sizer| area(&format!("size synthetic-12 rough.pl --soft 0.2:5 --sizer {sizer}"));
    assert!(sized("exact") < sized("stepper") && sized("stepper") < rough);
}

#[test]
fn it_sizes_every_move_of_any_representation() {
    let solve = "solve synthetic-8 --soft 0.5:2 --sizer stepper --moves 300 --representation";
    for representation in ["lcg", "b-star-tree"] {
        assert_eq!(figures(&format!("{solve} {representation}"))["sizer"], "stepper");
    }
}
