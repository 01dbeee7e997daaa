//! The `[slurm]` table: the options for `sbatch`, and the size of the job array.

use super::sbatch;
use super::source::{Source, Span, Value};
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
    /// The time limit among the arguments: its file, line and text for messages, and its minutes.
    pub(crate) time: Option<(String, f64)>,
}

impl SlurmSettings {
    /// Why a job may not go to another cluster.
    pub(crate) const ONE_CLUSTER: &str =
        "floorlab could not follow a job on another cluster, so run it on that one";

    pub(super) fn parse(source: Source<'_>, table: &Value<'_>) -> Result<Self> {
        let (mut settings, mut arguments) = (Self::default(), Vec::new());
        for field in source.fields(table)? {
            match (field.key, OPTIONS.iter().find(|(key, ..)| *key == field.key)) {
                (_, Some((_, option, _))) => {
                    let argument = format!("{option}={}", source.word(field.value)?);
                    arguments.push((argument, field.value.span()));
                }
                ("tasks", _) => settings.tasks = Some(source.parsed(field.value, count)?),
                ("at-once", _) => settings.at_once = Some(source.parsed(field.value, count)?),
                ("arguments", _) => {
                    let listed = source.arguments(field.value)?.into_iter();
                    arguments.extend(listed.map(|it| (it.get_ref().clone(), it.span())));
                }
                _ => {
                    let own = ["tasks", "at-once", "arguments"];
                    let valid = OPTIONS.iter().map(|(key, ..)| *key).chain(own);
                    return Err(source.unknown(&field, valid));
                }
            }
        }
        settings.with_arguments(source, &arguments)
    }

    /// Checks and adds the arguments for `sbatch`, each with the place that it comes from.
    fn with_arguments(mut self, source: Source<'_>, arguments: &[(String, Span)]) -> Result<Self> {
        if let Some((_, span)) = arguments.iter().find(|(text, _)| sbatch::names_a_cluster(text)) {
            return Err(source.error(span, Self::ONE_CLUSTER));
        }
        let texts: Vec<&str> = arguments.iter().map(|(text, _)| text.as_str()).collect();
        if let Some((index, text)) = sbatch::time_limit(&texts) {
            let span = &arguments[index].1;
            let cause = format!("expected minutes, \"H:MM:SS\" or \"DAYS-H:MM:SS\", not `{text}`");
            let minutes = sbatch::minutes(text).ok_or_else(|| source.error(span, cause))?;
            self.time = Some((format!("{}: the time limit `{text}`", source.place(span)), minutes));
        }
        self.arguments = texts.into_iter().map(str::to_owned).collect();
        Ok(self)
    }
}
