//! Packing a tight outline without losing the order that the wires want.
//!
//! A packer for area fits almost any outline, but it scatters the blocks. So the outline is cut into
//! tiles, each tile gets the blocks that a floorplan with short wires has there, and the packer works
//! on one tile at a time. Two tiles of which one fails are packed as one.

use super::stages::Stages;
use crate::circuit::{
    AXES, Block, Circuit, Conventions, Floorplan, Instance, Rect, Shape, Size, X, Y,
};
use crate::cost::{Objective, Problem, Weights};
use crate::search::{Job, Progress, Solver};

/// A tile with more blocks is halved. Fewer would be too hard to pack tightly.
const MOST_BLOCKS: usize = 40;
/// The packer's moves for each block of a tile. The whole outline gets all that are left.
const MOVES: u64 = 200;
/// The shapes that it may choose from for a soft block.
const SHAPES: usize = 7;

pub(super) struct Tiling<'a, 'b> {
    pub(super) packer: &'a dyn Solver,
    pub(super) job: &'a Job<'a>,
    /// Says which block belongs in which tile.
    pub(super) near: &'a Floorplan,
    pub(super) stages: &'a mut Stages<'b>,
}

impl Tiling<'_, '_> {
    /// A floorplan that fits the outline, if the packer finds one. It may break the constraints.
    pub(super) fn pack(mut self) -> Option<Floorplan> {
        let (mut floorplan, high) = (self.near.clone(), self.job.problem.instance().outline()?);
        let mut blocks: Vec<usize> = (0..floorplan.blocks.len()).collect();
        self.fill(Rect { low: [0.0; 2], high }, &mut blocks, &mut floorplan).map(|()| floorplan)
    }

    /// A soft block as a list of its shapes, which the packer takes.
    fn packable(&self, block: usize) -> Block {
        let own = self.job.problem.instance().circuit().blocks[block].clone();
        let Shape::Soft { area, aspect } = own.shape else { return own };
        let [least, most] = aspect.widths(area);
        let width = |step| least * libm::pow(most / least, step as f64 / (SHAPES - 1) as f64);
        let mut sizes: Vec<Size> = (0..SHAPES).map(width).map(|it| [it, area / it]).collect();
        sizes.dedup();
        Block { shape: Shape::Implementations(sizes), ..own }
    }

    fn fill(&mut self, tile: Rect, blocks: &mut [usize], floorplan: &mut Floorplan) -> Option<()> {
        let (all, size) = (&self.job.problem.instance().circuit().blocks, tile.size());
        if blocks.len() > MOST_BLOCKS {
            let axis = if size[X] > size[Y] { X } else { Y };
            let centre = |block: usize| self.near.blocks[block].pin([0.0; 2])[axis];
            blocks.sort_by(|&a, &b| centre(a).total_cmp(&centre(b)));
            let area =
                |blocks: &[usize]| blocks.iter().map(|&block| all[block].shape.area()).sum::<f64>();
            let (whole, (lower, upper)) = (area(blocks), blocks.split_at_mut(blocks.len() / 2));
            let (mut first, mut second) = (tile, tile);
            first.high[axis] = tile.low[axis] + size[axis] * area(lower) / whole;
            let halves = self.fill(first, lower, floorplan).and_then(|()| {
                // What the first half did not need goes to the second.
                let ends = lower.iter().map(|&block| floorplan.blocks[block].bounds().high[axis]);
                second.low[axis] = ends.fold(tile.low[axis], f64::max);
                self.fill(second, upper, floorplan)
            });
            if halves.is_some() {
                return halves;
            }
        }
        let circuit = Circuit {
            outline: Some(size),
            ..Circuit::new(blocks.iter().map(|&it| self.packable(it)).collect())
        };
        let rotation = self.job.problem.instance().conventions().rotation;
        let instance =
            Instance::new(circuit, Conventions { rotation, ..Conventions::default() }).ok()?;
        let problem = Problem::new(instance, Objective::Area, Weights::default()).ok()?;
        let job = Job::new(&problem, self.job.budget, self.job.seed);
        let most = if blocks.len() == all.len() { u64::MAX } else { MOVES * blocks.len() as u64 };
        let is_done = |progress: &Progress| progress.best_cost.is_some() || progress.moves > most;
        let packed = (!self.stages.is_ended)
            .then(|| self.stages.run(self.packer, job.clone(), false, &is_done))?;
        for (&block, mut placed) in blocks.iter().zip(packed.0.floorplan.blocks.iter().copied()) {
            placed.corner = AXES.map(|axis| tile.low[axis] + placed.corner[axis]);
            floorplan.blocks[block] = placed;
        }
        (!job.rank(&packed.0.floorplan).is_illegal).then_some(())
    }
}
