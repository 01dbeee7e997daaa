//! Anneals the stand-ins for Wu and Dai's three cases with both slack sizers, tabulates the
//! deadspace, and draws the best floorplan of each.

use std::ops::ControlFlow;

use floorlab_engine::circuit::{Conventions, Instance};
use floorlab_engine::cost::{Objective, Problem, Weights};
use floorlab_engine::format::pl;
use floorlab_engine::generate::RectilinearStandIn as StandIn;
use floorlab_engine::search::Budget;
use floorlab_engine::solve::{Outcome, Request};
use rayon::prelude::*;

use crate::report::{Cell, Drawing, Table};
use crate::study::Context;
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
        let runs: Vec<Outcome> = (0..SIZERS.len() * seeds)
            .into_par_iter()
            .map(|run| {
                solve(context, &problem, SIZERS[run / seeds], moves, 1 + (run % seeds) as u64)
            })
            .collect::<Result<_>>()?;
        let mut row =
            vec![Cell::text(case.name), Cell::count(case.blocks), Cell::count(case.polygons)];
        for runs in runs.chunks(seeds) {
            let deadspace = runs.iter().map(|run| run.verdict.metrics.deadspace_pct);
            row.push(Cell::number(deadspace.clone().reduce(f64::min), 2));
            row.push(Cell::number(deadspace.sum::<f64>() / seeds as f64, 2));
            row.push(Cell::number(
                runs.iter().map(|run| run.cpu_seconds).sum::<f64>() / seeds as f64,
                2,
            ));
        }
        table.row(row);
        if let Some(best) = runs.iter().min_by(|a, b| a.cost.total_cmp(&b.cost)) {
            let (instance, floorplan) = (problem.instance(), &best.solution.floorplan);
            let drawing = Drawing::new(instance, floorplan).to_string();
            context.write(&format!("{}.svg", case.name), drawing)?;
            context
                .write(&format!("{}.pl", case.name), pl::write(instance.circuit(), floorplan))?;
        }
    }
    table.mark_least("best ds (%)").mark_least("mean ds (%)");
    Ok(table)
}

fn solve(
    context: &Context<'_>,
    problem: &Problem,
    sizer: &str,
    moves: u64,
    seed: u64,
) -> Result<Outcome> {
    let mut request = Request::new(problem.clone());
    (request.solver, request.sizer) = (Some("sequence-pair".to_owned()), Some(sizer.to_owned()));
    (request.budget, request.seed) = (Some(Budget::Moves(moves)), seed);
    let plan = request.plan(context.registry).map_err(Error::failure)?;
    let run = plan.run(&mut Stopwatch::start().observer(|_, _| ControlFlow::Continue(())));
    match run.verdict.faults.first() {
        Some(fault) => Err(Error::failure(format!("a rectilinear floorplan is illegal: {fault}"))),
        None => Ok(run),
    }
}
