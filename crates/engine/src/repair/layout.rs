//! The state of a repair: a shape and a place, in whole units, for each block and keep-out.
//!
//! The chip's near and far corner are two further spots without any extent, so that touching a side
//! is a constraint like any other.

use std::rc::Rc;

use crate::circuit::{AXES, Orientation, Point, Rect, Size, X, Y};

/// Where a lower left corner may lie. It is empty if `low` is above `high`.
pub(super) type Play = Rect;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Free,
    PrePlaced,
    KeepOut,
    Side,
}

/// A block in one shape and orientation. Rectangles are measured from its corner.
#[derive(Debug, Clone)]
pub(super) struct Body {
    pub(super) role: Role,
    /// Its true size, in the circuit's lengths.
    pub(super) size: Size,
    pub(super) orientation: Orientation,
    pub(super) bounds: Rect,
    /// Its bounding box with its halo.
    pub(super) grown: Rect,
    /// Each of its rectangles, without and with the halo.
    pub(super) pieces: Vec<[Rect; 2]>,
    /// Where the outline and its constraints let it lie.
    pub(super) limits: Play,
    /// For each axis, whether its low and its high side lie where `bounds` says. On a user's grid
    /// they may lie further in, and then nothing can touch them.
    pub(super) is_flush: [[bool; 2]; 2],
}

impl Body {
    /// A keep-out or a corner of the chip.
    pub(super) fn bare(role: Role, bounds: Rect, limits: Play) -> Self {
        let pieces = if role == Role::KeepOut { vec![[bounds; 2]] } else { Vec::new() };
        let (size, orientation, is_flush) = ([0.0; 2], Orientation::N, [[true; 2]; 2]);
        Self { role, size, orientation, bounds, grown: bounds, pieces, limits, is_flush }
    }

    pub(super) fn is_fixed(&self) -> bool {
        matches!(self.role, Role::PrePlaced | Role::KeepOut)
    }

    /// The rectangle of `piece` that `other` must stay out of. A halo may cover a keep-out.
    pub(super) fn against(&self, piece: usize, other: &Self) -> Rect {
        self.pieces[piece][usize::from(other.role != Role::KeepOut)]
    }

    pub(super) fn area(&self) -> f64 {
        self.grown.size()[X] * self.grown.size()[Y]
    }
}

#[derive(Debug, Clone)]
pub(super) struct Spot {
    pub(super) body: Rc<Body>,
    pub(super) corner: Point,
    /// Where it would like its corner.
    pub(super) target: Point,
    /// False while the block waits for a place.
    pub(super) is_placed: bool,
}

impl Spot {
    pub(super) fn bounds(&self) -> Rect {
        shifted(self.body.bounds, self.corner)
    }

    pub(super) fn grown(&self) -> Rect {
        shifted(self.body.grown, self.corner)
    }

    pub(super) fn displacement(&self) -> f64 {
        distance(self.corner, self.target)
    }
}

/// The blocks in the circuit's order, then the keep-outs, then the chip's near and far corner.
pub(super) type Layout = Vec<Spot>;

pub(super) fn placed(layout: &[Spot]) -> impl Iterator<Item = (usize, &Spot)> {
    layout.iter().enumerate().filter(|(_, spot)| spot.is_placed && spot.body.role != Role::Side)
}

pub(super) fn distance(a: Point, b: Point) -> f64 {
    (a[X] - b[X]).abs() + (a[Y] - b[Y]).abs()
}

pub(super) fn point(at: Point) -> Rect {
    Rect { low: at, high: at }
}

pub(super) fn shifted(rect: Rect, by: Point) -> Rect {
    swept(rect, point(by))
}

/// All that `rect` covers while its origin goes over `over`.
pub(super) fn swept(rect: Rect, over: Rect) -> Rect {
    Rect {
        low: [rect.low[X] + over.low[X], rect.low[Y] + over.low[Y]],
        high: [rect.high[X] + over.high[X], rect.high[Y] + over.high[Y]],
    }
}

/// What `rect` covers wherever in `play` its origin is. Its `low` may be above its `high`; even
/// then, it can be pushed clear of just those rectangles that are [`apart`] from it.
pub(super) fn core(rect: Rect, play: Play) -> Rect {
    swept(rect, Rect { low: play.high, high: play.low })
}

/// The gaps if `a` is left of, below, right of and above `b`.
pub(super) fn gaps(a: Rect, b: Rect) -> [f64; 4] {
    [b.low[X] - a.high[X], b.low[Y] - a.high[Y], a.low[X] - b.high[X], a.low[Y] - b.high[Y]]
}

/// The widest of the [`gaps`]. If it is negative, that is how far `a` must move to be clear of `b`.
pub(super) fn apart(a: Rect, b: Rect) -> f64 {
    let [left, below, right, above] = gaps(a, b);
    left.max(below).max(right).max(above)
}

/// What both rectangles cover, if it is at least a point.
pub(super) fn common(a: Rect, b: Rect) -> Option<Rect> {
    let low = AXES.map(|axis| a.low[axis].max(b.low[axis]));
    let high = AXES.map(|axis| a.high[axis].min(b.high[axis]));
    (low[X] <= high[X] && low[Y] <= high[Y]).then_some(Rect { low, high })
}

/// The point of `rect` that is nearest to `to`.
pub(super) fn nearest(rect: Rect, to: Point) -> Point {
    AXES.map(|axis| to[axis].min(rect.high[axis]).max(rect.low[axis]))
}
