//! Counts the wishes that a floorplan misses, by the rules of the FloorSet contest (ICCAD 2026).
//!
//! The tolerances are the contest's and do not scale with the circuit, so they differ from those
//! for constraints. Edges are always those of the blocks' bounding box.

use std::collections::{BTreeMap, BTreeSet};

use crate::circuit::{AXES, Circuit, Constraint, Edge, Floorplan, Rect, X};

/// A block this far from an edge no longer touches it.
const EDGE_GAP: f64 = 1e-6;

/// How many wishes of each kind a floorplan misses.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Missed {
    /// The blocks that are off their edge or corner.
    pub edges: usize,
    /// Over all groups, the connected pieces beyond the first.
    pub groups: usize,
    /// Over all sets of one shape, the distinct shapes beyond the first.
    pub shapes: usize,
    /// The greatest total that any floorplan can have: the contest's N.
    pub possible: usize,
}

impl Missed {
    /// What `floorplan` misses. It counts as nothing if it is of another circuit.
    pub fn of(circuit: &Circuit, floorplan: &Floorplan) -> Self {
        let applies = !circuit.wishes.is_empty() && floorplan.blocks.len() == circuit.blocks.len();
        let chip = applies.then(|| floorplan.bounds()).flatten();
        chip.map(|chip| missed(circuit, floorplan, chip)).unwrap_or_default()
    }

    /// The misses of all kinds: the contest's V.
    pub fn total(self) -> usize {
        self.edges + self.groups + self.shapes
    }

    /// What the misses multiply a cost by: exp(2V/N), and exactly 1 without any.
    pub fn factor(self) -> f64 {
        libm::exp(2.0 * self.total() as f64 / self.possible.max(1) as f64)
    }
}

fn missed(circuit: &Circuit, floorplan: &Floorplan, chip: Rect) -> Missed {
    let mut missed = Missed::default();
    // A block counts once, however many edges it wishes for.
    let mut is_off_edge = BTreeMap::new();
    for wish in &circuit.wishes {
        match wish {
            Constraint::Edge { block, edge } => {
                *is_off_edge.entry(block).or_insert(false) |=
                    !touches(floorplan.blocks[*block].bounds(), chip, *edge);
            }
            Constraint::Group(blocks) => {
                missed.groups += pieces(circuit, floorplan, blocks).saturating_sub(1);
                missed.possible += blocks.len().saturating_sub(1);
            }
            Constraint::SameShape(blocks) => {
                // Printing rounds the exact value, as the contest does; scaling would round twice.
                let shape = |&it: &usize| floorplan.blocks[it].size.map(|it| format!("{it:.4}"));
                let shapes: BTreeSet<_> = blocks.iter().map(shape).collect();
                missed.shapes += shapes.len().saturating_sub(1);
                missed.possible += blocks.len().saturating_sub(1);
            }
            _ => {}
        }
    }
    missed.edges = is_off_edge.values().filter(|&&is_off| is_off).count();
    missed.possible += is_off_edge.len();
    missed
}

fn touches(block: Rect, chip: Rect, edge: Edge) -> bool {
    let is_at = |axis: usize, end: usize| {
        [block.low[axis] - chip.low[axis], chip.high[axis] - block.high[axis]][end] < EDGE_GAP
    };
    match edge {
        Edge::Any => AXES.iter().any(|&axis| is_at(axis, 0) || is_at(axis, 1)),
        _ => AXES.iter().all(|&axis| edge.ends()[axis].is_none_or(|end| is_at(axis, end))),
    }
}

/// The connected pieces that `blocks` make. Two blocks are joined if they share more than a point,
/// and the least gap parts them.
fn pieces(circuit: &Circuit, floorplan: &Floorplan, blocks: &[usize]) -> usize {
    let mut rects = Vec::new();
    for (member, &block) in blocks.iter().enumerate() {
        let own = floorplan.blocks[block].rectangles(&circuit.blocks[block].shape);
        rects.extend(own.into_iter().map(|rect| (rect, member)));
    }
    rects.sort_by(|a, b| a.0.low[X].total_cmp(&b.0.low[X]));
    let mut parents: Vec<usize> = (0..blocks.len()).collect();
    for (index, &(a, first)) in rects.iter().enumerate() {
        for &(b, second) in rects[index + 1..].iter().take_while(|(b, _)| b.low[X] <= a.high[X]) {
            let [dx, dy] = a.shared(b);
            if dx.min(dy) >= 0.0 && dx.max(dy) > 0.0 {
                let [first, second] = [first, second].map(|member| root(&mut parents, member));
                parents[second] = first;
            }
        }
    }
    parents.iter().enumerate().filter(|(member, parent)| member == *parent).count()
}

fn root(parents: &mut [usize], mut member: usize) -> usize {
    while parents[member] != member {
        parents[member] = parents[parents[member]];
        member = parents[member];
    }
    member
}
