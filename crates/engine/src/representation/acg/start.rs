//! Builds the ACG that a search starts from. It only resembles the given rows of blocks, because
//! two rows of two already form a cross, which an ACG forbids.
//!
//! Each block's row and column give a point of a lattice. Projecting the points onto two lines,
//! whose slopes are the golden ratio and its inverse, gives the two orders of a sequence pair.
//! Blocks of one row are then side by side and those of one column are stacked. A rational slope
//! would give regularly spaced edges, which form crosses; the golden ratio is the furthest from
//! rational.
//!
//! The start matters: one that is built greedily, block by block, ends with about twice the
//! deadspace.

use std::f64::consts::GOLDEN_RATIO;

use super::edges::{NONE, Nearest};

/// The blocks in the order of the vertices, and each vertex's nearest predecessors.
pub(super) fn resemble(rows: &[Vec<usize>]) -> (Vec<usize>, Vec<Nearest>) {
    let mut points = Vec::new();
    for (y, row) in rows.iter().enumerate() {
        for (x, &block) in row.iter().enumerate() {
            // Rows of different lengths line up at their middles, by whole steps.
            let (x, y) = (x as f64 - (row.len() / 2) as f64, y as f64);
            points.push((x + y / GOLDEN_RATIO, x - y * GOLDEN_RATIO, block));
        }
    }
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    let positive: Vec<f64> = points.iter().map(|point| point.1).collect();
    (points.iter().map(|point| point.2).collect(), nearest_predecessors(&positive))
}

/// Each vertex's nearest predecessors in the sequence pair whose positive order sorts the vertices
/// by `positive`. If that pair has no cross, they describe it exactly.
pub(super) fn nearest_predecessors<T: PartialOrd>(positive: &[T]) -> Vec<Nearest> {
    let mut nearest = vec![[NONE; 2]; positive.len() + 1];
    for vertex in 2..=positive.len() as u32 {
        let positive = |vertex: u32| &positive[vertex as usize - 1];
        let axis = |tail: u32| usize::from(positive(tail) > positive(vertex));
        let (leading, mut tail) = (axis(vertex - 1), vertex - 1);
        while tail != NONE && axis(tail) == leading {
            tail = nearest[tail as usize][leading ^ 1];
        }
        nearest[vertex as usize][leading] = vertex - 1;
        nearest[vertex as usize][leading ^ 1] = tail;
    }
    nearest
}
