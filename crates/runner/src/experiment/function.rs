//! A Python function as a column. Its entry becomes that of an outside program, whose command
//! starts the Python package's own caller of such functions.

use floorlab_engine::circuit::Instance;
use serde_json::{Value, json};

use super::condition::CONDITIONS;
use super::program::{Input, ProgramEntry};
use super::written::{At, Checked};
use crate::store::Setup;
use crate::system::embedding;

/// The file in which the caller states the CPU seconds of the function alone.
pub(crate) const OWN_SECONDS: &str = "function.seconds";

/// The placeholder for [`keywords`]. No parameter can have its name.
pub(super) const KEYWORDS: &str = "python:keywords";

/// The conventions that the circuit's file holds already.
const APPLIED: [&str; 5] = ["soft", "whitespace", "outline", "outline_aspect", "pins"];

impl ProgramEntry {
    /// Fills in the command of an entry that has a `function`.
    pub(super) fn call_function(&mut self) -> Checked<()> {
        let Some(function) = &self.function else { return Ok(()) };
        if !self.command.is_empty() || !self.when.0.is_empty() {
            return Err(
                function.with("a `function` takes the place of `command` and `when`".into())
            );
        }
        let parts = function.rsplit_once(':').filter(|(file, _)| file.ends_with(".py"));
        let expected =
            || function.with("expected a file and a name, as in \"mine.py:place\"".into());
        let (file, name) = parts.ok_or_else(expected)?;
        let file = if file.starts_with('/') { file.to_owned() } else { format!("{{here}}/{file}") };
        let (python, keywords) = (embedding::python().to_string_lossy(), format!("{{{KEYWORDS}}}"));
        let caller =
            [&python, "-P", "-m", "floorlab._column", "{input}", "{placement}", OWN_SECONDS];
        let words = caller.into_iter().chain([&file, name, "{seed}", &keywords]).map(str::to_owned);
        let parameters = self.defaults().map(|(name, _)| format!("--set={name}={{{name}}}"));
        let command = words.chain(parameters).map(|word| function.with(word)).collect();
        // The circuit and the keywords tell it everything, so it provides for every condition.
        let case = |condition: &str| -> (At<String>, Vec<_>) {
            let budget = ["time", "moves"].contains(&condition);
            let word = budget.then(|| function.with(format!("--{condition}={{{condition}}}")));
            (function.with(condition.to_owned()), word.into_iter().collect())
        };
        self.when.0 = CONDITIONS.iter().map(|(condition, _)| case(condition)).collect();
        (self.command, self.input) = (command, Input::Toml);
        Ok(())
    }
}

/// What the circuit's file does not say of the problem, as the JSON of keywords for `solve`.
pub(super) fn keywords(setup: &Setup, instance: &Instance) -> String {
    let Value::Object(mut keywords) = json!(setup.conventions) else { return String::new() };
    keywords.insert("max_aspect".into(), json!(instance.max_aspect()));
    keywords.insert("objective".into(), json!(setup.objective));
    keywords.insert("weights".into(), json!(Some(setup.weights).filter(|it| *it != [1.0; 2])));
    keywords.retain(|name, value| !value.is_null() && !APPLIED.contains(&name.as_str()));
    Value::Object(keywords).to_string()
}
