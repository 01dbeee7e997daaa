//! The conventions under which a circuit is placed and scored: pads, pins, soft blocks, the outline
//! and rotation. Papers often leave these unstated, yet they change the figures by tens of per
//! cent, so every result records them.

use super::Size;
use crate::names::named_enum;

named_enum! {
    /// Where pads are when wirelength is measured.
    #[derive(Default)]
    #[non_exhaustive]
    pub PadRule, "pad rule" {
        /// Where the file puts them.
        #[default]
        Fixed = "fixed",
        /// Their bounding box is mapped onto the outline, or onto the chip if there is none.
        Scaled = "scaled",
        /// They are left off their nets.
        Ignored = "ignored",
    }
}

named_enum! {
    /// Where a block's pins are when wirelength is measured.
    #[derive(Default)]
    #[non_exhaustive]
    pub PinRule, "pin rule" {
        /// At the offsets that the file gives.
        #[default]
        Offsets = "offsets",
        /// At the block's centre.
        Centres = "centres",
    }
}

/// Limits on width over height, in orientation N.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct AspectRange {
    /// The least width over height.
    pub min: f64,
    /// The greatest width over height.
    pub max: f64,
}

impl AspectRange {
    /// The least and the greatest width of a block of `area`.
    pub fn widths(self, area: f64) -> [f64; 2] {
        [self.min, self.max].map(|aspect| (area * aspect).sqrt())
    }

    pub(super) fn is_valid(self) -> bool {
        self.min > 0.0 && self.min <= self.max && self.max.is_finite()
    }
}

/// The fixed outline, whose lower left corner is the origin.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub enum OutlineRule {
    /// The file's outline if it has one, and otherwise none.
    #[default]
    FromFile,
    /// None, whatever the file says.
    Free,
    /// This width and height.
    Fixed(Size),
    /// An outline sized from the block area.
    Whitespace {
        /// How much larger than the block area it is, in per cent.
        percent: f64,
        /// Its width over its height.
        aspect: f64,
    },
}

/// How a circuit is to be read and scored.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Conventions {
    /// Where pads are.
    pub pads: PadRule,
    /// Where pins are.
    pub pins: PinRule,
    /// If set, every hard rectangle becomes a soft block of its area with this range.
    pub soft: Option<AspectRange>,
    /// The fixed outline.
    pub outline: OutlineRule,
    /// Without an outline, a limit on the chip's longer side over its shorter.
    pub max_aspect: Option<f64>,
    /// Whether blocks may be turned and mirrored.
    pub rotation: bool,
}

impl Default for Conventions {
    fn default() -> Self {
        Self {
            pads: PadRule::default(),
            pins: PinRule::default(),
            soft: None,
            outline: OutlineRule::default(),
            max_aspect: None,
            rotation: true,
        }
    }
}
