//! The independent check: whether a floorplan is legal, and its figures.
//!
//! It works from the circuit and the floorplan alone, and imports only [`crate::circuit`], so a
//! mistake in a solver cannot be repeated here.

mod constraints;
mod contest;
mod hindrance;
mod legality;
mod pieces;
mod wirelength;
mod wishes;

pub use constraints::Breach;
pub(crate) use contest::Demand;
pub use contest::{Contest, HardViolations, Score};
pub use hindrance::hindrance;
pub use legality::Fault;
pub use wirelength::pad_positions;
pub use wishes::Missed;

use crate::circuit::{Floorplan, Instance, Rect, Shape, X, Y};

/// The overlap allowed unless one is given, as a share of the root of the block area.
pub const DEFAULT_TOLERANCE: f64 = 1e-6;

/// The greatest error allowed in a block's place or size, as a share of its side.
const MOST_OF_A_SIDE: f64 = 0.01;

/// The figures of a floorplan.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct Metrics {
    /// The width of the blocks' bounding box, which starts at the origin if there is no outline.
    pub width: f64,
    /// The height of that box.
    pub height: f64,
    /// The area of that box.
    pub area: f64,
    /// The area of the blocks, each in the implementation that was placed.
    pub block_area: f64,
    /// 100 (1 - block area / area).
    pub deadspace_pct: f64,
    /// 100 (area / block area - 1).
    pub whitespace_pct: f64,
    /// The weighted half-perimeter wirelength; none if a pad on a net has no position.
    pub hpwl: Option<f64>,
    /// The circuit's wishes that are not met. They raise the cost, and are no faults.
    pub missed: Missed,
}

/// What [`check`] found.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Verdict {
    /// The first [`Verdict::MAX_FAULTS`] faults; empty if the floorplan is legal.
    pub faults: Vec<Fault>,
    /// The figures, legal or not.
    pub metrics: Metrics,
}

impl Verdict {
    /// The most faults that are listed: a heap of n blocks has n² overlaps.
    pub const MAX_FAULTS: usize = 100;

    /// Whether nothing is wrong.
    pub fn is_legal(&self) -> bool {
        self.faults.is_empty()
    }
}

/// Scores `floorplan`. `tolerance` is the overlap allowed, as a share of the root of the block
/// area, so that no unit of length is special.
pub fn check(instance: &Instance, floorplan: &Floorplan, tolerance: f64) -> Verdict {
    let blocks = &instance.circuit().blocks;
    if floorplan.blocks.len() != blocks.len() {
        let fault = Fault::Count { placed: floorplan.blocks.len(), expected: blocks.len() };
        return Verdict { faults: vec![fault], metrics: Metrics::default() };
    }
    let bounds = floorplan.bounds().unwrap_or(Rect { low: [0.0; 2], high: [0.0; 2] });
    let size = if instance.outline().is_some() { bounds.size() } else { bounds.high };
    let area = size[X] * size[Y];
    let block_area: f64 = (blocks.iter().zip(&floorplan.blocks))
        .map(|(block, placed)| match block.shape {
            Shape::Implementations(_) => placed.size[X] * placed.size[Y],
            _ => block.shape.area(),
        })
        .sum();
    let used = if blocks.is_empty() { 1.0 } else { block_area / area };
    let metrics = Metrics {
        width: size[X],
        height: size[Y],
        area,
        block_area,
        deadspace_pct: 100.0 * (1.0 - used),
        whitespace_pct: 100.0 * (1.0 / used - 1.0),
        hpwl: wirelength::hpwl(instance, floorplan, size),
        missed: Missed::of(instance.circuit(), floorplan),
    };
    Verdict { faults: legality::faults(instance, floorplan, &metrics, tolerance), metrics }
}
