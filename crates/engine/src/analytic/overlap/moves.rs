//! The moves of the annealing stage: where one block, or two, might go next.

use crate::analytic::cells::Cells;
use crate::analytic::model::{Body, Model};
use crate::analytic::spot::Spot;
use crate::circuit::{AXES, Orientation, X, Y};
use crate::random::Rng;

/// How far a block jumps, or looks for a partner.
const REACH: f32 = 2.0;
/// Two blocks are exchanged only if neither has more than so many times the other's area.
const SIMILAR: f32 = 1.6;
/// A neighbour is looked for this far beyond a block's side.
const TOUCH: f32 = 0.15;

/// The bits of one random number, dealt out a few at a time. A move needs many small choices.
pub(super) struct Lots(u64);

impl Lots {
    #[inline(always)]
    pub(super) fn new(rng: &mut Rng) -> Self {
        Self(rng.bits())
    }

    #[inline(always)]
    pub(super) fn bits(&mut self, count: u32) -> usize {
        self.0 = self.0.rotate_left(count);
        self.0 as usize & ((1 << count) - 1)
    }

    /// A number between -1 and 1.
    #[inline(always)]
    pub(super) fn signed(&mut self) -> f32 {
        (self.bits(12) as i32 as f32 - 2047.5) / 2048.0
    }

    #[inline(always)]
    pub(super) fn sign(&mut self) -> f32 {
        2.0 * self.bits(1) as i32 as f32 - 1.0
    }
}

/// A move of one block, and whether it is a plain shift of up to `stride`.
#[inline(always)]
pub(super) fn single(
    model: &Model<'_>,
    body: &Body,
    spot: Spot,
    stride: f32,
    lots: &mut Lots,
) -> (Spot, bool) {
    let is_oblong = spot.size[X] != spot.size[Y];
    let mut next = match lots.bits(4) {
        0 if !body.is_macro => {
            let reach = REACH * (2.0 + lots.sign());
            let centre =
                [spot.centre[X] + reach * lots.signed(), spot.centre[Y] + reach * lots.signed()];
            let width = if lots.bits(1) == 0 {
                spot.size[X]
            } else {
                body.area.sqrt() * (1.1 + 0.6 * lots.signed())
            };
            return (body.with_width(Spot { centre, ..spot }, width), false);
        }
        1 if body.is_turnable && (body.has_offsets || is_oblong) => spot
            .then([Orientation::E, Orientation::W, Orientation::FE, Orientation::FW][lots.bits(2)]),
        2 if body.is_soft() => body.with_width(spot, spot.size[X] * (1.0 + 0.6 * lots.signed())),
        3..8 if body.is_soft() => body.with_width(
            spot,
            spot.size[X] * (1.0 + stride * lots.signed() / (body.area + 0.05).sqrt()),
        ),
        2 | 3 if body.sizes.len() > 1 => {
            let [width, height] = body.sizes[(lots.bits(16) * body.sizes.len()) >> 16];
            Spot {
                size: if spot.orientation.is_turned() { [height, width] } else { [width, height] },
                ..spot
            }
        }
        8 if body.has_offsets && model.may_mirror => spot
            .then([Orientation::FN, Orientation::FS, Orientation::S, Orientation::S][lots.bits(2)]),
        _ => {
            let (shift, along) = (stride * lots.signed(), lots.bits(1) as i32 as f32);
            let centre = [spot.centre[X] + shift * along, spot.centre[Y] + shift * (1.0 - along)];
            return (Spot { centre, ..spot }, true);
        }
    };
    // One corner stays where it is, and with it two sides that may fit their neighbours.
    for axis in AXES {
        next.centre[axis] += 0.5 * lots.sign() * (next.size[axis] - spot.size[axis]);
    }
    (next, false)
}

