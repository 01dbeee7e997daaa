//! What all tests for conflicts share: each block's possible places, and the wording of a conflict.

use std::fmt::Display;

use super::spots::{Spot, spots};
use crate::circuit::{AXES, Circuit, Constraint, Instance, Readable, Rect, Shape};

/// The length that is put down to rounding, as a share of the root of the block area. It is a few
/// times the check's tolerance.
const GIVE: f64 = 3e-6;
/// The most constraints that a message names.
const NAMED: usize = 6;

/// Constraints that cannot all be met.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{text}")]
#[non_exhaustive]
pub struct Conflict {
    /// Indices into the circuit's constraints.
    pub constraints: Vec<usize>,
    text: String,
}

pub(super) struct Scene<'a> {
    pub(super) instance: &'a Instance,
    pub(super) circuit: &'a Circuit,
    pub(super) give: f64,
    /// For each block, the constraints that name it alone.
    own: Vec<Vec<usize>>,
    /// For each block, at least one way to place it.
    pub(super) spots: Vec<Vec<Spot>>,
    pub(super) is_pre_placed: Vec<bool>,
    /// Each keep-out, with the index of its constraint.
    pub(super) keep_outs: Vec<(Rect, usize)>,
}

impl<'a> Scene<'a> {
    /// # Errors
    /// If the constraints of one block contradict each other or the outline.
    pub(super) fn new(instance: &'a Instance) -> Result<Self, Conflict> {
        let circuit = instance.circuit();
        let (mut own, mut keep_outs) = (vec![Vec::new(); circuit.blocks.len()], Vec::new());
        for (index, constraint) in circuit.constraints.iter().enumerate() {
            match constraint {
                Constraint::KeepOut(rect) => keep_outs.push((*rect, index)),
                Constraint::Group(_) | Constraint::SameShape(_) => {}
                _ => own[constraint.blocks()[0]].push(index),
            }
        }
        let (give, is_pre_placed) = (GIVE * circuit.block_area().sqrt(), circuit.pre_placed());
        let spots = Vec::with_capacity(own.len());
        let mut scene = Self { instance, circuit, give, own, spots, is_pre_placed, keep_outs };
        for block in 0..circuit.blocks.len() {
            let spots = scene.spots_under(block, &scene.own[block], true);
            if spots.is_empty() {
                return Err(scene.own_conflict(block));
            }
            scene.spots.push(spots);
        }
        Ok(scene)
    }

    fn spots_under(&self, block: usize, own: &[usize], has_outline: bool) -> Vec<Spot> {
        let own: Vec<_> = own.iter().map(|&index| &self.circuit.constraints[index]).collect();
        let outline = self.circuit.outline.filter(|_| has_outline);
        spots(self.instance, &self.circuit.blocks[block], &own, outline, self.give)
    }

    fn own_conflict(&self, block: usize) -> Conflict {
        let is_stuck =
            |own: &[usize], has_outline| self.spots_under(block, own, has_outline).is_empty();
        let has_outline = !is_stuck(&self.own[block], false);
        let needed = fewest(self.own[block].clone(), |own| is_stuck(own, has_outline));
        let block = &self.circuit.blocks[block];
        let why = match block.shape.extreme_sizes()[..] {
            [size] => format!("`{}` measures {}", block.name, Readable(size)),
            _ => format!("`{}` has no shape that allows it", block.name),
        };
        self.conflict(needed, has_outline, why)
    }

    /// A conflict between `constraints`, and the outline if `has_outline`.
    pub(super) fn conflict(
        &self,
        constraints: impl IntoIterator<Item = usize>,
        has_outline: bool,
        why: impl Display,
    ) -> Conflict {
        let mut seen = std::collections::HashSet::new();
        let constraints: Vec<usize> =
            constraints.into_iter().filter(|&it| seen.insert(it)).collect();
        let describe = |&index: &usize| self.circuit.constraints[index].describe(self.circuit);
        let mut parties: Vec<String> = constraints.iter().take(NAMED).map(describe).collect();
        parties.extend(
            (constraints.len() > NAMED).then(|| format!("{} more", constraints.len() - NAMED)),
        );
        let outline = self.circuit.outline.filter(|_| has_outline);
        parties.extend(outline.map(|size| format!("the outline of {}", Readable(size))));
        let text = match &parties[..] {
            [first, others @ ..] if !others.is_empty() => {
                format!("{first} contradicts {}: {why}", others.join(" and "))
            }
            _ => format!("{} cannot be met: {why}", parties.concat()),
        };
        Conflict { constraints, text }
    }

    pub(super) fn blocks(&self) -> std::ops::Range<usize> {
        0..self.spots.len()
    }

    pub(super) fn name(&self, block: usize) -> String {
        format!("`{}`", self.circuit.blocks[block].name)
    }

    pub(super) fn is_polygon(&self, block: usize) -> bool {
        matches!(self.circuit.blocks[block].shape, Shape::Rectilinear(_))
    }

    /// The constraints on `block` alone, each with its index.
    pub(super) fn own(&self, block: usize) -> impl Iterator<Item = (usize, &'a Constraint)> {
        self.own[block].iter().map(|&index| (index, &self.circuit.constraints[index]))
    }

    /// The constraints that say where `block` lies, and its halos if `with_halos`.
    pub(super) fn placing(&self, block: usize, with_halos: bool) -> impl Iterator<Item = usize> {
        let is_named = move |constraint: &Constraint| match constraint {
            Constraint::Halo { .. } => with_halos,
            Constraint::Unmirrored { .. } => false,
            _ => true,
        };
        self.own(block).filter(move |it| is_named(it.1)).map(|it| it.0)
    }

    /// The constraint that puts `block` on one side of the chip, if there is one.
    pub(super) fn on_side(&self, block: usize, axis: usize, end: usize) -> Option<usize> {
        let is_it = |it: &Constraint| matches!(it, Constraint::Edge { edge, .. } if edge.ends()[axis] == Some(end));
        self.own(block).find(|it| is_it(it.1)).map(|it| it.0)
    }

    /// The least of a figure over all ways to place `block`.
    pub(super) fn least(&self, block: usize, figure: impl Fn(&Spot) -> f64) -> f64 {
        self.spots[block].iter().map(figure).fold(f64::INFINITY, f64::min)
    }

    /// The greatest of a figure over all ways to place `block`.
    pub(super) fn most(&self, block: usize, figure: impl Fn(&Spot) -> f64) -> f64 {
        -self.least(block, |spot| -figure(spot))
    }

    /// A rectangle that holds `block` wherever it goes.
    pub(super) fn hull(&self, block: usize) -> Rect {
        Rect {
            low: AXES.map(|axis| self.least(block, |spot| spot.hull.low[axis])),
            high: AXES.map(|axis| self.most(block, |spot| spot.hull.high[axis])),
        }
    }

    /// As [`Spot::core`], wherever `block` goes.
    pub(super) fn core(&self, block: usize) -> Rect {
        Rect {
            low: AXES.map(|axis| self.most(block, |spot| spot.core.low[axis])),
            high: AXES.map(|axis| self.least(block, |spot| spot.core.high[axis])),
        }
    }
}

/// `items` without each one that is not needed for `holds`.
pub(super) fn fewest<T: Clone>(mut items: Vec<T>, holds: impl Fn(&[T]) -> bool) -> Vec<T> {
    for index in (0..items.len()).rev() {
        let item = items.remove(index);
        if !holds(&items) {
            items.insert(index, item);
        }
    }
    items
}
