//! The record of one finished run: its settings, how it ended, and its figures.

use std::collections::BTreeMap;

use floorlab_engine::check;
use floorlab_engine::cost::Objective;
use serde::{Deserialize, Serialize};

use super::Setup;
use crate::setting::FINISH;

/// One finished run. `metrics`, `cost` and `placement` are there exactly when the status is `ok` or
/// `over-budget`.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Record {
    /// The version of the stored format.
    pub(crate) format: u32,
    /// The hash of the circuit, the setup and the seed. Names and the build are no part of it.
    pub(crate) cell: String,
    /// The hash of the executable that made it; of an outside program, with its arguments.
    pub(crate) build: String,
    /// Whether it stands in for a run of another build. The matrix knows this, not the file.
    #[serde(skip)]
    pub(crate) reused: bool,
    pub(crate) benchmark: String,
    /// The column's heading: a variant's name or the representation, then whatever else the
    /// matrix varies, other than the benchmark, the objective and the seed.
    pub(crate) variant: String,
    pub(crate) circuit_hash: String,
    pub(crate) blocks: usize,
    pub(crate) setup: Setup,
    pub(crate) seed: u64,
    pub(crate) status: Status,
    /// Why the status is not `ok`.
    pub(crate) reason: Option<String>,
    pub(crate) metrics: Option<Metrics>,
    pub(crate) cost: Option<f64>,
    /// The moves tried; unknown for an outside program.
    pub(crate) moves: Option<u64>,
    pub(crate) cpu_s: f64,
    pub(crate) sizing_s: Option<f64>,
    /// Measured for outside programs only: our own runs share one process.
    pub(crate) peak_memory_bytes: Option<u64>,
    /// What a second run executed under Valgrind, if `run --count-instructions` made one.
    pub(crate) instructions: Option<u64>,
    /// The solver's own figures, such as the mean `edges`, and a FloorSet case's score.
    pub(crate) counters: BTreeMap<String, f64>,
    /// The best cost as the run went on. The last point of an `ok` run is its checked cost.
    pub(crate) trace: Vec<TracePoint>,
    /// The `.pl` file, relative to the results folder.
    pub(crate) placement: Option<String>,
    /// What an outside program printed, relative to the results folder.
    pub(crate) log: Option<String>,
}

impl Record {
    pub(crate) fn is_ok(&self) -> bool {
        self.status == Status::Ok
    }

    /// Whether the run got the finish that shortens wires; none if the objective has no wires.
    pub(crate) fn is_finished(&self) -> Option<bool> {
        let Setup { objective, program, annealer, .. } = &self.setup;
        objective.parse().is_ok_and(Objective::has_wirelength).then(|| match program {
            Some(program) => program.finish == Some(true),
            // A solver sets this counter if its deadline cut the finish short.
            None if self.counters.get("finished") == Some(&0.0) => false,
            None => annealer.get(FINISH).is_some_and(|value| value == "on"),
        })
    }
}

/// How a run ended.
#[derive(
    Debug,
    Clone,
    Copy,
    Default,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Serialize,
    Deserialize,
    strum::IntoStaticStr,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Status {
    /// The placement passed the check.
    Ok,
    /// The placement is legal, but took more CPU time than the budget and the grace allow.
    OverBudget,
    /// No floorplan can meet the outline, so nothing was run.
    Infeasible,
    /// The search found no floorplan within the outline or the aspect limit.
    NoFit,
    /// The placement failed the check in another way.
    Illegal,
    /// The run passed its time limit.
    Timeout,
    /// A panic, or an outside program that was refused, crashed or left no readable placement.
    #[default]
    #[serde(other)]
    Failed,
}

impl Status {
    pub(crate) fn name(self) -> &'static str {
        self.into()
    }
}

/// The check's figures. A type of its own, so that the engine's can change and files need not.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Metrics {
    pub(crate) width: f64,
    pub(crate) height: f64,
    pub(crate) area: f64,
    pub(crate) block_area: f64,
    pub(crate) deadspace_pct: f64,
    pub(crate) whitespace_pct: f64,
    pub(crate) hpwl: Option<f64>,
}

impl From<check::Metrics> for Metrics {
    fn from(checked: check::Metrics) -> Self {
        Self {
            width: checked.width,
            height: checked.height,
            area: checked.area,
            block_area: checked.block_area,
            deadspace_pct: checked.deadspace_pct,
            whitespace_pct: checked.whitespace_pct,
            hpwl: checked.hpwl,
        }
    }
}

/// The least cost after so many moves and CPU seconds, stored as `[moves, cpu_s, cost]`.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(from = "(u64, f64, f64)", into = "(u64, f64, f64)")]
pub(crate) struct TracePoint {
    pub(crate) moves: u64,
    pub(crate) cpu_s: f64,
    pub(crate) cost: f64,
}

impl From<(u64, f64, f64)> for TracePoint {
    fn from((moves, cpu_s, cost): (u64, f64, f64)) -> Self {
        Self { moves, cpu_s, cost }
    }
}

impl From<TracePoint> for (u64, f64, f64) {
    fn from(point: TracePoint) -> Self {
        (point.moves, point.cpu_s, point.cost)
    }
}
