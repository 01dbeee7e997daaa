//! The `[slurm]` table.

use super::source::{Source, Value};
use crate::system::error::Result;
use crate::system::number::count;

/// The keys that become options of `sbatch`: key, option, description.
pub(super) const OPTIONS: [(&str, &str, &str); 4] = [
    ("partition", "--partition", "The partition to run in"),
    ("account", "--account", "The account to charge"),
    ("time", "--time", "The limit of one array task: minutes, or \"H:MM:SS\""),
    ("memory", "--mem", "The memory of one array task: megabytes, or \"2G\""),
];

#[derive(Debug, Clone, Default)]
pub(crate) struct SlurmSettings {
    /// Passed to `sbatch`.
    pub(crate) arguments: Vec<String>,
    /// The most tasks in the array.
    pub(crate) tasks: Option<u64>,
    /// The most tasks that run at once.
    pub(crate) at_once: Option<u64>,
}

impl SlurmSettings {
    /// Why a job may not go to another cluster.
    pub(crate) const ONE_CLUSTER: &str =
        "floorlab could not follow a job on another cluster, so run it on that one";

    pub(super) fn parse(source: Source<'_>, table: &Value<'_>) -> Result<Self> {
        let mut settings = Self::default();
        for field in source.fields(table)? {
            match (field.key, OPTIONS.iter().find(|(key, ..)| *key == field.key)) {
                (_, Some((_, option, _))) => {
                    settings.arguments.push(format!("{option}={}", source.word(field.value)?));
                }
                ("tasks", _) => settings.tasks = Some(source.parsed(field.value, count)?),
                ("at-once", _) => settings.at_once = Some(source.parsed(field.value, count)?),
                ("arguments", _) => {
                    let arguments = source.arguments(field.value)?;
                    let is_remote =
                        |text: &str| text.starts_with("-M") || text.starts_with("--clusters");
                    if let Some(remote) = arguments.iter().find(|it| is_remote(it.get_ref())) {
                        return Err(source.error(&remote.span(), Self::ONE_CLUSTER));
                    }
                    settings.arguments.extend(arguments.into_iter().map(|it| it.into_inner()));
                }
                _ => {
                    let own = ["tasks", "at-once", "arguments"];
                    let valid = OPTIONS.iter().map(|(key, ..)| *key).chain(own);
                    return Err(source.unknown(&field, valid));
                }
            }
        }
        Ok(settings)
    }
}
