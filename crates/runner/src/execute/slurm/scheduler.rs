//! Calling Slurm's commands: `sbatch`, `squeue` and `scontrol`.

use std::path::Path;
use std::process::{Command, Stdio};

use super::queue::{self, Queue};
use crate::experiment::SlurmSettings;
use crate::system::error::{Error, Result};

/// Refuses the variables that would send Slurm's commands to another cluster.
pub(super) fn refuse_other_clusters() -> Result<()> {
    let is_set = |name: &&str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    match ["SBATCH_CLUSTERS", "SLURM_CLUSTERS"].into_iter().find(is_set) {
        Some(name) => Err(Error::input(format!("{name} is set; {}", SlurmSettings::ONE_CLUSTER))),
        None => Ok(()),
    }
}

/// Submits `count` tasks of `script`, with their logs beside it, and gives the job's number.
pub(super) fn submit(
    name: &str,
    count: usize,
    settings: &SlurmSettings,
    script: &Path,
    arguments: [&Path; 3],
) -> Result<String> {
    let throttle = settings.at_once.map(|most| format!("%{most}")).unwrap_or_default();
    let logs = script.with_file_name("").to_string_lossy().replace('%', "%%");
    let mut sbatch = Command::new("sbatch");
    // With this variable `sbatch` would wait for the job, even under `--detach`.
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

/// The tasks of this name that have not ended.
pub(super) fn queue(name: &str) -> Result<Queue> {
    let mut squeue = Command::new("squeue");
    squeue
        .args(["--noheader", "--all", "--array", "--states=all"])
        .args([format!("--format={}", queue::FORMAT), format!("--name={name}")]);
    // A user's defaults, such as SQUEUE_PARTITION, would change what is listed.
    for (variable, _) in std::env::vars_os() {
        if variable.to_string_lossy().starts_with("SQUEUE_") {
            squeue.env_remove(variable);
        }
    }
    Ok(Queue::parse(&call(&mut squeue)?))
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
