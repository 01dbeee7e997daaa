//! Finds the pairs of blocks that face each other along an axis, by a sweep along it.
//!
//! Only these pairs can collide when blocks slide along that axis. Every constraint graph that the
//! floorplan satisfies includes them, so none would leave the blocks more freedom.

use crate::circuit::{AXES, Rect, X};

/// Block `behind` may move `gap` further than block `ahead` before it runs into it.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Facing {
    pub behind: usize,
    pub ahead: usize,
    pub gap: f64,
}

/// How far the sides of `pieces` must be moved inwards so that none overlap. Blocks that only
/// touch, or overlap through rounding in a file, must still be able to slide past each other.
pub(super) fn margin(mut pieces: Vec<(Rect, usize)>) -> f64 {
    pieces.sort_by(|a, b| a.0.low[X].total_cmp(&b.0.low[X]));
    let (mut deepest, mut reach) = (0.0, 0.0);
    for (index, (a, block)) in pieces.iter().enumerate() {
        reach = a.high.into_iter().fold(reach, f64::max);
        let ahead = pieces[index + 1..].iter().take_while(|(b, _)| b.low[X] < a.high[X]);
        // The pieces of a polygon overlap once they are grown by its halo.
        for (b, _) in ahead.filter(|(_, other)| other != block) {
            let [across, up] =
                AXES.map(|axis| a.high[axis].min(b.high[axis]) - a.low[axis].max(b.low[axis]));
            deepest = across.min(up).max(deepest);
        }
    }
    deepest / 2.0 + reach * 1e-13
}

/// `piece` with its sides moved inwards by `margin`.
pub(super) fn core(piece: &Rect, margin: f64) -> Rect {
    let margin = piece.size().map(|side| margin.min(side / 4.0));
    Rect {
        low: AXES.map(|axis| piece.low[axis] + margin[axis]),
        high: AXES.map(|axis| piece.high[axis] - margin[axis]),
    }
}

/// The pairs that see each other along `axis`, by the position of the one ahead. Keeping these
/// apart keeps all apart, as long as nothing moves along the other axis.
pub(crate) fn facing(axis: usize, pieces: &[(Rect, usize)], margin: f64) -> Vec<Facing> {
    let mut order: Vec<_> = pieces.iter().map(|(piece, _)| core(piece, margin)).zip(0..).collect();
    order.sort_by(|a, b| a.0.low[axis].total_cmp(&b.0.low[axis]));
    // A step function across the axis: each entry is a coordinate, and the piece that the sweep met
    // last between there and the next entry.
    let mut front: Vec<(f64, Option<usize>)> = vec![(f64::NEG_INFINITY, None)];
    let mut pairs = Vec::with_capacity(3 * pieces.len());
    for (core, index) in order {
        let (low, high) = (core.low[1 - axis], core.high[1 - axis]);
        let first = front.partition_point(|&(start, _)| start <= low);
        let end = front.partition_point(|&(start, _)| start < high).max(first);
        let (piece, ahead) = pieces[index];
        for (other, behind) in front[first - 1..end].iter().filter_map(|seen| Some(pieces[seen.1?]))
        {
            if behind != ahead {
                pairs.push(Facing {
                    behind,
                    ahead,
                    gap: (piece.low[axis] - other.high[axis]).max(0.0),
                });
            }
        }
        let last = front.partition_point(|&(start, _)| start <= high);
        let (beyond, kept) = (front[last - 1].1, first - usize::from(front[first - 1].0 == low));
        front.splice(kept..last, [(low, Some(index)), (high, beyond)]);
    }
    pairs
}
