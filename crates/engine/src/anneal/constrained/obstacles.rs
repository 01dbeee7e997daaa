//! Keep-outs and fixed blocks, which other blocks go round.
//!
//! A block that lands on an obstacle is pushed past it, to the right or up, whichever is shorter and
//! within its range. If it can go neither way it stays, and misses by its depth in the obstacle.

use super::misses::Miss;
use super::paths::{Layout, Span, lesser};
use crate::circuit::{AXES, Rect, X, Y};

#[derive(Debug, Clone, Copy)]
struct Obstacle {
    rect: Rect,
    /// 1 if it keeps halos out too, and otherwise 0.
    halo_share: f64,
}

impl Obstacle {
    /// By axis, how far a block would have to go back, and how far on, to be clear of it. None if
    /// the block is clear.
    #[inline]
    fn ways_out(&self, spans: &[Span; 2], give: f64) -> Option<[[f64; 2]; 2]> {
        let ways = AXES.map(|axis| {
            let span = &spans[axis];
            [
                span.end() + self.halo_share * span.halo[1] - self.rect.low[axis],
                self.rect.high[axis] + self.halo_share * span.halo[0] - span.start,
            ]
        });
        (lesser(lesser(ways[X][0], ways[X][1]), lesser(ways[Y][0], ways[Y][1])) > give)
            .then_some(ways)
    }
}

pub(super) struct Obstacles {
    all: Vec<Obstacle>,
    /// Whether the chip may grow, so that a block can always be pushed on.
    is_open: bool,
    give: f64,
}

impl Obstacles {
    pub(super) fn new(keep_outs: &[Rect], layout: &Layout, is_open: bool) -> Self {
        let fixed = layout.blocks.iter().zip(&layout.is_fixed).filter(|&(_, &is_fixed)| is_fixed);
        let grown = fixed.map(|(spans, _)| {
            let [low, high] = [0, 1].map(|end| spans.map(|span| span.grown()[end]));
            Obstacle { rect: Rect { low, high }, halo_share: 1.0 }
        });
        let all = keep_outs.iter().map(|&rect| Obstacle { rect, halo_share: 0.0 }).chain(grown);
        Self { all: all.collect(), is_open, give: layout.give }
    }

    /// Where a block starts along `axis` once it has passed the obstacles that are best passed so.
    #[inline]
    pub(super) fn passed(&self, axis: usize, spans: &[Span; 2]) -> f64 {
        let mut spans = *spans;
        // Each push is past another obstacle, so this ends.
        while let Some(push) = self.all.iter().find_map(|it| self.push(it, axis, &spans)) {
            spans[axis].start += push;
        }
        spans[axis].start
    }

    #[inline]
    fn push(&self, obstacle: &Obstacle, axis: usize, spans: &[Span; 2]) -> Option<f64> {
        let pushes = obstacle.ways_out(spans, self.give)?.map(|[_, on]| on);
        let beyond =
            AXES.map(|it| (spans[it].start + pushes[it] - spans[it].latest - self.give).max(0.0));
        let best = if (beyond[X], pushes[X]) <= (beyond[Y], pushes[Y]) { X } else { Y };
        // The vertical pass comes last, so it takes any way that is open.
        let is_taken = best == axis || axis == Y;
        let is_open = beyond[axis] == 0.0 || self.is_open;
        // Far from the origin a short push may be lost in rounding, and would repeat for ever.
        let moves = spans[axis].start + pushes[axis] > spans[axis].start;
        (is_taken && is_open && moves).then_some(pushes[axis])
    }

    /// The blocks that lie on an obstacle, each with its shortest way out.
    pub(super) fn misses(&self, layout: &Layout, misses: &mut Vec<Miss>) {
        for (block, spans) in layout.blocks.iter().enumerate().filter(|it| !layout.is_fixed[it.0]) {
            for ways in self.all.iter().filter_map(|it| it.ways_out(spans, self.give)) {
                let shifts = AXES.map(|axis| {
                    let [back, on] = ways[axis];
                    let has_room = spans[axis].start - back >= -self.give;
                    if back < on && has_room { -back } else { on }
                });
                let is_across = shifts[X].abs() <= shifts[Y].abs();
                let shift = if is_across { [shifts[X], 0.0] } else { [0.0, shifts[Y]] };
                misses.extend(Miss::of(layout, block, shift, false));
            }
        }
    }
}
