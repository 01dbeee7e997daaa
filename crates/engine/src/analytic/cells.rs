//! A coarse grid that finds the blocks near a place.
//!
//! Each cell keeps the part of every block that lies in it, eight to a tray. A rectangle's overlap
//! with all blocks is then a few vector operations in each cell that it touches, and no part is
//! counted twice.

use std::ops::Range;

use super::spot::{Spot, both, greater, lesser};
use crate::circuit::{AXES, X, Y};

/// The side of a cell, unless that would give more than so many cells for each block.
const SIDE: f32 = 1.6;
const CELLS_PER_BLOCK: f32 = 16.0;
const LANES: usize = 8;
type Lanes = [f32; LANES];

/// An empty lane has no size, and so overlaps nothing.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Tray {
    low: [Lanes; 2],
    high: [Lanes; 2],
    weights: Lanes,
    blocks: [u32; LANES],
}

impl Tray {
    /// The area that each lane shares with the rectangle from `low` to `high`.
    #[inline(always)]
    fn shared(&self, low: [f32; 2], high: [f32; 2]) -> Lanes {
        let mut areas = [1.0; LANES];
        for axis in AXES {
            for (lane, area) in areas.iter_mut().enumerate() {
                let length = lesser(self.high[axis][lane], high[axis])
                    - greater(self.low[axis][lane], low[axis]);
                *area *= greater(length, 0.0);
            }
        }
        areas
    }
}

#[derive(Clone, Copy, Default)]
struct Part {
    low: [f32; 2],
    high: [f32; 2],
    weight: f32,
    block: u32,
}

#[derive(Clone, Default)]
struct Cell {
    trays: Vec<Tray>,
    count: u32,
    /// What a unit of area costs here.
    price: f32,
}

impl Cell {
    #[inline(always)]
    fn part(&self, place: usize) -> Part {
        let (tray, lane) = (&self.trays[place / LANES], place % LANES);
        let (low, high) =
            ([tray.low[X][lane], tray.low[Y][lane]], [tray.high[X][lane], tray.high[Y][lane]]);
        Part { low, high, weight: tray.weights[lane], block: tray.blocks[lane] }
    }

    #[inline(always)]
    fn put(&mut self, place: usize, part: Part) {
        let (tray, lane) = (&mut self.trays[place / LANES], place % LANES);
        for axis in AXES {
            (tray.low[axis][lane], tray.high[axis][lane]) = (part.low[axis], part.high[axis]);
        }
        (tray.weights[lane], tray.blocks[lane]) = (part.weight, part.block);
    }

    fn parts(&self) -> impl Iterator<Item = Part> {
        (0..self.count as usize).map(|place| self.part(place))
    }
}

/// How full a cell is, in shares of its area.
#[derive(Clone, Copy, Default)]
pub(super) struct Crowding {
    pub(super) cover: f32,
    pub(super) overlap: f32,
}

pub(super) struct Cells {
    pub(super) counts: [usize; 2],
    size: [f32; 2],
    per_length: [f32; 2],
    cells: Vec<Cell>,
}

impl Cells {
    /// Cells over `frame` that hold `spots`, each with a weight of zero.
    pub(super) fn new(frame: [f32; 2], spots: &[Spot]) -> Self {
        let most = CELLS_PER_BLOCK * spots.len() as f32;
        let side = SIDE.max((frame[X] * frame[Y] / most).sqrt());
        let counts = frame.map(|length| (length / side).clamp(1.0, most) as usize);
        let size = both(|axis| frame[axis] / counts[axis] as f32);
        let cells = vec![Cell::default(); counts[X] * counts[Y]];
        let mut cells = Self { counts, size, per_length: size.map(f32::recip), cells };
        spots.iter().enumerate().for_each(|(block, spot)| cells.insert(block, spot, 0.0));
        cells
    }

    #[inline(always)]
    fn index(&self, axis: usize, at: f32) -> usize {
        greater(lesser(at * self.per_length[axis], (self.counts[axis] - 1) as i32 as f32), 0.0)
            as i32 as usize
    }

    #[inline(always)]
    fn cell_at(&self, point: [f32; 2]) -> usize {
        self.index(Y, point[Y]) * self.counts[X] + self.index(X, point[X])
    }

