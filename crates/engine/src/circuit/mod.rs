//! The data that everything else works on.
//!
//! A [`Circuit`] is what a file describes: blocks, pads and nets. [`Conventions`] say how to
//! interpret it, for example where the pads are and whether blocks may turn. An [`Instance`] is a
//! valid circuit with those applied, and a [`Floorplan`] gives each of its blocks a place.

mod boxes;
mod conflicts;
mod constraint;
mod conventions;
mod floorplan;
mod hash;
mod instance;
mod orientation;
mod polygon;
mod readable;
mod rect_tree;
mod tree;

pub use conflicts::Conflict;
pub use constraint::{Constraint, Edge, Halo};
pub use conventions::{AspectRange, Conventions, OutlineRule, PadRule, PinRule};
pub(crate) use floorplan::padded;
pub use floorplan::{Floorplan, Placement};
pub use instance::{Instance, InstanceError};
pub use orientation::Orientation;
pub use polygon::{Polygon, PolygonError};
pub use readable::Readable;
pub(crate) use rect_tree::RectTree;
pub use tree::FloorplanTree;
pub(crate) use tree::Node;

/// The horizontal axis, as an index into a [`Point`] or a [`Size`].
pub const X: usize = 0;
/// The vertical axis, as an index into a [`Point`] or a [`Size`].
pub const Y: usize = 1;
/// Both axes. Code is written once, over an axis; the other one is `1 - axis`.
pub const AXES: [usize; 2] = [X, Y];

/// A position, `[x, y]`.
pub type Point = [f64; 2];
/// An extent, `[width, height]`.
pub type Size = [f64; 2];

/// An axis-parallel rectangle.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Rect {
    /// The lower left corner.
    pub low: Point,
    /// The upper right corner.
    pub high: Point,
}

impl Rect {
    /// The bounding box of `points`, if there are any.
    pub fn around(points: impl IntoIterator<Item = Point>) -> Option<Self> {
        points.into_iter().map(|point| Self { low: point, high: point }).reduce(|a, b| Self {
            low: AXES.map(|axis| a.low[axis].min(b.low[axis])),
            high: AXES.map(|axis| a.high[axis].max(b.high[axis])),
        })
    }

    /// Width and height.
    pub fn size(&self) -> Size {
        AXES.map(|axis| self.high[axis] - self.low[axis])
    }

    /// On each axis, the length that both rectangles cover. A gap counts as a negative length.
    pub(crate) fn shared(&self, other: Self) -> [f64; 2] {
        AXES.map(|axis| self.high[axis].min(other.high[axis]) - self.low[axis].max(other.low[axis]))
    }
}

/// What a file describes: the blocks to place and the wires between them.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Circuit {
    /// The blocks. Everything else refers to a block by its index here.
    pub blocks: Vec<Block>,
    /// The terminals on the chip's rim, which are not placed.
    pub pads: Vec<Pad>,
    /// The nets, as read: nothing is merged or dropped.
    pub nets: Vec<Net>,
    /// The fixed outline, if the file gives one.
    pub outline: Option<Size>,
    /// What a floorplan must keep to be legal.
    pub constraints: Vec<Constraint>,
    /// Edges, groups and shapes that are scored instead of demanded, as in FloorSet. Each one that
    /// a floorplan misses raises its cost.
    pub wishes: Vec<Constraint>,
}

impl Circuit {
    /// These blocks, without pads, nets or an outline.
    pub fn new(blocks: Vec<Block>) -> Self {
        Self { blocks, ..Self::default() }
    }

    /// Whether it has constraints or wishes.
    pub fn is_constrained(&self) -> bool {
        !(self.constraints.is_empty() && self.wishes.is_empty())
    }

