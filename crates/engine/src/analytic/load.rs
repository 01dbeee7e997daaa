//! The forces on a settling block, and how blocks and contacts answer them.

pub(super) const MOMENTUM: f32 = 0.93;
/// The share by which a contact's remembered force follows its present one in a step.
pub(super) const GAIN: f32 = 0.04;

/// For x, y and the logarithm of the width.
#[derive(Clone, Copy, Default)]
pub(super) struct Load {
    pub(super) slope: [f32; 3],
    /// How fast the slope changes with x and with y. A step is divided by it.
    pub(super) curvature: [f32; 2],
}
