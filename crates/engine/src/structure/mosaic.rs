//! A mosaic, which divides the chip into rectangular rooms, and its two polar graphs.
//!
//! A *wall* is a maximal line segment between rooms. A polar graph has the walls of one direction
//! as its vertices and the rooms as its edges, and so describes the mosaic without any lengths.

use super::cell::{Cell, HIGH, LOW, Lines};
use crate::circuit::{AXES, Rect, Y};

/// A graph with a vertex for each wall across one axis, and an edge for each room.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct PolarGraph {
    /// The number of walls. They are numbered by rising coordinate, so the first and the last are
    /// sides of the chip.
    pub walls: usize,
    /// For each room, the wall at its low side and the wall at its high side.
    pub edges: Vec<[usize; 2]>,
}

/// Rectangular rooms that tile the chip. Room b holds block b; those after the blocks are empty.
#[derive(Debug, Clone)]
pub struct Mosaic {
    rooms: Vec<Rect>,
    blocks: usize,
    graphs: [PolarGraph; 2],
}

impl Mosaic {
    pub(super) fn new(lines: &Lines, rooms: &[Cell], blocks: usize) -> Self {
        let graphs = AXES.map(|axis| polar_graph(rooms, lines.chip(), axis));
        Self { rooms: rooms.iter().map(|&room| lines.rect(room)).collect(), blocks, graphs }
    }

    /// Where the rooms lie.
    pub fn rooms(&self) -> &[Rect] {
        &self.rooms
    }

    /// The number of rooms without a block.
    pub fn empty_rooms(&self) -> usize {
        self.rooms.len() - self.blocks
    }

    /// The graph of the vertical walls, along x, and that of the horizontal walls, along y. Each
    /// is the other's dual. Where two walls cross, the vertical one counts as two.
    pub fn polar_graphs(&self) -> &[PolarGraph; 2] {
        &self.graphs
    }
}

fn polar_graph(rooms: &[Cell], chip: Cell, axis: usize) -> PolarGraph {
    let ends = |(room, cell): (usize, &Cell)| {
        [LOW, HIGH].map(|end| (cell[axis][end], cell[1 - axis], room, end))
    };
    let mut sides: Vec<_> = rooms.iter().enumerate().flat_map(ends).collect();
    sides.sort_unstable();
    let mut graph = PolarGraph { walls: 0, edges: vec![[0; 2]; rooms.len()] };
    for on_line in sides.chunk_by(|a, b| a.0 == b.0) {
        let passes_crossings = axis == Y || chip[axis].contains(&on_line[0].0);
        let mut reach = 0;
        for &(_, span, room, end) in on_line {
            graph.walls += usize::from(span[LOW] >= reach);
            graph.edges[room][end] = graph.walls - 1;
            reach = reach.max(span[HIGH] + usize::from(passes_crossings));
        }
    }
    graph
}
