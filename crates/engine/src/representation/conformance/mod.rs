//! The conformance suite: what every [`Representation`] must do, as checks that any crate can run.
//!
//! ```
//! # use floorlab_engine::representation::SequencePair as Mine;
//! use floorlab_engine::representation::conformance::Suite;
//!
//! Suite::new().steps(20).long_run(500).assert::<Mine>();
//! ```

mod allocation;
mod case;
mod drift;
mod failure;
mod geometry;
mod shrink;
mod space;
mod walk;

pub use drift::Drift;
pub use failure::{Failure, Rule};
pub use space::Space;

pub(crate) use self::case::Case;
pub(crate) use self::failure::{Fault, require};
use super::Representation;
use crate::random::Rng;

/// Runs its argument and returns how many allocations that made.
type AllocationCounter = fn(&mut dyn FnMut()) -> u64;
/// A check that anneals the blocks of a case.
type Search<'a> = &'a dyn Fn(&Case) -> Result<(), Fault>;

/// Rising, so that a fault is shown on as few blocks as possible.
const BLOCK_COUNTS: [usize; 9] = [0, 1, 2, 3, 4, 6, 10, 25, 70];
/// The blocks of the circuits whose whole space is searched.
pub(crate) const TINY: usize = 3;
/// Larger spaces are not searched.
pub(crate) const MOST_STATES: usize = 2000;

/// Seeded random walks and searches of tiny spaces, which check every [`Rule`].
#[derive(Debug, Clone, Copy)]
pub struct Suite {
    seeds: u64,
    steps: usize,
    pub(crate) long_run: u64,
    allocation_counter: Option<AllocationCounter>,
}

impl Default for Suite {
    fn default() -> Self {
        Self::new()
    }
}

impl Suite {
    /// Four walks of 100 moves for each of nine numbers of blocks, from 0 to 70, and a long run
    /// of 5,000 moves a block.
    pub fn new() -> Self {
        Self { seeds: 4, steps: 100, long_run: 5000, allocation_counter: None }
    }

    /// Walks with the seeds `0..seeds`. They take turns at blocks of different and of equal sizes,
    /// and at starting from rows and from a packing.
    pub fn seeds(self, seeds: u64) -> Self {
        Self { seeds, ..self }
    }

    /// Makes this many moves in each walk.
    pub fn steps(self, steps: usize) -> Self {
        Self { steps, ..self }
    }

    /// Gives the long run of [`Rule::Budget`] this many moves for each block. Fewer than 5,000 are
    /// quicker, but do not start fully hot, and so can miss a [`Drift`].
    pub fn long_run(self, moves_per_block: u64) -> Self {
        Self { long_run: moves_per_block, ..self }
    }

    /// Also checks [`Rule::Allocation`]. `counter` runs its argument and returns how many
    /// allocations that made; it needs a global allocator, which only a test program can install.
    pub fn count_allocations(self, counter: fn(&mut dyn FnMut()) -> u64) -> Self {
        Self { allocation_counter: Some(counter), ..self }
    }

    /// Checks every rule. Those that need the annealer, which is built on this module, come in as
    /// `searches`: each with the number of blocks that it wants.
    pub(crate) fn check_with<R: Representation>(
        &self,
        searches: &[(usize, Search<'_>)],
    ) -> Result<(), Box<Failure>> {
        for count in BLOCK_COUNTS.into_iter().filter(|&count| count <= R::MAX_BLOCKS) {
            for seed in 0..self.seeds {
                let case = Case::new::<R>(count, seed);
                let steps = case.steps(self.steps, &mut Rng::new(seed));
                if let Err((made, fault)) = walk::run::<R>(&case, &steps) {
                    let (steps, fault) = shrink::shorten::<R>(&case, &steps[..made], fault);
                    return Err(Failure::new::<R>(case, steps, fault));
                }
            }
        }
        let whole = |count: usize, check: &dyn Fn(&Case) -> Result<(), Fault>| {
            let case = Case::new::<R>(count.min(R::MAX_BLOCKS), 0);
            Fault::catch(|| check(&case)).map_err(|fault| Failure::new::<R>(case, vec![], fault))
        };
        whole(TINY, &|case| space::check_connected::<R>(case.blocks.len()))?;
        searches.iter().try_for_each(|(count, search)| whole(*count, search))?;
        match self.allocation_counter {
            Some(counter) => whole(30, &|case| allocation::check::<R>(case, counter)),
            None => Ok(()),
        }
    }
}
