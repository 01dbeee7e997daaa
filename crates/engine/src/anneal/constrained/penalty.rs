//! The penalty for what a placement misses, and hints for the move that mends it.
//!
//! Each block's misses have a weight of their own, which grows while the block keeps missing and
//! fades afterwards. With one weight for all, the search settles where it gives up a stubborn block
//! to satisfy all the others.

use super::misses::Miss;
use super::paths::{Layout, Span};
use crate::circuit::{AXES, Circuit, Point};
use crate::random::Rng;

/// How often in a round a weight can double, and the most that it reaches.
const DOUBLINGS: f64 = 100.0;
const HEAVIEST: f64 = 100.0;
/// The share of its logarithm that a weight loses in the time of one doubling.
const FADING: f64 = 0.15;
/// A wish that is missed by the chip's side costs so many more times its price. That leads the
/// search towards it.
const WISH_SLOPE: f64 = 4.0;

pub(in crate::anneal) struct Penalty {
    /// Those of the last placement.
    pub(super) misses: Vec<Miss>,
    /// Those of the accepted one, and if there are any, the centres of its blocks.
    accepted: Vec<Miss>,
    centres: Vec<Point>,
    weights: Vec<f64>,
    /// The side of a square of the blocks' area.
    side: f64,
    /// What a missed wish adds to the logarithm of the cost.
    wish_price: f64,
}

impl Penalty {
    pub(super) fn new(circuit: &Circuit) -> Self {
        let wishes = circuit.wishes.iter().map(|wish| wish.blocks().len().saturating_sub(1).max(1));
        Self {
            misses: Vec::new(),
            accepted: Vec::new(),
            centres: Vec::new(),
            weights: vec![1.0; circuit.blocks.len()],
            side: circuit.block_area().sqrt(),
            wish_price: 2.0 / wishes.sum::<usize>().max(1) as f64,
        }
    }

    /// By how much the last placement misses the constraints, as a share of the chip's side, and
    /// what the weights add to that.
    pub(in crate::anneal) fn excess(&self) -> [f64; 2] {
        self.sums(&self.misses)
    }

    fn sums(&self, misses: &[Miss]) -> [f64; 2] {
        let add = |[plain, added]: [f64; 2], miss: &Miss| {
            [plain + miss.length, added + miss.length * (self.weights[miss.block] - 1.0)]
        };
        misses.iter().filter(|miss| !miss.is_wish).fold([0.0; 2], add).map(|sum| sum / self.side)
    }

    /// What the wishes that the last placement misses add to the energy.
    pub(in crate::anneal) fn charge(&self) -> f64 {
        let missed = self.misses.iter().filter(|miss| miss.is_wish);
        missed.map(|miss| self.wish_price * (1.0 + WISH_SLOPE * miss.length / self.side)).sum()
    }

    pub(super) fn accept(&mut self, layout: &Layout) {
        std::mem::swap(&mut self.misses, &mut self.accepted);
        self.centres.clear();
        if !self.accepted.is_empty() {
            self.centres
                .extend(layout.blocks.iter().map(|spans| spans.each_ref().map(Span::centre)));
        }
    }

    /// Adapts the weights after this `part` of a round, and gives what they now add to the excess
    /// of the accepted placement.
    pub(in crate::anneal) fn reweigh(&mut self, part: f64) -> f64 {
        let step = (DOUBLINGS * part).min(1.0);
        for weight in self.weights.iter_mut().filter(|weight| **weight > 1.0) {
            *weight = libm::pow(*weight, 1.0 - FADING * step);
        }
        for miss in self.accepted.iter().filter(|miss| !miss.is_wish) {
            self.weights[miss.block] = (self.weights[miss.block] * (1.0 + step)).min(HEAVIEST);
        }
        self.sums(&self.accepted)[1]
    }

    /// A block that misses something in the accepted placement, and one near where it should be.
    pub(in crate::anneal) fn draw_mending(&self, rng: &mut Rng) -> Option<[usize; 2]> {
        let &Miss { block, towards, .. } = self.accepted.get(rng.below(self.accepted.len()))?;
        let distance = |other: usize| {
            AXES.iter().map(|&axis| (self.centres[other][axis] - towards[axis]).abs()).sum::<f64>()
        };
        // The nearest of a third of the blocks is one of the few that lie there.
        let count = self.centres.len();
        let drawn = (0..count.div_ceil(3)).map(|_| rng.below_except(count, block));
        Some([block, drawn.min_by(|&a, &b| distance(a).total_cmp(&distance(b)))?])
    }
}
