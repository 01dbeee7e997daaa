//! What follows from each block's form: its lengths, its halo as placed, and the limits on its start.

use super::edges::Edges;
use super::paths::{Layout, Span};
use crate::anneal::forms::Form;
use crate::circuit::{AXES, Constraint, Halo, Instance, Point, Shape, Size};
use crate::cost::Rules;
use crate::grid::{Grid, GridSize, Vectors};
use crate::representation::Blocks;

pub(in crate::anneal) struct Extents {
    grid: Grid,
    outline: Option<Size>,
    /// The constraints without the edges. As a limit, an edge would push other blocks off the chip.
    pub(super) rules: Rules,
    /// Where the bounding box must start, for the blocks that are to touch its low sides.
    origin: Point,
    /// The blocks that keep one place and one size.
    pub(in crate::anneal) is_fixed: Vec<bool>,
    /// The forms that were loaded last.
    pub(super) forms: Vec<Form>,
    /// The blocks as a representation sees them: with their halos, and fixed ones as mere points.
    pub(in crate::anneal) grown: Blocks,
    /// By so many units a packing of `grown` may exceed the chip: halos may leave that, and lengths
    /// are rounded up.
    fringe: i32,
}

impl Extents {
    pub(super) fn new(instance: &Instance, edges: &Edges, grid: Grid, vectors: Vectors) -> Self {
        let (circuit, outline) = (instance.circuit(), instance.outline());
        let is_limit = |it: &&Constraint| !matches!(it, Constraint::Edge { .. });
        let rules = Rules::of(instance, circuit.constraints.iter().filter(is_limit));
        let is_fixed = circuit.blocks.iter().zip(&rules.blocks).map(|(block, rules)| {
            rules.is_pre_placed && matches!(block.shape, Shape::Hard(_) | Shape::Rectilinear(_))
        });
        let origin = AXES.map(|axis| {
            let on_box = edges.at(axis, 0).filter(|&(_, is_wish)| is_wish || outline.is_none());
            let wanted =
                on_box.map(|(it, _)| rules.blocks[it].ends[axis][0][0]).fold(0.0, f64::max);
            rules.blocks.iter().map(|it| it.ends[axis][0][1]).fold(wanted, f64::min)
        });
        let widest = rules.blocks.iter().flat_map(|it| it.halo.0).fold(0.0, f64::max);
        let count = circuit.blocks.len();
        Self {
            grid,
            outline,
            origin,
            is_fixed: is_fixed.collect(),
            rules,
            forms: vec![Form::default(); count],
            grown: Blocks { vectors, rounded: true, ..Blocks::new(vec![[1; 2]; count]) },
            fringe: grid.units(2.0 * widest) as i32 + count as i32 + 1,
        }
    }

    /// Gives `layout` the forms that have changed, and lowers every floor to its limit.
    pub(super) fn load(&mut self, forms: &[Form], layout: &mut Layout) {
        for (block, (&form, spans)) in forms.iter().zip(&mut layout.blocks).enumerate() {
            if std::mem::replace(&mut self.forms[block], form) != form {
                *spans = AXES.map(|axis| self.span(block, axis));
                if !self.is_fixed[block] {
                    let grown = spans.map(|it| it.length + it.halo[0] + it.halo[1]);
                    self.grown.sizes[block] = self.grid.block(grown);
                }
            }
            spans.iter_mut().for_each(|span| span.floor = span.limits[0]);
        }
    }

    fn span(&self, block: usize, axis: usize) -> Span {
        let ([low, high], length) =
            (self.rules.blocks[block].ends[axis], self.forms[block].size[axis]);
        let end = self.outline.map_or(high[1], |outline| outline[axis].min(high[1]));
        let limits = [low[0].max(self.origin[axis]), low[1].min(end - length)];
        let Halo(halo) = self.halo(block);
        let halo = [halo[axis], halo[2 + axis]];
        Span { start: low[0], length, halo, limits, floor: limits[0], latest: low[0] }
    }

    /// The halo of `block` as it lies.
    pub(in crate::anneal) fn halo(&self, block: usize) -> Halo {
        self.rules.blocks[block].halo.oriented(self.forms[block].orientation)
    }

    /// Whether turning or mirroring `block` changes its halo.
    pub(in crate::anneal) fn is_lopsided(&self, block: usize) -> bool {
        let Halo(margins) = self.halo(block);
        margins.iter().any(|&margin| margin != margins[0])
    }

    /// A size that the chip has at least, if `grown` packs into `packed`.
    pub(super) fn least_chip(&self, packed: GridSize) -> GridSize {
        packed.map(|units| (units - self.fringe).max(0))
    }
}
