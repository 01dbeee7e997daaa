//! Repeats Wang and Wong's Tables 1 to 4 on stand-in trees. Each tree is solved with and without
//! selection, and the shapes stored, the time and the lost area are set beside the published
//! figures.

use floorlab_engine::check::{DEFAULT_TOLERANCE, check};
use floorlab_engine::circuit::{Conventions, Instance};
use floorlab_engine::generate::TreeStandIn as StandIn;
use floorlab_engine::shapes::{FloorplanTree, Limits, Usage};
use rayon::prelude::*;

use super::context::{Context, require_legal};
use crate::report::{Cell, Table};
use crate::system::error::{Error, Result};
use crate::system::stopwatch::Stopwatch;

const PUBLISHED: &[u8] = include_bytes!("../../experiments/published/selection.csv");
const FLOORPLANS: [StandIn; 4] = [StandIn::Fp1, StandIn::Fp2, StandIn::Fp3, StandIn::Fp4];
/// The implementations of each module in the four cases. A case's number is its seed.
const SHAPES: [usize; 4] = [20, 20, 40, 40];

/// A published run: its table and case, its M, its CPU seconds and its excess area in per cent.
type Published = (usize, usize, usize, Option<f64>, Option<f64>);

/// A run that stayed within the cap.
#[derive(Clone, Copy)]
struct Run {
    usage: Usage,
    seconds: f64,
    area: f64,
}

pub(super) fn run(context: &mut Context<'_>) -> Result<()> {
    let cases = if context.quick { 1 } else { SHAPES.len() };
    let cap = if context.quick { 1_000_000 } else { Limits::default().cap };
    for (number, floorplan) in (1..).zip(FLOORPLANS) {
        let parse = |case: usize| {
            let text = floorplan.random_text(SHAPES[case], case as u64 + 1);
            let name = format!("selection/fp{number}-case{}.tree", case + 1);
            context.files.write(&name, &text)?;
            FloorplanTree::parse(&text).map_err(Error::failure)
        };
        let trees: Vec<FloorplanTree> = (0..cases).map(parse).collect::<Result<_>>()?;
        let of_ls = floorplan == StandIn::Fp4;
        let mut table = layout(number, trees[0].circuit().blocks.len(), of_ls, cap);
        let rows =
            (trees.par_iter().enumerate()).map(|(case, tree)| rows(tree, number, case, of_ls, cap));
        for row in rows.collect::<Result<Vec<_>>>()?.into_iter().flatten() {
            table.row(row);
        }
        context.emit(table)?;
    }
    Ok(())
}

fn layout(number: usize, modules: usize, of_ls: bool, cap: u32) -> Table {
    let title =
        format!("Wang and Wong, Table {number}: a stand-in for FP{number} ({modules} modules)");
    let mut table = Table::new(format!("selection-{number}"), title);
    let (base, selected, limit) = if of_ls {
        ("K1 = 40", "with L_Selection", "K2")
    } else {
        ("exact", "with R_Selection", "K1")
    };
    table
        .columns(["case", "N"])
        .group(base, ["M", "held", "CPU (s)"])
        .group(selected, [limit, "M", "held", "CPU (s)", "excess (%)"])
        .published_group(base, ["M", "CPU (s)"])
        .published_group("selected", ["M", "CPU (s)", "excess (%)"])
        .note("The tree and its random modules are stand-ins: only the counts are the paper's.")
        .note("Modules are drawn without regard to their place, so deep trees waste much area, which softens the excess.")
        .note(format!(
            "N: implementations of each module. M: the most stored if no list is freed, as the paper \
             counts. held: the most stored here, capped at {cap}. excess: area above that of \"{base}\"."
        ));
    table
}

/// The published runs of a case: the one without the selection under test, then the three with it.
fn published(table: usize, case: usize) -> Vec<Published> {
    let reader = csv::ReaderBuilder::new().comment(Some(b'#')).from_reader(PUBLISHED);
    let runs = reader.into_deserialize().map(|run| run.expect("the built-in file is valid"));
    runs.filter(|run: &Published| (run.0, run.1) == (table, case)).collect()
}

fn rows(
    tree: &FloorplanTree,
    table: usize,
    case: usize,
    of_ls: bool,
    cap: u32,
) -> Result<Vec<Vec<Cell>>> {
    let published = published(table, case + 1);
    let mut base_limits = Limits::default();
    (base_limits.rectangles, base_limits.cap) = (of_ls.then_some(40), cap);
    let base = measure(tree, &base_limits)?;
    let figures = |run: Option<Run>| match run {
        Some(Run { usage, seconds, .. }) => {
            [Cell::count(usage.peak_unfreed), Cell::count(usage.peak), Cell::number(seconds, 3)]
        }
        None => [Cell::text(format!("> {cap}")), Cell::empty(), Cell::empty()],
    };
    let quoted = |(.., stored, seconds, _): Published| {
        let stored = seconds.map_or(Cell::text(format!("> {stored}")), |_| Cell::count(stored));
        [stored, Cell::number(seconds, 1)]
    };
    let row = |step: usize| {
        let limit = if of_ls { 1000 + 500 * step } else { SHAPES[case] + 10 * step };
        let mut limits = base_limits;
        *(if of_ls { &mut limits.l_shapes } else { &mut limits.rectangles }) = Some(limit);
        let run = measure(tree, &limits)?;
        let excess = run.zip(base).map(|(run, base)| 100.0 * (run.area / base.area - 1.0));
        let mut row = vec![Cell::count(case + 1), Cell::count(SHAPES[case])];
        row.extend(figures(base));
        row.push(Cell::count(limit));
        row.extend(figures(run));
        row.push(Cell::number(excess, 2));
        row.extend([published[0], published[step + 1]].into_iter().flat_map(quoted));
        row.push(Cell::number(published[step + 1].4, 2));
        Ok(row)
    };
    (0..3).map(row).collect()
}

/// None if the run reaches the cap. The area is that of the checked placement.
fn measure(tree: &FloorplanTree, limits: &Limits) -> Result<Option<Run>> {
    let stopwatch = Stopwatch::start();
    let Ok(shapes) = tree.solve(limits) else { return Ok(None) };
    let floorplan = shapes.floorplan(shapes.least_area(|_| true).unwrap_or(0));
    let seconds = stopwatch.seconds();
    let instance =
        Instance::new(tree.circuit().clone(), Conventions::default()).map_err(Error::failure)?;
    let verdict = check(&instance, &floorplan, DEFAULT_TOLERANCE);
    require_legal(&verdict, "a tree's placement")?;
    Ok(Some(Run { usage: shapes.usage(), seconds, area: verdict.metrics.area }))
}

#[cfg(test)]
mod tests {
    use super::published;

    #[test]
    fn every_case_has_its_four_published_runs() {
        assert!((1..=4).all(|table| (1..=4).all(|case| published(table, case).len() == 4)));
        assert_eq!(published(1, 1)[1], (1, 1, 15834, Some(5.3), Some(1.21)));
        assert_eq!(published(4, 4)[0], (4, 4, 775_390, None, None));
    }
}