/// A move of `block` and a partner: the partner, and the new spots of the two. `margin` is
/// the width of the halo of `block`.
#[inline(always)]
pub(super) fn pair(
    model: &Model<'_>,
    cells: &Cells,
    spots: &[Spot],
    block: usize,
    margin: f32,
    rng: &mut Rng,
) -> Option<(usize, [Spot; 2])> {
    let (mut lots, own, body) = (Lots::new(rng), spots[block], &model.bodies[block]);
    let mut point = own.centre;
    if lots.bits(1) == 0 {
        let axis = lots.bits(1);
        point[axis] += lots.sign() * (0.5 * own.size[axis] + TOUCH + margin);
        point[1 - axis] += 0.3 * own.size[1 - axis] * lots.signed();
        let other = cells.block_at(point).filter(|&other| other != block)?;
        let (bodies, two) = ([body, &model.bodies[other]], [own, spots[other]]);
        let can_recut = bodies[0].is_soft() && bodies[1].is_soft() && lots.bits(1) == 0;
        return Some((
            other,
            if can_recut { recut(bodies, two, &mut lots) } else { reflected(two, &mut lots) },
        ));
    }
    let reach = REACH * body.area.sqrt().max(1.0);
    point = [point[X] + reach * lots.signed(), point[Y] + reach * lots.signed()];
    let mut best = (SIMILAR, None);
    for _ in 0..3 {
        let other = cells.block_near(point, lots.bits(8) as u8)?;
        let ratio = model.bodies[other].area / body.area;
        let unlikeness = ratio.max(1.0 / ratio);
        best = if other != block && unlikeness < best.0 { (unlikeness, Some(other)) } else { best };
    }
    let other = best.1?;
    let (there, ratio) = (spots[other], body.area / model.bodies[other].area);
    // Each takes the other's width, its height, or its aspect.
    let widening = [1.0, ratio, ratio.sqrt(), ratio.sqrt()][lots.bits(2)];
    let first = body.with_width(Spot { centre: there.centre, ..own }, there.size[X] * widening);
    let second = model.bodies[other]
        .with_width(Spot { centre: own.centre, ..there }, own.size[X] / widening);
    Some((other, [first, second]))
}

/// Two neighbours change places within the box around them.
#[inline(always)]
fn reflected([mut a, mut b]: [Spot; 2], lots: &mut Lots) -> [Spot; 2] {
    let axes = [[true, false], [false, true], [true, true], [true, true]][lots.bits(2)];
    for axis in AXES {
        if axes[axis] {
            let ends = a.low(axis).min(b.low(axis)) + a.high(axis).max(b.high(axis));
            (a.centre[axis], b.centre[axis]) = (ends - a.centre[axis], ends - b.centre[axis]);
        }
    }
    [a, b]
}

/// Two soft neighbours become one rectangle, with their area, centre and proportions, and that is
/// cut in two again.
#[inline(always)]
fn recut(bodies: [&Body; 2], [a, b]: [Spot; 2], lots: &mut Lots) -> [Spot; 2] {
    let area = bodies[0].area + bodies[1].area;
    let [p, q] = [bodies[0].area / area, bodies[1].area / area];
    let centre = [p * a.centre[X] + q * b.centre[X], p * a.centre[Y] + q * b.centre[Y]];
    // Twelve times the variance, which for a rectangle is the square of its side.
    let squared = |axis: usize| {
        let apart = a.centre[axis] - b.centre[axis];
        p * a.size[axis] * a.size[axis]
            + q * b.size[axis] * b.size[axis]
            + 12.0 * p * q * apart * apart
    };
    let (width, axis) = ((area * (squared(X) / squared(Y)).sqrt()).sqrt(), lots.bits(1));
    let widths = if axis == X { [width * p, width * q] } else { [width; 2] };
    let mut a = bodies[0].with_width(Spot { centre, ..a }, widths[0]);
    let mut b = bodies[1].with_width(Spot { centre, ..b }, widths[1]);
    let apart = 0.5 * lots.sign() * (a.size[axis] + b.size[axis]);
    a.centre[axis] -= apart * q;
    b.centre[axis] += apart * p;
    [a, b]
}
