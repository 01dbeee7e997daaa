//! What a placement is asked for, and what it leaves unmet.

use super::paths::{Layout, Span};
use crate::circuit::{AXES, Constraint, Instance, Point};

/// Every constraint and every wish, with whether it is a wish.
pub(super) fn demands(instance: &Instance) -> impl Iterator<Item = (&Constraint, bool)> {
    let circuit = instance.circuit();
    let constraints = circuit.constraints.iter().map(|constraint| (constraint, false));
    constraints.chain(circuit.wishes.iter().map(|wish| (wish, true)))
}

/// A block that is off by some length.
#[derive(Debug, Clone, Copy)]
pub(super) struct Miss {
    pub(super) block: usize,
    /// About where its centre should be.
    pub(super) towards: Point,
    pub(super) length: f64,
    pub(super) is_wish: bool,
}

impl Miss {
    /// The miss of a block that should move by `shift`, unless that is within the layout's give.
    pub(super) fn of(
        layout: &Layout,
        block: usize,
        shift: [f64; 2],
        is_wish: bool,
    ) -> Option<Self> {
        let spans = &layout.blocks[block];
        shift.iter().any(|length| length.abs() > layout.give).then(|| Self {
            block,
            towards: AXES.map(|axis| spans[axis].centre() + shift[axis]),
            length: shift[0].abs() + shift[1].abs(),
            is_wish,
        })
    }
}

/// The blocks that are over a limit: the outline's, or one of their own.
pub(super) fn over_limits(layout: &Layout) -> impl Iterator<Item = Miss> {
    let is_over = |span: &Span| span.start > span.limits[1];
    let over = layout.blocks.iter().enumerate().filter(move |it| it.1.iter().any(is_over));
    over.filter_map(|(block, spans)| {
        Miss::of(layout, block, spans.map(|span| (span.limits[1] - span.start).min(0.0)), false)
    })
}
