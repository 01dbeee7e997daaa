//! A `[program.NAME]` table.

use std::path::Path;

use floorlab_engine::UnknownName;
use floorlab_engine::check::DEFAULT_TOLERANCE;

use super::command_line::{CONDITIONS, PLACEHOLDERS, fill};
use super::setting::switch;
use super::source::{Field, Source, Value};
use crate::store::Program;
use crate::system::error::Result;
use crate::system::number::{positive, share};

pub(super) const INPUT_FORMATS: [&str; 2] = ["bookshelf", "toml"];

#[derive(Default)]
pub(crate) struct ProgramEntry {
    pub(crate) name: String,
    pub(crate) description: String,
    pub(super) command: Vec<String>,
    pub(super) when: Vec<(String, Vec<String>)>,
    pub(super) timeout: Option<f64>,
    /// All but the command line.
    pub(super) rest: Program,
}

/// The entries that every experiment may use.
pub(crate) fn shipped_programs() -> Result<Vec<ProgramEntry>> {
    let text = include_str!("../../experiments/programs/parquet.toml");
    let source = Source::new(Path::new("parquet.toml"), text);
    let root = source.parse()?;
    let tables = source.fields(source.fields(&root)?[0].value)?;
    tables.iter().map(|table| ProgramEntry::parse(source, table)).collect()
}

impl ProgramEntry {
    pub(super) fn parse(source: Source<'_>, table: &Field<'_>) -> Result<Self> {
        let rest = Program {
            input: INPUT_FORMATS[0].to_owned(),
            placement: "placed.pl".to_owned(),
            tolerance: DEFAULT_TOLERANCE,
            ..Program::default()
        };
        let mut entry = Self { name: table.key.to_owned(), rest, ..Self::default() };
        for field in source.fields(table.value)? {
            let (value, rest) = (field.value, &mut entry.rest);
            match field.key {
                "description" => entry.description = source.string(value)?,
                "command" => entry.command = arguments(source, value)?,
                "timeout" => entry.timeout = Some(source.parsed(value, positive)?),
                "input" => rest.input = source.parsed(value, input_format)?,
                "placement" => rest.placement = source.parsed(value, placement)?,
                "tolerance" => rest.tolerance = source.parsed(value, share)?,
                "trust-dims" => rest.trust_dims = source.parsed(value, switch)?,
                "when" => {
                    for case in source.fields(value)? {
                        let known = CONDITIONS.map(|(name, _)| name);
                        if !known.contains(&case.key) {
                            return Err(source.unknown(&case, known));
                        }
                        entry.when.push((case.key.to_owned(), arguments(source, case.value)?));
                    }
                }
                _ => {
                    let valid =
                        "command when input placement timeout tolerance trust-dims description";
                    return Err(source.unknown(&field, valid.split(' ')));
                }
            }
        }
        if entry.command.is_empty() {
            return Err(source.error(&table.key_span, "a program needs a `command`"));
        }
        Ok(entry)
    }
}

fn input_format(word: &str) -> std::result::Result<String, String> {
    (INPUT_FORMATS.contains(&word).then(|| word.to_owned()))
        .ok_or_else(|| UnknownName::new("input format", word, INPUT_FORMATS).to_string())
}

/// Runs go on side by side, so each must write within its own folder.
fn placement(word: &str) -> std::result::Result<String, String> {
    let inside =
        !word.is_empty() && !word.starts_with('/') && !word.split('/').any(|it| it == "..");
    (inside.then(|| word.to_owned()))
        .ok_or_else(|| "expected a path inside the program's working folder".to_owned())
}

fn arguments(source: Source<'_>, list: &Value<'_>) -> Result<Vec<String>> {
    let known = |name: &str| match PLACEHOLDERS.contains(&name) || name.starts_with("env:") {
        true => Ok(String::new()),
        false => Err(UnknownName::new("placeholder", name, PLACEHOLDERS).to_string()),
    };
    let checked = source.arguments(list)?.into_iter().map(|argument| {
        fill(argument.get_ref(), known).map_err(|cause| source.error(&argument.span(), cause))?;
        Ok(argument.into_inner())
    });
    checked.collect()
}
