//! Tests whether a layout is slicing, by cutting it recursively between blocks. Every part of a
//! slicing layout is slicing too, so any cut may be taken and no backtracking is needed.

use super::cell::{Cell, HIGH, LOW};
use crate::circuit::AXES;

/// Each block's room, if cuts separate all of them.
pub(super) fn rooms(blocks: &[Cell], chip: Cell) -> Option<Vec<Cell>> {
    let mut rooms = blocks.to_vec();
    let mut open = vec![(chip, Vec::from_iter(0..blocks.len()))];
    while let Some((region, mut members)) = open.pop() {
        if let [block] = members[..] {
            rooms[block] = region;
        } else {
            open.extend(AXES.into_iter().find_map(|axis| cut(blocks, region, &mut members, axis))?);
        }
    }
    Some(rooms)
}

/// The parts into which all cuts across `axis` divide `region`, if there is a cut.
fn cut(
    blocks: &[Cell],
    region: Cell,
    members: &mut [usize],
    axis: usize,
) -> Option<Vec<(Cell, Vec<usize>)>> {
    members.sort_by_key(|&block| blocks[block][axis]);
    let (mut parts, mut rest, mut inside, mut reach) = (Vec::new(), region, Vec::new(), 0);
    for &block in &*members {
        let [low, high] = blocks[block][axis];
        if low >= reach && !inside.is_empty() {
            let mut part = rest;
            (part[axis][HIGH], rest[axis][LOW]) = (low, low);
            parts.push((part, std::mem::take(&mut inside)));
        }
        inside.push(block);
        reach = reach.max(high);
    }
    parts.push((rest, inside));
    (parts.len() > 1).then_some(parts)
}
