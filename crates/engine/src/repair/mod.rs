//! Repair: the legal floorplan nearest to one that is partial, overlaps or breaks constraints.
//!
//! Blocks keep their relative positions, and min-cost flow finds the least total displacement that
//! parts them. Where a chain of blocks is too long for its room, one is taken out and put back at
//! the nearest place for which the others can give way. Missing blocks are put in likewise, near
//! their nets. A block that seems to have been moved on purpose is the last to yield.
//! [`snap`] does the same in whole steps of a grid, and [`tidy`] only removes rounding noise.
//!
//! ```
//! use floorlab_engine::circuit::*;
//! use floorlab_engine::repair::{Changes, legalise};
//!
//! let blocks = ["a", "b", "c"].map(|name| Block::new(name, Shape::Hard([4.0, 4.0])));
//! let instance = Instance::new(Circuit::new(blocks.into()), Conventions::default())?;
//! let at = |x| Placement { corner: [x, 0.0], size: [4.0, 4.0], orientation: Orientation::N };
//! let given = Floorplan { blocks: vec![at(2.0), at(5.0), Placement::MISSING] };
//!
//! let legal = legalise(&instance, &given, &|| false).expect("there is room");
//! let changes = Changes::new(&given, &legal);
//! assert_eq!((changes.moved, changes.total_distance, changes.added), (1, 1.0, 1));
//! # Ok::<(), InstanceError>(())
//! ```

mod attempt;
mod changes;
mod effort;
mod forms;
mod homing;
mod insert;
mod intruders;
mod lattice;
mod layout;
mod link;
mod model;
mod places;
mod price;
mod program;
mod rooms;
mod search;
mod settle;
mod snap;
mod soft;
#[cfg(test)]
mod tests;
mod tidy;

pub use changes::Changes;
pub(crate) use effort::{Effort, Tally};
pub(crate) use snap::check_step;
pub use snap::{OffGrid, Snapped, snap};
pub use tidy::tidy;

use crate::check::{DEFAULT_TOLERANCE, check};
use crate::circuit::{Floorplan, Instance};
use crate::stop::Stop;
use model::Model;
use search::{Search, within_aspect};

/// A block that is said to be fixed is so many times as firm as one that only seems moved on purpose.
const HELD: f64 = 16.0;

/// The legal floorplan nearest to `given`, or none if none is found. A block whose corner is not
/// finite is [missing](crate::circuit::Placement::MISSING). Wishes play no part.
///
/// It asks `must_stop` often, and on a yes gives the best that it has.
pub fn legalise(
    instance: &Instance,
    given: &Floorplan,
    must_stop: &dyn Fn() -> bool,
) -> Option<Floorplan> {
    let most_moves = Effort::usual_moves(given.blocks.len());
    let effort = Effort { stop: &Stop::new(must_stop), tally: &Tally::default(), most_moves };
    Repair { instance, given, held: &[] }.run(&effort)
}

pub(crate) struct Repair<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) given: &'a Floorplan,
    /// Blocks that should move only if there is no other way.
    pub(crate) held: &'a [usize],
}

impl Repair<'_> {
    pub(crate) fn run(&self, effort: &Effort<'_>) -> Option<Floorplan> {
        if check(self.instance, self.given, DEFAULT_TOLERANCE).is_legal() {
            return Some(self.given.clone());
        }
        let (model, intruders) = self.model()?;
        within_aspect(model, |model| {
            let mut search = Search::new(model, effort);
            search.run(&intruders);
            search.floorplan()
        })
    }

    /// `legal` with its blocks brought as near to the given places as they can be from there.
    pub(crate) fn bring_near(&self, legal: &Floorplan, effort: &Effort<'_>) -> Option<Floorplan> {
        let (model, _) = self.model()?;
        let mut search = Search::new(&model, effort);
        search.offer(model.layout_of(legal)?);
        effort.tally.is_refining.set(true);
        search.improve();
        search.floorplan().filter(|it| check(self.instance, it, DEFAULT_TOLERANCE).is_legal())
    }

    /// For each block, what moving it costs, as a multiple of the usual.
    pub(crate) fn firmness(&self) -> Option<Vec<f64>> {
        Some(self.model()?.0.firmness)
    }

    /// The model, and the blocks that seem to have been moved on purpose.
    fn model(&self) -> Option<(Model<'_>, Vec<usize>)> {
        let blocks = self.instance.circuit().blocks.len();
        let is_sound = self.given.blocks.len() == blocks;
        let mut model = is_sound.then(|| Model::new(self.instance, self.given, None))?.ok()?;
        // This outweighs the blocks that it could push, which are a few rows.
        let firm = (8.0 * (blocks as f64).sqrt()).max(32.0);
        self.held
            .iter()
            .filter(|&&it| it < blocks)
            .for_each(|&it| model.firmness[it] = HELD * firm);
        let mut intruders = intruders::intruders(&model, &model.start());
        intruders.retain(|it| !self.held.contains(it));
        intruders.iter().for_each(|&block| model.firmness[block] = firm);
        Some((model, intruders))
    }
}
