//! Longest paths between limits, which give each block a position and a range.
//!
//! The forward pass puts each block as low as its predecessors and its *floor* allow. The backward
//! pass finds its *latest* start. Any floors may be raised up to the latest starts at once: the next
//! forward pass then pushes no block over a limit. All other constraints are met by such raising.

use crate::circuit::{AXES, Rect};
use crate::graph::Dag;

/// One block along one axis.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Span {
    pub(super) start: f64,
    pub(super) length: f64,
    /// The halo before and after it.
    pub(super) halo: [f64; 2],
    /// The least and the greatest start that its own limits allow.
    pub(super) limits: [f64; 2],
    pub(super) floor: f64,
    pub(super) latest: f64,
}

impl Span {
    pub(super) fn end(&self) -> f64 {
        self.start + self.length
    }

    pub(super) fn centre(&self) -> f64 {
        self.start + self.length / 2.0
    }

    /// Its two ends with the halo.
    pub(super) fn grown(&self) -> [f64; 2] {
        [self.start - self.halo[0], self.end() + self.halo[1]]
    }
}

pub(super) fn bounds(spans: &[Span; 2]) -> Rect {
    Rect { low: spans.map(|span| span.start), high: spans.map(|span| span.end()) }
}

pub(super) struct Layout {
    pub(super) blocks: Vec<[Span; 2]>,
    /// The blocks that keep one place and one size. They are obstacles, and in a path have no length.
    pub(super) is_fixed: Vec<bool>,
    /// The upper right corner of all blocks.
    pub(super) chip: [f64; 2],
    /// By axis, whether a floor was raised since the last forward pass.
    pub(super) is_raised: [bool; 2],
    /// A block that is off by no more than this is where it should be.
    pub(super) give: f64,
    /// For each vertex, the coordinate that it passes on.
    fronts: Vec<f64>,
}

impl Layout {
    pub(super) fn new(is_fixed: Vec<bool>, give: f64) -> Self {
        let blocks = vec![Default::default(); is_fixed.len()];
        Self { blocks, is_fixed, chip: [0.0; 2], is_raised: [false; 2], give, fronts: Vec::new() }
    }

    /// Sets the starts along `axis`. `onward` may move a block further from where it lands.
    #[inline]
    pub(super) fn forward(&mut self, axis: usize, dag: &Dag, onward: impl Fn(&[Span; 2]) -> f64) {
        self.fronts.resize(dag.vertex_count(), 0.0);
        let mut chip = 0.0;
        for vertex in dag.order() {
            let before = dag.predecessors(vertex).map(|tail| self.fronts[tail]);
            let mut front = before.fold(f64::NEG_INFINITY, greater);
            if let Some(spans) = self.blocks.get_mut(vertex) {
                if !self.is_fixed[vertex] {
                    let span = &mut spans[axis];
                    span.start = greater(front + span.halo[0], span.floor);
                    if span.start > span.limits[1] && span.start <= span.limits[1] + self.give {
                        span.start = span.limits[1];
                    }
                    spans[axis].start = onward(spans);
                    front = spans[axis].grown()[1];
                }
                chip = greater(chip, spans[axis].end());
            }
            self.fronts[vertex] = front;
        }
        (self.chip[axis], self.is_raised[axis]) = (chip, false);
    }

    /// Sets the latest starts along `axis`, for a chip that ends at `wall`. A block that is over a
    /// limit already may stay where it is.
    pub(super) fn backward(&mut self, axis: usize, dag: &Dag, wall: f64) {
        self.fronts.clear();
        self.fronts.resize(dag.vertex_count(), f64::INFINITY);
        for vertex in dag.order().rev() {
            let mut front = self.fronts[vertex];
            if let Some(spans) = self.blocks.get_mut(vertex).filter(|_| !self.is_fixed[vertex]) {
                let span = &mut spans[axis];
                let latest =
                    lesser(lesser(front - span.halo[1], wall) - span.length, span.limits[1]);
                span.latest = greater(latest, span.start);
                front = span.latest - span.halo[0];
            }
            for tail in dag.predecessors(vertex) {
                self.fronts[tail] = lesser(self.fronts[tail], front);
            }
        }
    }

    /// Has the next forward pass start `block` at `start`, or as near to it as its range allows.
    pub(super) fn raise(&mut self, block: usize, axis: usize, start: f64) {
        let span = &mut self.blocks[block][axis];
        let floor = if start <= span.latest + self.give { start } else { span.latest };
        if floor > greater(span.start, span.floor) && !self.is_fixed[block] {
            (span.floor, self.is_raised[axis]) = (floor, true);
        }
    }

    /// The lower left corner of all blocks.
    pub(super) fn low(&self) -> [f64; 2] {
        AXES.map(|axis| self.blocks.iter().map(|it| it[axis].start).fold(f64::INFINITY, lesser))
    }
}

// Faster than `f64::max` and `f64::min`, which also look for NaN.
#[inline]
pub(super) fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline]
pub(super) fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}
