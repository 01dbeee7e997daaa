//! The moves. Each only puts some macros somewhere; the state then pushes the others aside.

use super::Tidy;
use crate::circuit::{AXES, Orientation};
use crate::format::lefdef::{Bounds, Spot};

/// The most macros that slide as one piece.
const LARGEST_GROUP: usize = 12;

impl Tidy<'_> {
    /// Makes a move, unless the one that is drawn cannot be made.
    pub(super) fn propose(&mut self) -> bool {
        let mut index = self.movable[self.rng.below(self.movable.len())];
        if !self.pockets.is_empty() && self.rng.coin() {
            let pocket = self.pockets[self.rng.below(self.pockets.len())];
            if self.rng.below(4) == 0 {
                return self.fill(index, pocket);
            }
            // A way out may have to lead through several rings of macros.
            let around = pocket.grown([self.rng.below(3) as i64 * self.side as i64; 4]);
            let beside = self.waste.beside(&self.state.bodies, around).collect();
            index = self.pick(beside).unwrap_or(index);
        } else if !self.beside_slivers.is_empty() && self.rng.coin() {
            index = self.beside_slivers[self.rng.below(self.beside_slivers.len())];
        }
        let axis = self.rng.below(2);
        match self.rng.below(20) {
            0..4 => {
                let length = self.state.bodies[index].bounds.size()[axis] as f64;
                let distance = length * libm::exp2(-9.0 * self.rng.unit());
                let sign = if self.rng.coin() { 1 } else { -1 };
                self.slide(index, axis, sign * distance as i64)
            }
            4..11 => self.align(index, axis).is_some_and(|by| self.slide(index, axis, by)),
            11..14 => self.adjoin(index, axis),
            14..18 => self.swap(index, axis),
            _ => {
                let orientation = self.any_orientation(index);
                self.centre(index, self.state.bodies[index].bounds, orientation)
            }
        }
    }

    fn pick<T: Copy>(&mut self, items: Vec<T>) -> Option<T> {
        items.get(self.rng.below(items.len())).copied()
    }

    fn any_orientation(&mut self, index: usize) -> Orientation {
        let allowed = &self.state.floor.macros[index].orientations;
        allowed[self.rng.below(allowed.len())]
    }

    /// The movable macros within `reach` of one's halo.
    fn near(&self, index: usize, reach: i64) -> Vec<usize> {
        let area = self.state.bodies[index].grown.grown([reach; 4]);
        self.waste.beside(&self.state.bodies, area).filter(|&other| other != index).collect()
    }

    /// Another movable macro, which is mostly a near one.
    fn partner(&mut self, index: usize) -> Option<usize> {
        let near = self.near(index, self.side as i64);
        let others =
            if near.is_empty() || self.rng.below(4) == 0 { self.movable.clone() } else { near };
        self.pick(others).filter(|&other| other != index)
    }

    /// Slides a macro, and now and then those that are joined to it.
    fn slide(&mut self, index: usize, axis: usize, distance: i64) -> bool {
        let size = if self.rng.below(3) == 0 { 2 + self.rng.below(LARGEST_GROUP - 1) } else { 1 };
        let (mut group, mut done) = (vec![index], 0);
        // A row or a column takes only those that lie in line with it.
        let line = self.rng.coin().then(|| self.rng.below(2));
        while done < group.len() && group.len() < size {
            let own = self.state.bodies[group[done]].bounds;
            let mut joined = self.near(group[done], self.state.floor.channel / 2);
            joined.retain(|&it| {
                line.is_none_or(|axis| own.gap(self.state.bodies[it].bounds, axis) < 0)
            });
            joined.retain(|other| !group.contains(other));
            group.extend(joined);
            done += 1;
        }
        group.into_iter().all(|member| {
            let mut spot = self.state.spots[member];
            spot.corner[axis] += distance;
            self.state.put(member, spot)
        })
    }

    /// The distance that closes a gap, opens it to a channel, or brings two sides into line.
    fn align(&mut self, index: usize, axis: usize) -> Option<i64> {
        let (own, spot) = (self.state.bodies[index], self.state.spots[index]);
        let reach = own.grown.grown([(self.side as i64).max(self.state.floor.channel); 4]);
        let macros = self.state.bodies.iter().map(|it| it.grown).filter(|it| *it != own.grown);
        let others =
            macros.map(|it| (it, true)).chain(self.waste.walls().iter().map(|&it| (it, false)));
        let (other, is_macro) = self.pick(others.filter(|it| it.0.overlaps(reach)).collect())?;
        let (grown, corner) = (own.grown, spot.corner[axis]);
        if grown.gap(other, axis) < grown.gap(other, 1 - axis) {
            let ends = [other.low[axis] - grown.low[axis], other.high[axis] - grown.high[axis]];
            return Some(ends[self.rng.below(2)]);
        }
        let (from, gap) = match self.rng.below(3) {
            0 => (grown, self.state.floor.channel),
            // A halo may cover a wall.
            1 if !is_macro => (own.bounds, 0),
            _ => (grown, 0),
        };
        let lattice = self.state.floor.lattice(index, spot.orientation, axis);
        Some(match other.low[axis] < grown.low[axis] {
            true => lattice.above(corner + other.high[axis] + gap - from.low[axis]) - corner,
            false => lattice.below(corner + other.low[axis] - gap - from.high[axis]) - corner,
        })
    }

    /// Puts a macro against a side of another.
    fn adjoin(&mut self, index: usize, axis: usize) -> bool {
        let Some(other) = self.partner(index) else { return false };
        let (mut room, size) =
            (self.state.bodies[other].grown, self.state.bodies[index].grown.size());
        room.low[axis] =
            if self.rng.coin() { room.high[axis] } else { room.low[axis] - size[axis] };
        room.high[axis] = room.low[axis] + size[axis];
        self.fill(index, room)
    }

    /// Puts a macro with its halo into a corner of `room`.
    fn fill(&mut self, index: usize, room: Bounds) -> bool {
        let (grown, mut spot) = (self.state.bodies[index].grown, self.state.spots[index]);
        for axis in AXES {
            let ends = [room.low[axis] - grown.low[axis], room.high[axis] - grown.high[axis]];
            spot.corner[axis] += ends[self.rng.below(2)];
        }
        self.state.put(index, spot)
    }

    /// Puts a macro in the middle of `room`.
    fn centre(&mut self, index: usize, room: Bounds, orientation: Orientation) -> bool {
        let size = orientation.footprint(self.state.floor.macros[index].size);
        let corner = AXES.map(|axis| (room.low[axis] + room.high[axis] - size[axis]) / 2);
        self.state.put(index, Spot { corner, orientation })
    }

    /// Exchanges two macros. In an array their neighbours are often wired to them, and go along.
    fn swap(&mut self, index: usize, axis: usize) -> bool {
        let Some(other) = self.partner(index) else { return false };
        let mut pairs = vec![[index, other]];
        if self.rng.below(3) == 0 {
            let next = [index, other].map(|own| {
                let bounds = self.state.bodies[own].bounds;
                let in_line = self.near(own, self.state.floor.channel).into_iter();
                let in_line =
                    in_line.filter(|&it| self.state.bodies[it].bounds.size() == bounds.size());
                in_line
                    .filter(|it| ![index, other].contains(it))
                    .min_by_key(|&it| bounds.gap(self.state.bodies[it].bounds, axis))
            });
            pairs.extend(next[0].zip(next[1]).filter(|(a, b)| a != b).map(<[usize; 2]>::from));
        }
        let (takes_orientation, is_cornered) = (self.rng.coin(), self.rng.coin());
        pairs.into_iter().all(|pair| {
            let old = pair.map(|it| (self.state.bodies[it], self.state.spots[it].orientation));
            [0, 1].into_iter().all(|own| {
                let (theirs, orientation) = old[1 - own];
                let allowed = &self.state.floor.macros[pair[own]].orientations;
                match takes_orientation && allowed.contains(&orientation) {
                    true => self.centre(pair[own], theirs.bounds, orientation),
                    false if is_cornered => self.fill(pair[own], theirs.grown),
                    false => self.centre(pair[own], theirs.bounds, old[own].1),
                }
            })
        })
    }
}
