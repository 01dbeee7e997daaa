//! Shelves: blocks stand in rows, and each row stands on the tallest block of the row under it.

use floorlab::engine::circuit::{X, Y};
use floorlab::engine::graph::ConstraintGraph;
use floorlab::engine::random::Rng;
use floorlab::engine::representation::{Blocks, Bound, Packed, Packing, Representation};

/// An order of the blocks, cut into shelves.
pub struct Shelves {
    order: Vec<usize>,
    /// Whether a new shelf starts at each place of the order. Never at the first.
    cuts: Vec<bool>,
    /// The moves that undo those made since the last accepted state.
    log: Vec<Move>,
}

#[derive(Clone, Copy)]
enum Move {
    Cut(usize),
    Swap(usize, usize),
    Shift { from: usize, to: usize },
}

impl Shelves {
    /// Makes a move, and returns the move that undoes it.
    fn apply(&mut self, change: Move) -> Move {
        match change {
            Move::Cut(place) => self.cuts[place] ^= true,
            Move::Swap(a, b) => self.order.swap(a, b),
            Move::Shift { from, to } => {
                let cut = self.cuts.remove(from);
                self.cuts.insert(to, cut);
                let block = self.order.remove(from);
                self.order.insert(to, block);
                return Move::Shift { from: to, to: from };
            }
        }
        change
    }

    fn make(&mut self, change: Move) {
        let inverse = self.apply(change);
        self.log.push(inverse);
    }
}

impl Representation for Shelves {
    const NAME: &'static str = "shelves";
    const DESCRIPTION: &'static str = "rows of blocks, one on top of another";

    fn from_rows(rows: &[Vec<usize>], _: &Blocks) -> Self {
        let cuts = |(shelf, row): (usize, &Vec<usize>)| {
            (0..row.len()).map(move |place| shelf > 0 && place == 0)
        };
        let cuts = rows.iter().enumerate().flat_map(cuts).collect();
        Self { order: rows.concat(), cuts, log: Vec::new() }
    }

    fn code(&self) -> Vec<u32> {
        let entry = |(&block, &cut)| 2 * block as u32 + u32::from(cut);
        self.order.iter().zip(&self.cuts).map(entry).collect()
    }

    fn perturb(&mut self, rng: &mut Rng) -> bool {
        let [from, to] = [(); 2].map(|()| 1 + rng.below(self.order.len() - 1));
        self.make(if rng.coin() { Move::Cut(from) } else { Move::Shift { from, to } });
        true
    }

    fn exchange(&mut self, a: usize, b: usize) {
        let place = |block| self.order.iter().position(|&other| other == block).unwrap();
        self.make(Move::Swap(place(a), place(b)));
    }

    fn undo(&mut self) {
        while let Some(inverse) = self.log.pop() {
            self.apply(inverse);
        }
    }

    fn accept(&mut self) {
        self.log.clear();
    }

    fn pack(&mut self, blocks: &Blocks, bound: &Bound, packing: &mut Packing) -> Packed {
        let (mut corner, mut chip) = ([0, 0], [0, 0]);
        for (&block, &cut) in self.order.iter().zip(&self.cuts) {
            if cut {
                if bound.is_exceeded(chip) {
                    return Packed::OverBound;
                }
                corner = [0, chip[Y]];
            }
            packing.corners[block] = corner;
            let [width, height] = blocks.sizes()[block];
            corner[X] += width;
            chip = [chip[X].max(corner[X]), chip[Y].max(corner[Y] + height)];
        }
        packing.chip = chip;
        Packed::Done
    }

    fn constraint_graph(&mut self, graph: &mut ConstraintGraph) -> bool {
        graph.clear(self.order.len());
        let [horizontal, vertical] = &mut graph.axes;
        let (mut under, mut over) = (vertical.source(), vertical.add_dummy());
        for (place, &block) in self.order.iter().enumerate() {
            if self.cuts[place] {
                (under, over) = (over, vertical.add_dummy());
            } else if place > 0 {
                horizontal.add_edge(self.order[place - 1], block);
            }
            vertical.add_edge(under, block);
            vertical.add_edge(block, over);
        }
        graph.finish();
        true
    }
}
