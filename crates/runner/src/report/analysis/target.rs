//! How long each variant takes to reach a given cost.

use floorlab_engine::cost::Objective;

use super::{Case, Section};
use crate::report::series::success;
use crate::report::statistics::Sample;
use crate::report::{Cell, Metric, Series, Table};
use crate::store::TracePoint;

impl Section<'_> {
    /// The target is `slack` per cent above the least cost of any run, or else the baseline's median.
    pub(crate) fn time_to_target(&self, slack: Option<f64>) -> Table {
        let mut table = self.table("target", "Time to reach a target");
        table.columns(["benchmark", "target cost"]);
        for &variant in &self.variants {
            table.group(self.name(variant), ["reached", Metric::Seconds.heading(), "moves"]);
        }
        for case in &self.cases {
            let target = self.target(case, slack);
            let mut row = vec![Cell::text(&case.label), Metric::Cost.cell(target)];
            for variant in &self.variants {
                row.extend(match (case.series.get(variant), target) {
                    (Some(series), Some(target)) => arrival(series, target),
                    _ => std::array::from_fn(|_| Cell::empty()),
                });
            }
            table.row(row);
        }
        table.note(match slack {
            Some(slack) => format!("The target is {slack}% above the least cost of any run."),
            None => format!("The target is the median final cost of {}.", self.name(self.baseline)),
        });
        table.note(
            "The time and the moves are those by which half of all the runs had reached it, or a \
             dash if half never did. An annealer cools over its whole budget, so a run with a \
             smaller budget may get there sooner.",
        );
        table.note(self.conventions_note());
        table
    }

    fn target(&self, case: &Case<'_>, slack: Option<f64>) -> Option<f64> {
        let Some(slack) = slack else {
            return case.series.get(&self.baseline)?.median(Metric::Cost);
        };
        let (least, factor) = (case.least_cost()?, 1.0 + slack / 100.0);
        let is_logarithm = self.objective.parse() == Ok(Objective::AreaWirelength);
        Some(if is_logarithm { least + factor.ln() } else { least * factor })
    }
}

fn arrival(series: &Series<'_>, target: f64) -> [Cell; 3] {
    let arrivals = series.arrivals(target);
    let half = |measure: fn(&TracePoint) -> f64| {
        let all = arrivals.iter().map(measure).chain(std::iter::repeat(f64::INFINITY));
        Sample::new(all.take(series.runs.len())).map(|all| all.lower_median())
    };
    let counts_moves = series.verified().all(|run| run.moves.is_some());
    [
        success(arrivals.len(), series.runs.len()),
        Metric::Seconds.cell(half(|point| point.cpu_s)),
        Cell::number(half(|point| point.moves as f64).filter(|_| counts_moves), 0),
    ]
}
