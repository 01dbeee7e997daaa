//! One pass of the skyline packer: a beam search that packs all blocks into a given box.
//!
//! Each layer of the search holds partial packings with the same number of blocks. All of them
//! offer their extensions by one block to a shortlist, and the best extensions form the next layer.
//! A packing is dropped once it wastes more area than the box can spare.

use std::ops::{ControlFlow, Range};

use super::extend::{Extender, Partial};
use super::score::{Steps, Survey, hash_of_block};
use super::shortlist::{Extension, Shortlist};
use super::stock::Stock;
use crate::circuit::{AXES, X, Y};
use crate::grid::contour::{Contour, area};
use crate::grid::{GridPoint, GridSize};

/// The most partial packings in a beam; their numbers have to fit 16 bits.
pub(super) const MAX_BREADTH: usize = 1 << 15;

/// The settings of one pass.
#[derive(Debug, Clone, Copy)]
pub(super) struct Pass {
    /// The size of the box to pack into.
    pub room: GridSize,
    /// How many partial packings are kept.
    pub breadth: usize,
    pub steps: Steps,
}

/// A placement of all blocks.
#[derive(Debug, Clone, Default)]
pub(super) struct Packing {
    /// Each block's corner, and which of its footprints it takes.
    pub blocks: Vec<(GridPoint, usize)>,
    pub chip: GridSize,
}

/// The partial packings that have the same number of blocks.
#[derive(Debug, Default)]
struct Layer {
    partials: Vec<(Partial, Range<usize>)>,
    points: Vec<GridPoint>,
    sets: Vec<u64>,
    /// The index in the history of the block that this layer's first packing placed last.
    start: usize,
}

impl Layer {
    fn clear(&mut self, start: usize) {
        self.partials.clear();
        self.points.clear();
        self.sets.clear();
        self.start = start;
    }

    fn push(&mut self, partial: Partial, contour: &Contour) {
        let start = self.points.len();
        self.points.extend_from_slice(contour.points());
        self.partials.push((partial, start..self.points.len()));
    }
}

#[derive(Debug, Clone, Copy, Default)]
struct Placed {
    previous: u32,
    piece: u32,
    corner: GridPoint,
}

/// The buffers of a pass. They are kept, so that the next pass need not allocate.
#[derive(Debug, Default)]
pub(super) struct Beam {
    layer: Layer,
    next: Layer,
    history: Vec<Placed>,
    contour: Contour,
}

impl Beam {
    /// Returns the complete packing of least `cost`, or `None` if none fits the box. `spend` is
    /// called before each move, which extends one partial packing, and can end the pass.
    pub(super) fn pack(
        &mut self,
        stock: &Stock,
        pass: Pass,
        cost: impl Fn(GridSize) -> f64,
        mut spend: impl FnMut() -> ControlFlow<()>,
    ) -> ControlFlow<(), Option<Packing>> {
        self.start(stock, pass);
        let mut list = Shortlist::default();
        for _ in 0..stock.block_count() {
            list.clear(pass.breadth);
            let sets = self.layer.sets.chunks_exact(stock.words());
            for (parent, ((partial, points), unplaced)) in
                (0..).zip(self.layer.partials.iter().zip(sets))
            {
                spend()?;
                self.contour.load(&self.layer.points[points.clone()]);
                let (steps, ceiling, partial) = (pass.steps, pass.room[Y], *partial);
                Extender { stock, steps, ceiling, parent, unplaced, partial }
                    .offer_all(&mut self.contour, &mut list);
            }
            self.next.clear(self.history.len());
            for extension in list.finish() {
                self.apply(stock, pass, extension);
            }
            std::mem::swap(&mut self.layer, &mut self.next);
            if self.layer.partials.is_empty() {
                return ControlFlow::Continue(None);
            }
        }
        let chips = self.layer.partials.iter().map(|(partial, _)| partial.chip).enumerate();
        let best = chips.min_by(|a, b| cost(a.1).total_cmp(&cost(b.1)));
        ControlFlow::Continue(best.map(|(index, chip)| self.trace(stock, index, chip)))
    }

    fn start(&mut self, stock: &Stock, pass: Pass) {
        self.history.clear();
        self.history.push(Placed::default());
        self.layer.clear(0);
        self.layer.sets.extend(stock.full_set());
        let (slack, least) = (area(pass.room) - stock.area, stock.least(&self.layer.sets));
        self.layer.push(Partial { slack, least, ..Partial::default() }, &Contour::empty(pass.room));
    }

    /// Adds the packing that `extension` describes to the next layer, unless it wastes too much.
    fn apply(&mut self, stock: &Stock, pass: Pass, extension: &Extension) {
        let (parent, piece) = (extension.parent as usize, stock.pieces()[extension.piece as usize]);
        let (mut partial, points) = self.layer.partials[parent].clone();
        self.contour.load(&self.layer.points[points]);
        let mut corner = [extension.x, 0];
        for skip in (0..=extension.skipped).rev() {
            let Some(well) = self.contour.narrowest_well() else { return };
            if skip > 0 {
                partial.slack -= well.area();
                self.contour.fill(well);
            } else {
                corner[Y] = well.corner[Y];
                self.contour.place(well, corner[X], piece.size);
            }
        }
        let (words, end) = (stock.words(), self.next.sets.len());
        self.next.sets.extend_from_slice(&self.layer.sets[parent * words..][..words]);
        stock.remove(&mut self.next.sets[end..], piece.block);
        partial.least = stock.least(&self.next.sets[end..]);
        partial.slack -= piece.excess + self.contour.fill_hopeless_wells(partial.least);
        let survey = Survey::of(self.contour.points(), pass.steps, partial.least[Y]);
        if survey.doomed > partial.slack {
            return self.next.sets.truncate(end);
        }
        let waste = area(pass.room) - stock.area - partial.slack + survey.doomed;
        partial.earned += piece.price;
        partial.score = waste as f32 + survey.steps - partial.earned;
        partial.block_hash = partial.block_hash.wrapping_add(hash_of_block(piece.block));
        partial.hash = partial.block_hash.wrapping_add(survey.hash);
        partial.chip = AXES.map(|axis| partial.chip[axis].max(corner[axis] + piece.size[axis]));
        self.next.push(partial, &self.contour);
        let previous = (self.layer.start + parent) as u32;
        self.history.push(Placed { previous, piece: extension.piece, corner });
    }

    fn trace(&self, stock: &Stock, index: usize, chip: GridSize) -> Packing {
        let mut blocks = vec![([0; 2], 0); stock.block_count()];
        let mut at = self.layer.start + index;
        while at > 0 {
            let placed = self.history[at];
            let piece = stock.pieces()[placed.piece as usize];
            blocks[piece.block as usize] = (placed.corner, piece.choice as usize);
            at = placed.previous as usize;
        }
        Packing { blocks, chip }
    }
}
