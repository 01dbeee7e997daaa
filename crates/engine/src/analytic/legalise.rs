//! The last stage: an exact floorplan, without any overlap, near the spots that the others left.
//!
//! Along x and then along y, blocks that face each other keep their order, which gives a constraint
//! graph. Each block goes as near to its spot as the longest paths allow. That always removes the
//! overlap, but a path may be longer than the room. Its soft blocks are then squeezed for
//! the next try, or else its cheapest block is named, to be moved out of the way.

use super::cells::Cells;
use super::model::Model;
use super::spot::Spot;
use crate::circuit::{AXES, Floorplan, Placement, Rect, Size, X, Y};
use crate::whitespace::neighbours::{Facing, facing};

/// Lengths that differ by less than this many units count as equal.
const ROUNDING: f64 = 1e-9;
/// Soft blocks on a path that is too long are squeezed by so many times what it needs, but by no
/// more than this share of their length in one push.
const OVERSQUEEZE: f64 = 1.3;
const MOST_SQUEEZE: f64 = 0.04;

pub(super) struct Pushed {
    /// It has no overlap, but may exceed the room.
    pub(super) floorplan: Floorplan,
    /// The most by which it does, in units of the model.
    pub(super) excess: f64,
    /// The cheapest block of each path that squeezing cannot shorten enough.
    pub(super) jammed: Vec<usize>,
}

/// Pushes `spots` apart. Where they exceed `room`, it reshapes them for another try.
pub(super) fn push(model: &Model<'_>, spots: &mut [Spot], room: Size) -> Pushed {
    let mut blocks: Vec<Placement> =
        spots.iter().enumerate().map(|(block, &spot)| model.placement(block, spot)).collect();
    let (mut excess, mut jammed, rounding) = (0f64, Vec::new(), ROUNDING * model.unit);
    for axis in AXES {
        let mut bounds: Vec<Rect> = blocks.iter().map(Placement::bounds).collect();
        if axis == X {
            leave_to_y(model, spots, &mut bounds);
        }
        // Each block is a line through its centre, so that overlapping ones have an order too.
        let line = |(block, mut line): (usize, Rect)| {
            line.low[axis] = line.low[axis].midpoint(line.high[axis]);
            line.high[axis] = line.low[axis];
            (line, block)
        };
        let lines: Vec<(Rect, usize)> = bounds.into_iter().enumerate().map(line).collect();
        let pairs = facing(axis, &lines, rounding);
        let paths = Paths::new(model, spots, axis, &pairs, &blocks);
        let over = paths.longest() - (room[axis] + rounding);
        push_along(axis, &pairs, &paths, room[axis] + over.max(0.0), &mut blocks);
        if over > 0.0 {
            excess = excess.max(over / model.unit);
            jammed.extend(paths.relieve(model, spots, axis, room[axis] + rounding));
        }
    }
    Pushed { floorplan: Floorplan { blocks }, excess, jammed }
}

/// Trims blocks that overlap less along y than along x, so that they no longer face along x.
fn leave_to_y(model: &Model<'_>, spots: &[Spot], bounds: &mut [Rect]) {
    // Slightly larger, to catch the pairs that overlap only at full precision.
    let grown: Vec<Spot> = spots
        .iter()
        .map(|spot| Spot { size: spot.size.map(|side| side + 1e-3), ..*spot })
        .collect();
    let whole = bounds.to_vec();
    for pair in Cells::new(model.frame, &grown).pairs(&grown) {
        let [a, b] = pair.map(|block| block as usize);
        let [lower, upper] = if spots[a].centre[Y] <= spots[b].centre[Y] { [a, b] } else { [b, a] };
        if spots[a].depth(&spots[b], Y) < spots[a].depth(&spots[b], X) {
            let border = whole[lower].high[Y].midpoint(whole[upper].low[Y]);
            bounds[lower].high[Y] = bounds[lower].high[Y].min(border).max(bounds[lower].low[Y]);
            bounds[upper].low[Y] = bounds[upper].low[Y].max(border).min(bounds[upper].high[Y]);
        }
    }
}

/// The longest path from a block to one side of the chip, the block itself included.
#[derive(Clone, Copy)]
struct Path {
    length: f64,
    /// By how much its soft blocks can be squeezed.
    give: f64,
    next: Option<usize>,
}

/// For each block: itself alone, its path to the near side, and its path to the far side.
struct Paths(Vec<[Path; 3]>);

