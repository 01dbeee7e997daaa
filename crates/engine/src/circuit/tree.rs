//! A floorplan tree: blocks whose arrangement is given, so that only their shapes are left to choose.

use std::ops::Range;

use super::Circuit;

/// A rectangle of the floorplan. Its parts are earlier nodes.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Node {
    Block(usize),
    /// Two parts, one after the other along the axis.
    Slice {
        axis: usize,
        parts: [usize; 2],
    },
    /// Bottom, left, centre, right and top; of a mirrored wheel, as they lie before mirroring.
    Wheel {
        mirrored: bool,
        parts: [usize; 5],
    },
}

/// Blocks, and the slices and wheels that say how they lie. See [`FloorplanTree::parse`].
#[derive(Debug, Clone, PartialEq)]
pub struct FloorplanTree {
    pub(crate) circuit: Circuit,
    /// For each block, the number of samples of its curve, if it says.
    pub(crate) samples: Vec<Option<usize>>,
    /// Each with the bytes of the text that name it. The last is the root.
    pub(crate) nodes: Vec<(Node, Range<usize>)>,
}

impl FloorplanTree {
    /// The blocks, as a circuit without nets.
    pub fn circuit(&self) -> &Circuit {
        &self.circuit
    }
}
