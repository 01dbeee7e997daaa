//! Blocks on the edges and in the corners of the chip.
//!
//! A block touches the left or bottom side if no other precedes it. It is raised to the right or top
//! side, which it reaches if none follows it. Otherwise it misses by the length of those in its way.

use super::misses::{Miss, demands};
use super::paths::{Layout, Span};
use crate::circuit::{AXES, Constraint, Edge, Instance, Rect, Size};

struct Touch {
    block: usize,
    edge: Edge,
    is_wish: bool,
}

pub(super) struct Edges {
    touches: Vec<Touch>,
    has_outline: bool,
}

impl Edges {
    pub(super) fn new(instance: &Instance) -> Self {
        let touches = demands(instance).filter_map(|(constraint, is_wish)| match *constraint {
            Constraint::Edge { block, edge } => Some(Touch { block, edge, is_wish }),
            _ => None,
        });
        Self { touches: touches.collect(), has_outline: instance.outline().is_some() }
    }

    /// The blocks that are to touch this end of `axis`, each with whether that is only a wish.
    pub(super) fn at(&self, axis: usize, end: usize) -> impl Iterator<Item = (usize, bool)> {
        let at = self.touches.iter().filter(move |touch| touch.edge.ends()[axis] == Some(end));
        at.map(|touch| (touch.block, touch.is_wish))
    }

    /// Raises the blocks towards their sides of a chip that ends at `walls`.
    pub(super) fn raise(&self, layout: &mut Layout, walls: Size) {
        if self.touches.is_empty() {
            return;
        }
        let low = layout.low();
        for touch in &self.touches {
            let chip = self.chip(touch, low, layout.chip, walls);
            for (axis, end) in touch.ends(&layout.blocks[touch.block], chip).into_iter().enumerate()
            {
                let span = &mut layout.blocks[touch.block][axis];
                match end {
                    // Nothing else may raise it off its side.
                    Some(0) => span.latest = span.start,
                    Some(_) => {
                        let start = chip.high[axis] - span.length;
                        layout.raise(touch.block, axis, start);
                    }
                    None => {}
                }
            }
        }
    }

    pub(super) fn misses(&self, layout: &Layout, walls: Size, misses: &mut Vec<Miss>) {
        if self.touches.is_empty() {
            return;
        }
        let low = layout.low();
        misses.extend(self.touches.iter().filter_map(|touch| {
            let spans = &layout.blocks[touch.block];
            let chip = self.chip(touch, low, layout.chip, walls);
            let ends = touch.ends(spans, chip);
            let shift = AXES.map(|axis| match ends[axis] {
                Some(0) => chip.low[axis] - spans[axis].start,
                Some(_) => (chip.high[axis] - spans[axis].end()).max(0.0),
                None => 0.0,
            });
            Miss::of(layout, touch.block, shift, touch.is_wish)
        }));
    }

    /// Whose sides count: the outline's, but for a wish always those of the blocks' bounding box.
    fn chip(&self, touch: &Touch, low: Size, high: Size, walls: Size) -> Rect {
        if self.has_outline && !touch.is_wish {
            Rect { low: [0.0; 2], high: walls }
        } else {
            Rect { low, high }
        }
    }
}

impl Touch {
    /// By axis, the end that the block is to touch. For any edge, it is the one that the block can
    /// come closest to, and among those the nearest.
    fn ends(&self, spans: &[Span; 2], chip: Rect) -> [Option<usize>; 2] {
        if self.edge != Edge::Any {
            return self.edge.ends();
        }
        let sides = AXES.into_iter().flat_map(|axis| {
            let span = &spans[axis];
            let (behind, ahead) = (span.start - chip.low[axis], chip.high[axis] - span.end());
            let left = (ahead - (span.latest - span.start)).max(0.0);
            [(behind, axis, 0), (left + NEARNESS * ahead, axis, 1)]
        });
        let best = sides.min_by(|a, b| a.0.total_cmp(&b.0));
        AXES.map(|axis| best.filter(|best| best.1 == axis).map(|best| best.2))
    }
}

/// What the way to a side counts against the gap that would be left.
const NEARNESS: f64 = 1e-3;
