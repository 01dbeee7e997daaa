//! What floorlab asks of Slurm's commands, and how it reads their answers.

use std::path::Path;
use std::process::{Command, Stdio};

use crate::experiment::SlurmSettings;
use crate::system::error::{Error, Result};

/// The states in which a job will not run again, from squeue(1). Any other, such as `SUSPENDED`,
/// counts as under way, so that its cells are not submitted twice.
const ENDED: [&str; 11] = [
    "BOOT_FAIL",
    "CANCELLED",
    "COMPLETED",
    "DEADLINE",
    "FAILED",
    "NODE_FAIL",
    "OUT_OF_MEMORY",
    "PREEMPTED",
    "REVOKED",
    "SPECIAL_EXIT",
    "TIMEOUT",
];

/// Submits `count` tasks of `script`, with their logs beside it, and gives the job's number.
pub(super) fn submit(
    name: &str,
    count: usize,
    settings: &SlurmSettings,
    script: &Path,
    arguments: [&Path; 3],
) -> Result<String> {
    if std::env::var_os("SBATCH_CLUSTERS").is_some_and(|names| !names.is_empty()) {
        return Err(Error::input(format!(
            "SBATCH_CLUSTERS is set; {}",
            SlurmSettings::ONE_CLUSTER
        )));
    }
    let throttle = settings.at_once.map(|most| format!("%{most}")).unwrap_or_default();
    let logs = script.with_file_name("").to_string_lossy().replace('%', "%%");
    let mut sbatch = Command::new("sbatch");
    // Waiting is ours to do, or not to do.
    sbatch.env_remove("SBATCH_WAIT");
    sbatch.args(["--ntasks=1", "--cpus-per-task=1"]).args(&settings.arguments).arg("--parsable");
    sbatch.args([format!("--job-name={name}"), format!("--array=0-{}{throttle}", count - 1)]);
    sbatch.arg(format!("--output={logs}%a.log"));
    let reply = call(sbatch.arg(script).args(arguments))?;
    Ok(reply.trim().split(';').next().unwrap_or_default().to_owned())
}

/// The most tasks that the site allows in an array whose indices start at 0.
pub(super) fn array_limit() -> Result<Option<usize>> {
    Ok(least_limit(&call(Command::new("scontrol").args(["show", "config"]))?))
}

fn least_limit(configuration: &str) -> Option<usize> {
    let limits = ["MaxArraySize", "max_array_tasks"].into_iter().filter_map(|key| {
        let after = configuration.split_once(key)?.1.trim_start_matches([' ', '=']);
        after.split(|letter: char| !letter.is_ascii_digit()).next()?.parse().ok()
    });
    limits.min()
}

/// How many tasks of this name have not ended.
pub(super) fn queued(name: &str) -> Result<usize> {
    let mut squeue = Command::new("squeue");
    squeue
        .args(["--noheader", "--all", "--array", "--states=all", "--format=%T"])
        .arg(format!("--name={name}"));
    // A user's defaults, such as SQUEUE_PARTITION, would change what is listed.
    for (variable, _) in std::env::vars_os() {
        if variable.to_string_lossy().starts_with("SQUEUE_") {
            squeue.env_remove(variable);
        }
    }
    Ok(call(&mut squeue)?.lines().filter(|state| !ENDED.contains(&state.trim())).count())
}

fn call(command: &mut Command) -> Result<String> {
    let name = command.get_program().to_string_lossy().into_owned();
    let output = command.stdin(Stdio::null()).output();
    let output =
        output.map_err(|cause| Error::input(format!("--slurm needs `{name}`: {cause}")))?;
    if !output.status.success() {
        let complaint = String::from_utf8_lossy(&output.stderr);
        return Err(Error::failure(format!("`{name}` failed: {}", complaint.trim())));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

#[cfg(test)]
mod tests {
    use super::least_limit;

    #[test]
    fn the_lesser_of_the_two_limits_holds() {
        let size = "MaxArraySize            = 1001\nMaxJobCount             = 10000\n";
        assert_eq!(least_limit(size), Some(1001));
        let both =
            format!("{size}SchedulerParameters     = defer,max_array_tasks=40,bf_continue\n");
        assert_eq!(least_limit(&both), Some(40));
        assert_eq!(least_limit("ClusterName = test"), None);
    }
}
