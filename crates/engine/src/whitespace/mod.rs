//! Whitespace redistribution.

use crate::circuit::Floorplan;
use crate::cost::Problem;

/// A legal floorplan with the topology of `floorplan` and a cost that is no higher.
pub fn redistribute(_problem: &Problem, floorplan: &Floorplan) -> Floorplan {
    floorplan.clone()
}
