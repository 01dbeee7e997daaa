//! The one annealer.

use std::marker::PhantomData;

use super::{Job, Observer, Solution, Solver, Support};
use crate::representation::Representation;

/// Simulated annealing over the representation `R`.
pub struct Annealer<R>(PhantomData<fn() -> R>);

impl<R> Default for Annealer<R> {
    fn default() -> Self {
        Self(PhantomData)
    }
}

impl<R: Representation> Solver for Annealer<R> {
    fn name(&self) -> &str {
        R::NAME
    }

    fn description(&self) -> &str {
        R::DESCRIPTION
    }

    fn support(&self) -> Support {
        Support {
            soft: true,
            polygons: R::TAKES_POLYGONS,
            wirelength: true,
            start: R::STARTS_FROM_PACKING,
            max_blocks: R::MAX_BLOCKS,
        }
    }

    fn solve(&self, _job: &Job<'_>, _observer: &mut dyn Observer) -> Solution {
        Solution::default()
    }
}
