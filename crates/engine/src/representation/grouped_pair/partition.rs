//! Cuts a polygon into horizontal strips, its *units*, and finds the sequence pair that arranges
//! them as in the polygon. Both are computed once, and transformed for the other seven
//! orientations.

use std::collections::HashMap;

use crate::circuit::{AXES, Orientation, Polygon, Rect, X, Y};
use crate::representation::GridPoint;

/// How far a unit's sides lie inside its block's bounding box, at the low and the high end of one
/// axis. For a rectangle all are 0, whatever its size.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Insets {
    pub(super) on_grid: [i32; 2],
    /// As shares of the box, at full precision.
    pub(super) shares: [f64; 2],
}

/// The units of a polygon.
#[derive(Debug, Clone)]
pub(super) struct Partition {
    /// In orientation N, by unit and axis.
    insets: Vec<[Insets; 2]>,
    /// The sequence pair that arranges the units as they lie in orientation N.
    orders: [Vec<u32>; 2],
}

impl Partition {
    /// `on_grid` holds the corners of `polygon` as the search rounds them.
    pub(super) fn new(polygon: &Polygon, on_grid: &[GridPoint]) -> Self {
        let (units, size) = (strips(polygon), polygon.size());
        let rounded = AXES.map(|axis| {
            let corners = polygon.corners().iter().zip(on_grid);
            corners
                .map(|(real, grid)| (real[axis].to_bits(), grid[axis]))
                .collect::<HashMap<_, _>>()
        });
        let insets = |unit: &Rect| {
            AXES.map(|axis| {
                let [low, high, side] = [unit.low[axis], unit.high[axis], size[axis]];
                let round = |length: f64| rounded[axis][&length.to_bits()];
                Insets {
                    on_grid: [round(low), round(side) - round(high)],
                    shares: [low / side, (side - high) / side],
                }
            })
        };
        let ends_before =
            |a: usize, b: usize, axis: usize| units[a].high[axis] <= units[b].low[axis];
        let orders = [
            sorted(units.len(), |a, b| !ends_before(b, a, X) && !ends_before(a, b, Y)),
            sorted(units.len(), |a, b| !ends_before(b, a, X) && !ends_before(b, a, Y)),
        ];
        Self { insets: units.iter().map(insets).collect(), orders }
    }

    pub(super) fn len(&self) -> usize {
        self.insets.len()
    }

    /// The insets of each unit in `orientation`.
    pub(super) fn insets(&self, orientation: Orientation) -> impl Iterator<Item = [Insets; 2]> {
        let directions = orientation.apply([1, 1]);
        self.insets.iter().map(move |&upright| {
            let mut insets = orientation.footprint(upright);
            for axis in AXES.into_iter().filter(|&axis| directions[axis] < 0) {
                insets[axis].on_grid.reverse();
                insets[axis].shares.reverse();
            }
            insets
        })
    }

    /// The units in the positive (0) or negative (1) sequence in `orientation`. The two run along
    /// the diagonals, so turning or mirroring only exchanges and reverses them.
    pub(super) fn order(
        &self,
        sequence: usize,
        orientation: Orientation,
    ) -> impl Iterator<Item = u32> {
        let diagonals = [[1, -1], [1, 1]].map(|diagonal| orientation.apply(diagonal));
        let source = usize::from((diagonals[1][X] == diagonals[1][Y]) == (sequence == 1));
        let (order, reversed) = (&self.orders[source], diagonals[source][X] < 0);
        (0..order.len()).map(move |at| order[if reversed { order.len() - 1 - at } else { at }])
    }
}

/// The polygon's slabs, each joined to the one below it if they have the same two sides.
fn strips(polygon: &Polygon) -> Vec<Rect> {
    let mut strips: Vec<Rect> = Vec::new();
    let mut latest: HashMap<[u64; 2], usize> = HashMap::new();
    for slab in polygon.slabs() {
        let sides = [slab.low[X], slab.high[X]].map(f64::to_bits);
        match latest.get(&sides) {
            Some(&below) if strips[below].high[Y] == slab.low[Y] => strips[below].high = slab.high,
            _ => {
                latest.insert(sides, strips.len());
                strips.push(slab);
            }
        }
    }
    strips
}

/// `0..count` in an order in which a is before b wherever `precedes(a, b)`. Disjoint rectangles
/// always have a sequence pair, so there is no cycle.
fn sorted(count: usize, precedes: impl Fn(usize, usize) -> bool) -> Vec<u32> {
    let before = |b: usize| (0..count).filter(|&a| a != b && precedes(a, b)).count();
    let mut waiting: Vec<usize> = (0..count).map(before).collect();
    let mut order: Vec<u32> = (0..count as u32).filter(|&b| waiting[b as usize] == 0).collect();
    for done in 0..count {
        let a = order[done] as usize;
        for b in (0..count).filter(|&b| b != a && precedes(a, b)) {
            waiting[b] -= 1;
            order.extend((waiting[b] == 0).then_some(b as u32));
        }
    }
    order
}
