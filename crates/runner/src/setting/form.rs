//! The types of settings. A type says how a value is spelled, shown and described in the schema.

use floorlab_engine::UnknownName;
use serde_json::{Value, json};

use crate::system::number::{self, Parsed};

/// The type of a setting. Its values are held as JSON, which is how records store them.
#[derive(Clone)]
pub(crate) enum Form {
    Text,
    /// One of `names` or `others`. A glob such as `*` finds only `names`.
    OneOf {
        kind: &'static str,
        names: Vec<String>,
        others: Vec<String>,
    },
    Switch,
    Count,
    Positive,
    Percent,
    AtLeastOne,
    /// Seconds, which are held as a number, or per cent, which keep their sign.
    SecondsOrPercent,
    /// A width and a height.
    Size,
    /// Two aspects, the lesser first.
    Range,
    Weights,
    /// That type, or `none`.
    OrNone(&'static Form),
}

impl Form {
    pub(super) fn one_of(kind: &'static str, names: impl IntoIterator<Item: ToString>) -> Self {
        let names = names.into_iter().map(|name| name.to_string()).collect();
        Self::OneOf { kind, names, others: Vec::new() }
    }

    /// The value that `word` spells, whether it comes from a flag or from a file.
    pub(crate) fn parse(&self, word: &str) -> Parsed<Value> {
        Ok(match self {
            Self::Text => word.into(),
            Self::OneOf { .. } if self.names().contains(&word) => word.into(),
            Self::OneOf { kind, .. } => {
                Err(UnknownName::new(kind, word, self.names()).to_string())?
            }
            Self::Switch => number::switch(word)?.into(),
            Self::Count => number::count(word)?.into(),
            Self::Positive => number::positive(word)?.into(),
            Self::Percent => number::at_least_zero(word.trim_end_matches('%'))?.into(),
            Self::SecondsOrPercent => match word.strip_suffix('%') {
                Some(percent) => format!("{}%", number::at_least_zero(percent)?).into(),
                None => number::at_least_zero(word)?.into(),
            },
            Self::AtLeastOne => number::at_least(1.0, word)?.into(),
            Self::Size => pair(word, "440x440, or [440, 440]")?.into(),
            Self::Weights => pair(word, "1:2, or [1, 2]")?.into(),
            Self::Range => match pair(word, "0.5:2, or [0.5, 2]")? {
                [min, max] if min > max => Err("expected the lesser aspect first")?,
                range => range.into(),
            },
            Self::OrNone(_) if matches!(word, "none" | "off" | "false") => Value::Null,
            Self::OrNone(form) => form.parse(word)?,
        })
    }

    /// The one spelling of `value` that `runs.csv` has. It is empty for `none`.
    pub(crate) fn show(&self, value: &Value) -> String {
        match (self, value) {
            (_, Value::Null) => String::new(),
            (Self::OrNone(form), _) => form.show(value),
            (_, Value::Bool(on)) => if *on { "on" } else { "off" }.to_owned(),
            (_, Value::String(text)) => text.clone(),
            (_, Value::Array(pair)) => {
                let numbers: Vec<String> = pair.iter().map(|it| self.show(it)).collect();
                numbers.join(if matches!(self, Self::Size) { "x" } else { ":" })
            }
            _ => value.as_f64().unwrap_or(f64::NAN).to_string(),
        }
    }

    pub(crate) fn is_pair(&self) -> bool {
        match self {
            Self::OrNone(form) => form.is_pair(),
            _ => matches!(self, Self::Size | Self::Range | Self::Weights),
        }
    }

    /// The names that it takes, if its values are names.
    pub(crate) fn names(&self) -> Vec<&str> {
        match self {
            Self::OneOf { names, others, .. } => {
                names.iter().chain(others).map(|it| &**it).collect()
            }
            Self::Switch => vec!["on", "off"],
            _ => Vec::new(),
        }
    }

    /// What stands for a value in `--help`, and the JSON schema of a value in a file.
    pub(crate) fn describe(&self) -> (&'static str, Value) {
        let number = json!({ "type": ["number", "string"], "minimum": 0 });
        let pair =
            json!({ "type": ["array", "string"], "items": number, "minItems": 2, "maxItems": 2 });
        let text = json!({ "type": "string" });
        let glob = json!({ "type": "string", "pattern": "[*?]" });
        match self {
            Self::Text => ("NAME", text),
            // Editors complete the listed names, but globs and a file's own programs are valid too.
            Self::OneOf { kind, .. } => {
                let other = if *kind == "representation" { text } else { glob };
                ("NAME", json!({ "anyOf": [{ "enum": self.names() }, other] }))
            }
            Self::Switch => {
                ("on|off", json!({ "enum": [true, false, "on", "off", "true", "false"] }))
            }
            Self::Count => ("N", number),
            Self::Positive | Self::AtLeastOne => ("RATIO", number),
            Self::SecondsOrPercent => ("SECONDS|PCT%", number),
            Self::Percent => ("PCT", number),
            Self::Size => ("WxH", pair),
            Self::Range => ("LO:HI", pair),
            Self::Weights => ("GEOMETRY:WIRELENGTH", pair),
            Self::OrNone(form) => form.describe(),
        }
    }
}

fn pair(word: &str, example: &str) -> Parsed<[f64; 2]> {
    (number::pair(word).filter(|pair| pair.iter().all(|value| *value > 0.0)))
        .ok_or_else(|| format!("expected two positive numbers such as {example}, not `{word}`"))
}
