//! Guesses which blocks of an overlapping floorplan were moved on purpose.
//!
//! The file does not say. But a few moved blocks explain all overlaps, so they are a small cover of
//! the overlapping pairs. Of two blocks that explain as much, the one that was not moved still
//! touches its old neighbours exactly.

use super::layout::{Role, Spot, apart, gaps, shifted};
use super::model::Model;
use crate::circuit::{AXES, Halo, RectTree};

/// An overlap of less than this share of a typical side comes from rounding.
const SLIGHT: f64 = 0.003;
/// If more blocks than so many, and one in so many, are needed to explain the overlaps, then the
/// floorplan is rough throughout.
const FEW: usize = 3;
const RARE: usize = 50;

pub(super) fn intruders(model: &Model<'_>, layout: &[Spot]) -> Vec<usize> {
    let (count, most) = (model.given.len(), FEW + model.given.len() / RARE);
    let pieces = |block: usize| {
        let spot = &layout[block];
        spot.body.pieces.iter().map(move |it| (shifted(it[1], spot.target), block))
    };
    let free =
        || (0..count).filter(|&it| layout[it].is_placed && layout[it].body.role == Role::Free);
    let tree = RectTree::new(free().flat_map(pieces).collect());
    let (mut pairs, mut contacts) = (Vec::new(), vec![0; count]);
    for (piece, block) in free().flat_map(pieces) {
        let mut touches = [false; 4];
        AXES.iter().for_each(|&axis| touches[2 + axis] = layout[block].target[axis] == 0.0);
        for (near, other) in tree.meeting(Halo([model.give; 4]).around(piece)) {
            if other > block && apart(piece, near) < -SLIGHT * model.side {
                pairs.push([block, other]);
            }
            for (touches, gap) in touches.iter_mut().zip(gaps(piece, near)) {
                *touches |= other != block && gap.abs() <= model.give;
            }
        }
        contacts[block] += touches.iter().filter(|&&it| it).count();
        // A heap has too many pairs to list.
        if pairs.len() > 4 * count {
            return Vec::new();
        }
    }
    let mut found = Vec::new();
    while !pairs.is_empty() {
        if found.len() == most {
            return Vec::new();
        }
        let mut overlaps = vec![0; count];
        pairs.iter().flatten().for_each(|&block| overlaps[block] += 1);
        let suspicion = |&block: &usize| {
            let is_held = model.firmness[block] > 1.0;
            (is_held, overlaps[block], -(contacts[block] as i64), layout[block].body.area() as u128)
        };
        found.extend(pairs.iter().flatten().copied().max_by_key(suspicion));
        pairs.retain(|pair| pair.iter().all(|block| Some(block) != found.last()));
    }
    found
}
