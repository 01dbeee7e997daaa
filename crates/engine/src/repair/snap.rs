//! Puts a legal floorplan on a grid.
//!
//! This is a repair whose unit is the grid's step. Each block takes up its size rounded up to whole
//! steps, aims at the grid point nearest to its corner, and is held to the blocks that it abuts.

use super::attempt::Style;
use super::changes::Changes;
use super::effort::{Effort, Tally};
use super::lattice::{HORIZON, Lattice};
use super::layout::Spot;
use super::model::Model;
use super::search::{Search, within_aspect};
use super::soft::soft_size;
use crate::check::{DEFAULT_TOLERANCE, check};
use crate::circuit::{AXES, Constraint, Floorplan, Instance, Placement, Readable, Shape, Size};
use crate::cost::Rules;
use crate::stop::Stop;
use crate::whitespace::neighbours::facing;

/// By what share a soft block's width may change so that both its sides are on the grid. The widest
/// is taken that makes no block jump, and whose area times wirelength is at most `DEAR` times the best.
const REACHES: [f64; 3] = [0.0, 0.02, 0.25];
const DEAR: f64 = 1.05;

/// A legal floorplan on a grid.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Snapped {
    /// The floorplan.
    pub floorplan: Floorplan,
    /// How far its blocks went for that.
    pub changes: Changes,
    /// The soft blocks that have a side off the grid, since no shape near theirs has both sides on
    /// it and also their area. Their corners are on it.
    pub off_sides: Vec<usize>,
    /// The pre-placed blocks whose corners are off the grid. All other corners are on it.
    pub off_corners: Vec<usize>,
}

/// Why a floorplan cannot be put on a grid.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum OffGrid {
    /// The step is not positive, or the chip has too many of them for exact arithmetic.
    #[error("the grid's step must be a finite number of at least {}", Readable(*.least))]
    Step {
        /// The least step for this circuit.
        least: f64,
    },
    /// One block alone has no place on the grid. The text names it and its constraints.
    #[error("no corner on the grid keeps {0}")]
    Block(String),
    /// The blocks do not fit together.
    #[error("with each block rounded up to whole steps, no way was found to keep {0}")]
    Crowded(String),
}

/// Refuses a `step` that is no use for `instance`.
pub(crate) fn check_step(instance: &Instance, step: f64) -> Result<(), OffGrid> {
    let scale = instance.circuit().block_area().sqrt();
    let least =
        4.0 * instance.outline().into_iter().flatten().fold(1e3 * scale, f64::max) / HORIZON;
    if step >= least && step > 0.0 && step.is_finite() {
        Ok(())
    } else {
        Err(OffGrid::Step { least })
    }
}

/// The legal floorplan nearest to `floorplan` whose corners are multiples of `step`. What abuts goes
/// on doing so, unless a side between is off the grid or other blocks need the room.
///
/// # Errors
/// If none is found, or the step is unusable.
///
/// # Panics
/// If `floorplan` is not one of `instance`.
pub fn snap(instance: &Instance, floorplan: &Floorplan, step: f64) -> Result<Snapped, OffGrid> {
    check_step(instance, step)?;
    let circuit = instance.circuit();
    let noise = DEFAULT_TOLERANCE * circuit.block_area().sqrt();
    let (grid, abutting) = (Lattice::of_step(step, noise / 4.0), abutting(floorplan, noise));
    let flush = sides_that_touch(instance, &abutting);
    let (mut found, mut tried, mut failure) = (Vec::new(), Vec::new(), None);
    for reach in REACHES {
        let mut shaped = floorplan.clone();
        for ((placed, block), &flush) in shaped.blocks.iter_mut().zip(&circuit.blocks).zip(&flush) {
            let reach = if flush == [true; 2] { REACHES[2] } else { reach };
            placed.size =
                soft_size(&block.shape, placed, &grid, reach, flush).unwrap_or(placed.size);
        }
        if !tried.contains(&shaped) {
            match fit(instance, &shaped, grid, &abutting) {
                Ok(fitted) => found.push(fitted),
                Err(cause) => failure = failure.or(Some(cause)),
            }
            tried.push(shaped);
        }
    }
    let figure = |floorplan: &Floorplan| {
        let metrics = check(instance, floorplan, DEFAULT_TOLERANCE).metrics;
        metrics.area * metrics.hpwl.filter(|&it| it > 0.0).unwrap_or(1.0)
    };
    let greatest = |it: &Floorplan| Changes::new(floorplan, it).greatest_distance;
    let side = (circuit.block_area() / circuit.blocks.len().max(1) as f64).sqrt();
    let least = found.iter().map(greatest).fold(f64::INFINITY, f64::min);
    found.retain(|it| greatest(it) <= least + side / 2.0);
    let best = found.iter().map(figure).fold(f64::INFINITY, f64::min);
    let given = floorplan;
    let described = found.into_iter().filter(|it| figure(it) <= DEAR * best).map(|floorplan| {
        let off = |numbers: &dyn Fn(usize) -> Option<Size>| {
            let is_off = |it: Size| !it.iter().all(|&length| grid.is_whole(length));
            (0..circuit.blocks.len()).filter(|&block| numbers(block).is_some_and(is_off)).collect()
        };
        let is_soft = |block: usize| matches!(circuit.blocks[block].shape, Shape::Soft { .. });
        let off_sides: Vec<_> = off(&|block| is_soft(block).then(|| floorplan.blocks[block].size));
        let off_corners = off(&|block| Some(floorplan.blocks[block].corner));
        Snapped { changes: Changes::new(given, &floorplan), floorplan, off_sides, off_corners }
    });
    described
        .min_by_key(|it| it.off_sides.len())
        .ok_or_else(|| failure.unwrap_or_else(|| crowded(instance)))
}

