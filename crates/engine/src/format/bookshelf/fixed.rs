//! Pre-placed blocks: those with `/FIXED` in the `.pl` file, and terminals that have an area.

use std::collections::BTreeMap;

use crate::circuit::{AXES, Constraint, Readable, Shape, Size};
use crate::format::diagnostic::{Diagnostic, Result, quote};
use crate::format::draft::Draft;
use crate::format::pl::Row;

/// How far `DIMS` may be from a block's own size, as a share of it.
const ROUNDING: f64 = 1e-3;

/// What the file of blocks says about its terminals.
#[derive(Default)]
pub(super) struct Terminals {
    /// The number of pads that the header declares.
    pub(super) declared: Option<usize>,
    /// The blocks that are terminals, each with what to say if it gets no place.
    pub(super) unplaced: BTreeMap<usize, Diagnostic>,
    /// The pads that are given by the corner of a rectangle, each with its size.
    pub(super) sizes: BTreeMap<usize, Size>,
}

/// Pre-places `block` where `row` puts it. `DIMS` settle the shape of a soft block.
pub(super) fn pre_place(block: usize, row: &Row<'_>, draft: &mut Draft) -> Result<()> {
    let Row { at, corner, orientation, .. } = *row;
    if let Some(size) = row.size.map(|size| orientation.footprint(size)) {
        let shape = &mut draft.circuit.blocks[block].shape;
        let is_near = |given: f64, own: f64| (given / own - 1.0).abs() <= ROUNDING;
        match *shape {
            Shape::Soft { area, .. } if size[0] > 0.0 && is_near(size[0] * size[1], area) => {
                *shape = Shape::Hard(size);
            }
            _ if shape
                .extreme_sizes()
                .iter()
                .any(|own| AXES.iter().all(|&i| is_near(size[i], own[i]))) => {}
            _ => {
                let (name, size) = (quote(&row.name), Readable(orientation.footprint(size)));
                let cause = format!(
                    "{name} is fixed with DIMS of {size}, which it cannot have in orientation {orientation}"
                );
                return Err(at.says(cause));
            }
        }
    }
    draft.constrain(at, Constraint::PrePlaced { block, corner, orientation })
}
