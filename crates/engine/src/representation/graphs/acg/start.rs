//! An ACG that resembles rows of blocks. Two rows of two already form a cross, so none equals them.

use super::edges::{Edges, NONE, Nearest};
use crate::circuit::{AXES, X, Y};
use crate::representation::{GridPoint, GridSize};

/// The blocks in the order of the vertices, and each vertex's nearest predecessors.
pub(super) fn resemble(rows: &[Vec<usize>], sizes: &[GridSize]) -> (Vec<usize>, Vec<Nearest>) {
    let (order, targets) = lay_bricks(rows, sizes);
    let mut growth =
        Growth { nearest: vec![[NONE; 2]], ends: vec![[0; 2]], edges: Edges::new(sizes.len()) };
    for &block in &order {
        let (nearest, corner) = growth.closest(targets[block]);
        growth.nearest.push(nearest);
        growth.ends.push(AXES.map(|axis| corner[axis] + sizes[block][axis]));
        growth.edges.append(growth.nearest.len() as u32 - 1, &growth.nearest);
    }
    (order, growth.nearest)
}

/// Each block's corner, and an order in which a block follows those left of it and under it.
fn lay_bricks(rows: &[Vec<usize>], sizes: &[GridSize]) -> (Vec<usize>, Vec<GridPoint>) {
    let (mut corners, mut keys) = (vec![[0; 2]; sizes.len()], vec![(0, 0); sizes.len()]);
    let (mut y, mut lower_row): (_, &[usize]) = (0, &[]);
    for row in rows {
        let (mut x, mut key, mut under) = (0, 0, lower_row.iter().peekable());
        for &block in row {
            corners[block] = [x, y];
            key = key.max(x);
            x += sizes[block][X];
            while let Some(&lower) = under.next_if(|&&lower| corners[lower][X] < x) {
                key = key.max(keys[lower].0);
            }
            keys[block] = (key, y);
        }
        y += row.iter().map(|&block| sizes[block][Y]).max().unwrap_or(0);
        lower_row = row;
    }
    let mut order = rows.concat();
    order.sort_by_key(|&block| keys[block]);
    (order, corners)
}

/// An ACG that grows by one vertex at a time.
struct Growth {
    nearest: Vec<Nearest>,
    /// Each vertex's upper right corner.
    ends: Vec<GridPoint>,
    edges: Edges,
}

impl Growth {
    /// Of all ways to append a vertex, the one that puts it least far beyond `target`.
    fn closest(&self, target: GridPoint) -> (Nearest, GridPoint) {
        let excess = |corner: GridPoint| {
            AXES.map(|axis| i64::from(corner[axis] - target[axis]).max(0).pow(2)).iter().sum()
        };
        let last = self.nearest.len() as u32 - 1;
        let mut best = (i64::MAX, [NONE; 2], [0; 2]);
        for leading in AXES {
            let (mut run_end, mut after_run) = (last, [0; 2]);
            while run_end != NONE {
                after_run[leading] = after_run[leading].max(self.ends[run_end as usize][leading]);
                if excess(after_run) >= best.0 {
                    break;
                }
                let mut nearest = [last; 2];
                nearest[leading ^ 1] = self.nearest[run_end as usize][leading ^ 1];
                let (mut corner, mut axis) = (after_run, leading ^ 1);
                let (mut previous, mut tail) = (run_end, nearest[axis]);
                run_end = tail;
                while tail != NONE {
                    corner[axis] = corner[axis].max(self.ends[tail as usize][axis]);
                    let next = self.edges.tail_after(axis, tail, previous);
                    (previous, tail, axis) = (tail, next, axis ^ 1);
                }
                best = best.min((excess(corner), nearest, corner));
            }
        }
        (best.1, best.2)
    }
}
