//! Every setting of a run, described once.
//!
//! A [`Setting`] has a name, a type, a default and a line of help. Its flag, its key in an
//! experiment file, its entry in the schema and its column in `runs.csv` are all made from that,
//! so they take the same spellings. A new convention is a row of [`CONVENTIONS`] and a line of
//! [`Given::conventions`].

mod form;

use std::str::FromStr;
use std::sync::LazyLock;

use floorlab_engine::circuit::{AspectRange, Conventions, OutlineRule, PadRule, PinRule};
use floorlab_engine::cost::{Objective, Weights};
use floorlab_engine::search::{Kind, Parameter, Registry, Solver};
use floorlab_engine::solve::NO_SIZER;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

pub(crate) use form::Form;

/// The table of the solvers' parameters. The annealer was the first solver to have any.
pub(crate) const PARAMETERS: &str = "annealer";
/// The parameter that switches the wire-shortening finish. It holds for every column: the runner
/// finishes the result of a program, or of a solver that does not declare it.
pub(crate) const FINISH: &str = "redistribution";

#[derive(Clone)]
pub(crate) struct Setting {
    /// The table of an experiment file that sets it for all cells.
    pub(crate) table: &'static str,
    pub(crate) name: &'static str,
    pub(crate) form: Form,
    /// Empty if it has none, or if that depends on the circuit.
    pub(crate) default: &'static str,
    pub(crate) help: &'static str,
}

/// The conventions, in the order of their columns. The default of a new one must be what floorlab
/// did without it, since older records do not mention it.
#[rustfmt::skip]
pub(crate) static CONVENTIONS: LazyLock<Vec<Setting>> = LazyLock::new(|| table("conventions", [
    ("pads", Form::one_of("pad rule", PadRule::ALL), "fixed", "Where pads are: fixed, scaled (onto the outline or chip) or ignored"),
    ("soft", Form::OrNone(&Form::Range), "none", "Make every hard rectangle soft, with this range of width over height"),
    ("whitespace", Form::OrNone(&Form::Percent), "", "A fixed outline this many per cent larger than the block area"),
    ("outline", Form::OrNone(&Form::Size), "", "The width and height of a fixed outline, or `none` to drop the circuit's"),
    ("outline-aspect", Form::Positive, "1", "Width over height of the outline that `whitespace` makes"),
    ("max-aspect", Form::OrNone(&Form::AtLeastOne), "none", "Without an outline, a limit on the chip's longer side over its shorter"),
    ("rotation", Form::Switch, "on", "Whether blocks may be turned and mirrored"),
    ("pins", Form::one_of("pin rule", PinRule::ALL), "offsets", "Where pins are: offsets or centres"),
]));

/// The settings that say what is minimised.
#[rustfmt::skip]
pub(crate) fn cost() -> Vec<Setting> {
    let objective = ("objective", Form::one_of("objective", Objective::ALL), "", "What is minimised; by default area without nets, wirelength in an outline, else area+wirelength");
    let weights = ("weights", Form::Weights, "1:1", "The weights of an objective's two terms");
    [table("matrix", [objective]), table("cost", [weights])].concat()
}

/// Every setting, where these outside programs may stand in for a representation.
#[rustfmt::skip]
pub(crate) fn all(registry: &Registry, programs: Vec<String>) -> Vec<Setting> {
    let solvers = registry.solvers().map(|it| it.name().to_owned()).collect();
    let sizers = registry.sizers().map(|it| it.name().to_owned()).collect();
    let methods = table("matrix", [
        ("representation", Form::OneOf { kind: "representation", names: solvers, others: programs }, "", "A representation, or an outside program"),
        ("sizer", Form::OneOf { kind: "sizer", names: sizers, others: vec![NO_SIZER.to_owned()] }, "", "What shapes soft blocks; `none` leaves that to the annealer's moves"),
    ]);
    let budget = table("budget", [
        ("moves", Form::Count, "", "The moves of a run; the result then repeats exactly"),
        ("moves-per-block", Form::Count, "", "The moves of a run, per block of the circuit"),
        ("time", Form::Positive, "", "The CPU seconds of a run"),
        ("time-per-block", Form::Positive, "", "The CPU seconds of a run, per block of the circuit"),
        ("match-time", Form::Text, "", "The column whose CPU time, on the same circuit and seed, is the budget"),
        ("grace", Form::SecondsOrPercent, "", "The CPU seconds, or a share such as \"25%\", by which a run may pass its time before it is `over-budget`; by default 10% and 0.03 s"),
        ("timeout", Form::OrNone(&Form::Positive), "none", "The seconds after which a run is ended and counts as failed"),
    ]);
    [methods, cost(), budget, CONVENTIONS.clone(), parameters(registry)].concat()
}

