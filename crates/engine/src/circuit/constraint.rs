//! Placement constraints, as data. The check and the search each have their own code for them.

use super::{AXES, Circuit, Orientation, Point, Readable, Rect, X, Y};
use crate::names::named_enum;

named_enum! {
    /// Which sides of the chip a block touches. The chip is the outline, or without one the
    /// bounding box of the blocks.
    pub Edge, "edge" {
        /// The left side.
        Left = "left",
        /// The right side.
        Right = "right",
        /// The bottom side.
        Bottom = "bottom",
        /// The top side.
        Top = "top",
        /// The lower left corner.
        BottomLeft = "bottom-left",
        /// The lower right corner.
        BottomRight = "bottom-right",
        /// The upper left corner.
        TopLeft = "top-left",
        /// The upper right corner.
        TopRight = "top-right",
        /// At least one side, whichever it is.
        Any = "any",
    }
}

impl Edge {
    /// For each axis, the end that the block must touch: 0 is the low one and 1 the high one.
    /// [`Edge::Any`] names none.
    pub fn ends(self) -> [Option<usize>; 2] {
        match self {
            Self::Left => [Some(0), None],
            Self::Right => [Some(1), None],
            Self::Bottom => [None, Some(0)],
            Self::Top => [None, Some(1)],
            Self::BottomLeft => [Some(0), Some(0)],
            Self::BottomRight => [Some(1), Some(0)],
            Self::TopLeft => [Some(0), Some(1)],
            Self::TopRight => [Some(1), Some(1)],
            Self::Any => [None, None],
        }
    }
}

/// Margins around a block: left, bottom, right and top.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Halo(pub [f64; 4]);

impl Halo {
    /// The margins after the block has gone from orientation N to `orientation`.
    pub fn oriented(self, orientation: Orientation) -> Self {
        let [left, bottom, right, top] = self.0;
        let [a, b] = [[-left, -bottom], [right, top]].map(|point| orientation.apply(point));
        Self([-a[X].min(b[X]), -a[Y].min(b[Y]), a[X].max(b[X]), a[Y].max(b[Y])])
    }

    /// `rect` grown by these margins.
    pub fn around(self, rect: Rect) -> Rect {
        Rect {
            low: AXES.map(|axis| rect.low[axis] - self.0[axis]),
            high: AXES.map(|axis| rect.high[axis] + self.0[2 + axis]),
        }
    }
}

/// A rule on where blocks go. Blocks are indices into [`Circuit::blocks`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Constraint {
    /// The block neither moves nor turns.
    PrePlaced {
        /// The block.
        block: usize,
        /// The lower left corner of its bounding box.
        corner: Point,
        /// The orientation that it keeps.
        orientation: Orientation,
    },
    /// No block enters this rectangle. A halo may.
    KeepOut(Rect),
    /// The block lies inside a rectangle.
    Region {
        /// The block.
        block: usize,
        /// The rectangle.
        region: Rect,
    },
    /// The block itself, not its halo, touches a side or a corner of the chip.
    Edge {
        /// The block.
        block: usize,
        /// What it touches.
        edge: Edge,
    },
    /// Blocks grown by their halos do not overlap, unless both are pre-placed. A halo may leave the
    /// outline.
    Halo {
        /// The block.
        block: usize,
        /// Its margins in orientation N. They turn with it.
        halo: Halo,
    },
    /// These blocks are one connected piece. Two are joined if they share a stretch of side.
    Group(Vec<usize>),
    /// These blocks have equal width and height, as placed.
    SameShape(Vec<usize>),
    /// The block keeps its direction along an axis, as a library may demand of a macro. With
    /// [`X`] its left side stays on the left, which leaves orientations N and FS.
    Unmirrored {
        /// The block.
        block: usize,
        /// The axis.
        axis: usize,
    },
}

impl Constraint {
    /// The blocks that it names.
    pub fn blocks(&self) -> &[usize] {
        match self {
            Self::KeepOut(_) => &[],
            Self::Group(blocks) | Self::SameShape(blocks) => blocks,
            Self::PrePlaced { block, .. }
            | Self::Region { block, .. }
            | Self::Edge { block, .. }
            | Self::Halo { block, .. }
            | Self::Unmirrored { block, .. } => std::slice::from_ref(block),
        }
    }

    /// A letter for its kind, and its numbers other than blocks. The hash is made of these.
    pub(super) fn numbers(&self) -> (u8, Vec<f64>) {
        match *self {
            Self::PrePlaced { corner, orientation, .. } => {
                (b'P', vec![corner[X], corner[Y], f64::from(orientation as u8)])
            }
            Self::KeepOut(rect) => (b'K', [rect.low, rect.high].concat()),
            Self::Region { region, .. } => (b'R', [region.low, region.high].concat()),
            Self::Edge { edge, .. } => (b'E', vec![f64::from(edge as u8)]),
            Self::Halo { halo, .. } => (b'H', halo.0.to_vec()),
            Self::Group(_) => (b'G', Vec::new()),
            Self::SameShape(_) => (b'S', Vec::new()),
            Self::Unmirrored { axis, .. } => (b'U', vec![axis as f64]),
        }
    }

    /// Names it in a message, such as "`phy` on the top edge".
    ///
    /// # Panics
    /// If `circuit` lacks one of its blocks.
    pub fn describe(&self, circuit: &Circuit) -> String {
        let name = |&block: &usize| format!("`{}`", circuit.blocks[block].name);
        let names = self.blocks().iter().map(name).collect::<Vec<_>>().join(", ");
        let point = |point: Point| format!("({}, {})", Readable(point[X]), Readable(point[Y]));
        let rect = |rect: Rect| format!("from {} to {}", point(rect.low), point(rect.high));
        match *self {
            Self::PrePlaced { corner, .. } => format!("{names} pre-placed at {}", point(corner)),
            Self::KeepOut(area) => format!("the keep-out {}", rect(area)),
            Self::Region { region, .. } => format!("{names} in the region {}", rect(region)),
            Self::Edge { edge: Edge::Any, .. } => format!("{names} on any edge"),
            Self::Edge { edge, .. } if edge.ends().contains(&None) => {
                format!("{names} on the {edge} edge")
            }
            Self::Edge { edge, .. } => format!("{names} in the {edge} corner"),
            Self::Halo { .. } => format!("the halo of {names}"),
            Self::Group(_) => format!("the group of {names}"),
            Self::SameShape(_) => format!("the same shape for {names}"),
            Self::Unmirrored { axis, .. } => {
                format!("{names} not mirrored {}", ["left to right", "top to bottom"][axis])
            }
        }
    }
}
