//! Outside programs as columns.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::process::Command;

use crate::lab::{Lab, Reply, skip, wait_until};

pub(crate) const PLACE: &str = r"printf 'a 0 0\nb 2 0\nc 5 0\n' > placed.pl";

/// An experiment on the three blocks whose column `mine` runs this shell script.
pub(crate) fn lab(script: &str, more: &str) -> Lab {
    let lab = Lab::of_study(&format!(
        "[matrix]\nbenchmarks = 'three.toml'\nrepresentations = 'mine'
        [program.mine]\ncommand = ['sh', '{{here}}/mine.sh', '{{here}}', '{{input}}', '{{seed}}']
        {more}"
    ));
    lab.write("mine.sh", script);
    lab
}

#[test]
fn the_placement_is_scored_and_what_is_printed_is_only_kept() {
    let lab = lab(&format!("echo area 1, seed $3; grep -c hardrect $2.blocks >&2; {PLACE}"), "");
    lab.expect(0, "run study.toml --out out");
    let row = &lab.rows("out")[0];
    assert_eq!([&row["status"], &row["area"], &row["moves"]], ["ok", "18", ""]);
    assert!(row["peak_memory_bytes"].parse::<u64>().unwrap() > 100_000);
    assert!(lab.read(&format!("out/{}", row["log"])).ends_with("area 1, seed 1\n3\n"));
    lab.expect(0, "replay out 1");
}

#[test]
fn each_way_to_fail_is_a_row_with_its_reason() {
    for (script, more, outcome) in [
        (
            "echo out of luck; exit 3",
            "",
            "failed ended with exit status: 3; it last said: out of luck",
        ),
        ("kill -KILL $$", "", "failed ended with signal: 9"),
        ("true", "", "failed wrote no placed.pl"),
        ("true", "placement = 'circuit.pl'", "failed wrote no circuit.pl"),
        ("echo a nought 0 > placed.pl", "", "failed placed.pl:1"),
        ("echo a 0 0 > placed.pl", "", "illegal placed.pl: "),
        ("cp circuit.pl placed.pl", "", "illegal a overlaps"),
        (PLACE, "[conventions]\noutline = [5, 4]", "no-fit found no floorplan that fits"),
    ] {
        let lab = lab(script, more);
        lab.expect(1, "run study.toml --out out");
        let found = &lab.columns("out", "status reason")[0];
        assert!(found.starts_with(outcome), "{script}: {found}");
    }
}

/// Starts a plain child, one in a session of its own, and a daemon, and notes each one's number.
const FAMILY: &str = r#"cd "$1"; sleep 600 & plain=$!
    setsid sleep 600 >/dev/null 2>&1 & apart=$!
    (setsid sleep 600 & echo $! > daemon)
    echo $$ $plain $apart $(cat daemon) > noted; mv noted family; wait"#;

fn wait_for_the_family_to_end(lab: &Lab) {
    let family = lab.read("family");
    assert_eq!(family.split_whitespace().count(), 4);
    for process in family.split_whitespace() {
        let status = || std::fs::read_to_string(format!("/proc/{process}/status"));
        wait_until(|| status().map_or(true, |text| text.contains("zombie")));
    }
}

#[test]
fn a_timeout_ends_the_children_too() {
    let lab = lab(FAMILY, "timeout = 2");
    lab.expect(1, "run study.toml --out out");
    assert_eq!(lab.columns("out", "status"), ["timeout"]);
    wait_for_the_family_to_end(&lab);
}

#[test]
fn a_program_and_its_children_die_with_floorlab_even_on_sigkill() {
    let lab = lab(FAMILY, "");
    let mut floorlab = lab.command("run study.toml --out out --quiet").spawn().unwrap();
    wait_until(|| lab.path("family").exists());
    floorlab.kill().unwrap();
    floorlab.wait().unwrap();
    wait_for_the_family_to_end(&lab);
}

#[test]
fn a_flood_of_output_leaves_a_log_with_its_start_and_its_end() {
    let lab = lab("echo first; yes | head -c 20000000; echo last > /dev/stderr; exit 3", "");
    lab.expect(1, "run study.toml --out out").logs("it last said: last");
    let log = lab.read(&format!("out/{}", lab.rows("out")[0]["log"]));
    assert!(log.len() < 1_001_000 && log.contains("\nfirst\n") && log.ends_with("y\nlast\n"));
    assert!(log.contains("left out 19000011 bytes"));
}

