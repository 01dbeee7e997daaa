//! Ousterhout's corner stitching, which answers questions about neighbours and points locally.
//!
//! Blocks and free space are both stored as rectangular tiles. Each tile points to four of its
//! neighbours, and all queries walk along those pointers, the *stitches*.

use std::iter::successors;

use super::cell::{Cell, HIGH, LOW, Lines, meet};
use crate::circuit::{AXES, Point, Rect, X, Y};

/// A side of a tile.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    /// Towards smaller x.
    Left,
    /// Towards smaller y.
    Bottom,
    /// Towards greater x.
    Right,
    /// Towards greater y.
    Top,
}

impl Side {
    fn axis_and_end(self) -> (usize, usize) {
        match self {
            Self::Left => (X, LOW),
            Self::Bottom => (Y, LOW),
            Self::Right => (X, HIGH),
            Self::Top => (Y, HIGH),
        }
    }
}

/// Tiles that cover the chip, each with four pointers: left and down at its lower left corner,
/// right and up at its upper right corner. Tile b is block b; those after the blocks are space,
/// in maximal horizontal strips.
#[derive(Debug, Clone)]
pub struct Stitching {
    pub(super) lines: Lines,
    blocks: usize,
    tiles: Vec<Cell>,
    /// By tile, axis and end; none at the chip's side.
    stitches: Vec<[[Option<usize>; 2]; 2]>,
}

impl Stitching {
    pub(super) fn new(lines: Lines, blocks: &[Cell], spaces: &[Cell]) -> Self {
        let tiles = [blocks, spaces].concat();
        let mut stitches = vec![[[None; 2]; 2]; tiles.len()];
        for (axis, end) in [(X, LOW), (X, HIGH), (Y, LOW), (Y, HIGH)] {
            let facing =
                |(index, tile): (usize, &Cell)| (tile[axis][1 - end], tile[1 - axis][LOW], index);
            let mut sides: Vec<_> = tiles.iter().enumerate().map(facing).collect();
            sides.sort_unstable();
            for (tile, stitches) in tiles.iter().zip(&mut stitches) {
                // The stitch leads to the tile that faces this side at the corner.
                let corner = (tile[axis][end], tile[1 - axis][end] - end);
                let after = sides.partition_point(|&(line, start, _)| (line, start) <= corner);
                let side = sides[..after].last().filter(|side| side.0 == corner.0);
                stitches[axis][end] = side.map(|side| side.2);
            }
        }
        Self { lines, blocks: blocks.len(), tiles, stitches }
    }

    /// The number of tiles: at most 3n + 1 are space.
    pub fn tile_count(&self) -> usize {
        self.tiles.len()
    }

    /// Where `tile` lies.
    ///
    /// # Panics
    /// If there is no tile `tile`.
    pub fn bounds(&self, tile: usize) -> Rect {
        self.lines.rect(self.tiles[tile])
    }

    /// The block that `tile` is, or none for space.
    pub fn block(&self, tile: usize) -> Option<usize> {
        (tile < self.blocks).then_some(tile)
    }

    /// The tiles along one side of `tile`, starting at the corner that has the stitch.
    ///
    /// # Panics
    /// If there is no tile `tile`.
    pub fn neighbours_on(&self, tile: usize, side: Side) -> impl Iterator<Item = usize> {
        let (axis, end) = side.axis_and_end();
        let span = self.tiles[tile][1 - axis];
        successors(self.stitches[tile][axis][end], move |&at| self.stitches[at][1 - axis][1 - end])
            .take_while(move |&at| meet(span, self.tiles[at][1 - axis]))
    }

    /// The tiles that share some length of a side with `tile`.
    ///
    /// # Panics
    /// If there is no tile `tile`.
    pub fn neighbours(&self, tile: usize) -> impl Iterator<Item = usize> {
        let sides = [Side::Left, Side::Bottom, Side::Right, Side::Top];
        sides.into_iter().flat_map(move |side| self.neighbours_on(tile, side))
    }

    /// The tile that holds `point`, found by following stitches from the tile `start`: the nearer
    /// that is, the faster. A tile holds its left and bottom sides only. None outside the chip.
    ///
    /// # Panics
    /// If there is no tile `start`.
    pub fn tile_at(&self, point: Point, start: usize) -> Option<usize> {
        let mut tile = start;
        loop {
            let before = tile;
            for axis in [Y, X] {
                while let Some(end) = self.way(tile, axis, point) {
                    tile = self.stitches[tile][axis][end]?;
                }
            }
            if tile == before {
                return AXES.iter().all(|&axis| !point[axis].is_nan()).then_some(tile);
            }
        }
    }

    /// The end of `axis` beyond which `point` lies, if any.
    fn way(&self, tile: usize, axis: usize, point: Point) -> Option<usize> {
        let [low, high] = self.tiles[tile][axis].map(|line| self.lines.0[axis][line]);
        (point[axis] < low).then_some(LOW).or((point[axis] >= high).then_some(HIGH))
    }
}
