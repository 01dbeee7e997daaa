//! A tight start: the lowest gap of a skyline is filled, again and again, with the block that
//! best trades its fit against the distance from its target.

use crate::circuit::{Orientation, Point, Shape, Size, X, Y};
use crate::representation::{GridPoint, GridSize};
use crate::search::Grid;
use crate::search::forms::{Form, Forms};

/// The most urgent blocks compete for a gap: so many times the root of the number of blocks.
const WINDOW: f64 = 2.5;
/// A block of average size is due so many of its sides before its target.
const EARLY: f64 = 0.8;

/// What a way to place a block costs, in areas of an average block.
mod price {
    /// For leaving part of the gap open, to be filled well or badly later.
    pub(super) const OPEN_GAP: f64 = 0.45;
    /// At most, for not ending level with a wall.
    pub(super) const STEP: f64 = 0.04;
    /// For each side by which it passes the frame's top.
    pub(super) const OVERHANG: f64 = 0.6;
    /// For each side that it lies left or right of its target.
    pub(super) const STRAYING: f64 = 0.15;
    /// For each row's worth of more urgent blocks that it overtakes.
    pub(super) const OVERTAKING: f64 = 0.25;
    /// Taken off for its area, since small blocks are the better fillers.
    pub(super) const BULK: f64 = 0.15;
}

/// A level stretch of the skyline.
#[derive(Debug, Clone, Copy)]
struct Segment {
    left: i32,
    width: i32,
    top: i32,
}

/// The lowest segment, and how far its left and right neighbours rise above it.
#[derive(Debug, Clone, Copy)]
struct Gap {
    floor: Segment,
    walls: [i32; 2],
}

/// A way to put a block into a gap.
#[derive(Debug, Clone, Copy)]
struct Fit {
    place: usize,
    form: Form,
    size: GridSize,
    /// 0 against the left wall, 1 against the right.
    wall: usize,
    cost: f64,
}

struct Packer<'a, 'b> {
    forms: &'a mut Forms<'b>,
    grid: &'a Grid,
    /// In grid units.
    targets: Vec<Point>,
    /// The side of an average block, in grid units.
    side: f64,
    ceiling: f64,
    /// What straying from a target by `side` costs.
    homing: f64,
    /// The blocks still to place, the most urgent last.
    waiting: Vec<usize>,
}

/// Shapes the blocks and gives their corners. Without `wired`, targets count for nothing.
pub(super) fn pack(
    forms: &mut Forms<'_>,
    grid: &Grid,
    frame: Size,
    targets: &[Point],
    wired: bool,
) -> Vec<GridPoint> {
    let count = targets.len();
    let side = grid.units((frame[X] * frame[Y] / count as f64).sqrt());
    let root = |block: usize| grid.units(forms.circuit[block].shape.area().sqrt());
    // A large block needs a wide gap and must not be left for the top, so it is due early.
    let due = |block: usize| {
        let own = root(block);
        f64::from(u8::from(wired)) * grid.units(targets[block][Y])
            - EARLY * own * (own / side).max(1.0)
    };
    let mut waiting: Vec<usize> = (0..count).collect();
    waiting.sort_by_cached_key(|&block| (-(due(block) / side * 1e4) as i64, block));
    let widest = forms.blocks().sizes().iter().map(|size| size[X]).max().unwrap_or(1);
    let mut skyline =
        vec![Segment { left: 0, width: (grid.units(frame[X]) as i32).max(widest), top: 0 }];
    let mut packer = Packer {
        targets: targets.iter().map(|target| target.map(|at| grid.units(at))).collect(),
        ceiling: grid.units(frame[Y]),
        homing: if wired { price::STRAYING } else { 0.0 },
        forms,
        grid,
        side,
        waiting,
    };
    let mut corners = vec![[0; 2]; count];
    while !packer.waiting.is_empty() {
        let lowest = (0..skyline.len()).min_by_key(|&index| skyline[index].top).unwrap_or(0);
        let floor = skyline[lowest];
        let rise = |index: Option<usize>| {
            index.and_then(|index| skyline.get(index)).map_or(i32::MAX, |wall| wall.top - floor.top)
        };
        let gap = Gap { floor, walls: [rise(lowest.checked_sub(1)), rise(Some(lowest + 1))] };
        if let Some(fit) = packer.best_fit(gap) {
            let block = packer.waiting.remove(fit.place);
            packer.forms.set(block, fit.form);
            let spare = floor.width - fit.size[X];
            corners[block] = [floor.left + fit.wall as i32 * spare, floor.top];
            let top = Segment {
                left: corners[block][X],
                width: fit.size[X],
                top: floor.top + fit.size[Y],
            };
            skyline[lowest] = Segment {
                left: floor.left + (1 - fit.wall as i32) * fit.size[X],
                width: spare,
                ..floor
            };
            skyline.insert(lowest + fit.wall, top);
        } else {
            skyline[lowest].top += gap.walls[0].min(gap.walls[1]);
        }
        skyline.retain(|segment| segment.width > 0);
        skyline.dedup_by(|next, kept| {
            kept.width += if next.top == kept.top { next.width } else { 0 };
            next.top == kept.top
        });
    }
    corners
}

