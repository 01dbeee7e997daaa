//! The figures of a run that reports deal in.

use floorlab_engine::cost::Objective;

use super::Cell;
use crate::store::Record;

/// A difference in cost, in per cent, that is too small to matter.
pub(super) const NEGLIGIBLE_PCT: f64 = 0.25;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Metric {
    Cost,
    Area,
    Deadspace,
    Wirelength,
    Seconds,
}

impl Metric {
    pub(super) const ALL: [Self; 5] =
        [Self::Cost, Self::Area, Self::Deadspace, Self::Wirelength, Self::Seconds];

    /// The figures by which results under `objective` are judged.
    pub(super) fn judging(objective: &str) -> &'static [Self] {
        match objective.parse() {
            Ok(Objective::Area) => &[Self::Deadspace],
            Ok(Objective::Wirelength) => &[Self::Wirelength],
            Ok(Objective::Perimeter) => &[Self::Deadspace, Self::Cost],
            _ => &[Self::Deadspace, Self::Wirelength],
        }
    }

    /// The one figure that stands for the cost of `objective`.
    pub(super) fn minimised(objective: &str) -> Self {
        if let [only] = Self::judging(objective) { *only } else { Self::Cost }
    }

    /// The judging figures, and the cost where only that says which of two runs is better.
    pub(super) fn plotted(objective: &str) -> Vec<Self> {
        let (mut metrics, minimised) =
            (Self::judging(objective).to_vec(), Self::minimised(objective));
        metrics.extend((!metrics.contains(&minimised)).then_some(minimised));
        metrics
    }

    /// Its column in `runs.csv`.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Cost => "cost",
            Self::Area => "area",
            Self::Deadspace => "deadspace_pct",
            Self::Wirelength => "hpwl",
            Self::Seconds => "cpu_s",
        }
    }

    pub(crate) fn heading(self) -> &'static str {
        match self {
            Self::Cost => "cost",
            Self::Area => "area",
            Self::Deadspace => "deadspace (%)",
            Self::Wirelength => "HPWL",
            Self::Seconds => "CPU (s)",
        }
    }

    /// None unless the run gave a verified result.
    pub(crate) fn of(self, record: &Record) -> Option<f64> {
        let metrics = record.metrics.as_ref().filter(|_| record.is_ok())?;
        match self {
            Self::Cost => record.cost,
            Self::Area => Some(metrics.area),
            Self::Deadspace => Some(metrics.deadspace_pct),
            Self::Wirelength => metrics.hpwl,
            Self::Seconds => Some(record.cpu_s),
        }
    }

    pub(crate) fn cell(self, value: Option<f64>) -> Cell {
        match self {
            Self::Deadspace => Cell::number(value, 2),
            Self::Seconds => Cell::significant(value, 3),
            Self::Cost | Self::Area | Self::Wirelength => Cell::significant(value, 5),
        }
    }
}

/// The logarithm of what `objective` minimises, so that a difference is a ratio. The cost of
/// `area+wirelength` is one already: that of area times HPWL.
pub(super) fn log_cost(objective: &str, cost: f64) -> f64 {
    if objective.parse() == Ok(Objective::AreaWirelength) { cost } else { cost.ln() }
}

/// How far `cost` lies above `least`, in per cent of what `objective` minimises.
pub(super) fn excess_pct(objective: &str, cost: f64, least: f64) -> f64 {
    let logarithm = log_cost(objective, cost) - log_cost(objective, least);
    if cost == least { 0.0 } else { 100.0 * logarithm.exp_m1() }
}

/// What the ratios of [`log_cost`] are ratios of.
pub(super) fn minimised(objective: &str) -> &'static str {
    match objective.parse() {
        Ok(Objective::AreaWirelength) => "area x HPWL (each to the power of its weight)",
        Ok(known) => known.description(),
        Err(_) => "the cost",
    }
}
