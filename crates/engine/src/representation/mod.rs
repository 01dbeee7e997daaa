//! Floorplan representations, which are ways to encode how blocks lie relative to each other.
//!
//! Each implements [`Representation`]: a state, random moves that change it, and a *packing* that
//! turns it into positions. The annealer, the cost and the blocks' shapes are the same for all, so
//! nothing else differs in a comparison.

mod acg;
mod b_star_tree;
mod blocks;
mod bsg;
pub mod conformance;
mod corner_block_list;
mod grouped_pair;
mod lcg;
mod o_tree;
mod orders;
mod parts;
mod sequence_pair;
mod slicing_tree;
mod tcg;
mod twin_binary_sequence;

pub use acg::Acg;
pub use b_star_tree::BStarTree;
pub use blocks::Blocks;
pub use bsg::Bsg;
pub use corner_block_list::CornerBlockList;
pub(crate) use grouped_pair::GroupedPair;
pub use lcg::Lcg;
pub use o_tree::OTree;
pub use sequence_pair::SequencePair;
pub use slicing_tree::SlicingTree;
pub use tcg::Tcg;
pub use twin_binary_sequence::TwinBinarySequence;

pub use crate::grid::{Bound, GridPoint, GridSize, Packed, Packing};

use crate::graph::ConstraintGraph;
use crate::random::Rng;

/// A topology of n rectangular blocks, numbered as in the circuit. A circuit with polygons is
/// refused before it reaches a representation that was added to a registry.
///
/// The annealer repeats this cycle: at most one [`perturb`](Self::perturb) or
/// [`exchange`](Self::exchange), perhaps with a change to the shapes of one or two blocks; then
/// [`pack`](Self::pack); then [`accept`](Self::accept) or [`undo`](Self::undo). No step should
/// allocate once the search is under way. The [`conformance`] suite checks these rules.
pub trait Representation: Sized + 'static {
    /// The name used in files and on the command line.
    const NAME: &'static str;
    /// One line for `floorlab list`.
    const DESCRIPTION: &'static str;
    /// The most blocks that it takes.
    const MAX_BLOCKS: usize = usize::MAX;
    /// Whether packing picks each block's footprint from [`Blocks::footprints`], and reports it in
    /// [`Packing::footprints`]. The annealer then neither turns nor reshapes blocks.
    const CHOOSES_FOOTPRINTS: bool = false;
    /// Whether [`from_packing`](Self::from_packing) is implemented.
    const STARTS_FROM_PACKING: bool = false;

    /// The state that stacks `rows` from the bottom up, each listing its blocks from left to
    /// right, or the nearest that this representation has. No row is empty.
    fn from_rows(rows: &[Vec<usize>], blocks: &Blocks) -> Self;

    /// A state that packs `blocks` no further up or right than these corners, which don't overlap.
    /// Only a representation that has such a state for every placement implements this.
    fn from_packing(_corners: &[GridPoint], _blocks: &Blocks) -> Option<Self> {
        None
    }

    /// The state that comes nearest to these corners, from which a search can start. By default it
    /// is that of [`from_packing`](Self::from_packing), or else the placement read off as rows.
    fn near_packing(corners: &[GridPoint], blocks: &Blocks) -> Self {
        Self::from_packing(corners, blocks)
            .unwrap_or_else(|| Self::from_rows(&parts::rows::of(corners, blocks.sizes()), blocks))
    }

    /// Makes one random move of this representation's own. Returns false, with nothing changed,
    /// if it has none. Needs two blocks.
    fn perturb(&mut self, rng: &mut Rng) -> bool;

    /// Lets two different blocks change places.
    fn exchange(&mut self, a: usize, b: usize);

    /// Returns to the last accepted state, undoing also any change that packing made. Does nothing
    /// if there was no move since then.
    fn undo(&mut self);

    /// Makes the present state the one that [`undo`](Self::undo) returns to.
    fn accept(&mut self);

    /// Places `blocks`, writing every corner and the chip's size. It may stop early, leaving
    /// `packing` in any state, once it knows that the chip exceeds `bound`. The start state must
    /// have a packing.
    fn pack(&mut self, blocks: &Blocks, bound: &Bound, packing: &mut Packing) -> Packed;

    /// Builds and finishes the constraint graph of the present state, which need not have been
    /// packed. A representation without one returns false, and gets a graph from its packing.
    fn constraint_graph(&mut self, _graph: &mut ConstraintGraph) -> bool {
        false
    }

    /// Reports figures of the present state, which a run averages. `edges` is counted from the
    /// constraint graph for every representation that has one.
    fn counters(&mut self, _report: &mut dyn FnMut(&'static str, f64)) {}

    /// Numbers that identify the state, including which block is where. Only tests and enumeration
    /// call this.
    fn code(&self) -> Vec<u32>;
}
