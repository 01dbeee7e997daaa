//! LCG, ACG and B*-tree.

mod acg;
mod b_star_tree;
pub(crate) mod contour;
mod lcg;
pub(crate) mod logged;
pub(crate) mod slots;

pub use acg::Acg;
pub use b_star_tree::BStarTree;
pub use lcg::Lcg;

use crate::search::Registry;

pub(crate) fn register(registry: &mut Registry) {
    registry.add_representation::<Lcg>();
    registry.add_representation::<Acg>();
    registry.add_representation::<BStarTree>();
}
