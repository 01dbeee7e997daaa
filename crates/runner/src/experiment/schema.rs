//! The JSON schema of experiment files. Schemars derives the tables from the types that serde
//! reads, and the keys that name settings are filled in from their descriptions.

use floorlab_engine::format::Format;
use floorlab_engine::search::Registry;
use schemars::Schema;
use schemars::generate::SchemaSettings;
use schemars::transform::RecursiveTransform;
use serde_json::{Map, Value, json};

use super::condition::CONDITIONS;
use super::file::{COMMON_TABLES, File, shipped_programs};
use super::reading;
use crate::catalog::DesignAs;
use crate::setting::{self, Form, Setting};
use crate::system::error::Result;

/// The schema, in draft 7, which is the one that TOML editors read.
pub(crate) fn schema(registry: &Registry) -> Result<Value> {
    let programs = shipped_programs()?.into_iter().map(|it| it.name).collect();
    let settings = setting::all(registry, programs);
    let generator = SchemaSettings::draft07().with(|it| it.inline_subschemas = true);
    // TOML has no null, so an editor must not offer that as a default.
    let generator = generator.with_transform(RecursiveTransform(|it: &mut Schema| {
        it.as_object_mut().into_iter().for_each(|keys| keys.retain(|_, value| !value.is_null()));
    }));
    let mut schema = generator.into_generator().into_root_schema_for::<File>().to_value();
    for setting in &settings {
        schema["definitions"][setting.name] = setting.form.describe().1;
        schema["definitions"][setting.name]["description"] = setting.description().into();
    }
    let mut fill = |path: &str, keys: &mut dyn Iterator<Item = (String, Value)>| {
        let table = schema.pointer_mut(&format!("/properties/{path}")).expect("a table of `File`");
        table["properties"] = keys.collect::<Map<_, _>>().into();
        table["additionalProperties"] = false.into();
    };
    let key = |name: &str, schema: Value| (name.to_owned(), schema);
    let one = |it: &Setting| key(it.name, json!({ "$ref": format!("#/definitions/{}", it.name) }));
    let list = |one: Value| json!({ "anyOf": [{ "type": "array", "items": one }, one] });
    let text = || json!({ "type": "string" });
    let seed = json!({ "type": ["integer", "string"], "pattern": r"^\d+ *(\.\.=? *\d+)?$" });

    let own = [key("benchmarks", list(text())), key("seeds", list(seed))].into_iter();
    fill("matrix", &mut own.chain(settings.iter().map(|it| (it.axis(), list(one(it).1)))));
    for table in COMMON_TABLES {
        fill(table, &mut settings.iter().filter(|it| it.table == table).map(one));
    }
    fill("variant/items", &mut settings.iter().map(one).chain([key("name", text())]));
    let others = settings.iter().filter(|it| it.name != "representation");
    let formats: Vec<_> = Format::ALL.iter().map(|format| format.name()).collect();
    let reading = reading::KEYS.into_iter().zip([json!({ "enum": formats }), text(), list(text())]);
    let reading = reading.map(|(name, schema)| key(name, schema));
    let design = schemars::schema_for!(DesignAs).to_value();
    let design = design["properties"].as_object().into_iter().flatten().map(|(name, own)| {
        let value = match own["type"].as_str() {
            Some("array") => list(text()),
            Some("boolean") => Form::Switch.describe().1,
            _ => Form::Positive.describe().1,
        };
        key(name, json!({ "allOf": [value], "description": own["description"] }))
    });
    fill("benchmark/additionalProperties", &mut others.map(one).chain(reading).chain(design));
    let excluded =
        settings.iter().map(one).chain(["benchmark", "variant"].map(|it| key(it, text())));
    fill("exclude/items", &mut excluded.map(|(name, one)| (name, list(one))));
    let arguments = |meaning| json!({ "type": "array", "items": text(), "description": meaning });
    let conditions = CONDITIONS.map(|(name, meaning)| key(name, arguments(meaning)));
    fill("program/additionalProperties/properties/when", &mut conditions.into_iter());
    schema["properties"]["variant"]["items"]["required"] = json!(["name"]);
    schema["properties"]["matrix"]["required"] = json!(["benchmarks"]);
    Ok(schema)
}
