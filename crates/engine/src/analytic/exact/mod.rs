//! The last stage for circuits with constraints: a floorplan that keeps them exactly.
//!
//! Each end of each block is a node on a fine binary grid, so that sums are exact and blocks that
//! abut have the very same coordinate. Sizes, limits, the order of neighbours and the ties of a group
//! are all arcs of one [`system`] of difference constraints. Where arcs contradict each other, the
//! cheapest of several [`remedies`] is applied, and the system goes on.

mod blocks;
mod pairs;
mod remedies;
mod system;

use std::collections::HashMap;

use self::pairs::{Pair, Tie};
use self::remedies::{DEMAND, WISH};
use self::system::System;
use super::effort::Effort;
use super::model::Model;
use super::spot::Spot;
use crate::check::{DEFAULT_TOLERANCE, check};
use crate::circuit::{Floorplan, Instance, Placement, Size, X, Y};
use crate::cost::Rules;

/// The grid has about two to the power of this many steps along the frame.
const GRID_BITS: i32 = 36;
/// So many remedies are applied for each block, at most.
const REMEDIES: usize = 30;
/// Looking at so many arcs takes as long as a move.
const ARCS_PER_MOVE: f64 = 100.0;

/// A node, and a distance from it. Nodes [`X`] and [`Y`] are the origin on each axis. The ends of the
/// chip follow, and then those of each block.
type Mark = (usize, i64);

/// Why an arc is there, which decides how it may give way.
#[derive(Clone, Copy, PartialEq)]
enum Reason {
    /// A block is at least so long; with `is_most`, at most.
    Length { block: usize, axis: usize, is_most: bool },
    /// Two bodies lie apart, as this entry of `pairs` says.
    Apart(usize),
    /// This entry of `ties`.
    Tie(usize),
    /// A block keeps a limit or touches a side.
    Limit { block: usize, is_wish: bool },
    /// The chip is no larger than the frame.
    Frame,
    /// A block lies within the chip. It never gives way.
    Within,
}

struct Exact<'a> {
    model: &'a Model<'a>,
    instance: &'a Instance,
    rules: &'a Rules,
    /// The rules without the wishes.
    demanded: &'a Rules,
    /// The length of a step of the grid.
    step: f64,
    system: System<Reason>,
    /// The blocks' sizes and orientations, and the arcs that hold their least and greatest lengths.
    blocks: Vec<Placement>,
    lengths: Vec<[[usize; 2]; 2]>,
    /// How often each block was reshaped.
    reshaped: Vec<u32>,
    pairs: Vec<Pair>,
    known: HashMap<[usize; 2], usize>,
    ties: Vec<Tie>,
    /// Blocks that were in the way of a demand.
    jammed: Vec<usize>,
    /// The prices of the remedies so far.
    damage: f64,
    is_whole: bool,
    resort: Resort,
    is_lifted: Vec<bool>,
}

/// What is done about a jam that no cheap remedy clears.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Resort {
    /// No floorplan is made.
    GiveUp,
    /// A few demands are broken, which shows what is in the way.
    Break,
    /// A block of the jam is let overlap others, for a repair to put it elsewhere.
    Lift,
}

pub(super) struct Made {
    /// Only lifted blocks overlap. There is none if the remedies got out of hand or the time ran out.
    pub(super) floorplan: Option<Floorplan>,
    /// Whether there is one, and nothing was given up for it.
    pub(super) is_whole: bool,
    /// Blocks that were in the way of a demand.
    pub(super) jammed: Vec<usize>,
}

