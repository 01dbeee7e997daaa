//! `run --slurm` against stand-ins for Slurm's commands. `make test-slurm` uses the real ones.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;

use crate::lab::{Lab, Reply};

const RUN: &str = "run study.toml --out out --slurm";

/// Four runs under `budget`, with these lines in `[slurm]`. `squeue` shows the file `queue`, and
/// `sbatch` notes its arguments and makes `submitted` the queue.
fn cluster(budget: &str, slurm: &str, submitted: &str) -> Lab {
    let lab = Lab::of_study(&format!(
        "matrix = {{ benchmarks = 'three.toml', representations = 'lcg', seeds = '1..4' }}
        budget = {{ {budget} }}\n[slurm]\n{slurm}"
    ));
    lab.write("queue", "");
    lab.write("submitted", submitted);
    for (name, script) in [
        ("squeue", "cat queue; if [ -e later ]; then mv later queue; fi"),
        ("sbatch", "echo \"$@\" >> arguments; cp submitted queue; echo 7"),
        ("scontrol", "echo MaxArraySize = 1001"),
    ] {
        let path = format!("bin/{name}");
        // A file that this process has had open for writing may be too busy to execute.
        lab.write("script", &format!("#!/bin/sh\n{script}\n"));
        fs::create_dir_all(lab.path("bin")).unwrap();
        assert!(lab.program("cp").args(["script", &path]).status().unwrap().success());
        fs::set_permissions(lab.path(&path), Permissions::from_mode(0o755)).unwrap();
    }
    let path = format!("{}:{}", lab.path("bin").display(), std::env::var("PATH").unwrap());
    lab.with("PATH", &path)
}

#[test]
fn a_job_that_can_never_start_ends_the_wait_with_its_reason() {
    let lab = cluster("moves = 10", "", "PENDING|PartitionTimeLimit|main|9:00\n");
    for line in [RUN, &format!("{RUN} --detach")] {
        let reply = lab.expect(1, line).logs("PartitionTimeLimit: its `time` is longer than");
        reply.logs("scancel --name=floorlab-");
    }
    assert_eq!(lab.read("arguments").lines().count(), 1);
}

#[test]
fn a_held_task_is_announced_and_waited_for_and_not_submitted_again() {
    let lab = cluster("moves = 10", "", "");
    lab.write("queue", "SPECIAL_EXIT|JobHeldUser|main|9:00\nCOMPLETED|None|main|9:00\n");
    lab.expect(0, &format!("{RUN} --detach")).logs("1 tasks of an earlier").logs("SPECIAL_EXIT");
    assert!(!lab.path("arguments").exists());
    lab.write("later", "CANCELLED|None|main|9:00\n");
    lab.expect(1, RUN).logs("scontrol release").logs("job 7: 4 runs in 4 tasks");
}

#[test]
fn a_time_limit_shorter_than_the_work_of_a_task_is_refused() {
    let detach = format!("{RUN} --detach");
    for limit in ["time = '2:00'", "time = 2", "arguments = ['-t', '2:00']"] {
        let lab = cluster("time = 100", &format!("{limit}\ntasks = 2"), "");
        let reply = lab.expect(2, &detach).logs("study.toml:4: ").logs("is 2 minutes");
        reply.logs("add up to 200 s").logs("at least \"0:04:00\"");
        assert!(!lab.path("arguments").exists());
        lab.edit("study.toml", "tasks = 2", "tasks = 4");
        lab.expect(0, &detach).logs("4 runs in 4 tasks");
    }
    let lab = cluster("time = 100", "", "PENDING|Priority|main|1:00\n");
    Reply::to(lab.command(&detach).env("SBATCH_TIMELIMIT", "1")).is(2, "SBATCH_TIMELIMIT");
    lab.expect(0, &detach).logs("warning: the site's time limit is 1 minutes");
    cluster("time = 1", "time = '2h'", "").expect(2, &detach).logs(":4: expected minutes");
}

#[test]
fn another_cluster_is_refused() {
    cluster("moves = 10", "arguments = ['--cluster=x']", "").expect(2, RUN).logs("another cluster");
    for variable in ["SBATCH_CLUSTERS", "SLURM_CLUSTERS"] {
        let lab = cluster("moves = 10", "", "").with(variable, "x");
        lab.expect(2, RUN).logs(variable);
        assert!(!lab.path("arguments").exists());
    }
}
