//! Finds rooms for the blocks of a non-slicing layout, with as few empty rooms as possible.
//!
//! All free space starts as empty rooms, and walls then slide to squeeze them out. An empty room
//! that remains is the centre of a pinwheel whose walls are held apart by blocks. Earlier slides
//! may have caused that, so a seeded local search undoes the rooms around it and tries another
//! order.

use super::cell::{Cell, HIGH, LOW, meet};
use super::spaces;
use crate::circuit::{AXES, X, Y};
use crate::random::Rng;

/// The search ends after `PATIENCE` / n rounds without a gain, so large layouts get fewer rounds.
const PATIENCE: usize = 30_000;
const MOST_IDLE_ROUNDS: usize = 100;

/// Returns each block's room, followed by the empty rooms.
pub(super) fn around(blocks: &[Cell], chip: Cell) -> Vec<Cell> {
    let mut rng = Rng::new(0);
    let mut best = Dissection::new(blocks, blocks.to_vec(), chip, &mut rng);
    let mut idle = 0;
    while !best.empty.is_empty() && idle < MOST_IDLE_ROUNDS.min(PATIENCE / blocks.len()) {
        let next = Dissection::new(blocks, best.loosened(&mut rng), chip, &mut rng);
        idle = if next.empty.len() < best.empty.len() { 0 } else { idle + 1 };
        if next.empty.len() <= best.empty.len() {
            best = next;
        }
    }
    (0..blocks.len()).chain(best.empty).map(|room| best.rooms[room]).collect()
}

struct Dissection<'a> {
    blocks: &'a [Cell],
    chip: Cell,
    /// The blocks' rooms, followed by the empty ones. A room that was squeezed out stays here with
    /// no area.
    rooms: Vec<Cell>,
    empty: Vec<usize>,
    /// By axis and line, the rooms that have or had a side there, and which side.
    sides: [Vec<Vec<(usize, usize)>>; 2],
}

impl<'a> Dissection<'a> {
    /// Grows `rooms` into the space between them.
    fn new(blocks: &'a [Cell], mut rooms: Vec<Cell>, chip: Cell, rng: &mut Rng) -> Self {
        let is_turned = rng.coin();
        let turn = |cell: Cell| if is_turned { [cell[Y], cell[X]] } else { cell };
        let turned: Vec<Cell> = rooms.iter().copied().map(turn).collect();
        let strips = spaces::between(&turned, turn(chip)).expect("rooms never overlap");
        rooms.extend(strips.into_iter().map(turn));
        let mut sides = chip.map(|span| vec![Vec::new(); span[HIGH] + 1]);
        for (room, cell) in rooms.iter().enumerate() {
            for (axis, end) in [(X, LOW), (X, HIGH), (Y, LOW), (Y, HIGH)] {
                sides[axis][cell[axis][end]].push((room, end));
            }
        }
        let mut empty = Vec::from_iter(blocks.len()..rooms.len());
        rng.shuffle(&mut empty);
        let mut dissection = Self { blocks, chip, rooms, empty, sides };
        while dissection.squeeze_all(rng) {}
        dissection
    }

    /// Tries to squeeze out each empty room along both axes. Returns whether any disappeared.
    fn squeeze_all(&mut self, rng: &mut Rng) -> bool {
        let before = std::mem::take(&mut self.empty);
        for &room in &before {
            let axis = rng.below(2);
            self.squeeze(room, axis, rng.coin());
            self.squeeze(room, 1 - axis, rng.coin());
        }
        self.empty = before.iter().copied().filter(|&room| self.has_area(room)).collect();
        self.empty.len() < before.len()
    }

    fn has_area(&self, room: usize) -> bool {
        self.rooms[room].iter().all(|span| span[LOW] < span[HIGH])
    }

    /// The wall that this side of `room` is part of, as all the rooms' sides that must move with
    /// it.
    fn wall(&self, room: usize, axis: usize, end: usize) -> Vec<(usize, usize)> {
        let line = self.rooms[room][axis][end];
        let is_there = |&(room, end): &(usize, usize)| {
            self.rooms[room][axis][end] == line && self.has_area(room)
        };
        let mut sides: Vec<_> = self.sides[axis][line].iter().copied().filter(is_there).collect();
        sides.sort_unstable_by_key(|&side| (self.rooms[side.0][1 - axis], side));
        sides.dedup();
        let (mut wall, mut reach) = (Vec::new(), 0);
        for side in sides {
            let span = self.rooms[side.0][1 - axis];
            if span[LOW] >= reach {
                if wall.contains(&(room, end)) {
                    break;
                }
                wall.clear();
            }
            wall.push(side);
            reach = reach.max(span[HIGH]);
        }
        wall
    }

    /// Brings the two walls of an empty room together, if the blocks allow it.
    fn squeeze(&mut self, room: usize, axis: usize, prefers_high: bool) {
        if !self.has_area(room) {
            return;
        }
        let walls = [LOW, HIGH].map(|end| self.wall(room, axis, end));
        // How far each wall can advance: up to a block, or across an empty room.
        let [furthest, nearest] = [LOW, HIGH].map(|end| {
            let line = self.rooms[room][axis][end];
            let limit = |&(other, _): &(usize, usize)| match self.blocks.get(other) {
                _ if line == self.chip[axis][end] => line,
                Some(block) => block[axis][end],
                None => self.rooms[other][axis][1 - end],
            };
            let limits = walls[end].iter().filter(|side| side.1 == end).map(limit);
            limits.min_by_key(|limit| limit.abs_diff(line)).unwrap_or(line)
        });
        if nearest <= furthest {
            let line = if prefers_high { furthest } else { nearest };
            for &(other, end) in walls.iter().flatten() {
                self.rooms[other][axis][end] = line;
                self.sides[axis][line].push((other, end));
            }
        }
    }

    /// The blocks' rooms, with those near one empty room shrunk back to their blocks.
    fn loosened(&self, rng: &mut Rng) -> Vec<Cell> {
        let hole = self.empty[rng.below(self.empty.len())];
        let mut rooms = self.rooms[..self.blocks.len()].to_vec();
        let mut near = self.rooms[hole];
        for _ in 0..1 + rng.below(3) {
            let reach = near.map(|[low, high]| [low.saturating_sub(1), high + 1]);
            for (room, block) in rooms.iter_mut().zip(self.blocks) {
                if AXES.iter().all(|&axis| meet(room[axis], reach[axis])) {
                    near = AXES.map(|axis| {
                        [
                            near[axis][LOW].min(room[axis][LOW]),
                            near[axis][HIGH].max(room[axis][HIGH]),
                        ]
                    });
                    *room = *block;
                }
            }
        }
        rooms
    }
}
