//! The keys of a `[benchmark.NAME]` table that say how its files are read.

use clap::{Args, Command, FromArgMatches};
use floorlab_engine::UnknownName;

use super::written::{Checked, Table, Value};
use crate::catalog::{DesignAs, ReadAs};
use crate::system::number;

/// They mean what the flags of the same names do, and so do those of [`DesignAs`].
pub(super) const KEYS: [&str; 3] = ["format", "nets", "sheet"];

fn design_flags() -> Command {
    DesignAs::augment_args(Command::new("").no_binary_name(true).disable_help_flag(true))
}

/// All keys, with those of a design.
pub(super) fn keys() -> Vec<String> {
    let flags = design_flags();
    let own = flags.get_arguments().filter_map(|flag| flag.get_long());
    KEYS.into_iter().chain(own).map(str::to_owned).collect()
}

/// Adds the flag that `key` stands for to `words`, if it is one of a design's, and parses them all.
fn parse_design(key: &str, value: &Value, words: &mut Vec<String>) -> Checked<DesignAs> {
    let flags = design_flags();
    match flags.get_arguments().find(|it| it.get_long() == Some(key)).map(|it| it.get_action()) {
        Some(action) if action.takes_values() => {
            for item in value.items()? {
                words.push(format!("--{key}={}", item.one()?.value));
            }
        }
        Some(_) => {
            let is_on = number::switch(value.one()?.value).map_err(|cause| value.with(cause))?;
            words.extend(is_on.then(|| format!("--{key}")));
        }
        None => {}
    }
    let parsed = flags.try_get_matches_from(&*words).and_then(|it| DesignAs::from_arg_matches(&it));
    parsed.map_err(|error| {
        let line = error.to_string().lines().next().unwrap_or_default().to_owned();
        value.with(line.trim_start_matches("error: ").replace("--", ""))
    })
}

pub(super) fn parse(table: &Table) -> Checked<ReadAs> {
    let (mut read_as, mut words) = (ReadAs::default(), Vec::new());
    for (key, value) in &table.0 {
        match key.as_str() {
            "format" => {
                let format = value.one()?.parse();
                read_as.format =
                    Some(format.map_err(|it: UnknownName| value.with(it.to_string()))?);
            }
            "nets" => read_as.nets = Some(value.one()?.value.into()),
            "sheet" => {
                for item in value.items()? {
                    read_as.sheets.push(item.one()?.value.clone());
                }
            }
            key => read_as.design = parse_design(key, value, &mut words)?,
        }
    }
    Ok(read_as)
}

/// The table that has `benchmark` read as `read_as` says, or nothing if that is the default.
pub(crate) fn reading_table(benchmark: &str, read_as: &ReadAs) -> String {
    let ReadAs { format, nets, sheets, design } = read_as;
    let values: [Option<toml::Value>; 3] = [
        format.map(|format| format.name().into()),
        nets.as_ref().map(|path| path.to_string_lossy().as_ref().into()),
        (!sheets.is_empty()).then(|| sheets.clone().into()),
    ];
    let line = |(key, value): (&str, Option<toml::Value>)| Some(format!("{key} = {}\n", value?));
    let mut lines: String = KEYS.into_iter().zip(values).filter_map(line).collect();
    let [given, usual] =
        [design, &DesignAs::default()].map(|it| toml::Table::try_from(it).unwrap_or_default());
    let changed = given.iter().filter(|(key, value)| usual.get(*key) != Some(value));
    lines.extend(changed.map(|(key, value)| format!("{key} = {value}\n")));
    if lines.is_empty() {
        return lines;
    }
    format!("\n[benchmark.{}]\n{lines}", toml::Value::from(benchmark))
}
