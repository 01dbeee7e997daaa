//! Reading the values of settings, and refusing those that contradict each other.

use std::collections::HashSet;

use floorlab_engine::UnknownName;

use super::setting::{Draft, Form, Setting};
use super::source::{Field, Span, Value};
use super::{Experiment, fits};
use crate::store::NO_SIZER;
use crate::system::error::{Error, Result};

/// A setting with a value that it takes.
#[derive(Clone)]
pub(super) struct Choice {
    pub(super) setting: Setting,
    pub(super) word: String,
    pub(super) span: Span,
    /// Whether a glob such as `*` found it, rather than the file naming it.
    pub(super) is_from_glob: bool,
}

impl Choice {
    pub(super) fn apply(&self, draft: &mut Draft) {
        self.setting.apply(draft, &self.word).expect("the value was tried when it was read");
    }
}

impl Experiment<'_> {
    /// The settings of one table, which may hold those that are `allowed`.
    pub(super) fn choices(
        &self,
        fields: &[Field<'_>],
        allowed: impl Fn(&Setting) -> bool,
    ) -> Result<Vec<Choice>> {
        let choice = |field: &Field<'_>| {
            let setting = Setting::all().filter(&allowed).find(|it| it.name == field.key);
            let valid = Setting::all().filter(&allowed).map(|setting| setting.name);
            self.choice(setting.ok_or_else(|| self.stray(field, valid))?, field.value)
        };
        let choices: Vec<Choice> = fields.iter().map(choice).collect::<Result<_>>()?;
        self.refuse_rivals(&choices.iter().collect::<Vec<_>>())?;
        Ok(choices)
    }

    /// The values of an axis. Globs stand for names of the registry.
    pub(super) fn list(&self, setting: Setting, value: &Value<'_>) -> Result<Vec<Choice>> {
        let (mut list, mut seen) = (Vec::new(), HashSet::new());
        for item in self.source.items(value)? {
            let glob = item.get_ref().as_str().filter(|text| text.contains(['*', '?']));
            let mut names = self.registered(setting).unwrap_or_default();
            names.retain(|name| glob.is_some_and(|glob| fits(glob, name)));
            if names.is_empty() {
                let choice = self.choice(setting, item)?;
                if !seen.insert(choice.word.clone()) {
                    let cause = format!("`{}` is listed twice", choice.word);
                    return Err(self.source.error(&choice.span, cause));
                }
                list.push(choice);
            }
            let fresh = names.into_iter().map(str::to_owned).filter(|it| seen.insert(it.clone()));
            list.extend(fresh.map(|word| Choice {
                setting,
                word,
                span: item.span(),
                is_from_glob: true,
            }));
        }
        Ok(list)
    }

    pub(super) fn choice(&self, setting: Setting, value: &Value<'_>) -> Result<Choice> {
        if value.get_ref().is_array() && !matches!(setting.form, Form::Pair) {
            return Err(self.source.expected(value, "one value; lists of values go in [matrix]"));
        }
        self.source.parsed(value, |word| {
            if let Some(mut known) = self.registered(setting) {
                match setting.name {
                    "sizer" => known.push(NO_SIZER),
                    _ => known.extend(self.programs.iter().map(|program| program.name.as_str())),
                }
                if !known.contains(&word) {
                    return Err(UnknownName::new(setting.name, word, known).to_string());
                }
            }
            setting.apply(&mut Draft::default(), word)?;
            Ok(Choice { setting, word: word.to_owned(), span: value.span(), is_from_glob: false })
        })
    }

    /// The registry's names, if `setting` takes those.
    fn registered(&self, setting: Setting) -> Option<Vec<&str>> {
        match setting.name {
            "representation" => Some(self.registry.solvers().map(|it| it.name()).collect()),
            "sizer" => Some(self.registry.sizers().map(|it| it.name()).collect()),
            _ => None,
        }
    }

    /// A key that is unknown here; it may be a setting in the wrong table.
    pub(super) fn stray(
        &self,
        field: &Field<'_>,
        valid: impl IntoIterator<Item = &'static str>,
    ) -> Error {
        let (key, section) =
            match Setting::all().find(|it| [it.name, it.axis_name()].contains(&field.key)) {
                Some(setting) => (setting.axis_name(), setting.section),
                None if matches!(field.key, "benchmarks" | "seeds") => (field.key, "matrix"),
                None => return self.source.unknown(field, valid),
            };
        self.source.error(&field.key_span, format!("`{key}` belongs in [{section}]"))
    }

    pub(super) fn refuse_rivals(&self, choices: &[&Choice]) -> Result<()> {
        for (index, later) in choices.iter().enumerate() {
            let slot = later.setting.slot();
            if let Some(earlier) = choices[..index].iter().find(|it| it.setting.slot() == slot) {
                let (name, place) = (earlier.setting.name, self.source.place(&earlier.span));
                let cause = format!("this clashes with `{name}` at {place}; keep one of them");
                return Err(self.source.error(&later.span, cause));
            }
        }
        Ok(())
    }
}
