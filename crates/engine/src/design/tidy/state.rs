//! The macros' places during a move: putting one somewhere, pushing others aside, and going back.

use super::super::floor::{Body, Floor};
use crate::circuit::{AXES, X, Y};
use crate::format::lefdef::Spot;

/// A move may push so many times, and be pushed back by what cannot move so many times.
const MOST_PUSHES: usize = 24;
const MOST_REBOUNDS: usize = 2;

pub(super) struct State<'a> {
    pub(super) floor: &'a Floor,
    pub(super) spots: Vec<Spot>,
    pub(super) bodies: Vec<Body>,
    /// The macros that this move has touched, as they were before.
    before: Vec<(usize, Spot, Body)>,
    /// Those of them that may still overlap something.
    pending: Vec<usize>,
    /// How far a halo of the DEF may reach beyond a macro's margins.
    widest_halo: i64,
}

impl<'a> State<'a> {
    pub(super) fn new(floor: &'a Floor, spots: Vec<Spot>) -> Self {
        let halos = floor.macros.iter().filter(|_| floor.shares_halos).flat_map(|it| it.entry.halo);
        let (bodies, widest_halo) = (floor.bodies(&spots), halos.max().unwrap_or(0));
        Self { floor, spots, bodies, before: Vec::new(), pending: Vec::new(), widest_halo }
    }

    /// Puts a macro at the allowed spot nearest to `wanted`, if it has one in that orientation.
    pub(super) fn put(&mut self, index: usize, mut wanted: Spot) -> bool {
        for axis in AXES {
            let [low, high] = self.floor.range(index, wanted.orientation, axis);
            if low > high {
                return false;
            }
            let lattice = self.floor.lattice(index, wanted.orientation, axis);
            wanted.corner[axis] = lattice.nearest(wanted.corner[axis]).clamp(low, high);
        }
        self.set(index, wanted);
        true
    }

    fn set(&mut self, index: usize, spot: Spot) {
        if self.before.iter().all(|known| known.0 != index) {
            self.before.push((index, self.spots[index], self.bodies[index]));
        }
        (self.spots[index], self.bodies[index]) = (spot, self.floor.body(index, spot));
        self.pending.push(index);
    }

    /// Pushes macros apart until all are legal again, and says whether that succeeded.
    pub(super) fn make_room(&mut self) -> bool {
        let (floor, mut pushes, mut rebounds) = (self.floor, 0, 0);
        while let Some(index) = self.pending.pop() {
            let own = self.bodies[index];
            let mut obstacles = floor.obstacles_to(index).map(|it| it.bounds);
            let mut wall = obstacles.find(|it| it.overlaps(own.bounds)).map(Body::of_obstacle);
            let reach = own.grown.grown([self.widest_halo; 4]);
            for other in 0..self.bodies.len() {
                let body = &self.bodies[other];
                if !reach.overlaps(body.grown)
                    || wall.is_some()
                    || other == index
                    || !own.clashes(body)
                {
                    continue;
                } else if floor.macros[other].fixed.is_some() {
                    wall = Some(self.bodies[other]);
                } else {
                    pushes += 1;
                    rebounds += usize::from(!self.push(other, own));
                }
            }
            if let Some(wall) = wall {
                rebounds += 1;
                self.push(index, wall);
            }
            if pushes > MOST_PUSHES || rebounds > MOST_REBOUNDS {
                return false;
            }
        }
        true
    }

    /// Moves a macro out of `pusher` by the shortest way. It is false if the macro met the end of
    /// its room first, and so has to push back.
    fn push(&mut self, index: usize, pusher: Body) -> bool {
        let (own, mut spot) = (self.bodies[index], self.spots[index]);
        let axis = usize::from(own.slack(&pusher, Y) > own.slack(&pusher, X));
        let (ahead, behind) = (pusher.slack_to(&own, axis), own.slack_to(&pusher, axis));
        let lattice = self.floor.lattice(index, spot.orientation, axis);
        let clear = match ahead >= behind {
            true => lattice.above(spot.corner[axis] - ahead),
            false => lattice.below(spot.corner[axis] + behind),
        };
        let [low, high] = self.floor.range(index, spot.orientation, axis);
        spot.corner[axis] = clear.clamp(low, high);
        self.set(index, spot);
        spot.corner[axis] == clear
    }

    /// The macros that are somewhere else than before the move.
    pub(super) fn moved(&self) -> Vec<usize> {
        self.before.iter().filter(|it| self.spots[it.0] != it.1).map(|it| it.0).collect()
    }

    /// Goes from the state after the move to the one before, or back.
    pub(super) fn exchange(&mut self) {
        for (index, spot, body) in &mut self.before {
            std::mem::swap(spot, &mut self.spots[*index]);
            std::mem::swap(body, &mut self.bodies[*index]);
        }
    }

    pub(super) fn end_move(&mut self, is_kept: bool) {
        if !is_kept {
            self.exchange();
        }
        self.before.clear();
        self.pending.clear();
    }
}
