//! Rectilinear blocks among hard and soft rectangles, after Wu and Dai, "Unified Arbitrary
//! Rectilinear Block Packing and Soft Block Packing Based on Sequence Pair" (2000).

mod stand_in;

pub use stand_in::StandIn;

use crate::search::Registry;

pub(crate) fn register(_registry: &mut Registry) {}
