//! The `[slurm]` table: the options for `sbatch`, and the size of the job array.

use schemars::JsonSchema;
use serde::Deserialize;

use super::sbatch;
use super::source::Source;
use super::written::{At, Checked, Value, parsers};
use crate::system::number;

// The comments on the fields are also their descriptions in the schema.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case", expecting = "a table")]
pub(super) struct SlurmTable {
    /// The partition to run in
    partition: Option<Value>,
    /// The account to charge
    account: Option<Value>,
    /// The limit of one array task: minutes, or "H:MM:SS"
    time: Option<Value>,
    /// The memory of one array task: megabytes, or "2G"
    memory: Option<Value>,
    /// The most tasks in the job array
    #[serde(deserialize_with = "count")]
    tasks: Option<u64>,
    /// The most tasks that run at once
    #[serde(deserialize_with = "count")]
    at_once: Option<u64>,
    /// More options of sbatch
    arguments: Vec<At<String>>,
}

parsers! {
    count: Option<u64> = number::count;
}

pub(crate) struct SlurmSettings {
    /// Passed to `sbatch`.
    pub(crate) arguments: Vec<String>,
    pub(crate) tasks: Option<u64>,
    pub(crate) at_once: Option<u64>,
    /// The time limit among the arguments: its file, line and text for messages, and its minutes.
    pub(crate) time: Option<(String, f64)>,
}

impl SlurmSettings {
    /// Why a job may not go to another cluster.
    pub(crate) const ONE_CLUSTER: &str =
        "floorlab could not follow a job on another cluster, so run it on that one";

    pub(super) fn new(table: &SlurmTable, source: &Source<'_>) -> Checked<Self> {
        let mut arguments = table.arguments.clone();
        let values = [&table.partition, &table.account, &table.time, &table.memory];
        for (option, value) in ["partition", "account", "time", "mem"].into_iter().zip(values) {
            if let Some(value) = value {
                arguments.push(value.with(format!("--{option}={}", *value.one()?)));
            }
        }
        // Where an option is given twice, sbatch takes the later one.
        arguments.sort_by_key(|argument| argument.span.start);
        if let Some(remote) = arguments.iter().find(|it| sbatch::names_a_cluster(it)) {
            return Err(remote.with(Self::ONE_CLUSTER.to_owned()));
        }
        let texts: Vec<&str> = arguments.iter().map(|it| it.as_str()).collect();
        let mut time = None;
        if let Some((index, text)) = sbatch::time_limit(&texts) {
            let cause = format!("expected minutes, \"H:MM:SS\" or \"DAYS-H:MM:SS\", not `{text}`");
            let minutes = sbatch::minutes(text).ok_or_else(|| arguments[index].with(cause))?;
            let place = source.place(&arguments[index].span);
            time = Some((format!("{place}: the time limit `{text}`"), minutes));
        }
        let arguments = texts.into_iter().map(str::to_owned).collect();
        Ok(Self { arguments, tasks: table.tasks, at_once: table.at_once, time })
    }
}
