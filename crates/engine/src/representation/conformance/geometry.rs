//! The rules for one packing and its constraint graph.

use super::case::overlap;
use super::failure::{Fault, require};
use crate::circuit::AXES;
use crate::graph::{ConstraintGraph, Dag};
use crate::representation::{Blocks, GridPoint, GridSize, Packing};

/// The footprints that `packing` chose.
pub(super) fn chosen_sizes(blocks: &Blocks, packing: &Packing) -> Result<Vec<GridSize>, Fault> {
    let size = |(block, &choice): (usize, &u16)| {
        let options = blocks.footprints(block);
        let is_offered = usize::from(choice) < options.len();
        require!(Footprints, is_offered, "block {block} takes footprint {choice} of {options:?}");
        Ok(options[usize::from(choice)])
    };
    packing.footprints.iter().enumerate().map(size).collect()
}

pub(super) fn check_packing(packing: &Packing, sizes: &[GridSize]) -> Result<(), Fault> {
    let Packing { corners, chip, .. } = packing;
    require!(Legal, corners.len() == sizes.len(), "there are {} corners", corners.len());
    let mut reach = [0; 2];
    for (a, (&corner, &size)) in corners.iter().zip(sizes).enumerate() {
        let is_placed = corner.iter().all(|&at| at >= 0);
        require!(Legal, is_placed, "block {a} is not placed, or lies at {corner:?}");
        reach = AXES.map(|axis| reach[axis].max(corner[axis] + size[axis]));
        for b in 0..a {
            let is_apart = !overlap((corner, size), (corners[b], sizes[b]));
            require!(Legal, is_apart, "blocks {b} and {a} overlap; the corners are {corners:?}");
        }
    }
    require!(Legal, *chip == reach, "the chip is {chip:?}, but the blocks reach to {reach:?}");
    Ok(())
}

pub(super) fn check_graph(
    graph: &ConstraintGraph,
    corners: &[GridPoint],
    sizes: &[GridSize],
) -> Result<(), Fault> {
    let count = sizes.len();
    let is_whole =
        |dag: &Dag| dag.block_count() == count && dag.order().len() == dag.vertex_count();
    require!(
        Graph,
        graph.axes.iter().all(is_whole),
        "it is not a finished graph of {count} blocks"
    );
    let ancestors = graph.axes.each_ref().map(ancestors);
    let precedes = |axis: usize, a: usize, b: usize| ancestors[axis][b] >> a & 1 == 1;
    for (a, b) in (0..count).flat_map(|a| (0..count).map(move |b| (a, b))) {
        let is_related = AXES.iter().any(|&axis| precedes(axis, a, b) || precedes(axis, b, a));
        require!(Graph, a == b || is_related, "no path joins blocks {a} and {b}");
        for (axis, relation) in AXES.into_iter().zip(["left of", "below"]) {
            let holds =
                !precedes(axis, a, b) || corners[a][axis] + sizes[a][axis] <= corners[b][axis];
            require!(
                Graph,
                holds,
                "it has block {a} {relation} {b}, but the corners are {corners:?}"
            );
        }
    }
    Ok(())
}

/// For each vertex, the set of blocks with a path to it. No case has more than 128 blocks.
fn ancestors(dag: &Dag) -> Vec<u128> {
    let mut sets = vec![0; dag.vertex_count()];
    for head in dag.order() {
        for tail in dag.predecessors(head) {
            sets[head] |= sets[tail] | if tail < dag.block_count() { 1 << tail } else { 0 };
        }
    }
    sets
}
