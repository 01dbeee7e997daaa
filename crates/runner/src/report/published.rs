//! Other people's figures, each with its source and the conventions under which it holds.

use std::collections::BTreeMap;
use std::path::Path;

use floorlab_engine::UnknownName;
use floorlab_engine::cost::Objective;
use serde::Deserialize;
use toml::Spanned;

use super::Metric;
use super::survey::Case;
use crate::setting::{CONVENTIONS, Given};
use crate::store::Conventions;
use crate::system::error::{Error, Result};
use crate::system::files;

const BUILT_IN: &str = include_str!("../../experiments/published/figures.toml");
/// The value of a convention that the source leaves open. It matches any.
const UNSTATED: &str = "unstated";

/// The content of files like `experiments/published/figures.toml`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Published {
    /// The hash of each circuit, so that another circuit of its name gets no figures.
    #[serde(default)]
    circuits: BTreeMap<String, String>,
    #[serde(rename = "column")]
    pub(crate) columns: Vec<Column>,
}

/// The results of one program under one objective.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Column {
    pub(crate) name: String,
    pub(crate) source: String,
    objective: Spanned<String>,
    /// Those that differ from the defaults, spelled as in `runs.csv`.
    #[serde(default)]
    conventions: BTreeMap<Spanned<String>, String>,
    /// By circuit, then by the name of a column of `runs.csv`.
    figures: BTreeMap<String, BTreeMap<Spanned<String>, f64>>,
}

impl Published {
    pub(crate) fn built_in() -> Result<Self> {
        Self::parse(Path::new("figures.toml"), BUILT_IN)
    }

    /// Adds the columns of a user's file.
    pub(crate) fn read(&mut self, path: &Path) -> Result<()> {
        let more = Self::parse(path, &files::read_text(path)?)?;
        self.circuits.extend(more.circuits);
        self.columns.extend(more.columns);
        Ok(())
    }

    fn parse(path: &Path, text: &str) -> Result<Self> {
        let file: Self = toml::from_str(text).map_err(|cause| {
            Error::at(path, text, cause.span().unwrap_or(0..0), cause.message())
        })?;
        let objectives =
            Objective::ALL.iter().map(|objective| objective.name()).collect::<Vec<_>>();
        let conventions: Vec<_> = CONVENTIONS.iter().map(|it| it.name).collect();
        let figures = [Metric::ALL.map(Metric::name).as_slice(), &["edges", "hpwl_mm"]].concat();
        let require = |kind, name: &Spanned<String>, valid: &[&str]| {
            if valid.contains(&name.get_ref().as_str()) {
                return Ok(());
            }
            let unknown = UnknownName::new(kind, name.get_ref(), valid.iter().copied());
            Err(Error::at(path, text, name.span(), unknown))
        };
        for column in &file.columns {
            require("objective", &column.objective, &objectives)?;
            for name in column.conventions.keys() {
                require("convention", name, &conventions)?;
            }
            for name in column.figures.values().flat_map(BTreeMap::keys) {
                require("figure", name, &figures)?;
            }
        }
        Ok(file)
    }

    /// The figure of `column` that compares with runs on `case`, if it has one.
    pub(crate) fn figure<S>(&self, column: &Column, case: &Case<S>, name: &str) -> Option<f64> {
        let figure = column.figures.get(&case.benchmark)?.get(name)?;
        let hash = self.circuits.get(&case.benchmark);
        let compares = hash.is_none_or(|hash| case.circuit_hash.starts_with(hash))
            && *column.objective.get_ref() == case.objective
            && case.weights == [1.0; 2]
            && (column.convention_values().iter().zip(case.conventions.values()))
                .all(|(published, ours)| *published == ours || published == UNSTATED);
        compares.then_some(*figure)
    }
}

impl Column {
    fn convention_values(&self) -> Vec<String> {
        let mut given = Given::default();
        for setting in CONVENTIONS.iter() {
            if let Some(word) = self.conventions.get(setting.name) {
                given.set(setting.name, setting.form.parse(word).unwrap_or(word.as_str().into()));
            }
        }
        Conventions::resolve(&CONVENTIONS, &given, None).values()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_built_in_figure_is_tied_to_a_circuits_hash() {
        let published = Published::built_in().unwrap();
        for name in published.columns.iter().flat_map(|column| column.figures.keys()) {
            assert!(published.circuits.contains_key(name), "{name} has no hash");
        }
    }
}
