//! The figures that a subcommand prints: one JSON object, or a line each.

use floorlab_engine::circuit::{Floorplan, Instance, Readable};
use floorlab_engine::cost::Problem;
use serde_json::{Map, Value};

use crate::catalog::{Benchmark, Scores};
use crate::setting::{CONVENTIONS, Given, heading};
use crate::store::Metrics;
use crate::system::console;

#[derive(Default)]
pub(super) struct Figures(pub(super) Map<String, Value>);

impl Figures {
    pub(super) fn add(&mut self, name: &str, value: impl Into<Value>) -> &mut Self {
        self.0.insert(name.to_owned(), value.into());
        self
    }

    pub(super) fn add_objective(&mut self, problem: &Problem) -> &mut Self {
        let weights = problem.weights();
        self.add("objective", problem.objective().name())
            .add("weights", [weights.geometry, weights.wirelength])
    }

    pub(super) fn add_metrics(&mut self, metrics: &(impl Into<Metrics> + Copy)) -> &mut Self {
        if let Ok(Value::Object(named)) = serde_json::to_value((*metrics).into()) {
            self.0.extend(named);
        }
        self
    }

    /// FloorSet's figures, where they apply, with a warning if they contradict `is_legal`.
    pub(super) fn add_scores(
        &mut self,
        of: &Benchmark,
        floorplan: Option<&Floorplan>,
        is_legal: bool,
    ) {
        let scores = Scores::new(&of.circuit, of.contest.as_ref(), floorplan);
        if let Some(remark) = scores.disagreement(is_legal) {
            tracing::warn!("{remark}");
        }
        self.0.extend(scores.0.into_iter().map(|(name, value)| (name.to_owned(), value)));
    }

    /// Figures mean little without these: the pad rule alone changes wirelength by 30%.
    pub(super) fn add_conventions(&mut self, given: &Given, instance: &Instance) -> &mut Self {
        for setting in CONVENTIONS.iter() {
            let value = match given.value(setting.name).cloned().or(setting.default_value()) {
                Some(switch @ Value::Bool(_)) => Some(setting.form.show(&switch).into()),
                other => other,
            };
            self.add(&heading(setting.name), value);
        }
        // The outline is shown by its size, however it was given.
        self.0.retain(|name, _| !["whitespace", "outline_aspect"].contains(&name.as_str()));
        self.add("outline", instance.outline()).add("max_aspect", instance.max_aspect())
    }

    pub(super) fn print(&self, json: bool) {
        if json {
            return console::print(Value::Object(self.0.clone()));
        }
        let width = self.0.keys().map(String::len).max().unwrap_or(0);
        for (name, value) in &self.0 {
            let shown = for_people(value);
            if !shown.is_empty() {
                console::print(format!(
                    "{name:width$}  {}",
                    shown.replace('\n', &format!("\n{:width$}  ", ""))
                ));
            }
        }
    }
}

/// Numbers get eight significant digits here; JSON has them all.
fn for_people(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => {
            let separator = if items.iter().all(Value::is_number) { ", " } else { "\n" };
            items.iter().map(for_people).collect::<Vec<_>>().join(separator)
        }
        Value::Number(number) if number.is_f64() => {
            Readable(number.as_f64().unwrap_or(f64::NAN)).to_string()
        }
        other => other.to_string(),
    }
}
