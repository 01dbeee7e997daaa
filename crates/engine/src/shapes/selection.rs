//! Wang and Wong's R_Selection and L_Selection, which keep the k implementations that best
//! approximate a longer list.
//!
//! The error of dropping the items between two kept ones is the weight of an edge between those
//! two. The best selection is then the lightest path of k vertices through the list. This takes
//! O(kn) time, where the paper needs O(kn²) for rectangles and O(n³) for L-shapes.

use std::ops::Add;

use super::path::{Step, Term, monge_path};
use crate::circuit::{Size, X, Y};
use crate::grid::ShapeList;

/// R_Selection: returns the indices of the `count` sizes to keep, so that the area between the old
/// and the new staircase is least. `sizes` must rise in width and fall in height. Both ends are
/// always kept.
pub fn select_rectangles(sizes: &[Size], count: usize) -> Vec<usize> {
    if sizes.len() <= count.max(2) {
        return (0..sizes.len()).collect();
    }
    // The error between i and j is the rectangle h_i (w_j - w_i) less the area under the stairs.
    // Measuring from the staircase's own corner keeps the products small.
    let corner = [sizes[0][X], sizes[sizes.len() - 1][Y]];
    let (mut under, mut before) = (0.0, [0.0; 2]);
    let terms = sizes.iter().map(|size| {
        let [width, height] = [size[X] - corner[X], size[Y] - corner[Y]];
        under += before[Y] * (width - before[X]);
        before = [width, height];
        Term { slope: height, base: under - height * width, at: width, rest: -under }
    });
    monge_path(&[Step { terms: terms.collect(), may_stay: false }], count.max(2))
}

/// L_Selection: returns the indices of the `count` shapes to keep from an irreducible L-list. It
/// minimises the sum of the Manhattan distances from each dropped shape to the nearest kept one. A
/// shape is given by its bottom, top, left and right sides, and bottoms must fall along the list.
/// Both ends are always kept.
pub fn select_ls(sides: &[[f64; 4]], count: usize) -> Vec<usize> {
    if sides.len() <= count.max(2) {
        return (0..sides.len()).collect();
    }
    // Every side is monotone along the list, so the distances are those of points on a line. An
    // edge has two steps: over the points nearest to its start, then over those nearest to its end.
    let position = |[bottom, _, left, right]: [f64; 4]| left + right - bottom;
    let (mut leaving, mut arriving, mut sum) = (Vec::new(), Vec::new(), 0.0);
    for (place, &l) in sides.iter().enumerate() {
        let (place, point) = (place as f64, position(l) - position(sides[0]));
        leaving.push(Term { slope: -point, base: place * point - sum, at: place, rest: sum });
        arriving.push(Term { slope: -place, base: sum, at: point, rest: place * point - sum });
        sum += point;
    }
    let steps =
        [Step { terms: leaving, may_stay: false }, Step { terms: arriving, may_stay: true }];
    monge_path(&steps, count.max(2))
}

/// The first pass before L_Selection: `count` evenly spaced indices below `length`, ends included.
pub(super) fn select_evenly(length: usize, count: usize) -> Vec<usize> {
    let count = count.max(2);
    if length <= count {
        return (0..length).collect();
    }
    (0..count).map(|step| step * (length - 1) / (count - 1)).collect()
}

impl<L: Copy + PartialOrd + Add<Output = L> + Into<f64>> ShapeList<L> {
    /// Keeps the `count` implementations that [`select_rectangles`] chooses.
    pub(crate) fn select(&mut self, count: usize) {
        if self.len() > count {
            let sizes: Vec<Size> = self.iter().map(|item| item.size.map(Into::into)).collect();
            self.items = select_rectangles(&sizes, count).iter().map(|&at| self[at]).collect();
        }
    }
}
