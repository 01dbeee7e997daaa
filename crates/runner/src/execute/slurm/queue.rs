//! The tasks of an array that have not ended, and why they wait, from `squeue`'s answer.
//!
//! The names of states and reasons are those of squeue(1) and of Slurm's list of job reason codes.

use crate::experiment::slurm_minutes;

/// What `squeue` is asked for each task: its state, reason, partitions and time limit.
pub(super) const FORMAT: &str = "%T|%r|%P|%l";

/// The states in which a job will not run again. Any other counts as under way, so that its cells
/// are not submitted twice. That includes `SPECIAL_EXIT`, in which a job is requeued and held.
const ENDED: [&str; 10] = [
    "BOOT_FAIL",
    "CANCELLED",
    "COMPLETED",
    "DEADLINE",
    "FAILED",
    "NODE_FAIL",
    "OUT_OF_MEMORY",
    "PREEMPTED",
    "REVOKED",
    "TIMEOUT",
];

/// The reasons for waiting that need no comment.
const ORDINARY: [&str; 9] = [
    "",
    "BeginTime",
    "Cleaning",
    "Dependency",
    "JobArrayTaskLimit",
    "None",
    "Priority",
    "Prolog",
    "Resources",
];

/// One task that has not ended.
struct Task {
    state: String,
    reason: String,
    /// Whether it may run in any of several partitions, of which the reason concerns only one.
    has_choice: bool,
    minutes: Option<f64>,
}

pub(super) struct Queue(Vec<Task>);

impl Queue {
    /// Reads lines in [`FORMAT`].
    pub(super) fn parse(reply: &str) -> Self {
        let task = |line: &str| {
            let mut fields = line.split('|').map(str::trim);
            let [state, reason, partitions, limit] = [(); 4].map(|()| fields.next().unwrap_or(""));
            (!state.is_empty() && !ENDED.contains(&state)).then(|| Task {
                state: state.to_owned(),
                reason: reason.to_owned(),
                has_choice: partitions.contains(','),
                minutes: slurm_minutes(limit),
            })
        };
        Self(reply.lines().filter_map(task).collect())
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// The time limit that Slurm has given the tasks.
    pub(super) fn minutes(&self) -> Option<f64> {
        self.0.first()?.minutes
    }

    /// Why no task will ever start, if that is so.
    pub(super) fn dead_end(&self) -> Option<String> {
        let is_hopeless = |task: &Task| {
            task.state == "PENDING" && !task.has_choice && flaw(&task.reason).is_some()
        };
        self.0.iter().all(is_hopeless).then(|| self.remarks().next())?
    }

    /// For each task that waits for more than its turn, what it waits for.
    pub(super) fn remarks(&self) -> impl Iterator<Item = String> {
        self.0.iter().filter_map(|Task { state, reason, .. }| {
            let held = "it is held until `scontrol release`";
            match state.as_str() {
                "SPECIAL_EXIT" | "REQUEUE_HOLD" | "RESV_DEL_HOLD" => {
                    Some(format!("{state}: {held}"))
                }
                "PENDING" if ORDINARY.contains(&reason.as_str()) => None,
                "PENDING" if reason.starts_with("JobHeld") => Some(format!("{reason}: {held}")),
                "PENDING" => {
                    Some(flaw(reason).map_or(reason.clone(), |it| format!("{reason}: {it}")))
                }
                _ => None,
            }
        })
    }
}

/// What is wrong with a job's request, if no amount of waiting removes `reason`.
fn flaw(reason: &str) -> Option<&'static str> {
    let is_limit_on_one_job = (reason.starts_with("AssocMax") || reason.starts_with("QOSMax"))
        && (reason.contains("PerJob") || reason.contains("PerNode"));
    Some(match reason {
        "PartitionTimeLimit" => "its `time` is longer than the partition allows",
        "PartitionConfig" => "it asks for more time, memory or cores than the partition allows",
        "MaxMemPerLimit" => "its `memory` is more than the site allows",
        "BadConstraints" => "no node meets its constraints",
        "DependencyNeverSatisfied" => "a job that it depends on can no longer end as required",
        "InvalidAccount" | "AccountNotAllowed" => "its `account` may not be used here",
        "InvalidQOS" | "QOSNotAllowed" => "its QOS may not be used here",
        _ if is_limit_on_one_job && reason.contains("Wall") => {
            "its `time` is longer than the account or the QOS allows"
        }
        _ if is_limit_on_one_job => "it asks for more than the account or the QOS allows one job",
        _ if reason.starts_with("QOSMin") => "it asks for less than the QOS demands",
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::Queue;

    #[test]
    fn only_a_flaw_in_the_request_is_a_dead_end() {
        let is_dead_end = |reply: &str| Queue::parse(reply).dead_end().is_some();
        for reason in ["QOSMaxWallDurationPerJobLimit", "AssocMaxMemPerNode", "QOSMinGRES"] {
            assert!(is_dead_end(&format!("COMPLETED|None|a|5\nPENDING|{reason}|a|5")), "{reason}");
        }
        for reason in ["QOSMaxJobsPerUserLimit", "AssocMaxJobsLimit", "JobHeldUser", "Priority"] {
            assert!(!is_dead_end(&format!("PENDING|{reason}|a|5")), "{reason}");
        }
        assert!(!is_dead_end("PENDING|PartitionTimeLimit|short,long|5"));
        assert!(!is_dead_end("PENDING|PartitionTimeLimit|a|5\nRUNNING|None|a|5"));
        assert!(!is_dead_end(""));
    }
}
