//! A `[program.NAME]` table: how to run an outside program as a column of the matrix.

use floorlab_engine::check::DEFAULT_TOLERANCE;
use schemars::JsonSchema;
use serde::Deserialize;

use super::written::{At, Table, parsers};
use crate::system::number::{self, Parsed};

// The comments on the fields are also their descriptions in the schema.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "kebab-case", expecting = "a table")]
pub(crate) struct ProgramEntry {
    #[serde(skip)]
    pub(crate) name: String,
    #[serde(default)]
    pub(crate) description: String,
    /// The executable and its arguments; there is no shell
    #[serde(default)]
    pub(super) command: Vec<At<String>>,
    /// In place of a command, a Python function, as in "mine.py:place"
    #[serde(default)]
    pub(super) function: Option<At<String>>,
    /// More arguments, each list under a condition
    #[serde(default)]
    pub(super) when: Table<Vec<At<String>>>,
    /// The conditions under which it cannot work, so that its cells are refused
    #[serde(default)]
    pub(super) cannot: Vec<At<String>>,
    /// Its own parameters, with their defaults. Each is a placeholder, and axes and variants can set it
    #[serde(default)]
    pub(super) parameters: Table,
    /// The format in which it is given the circuit
    #[serde(default)]
    pub(super) input: Input,
    /// The file that it writes; by default placed.pl, or placed.def if it is given a DEF
    #[serde(default, deserialize_with = "placement")]
    pub(super) placement: Option<String>,
    /// The seconds on the clock after which it is ended
    #[serde(default, deserialize_with = "seconds")]
    pub(super) timeout: Option<f64>,
    /// The overlap allowed, as a share of the root of the block area
    #[serde(default = "default_tolerance", deserialize_with = "share")]
    pub(super) tolerance: f64,
    /// Whether DIMS give a block's size even where its orientation contradicts them
    #[serde(default, deserialize_with = "switch")]
    #[schemars(with = "serde_json::Value", extend("enum" = [true, false, "on", "off"]))]
    pub(super) trust_dims: bool,
}

#[derive(Default, PartialEq, Deserialize, JsonSchema, strum::Display)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
pub(super) enum Input {
    #[default]
    Bookshelf,
    Toml,
    Def,
}

parsers! {
    placement: Option<String> = inner_path;
    seconds: Option<f64> = number::positive;
    share: f64 = number::share;
    switch: bool = number::switch;
}

impl ProgramEntry {
    pub(super) fn placement(&self) -> String {
        let usual = if self.input == Input::Def { "placed.def" } else { "placed.pl" };
        self.placement.as_deref().unwrap_or(usual).to_owned()
    }
}

fn default_tolerance() -> f64 {
    DEFAULT_TOLERANCE
}

/// Runs go on side by side, so each must write within its own folder.
fn inner_path(word: &str) -> Parsed<String> {
    let inside =
        !word.is_empty() && !word.starts_with('/') && !word.split('/').any(|it| it == "..");
    (inside.then(|| word.to_owned()))
        .ok_or_else(|| "expected a path inside the program's working folder".to_owned())
}
