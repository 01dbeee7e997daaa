//! Outside programs as columns.

use std::collections::HashSet;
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
fn trusted_dims_are_scored_as_verify_scores_them() {
    let lab = lab("cp $1/theirs.pl placed.pl", "trust-dims = true");
    lab.write("theirs.pl", "a 0 0 DIMS = (2, 4) : N\nb 2 0\n");
    lab.write(
        "three.toml",
        "block = [{ name = 'a', size = [4, 2] }, { name = 'b', size = [2, 4] }]
        net = [{ pins = [{ block = 'a', offset = [0.5, 0] }, 'b'] }]",
    );
    lab.expect(0, "run study.toml --out out");
    let row = &lab.rows("out")[0];
    let hpwl = |file: &str| {
        lab.figures(&format!("verify three.toml {file} --trust-dims"))["hpwl"].as_f64()
    };
    // The pin stays on the right side of `a`. A quarter turn would take it to the bottom, for 4.
    assert_eq!([hpwl("theirs.pl"), row["hpwl_before"].parse().ok()], [Some(1.0); 2]);
    assert_eq!(hpwl(&format!("out/{}", row["placement"])), row["hpwl"].parse().ok());
    lab.expect(0, "report out");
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
        (
            PLACE,
            "when.outline = []\n[conventions]\noutline = [5, 4]",
            "no-fit found no floorplan that fits",
        ),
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
    lab.edit("study.toml", "'{seed}'", "'{seed}', '--setup={here}/setup'");
    for setup in ["quick", "thorough"] {
        lab.write("setup", setup);
        lab.expect(0, run).logs("1 run");
    }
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
fn scaled_pads_are_given_on_the_outline_or_else_from_the_origin() {
    let lab = lab(
        &format!("tail -n 2 circuit.pl; {PLACE}"),
        "when.outline = []\n[conventions]\npads = 'scaled'\noutline = [10, 3]",
    );
    lab.edit(
        "three.toml",
        "block =",
        "pad = [{ name = 'p', position = [-7, 9] }, { name = 'q', position = [50, 80] }]\nblock =",
    );
    lab.expect(0, "run study.toml --out out");
    assert!(lab.read(&format!("out/{}", lab.rows("out")[0]["log"])).ends_with("p 0 0\nq 10 3\n"));
    lab.edit("study.toml", "outline = [10, 3]", "");
    lab.expect(0, "run study.toml --out out");
    assert!(lab.read(&format!("out/{}", lab.rows("out")[0]["log"])).ends_with("p 0 0\nq 57 71\n"));
}

/// The last line of each row's log.
fn last_words(lab: &Lab) -> Vec<String> {
    let log = |name: &String| lab.read(&format!("out/{name}")).lines().last().unwrap().to_owned();
    lab.columns("out", "log").iter().map(log).collect()
}

#[test]
fn parquet_gets_a_different_seed_that_it_can_take_for_each_of_ours() {
    let lab = Lab::of_study(
        "matrix = { benchmarks = 'three.toml', representations = 'parquet', \
        seeds = [0, 1, 2147483647, 2147483648, 4294967296, 4294967297] }",
    );
    Reply::to(lab.command("run study.toml --out out").env("PARQUET", "echo"));
    let seed = |line: &String| line.split(' ').nth(3).unwrap().parse::<u32>().unwrap();
    let seeds: Vec<u32> = last_words(&lab).iter().map(seed).collect();
    assert_eq!(seeds[1..3], [1, 2147483647]);
    assert_eq!(seeds.iter().filter(|seed| **seed != 0).collect::<HashSet<_>>().len(), 6);
}

#[test]
fn axes_and_variants_set_the_parameters_of_a_program() {
    let more = "parameters = { effort = 3, mode = '=fast' }\nwhen.no-outline = ['{effort}/{mode}']
        [budget]\nmoves = 50
        [[variant]]\nname = 'slow'\nrepresentation = 'mine'\nmode = 'slow'\neffort = -1
        [[variant]]\nname = 'ours'\nrepresentation = 'lcg'
        [[exclude]]\neffort = 2";
    let lab = lab(&format!("echo $4; {PLACE}"), more);
    lab.edit("study.toml", "ions = 'mine'", "ions = 'mine'\neffort = [1, 2, 30]");
    lab.expect(0, "run study.toml --out out --filter representation=mine");
    assert_eq!(last_words(&lab), ["1/=fast", "30/=fast", "-1/slow"]);
    lab.expect(0, "run study.toml --out out");
    assert_eq!(
        lab.columns("out", "variant effort mode"),
        ["mine effort=1 1 '=fast", "mine effort=30 30 '=fast", "slow -1 slow", "ours  "]
    );
    assert_eq!(lab.columns("out", "cell").iter().collect::<HashSet<_>>().len(), 4);
    lab.expect(0, "replay out 2");
}

#[test]
fn a_parameter_that_could_not_work_is_refused() {
    for (more, cause) in [
        ("parameters.effort = 1", ":6: no argument has {effort}"),
        ("parameters.status = 1", ":6: floorlab uses `status` itself"),
        ("parameters.restarts = 1", ":6: floorlab uses `restarts` itself"),
        ("parameters.Effort = 1", ":6: a parameter's name is"),
        ("parameters.effort = [1, 2]", ":6: expected one value"),
        ("when.soft = ['{efort}']\nparameters.effort = 1", "did you mean `effort`?"),
        ("cannot = ['polygon']", ":6: unknown condition `polygon`"),
    ] {
        lab(PLACE, more).expect(2, "run study.toml --dry-run").logs(cause);
    }
}

#[test]
fn reports_of_progress_give_a_curve_and_never_change_the_result() {
    for (reports, costs, moves, warning) in [
        ("cpu_s,moves,area\n0,5,40\n0,7,41\n9,9,30", &[40.0, 30.0, 18.0][..], "9", ""),
        ("cpu_s, width, height, note\r\n0, 9, 3, x", &[27.0, 18.0], "", ""),
        ("cpu_s,cost\n0,25\n0,1", &[25.0, 18.0], "", "progress.csv:3: its cost of 1 is less"),
        ("cpu_s,cost\n1,25\n0,20", &[25.0, 18.0], "", "progress.csv:3: `cpu_s` must not"),
        ("cpu_s,hpwl\n0,25", &[18.0], "", "progress.csv:2: it needs `cost`"),
        ("seconds,cost\n0,25", &[18.0], "", "missing field `cpu_s`"),
    ] {
        let lab =
            lab(&format!("cp \"$1/reports\" $4; {PLACE}"), "when.no-outline = ['{progress}']");
        lab.write("reports", reports);
        let reply = lab.expect(0, "run study.toml --out out").logs(warning);
        assert_eq!(reply.log.contains("warning"), !warning.is_empty(), "{}", reply.log);
        let row = &lab.rows("out")[0];
        assert_eq!([&row["area"], &row["moves"]], ["18", moves]);
        let record = lab.read(&format!("out/records/{}/{}.json", row["build"], row["cell"]));
        let record: serde_json::Value = serde_json::from_str(&record).unwrap();
        let points = record["trace"].as_array().unwrap();
        assert_eq!(points.iter().map(|it| it[2].as_f64().unwrap()).collect::<Vec<_>>(), costs);
        assert!(points.iter().all(|it| it[1].as_f64() <= record["cpu_s"].as_f64()));
    }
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
    assert_eq!(lab.columns("out", "tries moves"), ["200 200"]);
}