    #[inline(always)]
    fn range(&self, axis: usize, spot: &Spot) -> Range<usize> {
        self.index(axis, spot.low(axis))..self.index(axis, spot.high(axis)) + 1
    }

    /// The part of `spot` along `axis` that lies in the cell of this index.
    #[inline(always)]
    fn clip(&self, axis: usize, index: usize, spot: &Spot) -> [f32; 2] {
        let start = index as i32 as f32 * self.size[axis];
        [greater(spot.low(axis), start), lesser(spot.high(axis), start + self.size[axis])]
    }

    #[inline(always)]
    pub(super) fn insert(&mut self, block: usize, spot: &Spot, weight: f32) {
        for row in self.range(Y, spot) {
            for column in self.range(X, spot) {
                let ([left, right], [bottom, top]) =
                    (self.clip(X, column, spot), self.clip(Y, row, spot));
                let cell = &mut self.cells[row * self.counts[X] + column];
                let place = cell.count as usize;
                if place == LANES * cell.trays.len() {
                    cell.trays.reserve_exact(1);
                    cell.trays.push(Tray::default());
                }
                cell.put(
                    place,
                    Part { low: [left, bottom], high: [right, top], weight, block: block as u32 },
                );
                cell.count += 1;
            }
        }
    }

    /// Takes out `block`, which was inserted at `spot`.
    #[inline(always)]
    pub(super) fn remove(&mut self, block: usize, spot: &Spot) {
        for row in self.range(Y, spot) {
            for column in self.range(X, spot) {
                let cell = &mut self.cells[row * self.counts[X] + column];
                let (mut place, last) = (0, cell.count as usize - 1);
                for tray in &cell.trays {
                    let matches = (0..LANES).fold(0u32, |bits, lane| {
                        bits | u32::from(tray.blocks[lane] == block as u32) << lane
                    });
                    place += (matches | 1 << LANES).trailing_zeros() as usize;
                    if matches != 0 {
                        break;
                    }
                }
                cell.put(place, cell.part(last));
                cell.put(last, Part::default());
                cell.count -= 1;
                cell.trays.truncate(last.div_ceil(LANES).max(1));
            }
        }
    }

    /// What `spot` pays: the price of its area, and for its overlap with each block but those in
    /// `except`, that block's weight plus `weight`.
    #[inline(always)]
    pub(super) fn cost(&self, spot: &Spot, weight: f32, except: [usize; 2]) -> f32 {
        let (low, high) = ([spot.low(X), spot.low(Y)], [spot.high(X), spot.high(Y)]);
        let (mut sums, mut rent, [a, b]) =
            ([0.0; LANES], 0.0, [except[0] as u32, except[1] as u32]);
        let columns = self.range(X, spot);
        for row in self.range(Y, spot) {
            let [bottom, top] = self.clip(Y, row, spot);
            for column in columns.clone() {
                let (cell, [left, right]) =
                    (&self.cells[row * self.counts[X] + column], self.clip(X, column, spot));
                rent += cell.price * (right - left) * (top - bottom);
                for tray in &cell.trays {
                    let areas = tray.shared(low, high);
                    for lane in 0..LANES {
                        let is_excepted = (tray.blocks[lane] == a) | (tray.blocks[lane] == b);
                        let cost = areas[lane] * (tray.weights[lane] + weight);
                        sums[lane] += if is_excepted { 0.0 } else { cost };
                    }
                }
            }
        }
        rent + sum(sums)
    }

    /// Some block that covers `point`.
    #[inline(always)]
    pub(super) fn block_at(&self, point: [f32; 2]) -> Option<usize> {
        for tray in &self.cells[self.cell_at(point)].trays {
            let mut covering = 0u32;
            for lane in 0..LANES {
                let covers = |axis: usize| {
                    (tray.low[axis][lane] < point[axis]) & (point[axis] < tray.high[axis][lane])
                };
                covering |= u32::from(covers(X) & covers(Y)) << lane;
            }
            if covering != 0 {
                return Some(tray.blocks[covering.trailing_zeros() as usize % LANES] as usize);
            }
        }
        None
    }

