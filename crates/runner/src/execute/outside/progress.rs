//! The curve of an outside program, from the CSV file in which it reports its progress.
//!
//! The reports cannot be checked, so they only shape the curve and never the result. A faulty
//! report is a warning, and the points before it are kept.

use std::path::Path;

use floorlab_engine::check::Metrics;
use floorlab_engine::circuit::Readable;
use floorlab_engine::cost::{Objective, Problem};
use serde::Deserialize;

use crate::execute::trace::Trace;
use crate::store::{Record, TracePoint};

/// How far a reported cost may lie below the checked one, as a share, because it was rounded.
const ROUNDING: f64 = 1e-4;

/// A row of the file: a floorplan that the program had after `cpu_s`.
#[derive(Deserialize)]
struct Report {
    cpu_s: f64,
    moves: Option<u64>,
    cost: Option<f64>,
    width: Option<f64>,
    height: Option<f64>,
    area: Option<f64>,
    hpwl: Option<f64>,
}

impl Report {
    /// The cost as it is reported, or else from the figures that the objective needs.
    fn cost(&self, problem: &Problem) -> Option<f64> {
        let from_figures = || {
            let mut metrics = Metrics::default();
            (metrics.width, metrics.height) = match (problem.objective(), self.area) {
                (Objective::Wirelength, _) => (0.0, 0.0),
                (Objective::Area | Objective::AreaWirelength, Some(area)) => (area, 1.0),
                _ => (self.width?, self.height?),
            };
            metrics.hpwl =
                if problem.objective().has_wirelength() { Some(self.hpwl?) } else { None };
            Some(problem.cost(&metrics))
        };
        self.cost.or_else(from_figures)
    }
}

/// Adds the reports in `path` to `trace`, and notes the last count of moves in `record`. `least` is
/// the cost of the program's placement, which no earlier floorplan of the run should beat.
pub(super) fn read(
    path: &Path,
    problem: &Problem,
    least: f64,
    record: &mut Record,
    trace: &mut Trace,
) -> Result<(), String> {
    let reader = csv::ReaderBuilder::new().trim(csv::Trim::All).from_path(path);
    let mut reader = reader.map_err(|cause| format!(": {cause}"))?;
    let headings = reader.headers().map_err(|cause| format!(": {cause}"))?.clone();
    let mut latest = 0.0;
    for row in reader.records() {
        let row = row.map_err(|cause| format!(": {cause}"))?;
        let fault =
            |cause: String| format!(":{}: {cause}", row.position().map_or(0, |it| it.line()));
        let report: Report =
            row.deserialize(Some(&headings)).map_err(|it| fault(it.to_string()))?;
        let needs =
            || fault(format!("it needs `cost`, or the figures of `{}`", problem.objective()));
        let cost = report.cost(problem).ok_or_else(needs)?;
        if !(latest..f64::INFINITY).contains(&report.cpu_s) {
            return Err(fault("`cpu_s` must not be negative or go down".to_owned()));
        }
        if cost < least - ROUNDING * least.abs() {
            let [cost, least] = [cost, least].map(Readable);
            return Err(fault(format!("its cost of {cost} is less than the placement's, {least}")));
        }
        latest = report.cpu_s;
        record.moves = record.moves.max(report.moves);
        let moves = record.moves.unwrap_or(0);
        trace.observe(TracePoint { moves, cpu_s: latest.min(record.cpu_s), cost });
    }
    Ok(())
}
