//! Divides the free space between rectangles into maximal horizontal strips, by a sweep from the
//! bottom up. The same sweep finds any two rectangles that overlap.

use std::collections::{BTreeMap, HashMap};

use super::StructureError;
use super::cell::{Cell, HIGH, LOW, meet};
use crate::circuit::{AXES, X, Y};

/// The state of the sweep: the free strips that are still open, and the finished ones.
#[derive(Default)]
struct Sweep {
    /// The strips that the sweep line crosses, by left side: their right side and bottom.
    open: BTreeMap<usize, (usize, usize)>,
    closed: Vec<Cell>,
    /// The closed strips by span and top, so that one of the same span can continue them.
    by_top: HashMap<([usize; 2], usize), usize>,
}

impl Sweep {
    /// Ends the strip that starts at `left`, if there is one, and gives its right side.
    fn close(&mut self, left: usize, top: usize) -> Option<usize> {
        let (right, bottom) = self.open.remove(&left)?;
        if bottom < top {
            let index = self.by_top.remove(&([left, right], bottom)).unwrap_or_else(|| {
                self.closed.push([[left, right], [bottom, top]]);
                self.closed.len() - 1
            });
            self.closed[index][Y][HIGH] = top;
            self.by_top.insert(([left, right], top), index);
        }
        Some(right)
    }

    /// The span of the last open strip that starts at or before `x`.
    fn reaching(&self, x: usize) -> Option<[usize; 2]> {
        self.open.range(..=x).next_back().map(|(&left, &(right, _))| [left, right])
    }

    fn release(&mut self, [left, right]: [usize; 2], y: usize) {
        let before = self.reaching(left).filter(|span| span[HIGH] == left);
        let left = before.map_or(left, |span| span[LOW]);
        self.close(left, y);
        let right = self.close(right, y).unwrap_or(right);
        self.open.insert(left, (right, y));
    }

    /// Marks a span as taken from height `y` on. Returns `None` if part of it is taken already.
    fn occupy(&mut self, [left, right]: [usize; 2], y: usize) -> Option<()> {
        let strip = self.reaching(left).filter(|span| span[HIGH] >= right)?;
        self.close(strip[LOW], y);
        let rests = [[strip[LOW], left], [right, strip[HIGH]]].into_iter();
        self.open.extend(rests.filter(|[from, to]| from < to).map(|[from, to]| (from, (to, y))));
        Some(())
    }
}

/// The strips that `cells` leave of `chip`: each as wide as can be, and then as high.
pub(super) fn between(cells: &[Cell], chip: Cell) -> Result<Vec<Cell>, StructureError> {
    let ends = |(index, cell): (usize, &Cell)| {
        [(cell[Y][HIGH], false, index), (cell[Y][LOW], true, index)]
    };
    let mut events: Vec<_> = cells.iter().enumerate().flat_map(ends).collect();
    events.sort_unstable();
    let mut sweep = Sweep::default();
    sweep.release(chip[X], chip[Y][LOW]);
    for (y, starts, index) in events {
        let cell = cells[index];
        if !starts {
            sweep.release(cell[X], y);
        } else if sweep.occupy(cell[X], y).is_none() {
            let overlaps = |&other: &usize| {
                other != index && AXES.iter().all(|&axis| meet(cell[axis], cells[other][axis]))
            };
            let other = (0..cells.len()).find(overlaps).unwrap_or(index);
            return Err(StructureError::Overlap(index.min(other), index.max(other)));
        }
    }
    sweep.close(chip[X][LOW], chip[Y][HIGH]);
    Ok(sweep.closed)
}
