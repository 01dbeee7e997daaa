//! The conditions on a cell that a program's entry can name, under `when` and in `cannot`.

use floorlab_engine::circuit::{Instance, PadRule};
use floorlab_engine::cost::Objective;

use crate::store::Setup;

/// Each condition, and its meaning.
pub(super) const CONDITIONS: [(&str, &str); 13] = [
    ("time", "The budget is in seconds, or matched to another column"),
    ("moves", "The budget is in moves"),
    ("wirelength", "The objective has a wirelength term"),
    ("outline", "There is a fixed outline"),
    ("no-outline", "There is no fixed outline"),
    ("max-aspect", "The chip has an aspect limit"),
    ("polygons", "A block is a polygon"),
    ("soft", "A block is soft"),
    ("pre-placed", "A block is pre-placed"),
    ("constraints", "The circuit has placement constraints"),
    ("no-rotation", "Blocks may not be turned"),
    ("scaled-pads", "Pads are scaled"),
    ("unscaled-pads", "Pads are fixed or ignored"),
];

pub(super) fn holds(condition: &str, setup: &Setup, instance: &Instance) -> bool {
    match condition {
        "time" => setup.budget.seconds.is_some() || setup.budget.matched.is_some(),
        "moves" => setup.budget.moves.is_some(),
        "wirelength" => setup.objective.parse().is_ok_and(Objective::has_wirelength),
        "outline" => instance.outline().is_some(),
        "no-outline" => instance.outline().is_none(),
        "max-aspect" => instance.max_aspect().is_some(),
        "polygons" => instance.has_polygons(),
        "soft" => instance.has_soft_blocks(),
        "pre-placed" => instance.circuit().pre_placed().contains(&true),
        "constraints" => instance.circuit().is_constrained(),
        "no-rotation" => !instance.conventions().rotation,
        "scaled-pads" => instance.conventions().pads == PadRule::Scaled,
        _ => instance.conventions().pads != PadRule::Scaled,
    }
}
