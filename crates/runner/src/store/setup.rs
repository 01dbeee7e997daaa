//! The settings of one run, as its record stores them.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::LazyLock;

use floorlab_engine::circuit::{Circuit, Instance, OutlineRule, Size};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::setting::{CONVENTIONS, Given, Setting, heading};
use crate::system::error::{Error, Result};

/// Everything that decides a run, other than the circuit and the seed.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Setup {
    /// A solver of the registry, or the name of an outside program.
    pub(crate) representation: String,
    /// `none` if no sizer ran.
    pub(crate) sizer: String,
    pub(crate) objective: String,
    /// The weights of the area or perimeter, and of the wirelength.
    pub(crate) weights: [f64; 2],
    pub(crate) conventions: Conventions,
    pub(crate) budget: Budget,
    /// Every parameter that the solver declares.
    pub(crate) annealer: BTreeMap<String, String>,
    pub(crate) program: Option<Program>,
}

/// How long a run may search. An outside program that stops by its own rule has no moves or
/// seconds.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Budget {
    pub(crate) moves: Option<u64>,
    pub(crate) seconds: Option<f64>,
    /// The column whose CPU time, on the same circuit and seed, gave `seconds`.
    pub(crate) matched: Option<String>,
    /// The seconds after which the run is ended as a `timeout`.
    pub(crate) timeout: Option<f64>,
    /// The time allowed beyond `seconds`. For a program that is not told its budget in seconds, it
    /// includes that budget.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) grace: Option<Grace>,
}

/// The CPU time that is allowed beyond a budget: a share of the budget, plus some seconds.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Grace {
    pub(crate) share: f64,
    pub(crate) seconds: f64,
}

/// How to start an outside program.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Program {
    pub(crate) executable: PathBuf,
    /// With the placeholders that differ from run to run still in them.
    pub(crate) arguments: Vec<String>,
    /// The format in which it is given the circuit.
    pub(crate) input: String,
    /// Where its placement appears, from its working folder.
    pub(crate) placement: String,
    /// The overlap that its rounding may cause, as a share of the root of the block area.
    pub(crate) tolerance: f64,
    /// Whether a block's size as written overrules an orientation that contradicts it.
    pub(crate) trust_dims: bool,
    /// Why it is not run, if a part of the problem cannot be passed on to it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) refusal: Option<String>,
    /// Whether floorlab shortens the wires of its placement. It is none where the objective has no
    /// wirelength, and in records from before programs got that finish.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) finish: Option<bool>,
    /// The design that it is given in LEF and DEF. A results folder keeps only the circuit.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) design: Option<crate::catalog::DesignFiles>,
}

/// The conventions that every record has, in the order in which a cell's hash covers them.
const FORMAT_1: [&str; 8] =
    ["pads", "pins", "soft", "whitespace", "outline-aspect", "outline", "max-aspect", "rotation"];

/// The conventions in force. One that is newer than format 1 is held only where it differs from
/// its default, so that adding a convention changes no stored cell's hash or columns.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Conventions(Given);

impl Default for Conventions {
    fn default() -> Self {
        Self::resolve(&CONVENTIONS, &Given::default(), None)
    }
}

impl Conventions {
    /// The headings of [`Self::values`].
    pub(crate) fn names() -> impl Iterator<Item = &'static str> {
        static NAMES: LazyLock<Vec<String>> =
            LazyLock::new(|| CONVENTIONS.iter().map(|it| heading(it.name)).collect());
        NAMES.iter().map(String::as_str)
    }

    /// The `known` conventions as `given`, on a circuit whose file has `file_outline`.
    pub(crate) fn resolve(known: &[Setting], given: &Given, file_outline: Option<Size>) -> Self {
        let mut held = Given::default();
        FORMAT_1.iter().for_each(|name| held.set(name, Value::Null));
        for setting in known {
            let value = given.value(setting.name).cloned().or(setting.default_value());
            if FORMAT_1.contains(&setting.name) || value != setting.default_value() {
                held.set(setting.name, value);
            }
        }
        if given.conventions().outline == OutlineRule::FromFile {
            held.set("outline", file_outline);
        }
        // What cannot matter is dropped, so that equal runs have equal hashes.
        if held.value("whitespace").is_some_and(Value::is_null) {
            held.set("outline-aspect", Value::Null);
        }
        if held.get::<Size>("outline").is_some() {
            held.set("max-aspect", Value::Null);
        }
        Self(held)
    }

    /// Each convention as its flag takes it; empty where it is not set.
    pub(crate) fn values(&self) -> Vec<String> {
        let shown = |it: &Setting| it.form.show(self.0.value(it.name).unwrap_or(&Value::Null));
        CONVENTIONS.iter().map(shown).collect()
    }

    /// `circuit` under these conventions. One that a later floorlab added cannot be applied.
    pub(crate) fn apply(&self, circuit: Circuit) -> Result<Instance> {
        for (name, value) in self.0.0.iter().filter(|(_, value)| !value.is_null()) {
            let known = CONVENTIONS.iter().find(|it| heading(it.name) == *name);
            if known.is_none_or(|it| it.form.parse(&it.form.show(value)).is_err()) {
                return Err(Error::input(format!("this floorlab does not know {name} = {value}")));
            }
        }
        Instance::new(circuit, self.0.conventions()).map_err(Error::input)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_new_convention_changes_only_the_cells_that_set_it() {
        let rotation = CONVENTIONS.iter().find(|it| it.name == "rotation").unwrap();
        let later =
            [&[Setting { name: "mirroring", ..rotation.clone() }], &CONVENTIONS[..]].concat();
        let hashed = |known: &[Setting], mirroring: Option<bool>| {
            let mut given = Given::default();
            given.set("max-aspect", 3.0);
            mirroring.into_iter().for_each(|on| given.set("mirroring", on));
            serde_json::to_string(&Conventions::resolve(known, &given, None)).unwrap()
        };
        let format_1 = r#"{"pads":"fixed","pins":"offsets","soft":null,"whitespace":null,"outline_aspect":null,"outline":null,"max_aspect":3.0,"rotation":true}"#;
        assert_eq!(hashed(&CONVENTIONS, None), format_1);
        assert_eq!(hashed(&later, None), format_1);
        assert_eq!(hashed(&later, Some(true)), format_1);
        let changed = hashed(&later, Some(false));
        assert_ne!(changed, format_1);

        let from_later: Conventions = serde_json::from_str(&changed).unwrap();
        let refusal = from_later.apply(Circuit::new(Vec::new())).unwrap_err();
        assert!(refusal.to_string().contains("mirroring = false"), "{refusal}");
    }
}
