//! Shapes for soft blocks on a grid. The area stays exact, so both sides are whole steps only where
//! some pair of whole sides has that area within the check's tolerance.

use super::forms::widths;
use super::lattice::Lattice;
use super::layout::{Body, Role};
use super::model::Model;
use crate::check::DEFAULT_TOLERANCE;
use crate::circuit::{AXES, Orientation, Placement, Shape, Size, X, Y};

/// No more widths are tried for one block.
const MOST_WIDTHS: f64 = 20_000.0;
/// The check allows a soft block's area to be off by this share, with a little to spare.
const AREA_TOLERANCE: f64 = 9.5 * DEFAULT_TOLERANCE;
/// A block is squeezed by at most this share of its side at a time, and by up to the second more if
/// that puts both sides on the grid.
const MOST_SQUEEZE: f64 = 0.05;
const EXTRA_SQUEEZE: f64 = 0.002;

/// The size whose side along `axis` is so many `steps`, if the block may take it. If it `is_whole`,
/// the other side is whole steps too.
fn sized(
    (shape, orientation): (&Shape, Orientation),
    grid: &Lattice,
    (axis, steps): (usize, f64),
    is_whole: bool,
) -> Option<Size> {
    let ([least, most], area, side) =
        (widths(shape, orientation)?, shape.area(), grid.length(steps));
    let other = if is_whole { grid.length(grid.units(area / side).round()) } else { area / side };
    let size = AXES.map(|it| if it == axis { side } else { other });
    let width = (area * size[X] / size[Y]).sqrt();
    let is_allowed = (side * other / area - 1.0).abs() <= AREA_TOLERANCE
        && (least * (1.0 - 1e-9)..=most * (1.0 + 1e-9)).contains(&width);
    (is_allowed && side > 0.0).then_some(size)
}

/// A size near its own for a soft block: with both sides on the grid if its width changes by no more
/// than the share `reach`, and else with one side on it, which is one that must be `flush`.
pub(super) fn soft_size(
    shape: &Shape,
    placed: &Placement,
    grid: &Lattice,
    reach: f64,
    flush: [bool; 2],
) -> Option<Size> {
    let (block, own) = ((shape, placed.orientation), placed.size.map(|side| grid.units(side)));
    widths(shape, placed.orientation)?;
    let steps = (reach * own[X]).clamp(1.0, MOST_WIDTHS) as i32;
    let mut near = (0..=steps).flat_map(|it| [it, -it]).map(|it| own[X].round() + f64::from(it));
    let growth =
        |size: &Size| AXES.map(|it| (grid.up(size[it]) - own[it]).max(0.0)).iter().sum::<f64>();
    near.find_map(|width| sized(block, grid, (X, width), true)).or_else(|| {
        let axes = AXES.into_iter().filter(|&axis| flush[axis] || !flush[1 - axis]);
        let sides =
            axes.flat_map(|axis| [own[axis].floor(), own[axis].ceil()].map(|it| (axis, it)));
        let sizes = sides.filter_map(|side| sized(block, grid, side, false));
        sizes.min_by(|a, b| growth(a).total_cmp(&growth(b)))
    })
}

impl Model<'_> {
    /// `body` shorter along `axis` by up to `excess` steps, if `block` is soft and nothing else
    /// depends on its shape. Rounding makes a tight row a few steps too long, and this mends that.
    pub(super) fn squeezed(
        &self,
        block: usize,
        body: &Body,
        axis: usize,
        excess: f64,
    ) -> Option<Body> {
        if !self.is_grid || body.role != Role::Free {
            return None;
        }
        let rules = &self.rules.blocks[block];
        let is_on_edge = rules.touches_any || rules.touches != [[false; 2]; 2];
        if is_on_edge || self.is_twin[block] || !self.groups[block].is_empty() {
            return None;
        }
        let (own, soft) = (body.bounds.size()[axis], (self.shape(block), body.orientation));
        let first = own - excess.min((MOST_SQUEEZE * own).ceil());
        let extra = (EXTRA_SQUEEZE * own).min(MOST_WIDTHS) as u32;
        let with = |steps: f64, is_whole| sized(soft, &self.lattice, (axis, steps), is_whole);
        let size =
            (0..=extra).find_map(|it| with(first - f64::from(it), true)).or(with(first, false))?;
        self.body(block, (size, body.orientation))
    }
}
