//! Tests Chen and Fan's claims. It solves their full and their reduced program on the same
//! floorplans, and tabulates the programs' sizes, optima and times beside those of the exact sizer.

mod mosaic;

use floorlab_engine::sizing::{Convex, Goal, Sizer, Task};

use super::Context;
use crate::report::{Cell, Table};
use crate::system::error::{Error, Result};
use crate::system::stopwatch::Stopwatch;
use mosaic::Mosaic;

const GAP: f64 = 1e-7;
/// A solve is repeated until it has taken this many CPU seconds, so that small ones can be timed.
const LEAST_SECONDS: f64 = 0.05;

pub(super) fn run(context: &mut Context<'_>) -> Result<()> {
    let sizes: &[usize] = if context.quick { &[10, 50] } else { &[10, 23, 50, 100, 200, 400, 800] };
    let mut mosaics = vec![("four cells", Mosaic::four_cells()), ("pinwheel", Mosaic::pinwheel())];
    mosaics.extend(sizes.iter().map(|&blocks| ("dissection", Mosaic::dissection(blocks))));
    let exact = context.registry.sizer("exact").map_err(Error::input)?;

    let mut table = Table::new("convex", "Chen and Fan's convex formulations of the least area");
    let figures = ["variables", "constraints", "optimum", "t (ms)"];
    table.columns(["floorplan", "n", "q", "p", "r"]).group("full", figures);
    table.group("reduced", figures).group("exact sizer", ["optimum", "t (ms)"]);
    let mut widest_gap = 0f64;
    for (name, Mosaic { graph, blocks }) in &mosaics {
        let task = Task::new(graph, blocks, Goal::Area, GAP);
        let reduced = Convex::Reduced.program_size(&task);
        let mut row = vec![Cell::text(name)];
        row.extend(
            [blocks.len(), reduced.adjacencies, reduced.on_sides, reduced.shared].map(Cell::count),
        );
        for kind in [Convex::Full, Convex::Reduced] {
            let size = kind.program_size(&task);
            row.extend([size.variables, size.constraints].map(Cell::count));
            row.extend(solve(&kind, &task, &mut widest_gap));
        }
        row.extend(solve(exact, &task, &mut widest_gap));
        table.row(row);
    }
    table.note(
        "The paper gives 3n + 1 variables and 5n + q constraints for the full formulation, and \
         2n + 1 - p and 4n + q - p - r for the reduced one; the counts here are those of the \
         programs that were solved. q: orders between segments; p: rooms on two sides of the chip \
         that meet; r: constraints that rooms share.",
    );
    table.note(format!(
        "An optimum is the chip's area over the blocks', from packing the shapes found; each is \
         proven to within {widest_gap:.0e}. Aspects are from 0.5 to 2. A dissection has cuts and \
         pinwheels, with each area changed by up to 20%. Times are CPU times."
    ));
    context.emit(table)
}

fn solve(sizer: &dyn Sizer, task: &Task<'_>, widest_gap: &mut f64) -> [Cell; 2] {
    let (stopwatch, mut solves) = (Stopwatch::start(), 0.0);
    let outcome = loop {
        let mut widths: Vec<f64> = task.blocks.iter().map(|range| range.area.sqrt()).collect();
        let outcome = sizer.start().size(task, &mut widths);
        solves += 1.0;
        if stopwatch.seconds() >= LEAST_SECONDS {
            break outcome;
        }
    };
    let area = task.goal.value(outcome.chip);
    *widest_gap = widest_gap.max(area / outcome.lower_bound.unwrap_or(0.0) - 1.0);
    let block_area: f64 = task.blocks.iter().map(|range| range.area).sum();
    [Cell::number(area / block_area, 6), Cell::significant(1e3 * stopwatch.seconds() / solves, 3)]
}