    /// For each block, whether it is pre-placed.
    pub fn pre_placed(&self) -> Vec<bool> {
        let mut is_pre_placed = vec![false; self.blocks.len()];
        for constraint in &self.constraints {
            if let Constraint::PrePlaced { block, .. } = *constraint
                && let Some(flag) = is_pre_placed.get_mut(block)
            {
                *flag = true;
            }
        }
        is_pre_placed
    }

    /// The sum of the blocks' areas.
    pub fn block_area(&self) -> f64 {
        self.blocks.iter().map(|block| block.shape.area()).sum()
    }

    /// The number of pins on all nets.
    pub fn pin_count(&self) -> usize {
        self.nets.iter().map(|net| net.pins.len()).sum()
    }

    /// The bounding box of the pads that have a position.
    pub fn pad_frame(&self) -> Option<Rect> {
        Rect::around(self.pads.iter().filter_map(|pad| pad.position))
    }
}

/// A module to place.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Block {
    /// Unique among the blocks and pads of its circuit.
    pub name: String,
    /// Its shape in orientation N.
    pub shape: Shape,
    /// Whether it may take a quarter turn. A block that may not can still be mirrored.
    pub turnable: bool,
}

impl Block {
    /// A block that may be turned.
    pub fn new(name: impl Into<String>, shape: Shape) -> Self {
        Self { name: name.into(), shape, turnable: true }
    }
}

/// The shapes that a block may take, in orientation N.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// One rectangle.
    Hard(Size),
    /// Any rectangle of this area whose width over height is in the range.
    Soft {
        /// The exact area.
        area: f64,
        /// The allowed width over height.
        aspect: AspectRange,
    },
    /// One rectilinear polygon that is not a rectangle.
    Rectilinear(Polygon),
    /// Any one of a finite list of rectangles.
    Implementations(Vec<Size>),
}

impl Shape {
    /// The area; of the smallest implementation where there are several.
    pub fn area(&self) -> f64 {
        match self {
            Self::Hard([width, height]) => width * height,
            Self::Soft { area, .. } => *area,
            Self::Rectilinear(polygon) => polygon.area(),
            Self::Implementations(sizes) => {
                sizes.iter().map(|[width, height]| width * height).fold(f64::INFINITY, f64::min)
            }
        }
    }

    /// The bounding boxes that it can have; of a soft block, the narrowest and the widest.
    pub fn extreme_sizes(&self) -> Vec<Size> {
        match self {
            Self::Hard(size) => vec![*size],
            Self::Soft { area, aspect } => {
                aspect.widths(*area).map(|width| [width, area / width]).to_vec()
            }
            Self::Rectilinear(polygon) => vec![polygon.size()],
            Self::Implementations(sizes) => sizes.clone(),
        }
    }
}

/// A terminal without area.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Pad {
    /// The name that nets use.
    pub name: String,
    /// Where the file puts it, if anywhere.
    pub position: Option<Point>,
}

impl Pad {
    /// A pad; without a `position`, its nets have no wirelength.
    pub fn new(name: impl Into<String>, position: Option<Point>) -> Self {
        Self { name: name.into(), position }
    }
}

/// Pins that a wire joins.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Net {
    /// Its name, if the file gives one.
    pub name: Option<String>,
    /// What its half-perimeter is multiplied by.
    pub weight: f64,
    /// Its pins.
    pub pins: Vec<Pin>,
}

impl Net {
    /// A net without a name.
    pub fn new(weight: f64, pins: Vec<Pin>) -> Self {
        Self { name: None, weight, pins }
    }
}

/// One end of a net.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Pin {
    /// A pin on a block.
    Block {
        /// An index into [`Circuit::blocks`].
        block: usize,
        /// Its distance from the block's centre in orientation N, as a share of the block's size:
        /// 0.5 is the edge.
        offset: [f64; 2],
    },
    /// An index into [`Circuit::pads`].
    Pad(usize),
}

impl Pin {
    /// A pin at the centre of `block`.
    pub fn centre(block: usize) -> Self {
        Self::Block { block, offset: [0.0; 2] }
    }
}
