//! Shape lists: the sizes that a rectangle can take, without those that another fits inside.
//!
//! Wang and Wong call this an irreducible R-list. Sorted by rising width, its heights fall, so two
//! lists merge in linear time (Stockmeyer). Slicing trees and floorplan trees both use it.

use std::cmp::Ordering;
use std::ops::{Add, Deref};

use crate::circuit::{X, Y};

/// One shape of a rectangle, and how it is made.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Implementation<L> {
    /// Width and height.
    pub size: [L; 2],
    /// After a merge, its place in the list of each operand. In a block's own list, the first is
    /// its place among the sizes that were given.
    pub parts: [u32; 2],
}

/// Implementations by rising width and falling height, with lengths of type `L`: `i32` on the
/// search grid, or `f64`. It reads as a slice. Refilling a list reuses its memory.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct ShapeList<L> {
    pub(crate) items: Vec<Implementation<L>>,
}

impl<L> Deref for ShapeList<L> {
    type Target = [Implementation<L>];

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.items
    }
}

impl<L: Copy + PartialOrd + Add<Output = L>> ShapeList<L> {
    /// The list of a block that may take any of `sizes`.
    pub(crate) fn new(sizes: &[[L; 2]]) -> Self {
        let mut list = Self::with_capacity(sizes.len());
        list.assign(sizes);
        list
    }

    /// An empty list that can hold `shapes` implementations without allocating.
    pub(crate) fn with_capacity(shapes: usize) -> Self {
        Self { items: Vec::with_capacity(shapes) }
    }

    /// Becomes the list of a block that may take any of `sizes`, which come in any order.
    pub(crate) fn assign(&mut self, sizes: &[[L; 2]]) {
        self.items.clear();
        self.items
            .extend((0..).zip(sizes).map(|(at, &size)| Implementation { size, parts: [at, 0] }));
        self.prune();
    }

    /// Becomes the list of `first` and `second` set next to each other along `axis`: side by
    /// side for X, stacked for Y. This is Stockmeyer's merge, linear in the two lengths.
    #[inline]
    pub(crate) fn merge(&mut self, axis: usize, first: &Self, second: &Self) {
        if axis == X {
            self.merge_along::<X>(first, second);
        } else {
            self.merge_along::<Y>(first, second);
        }
    }

    /// Starts with both operands as short as possible along the axis. From there, only changing the
    /// one that is longer across the axis can give a useful shape.
    fn merge_along<const AXIS: usize>(&mut self, first: &Self, second: &Self) {
        self.items.clear();
        let place = |list: &Self, step| if AXIS == X { step } else { list.len() - 1 - step };
        let mut steps = [0, 0];
        while steps[0] < first.len() && steps[1] < second.len() {
            let parts = [place(first, steps[0]), place(second, steps[1])];
            let (a, b) = (first[parts[0]].size, second[parts[1]].size);
            let mut size = if a[1 - AXIS] >= b[1 - AXIS] { a } else { b };
            size[AXIS] = a[AXIS] + b[AXIS];
            self.items.push(Implementation { size, parts: parts.map(|part| part as u32) });
            steps[0] += usize::from(a[1 - AXIS] >= b[1 - AXIS]);
            steps[1] += usize::from(b[1 - AXIS] >= a[1 - AXIS]);
        }
        if AXIS == Y {
            self.items.reverse();
        }
    }

    /// Sorts, and drops each implementation that another fits inside. Of equals the first stays.
    pub(crate) fn prune(&mut self) {
        self.items.sort_unstable_by(|a, b| {
            (a.size, a.parts).partial_cmp(&(b.size, b.parts)).unwrap_or(Ordering::Equal)
        });
        self.items.dedup_by(|next, kept| next.size[Y] >= kept.size[Y]);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn sizes() -> impl Strategy<Value = Vec<[i32; 2]>> {
        prop::collection::vec([1..12, 1..12], 1..8)
    }

    proptest! {
        #[test]
        fn merging_equals_trying_all_pairs(first in sizes(), second in sizes(), axis in 0..2usize) {
            let join = |a: [i32; 2], b: [i32; 2]| {
                [X, Y].map(|side| if side == axis { a[side] + b[side] } else { a[side].max(b[side]) })
            };
            let mut all: Vec<_> =
                first.iter().flat_map(|&a| second.iter().map(move |&b| join(a, b))).collect();
            all.sort_unstable();
            all.dedup();
            let fits_another = |a: &[i32; 2]| all.iter().any(|b| b != a && b[X] <= a[X] && b[Y] <= a[Y]);
            let expected: Vec<_> = all.iter().copied().filter(|a| !fits_another(a)).collect();

            let (a, b) = (ShapeList::new(&first), ShapeList::new(&second));
            let mut merged = ShapeList::default();
            merged.merge(axis, &a, &b);
            prop_assert_eq!(merged.iter().map(|item| item.size).collect::<Vec<_>>(), expected);
            for item in merged.iter() {
                let [in_a, in_b] = item.parts.map(|part| part as usize);
                let given = (first[a[in_a].parts[0] as usize], second[b[in_b].parts[0] as usize]);
                prop_assert_eq!(item.size, join(given.0, given.1));
            }
        }
    }
}
