//! Room that macros make useless to cells.
//!
//! A *sliver* is a gap between a halo and what faces it that is not closed, yet is narrower than a
//! channel. Its stubs of rows are hard to power and to route. A *pocket* is a small area that no
//! channel leads to, so that a cell in it is cut off from the others.

use super::floor::{Body, Floor};
use crate::circuit::{AXES, X, Y};
use crate::format::lefdef::{Bounds, uncovered};

/// An area that is cut off is a pocket if it has less than this share of all free room.
const POCKET_SHARE: f64 = 0.05;

pub(super) struct Waste {
    core: Bounds,
    channel: i64,
    /// A gap is closed if it is narrower than this: no site fits, or the tracks allow no less.
    closed: [i64; 2],
    /// The obstacles, and the four sides of the core.
    walls: Vec<Bounds>,
    is_movable: Vec<bool>,
}

/// What faces some macros, as lengths along their sides.
#[derive(Default)]
pub(super) struct Facing {
    pub(super) slivers: usize,
    pub(super) sliver_length: i64,
    pub(super) closed_length: i64,
    /// A digest of which pairs are less than a channel apart. While that stays, no pocket can form.
    pub(super) neighbours: u64,
}

impl Waste {
    pub(super) fn new(floor: &Floor) -> Self {
        let pitch = |axis: usize| {
            let pitch_of = |index: usize| {
                let orientations = floor.macros[index].orientations.iter();
                orientations.map(move |&it| floor.lattice(index, it, axis).pitch())
            };
            floor.movable().into_iter().flat_map(pitch_of).fold(floor.site[axis], i64::max)
        };
        let outside = floor.core.grown([floor.core.size()[X].max(floor.core.size()[Y]); 4]);
        Self {
            core: floor.core,
            channel: floor.channel,
            closed: AXES.map(pitch),
            walls: floor.walls().chain(uncovered(outside, [floor.core].into_iter())).collect(),
            is_movable: floor.macros.iter().map(|it| it.fixed.is_none()).collect(),
        }
    }

    pub(super) fn walls(&self) -> &[Bounds] {
        &self.walls
    }

    /// The numbers of slivers and of pockets.
    pub(super) fn count(&self, bodies: &[Body]) -> (usize, usize) {
        let movable: Vec<_> = (0..bodies.len()).filter(|&index| self.is_movable[index]).collect();
        (self.facing(bodies, &movable).slivers, self.pockets(bodies).len())
    }

    /// What faces the `chosen` macros. A gap between two of them counts once.
    pub(super) fn facing(&self, bodies: &[Body], chosen: &[usize]) -> Facing {
        let mut facing = Facing::default();
        for (rank, &index) in chosen.iter().enumerate() {
            let own = bodies[index].grown;
            let reach = own.grown([self.channel; 4]);
            let others = bodies.iter().map(|body| &body.grown).chain(&self.walls);
            for (number, &other) in others.enumerate() {
                if !other.overlaps(reach) || chosen[..=rank].contains(&number) {
                    continue;
                }
                let pair =
                    ((index as u64) << 32 | number as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
                facing.neighbours = facing.neighbours.wrapping_add(pair ^ pair >> 29);
                let axis = usize::from(own.gap(other, Y) > own.gap(other, X));
                let along = |it: Bounds| [it.low[1 - axis], it.high[1 - axis]];
                let ([a, b], [c, d]) = (along(own), along(other));
                let length = b.min(d) - a.max(c);
                if length < self.closed[1 - axis] {
                    continue;
                } else if own.gap(other, axis) < self.closed[axis] {
                    facing.closed_length += length;
                } else {
                    facing.slivers += 1;
                    facing.sliver_length += length;
                }
            }
        }
        facing
    }

    /// The bounding box of each pocket that a movable macro helps to close.
    ///
    /// With everything grown by half a channel, what is left is where a channel's middle can be. That
    /// falls into connected parts, which a sweep from the bottom up finds.
    pub(super) fn pockets(&self, bodies: &[Body]) -> Vec<Bounds> {
        if self.channel == 0 {
            return Vec::new();
        }
        let half = [(self.channel - 1) / 2; 4];
        let covers = bodies.iter().map(|body| body.grown).chain(self.walls.iter().copied());
        let pieces = uncovered(self.core, covers.map(|cover| cover.grown(half)));
        let mut parts: Vec<usize> = (0..pieces.len()).collect();
        let root = |parts: &mut [usize], mut piece: usize| {
            while parts[piece] != piece {
                parts[piece] = parts[parts[piece]];
                piece = parts[piece];
            }
            piece
        };
        let mut below = 0;
        for (index, piece) in pieces.iter().enumerate() {
            while (pieces[below].high[Y], pieces[below].high[X]) <= (piece.low[Y], piece.low[X]) {
                below += 1;
            }
            let touches = |it: &usize| {
                pieces[*it].high[Y] == piece.low[Y] && pieces[*it].low[X] < piece.high[X]
            };
            for other in (below..index).take_while(touches) {
                let (own, other) = (root(&mut parts, index), root(&mut parts, other));
                parts[own.max(other)] = own.min(other);
            }
        }
        let mut totals: Vec<_> = pieces.iter().map(|&piece| (0.0, piece)).collect();
        for (index, piece) in pieces.iter().enumerate() {
            let (area, bounds) = &mut totals[root(&mut parts, index)];
            (*area, *bounds) = (*area + piece.area(), bounds.joined(*piece));
        }
        totals.retain(|total| total.0 > 0.0);
        let all: f64 = totals.iter().map(|total| total.0).sum();
        let small = totals.iter().filter(|total| total.0 < POCKET_SHARE * all);
        let is_made = |pocket: &Bounds| self.beside(bodies, *pocket).next().is_some();
        small.map(|total| total.1.grown(half)).filter(is_made).collect()
    }

    /// The movable macros that touch `area`.
    pub(super) fn beside(&self, bodies: &[Body], area: Bounds) -> impl Iterator<Item = usize> {
        let area = area.grown([1; 4]);
        (0..bodies.len()).filter(move |&it| bodies[it].grown.overlaps(area) && self.is_movable[it])
    }
}
