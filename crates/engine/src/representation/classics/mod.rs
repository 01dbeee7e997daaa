//! TCG, O-tree, twin binary sequence, corner block list, BSG and slicing tree.

mod bsg;
mod corner_block_list;
mod o_tree;
mod sequence;
mod slicing_tree;
mod tcg;
mod twin_binary_sequence;

pub use bsg::Bsg;
pub use corner_block_list::CornerBlockList;
pub use o_tree::OTree;
pub use slicing_tree::SlicingTree;
pub use tcg::Tcg;
pub use twin_binary_sequence::TwinBinarySequence;

use crate::search::Registry;

pub(crate) fn register(registry: &mut Registry) {
    registry.add_representation::<Tcg>();
    registry.add_representation::<OTree>();
    registry.add_representation::<TwinBinarySequence>();
    registry.add_representation::<CornerBlockList>();
    registry.add_representation::<Bsg>();
    registry.add_representation::<SlicingTree>();
}
