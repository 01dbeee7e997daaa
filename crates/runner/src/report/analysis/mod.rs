//! The tables that compare variants under one objective.

mod best;
mod budget;
mod floorset;
mod leaders;
mod medians;
mod ranking;
mod spread;
mod target;
#[cfg(test)]
pub(super) mod tests;

use std::collections::BTreeSet;

use floorlab_engine::UnknownName;

use super::metric::log_cost;
use super::survey::{self, Survey};
use super::{Cell, Metric, Series, Table, distinct};
use crate::store::Record;
use crate::system::error::{Error, Result};

/// The name of the table of failed runs.
pub(super) const FAILURES: &str = "failures";

pub(crate) type Case<'a> = survey::Case<Series<'a>>;

impl Case<'_> {
    /// The cost of the best run of any variant.
    pub(super) fn least_cost(&self) -> Option<f64> {
        self.series.values().filter_map(|series| series.best()?.cost).reduce(f64::min)
    }
}

/// All the records of an experiment, with the variant that the others are held against.
pub(crate) struct Analysis<'a> {
    pub(super) survey: Survey<Series<'a>>,
    baseline: Option<usize>,
}

impl<'a> Analysis<'a> {
    /// Without a `baseline`, the first variant that has a verified run is that.
    pub(crate) fn new(records: &'a [Record], baseline: Option<&str>) -> Result<Self> {
        let survey = Survey::new(records, |series: &mut Series<'a>, run| series.runs.push(run));
        let names = || survey.variants.iter().map(String::as_str);
        let find = |name| {
            let unknown = || Error::input(UnknownName::new("variant", name, names()));
            names().position(|known| known == name).ok_or_else(unknown)
        };
        Ok(Self { baseline: baseline.map(find).transpose()?, survey })
    }

    /// One for each objective.
    pub(crate) fn sections(&self) -> Vec<Section<'_>> {
        let objectives = distinct(self.survey.cases.iter().map(|case| case.objective.as_str()));
        objectives.into_iter().map(|objective| Section::new(self, objective)).collect()
    }

    /// Every run that gave no verified result, with its reason; none if all did.
    pub(super) fn failures(&self) -> Option<Table> {
        let mut table = Table::new(FAILURES, "Runs without a verified result");
        table.columns(["benchmark", "objective", "variant", "seed", "status", "reason"]);
        for case in &self.survey.cases {
            let runs = case.series.values().flat_map(|series| &series.runs);
            for run in runs.filter(|run| !run.is_ok()) {
                let (seed, reason) = (run.seed.to_string(), run.reason.as_deref().unwrap_or(""));
                let status = run.status.name();
                let row = [&case.label, &case.objective, &run.variant, &seed, status, reason];
                table.row(row.map(Cell::text));
            }
        }
        (!table.rows.is_empty()).then_some(table)
    }
}

/// The cases of one objective.
pub(crate) struct Section<'a> {
    survey: &'a Survey<Series<'a>>,
    pub(crate) objective: &'a str,
    pub(crate) cases: Vec<&'a Case<'a>>,
    /// Those that have runs here.
    pub(super) variants: Vec<usize>,
    pub(super) baseline: usize,
}

impl<'a> Section<'a> {
    fn new(analysis: &'a Analysis<'a>, objective: &'a str) -> Self {
        let survey = &analysis.survey;
        let cases: Vec<_> =
            survey.cases.iter().filter(|case| case.objective == objective).collect();
        let variants: BTreeSet<_> =
            cases.iter().flat_map(|case| case.series.keys().copied()).collect();
        let has_results = |variant: &&usize| {
            cases.iter().any(|case| case.series.get(variant).and_then(Series::best).is_some())
        };
        let named = analysis.baseline.and_then(|baseline| variants.get(&baseline));
        let baseline = named.or(variants.iter().find(has_results)).or(variants.first());
        let baseline = baseline.map_or(0, |it| *it);
        Self { survey, objective, cases, variants: variants.into_iter().collect(), baseline }
    }

    pub(super) fn name(&self, variant: usize) -> &'a str {
        &self.survey.variants[variant]
    }

    /// The runs on `case` of the variant of this name.
    pub(crate) fn series(&self, case: &'a Case<'a>, variant: &str) -> Option<&'a Series<'a>> {
        case.series.get(&self.survey.variants.iter().position(|name| name == variant)?)
    }

    /// The runs of the variant and case that have the most.
    pub(crate) fn most_runs(&self) -> usize {
        let series = self.cases.iter().flat_map(|case| case.series.values());
        series.map(|series| series.runs.len()).max().unwrap_or(0)
    }

    /// The note that says under which budget, finish and conventions a table's figures hold.
    pub(crate) fn conventions_note(&self) -> String {
        let notes =
            [Some(self.budget_note()), self.finish_note(), Some(self.survey.conventions_note())];
        notes.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }

    fn table(&self, stem: &str, title: &str) -> Table {
        let objective = self.objective;
        Table::new(format!("{stem}-{}", super::slug(objective)), format!("{title}: {objective}"))
    }

    /// The logarithm of the median of `variant` on `case` over the baseline's.
    fn log_ratio(&self, case: &Case<'_>, variant: usize, metric: Metric) -> Option<f64> {
        let logarithm = |variant| {
            let median = case.series.get(&variant)?.median(metric)?;
            Some(if metric == Metric::Cost {
                log_cost(self.objective, median)
            } else {
                median.ln()
            })
        };
        Some(logarithm(variant)? - logarithm(self.baseline)?)
    }
}

/// The samples of a rank test between two variants on `case`.
fn rivals(case: &Case<'_>, variants: [usize; 2]) -> [Vec<f64>; 2] {
    variants.map(|variant| case.series.get(&variant).map(Series::ranked_costs).unwrap_or_default())
}
