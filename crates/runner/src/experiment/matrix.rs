//! The product of an experiment's axes, less its exclusions.

use std::collections::{BTreeMap, HashSet};

use floorlab_engine::UnknownName;

use super::admission::Findings;
use super::benchmarks::Subject;
use super::choice::Choice;
use super::column::Column;
use super::draft::Draft;
use super::file::{Experiment, Named};
use super::resolve::Resolved;
use super::seeds::Seeds;
use super::written::{Checked, Span};
use crate::store::Setup;
use crate::system::error::{Error, Result};

/// The most configurations, each of which is held in memory.
const MAX_CONFIGURATIONS: usize = 100_000;
/// The most cells.
const MAX_CELLS: usize = 10_000_000;

/// Every cell of an experiment: each configuration with each seed, in that order.
pub(crate) struct Matrix {
    pub(crate) subjects: Vec<Subject>,
    pub(crate) configurations: Vec<Configuration>,
    pub(crate) seeds: Seeds,
}

/// A cell without its seed.
pub(crate) struct Configuration {
    /// An index into [`Matrix::subjects`].
    pub(crate) subject: usize,
    pub(crate) variant: String,
    pub(crate) setup: Setup,
    /// The configuration whose CPU time is this one's budget.
    pub(crate) pacer: Option<usize>,
    /// The variant without the values of axes.
    column: String,
    /// Where the file gives its budget.
    span: Span,
    /// Whether a parameter that would have told it from another had no effect.
    is_reduced: bool,
}

/// What has been made and found while the matrix is expanded.
#[derive(Default)]
struct Expansion {
    configurations: Vec<Configuration>,
    /// Subject, variant and objective, which tell configurations apart.
    taken: HashSet<(usize, String, String)>,
    used_exclusions: HashSet<usize>,
    findings: Findings,
}

