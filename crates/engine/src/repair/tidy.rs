//! Removes the noise that iterative solvers leave in the last digits of a floorplan.
//!
//! Such a solver puts a block at 0.0000000495 where it means 0. Along each axis, from the origin
//! outwards, a corner goes to a short decimal or to the side of the block behind it, if either is
//! within the noise. No block is moved into another, or out of the chip.

use crate::check::{DEFAULT_TOLERANCE, check};
use crate::circuit::{AXES, Floorplan, Instance, Placement, Shape, X, Y};
use crate::whitespace::neighbours::facing;

/// The most that a length is changed, as a share of the root of the block area.
const NOISE: f64 = 0.05 * DEFAULT_TOLERANCE;
/// A decimal is short if its last digit is worth at least so many times the noise.
const SHORT: f64 = 200.0;
/// Sums of the same lengths in another order differ by up to this share.
const ROUNDING: f64 = 1e-14;

/// `floorplan` without noise in its last digits. Its figures change only by that noise. It is left
/// as it is if it is illegal, or if the circuit has wishes, whose abutments count to the last bit.
pub fn tidy(instance: &Instance, floorplan: Floorplan) -> Floorplan {
    let circuit = instance.circuit();
    let is_sound = floorplan.blocks.len() == circuit.blocks.len()
        && floorplan.blocks.iter().all(|it| !it.is_missing());
    let is_whole = floorplan
        .blocks
        .iter()
        .flat_map(|it| [it.corner, it.size])
        .flatten()
        .all(|it| it.fract() == 0.0);
    if !is_sound || is_whole || !circuit.wishes.is_empty() {
        return floorplan;
    }
    let thinnest = floorplan.blocks.iter().flat_map(|it| it.size).fold(f64::INFINITY, f64::min);
    let noise = (NOISE * circuit.block_area().sqrt()).min(1e-3 * thinnest);
    let digits = -libm::log10(SHORT * noise).ceil();
    let [up, down] = [digits, -digits].map(|it| libm::pow(10.0, it.max(0.0)));
    let short = |length: f64| {
        Some((length * up / down).round() * down / up + 0.0)
            .filter(|it| (it - length).abs() <= noise)
    };
    let mut tidied = floorplan.clone();
    for (placed, block) in tidied.blocks.iter_mut().zip(&circuit.blocks) {
        let Shape::Soft { area, .. } = block.shape else { continue };
        let size = match placed.size.map(short) {
            [Some(width), Some(height)] if (width * height / area - 1.0).abs() <= ROUNDING => {
                [width, height]
            }
            [Some(width), None] => [width, area / width],
            [None, Some(height)] => [area / height, height],
            _ => continue,
        };
        if AXES.iter().all(|&axis| (size[axis] - placed.size[axis]).abs() <= noise) {
            placed.size = size;
        }
    }
    let is_pre_placed = circuit.pre_placed();
    for axis in AXES {
        let corners = along(axis, instance, &floorplan.blocks, &tidied.blocks, noise, &short);
        for ((placed, corner), &is_fixed) in
            tidied.blocks.iter_mut().zip(corners).zip(&is_pre_placed)
        {
            placed.corner[axis] = if is_fixed { placed.corner[axis] } else { corner };
        }
    }
    let is_better = tidied != floorplan && check(instance, &tidied, DEFAULT_TOLERANCE).is_legal();
    if is_better { tidied } else { floorplan }
}

/// The new corners along `axis` of blocks that were `old`, and have the sizes of `new`.
fn along(
    axis: usize,
    instance: &Instance,
    old: &[Placement],
    new: &[Placement],
    noise: f64,
    short: &dyn Fn(f64) -> Option<f64>,
) -> Vec<f64> {
    let boxes: Vec<_> = old.iter().map(Placement::bounds).zip(0..).collect();
    let (at, size) = (|it: usize| old[it].corner[axis], |it: usize| new[it].size[axis]);
    let mut pairs = facing(axis, &boxes, 2.0 * noise);
    // The boxes of polygons may overlap, and such a pair is left out.
    pairs.retain(|it| (at(it.ahead) - at(it.behind) - size(it.behind)).abs() <= 2.0 * noise);
    let end = instance.outline().map_or(f64::INFINITY, |it| it[axis]);
    let slack =
        ROUNDING * boxes.iter().map(|it| it.0.high[X].max(it.0.high[Y])).fold(0.0, f64::max);
    let mut latest: Vec<f64> = (0..old.len()).map(|it| (end - size(it)).max(at(it))).collect();
    for pair in pairs.iter().rev() {
        let limit = (latest[pair.ahead] - size(pair.behind)).max(at(pair.behind));
        latest[pair.behind] = latest[pair.behind].min(limit);
    }
    let choose = |block: usize, behind: Option<f64>| {
        let is_clear =
            |it: &f64| *it <= latest[block] + slack && behind.is_none_or(|end| *it >= end - slack);
        let abutting = behind.filter(|&it| it >= at(block) - noise).map(|it| it.min(latest[block]));
        let round = short(at(block)).filter(|it| *it == 0.0 || is_clear(it));
        // A corner may lie near a short decimal by chance, and then it should go on abutting.
        let off = |it: f64| (it - at(block)).abs();
        let round = round.filter(|&it| abutting.is_none_or(|end| off(it) <= off(end) + slack));
        round.or(abutting).unwrap_or(at(block))
    };
    let mut corners: Vec<f64> = (0..old.len()).map(|block| choose(block, None)).collect();
    for pairs in pairs.chunk_by(|a, b| a.ahead == b.ahead) {
        let behind = pairs.iter().map(|it| corners[it.behind] + size(it.behind)).reduce(f64::max);
        corners[pairs[0].ahead] = choose(pairs[0].ahead, behind);
    }
    corners
}
