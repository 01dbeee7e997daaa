//! The arcs of each block alone: its lengths, its limits, and the chip around it.

use super::{Exact, Reason};
use crate::circuit::{AXES, Floorplan, Placement, Shape, Size, X, Y};

/// A soft block's side may be off by this share, far inside the check's tolerance. Without that, a
/// row of blocks that must fill a length exactly would never be done.
const PLAY: f64 = 1e-7;

impl Exact<'_> {
    pub(super) fn is_soft(&self, block: usize) -> bool {
        matches!(self.instance.circuit().blocks[block].shape, Shape::Soft { .. })
    }

    pub(super) fn add_blocks(&mut self, frame: Size) {
        for axis in AXES {
            let [low, high] = [0, 1].map(|end| Self::wall(axis, end));
            self.order((axis, 0), low, Reason::Within);
            self.order(high, (axis, self.above(frame[axis])), Reason::Frame);
            if self.instance.outline().is_some() {
                self.order(low, (axis, 0), Reason::Within);
                self.order((axis, self.below(frame[axis])), high, Reason::Frame);
            }
        }
        for set in &self.rules.twins {
            let first = set.iter().find(|&&block| !self.is_soft(block)).unwrap_or(&set[0]);
            self.share_size(set, self.blocks[*first].size);
        }
        for block in 0..self.blocks.len() {
            let arcs = AXES.map(|axis| {
                let [low, high] = [0, 1].map(|end| self.end(block, axis, end).0);
                [(low, high, false), (high, low, true)].map(|(from, to, is_most)| {
                    self.system.add(from, to, i64::MIN / 4, Reason::Length { block, axis, is_most })
                })
            });
            self.lengths.push(arcs);
            self.set_lengths(block);
            self.add_limits(block);
        }
    }

    /// Gives `size` to the soft blocks of `set` that have its area.
    pub(super) fn share_size(&mut self, set: &[usize], size: Size) {
        for &block in set {
            let own = self.blocks[block].size;
            if self.is_soft(block) && (size[X] * size[Y] / (own[X] * own[Y]) - 1.0).abs() < 5e-6 {
                self.blocks[block].size = size;
            }
        }
    }

    pub(super) fn set_lengths(&mut self, block: usize) {
        for (length, [least, most]) in self.blocks[block].size.into_iter().zip(self.lengths[block])
        {
            let range = match (self.is_soft(block), self.model.limits[block].is_twin) {
                (true, false) => [1.0 - PLAY, 1.0 + PLAY].map(|it| self.below(length * it)),
                (true, true) => [self.below(length); 2],
                (false, _) => [self.below(length), self.above(length)],
            };
            self.system.set(least, range[0]);
            self.system.set(most, -range[1]);
        }
    }

    fn add_limits(&mut self, block: usize) {
        let (own, demanded) = (&self.rules.blocks[block], &self.demanded.blocks[block]);
        let sides = || AXES.into_iter().flat_map(|axis| [(axis, 0), (axis, 1)]);
        let distance = |&(axis, end): &(usize, usize)| {
            (self.place(self.end(block, axis, end)) - self.place(Self::wall(axis, end))).abs()
        };
        let nearest = sides().min_by_key(distance).filter(|_| own.touches_any);
        for (axis, end) in sides() {
            let (mark, wall) = (self.end(block, axis, end), Self::wall(axis, end));
            let [inner, outer] = if end == 0 { [wall, mark] } else { [mark, wall] };
            self.order(inner, outer, Reason::Within);
            if own.touches[axis][end] || nearest == Some((axis, end)) {
                let is_demanded = demanded.touches[axis][end]
                    || (demanded.touches_any && !own.touches[axis][end]);
                self.order(outer, inner, Reason::Limit { block, is_wish: !is_demanded });
            }
            let ([least, most], reason) =
                (demanded.ends[axis][end], Reason::Limit { block, is_wish: false });
            if least > 0.0 {
                self.order((axis, self.below(least)), mark, reason);
            }
            if most.is_finite() {
                self.order(mark, (axis, self.above(most)), reason);
            }
        }
    }

    pub(super) fn floorplan(&self) -> Floorplan {
        let placed = |(block, &placed): (usize, &Placement)| {
            let [low, high] = [0, 1].map(|end| {
                AXES.map(|axis| self.place(self.end(block, axis, end)) as f64 * self.step)
            });
            let own = &self.demanded.blocks[block];
            // A pre-placed corner is given back as it was written, not as the grid has it.
            let corner = AXES.map(|axis| match own.ends[axis][0] {
                [at, most] if at == most && (at - low[axis]).abs() <= self.step => at,
                _ => low[axis],
            });
            let size = AXES.map(|axis| high[axis] - low[axis]);
            Placement {
                corner,
                size: if self.is_soft(block) { size } else { placed.size },
                ..placed
            }
        };
        Floorplan { blocks: self.blocks.iter().enumerate().map(placed).collect() }
    }
}
