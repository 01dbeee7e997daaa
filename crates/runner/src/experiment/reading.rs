//! The keys of a `[benchmark.NAME]` table that say how its files are read.

use floorlab_engine::UnknownName;

use super::written::{Checked, Table};
use crate::catalog::ReadAs;

/// They mean what the flags of the same names do.
pub(super) const KEYS: [&str; 3] = ["format", "nets", "sheet"];

pub(super) fn parse(table: &Table) -> Checked<ReadAs> {
    let mut read_as = ReadAs::default();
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
            _ => {}
        }
    }
    Ok(read_as)
}

/// The table that has `benchmark` read as `read_as` says, or nothing if that is the default.
pub(crate) fn reading_table(benchmark: &str, read_as: &ReadAs) -> String {
    let ReadAs { format, nets, sheets } = read_as;
    let values: [Option<toml::Value>; 3] = [
        format.map(|format| format.name().into()),
        nets.as_ref().map(|path| path.to_string_lossy().as_ref().into()),
        (!sheets.is_empty()).then(|| sheets.clone().into()),
    ];
    let line = |(key, value): (&str, Option<toml::Value>)| Some(format!("{key} = {}\n", value?));
    let lines: String = KEYS.into_iter().zip(values).filter_map(line).collect();
    if lines.is_empty() {
        return lines;
    }
    format!("\n[benchmark.{}]\n{lines}", toml::Value::from(benchmark))
}
