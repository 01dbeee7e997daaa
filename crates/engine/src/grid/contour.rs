//! The contour of a partial packing in a box: the upper edge of the blocks placed so far.
//!
//! Packers that fill a box from the bottom use it to find the *wells*, which are the dips that can
//! take the next block, and to give up wells that no block fits.

use super::{GridPoint, GridSize};
use crate::circuit::{X, Y};

/// A stretch of the contour that is lower than both its neighbours.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Well {
    index: usize,
    /// The left end of its floor.
    pub corner: GridPoint,
    pub width: i32,
    /// The heights of its left and right wall above the floor.
    pub walls: [i32; 2],
}

impl Well {
    pub(crate) fn depth(&self) -> i32 {
        self.walls[0].min(self.walls[1])
    }

    /// The area that is lost if nothing goes into it.
    pub(crate) fn area(&self) -> i64 {
        area([self.width, self.depth()])
    }
}

pub(crate) fn area(size: GridSize) -> i64 {
    i64::from(size[X]) * i64::from(size[Y])
}

/// The left end of each level stretch. The first and the last point are the sides of the box, and
/// stand as high as its ceiling.
#[derive(Debug, Clone, Default)]
pub(crate) struct Contour(Vec<GridPoint>);

impl Contour {
    pub(crate) fn empty([width, ceiling]: GridSize) -> Self {
        Self(vec![[0, ceiling], [0, 0], [width, ceiling]])
    }

    pub(crate) fn points(&self) -> &[GridPoint] {
        &self.0
    }

    pub(crate) fn load(&mut self, points: &[GridPoint]) {
        self.0.clear();
        self.0.extend_from_slice(points);
    }

    pub(crate) fn is_level(&self) -> bool {
        self.0.len() == 3
    }

    #[inline]
    fn well_at(&self, index: usize) -> Option<Well> {
        let &[before, corner, after] = &self.0[index - 1..index + 2] else { return None };
        let walls = [before[Y] - corner[Y], after[Y] - corner[Y]];
        let well = Well { index, corner, width: after[X] - corner[X], walls };
        (well.depth() > 0).then_some(well)
    }

    /// From left to right; there is none if the box is full.
    #[inline]
    pub(crate) fn wells(&self) -> impl Iterator<Item = Well> {
        (1..self.0.len() - 1).filter_map(|index| self.well_at(index))
    }

    /// The well that fewest blocks fit, and so the one to fill next.
    #[inline]
    pub(crate) fn narrowest_well(&self) -> Option<Well> {
        self.wells().min_by_key(|well| well.width)
    }

    /// Gives `well` up as waste, by raising its floor to its lower wall.
    #[inline]
    pub(crate) fn fill(&mut self, well: Well) {
        self.place(well, well.corner[X], [well.width, well.depth()]);
    }

    /// Gives up every well that lacks room for the `least` width or height, and returns their area.
    pub(crate) fn fill_hopeless_wells(&mut self, least: GridSize) -> i64 {
        let ceiling = self.0[0][Y];
        let (mut lost, mut index) = (0, 1);
        while index + 1 < self.0.len() {
            match self.well_at(index) {
                Some(well) if well.width < least[X] || ceiling - well.corner[Y] < least[Y] => {
                    lost += well.area();
                    self.fill(well);
                    index = (index - 1).max(1);
                }
                _ => index += 1,
            }
        }
        lost
    }

    /// Puts a block into `well` against one of its walls, with its left side at `x`.
    #[inline]
    pub(crate) fn place(&mut self, well: Well, x: i32, size: GridSize) {
        let [left, floor] = well.corner;
        let mut index = well.index;
        if x > left {
            index += 1;
            self.0.insert(index, [x, floor]);
        } else if size[X] < well.width {
            self.0.insert(index + 1, [x + size[X], floor]);
        }
        self.0[index][Y] += size[Y];
        for joint in [index + 1, index] {
            if (2..self.0.len() - 1).contains(&joint) && self.0[joint][Y] == self.0[joint - 1][Y] {
                self.0.remove(joint);
            }
        }
    }
}
