//! The parameters that outside programs declare. Each is a placeholder for its program, and a
//! setting for the experiment, like a solver's parameter.

use std::collections::BTreeMap;

use super::command_line::{PLACEHOLDERS, is_placeholder_name};
use super::program::ProgramEntry;
use super::written::Checked;
use crate::setting::{Form, Given, PARAMETERS, Setting, heading};
use crate::store::is_column;

/// The keys of `[matrix]`, `[[variant]]` and `[[exclude]]` that are neither settings nor columns.
const OTHER_KEYS: [&str; 3] = ["benchmarks", "name", "seeds"];

impl ProgramEntry {
    /// Refuses a parameter that no argument uses, or whose name means something else already.
    pub(super) fn check_parameters(&self, settings: &[Setting]) -> Checked<()> {
        for (name, default) in &self.parameters.0 {
            default.one()?;
            let spelt = heading(name);
            let is_taken = is_column(&spelt)
                || PLACEHOLDERS.iter().chain(&OTHER_KEYS).any(|it| heading(it) == spelt)
                || settings.iter().any(|it| [heading(it.name), it.axis()].contains(&spelt));
            let cause = if !is_placeholder_name(name) || name.contains(':') {
                "a parameter's name is a small letter, and then letters, digits, - and _".to_owned()
            } else if is_taken {
                format!("floorlab uses `{}` itself; give the parameter another name", **name)
            } else if !self.arguments().any(|it| it.contains(&format!("{{{}}}", **name))) {
                format!("no argument has {{{}}}, so the parameter would have no effect", **name)
            } else {
                continue;
            };
            return Err(name.with(cause));
        }
        Ok(())
    }

    /// The name and the default of each parameter.
    pub(super) fn defaults(&self) -> impl Iterator<Item = (&str, &str)> {
        let parameters = self.parameters.0.iter();
        parameters
            .filter_map(|(name, default)| Some((name.as_str(), default.one().ok()?.value.as_str())))
    }

    /// The value of each parameter in a cell that is `given` these settings.
    pub(super) fn values(&self, given: &Given) -> BTreeMap<String, String> {
        let value = |name, default: &str| given.get(name).unwrap_or_else(|| default.to_owned());
        self.defaults().map(|(name, default)| (name.to_owned(), value(name, default))).collect()
    }
}

/// A setting for each parameter of `programs`. Programs may share a name.
pub(super) fn settings(programs: &[ProgramEntry]) -> Vec<Setting> {
    let mut defaults = BTreeMap::new();
    for (name, default) in programs.iter().flat_map(ProgramEntry::defaults) {
        // A setting has a default only if all its programs agree on it.
        let agreed = defaults.entry(name).or_insert(default);
        if *agreed != default {
            *agreed = "";
        }
    }
    // Settings have static names. These few bytes are never freed.
    let lasting = |text: &str| &*text.to_owned().leak();
    let setting = |(name, default)| Setting {
        table: PARAMETERS,
        name: lasting(name),
        form: Form::Text,
        default: lasting(default),
        help: "A parameter of an outside program",
    };
    defaults.into_iter().map(setting).collect()
}
