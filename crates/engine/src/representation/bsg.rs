//! The bounded-sliceline grid (BSG) of Nakatake, Fujiyoshi, Murata and Kajitani.
//!
//! Each block has a room in a square grid, and the grid's walls decide which rooms lie left of or
//! below which. Packing sweeps once along each axis over all rooms, the empty ones too. A move
//! takes a block to any empty room, or exchanges it with the content of one of the eight rooms
//! around it. The size of the grid was chosen on ami49 and n100.

use crate::circuit::{AXES, X, Y};
use crate::graph::ConstraintGraph;
use crate::random::Rng;
use crate::representation::parts::logged::Logged;
use crate::representation::{Blocks, Bound, Packed, Packing, Representation};

/// A square grid of rooms, each holding one block or none. Every wall is two rooms long, and the
/// horizontal and vertical ones interlock like a basket weave. A move takes a block to another room.
#[derive(Debug, Clone)]
pub struct Bsg {
    /// The rooms along a side.
    side: usize,
    /// Each block's column and row.
    rooms: Logged<[u32; 2]>,
    /// The block in each room, by column and then row.
    tenants: Logged<Option<u32>>,
    /// During packing, for each axis: first each room's length, which its start then replaces. Each
    /// line of rooms is padded with an empty room at both ends, so that all its rooms form pairs.
    lines: [Vec<i32>; 2],
    /// While packing or building a graph: the wall that each room of a line starts at.
    front: Vec<i32>,
}

impl Bsg {
    /// The number of rooms along a side of the grid for n blocks. Only a side of n reaches every
    /// packing, but a move then takes O(n²). A side of about 1.5 √n anneals much better.
    pub fn side_for(blocks: usize) -> usize {
        blocks.min((blocks * 9 / 4).isqrt() + 2)
    }

    fn index(&self, room: [u32; 2]) -> usize {
        room[X] as usize * self.side + room[Y] as usize
    }

    /// Exchanges the contents of two rooms.
    fn swap(&mut self, a: [u32; 2], b: [u32; 2]) {
        let tenants = [a, b].map(|room| self.tenants[self.index(room)]);
        for (room, tenant) in [b, a].into_iter().zip(tenants) {
            *self.tenants.edit(self.index(room)) = tenant;
            if let Some(block) = tenant {
                *self.rooms.edit(block as usize) = room;
            }
        }
    }

    fn random_room(&self, rng: &mut Rng) -> [u32; 2] {
        AXES.map(|_| rng.below(self.side) as u32)
    }

    /// The room one step from `room`, unless that is off the grid.
    fn beside(&self, room: [u32; 2], step: [i32; 2]) -> Option<[u32; 2]> {
        let next = AXES.map(|axis| room[axis].wrapping_add_signed(step[axis]));
        next.iter().all(|&at| (at as usize) < self.side).then_some(next)
    }
}

/// Rooms end at a wall in pairs. Returns the index of the first pair in this padded line.
fn first_pair(axis: usize, line: usize) -> usize {
    (line + axis + 1) % 2
}

impl Representation for Bsg {
    const NAME: &'static str = "bsg";
    const DESCRIPTION: &'static str = "rooms of a bounded-sliceline grid (Nakatake et al.)";

    /// Spreads the rows over the grid. If they do not fit, the blocks are first divided into new
    /// rows.
    fn from_rows(rows: &[Vec<usize>], blocks: &Blocks) -> Self {
        let side = Self::side_for(blocks.len());
        if rows.len() > side || rows.iter().any(|row| row.len() > side) {
            let order = rows.concat();
            let rows: Vec<_> = order.chunks(order.len().isqrt() + 1).map(<[_]>::to_vec).collect();
            return Self::from_rows(&rows, blocks);
        }
        let (mut rooms, mut tenants) = (vec![[0; 2]; blocks.len()], vec![None; side * side]);
        for (level, row) in rows.iter().enumerate() {
            for (place, &block) in row.iter().enumerate() {
                let [column, line] = [place * side / row.len(), level * side / rows.len()];
                rooms[block] = [column as u32, line as u32];
                tenants[column * side + line] = Some(block as u32);
            }
        }
        Self {
            side,
            rooms: Logged::new(rooms, 4),
            tenants: Logged::new(tenants, 4),
            lines: AXES.map(|_| vec![0; side * (side + 2)]),
            front: vec![0; side + 2],
        }
    }