impl Experiment<'_> {
    /// Reads every circuit, or its substitute, and checks every configuration.
    pub(crate) fn expand(
        &self,
        substitutes: &BTreeMap<String, String>,
        budget_factor: f64,
    ) -> Result<Matrix> {
        let names = self.benchmark_names()?;
        let columns = self.cells.columns().map_err(|it| self.source.refuse(it))?;
        self.check_size(names.len().saturating_mul(columns.len()))?;
        let subjects = self.load(names, substitutes)?;
        self.check_patterns(&subjects)?;
        let mut expansion = Expansion::default();
        for (index, subject) in subjects.iter().enumerate() {
            let first = expansion.configurations.len();
            for column in &columns {
                (self.expand_column((index, subject), column, budget_factor, &mut expansion))
                    .map_err(|it| self.source.refuse(it))?;
            }
            let own = without_repeats(expansion.configurations.split_off(first));
            expansion.configurations.extend(own);
            self.find_pacers(&mut expansion.configurations, first, subject)?;
        }
        if let Some(unused) = expansion.findings.unused.into_values().flatten().next() {
            return Err(self.source.refuse(unused));
        }
        for (index, exclusion) in self.cells.exclusions.iter().enumerate() {
            if !expansion.used_exclusions.contains(&index) {
                tracing::warn!("{}: this excludes nothing", self.source.place(&exclusion.span));
            }
        }
        expansion.findings.warnings.iter().for_each(|warning| tracing::warn!("{warning}"));
        if expansion.configurations.is_empty() {
            return Err(Error::input(format!(
                "{}: every cell is left out",
                self.source.path.display()
            )));
        }
        Ok(Matrix {
            subjects,
            configurations: expansion.configurations,
            seeds: self.cells.seeds.clone(),
        })
    }

    fn check_size(&self, pairs: usize) -> Result<()> {
        let configurations =
            self.cells.axes.iter().map(Vec::len).fold(pairs, usize::saturating_mul);
        let (limit, what) = if configurations > MAX_CONFIGURATIONS {
            (MAX_CONFIGURATIONS, "cells for each seed")
        } else if configurations.saturating_mul(self.cells.seeds.count()) > MAX_CELLS {
            (MAX_CELLS, "cells")
        } else {
            return Ok(());
        };
        let place = self.source.place(&self.cells.benchmarks[0].span);
        Err(Error::input(format!("{place}: the matrix passes the limit of {limit} {what}")))
    }

    fn check_patterns(&self, subjects: &[Subject]) -> Result<()> {
        for Named { name, .. } in &self.cells.per_benchmark {
            if !subjects.iter().any(|subject| subject.answers_to(name)) {
                let valid = subjects.iter().map(|subject| subject.name.as_str());
                let cause = UnknownName::new("benchmark", name, valid);
                return Err(self.source.error(&name.span, cause));
            }
        }
        Ok(())
    }

    fn expand_column(
        &self,
        (index, subject): (usize, &Subject),
        column: &Column<'_>,
        budget_factor: f64,
        expansion: &mut Expansion,
    ) -> Checked<()> {
        let tables = self.cells.per_benchmark.iter().filter(|it| subject.answers_to(&it.name));
        let pinned: Vec<&Choice> =
            tables.flat_map(|table| &table.choices).chain(column.choices.iter().copied()).collect();
        let is_free = |axis: &&Vec<Choice>| {
            pinned.iter().all(|choice| choice.setting.slot() != axis[0].setting.slot())
        };
        let axes: Vec<&Vec<Choice>> = self.cells.axes.iter().filter(is_free).collect();
        for point in product(&axes) {
            let choices = self.cells.common.iter().chain(point.iter().chain(&pinned).copied());
            let draft = Draft::new(subject, &column.choices, choices, self.registry);
            let excluding = self.cells.exclusions.iter().enumerate();
            let excluding = excluding.filter(|(_, rule)| rule.covers(column, &draft));
            let excluding: Vec<usize> = excluding.map(|(index, _)| index).collect();
            if !excluding.is_empty() {
                expansion.used_exclusions.extend(excluding);
                continue;
            }
            let resolved = self.resolve(&draft, budget_factor, &mut expansion.findings)?;
            let Some(Resolved { setup, idle, ignored }) = resolved else { continue };
            let mut variant = column.label.clone();
            let mut is_reduced = column.choices.iter().any(|it| ignored.contains(&it.setting.name));
            for (choice, _) in point.iter().zip(&axes).filter(|(_, axis)| axis.len() > 1) {
                let (name, key) = (choice.setting.name, choice.setting.axis());
                if let Some((_, why)) = idle.iter().find(|it| it.0 == choice.setting.slot()) {
                    expansion
                        .findings
                        .warnings
                        .insert(format!("`{key}` adds no cells where {why}"));
                } else if ignored.contains(&name) {
                    is_reduced = true;
                } else if name != "objective" {
                    variant += &format!(" {name}={}", *choice.word);
                }
            }
            if expansion.taken.insert((index, variant.clone(), setup.objective.clone())) {
                let span = draft.choices.get("budget").map_or(0..0, |it| it.word.span.clone());
                let (subject, column, pacer) = (index, column.label.clone(), None);
                let next =
                    Configuration { subject, variant, setup, pacer, column, span, is_reduced };
                expansion.configurations.push(next);
            }
        }
        Ok(())
    }

    /// Gives a pacer to each configuration with `match-time`, among those from `first` on.
    fn find_pacers(
        &self,
        all: &mut [Configuration],
        first: usize,
        subject: &Subject,
    ) -> Result<()> {
        for index in first..all.len() {
            let follower = &all[index];
            let Some(name) = &follower.setup.budget.matched else { continue };
            let alike = (first..all.len()).filter(|&other| {
                let (ours, theirs) = (&follower.setup, &all[other].setup);
                theirs.budget.matched.is_none()
                    && (ours.objective == theirs.objective
                        && ours.conventions == theirs.conventions)
            });
            let named = |&other: &usize| [&all[other].variant, &all[other].column].contains(&name);
            let mut found: Vec<usize> = alike.clone().filter(named).collect();
            if found.is_empty() {
                found.extend(alike.clone().filter(|&it| all[it].setup.representation == *name));
            }
            let [pacer] = found[..] else {
                let valid: Vec<_> = alike.map(|it| format!("`{}`", all[it].variant)).collect();
                let cause = format!(
                    "on {}, `match-time` must name one column with the same objective and \
                     conventions and a budget of its own; there are: {}",
                    subject.name,
                    if valid.is_empty() { "none".to_owned() } else { valid.join(", ") }
                );
                return Err(self.source.error(&follower.span, cause));
            };
            all[index].pacer = Some(pacer);
        }
        Ok(())
    }
}

/// Drops each configuration that repeats another because a parameter had no effect on it.
fn without_repeats(mut all: Vec<Configuration>) -> Vec<Configuration> {
    let key = |it: &Configuration| format!("{:?}", it.setup);
    let mut seen: HashSet<String> = all.iter().filter(|it| !it.is_reduced).map(key).collect();
    all.retain(|it| !it.is_reduced || seen.insert(key(it)));
    all
}

/// One choice from each axis, in every way; the last axis runs fastest.
fn product<'a>(axes: &[&'a Vec<Choice>]) -> impl Iterator<Item = Vec<&'a Choice>> {
    let count: usize = axes.iter().map(|axis| axis.len()).product();
    (0..count).map(move |index| {
        let mut stride = count;
        let pick = |axis: &&'a Vec<Choice>| {
            stride /= axis.len();
            &axis[index / stride % axis.len()]
        };
        axes.iter().map(pick).collect()
    })
}
