//! Computes the shape list of every node of a floorplan tree, and reads a placement back.
//!
//! Nodes are stored with children before parents, so one pass builds all lists. Each shape
//! remembers which shapes of its children made it, which leads from any shape of the root down to
//! the blocks.

use std::ops::Range;

use super::limits::Store;
use super::{Limits, Usage, wheel};
use crate::circuit::{
    AXES, AspectRange, Floorplan, FloorplanTree, Node, Orientation, Placement, Shape, Size, X, Y,
};
use crate::grid::ShapeList;

/// A tree needs more implementations than [`Limits::cap`].
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("this needs more than the cap of {cap} stored implementations")]
#[non_exhaustive]
pub struct OverCap {
    /// The cap.
    pub cap: u32,
    /// The bytes of the tree's text that name the node at which it was reached.
    pub span: Range<usize>,
}

/// `count` shapes of a soft block, at least 2, from the narrowest to the widest. The widths rise
/// by a fixed factor, so that both sides are sampled alike.
pub(super) fn sample_curve(area: f64, aspect: AspectRange, count: usize) -> Vec<Size> {
    let ([least, greatest], steps) = (aspect.widths(area), count.max(2) - 1);
    let width = |step: usize| least * libm::pow(greatest / least, step as f64 / steps as f64);
    (0..=steps).map(|step| width(step).min(greatest)).map(|width| [width, area / width]).collect()
}

impl FloorplanTree {
    /// Finds the shapes of every node, from the leaves up. Without limits on the lists, the
    /// root's are exactly those that no other choice of implementations fits inside.
    ///
    /// # Errors
    /// If more than [`Limits::cap`] implementations would be stored at one time.
    pub fn solve(&self, limits: &Limits) -> Result<TreeShapes<'_>, OverCap> {
        let mut store = Store::new(limits.cap);
        let mut nodes: Vec<NodeShapes> = Vec::with_capacity(self.nodes.len());
        for (node, span) in &self.nodes {
            let mut shapes = (self.node_shapes(node, &nodes, limits, &mut store))
                .ok_or_else(|| OverCap { cap: limits.cap, span: span.clone() })?;
            // Nothing is built on the root, so selection there would only lose shapes.
            if let Some(count) = limits.rectangles.filter(|_| nodes.len() + 1 < self.nodes.len()) {
                shapes.list.select(count);
            }
            shapes.shrink();
            store.keep(shapes.list.len());
            nodes.push(shapes);
        }
        Ok(TreeShapes { tree: self, nodes, usage: store.usage })
    }

    /// Builds one node's shapes from those of its children. Returns `None` if they exceed the cap.
    fn node_shapes(
        &self,
        node: &Node,
        done: &[NodeShapes],
        limits: &Limits,
        store: &mut Store,
    ) -> Option<NodeShapes> {
        let mut shapes = NodeShapes::default();
        match *node {
            Node::Block(index) => {
                let block = &self.circuit.blocks[index];
                let mut sizes = match block.shape {
                    Shape::Soft { area, aspect } => {
                        let count = self.samples[index].unwrap_or(limits.samples);
                        store.hold(count)?;
                        sample_curve(area, aspect, count)
                    }
                    _ => block.shape.extreme_sizes(),
                };
                let upright = sizes.len();
                if block.turnable {
                    sizes.extend_from_within(..);
                    sizes[upright..].iter_mut().for_each(|size| size.reverse());
                }
                shapes.list.assign(&sizes);
                for item in &mut shapes.list.items {
                    item.parts[1] = u32::from(item.parts[0] as usize >= upright);
                }
            }
            Node::Slice { axis, parts: [first, second] } => {
                shapes.list.merge(axis, &done[first].list, &done[second].list);
            }
            Node::Wheel { parts, .. } => {
                let lists = parts.map(|part| &done[part].list);
                (shapes.list, shapes.choices) = wheel::shapes(lists, limits, store)?;
            }
        }
        store.hold(shapes.list.len())?;
        Some(shapes)
    }
}

/// The shapes of one node. For a block, `parts[1]` of an implementation is 1 if it is turned.
#[derive(Debug, Default)]
struct NodeShapes {
    list: ShapeList<f64>,
    /// For a wheel, the shapes of its five parts that make each of its own; see [`wheel::shapes`].
    choices: Vec<[u32; 5]>,
}

impl NodeShapes {
    /// Frees what pruning and selection dropped, or the cap would not bound the memory.
    fn shrink(&mut self) {
        self.list.items.shrink_to_fit();
        if !self.choices.is_empty() {
            let places = self.list.items.iter_mut().zip(0..);
            let old = places.map(|(item, place)| std::mem::replace(&mut item.parts[0], place));
            self.choices = old.map(|place| self.choices[place as usize]).collect();
        }
    }
}

/// The shapes that a tree can take, and how to place each.
#[derive(Debug)]
pub struct TreeShapes<'a> {
    tree: &'a FloorplanTree,
    nodes: Vec<NodeShapes>,
    usage: Usage,
}

impl TreeShapes<'_> {
    /// The root's shape curve, by rising width. It is never empty.
    pub fn curve(&self) -> Vec<Size> {
        self.nodes[self.nodes.len() - 1].list.iter().map(|item| item.size).collect()
    }

    /// The place on the curve of the shape of least area among those that `allowed` passes.
    pub fn least_area(&self, allowed: impl Fn(Size) -> bool) -> Option<usize> {
        let area = |&(_, size): &(usize, Size)| size[X] * size[Y];
        let shapes = self.curve().into_iter().enumerate().filter(|&(_, size)| allowed(size));
        shapes.min_by(|a, b| area(a).total_cmp(&area(b))).map(|(place, _)| place)
    }

    /// How many implementations were stored.
    pub fn usage(&self) -> Usage {
        self.usage
    }

    /// The placement that has the shape at `place` on the curve.
    ///
    /// # Panics
    /// If the curve has no such place.
    pub fn floorplan(&self, place: usize) -> Floorplan {
        let mut blocks = vec![Placement::default(); self.tree.circuit.blocks.len()];
        let mut pending = vec![(self.nodes.len() - 1, place as u32, [0.0; 2])];
        let size_of = |node: usize, place: u32| self.nodes[node].list[place as usize].size;
        while let Some((node, place, corner)) = pending.pop() {
            let item = self.nodes[node].list[place as usize];
            match self.tree.nodes[node].0 {
                Node::Block(block) => {
                    let orientation = [Orientation::N, Orientation::E][item.parts[1] as usize];
                    blocks[block] = Placement { corner, size: item.size, orientation };
                }
                Node::Slice { axis, parts: [first, second] } => {
                    let mut beyond = corner;
                    beyond[axis] += size_of(first, item.parts[0])[axis];
                    pending
                        .extend([(first, item.parts[0], corner), (second, item.parts[1], beyond)]);
                }
                Node::Wheel { mirrored, parts } => {
                    let choice = self.nodes[node].choices[item.parts[0] as usize];
                    let sizes = std::array::from_fn(|arm| size_of(parts[arm], choice[arm]));
                    for (arm, mut offset) in wheel::corners(sizes).into_iter().enumerate() {
                        if mirrored {
                            offset[X] = item.size[X] - (offset[X] + sizes[arm][X]);
                        }
                        let corner = AXES.map(|axis| corner[axis] + offset[axis]);
                        pending.push((parts[arm], choice[arm], corner));
                    }
                }
            }
        }
        Floorplan { blocks }
    }
}