    fn perturb(&mut self, rng: &mut Rng) -> bool {
        let from = self.rooms[rng.below(self.rooms.len())];
        let near = rng.coin();
        let to = loop {
            let room = if near {
                self.beside(from, AXES.map(|_| rng.below(3) as i32 - 1))
            } else {
                Some(self.random_room(rng)).filter(|&room| self.tenants[self.index(room)].is_none())
            };
            if let Some(room) = room.filter(|&room| room != from) {
                break room;
            }
        };
        self.swap(from, to);
        true
    }

    fn exchange(&mut self, a: usize, b: usize) {
        self.swap(self.rooms[a], self.rooms[b]);
    }

    fn undo(&mut self) {
        self.rooms.undo();
        self.tenants.undo();
    }

    fn accept(&mut self) {
        self.rooms.accept();
        self.tenants.accept();
    }

    fn pack(&mut self, blocks: &Blocks, bound: &Bound, packing: &mut Packing) -> Packed {
        let stride = self.side + 2;
        let cell = |room: &[u32; 2], axis: usize| {
            room[axis] as usize * stride + room[1 - axis] as usize + 1
        };
        for axis in AXES {
            let (lines, front) = (&mut self.lines[axis][..], &mut self.front[..]);
            lines.fill(0);
            front.fill(0);
            for (room, size) in self.rooms.iter().zip(blocks.sizes()) {
                lines[cell(room, axis)] = size[axis];
            }
            // An empty room has no length, but passes its wall's coordinate on.
            for (at, line) in lines.chunks_exact_mut(stride).enumerate() {
                let first = first_pair(axis, at);
                let pairs = line[first..].as_chunks_mut::<2>().0.iter_mut();
                for (lengths, walls) in pairs.zip(front[first..].as_chunks_mut::<2>().0) {
                    let end = (walls[0] + lengths[0]).max(walls[1] + lengths[1]);
                    *lengths = std::mem::replace(walls, [end; 2]);
                }
            }
            packing.chip[axis] = front.iter().copied().fold(0, i32::max);
        }
        if bound.is_exceeded(packing.chip) {
            return Packed::OverBound;
        }
        for (room, corner) in self.rooms.iter().zip(&mut packing.corners) {
            *corner = AXES.map(|axis| self.lines[axis][cell(room, axis)]);
        }
        Packed::Done
    }

    /// To keep the graph small, a wall gets a vertex only if it merges two different predecessors.
    fn constraint_graph(&mut self, graph: &mut ConstraintGraph) -> bool {
        graph.clear(self.rooms.len());
        for (axis, dag) in graph.axes.iter_mut().enumerate() {
            let source = dag.source();
            self.front.fill(source as i32);
            for line in 0..self.side {
                for pair in (first_pair(axis, line)..=self.side).step_by(2) {
                    let [a, b] = [pair, pair + 1].map(|place| {
                        let wall = self.front[place] as usize;
                        let mut room = [line as u32; 2];
                        room[1 - axis] = (place as u32).wrapping_sub(1);
                        let inside = (1..=self.side).contains(&place);
                        let tenant = inside.then(|| self.tenants[self.index(room)]).flatten();
                        tenant.map_or(wall, |block| {
                            dag.add_edge(wall, block as usize);
                            block as usize
                        })
                    });
                    let wall = match (a == source, b == source || a == b) {
                        (_, true) => a,
                        (true, false) => b,
                        (false, false) => {
                            let wall = dag.add_dummy();
                            dag.add_edge(a, wall);
                            dag.add_edge(b, wall);
                            wall
                        }
                    };
                    self.front[pair..pair + 2].fill(wall as i32);
                }
            }
        }
        graph.finish();
        true
    }

    fn code(&self) -> Vec<u32> {
        self.rooms.as_flattened().to_vec()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn diagonal_rooms_are_related_by_the_wall_between_them() {
        let blocks = Blocks::new(vec![[2, 3], [4, 5]]);
        let mut packing = Packing::new(2);
        let mut grid = Bsg::from_rows(&[vec![0, 1]], &blocks);
        // The wall through the middle of a grid of four rooms is vertical.
        grid.swap([1, 0], [1, 1]);
        grid.pack(&blocks, &Bound::NONE, &mut packing);
        assert_eq!(packing.corners, [[0, 0], [2, 0]]);
        grid.swap([1, 1], [0, 1]);
        grid.pack(&blocks, &Bound::NONE, &mut packing);
        assert_eq!(packing.corners, [[0, 0], [0, 3]]);
    }
}
