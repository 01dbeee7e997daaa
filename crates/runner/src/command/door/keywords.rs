//! Keywords as flags. They are spelled out as words and go through the command line's own parser,
//! so both take the same values and give the same messages.

use std::any::TypeId;
use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use clap::{Arg, ArgAction, Command};
use floorlab_engine::UnknownName;
use serde_json::{Map, Value};

use crate::setting::heading;
use crate::system::error::{Error, Result};

/// A command's flags by name, with `_` for `-`.
///
/// A null is a flag that is not given, and a boolean is a switch. A list repeats a flag that may be
/// repeated, and is a pair for any other. A map gives `NAME=VALUE` for each of its entries.
pub type Keywords = Map<String, Value>;

fn command<A: clap::Args>() -> Command {
    A::augment_args(Command::new("floorlab").no_binary_name(true).disable_help_flag(true))
}

/// The flags that have a meaning outside a terminal, each with its keyword.
fn flags(command: &Command) -> impl Iterator<Item = (String, &Arg)> {
    let shown = command.get_arguments().filter(|flag| !flag.is_hide_set());
    let named = shown.filter_map(|flag| Some((heading(flag.get_long()?), flag)));
    named.filter(|(keyword, _)| keyword != "json")
}

pub(super) fn names<A: clap::Args>() -> Vec<String> {
    flags(&command::<A>()).map(|(keyword, _)| keyword).collect()
}

pub(super) fn parse<A: clap::Args + 'static>(
    positionals: &[&str],
    keywords: &Keywords,
) -> Result<A> {
    // Building a parser takes longer than a short search can afford, so each is kept.
    static PARSERS: Mutex<BTreeMap<TypeId, Command>> = Mutex::new(BTreeMap::new());
    let mut parsers = PARSERS.lock().unwrap_or_else(PoisonError::into_inner);
    let (command, mut words) =
        (parsers.entry(TypeId::of::<A>()).or_insert_with(command::<A>), Vec::new());
    let known: Vec<_> = flags(command).collect();
    for (keyword, value) in keywords {
        let names = || known.iter().map(|(name, _)| name.as_str());
        let (_, flag) = (known.iter().find(|(name, _)| name == keyword))
            .ok_or_else(|| Error::input(UnknownName::new("keyword", keyword, names())))?;
        words.extend(spell(flag, value));
    }
    words.push("--".to_owned());
    words.extend(positionals.iter().map(|&word| word.to_owned()));
    let parsed = command.try_get_matches_from_mut(words).and_then(|it| A::from_arg_matches(&it));
    parsed.map_err(|error| {
        // The rest of the text is about the terminal's usage and help.
        let text = error.to_string();
        let cause = text.split("\n\n").next().unwrap_or_default();
        Error::input(cause.trim_start_matches("error: ").trim_end())
    })
}

fn spell(flag: &Arg, value: &Value) -> Vec<String> {
    let name = flag.get_long().unwrap_or_default();
    let values = match (flag.get_action(), value) {
        (_, Value::Null) | (ArgAction::SetTrue, Value::Bool(false)) => Vec::new(),
        (ArgAction::SetTrue, Value::Bool(true)) => return vec![format!("--{name}")],
        (ArgAction::Append, Value::Array(items)) => items.iter().map(|it| word(it, ":")).collect(),
        (ArgAction::Append, Value::Object(entries)) => {
            entries.iter().map(|(key, value)| format!("{key}={}", word(value, ","))).collect()
        }
        _ => vec![word(value, ":")],
    };
    values.iter().map(|value| format!("--{name}={value}")).collect()
}

fn word(value: &Value, separator: &str) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Bool(on) => if *on { "on" } else { "off" }.to_owned(),
        Value::Array(items) => {
            items.iter().map(|item| word(item, ":")).collect::<Vec<_>>().join(separator)
        }
        other => other.to_string(),
    }
}