    /// One of the blocks in the cell around `point`, chosen by `lot`.
    #[inline(always)]
    pub(super) fn block_near(&self, point: [f32; 2], lot: u8) -> Option<usize> {
        let cell = &self.cells[self.cell_at(point)];
        let place = (cell.count as usize * usize::from(lot)) >> 8;
        (cell.count > 0).then(|| cell.trays[place / LANES].blocks[place % LANES] as usize)
    }

    /// Every two blocks that overlap, the lesser first, in order. `spots` are those that it holds.
    pub(super) fn pairs(&self, spots: &[Spot]) -> Vec<[u32; 2]> {
        let mut pairs = Vec::new();
        for (index, cell) in self.cells.iter().enumerate() {
            for (place, Part { block: a, .. }) in cell.parts().enumerate() {
                for Part { block: b, .. } in cell.parts().take(place) {
                    let (one, other) = (&spots[a as usize], &spots[b as usize]);
                    // Two blocks may share many cells, but only one holds their overlap's corner.
                    let corner = || both(|axis| greater(one.low(axis), other.low(axis)));
                    if one.overlap(other) > 0.0 && self.cell_at(corner()) == index {
                        pairs.push([a.min(b), a.max(b)]);
                    }
                }
            }
        }
        pairs.sort_unstable();
        pairs
    }

    /// Sets how crowded each cell is, and the area that each block shares with others.
    #[inline(always)]
    pub(super) fn survey(&self, crowding: &mut [Crowding], overlaps: &mut [f32]) {
        overlaps.fill(0.0);
        let per_area = self.per_length[X] * self.per_length[Y];
        for (cell, crowding) in self.cells.iter().zip(crowding) {
            *crowding = Crowding::default();
            for place in 0..cell.count as usize {
                let Part { low, high, block, .. } = cell.part(place);
                let area = greater(high[X] - low[X], 0.0) * greater(high[Y] - low[Y], 0.0);
                let mut shared = -area;
                for tray in &cell.trays {
                    shared += sum(tray.shared(low, high));
                }
                overlaps[block as usize] += shared;
                crowding.cover += area * per_area;
                crowding.overlap += 0.5 * shared * per_area;
            }
        }
    }

    pub(super) fn set_weights(&mut self, weights: &[f32]) {
        for tray in self.cells.iter_mut().flat_map(|cell| &mut cell.trays) {
            tray.weights = tray.blocks.map(|block| weights[block as usize]);
        }
    }

    /// Each cell's middle and its price, row after row.
    pub(super) fn prices(&mut self) -> impl Iterator<Item = ([f32; 2], &mut f32)> {
        let (across, size) = (self.counts[X], self.size);
        let middle = move |at: usize| {
            [((at % across) as f32 + 0.5) * size[X], ((at / across) as f32 + 0.5) * size[Y]]
        };
        self.cells.iter_mut().enumerate().map(move |(at, cell)| (middle(at), &mut cell.price))
    }
}

/// Adds in one fixed order, which is the order that vector instructions are quickest at.
#[inline(always)]
fn sum([a, b, c, d, e, f, g, h]: Lanes) -> f32 {
    ((a + e) + (c + g)) + ((b + f) + (d + h))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analytic::model::tests::with_scattered;

    #[test]
    fn overlaps_and_pairs_equal_those_of_comparing_every_two_blocks() {
        with_scattered(|model, mut spots| {
            let mut cells = Cells::new(model.frame, &spots);
            for block in (0..spots.len()).step_by(2) {
                cells.remove(block, &spots[block]);
                spots[block].centre.reverse();
                spots[block] = spots[block].inside(model.frame);
                cells.insert(block, &spots[block], 0.0);
            }
            let mut pairs = Vec::new();
            for (a, own) in spots.iter().enumerate() {
                let overlaps =
                    || (0..spots.len()).filter(|&b| b != a).map(|b| (b, own.overlap(&spots[b])));
                assert!(
                    (overlaps().map(|it| it.1).sum::<f32>() - cells.cost(own, 1.0, [a; 2])).abs()
                        < 1e-4
                );
                pairs.extend(
                    overlaps()
                        .filter(|&(b, area)| b > a && area > 0.0)
                        .map(|(b, _)| [a as u32, b as u32]),
                );
            }
            assert!(pairs.len() > 20);
            assert_eq!(cells.pairs(&spots), pairs);
        });
    }
}