fn fit(
    instance: &Instance,
    shaped: &Floorplan,
    grid: Lattice,
    abutting: &[(usize, [usize; 2])],
) -> Result<Floorplan, OffGrid> {
    if shaped.blocks.is_empty() {
        return Ok(shaped.clone());
    }
    let circuit = instance.circuit();
    let model = Model::new(instance, shaped, Some(grid)).map_err(|block| {
        let own = circuit.constraints.iter().filter(|it| it.blocks().contains(&block));
        let own = own.filter(|it| !matches!(it, Constraint::Halo { .. } | Constraint::Group(_)));
        let (name, size) = (&circuit.blocks[block].name, Readable(shaped.blocks[block].size));
        let outline =
            instance.outline().map(|it| format!("`{name}` in the outline of {}", Readable(it)));
        let kept: Vec<String> = own.map(|it| it.describe(circuit)).chain(outline).collect();
        OffGrid::Block(format!("{}, as it measures {size}", kept.join(" and ")))
    })?;
    let most_moves = Effort::usual_moves(shaped.blocks.len());
    let effort = Effort { stop: &Stop::never(), tally: &Tally::default(), most_moves };
    let fitted = within_aspect(model, |model| {
        let mut search = Search::new(model, &effort);
        effort.tally.is_refining.set(false);
        search.attempt(Style { abutting, ..Style::default() });
        // The further search does not mind abutments, so it is only for a block that had to jump.
        let is_near = |it: &Spot| it.displacement() <= model.side / 2.0 + 4.0;
        if !search.best.as_ref().is_some_and(|best| best.1[..model.given.len()].iter().all(is_near))
        {
            search.refine(abutting);
        }
        search.floorplan()
    });
    fitted.ok_or_else(|| crowded(instance))
}

fn crowded(instance: &Instance) -> OffGrid {
    let constraints = &instance.circuit().constraints;
    let has_groups = constraints.iter().any(|it| matches!(it, Constraint::Group(_)));
    let kept = [
        instance.outline().map(|it| format!("the outline of {}", Readable(it))),
        instance.max_aspect().map(|it| format!("the aspect limit of {}", Readable(it))),
        (!constraints.is_empty()).then(|| "the constraints".to_owned()),
    ];
    let kept = kept.into_iter().flatten().reduce(|a, b| format!("{a} and {b}"));
    let note =
        if has_groups { " (a group cannot abut at a side that is off the grid)" } else { "" };
    OffGrid::Crowded(kept.unwrap_or_else(|| "the blocks apart".to_owned()) + note)
}

/// Each pair of blocks that abut, with its axis.
fn abutting(floorplan: &Floorplan, noise: f64) -> Vec<(usize, [usize; 2])> {
    let boxes: Vec<_> = floorplan.blocks.iter().map(Placement::bounds).zip(0..).collect();
    let along = |axis: usize| {
        let pairs = facing(axis, &boxes, noise).into_iter().filter(|it| it.gap <= noise);
        pairs.map(move |it| (axis, [it.behind, it.ahead]))
    };
    AXES.into_iter().flat_map(along).collect()
}

/// For each block and axis, whether an edge or a group needs its far side on the grid. Blocks of one
/// shape need it together.
fn sides_that_touch(instance: &Instance, abutting: &[(usize, [usize; 2])]) -> Vec<[bool; 2]> {
    let rules = Rules::of(instance, &instance.circuit().constraints);
    let own = rules.blocks.iter().map(|it| it.touches.map(|ends| ends[1] || it.touches_any));
    let mut flush: Vec<[bool; 2]> = own.collect();
    for &(axis, pair) in abutting {
        flush[pair[0]][axis] |=
            rules.groups.iter().any(|group| pair.iter().all(|it| group.contains(it)));
    }
    for set in &rules.twins {
        let any = AXES.map(|axis| set.iter().any(|&block| flush[block][axis]));
        set.iter().for_each(|&block| flush[block] = any);
    }
    flush
}
