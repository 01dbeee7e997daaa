//! `floorlab improve`, as a user runs it.

use std::path::Path;
use std::process::Output;

use serde_json::Value;

fn floorlab(folder: &Path, line: &str) -> Output {
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_floorlab"));
    command.current_dir(folder).env("FLOORLAB_OFFLINE", "1");
    command.args(line.split(' ')).output().unwrap()
}

fn figures(folder: &Path, line: &str) -> Value {
    let output = floorlab(folder, &format!("{line} --json"));
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

#[test]
fn the_saved_placement_is_legal_and_has_shorter_wires() {
    let folder = tempfile::tempdir().unwrap();
    let run = |line: &str| figures(folder.path(), line);
    let solved = run("solve synthetic-20 --objective area --max-aspect 1.1 --moves 500 --out a.pl");
    let mut last = solved["hpwl"].as_f64().unwrap();
    for conventions in ["--whitespace 40", "--whitespace 40 --soft 0.1:10"] {
        let improved = run(&format!("improve synthetic-20 a.pl {conventions} --out b.pl"));
        assert_eq!(improved["hpwl_before"], solved["hpwl"]);
        assert_eq!(
            run(&format!("verify synthetic-20 b.pl {conventions}"))["hpwl"],
            improved["hpwl"]
        );
        let hpwl = improved["hpwl"].as_f64().unwrap();
        assert!(hpwl < last, "{conventions}");
        last = hpwl;
    }
}

#[test]
fn an_illegal_placement_is_refused_and_nothing_is_saved() {
    let folder = tempfile::tempdir().unwrap();
    figures(folder.path(), "solve synthetic-20 --objective area --moves 500 --out a.pl");
    let output = floorlab(folder.path(), "improve synthetic-20 a.pl --whitespace 0 --out b.pl");
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("a.pl is illegal: the blocks reach"));
    assert!(!folder.path().join("b.pl").exists());
}
