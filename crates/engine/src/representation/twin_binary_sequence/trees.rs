//! The two trees of a twin binary sequence, and their moves.
//!
//! The trees are *twins*: they have the same in-order, and each node but the last has a right child
//! in exactly one of them. A tree is stored without pointers, as the range of the in-order that
//! each node's subtree covers.

use std::ops::Range;

use crate::representation::parts::sequence::Sequence;

/// A room of the mosaic, which is a node of both trees.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Room {
    pub(super) slot: u32,
    /// For each tree, the first place of its subtree and the place after the last. These are also
    /// its walls, if wall k parts rooms k - 1 and k: `[[left, floor], [ceiling, right]]`.
    pub(super) spans: [[u32; 2]; 2],
}

/// The rooms from top left to bottom right. Tree 0 is rooted at the bottom left and tree 1 at the
/// top right. Each room but the last has a right child in exactly one of them.
#[derive(Debug, Clone)]
pub(super) struct Trees {
    pub(super) rooms: Sequence<Room>,
    spare: Vec<Room>,
}

fn span(rooms: &[Room], tree: usize, at: usize) -> Range<usize> {
    let [start, end] = rooms[at].spans[tree];
    start as usize..end as usize
}

impl Trees {
    pub(super) fn new(rooms: Vec<Room>) -> Self {
        Self { spare: rooms.clone(), rooms: Sequence::new(rooms) }
    }

    pub(super) fn has_right_child(&self, tree: usize, at: usize) -> bool {
        span(&self.rooms, tree, at).end > at + 1
    }

    /// A subtree's parent stands just before it or just after it.
    pub(super) fn parent(&self, tree: usize, at: usize) -> Option<usize> {
        let Range { start, end } = span(&self.rooms, tree, at);
        let before = start.checked_sub(1).filter(|&it| span(&self.rooms, tree, it).end == end);
        before.or((end < self.rooms.len()).then_some(end))
    }

    /// Rotates `child` above its parent in `tree`, unless the trees would stop being twins.
    pub(super) fn rotate(&mut self, tree: usize, child: usize) -> bool {
        let Some(parent) = self.parent(tree, child) else { return false };
        // Rotating two neighbours in the in-order changes which of them has a right child, so the
        // other tree must rotate too.
        if child.abs_diff(parent) == 1 {
            if self.parent(1 - tree, parent) != Some(child) {
                return false;
            }
            self.lift(1 - tree, parent, child);
        }
        self.lift(tree, child, parent);
        true
    }

    fn lift(&mut self, tree: usize, child: usize, parent: usize) {
        self.rooms.edit(child).spans[tree] = self.rooms[parent].spans[tree];
        let (side, place) = if child < parent { (0, child + 1) } else { (1, child) };
        self.rooms.edit(parent).spans[tree][side] = place as u32;
    }

    /// Deletes room `from`, and cuts room `host` of those that remain in two: one above the other
    /// if `tree` is 1, else side by side. The deleted block takes `half` 0 or 1 of it.
    pub(super) fn relocate(&mut self, from: usize, host: usize, tree: usize, half: usize) {
        let rooms = &mut self.spare;
        rooms.copy_from_slice(&self.rooms);
        hand_over(rooms, from);
        let slot = rooms.remove(from).slot;
        let (gone, cut) = (from as u32, host as u32);
        for wall in rooms.iter_mut().flat_map(|room| room.spans.as_flattened_mut()) {
            *wall -= u32::from(*wall > gone);
            *wall += u32::from(*wall > cut);
        }
        rooms.insert(host, rooms[host]);
        rooms[host + half].slot = slot;
        rooms[host + 1].spans[tree][0] = cut + 1;
        rooms[host].spans[1 - tree][1] = cut + 1;
        self.rooms.replace(rooms);
    }
}

/// Prepares room `at` for deletion. If it has at most one child in each tree, nothing is needed.
/// Otherwise it is a leaf in one tree, and one of its walls is no longer than the room. The rooms
/// beyond that wall are stretched across it.
fn hand_over(rooms: &mut [Room], at: usize) {
    let forks = |&tree: &usize| {
        let subtree = span(rooms, tree, at);
        subtree.start < at && at + 1 < subtree.end
    };
    let Some(tree) = (0..2).find(forks) else { return };
    let is_right_child = span(rooms, 1 - tree, at - 1).end == at + 1;
    let (side, short_wall) = if is_right_child { (1, at) } else { (0, at + 1) };
    let (far_wall, subtree) = (rooms[at].spans[tree][side], span(rooms, tree, at));
    for wall in rooms[subtree].iter_mut().map(|room| &mut room.spans[tree][side]) {
        if *wall as usize == short_wall {
            *wall = far_wall;
        }
    }
}
