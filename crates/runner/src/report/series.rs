//! The runs of one variant on one case.

use super::statistics::Sample;
use super::{Cell, Metric};
use crate::store::{Record, TracePoint};

#[derive(Default)]
pub(crate) struct Series<'a> {
    pub(crate) runs: Vec<&'a Record>,
}

impl<'a> Series<'a> {
    pub(super) fn verified(&self) -> impl Iterator<Item = &'a Record> {
        self.runs.iter().copied().filter(|run| run.is_ok())
    }

    /// The run of least cost; of several, the first. Every figure of "the best" is this run's.
    pub(crate) fn best(&self) -> Option<&'a Record> {
        self.verified().min_by(|a, b| cost(a).total_cmp(&cost(b)))
    }

    /// Over the verified runs.
    pub(super) fn sample(&self, metric: Metric) -> Option<Sample> {
        Sample::new(self.runs.iter().filter_map(|run| metric.of(run)))
    }

    pub(crate) fn median(&self, metric: Metric) -> Option<f64> {
        Some(self.sample(metric)?.median())
    }

    /// Over all runs, with a failed one as the worst; none if half of them or more failed.
    pub(crate) fn median_of_all(&self, metric: Metric) -> Option<f64> {
        let figures = self.runs.iter().map(|run| metric.of(run).unwrap_or(f64::INFINITY));
        Some(Sample::new(figures)?.median()).filter(|median| median.is_finite())
    }

    pub(super) fn median_cost(&self) -> Option<f64> {
        self.median_of_all(Metric::Cost)
    }

    /// The variant's full name, with the value of every axis.
    pub(super) fn variant(&self) -> &'a str {
        self.runs.first().map_or("", |run| &run.variant)
    }

    /// What rank tests compare. A failure is worse than any result, and results that differ only
    /// in how their sums were rounded tie.
    pub(super) fn ranked_costs(&self) -> Vec<f64> {
        let rounded = |cost: f64| format!("{cost:.11e}").parse().unwrap_or(cost);
        self.runs.iter().map(|run| rounded(cost(run))).collect()
    }

    /// The verified runs out of all.
    pub(crate) fn success(&self) -> Cell {
        success(self.verified().count(), self.runs.len())
    }

    pub(crate) fn has_failures(&self) -> bool {
        self.verified().count() < self.runs.len()
    }

    /// Where each run that ended at `target` or below first got there.
    pub(super) fn arrivals(&self, target: f64) -> Vec<TracePoint> {
        let target = target + 1e-12 * target.abs();
        let arrival = |run: &Record| run.trace.iter().find(|point| point.cost <= target).copied();
        self.verified().filter(|run| cost(run) <= target).filter_map(arrival).collect()
    }
}

/// Words rather than a slash, which a spreadsheet would take for a date.
pub(super) fn success(good: usize, all: usize) -> Cell {
    Cell::text(format!("{good} of {all}"))
}

/// A run without a verified result counts as the worst.
pub(super) fn cost(run: &Record) -> f64 {
    Metric::Cost.of(run).unwrap_or(f64::INFINITY)
}
