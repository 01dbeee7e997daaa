//! From the keys and values of a file to checked values of settings.

use std::collections::{HashMap, HashSet};

use super::fits;
use super::source::Source;
use super::written::{At, Checked, Table, Value, Written};
use crate::setting::{Form, Setting};

/// A setting with a value that it takes.
#[derive(Clone)]
pub(super) struct Choice {
    pub(super) setting: Setting,
    /// The value as the file spells it.
    pub(super) word: At<String>,
    pub(super) value: serde_json::Value,
    /// Whether a glob such as `*` found it, rather than the file naming it.
    pub(super) is_from_glob: bool,
}

impl Choice {
    /// One value of `setting`. A list of two is one value where that is a pair: `[1, 2]` is `1:2`.
    pub(super) fn one(setting: &Setting, written: &Value) -> Checked<Self> {
        let word = match &written.value {
            Written::List(pair) if pair.len() == 2 && setting.form.is_pair() => {
                format!("{}:{}", *pair[0].one()?, *pair[1].one()?)
            }
            _ => written.one()?.value.clone(),
        };
        let value = setting.form.parse(&word).map_err(|cause| written.with(cause))?;
        Ok(Self { setting: setting.clone(), word: written.with(word), value, is_from_glob: false })
    }

    /// The values of an axis. A glob stands for the names that fit it.
    pub(super) fn list(setting: &Setting, written: &Value) -> Checked<Vec<Self>> {
        let (mut list, mut seen) = (Vec::new(), HashSet::new());
        for item in written.items()? {
            let mut found = Vec::new();
            if let (Form::OneOf { names, .. }, Written::One(glob)) = (&setting.form, &item.value) {
                found.extend(names.iter().filter(|name| *name != glob && fits(glob, name)));
            }
            if found.is_empty() {
                let choice = Self::one(setting, item)?;
                if !seen.insert(choice.word.value.clone()) {
                    return Err(item.with(format!("`{}` is listed twice", *choice.word)));
                }
                list.push(choice);
            }
            for name in found.into_iter().filter(|&name| seen.insert(name.clone())) {
                let choice = Self::one(setting, &item.with(Written::One(name.clone())))?;
                list.push(Self { is_from_glob: true, ..choice });
            }
        }
        Ok(list)
    }
}

impl Source<'_> {
    /// The setting that `key` names, among those that are `allowed`. The table may also have the
    /// `other` keys, which are only suggested here.
    pub(super) fn setting(
        &self,
        key: &At<String>,
        allowed: impl Fn(&Setting) -> bool,
        other: &[&str],
    ) -> Checked<&Setting> {
        let settings = || self.settings.iter().filter(|it| allowed(it));
        let valid = other.iter().copied().chain(settings().map(|it| it.name as &str));
        settings().find(|it| it.name == **key).ok_or_else(|| key.with(self.unknown(key, valid)))
    }

    /// The value of each key of `table`, but for the `other` keys.
    pub(super) fn choices(
        &self,
        table: &Table,
        allowed: impl Fn(&Setting) -> bool,
        other: &[&str],
    ) -> Checked<Vec<Choice>> {
        let mut choices = Vec::new();
        for (key, value) in table.0.iter().filter(|(key, _)| !other.contains(&key.as_str())) {
            choices.push(Choice::one(self.setting(key, &allowed, other)?, value)?);
        }
        self.refuse_rivals(choices.iter()).map(|()| choices)
    }

    /// Refuses two choices of which a run can have only one, such as `moves` and `time`.
    pub(super) fn refuse_rivals<'c>(
        &self,
        choices: impl Iterator<Item = &'c Choice>,
    ) -> Checked<()> {
        let mut slots = HashMap::new();
        for later in choices {
            if let Some(earlier) = slots.insert(later.setting.slot(), later) {
                let (name, place) = (earlier.setting.name, self.place(&earlier.word.span));
                let cause = format!("this clashes with `{name}` at {place}; keep one of them");
                return Err(later.word.with(cause));
            }
        }
        Ok(())
    }
}
