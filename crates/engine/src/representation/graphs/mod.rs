//! LCG, ACG and B*-tree.

use crate::search::Registry;

pub(crate) fn register(_registry: &mut Registry) {}