impl Paths {
    /// `pairs` come in the order of the block ahead.
    fn new(
        model: &Model<'_>,
        spots: &[Spot],
        axis: usize,
        pairs: &[Facing],
        blocks: &[Placement],
    ) -> Self {
        let alone = |block: usize| {
            let (spot, most) = (spots[block], MOST_SQUEEZE as f32 * spots[block].size[axis]);
            let give = spot.size[axis] - squeezed(model, block, spot, axis, most).size[axis];
            [Path {
                length: blocks[block].size[axis],
                give: f64::from(give) * model.unit,
                next: None,
            }; 3]
        };
        let mut paths: Vec<[Path; 3]> = (0..blocks.len()).map(alone).collect();
        let backwards = pairs.iter().map(|pair| (1, pair.ahead, pair.behind));
        for (way, block, next) in
            backwards.chain(pairs.iter().rev().map(|pair| (2, pair.behind, pair.ahead)))
        {
            let (own, rest) = (paths[block][0], paths[next][way]);
            if own.length + rest.length > paths[block][way].length {
                paths[block][way] = Path {
                    length: own.length + rest.length,
                    give: own.give + rest.give,
                    next: Some(next),
                };
            }
        }
        Self(paths)
    }

    fn longest(&self) -> f64 {
        self.0.iter().map(|[.., onward]| onward.length).fold(0.0, f64::max)
    }

    /// Squeezes the blocks on paths longer than `room`. Gives those that must move instead.
    fn relieve(&self, model: &Model<'_>, spots: &mut [Spot], axis: usize, room: f64) -> Vec<usize> {
        let (mut jammed, mut is_seen) = (Vec::new(), vec![false; spots.len()]);
        let cost = |block: usize| {
            (model.bodies[block].degree + 0.1 * model.degree) * model.bodies[block].area
        };
        for (block, [own, back, onward]) in self.0.iter().enumerate() {
            let (over, give) = (
                back.length + onward.length - own.length - room,
                back.give + onward.give - own.give,
            );
            if over > 0.0 && over <= give {
                let by = (OVERSQUEEZE * over / give).min(1.0) * own.give / model.unit;
                // Single precision would lose a very small change.
                spots[block] = squeezed(model, block, spots[block], axis, by as f32 + 1e-5);
            } else if over > 0.0 && back.next.is_none() {
                let path = || std::iter::successors(Some(block), |&block| self.0[block][2].next);
                // Paths that share a small block often share their cause, so only one gives a block up.
                if path().all(|block| !is_seen[block]) {
                    path().for_each(|block| is_seen[block] = !model.bodies[block].is_macro);
                    // A block that is shorter than the excess mends only a part of it.
                    let cost = |block: usize| {
                        f64::from(cost(block))
                            * libm::pow((over / self.0[block][0].length).max(1.0), 3.0)
                    };
                    jammed.extend(path().min_by(|&a, &b| cost(a).total_cmp(&cost(b))));
                }
            }
        }
        jammed
    }
}

/// `spot` shorter along `axis` by up to `amount`, if it is soft.
fn squeezed(model: &Model<'_>, block: usize, spot: Spot, axis: usize, amount: f32) -> Spot {
    let (body, length) = (&model.bodies[block], spot.size[axis] - amount);
    if body.is_soft() && length > 0.0 {
        body.with_width(spot, if axis == X { length } else { body.area / length })
    } else {
        spot
    }
}

/// Keeps `pairs` apart within `room`, which must hold the longest path.
fn push_along(axis: usize, pairs: &[Facing], paths: &Paths, room: f64, blocks: &mut [Placement]) {
    let length = |block: usize| blocks[block].size[axis];
    let allowed = |(placed, [own, back, onward]): (&Placement, &[Path; 3])| {
        placed.corner[axis].min(room - onward.length).max(back.length - own.length)
    };
    let mut forth: Vec<f64> = blocks.iter().zip(&paths.0).map(allowed).collect();
    let mut back = forth.clone();
    for (pair, mirror) in pairs.iter().zip(pairs.iter().rev()) {
        forth[pair.ahead] = forth[pair.ahead].max(forth[pair.behind] + length(pair.behind));
        back[mirror.behind] = back[mirror.behind].min(back[mirror.ahead] - length(mirror.behind));
    }
    // Pushing all blocks forth and pushing all back are both legal, and so is the mean of the two.
    for (block, placed) in blocks.iter_mut().enumerate() {
        placed.corner[axis] = forth[block].midpoint(back[block]).max(0.0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analytic::model::tests::with_scattered;

    #[test]
    fn even_a_heap_is_pushed_apart_and_what_is_apart_stays() {
        with_scattered(|model, mut spots| {
            let Pushed { floorplan, excess, jammed } = push(model, &mut spots, [100.0; 2]);
            assert!(excess > 1.0 && !jammed.is_empty());
            let mut apart: Vec<Spot> = floorplan.blocks.iter().map(|it| model.spot(it)).collect();
            assert!((0..40).all(|a| (0..a).all(|b| apart[a].overlap(&apart[b]) < 1e-4)));
            let again = push(model, &mut apart, [1e4; 2]);
            let shift = |(a, b): (&Placement, &Placement)| {
                (a.corner[X] - b.corner[X]).abs() + (a.corner[Y] - b.corner[Y]).abs()
            };
            assert!(
                again.excess == 0.0
                    && again
                        .floorplan
                        .blocks
                        .iter()
                        .zip(&floorplan.blocks)
                        .all(|it| shift(it) < 1e-2)
            );
        });
    }
}