/// The parameters that the solvers declare.
pub(crate) fn parameters(registry: &Registry) -> Vec<Setting> {
    let row = |&Parameter { name, kind, default, description, .. }: &Parameter| {
        let mut all = registry.solvers().flat_map(Solver::parameters);
        let form = match kind {
            // Where solvers disagree about a name, each checks the value for itself.
            _ if all.any(|other| other.name == name && other.kind != kind) => Form::Text,
            Kind::Positive => Form::Positive,
            Kind::Switch => Form::Switch,
            Kind::OneOf(words) => Form::one_of(name, words),
            _ => Form::Text,
        };
        (name, form, default, description)
    };
    table(PARAMETERS, registry.parameters().map(row))
}

type Row = (&'static str, Form, &'static str, &'static str);

fn table(table: &'static str, rows: impl IntoIterator<Item = Row>) -> Vec<Setting> {
    let rows = rows.into_iter();
    rows.map(|(name, form, default, help)| Setting { table, name, form, default, help }).collect()
}

impl Setting {
    /// Its key in `[matrix]`, where it takes a list of values.
    pub(crate) fn axis(&self) -> String {
        format!("{}{}", self.name, if self.table == "matrix" { "s" } else { "" })
    }

    /// Settings with the same slot are alternatives: a run has only one of them.
    pub(crate) fn slot(&self) -> &'static str {
        match self.name {
            "moves" | "moves-per-block" | "time" | "time-per-block" | "match-time" => "budget",
            "whitespace" => "outline",
            name => name,
        }
    }

    pub(crate) fn default_value(&self) -> Option<Value> {
        self.form.parse(self.default).ok().filter(|_| !self.default.is_empty())
    }

    /// Its help, with its default.
    pub(crate) fn description(&self) -> String {
        match self.default {
            "" => self.help.to_owned(),
            default => format!("{} [default: {default}]", self.help),
        }
    }
}

/// The name of a setting as records and the headings of `runs.csv` spell it.
pub(crate) fn heading(name: &str) -> String {
    name.replace('-', "_")
}

/// The values that some settings were given, by heading.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Given(pub(crate) Map<String, Value>);

impl Given {
    pub(crate) fn set(&mut self, name: &str, value: impl Into<Value>) {
        self.0.insert(heading(name), value.into());
    }

    /// The value of `name`, which is null if it was given as `none`.
    pub(crate) fn value(&self, name: &str) -> Option<&Value> {
        self.0.get(&heading(name))
    }

    /// The value of `name`, unless it was not given or is `none`.
    pub(crate) fn get<T: DeserializeOwned>(&self, name: &str) -> Option<T> {
        T::deserialize(self.value(name)?).ok()
    }

    /// As [`Self::get`], for one of the engine's enums.
    pub(crate) fn named<T: FromStr>(&self, name: &str) -> Option<T> {
        self.value(name)?.as_str()?.parse().ok()
    }

    pub(crate) fn weights(&self) -> Option<Weights> {
        self.get("weights")
            .map(|[geometry, wirelength]: [f64; 2]| Weights::new(geometry, wirelength))
    }

    pub(crate) fn conventions(&self) -> Conventions {
        let mut conventions = Conventions::default();
        conventions.pads = self.named("pads").unwrap_or_default();
        conventions.pins = self.named("pins").unwrap_or_default();
        conventions.soft = self.get("soft").map(|[min, max]: [f64; 2]| AspectRange { min, max });
        conventions.max_aspect = self.get("max-aspect");
        conventions.rotation = self.get("rotation").unwrap_or(true);
        let aspect = self.get("outline-aspect").unwrap_or(1.0);
        conventions.outline = match (self.get("whitespace"), self.get("outline")) {
            (Some(percent), _) => OutlineRule::Whitespace { percent, aspect },
            (_, Some(size)) => OutlineRule::Fixed(size),
            _ if self.value("whitespace").or(self.value("outline")).is_some() => OutlineRule::Free,
            _ => OutlineRule::FromFile,
        };
        conventions
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stated_defaults_are_the_engines() {
        let mut given = Given::default();
        for setting in all(&Registry::builtin(), Vec::new()) {
            assert_eq!(setting.default_value().is_none(), setting.default.is_empty());
            setting.default_value().into_iter().for_each(|value| given.set(setting.name, value));
        }
        assert_eq!(given.conventions(), Conventions::default());
        assert_eq!(given.weights(), Some(Weights::default()));
    }
}
