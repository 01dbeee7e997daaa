//! The JSON schema of experiment files, made from the tables that the parser reads.

use floorlab_engine::search::Registry;
use serde_json::{Map, Value, json};

use super::command_line::CONDITIONS;
use super::file::SECTIONS;
use super::program::{INPUT_FORMATS, shipped_programs};
use super::setting::{Form, Setting};
use super::slurm;
use crate::store::NO_SIZER;
use crate::system::error::Result;

/// The schema, in draft 7, which is the one that TOML editors read.
pub(crate) fn schema(registry: &Registry) -> Result<Value> {
    let programs = shipped_programs()?;
    let solvers = registry.solvers().map(|solver| solver.name());
    let columns: Vec<&str> = solvers.chain(programs.iter().map(|it| it.name.as_str())).collect();
    let sizers: Vec<&str> = registry.sizers().map(|it| it.name()).chain([NO_SIZER]).collect();
    let definitions: Map<String, Value> = Setting::all()
        .map(|setting| {
            let form = match setting.name {
                // The names are there to be completed; globs and a file's own programs are valid too.
                "representation" => json!({ "anyOf": [{ "enum": columns }, { "type": "string" }] }),
                "sizer" => json!({ "anyOf": [{ "enum": sizers }, { "type": "string" }] }),
                _ => form(setting),
            };
            (setting.name.to_owned(), described(setting.description, form))
        })
        .collect();

    let text = json!({ "type": "string" });
    let range = json!({ "type": "string", "pattern": r"^\d+ *(\.\.=? *\d+)?$" });
    let seed = json!({ "anyOf": [{ "type": "integer", "minimum": 0 }, range] });
    let seeds = json!({ "anyOf": [range, { "type": "array", "items": seed, "minItems": 1 }] });
    let axes = Setting::all().map(|setting| (setting.axis_name(), list(reference(setting))));
    let matrix = [
        ("benchmarks", described("Catalogue names, suites, paths and globs", list(text.clone()))),
        ("seeds", described("Seeds, and ranges such as \"1..10\" that include both ends", seeds)),
    ];
    let settings = || Setting::all().map(|setting| (setting.name, reference(setting)));
    let variant = table([("name", text.clone())].into_iter().chain(settings()), &["name"]);
    let per_benchmark = table(settings().filter(|(name, _)| *name != "representation"), &[]);
    let excluded = [("benchmark", text.clone()), ("variant", text.clone())].into_iter();
    let exclusion = table(excluded.chain(settings()).map(|(name, one)| (name, list(one))), &[]);
    let sections = SECTIONS.map(|section| {
        let own = Setting::all().filter(|setting| setting.section == section);
        (section, table(own.map(|setting| (setting.name, reference(setting))), &[]))
    });
    let keys = [
        ("name", described("What reports call the experiment", text.clone())),
        ("description", text),
        ("matrix", table(matrix.into_iter().chain(axes), &["benchmarks"])),
        ("variant", described("Named columns, each with settings of its own", list(variant))),
        ("benchmark", described("Settings by benchmark, suite or glob", by_name(per_benchmark))),
        ("exclude", described("Cells to leave out", list(exclusion))),
        ("program", described("Outside programs, by name", by_name(program()))),
        ("slurm", slurm()),
    ];
    let mut schema = table(keys.into_iter().chain(sections), &["matrix"]);
    schema["$schema"] = json!("http://json-schema.org/draft-07/schema#");
    schema["title"] = json!("floorlab experiment");
    schema["definitions"] = definitions.into();
    Ok(schema)
}

fn form(setting: Setting) -> Value {
    let number = json!({ "type": ["number", "string"], "exclusiveMinimum": 0 });
    match setting.form {
        Form::Name => json!({ "type": "string" }),
        Form::Count => json!({ "type": "integer", "minimum": 1 }),
        Form::Number => number,
        Form::Limit => {
            json!({ "anyOf": [{ "type": "number", "minimum": 0 }, { "const": "none" }] })
        }
        Form::Pair => {
            json!({ "type": ["array", "string"], "items": number, "minItems": 2, "maxItems": 2 })
        }
        Form::Switch => switch(),
        Form::OneOf(names) => json!({ "enum": names() }),
        Form::Any => json!({ "type": ["number", "boolean", "string"] }),
    }
}

fn program() -> Value {
    let when =
        table(CONDITIONS.map(|(name, meaning)| (name, described(meaning, arguments()))), &[]);
    let number = |description| described(description, json!({ "type": "number", "minimum": 0 }));
    let keys = [
        ("description", json!({ "type": "string" })),
        ("command", described("The executable and its arguments; there is no shell", arguments())),
        ("when", described("More arguments, each list under a condition", when)),
        ("input", described("The format of the circuit", json!({ "enum": INPUT_FORMATS }))),
        ("placement", described("The .pl file that it writes", json!({ "type": "string" }))),
        ("timeout", number("The seconds on the clock after which it is ended")),
        ("tolerance", number("The overlap allowed, as a share of the root of the block area")),
        ("trust-dims", described("DIMS overrule an orientation that contradicts them", switch())),
    ];
    table(keys, &["command"])
}

fn slurm() -> Value {
    let options = slurm::OPTIONS.map(|(key, _, description)| {
        (key, described(description, json!({ "type": ["string", "integer"] })))
    });
    let count = |description| described(description, json!({ "type": "integer", "minimum": 1 }));
    let own = [
        ("tasks", count("The most tasks in the job array")),
        ("at-once", count("The most tasks that run at once")),
        ("arguments", described("More options of sbatch", arguments())),
    ];
    table(options.into_iter().chain(own), &[])
}

fn switch() -> Value {
    json!({ "enum": [true, false, "on", "off"] })
}

fn arguments() -> Value {
    json!({ "type": "array", "items": { "type": "string" } })
}

fn reference(setting: Setting) -> Value {
    json!({ "$ref": format!("#/definitions/{}", setting.name) })
}

fn list(item: Value) -> Value {
    json!({ "anyOf": [{ "type": "array", "items": item, "minItems": 1 }, item] })
}

fn by_name(entry: Value) -> Value {
    json!({ "type": "object", "additionalProperties": entry })
}

fn described(description: &str, mut schema: Value) -> Value {
    schema["description"] = json!(description);
    schema
}

fn table<'a>(keys: impl IntoIterator<Item = (&'a str, Value)>, required: &[&str]) -> Value {
    let keys: Map<_, _> = keys.into_iter().map(|(key, value)| (key.to_owned(), value)).collect();
    json!({ "type": "object", "properties": keys, "required": required, "additionalProperties": false })
}
