//! Chooses the constraint graph within which soft blocks are reshaped.
//!
//! Reshaping moves blocks along both axes at once, so every pair must be kept apart along one of
//! them. Choosing the axis with the larger gap leaves the blocks the most freedom.

use crate::circuit::{AXES, Rect, X, Y};

/// For each axis, the pairs `[a, b]` in which a must end before b starts, sorted by the position of
/// b. Every two of the disjoint `cores` get a path along the axis on which they are further apart,
/// unless a horizontal path joins them already.
pub(super) fn relations(cores: &[Rect]) -> [Vec<[usize; 2]>; 2] {
    let words = cores.len().div_ceil(64);
    // By axis, a row of bits for each rectangle: those from which a path leads to it.
    let mut behind = AXES.map(|_| vec![0u64; cores.len() * words]);
    let is_behind =
        |sets: &[u64], a: usize, b: usize| sets[b * words + a / 64] >> (a % 64) & 1 == 1;
    AXES.map(|axis| {
        let mut order: Vec<usize> = (0..cores.len()).collect();
        order.sort_by(|&a, &b| cores[a].low[axis].total_cmp(&cores[b].low[axis]));
        let mut edges = Vec::new();
        for (place, &b) in order.iter().enumerate() {
            // Nearest first, so that edges that others imply are never added.
            for &a in order[..place].iter().rev() {
                if is_behind(&behind[axis], a, b) {
                    continue;
                }
                let gap = |axis: usize| {
                    (cores[b].low[axis] - cores[a].high[axis])
                        .max(cores[a].low[axis] - cores[b].high[axis])
                };
                let joined = is_behind(&behind[X], a, b) || is_behind(&behind[X], b, a);
                let further_apart = if gap(X) >= gap(Y) { X } else { Y };
                if joined || axis != further_apart {
                    continue;
                }
                edges.push([a, b]);
                for word in 0..words {
                    behind[axis][b * words + word] |= behind[axis][a * words + word];
                }
                behind[axis][b * words + a / 64] |= 1 << (a % 64);
            }
        }
        edges
    })
}
