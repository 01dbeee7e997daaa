//! Turns a constraint graph into the form that Chen and Fan use: rooms between line segments.
//!
//! Each block starts with two segments of its own, and each edge orders two segments. Segments
//! are then joined wherever that loses no packing. If the rooms fill the chip, what is left are
//! the floorplan's maximal segments; otherwise some orders between segments remain.

use std::collections::{BTreeMap, BTreeSet};

use crate::graph::Dag;

pub(super) const LOW: usize = 0;
pub(super) const HIGH: usize = 1;

/// The segments that cross one axis. Numbers 0 and 1 are the chip's low and high sides.
#[derive(Debug, Clone)]
pub(super) struct Segments {
    pub count: usize,
    /// The segments on the low and the high side of each block's room.
    pub rooms: Vec<[usize; 2]>,
    /// Pairs of segments of which the first may not pass the second.
    pub orders: Vec<[usize; 2]>,
}

#[derive(Debug, Clone, Default)]
struct Segment {
    /// The segments that must stay below it, and above it.
    beyond: [BTreeSet<usize>; 2],
    /// Whether a room, or the outside of the chip, lies below it, and above it.
    held: [bool; 2],
    joined_to: Option<usize>,
}

impl Segments {
    pub(super) fn new(dag: &Dag) -> Self {
        let (blocks, vertices) = (dag.block_count(), dag.vertex_count());
        let mut all = vec![Segment::default(); vertices + blocks];
        for block in 0..blocks {
            all[block].held[HIGH] = true;
            all[vertices + block].held[LOW] = true;
        }
        for side in [dag.source(), dag.sink()] {
            all[side].held = [true; 2];
        }
        for (tail, head) in dag.edges() {
            let tail = if tail < blocks { vertices + tail } else { tail };
            all[tail].beyond[HIGH].insert(head);
            all[head].beyond[LOW].insert(tail);
        }
        while slide(&mut all, HIGH) | slide(&mut all, LOW) {}

        let mut numbers = BTreeMap::from([(dag.source(), LOW), (dag.sink(), HIGH)]);
        let mut number = |mut index: usize| {
            while let Some(other) = all[index].joined_to {
                index = other;
            }
            let next = numbers.len();
            *numbers.entry(index).or_insert(next)
        };
        let rooms = (0..blocks).map(|block| [block, vertices + block].map(&mut number)).collect();
        let orders = (0..all.len())
            .flat_map(|low| all[low].beyond[HIGH].iter().map(move |&high| [low, high]))
            .map(|pair| pair.map(&mut number))
            .collect();
        Self { count: numbers.len(), rooms, orders }
    }

    /// Measures from the other side of the chip.
    pub(super) fn mirror(&mut self) {
        for pair in self.rooms.iter_mut().chain(&mut self.orders) {
            *pair = [pair[HIGH], pair[LOW]].map(|s| if s <= HIGH { HIGH - s } else { s });
        }
    }
}

/// Joins segments where that loses no packing, and returns whether any were joined.
///
/// A segment with no room on `side` can slide that way, which only enlarges rooms, until the
/// segments beyond stop it. If only one stops it, it joins that one. It also joins any other such
/// segment that is stopped by the same ones.
fn slide(all: &mut [Segment], side: usize) -> bool {
    let mut stopped_by = BTreeMap::new();
    let mut changed = false;
    for index in 0..all.len() {
        if all[index].held[side] || all[index].joined_to.is_some() {
            continue;
        }
        let stops = &all[index].beyond[side];
        let other = match stops.first() {
            Some(&only) if stops.len() == 1 => only,
            _ => *stopped_by.entry(stops.clone()).or_insert(index),
        };
        // An earlier join may have changed the segment that was noted.
        let twins = !all[other].held[side] && all[other].beyond[side] == *stops;
        if other != index && (twins || stops.len() == 1) {
            join(all, index, other);
            changed = true;
        }
    }
    changed
}

fn join(all: &mut [Segment], from: usize, into: usize) {
    let Segment { beyond, held, .. } = std::mem::take(&mut all[from]);
    all[from].joined_to = Some(into);
    for (side, neighbours) in beyond.into_iter().enumerate() {
        all[into].held[side] |= held[side];
        for neighbour in neighbours {
            all[neighbour].beyond[HIGH - side].remove(&from);
            if neighbour != into {
                all[neighbour].beyond[HIGH - side].insert(into);
                all[into].beyond[side].insert(neighbour);
            }
        }
    }
}
