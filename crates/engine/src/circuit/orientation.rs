//! The eight orientations of a block: four turns, each of which may be mirrored. Each is defined by
//! where it takes a point, and sizes and compositions follow from that.

use std::ops::Neg;

use crate::names::named_enum;

named_enum! {
    /// An orientation by its Bookshelf name. DEF has FE and FW the other way round.
    #[derive(Default)]
    pub Orientation, "orientation" {
        /// As drawn.
        #[default]
        N = "N",
        /// A quarter turn clockwise.
        E = "E",
        /// A half turn.
        S = "S",
        /// A quarter turn anticlockwise.
        W = "W",
        /// Mirrored left to right.
        FN = "FN",
        /// E, then mirrored top to bottom.
        FE = "FE",
        /// Mirrored top to bottom.
        FS = "FS",
        /// W, then mirrored top to bottom.
        FW = "FW",
    }
}

impl Orientation {
    /// Where a point, given from the block's centre in orientation N, goes.
    pub fn apply<T: Neg<Output = T>>(self, [u, v]: [T; 2]) -> [T; 2] {
        match self {
            Self::N => [u, v],
            Self::E => [v, -u],
            Self::S => [-u, -v],
            Self::W => [-v, u],
            Self::FN => [-u, v],
            Self::FE => [v, u],
            Self::FS => [u, -v],
            Self::FW => [-v, -u],
        }
    }

    /// Whether width and height change places.
    pub fn is_turned(self) -> bool {
        matches!(self, Self::E | Self::W | Self::FE | Self::FW)
    }

    /// The size as placed of a block that has `size` in orientation N, and the reverse.
    pub fn footprint<T>(self, [width, height]: [T; 2]) -> [T; 2] {
        if self.is_turned() { [height, width] } else { [width, height] }
    }

    /// This orientation followed by `next`.
    pub fn then(self, next: Self) -> Self {
        match next.apply(self.apply([1i8, 2])) {
            [1, 2] => Self::N,
            [2, -1] => Self::E,
            [-1, -2] => Self::S,
            [-2, 1] => Self::W,
            [-1, 2] => Self::FN,
            [2, 1] => Self::FE,
            [1, -2] => Self::FS,
            _ => Self::FW,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn composing_equals_applying_in_turn() {
        for &first in Orientation::ALL {
            for &second in Orientation::ALL {
                assert_eq!(first.then(second).apply([3, 7]), second.apply(first.apply([3, 7])));
            }
        }
    }
}
