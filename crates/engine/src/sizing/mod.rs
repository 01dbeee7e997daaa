//! Shaping soft blocks on a constraint graph.
//!
//! A [`Sizer`] names a method, and starts a [`Sizing`] that holds its working state for one search.
//! The built-in ones come from the [`Registry`](crate::search::Registry), which also takes others.

mod ascent;
mod aspect;
mod bracket;
pub(crate) mod conic;
mod convex;
mod dual;
mod exact;
mod slack;
mod trust_region;
mod warm;

pub use aspect::start_sizing;
pub use convex::{Convex, ProgramSize};
pub(crate) use exact::Exact;
pub(crate) use slack::Slack;
pub(crate) use trust_region::TrustRegion;

use crate::circuit::{Orientation, Shape, Size, X, Y};
use crate::graph::ConstraintGraph;
use crate::stop::Stop;

/// The shapes that a block may take as it lies: any width in the range, at this area.
/// A hard block has one width.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct WidthRange {
    /// Width times height.
    pub area: f64,
    /// The least width.
    pub min: f64,
    /// The greatest width.
    pub max: f64,
}

impl WidthRange {
    /// The widths of a block of `shape` that now lies at this size and orientation.
    #[inline]
    pub fn of(shape: &Shape, size: Size, orientation: Orientation) -> Self {
        let Shape::Soft { area, aspect } = *shape else {
            return Self { area: size[X] * size[Y], min: size[X], max: size[X] };
        };
        let [min, max] = aspect.widths(area);
        let [min, max] =
            if orientation.is_turned() { [area / max, area / min] } else { [min, max] };
        Self { area, min, max }
    }

    /// The nearest legal width; a legal one even for a width that is not a number.
    #[inline]
    pub fn clamp(&self, width: f64) -> f64 {
        width.max(self.min).min(self.max)
    }

    /// The block's size at this width.
    #[inline]
    pub fn size(&self, width: f64) -> Size {
        [width, self.area / width]
    }
}

/// What a sizer minimises.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Goal {
    /// Width plus height.
    Perimeter,
    /// Width times height.
    Area,
    /// The factor by which this outline must grow to hold the chip; at most 1 means that it fits.
    Outline(Size),
}

impl Goal {
    /// The goal's value for a chip of this size.
    pub fn value(self, [width, height]: Size) -> f64 {
        match self {
            Self::Perimeter => width + height,
            Self::Area => width * height,
            Self::Outline([room_x, room_y]) => (width / room_x).max(height / room_y),
        }
    }
}

/// One topology to size.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Task<'a> {
    /// The topology.
    pub graph: &'a ConstraintGraph,
    /// What each block allows.
    pub blocks: &'a [WidthRange],
    /// What to minimise.
    pub goal: Goal,
    /// The sizer may stop once the value is within this share of its lower bound.
    pub gap: f64,
    /// The sizer may stop once its lower bound is above this: the caller will reject the topology.
    pub cutoff: f64,
    pub(crate) stop: Option<&'a Stop<'a>>,
}

impl<'a> Task<'a> {
    /// Sizing to within `gap`, without a cutoff.
    pub fn new(graph: &'a ConstraintGraph, blocks: &'a [WidthRange], goal: Goal, gap: f64) -> Self {
        Self { graph, blocks, goal, gap, cutoff: f64::INFINITY, stop: None }
    }

    /// Whether the time is over or the user has interrupted. A sizer should ask once in each of its
    /// iterations, and on a yes return the best widths that it has.
    pub fn must_stop(&self) -> bool {
        self.stop.is_some_and(|stop| stop.after(20 * self.blocks.len()))
    }
}

/// What a sizer reached.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// The chip's size when the returned widths are packed.
    pub chip: Size,
    /// A value of the goal that no widths can beat, if the sizer proves one.
    pub lower_bound: Option<f64>,
}

impl Outcome {
    /// What [`Sizing::size`] returns.
    pub fn new(chip: Size, lower_bound: Option<f64>) -> Self {
        Self { chip, lower_bound }
    }
}

/// A way to shape soft blocks.
pub trait Sizer: Send + Sync {
    /// The name used in files and on the command line.
    fn name(&self) -> &str;

    /// One line for `floorlab list`.
    fn description(&self) -> &str;

    /// Whether it can size soft blocks that lie among polygons. There a block can outgrow its
    /// notch, and [`ConstraintGraph::pack`] then finds no packing.
    fn takes_polygons(&self) -> bool {
        false
    }

    /// The working state for one search.
    fn start(&self) -> Box<dyn Sizing>;
}

/// A sizer at work on a run of similar topologies.
pub trait Sizing {
    /// Sizes one topology. `widths` holds legal widths to start from, and is left with the best
    /// legal widths found.
    ///
    /// # Panics
    /// It may, unless the graph is finished and `widths` and the task's `blocks` have one entry
    /// for each of its blocks.
    fn size(&mut self, task: &Task<'_>, widths: &mut [f64]) -> Outcome;

    /// Whether [`resume`](Self::resume) loses no work, so that sizing in stages pays.
    fn can_resume(&self) -> bool {
        false
    }

    /// Goes on with the topology sized last, and the widths that it was left with, under another
    /// gap and cutoff.
    ///
    /// # Panics
    /// It may panic if the task is invalid, or is not the one that was sized last.
    fn resume(&mut self, task: &Task<'_>, widths: &mut [f64]) -> Outcome {
        self.size(task, widths)
    }

    /// The topology sized last is now the current one; the next will be one move away from it.
    fn accept(&mut self) {}

    /// The iterations of all sizings so far, if the method counts them. A run that sizes every
    /// move reports them as `sizing_iterations`.
    fn iterations(&self) -> Option<u64> {
        None
    }
}
