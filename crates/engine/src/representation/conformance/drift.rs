//! Where a representation's moves lead when no cost holds them back.
//!
//! A long anneal starts hot and accepts nearly everything. If the moves then favour wide or tall
//! chips, the floorplan becomes a strip, from which cooling does not bring it back.

use std::fmt;

use crate::circuit::{X, Y};
use crate::random::Rng;
use crate::representation::{Blocks, Bound, Packed, Packing, Representation};

/// The walk starts from a square of so many unit squares a side.
const SIDE: usize = 10;
/// Its moves for each block. The first quarter only leads away from the start.
const MOVES_PER_BLOCK: usize = 200;

/// The mean chip of a walk that accepts every move, on 100 equal squares. Print it.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Drift {
    /// The geometric mean of width over height. It is near 1 if the moves favour neither axis.
    pub aspect: f64,
    /// The geometric mean of the chip's area over the blocks' area.
    pub spread: f64,
}

impl Drift {
    /// Measures the drift of `R`.
    pub fn of<R: Representation>() -> Self {
        let count = (SIDE * SIDE).min(R::MAX_BLOCKS);
        let (blocks, order) = (Blocks::new(vec![[1, 1]; count]), Vec::from_iter(0..count));
        let rows: Vec<_> = order.chunks(SIDE).map(<[_]>::to_vec).collect();
        let (mut state, mut packing) = (R::from_rows(&rows, &blocks), Packing::new(count));
        let (mut rng, moves) = (Rng::new(0), MOVES_PER_BLOCK * count);
        let (mut logarithms, mut samples) = ([0.0; 2], 0.0);
        state.pack(&blocks, &Bound::NONE, &mut packing);
        state.accept();
        for made in 0..moves {
            state.perturb(&mut rng);
            if state.pack(&blocks, &Bound::NONE, &mut packing) != Packed::Done {
                state.undo();
                continue;
            }
            state.accept();
            if made >= moves / 4 {
                logarithms =
                    [X, Y].map(|axis| logarithms[axis] + libm::log(packing.chip[axis].into()));
                samples += 1.0;
            }
        }
        let [width, height] = logarithms.map(|sum| libm::exp(sum / samples));
        Self { aspect: width / height, spread: width * height / count as f64 }
    }
}

impl fmt::Display for Drift {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "a walk that accepts every move drifts to chips {:.2} times as wide as high, of {:.1} \
             times the blocks' area",
            self.aspect, self.spread
        )
    }
}