#[test]
fn an_edit_to_the_script_or_the_arguments_runs_it_again() {
    let lab = lab(PLACE, "");
    let run = "run study.toml --out out";
    lab.expect(0, run).logs("1 run");
    lab.expect(0, run).logs("0 run");
    lab.edit("mine.sh", "c 5", "c 6");
    lab.expect(0, run).logs("1 run");
    assert_eq!(lab.columns("out", "area"), ["20"]);
    lab.edit("study.toml", "'{seed}'", "'{seed}', '-v'");
    lab.expect(0, run).logs("1 run");
}

#[test]
fn a_program_that_changes_under_a_run_is_not_taken_for_the_old_one() {
    let lab = lab(&format!("{PLACE}; echo '# edited' >> \"$1/mine.sh\"; exit\n"), "");
    lab.edit("study.toml", "'mine'\n", "'mine'\nseeds = [1, 2]\n");
    lab.expect(1, "run study.toml --out out --jobs 1").logs("changed after the experiment began");
    assert_eq!(lab.columns("out", "status"), ["ok", "failed"]);
}

#[test]
fn a_folder_that_a_record_could_not_name_is_refused() {
    let lab = lab(PLACE, "");
    let folder = lab.path("").join(OsStr::from_bytes(b"caf\xe9"));
    std::fs::create_dir(&folder).unwrap();
    std::fs::write(
        folder.join("a.toml"),
        lab.read("study.toml").replace("three.toml", "synthetic-3"),
    )
    .unwrap();
    Reply::to(lab.command("run").arg(folder.join("a.toml"))).is(2, "not UTF-8");
}

#[test]
fn a_matched_budget_is_the_other_columns_time_on_the_same_seed() {
    let more = "when.time = ['{time}']\nwhen.outline = ['never']\n[budget]\nmoves = 500
        [[variant]]\nname = 'Mine'\nrepresentation = 'mine'\nmatch-time = 'lcg'";
    let lab = lab(&format!("echo $4 $5; {PLACE}"), more);
    lab.edit("study.toml", "representations = 'mine'", "representations = 'lcg'\nseeds = [1, 2]");
    lab.expect(0, "run study.toml --out out --shard 2/2 --filter variant=Mine");
    assert_eq!(lab.columns("out", "variant seed"), ["lcg 2", "Mine 2"]);
    lab.expect(0, "run study.toml --out out");
    let rows = lab.rows("out");
    for (ours, theirs) in rows[..2].iter().zip(&rows[2..]) {
        let log = lab.read(&format!("out/{}", theirs["log"]));
        let told = log.lines().last().unwrap();
        assert_eq!(told, theirs["budget_s"]);
        assert_eq!(format!("{:.6}", told.parse::<f64>().unwrap()), ours["cpu_s"]);
    }
    lab.edit("study.toml", "500", "600");
    lab.expect(0, "run study.toml --out out").logs("4 run, 0 kept");
}

#[test]
fn parquet_gets_the_flags_of_its_cell() {
    let lab = Lab::of_study(
        "matrix = { benchmarks = 'synthetic-4', representations = 'parquet-sequence-pair', seeds = [5] }
        conventions = { outline = [900, 800], rotation = false }
        budget.time = 2",
    );
    Reply::to(lab.command("run study.toml --out out").env("PARQUET", "echo"));
    let flags = "-f circuit -s 5 -FPrep SeqPair -savePl placed -t 2 -minWL \
        -outline 0,0,900,800 -noRotation -noScaleTerms\n";
    assert!(lab.read(&format!("out/{}", lab.rows("out")[0]["log"])).ends_with(flags));
}

#[test]
fn scaled_pads_are_given_on_the_outline() {
    let lab = lab(
        &format!("tail -n 2 circuit.pl; {PLACE}"),
        "[conventions]\npads = 'scaled'\noutline = [10, 3]",
    );
    lab.edit(
        "three.toml",
        "block =",
        "pad = [{ name = 'p', position = [-7, 9] }, { name = 'q', position = [50, 80] }]\nblock =",
    );
    lab.expect(0, "run study.toml --out out");
    assert!(lab.read(&format!("out/{}", lab.rows("out")[0]["log"])).ends_with("p 0 0\nq 10 3\n"));
}

#[test]
fn the_python_example_works() {
    let probe = Command::new("python3").args(["-c", "import tomllib"]).output();
    if !probe.is_ok_and(|output| output.status.success()) {
        return skip("the_python_example_works", "Python 3.11");
    }
    let lab = Lab::of_study(include_str!("../../experiments/programs/shelves.toml"));
    lab.write("shelves.py", include_str!("../../experiments/programs/shelves.py"));
    lab.expect(0, "run study.toml --out out --filter representation=shelves --filter seed=1");
    assert!(lab.rows("out")[0]["deadspace_pct"].parse::<f64>().unwrap() < 30.0);
}
