//! Anneals the stand-ins for Wu and Dai's three cases with both slack sizers, tabulates the
//! deadspace, and draws the best floorplan of each.

use std::ops::ControlFlow;

use floorlab_engine::circuit::{Conventions, Instance};
use floorlab_engine::cost::{Objective, Problem, Weights};
use floorlab_engine::format::pl;
use floorlab_engine::generate::RectilinearStandIn as StandIn;
use floorlab_engine::search::Budget;
use floorlab_engine::solve::Request;
use rayon::prelude::*;

use crate::report::{Cell, Drawing, Table};
use crate::study::context::{Context, require_legal};
use crate::system::error::{Error, Result};
use crate::system::stopwatch::Stopwatch;

const SIZERS: [&str; 2] = ["slack", "slack-spread"];

pub(super) fn table(context: &Context<'_>) -> Result<Table> {
    let (moves, seeds) = if context.quick { (5_000, 1) } else { (100_000, 3) };
    let mut table = Table::new("rectilinear-cases", "Wu and Dai: stand-ins for the three cases");
    table.columns(["case", "blocks", "polygons"]);
    for sizer in SIZERS {
        table.group(sizer, ["best ds (%)", "mean ds (%)", "CPU (s)"]);
    }
    table.note(format!(
        "Deadspace (ds) and mean time of {moves} moves for area, over seeds 1 to {seeds}. The best \
         floorplan of each case is drawn in CASE.svg."
    ));
    table.note("The paper's blocks are not published. It gives pictures, and a time of several minutes at most.");
    for case in StandIn::CASES {
        let instance =
            Instance::new(case.circuit(), Conventions::default()).map_err(Error::failure)?;
        let problem =
            Problem::new(instance, Objective::Area, Weights::default()).map_err(Error::failure)?;
        let solve = |run: usize| {
            let mut request = Request::new(problem.clone());
            request.solver = Some("sequence-pair".to_owned());
            request.sizer = Some(SIZERS[run / seeds].to_owned());
            (request.budget, request.seed) = (Some(Budget::Moves(moves)), 1 + (run % seeds) as u64);
            let plan = request.plan(context.registry).map_err(Error::failure)?;
            let run = plan.run(&mut Stopwatch::start().observer(|_, _| ControlFlow::Continue(())));
            require_legal(&run.verdict, "a rectilinear floorplan").map(|()| run)
        };
        let runs =
            (0..SIZERS.len() * seeds).into_par_iter().map(solve).collect::<Result<Vec<_>>>()?;
        let mut row =
            vec![Cell::text(case.name), Cell::count(case.blocks), Cell::count(case.polygons)];
        for runs in runs.chunks(seeds) {
            let deadspace = runs.iter().map(|run| run.verdict.metrics.deadspace_pct);
            let least = deadspace.clone().fold(f64::INFINITY, f64::min);
            let sums = [deadspace.sum::<f64>(), runs.iter().map(|run| run.cpu_seconds).sum()];
            let [mean, seconds] = sums.map(|sum| sum / seeds as f64);
            row.extend([least, mean, seconds].map(|figure| Cell::number(figure, 2)));
        }
        table.row(row);
        if let Some(best) = runs.iter().min_by(|a, b| a.cost.total_cmp(&b.cost)) {
            let (instance, floorplan) = (problem.instance(), &best.solution.floorplan);
            let name = |extension| format!("{}.{extension}", case.name);
            context.files.write(&name("svg"), Drawing::new(instance, floorplan).to_string())?;
            context.files.write(&name("pl"), pl::write(instance.circuit(), floorplan))?;
        }
    }
    table.mark_least("best ds (%)").mark_least("mean ds (%)");
    Ok(table)
}
