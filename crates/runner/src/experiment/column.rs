//! The columns that representations and variants make, and the exclusions that thin them out.

use std::collections::HashSet;

use super::benchmarks::Subject;
use super::choice::Choice;
use super::file::Exclusion;
use super::setting::Draft;
use super::{Experiment, fits};
use crate::system::error::Result;

/// A representation, a variant, or one under the other.
pub(super) struct Column<'a> {
    pub(super) label: String,
    variant: Option<&'a str>,
    pub(super) choices: Vec<&'a Choice>,
}

impl Experiment<'_> {
    pub(super) fn columns(&self) -> Vec<Column<'_>> {
        let (whole, partial): (Vec<_>, Vec<_>) =
            self.variants.iter().partition(|it| it.is_column());
        let mut columns = Vec::new();
        for representation in &self.representations {
            let name = &representation.word;
            if partial.is_empty() {
                let choices = vec![representation];
                columns.push(Column { label: name.clone(), variant: None, choices });
            }
            columns.extend(partial.iter().map(|variant| Column {
                label: format!("{name} {}", variant.name.get_ref()),
                variant: Some(variant.name.get_ref()),
                choices: variant.choices.iter().chain([representation]).collect(),
            }));
        }
        columns.extend(whole.iter().map(|variant| Column {
            label: variant.name.get_ref().clone(),
            variant: Some(variant.name.get_ref()),
            choices: variant.choices.iter().collect(),
        }));
        columns
    }

    pub(super) fn check_labels(&self, columns: &[Column<'_>]) -> Result<()> {
        let mut labels = HashSet::new();
        match columns.iter().find(|column| !labels.insert(&column.label)) {
            Some(Column { label, choices, .. }) => Err(self.source.error(
                &choices[0].span,
                format!("two columns are called `{label}`; rename the variant"),
            )),
            None => Ok(()),
        }
    }
}

impl Exclusion {
    pub(super) fn covers(&self, subject: &Subject, column: &Column<'_>, draft: &Draft) -> bool {
        // A draft has a value already if setting it changes nothing.
        let holds = |choice: &Choice| {
            let mut changed = draft.clone();
            choice.apply(&mut changed);
            changed == *draft
        };
        let is_variant = |pattern: &String| {
            column.variant.into_iter().chain([column.label.as_str()]).any(|it| fits(pattern, it))
        };
        (self.benchmarks.is_empty() || self.benchmarks.iter().any(|it| subject.answers_to(it)))
            && (self.variants.is_empty() || self.variants.iter().any(is_variant))
            && self.settings.iter().all(|values| values.iter().any(holds))
    }
}
