//! The skyline packer, a solver for least area or perimeter with hard rectangles.
//!
//! A *pass* packs the blocks into one box, from the bottom up. The *contour* is the upper edge of
//! the placed blocks, and a *well* is a stretch of it that is lower than both its neighbours. The
//! next block goes into the narrowest well, against either wall, or the well is given up as waste.
//! A beam search (`beam`) keeps the partial packings with the best score (`score`).
//!
//! The first passes are greedy, so there is an answer at once. Later ones (`search`) try tighter
//! boxes with a broader beam. No pass depends on the budget, so a longer run with the same seed
//! continues a shorter one. Blocks only go against a well's wall, so some packings are out of
//! reach.

mod beam;
mod extend;
mod goal;
mod score;
mod search;
mod shortlist;
mod stock;
mod task;
#[cfg(test)]
mod tests;

use std::ops::ControlFlow;

use self::search::Search;
use self::task::Task;
use crate::search::{Job, Observer, Pace, Solution, Solver, Support, Watch};

/// The most moves between two reports to the observer.
const BATCH: u64 = 2000;

pub(crate) struct Skyline;

impl Solver for Skyline {
    fn name(&self) -> &str {
        "skyline"
    }

    fn description(&self) -> &str {
        "Beam search over best-fit skyline packings, for area or perimeter alone"
    }

    fn support(&self) -> Support {
        Support::default()
    }

    fn solve(&self, job: &Job<'_>, observer: &mut dyn Observer) -> Solution {
        if job.problem.instance().circuit().blocks.is_empty() {
            return Solution::default();
        }
        let task = Task::new(job.problem);
        let mut search = Search::new(&task.footprints, task.goal, job.seed);
        let watch = Watch::new(observer, job.budget);
        let (mut pace, mut left, mut moves) = (Pace::new(&watch, BATCH), 0, 0);
        while !search.is_optimal() {
            let best_cost = task.cost(search.best.chip);
            let ask = || {
                if left == 0 {
                    let Some(batch) = pace.next_batch(best_cost) else {
                        return ControlFlow::Break(());
                    };
                    left = batch;
                }
                (left, moves) = (left - 1, moves + 1);
                ControlFlow::Continue(())
            };
            if search.advance(ask).is_break() {
                break;
            }
        }
        let counters = vec![("passes", search.passes as f64)];
        Solution { floorplan: task.floorplan(&search.best), moves, counters, sizing_seconds: None }
    }
}
