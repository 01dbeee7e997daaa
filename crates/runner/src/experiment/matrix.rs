//! The product of an experiment's axes, less its exclusions.

use std::collections::{BTreeMap, HashSet};

use floorlab_engine::UnknownName;

use super::admission::Findings;
use super::benchmarks::Subject;
use super::choice::Choice;
use super::column::Column;
use super::draft::Draft;
use super::file::{Cells, Experiment, Named};
use super::resolve::Resolved;
use super::seeds::Seeds;
use super::written::{At, Checked, Span};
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
    /// The label of its column, which is the variant without the values of axes.
    column: String,
    /// Where the file gives its budget.
    span: Span,
    /// Whether a parameter that would have told it from another had no effect.
    is_reduced: bool,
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
        let configurations = (self.configurations(&subjects, &columns, budget_factor))
            .map_err(|it| self.source.refuse(it))?;
        if configurations.is_empty() {
            let path = self.source.path.display();
            return Err(Error::input(format!("{path}: every cell is left out")));
        }
        Ok(Matrix { subjects, configurations, seeds: self.cells.seeds.clone() })
    }

    fn check_size(&self, pairs: usize) -> Result<()> {
        let Cells { axes, seeds, benchmarks, .. } = &self.cells;
        let configurations = axes.iter().map(Vec::len).fold(pairs, usize::saturating_mul);
        let (limit, what) = if configurations > MAX_CONFIGURATIONS {
            (MAX_CONFIGURATIONS, "cells for each seed")
        } else if configurations.saturating_mul(seeds.count()) > MAX_CELLS {
            (MAX_CELLS, "cells")
        } else {
            return Ok(());
        };
        let place = self.source.place(&benchmarks[0].span);
        Err(Error::input(format!("{place}: the matrix passes the limit of {limit} {what}")))
    }

    fn configurations(
        &self,
        subjects: &[Subject],
        columns: &[Column<'_>],
        budget_factor: f64,
    ) -> Checked<Vec<Configuration>> {
        for Named { name, .. } in &self.cells.per_benchmark {
            if !subjects.iter().any(|subject| subject.answers_to(name)) {
                let valid = subjects.iter().map(|subject| subject.name.as_str());
                return Err(name.with(UnknownName::new("benchmark", name, valid).to_string()));
            }
        }
        let (mut all, mut findings) = (Vec::new(), Findings::default());
        let mut unused_rules: Vec<_> = self.cells.exclusions.iter().collect();
        for (index, subject) in subjects.iter().enumerate() {
            let mut own = Vec::new();
            for column in columns {
                for draft in self.drafts(subject, column) {
                    if self.cells.exclusions.iter().any(|rule| rule.covers(column, &draft)) {
                        unused_rules.retain(|rule| !rule.covers(column, &draft));
                    } else if let Some(it) = self.resolve(&draft, budget_factor, &mut findings)? {
                        own.push(Configuration::new(index, column, &draft, it, &mut findings));
                    }
                }
            }
            let first = all.len();
            all.extend(without_repeats(own));
            find_pacers(&mut all, first, subject)?;
        }
        findings.unused.into_values().flatten().next().map_or(Ok(()), Err)?;
        for rule in unused_rules {
            tracing::warn!("{}: this excludes nothing", self.source.place(&rule.span));
        }
        findings.warnings.iter().for_each(|warning| tracing::warn!("{warning}"));
        Ok(all)
    }

    /// One draft for each combination of the axes that neither `column` nor a benchmark's table
    /// fixes. The last axis runs fastest.
    fn drafts<'a>(
        &'a self,
        subject: &'a Subject,
        column: &'a Column<'a>,
    ) -> impl Iterator<Item = Draft<'a>> {
        let Cells { per_benchmark, axes, common, .. } = &self.cells;
        let tables = per_benchmark.iter().filter(|it| subject.answers_to(&it.name));
        let fixed: Vec<&Choice> =
            tables.flat_map(|table| &table.choices).chain(column.choices.iter().copied()).collect();
        let (mut points, mut shared) = (vec![Vec::new()], Vec::from_iter(common));
        for axis in axes {
            if axis.len() == 1 {
                shared.extend(axis);
            } else if fixed.iter().all(|it| it.setting.slot() != axis[0].setting.slot()) {
                let longer = |point: &Vec<_>| {
                    axis.iter().map(|it| [&point[..], &[it]].concat()).collect::<Vec<_>>()
                };
                points = points.iter().flat_map(longer).collect();
            }
        }
        shared.extend(fixed);
        points
            .into_iter()
            .map(move |it| Draft::new(subject, &column.choices, &shared, it, self.registry))
    }
}

impl Configuration {
    /// Labels the cell with its column, and with each axis whose value makes a difference to it.
    fn new(
        subject: usize,
        column: &Column<'_>,
        draft: &Draft<'_>,
        Resolved { setup, idle, ignored }: Resolved,
        findings: &mut Findings,
    ) -> Self {
        let mut variant = column.label.clone();
        for Choice { setting, word, .. } in &draft.point {
            if let Some((_, why)) = idle.iter().find(|it| it.0 == setting.slot()) {
                findings.warnings.insert(format!("`{}` adds no cells where {why}", setting.axis()));
            } else if setting.name != "objective" && !ignored.contains(&setting.name) {
                variant += &format!(" {}={}", setting.name, word.value);
            }
        }
        let is_reduced =
            draft.point.iter().chain(draft.own).any(|it| ignored.contains(&it.setting.name));
        let span = draft.choices.get("budget").map_or(0..0, |it| it.word.span.clone());
        Self {
            subject,
            variant,
            setup,
            pacer: None,
            column: column.label.clone(),
            span,
            is_reduced,
        }
    }
}

/// Gives a pacer to each configuration with `match-time`, among those from `first` on.
fn find_pacers(all: &mut [Configuration], first: usize, subject: &Subject) -> Checked<()> {
    for index in first..all.len() {
        let Configuration { setup: ours, span, .. } = &all[index];
        let Some(name) = &ours.budget.matched else { continue };
        let alike = (first..all.len()).filter(|&other| {
            let theirs = &all[other].setup;
            theirs.budget.matched.is_none()
                && (ours.objective == theirs.objective && ours.conventions == theirs.conventions)
        });
        let named = |&other: &usize| [&all[other].variant, &all[other].column].contains(&name);
        let mut found: Vec<usize> = alike.clone().filter(named).collect();
        if found.is_empty() {
            found.extend(alike.clone().filter(|&it| all[it].setup.representation == *name));
        }
        let [pacer] = found[..] else {
            let valid: Vec<_> = alike.map(|it| format!("`{}`", all[it].variant)).collect();
            let value = format!(
                "on {}, `match-time` must name one column with the same objective and \
                 conventions and a budget of its own; there are: {}",
                subject.name,
                if valid.is_empty() { "none".to_owned() } else { valid.join(", ") }
            );
            return Err(At { value, span: span.clone() });
        };
        all[index].pacer = Some(pacer);
    }
    Ok(())
}

/// Drops each configuration that repeats another because a setting had no effect on it.
fn without_repeats(mut all: Vec<Configuration>) -> Vec<Configuration> {
    let mut labels = HashSet::new();
    all.retain(|it| labels.insert((it.variant.clone(), it.setup.objective.clone())));
    let key = |it: &Configuration| format!("{:?}", it.setup);
    let mut seen: HashSet<String> = all.iter().filter(|it| !it.is_reduced).map(key).collect();
    all.retain(|it| !it.is_reduced || seen.insert(key(it)));
    all
}