/// A floorplan near `spots`, in `frame` if it can be.
pub(super) fn legalise(
    model: &Model<'_>,
    instance: &Instance,
    spots: &[Spot],
    frame: Size,
    resort: Resort,
    effort: &mut Effort<'_, '_>,
) -> Made {
    let [rules, demanded] = &model.rules;
    let count = rules.blocks.len();
    let blocks: Vec<_> = (0..count).map(|block| model.placement(block, spots[block])).collect();
    let step = libm::ldexp(1.0, libm::ilogb(frame[X].max(frame[Y])) - GRID_BITS);
    let mut places = vec![0.0, 0.0, 0.0, frame[X], 0.0, frame[Y]];
    for rect in blocks.iter().map(Placement::bounds) {
        places.extend([rect.low[X], rect.high[X], rect.low[Y], rect.high[Y]]);
    }
    let mut exact = Exact {
        model,
        instance,
        rules,
        demanded,
        step,
        system: System::new(places.into_iter().map(|at| (at / step) as i64).collect()),
        blocks,
        lengths: Vec::new(),
        reshaped: vec![0; count],
        pairs: Vec::new(),
        known: HashMap::new(),
        ties: Vec::new(),
        jammed: Vec::new(),
        damage: 0.0,
        is_whole: true,
        resort,
        is_lifted: vec![false; count + rules.keep_outs.len()],
    };
    exact.add_blocks(frame);
    exact.add_near_pairs();
    (0..rules.groups.len()).for_each(|group| exact.tie(group));
    let most_damage = match resort {
        Resort::GiveUp => (0.15 * count as f64).clamp(7.0 * WISH, DEMAND),
        Resort::Break | Resort::Lift => 10.0 * DEMAND,
    };
    let mut floorplan = None;
    for _ in 0..REMEDIES * (count + 10) {
        let work = exact.system.work as f64 / ARCS_PER_MOVE;
        if work > 500.0 {
            exact.system.work = 0;
            effort.charge(work);
            if effort.is_overdue() {
                break;
            }
        }
        match exact.system.satisfy() {
            Err(cycle) if exact.remedy(&cycle).is_some() && exact.damage < most_damage => {}
            Err(_) => break,
            Ok(()) if exact.add_near_pairs() => {}
            Ok(()) => {
                floorplan = Some(exact.floorplan());
                break;
            }
        }
    }
    effort.charge(exact.system.work as f64 / ARCS_PER_MOVE + 10.0 * count as f64);
    if floorplan.is_some() {
        // Groups that share blocks also share ties, so only the check can tell that one is broken.
        let is_broken = |it: &Floorplan| !check(instance, it, DEFAULT_TOLERANCE).is_legal();
        let strays = exact.strays();
        if !strays.is_empty() && floorplan.as_ref().is_some_and(is_broken) {
            exact.is_whole = false;
            exact.jammed.extend(strays);
        }
    }
    exact.jammed.sort_unstable();
    exact.jammed.dedup();
    Made { is_whole: exact.is_whole && floorplan.is_some(), floorplan, jammed: exact.jammed }
}

impl Exact<'_> {
    /// One end of the chip.
    fn wall(axis: usize, end: usize) -> Mark {
        (2 + 2 * axis + end, 0)
    }

    /// One end of a block, or of a keep-out, which are numbered after the blocks.
    fn end(&self, body: usize, axis: usize, end: usize) -> Mark {
        match body.checked_sub(self.blocks.len()).map(|it| self.rules.keep_outs[it]) {
            None => (6 + 4 * body + 2 * axis + end, 0),
            Some(rect) if end == 0 => (axis, self.above(rect.low[axis])),
            Some(rect) => (axis, self.below(rect.high[axis])),
        }
    }

    fn place(&self, (node, offset): Mark) -> i64 {
        self.system.places[node] + offset
    }

    /// The steps just below and just above `length`. Rounding to the lenient side keeps blocks that
    /// fit exactly from being a step too long.
    fn below(&self, length: f64) -> i64 {
        (length / self.step).floor().clamp(-1e17, 1e17) as i64
    }

    fn above(&self, length: f64) -> i64 {
        -self.below(-length)
    }

    /// Demands that `first` lies no further on than `second`.
    fn order(&mut self, first: Mark, second: Mark, reason: Reason) -> usize {
        self.system.add(first.0, second.0, first.1 - second.1, reason)
    }
}
