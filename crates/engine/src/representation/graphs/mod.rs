//! LCG, ACG and B*-tree.

mod lcg;
pub(crate) mod logged;
pub(crate) mod slots;

pub use lcg::Lcg;

use crate::search::Registry;

pub(crate) fn register(registry: &mut Registry) {
    registry.add_representation::<Lcg>();
}