impl Packer<'_, '_> {
    fn best_fit(&self, gap: Gap) -> Option<Fit> {
        let looked_at = (WINDOW * (self.targets.len() as f64).sqrt()) as usize + 1;
        let first = self.waiting.len().saturating_sub(looked_at);
        let urgent = self.waiting[first..].iter().map(|&block| self.forms.blocks().sizes()[block]);
        let thinnest = urgent.map(|size| size[X].min(size[Y])).min().unwrap_or(1);
        let mut best: Option<Fit> = None;
        for (place, &block) in self.waiting.iter().enumerate().skip(first) {
            for form in self.forms_for(block, gap) {
                let size = self.grid.block(form.size);
                for wall in (0..2).filter(|_| size[X] <= gap.floor.width) {
                    let cost = self.cost(place, size, wall, gap, thinnest);
                    if best.is_none_or(|best| cost < best.cost - 1e-6) {
                        best = Some(Fit { place, form, size, wall, cost });
                    }
                }
            }
        }
        best
    }

    /// The forms worth trying: a soft block also as wide as the gap, or level with a wall.
    fn forms_for(&self, block: usize, gap: Gap) -> impl Iterator<Item = Form> {
        let (form, own) = (self.forms.all()[block], &self.forms.circuit[block]);
        let mut others = [None; 3];
        if let Shape::Soft { area, .. } = own.shape {
            let [left, right] = gap.walls.map(|rise| area / self.grid.length(rise));
            others = [self.grid.length(gap.floor.width), left, right]
                .map(|width| Some(self.forms.with_width(block, width)));
        } else if own.turnable {
            others[0] = Some(form.then(Orientation::E));
        }
        others.into_iter().flatten().chain([form])
    }

    /// In areas of an average block: the waste that the block is likely to cause, and its straying.
    fn cost(&self, place: usize, size: GridSize, wall: usize, gap: Gap, thinnest: i32) -> f64 {
        let [width, height] = size.map(|length| f64::from(length) / self.side);
        let spare = gap.floor.width - size[X];
        let step =
            |wall: usize| (f64::from(gap.walls[wall]) / self.side - height).abs().min(price::STEP);
        let waste = if spare < thinnest {
            f64::from(spare) / self.side * height + step(1 - wall)
        } else {
            price::OPEN_GAP
        };
        let top = f64::from(gap.floor.top + size[Y]);
        let overhang = (top - self.ceiling).max(0.0) / self.side;
        let target = self.targets[self.waiting[place]];
        let centre = f64::from(gap.floor.left + wall as i32 * spare) + f64::from(size[X]) / 2.0;
        let rank = (self.waiting.len() - place) as f64 / (self.targets.len() as f64).sqrt();
        waste + step(wall) + price::OVERHANG * overhang - price::BULK * width * height
            + self.homing * (centre - target[X]).abs() / self.side
            + price::OVERTAKING * rank
    }
}
