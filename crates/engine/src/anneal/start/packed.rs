//! A tight start: the lowest well of the contour is filled, again and again, with the block that
//! best trades its fit against the distance from its target.

use crate::anneal::forms::{Form, Forms};
use crate::circuit::{Orientation, Point, Shape, Size, X, Y};
use crate::grid::contour::{Contour, Well};
use crate::grid::{Grid, GridPoint, GridSize};
use crate::stop::Stop;

/// The most urgent blocks compete for a well: so many times the root of the number of blocks.
const WINDOW: f64 = 2.5;
const HURRIED_WINDOW: usize = 12;
/// A block of average size is due so many of its sides before its target.
const EARLY: f64 = 0.8;

/// What a way to place a block costs, in areas of an average block.
mod price {
    /// For leaving part of the well open, to be filled later, tightly or not.
    pub(super) const OPEN_WELL: f64 = 0.45;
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

/// A way to put a block into a well.
#[derive(Debug, Clone, Copy)]
struct Fit {
    /// Its place among the waiting blocks.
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

/// Shapes the blocks and gives their corners. Once stopped, it chooses among very few blocks.
/// Without `wired`, targets count for nothing.
pub(super) fn pack(
    forms: &mut Forms<'_>,
    grid: &Grid,
    frame: Size,
    targets: &[Point],
    wired: bool,
    stop: &Stop<'_>,
) -> Vec<GridPoint> {
    let count = targets.len();
    let side = grid.units((frame[X] * frame[Y] / count as f64).sqrt());
    let root = |block: usize| grid.units(forms.circuit[block].shape.area().sqrt());
    // A large block needs a wide well and must not be left for the top, so it is due early.
    let due = |block: usize| {
        let own = root(block);
        let height = if wired { grid.units(targets[block][Y]) } else { 0.0 };
        height - EARLY * own * (own / side).max(1.0)
    };
    let mut waiting: Vec<usize> = (0..count).collect();
    waiting.sort_by_cached_key(|&block| (-(due(block) / side * 1e4) as i64, block));
    let widest = forms.blocks().sizes().iter().map(|size| size[X]).max().unwrap_or(1);
    let mut contour = Contour::empty([(grid.units(frame[X]) as i32).max(widest), i32::MAX]);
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
    let window = (WINDOW * (count as f64).sqrt()) as usize + 1;
    while !packer.waiting.is_empty() {
        let looked_at = if stop.after(20 * window) { window.min(HURRIED_WINDOW) } else { window };
        let lowest = contour.wells().min_by_key(|well| well.corner[Y]);
        let well = lowest.expect("no packing reaches the ceiling");
        let Some(fit) = packer.best_fit(well, looked_at) else {
            contour.fill(well);
            continue;
        };
        let block = packer.waiting.remove(fit.place);
        packer.forms.set(block, fit.form);
        corners[block] = [left_side(well, fit.wall, fit.size), well.corner[Y]];
        contour.place(well, corners[block][X], fit.size);
    }
    corners
}

/// Where a block of this size starts if it lies against that wall.
fn left_side(well: Well, wall: usize, size: GridSize) -> i32 {
    well.corner[X] + if wall == 0 { 0 } else { well.width - size[X] }
}

impl Packer<'_, '_> {
    fn best_fit(&self, well: Well, looked_at: usize) -> Option<Fit> {
        let first = self.waiting.len().saturating_sub(looked_at);
        let urgent = self.waiting[first..].iter().map(|&block| self.forms.blocks().sizes()[block]);
        let thinnest = urgent.map(|size| size[X].min(size[Y])).min().unwrap_or(1);
        let mut best: Option<Fit> = None;
        for (place, &block) in self.waiting.iter().enumerate().skip(first) {
            for form in self.forms_for(block, well) {
                let size = self.grid.block(form.size);
                for wall in (0..2).filter(|_| size[X] <= well.width) {
                    let cost = self.cost(place, size, wall, well, thinnest);
                    if best.is_none_or(|best| cost < best.cost - 1e-6) {
                        best = Some(Fit { place, form, size, wall, cost });
                    }
                }
            }
        }
        best
    }

    /// The forms worth trying: a soft block also as wide as the well, or level with a wall.
    fn forms_for(&self, block: usize, well: Well) -> impl Iterator<Item = Form> {
        let (form, own) = (self.forms.all()[block], &self.forms.circuit[block]);
        let mut others = [None; 3];
        if let Shape::Soft { area, .. } = own.shape {
            let [left, right] = well.walls.map(|rise| area / self.grid.length(rise));
            others = [self.grid.length(well.width), left, right]
                .map(|width| Some(self.forms.with_width(block, width)));
        } else if own.turnable {
            others[0] = Some(form.then(Orientation::E));
        }
        others.into_iter().flatten().filter(|&form| self.forms.fits(form)).chain([form])
    }

    /// In areas of an average block: the waste that the block is likely to cause, and its straying.
    fn cost(&self, place: usize, size: GridSize, wall: usize, well: Well, thinnest: i32) -> f64 {
        let [width, height] = size.map(|length| f64::from(length) / self.side);
        let spare = well.width - size[X];
        let step =
            |wall: usize| (f64::from(well.walls[wall]) / self.side - height).abs().min(price::STEP);
        let waste = if spare < thinnest {
            f64::from(spare) / self.side * height + step(1 - wall)
        } else {
            price::OPEN_WELL
        };
        let top = f64::from(well.corner[Y] + size[Y]);
        let overhang = (top - self.ceiling).max(0.0) / self.side;
        let target = self.targets[self.waiting[place]];
        let centre = f64::from(left_side(well, wall, size)) + f64::from(size[X]) / 2.0;
        let rank = (self.waiting.len() - place) as f64 / (self.targets.len() as f64).sqrt();
        waste + step(wall) + price::OVERHANG * overhang - price::BULK * width * height
            + self.homing * (centre - target[X]).abs() / self.side
            + price::OVERTAKING * rank
    }
}
