//! The columns that representations and variants make, and the exclusions that thin them out.

use std::collections::HashSet;

use super::choice::Choice;
use super::draft::Draft;
use super::file::{Cells, Exclusion};
use super::fits;
use super::written::{At, Checked};

/// A representation, a variant that names its own, or a representation with a variant's settings.
pub(super) struct Column<'a> {
    pub(super) label: String,
    variant: Option<&'a str>,
    pub(super) choices: Vec<&'a Choice>,
}

impl Cells {
    pub(super) fn columns(&self) -> Checked<Vec<Column<'_>>> {
        let (whole, partial): (Vec<_>, Vec<_>) =
            self.variants.iter().partition(|it| it.is_column());
        let mut columns = Vec::new();
        for representation in &self.representations {
            let name = &representation.word.value;
            if partial.is_empty() {
                let choices = vec![representation];
                columns.push(Column { label: name.clone(), variant: None, choices });
            }
            columns.extend(partial.iter().map(|variant| Column {
                label: format!("{name} {}", *variant.name),
                variant: Some(&variant.name),
                choices: variant.choices.iter().chain([representation]).collect(),
            }));
        }
        columns.extend(whole.iter().map(|variant| Column {
            label: variant.name.value.clone(),
            variant: Some(&variant.name),
            choices: variant.choices.iter().collect(),
        }));
        let mut labels = HashSet::new();
        if let Some(twin) = columns.iter().find(|column| !labels.insert(&column.label)) {
            let cause = format!("two columns are called `{}`; rename the variant", twin.label);
            return Err(twin.choices[0].word.with(cause));
        }
        Ok(columns)
    }
}

impl Exclusion {
    pub(super) fn covers(&self, column: &Column<'_>, draft: &Draft<'_>) -> bool {
        let is_variant = |pattern: &At<String>| {
            column.variant.into_iter().chain([column.label.as_str()]).any(|it| fits(pattern, it))
        };
        let is_benchmark = |pattern: &At<String>| draft.subject.answers_to(pattern);
        (self.benchmarks.is_empty() || self.benchmarks.iter().any(is_benchmark))
            && (self.variants.is_empty() || self.variants.iter().any(is_variant))
            && self.settings.iter().all(|values| values.iter().any(|it| draft.has(it)))
    }
}
